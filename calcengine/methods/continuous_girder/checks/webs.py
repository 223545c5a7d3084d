"""The webs' shear stress, where no other chapter checks it."""

from collections.abc import Sequence

from calcengine.core import Calculation, InputError, catalogue, holds
from calcengine.methods.continuous_girder.combinations.combination import Combination
from calcengine.methods.continuous_girder.results.effects import Outcome
from calcengine.methods.continuous_girder.structure.layout import Layout

from .scope import webs_are_checked

_ = catalogue(__file__)


def warn_of_web_stress(calc: Calculation, layout: Layout, combined: Sequence[tuple[Combination, Outcome]]) -> None:
    """Warn if a strength combination takes the webs past the design shear strength of the deepest section's plate."""
    strength = [outcome for combination, outcome in combined if not combination.is_service]
    if not (layout.box and strength) or webs_are_checked(calc):
        return
    try:
        f_vd = layout.box.steel.strength("f_vd", layout.box.outline.t_w)
    except InputError:  # this steel has none, or none for so thick a plate
        return
    worst = max(strength, key=lambda outcome: outcome.steps["tau_max"].si)
    if holds(worst.steps["tau_max"] > f_vd):
        calc.warn(
            _(
                "{case}: the shear stress in the webs reaches {stress}, past $f_vd$ = {strength}. This chapter does "
                "not check the webs, and they would fail that check.",
                case=worst.title,
                stress=worst.steps["tau_max"],
                strength=f_vd,
            )
        )
