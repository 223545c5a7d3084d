"""Deflection by virtual work over the real sections, in SI floats. Hogging moments and sagging tips are positive."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcengine.core import Array

from .profile import Profile

CELLS = 1000
DIVISIONS = 20
"""Results along the length are given at the ends of this many equal parts."""


@dataclass(frozen=True)
class Loading:
    """A tip load, a load per length of `root + slope·x`, and the weight of the slabs and the webs.

    `concrete` is per volume of the slabs, and `webs` per volume of one flat web.
    """

    tip: float = 0.0
    root: float = 0.0
    slope: float = 0.0
    concrete: float = 0.0
    webs: float = 0.0


@dataclass(frozen=True)
class Response:
    """Forces and deflections at the points `x`, from the root to the tip."""

    x: Array
    V: Array
    M: Array
    bending: Array
    shear: Array

    @property
    def total(self) -> Array:
        """The whole deflection."""
        return self.bending + self.shear

    def at(self, x: Array) -> "Response":
        """The same at other points, by straight lines between these."""
        return Response(x, *(np.interp(x, self.x, values) for values in (self.V, self.M, self.bending, self.shear)))


class Beam:
    """The girder cut off at `length`, in cells that are shortest at its ends and never span a station.

    `E` is the slabs' modulus, and `G` the webs' effective shear modulus times their number.
    """

    def __init__(self, profile: Profile, length: float, E: float, G: float, cells: int = CELLS) -> None:
        graded = length * (1 - np.cos(np.linspace(0, np.pi, cells + 1))) / 2
        marks = np.hstack([graded, np.linspace(0, length, DIVISIONS + 1), profile.stations[profile.stations < length]])
        marks = np.sort(marks)
        self.x: Array = marks[np.diff(marks, prepend=-length) > 1e-10 * length]
        self.middle: Array = (self.x[:-1] + self.x[1:]) / 2
        self.dx: Array = np.diff(self.x)
        self._profile, self._sections = profile, profile.at(self.middle)
        self._EI = E * self._sections.I
        self._compliance = self._sections.h_w / (G * self._sections.t_w)

    @cached_property
    def lever_arms(self) -> tuple[Array, Array]:
        """I/S at the start and the end of each cell. Within a step of the section it is taken as level."""
        level, middle = self._profile.in_step(self.middle), self._sections.lever_arm
        start, end = (self._profile.at(x, self.middle).lever_arm for x in (self.x[:-1], self.x[1:]))
        return np.where(level, middle, start), np.where(level, middle, end)

    def weights(self, load: Loading) -> Array:
        """The distributed load on each cell."""
        own = load.concrete * self._sections.A + load.webs * self._sections.t_w * self._sections.h_w
        return (load.root + load.slope * self.middle + own) * self.dx

    def respond(self, load: Loading) -> Response:
        """The forces, and the deflection at every cell's end.

        A unit load at a gives the moment a − x, so each integral is a·∫f − ∫x·f, and one pass serves every a.
        """
        x, dx, weights = self.x, self.dx, self.weights(load)
        V = load.tip + _from_tip(weights)
        M = _from_tip((V[1:] + weights / 2) * dx)
        turn = (M[1:] + (V[1:] + weights / 4) * dx / 2) / self._EI * dx
        start, end = self.lever_arms
        slip = (M[1:] / end - M[:-1] / start) / dx * self._compliance
        bending = x * _from_root(turn) - _from_root(self.middle * turn)
        shear = x * _from_root(slip * (1 / end - 1 / start)) - _from_root(slip * (x[1:] / end - x[:-1] / start))
        return Response(x, V, M, bending, shear)

    def reciprocal(self, load: Loading) -> float:
        """The tip's deflection by Betti's theorem: the loads' work on the shape that a unit tip load gives."""
        shape = self.respond(Loading(tip=1.0)).total
        return float(load.tip * shape[-1] + self.weights(load) @ (shape[:-1] + shape[1:]) / 2)


def _from_root(parts: Array) -> Array:
    return np.concatenate([[0.0], np.cumsum(parts)])


def _from_tip(parts: Array) -> Array:
    return _from_root(parts[::-1])[::-1]


def change(fine: Response, coarse: Response) -> float:
    """A bound on the tip deflection's change between two meshes, over the largest deflection: a power of ten."""
    scale = np.abs(fine.bending).max() + np.abs(fine.shear).max()
    found = abs(fine.total[-1] - coarse.total[-1]) / scale if scale else 0.0
    return float(10.0 ** np.ceil(np.log10(max(found, 1e-4))))
