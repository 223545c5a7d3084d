"""An expression tree in mathematical notation. Every bracket comes from precedence."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from calcengine.core.formula.expression import Apply, Expr, Magnitude, Name, Number, Quoted, Ref, pi, unguarded
from calcengine.core.text import catalogue
from calcengine.core.units.units import unit

from .digits import EXACT, FIGURES, rounded
from .elements import (
    EQUALS,
    Cases,
    Fence,
    Fraction,
    Large,
    Radical,
    Raised,
    Row,
    Sign,
    Symbol,
    Upright,
    bracketed,
    separated,
)
from .symbols import split_symbol

_ = catalogue(__file__)

LONG_LIST = 60
"""Within a formula, a list of more values than this is printed by its ends."""
_LONGEST = 5000
"""As many values as a sheet can hold in one list."""
TERM_BY_TERM = "+"
"""The label of a `sum` whose arguments are printed with plus signs between them."""
RELATION_SIGNS = {"le": "≤", "lt": "<", "ge": "≥", "gt": ">", "eq": "=", "ne": "≠"}
OPPOSITE = {"le": "gt", "gt": "le", "lt": "ge", "ge": "lt", "eq": "ne", "ne": "eq"}

_COMMA = Sign(",", "comma")
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉", "list": "[]"}
_FUNCTIONS = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "sum": "Σ"}
_FUNCTIONS |= {"least": "min", "greatest": "max", "round_to": "round"}


class _Level(IntEnum):
    CHOICE, OR, AND, RELATION, SUM, NEGATIVE, PRODUCT, FRACTION, QUANTITY, POWER, ATOM = range(11)


class _Printed(NamedTuple):
    row: Row
    level: _Level

    @property
    def opening(self) -> str:
        return self.row[0].text[:1] if isinstance(self.row[0], Upright) else ""

    @property
    def ends_in_unit(self) -> bool:
        return isinstance(end := self.row[-1], Upright) and end.text not in "π′″‴" and not end.text[-1:].isdecimal()

    def at_least(self, level: _Level) -> Row:
        return self.row if self.level >= level else bracketed(self.row)

    def after_sign(self, level: _Level) -> Row:
        return bracketed(self.row) if self.opening == "−" else self.at_least(level)


def symbolic(expr: Expr, symbols: Mapping[str, str]) -> Row:
    """The formula in symbols, which are given by step id."""
    return _Printer(symbols, FIGURES).print(expr).row


def substituted(expr: Expr, figures: int) -> Row:
    """The formula with each step's number and unit in place of its symbol."""
    return _Printer(None, figures).print(expr).row


def quantity_row(value: Magnitude, code: str, figures: int = FIGURES, *, whole: bool = False) -> Row:
    """A number or a list, with its unit. A long list is given by its ends, unless it is wanted `whole`."""
    return _quantity(value, code, figures, longest=_LONGEST if whole else LONG_LIST).row


def symbol(name: str, link: str = "") -> Row:
    """A name as a symbol."""
    return (Symbol(*split_symbol(name), link),)


def _quantity(value: Magnitude, code: str, figures: int, link: str = "", longest: int = LONG_LIST) -> _Printed:
    shown = unit(code)
    if isinstance(value, tuple) and len(value) == 1:
        value = value[0]
    if isinstance(value, tuple):
        elided = len(value) > longest
        items = [_quantity(item, "", figures, link).row for item in (value[:3] + value[-2:] if elided else value)]
        if elided:
            items.insert(3, (Upright("…"),))
        row: Row = (Fence("[", separated(items, _COMMA), "]"), *((Upright(shown.after("")),) if code else ()))
        return _Printed(row, _Level.QUANTITY if code else _Level.ATOM)
    number = rounded(value, figures)
    row = (Upright(shown.after(number.mantissa), link),)
    if number.exponent:
        row = (Upright(f"{number.mantissa}×10", link), Raised((Upright(str(number.exponent).replace("-", "−")),)))
        row += (Upright(shown.after("")),) if code else ()
    return _Printed(row, _Level.NEGATIVE if value < 0 else _Level.QUANTITY if code or number.exponent else _Level.ATOM)


