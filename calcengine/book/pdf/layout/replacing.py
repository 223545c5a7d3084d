"""Puts one painted box in the place of a row of a table, or of the lines of a short block.

The time to lay out a book follows the number of boxes, and each stretch of words costs several. The painted text
follows its computed style: its alignment, size, colour, weight and slant. Text whose style asks for anything more,
such as another font, an underline or a background of its own, is left to WeasyPrint.
"""

from collections.abc import Iterator
from typing import Any

from weasyprint.formatting_structure import boxes

from calcengine.book.typeset.typefaces import FAMILIES

from .painted import ALIGNMENT, Cell, Painted
from .pictures import Line
from .sharing import ANCHOR
from .wrapping import FORMULA, GAP, Piece, is_simple

_SIDES = ("top", "right", "bottom", "left")
_PADDING = [f"padding_{side}" for side in _SIDES]
_REQUIRED = {
    "font_family": tuple(FAMILIES.strip('"').split('", "')),
    "font_stretch": "normal",
    "font_variant_caps": "normal",
    "font_variant_position": "normal",
    "text_decoration_line": "none",
    "text_indent": (0, "px"),
    "text_overflow": "clip",
    "block_ellipsis": "none",
    "letter_spacing": "normal",
    "word_spacing": 0,
    "hyphens": "manual",
    "direction": "ltr",
    "visibility": "visible",
}
_OF_TEXT = {
    *("color", "font_family", "font_size", "font_style", "font_weight", "line_height", "lang", "vertical_align"),
    *("text_align_all", "text_align_last", "white_space", "word_break", "overflow_wrap", "text_transform"),
    *("display", "unicode_bidi", "content"),
    *(f"text_decoration_{part}" for part in ("line", "color", "style", "thickness")),
}
"""What a rule may set on text that is painted."""
_OF_SPANS = _OF_TEXT | {"margin_left", "padding_right"}
_OF_CELLS = _OF_TEXT | {*_PADDING, "width", "box_sizing", *(f"border_{side}_color" for side in _SIDES)}
_ACROSS = ("margin_left", "margin_right", "padding_left", "padding_right")
_OF_BLOCKS = _OF_TEXT | {*_PADDING, *(f"margin_{side}" for side in _SIDES), "clear"}
_OF_FORMULAS = {"height", "vertical_align", "overflow"}
_MOST_EMS = 140
"""About three lines. Longer text may have to go on over the page, which a picture cannot."""
_CLEARANCE = 0.01


class _NotPlain(Exception):
    """This text is left to WeasyPrint."""


