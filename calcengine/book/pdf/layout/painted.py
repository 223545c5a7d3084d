"""The text of a short block, or of a whole row of a table, as one picture. Lengths are in CSS pixels."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from calcengine.book.typeset.boxes import Box, TextRun

from .pictures import face, leave_blank
from .wrapping import Piece, broken, extent

ALIGNMENT = {"left": 0.0, "start": 0.0, "center": 0.5, "right": 1.0, "end": 1.0}


class Cell(NamedTuple):
    """Text across `span` columns. `padding` is top, right, bottom and left."""

    style: Any
    pieces: list[Piece]
    column: int = 0
    span: int = 1
    padding: Sequence[float] = (0, 0, 0, 0)
    anchor: str | None = None


class Placed(NamedTuple):
    """A piece, the start of its baseline from the picture's top left corner, and the right edge of its cell."""

    piece: Piece
    x: float
    y: float
    edge: float


class Painted:
    """It has the methods that WeasyPrint asks of an image. `columns` gives the widths, once the layout has them."""

    def __init__(self, cells: list[Cell], columns: Callable[[], Sequence[float]]) -> None:
        self._cells, self._columns = cells, columns
        self._widths: list[float] = []
        self._height = 0.0
        self.placed: list[Placed] = []

    @property
    def anchors(self) -> dict[str, tuple[float, float]]:
        """The left and the right edge of each cell that is a step's place."""
        return {cell.anchor: self._edges(cell) for cell in self._cells if cell.anchor}

    def fit(self, columns: Callable[[], Sequence[float]]) -> None:
        """Take the widths from elsewhere."""
        self._columns = columns

    def settle(self) -> None:
        """Keep the widths, once the pages are made. A layout that WeasyPrint began and gave up may have unset them."""
        self.fit(lambda: self._widths)

    def _edges(self, cell: Cell) -> tuple[float, float]:
        return sum(self._widths[: cell.column]), sum(self._widths[: cell.column + cell.span])

    def _place(self, cell: Cell) -> float:
        """Place a cell's text, and give its height."""
        (y, right, bottom, left), (start, edge) = cell.padding, self._edges(cell)
        room = edge - right - start - left
        for line in broken(cell.pieces, room):
            above, below = extent(line, cell.style)
            spare = max(room - sum(piece.width for piece in line), 0)
            x = start + left + ALIGNMENT[cell.style["text_align_all"]] * spare
            for piece in line:
                self.placed.append(Placed(piece, x, y + above - piece.rise, edge))
                x += piece.width
            y += above + below
        return y + bottom

    def get_intrinsic_size(self, _resolution: float, _em: float) -> tuple[float, float, float]:
        if self._widths != (widths := list(self._columns())):
            self._widths, self.placed = widths, []
            self._height = max(0.01, *map(self._place, self._cells))
        length = max(sum(widths), 0.01)
        return length, self._height, length / self._height

    def draw(self, stream: Any, _width: float, _height: float, _style: Any) -> None:
        seen = (placed for placed in self.placed if not placed.piece.gap)
        for colour, group in groupby(seen, lambda placed: not placed.piece.formula and placed.piece.style["color"]):
            with stream.stacked():
                (_draw_text if colour else _draw_formulas)(stream, list(group))


def _draw_text(stream: Any, group: list[Placed]) -> None:
    stream.transform(d=-1)
    stream.set_color(group[0].piece.style["color"])
    runs = (TextRun(x, -y, 0, piece.text, face(piece.style), piece.style["font_size"]) for piece, x, y, _edge in group)
    leave_blank(stream, Box(tuple(runs)))


def _draw_formulas(stream: Any, group: list[Placed]) -> None:
    """Each is clipped to its box, as any image is. That is how a reader of the pages tells it from the words."""
    for piece, x, y, _edge in group:
        assert piece.formula
        with stream.stacked():
            stream.transform(e=x, f=y - piece.height)
            stream.rectangle(0, 0, piece.width, piece.height)
            stream.clip()
            stream.end()
            piece.formula.draw(stream, piece.width, piece.height, piece.style)
