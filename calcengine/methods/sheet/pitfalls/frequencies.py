"""Circular frequencies that meet frequencies in hertz. The two have one dimension, and differ by 2π."""

from collections.abc import Iterator

from calcengine.core import Apply, Expr, Step, Words, catalogue, split_symbol
from calcengine.core.formula import Number, Ref, walk
from calcengine.core.functions import pi
from calcengine.core.units import unit

from .memory import Memory, factors, opened, tried, unit_names

_ = catalogue(__file__)

_FREQUENCY = unit("Hz").dimension
_ALIKE = ("add", "sub", "le", "lt", "ge", "gt", "eq", "ne", "min", "max", "least", "greatest", "div")


def note(memory: Memory, step: Step, expr: Expr) -> None:
    """Remember a circular frequency: one that is called ω, or is worked out as one."""
    named = split_symbol(step.symbol)[0].rstrip("0123456789") == "ω"
    if unit(step.unit).dimension == _FREQUENCY and step.unit != "Hz" and (named or _is_circular(memory, expr)):
        memory.circular.add(step.id)


def doubts(memory: Memory, name: Words, expr: Expr, shown: str | None) -> Iterator[Words]:
    """A warning where one is added to the other, compared with it or shown as it."""
    if "Hz" not in {shown, *unit_names(expr)}:
        return
    nodes = list(walk(expr))
    codes = {shown, *(node.unit for node in nodes if isinstance(node, Number | Ref))}
    mixed = ("rad/s" in codes and pi not in nodes) or (shown == "Hz" and _is_circular(memory, expr))
    for node in (node for node in nodes if isinstance(node, Apply) and node.op in _ALIKE):
        mixed |= any(_is_circular(memory, arg) for arg in node.args) and any(map(_is_in_hertz, node.args))
    if mixed:
        yield _("{name}: 1 rad/s is taken as 1 Hz here; a frequency needs its factor of 2π written.", name=name)


def _is_in_hertz(expr: Expr) -> bool:
    value = tried(expr)
    return bool(value and value.dimension == _FREQUENCY and "Hz" in unit_names(expr) and pi not in walk(expr))


def _is_circular(memory: Memory, expr: Expr) -> bool:
    """√(k/M), π²/L²·√(EI/m) or 2π·f. Any other coefficient may hold the 2π, and then nothing is known."""
    if not (value := tried(expr)) or value.dimension != _FREQUENCY:
        return False
    parts = list(factors(expr))
    if any(pi in walk(part) for part, power in parts if power < 0):
        return False
    if any(isinstance(part, Number | Ref) and _is_known(memory, part) for part, power in parts if power > 0):
        return not any(isinstance(part, Number) and not part.unit and _hides_two_pi(part) for part, _power in parts)
    if any(_is_in_hertz(part) for part, _power in parts):
        return any(part == pi for part, _power in parts)
    roots = [part for part, _power in parts if _is_root(part)]
    plain = [part for part, _power in parts if (own := tried(part)) and not any(own.dimension)]
    squared = all(isinstance(part, Apply) and part.op == "pow" and pi in walk(part) for part in plain)
    return bool(roots) and squared and not any(pi in walk(root) or "Hz" in unit_names(root) for root in roots)


def _is_known(memory: Memory, leaf: Number | Ref) -> bool:
    return leaf.unit == "rad/s" or (isinstance(leaf, Ref) and leaf.id in memory.circular)


def _hides_two_pi(number: Number) -> bool:
    return 3.1 < number.value < 3.2 or 6.2 < number.value < 6.3 or 0.158 < number.value < 0.161


def _is_root(expr: Expr) -> bool:
    expr = opened(expr)
    if not isinstance(expr, Apply) or not (value := tried(expr)) or not value.dimension[2]:
        return False
    return expr.op == "sqrt" or (expr.op == "pow" and bool((power := tried(expr.args[1])) and power.si == 0.5))
