"""The basic combination of JTG D60, at the sections where it is worst."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcengine.core import (
    Array,
    Calculation,
    Column,
    Expr,
    Results,
    Step,
    Term,
    Words,
    as_symbol,
    catalogue,
    column,
    joined,
)
from calcengine.core.functions import summed
from calcengine.methods.shared import JTG_D60

from ..inputs import Culvert
from ..mechanics.mesh import Indices
from ..mechanics.search import Factors, Severity, Worst, during_filling, in_service
from ..model import Model, case_name, interface_name
from ..results import NOISE

_ = catalogue(__file__)

BASIC = JTG_D60.clause("4.1.5")
_MARKS = {"fill": "G", "strip": "S", "vehicle": "Q"}


@dataclass(frozen=True)
class Acting:
    """Characteristic effects that act together, by case, with the fill's factor: at one node, or as lists."""

    gamma_G: Step
    N: dict[str, Step]
    M: dict[str, Step]


@dataclass(frozen=True)
class Governing:
    """One section. `x` is the place of the first axle, and `lifts` the number that are placed during filling."""

    title: Words
    interface: Words
    phi: Step
    x: Step | None
    lifts: Step | None
    loading: Words
    acting: Acting


@dataclass(frozen=True)
class Combination:
    """The factors, and the search for the loading that governs."""

    model: Model
    gamma_0: Step
    gamma_G: Step
    gamma_f: Step
    gamma_Q: Step | None

    @property
    def steps(self) -> list[Step]:
        """All that a search reads."""
        mu = self.model.loads.traffic.mu if self.model.loads.traffic else None
        return [
            step for step in (self.gamma_0, self.gamma_G, self.gamma_f, self.gamma_Q, mu) if step
        ] + self.model.steps

    def search(self, severity: Severity) -> Worst:
        """At each node, the worst loading of the finished structure."""
        traffic, live = self.model.loads.traffic, self.gamma_Q.si if self.gamma_Q else 0
        impact = 1 + traffic.mu.si if traffic and traffic.mu else 1
        factors = Factors(self.gamma_G.si, self.gamma_f.si, live, live * impact)
        return in_service(list(self.model.cases.values()), factors, severity)

    def search_lifts(self, severity: Severity) -> Worst:
        """At each node, the worst stage of filling."""
        return during_filling(list(self.model.cases.values()), self.gamma_G.si, severity)

    def formula(self, gamma_G: Step, effects: dict[str, Step]) -> Expr:
        """The design value, before γ₀."""
        traffic = self.model.loads.traffic
        terms: list[Term] = [gamma_G * effects["fill"]]
        if self.gamma_Q and "strip" in effects:
            terms.append(self.gamma_Q * effects["strip"])
        if self.gamma_Q and traffic and "vehicle" in effects:
            terms.append((self.gamma_Q * (1 + traffic.mu) if traffic.mu else self.gamma_Q) * effects["vehicle"])
        return summed(*terms)

    def record(self, results: Results, name: str, worst: Worst, nodes: int | Indices, gamma_G: Step) -> Acting:
        """Record the effects that a search found at one node or at several. They print only in tables."""
        units = self.model.built.section.size.units

        def parts(symbol: str, values: dict[str, Array], what: Words, unit: str) -> dict[str, Step]:
            return {
                case: results.result(
                    f"{name}{symbol}_{_MARKS[case]}",
                    part[nodes],
                    _("{what}: {case}", what=what, case=case_name(case)),
                    unit=unit,
                    show=False,
                    scale=NOISE * max(float(np.abs(other).max()) for other in values.values()),
                )
                for case, part in values.items()
            }

        N = parts("N", worst.N, _("Axial force"), units.force)
        M = parts("M", worst.M, _("Bending moment"), units.moment)
        return Acting(gamma_G, N, M)

    def section(
        self, results: Results, name: str, title: Words, worst: Worst, node: int, *, filling: bool = False
    ) -> Governing:
        """Record a governing section, and how it is loaded."""
        model, row = self.model, int(worst.row[node])
        phi = results.result(f"{name}.phi", model.mesh.angles[node], model.phi.description, unit="deg", show=False)
        x = lifts = None
        if filling:
            lifts = results.result(f"{name}.k", row + 1, _("Lifts placed"), unit="", symbol="j", show=False)
            loading: Words = _("Fill alone")
        elif position := self.vehicle_at(row):
            x = results.result(
                f"{name}.x", position[0], _("Place of the first axle"), unit="m", symbol="x_1", show=False, scale=1
            )
            loading = _("Vehicle heading right") if position[1] > 0 else _("Vehicle heading left")
        else:
            loading = _("No vehicle")
        gamma_G = self.gamma_G if worst.fill_factor[node] == self.gamma_G.si else self.gamma_f
        interface = interface_name(list(model.cases)[worst.interface[node]])
        acting = self.record(results, f"{name}.", worst, node, gamma_G)
        return Governing(title, interface, phi, x, lifts, loading, acting)

    def vehicle_at(self, row: int) -> tuple[float, float] | None:
        """The first axle's x and the direction of travel in a row that a search found, if it has the vehicle."""
        if not self.model.loads.traffic or row < 0:
            return None
        first, direction = self.model.loads.traffic.vehicle.positions(self.model.built.site.half_width)
        return float(first[row]), float(direction[row])


def combination(calc: Calculation, spec: Culvert, model: Model) -> Combination:
    """State the factors."""
    code = calc.scope(source=BASIC)
    gamma_0 = code.input(spec.importance)
    gamma_G = code.given("gamma_G", 1.2, _("Load factor on the fill"))
    gamma_f = code.given("gamma_f", 1.0, _("Load factor on the fill, where it helps"), symbol="gamma_G_f")
    gamma_Q = code.given("gamma_Q", 1.8, _("Load factor on the loads at the surface")) if model.loads.steps else None
    return Combination(model, gamma_0, gamma_G, gamma_f, gamma_Q)


def print_sections(calc: Calculation, sections: Sequence[Governing]) -> None:
    """Two tables: where each section is and how it is loaded, and the effects there."""
    titles = column(_("Check"), [one.title for one in sections])
    loading = [
        titles,
        column(_("Interface"), [one.interface for one in sections]),
        column(as_symbol("phi"), [one.phi for one in sections]),
        column(_("Loading"), [one.loading for one in sections]),
    ]
    if any(one.x for one in sections):
        loading.append(column(_("First axle at $x_1$"), [one.x for one in sections]))
    if any(one.lifts for one in sections):
        loading.append(column(_("Lifts placed"), [one.lifts for one in sections]))
    calc.table(_("Governing sections and their loading"), loading)
    columns: list[Column] = []
    for effects in ([one.acting.N for one in sections], [one.acting.M for one in sections]):
        columns += [
            column(as_symbol(step.symbol), [row.get(case) for row in effects]) for case, step in effects[0].items()
        ]
    note = marks_note(sections[0].acting)
    calc.table(_("Characteristic effects at the governing sections"), [titles, *columns], note=note)


def marks_note(acting: Acting) -> Words:
    """What the subscripts mean."""
    marks: list[Words] = [_("{mark} for the {case}", mark=_MARKS[case], case=case_name(case)) for case in acting.N]
    return _("The subscript is {marks}. The effects in one row act together.", marks=joined(marks, zh="，"))
