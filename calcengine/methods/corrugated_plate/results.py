"""A converted table in the book: its governing rows, its file, its plot and its strength check."""

from typing import NamedTuple

import numpy as np

from calcengine.core import Calculation, Column, Step, Words, catalogue, column
from calcengine.methods.shared import PlateSection

from .conversion import Converted
from .figures import stress_panels
from .points import ranked

_ = catalogue(__file__)

_ALL_ROWS = 20
"""A table of up to this many rows is printed whole."""
_GOVERNING_ROWS = 8


class Strength(NamedTuple):
    """The importance factor and the design strength."""

    gamma_0: Step
    f_d: Step


def report(calc: Calculation, result: Converted, section: PlateSection, strength: Strength | None) -> None:
    """Write one converted table into the results."""
    file = result.points.source
    _print_table(calc, result)
    allowed = strength.f_d.si / strength.gamma_0.si if strength else None
    calc.figure(
        _("Stresses and forces in the real plate, from {file}; the larger dot governs", file=file),
        *stress_panels(result, section, allowed),
        columns=2,
        height=55,
    )
    calc.file(
        f"{result.key.replace('_', '-')}.csv",
        _("Every point of {file}, converted", file=file),
        [*_point_columns(result), *_named_columns(result)],
    )
    if strength:
        calc.scope(result.key).check(
            "strength",
            strength.gamma_0 * result.peak <= strength.f_d,
            _("Strength at the outer fibre, for {file}", file=file),
        )


def _print_table(calc: Calculation, result: Converted) -> None:
    rows = _printed_rows(result)
    note = _(
        "Tension is positive, and so is a moment with the bottom in tension. $sigma_1$, $sigma_2$: top and bottom of "
        "the equivalent plate. $sigma_0$, $sigma_c$, $sigma_v$, $sigma_max$: axial, crest, valley and outer-fibre "
        "stress of the real plate."
    )
    if rows:
        note = _(
            "Of {count} points, these have the greatest $sigma_max$ or the extremes of $N$ and $M$. {note}",
            count=result.points.count,
            note=note,
        )
    values = [column("", step) for step in result.steps.values()]
    calc.table(result.title, [*_point_columns(result), *values], rows=rows, note=note)


def _point_columns(result: Converted) -> list[Column]:
    """Each point's number, and its label if the table has labels."""
    points = result.points
    columns = [column(_("No."), [str(number) for number in range(1, points.count + 1)])]
    if points.labels:
        columns.append(column(_("Point"), points.labels))
    return columns


def _named_columns(result: Converted) -> list[Column]:
    headings: dict[str, Words] = {
        "top": _("top"),
        "bottom": _("bottom"),
        "N": _("axial force"),
        "M": _("moment"),
        "sigma_0": _("axial stress"),
        "sigma_crest": _("crest"),
        "sigma_valley": _("valley"),
        "sigma_max": _("outer fibre"),
    }
    return [column(headings[name], step) for name, step in result.steps.items()]


def _printed_rows(result: Converted) -> list[int] | None:
    stress = result.steps["sigma_max"].array
    if len(stress) <= _ALL_ROWS:
        return None
    extremes = [ranked(sign * result.steps[name].array)[0] for name in ("N", "M") for sign in (-1, 1)]
    order = ranked(stress)
    picked = np.isin(order, [*order[:_GOVERNING_ROWS], *extremes])
    return [int(index) + 1 for index in order[picked]]
