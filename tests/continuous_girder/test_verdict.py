"""Overturning, the slabs' stresses, the code's combinations, and what the verdict says it leaves out."""

from types import SimpleNamespace

import numpy as np
import pytest

from calcengine.core import Calculation
from calcengine.methods.continuous_girder import Case, Permanent, check_overturning
from tests.continuous_girder.girders import BEAM, box, cautions, girder, lane, loads, unchecked
from tests.support import calculate, refusal, value

DEAD = loads('uniform = "100 kN/m"', case="dead")
BASIC = 'combination.basic = { rule = "basic", dead = ["dead"], traffic = ["traffic"] }'
ONE_SPAN, TWO_SPANS = 'spans = ["30 m"]', 'spans = "2×30 m"'
KERB = lane('class = "I", lanes = 1, offset = ["4.1 m", "-4.1 m"], impact = 0.2')
LANE = 10.5 * 30 + 1.2 * 320


def check(trace, id):
    return next(item for item in trace.checks if item.id == f"g.{id}")


def test_overturning_of_the_codes_own_example():
    """JTG 3362-2018, commentary to 4.1.8, table 4-1: four spans, on twin bearings at every other support."""
    calc, together = Calculation("g"), np.zeros((5, 5))
    together[::2, ::2] = [[-335e3, -245e3, -57e3], [-229e3, -494e3, -119e3], [-58e3, -247e3, -335e3]]
    R_G = calc.given("R_G", [657, 0, 1608, 0, 657], unit="kN")
    traffic = Case("lanes", "lane", [], {"R_inner": together, "R_outer": 0 * together})
    model = SimpleNamespace(levers=np.array([4.0, 0, 4, 0, 4]), steps=[], cases={"traffic": traffic})
    check_overturning(calc, model, [Permanent("dead", R_G, R_G)], traffic=["traffic"])
    trace = calc.trace()
    factors = [value(trace, f"g.overturning.{id}") for id in ("k_inner_1", "k_inner_3", "k_inner_5", "k")]
    assert factors == pytest.approx([4.59, 3.47, 4.57, 3.47], abs=0.005)
    assert trace.verdict == "pass"


@pytest.mark.parametrize(("spacing", "passed"), [(2.3, False), (4, True)])
def test_overturning_of_a_simple_span_by_statics(spacing, passed):
    trace = calculate(girder(ONE_SPAN, BEAM, f'bearing_spacing = "{spacing} m"', DEAD, KERB, BASIC))
    assert value(trace, "g.overturning.k") == pytest.approx(1500 / (1.2 * 1.2 * LANE * (4.1 / spacing - 0.5)))
    assert check(trace, "overturning").passed == passed


def test_lanes_between_the_bearings_cannot_tip_the_girder():
    trace = calculate(girder(ONE_SPAN, BEAM, 'bearing_spacing = "9 m"', DEAD, KERB, BASIC))
    assert check(trace, "overturning").passed
    assert "g.overturning.k" not in trace.by_id


def test_overturning_takes_settlement_and_other_variable_loads_with_a_single_pier():
    """Both ends' bearings lift together; the pier's reaction lines are the two-span beam's."""
    beam = 'rigidity = { EI = "1e8 kN*m^2", GJ = "1e8 kN*m^2" }\nbearing_spacing = "3 m"\nsingle_bearings = [2]'
    wind = loads('uniform_torque = "10 kN*m/m"', case="wind")
    combination = BASIC.replace(" }", ', settlement = ["sinking"], factors.wind = { adverse = 1.1, favourable = 0 } }')
    trace = calculate(girder(TWO_SPANS, beam, DEAD, KERB, wind, 'case.sinking.settlement = "10 mm"', combination))
    x = np.linspace(0, 60, 6001)
    near = np.minimum(x, 60 - x) / 30
    pier = near * (3 - near**2) / 2
    first, both = (1 - x / 60 - pier / 2) / 2 - 4.1 * (1 - x / 60) / 3, (1 - pier) / 2 - 4.1 / 3
    traffic = 1.2 * 1.2 * (10.5 * np.trapezoid(both * (first < 0), x) + 1.2 * 320 * both[first.argmin()])
    sunk = 6 * 1e8 * 0.01 / 30**3 / 2
    assert value(trace, "g.overturning.k") == pytest.approx((1125 - sunk) / (600 / 3 - traffic), rel=1e-3)


