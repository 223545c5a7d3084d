"""The printed working of a formula: symbols, then numbers, then the result.

The numbers carry as many figures as it takes for a reader who works them out to get the printed result.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from calcengine.core.errors import InputError
from calcengine.core.formula.evaluation import evaluate, holds, list_length, magnitude, truth
from calcengine.core.formula.expression import (
    Apply,
    Expr,
    Leaf,
    Magnitude,
    Number,
    Quoted,
    Ref,
    apply,
    refs,
    unguarded,
    walk,
    with_leaves,
)
from calcengine.core.formula.operations import ON_WHOLE_LISTS, close
from calcengine.core.units.units import unit

from .digits import ALL, EXACT, FIGURES, Rounded, rounded
from .elements import EQUALS, Row, Sign, separated
from .printing import LONG_LIST, OPPOSITE, RELATION_SIGNS, TERM_BY_TERM, quantity_row, substituted, symbol, symbolic
from .symbols import distinct_symbols

_MOST_TERMS = 12
"""A sum of up to so many terms is written out. Of a longer list, `max` and `min` show only the value that governs."""
_EXTREMES = {"max": np.argmax, "min": np.argmin}
_MOST_OPERATIONS = 4
_ARITHMETIC = frozenset({"add", "sub", "mul", "div", "neg", "abs", "pow", "sqrt"})
_BELOW, _ABOVE = ("le", "lt"), ("ge", "gt")
_REVERSED = {"ge": "≤", "gt": "<"}


@dataclass(frozen=True, slots=True)
class Working:
    """Forms that equal one another, and the conditions, in numbers, that chose the branches taken."""

    forms: tuple[Row, ...]
    reasons: tuple[Row, ...] = ()

    @property
    def row(self) -> Row:
        """The forms joined by equals signs."""
        return separated(list(self.forms), EQUALS)


def work_out(
    expr: Expr, value: Magnitude, code: str, *, name: str = "", element: int | None = None, figures: int = FIGURES
) -> Working:
    """The working from a formula to its value. With `element`, a formula over lists is worked for that one."""
    if element is not None and isinstance(value, tuple):
        value = value[element - 1]
    expr, tests = _as_worked(expr, element), list[_Test]()
    numeric = _Reduction(tests, element).of(expr)
    if isinstance(numeric, Number) or (isinstance(numeric, Ref) and numeric.exact):
        figures = max(figures, EXACT) if numeric.unit == code else figures
    needed = _figures_needed(numeric, value, code, figures)
    used = refs(expr)
    forms = [
        *([symbol(name)] if name else []),
        symbolic(expr, distinct_symbols(used.values(), name)),
        substituted(numeric, needed),
        quantity_row(value, code, figures, whole=True),
    ]
    if not used and numeric == expr:
        del forms[-2]
    elif isinstance(expr, Ref) and expr.symbol == name:  # taken over as it is: h = 2 m, not h = h = 2 m
        del forms[1]
    unrepeated = [form for form, following in zip(forms, [*forms[1:], None], strict=True) if form != following]
    return Working(tuple(unrepeated), _reasons(tests))


def _as_worked(expr: Expr, element: int | None) -> Expr:
    """A formula without its branch's condition, unless an element is shown that does not take that branch."""
    if isinstance(expr, Apply) and expr.op == "among":
        taken = np.atleast_1d(truth(expr.args[0]).si)
        if not (taken[element - 1] if element and len(taken) > 1 else taken.all()):
            return apply("if", expr.args[0], unguarded(expr), 0)
    return unguarded(expr)


def reasons(expr: Expr, element: int | None = None) -> tuple[Row, ...]:
    """The conditions that chose the branches taken in a formula, of any sort of value."""
    tests = list[_Test]()
    _Reduction(tests, element).of(expr)
    return _reasons(tests)


class _Test(NamedTuple):
    """A comparison the way round that it is true: as it was written, and cut down to what was worked out."""

    written: Apply
    reduced: Apply


def _reasons(tests: list[_Test]) -> tuple[Row, ...]:
    """Each comparison once. Two that bound one value from both sides make one range: 1.5 ≤ f = 3.3 ≤ 14."""
    rows, waiting = [], list(dict.fromkeys(tests))
    while waiting:
        test = waiting.pop(0)
        if waiting and (bounds := _range(test, waiting[0]) or _range(waiting[0], test)):
            rows.append(bounds)
            del waiting[0]
        else:
            rows.append(_reason(test))
    return tuple(dict.fromkeys(rows))


