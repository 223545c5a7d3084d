"""Places the lifts one by one, and then loads the finished surface."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from calcengine.core import Array

from .elements import beam, triangle_stiffness
from .growing import Growing, Solve, Sparse, factorised
from .mesh import SIDES, Indices, Mesh, areas
from .site import Soil, Wall


class Effects(NamedTuple):
    """A row for each stage or load, and a column for each node of the wall.

    N is positive in tension, M with the inner face in tension, and the radial movement w outwards. A pipe's w is
    measured from the point midway between its crown and its invert.
    """

    N: Array
    M: Array
    w: Array

    def rows(self, picked: slice) -> Effects:
        """Some of the rows."""
        return Effects(self.N[picked], self.M[picked], self.w[picked])

    def drop(self, is_pipe: bool) -> Array:
        """The drop of the crown in each row, less the invert's in a pipe."""
        crown = self.w[:, self.w.shape[1] // 2]
        return -(crown + self.w[:, 0]) if is_pipe else -crown


@dataclass(frozen=True)
class Filled:
    """`stages` holds the effects after each lift, and `reaction` is the vertical force that then holds the model."""

    stages: Effects
    reaction: float
    under: Callable[[Array], Effects]
    """The effects of further loads: a row of downward forces at the surface's nodes for each."""


def fill(mesh: Mesh, soil: Soil, wall: Wall, *, slip: bool) -> Filled:
    """Add each lift unstressed, solve for its weight alone, and sum the increments.

    The model is symmetric, so half of its movements serve for the fill. A load on the surface is solved as a
    symmetric and an antisymmetric part.
    """
    ties, (held, held_up) = _ties(mesh, slip), _held(mesh)
    even, odd = ties @ _mirrored(mesh, 1), ties @ _mirrored(mesh, -1)
    whole, weight, recovery = _wall(mesh, wall)
    gather = even.T.tocsr()
    lifts = list(_lifts(mesh, soil))
    halves = [gather @ added @ even for added, _weight in lifts]
    last_lift = _last_lifts(mesh, halves)
    half = gather @ whole @ even
    growing, supports, load = Growing(half, held), half[held_up], gather @ weight
    increments, reaction = [], 0.0
    for lift, ((_added, weight), half) in enumerate(zip(lifts, halves, strict=True)):
        if lift:
            growing.condense(last_lift < lift)
        growing.add(half)
        supports, load = supports + half[held_up], load + gather @ weight
        movement = growing.solve(load)
        increments.append(recovery @ (even @ movement))
        reaction += float((supports @ movement - load[held_up]).sum())
        load = np.zeros_like(load)

    @cache
    def antisymmetric() -> Solve:
        return factorised(odd.T.tocsr() @ sum((added for added, _weight in lifts), whole) @ odd, held)

    def under(forces: Array) -> Effects:
        """Few loads are solved for directly, and many through the influence of each node of the surface."""
        effects = np.zeros((len(forces), recovery.shape[0]))
        for part, solve_part in ((even, growing.solve), (odd, antisymmetric())):
            surface = part[2 * mesh.on_level(mesh.site.top) + 1]
            loaded = np.unique(surface.nonzero()[1])
            shares = forces @ surface[:, loaded].toarray()
            few = len(forces) < len(loaded)
            loads = np.zeros((mesh.unknowns, min(len(forces), len(loaded))))
            loads[loaded] = -shares.T if few else -np.eye(len(loaded))
            solved = (recovery @ part @ solve_part(loads)).T
            effects += solved if few else shares @ solved
        return _split(effects)

    return Filled(_split(np.cumsum(increments, axis=0)), reaction, under)


def _split(values: Array) -> Effects:
    return Effects(*np.split(values, 3, axis=1))


def _last_lifts(mesh: Mesh, stiffnesses: list[Sparse]) -> Array:
    """For each movement, the last lift that stiffens it. The three movements of a node of the wall go together."""
    last = np.zeros(mesh.unknowns)
    for lift, stiffness in enumerate(stiffnesses):
        last[stiffness.diagonal() > 0] = lift
    wall = _wall_movements(mesh)
    last[wall] = last[wall].max(axis=1, keepdims=True)
    return last


def _assembled(blocks: Array, rows: Indices, columns: Indices, shape: tuple[int, int]) -> Sparse:
    """The sum of small matrices, each at its own rows and columns."""
    from scipy.sparse import csr_array

    i, j = np.broadcast_arrays(rows[:, :, None], columns[:, None, :])
    return csr_array((blocks.ravel(), (i.ravel(), j.ravel())), shape=shape)


def _soil_movements(nodes: Indices) -> Indices:
    """The numbers of x and y at each node of the soil."""
    return 2 * nodes[..., None] + np.arange(2)


def _wall_movements(mesh: Mesh) -> Indices:
    """The numbers of x, y and the rotation at each node of the wall. They follow all those of the soil."""
    distinct = len(mesh.wall) - int(mesh.site.is_pipe)
    return 2 * len(mesh.nodes) + 3 * (np.arange(len(mesh.wall)) % distinct)[:, None] + np.arange(3)


def _lifts(mesh: Mesh, soil: Soil) -> Iterator[tuple[Sparse, Array]]:
    """The stiffness that each lift adds, and its weight. The weightless ground comes with the first.

    The right half counts twice, which is the same as both halves to symmetric and to antisymmetric movements.
    """
    triangles, layers, size = mesh.triangles[mesh.right], mesh.layers[mesh.right], mesh.unknowns
    corners, numbers = mesh.nodes[triangles[:, :3]], _soil_movements(triangles).reshape(-1, 12)
    stiffnesses = 2 * triangle_stiffness(corners, soil)
    weights = 2 * np.where(layers < 0, 0, soil.unit_weight * areas(corners))
    for lift in range(layers.max() + 1):
        added = np.maximum(layers, 0) == lift
        weight = np.bincount(2 * triangles[added, 3:].ravel() + 1, np.repeat(-weights[added] / 3, 3), size)
        yield _assembled(stiffnesses[added], numbers[added], numbers[added], (size, size)), weight.astype(float)


def _wall(mesh: Mesh, wall: Wall) -> tuple[Sparse, Array, Sparse]:
    """The wall's stiffness, its weight, and the matrix that gives N, M and w at its nodes from all movements."""
    points, own, size = mesh.nodes[mesh.wall], _wall_movements(mesh), mesh.unknowns
    numbers, lengths = np.hstack([own[:-1], own[1:]]), np.hypot(*np.diff(points, axis=0).T)
    stiffnesses, forces = map(np.array, zip(*(beam(start, end, wall) for start, end in pairwise(points)), strict=True))
    weight = np.bincount(numbers[:, [1, 4]].ravel(), np.repeat(-wall.weight * lengths / 2, 2), size).astype(float)

    count = len(lengths)
    by_beam = _assembled(forces, np.arange(3 * count).reshape(3, -1).T, numbers, (3 * count, size))
    return _assembled(stiffnesses, numbers, numbers, (size, size)), weight, _recovery(mesh, by_beam, lengths)


def _recovery(mesh: Mesh, by_beam: Sparse, lengths: Array) -> Sparse:
    """N is interpolated between the beams' centres, and extrapolated to a foot. M is that at the beams' ends."""
    from scipy.sparse import csr_array, vstack

    count, own = len(lengths), _wall_movements(mesh)
    shares = np.zeros((count + 1, count))
    for node in range(count + 1):
        before, after = (node - 1) % count, node % count
        offset = lengths[before] / 2
        if not mesh.site.is_pipe and node == 0:
            before, after, offset = 0, 1, -lengths[0] / 2
        elif not mesh.site.is_pipe and node == count:
            before, after, offset = count - 2, count - 1, lengths[-2] / 2 + lengths[-1]
        share = offset / ((lengths[before] + lengths[after]) / 2)
        shares[node, [before, after]] = 1 - share, share

    normals = mesh.nodes[mesh.wall] / mesh.site.radius
    nodes, shape = np.arange(count + 1)[:, None], (count + 1, mesh.unknowns)
    radial = _assembled(normals[:, None, :], nodes, own[:, :2], shape)
    if mesh.site.is_pipe:
        ends = np.tile(own[[0, count // 2], 1], (count + 1, 1))
        radial -= _assembled(normals[:, None, [1, 1]] / 2, nodes, ends, shape)
    return vstack([csr_array(shares) @ by_beam[:count], by_beam[count : 2 * count], by_beam[[-1]], radial]).tocsr()


def _ties(mesh: Mesh, slip: bool) -> Sparse:
    """Gives every movement from the independent ones, which keep their numbers.

    Soil on the wall moves with it. With slip it moves with it radially, and its number for x stands for its own
    movement along the wall. It never slips at a foot, nor at a pipe's invert, where that tie carries no force but
    stops the ring from spinning. A mid-side node on the wall moves as the mean of its corners.
    """
    from scipy.sparse import diags_array

    shape = (mesh.unknowns, mesh.unknowns)
    last = -1 if mesh.site.is_pipe else None
    soil, wall = _soil_movements(mesh.wall[:last]), _wall_movements(mesh)[:last, :2]
    normals = mesh.nodes[mesh.wall[:last]] / mesh.site.radius
    tangents = np.zeros_like(normals)
    if slip:
        slipping = slice(1, len(mesh.wall) - 1)
        tangents[slipping] = normals[slipping, ::-1] * (1, -1)
    with_wall = np.eye(2) - tangents[:, :, None] * tangents[:, None, :]
    corners = _assembled(with_wall, soil, wall, shape) + _assembled(tangents[:, :, None], soil, soil[:, :1], shape)

    sides = mesh.triangles[:, SIDES]
    on_wall = np.isin(sides, mesh.wall).all(axis=2)
    middles, ends = _soil_movements(mesh.triangles[:, 3:][on_wall]), _soil_movements(sides[on_wall]).reshape(-1, 4)
    mean = _assembled(np.tile(np.eye(2) / 2, (len(middles), 1, 2)), middles, ends, shape)

    independent = np.ones(mesh.unknowns)
    independent[np.r_[soil.ravel(), middles.ravel()]] = 0
    return (diags_array(independent) + corners + mean @ corners).tocsr()


def _mirrored(mesh: Mesh, parity: int) -> Sparse:
    """Gives the movements of both halves from those of one: the same in a mirror for 1, and opposite for −1."""
    (x, y), wall = mesh.nodes.T, _wall_movements(mesh)
    twins, signs = np.empty(mesh.unknowns, dtype=np.intp), np.full(mesh.unknowns, -parity)
    twins[_soil_movements(np.lexsort((x, y)))] = _soil_movements(np.lexsort((-x, y)))
    twins[wall] = wall[::-1]
    signs[1 : 2 * len(x) : 2] = signs[wall[:, 1]] = parity
    kept = np.flatnonzero(np.arange(mesh.unknowns) <= twins)
    shares = np.column_stack([np.ones(len(kept)), signs[kept]]) * np.where(kept == twins[kept], 0.5, 1)[:, None]
    matrix = _assembled(shares[:, :, None], np.column_stack([kept, twins[kept]]), kept[:, None], (len(twins),) * 2)
    matrix.eliminate_zeros()
    return matrix


def _held(mesh: Mesh) -> tuple[Indices, Indices]:
    """The movements that are held, and the vertical ones among them."""
    underneath = _soil_movements(mesh.on_level(mesh.site.bottom))
    feet = _wall_movements(mesh)[[] if mesh.site.is_pipe else [0, -1], : 3 if mesh.site.fixed_feet else 2]
    return np.r_[2 * mesh.on_sides(), underneath.ravel(), feet.ravel()], np.r_[underneath[:, 1], feet[:, 1]]
