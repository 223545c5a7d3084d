"""What the wall can carry: its net section, its plastic limits, and its buckling stresses by two codes."""

from dataclasses import dataclass, replace

from calcengine.core import Calculation, Step, Term, catalogue, holds
from calcengine.core.functions import log10, minimum, sin, sqrt, where, with_unit
from calcengine.methods.materials import Steel
from calcengine.methods.shared import PlateSection

from ..inputs import Culvert
from ..sources import AASHTO, KDS
from ..structure import Structure

_ = catalogue(__file__)

_TENSILE = {"Q235": 370, "Q345": 470, "Q355": 470}


@dataclass(frozen=True)
class Resistance:
    """The upper wall reaches `phi_0` from the crown. `f_b` holds its buckling stress, and the lower wall's if any."""

    A: Step
    f_y: Step
    T_p: Step
    M_p: Step
    f_cr: Step
    phi_0: Step
    f_b: dict[str, Step]


def net_section(calc: Calculation, spec: Culvert, gross: PlateSection) -> tuple[PlateSection, Step | None]:
    """The section after corrosion, and the share of the thickness that is left, where an allowance is given."""
    if not spec.corrosion:
        return gross, None
    delta, delta_c = gross.size.delta, calc.input(spec.corrosion)
    if not holds(delta_c < delta):
        raise calc.refusal(spec.corrosion, f"found {delta_c}; less than the thickness, {delta}, is expected")
    calc.heading(_("Section after corrosion"))
    net = calc.scope("net")
    k_c = net.step("k_c", (delta - delta_c) / delta, _("Share of the thickness that is left"), unit="")
    A_n = net.step("A_0", k_c * gross.A_0, _("Net area"), unit=gross.A_0.unit, symbol="A_n")
    I_n = net.step("I_x", k_c * gross.I_x, _("Net second moment of area"), unit=gross.I_x.unit, symbol="I_n")
    return replace(gross, A_0=A_n, I_x=I_n), k_c


def resistance(
    calc: Calculation, spec: Culvert, built: Structure, steel: Steel, net: PlateSection, k_c: Step | None
) -> Resistance:
    """Work out every resistance that the checks need."""
    units, A = net.size.units, net.A_0
    f_y = steel.strength("f_y", net.size.delta)
    f_u = _tensile_strength(calc, spec, steel, f_y)

    calc.heading(_("Plastic resistance of the wall"))
    Z = _plastic_modulus(calc, spec, built.section)
    if k_c:
        Z = calc.step("net.Z", k_c * Z, _("Net plastic modulus"), unit=Z.unit, symbol="Z_n")
    T_p = calc.step("T_p", A * f_y, _("Thrust at yield"), unit=units.force)
    M_p = calc.step("M_p", Z * f_y, _("Plastic moment"), unit=units.moment)

    calc.heading(_("Buckling stresses"))
    i = calc.step("i", sqrt(net.I_x / A), _("Radius of gyration"), unit=units.length)
    calc.heading(_("The whole ring, by AASHTO"), minor=True)
    f_cr = _aashto_buckling(calc.scope(source=AASHTO.clause("12.7.2.4")), built, i, f_u)
    calc.heading(_("The upper and the lower wall, by KDS"), minor=True)
    phi_0, f_b = _kds_buckling(calc.scope("buckling", source=KDS.clause("4.5.4.2.4")), built, net, i, f_y)
    return Resistance(A, f_y, T_p, M_p, f_cr, phi_0, f_b)


def _tensile_strength(calc: Calculation, spec: Culvert, steel: Steel, f_y: Step) -> Step:
    if spec.steel.f_u:
        f_u = calc.input(spec.steel.f_u)
    elif steel.grade in _TENSILE:
        origin = _("grade {grade}; not checked against its standard", grade=steel.grade)
        f_u = calc.given(
            "steel.f_u", _TENSILE[steel.grade], _("Tensile strength of the steel"), unit="MPa", origin=origin
        )
    else:
        raise calc.refusal(
            "steel", f"f_u is needed here (tensile strength); it is listed only for {', '.join(_TENSILE)}"
        )
    if not holds(f_y <= f_u):
        raise calc.refusal("steel", f"the tensile strength f_u, {f_u}, is below the yield strength f_y, {f_y}")
    return f_u


