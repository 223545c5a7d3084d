"""Formula text to an expression tree. The text is never run as Python."""

import re
from collections.abc import Container

from calcengine.core import limits
from calcengine.core.errors import InputError, excerpt, suggest
from calcengine.core.units.grammar import normalise

from .expression import Apply, Expr, Name, Number, Quoted, apply, pi, too_deep
from .lexer import Token, tokens
from .operations import ARGUMENTS, FUNCTIONS, RELATIONS

_IF, _OR, _AND, _NOT, _COMPARE, _ADD, _MULTIPLY, _SIGN, _POWER = range(9)
_BINARY = {
    "or": ("or", _OR),
    "and": ("and", _AND),
    "+": ("add", _ADD),
    "-": ("sub", _ADD),
    "*": ("mul", _MULTIPLY),
    "/": ("div", _MULTIPLY),
    **{sign: (op, _COMPARE) for sign, op in zip(("<=", "<", ">=", ">", "==", "!="), RELATIONS, strict=True)},
}
_QUOTED = re.compile('"[^"]*"')
_INNERMOST = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_BEFORE_A_DIGIT = re.compile(r"^calc\.(?=[0-9]\w*\.)")
_ALIASES = {"arcsin": "asin", "arccos": "acos", "arctan": "atan", "lg": "log10", "cotan": "cot", "cosec": "csc"}
BUILT_IN = frozenset({*FUNCTIONS, *_ALIASES, "log", "cbrt"})
"""The names, in small letters, that a formula can call as it stands."""


def parse_formula(text: str, defined: Container[str] = (), functions: Container[str] = ()) -> Expr:
    """Read a formula. Its names are left to be looked up.

    Args:
        defined: The names that a unit must not swallow, and the id of each chapter with a dot after it.
        functions: The names of the user's own functions. A call of one becomes an `invoke`.

    Raises:
        InputError: The text is not a formula, or is past the limits of length and nesting.
    """
    _refuse_unclear_commas(_QUOTED.sub("_", normalise(text)))
    return _Parser(list(tokens(text, defined)), display=False, functions=functions).whole()


def parse_equation(text: str) -> Expr:
    """Read an equation that is only displayed: its names are symbols, `=` may chain, and any function is allowed."""
    sides = re.split(r' = (?=[^"]*(?:"[^"]*"[^"]*)*$)', text)
    return Apply("equation", tuple(_Parser(list(tokens(side)), display=True).whole() for side in sides))


def _refuse_unclear_commas(text: str) -> None:
    """A comma between digits separates values, unless it may as well be part of a number."""
    while "," in text:
        inner = _INNERMOST.search(text)
        level = inner[1] if inner else text
        for found in re.finditer(r"(?<![\w.])[0-9]+,[0-9]+", level):
            if not inner or ", " in level or re.search(r",0[0-9]|^.,[0-9]{3}$", found[0]):
                raise InputError(
                    f"the comma in '{found[0]}' is ambiguous in a formula; write decimals with a point, "
                    "leave out thousands marks, and put a space after a comma that separates values"
                )
        if not inner:
            return
        text = f"{text[: inner.start()]}_{text[inner.end() :]}"


def _displayed(name: str, arguments: tuple[Expr, ...]) -> Apply:
    """`invoke("f", x)` and `in_unit(x, 1 mm)` are how `equation_text` writes what has no sign of its own."""
    first, last = arguments[0], arguments[-1]
    if name == "invoke" and isinstance(first, Quoted) and isinstance(first.value, str):
        return Apply(name, arguments[1:], label=first.value)
    if name in ("in_unit", "with_unit") and isinstance(last, Number):
        return Apply(name, (first,), last.unit)
    return Apply(name, arguments)


