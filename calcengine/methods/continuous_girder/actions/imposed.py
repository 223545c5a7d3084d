"""The actions that are imposed and enveloped: a temperature gradient, and the settlement of any supports."""

from collections.abc import Mapping
from dataclasses import dataclass

from calcengine.core import Calculation, Step, Words, catalogue, holds
from calcengine.core.functions import constant, minimum
from calcengine.methods.continuous_girder.analysis.imposed import Sinking, Warming
from calcengine.methods.continuous_girder.inputs.cases import CaseInput, GradientInput, Surfacing
from calcengine.methods.continuous_girder.sources import GRADIENT, GRADIENT_STRESS
from calcengine.methods.continuous_girder.structure.box import Box
from calcengine.methods.continuous_girder.structure.layout import Layout

_ = catalogue(__file__)

_SURFACINGS: dict[Surfacing, tuple[Words, float, float]] = {
    "concrete": (_("concrete surfacing"), 25, 6.7),
    "50 mm asphalt": (_("50 mm of asphalt"), 20, 6.7),
    "100 mm asphalt": (_("100 mm of asphalt"), 14, 5.5),
}


@dataclass(frozen=True)
class Imposed:
    """A gradient or a settlement case: the steps that define it, and the same action in SI floats."""

    name: str
    title: Words
    steps: list[Step]
    action: Warming | Sinking


def read_imposed(calc: Calculation, layout: Layout, cases: Mapping[str, CaseInput]) -> list[Imposed]:
    """Record every gradient and settlement case."""
    found = []
    for name, case in cases.items():
        title = case.title or name
        if case.settlement:
            drop = calc.input(case.settlement)
            found.append(Imposed(name, title, [drop], Sinking(drop.si)))
        elif case.gradient:
            if layout.box is None:
                raise calc.refusal(f"case.{name}.gradient", "a gradient needs a `section`, over whose top slab it acts")
            found.append(_gradient(calc.scope(name), layout.box, name, title, case.gradient))
    return found


def _gradient(chapter: Calculation, box: Box, name: str, title: Words, spec: GradientInput) -> Imposed:
    calc = chapter.scope(source=GRADIENT)
    if spec.surfacing:
        origin, top, below = _SURFACINGS[spec.surfacing]
        T_1 = calc.given("T_1", top, _("Warming of the top face"), unit="delta_degC", origin=origin)
        T_2 = calc.given("T_2", below, _("Warming 100 mm below it"), unit="delta_degC", origin=origin)
    else:
        assert spec.top
        assert spec.at_100_mm
        T_1, T_2 = calc.input(spec.top, "T_1"), calc.input(spec.at_100_mm, "T_2")
        if holds(T_2 > T_1):
            raise calc.refusal(spec.at_100_mm, f"found {T_2}; it cannot be above the top face's {T_1}")
    k_T, alpha = calc.input(spec.cooling), calc.input(spec.expansion)
    if box.profile.t_t.at(box.profile.kinks)[0].min() <= 0.1:
        raise calc.refusal(f"case.{name}.gradient", "the code's profile needs a top slab more than 100 mm thick")
    if box.varies:
        calc.heading(_("{case}: warming of the deepest section", case=title))
    else:
        calc.heading(_("{case}: warming of the section", case=title))
    calc.text(
        _(
            "The temperature falls in straight lines from $T_1$ at the top face to $T_2$ at 100 mm, and to zero at "
            "400 mm. It acts over the top slab only."
        )
    )
    worked = _work_section(chapter.scope(source=GRADIENT_STRESS), box, T_1, T_2, alpha)
    warming = Warming(alpha.si * T_1.si, alpha.si * T_2.si, k_T.si)
    return Imposed(name, title, [T_1, T_2, k_T, alpha, *worked], warming)


def _work_section(calc: Calculation, box: Box, T_1: Step, T_2: Step, alpha: Step) -> list[Step]:
    """The curvature and the faces' own stresses, which the solution finds at every section by these formulas."""
    b_t, slabs, E_c, d_1 = box.outline.b_t, box.slabs, box.concrete.modulus(), constant(0.1, "m")
    d_2 = calc.step("d_2", minimum(box.outline.t_t, constant(0.4, "m")) - d_1, _("Depth of the second layer"), unit="m")
    T_3 = calc.step("T_3", T_2 * (1 - d_2 / constant(0.3, "m")), _("Warming at its underside"), unit="delta_degC")
    N_t = calc.step(
        "N_t",
        E_c * alpha * b_t * (d_1 * (T_1 + T_2) + d_2 * (T_2 + T_3)) / 2,
        _("Force that would hold the slab to its length"),
        unit="kN",
    )
    M_0 = calc.step(
        "M_0",
        E_c * alpha * b_t * (d_1**2 * (T_1 + 2 * T_2) + 3 * d_1 * d_2 * (T_2 + T_3) + d_2**2 * (T_2 + 2 * T_3)) / 6,
        _("Its moment about the top face"),
        unit="kN*m",
    )
    M_t = calc.step(
        "M_t", M_0 - N_t * slabs.y_c, _("Moment that would bend the girder as the warming does"), unit="kN*m"
    )
    kappa_t = calc.step("kappa_t", M_t / (E_c * slabs.I), _("Imposed curvature"), unit="mrad/m")
    A = slabs.A_t + slabs.A_b
    top = calc.step(
        "sigma_t_0",
        N_t / A - M_t * slabs.y_c / slabs.I - E_c * alpha * T_1,
        _("The gradient's own stress in the top face"),
        unit="MPa",
    )
    bottom = calc.step(
        "sigma_b_0", N_t / A + M_t * box.y_d / slabs.I, _("The gradient's own stress in the bottom face"), unit="MPa"
    )
    return [kappa_t, top, bottom]
