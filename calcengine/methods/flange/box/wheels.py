"""The box under the user's loads, or under vehicles that are moved across its deck."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from calcengine.core import Array, Calculation, Column, Results, Step, Term, as_symbol, catalogue, column, holds
from calcengine.core.functions import constant, floor, minimum, summed, total
from calcengine.methods.shared import JTG_D60

from ..inputs import FactorsInput, FlangeInput
from ..mechanics.box import PLACES, TOLERANCE, BoxSolution, Moment, Place, solve_box
from ..mechanics.plate import Patches
from ..mechanics.traffic import Traffic, solve_traffic
from ..model import MOMENT, Loads, Outcome
from ..vehicle import Vehicle
from .figures import draw_wheels
from .model import SECTIONS, Cell, Wheels, letters

_ = catalogue(__file__)

_LANE_FACTORS = (1.2, 1.0, 0.78, 0.67, 0.6, 0.55, 0.52, 0.5)


class _Arrangement(NamedTuple):
    """The wheel lines that govern a section, their axles counting from 0, and the moment that they give."""

    x: Step
    axles: list[int]
    m: Step


def under_loads(calc: Calculation, spec: FlangeInput, cell: Cell, loads: Loads, M: Step | None) -> Wheels:
    """Record the four moments under the user's loads. `M` is the moment of those on the flange."""
    calc.heading(_("The whole box under the wheels"))
    scope = calc.scope("box")
    patches = _on_the_span(calc, spec, cell, loads)
    solution = solve_box(cell.model, patches)
    uses = [*cell.uses, *loads.steps]
    results = _procedure(scope, uses, solution)
    draw_wheels(calc, cell, {_("The loads on the deck"): patches})
    ordinates = {place: _ordinates(results, place, solution.moments[place].ordinates) for place in PLACES}
    given = [loads.x, loads.y, loads.P, *ordinates.values()]
    scope.table(
        _("Influence coefficients by the whole box"),
        [column(_("Load"), loads.numbers()), *(_column(step) for step in given)],
        note=_("$kappa$ is the moment per unit width at a section's peak for a unit force of the load."),
    )
    _peaks(scope, results, solution)
    moments = {place: _moment(scope, place, loads.sum(ordinates[place] * loads.P)) for place in PLACES}
    if patches.x.min() < -cell.b_0.si / 2 - 1e-9:
        calc.not_checked(_("Hogging at the far web: a load stands nearer to it than to the web of sections A to C."))
    return Wheels(solution, uses, moments, M, _outcome(scope, M, moments["root"], solution, 0), {})


def _on_the_span(calc: Calculation, spec: FlangeInput, cell: Cell, loads: Loads) -> Patches:
    """The loads as the box takes them. A point between the webs is spread, or the moment under it would be infinite."""
    patches = loads.patches
    for load, y, along in zip(spec.loads, patches.y, patches.along, strict=True):
        if abs(y) + along / 2 >= cell.L_s.si / 2:
            raise calc.refusal(
                load.along, f"the load reaches a diaphragm; along is measured from the middle of the span of {cell.L_s}"
            )
    points = (patches.across == 0) & (patches.x < 1e-3 * (1 - 1e-9))
    if points.any():
        calc.assume(_("A point load between the webs is spread over a square whose side is the slab's thickness."))
    across, along = (np.where(points, cell.t_s.si, size) for size in (patches.across, patches.along))
    return replace(patches, across=across, along=along)


