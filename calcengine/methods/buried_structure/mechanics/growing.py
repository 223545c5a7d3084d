"""Solves a sparse stiffness that grows lift by lift, without factorising the earlier lifts again."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from calcengine.core import Array

from .mesh import Indices

Sparse = Any
Solve = Callable[[Array], Array]


class _Condensed(NamedTuple):
    """Movements that carry no more load, and so are `shares` times those at their `edge`."""

    inner: Indices
    edge: Indices
    shares: Array


class Growing:
    """A stiffness that is added to in turn. Movements that nothing later touches are condensed out of it."""

    def __init__(self, stiffness: Sparse, held: Indices) -> None:
        self._stiffness, self._held = stiffness, held
        self._condensed: list[_Condensed] = []

    def add(self, stiffness: Sparse) -> None:
        """Add a lift."""
        self._stiffness = self._stiffness + stiffness

    def solve(self, load: Array) -> Array:
        """Every movement under a load, or under each column of loads. No load may act on what is condensed."""
        movement = factorised(self._stiffness, self._held)(load)
        for inner, edge, shares in reversed(self._condensed):
            movement[inner] = shares @ movement[edge]
        return movement

    def condense(self, finished: NDArray[np.bool_]) -> None:
        """Take out the movements that this mask marks. No later lift may stiffen or load them."""
        from scipy.sparse import csr_array

        free = _free(self._stiffness, self._held)
        inner, outer = free[finished[free]], free[~finished[free]]
        if not len(inner):
            return
        rows = self._stiffness[inner]
        edge = np.intersect1d(rows.indices, outer)
        coupling = rows[:, edge]
        shares = -_lower_upper(rows[:, inner]).solve(coupling.toarray(order="F"))
        self._condensed.append(_Condensed(inner, edge, shares))

        kept = self._stiffness[outer][:, outer].tocoo()
        i, j = np.r_[outer[kept.row], np.repeat(edge, len(edge))], np.r_[outer[kept.col], np.tile(edge, len(edge))]
        values = np.r_[kept.data, (coupling.T @ shares).ravel()]
        self._stiffness = csr_array((values, (i, j)), shape=self._stiffness.shape)


def factorised(stiffness: Sparse, held: Indices) -> Solve:
    """Solves for the movements that are not held, and that something placed so far resists."""
    free = _free(stiffness, held)
    factors = _lower_upper(stiffness[free][:, free])

    def solve(load: Array) -> Array:
        movement = np.zeros_like(load)
        movement[free] = factors.solve(load[free])
        return movement

    return solve


def _free(stiffness: Sparse, held: Indices) -> Indices:
    resisted = stiffness.diagonal() > 0
    resisted[held] = False
    return np.flatnonzero(resisted)


def _lower_upper(matrix: Sparse) -> Any:
    """The factors of a symmetric, positive definite matrix that is stored by rows."""
    from scipy.sparse.linalg import splu

    options = {"SymmetricMode": True}
    return splu(matrix.T, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, relax=1, panel_size=1, options=options)
