"""Sections that vary, single bearings and imposed actions, against `differences`, closed forms and a solid model."""

from functools import cache
from math import pi

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from calcengine.project import run_files
from tests.continuous_girder import differences, reference
from tests.continuous_girder.girders import BEAM, box, cautions, girder, lane, loads
from tests.continuous_girder.reference import E_C, G_C, G_WEB
from tests.support import calculate, refusal, value

SPANS = 'spans = "50+90+50 m"'
HAUNCH = {
    "bottom_thickness": '{ pier = "0.8 m", span = "0.3 m", power = 2 }',
    "web_height": '{ pier = "4.4 m", span = "2.2 m", power = 2 }',
    "web_thickness": "16 mm",
    "haunch": '{ length = "45 m" }',
}
UNIFORM = loads('uniform = "100 kN/m"', case="q")
Z, SUPPORTS, MIDDLES = np.linspace(0, 190, 1521), (0, 50, 140, 190), [200, 760, 1320]
CELLS = (Z[1:] + Z[:-1]) / 2


@cache
def sections():
    """The haunched girder's constants at the cells, from strips round the walls of ten sections."""
    shares = np.linspace(0, 1, 10)
    boxes = [
        reference.section(
            bottom_thickness=0.3 + 0.5 * s**2, web_height=2.2 + 2.2 * s**2, web_thickness=0.016, refined=True
        )
        for s in shares
    ]
    beyond = CELLS - np.where(CELLS < 95, 50, 140)
    left = np.maximum(1 - abs(beyond) / 45, 0)
    found = {name: CubicSpline(shares, [own[name] for own in boxes])(left) for name in boxes[0]}
    lever = CubicSpline(shares, [own["S"] / own["I_y"] for own in boxes])
    slope = lever(left, 1) * -np.sign(beyond) / 45 * (left > 0)
    return found | {"h_w": 2.2 + 2.2 * left**2, "a": lever(left), "a_slope": slope}


def by_differences(single=None, **actions):
    s = sections()
    rigidities = {
        "EI": E_C * s["I_y"],
        "GJ": G_C * s["I_d"],
        "GA": G_WEB * 2 * 0.016 * s["h_w"] / (s["a"] * s["h_w"]) ** 2,
        "EI_1": E_C * s["I_1"],
        "EI_2": E_C * s["I_2"],
        "GA_u": G_C * s["A_u"],
        "EI_omega": E_C * s["I_omega"],
        "GI_rho": G_C * s["I_rho"],
        "taper": s["a_slope"] / s["a"],
    }
    found = differences.solve(Z, SUPPORTS, 1 / 200, rigidities, single=single, **actions)
    return found | {
        "M_support": found["M"][[0, 400, 1120, 1520]],
        "M_mid": found["M"][MIDDLES],
        "w_mid": found["w"][MIDDLES],
    }


def close(found, expected, tolerance=5e-4):
    assert np.abs(np.subtract(found, expected)).max() <= tolerance * np.abs(expected).max()


@pytest.fixture(scope="module")
def ramp():
    """Haunched and curved, with one bearing under the first pier."""
    return calculate(
        girder(
            SPANS,
            'radius = "200 m"\nbearing_spacing = "5 m"\nsingle_bearings = [{ support = 2, offset = "0.3 m" }]',
            box(**HAUNCH),
            loads("self_weight = true", 'uniform = "40 kN/m", width = "12 m"', case="dead"),
            loads('uniform = "30 kN/m", span = 2, offset = "2 m"', 'point = "1000 kN", at = "86 m"'),
            loads('settlement = "10 mm", support = 2', case="sunk"),
            loads('moment = "5000 kN*m", at = "70 m"', 'moment = "2000 kN*m", at = "140 m"', case="bent"),
            'case.heat.gradient.surfacing = "100 mm asphalt"\ncase.sinking.settlement = "10 mm"',
        )
    )


def dead_load():
    s, fold = sections(), (430 + np.hypot(370, 220)) / 800
    webs = 78.5 * 2 * 0.016 * s["h_w"] * fold
    spread = 26 * (3.6 * 12**2 + (s["A"] - 3.6) * 6**2) / 12 + webs * 3**2 + 40 * 12**2 / 12
    return {"q": 26 * s["A"] + webs + 40, "m": spread / 200}


