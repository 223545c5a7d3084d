"""What a book says besides its calculation: its cover, its front matter, its pictures, and how its chapters are set.

`diff` compares these, and `verify` holds a page of changes to them. Signed books keep their ids and words, so a
message that has been released must keep its wording in both languages.
"""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from calcengine.core.text import LANGUAGES, Text, Words, catalogue, joined, marked

from .chapter import Chapter
from .contents import Cover
from .figures import PICTURE_HEIGHT, Figure
from .trace import Trace

_ = catalogue(__file__)

_LANGUAGES = {"en": _("English"), "zh": _("Chinese")}
_DETAILS = {"full": _("in full"), "brief": _("in brief")}
_SIGNERS = {
    "prepared": _("Prepared by"),
    "checked": _("Checked by"),
    "approved": _("Approved by"),
    "authorised": _("Authorised by"),
}


class Particular(NamedTuple):
    """One line or paragraph. Its id is `book` or a chapter's id, and then a key or the name of a picture."""

    id: str
    description: Words
    value: Words
    is_entry: bool = False
    """It is one of a list, so that another in its place is a different entry, and no change of this one."""


def particulars(trace: Trace) -> list[Particular]:
    """All that are not blank: the book's, and then each chapter's."""
    found = [*_cover(trace), *_front_matter(trace.book), *_pictures("book", trace.book.figures, trace)]
    for chapter in trace.chapters:
        found += _chapter(chapter)
        found += _pictures(chapter.id, [block for block in chapter.blocks if isinstance(block, Figure)], trace)
    return [one for one in found if one.value]


def _cover(trace: Trace) -> Iterator[Particular]:
    book = trace.book
    yield Particular("book.title", _("Title"), book.title)
    yield Particular("book.project", _("Project"), book.project)
    yield Particular("book.number", _("Document number"), book.number)
    yield Particular("book.revision", _("Revision"), book.revision)
    yield Particular("book.date", _("Date"), book.date)
    yield Particular("book.language", _("Language"), _LANGUAGES[book.language])
    yield Particular("book.organisation", _("Organisation"), book.organisation)
    yield Particular("book.logo", _("Logo"), _digest(book.logo, trace))
    yield Particular("book.detail", _("Printing of the working"), _DETAILS[book.detail])
    for line in book.history:
        parts = [part for part in (line.revision, line.date, line.description, line.by) if part]
        yield Particular("book.history", _("Revision history"), joined(parts, ", ", "，"), is_entry=True)
    for role in (role for role in book.roles if role in book.signoff):
        yield Particular("book.signoff", _SIGNERS[role], book.signoff[role] or "—")


def _front_matter(book: Cover) -> Iterator[Particular]:
    for paragraph in _paragraphs(book.description):
        yield Particular("book.description", _("The project"), paragraph)
    for document in book.basis:
        yield Particular("book.basis", _("Design basis"), document, is_entry=True)
    for line in book.standards:
        yield Particular("book.standards", line.item, line.value or line.item)
    for matter in book.not_checked:
        yield Particular("book.not_checked", _("Not checked"), matter, is_entry=True)
    if book.conclusion is not None:
        yield Particular("book.conclusion", _("Overall conclusion"), _("printed"))
        for paragraph in _paragraphs(book.conclusion):
            yield Particular("book.conclusion", _("The author's remarks"), paragraph)


def _chapter(chapter: Chapter) -> Iterator[Particular]:
    yield Particular(f"{chapter.id}.title", _("Title of the chapter"), chapter.title)
    yield Particular(f"{chapter.id}.detail", _("{title}: working", title=chapter.title), _DETAILS[chapter.detail])
    for paragraph in _paragraphs(chapter.notes):
        yield Particular(f"{chapter.id}.notes", _("{title}: notes", title=chapter.title), paragraph)


def _pictures(owner: str, figures: Sequence[Figure], trace: Trace) -> Iterator[Particular]:
    for figure in (figure for figure in figures if figure.file):
        id = f"{owner}.{figure.file}"
        yield Particular(id, _("Picture"), _digest(figure.file, trace))
        yield Particular(f"{id}.caption", _("Caption of a picture"), figure.caption)
        if figure.height != PICTURE_HEIGHT:
            yield Particular(f"{id}.height", _("Height of a picture"), f"{figure.height:g} mm")


def _digest(file: str, trace: Trace) -> str:
    return trace.inputs.get(file, "")[:12]


def _paragraphs(words: Words) -> Sequence[Words]:
    if isinstance(words, str):
        return paragraphs(words)
    english, chinese = (paragraphs(marked(words, language)) for language in LANGUAGES)
    return [Text(*pair) for pair in zip_longest(english, chinese, fillvalue="")]


def paragraphs(text: str) -> list[str]:
    """A user's text as a book prints it: a blank line parts its paragraphs, and any other break is a space."""
    return [" ".join(part.split()) for part in text.split("\n\n") if part.strip()]
