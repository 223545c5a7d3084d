"""The order of the chapter: for a flange alone, and for one on its box."""

from dataclasses import replace

from calcengine.core import Calculation, Step, catalogue, holds
from calcengine.methods.materials import Concrete
from calcengine.methods.shared import JTG_3362

from . import box
from .combination import combine, dead_moment, fixed_lane_factor, lane_factor
from .comparison import by_each_method, compare, design_moment
from .figures import draw_flange
from .inputs import FlangeInput
from .loading import given_loads, on_the_flange
from .mechanics.box import Place
from .model import PAPER, Flange, Loads
from .plate_solution import cross_check, plate_steps, whole_vehicle
from .vehicle import Vehicle, place_vehicle, read_vehicle

_ = catalogue(__file__)


def run(calc: Calculation, spec: FlangeInput) -> None:
    """Write the chapter."""
    _introduce(calc, spec)
    _left_out(calc, spec)
    flange = _flange(calc, spec)
    concrete = Concrete(calc, spec.concrete)
    plate = plate_steps(calc, flange, concrete)
    if spec.box:
        _on_its_box(calc, spec, flange, concrete, plate)
    else:
        _alone(calc, spec, flange, concrete, plate)


def _alone(calc: Calculation, spec: FlangeInput, flange: Flange, concrete: Concrete, plate: list[Step]) -> None:
    if spec.vehicle and spec.surfacing:
        vehicle = read_vehicle(calc, spec.vehicle, spec.surfacing)
        loads, every_axle = place_vehicle(calc, vehicle, flange, calc.input(spec.vehicle.abreast), _("Axles placed"))
    else:
        loads, every_axle = _given_loads(calc, spec, flange, None), None
    draw_flange(calc, spec, flange, loads)
    M, outcomes, solved = by_each_method(calc, spec, flange, plate, loads)
    m_design = design_moment(calc, spec.design_method, outcomes)
    calc.highlight(m_design, _design_width(calc, M, m_design))
    if spec.is_combined:
        m_dead = dead_moment(calc, spec, flange, concrete)
        calc.heading(_("Combinations at the root"))
        xi = lane_factor(calc, spec.factors, loads, solved)
        combined = combine(calc, spec.factors, m_dead, m_design, xi)
        calc.highlight(m_dead, *combined)
        _conclude(calc, combined.m_d)

    calc.begin("results")
    compare(calc, outcomes, m_design)
    calc.begin("cross-check")
    cross_check(calc, solved, M)
    if every_axle:
        whole_vehicle(calc, solved, every_axle)


def _on_its_box(calc: Calculation, spec: FlangeInput, flange: Flange, concrete: Concrete, plate: list[Step]) -> None:
    cell = box.read_box(calc, spec, flange, plate)
    if spec.vehicle and spec.surfacing:
        vehicle = read_vehicle(calc, spec.vehicle, spec.surfacing)
        abreast = box.vehicles_abreast(calc, cell, vehicle)
        loads = _beside_the_box(calc, vehicle, flange, abreast) if vehicle.reaches(flange) else None
    else:
        every_load = _given_loads(calc, spec, flange, cell.b_0)
        loads = on_the_flange(calc, every_load)
    M, outcomes, solved = by_each_method(calc, spec, flange, plate, loads) if loads else (None, [], None)
    if spec.vehicle:
        wheels = box.under_vehicles(calc, spec.factors, cell, vehicle, abreast)
    else:
        wheels = box.under_loads(calc, spec, cell, every_load, M)
    outcomes = [replace(outcome, status=_("for comparison")) if outcome.applies else outcome for outcome in outcomes]
    outcomes.append(wheels.outcome)
    m_design = design_moment(calc, spec.design_method, outcomes)
    by_box = spec.design_method in (None, "box")
    if (whole := wheels.M if by_box else M) and m_design.si > 0:
        calc.highlight(_design_width(calc, whole, m_design))

    designs: dict[Place, box.Design] = {}
    if spec.is_combined:
        m_dead = dead_moment(calc, spec, flange, concrete)
        dead = box.dead_moments(calc, spec, cell, concrete)
        calc.heading(_("Combinations at the root"))
        xi = (
            lane_factor(calc, spec.factors, loads, solved)
            if loads and solved and not by_box
            else _box_lanes(calc, spec, wheels)
        )
        root = box.Design(m_dead, m_design, combine(calc, spec.factors, m_dead, m_design, xi, "A"))
        _conclude(calc, root.combined.m_d)
        designs = {"root": root, **box.combine_sections(calc, spec.factors, wheels, dead, xi)}
    box.study(calc, spec, cell)

    calc.begin("results")
    box.summarise(calc, cell, wheels, m_design, designs)
    if loads and m_design.si > 0:
        compare(calc, outcomes, m_design)
    calc.begin("cross-check")
    if loads and solved and M:
        box.against_the_plate(calc, wheels, loads, solved.m_root)
        cross_check(calc, solved, M)
    if spec.is_combined:
        box.against_statics(calc, dead["root"], m_dead)
    box.against_the_code(calc, cell, wheels)


