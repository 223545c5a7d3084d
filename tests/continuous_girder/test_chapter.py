"""The chapter: section constants, stresses, load cases and the hand calculation."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcengine.core import Curve
from calcengine.core.trace.chapter import File
from calcengine.core.trace.figures import Figure
from calcengine.project import run_project
from tests.continuous_girder import reference
from tests.continuous_girder.girders import BEAM, THREE_SPANS, box, cautions, girder, lane, loads
from tests.support import ROOT, calculate, refusal, value

UNIFORM = loads('uniform = "10 kN/m"')


@pytest.fixture(scope="module")
def example():
    return run_project(ROOT / "projects" / "curved-girder").trace


@pytest.mark.parametrize(
    ("theory", "id", "unit"),
    [
        ("full", "M_support", "kN*m"),
        ("full", "T_support", "kN*m"),
        ("full", "w_mid", "m"),
        ("shear", "shear.M_mid", "kN*m"),
        ("curved-bar", "curved_bar.R_support", "kN"),
        ("curved-bar", "hand.M_support", "kN*m"),
    ],
)
def test_the_example_against_the_stiffness_method(example, theory, id, unit):
    expected = reference.three_spans(reference.MIDDLE_SPAN_LOADED, theory)[id.rpartition(".")[2]]
    assert value(example, f"girder.paper.{id}", unit) == pytest.approx(expected, rel=1e-6)


def test_the_example_passes_and_warns_only_of_its_thin_webs_and_that_it_has_no_prestress(example):
    (webs,) = cautions(example)
    assert example.verdict == "pass"
    assert "shear stress in the webs" in webs and "f_vd = 160 MPa" in webs
    assert {notice.calc for notice in example.warnings} == {"girder", "refined"}
    assert value(example, "girder.paper.series_error") < 1e-6


def test_the_refined_theory_is_within_one_percent_of_the_solid_model_and_the_papers_is_not(example):
    assert np.abs([value(example, f"solid.Delta_{name}1") for name in "Mw"]).max() < 0.005
    assert value(example, "solid.Delta_w2") == pytest.approx([0.11, 0.11], abs=0.005)


def test_each_column_of_the_results_file_is_headed_by_its_step(example):
    (file,) = [block for block in example.chapters[0].blocks if isinstance(block, File)]
    assert [f"girder.{column.heading}" for column in file.content.columns[1:]] == file.content.steps[1:]


@pytest.mark.parametrize(
    "changes", [{}, {"bottom_width": 9, "bottom_thickness": 0.45, "web_spacing": 5, "top_width": 13}]
)
def test_section_constants_against_integration_round_the_walls(changes):
    text = box(**{key: f"{size} m" for key, size in changes.items()})
    trace = calculate(girder('spans = ["40 m"]', text, UNIFORM))
    for id, expected in reference.section(**changes).items():
        unit = {"I_omega": "m^6", "A_u": "m^2"}.get(id, "m^4")
        assert value(trace, f"g.{id}", unit) == pytest.approx(expected, rel=1e-6)


def test_a_square_box_of_equal_walls_does_not_warp_and_still_solves():
    text = box(top_width="2.5 m", bottom_width="2.5 m", web_spacing="2.5 m", web_thickness="= 0.3 m * g0.ratio")
    ratio = 15 / (206 / 2.6 * 800 / (430 + float(np.hypot(370, 220))))
    first = f'[calc.g0]\nkind = "sheet"\nsteps = "ratio = {ratio!r}"\n'
    trace = calculate(first + girder(THREE_SPANS, text, UNIFORM))
    assert value(trace, "g.I_rho", "m^4") == pytest.approx(value(trace, "g.I_d", "m^4"))
    assert "g.live.B" not in trace.by_id
    assert value(trace, "g.live.R_support", "kN").sum() == pytest.approx(1200)


def test_shear_lag_coefficient_of_a_simple_span_follows_reissner():
    trace = calculate(girder('spans = ["20 m"]', box(), loads('point = "100 kN", at = "10 m"')))
    I, I_1, I_2, A_u = map(reference.section().get, ("I_y", "I_1", "I_2", "A_u"))
    n = 1 / (1 - I_1**2 / (I * I_2))
    k = (n * A_u / 2.4 / I_2) ** 0.5
    expected = 1 + (n - 1) * np.tanh(10 * k) / (10 * k)
    assert value(trace, "g.live.lambda_mid") == pytest.approx([expected], rel=1e-5)
    assert value(trace, "g.live.sigma_top_min", "kPa") == pytest.approx(
        -expected * 500 * (0.15 + 2.5 / 3) / I, rel=1e-5
    )


def test_stress_across_the_slab_is_in_equilibrium_with_the_moment(example):
    y_c, I = 0.15 + 2.5 / 3, reference.section()["I_y"]
    figures = [block for block in example.chapters[0].blocks if isinstance(block, Figure)]
    (figure,) = [block for block in figures if "across the top face" in str(block.caption)]
    for panel in figure.panels:
        lagging, warped, plane = (item for item in panel.items if isinstance(item, Curve))
        gradient = np.interp(3, lagging.x, lagging.y) / y_c
        for curve in (lagging, warped):
            force = 0.3 * (np.trapezoid(curve.y, curve.x) - 12 * 0.15 * gradient)
            assert force * 2.5 + gradient * 18 * 0.3**3 / 12 == pytest.approx(plane.y[0] * I / y_c, rel=3e-3)
        assert abs(np.interp(3, lagging.x, lagging.y)) > abs(plane.y[0]) > abs(lagging.y[0])


def test_an_offset_load_on_a_straight_span_by_statics():
    text = loads('uniform = "10 kN/m", offset = "2 m"', 'torque = "50 kN*m", at = "0 m"')
    trace = calculate(girder('spans = ["40 m"]', 'bearing_spacing = ["5 m", "8 m"]', box(), text))
    assert value(trace, "g.live.T_support", "kN*m") == pytest.approx([450, 400])
    assert value(trace, "g.live.R_outer", "kN") == pytest.approx([190, 150])
    assert value(trace, "g.live.R_inner", "kN") == pytest.approx([10, 50])
    stress = 200 / (2 * 0.012 * 2.2) + 400 / (2 * 6 * 2.5 * 0.012)
    for id in ("tau_max", "worked.tau"):
        assert value(trace, f"g.live.{id}", "kPa") == pytest.approx(stress)
    assert value(trace, "g.live.twist_mid", "rad") > 0


def test_self_weight_is_that_of_the_rings_of_concrete_and_steel(example):
    webs = 78.5 * 0.012 * 2.2 * (430 + np.hypot(370, 220)) / 800
    weight = 26 * 0.3 * 18 + 2 * webs
    second_moments = sum(26 * 0.3 * ((110 + b) ** 3 - (110 - b) ** 3) / 3 for b in (6, 3)) + webs * (113**2 + 107**2)
    assert value(example, "girder.dead.R_support", "kN").sum() == pytest.approx((weight + 45) * 120)
    assert value(example, "girder.e_g", "m") == pytest.approx(second_moments / (weight * 110) - 110)


def test_extremes_between_the_divisions_are_found():
    trace = calculate(girder('spans = ["16 m", "16 m"]', "divisions = 10", BEAM, UNIFORM))
    assert value(trace, "g.live.M_max", "kN*m") == pytest.approx(9 * 10 * 16**2 / 128, rel=1e-6)
    assert value(trace, "g.live.z_M_max", "m") == pytest.approx(6)
    assert value(trace, "g.live.z_w_max", "m") == pytest.approx(16 * (1 + 33**0.5) / 16, abs=0.01)
    assert value(trace, "g.live.V_abs", "kN") == pytest.approx(100)


def test_a_plot_names_no_effect_whose_rigidity_is_missing():
    beam = 'rigidity = { EI = "1e8 kN*m^2", GA = "2e6 kN" }'
    blocks = calculate(girder('spans = ["16 m"]', "divisions = 10", beam, UNIFORM)).chapters[0].blocks
    items = [item for block in blocks if isinstance(block, Figure) for panel in block.panels for item in panel.items]
    assert [str(item.label) for item in items if isinstance(item, Curve) and item.label] == [
        "With web shear",
        "Curved bar",
    ]


def test_only_the_simpler_theories_are_reported_beside_the_chosen_one():
    trace = calculate(
        girder(
            THREE_SPANS,
            'theory = "shear"',
            box(),
            loads('uniform = "10.5 kN/m", span = 2', 'point = "360 kN", at = "60 m"'),
        )
    )
    by_stiffness = reference.three_spans(reference.MIDDLE_SPAN_LOADED, "shear")
    assert value(trace, "g.live.M_support", "kN*m") == pytest.approx(by_stiffness["M_support"])
    assert "g.live.curved_bar.M_support" in trace.by_id
    assert not {"g.live.shear.M_support", "g.live.lambda_mid"} & set(trace.by_id)


@st.composite
def any_girder(draw):
    spans = draw(st.lists(st.sampled_from([14, 20.1, 35, 50]), min_size=1, max_size=5))
    places = st.sampled_from(sorted({0, 3.3, 7, *np.cumsum(spans).round(6), round(sum(spans) - 0.4, 6)}))
    start, end = sorted(draw(st.lists(places, min_size=2, max_size=2, unique=True)))
    choices = [
        f'uniform = "-12 kN/m", from = "{start} m", to = "{end} m", offset = "1.5 m"',
        f'uniform_torque = "30 kN*m/m", from = "{start} m"',
        f'point = "200 kN", at = "{draw(places)} m", offset = "-2 m"',
        f'torque = "300 kN*m", at = "{draw(places)} m"',
        'uniform = "0 kN/m"',
        "self_weight = true, span = 1",
        f'moment = "900 kN*m", at = "{draw(places)} m"',
        'settlement = "5 mm", support = 2',
    ]
    return girder(
        f"spans = {[f'{span} m' for span in spans]}",
        draw(st.sampled_from(["", 'radius = "60 m"', 'radius = "4 km"', 'radius = "6 km"', 'radius = "1e12 m"'])),
        f'theory = "{draw(st.sampled_from(["full", "shear", "curved-bar", "refined"]))}"',
        "divisions = 10",
        box(),
        loads(*draw(st.lists(st.sampled_from(choices), min_size=1, max_size=3, unique=True))),
    )


@settings(max_examples=20, deadline=None, derandomize=True, database=None)
@given(any_girder())
def test_every_cross_check_holds_for_any_girder(text):
    assert [words for words in cautions(calculate(text)) if "usual range" not in words] == []


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (['spans = ["50 m"]', 'radius = "15.9155 m"', box(), UNIFORM], ["radius", "180°"]),
        ([THREE_SPANS, box(), loads('point = "1 kN", at = "130 m"')], ["loads.1.at", "120 m"]),
        ([THREE_SPANS, box(), loads('point = "1 kN", at = "3 m", span = 2')], ["`at` alone"]),
        ([THREE_SPANS, box(), loads('uniform = "1 kN/m", span = 4')], ["no span 4"]),
        ([THREE_SPANS, box(), loads('uniform = "1 kN/m", from = "9 m", to = "4 m"')], ["loads.1.to", "beyond"]),
        ([THREE_SPANS, box(), loads('uniform = "1 kN/m", point = "1 kN"')], ["exactly one"]),
        ([THREE_SPANS, box(bottom_width="5 m"), UNIFORM], ["bottom_width", "both webs"]),
        ([THREE_SPANS, box(), 'bearing_spacing = ["5 m", "5 m"]', UNIFORM], ["4 supports"]),
        ([THREE_SPANS, box(), "divisions = 11", UNIFORM], ["even"]),
        ([THREE_SPANS, box(), BEAM, UNIFORM], ["either"]),
        ([THREE_SPANS, BEAM, UNIFORM], ["GJ"]),
        (['spans = ["9 m"]', 'rigidity = { EI = "1 N*m^2", GA = "1e30 N" }', UNIFORM], ["leave GA out"]),
        (['spans = ["9 m"]', BEAM, loads("self_weight = true")], ["self_weight", "section"]),
        (['spans = ["9 m"]', 'rigidity = { EI = "1 N*m^2", EI_1 = "1 N*m^2" }', UNIFORM], ["EI_2 and GA_u"]),
        ([f"spans = {['9 m'] * 51}", BEAM, UNIFORM], ["limit of 50"]),
        (
            [f"spans = {['90 m'] * 50}", BEAM, "divisions = 200", lane('class = "I", carriageway = "30 m"')],
            ["past the limit"],
        ),
    ],
)
def test_bad_input_is_refused_with_its_place(lines, words):
    message = refusal(girder(*lines))
    assert all(word in message for word in words), message


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (['spans = ["100 m"]', 'radius = "60 m"', box(), UNIFORM], "turns through 95.49°"),
        (['spans = ["40 m"]', box(bottom_width="6.2 m"), UNIFORM], "An overhang of only 0.1 m"),
        (['spans = ["40 m"]', box(), loads('uniform = "1 kN/m", offset = "7 m"')], "beyond the edge"),
        (['spans = ["40 m"]', BEAM, lane('class = "I", lanes = 2')], "deflection is not checked"),
    ],
)
def test_input_outside_the_method_warns(lines, words):
    (warning,) = cautions(calculate(girder(*lines)))
    assert words in warning


def test_a_couple_of_opposed_forces_is_a_pure_torque():
    couple = [f'point = "{sign}10 kN", at = "9 m", offset = "{sign}3 m"' for sign in ("", "-")]
    trace = calculate(girder('spans = ["36 m"]', box(), loads(*couple)))
    assert value(trace, "g.live.T_support", "kN*m") == pytest.approx([60 * 27 / 36, 60 * 9 / 36])
    assert value(trace, "g.live.w_abs", "mm") == 0
    assert not trace.warnings
