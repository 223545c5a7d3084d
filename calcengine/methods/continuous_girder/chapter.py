"""The chapter, part by part."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from calcengine.core import Calculation, Step, catalogue, column

from .actions.frequency import own_frequencies
from .actions.imposed import Imposed, read_imposed
from .actions.lane import Lane, read_lanes
from .actions.loads import Loading, read_loadings, tabulate_loads, warn_of_double_weight
from .analysis.solvers import Solvers
from .checks.concrete import check_concrete
from .checks.deflection import check_deflection
from .checks.scope import state_scope
from .checks.stability import check_stability
from .checks.webs import warn_of_web_stress
from .combinations.combination import Combination
from .combinations.envelopes import record_combination
from .combinations.rules import read_combination, require_cases
from .cross_checks.comparison import compare_theories
from .cross_checks.conditions import compatibility, equilibrium
from .cross_checks.second_routes import against_hand, convergence, placed_lanes
from .cross_checks.solvers import against_other_solver, coarser_mesh
from .equations.by_hand import ByHand, solve_by_hand
from .equations.energy import describe_theory
from .figures.diagrams import draw_case, draw_changes, draw_envelopes, draw_influence, draw_web_share
from .figures.elevation import draw_loads
from .figures.plan import draw_arrangement
from .figures.section import draw_section, draw_slab_stress
from .girder_model import Case, GirderModel
from .inputs.girder import GirderInput
from .mechanics.model import Stations, Theory
from .mechanics.solution import Solution
from .results.effects import Outcome
from .results.envelope_case import EnvelopeCase, LaneCase, record_imposed_case, record_lane_case, require_within_limit
from .results.fixed_case import FixedCase, record_fixed_case, tabulate_web_share, work_example
from .results.tables import tabulate_outcome
from .structure.layout import Layout, lay_out
from .wording import conclude, explain_tables, introduce

_ = catalogue(__file__)


def run(calc: Calculation, spec: GirderInput) -> None:
    """Write the chapter."""
    for name, given in spec.combination.items():
        require_cases(calc, f"combination.{name}", given, spec.case)
    layout = lay_out(calc, spec)
    introduce(calc, spec, layout)
    calc.heading(_("General arrangement"))
    draw_arrangement(calc, layout)
    if layout.box:
        draw_section(calc, layout.box)
    loadings = read_loadings(calc, layout, spec.case)
    if loadings:
        tabulate_loads(calc, loadings)
        draw_loads(calc, layout, loadings)
    actions = [load for item in loadings for load in item.loads]
    solvers = Solvers.of(layout.girder, layout.theory, layout.bearings.shares, actions, by_series=layout.by_series)
    lanes = read_lanes(calc, layout, spec.case, lambda: own_frequencies(calc, layout, spec, solvers.chosen, loadings))
    imposed = read_imposed(calc, layout, spec.case)

    solved = {item.name: {name: own.solve(item.loads) for name, own in solvers.each.items()} for item in loadings}
    chosen, bars = ({name: own[theory] for name, own in solved.items()} for theory in (layout.theory, "curved-bar"))
    by_hand = solve_by_hand(calc, layout, loadings, bars) if len(layout.girder.spans) > 1 else None
    describe_theory(calc, layout, solvers.chosen, loadings, chosen)
    stations, z = _stations(calc, layout, spec, loadings, list(chosen.values()))
    require_within_limit(calc, stations, lanes)

    calc.begin("results")
    explain_tables(calc, layout, bool(loadings))
    fixed = [
        _fixed_case(calc, layout, solvers, stations, item, solved[item.name], item is loadings[0]) for item in loadings
    ]
    moving = [_lane_case(calc, layout, solvers, stations, item, lanes[0]) for item in lanes]
    others = [_imposed_case(calc, layout, solvers, stations, item) for item in imposed]
    outcomes = [case.outcome for case in fixed] + [case.outcome for case in (*moving, *others)]
    cases = {outcome.name: outcome for outcome in outcomes}
    girder = GirderModel(spec, layout, solvers, stations, _offered(spec, cases, loadings, lanes, imposed))
    calc.offer(girder)

    combined: list[tuple[Combination, Outcome]] = []
    for name, given in spec.combination.items():
        combination = read_combination(calc, name, given, cases, {lane.name: lane for lane in lanes})
        if len(weighed := [item for item in loadings if item.own_weights and item.name in given.cases]) > 1:
            warn_of_double_weight(calc, combination.title, weighed)
        combined.append((combination, _combination(calc, layout, solvers, stations, combination)))
    check_concrete(calc, spec, layout, outcomes, combined)
    warn_of_web_stress(calc, layout, combined)
    check_deflection(calc, layout, spec, moving)
    check_stability(calc, spec, layout, girder, cases, [combination for combination, _outcome in combined])
    state_scope(calc, spec, layout, lanes)
    _write_file(calc, z, [*outcomes, *(outcome for _combination, outcome in combined)])

    calc.begin("cross-check")
    _cross_check(calc, layout, by_hand, fixed)
    placed_lanes(calc, layout, solvers.chosen, stations, moving)
    if len(layout.distinct) > 1:
        compare_theories(calc, layout, fixed, [*moving, *others])
        for case in fixed[:1]:
            draw_changes(calc, layout, stations, case)
    conclude(calc, layout, outcomes, [outcome for _combination, outcome in combined])


def _offered(
    spec: GirderInput,
    outcomes: Mapping[str, Outcome],
    loadings: Sequence[Loading],
    lanes: Sequence[Lane],
    imposed: Sequence[Imposed],
) -> dict[str, Case]:
    def case(item: Loading | Lane | Imposed) -> Case:
        return Case(item.title, spec.case[item.name].sort, item.steps, outcomes[item.name].states)

    found = {
        item.name: replace(case(item), actions=item.loads, has_self_weight=bool(item.own_weights)) for item in loadings
    }
    for lane in lanes:
        found[lane.name] = replace(
            case(lane), impact=lane.impact, hogging_impact=lane.hogging_impact, enveloped=lane.traffic
        )
    return found | {item.name: replace(case(item), enveloped=item.action) for item in imposed}


def _stations(
    calc: Calculation, layout: Layout, spec: GirderInput, loadings: Sequence[Loading], solutions: Sequence[Solution]
) -> tuple[Stations, Step]:
    divisions = calc.input(spec.divisions)
    if round(divisions.si) % 2:
        raise calc.refusal(spec.divisions, f"found {divisions}; an even number is expected, to reach each mid-span")
    peaked = [name for name in ("M", "T", "w", "twist") if name != "twist" or math.isfinite(layout.girder.rigidity.GJ)]
    peaks = [z for solution in solutions for z in solution.peaks(peaked)]
    stations = Stations.along(
        layout.girder, round(divisions.si), [load for item in loadings for load in item.loads], peaks
    )
    results = calc.procedure(
        "sections",
        _("Reported sections"),
        uses=[layout.spans, divisions],
        method=_(
            "Results are found at $n_d$ equal divisions of each span, at the ends of every load, on both sides of "
            "every point load, support and kink, and at each fixed case's peaks. Extremes are those of these sections."
        ),
    )
    return stations, results.result("z", stations.z, _("Distance from the first support"), unit="m", show=False)


def _fixed_case(
    calc: Calculation,
    layout: Layout,
    solvers: Solvers,
    stations: Stations,
    loading: Loading,
    solutions: dict[Theory, Solution],
    first: bool,
) -> FixedCase:
    case, results = record_fixed_case(calc, layout, solvers, stations, loading, solutions)
    reader = solvers.reader(stations)
    if first:
        work_example(calc, layout, reader, case, results)
    tabulate_outcome(calc, layout, case.outcome)
    draw_case(calc, layout, stations, case)
    if first and layout.girder.refined:
        tabulate_web_share(calc, reader, case.outcome, results)
        draw_web_share(calc, reader, case.outcome)
    if first and layout.box and layout.girder.rigidity.lags:
        draw_slab_stress(calc, reader, case.outcome)
    return case


def _lane_case(
    calc: Calculation, layout: Layout, solvers: Solvers, stations: Stations, lane: Lane, first: Lane
) -> LaneCase:
    case = record_lane_case(calc, layout, solvers, stations, lane, first)
    if lane is first:
        draw_influence(calc, stations, case)
    tabulate_outcome(calc, layout, case.outcome)
    draw_envelopes(calc, stations, case.outcome)
    return case


def _imposed_case(
    calc: Calculation, layout: Layout, solvers: Solvers, stations: Stations, item: Imposed
) -> EnvelopeCase:
    case = record_imposed_case(calc, layout, solvers, stations, item)
    tabulate_outcome(calc, layout, case.outcome)
    return case


def _combination(
    calc: Calculation, layout: Layout, solvers: Solvers, stations: Stations, combination: Combination
) -> Outcome:
    outcome = record_combination(calc, layout, solvers.reader(stations), combination)
    tabulate_outcome(calc, layout, outcome, moves=combination.is_service)
    if not combination.is_service:
        draw_envelopes(calc, stations, outcome, moves=False)
    return outcome


def _write_file(calc: Calculation, z: Step, outcomes: Sequence[Outcome]) -> None:
    ids = [f"{name}{side}" for name in ("M", "V", "T", "w", "twist") for side in ("", "_envelope_max", "_envelope_min")]
    columns = [column(f"{item.name}.{id}", item.steps[id]) for item in outcomes for id in ids if id in item.steps]
    calc.file("results.csv", _("Forces and displacements at every reported section"), [column("", z), *columns])


def _cross_check(calc: Calculation, layout: Layout, by_hand: ByHand | None, cases: Sequence[FixedCase]) -> None:
    if not cases:
        return
    equilibrium(calc, layout, cases)
    if by_hand and layout.by_series:
        compatibility(calc, layout, cases)
    if by_hand:
        against_hand(calc, by_hand, cases)
    calc.heading(_("Accuracy of the solver"))
    if layout.by_series:
        convergence(calc, layout, cases)
    else:
        coarser_mesh(calc, layout, cases)
    against_other_solver(calc, layout, cases)