def vehicles_abreast(calc: Calculation, cell: Cell, vehicle: Vehicle) -> Step:
    """The most vehicles that may stand side by side: the user's number, or else as many as the deck holds."""
    scope = calc.scope("box")
    s_v = vehicle.gap(calc)
    for given, distance in ((vehicle.spec.track, vehicle.s_w), (vehicle.spec.gap, s_v)):
        if holds(distance < constant(10, "mm")):
            raise calc.refusal(given, f"found {distance}, which puts two lines of wheels in one place")
    B_c = scope.step("B_c", cell.b_0 + 2 * (cell.flange.L - vehicle.b_k), _("Width between the kerbs"), unit="m")
    room = floor((B_c - 2 * vehicle.e_k + s_v) / (vehicle.s_w + s_v))
    most = len(_LANE_FACTORS)
    n_max = scope.step(
        "n_max", room if holds(room <= most) else minimum(room, most), _("Vehicles that fit between the kerbs"), unit=""
    )
    if holds(n_max < 1):
        raise calc.refusal(vehicle.spec.kerb_from_tip, f"found {vehicle.b_k}, which leaves {B_c}: no vehicle fits")
    if vehicle.spec.abreast.is_default:
        return n_max
    n_v = calc.input(vehicle.spec.abreast)
    if holds(n_v > n_max):
        raise calc.refusal(vehicle.spec.abreast, f"found {n_v}, but only {n_max} fit between kerbs {B_c} apart")
    if holds(n_v < n_max):
        calc.warn(
            _("The deck holds {held} vehicles abreast, but no more than {placed} are placed.", held=n_max, placed=n_v)
        )
    return n_v


def under_vehicles(calc: Calculation, factors: FactorsInput, cell: Cell, vehicle: Vehicle, abreast: Step) -> Wheels:
    """Record the four moments, each under the vehicles that govern it."""
    calc.heading(_("The whole box under the wheels"))
    scope = calc.scope("box")
    count = round(abreast.si)
    xi = calc.input(factors.lane) if factors.lane else _lane_factors(scope, count)
    y = _axle_places(vehicle)
    groups = _axle_groups(calc, cell, vehicle, y)
    s_v = vehicle.gap(calc)
    choices = [
        Traffic(
            vehicle.weights.array[axles] / 2,
            y[axles],
            vehicle.b_2.si,
            vehicle.a_2.si,
            vehicle.s_w.si,
            s_v.si,
            cell.flange.L.si - vehicle.b_k.si - vehicle.e_k.si,
            np.broadcast_to(xi.array, count),
        )
        for axles in groups
    ]
    solution = solve_traffic(cell.model, choices)
    sizes = [vehicle.b_2, vehicle.a_2, vehicle.s_w, s_v, vehicle.b_k, vehicle.e_k]
    uses = [*cell.uses, vehicle.weights, *filter(None, [vehicle.spacings]), *sizes, abreast, xi]
    calc.text(
        _(
            "For each section, vehicles are moved across the deck in steps of 50 mm, side by side or apart, with no "
            "more than {count} abreast. The arrangement that gives the largest moment after its lane factor governs. "
            "The heaviest axle stands at mid-span. A wheel line is all the wheels on one side of a vehicle, and "
            "$kappa$ is its moment per unit width at the peak for a unit of its whole force.",
            count=abreast,
        )
    )
    results = _procedure(scope, uses, solution)
    draw_wheels(calc, cell, {SECTIONS[place].title: solution.moments[place].loads for place in PLACES})
    vehicles = {place: _count(results, place, solution.moments[place]) for place in PLACES}
    _peaks(scope, results, solution, column(_("Vehicles abreast $n$"), list(vehicles.values())))
    found = {place: _arrangement(scope, results, place, solution.moments[place], vehicle, groups) for place in PLACES}
    moments, middle = {place: found[place].m for place in PLACES}, -y[vehicle.first - 1]
    M = _statics(scope, vehicle, found["root"])
    outcome = _outcome(scope, M, moments["root"], solution, middle)
    lane_factors = None if factors.lane else xi
    return Wheels(solution, uses, moments, M, outcome, vehicles, lane_factors, middle)


def _lane_factors(scope: Calculation, count: int) -> Step:
    return scope.given(
        "lane_factors",
        _LANE_FACTORS[:count],
        _("Lane factors, from one vehicle upwards"),
        symbol="xi_n",
        source=JTG_D60.clause("4.3.1"),
    )


def _axle_places(vehicle: Vehicle) -> Array:
    """Each axle's distance from mid-span, where the last of the heaviest that are placed stands."""
    y = np.cumsum([0, *(vehicle.spacings.array if vehicle.spacings else ())])
    placed = vehicle.weights.array[vehicle.first - 1 :]
    return np.asarray(y - y[vehicle.axles - 1 - int(np.argmax(placed[::-1]))])


