"""The girder as every check takes it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcengine.core import Array, Calculation, Results, Step, Words, catalogue
from calcengine.methods.continuous_girder import GirderModel, Sections
from calcengine.methods.erection import Erected
from calcengine.methods.girder_design.inputs import DesignInput
from calcengine.methods.girder_design.mechanics.effects import Effect, fixed
from calcengine.methods.girder_design.mechanics.faces import BOTTOM, TOP, Face, gradient_states
from calcengine.methods.girder_design.mechanics.search import Place
from calcengine.methods.girder_design.mechanics.widths import Bending
from calcengine.methods.materials import Concrete, Steel

from .actions import STATE_TITLES, Actions, read_actions
from .combinations import Combinations, read_combinations
from .rounding import round_peaks
from .widths import effective_widths

_ = catalogue(__file__)


@dataclass(frozen=True)
class Girder:
    """The erected girder under its actions.

    Attributes:
        s: The gross sections at the positions `z`, as `effective` holds those of the effective widths.
        moments: The moment of every action.
        faces: For `TOP` and `BOTTOM`, both ways to find that face's stress.
        uses: The steps that all of this rests on.
    """

    erected: Erected
    concrete: Concrete
    steel: Steel
    actions: Actions
    combinations: Combinations
    s: Sections
    effective: Bending
    moments: Effect
    faces: dict[int, list[Face]]
    uses: Sequence[Step]

    @property
    def model(self) -> GirderModel:
        """What the girder's own chapter offers."""
        return self.erected.girder

    @property
    def z(self) -> Array:
        """The positions of the sections."""
        return self.erected.z

    def section(self, calc: Calculation, title: Words, place: Place, *uses: Step, note: Words = "") -> Results:
        """Start the record of a governing section. Its values are then recorded on what this returns."""
        results = calc.procedure(
            "section",
            title,
            uses=[*self.uses, *uses],
            method=_(
                "It lies {where}, with the permanent effects {when}. {note}",
                where=self.whereabouts(place.section),
                when=STATE_TITLES[place.state],
                note=note,
            ),
        )
        results.result("z", self.z[place.section], _("Distance from the first support"), unit="m")
        return results

    def whereabouts(self, section: int) -> Words:
        """A section's place, in words."""
        z, supports = float(self.z[section]), self.model.supports
        nearest = int(np.abs(supports - z).argmin())
        if abs(supports[nearest] - z) < 1e-6:
            return _("at support {n}", n=nearest + 1)
        metres = f"{round(z, 2):g}"
        return _("in span {n}, at $z$ = {z} m", n=int(np.searchsorted(supports, z)), z=metres)


def read_girder(calc: Calculation, spec: DesignInput) -> Girder:
    """Take the girder from the erection chapter, and record its combinations and effective widths."""
    erected = calc.chapter(spec.erection, Erected)
    concrete, steel = _materials(calc, erected.girder)
    actions = read_actions(calc, spec, erected)
    calc.heading(_("Combinations of actions"))
    calc.text(
        _(
            "The permanent effects are those of the erection, at completion or at the end of creep, whichever is "
            "worse. They hold the secondary moment of the prestress and not its primary moment. Each check is made on "
            "both sides of {count} sections, which are up to 1 m apart and include every support, mid-span, joint, "
            "anchor and deviator. The section that governs is worked in print.",
            count=len(np.unique(erected.z)),
        )
    )
    combinations = read_combinations(calc, spec, actions.cases)
    relief, rounding = round_peaks(calc, erected, spec.bearing_width)
    s = erected.girder.sections(erected.z)
    widths = effective_widths(calc, erected.girder, erected.z, s)
    moments = _moments(actions, "M", relief)
    lagged = _moments(actions, "M_web", relief + _shear_lag(erected))
    gross = Bending.of(s, s.b_t, s.b_b)
    P, M_primary = actions.permanent(lambda own: own.P), actions.permanent(lambda own: own.M_primary)

    def face(side: int, section: Bending, effect: Effect, name: str) -> Face:
        cases = actions.cases.get("gradient", ())
        states = [own for case in cases for own in gradient_states(case, side, name, gross.I / gross.y(side))]
        return Face(side, effect is lagged, section, effect, states, s.A, P, M_primary)

    faces = {
        side: [face(side, widths.section, moments, "M"), face(side, gross, lagged, "M_web")] for side in (TOP, BOTTOM)
    }
    uses = [*actions.uses, *combinations.steps, *rounding, *widths.steps]
    return Girder(erected, concrete, steel, actions, combinations, s, widths.section, moments, faces, uses)


def _materials(calc: Calculation, girder: GirderModel) -> tuple[Concrete, Steel]:
    assert girder.concrete_input and girder.steel_input, "the erection has refused a girder with no section"
    concrete, steel = Concrete(calc, girder.concrete_input), Steel(calc, girder.steel_input)
    if not concrete.grade and not girder.concrete_input.f_cd:
        raise calc.refusal("erection", "the girder's `concrete` needs a grade, or f_cd, for its resistance")
    if missing := [name for name in ("f_y", "f_vd") if not steel.has(name)]:
        grade = f'grade = "{steel.grade}", ' if steel.grade else "…, "
        wanted = ", ".join(f'{name} = "… MPa"' for name in missing)
        raise calc.refusal(
            "erection", f"the webs' checks need {' and '.join(missing)}; give the girder steel = {{ {grade}{wanted} }}"
        )
    return concrete, steel


def _moments(actions: Actions, name: str, added_to_dead: Array) -> Effect:
    effect = actions.effect(lambda own: own.M, lambda case: case[name])
    return {**effect, "dead": fixed(effect["dead"].high + added_to_dead)}


def _shear_lag(erected: Erected) -> Array:
    """What shear lag adds to the dead load's moment, for the stress over the webs of the finished girder."""
    girder = erected.girder
    loads = [action for name in erected.cases for action in girder.cases[name].actions]
    solution = girder.solve([girder.self_weight(), *loads])
    return solution.at("M_web", erected.z) - solution.at("M", erected.z)
