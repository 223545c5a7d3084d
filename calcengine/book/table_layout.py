"""A table of the trace, as rows of text with column widths that fit the page."""

import math
import re
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from calcengine.core import Step, Trace
from calcengine.core.notation.digits import FIGURES, rounded
from calcengine.core.notation.symbols import split_symbol
from calcengine.core.text import Words, spoken
from calcengine.core.trace.tables import Cell, Column, Table
from calcengine.core.units.units import unit

from .typeset.boxes import SCRIPT
from .typeset.typefaces import width
from .typeset.typesetter import Typesetter

_WIDTH = 482.0
"""Of the text, in points."""
_SIZES = (9.0, 8.0, 7.0)
_PADDING = 0.9
_LONGEST_TAIL = 2.3
"""In ems. What goes on further past its decimal point, as a power of ten does, shifts no other number."""
_LONGEST_UNIT = 4.0
_FEW_ROWS = 20
_NOTHING = Markup()
_GIVEN_FIGURES = 8
_SLIGHT_FIGURES = 2
"""For a value that is negligible in its column, or a difference under one per cent."""
_WORDS = re.compile(r"[\u2e80-\uffef]|[^\s\u2e80-\uffef]+")


@dataclass(frozen=True)
class GridCell:
    """`pad` ems after a number line its decimal point up with the others, under the middle of their heading.

    `link` is its step's anchor. A cell that has an `anchor` is its step's only place in the book, so its row is
    followed by the `number` of each of its cells. In a short table, all the rows then are.
    """

    html: Markup
    numeric: bool = False
    pad: float = 0
    anchor: str = ""
    link: str = ""
    number: str = ""


@dataclass(frozen=True)
class GridColumn:
    """A heading, the symbol and unit under it, and the number of the step that the column is."""

    heading: Markup
    quantity: Markup
    number: str
    anchor: str
    link: str
    numeric: bool
    cells: tuple[GridCell, ...]
    least: float
    most: float
    span: float = 0
    """The width of its numbers, as they stand aligned. This, the two before it and the next are in ems."""
    quantity_width: float = 0
    stacked_quantity: Markup = _NOTHING
    """The unit under the symbol. Where one heading needs that, all take it."""


@dataclass(frozen=True)
class TableLayout:
    """Columns that fit across the page together. Widths are percentages, and the size is in points."""

    columns: tuple[GridColumn, ...]
    rows: tuple[tuple[GridCell, ...], ...]
    widths: tuple[float, ...]
    width: float
    size: float
    labelled: tuple[bool, ...]
    """For each row, whether the numbers of its steps stand under it."""


def values(trace: Trace, column: Column, rows: Sequence[int] | None) -> list[tuple[Step, float] | Words | None]:
    """Each cell of a column: a step and its number in the column's unit, or words."""
    if column.step:
        step = trace[column.step]
        numbers, scale = step.value if isinstance(step.value, tuple) else (step.value,), _scale(step, column)
        return [(step, number * scale) for number in (numbers if rows is None else [numbers[n - 1] for n in rows])]
    cells = column.cells if rows is None else [column.cells[n - 1] for n in rows]
    return [_picked(trace[cell.step], cell, column) if isinstance(cell, Cell) else cell for cell in cells]


def _scale(step: Step, column: Column) -> float:
    return 1 if column.unit is None else unit(step.unit).factor / unit(column.unit).factor


def _picked(step: Step, cell: Cell, column: Column) -> tuple[Step, float]:
    number = step.value[(cell.element or 1) - 1] if isinstance(step.value, tuple) else step.value
    return step, number * _scale(step, column)


def grids(table: Table, trace: Trace, setter: Typesetter, unplaced: set[str]) -> list[TableLayout]:
    """The table, in parts that repeat its first column if it is too wide. It takes the anchors in `unplaced`."""
    first, *rest = (_column(column, table, trace, setter, unplaced) for column in table.columns)
    parts = [[first]]
    for column in rest:
        if parts[-1][1:] and sum(c.least for c in (*parts[-1], column)) * _SIZES[-1] > _WIDTH:
            repeated = tuple(replace(cell, anchor="", number="") for cell in first.cells)
            parts.append([replace(first, anchor="", cells=repeated)])
        parts[-1].append(column)
    return [_fitted(part) for part in parts]


def _fitted(columns: list[GridColumn]) -> TableLayout:
    least, most = sum(column.least for column in columns), sum(column.most for column in columns)
    size = next((size for size in _SIZES if least * size <= 0.95 * _WIDTH), _SIZES[-1])
    total = min(max(1.15 * most, 0.7 * _WIDTH / size), _WIDTH / size)
    widths = _widths(columns, total)
    rooms = [total * each / sum(widths) for each in widths]
    rows = tuple(zip(*map(_centred, columns, rooms), strict=True))
    if any(column.quantity_width + _PADDING > room for column, room in zip(columns, rooms, strict=True)):
        columns = [replace(column, quantity=column.stacked_quantity) for column in columns]
    percentages = tuple(round(100 * each / sum(widths), 2) for each in widths)
    placed = [any(cell.anchor for cell in row) for row in rows]
    labelled = [any(placed) and any(cell.number for cell in row) for row in rows] if len(rows) <= _FEW_ROWS else placed
    return TableLayout(tuple(columns), rows, percentages, round(100 * total * size / _WIDTH, 1), size, tuple(labelled))


