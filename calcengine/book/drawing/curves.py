"""How curves look, and the axes of a plot that holds them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from matplotlib.colors import to_hex, to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator

from calcengine.core import Array
from calcengine.core.notation.digits import rounded
from calcengine.core.text import Language, marked
from calcengine.core.trace.figures import Axis, Curve, Panel, Shape
from calcengine.core.units.units import unit

from .strokes import INK, Mapper

_COLOURS = ("#1f5fa8", "#c4500f", "#2b7d4b", "#7a3e9d", "#8a6d00", "#0b7f8a", "#b3266e", "#666666")
_FILLS = {"concrete": "#d9dcdf", "steel": "#5b7fa6", "light": "#f1f3f5", "load": "#f0c4c0", "none": "none"}
_DASHES: dict[str, Any] = {"dashed": (0, (5, 2)), "dotted": (0, (1, 1.6)), "dashdot": (0, (6, 2, 1, 2))}
_LINES = ("solid", "dashed", "dashdot", "dotted")
_MARKERS = "os^Dv"


class Series(NamedTuple):
    """A curve, its colour, and the style and marker that it is drawn with."""

    curve: Curve
    colour: str
    style: str
    marker: str

    def line(self, x: Any, y: Any, **more: Any) -> Line2D:
        """A line in this series' style through points on the paper."""
        style = self.style
        dashes: Any = "none" if style == "points" else _DASHES.get(style, "-")
        width = {"thin": 0.5, "bars": 5}.get(style, 1.1)
        marker = self.marker if self.curve.style in ("points", "marked") else "none"
        return Line2D(
            x, y, lw=width, ls=dashes, color=self.colour, marker=marker, ms=3 if marker == "o" else 3.4, mew=0, **more
        )


def series(panel: Panel) -> list[Series]:
    """A panel's curves. One without a colour takes the next that is free."""
    curves = [item for item in panel.items if isinstance(item, Curve)]
    free = (n for n in count(1) if n not in {curve.colour for curve in curves})
    numbers = [next(free) if curve.colour is None else curve.colour for curve in curves]
    lines = _dashes_by_colour(curves, numbers)
    bars = [curve for curve in curves if curve.style == "bars"]
    dotted = list(dict.fromkeys(n for c, n in zip(curves, numbers, strict=True) if c.style in ("points", "marked")))
    return [
        Series(
            curve,
            _colour(n, pale=curve in bars[1::2]),
            lines.get(n, "solid") if curve.style == "solid" else curve.style,
            _MARKERS[dotted.index(n) % len(_MARKERS)] if n in dotted else "o",
        )
        for curve, n in zip(curves, numbers, strict=True)
    ]


def _colour(number: int, pale: bool) -> str:
    """Every second set of bars is `pale`, so that it stands apart from its neighbours in black and white."""
    colour = _COLOURS[(number - 1) % len(_COLOURS)] if number else INK
    red, green, blue = ((1 + part) / 2 for part in to_rgb(colour))
    return to_hex((red, green, blue)) if pale else colour


def _dashes_by_colour(curves: list[Curve], numbers: list[int]) -> dict[int, str]:
    """Books are copied in black and white, so solid lines that only their colours tell apart take dashes.

    A panel whose dashes already mean something is left as it is.
    """
    named = dict.fromkeys(n for curve, n in zip(curves, numbers, strict=True) if curve.label and curve.style == "solid")
    if len(named) > len(_LINES) or any(curve.style in _DASHES for curve in curves):
        return {}
    return dict(zip(named, _LINES, strict=False))


def artists(panel: Panel, place: Mapper) -> Iterator[Polygon | Line2D]:
    """A panel's outlines and curves on the paper."""
    for item in panel.items:
        if isinstance(item, Shape):
            yield Polygon(place(np.column_stack([item.x, item.y])), fc=_FILLS[item.fill], ec=INK, lw=0.6)
    bars = [one.curve for one in series(panel) if one.curve.style == "bars"]
    for one in series(panel):
        x, y = np.array(one.curve.x), np.array(one.curve.y)
        if one.curve.style == "bars":
            width = 0.7 * _pitch(x) / len(bars)
            for left, top in zip(x + width * (bars.index(one.curve) - len(bars) / 2), y, strict=True):
                corners = [(left, 0), (left, top), (left + width, top), (left + width, 0)]
                yield Polygon(place(np.array(corners)), fc=one.colour, lw=0)
        elif len(x):
            if one.curve.style == "shaded":
                outline = np.column_stack([[x[0], *x, x[-1]], [0, *y, 0]])
                yield Polygon(place(outline), fc=one.colour, alpha=0.15, lw=0)
            yield one.line(*place(np.column_stack([x, y])).T)


def _tick(value: float) -> str:
    """A million is written out, so that it does not stand as a power of ten beside 800000."""
    number = rounded(value, 8)
    return f"{number.value:.0f}".replace("-", "−") if number.exponent == 6 else str(number)


def _pitch(x: Array) -> float:
    return float(np.diff(np.unique(x)).min(initial=np.ptp(x) or 1))


@dataclass(frozen=True)
class Scale:
    """An axis with its range, in SI, from the left or bottom end to the other."""

    axis: Axis
    start: float
    end: float

    @staticmethod
    def fitted(axis: Axis, panel: Panel, index: int, margin: float) -> "Scale":
        """The range of a panel's x (index 0) or y (index 1), with a share of it to spare at each end."""
        values: list[float] = []
        for item in panel.items:
            if isinstance(item, Curve | Shape):
                values += [*(item.x, item.y)[index]]
            else:
                values += [point[index] for point in vars(item).values() if isinstance(point, tuple)]
            if isinstance(item, Curve) and item.style in ("bars", "shaded") and len(item.x):
                half = _pitch(np.array(item.x)) / 2 * (item.style == "bars")
                values += [0] if index else [min(item.x) - half, max(item.x) + half]
        low, high = min(values, default=0), max(values, default=0)
        level = high - low <= 1e-6 * abs(high)
        spare = (0.1 * abs(high) or unit(axis.unit).factor) if level else margin * (high - low)
        return Scale(axis, *sorted((low - spare, high + spare), reverse=axis.inverted))

    def share(self, value: Any) -> Any:
        """How far along the axis a value lies, from 0 to 1."""
        return (value - self.start) / (self.end - self.start)

    def ticks(self, most: int, language: Language) -> list[tuple[float, str]]:
        """The share of each tick, and its label."""
        if self.axis.ticks:
            found = [(float(n), marked(name, language)) for n, name in enumerate(self.axis.ticks)]
        else:
            factor = unit(self.axis.unit).factor
            ends = sorted((self.start / factor, self.end / factor))
            values = MaxNLocator(max(most, 4), steps=[1, 2, 5, 10], min_n_ticks=3).tick_values(*ends)
            noise = 1e-9 * (ends[1] - ends[0])
            found = [(value * factor, _tick(value * (abs(value) > noise))) for value in values]
        return [(self.share(value), label) for value, label in found if 0 <= self.share(value) <= 1]

    def title(self, language: Language) -> str:
        """The axis's label, with its unit."""
        label = marked(self.axis.label, language)
        return f"{label} ({unit(self.axis.unit).label})" if self.axis.unit else label
