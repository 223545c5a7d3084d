"""What a book says in words: its headings, verdicts, warnings and footers, and whatever else is left."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass

from calcengine.core import Check, Text, Words, joined
from calcengine.core.formula.expression import Operand
from calcengine.core.trace.chapter import Chapter, File, Notice, Prose, Setting
from calcengine.core.trace.step import Step
from calcengine.core.trace.tables import Table

from .editions import Wording
from .flow import Flow, Span, squeezed
from .ledger import Reading
from .numerals import numerals

_VERDICT_WORD = re.compile("(?i)pass(?:es|ed)?|fail(?:s|ed)?|满足|合格")
_UNWORDED = ("id", "kind", "unit", "uses", "procedure", "step", "results", "key_results", "type", "since")


def chapter_spans(reading: Reading) -> list[Span]:
    """Where each chapter is. Its heading is the largest line, after the cover, that has its number and its title."""
    flow, starts = reading.flow, [0]
    for number, chapter in enumerate(reading.trace.chapters, 1):
        titles = flow.free(reading.words(chapter.title) or str(number), starts[-1])
        numbers = {at: _number_before(flow, at if chapter.title else end) for at, end in titles if flow.page(at) > 1}
        numbered = [at for at in numbers if numbers[at] == number]
        if not numbered:
            reading.doubts.append(f"chapter {number} has no heading on the pages")
        starts.append(max(numbered, key=lambda at: (round(flow.glyphs[at].size), at), default=starts[-1]))
    return [Span(*pair) for pair in zip(starts[1:], [*starts[2:], len(flow.text)], strict=True)]


def _number_before(flow: Flow, at: int) -> int | None:
    """The number just before a place, within one line: the line above a heading may end in a count of checks."""
    start = at
    while start > max(at - 5, 0) and (start == at or not flow.starts_line(start)):
        start -= 1
    numbers = re.findall("[0-9]+", flow.text[start:at])
    return int(numbers[-1]) if numbers and flow.page(start) == flow.page(at) else None


def read_prose(reading: Reading, chapter: Chapter, span: Span) -> list[Words]:
    """Claim a chapter's paragraphs, choices and printed files. Gives those that are not there."""
    passages: list[Words] = ["" if chapter.compact else chapter.purpose, chapter.notes, *chapter.assumptions]
    missing = []
    for block in chapter.blocks:
        if isinstance(block, Prose | Table):
            passages.append(block.text if isinstance(block, Prose) else block.note)
        elif isinstance(block, File) and not isinstance(block.content, Table):
            passages.append(block.content)
        elif isinstance(block, Setting):
            forms = [reading.words(block.description) + colon + reading.words(block.value) for colon in ("", ":")]
            missing += [] if any(_claim_once(reading.flow, form, span) for form in forms) else [block.description]
    passages.sort(key=lambda words: -len(reading.words(words)))
    return missing + [words for words in passages if not _claim_once(reading.flow, reading.words(words), span)]


def read_front_matter(reading: Reading, front: Span) -> list[Words]:
    """Claim the author's description, design basis, standards and closing words. Gives those that are not there."""
    book = reading.trace.book
    passages = [book.description, book.conclusion or "", *book.basis]
    passages += [joined([line.item, line.value], " ", " ") for line in book.standards]
    passages.sort(key=lambda words: -len(reading.words(words)))
    return [words for words in passages if not _claim_once(reading.flow, reading.words(words), front)]


def _claim_once(flow: Flow, text: str, span: Span) -> bool:
    found = min(flow.free(text, *span), key=lambda place: not flow.starts_line(place.start), default=None)
    if found:
        flow.claim(*found)
    return bool(found) or not text


def read_notices(reading: Reading, notices: Sequence[Notice], front: Span, what: str) -> None:
    """Each warning, and each thing that was not checked, stands in the summary."""
    for notice in notices:
        if not _claim_once(reading.flow, reading.words(notice.text), front):
            reading.doubts.append(f"the summary does not show this {what} as the trace has it: {notice.text}")