def _beside_the_box(calc: Calculation, vehicle: Vehicle, flange: Flange, abreast: Step) -> Loads:
    """The wheels for the methods that know only the flange. The box places its own."""
    calc.heading(_("Wheels on the flange alone"))
    calc.text(_("The methods that treat the flange as a separate cantilever take only the wheels that stand on it."))
    return place_vehicle(calc, vehicle, flange, abreast, _("Axles placed on the flange alone"))[0]


def _box_lanes(calc: Calculation, spec: FlangeInput, wheels: box.Wheels) -> Step:
    return box.lane_factor(calc, wheels, "root") if wheels.lane_factors else fixed_lane_factor(calc, spec.factors)


def _introduce(calc: Calculation, spec: FlangeInput) -> None:
    if spec.box:
        purpose = _(
            "This chapter finds the transverse moments per unit width in the deck of a single-cell box under wheel "
            "loads: hogging on both sides of a web and at the end of its fillet, and sagging between the webs. It also "
            "gives the flange's distribution width $a$, which is the whole moment $M$ about the root divided by the "
            "peak root moment $m$ per unit width."
        )
    else:
        purpose = _(
            "This chapter finds the transverse hogging moment per unit width at the root of a cantilever flange under "
            "wheel loads, by several methods. The distribution width is $a$ = $M$/$m$, where $M$ is the whole moment "
            "about the root and $m$ its peak per unit width; it is not the shear-lag width."
        )
    calc.introduce(
        purpose,
        _("The flange is elastic and uncracked, and its thickness is linear from root to tip."),
        _("The loads are far from the girder's ends and joints. Near a free end the root moment is larger."),
        sources=[PAPER, JTG_3362],
    )
    if not spec.box:
        calc.assume(
            _(
                "The plate solution clamps the root. A real box lets the root turn and spreads the load further, so "
                "for wheels on the flange the solution is on the safe side. Its widths are 0.62 to 0.96 times those "
                "of the 75 whole boxes in the flange paper. Wheels between the webs also bend the root of a real "
                "box, and are not included; on a short flange the box's moment can then be the larger."
            )
        )


def _left_out(calc: Calculation, spec: FlangeInput) -> None:
    if not spec.is_combined:
        calc.not_checked(_("Dead load and load factors: only the wheels' moment is found."))
    if "slab-reinforcement" not in calc.used_by.values():
        calc.not_checked(_("The resistance of the deck slab: this chapter finds only its moments."))
    if spec.box:
        calc.not_checked(
            _("Transverse bending of the webs and the bottom slab, and of the joints between webs and slabs."),
            _("The deck slab's shear and axial force, moments of the opposite sign, and sections other than A to D."),
        )
    else:
        calc.not_checked(
            _("The slab between the webs, which takes much of the root moment, and the wheels that stand on it."),
            _("The flange's shear, its sagging under a wheel, and its sections away from the root."),
        )
    calc.not_checked(
        _("Wheels near the girder's ends or a joint."),
        _("Crowd load, collision with the barrier, wind and temperature on the deck slab."),
    )


def _flange(calc: Calculation, spec: FlangeInput) -> Flange:
    L = calc.input(spec.length, description=_("Overhang, from the web's centre line") if spec.box else None)
    t_2 = calc.input(spec.root_thickness)
    t_1 = calc.input(spec.tip_thickness)
    if holds(t_1 > t_2):
        calc.warn(_("The flange is thicker at the tip than at the root. Check that the two are not exchanged."))
    if not spec.edge_beam:
        return Flange(L, t_2, t_1, None)
    b_e = calc.input(spec.edge_beam.width)
    if not holds(b_e < L):
        raise calc.refusal(spec.edge_beam.width, f"found {b_e}; less than the length, {L}, is expected")
    h_e = calc.input(spec.edge_beam.depth)
    return Flange(L, t_2, t_1, (b_e, h_e))


def _given_loads(calc: Calculation, spec: FlangeInput, flange: Flange, b_0: Step | None) -> Loads:
    loads = given_loads(calc, spec.loads, flange, b_0)
    if loads.sizes or spec.surfacing:
        calc.assume(_("The loads are given as they reach the slab; they are not spread further through surfacing."))
    return loads


def _design_width(calc: Calculation, M: Step, m_design: Step) -> Step:
    return calc.step("a_design", M / m_design, _("Distribution width for the adopted moment"), unit="m", symbol="a_Q")


def _conclude(calc: Calculation, m_d: Step) -> None:
    calc.text(_("The importance factor $gamma_0$ is not included here. It is applied in the check of the section."))
    calc.conclude(_("With dead load and impact the factored root moment is {m_d}, before $gamma_0$.", m_d=m_d))
