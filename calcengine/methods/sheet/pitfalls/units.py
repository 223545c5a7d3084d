"""Slips with units: one that is also a name, a label in place of a conversion, a temperature, a broken power."""

import re
from collections.abc import Container, Iterator
from contextlib import contextmanager

import numpy as np

from calcengine.core import Apply, Expr, InputError, Words, catalogue, rounded, split_symbol
from calcengine.core.formula import Name, NoValue, Number, Ref, refs, walk
from calcengine.core.units import Unit, unit

from .memory import opened, tried

_ = catalogue(__file__)

_WHERE = "state the units that an empirical formula assumes, as in '0.3 * f_ck^(2/3) -> MPa where f_ck in MPa'"
_FORCES = ("N", "kN", "MN", "kgf", "tf", "lbf", "kip")
_RESULTANTS = {unit(code).dimension for code in ("kN", "kN*m", "kN/m")}
_SCALES = {"delta_degC", "delta_degF", "K"}
_DIFFERENCE = re.compile(r"Δ|δ|Delta|delta|[dD][Ttθ]")
_MATCHING = 30
"""A coefficient within this ratio of a conversion's factor is taken to hold that factor."""


def doubts(defined: Container[str], name: Words, expr: Expr, shown: str | None) -> Iterator[Words]:
    """Warnings about the units in a formula, and the unit asked of it."""
    nodes = list(walk(expr))
    yield from _units_that_are_names(defined, name, expr, nodes)
    if shown == "percent" and any(isinstance(n, Apply) and n.op == "mul" and Number(100) in n.args for n in nodes):
        yield _("{name}: -> % multiplies by 100 itself, so a factor of 100 converts twice.", name=name)
    for node in nodes:
        if isinstance(node, Apply) and node.op == "with_unit":
            yield from _only_labelled(name, node)
    yield from _temperatures(name, expr, shown)
    if shown is None and _takes_root(expr) and (value := tried(expr)) and any(power % 1 for power in value.dimension):
        if 2 * value.dimension[1] % 1:
            raise InputError(f"a fractional power leaves no real unit; {_WHERE}")
        yield _("{name}: a root leaves a fractional power of a unit. An empirical formula needs 'where'.", name=name)


@contextmanager
def advising_where(expr: Expr) -> Iterator[None]:
    """An error of dimensions gains advice if it may come from a fractional power of a unit."""
    try:
        yield
    except InputError as error:
        powers = (tried(node) for node in walk(expr) if isinstance(node, Apply) and node.op in ("pow", "sqrt", "root"))
        broken = any(power % 1 for value in powers if value for power in value.dimension)
        if broken and not isinstance(error, NoValue) and "where" not in str(error):
            raise InputError(f"{error}; {_WHERE}") from None
        raise


def _takes_root(expr: Expr) -> bool:
    for node in walk(expr):
        if isinstance(node, Apply) and node.op in ("pow", "sqrt", "root"):
            exponent = node.args[-1]
            if node.op != "pow" or not isinstance(exponent, Number) or exponent.value % 1:
                return True
    return False


def _units_that_are_names(defined: Container[str], name: Words, expr: Expr, nodes: list[Expr]) -> Iterator[Words]:
    """`L = 6 m` is plain enough in a sheet that also has a mass m; `F = 1.2 N` beside a force N is not."""
    lone = isinstance(expr, Number) or (isinstance(expr, Apply) and expr.op == "list")
    for label in dict.fromkeys(unit(node.unit).label for node in nodes if isinstance(node, Number)):
        spelt_out = label in ("a", "d", "J", "min")  # typed so, it is refused
        if label in defined and label != name and not spelt_out and not (lone and label == "m"):
            yield _(
                "{name}: “{unit}” after a number is read as a unit, although it is also a name.", name=name, unit=label
            )