class _Parser:
    def __init__(self, stream: list[Token], display: bool, functions: Container[str] = ()) -> None:
        self._functions = functions
        self._stream, self._position, self._depth, self._display = stream, 0, 0, display
        self._next = stream[0]

    def _take(self) -> Token:
        taken = self._next
        self._position += 1
        self._next = self._stream[self._position]
        return taken

    def _accept(self, sign: str) -> bool:
        if found := self._next == ("sign", sign):
            self._take()
        return found

    def _expect(self, sign: str) -> None:
        if not self._accept(sign):
            raise self._unexpected(f"'{sign}'")

    def _unexpected(self, expected: str) -> InputError:
        found = excerpt(self._next.text) if self._next.text else "the end of the formula"
        return InputError(f"found {found} where {expected} is expected")

    def whole(self) -> Expr:
        expr = self._expression(_IF)
        if self._next.kind != "end":
            raise self._unexpected("a sign such as + or *, or the end of the formula,")
        return expr

    def _expression(self, least: int) -> Expr:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise too_deep()
        left = self._operand()
        compared: Expr | None = None
        while self._next.kind == "sign" and self._next.text in _BINARY and _BINARY[self._next.text][1] >= least:
            op, level = _BINARY[self._take().text]
            if op == "div" and isinstance(left, Number) and not left.unit and not self._display:
                self._refuse_fraction_with_unit(left)
            right = self._expression(level + 1)
            if compared is not None and level == _COMPARE:  # a < b < c is a < b and b < c
                left = apply("and", left, apply(op, compared, right))
            else:
                left = apply(op, left, right)
            compared = right if level == _COMPARE else None
        if least == _IF and self._accept("if"):
            condition = self._expression(_OR)
            self._expect("else")
            left = apply("if", condition, left, self._expression(_IF))
        self._depth -= 1
        return left

    def _refuse_fraction_with_unit(self, over: Number) -> None:
        if self._next.kind == "number" and (after := self._stream[self._position + 1]).kind == "unit":
            fraction, quantity = f"{over.value:g}/{self._next.text}", f"{self._next.text} {after.text}"
            raise InputError(
                f"'{fraction} {after.text}' is ambiguous; write {fraction} * (1 {after.text}) "
                f"or {over.value:g} / ({quantity})"
            )

    def _operand(self) -> Expr:
        if self._accept("not"):
            return apply("not", self._expression(_NOT))
        if self._accept("+"):
            return self._expression(_SIGN)
        if self._accept("-"):
            value = self._expression(_SIGN)
            return Number(0.0 - value.value, value.unit) if isinstance(value, Number) and value.value > 0 else -value
        if self._accept("√"):
            return apply("sqrt", self._expression(_POWER))
        base = self._atom()
        while self._accept("["):
            base = base.item(self._expression(_IF))
            self._expect("]")
        if not self._accept("^"):
            return base
        exponent = self._expression(_SIGN)
        if isinstance(base, Number) and not base.unit and isinstance(exponent, Number) and exponent.unit:
            return apply("with_unit", base**exponent.value, unit=exponent.unit)  # 10^5 MPa
        return base**exponent

    def _atom(self) -> Expr:
        if self._next.kind == "number":
            return Number(float(self._take().text), self._unit())
        if self._next.kind == "name":
            name = self._take().text
            if self._accept("("):
                return self._call(name)
            return pi if name == "π" else Name(_BEFORE_A_DIGIT.sub("", name))
        if self._next.kind == "text":
            return self._text(self._take().text[1:-1])
        if self._accept("("):
            inner = self._expression(_IF)
            self._expect(")")
            return inner
        if self._accept("["):
            return self._list()
        raise self._unexpected("a number, a name or a bracket")

    def _text(self, text: str) -> Quoted:
        if len(text) > limits.QUANTITY_CHARACTERS or any(character < " " for character in text):
            raise InputError(f"a text is limited to {limits.QUANTITY_CHARACTERS} characters, with no control code")
        return Quoted(text)

    def _unit(self) -> str:
        return self._take().text if self._next.kind == "unit" else ""

    def _arguments(self, closing: str) -> tuple[Expr, ...]:
        arguments = [self._expression(_IF)]
        while self._accept(","):
            arguments.append(self._expression(_IF))
        self._expect(closing)
        return tuple(arguments)

    def _list(self) -> Expr:
        items, unit = self._arguments("]"), self._unit()
        if len(items) == 1 and not isinstance(items[0], Number | Quoted) and not self._display:
            raise InputError("square brackets make a list; group with round ones")
        if not unit:
            return Apply("list", items)
        numbers = [Number(item.value, unit) for item in items if isinstance(item, Number) and not item.unit]
        if len(numbers) != len(items):
            raise InputError("a unit after a list applies to plain numbers only, as in [1, 2.5] m")
        return Apply("list", tuple(numbers))

    def _call(self, typed: str) -> Expr:
        name = _ALIASES.get(typed.lower(), typed.lower())
        if self._display:
            return _displayed(typed, self._arguments(")"))
        if typed in self._functions:
            return Apply("invoke", self._arguments(")"), label=typed)
        if name == "round":
            arguments = self._arguments(")")
            if len(arguments) > 2:
                raise InputError(f"{typed} takes a number, and perhaps how many decimals to keep")
            return Apply("round_to" if arguments[1:] else "round", arguments)
        if name == "log":
            raise InputError("'log' is ambiguous; write ln or log10")
        if name == "cbrt":
            return apply("root", *self._counted(typed, 1), 3)
        if name not in FUNCTIONS:
            hint = suggest(name, FUNCTIONS) or f"; for a product write {typed} * (…)"
            raise InputError(f"{excerpt(typed)} is not a function{hint}")
        return Apply(name, self._counted(typed, ARGUMENTS[name]))

    def _counted(self, name: str, count: int | None) -> tuple[Expr, ...]:
        arguments = self._arguments(")")
        if count not in (None, len(arguments)):
            raise InputError(f"{name} takes {count} argument{'s' * (count != 1)}, not {len(arguments)}")
        return arguments