def _axle_groups(calc: Calculation, cell: Cell, vehicle: Vehicle, y: Array) -> list[list[int]]:
    """The axles to try, counting from 0. Distant axles add to some moments and relieve others."""
    every = np.flatnonzero(np.abs(y) + vehicle.a_2.si / 2 < cell.L_s.si / 2).tolist()
    if not every:
        raise calc.refusal("box.span", f"found {cell.L_s}, which is no longer than a wheel's patch, {vehicle.a_2}")
    if len(every) < vehicle.axles:
        calc.assume(_("Axles that stand beyond a diaphragm do not load this span."))
    placed = [axle for axle in every if axle >= vehicle.first - 1]
    if placed == every:
        return [every]
    if vehicle.spec.axles:
        calc.not_checked(_("The vehicle's other axles, which add to some of the box's moments."))
        return [placed]
    calc.assume(_("The box is loaded by the rear axles alone, or by the whole vehicle where that gives more."))
    return [placed, every]


def _arrangement(
    scope: Calculation, results: Results, place: Place, moment: Moment, vehicle: Vehicle, groups: list[list[int]]
) -> _Arrangement:
    """The moment at one section, from the lines of wheels that govern it."""
    letter, title = SECTIONS[place]
    scope.heading(title, minor=True)
    lines = len(np.unique(moment.loads.x))
    forces, ordinates = moment.loads.force.reshape(lines, -1), moment.ordinates.reshape(lines, -1)
    axles = next(group for group in groups if len(group) == forces.shape[1])
    x = results.result(
        f"{place}.x",
        moment.loads.x[:: len(axles)],
        _("Distance of the wheel line from the root"),
        unit="m",
        symbol=f"x_Q_{letter}",
        show=False,
        scale=1e3,
    )
    kappa = _ordinates(results, place, (forces * ordinates).sum(axis=1) / forces.sum(axis=1))
    scope.table(
        _("Wheel lines that govern section {letter}", letter=letter),
        [
            column(_("Wheel line"), [str(line + 1) for line in range(lines)]),
            column(_("From the root"), x),
            column(_("Coefficient"), kappa),
        ],
    )
    whole = len(axles) == vehicle.axles
    P = scope.step(
        f"{place}.P",
        (total(vehicle.weights) if whole else summed(*(vehicle.weights.item(axle + 1) for axle in axles))) / 2,
        _("Force of a wheel line, with every axle")
        if whole
        else _("Force of a wheel line, with the axles that govern"),
        unit="kN",
        symbol=f"P_Q_{letter}",
    )
    return _Arrangement(x, axles, _moment(scope, place, P * total(kappa)))


def _statics(scope: Calculation, vehicle: Vehicle, root: _Arrangement) -> Step | None:
    """The moment about the root of those wheels, and parts of wheels, that are on the flange."""
    b_2 = vehicle.b_2
    if root.x.array.max() + b_2.si / 2 < 1e-3:
        return None
    scope.heading(_("Distribution width of the flange"), minor=True)
    scope.text(
        _(
            "The wheel lines stand as they do for section A. Only the axles that are placed on the flange alone are "
            "counted, and only the part of each patch that is outside the web. The width is for information: no "
            "design moment is worked out from it."
        )
    )
    lines = [root.x.item(n + 1) for n in np.flatnonzero(root.x.array + b_2.si / 2 > 0).tolist()]
    levers = [x if holds(x >= b_2 / 2) else (x + b_2 / 2) ** 2 / (2 * b_2) for x in lines]
    weights = [vehicle.weights.item(axle + 1) for axle in root.axles if axle >= vehicle.first - 1]
    return scope.step(
        "M",
        summed(*weights) / 2 * summed(*levers),
        _("Moment of the wheel loads about the root"),
        unit="kN*m",
        symbol="M_A",
    )


