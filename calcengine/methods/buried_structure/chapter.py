"""The chapter, in the order that it is worked."""

from calcengine.core import Calculation, Step, Words, catalogue, holds, joined
from calcengine.core.functions import constant
from calcengine.methods.materials import Steel
from calcengine.methods.shared import JTG_D60, JTG_D64

from .cross_checks import cross_check
from .design.combination import combination
from .design.detailing import check_details
from .design.resistance import net_section, resistance
from .design.ring import check_ring, ring_compression
from .design.strength import check_strength
from .design.stresses import wall_stresses
from .figures import section_drawing
from .flat_plate import compare_flat_plate
from .inputs import Culvert
from .loads import Loads, strip_load, traffic
from .model import Model, interface_name, solve_model
from .results import record_effects
from .sources import AASHTO, KDS
from .structure import structure

_ = catalogue(__file__)


def run(calc: Calculation, spec: Culvert) -> None:
    """Write a `buried-structure` chapter."""
    steel = Steel(calc, spec.steel)
    checked = bool(steel.has("f_y") or steel.has("f_d") or spec.steel.f_u or spec.seam_strength)
    _introduce(calc, spec, checked)
    _show_settings(calc, spec)

    built = structure(calc, spec, steel)
    net, k_c = net_section(calc, spec, built.section)
    wall = resistance(calc, spec, built, steel, net, k_c) if checked else None
    seam = calc.input(spec.seam_strength) if spec.seam_strength else None
    loads = Loads(
        traffic(calc, spec.vehicle, built) if spec.vehicle else None,
        strip_load(calc, spec.strip, built) if spec.strip else None,
    )
    model = solve_model(calc, spec, built, loads)

    calc.begin("results")
    recorded = record_effects(calc, model)
    if spec.equivalent_plate:
        compare_flat_plate(calc, model, recorded)
    basic = combination(calc, spec, model)
    peak = wall_stresses(calc, basic, net)
    if steel.has("f_d"):
        f_d = steel.strength("f_d", net.size.delta)
        calc.check("stress", basic.gamma_0 * peak <= f_d, _("Stress at the outer fibre, when complete"), source=JTG_D64)
    T_d = check_strength(calc, basic, wall, seam) if wall else None
    T_r = ring_compression(calc, built, loads)
    if wall:
        check_ring(calc, T_r, wall, seam)
    w_max = check_details(calc, calc.check if checked else calc.guard, model, recorded)

    calc.begin("inputs")
    calc.figure(_("The structure in its soil"), section_drawing(built, loads), height=70)

    calc.begin("cross-check")
    cross_check(calc, model, recorded)

    calc.highlight(*([T_d] if T_d else []), T_r, peak, w_max)
    _conclude(calc, basic.gamma_0, T_d, T_r, peak, w_max)
    _say_what_is_left(calc, spec, steel, model, checked)


def _introduce(calc: Calculation, spec: Culvert, checked: bool) -> None:
    calc.introduce(
        _("This chapter finds the forces in a buried corrugated steel structure, with its soil, and checks the wall.")
        if checked
        else _("This chapter finds the forces in a buried corrugated steel structure, with its soil."),
        _(
            "The model is in plane strain, per unit length of culvert. The steel and the soil are linear elastic, and "
            "movements are small. The radius and the cover are measured to the wall's centroid line."
        ),
        _(
            "The horizontal distance $x$ is measured from the crown, and is positive to the right. The angle $phi$ "
            "runs from the crown in the same direction."
        ),
        sources=[JTG_D60, AASHTO, KDS],
    )
    if spec.interface != "slip":
        calc.assume(_("A bonded interface between the soil and the wall carries shear and tension."))
    if spec.interface != "bonded":
        calc.assume(_("A slipping interface between the soil and the wall has no friction, but never opens."))
    calc.assume(
        _(
            "The model cannot tell the soil's weight from its lateral pressure, so the whole fill takes JTG D60's "
            "factor for the weight of soil. That is a judgement, and no rule of the code."
        )
    )
    if spec.vehicle:
        calc.assume(
            _("A plane model can give too little thrust at the crown under a wheel. Its peak forces are more reliable.")
        )
    if spec.corrosion:
        calc.assume(
            _(
                "Corrosion reduces the section for the stresses and the resistances of the wall. The model's "
                "stiffness and the strength of the seams are those of the new plate."
            )
        )
    if checked:
        calc.assume(
            _(
                "Forces factored by JTG D60 are checked against resistances from AASHTO LRFD and Korea's KDS 14 31 "
                "10. Those codes write their rules for thrust and moment together for deep corrugations; here they "
                "are applied whatever the depth."
            )
        )


