"""The chapter with `box`: its moments, their combinations, the hand check, and studies."""

import pytest

from tests.flange.paper import flange
from tests.flange.test_chapter import moment, warned, wheel
from tests.support import calculate, refusal, value

SIZES = {"span": 30, "web_spacing": 6, "depth": 2.5, "slab_thickness": 0.3, "fillet": 1, "bottom_thickness": 0.3}
STEEL = 'corrugation = { flat = "430 mm", inclined_run = "370 mm", depth = "220 mm" }, steel = "Q345"'
VEHICLE = 'surfacing = { thickness = "0.1 m" }\nvehicle = { kerb_from_tip = "0.5 m" }\n'
BARRIER = 'barrier = { weight = "10 kN/m", at = "2.75 m" }\n'


def boxed(*loads, more="", webs=f'web_thickness = "16 mm", {STEEL}', **sizes):
    keys = ", ".join(f'{key} = "{size} m"' for key, size in (SIZES | sizes).items())
    return flange(3, loads=", ".join(loads), more=f"{more}\nbox = {{ {keys}, {webs} }}").replace("0.3 }\nl", "0.2 }\nl")


def slab(place):
    return (
        f'[calc.{place}]\nkind = "slab-reinforcement"\nmoment = "= f.box.{place}.m_d"\ndepth = "400 mm"\n'
        'steel_from_face = "45 mm"\nconcrete = "C50"\nrebar = "HRB400"\nbars = "Φ20@100"\n'
    )


@pytest.fixture(scope="module")
def traffic():
    return calculate(boxed(more=VEHICLE + BARRIER) + slab("inside") + slab("middle"))


@pytest.fixture(scope="module")
def between():
    return calculate(boxed(wheel(-3, -0.7), wheel(-3, 0.7)))


def test_corrugated_webs_match_another_finite_strip_program(between):
    outside = calculate(boxed(wheel(2, -0.7), wheel(2, 0.7)))
    found = moment(outside, "box.m_root"), moment(outside, "box.m_inside"), moment(between, "box.m_middle")
    assert found == pytest.approx((42.820, 24.961, 25.251), rel=1e-3)
    assert moment(outside, "m_design") == moment(outside, "box.m_root") < moment(outside, "plate.m_root")
    assert value(outside, "f.box.a", "m") == pytest.approx(280 / 42.820, rel=1e-3)
    assert not outside.warnings and not between.warnings


def test_the_conclusion_says_when_the_code_rule_gives_more():
    """One wheel at 2 m: 140 kN·m over 5.2 m by the rule."""
    trace = calculate(boxed(wheel(2)))
    assert moment(trace, "m_design") < 140 / 5.2
    assert "gives more: 26.92" in " ".join(str(block.text) for block in trace.chapters[0].parts["conclusion"])


def test_wheels_between_the_webs_can_take_a_short_flange_past_the_clamped_plate():
    """So a chapter without a box may not call the plate safe for every wheel."""
    short = boxed(wheel(1, -0.7), wheel(1, 0.7), *(wheel(x, y) for x in (-0.8, -2.1, -3.9) for y in (-0.7, 0.7)))
    trace = calculate(short.replace('length = "3 m"', 'length = "2 m"'))
    assert moment(trace, "box.m_flange") < moment(trace, "plate.m_root") < moment(trace, "box.m_root")


def test_the_hand_check_follows_4_2_2(between):
    """The width is 2l/3 + 1.4 m, and the patch is 0.8 m across."""
    m_0 = 140 / 5.4 * (6 / 4 - 0.8 / 8)
    assert (moment(between, "box.code.m_inside"), moment(between, "box.code.m_middle")) == pytest.approx(
        (0.7 * m_0, 0.5 * m_0)
    )
    assert "f.M" not in between.by_id


def test_each_section_has_its_combinations(traffic):
    for place in ("inside", "fillet_end", "middle"):
        xi = (1.2, 1, 0.78)[round(value(traffic, f"f.box.{place}.vehicles").item()) - 1]
        dead, wheels = moment(traffic, f"box.{place}.m_dead"), xi * moment(traffic, f"box.m_{place}")
        found = [moment(traffic, f"box.{place}.{name}") for name in ("m_d", "m_frequent", "m_quasi_permanent")]
        expected = [(1.2 if dead > 0 else 1) * dead + 1.8 * 1.3 * wheels, dead + 0.7 * wheels, dead + 0.4 * wheels]
        assert found == pytest.approx(expected)
    assert moment(traffic, "box.middle.m_dead") < 0 < moment(traffic, "box.inside.m_dead")
    assert (value(traffic, "f.box.n_max"), value(traffic, "f.box.statics")) == (3, 0)


def test_the_moment_about_the_root_counts_the_patches_outside_the_web(traffic):
    """Two rear wheels at 2 m, and three quarters of two more whose part on the flange is centred at 0.3 m."""
    assert traffic["f.box.root.x"].value[:2] == pytest.approx((2, 0.2))
    assert value(traffic, "f.box.M", "kN*m") == pytest.approx(140 * (2 + 0.75 * 0.3))


