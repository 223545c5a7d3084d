"""A table of cross-checks that says how near each should come."""

from collections.abc import Sequence
from typing import NamedTuple

from calcengine.core import Calculation, Step, Words, catalogue, column, rounded

_ = catalogue(__file__)


class Comparison(NamedTuple):
    """One quantity by two routes.

    Attributes:
        name: The id of their relative difference.
        description: What is compared with what.
        value: The chapter's own result.
        other: The same quantity by an independent route.
        within: The fraction beyond which the difference is a warning; None never warns.
    """

    name: str
    description: Words
    value: Step
    other: Step
    within: float | None


def tabulate_comparisons(calc: Calculation, comparisons: Sequence[Comparison]) -> None:
    """Record each difference as a cross-check, and print them all in one table.

    Args:
        calc: The chapter, or a scope of it.
        comparisons: The table's rows.

    Raises:
        InputError: Two values differ in dimension, or the other route's is zero.
    """
    differences = [
        calc.cross_check(row.name, row.value, row.other, row.description, within=row.within, show=False)
        for row in comparisons
    ]
    allowed = [None if row.within is None else f"±{rounded(100 * row.within, 3)} %" for row in comparisons]
    calc.table(
        _("Cross-checks"),
        [
            column(_("Comparison"), [row.description for row in comparisons]),
            column(_("This chapter"), [row.value for row in comparisons]),
            column(_("Other route"), [row.other for row in comparisons]),
            column("Δ", differences, decimals=2),
            column(_("Allowed"), allowed),
        ],
        note=_("Δ = (this chapter − other route)/other route. A difference beyond what is allowed gives a warning."),
    )
