"""How many figures a number is printed with, and in what form."""

from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from typing import NamedTuple

FIGURES = 4
"""Significant figures of a result."""
EXACT = 12
"""Enough figures to print an input as it was typed."""
ALL = 17

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_RAISED = str.maketrans("0123456789-+", SUPERSCRIPTS)
_FIXED = range(-4, 6)


class Rounded(NamedTuple):
    """A printed number: mantissa × 10^exponent, the value that it stands for, and the size of its last place."""

    mantissa: str
    exponent: int
    value: float
    place: float

    def __str__(self) -> str:
        return f"{self.mantissa}×10{raised(self.exponent)}" if self.exponent else self.mantissa


def raised(number: int) -> str:
    """A whole number in superscript characters."""
    return str(number).translate(_RAISED)


def rounded(value: float, figures: int = FIGURES) -> Rounded:
    """Round half up to significant figures. Whole digits are never dropped; only an exact value loses its zeros."""
    return _rounded(float(value), figures)


@lru_cache(4096)
def _rounded(value: float, figures: int) -> Rounded:
    if value == 0:
        return Rounded("0", 0, 0.0, 0.0)
    full = Decimal(repr(value) if figures > 14 else f"{value:.15g}")
    last = full.adjusted() - figures + 1
    if full.adjusted() in _FIXED:
        last = min(last, 0)
    near = full.quantize(Decimal(1).scaleb(last), ROUND_HALF_UP)
    if near.adjusted() > full.adjusted() and (last < 0 or near.adjusted() not in _FIXED):
        near = near.quantize(Decimal(1).scaleb(near.adjusted() - figures + 1 if last >= 0 else last + 1))
    exponent = 0 if near.adjusted() in _FIXED else near.adjusted()
    mantissa = near.scaleb(-exponent)
    if abs(float(near) - value) <= 1e-13 * abs(value):
        mantissa = mantissa.normalize()
    return Rounded(f"{mantissa:f}".replace("-", "−"), exponent, float(near), 10.0**last)


def figures_to_separate(first: float, second: float) -> int:
    """The fewest figures, from the usual number up, at which two different values print differently."""
    return next((n for n in range(FIGURES, ALL) if rounded(first, n).value != rounded(second, n).value), ALL)


def utilisation_text(utilisation: float | None, passed: bool) -> str:
    """A utilisation, with as many figures as it takes never to read 1.00 beside a failure."""
    if utilisation is None:
        return "—"
    if not passed:
        return str(rounded(utilisation, figures_to_separate(utilisation, 1.0)))
    return str(rounded(utilisation, 3))
