"""A single-cell box with corrugated webs: its constants, its rigidities and its weight."""

from collections.abc import Sequence
from dataclasses import dataclass

from calcengine.core import Array, Calculation, Step, Words, catalogue, column, holds
from calcengine.methods.continuous_girder.inputs.section import SectionInput
from calcengine.methods.continuous_girder.mechanics.profile import Profile
from calcengine.methods.materials import Concrete, Steel
from calcengine.methods.shared import Corrugation, Slabs, corrugation, shear_modulus, slab_properties

from .constants import Outline, ShearLag, Torsion, outline, shear_lag_constants, torsion_constants
from .dimensions import Dimensions
from .varying import tabulate_constants, tabulate_dimensions

_ = catalogue(__file__)


@dataclass(frozen=True)
class Box:
    """The steps of the section, or of the deepest one, at `z`, where it varies. `steps` define the whole profile.

    `rigidities` holds them by the fields of `Rigidity`. `web_share` belongs to the refined theory. `listed` are the
    constants along a section that varies.
    """

    concrete: Concrete
    steel: Steel
    G_e: Step
    profile: Profile
    dimensions: Dimensions
    steps: list[Step]
    z: float
    outline: Outline
    wave: Corrugation
    slabs: Slabs
    y_d: Step
    web_share: Step | None
    shear_lag: ShearLag
    torsion: Torsion
    rigidities: dict[str, Step]
    listed: list[Step]

    @property
    def varies(self) -> bool:
        """Whether the section changes along the girder."""
        return self.dimensions.varies


@dataclass(frozen=True)
class SelfWeight:
    """The weight of a unit length of the axis and, on a curve, how far outside the axis it acts."""

    g: Step
    e_g: Step | None


def box_section(
    chapter: Calculation,
    spec: SectionInput,
    materials: tuple[Concrete, Steel],
    dimensions: Dimensions,
    supports: Array,
    *,
    refined: bool,
) -> Box:
    """Record the section's constants and rigidities: in full for one section, and in a table where it varies."""
    concrete, steel = materials
    chapter.heading(_("Moduli of the slabs and webs"))
    widths = b_t, b_b, B = _widths(chapter, spec)
    wave = corrugation(chapter, spec.corrugation)
    G_e = shear_modulus(chapter, steel.modulus(), steel.poisson_ratio(), wave)
    E_c, nu_c = concrete.modulus(), concrete.poisson_ratio()
    G_c = chapter.step("G_c", E_c / (2 * (1 + nu_c)), _("Shear modulus of the concrete"), unit="MPa")
    gamma_c, gamma_s = concrete.weight(), steel.weight()
    profile = Profile(
        b_t.si,
        b_b.si,
        B.si,
        **dimensions.shapes,
        E_c=E_c.si,
        G_c=G_c.si,
        G_e=G_e.si,
        gamma_c=gamma_c.si,
        gamma_s=gamma_s.si,
        folded=(wave.flat.si + wave.inclined.si) / (wave.flat.si + wave.inclined_run.si),
    )
    steps = [*widths, *dimensions.steps, E_c, G_c, G_e, gamma_c, gamma_s, wave.flat, wave.inclined_run, wave.inclined]

    calc, sizes, z, along = chapter, dimensions.constants, 0.0, []
    if dimensions.varies:
        listed = tabulate_dimensions(chapter, profile, dimensions, supports, steps)
        along = tabulate_constants(chapter, listed, refined=refined)
        calc, z = chapter.scope("pier"), float(listed.z[listed.deepest])
        calc.heading(_("Deepest section, at $z$ = {z} m: bending and web shear", z=z))
        sizes = listed.pick() | sizes
    else:
        calc.heading(_("Section: bending and web shear"))
    o = outline(calc, b_t, b_b, B, sizes)
    slabs = slab_properties(calc, o.b_t, o.t_t, o.b_b, o.t_b, o.h_w, "I_y")
    y_d = calc.step(
        "y_d", o.t_t + o.h_w + o.t_b - slabs.y_c, _("Height of the centroid above the bottom face"), unit="m"
    )
    A_v = A_s = calc.step("A_s", 2 * o.t_w * o.h_w, _("Shear area of the webs"), unit="m^2")
    rho_w = None
    if refined:
        S = calc.step("S", slabs.A_t * (slabs.y_c - o.t_t / 2), _("First moment of the top slab"), unit="m^3")
        rho_w = calc.step("rho_w", S * o.h_w / slabs.I, _("Webs' share of the shear, without a haunch"), unit="")
        A_v = calc.step("A_v", A_s / rho_w**2, _("Equivalent shear area"), unit="m^2")
    lag = shear_lag_constants(calc, o, slabs)
    torsion = torsion_constants(calc, o, slabs.h, G_e, G_c, refined=refined)

    tabled = calc.scope(show=False)
    rigidities = {
        "EI": tabled.step("EI", E_c * slabs.I, _("Bending rigidity"), unit="kN*m^2", symbol="EI_y"),
        "GJ": tabled.step("GJ", G_c * torsion.I_d, _("Torsional rigidity"), unit="kN*m^2", symbol="GI_d"),
        "GA": tabled.step("GA", G_e * A_v, _("Shear rigidity"), unit="kN", symbol="GA_s"),
        "EI_1": tabled.step("EI_1", E_c * lag.I_1, _("Shear-lag coupling rigidity"), unit="kN*m^2"),
        "EI_2": tabled.step("EI_2", E_c * lag.I_2, _("Shear-lag bending rigidity"), unit="kN*m^2"),
        "GA_u": tabled.step("GA_u", G_c * lag.A_u, _("Shear-lag shear rigidity"), unit="kN"),
        "EI_omega": tabled.step("EI_omega", E_c * torsion.I_omega, _("Warping rigidity"), unit="kN*m^4"),
        "GI_rho": tabled.step("GI_rho", G_c * torsion.I_rho, _("Polar shear rigidity"), unit="kN*m^2"),
    }
    _tabulate_rigidities(calc, list(rigidities.values()))
    return Box(
        concrete, steel, G_e, profile, dimensions, steps, z, o, wave, slabs, y_d, rho_w, lag, torsion, rigidities, along
    )


