"""The three-moment equations of the curved bar, in formulas that a checker can redo by hand."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calcengine.core import Calculation, Step, Term, as_symbol, catalogue, column
from calcengine.core.functions import constant, total
from calcengine.methods.continuous_girder.actions.loads import Loading
from calcengine.methods.continuous_girder.columns import once
from calcengine.methods.continuous_girder.mechanics.solution import Solution
from calcengine.methods.continuous_girder.sources import YANG_2022
from calcengine.methods.continuous_girder.structure.layout import Layout

from .flexibility import FLEXIBILITY_UNIT, is_curved, record_flexibility
from .load_terms import record_load_terms
from .simpson import simpson_sums

_ = catalogue(__file__)

_WORKED_EQUATIONS = 3


@dataclass(frozen=True)
class ByHand:
    """Each case's support moments. `within` is the share by which the formulas that give them may be off."""

    moments: dict[str, Step]
    within: float


class _Span(NamedTuple):
    """The rotation of a span's left end under a unit moment there, of its other end, and of its right end."""

    left: Term
    across: Term
    right: Term


_Terms = dict[str, dict[int, list[Step]]]
"""Load terms by case, and by support from 1."""


def solve_by_hand(
    calc: Calculation, layout: Layout, loadings: Sequence[Loading], bars: Mapping[str, Solution]
) -> ByHand:
    """Record the coefficients, the load terms and the support moments of a girder of two spans or more.

    `bars` holds each case's solution as a curved bar.
    """
    calc.heading(_("Three-moment equations of the curved bar"))
    calc.text(
        _(
            "These equations give a second route to the support moments, as a check on the solver. They take "
            "the girder as a classical curved bar, with bending and free torsion alone. Without a radius, that is "
            "the ordinary continuous beam."
        )
    )
    if layout.by_series:
        spans, terms = _closed_forms(calc, layout, loadings)
        within = 1e-4 if is_curved(layout) or not layout.radius else 1e-2
    else:
        sums = simpson_sums(calc, layout, loadings, bars)
        spans, within = [_Span(*own) for own in sums.coefficients], 0.05
        terms = {
            name: {i: [ends[i - 2][1], ends[i - 1][0]] for i in range(2, len(spans) + 1)}
            for name, ends in sums.terms.items()
        }
    return ByHand(_solve(calc, spans, loadings, terms) if loadings else {}, within)


def _closed_forms(calc: Calculation, layout: Layout, loadings: Sequence[Loading]) -> tuple[list[_Span], _Terms]:
    calc.text(
        _(
            "The girder is cut over each interior support, which leaves simple spans with their twist held. A unit "
            "moment at one end of a span turns that end by $delta_a$ and the other by $delta_b$. Supports and "
            "spans count from 1, and [$j$] picks the value for span $j$."
        )
    )
    if layout.radius and not is_curved(layout):
        calc.text(_("No span turns through 0.01 rad, so these formulas take the girder as straight."))
    flexibility = record_flexibility(calc, layout)
    terms: _Terms = {loading.name: defaultdict(list) for loading in loadings}
    for name, own in record_load_terms(calc, layout, flexibility.arc, loadings).items():
        for term in own:
            terms[name][term.support].append(term.rotation)
    delta_a, delta_b = flexibility.delta_a, flexibility.delta_b
    return [_Span(delta_a.item(j), delta_b.item(j), delta_a.item(j)) for j in range(1, len(delta_a.array) + 1)], terms


