"""Cubic Hermite elements across the bridge, for a plate that bends in a wave along it."""

import numpy as np

from calcengine.core import Array

_COEFFICIENTS = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]], dtype=float).T
_DERIVATIVES = [np.polynomial.polynomial.polyder(_COEFFICIENTS, order) for order in range(3)]


def gauss(count: int) -> tuple[Array, Array]:
    """Gauss points and weights between 0 and 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


POINTS, WEIGHTS = gauss(5)
"""Where along each element its rigidities are given."""
_PAIR, _HALVES = gauss(2)


def shapes(s: Array, size: Array, derivative: int = 0) -> Array:
    """The functions or a derivative, as [..., element, point, function], at fractions s[..., element, point]."""
    values = np.polynomial.polynomial.polyval(s, _DERIVATIVES[derivative])
    scale = size[:, None] ** (np.array([0, 1, 0, 1]) - derivative)
    return np.asarray(np.moveaxis(values, 0, -1) * scale[:, None, :])


def energy(rigidity: Array, size: Array, first: Array, second: Array) -> Array:
    """The integral over each element of rigidity × first_i × second_j, all given at `POINTS`."""
    return np.asarray(np.einsum("ep,epi,epj->eij", rigidity * WEIGHTS * size[:, None], first, second))


def bending(rigidity: Array, size: Array, nu: float) -> Array:
    """The matrices of an isotropic plate that multiply 1, k² and k⁴, as [element, power, 4, 4]."""
    w, slope, curvature = (shapes(np.broadcast_to(POINTS, rigidity.shape), size, n) for n in range(3))
    twisting = 2 * (1 - nu) * energy(rigidity, size, slope, slope)
    coupling = nu * (energy(rigidity, size, w, curvature) + energy(rigidity, size, curvature, w))
    across, along = energy(rigidity, size, curvature, curvature), energy(rigidity, size, w, w)
    return np.stack([across, twisting - coupling, along], axis=1)


def end_loads(nodes: Array, x: Array, across: Array) -> Array:
    """What a unit force, even over `across` about x, puts on the ends of each element, as [load, element, 4]."""
    size = np.diff(nodes)
    start, end = (np.clip(edge[:, None] - nodes[:-1], 0, size) for edge in (x - across / 2, x + across / 2))
    covered = end - start
    values = shapes((start[..., None] + covered[..., None] * _PAIR) / size[:, None], size)
    return np.asarray(np.einsum("le,p,lepi->lei", covered / covered.sum(axis=1, keepdims=True), _HALVES, values))


def at_nodes(ends: Array) -> Array:
    """Loads on the ends of a row of elements, [load, element, 4], summed as [freedom, load]."""
    vectors = np.zeros((len(ends), 2 * ends.shape[1] + 2))
    vectors[:, :-2] += ends[:, :, :2].reshape(len(ends), -1)
    vectors[:, 2:] += ends[:, :, 2:].reshape(len(ends), -1)
    return vectors.T
