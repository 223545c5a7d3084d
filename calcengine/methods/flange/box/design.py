"""Dead load between the webs, the combinations at each section, and their summary."""

from typing import NamedTuple

from calcengine.core import Calculation, Step, Term, Words, as_node, as_symbol, catalogue, column, evaluate
from calcengine.core.functions import summed
from calcengine.methods.materials import Concrete
from calcengine.methods.shared import JTG_D60

from ..combination import Combined, combine, surfaced_width
from ..inputs import FactorsInput, FlangeInput
from ..mechanics.box import PLACES, Place, dead_influence
from ..model import MOMENT
from .figures import draw_along
from .model import SECTIONS, Cell, Wheels, letters

_ = catalogue(__file__)


class Design(NamedTuple):
    """A section's moments from dead load and from the wheels, and their combinations."""

    m_G: Step
    m_Q: Step
    combined: Combined


class _DeadLoad(NamedTuple):
    """One kind of dead load: its field of `DeadInfluence`, its intensity, and how its coefficient is printed."""

    name: str
    intensity: Term
    heading: Words
    symbol: str
    unit: str


def dead_moments(calc: Calculation, spec: FlangeInput, cell: Cell, concrete: Concrete) -> dict[Place, Step]:
    """Record `box.<section>.m_dead`. That of the root serves only to cross-check the frame."""
    calc.heading(_("Dead load between the webs"))
    scope, flange = calc.scope("box"), cell.flange
    loads = [_DeadLoad("concrete", concrete.weight(), _("Own weight"), "Omega_c", "m^3")]
    uses, surfaced, barrier = [*cell.uses, *(flange.edge_beam or ())], 0.0, 0.0
    if spec.surfacing:
        pressure = calc.input(spec.surfacing.unit_weight) * calc.input(spec.surfacing.thickness)
        loads.append(_DeadLoad("surfacing", pressure, _("Surfacing"), "Omega_p", "m^2"))
        surfaced = float(evaluate(as_node(surfaced_width(calc, spec.surfacing, spec.vehicle, flange.L))).si)
        limits = [spec.surfacing.width or (spec.vehicle and spec.vehicle.kerb_from_tip)]
        uses += [calc.input(given) for given in limits if given]
    if spec.barrier:
        loads.append(_DeadLoad("barriers", calc.input(spec.barrier.weight), _("Both barriers"), "Omega_b", "m"))
        uses.append(calc.input(spec.barrier.at))
        barrier = uses[-1].si
    beam = flange.edge_beam[0].si * flange.edge_beam[1].si if flange.edge_beam else 0
    found = dead_influence(cell.model, beam, surfaced, barrier)
    results = scope.procedure(
        "frame",
        _("A unit length of the box as a closed frame"),
        uses=uses,
        method=_(
            "Dead load is uniform along the bridge, and alike on both flanges. A unit length of the box stands on its "
            "two webs. $Omega$ is a section's moment for a unit weight of concrete, for a unit pressure of surfacing, "
            "or for barriers of unit weight. Hogging is positive at sections A to C, and sagging at section D."
        ),
    )
    coefficients = {
        place: [
            results.result(
                f"{place}.{load.name}",
                getattr(found[place], load.name),
                _("Moment for a unit of this dead load"),
                unit=load.unit,
                symbol=f"{load.symbol}_{SECTIONS[place].letter}",
                show=False,
                scale=1,
            )
            for load in loads
        ]
        for place in PLACES
    }
    columns = [
        column(
            _("{what} {symbol}", what=load.heading, symbol=as_symbol(load.symbol)),
            [coefficients[place][n] for place in PLACES],
        )
        for n, load in enumerate(loads)
    ]
    scope.table(_("Moments for unit dead loads"), [letters(), *columns])
    return {
        place: scope.step(
            f"{place}.m_dead",
            summed(*(load.intensity * Omega for load, Omega in zip(loads, coefficients[place], strict=True))),
            _("{section}, from dead load", section=SECTIONS[place].title),
            unit=MOMENT,
            symbol=f"m_G_{SECTIONS[place].letter}",
        )
        for place in PLACES
    }


def lane_factor(calc: Calculation, wheels: Wheels, place: Place) -> Step:
    """The factor of the number of vehicles that governs a section."""
    assert wheels.lane_factors
    return calc.step(
        "factors.lane" if place == "root" else f"box.{place}.lane",
        wheels.lane_factors.item(wheels.vehicles[place]),
        _("Lane factor for the vehicles that govern"),
        unit="",
        symbol=f"xi_{SECTIONS[place].letter}",
        source=JTG_D60.clause("4.3.1"),
    )


def combine_sections(
    calc: Calculation, spec: FactorsInput, wheels: Wheels, dead: dict[Place, Step], fixed: Step
) -> dict[Place, Design]:
    """Record the combinations at sections B to D. `fixed` is the lane factor, unless each has its own."""
    calc.heading(_("Combinations between the webs"))
    designs = {}
    for place in PLACES[1:]:
        letter, title = SECTIONS[place]
        calc.heading(title, minor=True)
        xi = lane_factor(calc, wheels, place) if wheels.lane_factors else fixed
        combined = combine(calc.scope(f"box.{place}"), spec, dead[place], wheels.moments[place], xi, letter)
        designs[place] = Design(dead[place], wheels.moments[place], combined)
    return designs


def summarise(calc: Calculation, cell: Cell, wheels: Wheels, m_design: Step, designs: dict[Place, Design]) -> None:
    """The table of the four sections, their key results, and the wheels' moments along the bridge."""
    calc.heading(_("Moments at sections A to D"))
    thicknesses = [
        calc.step(
            f"box.{place}.thickness",
            cell.thickness(place),
            _("Thickness of the deck at section {letter}", letter=letter),
            unit="mm",
            symbol=f"t_s_{letter}",
            show=False,
        )
        for place, (letter, _title) in SECTIONS.items()
    ]
    moments = [m_design, *(wheels.moments[place] for place in PLACES[1:])]
    columns = [letters(), column(_("Thickness"), thicknesses), column(_("Wheels"), moments)]
    if designs:
        m_d, m_frequent, m_quasi_permanent = zip(*(design.combined for design in designs.values()), strict=True)
        columns += [
            column(_("Dead load"), [design.m_G for design in designs.values()]),
            column(_("Basic combination"), m_d),
            column(_("Frequent combination"), m_frequent),
            column(_("Quasi-permanent combination"), m_quasi_permanent),
        ]
        calc.highlight(*m_d)
        calc.conclude(
            _(
                "Between the webs the factored moments are {inside} hogging at the web, {fillet} hogging at the "
                "fillet's end and {middle} sagging at the middle, before $gamma_0$.",
                inside=m_d[1],
                fillet=m_d[2],
                middle=m_d[3],
            )
        )
    else:
        calc.highlight(*moments)
    calc.table(
        _("Moments in the deck"),
        columns,
        note=_("Sections A to C hog, and D sags. The wheels' moment includes no impact and no lane factor."),
    )
    draw_along(calc, wheels.solution)