def test_the_bars_are_drawn_at_the_face_in_tension(traffic):
    for chapter, at_top in zip(traffic.chapters[1:], (True, False), strict=True):
        slab, bar = chapter.parts["results"][-1].panels[0].items[:2]
        assert (bar.y[0] > sum(slab.y) / 4) == at_top


def test_a_slab_deeper_than_its_section_is_warned_of(traffic):
    assert [(notice.calc, "where its moment acts" in str(notice.text)) for notice in traffic.warnings] == [
        ("middle", True)
    ]


def test_the_governing_vehicles_give_the_same_moment_when_typed(traffic):
    """Section B is governed by the rear axles, and a patch that straddles the web is split for the plate."""
    typed = calculate(boxed(*(wheel(x, y) for x in traffic["f.box.inside.x"].value for y in (-1.4, 0))))
    assert moment(typed, "box.m_inside") == pytest.approx(moment(traffic, "box.m_inside"), rel=1e-3)
    assert moment(typed, "plate.m_root") == pytest.approx(moment(traffic, "plate.m_root"))


def test_fewer_vehicles_than_the_deck_holds_are_warned_of_and_give_no_more(traffic):
    one = calculate(boxed(more=VEHICLE.replace('0.5 m"', '0.5 m", abreast = 1, axles = "rear"') + BARRIER))
    assert "holds 3 vehicles" in warned(one)
    assert "other axles" in str(one.not_checked)
    assert value(one, "f.factors.lane") == 1.2
    assert moment(one, "m_d") < moment(traffic, "m_d")


def test_a_footway_may_keep_every_wheel_off_the_flange():
    trace = calculate(boxed(more=VEHICLE.replace("0.5 m", "3.2 m"), webs='web_thickness = "0.45 m"', fillet=0))
    assert moment(trace, "dead.surfacing") == 0
    assert moment(trace, "box.m_fillet_end") == moment(trace, "box.m_inside") > 0
    assert value(trace, "f.box.inside.thickness", "m") == pytest.approx(0.3)
    assert not trace.warnings


def test_a_point_between_the_webs_is_spread_over_the_slabs_thickness():
    square = 'patch = { across = "0.3 m", along = "0.3 m" }'
    point, spread = (calculate(boxed(wheel(-3, patch=patch))) for patch in ("", square))
    assert moment(point, "box.m_middle") == pytest.approx(moment(spread, "box.m_middle"))


def test_a_wheel_over_a_steel_web_converges():
    assert not calculate(boxed(wheel(0.1))).warnings


def test_a_moment_that_dead_load_reverses_is_zero():
    trace = calculate(boxed(wheel(2), more=BARRIER + 'design_method = "plate"'))
    assert moment(trace, "box.middle.m_d") == 0
    assert moment(trace, "m_design") == moment(trace, "plate.m_root")


def test_a_study_varies_the_chapters_own_flange():
    study = 'study = [{ variable = "length", values = "[2, 3] m", curves = [{ ratio = 2, widths = "[4, 5] m" }] }]'
    trace = calculate(boxed(wheel(3, patch=""), more=study))
    a = trace["f.box.a"].value
    assert (trace["f.study.1.curves.1.a"].value[1], trace["f.study.1.curves.1.agreement"].value[1]) == pytest.approx(
        (a, a / 5)
    )


@pytest.mark.parametrize(
    ("chapter", "words"),
    [
        (boxed(wheel(2), span=10), "short beside"),
        (boxed(wheel(2), webs='web_thickness = "16 mm"'), "taken as concrete"),
        (boxed(wheel(2), webs=f'web_thickness = "160 mm", {STEEL}'), "is unusual"),
    ],
)
def test_warnings(chapter, words):
    assert words in warned(calculate(chapter))


def study(curve, variable="length"):
    return f'study = [{{ variable = "{variable}", values = "[2, 4] m", curves = [{curve}] }}]'


@pytest.mark.parametrize(
    ("chapter", "words"),
    [
        (flange(loads=wheel(-1)), "or box for a load between the webs"),
        (boxed(wheel(-7)), "beyond the far web"),
        (boxed(wheel(2, 15)), "reaches a diaphragm"),
        (boxed(wheel(2), fillet=3), "before they meet"),
        (boxed(wheel(2), webs='web_thickness = "16 mm", steel = "Q345"'), "both corrugation and steel"),
        (boxed(more=VEHICLE.replace('0.5 m"', '0.5 m", abreast = 4')), "only 3 fit"),
        (boxed(more=VEHICLE.replace("0.5 m", "5 m")), "no vehicle fits"),
        (boxed(more=VEHICLE.replace('0.5 m"', '0.5 m", gap = "1 mm"')), "in one place"),
        (flange(more='design_method = "box"'), "gives no value"),
        (flange(more=study("{ ratio = 2 }")), "give box"),
        (boxed(wheel(2), more=study("{ ratio = 2 }", "position")), "beyond the tip"),
        (boxed(wheel(2), more=study("{ ratio = 2, edge_beam = true }")), "no edge_beam"),
        (boxed(wheel(2), more=study('{ ratio = 2, widths = "[4] m" }')), "2 are expected"),
    ],
)
def test_bad_input_is_refused(chapter, words):
    assert words in refusal(chapter)
