"""The concrete's creep and shrinkage by Appendix C, with one coefficient of each worked in full."""

from dataclasses import dataclass

import numpy as np

from calcengine.core import Calculation, Step, Term, catalogue, holds
from calcengine.core.functions import cbrt, constant, minimum, sqrt, with_unit
from calcengine.methods.erection.inputs import ErectionInput
from calcengine.methods.erection.mechanics.creep import DRYING_STARTS, AppendixC
from calcengine.methods.shared import JTG_3362

from .girder import Girder
from .reading import DAY
from .schedule import Schedule

_ = catalogue(__file__)

APPENDIX_C = JTG_3362.at(_("Appendix C"))
_ONE_DAY = constant(1, "day")


@dataclass(frozen=True)
class Ageing:
    """The law, and the steps that define it. `k_c` is the factor on both creep and shrinkage above C50."""

    law: AppendixC
    RH: Step
    f_cm: Step
    k_c: Step | None
    t_s: Step

    @property
    def steps(self) -> list[Step]:
        """The steps that define the law."""
        return [self.RH, self.f_cm, self.t_s, *filter(None, [self.k_c])]

    def scaled(self, term: Term) -> Term:
        """A notional coefficient, with the factor for a high grade where there is one."""
        return self.k_c * term if self.k_c else term


@dataclass(frozen=True)
class WorkedCreep:
    """The creep and shrinkage of one section, loaded as it joins, at the end."""

    h: Step
    t_u: Step
    phi: Step
    epsilon_cs: Step


def read_ageing(calc: Calculation, spec: ErectionInput, girder: Girder) -> Ageing:
    """Record the humidity and the concrete's strength."""
    code = calc.scope(source=APPENDIX_C)
    RH, f_cu = calc.input(spec.humidity), _cube_strength(calc, spec, girder)
    if (spec.tendon or spec.cantilever_tendons) and holds(f_cu < constant(40, "MPa")):
        calc.warn(_("The concrete is below C40, the least grade for prestressed concrete (JTG 3362, 3.1.2)."))
    t_s = code.given("t_s", DRYING_STARTS, _("Age at which drying starts"), unit="day")
    if holds(f_cu <= constant(50, "MPa")):
        f_cm = code.step("f_cm", 0.8 * f_cu + constant(8, "MPa"), _("Mean cylinder strength"), unit="MPa")
        return Ageing(AppendixC(f_cm.si, RH.si), RH, f_cm, None, t_s)
    calc.text(
        _(
            "The formulas of Appendix C are stated for C25 to C50. This concrete is stronger, so its values are those "
            "of C40 times $k_c$, as in the code's tables. They are worked at the given humidity, and not at the "
            "tables' 55 % or 80 %."
        )
    )
    f_cm = code.given("f_cm", 40, _("Mean cylinder strength of C40, for which the tables are worked"), unit="MPa")
    k_c = code.step("k_c", sqrt(constant(32.4, "MPa") / girder.f_ck), _("Factor on creep and shrinkage above C50"))
    return Ageing(AppendixC(f_cm.si, RH.si, k_c.si), RH, f_cm, k_c, t_s)


def _cube_strength(calc: Calculation, spec: ErectionInput, girder: Girder) -> Step:
    if spec.cube_strength:
        return calc.input(spec.cube_strength)
    if girder.grade is None:
        raise calc.refusal(
            "cube_strength", "creep needs the cube strength; give it, or give the girder's concrete a grade"
        )
    return calc.given(
        "cube_strength",
        float(girder.grade.removeprefix("C")),
        _("Characteristic cube strength"),
        unit="MPa",
        symbol="f_cu_k",
        origin=_("grade {grade}", grade=girder.grade),
    )


def work_creep(calc: Calculation, girder: Girder, schedule: Schedule, ageing: Ageing) -> WorkedCreep:
    """Work the creep and shrinkage of the oldest concrete: over the first pier, or in the middle of a single span."""
    supports, t_0 = girder.supports, schedule.age
    z = supports[1] if len(supports) > 2 else supports[1] / 2
    section, own = girder.sections(np.array([z])), calc.scope("creep")
    results = own.procedure(
        "section",
        _("The section whose creep is worked"),
        uses=[*girder.section_steps, *schedule.steps],
        method=_(
            "Creep and shrinkage are worked for the slabs at $z$ = {z} m, from day 0, when their concrete joins, to "
            "the end. Both faces of each slab are open to the air.",
            z=float(z),
        ),
    )
    A = results.result("A", section.A[0], _("Area of the slabs"), unit="m^2")
    u = results.result("u", 2 * (section.b_t + section.b_b)[0], _("Perimeter that is open to the air"), unit="m")
    t_u = results.result("t_u", t_0.si + schedule.stages[-1].day * DAY, _("Age at the end"), unit="day")
    h = own.step("h", 2 * A / u, _("Notional size"), unit="mm", source=APPENDIX_C)
    phi = _creep_coefficient(own, ageing, h, t_0, t_u, float(z))
    return WorkedCreep(h, t_u, phi, _shrinkage_strain(own, ageing, h, t_0, t_u, float(z)))


def _creep_coefficient(calc: Calculation, ageing: Ageing, h: Step, t_0: Step, t: Step, z: float) -> Step:
    """Record φ(t, t_0) and its factors."""
    code, RH, size = calc.scope(source=APPENDIX_C), ageing.RH, h / constant(100, "mm")
    phi_RH = code.step("phi_RH", 1 + (1 - RH) / (0.46 * cbrt(size)), _("Factor for humidity and size"), unit="")
    beta_f = code.step("beta_f", 5.3 / sqrt(ageing.f_cm / constant(10, "MPa")), _("Factor for strength"), unit="")
    beta_t = code.step("beta_t", 1 / (0.1 + (t_0 / _ONE_DAY) ** 0.2), _("Factor for the age at loading"), unit="")
    phi_0 = code.step("phi_0", ageing.scaled(phi_RH) * beta_f * beta_t, _("Notional creep coefficient"), unit="")
    beta_H = code.step(
        "beta_H",
        with_unit(minimum(150 * (1 + (1.2 * RH) ** 18) * size + 250, 1500), "day"),
        _("Time constant of creep"),
        unit="day",
    )
    return code.step(
        "phi", phi_0 * ((t - t_0) / (beta_H + t - t_0)) ** 0.3, _("Creep coefficient at $z$ = {z} m", z=z), unit=""
    )


def _shrinkage_strain(calc: Calculation, ageing: Ageing, h: Step, t_0: Step, t: Step, z: float) -> Step:
    """Record ε_cs(t, t_0) and its factors."""
    code = calc.scope(source=APPENDIX_C)

    def developed(age: Step) -> Term:
        if not holds(age > ageing.t_s):
            return 0
        drying = (age - ageing.t_s) / _ONE_DAY
        return sqrt(drying / (350 * (h / constant(100, "mm")) ** 2 + drying))

    notional = code.step(
        "epsilon_cs0",
        with_unit(
            ageing.scaled(160 + 50 * (9 - ageing.f_cm / constant(10, "MPa"))) * 1.55 * (1 - ageing.RH**3), "microstrain"
        ),
        _("Notional shrinkage"),
        unit="microstrain",
    )
    by_end = code.step("beta_s", developed(t), _("Share of the shrinkage that has come by the end"), unit="")
    before = code.step(
        "beta_s0", developed(t_0), _("Share of the shrinkage that comes before the concrete joins"), unit=""
    )
    return code.step(
        "epsilon_cs", notional * (by_end - before), _("Shrinkage strain at $z$ = {z} m", z=z), unit="microstrain"
    )
