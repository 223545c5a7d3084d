"""The four combinations of JTG D60: their factors, and their working at one place."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from calcengine.core import Array, Calculation, Entry, Results, Source, Step, Term, Words, catalogue, column
from calcengine.core.functions import constant, summed
from calcengine.methods.continuous_girder import RULES
from calcengine.methods.girder_design.inputs import DesignInput
from calcengine.methods.girder_design.mechanics.effects import PERMANENT, VARIABLE, Action, Effect, Factors, combine
from calcengine.methods.girder_design.mechanics.search import Place

_ = catalogue(__file__)

_ACTIONS: dict[Action, tuple[str, Words]] = {
    "dead": ("G", _("Dead load")),
    "prestress": ("p2", _("Prestress, secondary")),
    "creep": ("cs", _("Creep and shrinkage")),
    "settlement": ("Δ", _("Settlement")),
    "lane": ("Q", _("Lane load, without impact")),
    "lane_with_impact": ("Qμ", _("Lane load, with impact")),
    "gradient": ("T", _("Temperature gradient")),
    "other": ("O", _("Other variable loads")),
}
"""Each action's subscript and name."""
_EFFECTS = {
    "M": _("Moment"),
    "M_lambda": _("Moment with shear lag"),
    "V": _("Shear in one web"),
    "R": _("Force in the bearing"),
}
"""By the start of their symbols."""
_NOISE = 1e-9


@dataclass(frozen=True)
class Combination:
    """The factor of each action that takes part, where it is adverse; None stands for 1."""

    name: str
    title: Words
    source: Source
    adverse: Mapping[Action, Step | None]
    accompanying: Step | None = None

    @property
    def factors(self) -> Factors:
        """The same as numbers."""
        adverse = {action: step.si if step else 1.0 for action, step in self.adverse.items()}
        return Factors(adverse, self.accompanying.si if self.accompanying else 1.0)

    def without(self, *actions: Action) -> "Combination":
        """The same combination of the other actions."""
        return replace(self, adverse={key: step for key, step in self.adverse.items() if key not in actions})

    def of(self, effect: Effect, sign: int) -> Array:
        """The greatest (1) or the least (−1) value at every place, without the importance factor."""
        return combine(effect, self.factors, sign)

    def record(
        self, results: Results, effect: Effect, place: Place, sign: int, letter: str, unit: str
    ) -> dict[Action, Step]:
        """Record the effect at one place of each action that has any there. `letter` starts their symbols."""
        scale, steps = float(np.abs(effect["dead"].high).max()), {}
        for action in self.adverse:
            value, (subscript, words) = place.of(effect[action].side(sign)), _ACTIONS[action]
            if action == "prestress" and letter == "V":
                subscript, words = "p", _("Prestress, with the tendons' lift")
            if action == "dead" or abs(value) > _NOISE * scale:
                start = letter[0] if action == "creep" else letter  # creep and shrinkage take no shear lag
                symbol, words = f"{start}_{subscript}", _("{effect}: {case}", effect=_EFFECTS[start], case=words)
                steps[action] = results.result(
                    f"{letter[0]}_{action}", value, words, unit=unit, symbol=symbol, scale=scale
                )
        return steps

    def terms(self, steps: Mapping[Action, Step], sign: int) -> dict[Action, Term]:
        """Each recorded effect times its factors."""
        factors = self.factors.adverse
        variable = [action for action in steps if action in VARIABLE]
        leading = max(variable, key=lambda action: sign * factors[action] * steps[action].si, default=None)
        terms: dict[Action, Term] = {}
        for action, step in steps.items():
            factor = self.adverse[action]
            if factor is None or (action in PERMANENT and sign * step.si <= 0):
                terms[action] = step
            elif self.accompanying and action in VARIABLE and action != leading:
                terms[action] = self.accompanying * factor * step
            else:
                terms[action] = factor * step
        return terms

    def formula(self, results: Results, effect: Effect, place: Place, sign: int, letter: str, unit: str) -> Term:
        """Record the effects at one place, and give their combination."""
        terms = self.terms(self.record(results, effect, place, sign, letter, unit), sign)
        return summed(*terms.values()) if terms else constant(0, unit)