def _widths(columns: list[GridColumn], total: float) -> list[float]:
    """The widths in ems. Where some words must wrap, those of the widest columns do so first."""

    def up_to(level: float) -> list[float]:
        return [min(max(level, column.least), column.most) for column in columns]

    levels = [n / 4 for n in range(4 * math.ceil(total) + 1)]
    return up_to(levels[max(bisect(levels, total, key=lambda level: sum(up_to(level))) - 1, 0)])


def _centred(column: GridColumn, room: float) -> tuple[GridCell, ...]:
    """The cells of a column that is `room` ems wide, with its numbers moved as one to the middle."""
    if not column.numeric:
        return column.cells
    margin = max((room - _PADDING - column.span) / 2, *(-cell.pad for cell in column.cells), 0)
    return tuple(replace(cell, pad=round(cell.pad + margin, 2)) for cell in column.cells)


def _column(column: Column, table: Table, trace: Trace, setter: Typesetter, unplaced: set[str]) -> GridColumn:
    def claim(id: str) -> str:
        taken = id in unplaced
        unplaced.discard(id)
        return setter.anchors[id] if taken else ""

    listed = column.list_step or ""
    anchor = claim(listed)
    found = values(trace, column, table.rows)
    aligned = column.unit is not None
    largest = max((abs(cell[1]) for cell in found if aligned and isinstance(cell, tuple)), default=0)
    texts = [_text(cell, column, largest, setter) for cell in found]
    tails = [width(re.sub(r"^−?[0-9]*" if aligned else r"^[^ ]*", "", text)) for text in texts]
    longest = max((tail for tail, cell in zip(tails, found, strict=True) if isinstance(cell, tuple)), default=0)
    usual = min(longest, _LONGEST_TAIL if aligned else _LONGEST_UNIT)
    cells, least, most, span = [], 0.0, 0.0, 0.0
    for cell, text, tail in zip(found, texts, tails, strict=True):
        if isinstance(cell, tuple):
            id, own = cell[0].id, claim(cell[0].id)
            label = "" if listed else trace.numbers[id]
            cells.append(GridCell(setter.words(text), True, usual - tail, own, setter.anchors.get(id, ""), label))
            span = max(span, width(text) + usual - tail)
            least = max(least, width(text) + longest - tail, 0.8 * width(f"({label})"))
        else:
            cells.append(GridCell(setter.words(text if cell is None else cell)))
            least, most = max(least, _longest_word(text)), max(most, width(text))
    heading = spoken(column.heading, setter.language)
    label = unit(column.unit or "").label
    symbol = trace[column.step].symbol if column.step else ""
    named = list(filter(None, [symbol and setter.symbol(symbol), label and Markup("<nobr>({})</nobr>").format(label)]))
    letter, subscript = split_symbol(symbol)
    side_by_side = width(letter, "italic") + SCRIPT * width(subscript) + width(f" ({label})") if named[1:] else 0.0
    number = trace.numbers.get(listed, "")
    least = max(least, _longest_word(heading), width(f"({label})"), 0.7 * width(symbol), 0.9 * width(f"({number})"))
    most = max(least, most, min(width(heading), 12), side_by_side)
    if numeric := any(cell.numeric for cell in cells):
        cells = [  # words and dashes stand in the middle of the numbers
            cell if cell.numeric else replace(cell, numeric=True, pad=max(span - width(text), 0) / 2)
            for cell, text in zip(cells, texts, strict=True)
        ]
        span = max(
            span, *(width(text) for text, cell in zip(texts, found, strict=True) if not isinstance(cell, tuple)), 0
        )
    else:
        least, most = least + _PADDING, most + _PADDING  # words stand well clear of the numbers before them
    link = setter.anchors.get(listed, "")
    return GridColumn(
        setter.words(column.heading),
        Markup(" ").join(named),
        number,
        anchor,
        link,
        numeric,
        tuple(cells),
        least + _PADDING,
        most + _PADDING,
        span,
        side_by_side,
        Markup("<br>").join(named),
    )


def _text(cell: tuple[Step, float] | Words | None, column: Column, largest: float, setter: Typesetter) -> str:
    if not isinstance(cell, tuple):
        return "—" if cell is None else spoken(cell, setter.language)
    step, value = cell
    slight = abs(value) < (1 if (column.unit or step.unit) == "percent" else largest / 1000)
    number = str(rounded(value, _GIVEN_FIGURES if step.is_given else _SLIGHT_FIGURES if slight else FIGURES))
    if column.decimals is not None:
        number = f"{value:z.{column.decimals}f}".replace("-", "−")
    return number if column.unit is not None else unit(step.unit).after(number)


def _longest_word(text: str) -> float:
    return min(1.05 * max(map(width, _WORDS.findall(text)), default=0), 12)
