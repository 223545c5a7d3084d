"""Lays a figure's panels out, in typographic points, and draws them.

Everything goes straight onto the canvas: Matplotlib's own figures, axes and ticks are slow to make and to draw.
"""

import math
from typing import NamedTuple

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon, Rectangle
from matplotlib.transforms import IdentityTransform

from calcengine.core import Array
from calcengine.core.text import Language, marked
from calcengine.core.trace.figures import Axis, Curve, Figure, Label, Panel, Point, Shape

from .canvas import Canvas, text_box
from .curves import Scale, Series, artists, series
from .strokes import INK, SIZE, Mapper, Stroke, Writing, marks

_MM = 72 / 25.4
_WIDTH = 170 * _MM
_LINE = 12.0
_STYLE = {"svg.hashsalt": "calcengine"}
_GAP = np.full(2, np.nan)
_LEFT, _DOWN = np.array([-1.0, 0.0]), np.array([0.0, -1.0])


class _Cell(NamedTuple):
    left: float
    bottom: float
    width: float
    height: float

    def at(self, across: float, up: float) -> Array:
        """The point at these shares of the width and the height."""
        return np.array([self.left + across * self.width, self.bottom + up * self.height])


class Drawing:
    """A figure as wide as the text. It has its size before it is drawn."""

    width = _WIDTH

    def __init__(self, figure: Figure, language: Language) -> None:
        self._figure, self._language = figure, language
        self.height = figure.height * _MM
        if len(figure.panels) <= figure.columns and not any(panel.x and panel.y for panel in figure.panels):
            self.height = min(self.height, max(map(self._height_used, figure.panels)) + 4)

    def draw(self, canvas: Canvas) -> None:
        """Draw it, whatever Matplotlib's settings are on this machine."""
        self._canvas = canvas
        with matplotlib.style.context(["default", _STYLE]):
            self._draw_panels()

    def _draw_panels(self) -> None:
        panels, columns = self._figure.panels, self._figure.columns
        legends = [_legend(panel) for panel in panels]
        entries = {(one.curve.label, *one[1:]): one for legend in legends for one in legend}
        shared = len({key[0] for key in entries}) == len({key[1:] for key in entries}) == len(entries)
        whole = _Cell(0, 0, _WIDTH, self.height)
        top = self.height - self._write_legend([*entries.values()] if shared else [], whole)
        width, height = _WIDTH / columns, top / math.ceil(len(panels) / columns)
        for index, panel in enumerate(panels):
            cell = _Cell(width * (index % columns), top - height * (index // columns + 1), width, height)
            if panel.title:
                self._put(Writing(cell.at(0.5, 1) + 6 * _DOWN, marked(panel.title, self._language)))
                cell = cell._replace(height=cell.height - _LINE)
            if not shared:
                cell = cell._replace(height=cell.height - self._write_legend(legends[index], cell))
            place = self._plot(panel, panel.x, panel.y, cell) if panel.x and panel.y else self._sketch(panel, cell)
            for artist in artists(panel, place):
                self._add(artist)
            for mark in self._marks(panel, place):
                self._put(mark)

    def _add(self, artist: Artist) -> None:
        """Each artist lies over those before it."""
        artist.set_transform(IdentityTransform())
        artist.draw(self._canvas.renderer)

    def _marks(self, panel: Panel, place: Mapper) -> list[Stroke | Writing]:
        items = (item for item in panel.items if not isinstance(item, Curve | Shape))
        return [mark for item in items for mark in marks(item, place, self._language)]

    def _put(self, mark: Stroke | Writing) -> None:
        if isinstance(mark, Stroke):
            closed = np.array_equal(mark.points[0], mark.points[-1])  # an open one would drop that last point
            self._add(Polygon(mark.points, closed=closed, fc=mark.fill or "none", ec=mark.colour, lw=mark.width))
            return
        x, y = np.clip(mark.centre, mark.half, np.array([_WIDTH, self.height]) - mark.half)
        cos, sin = math.cos(math.radians(mark.angle)), math.sin(math.radians(mark.angle))
        lines = [text_box(line) for line in mark.markup.split("\n")]
        for index, line in enumerate(lines):
            along, up = -SIZE * line.width / 2, SIZE * (1.2 * ((len(lines) - 1) / 2 - index) - 0.25)
            start = x + along * cos - up * sin, y + along * sin + up * cos
            self._canvas.write(line, *start, SIZE, mark.angle, mark.colour)

    def _write_legend(self, entries: list[Series], cell: _Cell) -> float:
        """Write a legend across the top of a cell, where it hides nothing, and give its height."""
        rows: list[list[tuple[Series, float]]] = []
        for one in entries:
            length = 34 + SIZE * text_box(marked(one.curve.label, self._language)).width
            if not rows or sum(taken for _one, taken in rows[-1]) + length > cell.width:
                rows.append([])
            rows[-1].append((one, length))
        for index, row in enumerate(rows):
            x, y = cell.at(0.5, 1) + np.array([5 - sum(length for _one, length in row) / 2, -_LINE * (index + 0.5)])
            for one, length in row:
                if one.style == "shaded":
                    self._add(Rectangle((x, y - 4), 20, 4, fc=one.colour, alpha=0.15, lw=0))
                self._add(one.line([x, x + 10, x + 20], [y] * 3, markevery=[1], solid_capstyle="butt"))
                self._put(Writing(np.array([x + 7 + length / 2, y]), marked(one.curve.label, self._language)))
                x += length
        return _LINE * len(rows)

    def _plot(self, panel: Panel, across: Axis, up: Axis, cell: _Cell) -> Mapper:
        """Draw the frame, the grid and the axes' labels."""
        language, labelled = self._language, any(isinstance(item, Label) and item.text for item in panel.items)
        x, y = (
            Scale.fitted(across, panel, 0, 0.08 if across.ticks else 0.02),
            Scale.fitted(up, panel, 1, 0.18 if labelled else 0.06),
        )
        rows = y.ticks(int((cell.height - 32) / 14), language)
        left = max([44.0, *(19 + SIZE * text_box(label).width for _share, label in rows)])
        frame = _Cell(cell.left + left, cell.bottom + 27, cell.width - left - 10, cell.height - 32)
        columns = x.ticks(int(frame.width / 34), language)
        grid = [(frame.at(0, share), frame.at(1, share)) for share, _label in rows]
        grid += [(frame.at(share, 0), frame.at(share, 1)) for share, _label in columns]
        points = np.array([point for ends in grid for point in (*ends, _GAP)]).reshape(-1, 2)
        self._add(Line2D(*points.T, color="#dddddd", lw=0.4, solid_capstyle="butt"))
        self._add(Rectangle(frame[:2], frame.width, frame.height, fill=False, ec=INK, lw=0.5))
        for share, label in rows:
            self._put(Writing(frame.at(0, share), label).clear_of(_LEFT, 3))
        for share, label in columns:
            self._put(Writing(frame.at(share, 0), label).clear_of(_DOWN, 2))
        self._put(Writing(frame.at(0.5, 0) + 20 * _DOWN, x.title(language)))
        self._put(Writing(frame.at(0, 0.5) + (left - 7) * _LEFT, y.title(language), 90))
        origin, size = np.array([x.start, y.start]), np.array([x.end - x.start, y.end - y.start])
        return lambda points: np.asarray(frame.at(0, 0) + (np.array(points) - origin) / size * frame[2:])

    def _sketch(self, panel: Panel, cell: _Cell) -> Mapper:
        scale = self._scale(panel, (cell.width - 8, cell.height - 4))
        origin = cell.at(0.5, 0.5) - np.mean(self._extent(panel, scale), axis=0)
        return lambda points: np.asarray(origin + np.array(points) * scale)

    def _extent(self, panel: Panel, scale: Array) -> tuple[Array, Array]:
        """The corners of a drawing at a scale, with its text."""
        points = [point for mark in self._marks(panel, lambda point: np.array(point) * scale) for point in mark.points]
        for item in panel.items:
            if isinstance(item, Curve | Shape) and len(item.x):
                points += [scale * np.array([end(item.x), end(item.y)]) for end in (min, max)]
        return np.min(points or [np.zeros(2)], axis=0), np.max(points or [np.zeros(2)], axis=0)

    def _scale(self, panel: Panel, room: Point) -> Array:
        """The largest scale at which a drawing fits. Its text does not scale, so this takes a few tries."""
        shape = np.array([1.0, panel.stretch or 1.0])
        low, high = self._extent(panel, shape * 1e9)
        size = np.maximum((high - low) / 1e9, 1e-12)
        factor = whole = float(np.min(room / size))
        for _attempt in range(4):
            low, high = self._extent(panel, shape * factor)
            factor = max(factor + float(np.min((room - (high - low)) / size)), 0.25 * whole)
        return np.asarray(shape * factor)

    def _height_used(self, panel: Panel) -> float:
        above = _LINE * (bool(panel.title) + math.ceil(len(_legend(panel)) / 2))
        room = (_WIDTH / self._figure.columns - 8, self.height - above - 4)
        low, high = self._extent(panel, self._scale(panel, room))
        return float(high[1] - low[1]) + above


def _legend(panel: Panel) -> list[Series]:
    return [one for one in series(panel) if one.curve.label]
