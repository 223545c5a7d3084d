"""The expression tree. One tree gives a formula's value, its printed forms, its links and its spreadsheet formula."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar

from calcengine.core import limits
from calcengine.core.errors import InputError
from calcengine.core.units import units

Magnitude = float | tuple[float, ...]
"""One number, or a list of them, in a stated unit."""


class Operand:
    """Anything that formulas are built from with Python's operators: a step, or part of a formula."""

    __slots__ = ()
    __array_ufunc__ = None

    @property
    def node(self) -> Expr:
        """This, as part of a tree."""
        raise NotImplementedError

    def __add__(self, other: Term) -> Apply:
        return apply("add", self, other)

    def __radd__(self, other: float) -> Apply:
        return apply("add", other, self)

    def __sub__(self, other: Term) -> Apply:
        return apply("sub", self, other)

    def __rsub__(self, other: float) -> Apply:
        return apply("sub", other, self)

    def __mul__(self, other: Term) -> Apply:
        return apply("mul", self, other)

    def __rmul__(self, other: float) -> Apply:
        return apply("mul", other, self)

    def __truediv__(self, other: Term) -> Apply:
        return apply("div", self, other)

    def __rtruediv__(self, other: float) -> Apply:
        return apply("div", other, self)

    def __pow__(self, other: Term) -> Apply:
        return apply("pow", self, other)

    def __rpow__(self, other: float) -> Apply:
        return apply("pow", other, self)

    def __neg__(self) -> Apply:
        return apply("neg", self)

    def __abs__(self) -> Apply:
        return apply("abs", self)

    def __le__(self, other: Term) -> Apply:
        return apply("le", self, other)

    def __lt__(self, other: Term) -> Apply:
        return apply("lt", self, other)

    def __ge__(self, other: Term) -> Apply:
        return apply("ge", self, other)

    def __gt__(self, other: Term) -> Apply:
        return apply("gt", self, other)

    def item(self, position: Term) -> Apply:
        """One element of a list, counting from 1."""
        return apply("index", self, position)


Term = Operand | float


class _Node(Operand):
    __slots__ = ()

    @property
    def node(self) -> Any:
        return self


@dataclass(frozen=True, slots=True)
class Number(_Node):
    """A number written in a formula, with the code of its unit."""

    value: float
    unit: str = ""


@dataclass(frozen=True, slots=True)
class Name(_Node):
    """The constant `pi`, a symbol in a displayed equation, or a name that is yet to be looked up."""

    text: str


@dataclass(frozen=True, slots=True)
class Quoted(_Node):
    """A text, or a list of texts. It can be chosen, compared and looked up, and is never a step's value."""

    value: str | tuple[str, ...]
    unit: ClassVar[str] = ""


@dataclass(frozen=True, slots=True)
class Ref(_Node):
    """The value of a step. `exact` marks an input, which prints with all its figures."""

    id: str
    symbol: str
    value: Magnitude
    unit: str
    exact: bool


@dataclass(frozen=True, slots=True)
class Apply(_Node):
    """An operation on its arguments. Only `in_unit` and `with_unit` have a unit.

    A `call` prints as its `label` with its later arguments, and has the value of its first: a function's formula with
    those arguments put in, or a named text. An `invoke` is a call whose function is yet to be looked up.
    """

    op: str
    args: tuple[Expr, ...]
    unit: str = ""
    label: str = ""
    depth: int = field(init=False, compare=False, repr=False)
    size: int = field(init=False, compare=False, repr=False)
    _below: tuple[Expr, ...] | None = field(default=None, init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        depth = size = 1
        for arg in self.args:
            if isinstance(arg, Apply):
                depth, size = max(depth, 1 + arg.depth), size + arg.size
        if depth > limits.NESTING or size > limits.FORMULA_CHARACTERS:  # a < b < c holds b twice
            raise too_deep()
        object.__setattr__(self, "depth", depth)
        object.__setattr__(self, "size", size)

    def on(self, args: Iterable[Expr]) -> Apply:
        """The same operation on other arguments."""
        return Apply(self.op, tuple(args), self.unit, self.label)

    def __bool__(self) -> bool:
        raise TypeError("a formula has no truth value; use holds(condition), or compare the steps' .si")


Leaf = Number | Name | Quoted | Ref
Expr = Leaf | Apply

pi = Name("pi")


def too_deep() -> InputError:
    """The error for a formula past the limit on nesting."""
    return InputError(f"the formula is past the limit of {limits.NESTING} terms or levels of nesting; split it")


def as_node(term: Term) -> Expr:
    """A step, a part of a formula or a Python number, as part of a tree.

    Raises:
        InputError: The number is not finite.
        TypeError: `term` is none of those; a Pint quantity enters through `Calculation.given`.
    """
    if isinstance(term, Operand):
        return term.node
    if hasattr(term, "units"):
        raise TypeError("a Pint quantity enters a calculation through Calculation.given")
    if not math.isfinite(term):
        raise InputError(f"{term} is not a finite number")
    return Number(float(term))


def apply(op: str, *args: Term, unit: str = "") -> Apply:
    """The operation `op` on these arguments.

    `op` is a name such as `add` or `sqrt`, and `unit` belongs to `in_unit` and `with_unit`.

    Raises:
        InputError: The tree would be past the limit of nesting.
    """
    return Apply(op, tuple(map(as_node, args)), units.unit(unit).code if unit else "")


def walk(expr: Expr) -> Iterator[Expr]:
    """Every node, in reading order. A formula is walked many times, so it keeps the list of its nodes."""
    if not isinstance(expr, Apply):
        return iter((expr,))
    if (below := expr._below) is None:
        nodes, stack = [], list(reversed(expr.args))
        while stack:
            nodes.append(node := stack.pop())
            if isinstance(node, Apply):
                stack.extend(reversed(node.args))
        object.__setattr__(expr, "_below", below := tuple(nodes))
    return iter((expr, *below))


def refs(*exprs: Expr) -> dict[str, Ref]:
    """The steps that the formulas use, by id."""
    return {node.id: node for expr in exprs for node in walk(expr) if isinstance(node, Ref)}


def unguarded(expr: Expr) -> Expr:
    """A formula without the conditions of the branch in which it stands. This is what a book prints of it."""
    while isinstance(expr, Apply) and expr.op in ("when", "among"):
        expr = expr.args[1]
    return expr


def printed_refs(expr: Expr) -> dict[str, Ref]:
    """The steps that a formula or a check's condition shows in print, by id."""
    bare = unguarded(expr)
    return refs(*map(unguarded, bare.args)) if isinstance(bare, Apply) else refs(bare)


def names(expr: Expr) -> list[str]:
    """The names that are yet to be looked up."""
    return list({node.text: None for node in walk(expr) if isinstance(node, Name) and node.text != pi.text})


def with_leaves(expr: Expr, change: Callable[[Leaf], Expr]) -> Expr:
    """The same tree with each leaf changed."""
    if isinstance(expr, Apply):
        return expr.on([with_leaves(arg, change) for arg in expr.args])
    return change(expr)


def resolved(expr: Expr, lookup: Callable[[str], Operand]) -> Expr:
    """The same tree with each name looked up.

    `lookup` gives the step for a name. What it raises for an unknown name is passed on.
    """
    return with_leaves(expr, lambda leaf: lookup(leaf.text).node if isinstance(leaf, Name) and leaf != pi else leaf)