def _procedure(scope: Calculation, uses: list[Step], solution: BoxSolution) -> Results:
    results = scope.procedure(
        "solution",
        _("The box by finite strips"),
        uses=uses,
        method=_(
            "Displacements are a sine series along the span. Across each strip, bending is cubic and in-plane "
            "displacement is linear. In term $j$ the load is $q_j$, and a unit of it gives the moment $f_j$ on the "
            "edge of the strip at the section; for high terms this is interpolated. The series is summed, and its "
            "peak is found along the bridge, where $y_m$ is the distance from mid-span. Strips and terms are doubled "
            "until every peak changes by less than 0.5 %."
        ),
        equations=["m(y_m) = series(f_j * q_j * sin((j * pi / L_s) * (y_m + L_s / 2)), j)"],
    )
    results.result("strips", len(solution.influence.mesh.size), _("Strips round the section"), unit="", symbol="n_s")
    results.result("terms", len(solution.influence.k), _("Terms of the series"), unit="", symbol="n_t")
    record_change(scope, results, solution.change)
    return results


def record_change(calc: Calculation, results: Results, fraction: float) -> None:
    """Record by how much the last refinement changed a peak, rounded up, and warn if that is too much."""
    change = results.result(
        "change",
        max(math.ceil(fraction * 1e4), 1) / 1e4,
        _("Change of the peak at the last doubling, at most"),
        unit="percent",
        symbol="epsilon_b",
    )
    if fraction >= TOLERANCE:
        calc.warn(_("The box has not converged: the last doubling changed a moment by {change}.", change=change))


def _ordinates(results: Results, place: Place, values: Array) -> Step:
    return results.result(
        f"{place}.ordinates",
        values if len(values) > 1 else values[0],
        _("Moment at the peak for a unit force of the load"),
        unit="",
        symbol=f"kappa_{SECTIONS[place].letter}",
        show=False,
        scale=1,
    )


def _count(results: Results, place: Place, moment: Moment) -> Step:
    symbol, count = f"n_{SECTIONS[place].letter}", len(np.unique(moment.loads.x)) // 2
    return results.result(f"{place}.vehicles", count, _("Vehicles abreast"), unit="", symbol=symbol, show=False)


def _peaks(scope: Calculation, results: Results, solution: BoxSolution, *others: Column) -> None:
    """The table of where each moment peaks."""
    places = [
        results.result(
            f"{place}.y_peak",
            moment.y,
            _("Place of the peak"),
            unit="m",
            symbol=f"y_{SECTIONS[place].letter}",
            show=False,
        )
        for place, moment in solution.moments.items()
    ]
    nowhere = any(moment.value == 0 for moment in solution.moments.values())
    scope.table(
        _("Where each moment peaks along the bridge"),
        [letters(), *others, column(_("Distance from mid-span $y_m$"), places)],
        note=_("Where a section has no moment of its sign anywhere, the zero at a diaphragm is given.")
        if nowhere
        else "",
    )


def _moment(scope: Calculation, place: Place, formula: Term) -> Step:
    letter, title = SECTIONS[place]
    return scope.step(
        f"m_{place}", formula, _("{section}, from the wheels", section=title), unit=MOMENT, symbol=f"m_Q_{letter}"
    )


def _outcome(scope: Calculation, M: Step | None, m_root: Step, solution: BoxSolution, middle: float) -> Outcome:
    """The box as one of the methods for the root. Its curve is moved by `middle`, to lie beside the others."""
    a = None
    if M and m_root.si > 0:
        a = scope.step("a", M / m_root, _("Distribution width by the whole box"), unit="m", symbol="a_b")
    influence, root = solution.influence, solution.moments["root"]
    reach = 2 * influence.box.flange.length + 1
    y = root.y + np.linspace(-reach, reach, 121)
    curve = y + middle, influence.profile("root", root.loads, y)
    remark = _("The whole box carries the wheels of the whole deck. The other methods carry only those on the flange.")
    return Outcome("box", _("Whole box"), _("applies"), True, a, m_root, curve, remark)


def _column(step: Step) -> Column:
    """A column of a list step, or of one value under its symbol."""
    return column("", step) if isinstance(step.value, tuple) else column(as_symbol(step.symbol), [step])
