"""The finite elements against a coarser mesh, and against the series where both apply."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calcengine.core import Calculation, Entry, Results, Words, as_symbol, catalogue
from calcengine.methods.continuous_girder.columns import from_rows
from calcengine.methods.continuous_girder.elements.structure import DIVISIONS, Elements
from calcengine.methods.continuous_girder.mechanics.model import Load, Stations, Theory
from calcengine.methods.continuous_girder.mechanics.solution import Solution, Solver, first_peak
from calcengine.methods.continuous_girder.mechanics.solver import Structure
from calcengine.methods.continuous_girder.results.fixed_case import FixedCase
from calcengine.methods.continuous_girder.structure.layout import Layout

from .residuals import case_inputs, residual

_ = catalogue(__file__)

_WITHIN = 2e-3


def coarser_mesh(calc: Calculation, layout: Layout, cases: Sequence[FixedCase]) -> None:
    """The chapter's results against those of half as many elements."""
    results = calc.procedure(
        "convergence",
        _("Convergence of the elements"),
        uses=case_inputs(layout, cases),
        method=_(
            "Each case is solved again with 20 elements to a span. $epsilon$ is the largest change in a moment or a "
            "deflection at the supports and mid-spans, as a share of the largest, rounded to 0.001 %."
        ),
    )
    coarse = Elements(layout.girder, [load for case in cases for load in case.loading.loads], DIVISIONS // 2)
    rows = [_row(calc, results, "coarse", case, layout.theory, coarse.solve(case.loading.loads)) for case in cases]
    _tabulate(calc, _("Convergence of the elements"), _("20 elements"), rows)


def against_other_solver(calc: Calculation, layout: Layout, cases: Sequence[FixedCase]) -> None:
    """The series against the elements, for a prismatic girder on twin bearings under forces and torques."""
    cases = [case for case in cases if all(isinstance(load, Load) for load in case.loading.loads)]
    if layout.varies or layout.bearings.single or not cases:
        return
    theory: Theory = "full" if layout.girder.refined else layout.theory
    girder = layout.girder.under(theory)
    other: Solver
    if layout.by_series:
        other, name = Elements(girder, [load for case in cases for load in case.loading.loads]), _("by elements")
    else:
        rigidities = {key: float(own[0]) for key, own in girder.rigidities(np.zeros(1)).items() if key != "taper"}
        rigidity = replace(girder.rigidity, **rigidities).under(theory) if layout.box else girder.rigidity
        other, name = Structure(replace(girder, rigidity=rigidity)), _("by the series")
    results = calc.procedure(
        "solvers",
        _("The series against finite elements"),
        uses=case_inputs(layout, cases),
        method=_(
            "The two solvers share the energy and nothing else. Each case is solved by both, under the same theory "
            "({theory}). $epsilon$ is the largest difference in a moment or a deflection at the supports and "
            "mid-spans, as a share of the largest, rounded to 0.001 %.",
            theory=layout.name_of(theory),
        ),
    )
    rows = [_row(calc, results, "other_solver", case, theory, other.solve(case.loading.loads)) for case in cases]
    _tabulate(calc, _("The series against finite elements"), name, rows)


def _row(calc: Calculation, results: Results, id: str, case: FixedCase, theory: Theory, other: Solution) -> list[Entry]:
    """The largest moment and deflection by both routes, and the largest difference."""
    stations, outcome, row, shares = Stations.along(other.girder, 2), case.by_theory[theory], list[Entry](), []
    places = "support" if len(other.girder.spans) > 1 else "mid"
    for name, place, unit in (("M", places, "kN*m"), ("w", "mid", "mm")):
        own, values = outcome.steps[f"{name}_{place}"], other.along(name, stations)
        size = max(outcome.size(name), 1e-4 * outcome.scale(name, max(other.girder.spans)))
        n = first_peak(np.abs(own.array))
        found = values[stations.at_supports if place == "support" else stations.at_middles][n] if size else 0.0
        again = results.result(
            f"{outcome.name}.{id}.{name}", found, own.description, unit=unit, show=False, scale=100 * size
        )
        row += [own.item(n + 1), again]
        shares.append(np.abs(values - case.solutions[theory].along(name, stations)).max() / size if size else 0.0)
    words = _("Difference between the two solutions ({case})", case=outcome.title)
    return [
        outcome.title,
        *row,
        residual(calc, results, f"{outcome.name}.{id}.difference", round(max(shares), 5), words, _WITHIN),
    ]


def _tabulate(calc: Calculation, caption: Words, route: Words, rows: Sequence[Sequence[Entry]]) -> None:
    headings = [
        _("Case"),
        as_symbol("M"),
        _("$M$, {route}", route=route),
        as_symbol("w"),
        _("$w$, {route}", route=route),
        as_symbol("epsilon"),
    ]
    calc.table(caption, from_rows(headings, rows))
