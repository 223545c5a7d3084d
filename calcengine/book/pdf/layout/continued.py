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


def name_continued_tables(pages: Sequence[Any]) -> None:
    """Put each table's `data-continued` above its later parts, in the room between the header and the text."""
    styles: dict[Any, Any] = {}
    for page in pages:
        for wrapper in _tables(page._page_box.children[0]):
            first = wrapper.children[0]
            if isinstance(first, boxes.TableCaptionBox):
                styles[wrapper.element] = first.style
            elif wrapper.element in styles and all(map(is_simple, words := wrapper.element.get(_WORDS))):
                wrapper.children = (_above(wrapper, words, styles[wrapper.element]), *wrapper.children)


def _tables(box: Any) -> list[Any]:
    if box.is_table_wrapper:
        return [box] if box.element.get(_WORDS) and box.children else []
    return [table for child in box.children if isinstance(child, boxes.BlockBox) for table in _tables(child)]


def _above(wrapper: Any, words: str, style: Any) -> Any:
    picture = Painted([Cell(style, [Piece(words, style)])], lambda: [wrapper.width])
    box = boxes.BlockReplacedBox.anonymous_from(wrapper, picture)
    resolve_percentages(box, wrapper)
    box.width, box.height, _ratio = picture.get_intrinsic_size(1, style["font_size"])
    box.position_x, box.position_y = wrapper.content_box_x(), wrapper.content_box_y() - box.height - _CLEAR
    box.background = box.border_image = box.mask_border = None
    return box
