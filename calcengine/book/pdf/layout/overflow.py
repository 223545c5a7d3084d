"""Finds text that has run past the margin, which WeasyPrint allows without a word."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from .painted import Painted

_SLACK = 4.0
"""CSS pixels."""


class Overflow(NamedTuple):
    """For a formula, `room` is the width of its line in ems and `url` names its picture."""

    text: str
    room: float | None = None
    url: str = ""


def overflows(sheet: Any) -> Iterator[Overflow]:
    """Every line of text that passes the right margin of this page's box, or the edge of its cell."""
    stack = [(sheet.children[0], sheet.content_box_x() + sheet.width)]
    while stack:
        box, edge = stack.pop()
        if type(box).__name__ == "TableCellBox":
            edge = min(edge, box.border_box_x() + box.border_width())
        if isinstance(picture := getattr(box, "replacement", None), Painted):
            yield from _in_picture(picture, edge - box.content_box_x(), box.style["font_size"])
        for child in getattr(box, "children", ()):
            if type(child).__name__ != "LineBox":
                stack.append((child, edge))
            elif any(part.position_x + part.margin_width() > edge + _SLACK for part in child.children):
                yield _of_line(box, list(child.descendants()))


def _in_picture(picture: Painted, edge: float, em: float) -> Iterator[Overflow]:
    for piece, x, _y, own_edge in picture.placed:
        if x + piece.width > min(own_edge, edge) + _SLACK:
            yield Overflow("", own_edge / em, str(piece.formula.subject)) if piece.formula else Overflow(piece.text)


def _of_line(block: Any, parts: list[Any]) -> Overflow:
    text = "".join(getattr(part, "text", "") for part in parts)
    if "math" not in block.element.get("class", "").split():
        return Overflow(text)
    url = next((part.element.get("src") for part in parts if part.element_tag == "img"), "")
    return Overflow(text, block.width / block.style["font_size"], url)
