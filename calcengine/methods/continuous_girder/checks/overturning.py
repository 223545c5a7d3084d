"""Overturning about the bearings of one side, by JTG 3362."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from calcengine.core import Array, Calculation, Results, Step, Words, catalogue, column
from calcengine.core.functions import constant, maximum, total
from calcengine.methods.continuous_girder.columns import numbered
from calcengine.methods.continuous_girder.girder_model import GirderModel
from calcengine.methods.continuous_girder.mechanics.solution import first_peak
from calcengine.methods.continuous_girder.sources import STABILITY

_ = catalogue(__file__)

_SIDES = ("R_inner", "R_outer")
_LEAST_FACTOR = 2.5


@dataclass(frozen=True)
class Permanent:
    """One state of the permanent loads: its name, and the list steps of the forces in the outer and inner bearings."""

    title: Words
    R_outer: Step
    R_inner: Step


@dataclass(frozen=True)
class _Trial:
    """The forces in one side's bearings, with a lane case placed to lift that of one support most."""

    side: str
    support: int
    permanent: Permanent
    lane: Words
    settlement: Array
    traffic: Array
    variable: Array

    def moments(self, levers: Array) -> tuple[float, float]:
        """What holds the girder upright, and what tips it."""
        held = getattr(self.permanent, self.side).array + self.settlement
        return float(levers @ held), float(-levers @ (self.traffic + self.variable))


def check_overturning(
    calc: Calculation,
    girder: GirderModel,
    permanents: Sequence[Permanent],
    *,
    traffic: Sequence[str],
    gradient: Sequence[str] = (),
    settlement: Sequence[str] = (),
    other: Sequence[str] = (),
) -> dict[str, dict[int, Step]]:
    """Record the check `overturning` and its factor `overturning.k`, under the characteristic combination.

    Nothing is recorded without a lane case or a support on two bearings.

    Args:
        calc: The chapter that makes the check.
        girder: The girder, whose cases the other arguments name.
        permanents: The states of the permanent loads; the worst governs.
        traffic: Lane cases; the worst acts. So too of `gradient` and of `settlement`.
        other: Variable fixed loads; each acts if it is adverse.

    Returns:
        For `R_inner` and `R_outer`, the factor of each position of the lanes that tips the girder, by the support
        whose bearing it lifts most.

    Raises:
        KeyError: The girder has no such case.
    """
    levers, cases = girder.levers, girder.cases
    if levers is None or not levers.any() or not traffic:
        return {side: {} for side in _SIDES}
    trials = []
    for side in _SIDES:
        sunk = _worst(levers, [_adverse(levers, cases[name].states[side]) for name in settlement])
        variable = _worst(levers, [state for name in gradient for state in cases[name].states[side]])
        variable = variable + sum(_adverse(levers, cases[name].states[side]) for name in other)
        trials += [
            _Trial(side, support, permanent, cases[name].title, sunk, cases[name].states[side][support], variable)
            for permanent, name, support in product(permanents, traffic, np.flatnonzero(levers).tolist())
        ]
    calc.heading(_("Overturning"))
    own = calc.scope("overturning", source=STABILITY)
    results = own.procedure(
        "positions",
        _("Bearing forces that act at the same time"),
        uses=[
            *girder.steps,
            *(step for item in permanents for step in (item.R_outer, item.R_inner)),
            *(step for name in (*traffic, *gradient, *settlement, *other) for step in cases[name].steps),
            *filter(None, (cases[name].impact for name in traffic)),
        ],
        method=_(
            "The girder tips about one row of bearings as the other row lifts. For each bearing in turn, the lanes "
            "are placed to lift it most, with impact, and the forces of that same loading are taken in the rest of its "
            "row. All factors are 1, and $s_i$ is the spacing of a support's bearings, or 0 at a single one."
        ),
    )
    factors = _tabulate_positions(own, results, levers, trials)
    _work(calc, own, results, levers, trials[first_peak(np.array([_danger(trial, levers) for trial in trials]))])
    return factors


def _adverse(levers: Array, states: Array) -> Array:
    """The sum of the states that tip the girder."""
    return np.asarray(states[states @ levers < -1e-8 * np.abs(states) @ levers].sum(axis=0))


