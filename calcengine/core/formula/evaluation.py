"""The value of a formula, and the unit that it is shown in."""

import math
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from calcengine.core import limits
from calcengine.core.errors import InputError
from calcengine.core.units.units import PLAIN, US, Unit, compose, describe_unit, unit, usual_unit

from .expression import Apply, Expr, Leaf, Magnitude, Name, Number, Quoted, Ref, Term, as_node, pi, unguarded, walk
from .operations import ON_TEXT, ON_WHOLE_LISTS, OPERATIONS, Sort, Value, alike, require

_PASSED_ON = {"call": 0, "list": 0, "index": 0, "lookup": 0, "if": 1, "when": 1, "among": 1}
"""The operations whose value is taken from an argument, and that argument's position."""


def evaluate(term: Term) -> Value:
    """The value of a step, a formula or a number, without recording it. Its `si` is in SI base units.

    Raises:
        InputError: The dimensions do not agree, or the result is not a finite number.
    """
    with np.errstate(all="ignore"):
        return _number(as_node(term))


def text_of(term: Term) -> str | tuple[str, ...]:
    """The text, or the list of texts, that a formula gives for which `is_text` holds.

    Raises:
        InputError: The formula has no value.
    """
    with np.errstate(all="ignore"):
        found = _value(as_node(term)).si
    return tuple(map(str, found)) if np.ndim(found) else str(found)


def is_text(expr: Expr) -> bool:
    """Whether a formula gives a text, or a list of texts, rather than numbers."""
    while isinstance(expr, Apply) and expr.op in _PASSED_ON:
        expr = expr.args[_PASSED_ON[expr.op]]
    return isinstance(expr, Quoted)


def truth(condition: Term) -> Value:
    """The value of a condition: true or false, or a list of them.

    Raises:
        InputError: `condition` is no comparison, or its sides differ in dimension.
    """
    with np.errstate(all="ignore"):
        return _condition(as_node(condition))


def holds(condition: Term) -> bool:
    """Whether a condition is true, for every element of a list. Values equal but for rounding error are equal.

    Raises:
        InputError: `condition` is no comparison, or its sides differ in dimension.
    """
    return bool(np.all(truth(condition).si))


def measured(magnitude: Magnitude, shown: Unit) -> Value:
    """The value of a number, or a list, in a unit."""
    si = np.array(magnitude) * shown.factor if isinstance(magnitude, tuple) else magnitude * shown.factor
    sort = Sort.DEGREES if shown.code == "deg" else Sort.RADIANS if shown.is_angle else Sort.NUMBER
    return Value(si, shown.dimension, sort)


def magnitude(value: Value, shown: Unit) -> Magnitude:
    """The number, or the list, that a value is in a unit."""
    if value.dimension != shown.dimension and value.sort != Sort.ZERO:
        asked = f"{shown.label} is {describe_unit(shown)}" if shown.code else "a plain number is expected"
        raise InputError(f"the result is {value}, but {asked}")
    if type(value.si) is float:  # a Python float overflows with no warning
        return float(_finite(Value(value.si / shown.factor + 0.0)).si)
    with np.errstate(all="ignore"):
        number = _finite(Value(value.si / shown.factor + 0.0)).si
    return tuple(number.tolist()) if np.ndim(number) else float(number)


def natural_unit(expr: Expr, value: Value) -> Unit:
    """The unit for a result when none is asked for: an operand's if one fits, or else the usual one."""
    expr = unguarded(expr)
    if isinstance(expr, Number | Ref) or (isinstance(expr, Apply) and expr.op == "with_unit"):
        return unit(expr.unit)
    seen = [unit(node.unit) for node in walk(expr) if not isinstance(node, Name) and node.unit]
    if value.sort >= Sort.RADIANS:
        return next((shown for shown in seen if shown.is_angle), unit("deg"))
    if value.dimension == PLAIN:
        return unit("")
    if fitting := [shown for shown in seen if shown.dimension == value.dimension and _carries_over(shown, expr, seen)]:
        return fitting[0]
    lengths = (name for shown in seen if not any(shown.dimension[1:]) for name, _ in shown.parts)
    length = next((name for name in lengths if unit(name).dimension == unit("m").dimension), None)
    if length and not any(value.dimension[1:]):
        return compose(((length, value.dimension[0]),))
    usual = usual_unit(value.dimension, us=any(name in US for shown in seen for name, _ in shown.parts))
    return unit("kPa") if usual.code == "MPa" and _is_pressure(value, seen) else usual


