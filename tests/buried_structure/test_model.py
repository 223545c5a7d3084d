"""The mesh and the solver, against geometry, Burns and Richard's closed form, and CalculiX."""

import math
import shutil

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.sparse import csr_array

from calcengine.methods.buried_structure.mechanics.growing import Growing
from calcengine.methods.buried_structure.mechanics.loading import Strip, Vehicle, analyse, deep_pipe
from calcengine.methods.buried_structure.mechanics.mesh import SIDES, areas, mesh
from calcengine.methods.buried_structure.mechanics.site import Site, Soil
from tests.buried_structure.calculix import strip_on_arch
from tests.buried_structure.culverts import SOIL, WALL


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    radius=st.sampled_from([0.25, 1.5, 3, 7.3]),
    cover=st.floats(0.02, 6),
    width=st.floats(1.25, 10),
    rise=st.none() | st.sampled_from([1, 0.5]) | st.floats(0.1, 1.95),
    lift=st.none() | st.sampled_from([0.25, 0.2499, 0.2503]) | st.floats(0.1, 3),
    divisions=st.integers(12, 48),
)
def test_the_mesh_fills_the_soil_and_follows_the_wall_and_the_lifts(radius, cover, width, rise, lift, divisions):
    site = Site(radius, cover * radius, width * radius, rise and rise * radius, lift and lift * radius)
    grid = mesh(site, divisions)
    corners, (x, y) = grid.nodes[grid.triangles[:, :3]], grid.nodes[grid.wall].T
    inside = (np.roll(x, -1) * y - x * np.roll(y, -1)).sum() / 2
    assert areas(corners).min() > 0
    assert areas(corners).sum() == approx(2 * site.half_width * (site.top - site.bottom) - inside)

    edges = np.sort(grid.triangles[:, SIDES].reshape(-1, 2))
    _, first, uses = np.unique(edges @ [len(grid.nodes), 1], return_index=True, return_counts=True)
    border = np.linalg.norm(np.diff(grid.nodes[edges[first[uses == 1]]], axis=1), axis=2).sum()
    box, wall = 4 * site.half_width + 2 * (site.top - site.bottom), np.hypot(np.diff(x), np.diff(y)).sum()
    assert border == approx(box + wall - (x[-1] - x[0]))

    levels = np.r_[site.bottom, site.levels()]
    assert (corners[..., 1].min(axis=1) > levels[grid.layers + 1] - 1e-8).all()
    assert (corners[..., 1].max(axis=1) < levels[grid.layers + 2] + 1e-8).all()


def test_condensing_finished_movements_changes_no_movement():
    """A chain of springs that grows from its held end, against NumPy's dense solution."""
    springs = [np.zeros((7, 7)) for _ in range(6)]
    for n, spring in enumerate(springs):
        spring[n : n + 2, n : n + 2] = (n + 1) * np.array([[1, -1], [-1, 1]])
    growing = Growing(csr_array(springs[0]), np.array([0]))
    for n, spring in enumerate(springs[1:], 1):
        growing.condense(np.arange(7) < n)
        growing.add(csr_array(spring))
        load, free = np.eye(7)[n] + 3 * np.eye(7)[n + 1], slice(1, n + 2)
        assert growing.solve(load)[free] == approx(np.linalg.solve(sum(springs[: n + 1])[free, free], load[free]))


def burns_and_richard(R, soil, slip):
    """N at the springline, the amplitude of M, and the shortening of the vertical diameter, for a unit pressure."""
    G, K = soil.modulus / (2 * (1 + soil.poisson)), soil.poisson / (1 - soil.poisson)
    a, b = WALL.axial / (2 * G * R), WALL.bending / (2 * G * R**3)
    if slip:
        D, n, m, w = 1 + K + 3 * (5 - K) * b, 6 * b, 6 * b, 2
    else:
        D = 1 + K + 3 * (5 - K) * b + (3 + K) * a + 12 * (3 - K) * a * b
        n, m, w = 2 * a + 6 * b + 24 * a * b, 6 * b + 12 * a * b, 2 + 4 * a
    c = (1 - K) / D
    return -R * (a / (1 + a) + n * c), R**2 * m * c, R * (1 / (1 + a) + w * c) / G


@pytest.mark.parametrize("slip", [False, True])
@pytest.mark.parametrize(("radius", "soil"), [(0.5, Soil(5e6, 0.3, 0)), (2, SOIL), (6, Soil(120e6, 0.45, 0))])
def test_a_deep_pipe_follows_the_closed_form(radius, soil, slip):
    ratios = np.divide(deep_pipe(radius, soil, WALL, 1, slip=slip), burns_and_richard(radius, soil, slip)[:2])
    assert ratios == approx([1, 1], abs=0.01)


@pytest.mark.parametrize("slip", [False, True])
def test_a_deep_pipe_flattens_as_the_closed_form_says(slip):
    grid = mesh(Site(2, 50, 50, ground=25), 36)
    drop = analyse(grid, SOIL, WALL, Strip(1, 100, 0), None, slip=slip).strip.drop(is_pipe=True)[0]
    assert drop == approx(burns_and_richard(2, SOIL, slip)[2], rel=0.01)


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX (ccx) is not installed")
def test_an_arch_under_a_strip_agrees_with_calculix(tmp_path):
    drop, crown, haunch, width = strip_on_arch(tmp_path, 3, 4.5, 9, SOIL, WALL, 1e5)
    grid = mesh(Site(3, 1.5, 9, 3, fixed_feet=True), 96)
    own = analyse(grid, SOIL, WALL, Strip(1e5, width, 0), None, slip=False).strip
    ratios = [own.drop(is_pipe=False)[0] / drop]
    for N, M, angle in (crown, haunch):
        ratios += [np.interp(angle, grid.angles, own.N[0]) / N, np.interp(angle, grid.angles, own.M[0]) / M]
    assert ratios == approx([1] * 5, abs=0.02)


@pytest.mark.parametrize("rise", [None, 2])
def test_a_slipping_wall_is_in_equilibrium_under_a_load_off_the_centre(rise):
    """With no friction the soil presses radially, so the moment about the centre, M − N·R, is the same all round."""
    grid = mesh(Site(3, 1, 12, rise), 64)
    N, M, _w = analyse(grid, SOIL, WALL, Strip(1e5, 1, 1.3), None, slip=True).strip
    assert np.ptp((M - N * 3)[0, 2:-2]) < 0.002 * np.abs(N * 3).max() < 0.1 * np.ptp(M)
    assert grid.angles[M.argmax()] > 0.1


def test_a_vehicle_is_the_sum_of_its_axles():
    grid, vehicle = mesh(Site(2, 1, 8, 2), 24), Vehicle(np.array([1e4, 3e4]), np.array([0, 1.4]), 0.2)
    moving = analyse(grid, SOIL, WALL, None, vehicle, slip=False).vehicle
    first, direction = vehicle.positions(8)
    for way in (1, -1):
        (row,) = np.flatnonzero(np.isclose(first, 0.5) & (direction == way))
        strips = [Strip(1e4 / 0.2, 0.2, 0.5), Strip(3e4 / 0.2, 0.2, 0.5 - way * 1.4)]
        standing = sum(analyse(grid, SOIL, WALL, strip, None, slip=False).strip.M[0] for strip in strips)
        assert moving.M[row] == approx(standing, abs=1e-3)


def test_the_last_lift_takes_the_remainder():
    assert Site(1, 0.25, 6, 1, 0.5).levels() == approx([0, 0.5, 1, 1.25])
    assert Site(1, 0.2, 6, None, 0.3).lifts == math.ceil(2.2 / 0.3)
