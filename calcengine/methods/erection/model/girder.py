"""What this chapter takes from the girder's: its shape, its concrete and its load cases."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcengine.core import Array, Calculation, Step, Words, catalogue, excerpt, joined, suggest
from calcengine.methods.continuous_girder import Case, Couple, GirderModel, Load, Settlement
from calcengine.methods.erection.inputs import ErectionInput
from calcengine.methods.erection.mechanics.section import Sections
from calcengine.methods.erection.mechanics.stages import Loads
from calcengine.methods.materials import Concrete

_ = catalogue(__file__)


@dataclass(frozen=True)
class Applied:
    """Cases of the girder that arrive together. `torques` holds their torques as if they were forces."""

    cases: dict[str, Case]
    loads: Loads
    torques: Loads

    @property
    def actions(self) -> list[Load | Couple | Settlement]:
        """The loads as the girder's own solver takes them."""
        return _actions(list(self.cases.values()))

    @property
    def steps(self) -> list[Step]:
        """The steps that define them."""
        return [step for case in self.cases.values() for step in case.steps]


@dataclass(frozen=True)
class Girder:
    """The girder's model, with the cases that this chapter applies to it."""

    model: GirderModel
    grade: str | None
    f_ck: Step
    f_tk: Step
    with_girder: Applied
    finish: Applied

    @property
    def supports(self) -> Array:
        """The position of each support."""
        return self.model.supports

    @property
    def spans(self) -> Step:
        """The spans."""
        return self.model.spans

    @property
    def radius(self) -> Step | None:
        """The radius, if it is curved."""
        return self.model.radius

    @property
    def section_steps(self) -> list[Step]:
        """The steps that define its spans, its sections and their weight."""
        return list(self.model.steps)

    def sections(self, z: Array) -> Sections:
        """The sections at rising positions."""
        s = self.model.sections(z)
        return Sections(*np.broadcast_arrays(s.b_t, s.t_t, s.b_b, s.t_b, s.h_w, s.t_w, s.weight))


def read_girder(calc: Calculation, spec: ErectionInput) -> Girder:
    """Take the girder from its chapter, and record which of its cases are applied."""
    model = calc.chapter(spec.girder, GirderModel)
    if not model.has_section or model.concrete_input is None:
        raise calc.refusal("girder", f"'{spec.girder.id}' is given by its `rigidity`; erection needs its `section`")
    concrete = Concrete(calc, model.concrete_input)
    if not concrete.grade and not (model.concrete_input.f_ck and model.concrete_input.f_tk):
        raise calc.refusal("girder", f"the concrete of '{spec.girder.id}' needs a grade, or both f_ck and f_tk")
    with_girder = _applied(calc, model, "with_girder", spec.with_girder, _("Cases that arrive with the concrete"))
    if with_girder.loads.drops:
        raise calc.refusal("with_girder", "a settlement does not arrive with the concrete; name it in `finish.cases`")
    finish = _applied(calc, model, "finish.cases", spec.finish.cases, _("Cases applied at the finish"))
    return Girder(model, concrete.grade, concrete.strength("f_ck"), concrete.strength("f_tk"), with_girder, finish)


def named_case(calc: Calculation, model: GirderModel, key: str, name: str) -> Case:
    """The girder's case of this name, which the chapter's `key` holds."""
    if name not in model.cases:
        hint = suggest(name, model.cases) or "."
        raise calc.refusal(key, f"the girder has no case {excerpt(name)}{hint} Its cases are {', '.join(model.cases)}")
    return model.cases[name]


def _applied(calc: Calculation, model: GirderModel, key: str, names: Sequence[str], description: Words) -> Applied:
    cases = {name: named_case(calc, model, key, name) for name in names}
    for name, case in cases.items():
        if case.sort != "loads":
            raise calc.refusal(key, f"'{name}' is a {case.sort} case; only a case of fixed `loads` can be applied")
        if case.has_self_weight:
            raise calc.refusal(
                key,
                f"'{name}' holds the self-weight, which already arrives with the concrete and would count twice; "
                "name a case that holds only the other loads",
            )
    if cases:
        calc.setting(description, joined([case.title for case in cases.values()]), key)
    actions = _actions(list(cases.values()))
    loads = [action for action in actions if isinstance(action, Load)]
    forces = Loads(
        spread=tuple((load.force, load.start, load.end) for load in loads if load.end is not None),
        forces=tuple((load.force, load.start) for load in loads if load.end is None),
        couples=tuple((action.moment, action.at) for action in actions if isinstance(action, Couple)),
        drops=tuple((action.drop, action.support) for action in actions if isinstance(action, Settlement)),
    )
    torques = Loads(
        spread=tuple((load.torque, load.start, load.end) for load in loads if load.torque and load.end is not None),
        forces=tuple((load.torque, load.start) for load in loads if load.torque and load.end is None),
    )
    return Applied(cases, forces, torques)


def _actions(cases: Sequence[Case]) -> list[Load | Couple | Settlement]:
    actions = []
    for action in (action for case in cases for action in case.actions):
        assert isinstance(action, Load | Couple | Settlement), "only the self-weight varies along its length"
        actions.append(action)
    return actions
