"""Reading a whole book."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

from calcengine.core import InputError, Trace
from calcengine.core.errors import excerpt
from calcengine.core.trace.tables import Table
from calcengine.signoff.pdf.attachments import opened
from calcengine.signoff.pdf.updates import is_timestamp_widget

from . import statements
from .editions import EDITIONS
from .entries import read_entries, read_summary_rows
from .flow import Flow, Span, squeezed
from .ink import Box, Ink, InkReader, Shape
from .ledger import Reading
from .order import arranged
from .outlines import UNKNOWN, book_fonts, fonts_among
from .overview import read_chapter_rows, read_cited_conditions, read_highest_utilisation
from .tables import claim_captions, read_change, read_table
from .visibility import Surroundings

_CATALOGUE = {"/Type", "/Pages", "/Outlines", "/Lang", "/Names", "/OutputIntents", "/AF", "/Metadata", "/AcroForm"}
_CATALOGUE |= {"/Extensions", "/Version", "/DSS", "/Perms", "/MarkInfo", "/StructTreeRoot", "/ViewerPreferences"}
_WITHIN = {"/Names": {"/Dests", "/EmbeddedFiles"}, "/AcroForm": {"/Fields", "/SigFlags"}}
_PAGE = {"/Type", "/Parent", "/MediaBox", "/CropBox", "/Contents", "/Resources", "/TrimBox", "/BleedBox", "/Annots"}
_LINK = {"/Type", "/Subtype", "/Rect", "/BS", "/F", "/Dest", "/A", "/P", "/StructParent", "/Contents"}


@dataclass(frozen=True)
class PagesRead:
    """What reading found. Both lists are empty when the pages show the trace."""

    differences: Sequence[str] = ()
    """Numbers and verdicts that are not the trace's; then what is hidden, covered or out of place."""
    doubts: Sequence[str] = ()
    """What could not be found or explained. A firm's templates may cause these in an honest book."""


def read_pages(pdf: bytes, trace: Trace, templates: Mapping[str, bytes], vouched: bool = False) -> PagesRead:
    """Read a book of a released version. If its templates are `vouched` for, so are their fonts and their artwork.

    Raises:
        InputError: The PDF is damaged.
    """
    known = book_fonts() + fonts_among(list(templates.values()) if vouched else [])
    with opened(pdf) as reader:
        features = list(_features(reader.root_object))
        painter, pages = InkReader(reader, known), []
        for number, page in enumerate(reader.pages, 1):
            try:
                pages.append(painter.page(number, page))
                features += _page_features(pages[-1], page)
            except (ValueError, LookupError, TypeError) as error:
                return PagesRead(features, [f"page {number} cannot be read: {excerpt(str(error), 100)}"])
    strange = next((glyph for ink in pages for glyph in ink.glyphs if glyph.character == UNKNOWN), None)
    if strange and templates:
        return PagesRead(features, [f"page {strange.page} has text in a font that is not the book's own"])
    try:
        text, margins = _read(pages, trace, templates, vouched)
    except (InputError, LookupError, ValueError, TypeError) as error:
        return PagesRead([f"the trace describes no book that could be printed ({excerpt(str(error), 100)})"])
    differences = [*text.differences, *margins.differences, *_flaws(text), *_flaws(margins), *_misplaced(text)]
    return PagesRead([*dict.fromkeys(differences), *features], text.doubts + margins.doubts)


def _read(pages: list[Ink], trace: Trace, templates: Mapping[str, bytes], vouched: bool) -> tuple[Reading, Reading]:
    """The readings of the text, and of what stands beside it."""
    surroundings = {ink.number: Surroundings(ink, vouched) for ink in pages}
    for ink in pages:
        for glyph, flaw in zip(ink.glyphs, surroundings[ink.number].flaws(), strict=True):
            glyph.flaw = flaw
        ink.glyphs = [glyph for glyph in ink.glyphs if not (vouched and glyph.flaw)]
    text, margins = (Reading(Flow(part, surroundings), trace, EDITIONS[trace.engine]) for part in arranged(pages))
    if not text.flow.text:
        text.doubts.append("the pages have no text")
        return text, margins
    _read_text(text, whole=not templates)
    footed = statements.read_footers(text) | statements.read_footers(margins)
    if not templates:
        text.doubts += [f"page {ink.number} lacks its footer" for ink in pages if ink.number not in footed]
    for reading in (text, margins):
        statements.read_the_rest(reading, templates)
    return text, margins