def _plastic_modulus(calc: Calculation, spec: Culvert, section: PlateSection) -> Step:
    size, unit = section.size, section.size.units.per_width(3)
    outer = size.f + size.delta / 2
    if spec.plastic_modulus:
        Z = calc.input(spec.plastic_modulus, "Z")
        if not holds(section.I_x / outer <= Z) or not holds(Z**2 <= section.A_0 * section.I_x):
            raise calc.refusal(
                spec.plastic_modulus,
                f"found {Z}, which no section with A_0 = {section.A_0} and I_x = {section.I_x} has; check the unit",
            )
        return Z
    if section.exact and section.arcs:
        R, T, theta = section.arcs.R, section.arcs.T_L, section.arcs.theta
        return calc.step(
            "Z",
            size.delta / size.l * (2 * R * (R * sin(theta) - (R - size.f) * theta) + T**2 * sin(theta) / 4),
            _("Plastic modulus per unit width, as a thin wall"),
            unit=unit,
        )
    return calc.step(
        "Z", section.I_x / outer, _("Elastic modulus of the section, as a safe plastic modulus"), unit=unit
    )


def _aashto_buckling(calc: Calculation, built: Structure, i: Step, f_u: Step) -> Step:
    E = built.E
    s = calc.step("lambda_A", 0.22 * built.shape.S / i, _("Slenderness, with the soil's stiffness factor"), unit="")
    return calc.step(
        "f_cr",
        where(s**2 < 24 * E / f_u, f_u - (f_u * s) ** 2 / (48 * E), 12 * E / s**2),
        _("Critical buckling stress"),
        unit=built.section.size.units.stress,
    )


def _kds_buckling(
    calc: Calculation, built: Structure, net: PlateSection, i: Step, f_y: Step
) -> tuple[Step, dict[str, Step]]:
    shape, E, E_0, I = built.shape, built.E, built.E_0, net.I_x
    R, stress = shape.R, net.size.units.stress
    h = calc.step("h", shape.H + shape.D_v / 4, _("Effective depth of cover"), unit=R.unit, symbol="h_e")
    rho = calc.step("rho", minimum(1, sqrt(h / R)), _("Reduction for shallow cover"), unit="")

    def buckling_stress(wall: Calculation, k_b: Term, mark: str) -> Step:
        s = wall.step(
            "slenderness",
            k_b * R / i,
            _("Slenderness of the upper wall") if mark == "u" else _("Slenderness of the lower wall"),
            unit="",
            symbol=f"lambda_{mark}",
        )
        return wall.step(
            "f_b",
            where(s**2 <= 6 * E * rho / f_y, 0.8 * (f_y - (f_y * s) ** 2 / (12 * E * rho)), 0.8 * 3 * rho * E / s**2),
            _("Design buckling stress of the upper wall")
            if mark == "u"
            else _("Design buckling stress of the lower wall"),
            unit=stress,
            symbol=f"f_b_{mark}",
        )

    upper = calc.scope("upper")
    E_m = upper.step("E_m", E_0 * (1 - (R / (R + h)) ** 2), _("Soil modulus at the upper wall"), unit=E_0.unit)
    q = upper.step(
        "q", (E * I / (E_m * R**3)) ** 0.25, _("Relative stiffness of the upper wall"), unit="", symbol="eta_u"
    )
    phi_0 = calc.step(
        "phi_0", with_unit(1.6 + 0.2 * log10(q**4), "rad"), _("Extent of the upper wall from the crown"), unit="deg"
    )
    shallow = holds(shape.height <= 0.4 * shape.S)
    if shallow:
        calc.text(_("The rise is no more than 0.4 times the span, so the upper wall's slenderness is not increased."))
    f_b = {"upper": buckling_stress(upper, 1.22 * q if shallow else 1.22 * (1 + 1.6 * q) * q, "u")}
    if holds(phi_0 < shape.phi_e):
        lower = calc.scope("lower")
        q = lower.step(
            "q", (E * I / (E_0 * R**3)) ** 0.25, _("Relative stiffness of the lower wall"), unit="", symbol="eta_l"
        )
        f_b["lower"] = buckling_stress(lower, 1.22 * q, "l")
    return phi_0, f_b
