"""The numbers in a formula's printed working. Each must be one of its operands, and they must stand in order."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from calcengine.core import InputError
from calcengine.core.formula.evaluation import evaluate, list_length, truth
from calcengine.core.formula.expression import Apply, Expr, Number, Quoted, Ref, refs, walk
from calcengine.core.units.units import unit

from .editions import Edition
from .flow import Span, symbol_text
from .ledger import Reading
from .numerals import NUMBER, Numeral, numerals, parsed, raised_numbers, stated
from .outlines import RAISED

_LONG_LIST = 60
_BY_ELEMENT = {"add", "sub", "mul", "div", "neg", "abs", "sqrt", "with_unit", "floor", "ceil"}
_BY_ELEMENT |= {"exp", "ln", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"}
"""The operations whose working shows every operand, in order. Of the others it may show a part."""
_EXTREMES = {"max": np.argmax, "min": np.argmin}
_ARITHMETIC, _IN_A_TERM = {"add", "sub", "mul", "div", "neg", "abs", "pow", "sqrt"}, 4
"""A sum is written out only if its term has no other operations than these, and no more than so many."""


class Operand(NamedTuple):
    """A number that a working may show, and the code of the unit that follows it."""

    value: float
    unit: str


def read_working(
    reading: Reading, span: Span, id: str, formulas: Sequence[Expr], element: int | None, results: Sequence[Span]
) -> None:
    """Hold the numbers in a stretch against the formulas. Those in `results` were read already."""
    flow, figures = reading.flow, reading.edition.figures
    nodes = [node for formula in formulas for node in walk(formula)]
    signless = any(isinstance(node, Apply) and node.op in ("neg", "pow") for node in nodes)
    allowed = list(dict.fromkeys(_operands(nodes)))

    def is_operand(numeral: Numeral, operand: Operand) -> bool:
        return numeral.states(operand.value, figures) or (signless and numeral.states(-operand.value, figures))

    def has_unit(numeral: Numeral, operand: Operand) -> bool:
        end = numeral.end + len(label := reading.unit(operand.unit))
        runs_on = label and flow.is_joined(end) and (flow.text[end].isalpha() or flow.text[end] in RAISED)
        return flow.text.startswith((",", "]"), numeral.end) or (
            flow.text.startswith(label, numeral.end) and not runs_on
        )

    printed = list(numerals(flow, *span))
    for numeral in printed:
        if any(start <= numeral.start < end for start, end in results):
            continue
        known = any(is_operand(numeral, operand) and has_unit(numeral, operand) for operand in allowed)
        if not (known and flow.is_clear(numeral.start, numeral.end)):
            nearest = min(allowed, key=lambda each: abs(each.value - float(numeral.value)), default=None)
            expected = f"no such number in the working{f'; the nearest is {stated(*nearest)}' if nearest else ''}"
            return reading.differs(numeral.start, numeral.end, id, expected)
    remaining = iter(printed)
    for operand in (operand for formula in formulas for operand in _in_order(formula, element, reading.edition)):
        if not any(is_operand(numeral, operand) for numeral in remaining):
            return reading.differs(*span, id, f"{stated(*operand)} in the working")
    return _read_exponents(reading, span, id, allowed, [*results, *(Span(*numeral[:2]) for numeral in printed)])


def _read_exponents(reading: Reading, span: Span, id: str, allowed: list[Operand], read: list[Span]) -> None:
    text = list(reading.flow.text[span.start : span.end])
    for start, end in read:
        text[start - span.start : end - span.start] = " " * (end - start)
    powers = {operand.value for operand in allowed}
    powers |= {sign * power for operand in allowed for _name, power in unit(operand.unit).parts for sign in (1, -1)}
    if odd := [power for power in raised_numbers("".join(text)) if not {power, -power} & powers]:
        reading.differs(*span, id, f"no power of {odd[0]}")


def _operands(nodes: Sequence[Expr]) -> Iterator[Operand]:
    for node in nodes:
        if isinstance(node, Number | Ref):
            yield from (Operand(value, node.unit) for value in np.atleast_1d(node.value).tolist())
        if isinstance(node, Ref | Quoted):  # a symbol or a text may hold digits
            text = symbol_text(node.symbol) if isinstance(node, Ref) else str(node.value)
            yield from (Operand(float(parsed(found).value), "") for found in NUMBER.finditer(text))
        if isinstance(node, Apply) and node.op in ("in_unit", "with_unit"):
            yield Operand(1, node.unit)
            yield Operand(1, "")
        if isinstance(node, Apply) and node.op == "in_unit":
            for ref in refs(node).values():
                yield from (Operand(value, "") for value in _restated(ref, node.unit))


def _restated(ref: Ref, code: str) -> list[float]:
    return list((np.atleast_1d(ref.value) * unit(ref.unit).factor / unit(code).factor).tolist())


def _in_order(formula: Expr, element: int | None, edition: Edition) -> Iterator[Operand]:
    """The constants of the formula in symbols, and then the operands of the formula in numbers."""
    if isinstance(formula, Apply):
        yield from _constants(formula)
        if refs(formula):
            yield from _substituted(_written_out(formula, edition.summed_terms), element)


def _written_out(node: Expr, most_terms: int) -> Expr:
    """The formula with each short sum as the sum of its elements, and each long list's extreme as that element."""
    if not isinstance(node, Apply) or not most_terms:
        return node
    if node.op in _EXTREMES and len(node.args) == 1 and list_length(listed := node.args[0]) > most_terms:
        with suppress(InputError):  # it may stand in a branch that is not taken
            return _written_out(listed, most_terms).item(int(_EXTREMES[node.op](evaluate(listed).si)) + 1)
    if node.op == "sum" and len(node.args) == 1 and 2 <= (count := list_length(term := node.args[0])) <= most_terms:
        operations = [part.op for part in walk(term) if isinstance(part, Apply)]
        if len(operations) <= _IN_A_TERM and _ARITHMETIC.issuperset(operations):
            return node.on(term.item(n) for n in range(1, count + 1))
    return node.on([_written_out(argument, most_terms) for argument in node.args])


