"""The section at any distance from the root, in SI floats."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from calcengine.core import Array
from calcengine.methods.shared import BoxSections

ABRUPT = 1.0
"""Between stations, a lever arm that changes faster than this is a step in the section and not a slope."""


@dataclass(frozen=True)
class PowerLaw:
    """A dimension that runs from `root` to `tip` over `length`."""

    root: float
    tip: float
    power: float = 1.0
    length: float = 1.0

    def __call__(self, x: Array, inside: Array) -> Array:
        return np.asarray(self.tip + (self.root - self.tip) * np.maximum(1 - x / self.length, 0) ** self.power)


@dataclass(frozen=True)
class Tabulated:
    """A dimension that is linear between stations. Two stations at one place make a step."""

    stations: Array
    values: Array

    def __call__(self, x: Array, inside: Array) -> Array:
        """The values at `x`, on the runs between stations that hold the points `inside`."""
        end = np.searchsorted(self.stations, np.clip(inside, np.finfo(float).tiny, self.stations[-1]))
        share = np.clip((x - self.stations[end - 1]) / (self.stations[end] - self.stations[end - 1]), 0, 1)
        return np.asarray(self.values[end - 1] + share * (self.values[end] - self.values[end - 1]))


@dataclass(frozen=True)
class Profile:
    """Each dimension's law by its symbol, and the distances at which a law may have a kink or a step."""

    laws: Mapping[str, PowerLaw | Tabulated]
    stations: Array

    def at(self, x: Array, inside: Array | None = None) -> BoxSections:
        """The sections at `x`. At a step, the one on the side of `inside`, or else on the side of the root."""
        inside = x * (1 - 1e-9) if inside is None else inside
        return BoxSections(**{symbol: law(x, inside) for symbol, law in self.laws.items()})

    def prismatic(self) -> "Profile":
        """The root's section over the whole length."""
        root = self.at(np.zeros(1))
        return Profile({name: PowerLaw(*[float(getattr(root, name)[0])] * 2) for name in self.laws}, np.zeros(0))

    @cached_property
    def steps(self) -> tuple[Array, Array]:
        """Where each abrupt change of the lever arm starts and ends."""
        x = self.stations
        values = {name: law.values if isinstance(law, Tabulated) else law(x, x) for name, law in self.laws.items()}
        arm = BoxSections(**values).lever_arm
        abrupt = np.abs(np.diff(arm)) > ABRUPT * np.diff(x) + 1e-9 * arm[1:]
        return x[:-1][abrupt], x[1:][abrupt]

    def in_step(self, x: Array) -> NDArray[np.bool_]:
        """Whether each point lies within an abrupt change."""
        starts, ends = self.steps
        return np.asarray(np.searchsorted(starts, x) > np.searchsorted(ends, x))

    def fall(self, x: Array, reach: float) -> Array:
        """The lever arm's fall per length, from `reach` before each point to as far after it. Zero across a step."""
        before, after = self.at(x - reach).lever_arm, self.at(x + reach).lever_arm
        starts, ends = (edge[:, None] for edge in self.steps)
        stepped = ((starts <= x + reach) & (ends >= x - reach)).any(axis=0)
        return np.where(stepped, 0.0, (before - after) / (2 * reach))
