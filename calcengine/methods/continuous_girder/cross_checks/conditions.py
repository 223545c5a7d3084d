"""The conditions that any solution must meet: equilibrium, and compatibility at the supports."""

from collections.abc import Sequence

import numpy as np

from calcengine.core import Array, Calculation, Entry, Results, Step, Words, as_symbol, catalogue
from calcengine.methods.continuous_girder.columns import from_rows
from calcengine.methods.continuous_girder.mechanics.balance import load_resultant, resultant
from calcengine.methods.continuous_girder.mechanics.harmonics import CONJUGATE
from calcengine.methods.continuous_girder.mechanics.solver import SeriesSolution
from calcengine.methods.continuous_girder.results.fixed_case import FixedCase
from calcengine.methods.continuous_girder.structure.layout import Layout

from .residuals import case_inputs, residual

_ = catalogue(__file__)


def equilibrium(calc: Calculation, layout: Layout, cases: Sequence[FixedCase]) -> None:
    """The loads' resultant against the reactions'."""
    girder, twisted = layout.girder, not all(case.outcome.lacks("T_support") for case in cases)
    calc.heading(_("Equilibrium"))
    results = calc.procedure(
        "equilibrium",
        _("Equilibrium of the whole girder"),
        uses=[
            *(step for case in cases for step in (*case.loading.steps, case.outcome.steps["R_support"])),
            *(case.outcome.steps["T_support"] for case in cases if not case.outcome.lacks("T_support")),
        ],
        method=_(
            "The loads are summed, and so are the reactions with their torques. $ΣF$ is the vertical force. $ΣM_x$ is "
            "the moment about the line of the first support, and $ΣM_z$, where there is torque, that about the "
            "girder's direction there. Here and below, a difference $epsilon$ under 0.000001 % is given as 0."
        ),
    )
    rows: list[list[Entry]] = []
    for case in cases:
        name, title, length = case.loading.name, case.loading.title, float(girder.supports[-1])
        R, T = case.outcome.steps["R_support"].array, case.outcome.steps["T_support"].array
        applied, held = load_resultant(girder, case.loading.loads), resultant(girder.curvature, girder.supports, R, T)
        force = max(
            np.abs(R).sum() + np.abs(T).sum() / length, case.outcome.size("V"), case.outcome.size("M") / length, 1e-30
        )
        scales = force * np.array([1, length, length])
        loads = _sums(results, f"{name}.loads", applied, _("Loads"), 100 * scales)
        reactions = _sums(results, f"{name}.reactions", held, _("Reactions"), 100 * scales)
        unbalanced = residual(
            calc,
            results,
            f"{name}.unbalanced",
            np.abs((applied - held) / scales).max(),
            _("Unbalanced share of the loads ({case})", case=title),
            1e-5,
        )
        rows.append([title, _("Loads"), *loads, None])
        rows.append(["", _("Reactions"), *reactions, unbalanced])
    headings = [_("Case"), _("Sum of"), *map(as_symbol, ("ΣF", "ΣM_x", "ΣM_z", "epsilon"))]
    *first, about_tangent, difference = from_rows(headings, rows)
    calc.table(_("Loads against reactions"), [*first, *([about_tangent] if twisted else []), difference])


def _sums(results: Results, name: str, values: Array, words: Words, scales: Array) -> list[Step]:
    sums = [
        ("F", "ΣF", _("Vertical resultant ({of})", of=words), "kN"),
        ("M_r", "ΣM_x", _("Moment about the radius ({of})", of=words), "kN*m"),
        ("M_t", "ΣM_z", _("Moment about the tangent ({of})", of=words), "kN*m"),
    ]
    return [
        results.result(f"{name}.{id}", value, what, unit=unit, symbol=symbol, show=False, scale=scale)
        for (id, symbol, what, unit), value, scale in zip(sums, values, scales, strict=True)
    ]


def compatibility(calc: Calculation, layout: Layout, cases: Sequence[FixedCase]) -> None:
    """The two spans at each interior support against each other.

    This puts the solution back into its own equations, so it stays off the page, and only warns of a failed solver.
    """
    results = calc.scope(show=False).procedure(
        "compatibility",
        _("Compatibility at the supports"),
        uses=case_inputs(layout, cases),
        method=_(
            "The rotation $phi$ is worked out at the end of each span, on the left and on the right of every interior "
            "support. $epsilon$ is the largest gap in any displacement that a cut releases, as a share of the gap "
            "that the loads alone open."
        ),
    )
    for case in cases:
        name, title, solution = case.loading.name, case.loading.title, case.solution
        assert isinstance(solution, SeriesSolution)
        released = layout.girder.rigidity.redundants
        reach = np.array([max(layout.girder.spans) if item == "B" else 1.0 for item in released])
        ends = np.stack([solution.at_ends(CONJUGATE[item]) for item in released], axis=-1) * reach
        left, right, scale = ends[:-1, 1], ends[1:, 0], max(np.abs(solution.gaps * reach).max(), 1e-30)
        for id, symbol, words, side in (
            ("rotation_left", "phi_l", _("Rotation on the left"), left),
            ("rotation_right", "phi_r", _("Rotation on the right"), right),
        ):
            results.result(f"{name}.{id}", side[:, 0], words, unit="mrad", symbol=symbol, show=False, scale=scale)
        residual(
            calc,
            results,
            f"{name}.gap",
            np.abs(left - right).max() / scale,
            _("Gap left at the supports ({case})", case=title),
            1e-5,
        )