def unrepeated(reading: Reading, notices: Sequence[Notice], front: Span) -> list[Notice]:
    """These notices, less those of each chapter for which the summary truly refers to an earlier chapter's."""
    first: dict[tuple[Words, ...], int] = {}
    referred = set()
    for number, chapter in enumerate(reading.trace.chapters, 1):
        own = tuple(notice.text for notice in notices if notice.calc == chapter.id)
        if own and reading.edition.same_as and (earlier := first.setdefault(own, number)) != number:
            sentence = reading.words(reading.edition.same_as).format(number=earlier)
            referred |= {chapter.id} if _claim_once(reading.flow, sentence, front) else set()
    return [notice for notice in notices if notice.calc not in referred]


def read_verdicts(reading: Reading, front: Span, chapters: Sequence[Span]) -> None:
    """The verdict of the cover, of the summary and of each chapter, and the counts that go with them."""
    flow, trace, edition = reading.flow, reading.trace, reading.edition
    whole = trace.counted_checks
    pages = {flow.page(at) for at in _read_verdict(reading, front, "the book's verdict", whole)}
    for place, stated in (("cover", 1 in pages), ("summary", pages - {1})):
        reading.doubts += [] if stated else [f"the {place} does not state the verdict"]
    listed = {id for span, id in reading.found if span.start < front.end}
    reading.doubts += [
        f"the summary does not list the failing check {c.id}" for c in whole if not (c.passed or c.id in listed)
    ]
    for found, _counts in _sentences(reading, edition.others_pass, front):
        flow.claim(*found)
    _read_counts(reading, edition.unchecked, front, len(trace.not_checked))
    _read_counts(reading, edition.warnings, front, len(trace.warnings))
    if trace.warnings:
        _read_counts(reading, edition.no_warnings, front, len(trace.warnings))
    for chapter, span in zip(trace.chapters, chapters, strict=True):
        own = [check for check in whole if check.id.startswith(f"{chapter.id}.")]
        if not _read_verdict(reading, span, f"the verdict of {chapter.id}", own):
            reading.doubts.append(f"the chapter {chapter.id} does not state its verdict")
        _read_counts(reading, edition.unchecked, span, sum(notice.calc == chapter.id for notice in trace.not_checked))


def _read_verdict(reading: Reading, span: Span, name: str, checks: Sequence[Check]) -> list[int]:
    """Every sentence in a stretch that gives a verdict must give this one. Gives their places."""
    edition, failed = reading.edition, sum(not check.passed for check in checks)
    true = {"total": len(checks), "failed": failed}
    right = edition.some_fail if failed else edition.all_pass if checks else edition.no_checks
    places = []
    for wording in (edition.some_fail, edition.all_pass, edition.no_checks):
        for found, counts in _sentences(reading, wording, span):
            if wording != right or any(count != true[key] for key, count in counts):
                reading.differs(*found, name, f"{failed} failing of {len(checks)} checks")
            reading.flow.claim(*found)
            places.append(found.start)
    return places


def _read_counts(reading: Reading, wording: Wording, span: Span, true: int) -> None:
    for found, counts in _sentences(reading, wording, span):
        if [count for _key, count in counts] != [true]:
            reading.differs(*found, "", f"a count of {true}")
        reading.flow.claim(*found)