@pytest.mark.parametrize(
    ("case", "actions"),
    [
        ("dead", dead_load),
        (
            "live",
            lambda: {"q": 30 * (abs(CELLS - 95) < 45), "m": 60 * (abs(CELLS - 95) < 45), "jumps": [(86, "V", -1000)]},
        ),
        ("sunk", lambda: {"drops": {1: 0.01}}),
        ("bent", lambda: {"jumps": [(70, "M", 5000), (140, "M", 2000)]}),
    ],
)
def test_fixed_cases_against_central_differences(ramp, case, actions):
    expected = by_differences({1: 0.3}, **actions())
    for id, unit in (
        ("M_support", "kN*m"),
        ("M_mid", "kN*m"),
        ("w_mid", "m"),
        ("R_support", "kN"),
        ("T_support", "kN*m"),
    ):
        close(value(ramp, f"g.{case}.{id}", unit), expected[id])
    close(value(ramp, f"g.{case}.B_mid", "kN*m^2"), expected["B"][MIDDLES], 5e-3)


def test_every_cross_check_holds_and_the_three_moment_equations_agree(ramp):
    assert [words for words in cautions(ramp) if "No combination" not in words] == []
    for case in ("dead", "live", "sunk"):
        close(
            value(ramp, f"g.{case}.hand.M_support", "kN*m"), value(ramp, f"g.{case}.curved_bar.M_support", "kN*m"), 3e-3
        )


def test_the_worked_section_and_the_listed_ones_follow_integration_round_the_walls(ramp):
    expected = reference.section(bottom_thickness=0.8, web_height=4.4, web_thickness=0.016, refined=True)
    pier = list(value(ramp, "g.profile.z", "m")).index(50)
    for id, unit in (("I_y", "m^4"), ("S", "m^3"), ("I_d", "m^4"), ("I_omega", "m^6")):
        found = [value(ramp, f"g.pier.{id}", unit), value(ramp, f"g.profile.{id}", unit)[pier]]
        assert found == pytest.approx([expected[id]] * 2, rel=1e-6)


def test_worked_stresses_are_the_extremes(ramp):
    assert value(ramp, "g.dead.worked.tau", "MPa") == pytest.approx(value(ramp, "g.dead.tau_max", "MPa"))
    assert value(ramp, "g.dead.worked.sigma_t", "MPa") == pytest.approx(value(ramp, "g.dead.sigma_top_max", "MPa"))
    assert value(ramp, "g.dead.worked.sigma_omega", "MPa") == pytest.approx(
        value(ramp, "g.dead.sigma_omega_max", "MPa")
    )


def test_a_gradient_against_central_differences(ramp):
    s, depth = sections(), np.linspace(0, 0.3, 301)
    strain = 1e-5 * 12 * np.interp(depth, [0, 0.1, 0.4], [14, 5.5, 0])
    imposed = (np.trapezoid(strain * depth, depth) - np.trapezoid(strain, depth) * s["y_c"]) / s["I_y"]
    warm = by_differences({1: 0.3}, imposed=imposed)
    for id, unit in (("M_support", "kN*m"), ("T_support", "kN*m"), ("w_mid", "m")):
        close(value(ramp, f"g.heat.{id}_max", unit), np.maximum(warm[id], -warm[id] / 2))


def test_any_set_of_supports_may_settle(ramp):
    each = np.array([by_differences({1: 0.3}, drops={n: 0.01})["M_support"] for n in range(4)])
    sets = np.array([[n >> bit & 1 for bit in range(4)] for n in range(16)]) @ each
    close(value(ramp, "g.sinking.M_support_min", "kN*m"), sets.min(axis=0))


def test_a_free_span_has_only_the_gradients_own_stress():
    """Worked by hand: 7380 kN, −6496 kN·m, and compression of 2.83 MPa on top and 0.20 MPa below."""
    text = 'case.heat.gradient = { top = "14 °C", at_100_mm = "5.5 °C" }'
    trace = calculate(girder('spans = ["40 m"]', box(), text))
    assert [value(trace, "g.heat.N_t", "kN"), value(trace, "g.heat.M_t", "kN*m")] == pytest.approx(
        [7380, -6496], abs=0.5
    )
    for worked, face, stress in (("t", "top", -2.83), ("b", "bottom", -0.20)):
        found = [
            value(trace, f"g.heat.{id}", "MPa")
            for id in (f"sigma_{worked}_0", f"sigma_{face}_min", f"sigma_{face}_max")
        ]
        assert found == pytest.approx([stress, stress, -stress / 2], abs=0.005)
    assert value(trace, "g.heat.M_abs", "kN*m") == 0