def _widths(calc: Calculation, spec: SectionInput) -> tuple[Step, Step, Step]:
    b_t, b_b, B = calc.input(spec.top_width), calc.input(spec.bottom_width), calc.input(spec.web_spacing)
    for given, width in ((spec.top_width, b_t), (spec.bottom_width, b_b)):
        if holds(width < B):
            raise calc.refusal(given, f"found {width}; a slab must reach both webs, and web_spacing is {B}")
    return b_t, b_b, B


def _tabulate_rigidities(calc: Calculation, rigidities: Sequence[Step]) -> None:
    def formula(rigidity: Step) -> Words:
        modulus, size = (calc.find(id).symbol for id in rigidity.uses)
        return _("${rigidity}$ = ${modulus}$·${constant}$", rigidity=rigidity.symbol, modulus=modulus, constant=size)

    columns = [
        column(_("Rigidity"), [step.description for step in rigidities]),
        column(_("Formula"), [formula(step) for step in rigidities]),
        column(_("Value"), rigidities),
    ]
    calc.heading(_("Section: rigidities"))
    calc.table(_("Rigidities of the section"), columns)


def self_weight(chapter: Calculation, box: Box, radius: Step | None) -> SelfWeight:
    """Record the weight of the slabs and webs. Call it once in a chapter."""
    o, A_t, A_b = box.outline, box.slabs.A_t, box.slabs.A_b
    a, b, c = box.wave.flat, box.wave.inclined_run, box.wave.inclined
    calc = chapter.scope("pier" if box.varies else "")
    gamma_s = box.steel.weight()
    g_w = calc.step("g_w", gamma_s * 2 * o.t_w * o.h_w * ((a + c) / (a + b)), _("Weight of the webs"), unit="kN/m")
    gamma_c = box.concrete.weight()
    g = calc.step(
        "g",
        gamma_c * (A_t + A_b) + g_w,
        _("Self-weight at the deepest section, without diaphragms")
        if box.varies
        else _("Self-weight, without diaphragms"),
        unit="kN/m",
    )
    if radius is None:
        return SelfWeight(g, None)
    e_g = calc.step(
        "e_g",
        (gamma_c * (A_t * o.b_t**2 + A_b * o.b_b**2) / 12 + g_w * o.b_1**2) / (g * radius),
        _("Offset of the self-weight, because the outer half of the girder is the longer"),
        unit="m",
    )
    return SelfWeight(g, e_g)
