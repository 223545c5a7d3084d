"""The girder's own frequency, for the impact of a lane load that gives none."""

from collections.abc import Sequence

from calcengine.core import Calculation, Words, catalogue, joined
from calcengine.methods.continuous_girder.elements.vibration import first_frequency
from calcengine.methods.continuous_girder.inputs.girder import GirderInput
from calcengine.methods.continuous_girder.mechanics.solution import Solver
from calcengine.methods.continuous_girder.structure.layout import Layout

from .lane import Frequencies
from .loads import Loading

_ = catalogue(__file__)


def own_frequencies(
    calc: Calculation, layout: Layout, spec: GirderInput, solver: Solver, loadings: Sequence[Loading]
) -> Frequencies | None:
    """Record the first vertical frequency under the dead load; None where no dead load is known.

    The dead load is the fixed cases that every combination lists under `dead`, or else the first that holds the
    self-weight, or else the section's own weight.
    """
    lists = [given.dead for given in spec.combination.values() if given.dead]
    dead = [item for item in loadings if lists and all(item.name in names for names in lists)]
    dead = dead or [item for item in loadings if item.own_weights][:1]
    weights = [action for item in dead for action in item.loads]
    titles: list[Words] = [item.title for item in dead]
    if layout.box and not dead:
        weights.append(layout.girder.self_weight(0.0, float(layout.girder.supports[-1])))
        titles.append(_("Self-weight"))
    if (hertz := first_frequency(solver, weights)) is None:
        return None
    calc.heading(_("First vertical frequency"))
    results = calc.procedure(
        "vibration",
        _("Free vibration"),
        uses=[*layout.uses, *(layout.box.steps if layout.box else ()), *(step for item in dead for step in item.steps)],
        method=_(
            "The mass is that of the downward dead loads ({cases}). It is lumped on the axis at 20 divisions of each "
            "span, and the frequency follows from the largest eigenvalue of the girder's flexibility times that mass.",
            cases=joined(titles),
        ),
    )
    f_1 = results.result("f_1", hertz, _("Fundamental frequency"), unit="Hz")
    if len(layout.girder.spans) == 1:
        return f_1, None
    calc.assume(
        _(
            "Hogging moments take their impact from 23.651/13.616 times the first frequency. That ratio is from the "
            "commentary to the 2004 edition of JTG D60, and has not been checked against its text."
        )
    )
    return f_1, calc.step("f_2", f_1 * 23.651 / 13.616, _("Frequency for hogging moments"), unit="Hz")
