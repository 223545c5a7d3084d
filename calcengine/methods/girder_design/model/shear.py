"""The shear force in one web."""

from dataclasses import dataclass, field
from operator import attrgetter

import numpy as np

from calcengine.core import Array, Calculation, Step, Words, catalogue, joined
from calcengine.methods.continuous_girder import Envelope
from calcengine.methods.girder_design.mechanics.effects import Effect
from calcengine.methods.girder_design.mechanics.search import Place

from .combinations import Combination
from .girder import Girder

_ = catalogue(__file__)

_LEAST_SHARE = 0.25
"""Of the girder's shear, in each of the two webs."""


@dataclass(frozen=True)
class _Way:
    effect: Effect
    sign: int
    side: int
    is_least: bool
    note: Words


@dataclass(frozen=True)
class WorkedWeb:
    """The force in a web at a governing section, and that web's height and thickness."""

    V: Step
    h_w: Step
    t_w: Step


@dataclass(frozen=True)
class WebShear:
    """Every way in which a web's force is found: each web, each sign, and its own share or the least one."""

    girder: Girder
    ways: list[_Way]
    _worked: dict[tuple[str, Place], WorkedWeb] = field(default_factory=dict)

    def sizes(self, combination: Combination) -> Array:
        """The force [way, state, section], without the importance factor."""
        return np.array([way.sign * combination.of(way.effect, way.sign) for way in self.ways])

    def work(self, calc: Calculation, combination: Combination, place: Place, *uses: Step) -> WorkedWeb:
        """Record a governing section, and work the force in its web, unless an earlier check has done so."""
        if known := self._worked.get((combination.name, place)):
            calc.text(
                _(
                    "The governing section lies {where}, and its shear is worked above.",
                    where=self.girder.whereabouts(place.section),
                )
            )
            return known
        way, s, is_basic = self.ways[place.way], self.girder.s, combination.name == "basic"
        title = _("The governing web") if is_basic else _("The governing web in service")
        results = self.girder.section(calc, title, place, *uses, note=self._note(place))
        h_w = results.result("h_w", place.of(s.h_w), _("Clear height of the web"), unit="mm")
        t_w = results.result("t_w", place.of(s.t_w), _("Thickness of the web"), unit="mm")
        combined = combination.formula(results, way.effect, place, way.sign, "V", "kN")
        if not self._worked:
            self._work_dead_load(calc.scope("dead"), place, h_w)
        V = calc.step(
            "V_d" if is_basic else "V_k",
            combined,
            _("Design shear force in one web") if is_basic else _("Characteristic shear force in one web"),
            unit="kN",
            source=combination.source,
        )
        return self._worked.setdefault((combination.name, place), WorkedWeb(V, h_w, t_w))

    def _note(self, place: Place) -> Words:
        """Which web is meant and, since the shear jumps at an inner support, on which side of one."""
        note, erected = self.ways[place.way].note, self.girder.erected
        beyond = erected.inside[place.section] - erected.girder.supports[1:-1]
        at_support = beyond[np.abs(beyond) < 1e-5]
        if not at_support.size:
            return note
        side = _("It is just after that support.") if at_support[0] > 0 else _("It is just before that support.")
        return joined([side, note], " ", "")

    def _work_dead_load(self, calc: Calculation, place: Place, h_w: Step) -> None:
        """How one action's force in the web follows from the girder's forces."""
        girder, way = self.girder, self.ways[place.way]
        results = calc.procedure(
            "forces",
            _("The dead load's forces at that section"),
            uses=girder.uses,
            method=_("They come from the erection's chapter. Each other action's shear is found in the same way."),
        )

        def force(name: str, words: Words, unit: str) -> Step:
            values = girder.actions.permanent(attrgetter(name), "dead")
            return results.result(
                name, place.of(values), words, unit=unit, symbol=f"{name}_Gk", scale=np.abs(values).max()
            )

        V = force("V", _("Shear force on the whole section"), "kN")
        shear = _LEAST_SHARE * V if way.is_least else force("q", _("Shear flow in both webs"), "kN/m") * h_w / 2
        if girder.erected.final.dead.T.any():
            T = force("T", _("Torque"), "kN*m")
            h = results.result(
                "h", place.of(girder.s.h), _("Distance between the slabs' centres"), unit="mm", symbol="h_m"
            )
            of_torque = T * h_w / (2 * girder.model.web_spacing * h)
            shear = shear + of_torque if way.side > 0 else shear - of_torque
        calc.step("V_G", shear, _("Shear in one web, from the dead load"), unit="kN")


def web_shear(girder: Girder) -> WebShear:
    """The force in each web, with the torque's."""
    ways = []
    for side, web in ((1, _("outer")), (-1, _("inner"))):
        own, least = _effects(girder, side)
        ways += [
            _Way(own, sign, side, False, _("The forces are those in the {web} web, with torque.", web=web))
            for sign in (1, -1)
        ]
        note = _("The least share governs: the {web} web takes a quarter of the girder's shear, and torque.", web=web)
        ways += [_Way(least, sign, side, True, note) for sign in (1, -1)]
    return WebShear(girder, ways)


def _effects(girder: Girder, side: int) -> tuple[Effect, Effect]:
    s = girder.s
    of_T = side * s.h_w / (2 * s.B * s.h)
    own = girder.actions.effect(
        lambda part: part.q * s.h_w / 2 + of_T * part.T, lambda case: case["V_outer" if side > 0 else "V_inner"]
    )
    least = girder.actions.effect(
        lambda part: _LEAST_SHARE * part.V + of_T * part.T,
        lambda case: Envelope.together([case["V"].times(_LEAST_SHARE), case["T"].times(of_T)]),
    )
    return own, least