def _range(lower: _Test, upper: _Test) -> Row:
    """Empty, unless the first test bounds a value from below and the second bounds it from above."""
    same = lower.written.args[0] == upper.written.args[0] and lower.reduced.args[0] == upper.reduced.args[0]
    if not (same and lower.reduced.op in _ABOVE and upper.reduced.op in _BELOW):
        return ()
    figures = max(_figures_to_decide(lower.reduced), _figures_to_decide(upper.reduced))
    if not all(holds(_as_printed(test.reduced, figures)) for test in (lower, upper)):
        return ()
    (value, low), (_value, high) = _sides(lower, figures), _sides(upper, figures)
    before, after = Sign(_REVERSED[lower.reduced.op], "relation"), Sign(RELATION_SIGNS[upper.reduced.op], "relation")
    return (*separated(low, EQUALS), before, *separated(value, EQUALS), after, *separated(high, EQUALS))


def _sides(test: _Test, figures: int) -> list[list[Row]]:
    """The forms of each side. One that is a single named value keeps its name: L = 50 m."""
    sides = []
    for written, reduced in zip(test.written.args, test.reduced.args, strict=True):
        named = isinstance(written, Ref) or (isinstance(written, Apply) and written.op in ("in_unit", "call"))
        sides.append([*([symbolic(written, {})] if named else []), substituted(reduced, figures)])
    return sides


def _reason(test: _Test) -> Row:
    """A comparison in numbers."""
    sides = _sides(test, _figures_to_decide(test.reduced))
    if test.reduced.op == "eq" and sides[0][-1] == sides[1][-1] and len(sides[0] + sides[1]) > 2:
        return separated(list(dict.fromkeys([*sides[0][:-1], *sides[1]])), EQUALS)
    relation = Sign(RELATION_SIGNS[test.reduced.op], "relation")
    return (*separated(sides[0], EQUALS), relation, *separated(sides[1], EQUALS))


@dataclass(frozen=True)
class _Reduction:
    """A formula cut down to what was worked out: the branch taken, the element picked, the two points interpolated."""

    tests: list[_Test]
    element: int | None

    def of(self, expr: Expr) -> Expr:
        expr = unguarded(expr)
        if isinstance(expr, Ref) and self.element and isinstance(expr.value, tuple):
            return replace(expr, value=expr.value[self.element - 1])
        if isinstance(expr, Quoted) and self.element and isinstance(expr.value, tuple):
            return Quoted(expr.value[self.element - 1])
        if not isinstance(expr, Apply):
            return expr
        if expr.op == "call":
            return (self if expr.args[1:] else replace(self, tests=[])).of(expr.args[0])
        if expr.op == "if" and (chosen := self._branch(expr)) is not None:
            return self.of(chosen)
        if expr.op == "list" and self.element:
            return self.of(expr.args[self.element - 1])
        if expr.op == "index":
            return replace(self, element=round(evaluate(expr.args[1]).si)).of(expr.args[0])
        if expr.op == "interp":
            return self._interpolation(expr)
        if expr.op == "lookup":
            return self._lookup(expr)
        if expr.op == "sum" and (count := _terms(expr)):
            terms = (replace(self, element=n).of(expr.args[0]) for n in range(1, count + 1))
            return Apply("sum", tuple(terms), label=TERM_BY_TERM)
        if expr.op in _EXTREMES and len(expr.args) == 1 and list_length(expr.args[0]) > _MOST_TERMS:
            governing = int(_EXTREMES[expr.op](evaluate(expr.args[0]).si)) + 1
            return replace(self, element=governing).of(expr.args[0])
        inner = replace(self, element=None) if expr.op in ON_WHOLE_LISTS else self
        args = tuple(map(inner.of, expr.args))
        if expr.op == "in_unit" and isinstance(leaf := args[0], Ref):
            stated = magnitude(evaluate(leaf), unit(expr.unit))
            return replace(leaf, value=stated, unit="", exact=leaf.exact and _is_short(stated))
        return expr.on(args)

    def _branch(self, choice: Expr) -> Expr | None:
        """The formula that a chain of choices takes. Only the condition that held is noted, or else why none did."""
        failed: list[_Test] = []
        first = choice
        while isinstance(choice, Apply) and choice.op == "if":
            condition, then, otherwise = choice.args
            if not self.element and list_length(condition):
                break
            outcome, tests = self._decide(condition)
            if outcome:
                self.tests.extend(tests)
                return then
            failed = [old for old in failed if not any(_implies(new, old) for new in tests)] + tests
            choice = otherwise
        self.tests.extend(failed)
        return None if choice is first else choice

    def _decide(self, condition: Expr) -> tuple[bool, list[_Test]]:
        """Whether a condition holds, and the comparisons that settle that."""
        assert isinstance(condition, Apply)
        if condition.op == "not":
            outcome, tests = self._decide(condition.args[0])
            return not outcome, tests
        if condition.op in ("and", "or"):
            settling, together = condition.op == "or", []
            for part in condition.args:
                outcome, tests = self._decide(part)
                if outcome == settling:
                    return outcome, tests
                together += tests
            return not settling, together
        test = replace(condition, args=tuple(map(self.of, condition.args)))
        outcome = holds(test)
        return outcome, [_Test(condition, test if outcome else replace(test, op=OPPOSITE[test.op]))]

    def _lookup(self, expr: Apply) -> Expr:
        values, keys, written = expr.args
        key, whole = self.of(written), replace(self, element=None)
        if list_length(key):
            return replace(expr, args=(whole.of(values), whole.of(keys), key))
        positions = Ref("", "", tuple(np.arange(1.0, list_length(keys) + 1).tolist()), "", True)
        row = replace(self, element=round(evaluate(apply("lookup", positions, keys, key)).si))
        if isinstance(written, Ref) or (isinstance(written, Apply) and written.op == "call"):
            self.tests.append(_Test(apply("eq", written, key), apply("eq", key, key)))
        return row.of(values)

    def _interpolation(self, expr: Apply) -> Expr:
        x, whole = self.of(expr.args[0]), replace(self, element=None)
        at, known = evaluate(x).si, evaluate(expr.args[1]).si
        if np.ndim(at):
            return replace(expr, args=(x, *map(whole.of, expr.args[1:])))
        order = 1 if known[0] < known[-1] else -1
        upper = int(np.clip(np.searchsorted(order * known, order * at), 1, len(known) - 1)) + 1
        x0, x1, y0, y1 = (replace(self, element=n).of(table) for table in expr.args[1:] for n in (upper - 1, upper))
        return y0 + (y1 - y0) * apply("div", x - x0, x1 - x0)


