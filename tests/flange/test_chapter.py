"""The code rule, the vehicle, dead load and the design moment, against hand calculations."""

import math

import pytest

from tests.flange.paper import EDGE_BEAM, flange
from tests.support import calculate, refusal, sheet, value

PATCH = 'patch = { across = "0.8 m", along = "0.4 m" }'


def wheel(at, along=0, force=70, patch=PATCH):
    point = f'force = "{force} kN", at = "{at} m", along = "{along} m"'
    return f"{{ {point}, {patch} }}" if patch else f"{{ {point} }}"


def wheels(*loads, L=3.8, more=""):
    return calculate(flange(L, 0.55, 0.22, loads=", ".join(loads), more=more))


def deck(L=3.8, vehicle="", more="", kerb=0.5):
    more += f'\nvehicle = {{ kerb_from_tip = "{kerb} m"{vehicle} }}\nsurfacing = {{ thickness = "100 mm" }}'
    return flange(L, 0.55, 0.22, loads="", more=more)


def moment(trace, id):
    return value(trace, f"f.{id}", "kN*m/m")


def warned(trace):
    return " ".join(str(warning.text) for warning in trace.warnings)


def test_code_rule_applies_up_to_its_limit_and_can_govern():
    trace = calculate(flange(2.5, 0.2, more=EDGE_BEAM))
    assert (value(trace, "f.code.a", "m"), moment(trace, "m_design")) == pytest.approx((5, 50))
    assert not trace.warnings
    assert "is adopted (Code rule)" in trace.to_json()


def test_code_rule_beyond_its_limit_warns_and_never_governs():
    trace = calculate(flange(5.5, 0.2, at=2.75))
    assert "does not apply" in warned(trace)
    assert moment(trace, "code.m_root") == pytest.approx(50)
    assert moment(trace, "m_design") == moment(trace, "commentary.m_root") == pytest.approx(117 / math.pi)


def test_l_c_reaches_the_outer_edge_of_the_patch():
    assert value(wheels(wheel(2)), "f.code.a", "m") == pytest.approx(0.4 + 2 * 2.4)
    assert "does not apply" in warned(wheels(wheel(2.2)))


@pytest.mark.parametrize(
    ("loads", "expected"),
    [
        ((wheel(2), wheel(2, 1.4)), 280 / (5.2 + 1.4)),
        ((wheel(2), wheel(2, 6)), 140 / 5.2),
        ((wheel(2, 1.4), wheel(2, 30), wheel(2, -1.4), wheel(2)), 420 / (5.2 + 2.8)),
        ((wheel(2), wheel(1), wheel(2, 1.4), wheel(1, 1.4)), 280 / 6.6 + 140 / 4.6),
        ((wheel(2), wheel(2, 5, force=1)), 142 / 5.2),
        ((wheel(2), wheel(1, patch="")), 140 / 5.2 + 35),
    ],
)
def test_only_equal_overlapping_wheels_share_a_width(loads, expected):
    assert moment(wheels(*loads), "code.m_root") == pytest.approx(expected)


def test_commentary_sums_its_loads_at_their_peak():
    trace = wheels(wheel(3, patch=""), wheel(3, 1.4, patch=""), wheel(0.1, 200, patch=""), L=4)
    assert moment(trace, "commentary.m_root") == pytest.approx(140 / math.pi * 1.3 / math.cosh(1.3 * 0.7 / 3))


def test_named_method_governs_with_a_warning_when_it_is_lower():
    trace = calculate(flange(more='design_method = "fitted"'))
    assert moment(trace, "m_design") == pytest.approx(59.881, abs=1e-3)  # the paper's Table 6
    assert "less than the largest" in warned(trace)
    assert "method that does not apply" in warned(calculate(flange(more='design_method = "code"')))


def test_vehicle_is_four_wheels_placed_from_the_kerb():
    placed, typed = calculate(deck()), wheels(wheel(2.8), wheel(2.8, 1.4), wheel(1), wheel(1, 1.4))
    for name in ("wheels.P", "wheels.x", "wheels.y", "wheels.b_x", "wheels.b_y", "code.m_root", "plate.m_root"):
        assert placed[f"f.{name}"].array == pytest.approx(typed[f"f.{name}"].array)


@pytest.mark.parametrize(
    ("L", "M"),
    [(2, 140 * 1), (2.8, 140 * (1.8 + 0.5 * 0.2)), (2.6, 140 * (1.6 + 0.25 * 0.1)), (1.2, 140 * 0.75 * 0.3)],
)
def test_only_the_part_of_a_wheel_on_the_flange_loads_it(L, M):
    assert value(calculate(deck(L)), "f.M", "kN*m") == pytest.approx(M)


def test_dead_load_and_the_factored_moment():
    trace = calculate(deck(more=EDGE_BEAM + 'barrier = { weight = "10 kN/m", at = "3.5 m" }'))
    slab = 26 * (0.22 * 3.8 * 1.9 + 0.33 * 3.8 / 2 * 3.8 / 3)
    dead = slab + 26 * 0.125 * 3.8 + 2.4 * 3.3 * 1.65 + 35
    assert moment(trace, "m_dead") == pytest.approx(dead)
    assert moment(trace, "m_d") == pytest.approx(1.2 * dead + 1.8 * 1.3 * 1.2 * moment(trace, "plate.m_root"))