def test_a_simple_span_follows_its_supports_without_stress():
    trace = calculate(girder('spans = ["30 m"]', box(), loads('settlement = "6 mm", support = 1')))
    assert value(trace, "g.live.w_mid", "mm") == pytest.approx([3])
    assert not any(trace[f"g.live.{id}"].array.any() for id in ("M", "M_web", "sigma_top", "R_support"))


def test_a_couple_on_the_first_support_carries_over_a_quarter():
    trace = calculate(girder('spans = "2×40 m"', BEAM, loads('moment = "800 kN*m", at = "0 m"')))
    assert value(trace, "g.live.M_support", "kN*m") == pytest.approx([800, -200, 0])
    assert trace.warnings == ()


def test_against_the_solid_model():
    """20-node bricks with the real corrugations, under 100 kN/m. The webs' shares are 5, 10 and 20 m from the pier."""
    trace = calculate(girder(SPANS, "divisions = 36", box(**HAUNCH), UNIFORM))
    assert value(trace, "g.q.M_support", "kN*m")[1] == pytest.approx(-76467, rel=0.002)
    assert value(trace, "g.q.w_mid", "mm")[1] == pytest.approx(52.09, rel=0.006)
    assert value(trace, "g.q.full.w_mid", "mm")[1] == pytest.approx(1.17 * 52.09, rel=0.005)
    z, flow, shear = value(trace, "g.z", "m"), value(trace, "g.q.q", "kN/m"), value(trace, "g.q.V", "kN")
    shares = [
        np.interp(50 + d, z, flow) * (2.2 + 2.2 * (1 - d / 45) ** 2) / np.interp(50 + d, z, shear) for d in (5, 10, 20)
    ]
    assert shares == pytest.approx([0.61, 0.69, 0.84], abs=0.015)


def with_table(table, **changes):
    changes = {"web_height": None, "web_thickness": None, "stations": "stations.csv"} | changes
    text = 'format = 1\n[book]\ntitle = "t"\n' + girder(
        'spans = "30+30 m"', 'theory = "shear"', box(**changes), UNIFORM
    )
    return run_files({"project.toml": text.encode(), "stations.csv": table.encode()}, "project.toml").trace


def test_a_table_of_stations_and_web_steps_describe_the_same_girder():
    heading = "z (m),web_height (m),web_thickness (mm)\n"
    steps = '{ steps = ["20 mm", "12 mm"], changes = ["6 m"] }'
    law = box(web_height='{ pier = "3 m", span = "2 m" }', web_thickness=steps, haunch="12 m")
    traces = [
        calculate(girder('spans = "30+30 m"', 'theory = "shear"', law, UNIFORM)),
        with_table(heading + "0,2,12\n18,2,12\n24,2.5,12\n24,2.5,20\n30,3,20\n36,2.5,20\n36,2.5,12\n42,2,12\n60,2,12"),
        with_table(heading + "0,3,20\n6,2.5,20\n6,2.5,12\n12,2,12", haunch="12 m"),
    ]
    x = np.arange(0.0005, 30, 0.001)
    h_w, t_w = np.interp(x, [18, 30], [2, 3]), np.where(x > 24, 0.02, 0.012)
    EI, GA = E_C * (5.4 * 0.3**2 / 12 + 1.2 * (h_w + 0.3) ** 2), G_WEB * 2 * t_w * h_w
    M = -np.sum(50 * x * (30 - x) * x / 30 / EI + 100 * (15 - x) / 30 / GA) / np.sum(
        (x / 30) ** 2 / EI + 1 / 30**2 / GA
    )
    for trace in traces:
        assert value(trace, "g.q.M_support", "kN*m")[1] == pytest.approx(M, rel=1e-6)
        at_step = value(trace, "g.q.tau", "kPa")[np.isclose(value(trace, "g.z", "m"), 24)]
        assert at_step == pytest.approx((900 - M / 30) / (2 * np.array([0.012, 0.02]) * 2.5), rel=1e-6)
        assert cautions(trace) == []


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("0,2,12\n50,2,12", "from 0 to the girder's length"),
        ("0,2,12\n40,2,12\n30,3,12\n60,2,12", "row 4 lies before"),
        ("0,2,12\n30,2,12\n30,3,12\n60,2,12", "only web_thickness may change in a step"),
    ],
)
def test_a_bad_table_of_stations_is_refused(rows, words):
    with pytest.raises(Exception, match=words):
        with_table("z (m),web_height (m),web_thickness (mm)\n" + rows)


