"""The text of one paragraph: runs, links, fields, pictures and equations."""

import io
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

from docx.shared import Pt
from lxml import etree

from .equations import FORMULA, EquationTypesetter, equation
from .html import UNPRINTED, bookmark_name, classes, length
from .ooxml import Node, node, text_node
from .ooxml import field as field_runs
from .pictures import picture
from .reference import Page
from .styles import Styles

_STYLES = {
    "fail": "Fail",
    "failure": "Fail",
    "pass": "Pass",
    "no": "Step Number",
    "remark": "Remark",
    "origin": "Remark",
    "source": "Remark",
    "labels": "Remark",
    "key": "Remark",
    "code": "Code",
}
_FIELDS = {"page-number": "PAGE", "page-count": "NUMPAGES"}
_SPACE = re.compile(r"[ \t\r\n]+")
_LOGO = (198.0, 51.0)
"""The most room for a logo, in points."""
_CAPTION_ROOM = 60


@dataclass(frozen=True)
class Resources:
    """What the whole document shares. `files` are the project's and the templates', by path."""

    styles: Styles
    page: Page
    setter: EquationTypesetter
    files: Mapping[str, bytes]
    serials: "count[int]" = field(default_factory=lambda: count(1))


@dataclass(frozen=True)
class Look:
    """How text is set, beyond its paragraph's style. `size` is in points."""

    style: str = ""
    bold: bool = False
    italic: bool = False
    script: str = ""
    unbroken: bool = False
    size: float = 0

    def within(self, kinds: frozenset[str]) -> "Look":
        """The look inside an element with this tag and these classes."""
        return replace(
            self,
            style=next((style for kind, style in _STYLES.items() if kind in kinds), self.style),
            bold=self.bold or not kinds.isdisjoint(("b", "strong", "fail", "group")),
            italic=self.italic or not kinds.isdisjoint(("i", "em")),
            script="subscript" if "sub" in kinds else "superscript" if "sup" in kinds else self.script,
            unbroken=self.unbroken or "nobr" in kinds,
        )


class Runs:
    """Gathers a paragraph's content, with white space as a browser treats it. `part` will hold its pictures."""

    def __init__(self, resources: Resources, part: Any, width: float) -> None:
        self._resources, self._part, self._width = resources, part, width
        self.nodes: list[Node] = []
        self._space = False
        self._fresh = True

    def text(self, text: str | None, look: Look) -> None:
        """Add text. A space at the start or the end of a line is dropped."""
        text = _SPACE.sub(" ", text or "")
        if words := text.strip(" "):
            lead = " " * ((self._space or text[0] == " ") and not self._fresh)
            self.nodes.append(self.run(lead + (words.replace(" ", "\xa0") if look.unbroken else words), look))
            self._space, self._fresh = text[-1] == " ", False
        elif text:
            self._space = True

    def run(self, text: str, look: Look) -> Node:
        """Text just as it is."""
        properties = [node("w:rStyle", val=self._resources.styles.id(look.style))] if look.style else []
        properties += [node(tag) for tag, wanted in (("w:b", look.bold), ("w:i", look.italic)) if wanted]
        properties += [node("w:sz", val=int(2 * look.size))] if look.size else []
        properties += [node("w:vertAlign", val=look.script)] if look.script else []
        return node("w:r", *([node("w:rPr", *properties)] if properties else []), text_node("w:t", text))

    def control(self, tag: str) -> None:
        """Add a tab or a line break."""
        self.nodes.append(node("w:r", node(tag)))
        self._space, self._fresh = False, True

    def add(self, *nodes: Node) -> None:
        """Add what is not plain text."""
        if self._space and not self._fresh:
            self.nodes.append(self.run(" ", Look()))
        self.nodes += nodes
        self._space = self._fresh = False

    def content(self, element: Node, look: Look) -> None:
        """Add all that is inside an element."""
        self.text(element.text, look)
        for child in element:
            self.element(child, look)
            self.text(child.tail, look)

    def element(self, element: Node, look: Look) -> None:
        """Add an element that stands within a line."""
        kinds = classes(element)
        if element.tag == "br":
            self.control("w:br")
        elif element.tag in ("img", "svg"):
            self.add(self._picture(element))
        elif element.tag == FORMULA:
            setter = self._resources.setter
            self.add(equation(setter.kept[int(element.get("line"))][1], setter.language))
        elif names := kinds & _FIELDS.keys():
            self.add(*field_runs(_FIELDS[min(names)], "1"))
        elif element.tag not in UNPRINTED:
            start = len(self.nodes)
            self.content(element, look.within(kinds))
            if element.tag == "a" and (target := element.get("href", "")).startswith("#") and self.nodes[start:]:
                self.nodes[start:] = [node("w:hyperlink", *self.nodes[start:], anchor=bookmark_name(target[1:]))]

    def _picture(self, element: Node) -> Node:
        tallest = self._resources.page.text_height - _CAPTION_ROOM
        most = _LOGO if "logo" in classes(element) else (self._width, tallest)
        height = length(element, "max-height", tallest) or length(element, "height", tallest) or most[1]
        room = min(most[0], self._width), min(height, tallest)
        source = element.get("src", "") if element.tag == "img" else _inline_drawing(element)
        found = picture(source, self._resources.files, room, length(element, "width", self._width))
        inline = self._part.new_pic_inline(io.BytesIO(found.data), Pt(found.width), Pt(found.height))
        inline.docPr.set("id", str(next(self._resources.serials)))
        inline.docPr.set("descr", element.get("alt") or element.xpath("normalize-space(../figcaption)"))
        return node("w:r", node("w:drawing", inline))


def _inline_drawing(element: Node) -> str:
    """An SVG that a template holds, as a data URL. Reading it as HTML has put its names in lower case."""
    element.set("xmlns", "http://www.w3.org/2000/svg")
    text: str = etree.tostring(element, encoding="unicode", with_tail=False)
    return "data:image/svg+xml," + text.replace("viewbox=", "viewBox=").replace("%", "%25")