def _quoted(value: str | tuple[str, ...]) -> _Printed:
    if isinstance(value, str):
        return _Printed((Upright(f"“{value.replace('$', '＄')}”"),), _Level.ATOM)  # $ marks a symbol within words
    items = [_quoted(item).row for item in (value if len(value) <= 6 else (*value[:3], *value[-2:]))]
    if len(value) > 6:
        items.insert(3, (Upright("…"),))
    return _Printed((Fence("[", separated(items, _COMMA), "]"),), _Level.ATOM)


@dataclass(frozen=True)
class _Printer:
    symbols: Mapping[str, str] | None
    figures: int

    def print(self, expr: Expr) -> _Printed:
        expr = unguarded(expr)
        if isinstance(expr, Number):
            return _quantity(expr.value, expr.unit, EXACT)
        if isinstance(expr, Quoted):
            return _quoted(expr.value)
        if isinstance(expr, Name):
            return _Printed((Upright("π"),) if expr == pi else symbol(expr.text), _Level.ATOM)
        if isinstance(expr, Ref):
            if self.symbols is None:
                figures = max(self.figures, EXACT) if expr.exact else self.figures
                return _quantity(expr.value, expr.unit, figures, expr.id)
            return _Printed(symbol(self.symbols.get(expr.id, expr.symbol), expr.id), _Level.ATOM)
        if expr.op in ("call", "invoke"):
            return _named(expr.label, list(map(self.print, expr.args[expr.op == "call" :])))
        args = list(map(self.print, expr.args))
        return self._arithmetic(expr, args) or _logic(expr.op, args) or _calculus(expr.op, args) or _call(expr.op, args)

    def _arithmetic(self, expr: Apply, args: list[_Printed]) -> _Printed | None:
        first, last = args[0], args[-1]
        match expr.op:
            case "add" | "sub":
                sign = Sign("+" if expr.op == "add" else "−", "sum")
                return _Printed((*first.at_least(_Level.SUM), sign, *last.after_sign(_Level.PRODUCT)), _Level.SUM)
            case "sum" if expr.label == TERM_BY_TERM:
                terms = [first.at_least(_Level.NEGATIVE), *(term.after_sign(_Level.PRODUCT) for term in args[1:])]
                return _Printed(separated(terms, Sign("+", "sum")), _Level.SUM)
            case "mul":
                left = _Printed(first.at_least(_Level.NEGATIVE), _Level.PRODUCT)
                right = _Printed(last.after_sign(_Level.PRODUCT), _Level.PRODUCT)
                cross = self.symbols is None or right.opening.isdigit() or left.ends_in_unit
                return _Printed((*left.row, Sign("×" if cross else "·", "product"), *right.row), _Level.PRODUCT)
            case "div":
                return _fraction(first, last)
            case "in_unit":
                return _fraction(first, _Printed((Upright(unit(expr.unit).label or "1"),), _unit_level(expr.unit)))
            case "with_unit":
                return _Printed((*first.at_least(_Level.POWER), Upright(unit(expr.unit).after(""))), _Level.QUANTITY)
            case "neg":
                return _Printed((Upright("−"), *first.after_sign(_Level.PRODUCT)), _Level.NEGATIVE)
            case "pow":
                return _Printed((*first.at_least(_Level.ATOM), Raised(last.row)), _Level.POWER)
            case "sqrt" | "root":
                return _Printed((Radical(first.row, last.row if args[1:] else ()),), _Level.POWER)
            case "index":
                return _Printed((*first.at_least(_Level.ATOM), Fence("[", last.row, "]")), _Level.ATOM)
        return None


def _unit_level(code: str) -> _Level:
    return _Level.ATOM if len(unit(code).parts) < 2 else _Level.QUANTITY


