"""Outlines, arrows, dimensions and labels, as strokes and text in typographic points."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from calcengine.core import Array
from calcengine.core.text import Language, marked
from calcengine.core.trace.figures import Arrow, DimensionLine, Label, Point

from .canvas import text_box

SIZE = 8.5
INK = "#1a1a1a"
LOAD = "#b3261e"

Mapper = Callable[[Point | Array], Array]
"""Puts a point, or rows of points, on the paper."""

_SIDES = {"above": (0, 1), "below": (0, -1), "left": (-1, 0), "right": (1, 0), "centre": (0, 0)}


class Stroke(NamedTuple):
    """A line through points, or a filled outline."""

    points: list[Array]
    colour: str = INK
    width: float = 0.4
    fill: str | None = None


class Writing(NamedTuple):
    """Text about its centre, turned by an angle in degrees."""

    centre: Array
    markup: str
    angle: float = 0.0
    colour: str = INK

    @property
    def half(self) -> Array:
        """Half the width and half the height that it takes up."""
        lines = self.markup.split("\n")
        along, across = SIZE * max(text_box(line).width for line in lines) / 2, 0.6 * SIZE * len(lines)
        cos, sin = abs(math.cos(math.radians(self.angle))), abs(math.sin(math.radians(self.angle)))
        return np.array([along * cos + across * sin, along * sin + across * cos])

    @property
    def points(self) -> list[Array]:
        """Opposite corners."""
        return [self.centre - self.half, self.centre + self.half]

    def clear_of(self, direction: Array, gap: float) -> "Writing":
        """Moved from its point in a direction, so that a gap lies between."""
        return self._replace(centre=self.centre + direction * (self.half + gap))


def marks(item: Arrow | DimensionLine | Label, place: Mapper, language: Language) -> Iterator[Stroke | Writing]:
    """What to draw for an item, given where its points lie on the paper."""
    if isinstance(item, Arrow):
        yield from _arrow(place(item.tail), place(item.head), marked(item.label, language), item.role == "load")
    elif isinstance(item, DimensionLine):
        yield from _dimension(place(item.start), place(item.end), marked(item.label, language), item.offset)
    else:
        at, gap = place(item.at), 2.5
        if item.marker == "dot":
            circle = [at + 1.8 * np.array([math.cos(t), math.sin(t)]) for t in np.linspace(0, 2 * math.pi, 13)]
            yield Stroke(circle, fill=INK)
        elif item.marker == "support":
            yield Stroke([at + corner for corner in np.array([(0, 0), (-4, -7), (4, -7), (0, 0)])], INK, 0.7, "white")
            gap += 7 * (item.side == "below")
        if item.text:
            yield Writing(at, marked(item.text, language)).clear_of(np.array(_SIDES[item.side], dtype=float), gap)


def _direction(start: Array, end: Array) -> Array:
    length = math.dist(start, end)
    return (end - start) / length if length > 1e-9 else np.array([1.0, 0.0])


def _arrow(tail: Array, head: Array, label: str, is_load: bool) -> Iterator[Stroke | Writing]:
    along, colour = _direction(tail, head), LOAD if is_load else INK
    length = min(5.0 if is_load else 3.5, 0.7 * math.dist(tail, head))
    across = 0.32 * length * np.array([-along[1], along[0]])
    base = head - length * along
    yield Stroke([tail, base], colour, 0.8 if is_load else 0.4)
    yield Stroke([head, base + across, base - across, head], colour, 0.3, colour)
    if label:
        away = np.where(np.abs(along) == np.abs(along).max(), -np.sign(along), 0.0)
        yield Writing(tail, label, 0, colour).clear_of(away, 1.5)


def _dimension(start: Array, end: Array, label: str, offset: float) -> Iterator[Stroke | Writing]:
    along = _direction(start, end)
    left = np.array([-along[1], along[0]])
    outward = left if offset >= 0 else -left
    first, second = start + offset * left, end + offset * left
    yield Stroke([first, second])
    for point, foot in ((start, first), (end, second)):
        yield Stroke([point + min(2, abs(offset)) * outward, foot + 2 * outward], width=0.3)
        yield Stroke([foot - 1.6 * (along + left), foot + 1.6 * (along + left)], width=0.7)
    angle = (math.degrees(math.atan2(along[1], along[0])) + 89.9) % 180 - 89.9
    writing = Writing((first + second) / 2, label)
    if abs(angle) > 45 and 2 * writing.half[0] > math.dist(start, end) + 4:  # too short to write along
        yield writing.clear_of(np.array([np.sign(outward[0]), 0.0]), 3)
    else:
        yield Writing(writing.centre + outward * (writing.half[1] + 3.2), label, round(angle, 2))