def _only_labelled(name: Words, labelled: Apply) -> Iterator[Words]:
    """With `where`, -> names the unit of the number that comes out. It converts nothing."""
    asked = unit(labelled.unit)
    stated = [unit(node.unit) for node in walk(labelled) if isinstance(node, Apply) and node.op == "in_unit"]
    lengths = [one for one in stated if one.dimension[0] and not any(one.dimension[1:])]
    forces = [one for one in stated if one.dimension[1:3] == (1, -2)]
    sizes = {round(one.factor ** (1 / one.dimension[0]), 12) for one in lengths}
    if asked.dimension not in _RESULTANTS or not forces or len(sizes) > 1:
        return
    if not sizes and any(one.dimension != asked.dimension for one in forces):
        return
    length = next(iter(sizes), 1.0)
    natural = forces[0].factor * length ** (asked.dimension[0] - forces[0].dimension[0])
    needed, coefficient = natural / asked.factor, _coefficient(labelled.args[0])
    if (needed < 0.01 and coefficient > _MATCHING * needed) or (needed > 100 and coefficient < needed / _MATCHING):
        yield _(
            "{name}: the units after 'where' give a number in {natural}, and -> only labels it {asked}. "
            "The formula holds no factor of {factor} to convert it.",
            name=name,
            natural=_label(natural, asked, lengths),
            asked=asked.label,
            factor=str(rounded(needed)),
        )


def _label(factor: float, asked: Unit, lengths: list[Unit]) -> Words:
    length = lengths[0].parts[0][0] if lengths else "m"
    after = {1: "", 2: f"*{length}", 0: f"/{length}"}[round(asked.dimension[0])]
    found = next((one for force in _FORCES if np.isclose((one := unit(force + after)).factor, factor)), None)
    if found and found.parts[0][0] == "N":
        return _("{unit}, that is newtons", unit=found.label) if not after else found.label
    return found.label if found else _("another unit")


def _coefficient(expr: Expr) -> float:
    """The size of the typed numbers that multiply a formula. Of a sum or a choice, that of its largest term."""
    expr = opened(expr)
    if isinstance(expr, Ref):
        tens = np.log10(abs(expr.value)) if isinstance(expr.value, float) and expr.value and expr.exact else 0.5
        return float(10**tens) if np.isclose(tens % 3, 0) else 1.0
    if not refs(expr):
        return float(np.abs(value.si).max()) or 1.0 if (value := tried(expr)) else 1.0
    assert isinstance(expr, Apply)
    if expr.op in ("mul", "div"):
        return float(_coefficient(expr.args[0]) * _coefficient(expr.args[1]) ** (1 if expr.op == "mul" else -1))
    if expr.op in ("add", "sub", "neg", "abs", "min", "max", "least", "greatest", "if"):
        return max((_coefficient(arg) for arg in expr.args[expr.op == "if" :] if refs(arg)), default=1.0)
    return 1.0


def _temperatures(name: Words, expr: Expr, shown: str | None) -> Iterator[Words]:
    """Every temperature is a difference, so 68 °F is 37.8 °C and not 20 °C."""
    if not any(not isinstance(node, Name) and node.unit in _SCALES for node in walk(expr)):
        return
    readings = list(_readings(expr))
    scales = {*readings, *({shown} & _SCALES)}
    if readings and len(scales) > 1 and not _DIFFERENCE.match(split_symbol(str(name))[0]):
        yield _(
            "{name}: temperatures are converted as differences, without the shift of zero: 68 °F gives 37.8 °C, "
            "and not 20 °C. If it is a difference, start its name with Delta.",
            name=name,
        )


def _readings(expr: Expr) -> Iterator[str]:
    """The scale of each temperature that is not plainly a difference."""
    if isinstance(expr, Number | Ref) and expr.unit in _SCALES:
        if isinstance(expr, Number) or not _DIFFERENCE.match(expr.symbol):
            yield expr.unit
    elif isinstance(expr, Apply):
        found = [[*_readings(arg)] for arg in expr.args]
        if not (expr.op == "sub" and found[0] and found[0] == found[1]):
            yield from (scale for scales in found for scale in scales)
        if expr.op == "in_unit" and expr.unit in _SCALES and found[0]:
            yield expr.unit
