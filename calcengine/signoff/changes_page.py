"""Whether the page of changes tells the truth about this book. What it says of the earlier book cannot be checked."""

import re
from collections.abc import Iterator

from calcengine.core import Check, Step, Trace, Words
from calcengine.core.formula.expression import Expr, refs
from calcengine.core.notation.plain import plain
from calcengine.core.notation.printing import symbolic
from calcengine.core.notation.symbols import distinct_symbols
from calcengine.core.text import Text, spoken
from calcengine.core.trace.changes import Change
from calcengine.core.trace.chapter import Setting
from calcengine.core.trace.particulars import particulars
from calcengine.core.version import ENGINE

from .reading.editions import EDITIONS, Edition
from .reading.flow import squeezed, symbol_text, words_text
from .reading.numerals import NUMBER, Numeral, parsed, unit_text
from .trace_comparison import steps_and_checks

_NO_FORMULA = {"given", "numerical procedure"}


def false_changes(trace: Trace) -> Iterator[str]:
    """Each row whose 'Now' column, or the percentage beside it, is not what the trace has."""
    items = steps_and_checks(trace)
    edition = EDITIONS[trace.engine]
    for change in trace.since.changes if trace.since else ():
        item = items.get(change.id)
        if change.subject == "choice":
            true = _is_a_choice(change, trace)
        elif change.after is None or item is None:
            # A check that is gone may have left its id to the next one.
            true = change.after is None and not isinstance(item, Step)
        elif change.subject == "formula":
            true = _is_its_formula(change.after, item, trace)
        elif isinstance(item, Step):
            true = _is_its_value(change, item, trace, edition) and _has_its_percentage(change, trace)
        else:
            true = _is_its_outcome(change, item, trace, edition) and _has_its_percentage(change, trace)
        if not true:
            now = "that it was removed" if change.after is None else repr(spoken(change.after, trace.book.language))
            yield f"{change.id}: the page of changes says {now} under 'Now', which is not what the book has"


def _said(words: Words | None, trace: Trace) -> str:
    return words_text(words or "", trace.book.language)


def _numbers(text: str) -> list[Numeral]:
    return [parsed(found) for found in NUMBER.finditer(text)]


def _is_a_choice(change: Change, trace: Trace) -> bool:
    chapters = [chapter for chapter in trace.chapters if change.id.startswith(f"{chapter.id}.")]
    settings = [block for chapter in chapters for block in chapter.blocks if isinstance(block, Setting)]
    stated = [(setting.description, setting.value) for setting in settings]
    stated += [(one.description, one.value) for one in particulars(trace) if one.id == change.id]
    return change.after is None or (change.description, change.after) in stated


def _is_its_value(change: Change, step: Step, trace: Trace, edition: Edition) -> bool:
    """One number, the element that the note names, a whole list, or a list's ends and its length."""
    text, values = _said(change.after, trace), step.value if isinstance(step.value, tuple) else (step.value,)
    shape = re.fullmatch(rf"\[?(.+?)\]?{re.escape(unit_text(step.unit, edition))}(\(\D*{len(values)}\D*\))?", text)
    if shape is None or (change.description, change.symbol) != (step.description, step.symbol):
        return False
    if "…" in text:
        values = (*values[:2], values[-1])
    elif values[1:] and "[" not in text:
        element = re.search("[0-9]+", spoken(change.note))
        values = values[int(element[0]) - 1 :][:1] if element else ()
    printed = [NUMBER.fullmatch(part) for part in shape[1].split(",") if part != "…"]
    return len(printed) == len(values) and all(
        found and parsed(found).states(value, edition.figures) for found, value in zip(printed, values, strict=True)
    )


def _is_its_outcome(change: Change, check: Check, trace: Trace, edition: Edition) -> bool:
    text, sides = _said(change.after, trace), _numbers(_said(change.note, trace))
    verdict = _said(edition.changed_pass if check.passed else edition.failed, trace)
    used = text.removeprefix(f"{verdict},{_said(edition.utilisation, trace).lower()}")
    if check.utilisation is None:
        true = text == verdict
    else:
        found = NUMBER.fullmatch(used) if used != text else None
        true = bool(found and parsed(found).states(check.utilisation, edition.utilisation_figures))
    return (
        true
        and len(sides) > 1
        and sides[0].states(check.demand, edition.figures)
        and any(side.states(check.limit, edition.figures) for side in sides[1:])
    )


def _has_its_percentage(change: Change, trace: Trace) -> bool:
    """The percentage lies between those that the two rounded numbers beside it allow."""
    if not change.percent_text:
        return True
    texts = [_said(words, trace) for words in (change.before, change.after, change.percent_text)]
    if "[" in texts[0] or not all(map(_numbers, texts)):
        return "[" in texts[0]
    before, now, percent = (float(_numbers(text)[0].value) for text in texts)
    return abs(before * (1 + percent / 100) - now) <= 0.01 * (abs(now) + abs(before) * (1 + abs(percent) / 100))


def _is_its_formula(words: Words, item: Step | Check, trace: Trace) -> bool:
    """Exactly, in this version's book. An earlier version may write signs otherwise, so there its symbols count."""
    formula: Expr | None = item.condition if isinstance(item, Check) else item.expression
    if formula is None:
        return spoken(words) in _NO_FORMULA
    symbols = distinct_symbols(refs(formula).values(), item.symbol if isinstance(item, Step) else "")
    if trace.engine != ENGINE:
        return "…" in spoken(words) or all(
            symbol_text(ref.symbol) in _said(words, trace) for ref in refs(formula).values()
        )
    line = plain(symbolic(formula, {id: f"${name}$" for id, name in symbols.items()}), trace.book.language)
    true = squeezed(spoken(Text(line, line)))
    start, cut, end = squeezed(spoken(words, trace.book.language)).partition("…")
    return true.startswith(start) and true.endswith(end) if cut else true == start
