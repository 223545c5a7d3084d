"""An HTML table as a Word table, with its heading rows repeated on every page."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from docx.text.parfmt import ParagraphFormat

from .html import classes, length
from .ooxml import Node, node, twips
from .styles import Styles

CHANGED = {"val": "single", "sz": 18, "space": 4, "color": "B3261E"}
"""The bar beside what differs from an earlier revision."""

_BOOK_WIDTH = 482.0
"""The width in points for which the view fits a grid's columns and chooses its size."""
_STYLES = {"results": "Book Results", "form": "Book Form", "list": "Book Table", "grid": "Book Table"}
_STEP_COLUMN = 40.0
_LEAST_COLUMN = 30.0
_SIGNATURE = 57.0
_MOST_SPANNED = 200

Fill = Callable[[Node, float, float], list[Node]]
"""Gives a cell's paragraphs, from its element, its width, and the size of its text if that is not the style's."""


class _Cell(NamedTuple):
    """`continued` is the part of a cell that lies in a later row."""

    element: Node
    column: int
    columns: int
    rows: int
    continued: bool = False


def table(element: Node, styles: Styles, room: float, fill: Fill, changed: bool) -> Node | None:
    """The table within `room` points, or None if it has no cell."""
    rows = [row for row in element.xpath("tr | thead/tr | tbody/tr | tfoot/tr") if row.xpath("td | th")]
    if not rows:
        return None
    kinds, cells = classes(element), list(_placed(rows))
    wanted = length(element, "width", _BOOK_WIDTH if "grid" in kinds else room) or room
    widths = _widths(cells, min(wanted, room))
    size = (length(element, "font-size", 9) or 0) * min(room / wanted + 0.01, 1)
    style = next((name for kind, name in _STYLES.items() if kind in kinds), "Book Results")
    headed = rows[0].getparent().tag == "thead"
    properties = node(
        "w:tblPr",
        node("w:tblStyle", val=styles.id(style)),
        node("w:tblW", w=twips(sum(widths)), type="dxa"),
        node("w:jc", val="center"),
        node("w:tblLayout", type="fixed"),
        node("w:tblLook", val="0620" if headed else "0600", firstRow=int(headed), noHBand=1, noVBand=1),
    )
    made = node("w:tbl", properties, node("w:tblGrid", *(node("w:gridCol", w=twips(width)) for width in widths)))
    for index, (row, own) in enumerate(zip(rows, cells, strict=True)):
        barred = changed or "changed" in classes(row)
        made.append(line := node("w:tr", _row_properties(row)))
        line.extend(_cell(cell, widths, size if size < 9 else 0, fill, barred, "form" in kinds) for cell in own)
        if index == len(rows) - 1:
            break
        leads = "group" in classes(row) or "labels" in classes(rows[index + 1])
        if leads or kinds & {"short", "signoff"} or index in (0, len(rows) - 2):
            for paragraph in line.xpath("w:tc/w:p"):
                ParagraphFormat(paragraph).keep_with_next = True
    return made


def _placed(rows: list[Node]) -> Iterator[list[_Cell]]:
    """Each row's cells, with those that reach down into it."""
    above: dict[int, _Cell] = {}
    for row in rows:
        placed: list[_Cell] = []
        waiting, column = row.xpath("td | th")[::-1], 0
        while waiting or column in above:
            if column in above:
                cell = above.pop(column)
            else:
                element = waiting.pop()
                cell = _Cell(element, column, _span(element, "colspan"), _span(element, "rowspan"))
            placed.append(cell)
            column += cell.columns
        above = {cell.column: cell._replace(rows=cell.rows - 1, continued=True) for cell in placed if cell.rows > 1}
        yield placed


def _span(cell: Node, name: str) -> int:
    text = cell.get(name, "")
    return min(max(int(text), 1), _MOST_SPANNED) if text.isdecimal() else 1


def _widths(cells: list[list[_Cell]], whole: float) -> list[float]:
    """The first row gives the widths, and the columns that have none share the rest."""
    given: list[float | None] = [None] * max(row[-1].column + row[-1].columns for row in cells)
    for cell in cells[0]:
        kinds = classes(cell.element)
        usual = _STEP_COLUMN if "no" in kinds else 0.46 * whole if "stated" in kinds else None
        if width := length(cell.element, "width", whole) or usual:
            given[cell.column : cell.column + cell.columns] = [width / cell.columns] * cell.columns
    share = max((whole - sum(filter(None, given))) / max(given.count(None), 1), _LEAST_COLUMN)
    widths = [width or share for width in given]
    return [width * whole / sum(widths) for width in widths]


def _row_properties(row: Node) -> Node:
    properties = node("w:trPr", node("w:cantSplit"))
    if any("signature" in classes(box) for box in row.iter("div")):
        properties.append(node("w:trHeight", val=twips(_SIGNATURE)))
    if row.getparent().tag == "thead":
        properties.append(node("w:tblHeader"))
    return properties


def _cell(cell: _Cell, widths: list[float], size: float, fill: Fill, barred: bool, form: bool) -> Node:
    width, heading = sum(widths[cell.column : cell.column + cell.columns]), cell.element.tag == "th"
    properties = node("w:tcPr", node("w:tcW", w=twips(width), type="dxa"))
    if cell.columns > 1:
        properties.append(node("w:gridSpan", val=cell.columns))
    if cell.continued or cell.rows > 1:
        properties.append(node("w:vMerge", val="continue" if cell.continued else "restart"))
    if barred and not cell.column:
        properties.append(node("w:tcBorders", node("w:left", **CHANGED)))
    if heading:
        properties.append(node("w:shd", val="clear", fill="EEF1F5") if form else node("w:vAlign", val="bottom"))
    empty = cell.element.makeelement("td")
    return node("w:tc", properties, *fill(empty if cell.continued else cell.element, width, size))
