"""Two stiffness-method models of a curved girder. They import nothing from calcengine.

A load is (force, outward torque, start, end), with end None for a point load. Loads begin and end on nodes.
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre, polynomial


def _solve(stiffness, forces, held):
    """Displacements, and the forces that the held freedoms resist."""
    free = np.setdiff1d(np.arange(len(forces)), held)
    moved = np.zeros(len(forces))
    moved[free] = np.linalg.solve(stiffness[np.ix_(free, free)], forces[free])
    return moved, forces - stiffness @ moved


def _intensities(loads, z):
    acting = [load[:2] for load in loads if load[3] is not None and load[2] < z < load[3]]
    return np.sum(acting, axis=0) if acting else np.zeros(2)


def _node(nodes, z):
    (index,) = np.flatnonzero(np.isclose(nodes, z))
    return index


def chords(nodes, supports, radius, EI, GJ, GA, loads):
    """Straight Timoshenko members between points of the arc; curvature enters only through their directions.

    A node has a deflection, a slope along the tangent and a slope along the outward radius.
    """
    stiffness, forces = np.zeros((3 * len(nodes),) * 2), np.zeros(3 * len(nodes))
    members = []
    for i, arc in enumerate(np.diff(nodes)):
        half = arc / (2 * radius)
        l = 2 * radius * np.sin(half)
        s = 12 * EI / (GA * l**2)
        own = np.zeros((6, 6))
        own[np.ix_([0, 1, 3, 4], [0, 1, 3, 4])] = (EI / (l**3 * (1 + s))) * np.array(
            [
                [12, 6 * l, -12, 6 * l],
                [6 * l, (4 + s) * l**2, -6 * l, (2 - s) * l**2],
                [-12, -6 * l, 12, -6 * l],
                [6 * l, (2 - s) * l**2, -6 * l, (4 + s) * l**2],
            ]
        )
        own[np.ix_([2, 5], [2, 5])] = GJ / l * np.array([[1, -1], [-1, 1]])
        turn = np.eye(6)
        for at, angle in ((1, half), (4, -half)):
            turn[at : at + 2, at : at + 2] = [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]
        members.append(turn.T @ own @ turn)
        stiffness[3 * i : 3 * i + 6, 3 * i : 3 * i + 6] += members[-1]
        q, m = _intensities(loads, nodes[i] + arc / 2) * arc / 2
        forces[3 * i : 3 * i + 6] += [q, 0, m, q, 0, m]
    for force, torque, start, end in loads:
        if end is None:
            forces[3 * _node(nodes, start) + np.array([0, 2])] += force, torque
    at = np.array([3 * _node(nodes, z) for z in supports])
    moved, resisted = _solve(stiffness, forces, [*at, *(at + 2)])
    moments = [(member @ moved[3 * i : 3 * i + 6])[1] for i, member in enumerate(members)]
    return {"M": np.append(moments, 0), "w": moved[::3], "twist": moved[2::3], "R": resisted[at], "T": resisted[at + 2]}


def elements(nodes, supports, radius, r, loads, degree=5):
    """Lagrange elements on the strain energy, for w, ψ, φ, β̃ and δ. Here ψ tips inward, as in the paper."""
    basis = np.linalg.inv(polynomial.polyvander(np.linspace(-1, 1, degree + 1), degree))
    points, weights = legendre.leggauss(degree + 1)
    size = 5 * (degree * (len(nodes) - 1) + 1)
    stiffness, forces = np.zeros((size, size)), np.zeros(size)
    material = np.diag([r["EI"], r["EI_2"], r["GA_u"], r["GA"], r["GJ"], r["EI_omega"], r["GI_rho"] - r["GJ"]])
    material[0, 1] = material[1, 0] = r["EI_1"]

    @cache
    def shapes(x, length):
        value = np.kron(polynomial.polyval(x, basis), np.eye(5))
        slope = np.kron(polynomial.polyval(x, polynomial.polyder(basis)) * 2 / length, np.eye(5))
        (_, psi, phi, beta, delta), (dw, dpsi, dphi, dbeta, ddelta) = value, slope
        tau = dpsi + phi / radius
        return value, np.array([dphi - psi / radius, ddelta, delta, dw - phi, tau, dbeta, beta - tau])

    blocks = [slice(5 * degree * i, 5 * (degree * (i + 1) + 1)) for i in range(len(nodes) - 1)]
    for block, left, length in zip(blocks, nodes, np.diff(nodes), strict=False):
        q, m = _intensities(loads, left + length / 2)
        for x, weight in zip(points, weights * length / 2, strict=True):
            value, strain = shapes(x, length)
            stiffness[block, block] += weight * strain.T @ material @ strain
            forces[block] += weight * (q * value[0] - m * value[1])
    for force, torque, start, end in loads:
        if end is None:
            forces[5 * degree * _node(nodes, start) + np.array([0, 1])] += force, -torque
    at = np.array([5 * degree * _node(nodes, z) for z in supports])
    moved, resisted = _solve(stiffness, forces, [*at, *(at + 1)])
    strains = np.array([shapes(-1, length)[1] @ moved[b] for b, length in zip(blocks, np.diff(nodes), strict=True)])
    stresses = strains @ material
    return {
        "w": moved[:: 5 * degree],
        "twist": -moved[1 :: 5 * degree],
        "R": resisted[at],
        "T_support": -resisted[at + 1],
        # just after each node but the last
        "M": -stresses[:, 0],
        "N": -stresses[:, 1],
        "V": stresses[:, 3],
        "T": stresses[:, 6] - stresses[:, 4],
        "B": stresses[:, 5],
        "M_web": -r["EI"] * strains[:, 0],
    }
