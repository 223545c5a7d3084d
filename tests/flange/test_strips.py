"""The box's finite strips, against closed forms, the plate solution and the paper."""

from dataclasses import replace

import numpy as np
import pytest

from calcengine.methods.flange.mechanics.box import dead_influence, solve_box
from calcengine.methods.flange.mechanics.plate import Patches, Plate, solve
from calcengine.methods.flange.mechanics.strips import Box, CorrugatedWeb
from calcengine.methods.flange.mechanics.traffic import Traffic, solve_traffic
from tests.flange.paper import WIDTHS, dimensions, variables

E = 34.5e9
BEAM = (E * 0.25 * 0.5**3 / 12, E / 2.6 * 0.229 * 0.5 * 0.25**3)
CONCRETE = Box(Plate(3, 0.4, 0.2, E, 0.2), 30, 6, 2.5, 0.3, 1, 0.3, 0.45)


def patches(*rows):
    return Patches(*np.array(rows, dtype=float).T)


@pytest.mark.parametrize("beam", [(), BEAM])
def test_a_very_thick_box_is_the_clamped_plate(beam):
    flange, loads = Plate(3, 0.4, 0.2, E, 0.3, *beam), patches((1, 2, 0, 0.8, 0.4), (2, 3, 1.4, 0, 0))
    found = solve_box(Box(flange, 60, 6, 20, 20, 0, 20, 20), loads, ("root",)).moments["root"]
    expected = solve(flange, loads).peak
    assert found.value == pytest.approx(expected.value, rel=3e-4)
    assert found.y == pytest.approx(expected.y, abs=0.005)


def test_a_slab_on_hinged_webs_is_naviers_plate():
    """Navier's double series for a simply supported 6 × 30 m plate, under a patch off its centre line."""
    hinged = replace(CONCRETE, flange=Plate(0.5, 1e-3, 1e-3, E, 0.2), fillet=0, depth=30)
    hinged = replace(hinged, corrugated=CorrugatedWeb(1, 1e14, 1e14))
    found = solve_box(hinged, patches((1, -2.8, 0, 0.8, 0.4))).moments
    across, along = np.pi / 6 * np.arange(1, 800)[:, None], np.pi / 30 * np.arange(1, 2000, 2)
    load = 4 / 180 * np.sin(2.8 * across) * np.sinc(0.4 * across / np.pi) * np.sinc(0.2 * along / np.pi)
    expected = (load * np.sin(3 * across) * (across**2 + 0.2 * along**2) / (across**2 + along**2) ** 2).sum()
    assert found["middle"].value == pytest.approx(expected, rel=1e-3)
    assert found["inside"].value < 1e-3 * expected


def test_a_long_load_between_rigid_webs_is_a_fixed_beam():
    """P·a·b²/l² at the near end, with a = 2 m and b = 4 m, and P·a²/(2·l) at the middle."""
    rigid = replace(CONCRETE, span=120, depth=40, fillet=0, web_thickness=40, bottom_thickness=40)
    load, a = patches((60, -2, 0, 0.5, 60)), np.linspace(1.75, 2.25, 1001)
    influence = solve_box(rigid, load).influence
    found = [influence.profile(place, load, np.zeros(1))[0] for place in ("inside", "middle")]
    assert found == pytest.approx([np.mean(a * (6 - a) ** 2 / 36), np.mean(a**2 / 12)], rel=5e-3)


@pytest.mark.parametrize("family", WIDTHS)
def test_widths_are_near_the_papers(family):
    """The ends of each column of its Tables 1 to 3. The box's thicknesses are assumed."""
    name, ratio, beam = family
    for x, width in list(zip(variables(name), WIDTHS[family], strict=True))[::4]:
        *size, at = dimensions(name, ratio, x)
        box = Box(Plate(*size, E, 0.3, *(BEAM if beam else ())), 32, 5.5, 1.55, 0.25, 1, 0.25, 0.5)
        found = at / solve_box(box, patches((1, at, 0, 0, 0)), ("root",)).moments["root"].value
        assert (0.85 if beam else 0.89) < found / width < (1 if beam else 1.06)


def test_the_frame_matches_slope_deflection():
    """A closed frame of even members under symmetric load, without axial strain."""
    box = replace(CONCRETE, fillet=0, depth=8)
    found = dead_influence(box, 0, 2.5, 2.75)
    slab, web, bottom = 2 * 0.3**3 / 6, 0.45**3 / 8, 2 * 0.3**3 / 6
    share = slab / (slab + 4 * web - (2 * web) ** 2 / (4 * web + bottom))
    surfacing = 3 + share * (2.5**2 / 2 - 3)
    assert found["root"] == pytest.approx((9 * 0.8 / 6, 2.5**2 / 2, 2.75))
    assert found["inside"][1:] == pytest.approx((surfacing, share * 2.75), rel=0.01)
    assert found["middle"].surfacing == pytest.approx(4.5 - surfacing, rel=0.01)
    assert found["middle"].concrete + found["inside"].concrete == pytest.approx(0.3 * 4.5)


def test_no_arrangement_of_vehicles_gives_more_than_the_search():
    box = replace(CONCRETE, corrugated=CorrugatedWeb(2.86e7, 3.5e9, 1.2e9))
    traffic = Traffic(np.ones(2), np.array([-1.4, 0]), 0.8, 0.4, 1.8, 1.3, 2, np.array([1.2, 1, 0.78]))
    solution = solve_traffic(box, [traffic])
    x, y = np.linspace(2, -6.2, 83), np.linspace(-1.6, 0.2, 19)
    every = [np.indices([len(x)] * count, dtype=np.int8).reshape(count, -1).T for count in (1, 2, 3)]
    clear = [chosen[(np.diff(chosen) >= 31).all(axis=1)] for chosen in every]
    influence = solution.influence
    for place, moment in solution.moments.items():
        lines = np.unique(moment.loads.x)
        assert lines.min() > -8 - 1e-9 and lines.max() < 2 + 1e-9 and np.diff(lines).min() > 1.3 - 1e-9
        alone = (
            (influence.waves(y) @ influence.terms(place, traffic.placed(x))).reshape(len(y), len(x), 4).sum(axis=2).T
        )
        tried = (traffic.factors * [alone[chosen].sum(axis=1).max() for chosen in clear]).max()
        assert 0.999 < traffic.factors[len(lines) // 2 - 1] * moment.value / tried < 1.01, place
