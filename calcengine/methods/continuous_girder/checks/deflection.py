"""The long-term deflection under the lane load."""

from collections.abc import Sequence

from calcengine.core import Calculation, Step, catalogue, column
from calcengine.core.functions import in_unit, where
from calcengine.methods.continuous_girder.columns import numbered
from calcengine.methods.continuous_girder.inputs.girder import GirderInput
from calcengine.methods.continuous_girder.mechanics.solution import first_peak
from calcengine.methods.continuous_girder.results.envelope_case import LaneCase
from calcengine.methods.continuous_girder.sources import DEFLECTION, RIGIDITY, SERVICE_COMBINATIONS
from calcengine.methods.continuous_girder.structure.layout import Layout

from .scope import is_designed

_ = catalogue(__file__)


def check_deflection(calc: Calculation, layout: Layout, spec: GirderInput, cases: Sequence[LaneCase]) -> None:
    """Hold each lane case's long-term deflection against the span.

    A design chapter makes the same check. So unless the user has set this one, it is then a guard, which is neither
    printed nor counted while it holds.
    """
    grade, given = spec.concrete.grade if spec.concrete else None, spec.deflection.long_term_factor
    repeated = is_designed(calc) and "deflection" not in spec.model_fields_set
    if not cases or not spec.deflection.check:
        if not is_designed(calc):
            calc.not_checked(_("Deflection under traffic."))
        return
    if not (given or grade):
        if not repeated:
            calc.warn(
                _(
                    "Long-term deflection is not checked. It needs a concrete grade or deflection.long_term_factor; "
                    "deflection = false leaves the check out."
                )
            )
        return
    if not repeated:
        _introduce(calc)
    quiet = calc.scope(show=not repeated)
    eta = quiet.input(given, "eta_theta") if given else _long_term_factor(quiet, str(grade))
    psi = quiet.input(spec.deflection.frequent_factor, source=SERVICE_COMBINATIONS)
    k_B = quiet.input(spec.deflection.rigidity_factor, source=RIGIDITY)
    code = quiet.scope(source=DEFLECTION)
    n_a = code.input(spec.deflection.ratio)
    allowed = code.step("w_limit", layout.spans / n_a, _("Allowed deflection"), unit="mm", symbol="w_a", show=False)
    for case in cases:
        own, w_Q, title = code.scope(case.lane.name), case.outcome.steps["w_span_max"], case.lane.title
        found = own.step(
            "w_long_term", eta * psi * w_Q / k_B, _("Long-term deflection"), unit="mm", symbol="w_l", show=False
        )
        condition = eta * psi * w_Q / k_B <= layout.spans / n_a
        words = _(
            "Long-term deflection of span {span} ({case})", span=first_peak(found.array / allowed.array) + 1, case=title
        )
        if repeated and (found.array <= allowed.array).all():
            own.guard("deflection", condition, words)
            continue
        if repeated:
            repeated = False
            _introduce(calc)
            for step in (*map(calc.find, eta.uses), psi, k_B, n_a, eta):
                calc.show(step)
        columns = [
            numbered(_("Span"), len(layout.girder.spans)),
            column(_("Length"), layout.spans),
            column(_("Lane load"), w_Q),
            column(_("Long term"), found),
            column(_("Allowed"), allowed),
        ]
        own.table(_("{case}: deflection of each span", case=title), columns)
        own.check("deflection", condition, words)


def _introduce(calc: Calculation) -> None:
    calc.heading(_("Long-term deflection"))
    calc.text(
        _(
            "$w_Q$ is a span's greatest deflection under the lane load, with the full, uncracked rigidity. The check "
            "counts $k_B$ of that rigidity."
        )
    )


def _long_term_factor(calc: Calculation, grade: str) -> Step:
    f_cu = calc.given(
        "f_cu",
        float(grade[1:]),
        _("Cube strength of the concrete"),
        unit="MPa",
        symbol="f_cu_k",
        origin=_("grade {grade}", grade=grade),
    )
    f = in_unit(f_cu, "MPa")
    return calc.step(
        "eta_theta", where(f < 40, 1.6, 1.45 - 0.1 * (f - 40) / 40), _("Long-term factor"), unit="", source=DEFLECTION
    )