def _fraction(over: _Printed, under: _Printed) -> _Printed:
    top = over.after_sign(_Level.POWER if over.ends_in_unit or over.level == _Level.FRACTION else _Level.PRODUCT)
    inline = (*top, Sign("/", "product"), *under.at_least(_Level.POWER))
    return _Printed((Fraction(over.row, under.row, inline),), _Level.FRACTION)


def _logic(op: str, args: list[_Printed]) -> _Printed | None:
    if op in RELATION_SIGNS:
        sides = [arg.at_least(_Level.SUM) for arg in args]
        return _Printed(separated(sides, Sign(RELATION_SIGNS[op], "relation")), _Level.RELATION)
    if op in ("and", "or"):
        word, level = (_("and"), _Level.AND) if op == "and" else (_("or"), _Level.OR)
        return _Printed(separated([arg.at_least(level) for arg in args], Sign(word, "relation")), level)
    if op == "not":
        return _Printed((Sign(_("not"), "relation"), *bracketed(args[0].row)), _Level.RELATION)
    if op == "if":
        condition, then, otherwise = args
        first = (then.row, (Sign(_("if"), "relation"), *condition.row))
        if otherwise.level == _Level.CHOICE and isinstance(rest := otherwise.row[0], Cases):
            return _Printed((Cases((first, *rest.rows)),), _Level.CHOICE)
        return _Printed((Cases((first, (otherwise.row, (Sign(_("otherwise"), "relation"),)))),), _Level.CHOICE)
    return None


def _calculus(op: str, args: list[_Printed]) -> _Printed | None:
    """What only a displayed equation holds."""
    body, *rest = args
    rows = [arg.row for arg in rest]
    match op:
        case "equation":
            return _Printed(separated([arg.row for arg in args], EQUALS), _Level.RELATION)
        case "integral":  # integral(body, x) or integral(body, x, from, to)
            row = (Large("∫", *rows[1:]), *body.after_sign(_Level.PRODUCT), Upright(" d"), *rows[0])
            return _Printed(row, _Level.PRODUCT)
        case "series":  # series(body), series(body, n) or series(body, n, from, to)
            limits = [(*rows[0], Upright("="), *rows[1]), rows[2]] if rows[1:] else rows
            return _Printed((Large("∑", *limits), *body.after_sign(_Level.PRODUCT)), _Level.PRODUCT)
        case "diff":  # diff(body, x)
            over = _Printed((Upright("d"), *body.at_least(_Level.ATOM)), _Level.POWER)
            return _fraction(over, _Printed((Upright("d"), *rows[0]), _Level.POWER))
        case "prime":  # prime(w), or prime(w, 2)
            count = int(rows[0][0].text) if rows and isinstance(rows[0][0], Upright) else 1
            return _Printed((*body.at_least(_Level.ATOM), Upright("′″‴"[count - 1])), _Level.POWER)
        case "bar" | "tilde":
            (mark,) = body.row
            assert isinstance(mark, Symbol)
            accent = "\u0304" if op == "bar" else "\u0303"
            return _Printed((Symbol(mark.base + accent, mark.subscript),), _Level.ATOM)
    return None


def _named(label: str, args: list[_Printed]) -> _Printed:
    """A user's function with its arguments, or a named text. A table's column goes by its own name."""
    name = symbol(label.rpartition(".")[2])
    if not args:
        return _Printed(name, _Level.ATOM)
    return _Printed((*name, *bracketed(separated([arg.row for arg in args], _COMMA))), _Level.POWER)


def _call(op: str, args: list[_Printed]) -> _Printed:
    inside = separated([arg.row for arg in args], _COMMA)
    if op in _FENCES:
        return _Printed((Fence(_FENCES[op][0], inside, _FENCES[op][1]),), _Level.ATOM)
    is_symbol = op not in _FUNCTIONS and ("_" in op or len(split_symbol(op)[0]) == 1)
    name = symbol(op) if is_symbol else (Upright(_FUNCTIONS.get(op, op)),)
    return _Printed((*name, *bracketed(inside)), _Level.POWER)
