"""A sheet's cross-check: its formulas worked again in the printed units, which Pint converts, and not in SI."""

import math
from collections.abc import Callable, Container, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from calcengine.core import Apply, Calculation, Expr, Step, catalogue, evaluate
from calcengine.core.formula import CANCELLED, Number, Ref, truth, unguarded
from calcengine.core.units import registry, usual_unit

_ = catalogue(__file__)

_AGREEMENT = 1e-6


def cross_check(calc: Calculation, steps: Sequence[Step], printed: Container[str]) -> None:
    """Record the largest difference that the second route finds. It names only the steps that are `printed`."""
    worked = (step for step in steps if step.expression is not None)
    compared = [(step, found) for step in worked if (found := difference(step)) is not None]
    if not compared:
        return
    calc.begin("cross-check")
    second = calc.scope("cross_check").procedure(
        "method",
        _("The arithmetic worked again"),
        uses=[step for step, _found in compared if step.id in printed],
        method=_(
            "A second program repeats the sums, products and powers in the printed units, and not in SI base units. "
            "Agreement to one part in a million counts as no difference."
        ),
    )
    worst, largest = max(compared, key=lambda pair: pair[1])
    shown = largest if largest > _AGREEMENT else 0.0
    second.result("difference", shown, _("Largest difference"), unit="percent", symbol="Delta")
    if shown:
        calc.warn(_("{name} loses its figures to rounding error; rearrange its formula.", name=worst.id))


def _size(numbers: Any) -> float:
    return abs(numbers) if isinstance(numbers, float) else float(np.max(np.abs(numbers)))


class _Measured(NamedTuple):
    """A number or an array in a unit of Pint's. A sheet has few units, so Pint is asked about each pair only once."""

    number: Any
    units: Any

    def number_in(self, units: Any) -> Any:
        """A bare 0 has no unit to convert from."""
        return self.number * _factor(self.units, units) if _size(self.number) else self.number


@lru_cache(1024)
def _units(code: str) -> Any:
    return registry().Unit(code)


@lru_cache(1024)
def _factor(units: Any, wanted: Any) -> float:
    return float(registry().convert(1.0, units, wanted))


@lru_cache(1024)
def _product(first: Any, second: Any, power: int) -> Any:
    return first * second**power


def _sum(a: _Measured, b: _Measured, sign: int) -> _Measured:
    if not _size(a.number):
        return _Measured(sign * b.number, b.units)
    total = a.number + sign * b.number_in(a.units)
    cancelled = abs(total) < 10 * CANCELLED * abs(a.number)
    if isinstance(total, np.ndarray):
        return _Measured(np.where(cancelled, 0.0, total), a.units)
    return _Measured(0.0 if cancelled else total, a.units)


def _power(a: _Measured, exponent: float) -> _Measured:
    return _Measured(a.number**exponent, a.units**exponent)


_OPERATIONS: dict[str, Callable[..., _Measured]] = {
    "add": lambda a, b: _sum(a, b, 1),
    "sub": lambda a, b: _sum(a, b, -1),
    "mul": lambda a, b: _Measured(a.number * b.number, _product(a.units, b.units, 1)),
    "div": lambda a, b: _Measured(a.number / b.number, _product(a.units, b.units, -1)),
    "neg": lambda a: _Measured(-a.number, a.units),
    "abs": lambda a: _Measured(abs(a.number), a.units),
    "sqrt": lambda a: _power(a, 0.5),
}


def _again(expr: Expr) -> _Measured:
    """Arithmetic and whole powers are worked again. A function keeps the value that it had."""
    expr = unguarded(expr)
    if isinstance(expr, Number | Ref):
        return _Measured(np.array(expr.value) if isinstance(expr.value, tuple) else expr.value, _units(expr.unit))
    if isinstance(expr, Apply):
        first, last = expr.args[0], expr.args[-1]
        if expr.op == "call":
            return _again(first)
        if expr.op in _OPERATIONS:
            return _OPERATIONS[expr.op](*map(_again, expr.args))
        if expr.op == "pow" and isinstance(last, Number) and not last.unit and last.value in range(-12, 13):
            return _power(_again(first), int(last.value))
        if expr.op == "if" and not np.ndim(test := truth(first).si):
            return _again(expr.args[1] if test else last)
    kept = evaluate(expr)
    shown = usual_unit(kept.dimension)
    return _Measured(kept.si / shown.factor, _units(shown.code))


def difference(step: Step) -> float | None:
    """How far the second route is from a step's value, relatively; None where Pint cannot follow the formula."""
    assert step.expression is not None
    try:
        with np.errstate(all="ignore"):
            again = _again(step.expression).number_in(_units(step.unit))
            size = max(_size(step.value), _size(again))
            relative = _size(np.subtract(again, step.value)) / size if size else 0.0
    except (TypeError, ArithmeticError):  # fractional powers of units that Pint rounds apart, or an overflow
        return None
    return relative if math.isfinite(relative) else None