def _show_settings(calc: Calculation, spec: Culvert) -> None:
    given = spec.model_fields_set
    calc.setting(_("Shape"), _("round pipe") if spec.shape == "pipe" else _("circular arch"), "shape")
    if spec.shape == "arch":
        calc.setting(
            _("Feet"), _("pinned") if spec.feet == "pinned" else _("fixed"), "feet", default="feet" not in given
        )
    interfaces: list[Words] = [interface_name(name) for name in ("bonded", "slip") if spec.interface in (name, "both")]
    calc.setting(_("Interface"), joined(interfaces), "interface", default="interface" not in given)
    if not spec.lift:
        calc.setting(_("Placing of the fill"), _("all at once"), "lift")


def _conclude(calc: Calculation, gamma_0: Step, T_d: Step | None, T_r: Step, peak: Step, w_max: Step) -> None:
    calc.conclude(
        _(
            "The greatest design stress in the finished structure is {stress}, before $gamma_0$ = {gamma}. "
            "The crown moves by no more than {movement}.",
            stress=peak,
            gamma=gamma_0,
            movement=w_max,
        )
    )
    if T_d:
        calc.conclude(
            _(
                "The model's greatest design thrust is {model}, before $gamma_0$. Ring compression, with AASHTO's own "
                "factors, gives {ring}.",
                model=T_d,
                ring=T_r,
            )
        )


def _say_what_is_left(calc: Calculation, spec: Culvert, steel: Steel, model: Model, checked: bool) -> None:
    if not checked:
        calc.warn(_("No grade or yield strength is given, so the wall is analysed but not checked."))
        calc.not_checked(_("Strength and buckling of the wall, and its seams: no strength is given."))
    if checked and not steel.has("f_d"):
        calc.not_checked(_("The stress at the outer fibre: no design strength $f_d$ is given."))
    if checked and not spec.seam_strength:
        calc.not_checked(_("Bolted seams: their strength is not given. Helical lock seams need no check."))
    if checked and holds(model.built.E_0 > constant(30, "MPa")):
        calc.assume(_("The soil is stiffer than 30 MPa, the most that KDS lists for compacted fill. It needs tests."))

    if model.loads.traffic:
        calc.not_checked(_("More lanes than {lanes}, and construction plant.", lanes=model.loads.traffic.lanes))
    elif model.loads.strip:
        calc.not_checked(_("Vehicles and construction plant: only the strip load is given."))
    else:
        calc.not_checked(_("Traffic and construction plant: no vehicle or strip load is given."))
    if spec.interface != "both":
        calc.not_checked(_("The other interface between the soil and the wall, which may be worse."))
    if not spec.lift:
        calc.not_checked(_("The stages of filling: the fill is placed at once."))
    calc.not_checked(
        _("Compliance with JTG/T 3365-02 and JT/T 791, whose texts were not read."),
        _("Compaction pressure, uneven filling, soil yield, trenches, water, earthquakes and fatigue."),
        _("Foundations, their settlement, and the ends of the culvert.")
        if spec.corrosion
        else _("Corrosion; foundations, their settlement, and the ends of the culvert."),
    )
