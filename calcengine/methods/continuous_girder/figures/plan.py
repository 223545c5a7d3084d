"""The general arrangement: the girder in plan with its spans, radius and bearings, above its elevation."""

import math
from dataclasses import replace

import numpy as np

from calcengine.core import Array, Arrow, Calculation, Curve, DimensionLine, Item, Label, Panel, Shape, catalogue
from calcengine.methods.continuous_girder.mechanics.balance import plan
from calcengine.methods.continuous_girder.structure.layout import Layout

from .elevation import MOST_LABELS, elevation

_ = catalogue(__file__)


class _Plan:
    """Plan coordinates, with the chord level and the outside of the curve at the top."""

    def __init__(self, layout: Layout) -> None:
        self._girder = girder = layout.girder
        self.length = float(girder.supports[-1])
        self.half_width = (
            layout.box.outline.b_t.si / 2 if layout.box else min(self.length / 30, 0.2 / (girder.curvature or 1e-30))
        )

    def line(self, start: float, end: float, offset: float) -> tuple[Array, Array]:
        count = 2 + math.ceil(30 * self._girder.curvature * (end - start))
        x, y = plan(self._girder.curvature, np.linspace(start, end, min(count, 200)) - self.length / 2, offset)
        return x, -y

    def point(self, z: float, offset: float) -> tuple[float, float]:
        x, y = self.line(z, z, offset)
        return float(x[0]), float(y[0])

    def band(self, start: float, end: float, inner: float, outer: float) -> tuple[Array, Array]:
        (x, y), (back_x, back_y) = self.line(start, end, outer), self.line(start, end, inner)
        return np.concatenate([x, back_x[::-1]]), np.concatenate([y, back_y[::-1]])

    def deck(self) -> list[Item]:
        supports, half = self._girder.supports, self.half_width
        items: list[Item] = [
            Shape(*self.band(0, self.length, -half, half), "light"),
            Curve(*self.line(0, self.length, 0), style="thin", colour=0),
        ]
        every = math.ceil(len(supports) / (MOST_LABELS + 1))
        for n, z in enumerate(supports):
            inner, outer = self.point(z, -half), self.point(z, half)
            items.append(Curve([inner[0], outer[0]], [inner[1], outer[1]], style="thin", colour=0))
            if n % every == 0:
                items.append(Label(inner, str(n + 1), "below"))
        return items

    def bearings(self, layout: Layout) -> list[Item]:
        levers, items = layout.bearings.levers, list[Item]()
        for n, z in enumerate(self._girder.supports):
            if n in self._girder.single_bearings:
                offsets = [self._girder.single_bearings[n]]
            else:
                offsets = [] if levers is None else [-levers[n] / 2, levers[n] / 2]
            items += [Label(self.point(z, offset), marker="dot") for offset in offsets]
        return items

    def dimensions(self, layout: Layout) -> list[Item]:
        supports, half, items = self._girder.supports, self.half_width, list[Item]()
        if len(self._girder.spans) <= MOST_LABELS:
            items += [
                Label(self.point(left + span / 2, half), _("{length} m", length=span), "above")
                for left, span in zip(supports, self._girder.spans, strict=False)
            ]
        if layout.box:
            items.append(DimensionLine(self.point(0, -half), self.point(0, half), _("{length} m", length=2 * half)))
        if layout.radius:
            middle = len(self._girder.spans) // 2
            z = float(supports[middle] + supports[middle + 1]) / 2
            tail = self.point(z, -half - self.length / 25)
            items.append(Arrow(tail, self.point(z, 0), _("$R$ = {value}", value=layout.radius), "leader"))
        return items


def draw_arrangement(calc: Calculation, layout: Layout) -> None:
    """The plan, with a dot for each bearing that is known, and the elevation."""
    view = _Plan(layout)
    bearings = view.bearings(layout)
    x, y = view.band(0, view.length, -view.half_width, view.half_width)
    calc.figure(
        _("Plan, with spans along the axis and a dot for each bearing; positive offsets lie upward")
        if bearings
        else _("Plan, with spans along the axis; positive offsets lie upward"),
        Panel([*view.deck(), *bearings, *view.dimensions(layout)]),
        height=round(min(20 + 150 * np.ptp(y) / np.ptp(x), 80)),
    )
    side = elevation(layout)
    calc.figure(side.title, replace(side, title=""), height=34)