def _is_pressure(value: Value, seen: list[Unit]) -> bool:
    """A stress under 1 MPa that comes from metres alone is a soil's or a load's."""
    fine = any(name in ("mm", "cm", "MPa", "GPa") for shown in seen for name, _ in shown.parts)
    return not fine and bool(0 < np.abs(value.si).max() < 1e6)


def _carries_over(shown: Unit, expr: Expr, seen: list[Unit]) -> bool:
    """Some units say more than their dimension: mm²/m is per width, and 2π·f is no longer in hertz."""
    if shown.code == "Hz":
        return pi not in walk(expr)
    sides = {power > 0 for name, power in shown.parts if unit(name).dimension == unit("m").dimension}
    return len(sides) < 2 or all(other.dimension == PLAIN or len(other.parts) == len(shown.parts) for other in seen)


def _finite(value: Value) -> Value:
    finite = math.isfinite(value.si) if isinstance(value.si, float) else np.isfinite(value.si)
    require(finite, "the value is too large to hold, or is not a number")
    return value


def _number(expr: Expr) -> Value:
    if (value := _value(expr)).sort == Sort.TEXT:
        raise InputError("a text is not a number; compare it with == or != after 'if', or give it to lookup")
    return value


def _value(expr: Expr) -> Value:
    if not isinstance(expr, Apply):
        return _leaf(expr)
    if expr.op == "if":
        return _branch(*expr.args)
    if expr.op == "call":
        return _value(expr.args[0])
    if expr.op == "when":
        return _when(*expr.args)
    if expr.op == "among":  # over a list, the elements that are left out have a placeholder
        return _branch(expr.args[0], expr.args[1], Quoted("") if is_text(expr) else Number(0))
    if expr.op in ("in_unit", "with_unit"):
        return _restated(expr)
    value = _operate(expr)
    if value.sort == Sort.CONDITION:
        raise InputError("a comparison is not a number; use it after 'if' or in a check")
    if max(map(abs, value.dimension)) > 4 * limits.UNIT_EXPONENT:
        raise InputError(f"a unit is raised past the limit of power {4 * limits.UNIT_EXPONENT}")
    return value if value.sort == Sort.TEXT else _finite(value)


def _when(condition: Expr, then: Expr) -> Value:
    """A formula of one branch of a sheet. It has no value where that branch is not the one taken."""
    test = _condition(condition)
    require(test.si, "no case applies: a value is outside those for which this formula is given")
    value = _value(then)
    _same_length(test, value)
    if not np.ndim(test.si) or np.ndim(value.si):
        return value
    return value._replace(si=np.full(len(test.si), value.si, object if value.sort == Sort.TEXT else float))


def _leaf(leaf: Leaf) -> Value:
    if isinstance(leaf, Quoted):
        return Value(np.array(leaf.value, object) if isinstance(leaf.value, tuple) else leaf.value, PLAIN, Sort.TEXT)
    if isinstance(leaf, Name):
        if leaf != pi:
            raise InputError(f"'{leaf.text}' is not defined")
        return Value(math.pi, PLAIN, Sort.OF_PI)
    if isinstance(leaf, Number) and leaf.value == 0 and not leaf.unit:
        return Value(0.0, PLAIN, Sort.ZERO)
    return _finite(measured(leaf.value, unit(leaf.unit)))


def _operate(expr: Apply) -> Value:
    if expr.op not in OPERATIONS:
        return _condition(expr)
    values = list(map(_value if expr.op in ON_TEXT else _number, expr.args))
    if expr.op not in ON_WHOLE_LISTS:
        _same_length(*values)
    return OPERATIONS[expr.op](*values)


def _same_length(*values: Value) -> None:
    lengths = {len(value.si) for value in values if isinstance(value.si, np.ndarray)}
    if len(lengths) > 1:
        shortest, longer, *_others = sorted(lengths)
        raise InputError(f"lists of {shortest} and {longer} elements cannot be combined")


