"""A trace as one HTML document. WeasyPrint turns it into pages, a browser shows it, and the Word copy follows it."""

import base64
import html
import mimetypes
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from markupsafe import Markup

from calcengine.core import InputError, Trace, catalogue
from calcengine.core.errors import excerpt
from calcengine.core.files.pictures import picture_type
from calcengine.core.text import Progress, silently, spoken
from calcengine.core.trace.figures import Figure

from .raster_images import in_rgb
from .sandbox import render_template, template_text
from .typeset.spans import Spans
from .typeset.typefaces import cut_fonts, font_rules, require_glyphs
from .typeset.typesetter import BoxTypesetter, LineWriter, Typesetter
from .views import Views

MEASURE = 44.0
"""The width of a line of mathematics in the built-in stylesheet, in ems."""

Placer = Callable[[Figure], Markup]
"""Gives the HTML for a figure, in a medium that draws it in its own way and not as SVG."""

_translate = catalogue(__file__)
_STYLES = '<style id="book-styles"></style>'
_SHEETS = ("math.css", "book.css", "extra.css")


@dataclass(frozen=True)
class Document:
    """What a book is made from: a trace, the project's files and a firm's templates, each by its path."""

    trace: Trace
    inputs: Mapping[str, bytes]
    templates: Mapping[str, bytes]
    screen: bool = False
    _drawn: dict[Figure, str] = field(default_factory=dict)

    @cached_property
    def anchors(self) -> dict[str, str]:
        """The HTML id of each step, procedure and check that is printed."""
        return {id: f"s{number}" for id, number in self.trace.numbers.items()}

    def html(self, *, extra: Mapping[str, Any] | None = None, progress: Progress = silently) -> str:
        """The whole document, with its styles, fonts and figures inside it. `extra` adds to the templates' data."""
        page, fonts, styles = self.unstyled(Spans(self.anchors), MEASURE, None, progress, extra)
        urls = {face: f"data:font/otf;base64,{base64.b64encode(file).decode()}" for face, file in fonts.items()}
        sheet = f"{font_rules(urls)}\n{styles}".replace("</", r"<\/")
        return page.replace(_STYLES, f"<style>\n{sheet}\n</style>", 1)

    def unstyled(
        self,
        writer: LineWriter,
        measure: float,
        placer: Placer | None,
        progress: Progress,
        extra: Mapping[str, Any] | None = None,
    ) -> tuple[str, dict[str, bytes], str]:
        """The document with an empty style element, the file of each of its fonts, and its rules."""
        setter = BoxTypesetter(self.trace.book.language, self.anchors, measure, writer)
        page = self.content(setter, {"styles": Markup(_STYLES), **(extra or {})}, progress, placer)
        styles = "\n".join([*(template_text(name, self.templates) for name in _SHEETS), writer.stylesheet()])
        text = html.unescape(page + "".join(self._drawn.values()))
        require_glyphs(text + writer.text)
        return page, cut_fonts(text + styles), styles

    def content(
        self, setter: Typesetter, extra: Mapping[str, Any], progress: Progress = silently, placer: Placer | None = None
    ) -> str:
        """What the book says and in what order, for any medium: the templates, filled in from the view."""
        trace = self.trace
        pictures = self._pictures(progress, placer)
        progress("Typesetting")
        context = Views(trace, setter, pictures).context() | {
            "_": lambda message, **values: setter.words(_translate(str(message), **values)),
            "space": "" if trace.book.language == "zh" else " ",  # beside punctuation, which in Chinese has its own
            "trace": trace,
            "book": trace.book,
            "since": trace.since,
            "verdict": trace.verdict,
            "digest": trace.digest,
            "numbers": dict(trace.numbers),
            "anchors": setter.anchors,
            "roles": trace.book.roles,
            "logo": data_url(trace.book.logo, in_rgb(self.inputs[trace.book.logo]))
            if trace.book.logo in self.inputs
            else "",
            "screen": self.screen,
            "styles": "",
            **extra,
        }
        filters = {
            "words": setter.words,
            "symbol": setter.symbol,
            "plain": lambda words: spoken(words, setter.language),
        }
        page = render_template("book.html", self.templates, context, filters)
        return _without_dead_entries(page) if self.templates else page

    def _pictures(self, progress: Progress, placer: Placer | None) -> dict[Figure, Markup]:
        figures = [block for chapter in self.trace.chapters for block in chapter.blocks if isinstance(block, Figure)]
        files = {figure: self._picture(figure) for figure in (*self.trace.book.figures, *figures) if figure.file}
        figures = [figure for figure in figures if not figure.file]
        if placer:
            return files | {figure: placer(figure) for figure in figures}
        for number, figure in enumerate(figures, 1):
            if figure not in self._drawn:
                from .drawing.svg import draw

                progress(f"Drawing figure {number} of {len(figures)}")
                self._drawn[figure] = draw(figure, self.trace.book.language)
        if self.screen:  # only inline does a figure get the page's fonts
            return files | {figure: Markup(svg) for figure, svg in self._drawn.items()}
        image = Markup('<img src="{}" alt="">')
        drawn = {figure: image.format(data_url("figure.svg", svg.encode())) for figure, svg in self._drawn.items()}
        return files | drawn

    def _picture(self, figure: Figure) -> Markup:
        if figure.file not in self.inputs:
            raise InputError(f"the picture {excerpt(figure.file)} is not among the book's files")
        data = in_rgb(self.inputs[figure.file])
        source, caption = (
            data_url(f"picture.{picture_type(data)}", data),
            spoken(figure.caption, self.trace.book.language),
        )
        return Markup('<img src="{}" alt="{}" style="max-height: {}mm">').format(source, caption, f"{figure.height:g}")


def _without_dead_entries(page: str) -> str:
    """A firm's template may print a part without its id, or not at all. The contents then leave that part out."""
    ids = set(re.findall(r"""\bid=["']([^"']+)""", page))
    return re.sub(
        r'<a class="part[^"]*" href="#([^"]+)">.*?</a>', lambda entry: entry[0] if entry[1] in ids else "", page
    )


def data_url(name: str, data: bytes) -> str:
    """A file as a URL that holds it."""
    return f"data:{media_type(name)};base64,{base64.b64encode(data).decode()}"


def media_type(name: str) -> str:
    """A file's type by its name, the same on every machine."""
    known = {".toml": "application/toml", ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}
    suffix = "." + name.rpartition(".")[2].lower()
    return known.get(suffix) or _TYPES.get(suffix, "application/octet-stream")


_TYPES = mimetypes.MimeTypes().types_map[True]
