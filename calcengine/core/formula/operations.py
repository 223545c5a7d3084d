"""What each operation of a formula does to values and their dimensions."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from functools import lru_cache, reduce
from typing import Any, NamedTuple

import numpy as np

from calcengine.core import limits
from calcengine.core.errors import InputError, excerpt, suggest
from calcengine.core.notation.digits import rounded
from calcengine.core.units.units import PLAIN, Dimension, describe

EQUAL = 1e-12
"""Values closer than this, relatively, differ only by rounding error."""
CANCELLED = 1e-14
"""A sum this much smaller than its terms is zero."""


class Sort(IntEnum):
    """What a dimension cannot tell."""

    TEXT = -2
    OF_PI = -1  # a multiple of π, which is an angle in radians beside one in degrees
    NUMBER = 0
    ZERO = 1  # a bare 0, which suits any dimension
    RADIANS = 2
    DEGREES = 3
    CONDITION = 4


class Value(NamedTuple):
    """A float or an array in SI base units; or a text, or an array of texts."""

    si: Any
    dimension: Dimension = PLAIN
    sort: Sort = Sort.NUMBER

    def __str__(self) -> str:
        if self.sort == Sort.TEXT:
            return "a text"
        return "an angle" if self.sort >= Sort.RADIANS else describe(self.dimension)


class NoValue(InputError):
    """An operation has no value for these numbers. Over a list, `valid` is true for the elements that have one."""

    valid: Any = False


def require(valid: Any, message: str) -> None:
    """Raise `NoValue` unless a test holds for every element."""
    if not (valid is True or np.all(valid)):
        error = NoValue(message)
        error.valid = valid
        raise error


def alike(action: str, values: Sequence[Value]) -> tuple[Dimension, Sort]:
    """The dimension that values must share to be added or compared."""
    if all(value[1:] == values[0][1:] for value in values[1:]):
        return values[0].dimension, values[0].sort
    texts = any(value.sort == Sort.TEXT for value in values)
    first, *rest = [value for value in values if texts or value.sort != Sort.ZERO] or values
    for other in rest:
        if other.dimension != first.dimension or (other.sort == Sort.TEXT) != (first.sort == Sort.TEXT):
            raise InputError(f"cannot {action} {first} and {other}")
    sorts = {value.sort for value in (first, *rest)}
    if {Sort.DEGREES, Sort.NUMBER} <= sorts:
        raise InputError(
            f"cannot {action} an angle in degrees and a plain number; "
            "give the number a unit (deg or rad), or show the angle in radians with -> rad"
        )
    return first.dimension, max(sorts)


def _plain(name: str, value: Value, angle: bool = False) -> Any:
    if value.dimension != PLAIN or (value.sort == Sort.DEGREES and not angle):
        hint = "; for its size in radians, divide it by 1 rad" if value.sort == Sort.DEGREES else ""
        raise InputError(f"{name} takes {'an angle' if angle else 'a plain number'}, not {value}{hint}")
    return value.si


def _single(name: str, value: Value) -> float:
    if np.ndim(value.si):
        raise InputError(f"{name} must be one value, not a list")
    return float(value.si)


def _cleared(result: Any, scale: Any) -> Any:
    """The result, or zero where it is only the rounding error of values of this size."""
    return result * (abs(result) > CANCELLED * scale) + 0.0


def _sum(action: str, sign: int) -> Callable[[Value, Value], Value]:
    return lambda a, b: Value(_cleared(a.si + sign * b.si, abs(a.si)), *alike(action, (a, b)))


def _product(a: Value, b: Value, si: Any, sign: int) -> Value:
    return Value(si, *_of_product(a.dimension, a.sort, b.dimension, b.sort, sign))


@lru_cache(4096)
def _of_product(a: Dimension, a_sort: Sort, b: Dimension, b_sort: Sort, sign: int) -> tuple[Dimension, Sort]:
    """The dimension and the sort of a product, or with a `sign` of −1, of a quotient."""
    dimension = tuple([round(p + sign * q, 9) for p, q in zip(a, b, strict=True)])
    sorts = (a_sort, b_sort)
    angles = [sort for sort in sorts if sort >= Sort.RADIANS]
    if len(angles) == 1 and a == b == PLAIN and (sign > 0 or b_sort < Sort.RADIANS):
        return _whole(dimension), angles[0]
    of_pi = sorts == (Sort.OF_PI, Sort.NUMBER) or (sign > 0 and sorts == (Sort.NUMBER, Sort.OF_PI))
    return _whole(dimension), Sort.OF_PI if of_pi and not any(dimension) else Sort.NUMBER


def _whole(dimension: Dimension) -> Dimension:
    """Three cube roots make a whole power again."""
    return tuple([round(power) if abs(power - round(power)) < 1e-7 else power for power in dimension])


def _divide(a: Value, b: Value) -> Value:
    require(b.si != 0, "division by zero")
    return _product(a, b, a.si / b.si, -1)


def _power(base: Value, exponent: Value) -> Value:
    n = _plain("an exponent", exponent)
    require(abs(n) <= limits.EXPONENT, f"an exponent is past the limit of {limits.EXPONENT}")
    n = np.where(close(n, np.rint(n)), np.rint(n), n)[()]
    require((base.si >= 0) | (n == np.rint(n)), "a negative number has no real root or fractional power")
    require((base.si != 0) | (n >= 0), "division by zero: zero to a negative power")
    dimension = PLAIN
    if base.dimension != PLAIN:
        times = _single("the exponent of a value with a unit", Value(n))
        dimension = _whole(tuple(round(power * times, 9) for power in base.dimension))
    return Value(np.power(base.si, n), dimension)


def _root(value: Value, degree: Value) -> Value:
    n = _single("the degree of a root", Value(_plain("the degree of a root", degree)))
    require(n >= 1, "the degree of a root must be 1 or more")
    if n % 2 == 1:
        size = _power(value._replace(si=abs(value.si)), Value(1 / n))
        return size._replace(si=np.sign(value.si) * size.si)
    return _power(value, Value(1 / n))


def _circular(name: str, over: Any, under: Any) -> Callable[[Value], Value]:
    def function(angle: Value) -> Value:
        x = _plain(name, angle, angle=True)
        top, bottom = (_cleared(part(x), np.minimum(abs(x), 1e4)) if part else 1.0 for part in (over, under))
        place = "a right angle" if under is np.cos else "0° and 180°"
        require(bottom != 0, f"{name} is infinite at {place} (division by zero)")
        return Value(top / bottom)

    return function


def _inverse(name: str, function: Any) -> Callable[[Value], Value]:
    def inverse(value: Value) -> Value:
        x = _plain(name, value)
        require(abs(x) <= 1 + EQUAL, f"{name} takes a number from −1 to 1")
        return Value(function(np.clip(x, -1, 1)), PLAIN, Sort.RADIANS)

    return inverse


def _atan2(y: Value, x: Value) -> Value:
    alike("take atan2 of", (y, x))
    require((y.si != 0) | (x.si != 0), "atan2 of zero and zero has no value")
    return Value(np.arctan2(y.si, x.si), PLAIN, Sort.RADIANS)


def _logarithm(name: str, function: Any) -> Callable[[Value], Value]:
    def logarithm(value: Value) -> Value:
        require(_plain(name, value) > 0, f"{name} takes a number above zero")
        return Value(_cleared(function(value.si), 0.1))

    return logarithm


def _stepped(name: str, function: Any) -> Callable[[Value], Value]:
    def stepped(value: Value) -> Value:
        x = _plain(f"{name} (divide by the step first, as in {name}(h / 10 mm) * 10 mm)", value)
        halves = np.rint(2 * x) / 2
        return Value(function(np.where(close(x, halves), halves, x)[()]) + 0.0)

    return stepped


_round = _stepped("round", lambda x: np.sign(x) * np.floor(abs(x) + 0.5))


def _round_to(value: Value, places: Value) -> Value:
    n = _plain("the number of decimals", places)
    require(close(n, np.rint(n)) & (abs(n) <= 15), "the number of decimals must be a whole number from −15 to 15")
    scale = 10.0 ** np.rint(n)
    return Value(_round(value._replace(si=value.si * scale)).si / scale)


def _pairwise(function: Any) -> Callable[..., Value]:
    return lambda *values: Value(reduce(function, [value.si for value in values]), *alike("compare", values))


def _reduce(action: str, function: Callable[[Any], Any]) -> Callable[..., Value]:
    return lambda *values: Value(function(np.hstack([value.si for value in values])), *alike(action, values))


def _list(*values: Value) -> Value:
    dimension, sort = alike("list", values)
    require(not any(np.ndim(value.si) for value in values), "an element of a list must be one value, not a list")
    return Value(np.array([value.si for value in values], object if sort == Sort.TEXT else float), dimension, sort)


def _index(values: Value, position: Value) -> Value:
    require(np.ndim(values.si) == 1, "only a list has elements; this is one value")
    n, count = _single("a position", Value(_plain("a position", position))), len(values.si)
    valid = close(n, round(n)) and 1 <= round(n) <= count
    require(valid, f"there is no element {rounded(n)}; this list's elements count from 1 to {count}")
    return values._replace(si=values.si[round(n) - 1])


def _lookup(values: Value, keys: Value, key: Value) -> Value:
    return values._replace(si=values.si[rows_of(values, keys, key)])


def rows_of(values: Value, keys: Value, key: Value) -> Any:
    """The position, counting from 0, of a key among the keys; or that of each key of a list."""
    alike("look up with", (keys, key))
    paired = np.ndim(keys.si) == 1 and np.shape(keys.si) == np.shape(values.si)
    require(paired, "lookup takes two lists of the same length, the values and their keys, and then the key to find")
    rows = {wanted: _row(keys, wanted) for wanted in dict.fromkeys(np.atleast_1d(key.si).tolist())}
    return np.array([rows[wanted] for wanted in key.si.tolist()]) if np.ndim(key.si) else next(iter(rows.values()))


def _row(keys: Value, wanted: Any) -> int:
    is_text = keys.sort == Sort.TEXT
    found = np.flatnonzero(keys.si == wanted if is_text else close(keys.si, wanted))
    what = excerpt(wanted) if is_text else "the key"
    if not found.size:
        hint = suggest(wanted, keys.si) if is_text else "; for a value between two rows, use interp"
        raise InputError(f"lookup finds no row with {what}{hint}")
    if found.size > 1:
        raise InputError(f"lookup finds {what} more than once, as items {found[0] + 1} and {found[1] + 1}")
    return int(found[0])


def _interpolate(x: Value, xs: Value, ys: Value) -> Value:
    alike("interpolate with", (x, xs))
    paired = np.ndim(xs.si) == 1 and np.shape(xs.si) == np.shape(ys.si) and len(xs.si) > 1
    require(paired, "interp takes a value and two lists of the same length, two or more")
    order = 1 if xs.si[0] < xs.si[-1] else -1
    known, values = xs.si[::order], ys.si[::order]
    require(np.diff(known) > 0, "the first list of interp must rise or fall throughout")
    slack = EQUAL * np.abs(known).max()
    inside = (x.si >= known[0] - slack) & (x.si <= known[-1] + slack)
    require(inside, "the value is outside the first list of interp, which never extrapolates")
    return ys._replace(si=_cleared(np.interp(x.si, known, values), np.interp(x.si, known, np.abs(values))))


def close(a: Any, b: Any) -> Any:
    """Whether two values are equal but for rounding error."""
    return abs(a - b) <= EQUAL * np.maximum(abs(a), abs(b))


def _relation(function: Any, when_equal: bool) -> Callable[[Value, Value], Value]:
    def relation(a: Value, b: Value) -> Value:
        if alike("compare", (a, b))[1] == Sort.TEXT:
            return Value(np.asarray(function(np.asarray(a.si, object), b.si), bool)[()], PLAIN, Sort.CONDITION)
        return Value(np.where(close(a.si, b.si), when_equal, function(a.si, b.si))[()], PLAIN, Sort.CONDITION)

    return relation


def _function(name: str, function: Any, sort: Sort = Sort.NUMBER) -> Callable[[Value], Value]:
    return lambda value: Value(function(_plain(name, value)), PLAIN, sort)


RELATIONS: dict[str, Callable[..., Value]] = {
    "le": _relation(np.less, True),
    "lt": _relation(np.less, False),
    "ge": _relation(np.greater, True),
    "gt": _relation(np.greater, False),
    "eq": _relation(np.equal, True),
    "ne": _relation(np.not_equal, False),
}

REDUCTIONS: dict[str, Callable[..., Value]] = {
    "min": _reduce("compare", np.min),
    "max": _reduce("compare", np.max),
    "sum": _reduce("add", lambda x: _cleared(np.sum(x), np.abs(x).max())),
    "mean": _reduce("add", lambda x: _cleared(np.sum(x), np.abs(x).max()) / len(x)),
}

FUNCTIONS: dict[str, Callable[..., Value]] = {
    "sqrt": lambda value: _root(value, Value(2.0)),
    "root": _root,
    "abs": lambda value: value._replace(si=abs(value.si)),
    "sin": _circular("sin", np.sin, None),
    "cos": _circular("cos", np.cos, None),
    "tan": _circular("tan", np.sin, np.cos),
    "sec": _circular("sec", None, np.cos),
    "csc": _circular("csc", None, np.sin),
    "cot": _circular("cot", np.cos, np.sin),
    "asin": _inverse("asin", np.arcsin),
    "acos": _inverse("acos", np.arccos),
    "atan": _function("atan", np.arctan, Sort.RADIANS),
    "atan2": _atan2,
    **{name: _function(name, getattr(np, name)) for name in ("sinh", "cosh", "tanh", "exp")},
    "ln": _logarithm("ln", np.log),
    "log10": _logarithm("log10", np.log10),
    "floor": _stepped("floor", np.floor),
    "ceil": _stepped("ceil", np.ceil),
    "round": _round,
    "interp": _interpolate,
    "lookup": _lookup,
    **REDUCTIONS,
}
"""The operations that a formula calls by name."""

OPERATIONS: dict[str, Callable[..., Value]] = {
    "add": _sum("add", 1),
    "sub": _sum("subtract", -1),
    "mul": lambda a, b: _product(a, b, a.si * b.si, 1),
    "div": _divide,
    "pow": _power,
    "neg": lambda value: value._replace(si=0.0 - value.si),
    "list": _list,
    "index": _index,
    "round_to": _round_to,
    "least": _pairwise(np.minimum),
    "greatest": _pairwise(np.maximum),
    **RELATIONS,
    **FUNCTIONS,
}

ARGUMENTS: dict[str, int | None] = {
    **dict.fromkeys((*FUNCTIONS, "neg", "not", "in_unit", "with_unit"), 1),
    **dict.fromkeys(("add", "sub", "mul", "div", "pow", "index", "root", "atan2", "and", "or", *RELATIONS), 2),
    **dict.fromkeys(("round_to", "when", "among"), 2),
    **dict.fromkeys(("interp", "lookup", "if"), 3),
    **dict.fromkeys(("list", "least", "greatest", "call", *REDUCTIONS), None),
}
"""Every operation that has a value, and how many arguments it takes; None is any number from one up."""

ON_WHOLE_LISTS = frozenset({"list", "index", "interp", "lookup", *REDUCTIONS})
"""The operations that do not work element by element."""

ON_TEXT = frozenset({"eq", "ne", "list", "index", "lookup"})
"""The operations that also take texts."""