def test_a_carriageway_places_every_number_of_lanes_against_either_kerb():
    trace = calculate(girder(ONE_SPAN, BEAM, 'bearing_spacing = "3 m"', lane('class = "I", carriageway = "11 m"')))
    assert value(trace, "g.traffic.M_max", "kN*m") == pytest.approx(2.34 * (10.5 * 30**2 / 8 + 320 * 30 / 4))
    assert value(trace, "g.traffic.T_abs", "kN*m") == pytest.approx(2 * 2.55 * (10.5 * 15 + 320))
    for side in ("inner", "outer"):
        lifts = 1.2 * (10.5 * 15 + 384) * (0.5 - 4.1 / 3)
        assert value(trace, f"g.traffic.R_{side}_min", "kN") == pytest.approx([lifts] * 2)
    trace = calculate(girder(ONE_SPAN, BEAM, lane('class = "I", carriageway = "11 m", two_way = true')))
    assert list(value(trace, "g.traffic.n")) == [1, 2]


def test_centrifugal_force_tips_outward_and_takes_no_impact():
    """It is worst right over a support, which then takes all its torque."""
    lines = ONE_SPAN, 'radius = "100 m"\nbearing_spacing = "3 m"', box(), DEAD, BASIC
    still, fast = (
        calculate(girder(*lines, lane(f'class = "I", lanes = 2, impact = 0.3{v}'))) for v in ("", ', speed = "60 km/h"')
    )
    torque = 2 * 60**2 / (127 * 100) * 550 * (1.2 + 2.8)

    def added(id, unit):
        return value(fast, f"g.{id}", unit) - value(still, f"g.{id}", unit)

    assert added("traffic.T_support_max", "kN*m") == pytest.approx([torque] * 2)
    assert added("traffic.T_support_min", "kN*m") == pytest.approx([0, 0], abs=1e-6)
    assert added("basic.T_support_max", "kN*m") == pytest.approx([1.1 * 1.4 * torque] * 2)
    assert added("basic.lifting", "kN") == pytest.approx(1.4 * torque / 3)
    assert added("overturning.S_sk", "kN*m") == pytest.approx(torque)


@pytest.fixture(scope="module")
def combined():
    lists = 'dead = ["dead"], traffic = ["traffic"], gradient = ["heat"], settlement = ["sinking"]'
    rules = [
        f'combination.{rule} = {{ rule = "{rule}", {lists} }}'
        for rule in ("basic", "frequent", "quasi-permanent", "characteristic")
    ]
    imposed = 'case.heat.gradient.surfacing = "水泥混凝土"\ncase.sinking.settlement = "10 mm"'
    return calculate(girder(TWO_SPANS, box(), DEAD, KERB, imposed, *rules))


def test_the_codes_combinations_with_gradient_and_settlement(combined):
    for side, gamma_G in (("min", 1.2), ("max", 1.0)):
        G = value(combined, "g.dead.M_support", "kN*m")[1]
        Q, T, S = (value(combined, f"g.{case}.M_support_{side}", "kN*m")[1] for case in ("traffic", "heat", "sinking"))
        leading, following = sorted([1.2 * Q, T], key=abs, reverse=True)
        for rule, expected in {
            "basic": 1.1 * (gamma_G * G + 0.5 * S + 1.4 * leading + 0.75 * 1.4 * following),
            "frequent": G + S + 0.7 * Q + 0.8 * T,
            "quasi-permanent": G + S + 0.4 * Q + 0.8 * T,
            "characteristic": G + S + 1.2 * Q + T,
        }.items():
            assert value(combined, f"g.{rule}.M_support_{side}", "kN*m")[1] == pytest.approx(expected)


def test_each_governing_value_is_worked_from_its_parts(combined):
    def size(id):
        return np.abs(combined[f"g.basic.{id}"].array).max()

    pairs = {"M": "M_abs", "V": "V_abs", "T": "T_abs", "R": "R_support_max", "tau": "tau_max", "sigma_min": "sigma_c"}
    assert {id: size(f"worked.{id}") for id in pairs} == pytest.approx({id: size(own) for id, own in pairs.items()})
    assert "g.basic.w_mid_max" not in combined.numbers
    assert "g.frequent.w_mid_max" in combined.numbers