def _terms(total: Apply) -> int:
    """How many terms a sum over lists is written out in, as P₁·x₁ + P₂·x₂; or 0 if it is too long for that."""
    operations = [node.op for node in walk(total.args[0]) if isinstance(node, Apply)]
    is_plain = len(total.args) == 1 and len(operations) <= _MOST_OPERATIONS and _ARITHMETIC.issuperset(operations)
    count = list_length(total.args[0])
    return count if is_plain and 2 <= count <= _MOST_TERMS else 0


def _implies(new: _Test, old: _Test) -> bool:
    """Whether one comparison makes another needless, as L ≥ 50 does L > 5."""
    (value, bound), (same, earlier) = new.reduced.args, old.reduced.args
    for side in (_BELOW, _ABOVE):
        if value == same and new.reduced.op in side and old.reduced.op in side:
            return holds(apply(side[0], bound, earlier))
    return False


def _is_short(value: Magnitude) -> bool:
    return not isinstance(value, tuple) and bool(close(rounded(value, 7).value, value))


def _as_printed(expr: Expr, figures: int) -> Expr:
    def printed(leaf: Leaf) -> Expr:
        if not isinstance(leaf, Ref):
            return leaf
        shown = max(figures, EXACT) if leaf.exact else figures
        if isinstance(leaf.value, tuple):
            return replace(leaf, value=tuple(rounded(item, shown).value for item in leaf.value))
        return Ref(leaf.id, leaf.symbol, rounded(leaf.value, shown).value, leaf.unit, leaf.exact)

    return with_leaves(expr, printed)


def _agrees(got: float, printed: Rounded) -> bool:
    return abs(got - printed.value) <= 0.5 * printed.place * (1 + 1e-9)


def _figures_needed(expr: Expr, value: Magnitude, code: str, result_figures: int) -> int:
    if any(isinstance(ref.value, tuple) and len(ref.value) > LONG_LIST for ref in refs(expr).values()):
        return FIGURES
    printed = [rounded(item, result_figures) for item in (value if isinstance(value, tuple) else (value,))]
    for figures in range(FIGURES, ALL):
        try:
            got = magnitude(evaluate(_as_printed(expr, figures)), unit(code))
        except InputError:  # the rounding made a divisor zero, or the like
            continue
        if all(map(_agrees, got if isinstance(got, tuple) else (got,), printed)):
            return figures
    return ALL


def _figures_to_decide(test: Expr) -> int:
    for figures in range(FIGURES, ALL):
        try:
            if holds(_as_printed(test, figures)):
                return figures
        except InputError:
            continue
    return ALL
