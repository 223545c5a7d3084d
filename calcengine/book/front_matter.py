"""The front matter and the overall conclusion as plain sections, for a medium that does not fill the templates."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from calcengine.core import Check, Trace, Words, catalogue, joined
from calcengine.core.notation.plain import in_words
from calcengine.core.text import spoken
from calcengine.core.trace.particulars import paragraphs

_ = catalogue(__file__)

TITLE = _("General")


class Line(NamedTuple):
    """A paragraph, or an entry of a list with its number or its name."""

    text: Words
    label: Words = ""


class Section(NamedTuple):
    """A heading, and what stands under it."""

    title: Words
    lines: Sequence[Line]
    is_verdict: bool = False


def front_matter(trace: Trace) -> list[Section]:
    """The sections that have anything in them. There are none unless `[book]` has front matter or a conclusion."""
    book = trace.book
    if not (book.description or book.basis or book.standards or book.not_checked or book.conclusion is not None):
        return []
    titles = {chapter.id: chapter.title for chapter in trace.chapters}
    standards = [Line(one.value, one.item) if one.value else Line(one.item) for one in book.standards]
    unchecked = [Line(notice.text, titles.get(notice.calc, _("The whole book"))) for notice in trace.not_checked]
    conclusion = [] if book.conclusion is None else [Line(sentence) for sentence in _conclusion(trace)]
    sections = [
        Section(_("The project"), _prose(book.description, trace)),
        Section(_("Design basis"), [Line(document, f"{n}.") for n, document in enumerate(book.basis, 1)]),
        Section(_("Technical standards"), standards),
        Section(_("Overall conclusion"), conclusion, is_verdict=True),
        Section(_("The author's remarks"), _prose(book.conclusion or "", trace)),
        Section(_("Not checked"), unchecked),
    ]
    return [section for section in sections if section.lines]


def _prose(words: Words, trace: Trace) -> list[Line]:
    return [Line(paragraph) for paragraph in paragraphs(spoken(words, trace.book.language))]


def _conclusion(trace: Trace) -> Iterator[Words]:
    """The sentences of `conclusion.html`, to which a test holds them."""
    if trace.verdict == "fail":
        yield _("The design does not meet the requirements. It must be revised and checked again for:")
        yield from _failures(trace)
    elif trace.verdict == "pass":
        yield _("With the inputs and assumptions in this book, the design meets the requirements that were checked.")
        check = max(trace.counted_checks, key=lambda check: check.utilisation or 0)
        if check.utilisation is not None:
            yield _(
                "The highest utilisation is {utilisation}, at step ({number}): {name}.",
                utilisation=check.utilisation_text,
                number=trace.numbers[check.id],
                name=_name(check),
            )
    else:
        yield _("This book gives calculated values only, and does not show that the design is adequate.")
    if trace.not_checked:
        yield _("This conclusion does not cover what is listed under “Not checked”, which must be checked separately.")
    if trace.warnings:
        yield _("Each warning in this summary must be reviewed before the results are used.")


def _failures(trace: Trace) -> Iterator[Words]:
    for check in (check for check in trace.checks if not check.passed):
        number = trace.numbers[check.id]
        chapter = _("Chapter {number}:", number=number.partition(".")[0])
        yield joined([chapter, _name(check), f"({number})"], " ", " ")


def _name(check: Check) -> Words:
    return check.description or in_words(check.requirement())
