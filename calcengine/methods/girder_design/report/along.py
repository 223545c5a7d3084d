"""Demands and limits along the girder: their plots, and the file that holds them all."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from calcengine.core import Array, Axis, Calculation, Curve, Label, Panel, Step, Words, catalogue, column
from calcengine.methods.girder_design.model.girder import Girder

_ = catalogue(__file__)

HEIGHT = 48
"""Of a figure with one plot, in millimetres."""
_POSITION = Axis(_("Position $z$"), "m")
_STYLES: tuple[Literal["solid", "dashdot", "dotted"], ...] = ("solid", "dashdot", "dotted")
"""Of the demands in one plot, so that a print in black and white tells them apart."""


class Series(NamedTuple):
    """A demand or a limit at every section. `uses` are the steps that it rests on, beside the girder's.

    Its symbol is its name, unless a step of that name is worked without a factor that the series holds. It is drawn
    at the sections that `drawn` marks, or else at all.
    """

    name: str
    words: Words
    unit: str
    values: Array
    is_limit: bool = False
    uses: Sequence[Step] = ()
    symbol: str | None = None
    drawn: NDArray[np.bool_] | None = None


def panel(girder: Girder, axis: Axis, series: Sequence[Series], *marks: tuple[int, float], title: Words = "") -> Panel:
    """Demands in colour and limits dashed. Each mark is a section and a value, and shows a place that is worked."""
    curves: list[Curve] = []
    colours = {words: n for n, words in enumerate(dict.fromkeys(own.words for own in series if not own.is_limit), 1)}
    for own in series:
        colour = colours.get(own.words, 0)
        for run in _runs(own):
            label = "" if any(curve.label == own.words for curve in curves) else own.words
            z, values = _without_repeats(girder.z[run], own.values[run])
            curves.append(Curve(z, values, label, "dashed" if own.is_limit else _STYLES[colour - 1], colour))
    dots = [Label((girder.z[section], value), marker="dot") for section, value in marks]
    return Panel([*curves, *dots], _POSITION, axis, title)


def write_file(calc: Calculation, girder: Girder, series: Sequence[Series]) -> None:
    """Record every series as a list step, and write them beside the book."""
    results = calc.scope("along").procedure(
        "search",
        _("Demands and limits along the girder"),
        uses=[*girder.uses, *(step for own in series for step in own.uses)],
        method=_(
            "The formulas that are worked above for one section are applied to every section. Each keeps the state "
            "that is worse for it, and the figures plot these values, with a dot at each section that is worked."
        ),
    )
    z = results.result("z", girder.z, _("Distance from the first support"), unit="m", show=False)
    steps = [
        results.result(own.name, own.values, own.words, unit=own.unit, symbol=own.symbol, show=False) for own in series
    ]
    calc.file("results.csv", _("Demand and limit of each check at every section"), [column("", s) for s in (z, *steps)])


def _runs(series: Series) -> list[slice]:
    """The stretches over which a series is drawn."""
    if series.drawn is None:
        return [slice(None)]
    edges = np.flatnonzero(np.diff(series.drawn, prepend=False, append=False))
    return [slice(start, end) for start, end in edges.reshape(-1, 2)]


def _without_repeats(z: Array, values: Array) -> tuple[Array, Array]:
    """A section's second side is drawn only where the value jumps."""
    kept = np.append(True, (np.diff(z) > 0) | (np.abs(np.diff(values)) > 1e-4 * np.abs(values).max()))
    return z[kept], values[kept]
