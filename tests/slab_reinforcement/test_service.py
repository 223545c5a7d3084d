"""Crack width, shear, detailing, marks of bars, and moments that come from the wrong step."""

import math

import pytest

from calcengine.core import Calculation
from calcengine.methods.slab_reinforcement.cracking import crack_width
from calcengine.methods.slab_reinforcement.inputs import RebarInput, ServiceInput
from calcengine.methods.slab_reinforcement.section import Section
from calcengine.project.validation import contents
from tests.slab_reinforcement.slabs import failed, slab, warned
from tests.support import calculate, refusal, sheet, value

FLANGE = (
    '[calc.f]\nkind = "flange"\nlength = "2 m"\nroot_thickness = "0.4 m"\ntip_thickness = "0.2 m"\n'
    'concrete = "C50"\nloads = [{ force = "100 kN", at = "2 m" }]\nfactors = {}\n'
)


def service(frequent=90, quasi_permanent=60, more=""):
    return f'{{ frequent = "{frequent} kN*m/m", quasi_permanent = "{quasi_permanent} kN*m/m"{more} }}'


@pytest.mark.parametrize(("constant", "slope", "expected"), [(0.36, 1.7, 0.131), (0.3, 1.4, 0.157)])
def test_crack_width_matches_calla(constant, slope, expected):
    """Its beam: b = 180, h = 1400, a_s = 120, c = 30, d = 41.6, A_s = 8042, M_s = 1232.09 and M_l = 1001.529."""
    calc = Calculation()
    sizes = {"h": 1400, "a_s": 120, "h_0": 1280, "c": 30, "d": 41.6, "A_s": 8042 / 180}
    h, a_s, h_0, c, d, A_s = (calc.given(name, size, unit="mm") for name, size in sizes.items())
    M_s, M_l = (calc.given(name, M / 0.18, unit="kN*m/m") for name, M in (("M_s", 1232.09), ("M_l", 1001.529)))
    data = {"frequent": "1 kN", "quasi_permanent": "1 kN", "member": 1, "constant": constant, "slope": slope}
    spec = ServiceInput.model_validate(data)
    list(contents(spec, data))
    section = Section(h, a_s, h_0, None, None, None, None, (d, None))
    found = crack_width(calc, spec, RebarInput(grade="HRB400"), section, M_s, M_l, A_s, c)
    assert found.value == pytest.approx(expected, abs=5e-4)


@pytest.mark.parametrize(
    ("d", "s", "a_s", "rebar", "C_1", "E_s"),
    [(25, 180, 60, "HRB500", 1, 2e5), (12, 200, 70, "HRB400", 1, 2e5), (16, 100, 45, "HPB300", 1.4, 2.1e5)],
)
def test_crack_width_by_hand(d, s, a_s, rebar, C_1, E_s):
    """The second slab has more than 50 mm of cover, and a ratio below 0.01."""
    trace = calculate(slab(d, s, steel_from_face=f'"{a_s} mm"', rebar=f'"{rebar}"', service=service()))
    A_s = math.pi * d**2 / 4 * 1000 / s
    stress, ratio = 90e6 / (0.87 * A_s * (400 - a_s)), max(A_s / (2000 * a_s), 0.01)
    expected = C_1 * (4 / 3) * 1.15 * stress / E_s * (min(a_s - d / 2, 50) + d) / (0.36 + 1.7 * ratio)
    assert value(trace, "s.W_cr", "mm") == pytest.approx(expected)
    assert ("crack_width" in failed(trace)) == (expected > 0.2)


@pytest.mark.parametrize(("environment", "limit"), [("I", 0.2), ("III", 0.15), ("V", 0.1), ("VII", 0.2)])
def test_the_environment_sets_the_limit(environment, limit):
    trace = calculate(slab(service=service(), environment=f'"{environment}"'))
    assert trace.checks[-1].limit == pytest.approx(limit)
    assert not trace.warnings


def test_no_service_moment_opens_no_crack():
    assert value(calculate(slab(service=service(0, 0), moment='"0 kN*m/m"')), "s.W_cr", "mm") == 0


@pytest.mark.parametrize(("shear", "checks"), [(369, set()), (370, {"shear_resistance"})])
def test_shear_by_hand(shear, checks):
    """1.25 × 0.5 × 1.83 × 355 = 406.03 kN/m, which is 1.1 × 369.1."""
    trace = calculate(slab(shear=f'"{shear} kN/m"'))
    assert failed(trace) == checks
    assert value(trace, "s.V_max", "kN/m") == pytest.approx(0.51 * math.sqrt(50) * 355)


def test_what_is_not_checked_follows_the_keys():
    bare, whole = calculate(slab()), calculate(slab(shear='"100 kN/m"', service=service()))
    assert [words in str(bare.not_checked) for words in ("Crack width", "Shear in", "Punching")] == [True] * 3
    assert [words in str(whole.not_checked) for words in ("Crack width", "Shear in", "Punching")] == [
        False,
        False,
        True,
    ]
    assert "no bars are given" in str(calculate(slab(None, service=service())).not_checked)


