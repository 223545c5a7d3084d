"""Results found again by another route: the series cut off, the three-moment equations, and a lane load held still."""

from collections.abc import Mapping, Sequence

import numpy as np

from calcengine.core import Calculation, Entry, Step, as_symbol, catalogue
from calcengine.methods.continuous_girder.columns import from_rows
from calcengine.methods.continuous_girder.equations.by_hand import ByHand
from calcengine.methods.continuous_girder.mechanics.model import Load, Stations
from calcengine.methods.continuous_girder.mechanics.series import Series, middle_deflections
from calcengine.methods.continuous_girder.mechanics.solution import Solver, first_peak
from calcengine.methods.continuous_girder.results.envelope_case import LaneCase
from calcengine.methods.continuous_girder.results.fixed_case import FixedCase
from calcengine.methods.continuous_girder.structure.layout import Layout

from .residuals import case_inputs, residual

_ = catalogue(__file__)

_TERMS = (50, 200, 800, 1600)


def convergence(calc: Calculation, layout: Layout, cases: Sequence[FixedCase]) -> None:
    """The series cut off and extrapolated, against its closed-form sum."""
    girder = layout.girder
    results = calc.procedure(
        "convergence",
        _("Convergence of the series"),
        uses=case_inputs(layout, cases),
        method=_(
            "As a second route, each harmonic's system is built from the energy and solved, and the series is cut off "
            "after $n$ terms. Its error falls as 1/$n$, so the last two sums are extrapolated. $epsilon$ is what then "
            "remains between it and the closed-form sum that this chapter uses."
        ),
    )
    series = Series(girder, _TERMS) if len(girder.spans) > 1 else None
    id, unit, effect = ("M_support", "kN*m", "M") if series else ("w_mid", "mm", "w")
    rows: list[list[Entry]] = []
    for case in cases:
        name, title, loads, exact = case.loading.name, case.loading.title, _plain(case), case.outcome.steps[id]
        sums = series.support_moments(loads) if series else middle_deflections(girder, loads, _TERMS)[:, None]
        i, size = first_peak(np.abs(exact.array)), case.outcome.scale(effect, max(girder.spans))
        found = results.result(
            f"{name}.series",
            sums[:, i],
            _("Sums of the series"),
            unit=unit,
            symbol=f"{effect}_n",
            show=False,
            scale=size,
        )
        share = np.abs(sums[-1] - exact.array).max() / max(case.outcome.size(effect), 1e-4 * size, 1e-30)
        error = residual(
            calc, results, f"{name}.series_error", share, _("Remaining error of the series ({case})", case=title), 2e-3
        )
        rows.append([title, *(found.item(n + 1) for n in range(len(sums))), exact.item(i + 1), error])
    headings = [
        _("Case"),
        *(_("$n$ = {count}", count=n) for n in _TERMS),
        _("Extrapolated"),
        _("Closed form"),
        as_symbol("epsilon"),
    ]
    calc.table(
        _("Convergence of the largest support moment") if series else _("Convergence of the mid-span deflection"),
        from_rows(headings, rows),
    )


def _plain(case: FixedCase) -> list[Load]:
    return [load for load in case.loading.loads if isinstance(load, Load)]


def against_hand(calc: Calculation, by_hand: ByHand, cases: Sequence[FixedCase]) -> None:
    """The curved bar's support moments from the solver, against those from the three-moment equations."""
    pairs: Mapping[str, tuple[Step, Step]] = {
        case.loading.name: (by_hand.moments[case.loading.name], case.by_theory["curved-bar"].steps["M_support"])
        for case in cases
    }
    calc.heading(_("The solver against the three-moment equations"))
    results = calc.procedure(
        "hand_check",
        _("The curved bar by two routes"),
        uses=[hand for hand, _series in pairs.values()],
        method=_(
            "With bending and free torsion alone, the solver must give the support moments of the three-moment "
            "equations. The difference $epsilon$ is rounded to 0.001 %."
        ),
    )
    rows: list[list[Entry]] = []
    for case in cases:
        (hand, series), outcome = pairs[case.loading.name], case.by_theory["curved-bar"]
        size = max(outcome.size("M"), outcome.size("T"), 1e-30)
        share = round(np.abs(hand.array - series.array)[1:-1].max() / size, 5)
        difference = residual(
            calc,
            results,
            f"{outcome.name}.hand.difference",
            share,
            _("Difference from the three-moment equations ({case})", case=outcome.title),
            by_hand.within,
        )
        i = first_peak(np.abs(series.array)[1:-1]) + 2
        rows.append([outcome.title, str(i), hand.item(i), series.item(i), difference])
    headings = [_("Case"), _("Support"), _("Three-moment equations"), _("Solver"), as_symbol("epsilon")]
    calc.table(_("Largest support moment of the curved bar"), from_rows(headings, rows))


def placed_lanes(
    chapter: Calculation, layout: Layout, solver: Solver, stations: Stations, cases: Sequence[LaneCase]
) -> None:
    """Each lane load's worked moment, against the same loads solved as a fixed case."""
    cases = [case for case in cases if case.worked.si]
    if not cases:
        return
    chapter.heading(_("The influence line against a direct solution"))
    results = chapter.procedure(
        "placed",
        _("The lane load as fixed loads"),
        uses=[*layout.uses, *(step for case in cases for step in (*case.steps, case.worked))],
        method=_("The loads are put where the influence line placed them for the worked moment, and solved directly."),
    )
    rows: list[list[Entry]] = []
    for case in cases:
        name, title = case.lane.name, case.lane.title
        moment = solver.solve(case.loads).along("M", stations)[case.station]
        direct = results.result(
            f"{name}.M_placed", moment, _("Moment under the fixed loads"), unit="kN*m", symbol="M_Q", show=False
        )
        difference = residual(
            chapter,
            results,
            f"{name}.placed_difference",
            abs(direct.si / case.worked.si - 1),
            _("Difference of the envelope from the direct solution ({case})", case=title),
            0.005,
        )
        rows.append([title, case.area, case.peak, case.worked, direct, difference])
    headings = [
        _("Case"),
        *map(as_symbol, ("Omega", "eta")),
        _("From the line"),
        _("Solved directly"),
        as_symbol("epsilon"),
    ]
    chapter.table(_("The worked moment of each lane case"), from_rows(headings, rows))
