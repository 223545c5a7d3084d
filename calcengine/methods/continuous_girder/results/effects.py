"""The effects that every case and combination reports, and the outcome that holds them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from calcengine.core import Array, Step, Text, Words, catalogue
from calcengine.methods.continuous_girder.analysis.reader import AT_SUPPORTS, force_scale
from calcengine.methods.continuous_girder.mechanics.envelope import Envelope

_ = catalogue(__file__)


class Effect(NamedTuple):
    """How an effect is printed."""

    words: Text
    symbol: str
    unit: str


EFFECTS = {
    "M": Effect(_("Bending moment"), "M", "kN*m"),
    "V": Effect(_("Shear force"), "V", "kN"),
    "T": Effect(_("Torque"), "T", "kN*m"),
    "w": Effect(_("Deflection"), "w", "mm"),
    "twist": Effect(_("Twist"), "psi", "mrad"),
    "M_web": Effect(_("Moment with shear lag, over the webs"), "M_lambda", "kN*m"),
    "B": Effect(_("Bimoment"), "B_omega", "kN*m^2"),
    "q": Effect(_("Shear flow in both webs"), "q_w", "kN/m"),
    "V_outer": Effect(_("Shear in the outer web"), "V_e", "kN"),
    "V_inner": Effect(_("Shear in the inner web"), "V_i", "kN"),
    "R_support": Effect(_("Reaction"), "R_z", "kN"),
    "T_support": Effect(_("Bearing torque"), "T_R", "kN*m"),
    "R_outer": Effect(_("Force in the outer bearing"), "R_e", "kN"),
    "R_inner": Effect(_("Force in the inner bearing"), "R_i", "kN"),
    "sigma_top": Effect(_("Stress in the top face"), "sigma_t", "MPa"),
    "sigma_bottom": Effect(_("Stress in the bottom face"), "sigma_b", "MPa"),
    "own_top": Effect(_("The gradient's own stress in the top face"), "sigma_t_0", "MPa"),
    "own_bottom": Effect(_("The gradient's own stress in the bottom face"), "sigma_b_0", "MPa"),
    "sigma_omega": Effect(_("Warping stress"), "sigma_omega", "MPa"),
    "V_web": Effect(_("Shear in one web"), "V_w", "kN"),
    "tau": Effect(_("Shear stress in the webs"), "tau", "MPa"),
}
UNSIGNED = ("sigma_omega", "V_web", "tau")
_OF_TORSION = ("T", "T_support", "twist", "B", "sigma_omega")
NEGLIGIBLE = 1e-3
"""A moment this much smaller than the case's greatest has no shear-lag coefficient; the step then holds 1."""


@dataclass
class Outcome:
    """A case or a combination: its effects in SI floats, and its steps by the part of the id after its name.

    A fixed case has one value of each effect; any other is an envelope. `states` and `vertical` are as in `Effects`.
    """

    name: str
    title: Words
    values: Mapping[str, Envelope]
    is_fixed: bool
    states: Mapping[str, Array] = field(default_factory=dict)
    vertical: "Outcome | None" = None
    steps: dict[str, Step] = field(default_factory=dict)

    def side(self, name: str, sign: int) -> Step:
        """The list step of an effect at supports or mid-spans: the greatest values for 1, the least for −1."""
        return self.steps[name if self.is_fixed else f"{name}_{'max' if sign > 0 else 'min'}"]

    def whole(self, name: str, sign: int) -> Step:
        """The list step that holds all of one side of an effect: along the girder, or by support."""
        return self.side(name if self.is_fixed or name in AT_SUPPORTS else f"{name}_envelope", sign)

    def extreme(self, effect: Words, side: str) -> Text:
        """The description of an effect's `max` or `min`."""
        if side == "max":
            return _("{effect}, greatest ({case})", effect=effect, case=self.title)
        return _("{effect}, least ({case})", effect=effect, case=self.title)

    def size(self, name: str) -> float:
        """The largest magnitude of an effect."""
        return float(self.values[name].size.max())

    def lacks(self, name: str) -> bool:
        """Whether this is an effect of torsion that is absent or zero throughout. The book leaves it out."""
        return name in _OF_TORSION and not (name in self.values and self.size(name))

    def scale(self, name: str, span: float) -> float:
        """A size beside which rounding error in an effect can be told, even if the effect is zero throughout."""
        return force_scale(self.values, name, span)