@dataclass(frozen=True)
class Combinations:
    """All four, the importance factor of the basic one, and the factor 1 that their working leaves unwritten."""

    basic: Combination
    frequent: Combination
    quasi_permanent: Combination
    characteristic: Combination
    gamma_0: Step
    in_full: Step

    @property
    def each(self) -> tuple[Combination, ...]:
        """The four, in the order of the book."""
        return self.basic, self.frequent, self.quasi_permanent, self.characteristic

    @property
    def steps(self) -> list[Step]:
        """Every factor."""
        factors = [step for own in self.each for step in (*own.adverse.values(), own.accompanying)]
        return [self.gamma_0, self.in_full, *filter(None, factors)]


def read_combinations(calc: Calculation, spec: DesignInput, present: Collection[Action]) -> Combinations:
    """Record and tabulate the factors of the actions that are present."""
    strength, frequent, lasting = RULES["basic"], RULES["frequent"], RULES["quasi-permanent"]
    ultimate, service = calc.scope(source=strength.source), calc.scope(source=frequent.source)
    gamma_0 = ultimate.input(spec.importance)
    gamma_G = ultimate.given("gamma_G", strength.adverse_dead, _("Factor of dead load and prestress, where adverse"))
    gamma_Q = ultimate.given("gamma_Q", strength.traffic, _("Factor of the variable actions"))
    psi_c = ultimate.given("psi_c", strength.accompanying, _("Factor of a variable action that does not lead"))
    psi_f = service.given("psi_f", frequent.traffic, _("Frequent factor of traffic"))
    psi_q = service.given("psi_q", lasting.traffic, _("Quasi-permanent factor of traffic"))
    gamma_S = psi_qT = psi_qO = None
    if "settlement" in present:
        gamma_S = ultimate.given("gamma_S", strength.settlement, _("Factor of settlement"), symbol="gamma_Δ")
    if "gradient" in present:
        psi_qT = service.given("psi_qT", frequent.gradient, _("Quasi-permanent factor of the gradient"))
    if "other" in present:
        psi_qO = service.input(spec.other_factor)

    def acting(factors: Mapping[Action, Step | None]) -> dict[Action, Step | None]:
        ordered = dict.fromkeys((*PERMANENT, "settlement")) | dict(factors)
        return {
            action: ordered[action] for action in _ACTIONS if action in ordered and action in (*PERMANENT, *present)
        }

    permanent: dict[Action, Step | None] = {"dead": gamma_G, "prestress": gamma_G, "settlement": gamma_S}
    found = Combinations(
        Combination(
            "basic",
            strength.title,
            strength.source,
            acting({**permanent, "lane_with_impact": gamma_Q, "gradient": gamma_Q, "other": gamma_Q}),
            psi_c,
        ),
        Combination(
            "frequent", frequent.title, frequent.source, acting({"lane": psi_f, "gradient": psi_qT, "other": psi_qO})
        ),
        Combination(
            "quasi_permanent",
            lasting.title,
            lasting.source,
            acting({"lane": psi_q, "gradient": psi_qT, "other": psi_qO}),
        ),
        Combination(
            "characteristic",
            RULES["characteristic"].title,
            RULES["characteristic"].source,
            acting({"lane_with_impact": None, "gradient": None, "other": None}),
        ),
        gamma_0,
        service.given("in_full", 1, _("Factor of an action that counts in full"), symbol="gamma_1", show=False),
    )
    _tabulate(calc, found)
    return found


def _tabulate(calc: Calculation, found: Combinations) -> None:
    actions = [action for action in _ACTIONS if any(action in own.adverse for own in found.each)]

    def cells(own: Combination) -> list[Entry]:
        return [(own.adverse[action] or found.in_full) if action in own.adverse else None for action in actions]

    calc.table(
        _("Factors of the actions"),
        [
            column(_("Action"), [_ACTIONS[action][1] for action in actions]),
            *(column(own.title, cells(own)) for own in found.each),
        ],
        note=_(
            "These are the factors of adverse effects. Where they are favourable, dead load, prestress, creep and "
            "shrinkage take 1, and the other actions are left out. In the basic combination the largest variable "
            "action leads, and the others also take $psi_c$. With impact, the lane load's effect in the girder's "
            "chapter is multiplied by one plus its impact factor; centrifugal force takes no impact."
        ),
    )
