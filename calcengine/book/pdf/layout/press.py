"""Lays out and paints one part of a book, as plain data that can pass from one process to another."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any

import pydyf

from calcengine.book.typeset.typefaces import font_rules
from calcengine.core.text import Progress, silently

from .engine import fetcher, load_weasyprint, watched
from .overflow import Overflow, overflows
from .painted import Painted
from .parts import leave_page_numbers
from .pictures import Blank, Line, Plate
from .sharing import ANCHOR, move_cell_styles, move_step_ids

FONTS, COLOUR_SPACES = b"fonts", b"colour spaces"
"""These stand for the references to what all the parts share."""

_BASE = "file:///templates/"
_POINTS = 0.75
"""In a CSS pixel."""


@dataclass(frozen=True)
class Job:
    """What the parts of one book share. `keep_ids` is for templates that need the ids of steps."""

    fonts: Mapping[str, bytes]
    styles: str
    files: Mapping[str, bytes]
    pictures: Mapping[str, Line | Plate]
    in_parts: bool
    keep_ids: bool
    own_margins: bool
    """Whether the pages have the built-in margins, which leave room to name a table that is continued."""


@dataclass
class Leaf:
    """A painted page. It has what WeasyPrint asks of a page when it writes the PDF."""

    width: float
    height: float
    bleed: dict[str, float]
    bookmarks: list[Any]
    links: list[Any]
    anchors: dict[str, tuple[float, ...]]
    overflows: list[Overflow]
    commands: list[bytes | Blank]
    forms: dict[None, None] = field(default_factory=dict)

    def paint(self, stream: Any, scale: float) -> None:
        """The commands go in when the book is bound."""


@dataclass
class Part:
    """`objects` holds what the pages' commands name, such as pictures, by its reference within this part.

    The last of them is the dictionary of those resources.
    """

    leaves: list[Leaf]
    objects: dict[bytes, Any]
    fonts: dict[str, Any]
    faults: list[str]


class Press:
    """Loads the fonts and the stylesheet once, for all the parts that this process lays out. It must be closed."""

    def __init__(self, job: Job) -> None:
        self._job, self._weasyprint = job, load_weasyprint()
        self._font_config = self._weasyprint.text.fonts.FontConfiguration()
        self._sheets: list[Any] = []
        self.metadata: Any = None
        """The title and the other properties of the book, once its first part is laid out."""

    def close(self) -> None:
        """WeasyPrint keeps the fonts in a temporary folder, which it would remove only when they are collected."""
        self._font_config.__del__()

    def part(self, text: str, first: bool = False, progress: Progress = silently) -> Part:
        """Lay out and paint a part's HTML. The `first` is the front matter or the whole book; others are chapters."""
        with watched(progress) as faults:
            pages = self._laid_out(text, first, faults)
            return _painted(pages, faults)

    def _laid_out(self, text: str, first: bool, faults: list[str]) -> list[Any]:
        """The steps of WeasyPrint's own `render`, with plain text replaced before the layout."""
        from weasyprint.document import Document, DocumentMetadata, Page, get_html_metadata
        from weasyprint.formatting_structure.build import build_formatting_structure
        from weasyprint.layout import layout_document

        from .continued import continue_tables
        from .parsing import Chapter
        from .replacing import Replacer

        weasyprint, url_fetcher = self._weasyprint, fetcher(self._job.files, faults)
        if not self._sheets:
            self._sheets = [self._stylesheet(faults)]
        html = (weasyprint.HTML if first else Chapter)(string=text, base_url=_BASE, url_fetcher=url_fetcher)
        if first:
            self.metadata = DocumentMetadata(**get_html_metadata(html))
        options = weasyprint.DEFAULT_OPTIONS | {"stylesheets": self._sheets, "cache": self._prepare(html.etree_element)}
        counters = weasyprint.css.counters.CounterStyle()
        context = Document._build_layout_context(html, self._font_config, counters, {}, options)
        root = build_formatting_structure(
            html.etree_element,
            context.style_for,
            context.get_image_from_uri,
            html.base_url,
            context.target_collector,
            counters,
            context.footnotes,
        )
        Replacer().replace(root)
        pages = [Page(sheet) for sheet in layout_document(html, root, context)]
        continue_tables(pages, named=self._job.own_margins)
        return pages

    def _stylesheet(self, faults: list[str]) -> Any:
        """The fonts are served as files, since WeasyPrint reads a data URL letter by letter."""
        job = self._job
        rules = font_rules({face: f"file:///fonts/{face}" for face in job.fonts}) + (job.styles if job.in_parts else "")
        url_fetcher = fetcher({f"fonts/{face}": file for face, file in job.fonts.items()}, faults)
        return self._weasyprint.CSS(string=rules, font_config=self._font_config, url_fetcher=url_fetcher)

    def _prepare(self, root: Any) -> dict[str, Any]:
        """Change the elements for a quicker layout, and give the pictures that they now name."""
        job, pictures = self._job, dict(self._job.pictures)
        if job.in_parts:
            pictures |= leave_page_numbers(root)
        elif (sheet := root.find(".//style[@id='book-styles']")) is not None:
            sheet.text = job.styles
        if not job.keep_ids:
            move_step_ids(root)
        move_cell_styles(root)
        return pictures


