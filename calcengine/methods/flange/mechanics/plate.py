"""A thin cantilever plate of infinite length, in SI floats.

x runs from the clamped root to the tip, and y along the bridge. A Fourier transform in y leaves one beam-like problem
in x for each wave number k, which cubic Hermite elements solve. The root moment is the reaction on the root's
rotation: by reciprocity, the work of the loads on the shape that a unit rotation of the root gives.
"""

from collections.abc import Iterator
from dataclasses import astuple, dataclass

import numpy as np
from numpy.typing import ArrayLike

from calcengine.core import Array

from . import hermite
from .peak import Peak, search

TOLERANCE = 5e-4
"""Refinement stops once it changes the peak by less than this fraction."""
_FINENESS = (1, 2, 4, 8)
_REACH = 300
"""At this many overhangs from a load, its root moment is taken as zero."""


@dataclass(frozen=True)
class Plate:
    """A slab whose thickness is linear from root to tip. `EI` and `GJ` are those of a beam along the tip."""

    length: float
    root_thickness: float
    tip_thickness: float
    E: float
    nu: float
    EI: float = 0.0
    GJ: float = 0.0


@dataclass(frozen=True)
class Patches:
    """Downward forces, each even over a rectangle `across` by `along` centred at (x, y). A point has no size."""

    force: Array
    x: Array
    y: Array
    across: Array
    along: Array

    def only(self, chosen: ArrayLike) -> "Patches":
        """Those that an index or a mask chooses."""
        return Patches(*(values[np.asarray(chosen)] for values in astuple(self)))

    @property
    def detail(self) -> float:
        """The shortest length over which the root moment of any of them varies."""
        return float(np.maximum(self.x - self.across / 2, np.minimum(self.across, self.along) / 8).min())


@dataclass(frozen=True)
class RootMoment:
    """The hogging moment per unit width along the root.

    Row i of `table` is that of the load at `y[i]`, at the distances `detail * sinh(step * n)` from it, n = 0, 1, 2 …
    """

    y: Array
    table: Array
    detail: float
    step: float
    elements: int
    waves: int

    def __call__(self, y: Array) -> Array:
        """The moment at these places."""
        return sum(self.parts(y), np.zeros_like(y))

    def parts(self, y: Array) -> Iterator[Array]:
        """Each load's moment at these places, by cubic interpolation in its row."""
        last = self.table.shape[1] - 3
        for centre, row in zip(self.y, self.table, strict=True):
            place = np.arcsinh(np.abs(y - centre) / self.detail) / self.step
            n = np.minimum(place, last).astype(int)
            t = place - n
            outer = t * (t - 1) / 6 * ((t + 1) * row[n + 2] - (t - 2) * row[np.abs(n - 1)])
            inner = (t + 1) * (t - 2) / 2 * ((t - 1) * row[n] - t * row[n + 1])
            yield np.where(place < last, outer + inner, 0.0)

    @property
    def integral(self) -> float:
        """The moment summed along the whole root, by the trapezoidal rule."""
        widths = 2 * self.detail * self.step * np.cosh(self.step * np.arange(self.table.shape[1]))
        widths[0] /= 2
        return float((self.table @ widths).sum())


@dataclass(frozen=True)
class Solution:
    """The root moment, its peak, each load's part of that, and the fraction by which the last refinement changed it."""

    moment: RootMoment
    peak: Peak
    parts: Array
    change: float


def solve(plate: Plate, loads: Patches) -> Solution:
    """Solve ever more finely, until the peak settles or the finest level is reached."""
    previous = 0.0
    for fineness in _FINENESS:
        moment = _root_moment(plate, loads, fineness)
        peak = search(moment, loads.y, loads.x + loads.along)
        change, previous = abs(1 - previous / peak.value), peak.value
        if change < TOLERANCE:
            break
    return Solution(moment, peak.rounded(), np.concatenate(list(moment.parts(np.array([peak.y])))), change)


def _root_moment(plate: Plate, loads: Patches, fineness: int) -> RootMoment:
    """Elements shrink towards the root, and wave numbers rise geometrically, so no scale of load is missed."""
    L, detail = plate.length, loads.detail
    grading = np.log1p(L / detail)
    nodes = detail * np.expm1(np.linspace(0, grading, fineness * int(8 + 3 * grading) + 1))
    lowest, highest = 0.01 / L, (16 + 4 * fineness) / detail
    k = np.append(0.0, np.geomspace(lowest, highest, fineness * int(40 * np.log(highest / lowest))))
    work = _unit_rotation(plate, nodes, k) @ _load_vectors(nodes, loads)
    transform = work * np.sinc(np.outer(k, loads.along) / (2 * np.pi))
    step = 0.1 / fineness
    distances = detail * np.sinh(np.arange(0, np.arcsinh(_REACH * L / detail), step))
    return RootMoment(loads.y, _inverse(k, transform, distances).T, detail, step, len(nodes) - 1, len(k))


def _stiffness(plate: Plate, nodes: Array) -> Array:
    """The element matrices that multiply 1, k² and k⁴, as [element, power, 4, 4]."""
    size = np.diff(nodes)
    x = nodes[:-1, None] + size[:, None] * hermite.POINTS
    thickness = plate.root_thickness + (plate.tip_thickness - plate.root_thickness) * x / plate.length
    matrices = hermite.bending(plate.E * thickness**3 / (12 * (1 - plate.nu**2)), size, plate.nu)
    matrices[-1, 1, 3, 3] += plate.GJ
    matrices[-1, 2, 2, 2] += plate.EI
    return matrices


def _unit_rotation(plate: Plate, nodes: Array, k: Array) -> Array:
    """Nodal deflections and slopes, as [wave number, freedom], when the root turns by one. Condenses from the tip."""
    powers = k[:, None] ** np.array([0, 2, 4])
    beyond, transfers = np.zeros((len(k), 2, 2)), []
    for matrices in _stiffness(plate, nodes)[::-1]:
        K = np.tensordot(powers, matrices, 1)
        transfers.append(-_inverted(K[:, 2:, 2:] + beyond) @ K[:, 2:, :2])
        beyond = K[:, :2, :2] + K[:, :2, 2:] @ transfers[-1]
    states = [np.broadcast_to([[0.0], [1.0]], (len(k), 2, 1))]
    for transfer in reversed(transfers):
        states.append(transfer @ states[-1])
    return np.concatenate(states, axis=1)[:, :, 0]


def _inverted(matrices: Array) -> Array:
    """The inverses of many 2 × 2 matrices, which LAPACK would take one at a time."""
    a, b, c, d = matrices.reshape(-1, 4).T
    return np.asarray((np.array([d, -b, -c, a]) / (a * d - b * c)).T.reshape(-1, 2, 2))


def _load_vectors(nodes: Array, loads: Patches) -> Array:
    """Consistent nodal loads, as [freedom, load]. A point is spread over a millionth of its distance."""
    ends = hermite.end_loads(nodes, loads.x, np.maximum(loads.across, 1e-6 * loads.x))
    return hermite.at_nodes(ends) * loads.force


def _inverse(k: Array, transform: Array, distances: Array) -> Array:
    """(1/π)∫f·cos(k·y)dk, as [distance, load]. It is exact for f linear between wave numbers, however large y is."""
    slopes = np.diff(transform, axis=0) / np.diff(k)[:, None]
    kinks = np.diff(slopes, axis=0, append=0.0)
    ramps = (k[1:] * np.sinc(np.outer(distances, k[1:]) / (2 * np.pi))) ** 2 / 2
    return np.asarray(ramps @ kinks / np.pi)