def test_the_frequency_of_equal_spans_is_that_of_a_simple_beam():
    combination = 'combination.basic = { rule = "basic", dead = ["q"], traffic = ["traffic"] }'
    trace = calculate(girder('spans = "2×40 m"', BEAM, UNIFORM, lane('class = "I", lanes = 2'), combination))
    f = pi / (2 * 40**2) * (1e8 * 9.81 / 100) ** 0.5
    mu, hogging = (0.1767 * np.log(own) - 0.0157 for own in (f, f * 23.651 / 13.616))
    assert value(trace, "g.f_1", "Hz") == pytest.approx(f, rel=1e-5)
    lanes = [value(trace, f"g.traffic.{id}", "kN*m")[1] for id in ("M_support_min", "M_mid_max")]
    expected = [
        1.1 * (1.2 * dead + 1.4 * (1 + own) * live)
        for dead, own, live in zip((-20000, 10000), (hogging, mu), lanes, strict=True)
    ]
    assert [value(trace, f"g.basic.{id}", "kN*m")[1] for id in ("M_support_min", "M_mid_max")] == pytest.approx(
        expected, rel=1e-5
    )


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([SPANS, box(**HAUNCH | {"haunch": "48 m"})], ["haunch", "span 2", "overlap"]),
        ([SPANS, box(**HAUNCH | {"haunch": None})], ["bottom_thickness", "need the section's haunch"]),
        ([SPANS, box(**HAUNCH | {"haunch": '{ length = "9 m", level = "9 m" }'})], ["haunch.level"]),
        ([SPANS, box(haunch="20 m")], ["no dimension follows it"]),
        ([SPANS, box(web_height=None)], ["web_height is missing"]),
        ([SPANS, box(web_height='{ pier = "4 m" }')], ["one length, or"]),
        ([SPANS, box(web_thickness='{ steps = ["20 mm", "12 mm"], changes = ["6 m", "9 m"] }')], ["2 steps need 1"]),
        (['spans = ["90 m"]', box(**HAUNCH)], ["one span has none"]),
        ([SPANS, BEAM, 'theory = "refined"'], ["works from a `section`"]),
        ([SPANS, box(), "single_bearings = [1, 2, 3, 4]"], ["single_bearings", "mechanism"]),
        ([SPANS, box(), "single_bearings = [5]"], ["no support 5"]),
        ([SPANS, box(), "single_bearings = [2, 2]"], ["listed twice"]),
        ([SPANS, BEAM, "single_bearings = [2]"], ["GJ"]),
        ([SPANS, BEAM, 'bearing_spacing = ["5 m", "0 m", "5 m", "5 m"]'], ["0 at support 2"]),
        ([SPANS, BEAM, loads('settlement = "5 mm", support = 7')], ["no support 7"]),
        ([SPANS, BEAM, loads('settlement = "5 mm", at = "7 m"')], ["`support` alone"]),
        ([SPANS, BEAM, 'case.heat.gradient.surfacing = "concrete"'], ["needs a `section`"]),
        ([SPANS, box(), 'case.heat.gradient = { top = "5 °C", at_100_mm = "14 °C" }'], ["at_100_mm", "above"]),
        ([SPANS, box(), lane('class = "I", carriageway = "13 m"')], ["carriageway", "does not fit"]),
        ([SPANS, box(), lane('class = "I", carriageway = "9 m", offset = "1 m"')], ["leave out `offset`"]),
    ],
)
def test_bad_input_is_refused_with_its_place(lines, words):
    message = refusal(girder(*lines, UNIFORM))
    assert all(word in message for word in words), message


def test_a_curved_girder_stands_on_three_single_bearings_by_statics():
    text = 'spans = "2×30 m"\nradius = "60 m"\nsingle_bearings = [1, 2, 3]'
    trace = calculate(girder(text, 'rigidity = { EI = "1e8 kN*m^2", GJ = "5e7 kN*m^2" }', UNIFORM))
    middle = 6000 * (np.sin(0.5) / 0.5 - np.cos(0.5)) / (1 - np.cos(0.5))
    assert value(trace, "g.q.R_support", "kN") == pytest.approx([3000 - middle / 2, middle, 3000 - middle / 2])
    assert "single bearing" in str(trace.checks[0].description)


def test_a_brief_chapter_keeps_the_sections_and_the_gradients_working():
    lines = 'spans = "2×50 m"', 'detail = "brief"', 'theory = "curved-bar"', "divisions = 10", box(**HAUNCH)
    printed = set(calculate(girder(*lines, 'case.heat.gradient.surfacing = "concrete"')).numbers)
    assert {"g.profile.I_y", "g.pier.I_y", "g.heat.kappa_t", "g.heat.sigma_t_0"} <= printed
    assert "g.pier.I_omega" not in printed
