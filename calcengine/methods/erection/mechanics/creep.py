"""Creep and shrinkage by JTG 3362-2018 Appendix C, and the sum of a stress history's creep."""

from dataclasses import dataclass
from functools import cache
from typing import Protocol

import numpy as np

from calcengine.core import Array

DRYING_STARTS = 3.0
"""The age in days from which concrete dries."""

_RATES = 10.0 ** -np.linspace(-4, 5, 28)
_FITTED = np.geomspace(1e-3, 1e5, 161)
"""Durations in days over which the series is fitted."""


class Law(Protocol):
    """A creep coefficient φ(t, t_0) = φ_0(t_0)·β_c(t − t_0), and a shrinkage, for notional sizes h in metres."""

    def notional_creep(self, h: Array, age: Array) -> Array:
        """φ_0 for loading at an age."""

    def development(self, h: Array, duration: Array) -> Array:
        """β_c after a time under load."""

    def shrinkage(self, h: Array, age: Array) -> Array:
        """The shortening of a unit length by an age."""


@dataclass(frozen=True)
class AppendixC:
    """The code's formulas. `humidity` is a fraction, and `factor` scales both creep and shrinkage above C50."""

    f_cm: float
    humidity: float
    factor: float = 1.0

    def notional_creep(self, h: Array, age: Array) -> Array:
        """φ_0 for loading at an age."""
        drying = 1 + (1 - self.humidity) / (0.46 * np.cbrt(h / 0.1))
        return np.asarray(self.factor * drying * 5.3 / np.sqrt(self.f_cm / 10e6) / (0.1 + age**0.2))

    def development(self, h: Array, duration: Array) -> Array:
        """β_c after a time under load."""
        beta_H = np.minimum(150 * (1 + (1.2 * self.humidity) ** 18) * h / 0.1 + 250, 1500)
        return np.asarray((duration / (beta_H + duration)) ** 0.3)

    def shrinkage(self, h: Array, age: Array) -> Array:
        """The shortening of a unit length by an age."""
        notional = self.factor * (160 + 50 * (9 - self.f_cm / 10e6)) * 1e-6 * 1.55 * (1 - self.humidity**3)
        drying = np.maximum(age - DRYING_STARTS, 0)
        return np.asarray(notional * np.sqrt(drying / (350 * (h / 0.1) ** 2 + drying)))


@cache
def _fit() -> Array:
    return np.linalg.pinv(-np.expm1(-np.outer(_FITTED, _RATES)))


def series_weights(law: Law, h: Array) -> Array:
    """Weights [term, place] that make β_c(d) = Σ weight·(1 − exp(−rate·d)), by least squares."""
    return np.asarray(_fit() @ law.development(h, _FITTED[:, None]))


def series_creep(law: Law, h: Array, age: float, duration: float) -> Array:
    """The creep coefficient as the analysis has it."""
    return np.asarray(law.notional_creep(h, np.array(age)) * (-np.expm1(-_RATES * duration) @ series_weights(law, h)))


class Memory:
    """The creep that is still to come from every past increment of elastic strain.

    With β_c as a sum of exponentials, that is one number for each term, so a time step costs the same however long the
    history is. Within a step, an increment is taken to grow at a steady rate.
    """

    def __init__(self, law: Law, h: Array) -> None:
        self._weights = series_weights(law, h)
        self._to_come = np.zeros((2, *self._weights.shape))

    def creep(self, duration: float) -> Array:
        """The strain and curvature that the past adds during the next step."""
        return np.asarray(-np.expm1(-_RATES * duration) @ self._to_come)

    def own_development(self, duration: float) -> Array:
        """β_c, at the end of a step, of an increment that comes during it."""
        return np.asarray((1 - _left(duration)) @ self._weights)

    def advance(self, duration: float, ultimate: Array) -> None:
        """End a step whose elastic strain and curvature will creep by `ultimate` in all."""
        shares, decay = _left(duration)[:, None] * self._weights, np.exp(-_RATES * duration)[:, None]
        for to_come, field in zip(self._to_come, ultimate, strict=True):
            to_come *= decay
            to_come += shares * field


def _left(duration: float) -> Array:
    """The share of each term that is still to come at the end of a step."""
    return -np.expm1(-_RATES * duration) / (_RATES * duration) if duration else np.ones_like(_RATES)
