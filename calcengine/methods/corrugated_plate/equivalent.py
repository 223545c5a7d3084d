"""The flat orthotropic plate that stands for the corrugated one."""

from dataclasses import dataclass

from calcengine.core import Calculation, Step, Words, as_symbol, catalogue, column, joined
from calcengine.core.functions import cbrt, sqrt
from calcengine.methods.materials import Steel
from calcengine.methods.shared import FU, PlateSection

from .inputs import Plate

_ = catalogue(__file__)


@dataclass(frozen=True)
class Equivalent:
    """The plate's thickness and density, and its nine constants by name: `E_x`, `nu_xy`, `G_xy` and so on."""

    t: Step
    E_1: Step
    E_2: Step
    G: Step
    constants: dict[str, Step]
    density: Step


def equivalent_plate(calc: Calculation, spec: Plate, steel: Steel, section: PlateSection) -> Equivalent:
    """Work out the rigidities, and the flat plate that has them."""
    units, A_0 = section.size.units, section.A_0
    E, nu = steel.modulus(), steel.poisson_ratio()

    calc.heading(_("Rigidities and the equivalent plate"))
    D_1, D_2, D_3 = _rigidities(calc, spec, section, E, nu)
    t = _thickness(calc, spec, section)
    nu_2 = calc.step("nu_2", nu, _("Poisson's ratio under stress along the ridges"), source=FU)
    nu_1 = calc.step("nu_1", nu_2 * D_1 / D_2, _("Poisson's ratio under stress across the ridges"), source=FU.eq(7))
    D_k = calc.step("D_k", (D_3 - nu_2 * D_1) / 2, _("Twisting rigidity"), unit=units.rigidity, source=FU.eq(6))

    moduli = calc.scope(source=FU.eq(5))
    E_1 = moduli.step(
        "E_1", 12 * D_1 * (1 - nu_1 * nu_2) / t**3, _("Equivalent modulus across the ridges"), unit=units.stress
    )
    E_2 = moduli.step(
        "E_2", 12 * D_2 * (1 - nu_1 * nu_2) / t**3, _("Equivalent modulus along the ridges"), unit=units.stress
    )
    G = moduli.step("G", 12 * D_k / t**3, _("Equivalent shear modulus"), unit=units.stress)

    rho_s = calc.input(spec.density)
    rho_eq = calc.step("rho_eq", rho_s * A_0 / t, _("Equivalent density"))
    gamma_s = steel.weight()
    calc.step("gamma_eq", gamma_s * A_0 / t, _("Equivalent unit weight"))

    if spec.equivalence == "bending":
        _warn_of_thrust(calc, t, A_0)

    constants = _nine_constants(calc.scope(source=FU), E_1, E_2, G, nu_1, nu_2)
    _guard_positive_definite(calc.scope(source=FU.eq(10)), constants)
    return Equivalent(t, E_1, E_2, G, constants, rho_eq)


def _rigidities(calc: Calculation, spec: Plate, section: PlateSection, E: Step, nu: Step) -> tuple[Step, Step, Step]:
    delta, l, s, I_x = section.size.delta, section.size.l, section.s, section.I_x
    unit = section.size.units.rigidity
    D_1 = calc.step(
        "D_1",
        E * delta**3 * l / (12 * (1 - nu**2) * s),
        _("Bending rigidity across the ridges"),
        unit=unit,
        source=FU.eq(4),
    )
    if spec.poisson_in_D2:
        D_2 = calc.step(
            "D_2", E * I_x / (1 - nu**2), _("Bending rigidity along the ridges"), unit=unit, source=FU.eq(3)
        )
    else:
        D_2 = calc.step("D_2", E * I_x, _("Bending rigidity along the ridges"), unit=unit)
    D_3 = calc.step(
        "D_3", E * delta**3 * s / (12 * (1 + nu) * l), _("Combined torsional rigidity"), unit=unit, source=FU.eq(4)
    )
    return D_1, D_2, D_3


def _thickness(calc: Calculation, spec: Plate, section: PlateSection) -> Step:
    A_0, I_x, unit = section.A_0, section.I_x, section.size.units.length
    if spec.equivalence == "bending":
        return calc.step("t_eq", cbrt(12 * I_x), _("Thickness of the equivalent plate"), unit=unit, source=FU)
    return calc.step("t_eq", sqrt(12 * I_x / A_0), _("Thickness of the equivalent plate"), unit=unit)


def _nine_constants(calc: Calculation, E_1: Step, E_2: Step, G: Step, nu_1: Step, nu_2: Step) -> dict[str, Step]:
    """Only `G_yz` is new. The other eight rename steps that are already worked, and print only in the table."""
    calc.heading(_("Nine constants for shell and solid elements"))
    G_yz = calc.step("G_yz", E_2 / (2 * (1 + nu_2)), _("Shear modulus in the plane yz"), unit=E_2.unit)

    renamed = {"E_x": E_1, "E_y": E_2, "E_z": E_2, "nu_xy": nu_1, "nu_xz": nu_1, "nu_yz": nu_2, "G_xy": G, "G_xz": G}
    constants, columns = {}, []
    for name, step in renamed.items():
        constants[name] = calc.step(name, step, _("Material constant {name}", name=as_symbol(name)), show=False)
        columns.append(column(_equated(name, step.symbol), [constants[name]]))
    constants["G_yz"] = G_yz
    columns.append(column(_equated("G_yz"), [G_yz]))

    calc.table(
        _("Constants of the equivalent orthotropic material"),
        columns,
        note=_("$x$ runs across the ridges (direction 1), $y$ along them (direction 2), and $z$ through the plate."),
    )
    return constants


def _equated(*symbols: str) -> Words:
    """Symbols joined by equals signs, on one line."""
    return joined([as_symbol(symbol) for symbol in symbols], "\xa0=\xa0", "\xa0=\xa0")


def _guard_positive_definite(calc: Calculation, constants: dict[str, Step]) -> None:
    E_x, E_y, E_z = constants["E_x"], constants["E_y"], constants["E_z"]
    nu_xy, nu_xz, nu_yz = constants["nu_xy"], constants["nu_xz"], constants["nu_yz"]
    psi = calc.step(
        "psi",
        nu_xy**2 * E_y / E_x + nu_yz**2 * E_z / E_y + (nu_xz**2 + 2 * nu_xy * nu_yz * nu_xz) * E_z / E_x,
        _("Sum of the Poisson terms"),
        unit="",
    )
    calc.guard("positive_definite", psi < 1, _("The material matrix is positive definite"))


def _warn_of_thrust(calc: Calculation, t: Step, A_0: Step) -> None:
    ratio = calc.step("axial_ratio", t / A_0, _("Axial stiffness, equivalent plate over real"), unit="", symbol="k_A")
    calc.warn(
        _(
            "The equivalent plate matches bending only, and is {ratio} times as stiff in thrust as the real one. "
            "With such a plate Fu et al. found thrusts at the haunch and the foot up to 2.61 times too high. "
            'Setting equivalence = "bending-and-axial" matches both stiffnesses.',
            ratio=ratio,
        )
    )