def _condition(expr: Expr) -> Value:
    if isinstance(expr, Apply) and expr.op == "not":
        return Value(np.logical_not(_condition(expr.args[0]).si), PLAIN, Sort.CONDITION)
    if isinstance(expr, Apply) and expr.op in ("and", "or"):
        first = _condition(expr.args[0])
        if not np.ndim(first.si) and bool(first.si) == (expr.op == "or"):
            length = list_length(expr.args[1])
            return first._replace(si=np.full(length, first.si)) if length else first
        _same_length(first, second := _condition(expr.args[1]))
        return first._replace(si=first.si & second.si if expr.op == "and" else first.si | second.si)
    if isinstance(expr, Apply) and expr.op in OPERATIONS and (value := _operate(expr)).sort == Sort.CONDITION:
        return value
    raise InputError("a condition is a comparison, such as h > 300 mm")


def _branch(condition: Expr, then: Expr, otherwise: Expr) -> Value:
    test = _condition(condition)
    if np.ndim(test.si):
        both = _where_taken(then, test.si), _where_taken(otherwise, ~test.si)
        dimension, sort = alike("choose between", both)
        chosen = np.where(test.si, both[0].si, both[1].si)
        return Value(chosen.astype(object) if sort == Sort.TEXT else chosen, dimension, sort)
    taken, other = (then, otherwise) if test.si else (otherwise, then)
    values = [_value(taken)]
    with suppress(InputError):  # the condition may be there to keep the other branch from dividing by zero
        values.append(_value(other))
    return Value(values[0].si, *alike("choose between", values))


def _where_taken(branch: Expr, taken: Any) -> Value:
    """A branch over a list. It need have no value for the elements that take the other branch."""
    if length := list_length(branch):
        _same_length(Value(taken), Value(np.empty(length)))
    try:
        return _value(branch)
    except InputError:
        if taken.all():
            raise
        if not taken.any():
            return Value("", PLAIN, Sort.TEXT) if is_text(branch) else Value(0.0, PLAIN, Sort.ZERO)
    value = _value(for_elements(branch, taken))
    spread = np.full(len(taken), "", object) if value.sort == Sort.TEXT else np.zeros(len(taken))
    spread[taken] = value.si
    return value._replace(si=spread)


def elementwise(expr: Apply) -> range:
    """The positions of the arguments that an operation takes element by element."""
    if expr.op in ("interp", "call"):
        return range(1)
    return range(2, 3) if expr.op == "lookup" else range(0 if expr.op in ON_WHOLE_LISTS else len(expr.args))


def list_length(expr: Expr) -> int:
    """The length of the list that a formula gives, or 0, without working it out."""
    if not isinstance(expr, Apply):
        return len(expr.value) if isinstance(expr, Ref | Quoted) and isinstance(expr.value, tuple) else 0
    if expr.op == "list":
        return len(expr.args)
    return max((list_length(expr.args[n]) for n in elementwise(expr)), default=0)


def for_elements(expr: Expr, kept: Any) -> Expr:
    """A formula over some elements of its lists. `kept` is true for each element that stays."""
    if isinstance(expr, Ref) and isinstance(expr.value, tuple) and len(expr.value) == len(kept):
        return replace(expr, value=tuple(compress(expr.value, kept)))
    if isinstance(expr, Quoted) and isinstance(expr.value, tuple) and len(expr.value) == len(kept):
        return Quoted(tuple(compress(expr.value, kept)))
    if not isinstance(expr, Apply):
        return expr
    if expr.op == "list" and len(expr.args) == len(kept):
        return replace(expr, args=tuple(compress(expr.args, kept)))
    each = elementwise(expr)
    return replace(expr, args=tuple([for_elements(arg, kept) if n in each else arg for n, arg in enumerate(expr.args)]))


def _restated(expr: Apply) -> Value:
    value, stated = _number(expr.args[0]), unit(expr.unit)
    if expr.op == "with_unit":
        if value.dimension != PLAIN:
            raise InputError(f"an empirical formula gives a plain number, not {value}; state the unit of every value")
        return _finite(measured(1.0, stated)._replace(si=value.si * stated.factor))
    if value.dimension != stated.dimension:
        raise InputError(f"{value} cannot be stated in {stated.label or 'no unit'}")
    return _finite(Value(value.si / stated.factor))