def _solve(calc: Calculation, spans: Sequence[_Span], loadings: Sequence[Loading], terms: _Terms) -> dict[str, Step]:
    inner = range(2, len(spans) + 1)
    calc.heading(_("Equations and their solution"), minor=True)
    diagonal = [
        calc.step(
            f"delta_ii.{i}",
            spans[i - 2].right + spans[i - 1].left,
            _("Sum of the two spans' own rotations at a support"),
            unit=FLEXIBILITY_UNIT,
            symbol=f"delta_{i}_{i}",
            show=False,
        )
        for i in inner
    ]
    across = [
        calc.step(
            f"delta_ij.{j}",
            span.across,
            _("Rotation of the other end"),
            unit=FLEXIBILITY_UNIT,
            symbol=f"delta_{j}_{j + 1}",
            show=False,
        )
        for j, span in enumerate(spans, 1)
    ]
    gaps = {loading.name: _gaps(calc, inner, loading, terms[loading.name]) for loading in loadings}
    paper = calc.scope(source=YANG_2022.eq(12))
    solving = paper.procedure(
        "three_moments",
        _("Support moments of the curved bar"),
        uses=[*diagonal, *across, *(gap for own in gaps.values() for gap in own)],
        method=_(
            "The two spans at each interior support $i$ must turn alike, which gives one equation. $M_l$ and $M_r$ "
            "are the moments at the supports to its left and right. $delta_il$, $delta_ii$ and $delta_ir$ are the "
            "relative rotations at support $i$ under a unit moment at the left support, at its own and at the right "
            "one, and $Delta_iP$ is that under the loads. The equations are solved by elimination."
        ),
        equations=["delta_il * M_l + delta_ii * M_i + delta_ir * M_r + Delta_iP = 0"],
    )
    coupling = np.array([step.si for step in across[1:-1]])
    matrix = np.diag([step.si for step in diagonal]) + np.diag(coupling, 1) + np.diag(coupling, -1)
    moments = {}
    for name, own in gaps.items():
        found = np.pad(np.linalg.solve(matrix, [-gap.si for gap in own]), 1)
        moments[name] = solving.result(
            f"{name}.hand.M_support",
            found,
            _("Support moments from the three-moment equations"),
            unit="kN*m",
            symbol="M_i",
            show=False,
        )
    rows = [(loading, i) for loading in loadings for i in inner]
    columns = [
        column(_("Case"), once([loading.title for loading, _i in rows])),
        column(_("Support $i$"), [str(i) for _loading, i in rows]),
        column(as_symbol("delta_il"), [across[i - 2] for _loading, i in rows]),
        column(as_symbol("delta_ii"), [diagonal[i - 2] for _loading, i in rows]),
        column(as_symbol("delta_ir"), [across[i - 1] for _loading, i in rows]),
        column(_("$Delta_iP$ = Σ$Delta_P$"), [gaps[loading.name][i - 2] for loading, i in rows]),
        column(as_symbol("M_i"), [moments[loading.name].item(i) for loading, i in rows]),
    ]
    calc.table(_("Three-moment equations of the curved bar"), columns)
    _substitute(paper, diagonal, across, loadings[0], moments[loadings[0].name], gaps[loadings[0].name])
    return moments


def _gaps(chapter: Calculation, supports: range, loading: Loading, at: Mapping[int, Sequence[Step]]) -> list[Step]:
    calc = chapter.scope(f"{loading.name}.hand", show=False)
    return [
        calc.step(
            f"Delta_{i}",
            total(*at[i]) if at[i] else constant(0, "mrad"),
            _("Sum of the load terms at a support"),
            unit="mrad",
            symbol=f"Delta_{i}P",
        )
        for i in supports
    ]


def _substitute(
    calc: Calculation, diagonal: Sequence[Step], across: Sequence[Step], loading: Loading, M: Step, gaps: Sequence[Step]
) -> None:
    """The first equations in numbers, each with its neighbours' moments put in."""
    for i, Delta in enumerate(gaps[:_WORKED_EQUATIONS], 2):
        calc.step(
            f"{loading.name}.hand.M_{i}",
            -((across[i - 2] * M.item(i - 1) + across[i - 1] * M.item(i + 1) + Delta) / diagonal[i - 2]),
            _("Moment at support {support}, from its equation ({case})", support=i, case=loading.title),
            unit="kN*m",
        )
