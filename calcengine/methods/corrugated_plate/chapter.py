"""The chapter, in the order that it is worked."""

from calcengine.core import Calculation, Step, Words, catalogue, holds
from calcengine.core.functions import constant, tan
from calcengine.methods.materials import Steel
from calcengine.methods.shared import FU, PlateSection, plate_section

from .conversion import Converted, convert_tables
from .cross_checks import cross_check
from .equivalent import Equivalent, equivalent_plate
from .figures import profile_drawing
from .inputs import Load, Plate
from .results import Strength, report
from .solver_input import material_files

_ = catalogue(__file__)

_TABLES = {
    "stresses": _("Table of the equivalent plate's stresses"),
    "real_stresses": _("Table of the real plate's stresses"),
    "forces": _("Table of the forces"),
}


def run(calc: Calculation, spec: Plate) -> None:
    """Write a `corrugated-plate` chapter."""
    converts = bool(spec.stresses or spec.real_stresses or spec.forces or spec.section_forces)
    steel = Steel(calc, spec.steel)
    _introduce(calc, spec, converts)

    real = plate_section(calc, spec.profile)
    plate = equivalent_plate(calc, spec, steel, real)
    strength = _strength(calc, spec, steel, real) if converts and (steel.grade or steel.has("f_d")) else None
    results = convert_tables(calc, spec, real, plate.t)
    F_plane = _plane_load(calc, spec.load, real) if spec.load else None

    calc.begin("inputs")
    _show_settings(calc, spec, results)
    calc.figure(_profile_caption(spec, real), profile_drawing(real, plate.t), height=42)

    calc.begin("results")
    calc.highlight(plate.t, plate.E_1, plate.E_2, *(result.peak for result in results))
    if F_plane is not None:
        calc.highlight(F_plane)
    calc.highlight(plate.G, plate.constants["G_yz"], plate.density)
    if results:
        calc.heading(_("Stresses and forces at each point"))
    for result in results:
        report(calc, result, real, strength)
    material = material_files(calc, plate, spec.solver_units)

    calc.begin("cross-check")
    cross_check(calc, spec, steel, real, plate, material, results)

    _conclude(calc, real, plate, results)
    _warn_of_results(calc, spec, results, strength)
    _say_what_is_left(calc, spec, results, strength)


def _introduce(calc: Calculation, spec: Plate, converts: bool) -> None:
    purpose = _(
        "This chapter replaces a buried corrugated steel plate by a flat orthotropic plate for finite-element analysis."
    )
    if converts:
        purpose = _("{purpose} It then converts the results of analysis between the two plates.", purpose=purpose)
    calc.introduce(
        purpose,
        _("The steel is linear elastic, and the corrugation is small beside the span and the radius of the structure."),
        _("Direction 1 runs across the ridges, and direction 2 along them. Section properties are per unit width."),
        sources=[FU],
    )
    if spec.poisson_in_D2:
        calc.assume(_("$D_2$ is divided by 1 − $nu_s$², as equation (3) of Fu et al. is printed."))
    else:
        calc.assume(
            _(
                "The plate contracts freely across its ridges, so $D_2$ lacks the divisor 1 − $nu_s$² in equation (3) "
                "of Fu et al. Their own example omits it too."
            )
        )
    if converts:
        calc.assume(
            _(
                "Stresses act along the ridges and are linear through the depth. The top is the side of the crests. "
                "Stresses of the equivalent plate must come from a model with this chapter's thickness and constants."
            )
        )


def _strength(calc: Calculation, spec: Plate, steel: Steel, real: PlateSection) -> Strength:
    calc.assume(_("The strength check takes the given values as design effects, with their load factors."))
    gamma_0 = calc.input(spec.importance)
    f_d = steel.strength("f_d", real.size.delta)
    return Strength(gamma_0, f_d)


def _plane_load(calc: Calculation, load: Load, real: PlateSection) -> Step:
    calc.heading(_("Load for a plane model"))
    F, h, alpha = calc.input(load.force), calc.input(load.cover), calc.input(load.spread)
    if not holds(h <= constant(3, "m")):
        calc.warn(_("The section is {depth} deep. Past 3 m of cover, Fu et al. neglect live load.", depth=h))
    return calc.step(
        "F_plane",
        F / (2 * h * tan(alpha)),
        _("Load per unit width for a plane model"),
        unit=real.size.units.force,
        symbol="F_p",
        source=FU,
    )


def _show_settings(calc: Calculation, spec: Plate, results: list[Converted]) -> None:
    calc.setting(
        _("Form of the wave"),
        _("sine") if spec.profile.shape == "sine" else _("arcs and tangents"),
        "profile.shape",
        default="shape" not in spec.profile.model_fields_set,
    )
    calc.setting(
        _("Stiffness matched"),
        _("bending") if spec.equivalence == "bending" else _("bending and axial"),
        "equivalence",
        default="equivalence" not in spec.model_fields_set,
    )
    for result in results:
        if result.points.rows:
            calc.setting(_TABLES[result.key], result.points.source, result.key)


def _profile_caption(spec: Plate, real: PlateSection) -> Words:
    caption = _("The corrugated plate and its equivalent plate, to one scale")
    if real.arcs or spec.profile.shape == "sine":
        return caption
    return _("{caption}; the form of the wave is schematic", caption=caption)


def _conclude(calc: Calculation, real: PlateSection, plate: Equivalent, results: list[Converted]) -> None:
    calc.conclude(
        _(
            "The corrugated plate has $A_0$ = {area} and $I_x$ = {inertia}. It is modelled by a flat plate {t} thick, "
            "with a modulus of {along} along the ridges and {across} across them.",
            area=real.A_0,
            inertia=real.I_x,
            t=plate.t,
            along=plate.E_2,
            across=plate.E_1,
        )
    )
    for result in results:
        calc.conclude(
            _(
                "From {file}, the greatest stress in the real plate is {stress}, at {point}.",
                file=result.points.source,
                stress=result.peak,
                point=result.points.name(result.governing),
            )
        )


def _warn_of_results(calc: Calculation, spec: Plate, results: list[Converted], strength: Strength | None) -> None:
    if results and not strength:
        calc.warn(_("No design strength is given, so the strength of the plate is not checked."))
    if strength and spec.importance.is_default:
        calc.warn(
            _(
                "The importance factor is left at its default of 1, which holds for safety class 2, or for values "
                "that already include $gamma_0$. State the factor."
            )
        )
    for result in results:
        if result.peak.si > 0 and holds(result.peak < constant(1, "MPa")):
            calc.warn(
                _(
                    "The greatest stress from {file} is only {stress}. Check the units of its values.",
                    file=result.points.source,
                    stress=result.peak,
                )
            )


def _say_what_is_left(calc: Calculation, spec: Plate, results: list[Converted], strength: Strength | None) -> None:
    if not results:
        calc.not_checked(_("The strength of the plate: no stresses or forces are given."))
    elif not strength:
        calc.not_checked(_("The strength of the plate: no design strength is given."))
    for points in (result.points for result in results):
        if points.typed:
            calc.not_checked(
                _("The values in {file}: they are taken as given, and not calculated in this book.", file=points.source)
            )
        else:
            calc.not_checked(_("Whether the forces taken from another chapter include their load factors."))
    if spec.load:
        calc.not_checked(_("The concentrated load: it is only spread for a plane model, and enters no check."))
    calc.not_checked(_("Buckling, bolted seams, deflection, least cover, corrosion and fatigue of the structure."))