def _painted(pages: list[Any], faults: list[str]) -> Part:
    from weasyprint.pdf import _reference_resources

    from .canvas import Canvas

    fonts: dict[int, Any] = {}
    images: dict[str, Any] = {}
    named = {kind: pydyf.Dictionary() for kind in ("ExtGState", "XObject", "Pattern", "Shading")}
    resources, leaves = pydyf.Dictionary(named | {"ColorSpace": COLOUR_SPACES, "Font": None}), []
    for page in pages:
        left, top, right, bottom = (page.bleed[side] for side in ("left", "top", "right", "bottom"))
        paper = (-left, -top, left + page.width + right, top + page.height + bottom)
        stream = Canvas(fonts, paper, resources, images, None, {}, None, compress=True)
        stream.transform(d=-1, f=page.height * _POINTS)
        _add_places(page)
        page.paint(stream, _POINTS)
        links = [(*link[:3], SimpleNamespace()) for link in page.links]  # WeasyPrint notes each annotation on its box
        found = list(overflows(page._page_box))
        leaves.append(
            Leaf(page.width, page.height, page.bleed, page.bookmarks, links, page.anchors, found, _commands(stream))
        )
    pdf = pydyf.PDF()
    before = len(pdf.objects)
    _reference_resources(pdf, resources, images, FONTS, {})
    for font in fonts.values():
        font.hb_font = font.hb_face = None  # these belong to this process, and whole fonts are embedded without them
    objects = {item.reference: _plain(item) for item in pdf.objects[before:]}
    return Part(leaves, objects, {font.hash: font for font in fonts.values()}, faults)


def _add_places(page: Any) -> None:
    """Settle painted text, and add the anchors and links of which WeasyPrint knows nothing."""
    for box in page._page_box.descendants(placeholders=True):
        if box.element is not None and (name := box.element.get(ANCHOR)) and name not in page.anchors:
            x, y, across, down = box.hit_area()
            page.anchors[name] = (x, y, x + across, y + down)
        if isinstance(picture := getattr(box, "replacement", None), Painted):
            picture.settle()
            left, top = box.content_box_x(), box.content_box_y()
            for name, (start, end) in picture.anchors.items():
                page.anchors.setdefault(name, (left + start, top, left + end, top + box.height))
            for piece, x, y, _edge in picture.placed:
                if piece.link:
                    size = piece.style["font_size"]
                    area = (left + x, top + y - size, left + x + piece.width, top + y + 0.3 * size)
                    page.links.append((*piece.link[1], area))


def _commands(stream: Any) -> list[bytes | Blank]:
    return [item if isinstance(item, Blank) else pydyf._to_bytes(item) for item in stream.stream]


def _plain(item: Any) -> Any:
    return pydyf.Stream(_commands(item), item.extra, item.compress) if isinstance(item, pydyf.Stream) else item