def _sentences(reading: Reading, wording: Wording, span: Span) -> Iterator[tuple[Span, list[tuple[str, int]]]]:
    """Each unclaimed place that has one of these sentences, with its counts by name."""
    flow = reading.flow
    for sentence in wording:
        parts = re.split(r"\{(\w+)\}", reading.words(sentence))
        pattern = re.compile("([0-9]{1,9})".join(map(re.escape, parts[::2])))
        for found in pattern.finditer(flow.text, *span):
            counts = [_whole(flow, Span(*found.span(n + 1)), found.start()) for n in range(len(parts) // 2)]
            start = min([found.end(), *(count.start for count in counts)]) if not parts[0] else found.start()
            end = counts[-1].end if not parts[-1] else found.end()
            if not any(flow.claimed[start:end]):
                yield (
                    Span(start, end),
                    [(key, int(flow.text[a:b])) for key, (a, b) in zip(parts[1::2], counts, strict=True)],
                )


def _whole(flow: Flow, digits: Span, opening: int) -> Span:
    """A count that opens or closes a sentence may have run together with the digits of the next cell."""
    breaks = [at for at in range(digits.start + 1, digits.end) if not flow.is_joined(at)]
    if not breaks:
        return digits
    return Span(breaks[-1], digits.end) if digits.start == opening else Span(digits.start, breaks[0])


def read_footers(reading: Reading) -> set[int]:
    """The engine's version and the digest of the inputs, wherever they are printed. Gives the pages that have both."""
    flow, trace = reading.flow, reading.trace
    footer = reading.words(reading.edition.footer).format(engine=trace.engine, digest=trace.digest[:16])
    pages = set()
    for found in re.finditer("calcengine(?=[0-9])", flow.text):
        end = flow.after(found.end(), trace.engine)
        whole = flow.text.startswith(footer, found.start())
        has_digest = flow.text.startswith(footer[:-16], found.start())
        if end == found.end() or (flow.is_joined(end) and flow.text[end].isalnum()) or has_digest != whole:
            expected = f"calcengine {trace.engine} and inputs {trace.digest[:16]}"
            reading.differs(found.start(), found.start() + len(footer), "", expected)
        flow.claim(found.start(), found.start() + len(footer) if whole else end)
        pages |= {flow.page(end)} if whole else set()
    return pages


def read_the_rest(reading: Reading, templates: Mapping[str, bytes]) -> None:
    """What is left may be the trace's own words or the templates', but no value and no verdict."""
    flow = reading.flow
    known = {reading.words(words) for words in (*_all_words(reading.trace), *reading.edition.harmless)}
    known |= {text.removeprefix(squeezed(f"{reading.trace.project_file}:")) for text in known}  # an input's key
    for text in sorted((text for text in known if re.search("[0-9]", text) or _VERDICT_WORD.search(text)), key=len)[
        ::-1
    ]:
        for start, end in flow.free(text):
            if not (_splits_a_number(flow, start) or _splits_a_number(flow, end)):
                flow.claim(start, end)
    for found in _VERDICT_WORD.finditer(flow.text):
        within_a_word = found[0].isascii() and any(
            flow.is_joined(at) and flow.text[at - 1 : at + 1].isalpha() for at in found.span()
        )
        if not (flow.claimed[found.start()] or within_a_word):
            reading.differs(found.start() - 12, found.end() + 6, "", "no verdict to put there")
    units = tuple({reading.unit(step.unit) for step in reading.trace.steps} - {""})
    written = squeezed(
        b" ".join(data for name, data in templates.items() if name.endswith(".html")).decode(errors="ignore")
    )
    for start, end, _value in numerals(flow, 0, len(flow.text)):
        text = flow.text[start:end]
        heading = flow.gap(start) > 1 and flow.gap(end) > 0.4 and re.fullmatch(r"[1-9][0-9]?\.[1-9][0-9]?", text)
        decimal = "." in text and not heading and not flow.text.startswith(".", end) and text not in written
        if decimal or flow.text[start - 1] in "=≤≥" or _has_unit(flow, end, units):
            reading.doubts.append(
                f"page {flow.page(start)} shows {flow.shown(start - 10, end + 8)!r}, which the trace does not explain"
            )


def _has_unit(flow: Flow, at: int, units: Sequence[str]) -> bool:
    ends = [at + len(label) for label in units if flow.text.startswith(label, at)]
    return flow.gap(at) < 0.4 and any(not (flow.is_joined(end) and flow.text[end].isalnum()) for end in ends)


def _splits_a_number(flow: Flow, at: int) -> bool:
    return flow.is_joined(at) and bool(re.match(r"[0-9][0-9]|[0-9]\.[0-9]|\.[0-9]", flow.text[at - 1 : at + 2]))


def _all_words(item: object) -> Iterator[Words]:
    """Every text in a part of the trace that a book may print."""
    if isinstance(item, Text | str):
        yield item
    elif isinstance(item, tuple | dict):
        for part in (*item, *item.values()) if isinstance(item, dict) else item:
            yield from () if isinstance(part, float) else _all_words(part)
    elif is_dataclass(item) and (isinstance(item, Step) or not isinstance(item, Operand)):
        for each in fields(item):
            yield from () if each.name in _UNWORDED else _all_words(getattr(item, each.name))
