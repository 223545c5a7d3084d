"""Names a table again where it goes on over the page. CSS can repeat its headings, but not its caption."""

from collections.abc import Sequence
from typing import Any

from weasyprint.formatting_structure import boxes
from weasyprint.layout.percent import resolve_percentages

from .painted import Cell, Painted
from .wrapping import Piece, is_simple

_WORDS = "data-continued"
_CLEAR = 2.5
"""Between the words and the table, in CSS pixels."""


def continue_tables(pages: Sequence[Any], named: bool) -> None:
    """Leave the earlier parts of each table open. If `named`, put its `data-continued` above the later parts.

    Those words stand in the room between the header and the text.
    """
    styles: dict[Any, Any] = {}
    earlier: dict[Any, Any] = {}
    for wrapper in (wrapper for page in pages for wrapper in _tables(page._page_box.children[0])):
        element, first = wrapper.element, wrapper.children[0]
        if element in earlier:
            _leave_open(earlier[element])
        earlier[element], words = wrapper, element.get(_WORDS, "")
        if isinstance(first, boxes.TableCaptionBox):
            styles[element] = first.style
        elif named and words and element in styles and all(map(is_simple, words)):
            wrapper.children = (_above(wrapper, words, styles[element]), *wrapper.children)


def _tables(box: Any) -> list[Any]:
    if box.is_table_wrapper:
        return [box] if box.children else []
    return [table for child in box.children if isinstance(child, boxes.BlockBox) for table in _tables(child)]


def _leave_open(wrapper: Any) -> None:
    """Where WeasyPrint moves a table's last rows on to keep them with its note, it leaves the closing rule behind."""
    for table in (child for child in wrapper.children if isinstance(child, boxes.TableBox)):
        table.border_bottom_width = 0


def _above(wrapper: Any, words: str, style: Any) -> Any:
    picture = Painted([Cell(style, [Piece(words, style)])], lambda: [wrapper.width])
    box = boxes.BlockReplacedBox.anonymous_from(wrapper, picture)
    resolve_percentages(box, wrapper)
    box.width, box.height, _ratio = picture.get_intrinsic_size(1, style["font_size"])
    box.position_x, box.position_y = wrapper.content_box_x(), wrapper.content_box_y() - box.height - _CLEAR
    box.background = box.border_image = box.mask_border = None
    return box
