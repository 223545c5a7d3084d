"""Each case under the simpler theories, beside the chosen one."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from calcengine.core import Calculation, Entry, Words, as_symbol, catalogue, column
from calcengine.methods.continuous_girder.columns import from_rows, once
from calcengine.methods.continuous_girder.mechanics.solution import first_peak
from calcengine.methods.continuous_girder.results.effects import EFFECTS, Outcome
from calcengine.methods.continuous_girder.results.envelope_case import EnvelopeCase
from calcengine.methods.continuous_girder.results.fixed_case import FixedCase
from calcengine.methods.continuous_girder.structure.layout import Layout

_ = catalogue(__file__)

_WIDEST = 3  # theories whose values and changes fit one table


class _Compared(NamedTuple):
    """One effect of one case under each theory, as table cells and in SI."""

    outcome: Outcome
    id: str
    label: Words
    cells: Sequence[Entry]
    values: Sequence[float]


def _extremes(outcomes: Sequence[Outcome]) -> Iterator[_Compared]:
    for id in ("M_max", "M_min", "T_abs", "V_abs", "w_abs"):
        steps = [outcome.steps[id] for outcome in outcomes]
        label = _("max |{symbol}|", symbol=as_symbol(EFFECTS[id[0]].symbol)) if id.endswith("abs") else as_symbol(id)
        if abs(steps[0].si) > 1e-6 * outcomes[0].size(id[0]):
            yield _Compared(outcomes[0], id, label, steps, [step.si for step in steps])


def _envelope_extremes(outcomes: Sequence[Outcome]) -> Iterator[_Compared]:
    """Each at the support or the mid-span where the chosen theory has it largest."""
    for id, symbol in (("M_mid_max", "M_max"), ("M_support_min", "M_min"), ("w_mid_max", "w_max")):
        steps = [outcome.steps[id] for outcome in outcomes]
        n = first_peak(np.abs(steps[-1].array)) + 1
        values = [float(step.array[n - 1]) for step in steps]
        if "mid" in id:
            label = _("{symbol}, mid-span {n}", symbol=as_symbol(symbol), n=n)
        else:
            label = _("{symbol}, support {n}", symbol=as_symbol(symbol), n=n)
        if abs(values[0]) > 1e-6 * outcomes[0].size(id[0]):
            yield _Compared(outcomes[0], id, label, [step.item(n) for step in steps], values)


def compare_theories(
    calc: Calculation, layout: Layout, cases: Sequence[FixedCase], enveloped: Sequence[EnvelopeCase]
) -> None:
    """Each case's extremes under every theory, and how far each is from the first."""
    shown = layout.distinct
    compared = [row for case in cases for row in _extremes([case.by_theory[theory] for theory in shown])]
    compared += [row for case in enveloped for row in _envelope_extremes([case.by_theory[theory] for theory in shown])]
    if not compared:
        return
    calc.heading(_("The theories compared"))
    results = calc.procedure(
        "theories",
        _("Solutions by the simpler theories"),
        uses=[
            *layout.uses,
            *(step for case in cases for step in case.loading.steps),
            *(step for case in enveloped for step in case.steps),
        ],
        method=_(
            "Each case is solved under the simpler theories too. The simplest is the classical curved bar, which has "
            "bending and free torsion alone. A change is given as a share of its value."
        ),
    )
    rows: list[list[Entry]] = []
    for row in compared:
        changes = []
        for theory, value in zip(shown[1:], row.values[1:], strict=True):
            change = results.result(
                f"{row.outcome.name}.{theory}.{row.id}_change",
                value / row.values[0] - 1,
                _("Difference from the curved bar"),
                unit="percent",
                symbol="Delta",
                show=False,
                scale=100,
            )
            changes.append(change)
        rows.append([row.label, *row.cells, *changes])
    names = [layout.name_of(theory) for theory in shown]
    headings = [_("Effect"), *names, *(_("{theory}: change", theory=name) for name in names[1:])]
    titles = column(_("Case"), once([row.outcome.title for row in compared]))
    columns = from_rows(headings, rows)
    if len(shown) <= _WIDEST:
        calc.table(_("Extremes under each theory, and their change from the curved bar"), [titles, *columns])
        return
    calc.table(_("Extremes under each theory"), [titles, *columns[: len(shown) + 1]])
    calc.table(_("Change of the extremes from the curved bar"), [titles, columns[0], *columns[len(shown) + 1 :]])
