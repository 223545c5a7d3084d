"""The summary's table of chapters, and the sentences of the overall conclusion that give a figure."""

import re
from collections.abc import Sequence

from calcengine.core import Check
from calcengine.core.formula.expression import Number, walk

from .flow import Span
from .ledger import Reading
from .numerals import LABEL, numeral_at, numerals

_FULL_STOP = re.compile(r"。|\.(?![0-9])")


def read_chapter_rows(reading: Reading, front: Span) -> None:
    """Each row gives a chapter's count of checks, its highest utilisation, its verdict, and two more counts."""
    flow, trace, headings = reading.flow, reading.trace, reading.words(reading.edition.chapter_headings)
    table = next(flow.free(headings, *front), None)
    if table is None:
        return None
    at = table.end
    for number, chapter in enumerate(trace.chapters, 1):
        at = flow.after(at, headings)  # they are repeated on a new page
        checks = [check for check in trace.counted_checks if check.id.startswith(f"{chapter.id}.")]
        counts = [sum(one.calc == chapter.id for one in notices) for notices in (trace.not_checked, trace.warnings)]
        name = f"{number}{reading.words(chapter.title)}"
        end = _past_cells(reading, at + len(name), checks, counts) if flow.text.startswith(name, at) else None
        if end is None:
            failed = sum(not check.passed for check in checks)
            expected = f"{failed} failing of {len(checks)} checks, {counts[0]} not checked and {counts[1]} warnings"
            return reading.differs(at, at + len(name) + 16, f"the summary of {chapter.id}", expected)
        flow.claim(at, at := end)
    return None


def _past_cells(reading: Reading, start: int, checks: Sequence[Check], counts: Sequence[int]) -> int | None:
    edition, worst = reading.edition, _worst(checks)
    verdict = "—" if worst is None else reading.words(edition.passed if worst.passed else edition.failed)
    used = "—" if worst is None or worst.utilisation is None else worst.utilisation
    at: int | None = start
    for cell in (len(checks), used, verdict, *counts):
        if at is None:
            break
        if isinstance(cell, str):
            at = at + len(cell) if reading.flow.text.startswith(cell, at) else None
        else:
            at = reading.past_value(at, cell, "", edition.utilisation_figures if isinstance(cell, float) else 17)
    return at


def read_highest_utilisation(reading: Reading, front: Span) -> None:
    """The conclusion gives the book's highest utilisation, and then the number of its check."""
    flow, worst = reading.flow, _worst(reading.trace.counted_checks)
    for start, at in flow.free(reading.words(reading.edition.highest_utilisation), *front):
        printed, label = numeral_at(flow, at), LABEL.search(flow.text, at, at + 40)
        if worst is None or worst.utilisation is None:
            reading.differs(start, at + 20, "", "no utilisation")
        elif not (printed and printed.states(worst.utilisation, reading.edition.utilisation_figures)):
            reading.differs(start, at + 20, worst.id, f"a utilisation of {worst.utilisation:.5g}")
        elif not label or label[1] != reading.trace.numbers.get(worst.id):
            reading.differs(start, at + 20, worst.id, "this check as the one with the highest utilisation")
        else:
            flow.claim(start, label.end())


def read_cited_conditions(reading: Reading, front: Span) -> None:
    """The conclusion calls a check that has no description by its condition, whose constants are claimed here.

    The condition follows the number of the check with the highest utilisation, and stands before that of a failure.
    """
    flow, trace = reading.flow, reading.trace
    unnamed = {trace.numbers.get(check.id): check for check in trace.counted_checks if not check.description}
    rows = {span.start for span, _id in reading.found}
    for label in LABEL.finditer(flow.text, *front):
        if (check := unnamed.get(label[1])) is None or label.start() in rows:
            continue
        if check.passed:
            stop = _FULL_STOP.search(flow.text, label.end(), front.end)
            name = Span(label.end(), stop.start() if stop else label.end())
        else:
            name = Span(flow.text.rfind(":", front.start, label.start()) + 1, label.start())
        constants = [node for node in walk(check.condition) if isinstance(node, Number)]
        for numeral in list(numerals(flow, *name)):
            for constant in constants:
                stated = any(numeral.states(sign * constant.value, reading.edition.figures) for sign in (1, -1))
                if stated and flow.text.startswith((reading.unit(constant.unit), ",", "]"), numeral.end):
                    flow.claim(numeral.start, numeral.end)


def _worst(checks: Sequence[Check]) -> Check | None:
    return max(checks, key=lambda check: (not check.passed, check.utilisation or 0), default=None)
