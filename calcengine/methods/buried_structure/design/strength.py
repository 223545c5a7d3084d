"""The checks of the wall under the model's design forces."""

import numpy as np

from calcengine.core import Array, Calculation, Source, Step, Words, catalogue
from calcengine.core.functions import maximum

from ..mechanics.search import Severity
from ..sources import AASHTO, KDS
from .combination import BASIC, Combination, Governing, print_sections
from .resistance import Resistance

_ = catalogue(__file__)


def check_strength(calc: Calculation, basic: Combination, wall: Resistance, seam: Step | None) -> Step:
    """Check yield, buckling, interaction and the seams. Returns the greatest design thrust."""
    aashto, kds = AASHTO.clause("12.8.9.5"), KDS.clause("4.5.4.2.5")
    k_A = calc.given("k_A", 0.9, _("Resistance factor for a plastic hinge, AASHTO"), source=aashto)
    k_K = calc.given("k_K", 0.85, _("Resistance factor for a plastic hinge, when complete"), source=kds)
    k_F = calc.given("k_F", 0.9, _("Resistance factor for a plastic hinge, during construction"), source=kds)
    sections = _governing(calc, basic, wall, k_A, k_K, k_F)

    calc.heading(
        _("Checks of thrust: yield, buckling and seams") if seam else _("Checks of thrust: yield and buckling")
    )
    T_d = _check_thrust(calc, basic, wall, sections)
    if seam:
        _check_seam(calc, basic.gamma_0, T_d, seam)

    calc.heading(_("Checks of thrust and moment together"))
    _check_hinge(calc, "aashto", basic, wall, sections["aashto"], k_A, aashto)
    _check_hinge(calc, "kds", basic, wall, sections["kds"], k_K, kds)
    if "filling" in sections:
        _check_hinge(calc, "filling", basic, wall, sections["filling"], k_F, kds)
    return T_d


def _governing(
    calc: Calculation, basic: Combination, wall: Resistance, k_A: Step, k_K: Step, k_F: Step
) -> dict[str, Governing]:
    calc.heading(_("Governing sections"))
    found = calc.scope("governing").procedure(
        "search",
        _("The worst node and loading for each check"),
        uses=[*basic.steps, wall.phi_0, wall.T_p, wall.M_p, k_A, k_K, k_F],
        method=_search_method(basic),
    )
    angles = np.abs(basic.model.mesh.angles)
    every, in_upper = np.arange(len(angles)), angles <= max(wall.phi_0.si, 0)
    thrust = basic.search(lambda N, _M: -N)
    node = thrust.node(every[in_upper])
    sections = {"upper": basic.section(found, "upper", _("Thrust, upper wall"), thrust, node)}
    if "lower" in wall.f_b:
        node = thrust.node(every[~in_upper])
        sections["lower"] = basic.section(found, "lower", _("Thrust, lower wall"), thrust, node)
    for name, title, k in (("aashto", _("Thrust and moment, AASHTO"), k_A), ("kds", _("Thrust and moment, KDS"), k_K)):
        worst = basic.search(_hinge(basic, wall, k))
        sections[name] = basic.section(found, name, title, worst, worst.node(every))
    if basic.model.built.lift:
        worst, title = basic.search_lifts(_hinge(basic, wall, k_F)), _("Thrust and moment during filling")
        sections["filling"] = basic.section(found, "filling", title, worst, worst.node(every), filling=True)
    print_sections(calc, list(sections.values()))
    return sections


def _search_method(basic: Combination) -> Words:
    method = _(
        "The same loadings are searched again for the greatest thrust, and for the greatest value of each code's rule "
        "for thrust and moment together. The upper wall reaches $phi_0$ from the crown, and the lower wall is the rest."
    )
    if not basic.model.built.lift:
        return method
    return _(
        "{method} The fill alone is also tried after each lift; those stages are checked only by that rule of KDS.",
        method=method,
    )


def _hinge(basic: Combination, wall: Resistance, k: Step) -> Severity:
    def severity(N: Array, M: Array) -> Array:
        factor = basic.gamma_0.si / k.si
        return np.asarray((factor * N / wall.T_p.si) ** 2 + factor * np.abs(M) / wall.M_p.si)

    return severity


def _thrust(calc: Calculation, basic: Combination, section: Governing, description: Words, symbol: str) -> Step:
    acting = section.acting
    unit = acting.N["fill"].unit
    return calc.step(
        "T_d", -basic.formula(acting.gamma_G, acting.N), description, unit=unit, symbol=symbol, source=BASIC
    )


def _check_thrust(calc: Calculation, basic: Combination, wall: Resistance, sections: dict[str, Governing]) -> Step:
    gamma_0, A, kds = basic.gamma_0, wall.A, calc.scope("buckling", source=KDS.clause("4.5.4.2.4"))
    T_u = _thrust(kds.scope("upper"), basic, sections["upper"], _("Design thrust in the upper wall"), "T_d_u")
    kds.check("upper", gamma_0 * T_u <= A * wall.f_b["upper"], _("Buckling of the upper wall"))
    if "lower" in sections:
        T_l = _thrust(kds.scope("lower"), basic, sections["lower"], _("Design thrust in the lower wall"), "T_d_l")
        kds.check("lower", gamma_0 * T_l <= A * wall.f_b["lower"], _("Buckling of the lower wall"))
        T_d = calc.step("T_d", maximum(T_u, T_l), _("Greatest design thrust"), unit=T_u.unit)
    else:
        T_d = calc.step("T_d", T_u, _("Greatest design thrust"), unit=T_u.unit)
    calc.check("wall", gamma_0 * T_d <= wall.T_p, _("Strength of the wall in thrust"), source=AASHTO.clause("12.7.2.3"))
    calc.check(
        "buckling.aashto", gamma_0 * T_d <= A * wall.f_cr, _("Buckling of the ring"), source=AASHTO.clause("12.7.2.4")
    )
    return T_d


def _check_seam(calc: Calculation, gamma_0: Step, T_d: Step, R_s: Step) -> None:
    calc = calc.scope("seam")
    calc.check(
        "aashto", gamma_0 * T_d <= 0.67 * R_s, _("Strength of the seams, AASHTO"), source=AASHTO.clause("12.7.2.5")
    )
    calc.check("kds", gamma_0 * T_d < 0.7 * R_s, _("Strength of the seams, KDS"), source=KDS.clause("4.5.4.2.6"))


def _check_hinge(
    calc: Calculation, name: str, basic: Combination, wall: Resistance, section: Governing, k: Step, source: Source
) -> None:
    gamma_0, acting, mark = basic.gamma_0, section.acting, k.symbol.removeprefix("k_")
    scope = calc.scope(f"interaction.{name}")
    calc.heading(section.title, minor=True)
    T = _thrust(scope, basic, section, _("Design thrust at the governing section"), f"T_d_{mark}")
    M = scope.step(
        "M_d",
        basic.formula(acting.gamma_G, acting.M),
        _("Design moment at the governing section"),
        unit=wall.M_p.unit,
        symbol=f"M_d_{mark}",
        source=BASIC,
    )
    calc.check(
        f"interaction.{name}",
        (gamma_0 * T / (k * wall.T_p)) ** 2 + gamma_0 * abs(M) / (k * wall.M_p) <= 1,
        section.title,
        source=source,
    )