@pytest.mark.parametrize(
    ("chapter", "words"),
    [
        (slab(32, 400), "at most 200 mm"),
        (slab(8, 100), "at least 10 mm"),
        (slab(28, 55), "too small a gap"),
        (slab(steel_from_face='"27 mm"'), "The cover is 19"),
        (slab(32, 200), "The cover is 29"),
        (slab(steel_from_face='"40 mm"', environment='"III"'), "35 mm for a life"),
        (slab(concrete='"C25"'), "asks for C30"),
        (slab(concrete='"C35"', environment='"II"'), "asks for C40"),
        (slab(service=service(150, 100)), "may be unfactored"),
        (slab(service=service(9, 6)), "fifth of the design"),
        (slab(service=service(90, 6)), "fifth of the frequent"),
        (slab(service=service(more=', limit = "0.3 mm"')), "above the 0.2"),
    ],
)
def test_warnings(chapter, words):
    assert words in warned(calculate(chapter))


def test_the_chapter_claims_only_what_it_checks():
    sound, sparse = calculate(slab(tension_face='"bottom"')), calculate(slab(s=250, service=service()))
    assert "at most 200 mm apart" in sound.to_json() and "at most 200 mm apart" not in sparse.to_json()
    assert "crack" not in str(sound.chapters[0].purpose) and "crack" in str(sparse.chapters[0].purpose)
    assert "tension face up" not in sound.to_json() and "tension face up" in sparse.to_json()


def test_a_moment_from_the_wrong_step_is_warned_of():
    """Each slab takes the same flange."""
    sound = '{ frequent = "= f.m_frequent", quasi_permanent = "= f.m_quasi_permanent" }'
    slabs = {
        "wheels": ({"moment": '"= f.m_design"'}, "unfactored"),
        "added": ({"moment": '"= f.m_design + f.m_dead"'}, "unfactored"),
        "plate": ({"moment": '"= f.plate.m_root"'}, "unfactored"),
        "frequent": ({"moment": '"= f.m_frequent"'}, "unfactored"),
        "relayed": ({"moment": '"= own.M"'}, "unfactored"),
        "deeper": ({"moment": '"= f.m_d"', "depth": '"500 mm"'}, "where its moment acts"),
        "part": ({"moment": '"= f.m_d"', "service": sound.replace("m_quasi_permanent", "m_dead")}, "another moment"),
        "sound": ({"moment": '"= f.m_d"', "service": sound}, None),
        "by_hand": ({"moment": '"= 1.2 * f.m_dead + 2.34 * f.m_design"'}, None),
        "namesake": ({"moment": '"= own.m_design"'}, None),
    }
    chapters = "".join(slab(**keys).replace("calc.s]", f"calc.{id}]") for id, (keys, _) in slabs.items())
    trace = calculate(FLANGE + sheet("M = f.m_design\nm_design = 150 kN*m/m", "own") + chapters)
    for id, (_, words) in slabs.items():
        found = [str(notice.text) for notice in trace.warnings if notice.calc == id]
        assert [words in text for text in found] == ([True] if words else []), id


@pytest.mark.parametrize(
    "mark",
    [
        *("Φ16@100", "φ16@100", "Ø16@100", "⌀16@100", "Ф16@100", "∅16 @ 100 mm", "16@100", "D16@100", "d16-100"),
        *("Φ16＠１００", "Φ16@10cm", "Φ16mm@0.1m", "C16@100", "HRB400E Φ16@100", "Φ16，间距100", "T16/100 c/c"),
    ],
)
def test_bars_as_drawn(mark):
    assert value(calculate(slab(bars=f'"{mark}"')), "s.A_s", "mm^2/m") == pytest.approx(640 * math.pi)


@pytest.mark.parametrize(
    ("chapter", "words"),
    [
        (slab(bars='"Φ12@15"'), "@15cm"),
        (slab(bars='"2Φ16@100"'), "single bars"),
        (slab(bars='"2 16@100"'), "single bars"),
        (slab(bars='"Φ16@100/200"'), "one spacing"),
        (slab(bars="16"), "Φ20@100"),
        (slab(bars='"A16@100"'), "stands for HPB300"),
        (slab(bars='{ mark = "Φ16@100", spacing = "150 mm" }'), "both"),
        (slab(service=service(60, 90)), "exchanged"),
        (slab(service=service(), rebar='{ f_sd = "330 MPa" }', xi_b=0.5), "modulus of the bars"),
        (slab(environment='"VIII"'), "environment"),
    ],
)
def test_bad_input_is_refused(chapter, words):
    assert words in refusal(chapter)