def _read_text(reading: Reading, whole: bool) -> None:
    """Only a firm's templates may leave out some of the prose."""
    trace, chapters = reading.trace, statements.chapter_spans(reading)
    front, captions = Span(0, chapters[0].start), claim_captions(reading)
    for change in trace.since.changes if trace.since else ():
        read_change(reading, change, front.end)
    for chapter, (start, end) in zip(trace.chapters, chapters, strict=True):
        for table in (block for block in chapter.blocks if isinstance(block, Table)):
            read_table(reading, table, [place for place in captions if start < place < end])
    read_chapter_rows(reading, front)
    read_highest_utilisation(reading, front)
    read_entries(reading)
    read_summary_rows(reading, front.end)
    read_cited_conditions(reading, front)
    shown = reading.tabulated | {id for span, id in reading.found if span.start >= front.end}
    reading.doubts += [
        f"{id} ({number}) is not on the pages" for id, number in trace.numbers.items() if id not in shown
    ]
    for chapter, span in zip(trace.chapters, chapters, strict=True):
        missing = statements.read_prose(reading, chapter, span) * whole
        reading.doubts += [
            f"the chapter {chapter.id} does not show {excerpt(str(words), 80)} as the trace has it" for words in missing
        ]
    statements.read_notices(reading, trace.warnings, front, "warning")
    unchecked = statements.unrepeated(reading, trace.not_checked, front)
    statements.read_notices(reading, unchecked, front, "item that was not checked")
    reading.doubts += [
        f"the front matter does not show {excerpt(str(words), 80)} as the trace has it"
        for words in statements.read_front_matter(reading, front) * whole
    ]
    statements.read_verdicts(reading, front, chapters)
    if whole:
        _read_record(reading)
    if since := trace.since:
        for part in filter(lambda text: "." in text, (since.number, since.date, since.revision)):
            for span in reading.flow.free(squeezed(part), *front):
                reading.flow.claim(*span)


def _read_record(reading: Reading) -> None:
    """The cover says which book this is, and the last page gives each input's digest."""
    trace, cover = reading.trace, "".join(glyph.character for glyph in reading.flow.glyphs if glyph.page == 1)
    for words in (
        trace.book.title,
        trace.book.number,
        trace.book.revision,
        trace.book.date,
        *trace.book.signoff.values(),
    ):
        if reading.words(words) not in cover:
            reading.doubts.append(f"the cover does not show {excerpt(str(words))}")
    for name, digest in trace.inputs.items():
        if squeezed(name) + digest not in reading.flow.text:
            reading.doubts.append(f"the pages do not give the true digest of {excerpt(name)}")


def _flaws(reading: Reading) -> Iterator[str]:
    """Each stretch of glyphs that cannot be seen as it should be, named with the words around it."""
    flow, at = reading.flow, 0
    for flaw, glyphs in groupby(flow.glyphs, lambda glyph: glyph.flaw):
        start, at = at, at + len(list(glyphs))
        if flaw:
            subject = next((id for span, id in reading.found if span.start <= start < span.end), "")
            around = flow.shown(start - 8, min(at, start + 40) + 8)
            yield f"{reading.place(start, subject)}: in {around!r}, {flow.text[start:at][:40]!r} is {flaw}"


def _misplaced(reading: Reading) -> Iterator[str]:
    """The text was read in the order of drawing, so that must be the order in which it is seen."""
    flow, found = reading.flow, sorted(reading.found)
    for span, subject in found:
        if (at := flow.backward(*span)) is not None:
            yield f"{reading.place(at, subject)}: {flow.shown(at, min(at + 12, span.end))!r} is out of its place"
    for (upper, subject), (lower, _next) in pairwise(found):
        if not flow.is_above(upper, lower):
            yield f"{reading.place(upper.start, subject)}: a part of it stands among the lines that follow"


def _features(catalogue: Any) -> Iterator[str]:
    """Layers, scripts, actions and form data can all change what a viewer shows."""
    extra = catalogue.keys() - _CATALOGUE
    for key in _WITHIN.keys() & catalogue.keys():
        extra |= catalogue[key].keys() - _WITHIN[key]
    if extra:
        yield f"the PDF has features that a book does not: {excerpt(', '.join(sorted(extra)))}"


def _page_features(ink: Ink, page: Any) -> Iterator[str]:
    """A signature's field covers what lies under it. A link must draw nothing."""
    if extra := page.keys() - _PAGE:
        yield f"page {ink.number} has features that a book's does not: {excerpt(', '.join(sorted(extra)))}"
    for note in (reference.get_object() for reference in page.annotations or ()):
        if is_timestamp_widget(note):
            continue
        if note.get("/Subtype") == "/Widget" and note.get("/FT") == "/Sig":
            ink.shapes.append(Shape(1 << 62, Box.around([*map(float, note["/Rect"])]), picture=True))
            plain = "/V" in note or "/AP" not in note or not note["/AP"]["/N"].get_data().strip()
        else:
            plain = note["/Subtype"] == "/Link" and note.keys() <= _LINK and note["/BS"]["/W"] == 0
            plain = plain and ("/A" not in note or note["/A"]["/S"] == "/URI")
        if not plain:
            yield f"page {ink.number} has an annotation that no book has"
