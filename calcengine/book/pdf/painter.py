"""Paints formulas, figures, rows of tables and page numbers as real text, in fonts that it embeds itself.

The time to lay out a book follows the number of boxes, and a formula in spans takes forty. So each line is handed
to WeasyPrint as a picture, which leaves a blank on its page, and the painter writes the commands for that blank.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import groupby
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from calcengine.book.typeset.boxes import Box
from calcengine.book.typeset.typefaces import face_for, require_glyphs, width
from calcengine.core.text import Language, Progress
from calcengine.core.trace.figures import Figure

from .embedded_font import EmbeddedFont
from .layout.pictures import Blank, Line, Plate

if TYPE_CHECKING:
    from calcengine.book.drawing.figure import Drawing

Commands = list[str | Box]
"""Drawing commands, among which a box stands for its text."""
Drawn = tuple[float, float, Commands]
"""A figure's width and height in points, and what draws it."""

_MARGIN = 0.12
"""Above and below a line, in ems."""


class Painter:
    """`anchors` gives the name of each printed step's destination in the PDF."""

    def __init__(self, anchors: Mapping[str, str], language: Language) -> None:
        self._anchors, self._language = anchors, language
        self._classes: dict[str, str] = {}
        self._lines: dict[str, Box] = {}
        self._figures: dict[str, Figure] = {}
        self._drawings: dict[str, Drawing] = {}
        self._drawn: dict[str, Commands] = {}
        self.pictures: dict[str, Line | Plate] = {}

    @property
    def text(self) -> str:
        """The text of every line."""
        return _text(self._lines.values())

    def line(self, box: Box) -> Markup:
        """An image element that stands for the line."""
        height, depth = round(box.height + _MARGIN, 2), round(box.depth + _MARGIN, 2)
        url = f"formula:{len(self._lines)}"
        self._lines[url], self.pictures[url] = box, Line(url, box.width, height, depth)
        rule = f"height:{height + depth:.2f}rem;vertical-align:{-depth:.2f}rem"
        name = self._classes.setdefault(rule, f"m{len(self._classes)}")
        return Markup(f'<img class="{name}" src="{url}">')

    def stylesheet(self) -> str:
        """The heights of the lines. A class is far quicker to apply than a style attribute."""
        return "\n".join(f".{name}{{{rule}}}" for rule, name in self._classes.items())

    def figure(self, figure: Figure) -> Markup:
        """An image element that stands for the figure, which is yet to be drawn."""
        url = f"figure:{len(self._figures)}"
        self._figures[url] = figure
        return Markup(f'<img src="{url}" alt="">')

    def size_figures(self, done: Mapping[Figure, Drawn]) -> None:
        """Give each figure its picture. Those that are `done` were drawn by a worker."""
        for url, figure in self._figures.items():
            if figure in done:
                width, height, self._drawn[url] = done[figure]
            else:
                from calcengine.book.drawing.figure import Drawing

                drawing = self._drawings[url] = Drawing(figure, self._language)
                width, height = drawing.width, drawing.height
            self.pictures[url] = Plate(url, width, height)

    def draw_figures(self, progress: Progress) -> None:
        """Draw the other figures. The pages need only their sizes, and so can be laid out meanwhile."""
        for number, (url, drawing) in enumerate(self._drawings.items(), 1):
            from .figures import commands

            progress(f"Drawing figure {number} of {len(self._drawings)}")
            self._drawn[url] = commands(drawing)
        for url in self._figures:
            require_glyphs(_text(item for item in self._drawn[url] if isinstance(item, Box)))

    def commands(self, url: str) -> Commands:
        """What draws a line or a figure."""
        return ["0 g", self._lines[url]] if url in self._lines else self._drawn[url]

    def words(self, url: str) -> str:
        """The text of a line."""
        return _text([self._lines.get(url, Box())])

    def links(self, blank: Blank) -> Iterator[tuple[str, list[float]]]:
        """The destination of each symbol in a line, and its rectangle on the paper."""
        a, b, c, d, e, f = blank.matrix
        for run in self._lines.get(blank.subject, Box()).runs if isinstance(blank.subject, str) else ():
            if run.is_symbol and run.link in self._anchors:
                corners = ((run.x - 0.05, run.y - 0.35 * run.size), (run.x + run.width + 0.35, run.y + 0.8 * run.size))
                placed = [part for x, y in corners for part in (a * x + c * y + e, b * x + d * y + f)]
                yield self._anchors[run.link], placed


class Lettering:
    """The fonts that these boxes need, and the commands that write a box in them."""

    def __init__(self, boxes: Iterable[Box]) -> None:
        characters: dict[str, set[str]] = defaultdict(set)
        for face, text in {(run.face, run.text) for box in boxes for run in box.runs}:
            for actual, part, _offset in _by_face(face, text):
                characters[actual].update(part)
        self._fonts = {face: EmbeddedFont(face, characters[face]) for face in sorted(characters)}

    def write(self, box: Box) -> str:
        """The commands for a box at the origin, at one em to the unit."""
        text, rules = ["BT"], []
        for run in box.runs:
            if run.face == "rule":
                rules.append(f"{run.x:.3f} {run.y:.3f} {run.width:.3f} {run.size:.3f} re f")
                continue
            for face, part, offset in _by_face(run.face, run.text):
                font, x = self._fonts[face], run.x + offset * run.size
                text.append(f"/{font.name} {run.size:.4g} Tf 1 0 0 1 {x:.3f} {run.y:.3f} Tm <{font.encode(part)}> Tj")
        return "\n".join([*text, "ET", *rules])

    def add_fonts(self, pdf: Any) -> dict[str, Any]:
        """Add the fonts to the PDF, and give the reference to each by its name."""
        return {font.name: font.add_to(pdf) for font in self._fonts.values()}


def _text(boxes: Iterable[Box]) -> str:
    return " ".join("".join(run.text for run in box.runs) for box in boxes)


@lru_cache(8192)
def _by_face(face: str, text: str) -> list[tuple[str, str, float]]:
    """The parts of a run that one font sets, each with its offset in ems."""
    parts, offset = [], 0.0
    for actual, characters in groupby(text, lambda character: face_for(face, character)):
        if actual:
            parts.append((actual, part := "".join(characters), offset))
            offset += width(part, actual)
    return parts
