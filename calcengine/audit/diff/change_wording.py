"""Each sort of change, put into words and figures."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from calcengine.audit.phrases import SHORT_LIST, amount, formula, outcome
from calcengine.core import Array, Check, Step, Words, catalogue
from calcengine.core.formula.expression import Apply, Expr, Quoted, walk
from calcengine.core.notation.digits import figures_to_separate, rounded
from calcengine.core.notation.plain import plain
from calcengine.core.text import joined, spoken
from calcengine.core.trace.changes import Change, Subject
from calcengine.core.trace.check import judge
from calcengine.core.units.units import unit

from .equivalence import MOVED, differing, is_input
from .pairing import Choice

_ = catalogue(__file__)


def step_entry(old: Step | None, new: Step | None, moved: NDArray[np.bool_] | None = None) -> Change:
    """A value. With `moved`, the elements that differ, the old value is shown in the new one's unit."""
    step = new or old
    assert step is not None
    subject: Subject = "input" if is_input(step) else "result"
    if old is None or new is None or moved is None:
        before, after = (None if one is None else amount(one.value, one.unit, one.figures) for one in (old, new))
        return Change(subject, step.id, step.description, before, after, step.symbol)
    was, now = old.array / unit(new.unit).factor, np.atleast_1d(new.value)
    at = int(np.argmax(np.round(np.abs(now - was) * moved / np.abs(now - was).max(), 6)))
    figures = max(new.figures, figures_to_separate(was[at], now[at]))
    before, after = (amount(float(values[at]), new.unit, figures) for values in (was, now))
    note: Words = ""
    if isinstance(new.value, tuple):
        note = _("element {n} changes most; {moved} of {count} differ", n=at + 1, moved=moved.sum(), count=len(now))
        if moved.sum() == 1:
            note = _("element {n} of {count}", n=at + 1, count=len(now))
        elif subject == "input" and len(now) <= SHORT_LIST:
            before, after = (amount(tuple(values.tolist()), new.unit, figures) for values in (was, now))
    is_gap = (new.symbol, new.unit) == ("Delta", "percent")  # a percentage of a cross-check's percentage says nothing
    percent = _percent(None if is_gap else was[at], now[at])
    return Change(subject, step.id, step.description, before, after, step.symbol, *percent, note)


def _percent(old: float | None, new: float | None) -> tuple[float | None, str]:
    """The percentage, and how it is printed."""
    if not old or new is None:
        return None, ""
    percent = 100 * (float(new) - float(old)) / float(old)
    return (percent, f"{'+' * (percent > 0)}{rounded(percent, 3)} %") if np.isfinite(percent) else (None, "")


def formula_entry(old: Step | Check, new: Step | Check) -> Change:
    """A step's formula, or a check's condition."""
    before, after = _formula(old), _formula(new)
    note: Words = ""
    if before == after and (taken := [id for id in new.uses if id not in old.uses]):
        note = _("now uses {ids}", ids=joined([*taken[:SHORT_LIST]]))
    elif before == after and (was := _tree(old)) is not None and (now := _tree(new)) is not None:
        before, after = formula(_opened(was)), formula(_opened(now))
        note = _changed_text(was, now)
    return Change(
        "formula", new.id, new.description, before, after, new.symbol if isinstance(new, Step) else "", note=note
    )


def _tree(item: Step | Check) -> Expr | None:
    return item.condition if isinstance(item, Check) else item.expression


def _opened(expr: Expr) -> Expr:
    """A formula with each function written out, and each single text in place of its name."""
    if not isinstance(expr, Apply) or (isinstance(first := expr.args[0], Quoted) and isinstance(first.value, tuple)):
        return expr
    return _opened(first) if expr.op == "call" else replace(expr, args=tuple(map(_opened, expr.args)))


def _changed_text(old: Expr, new: Expr) -> Words:
    """The first item that differs in a list of texts."""
    lists = ([node.value for node in walk(expr) if isinstance(node, Quoted)] for expr in (old, new))
    for was, now in zip(*lists, strict=False):
        if isinstance(was, tuple) and isinstance(now, tuple):
            for n, (before, after) in enumerate(zip(was, now, strict=False), 1):
                if before != after:
                    return _("item {n} was “{before}” and is “{after}”", n=n, before=before, after=after)
    return ""


def _formula(item: Step | Check) -> Words:
    if isinstance(item, Check):
        return formula(item.condition)
    if item.expression is not None:
        return formula(item.expression, item.symbol)
    return _("given") if item.procedure is None else _("numerical procedure")


def choice_entry(old: Choice | None, new: Choice | None) -> Change:
    """A choice. Its id is its chapter and its key."""
    choice = new or old
    assert choice is not None
    key = choice.key or (old.key if old else "") or spoken(choice.setting.description)
    before, after = (None if one is None else one.setting.value for one in (old, new))
    return Change("choice", f"{choice.chapter}.{key}", choice.setting.description, before, after)


def check_moved(old: Check, new: Check, disturbed: bool) -> bool:
    """Whether its numbers differ. If nothing behind them changed, only by one of them being misstated."""
    if not _numbers_differ(old, new):
        return False
    return disturbed or any(_numbers_differ(one, judge("", one.condition, "", None)) for one in (old, new))


def _numbers_differ(old: Check, new: Check) -> bool:
    def numbers(check: Check) -> Array:
        factor = unit(check.unit).factor
        return np.array([check.demand * factor, check.limit * factor, check.utilisation or 0.0])

    unlike = unit(old.unit).dimension != unit(new.unit).dimension
    return unlike or bool(differing(numbers(old), numbers(new), MOVED).any())


def check_entry(old: Check | None, new: Check | None) -> Change:
    """A check. Its subject is `verdict` if that flipped, or if a failing check came or went."""
    check = new or old
    assert check is not None
    flipped = old.passed != new.passed if old and new else not check.passed
    before, after = (None if one is None else outcome(one) for one in (old, new))
    percent = _percent(old.utilisation if old else None, new.utilisation if new else None)
    name = check.description or formula(check.condition)
    note = plain(check.comparison())
    return Change("verdict" if flipped else "check", check.id, name, before, after, "", *percent, note)