@pytest.mark.parametrize(("q", "passed", "cracks"), [(60, True, False), (300, True, True), (1400, False, True)])
def test_compression_fails_and_tension_warns(q, passed, cracks):
    lines = ONE_SPAN, 'theory = "shear"', box(), loads(f'uniform = "{q} kN/m"', case="dead")
    trace = calculate(girder(*lines, 'combination.basic = { rule = "basic", dead = ["dead"] }'))
    found = check(trace, "basic.compression")
    stress = 1.1 * 1.2 * q * 30**2 / 8 * (0.15 + 2.5 / 3) / 7.5405 / 1000
    assert (found.utilisation, found.passed) == (pytest.approx(stress / 26.5), passed)
    assert bool(trace.warnings) == cracks


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (['bearing_spacing = "13 m"', KERB, BASIC], "wider than the deck"),
        (['bearing_spacing = "5 m"', lane('class = "I", lanes = 2'), BASIC], "Every lane stands on the axis"),
        ([KERB, 'combination.basic = { rule = "basic", dead = ["dead"] }'], "traffic is in no combination"),
        ([lane('class = "I", lanes = 8')], "need a deck 24.5 m wide"),
        ([loads("self_weight = true", "self_weight = true")], "self-weight twice"),
        ([*(loads("self_weight = true", case=c) for c in "ab"), "combination.c.factors = { a = 1, b = 1 }"], "twice"),
        ([KERB, BASIC.replace(" }", ", importance = 0.11 }")], "importance"),
        ([KERB, BASIC.replace(" }", ", factors.traffic = 0.11 }")], "factors.traffic"),
        ([lane('class = "I", lanes = 2, lane_factor = 0.11')], "lane_factor"),
    ],
)
def test_a_slip_warns(lines, words):
    (warning,) = cautions(calculate(girder(ONE_SPAN, 'theory = "curved-bar"', "divisions = 10", box(), DEAD, *lines)))
    assert words in warning


def test_other_slips():
    assert "rad/s" in refusal(girder(ONE_SPAN, BEAM, lane('class = "I", lanes = 2, frequency = "18.85 rad/s"')))
    assert "one span of 120 m" in cautions(calculate(girder('spans = "= 35 m + 50 m + 35 m"', BEAM, DEAD)))[0]
    bare = box().replace("diaphragms = 3", "diaphragms = 2")
    assert "fewer than three diaphragms" in cautions(calculate(girder(ONE_SPAN, 'radius = "100 m"', bare, DEAD)))[0]
    swapped = box(web_height='{ pier = "2 m", span = "3 m" }', haunch="10 m")
    assert "swapped" in cautions(calculate(girder(TWO_SPANS, 'theory = "curved-bar"', swapped, DEAD)))[0]


def test_the_verdict_lists_what_was_left_out(combined):
    listed = unchecked(combined)
    assert all(words in listed for words in ("no bearing_spacing", "More lanes than 1", "Distortion", "webs"))
    assert not any(words in listed for words in ("settlement", "gradient", "Deflection", "Compression"))


@pytest.mark.parametrize(
    ("typed", "spans"),
    [
        ('"35+50+35 m"', [35, 50, 35]),
        ('"35 m + 50 m + 35 m"', [35, 50, 35]),
        ('"3×30 m"', [30, 30, 30]),
        ('"(20+2x30+20)m"', [20, 30, 30, 20]),
        ('"（２０＋２Ｘ３０.５）米"', [20, 30.5, 30.5]),
        ('["2*2500 cm", "1e+1 m"]', [25, 25, 10]),
    ],
)
def test_spans_as_drawings_write_them(typed, spans):
    assert value(calculate(girder(f"spans = {typed}", "divisions = 10", BEAM, DEAD)), "g.spans", "m") == pytest.approx(
        spans
    )


@pytest.mark.parametrize(
    ("typed", "words"), [("30×3 m", "number of spans first"), ("35+50", "no unit"), ("60x90 m", "limit")]
)
def test_doubtful_spans_are_refused(typed, words):
    assert words in refusal(girder(f'spans = "{typed}"', BEAM, DEAD))
