"""Warnings for a girder that lies outside the range of beam theory, or whose input may hold a slip."""

from collections.abc import Sequence

import numpy as np

from calcengine.core import Array, Calculation, catalogue

from .deflection import Outcome
from .girder import Girder
from .inputs import DIMENSIONS

_ = catalogue(__file__)

STUBBY = 3
"""Length over depth, below which beam theory is rough."""
_STEEP = 5
"""The lever arm may change by 1 in this many."""
_SLACK = 50
"""Length over deflection, below which the deflection is not small."""
_HEAVY = 0.8
"""Tip load over self-weight, beyond which the load is no form traveller."""
_ROUNDING = 1 + 1e-6


def is_stubby(girder: Girder, length: float) -> bool:
    """Whether a length of the girder is short beside the root's depth."""
    return bool(length * _ROUNDING < STUBBY * girder.profile.at(np.zeros(1)).depth[0])


def warn_of_shape(calc: Calculation, girder: Girder) -> None:
    """A stub, a girder the wrong way round, a step in the section or a steep haunch."""
    l, profile = girder.length.si, girder.profile
    if is_stubby(girder, l):
        calc.warn(_("The cantilever is shorter than {n} times its depth at the root: beam theory is rough.", n=STUBBY))
    _warn_of_swapped_ends(calc, girder)
    starts, ends = profile.steps
    if (steps := starts[(ends > 0) & (starts * _ROUNDING < l)]).size:
        calc.warn(
            _(
                "The slabs or the web's height change abruptly at {count} place(s), first at $x$ = {x} m. The local "
                "deformation there is left out.",
                count=len(steps),
                x=float(steps[0]),
            )
        )
    x = np.union1d(np.linspace(0, l, 101), profile.stations[profile.stations < l])
    middle, run = (x[:-1] + x[1:]) / 2, np.diff(x)
    rise = np.abs(profile.at(x[1:], middle).lever_arm - profile.at(x[:-1], middle).lever_arm)
    steep = (_STEEP * rise > run * _ROUNDING) & (run > 1e-8 * l) & ~profile.in_step(middle)
    if steep.any():
        calc.warn(
            _(
                "The haunch is steeper than 1 in {n} near $x$ = {x} m. Beam theory may understate the deflection.",
                n=_STEEP,
                x=float(x[np.argmax(steep)]),
            )
        )


def _warn_of_swapped_ends(calc: Calculation, girder: Girder) -> None:
    """The slabs' widths may grow towards the tip, but the other dimensions of a real cantilever do not."""
    ends = girder.profile.at(np.array([0, girder.length.si]))
    growing = [symbol for symbol in ("t_t", "t_b", "h_w", "t_w") if _grows(getattr(ends, symbol))]
    for symbol in growing:
        calc.warn(
            _(
                "{what} ({key}) is greater at the tip than at the root. Check that the two are not swapped, and that "
                "$x$ runs from the root to the tip.",
                what=DIMENSIONS[symbol].description,
                key=DIMENSIONS[symbol].key,
            )
        )
    if not growing and _grows(ends.I):
        calc.warn(_("The tip's section is stiffer than the root's. Check that $x$ runs from the root to the tip."))


def _grows(ends: Array) -> bool:
    return bool(ends[1] > ends[0] * _ROUNDING)


def warn_of_weight_twice(calc: Calculation, outcomes: Sequence[Outcome]) -> None:
    """A tip load about as great as the self-weight beside it, which it may hold again."""
    for case in (outcome.case for outcome in outcomes):
        P, weight = case.whole.P, case.whole.weight
        if P and weight and P.si >= _HEAVY * weight.W.si > 0:
            calc.warn(
                _(
                    "The tip load of {P} is about as great as the self-weight of {W}, or greater ({case}). Check that "
                    "the self-weight is not counted twice.",
                    P=P,
                    W=weight.W,
                    case=case.title,
                )
            )


def warn_of_size(calc: Calculation, girder: Girder, outcomes: Sequence[Outcome]) -> None:
    """A deflection too large for linear theory, which most often comes of a mistyped unit."""
    for outcome in outcomes:
        if outcome.largest[0].si * _SLACK > girder.length.si:
            calc.warn(
                _(
                    "The deflection of {y} is more than 1/{n} of the length ({case}). Check the units of the inputs.",
                    y=outcome.largest[0],
                    n=_SLACK,
                    case=outcome.case.title,
                )
            )