def test_combinations_match_the_textbook():
    """Example 2-4-1 of 桥梁工程 (longyu8101/qlgc): half of two wheels on each of two hinged flanges, g = 5.6 kN/m²."""
    half = 'patch = { across = "0.42 m", along = "0.44 m" }'
    loads = ", ".join(wheel(0.5, along, 35, half) for along in (0, 1.4))
    thickness = 5.6 / 26
    trace = calculate(flange(0.71, thickness, thickness, loads=loads, more='factors = {}\ndesign_method = "code"'))
    found = [moment(trace, "m_design"), 1.1 * moment(trace, "m_d"), moment(trace, "m_frequent")]
    assert [*found, moment(trace, "m_quasi_permanent")] == pytest.approx([10.736, 29.497, 8.926, 5.705], rel=2e-4)


def test_exchanged_thicknesses_are_warned_of():
    assert "not exchanged" in warned(calculate(flange(2, 0.2, 0.4)))


def test_what_is_left_out_follows_the_inputs():
    alone, combined = (calculate(flange(2, more=more)) for more in ("", "factors = {}"))
    assert "Dead load and load factors" in str(alone.not_checked)
    assert "Dead load and load factors" not in str(combined.not_checked)
    assert "finds only its moments" in str(combined.not_checked)


def test_given_loads_take_no_lane_factor():
    trace = calculate(flange(2.5, 0.2, more=EDGE_BEAM + "factors = {}"))  # the code rule governs, with P/2
    assert moment(trace, "m_d") == pytest.approx(1.2 * moment(trace, "m_dead") + 1.8 * 1.3 * 50)


@pytest.mark.parametrize("L", [3.8, 4.5, 5.5, 8])
def test_a_second_vehicle_never_lowers_the_factored_moment(L):
    """JTG D60, 4.3.1: the worse of 1.2 × one vehicle and 1.0 × two."""
    one, two = calculate(deck(L)), calculate(deck(L, ", abreast = 2"))
    traffic = max(1.2 * moment(one, "m_design"), moment(two, "m_design"))
    assert moment(two, "m_d") == pytest.approx(1.2 * moment(two, "m_dead") + 1.8 * 1.3 * traffic)


def test_code_values_can_be_overridden():
    more = 'factors = { dead = 1, vehicle = 1.4, impact = 0, lane = 1.1 }\ncode = { limit = "4 m" }'
    trace = calculate(deck(vehicle=', axle_loads = "200 kN", track = "2 m", to_kerb = "0.6 m"', more=more))
    assert value(trace, "f.M", "kN*m") == pytest.approx(100 * (2.7 + 0.7))
    assert moment(trace, "m_d") == pytest.approx(moment(trace, "m_dead") + 1.54 * moment(trace, "m_design"))
    assert not trace.warnings


def test_axles_and_vehicles_that_are_left_out_are_warned_of():
    rear, whole = calculate(deck(8, more=EDGE_BEAM)), calculate(deck(8, ', axles = "all"', EDGE_BEAM))
    assert "left out" in warned(rear)
    assert "one more vehicle" in warned(rear)
    assert "left out" not in warned(whole)
    assert moment(rear, "all_axles.m_root") == pytest.approx(moment(whole, "plate.m_root"))
    two = calculate(deck(5.5, ", abreast = 2"))
    assert value(two, "f.M", "kN*m") == pytest.approx(140 * (4.5 + 2.7 + 1.4))
    assert "one more vehicle" not in warned(two)


def test_loads_may_come_from_another_chapter():
    loads = '{ force = "= s.P", at = "= s.x" }, { force = "= 2 * s.P", at = "1 m" }'
    assert value(calculate(sheet("P = 50 kN\nx = 3 m") + flange(loads=loads)), "f.M", "kN*m") == pytest.approx(250)


@pytest.mark.parametrize(
    ("chapter", "words"),
    [
        (flange(4, at=4.5), "loads.1.at: found 4.5 m, which is beyond the tip"),
        (flange(4, loads=wheel(3.7)), "not wholly on the flange"),
        (flange(4, loads=wheel(0.3)), "not wholly on the flange"),
        (flange(loads=wheel(2, force=-70)), "loads.1.force"),
        (flange(loads=""), "neither"),
        (deck().replace("loads = []", f"loads = [{wheel(2)}]"), "both"),
        (deck().replace("surfacing", "#"), "needs surfacing"),
        (deck(kerb=3.8), "no wheel"),
        (deck(kerb=0, vehicle=', to_kerb = "0.2 m"'), "pass the tip"),
        (deck(vehicle=', axle_loads = ["100 kN", "100 kN"]'), "4 spacings for 2 axles"),
        (deck(more='barrier = { weight = "10 kN/m", at = "4 m" }'), "barrier.at"),
        (flange(6, more='design_method = "fitted"'), "gives no value"),
        (flange(more="code = { coefficients = [1, 2] }"), "4 are expected"),
        (flange(t_2=400), "root_thickness"),
        (flange(2, more=EDGE_BEAM.replace("0.25", "2.5")), "edge_beam.width"),
    ],
)
def test_bad_input_is_refused(chapter, words):
    assert words in refusal(chapter)