def _constants(node: Expr) -> Iterator[Operand]:
    if isinstance(node, Number):
        yield Operand(node.value, node.unit)
    elif isinstance(node, Apply) and node.op == "if":
        for place in (1, 0, 2):
            yield from _constants(node.args[place])
    elif isinstance(node, Apply) and (node.op in _BY_ELEMENT or node.op in ("pow", "root")):
        for argument in node.args if node.op in _BY_ELEMENT else node.args[:1]:
            yield from _constants(argument)


def _substituted(node: Expr, element: int | None) -> Iterator[Operand]:
    match node:
        case Apply(op="min" | "max" | "sum" | "mean"):
            for argument in node.args:
                yield from _substituted(argument, None)
        case Number() | Ref():
            yield from (Operand(value, node.unit) for value in _picked(np.atleast_1d(node.value).tolist(), element))
        case Apply(op="in_unit", args=(Ref() as ref,)):
            yield from (Operand(value, "") for value in _picked(_restated(ref, node.unit), element))
        case Apply(op="index", args=(listed, position)):
            yield from _substituted(listed, round(float(evaluate(position).si)))
        case Apply(op="if", args=(condition, then, otherwise)) if (taken := _taken(condition, element)) is not None:
            yield from _substituted(then if taken else otherwise, element)
        case Apply(op="when" | "among"):
            yield from _substituted(node.args[1], element)
        case Apply(op="pow" | "root"):
            yield from _substituted(node.args[0], element)
        case Apply() if node.op in _BY_ELEMENT:
            for argument in node.args:
                yield from _substituted(argument, element)


def _picked(values: list[float], element: int | None) -> list[float]:
    if element and values[1:]:
        return values[element - 1 : element]
    return values if len(values) <= _LONG_LIST else []


def _taken(condition: Expr, element: int | None) -> bool | None:
    try:
        outcomes = _picked(np.atleast_1d(truth(condition).si).tolist(), element)
    except InputError:
        return None
    return bool(outcomes[0]) if len(outcomes) == 1 else None