class Replacer:
    """Styles are shared by many boxes, so it judges each once."""

    def __init__(self) -> None:
        self._judged: dict[int, bool] = {}

    def replace(self, block: Any, beside: Any = None) -> None:
        """Replace what can be painted in a block's flow. `beside` is a box that floats at its right."""
        if len(block.children) == 1 and isinstance(block.children[0], boxes.LineBox):
            self._replace_lines(block, beside)
            return
        floating, children = None, list(block.children)
        for index, child in enumerate(children):
            if isinstance(child, boxes.TableBox):
                self._replace_rows(child)
            elif child.is_floated():
                if floating or child.style["float"] != "right" or not isinstance(child, boxes.BlockBox):
                    break
                floating = child
            elif isinstance(child, boxes.BlockBox) and child.is_in_normal_flow() and _has_one_column(child.style):
                self.replace(child, floating)
                if not floating and (merged := _merged(child, block)):
                    children[index] = merged
        block.children = tuple(children)

    def _replace_lines(self, block: Any, beside: Any) -> None:
        try:
            cell = Cell(block.style, self._text(block))
        except _NotPlain:
            return
        picture = Painted([cell], lambda: [block.width - (beside.margin_width() + _CLEARANCE if beside else 0)])
        block.children = (boxes.BlockReplacedBox.anonymous_from(block, picture),)

    def _replace_rows(self, table: Any) -> None:
        style = table.style
        if style["table_layout"] != "fixed" or style["width"] == "auto":  # its text would decide its widths
            return
        rows = [row for group in table.children for row in group.children]
        spanned = any(cell.rowspan != 1 for row in rows for cell in row.children)
        plain = not spanned and style["border_collapse"] == "separate" and not any(style["border_spacing"])
        for row in rows:
            if plain and row is not rows[0] and (cells := self._cells(row)):  # the first row sets the columns' widths
                picture = Painted(cells, lambda: table.column_widths)
                whole = boxes.TableCellBox.anonymous_from(row, [boxes.BlockReplacedBox.anonymous_from(row, picture)])
                whole.grid_x, whole.colspan, whole.rowspan = 0, sum(cell.colspan for cell in rows[0].children), 1
                row.children = (whole,)
                continue
            for cell in row.children:
                if cell.style["vertical_align"] in ("top", "middle", "bottom"):
                    self.replace(cell)

    def _cells(self, row: Any) -> list[Cell]:
        """None at all, unless each has only text and padding."""
        cells = []
        try:
            for cell in row.children:
                style = cell.style
                if not _sets_only(style, _OF_CELLS) or style["vertical_align"] != "top":
                    raise _NotPlain
                padding = [_pixels(style[side]) for side in _PADDING]
                cells.append(
                    Cell(style, self._text(cell), cell.grid_x, cell.colspan, padding, cell.element.get(ANCHOR))
                )
        except _NotPlain:
            return []
        return cells

    def _text(self, block: Any) -> list[Piece]:
        if not self._is_plain(block.style) or block.first_line_style or block.first_letter_style:
            raise _NotPlain
        if "::" in block.element_tag:
            raise _NotPlain
        pieces = [piece for line in block.children for piece in self._pieces(line, Piece("", block.style))]
        words = [piece for piece in pieces if not piece.gap and not piece.formula]
        if not all(map(is_simple, "".join(piece.text for piece in words))):
            raise _NotPlain
        if sum(piece.width for piece in words) > _MOST_EMS * block.style["font_size"]:
            raise _NotPlain
        return pieces

    def _pieces(self, box: Any, outer: Piece) -> Iterator[Piece]:
        """The text in a box, which lies in text like `outer`."""
        style = box.style
        if isinstance(box, boxes.TextBox):
            yield Piece(box.text, *outer[1:])
        elif isinstance(box, boxes.LineBox):
            for child in box.children:
                yield from self._pieces(child, outer)
        elif isinstance(box, boxes.InlineBox) and _sets_only(style, _OF_SPANS) and self._is_plain(style):
            if "::" in box.element_tag and box.element_tag != "br::before":  # it may await a page's number
                raise _NotPlain
            own = Piece("", style, outer.rise + _rise(style), box.link or outer.link)
            if gap := _pixels(style["margin_left"]):
                yield outer._replace(text=GAP, gap=gap)
            for child in box.children:
                yield from self._pieces(child, own)
            if gap := _pixels(style["padding_right"]):
                yield outer._replace(text=GAP, gap=gap)
        elif isinstance(getattr(box, "replacement", None), Line) and _sets_only(style, _OF_FORMULAS):
            height = _pixels(style["height"])
            yield Piece(FORMULA, style, outer.rise + _rise(style), outer.link, formula=box.replacement, height=height)
        else:
            raise _NotPlain

    def _is_plain(self, style: Any) -> bool:
        if id(style) not in self._judged:
            self._judged[id(style)] = (
                all(style[name] == value for name, value in _REQUIRED.items())
                and style["text_align_all"] in ALIGNMENT
                and style["text_align_last"] in ("auto", style["text_align_all"])
                and style["white_space"] != "pre-wrap"
                and style["font_size"] > 0
                and (isinstance(style["line_height"], float) or getattr(style["line_height"], "unit", "") == "px")
            )
        return self._judged[id(style)]


def _merged(block: Any, parent: Any) -> Any:
    """One box for a block and the picture that fills it, where the block adds only space round the picture."""
    filled = len(block.children) == 1 and block.children[0].element is block.element
    picture = getattr(block.children[0], "replacement", None) if filled else None
    if not isinstance(picture, Painted) or not _sets_only(block.style, _OF_BLOCKS):
        return None
    if any(getattr(block.style[name], "unit", "") != "px" for name in _ACROSS):
        return None
    space = sum(block.style[name].value for name in _ACROSS)
    picture.fit(lambda: [parent.width - space])
    return boxes.BlockReplacedBox(block.element_tag, block.style, block.element, picture)


def _has_one_column(style: Any) -> bool:
    return bool(style["column_count"] == style["column_width"] == "auto")


def _sets_only(style: Any, known: set[str]) -> bool:
    return hasattr(style, "cascaded") and style.cascaded.keys() <= known


def _pixels(length: Any) -> float:
    if getattr(length, "unit", "") != "px":
        raise _NotPlain
    return float(length.value)


def _rise(style: Any) -> float:
    if (rise := style["vertical_align"]) == "baseline":
        return 0.0
    if not isinstance(rise, int | float):
        raise _NotPlain
    return float(rise)