def _worst(levers: Array, states: Sequence[Array]) -> Array:
    """The state that tips the girder most, or none."""
    rivals = np.array([np.zeros_like(levers), *states])
    return _adverse(levers, rivals[[first_peak(-rivals @ levers)]])


def _danger(trial: _Trial, levers: Array) -> float:
    """A measure that rises as the factor falls, also where nothing holds the girder or nothing tips it."""
    holding, tipping = trial.moments(levers)
    return float(np.arctan2(max(tipping, 0.0), holding))


def _tabulate_positions(
    calc: Calculation, results: Results, levers: Array, trials: Sequence[_Trial]
) -> dict[str, dict[int, Step]]:
    found: dict[str, dict[int, Step]] = {side: {} for side in _SIDES}
    columns = [numbered(_("Support whose bearing is lifted most"), len(levers))]
    for side, heading in zip(_SIDES, (_("Inner bearings lift"), _("Outer bearings lift")), strict=True):
        for support in range(len(levers)):
            moments = [trial.moments(levers) for trial in trials if (trial.side, trial.support) == (side, support)]
            factors = [holding / tipping for holding, tipping in moments if tipping > 1e-6 * abs(holding)]
            id, words = f"k_{side.removeprefix('R_')}_{support + 1}", _("Stability factor")
            if factors:
                found[side][support] = results.result(id, min(factors), words, unit="", symbol="k", show=False)
        if found[side]:
            columns.append(column(heading, [found[side].get(support) for support in range(len(levers))]))
    if columns[1:]:
        dashed = any(cell is None for own in columns[1:] for cell in own.cells)
        calc.table(
            _("Stability factor $k$ for each position of the lanes"),
            columns,
            note=_("A dash marks a single bearing, or a position that presses the row down as a whole.")
            if dashed
            else "",
        )
    return found


def _work(chapter: Calculation, calc: Calculation, results: Results, levers: Array, trial: _Trial) -> None:
    def forces(name: str, values: Array, words: Words) -> Step:
        return results.result(name, values, words, unit="kN", show=False)

    s_i = results.result("s_i", levers, _("Bearing spacing"), unit="m", show=False)
    R_G = calc.step("R_Gk", getattr(trial.permanent, trial.side), _("Permanent loads"), unit="kN", show=False)
    R_S = forces("R_Sk", trial.settlement, _("Settlement")) if trial.settlement.any() else None
    R_Q = forces("R_Qk", trial.traffic, _("Lanes, with impact"))
    R_T = forces("R_Tk", trial.variable, _("Gradient and other loads")) if trial.variable.any() else None
    calc.table(
        _("Forces in the inner bearings, with {case} worst for support {n}", case=trial.lane, n=trial.support + 1)
        if trial.side == "R_inner"
        else _("Forces in the outer bearings, with {case} worst for support {n}", case=trial.lane, n=trial.support + 1),
        [
            numbered(_("Support"), len(levers)),
            *(column(step.description, step) for step in (s_i, R_G, R_S, R_Q, R_T) if step),
        ],
        note=_("The permanent loads are: {cases}.", cases=trial.permanent.title),
    )
    S_bk = calc.step("S_bk", total((R_G + R_S if R_S else R_G) * s_i), _("Stabilising effect"), unit="kN*m")
    S_sk = calc.step("S_sk", -total((R_Q + R_T if R_T else R_Q) * s_i), _("Overturning effect"), unit="kN*m")
    k_qf = calc.given("k_qf", _LEAST_FACTOR, _("Least stability factor against overturning"))
    if S_sk.si > 1e-6 * abs(S_bk.si):
        k = calc.step("k", S_bk / S_sk, _("Stability factor"), unit="")
        chapter.check("overturning", k >= k_qf, _("Stability against overturning"), source=STABILITY)
    else:
        calc.text(_("No position of the lanes tips the girder."))
        chapter.check(
            "overturning",
            S_bk >= k_qf * maximum(S_sk, constant(0, "kN*m")),
            _("Stability against overturning"),
            source=STABILITY,
        )
