"""The dead-load moment at the root, and its combinations with the wheels' moment."""

from itertools import count
from typing import NamedTuple

from calcengine.core import Calculation, Given, Step, Term, Words, as_node, catalogue, holds
from calcengine.core.functions import maximum, summed
from calcengine.methods.materials import Concrete
from calcengine.methods.shared import JTG_D60

from .inputs import FactorsInput, FlangeInput, SurfacingInput, VehicleInput
from .model import MOMENT, Flange, Loads
from .plate_solution import Solved, outer_vehicle

_ = catalogue(__file__)

_ONE_LANE = 1.2


def dead_moment(calc: Calculation, spec: FlangeInput, flange: Flange, concrete: Concrete) -> Step:
    """Record each part of the dead-load moment under `dead.`, and their sum `m_dead`."""
    calc.heading(_("Dead load on the flange"))
    dead = calc.scope("dead")
    symbols = (f"m_G{n}" for n in count(1))
    L, t_2, t_1 = flange.L, flange.t_2, flange.t_1
    gamma_c = concrete.weight()
    m_slab = dead.step(
        "slab",
        gamma_c * L**2 * (t_2 + 2 * t_1) / 6,
        _("Moment from the weight of the slab"),
        unit=MOMENT,
        symbol=next(symbols),
    )
    parts = [m_slab]
    if flange.edge_beam:
        b_e, h_e = flange.edge_beam
        m_beam = dead.step(
            "edge_beam",
            gamma_c * b_e * h_e * L,
            _("Moment from the edge beam, its whole section at the tip"),
            unit=MOMENT,
            symbol=next(symbols),
        )
        parts.append(m_beam)
    if spec.surfacing:
        h = calc.input(spec.surfacing.thickness)
        gamma_p = calc.input(spec.surfacing.unit_weight, source=JTG_D60.clause("4.2.1"))
        l_p = _not_negative(surfaced_width(calc, spec.surfacing, spec.vehicle, L))
        m_surfacing = dead.step(
            "surfacing", gamma_p * h * l_p**2 / 2, _("Moment from the surfacing"), unit=MOMENT, symbol=next(symbols)
        )
        parts.append(m_surfacing)
    if spec.barrier:
        g_b = calc.input(spec.barrier.weight)
        x_b = _on_flange(calc, spec.barrier.at, L)
        m_barrier = dead.step("barrier", g_b * x_b, _("Moment from the barrier"), unit=MOMENT, symbol=next(symbols))
        parts.append(m_barrier)
    else:
        calc.assume(_("No barrier is given, so the dead load includes none."))
    return calc.step("m_dead", summed(*parts), _("Root moment from dead load, unfactored"), unit=MOMENT, symbol="m_G")


def surfaced_width(calc: Calculation, surfacing: SurfacingInput, vehicle: VehicleInput | None, L: Step) -> Term:
    """The given width, or else as far as the vehicle's kerb, or else to the tip."""
    if surfacing.width:
        return _on_flange(calc, surfacing.width, L)
    return L - calc.input(vehicle.kerb_from_tip) if vehicle else L


def _on_flange(calc: Calculation, given: Given, L: Step) -> Step:
    distance = calc.input(given)
    if not holds(distance <= L):
        raise calc.refusal(given, f"found {distance}, which is beyond the tip; at most the length, {L}, is expected")
    return distance


class Combined(NamedTuple):
    """The moments of the basic, the frequent and the quasi-permanent combination."""

    m_d: Step
    m_frequent: Step
    m_quasi_permanent: Step


def combine(calc: Calculation, spec: FactorsInput, m_G: Step, m_Q: Step, xi: Step, section: str = "") -> Combined:
    """Record `m_d`, without the importance factor, and the two service moments. `section` is its letter, in a box.

    A dead load that relieves the section takes a factor of 1, and a combination that it reverses is taken as zero.
    """
    ultimate = calc.scope(source=JTG_D60.clause("4.1.5"))
    service = calc.scope(source=JTG_D60.clause("4.1.6"))
    gamma_G = ultimate.input(spec.dead)
    gamma_Q = ultimate.input(spec.vehicle)
    mu = calc.input(spec.impact, source=JTG_D60.clause("4.3.2"))
    psi_f = service.input(spec.frequent)
    psi_q = service.input(spec.quasi_permanent)
    if holds(psi_q > psi_f):
        raise calc.refusal(spec.quasi_permanent, f"found {psi_q}; at most the frequent factor, {psi_f}, is expected")

    def named(words: Words) -> Words:
        return _("{what}, section {letter}", what=words, letter=section) if section else words

    relieves = holds(m_G < 0)
    if relieves:
        calc.text(_("The dead loads are taken as one action. It relieves this section, so its partial factor is 1."))
    m_d = ultimate.step(
        "m_d",
        _not_negative((m_G if relieves else gamma_G * m_G) + gamma_Q * (1 + mu) * xi * m_Q),
        named(_("Moment of the basic combination, without $gamma_0$")),
        unit=MOMENT,
        symbol=f"m_d_{section}".rstrip("_"),
    )
    m_frequent = service.step(
        "m_frequent",
        _not_negative(m_G + psi_f * xi * m_Q),
        named(_("Moment of the frequent combination")),
        unit=MOMENT,
        symbol=f"m_fd_{section}".rstrip("_"),
    )
    m_quasi_permanent = service.step(
        "m_quasi_permanent",
        _not_negative(m_G + psi_q * xi * m_Q),
        named(_("Moment of the quasi-permanent combination")),
        unit=MOMENT,
        symbol=f"m_qd_{section}".rstrip("_"),
    )
    return Combined(m_d, m_frequent, m_quasi_permanent)


def _not_negative(term: Term) -> Term:
    return maximum(term, 0) if holds(as_node(term) < 0) else term


def lane_factor(calc: Calculation, spec: FactorsInput, loads: Loads, solved: Solved) -> Step:
    """The code's factor for one vehicle. Several take no reduction, and never give less than the outer one alone."""
    lanes = calc.scope(source=JTG_D60.clause("4.3.1"))
    if spec.lane or not loads.outer_vehicle:
        return fixed_lane_factor(calc, spec)
    if loads.outer_vehicle == loads.count:
        calc.assume(_("One vehicle is on the flange, so its wheels take the lane factor of a single lane."))
        return lanes.given("factors.lane", _ONE_LANE, _("Lane factor"), symbol="xi")
    calc.assume(
        _(
            "Vehicles abreast take a lane factor of 1, raised where the outer one alone, with the factor of a single "
            "lane, would give more."
        )
    )
    m_p1 = outer_vehicle(calc, solved, loads)
    m_p = solved.m_root
    return lanes.step("factors.lane", maximum(1, _ONE_LANE * m_p1 / m_p), _("Lane factor"), unit="", symbol="xi")


def fixed_lane_factor(calc: Calculation, spec: FactorsInput) -> Step:
    """The user's factor, or else 1, as for loads that the user places."""
    if spec.lane:
        return calc.input(spec.lane)
    calc.assume(_("The given loads take no lane factor; JTG D60, 4.3.1 gives 1.2 for a single lane of vehicles."))
    return calc.given("factors.lane", 1.0, _("Lane factor"), symbol="xi")
