"""What the chapter hands to those that name it, against closed forms of two equal spans."""

import numpy as np
import pytest

from calcengine.core import Calculation
from calcengine.core.trace.chapter import Shown
from calcengine.core.trace.figures import Figure
from calcengine.methods.continuous_girder import KIND, GirderModel, Load, Strain
from calcengine.project.validation import contents, validate
from tests.continuous_girder.girders import SECTION
from tests.continuous_girder.reference import E_C, G_WEB

EI, GA = 1e3 * E_C * 7.5405, 1e3 * G_WEB * 2 * 0.012 * 2.2
FLEXIBILITY = 30 / (3 * EI) + 1 / (30 * GA)
DESIGNED = {"design": "girder-design"}


def chapter(named_by=None, **changes):
    keys = {
        "spans": "2×30 m",
        "theory": "shear",
        "concrete": "C60",
        "steel": {"E": "206 GPa"},
        "section": SECTION | {"corrugation": {"flat": "430 mm", "inclined_run": "370 mm", "depth": "220 mm"}},
        "case": {
            "dead": {"loads": [{"uniform": "1500 kN/m"}]},
            "traffic": {"lane": {"class": "I", "lanes": 2, "impact": 0.25}},
        },
        "combination": {"basic": {"rule": "basic", "dead": ["dead"], "traffic": ["traffic"]}},
    }
    keys |= changes
    spec, calc = validate(KIND.inputs, keys, ""), Calculation("g")
    list(contents(spec, keys))
    calc.record.named_by |= named_by or {}
    KIND.run(calc, spec)
    return calc


@pytest.fixture(scope="module")
def designed():
    return chapter(DESIGNED)


@pytest.fixture(scope="module")
def model(designed) -> GirderModel:
    return designed.record.ledger.offers["g"]


def test_a_design_chapter_takes_over_the_slabs_stresses(designed):
    assert (designed.trace().verdict, designed.trace().warnings) == ("none", ())
    alone = chapter().trace()
    assert (alone.verdict, len(alone.warnings)) == ("fail", 1)


def test_the_deflection_that_a_design_chapter_checks_is_kept_but_neither_printed_nor_counted(designed):
    trace = designed.trace()
    assert [(check.id, check.passed) for check in trace.checks] == [("g.traffic.deflection", True)]
    assert trace.counted_checks == []
    assert not {"g.traffic.deflection", "g.traffic.w_long_term", "g.eta_theta"} & set(trace.numbers)


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [({"deflection": {"ratio": 800}}, "pass"), ({"spans": "130 m"}, "fail")],
    ids=["the user's own limit", "a failure"],
)
def test_that_deflection_is_printed_and_counted_where_it_says_more(changes, verdict):
    trace = chapter(DESIGNED, **changes).trace()
    assert ([check.id for check in trace.counted_checks], trace.verdict) == (["g.traffic.deflection"], verdict)
    shown = {block.id for block in trace.chapters[0].blocks if isinstance(block, Shown)}
    assert {"g.traffic.deflection", "g.eta_theta", "g.f_cu", "g.deflection.ratio"} <= shown


def test_a_girder_with_no_torque_prints_none(designed):
    trace = designed.trace()
    torsion = {step.id for step in trace.steps if step.symbol.partition("_")[0] in ("T", "psi") and step.unit}
    assert {"g.dead.T_abs", "g.traffic.twist_mid_max", "g.basic.T_support_min", "g.dead.worked.T"} <= torsion
    assert not torsion & set(trace.numbers)
    figures = [block for block in trace.chapters[0].blocks if isinstance(block, Figure)]
    axes = {str(panel.y.label) for figure in figures for panel in figure.panels if panel.y}
    assert any("Moment" in axis for axis in axes) and not any("orque" in axis for axis in axes)


def test_imposed_curvature_and_shear_strain_give_the_secondary_moment(model):
    bent = model.solve([Strain(lambda z: np.where(abs(z - 30) < 12.3, 1e-4, 0), breaks=(17.7, 42.3))])
    assert bent.at("M", [30]) == pytest.approx(-1e-4 * (30**2 - 17.7**2) / 60 / FLEXIBILITY)
    sheared = model.solve([Strain(np.zeros_like, lambda z: 1e-4 * np.sign(30 - z))])
    assert sheared.at("M", [30]) == pytest.approx(-1e-4 / FLEXIBILITY)


def test_a_position_is_after_a_jump_unless_it_is_repeated(model):
    solution = model.solve([Load(1000, 0, 7)])
    first, pier, last = solution.reactions
    shears = [first, first, first - 1000, first - 1000, first + pier - 1000, -last]
    assert solution.at("V", [0, 7, 7, 30, 30, 60]) == pytest.approx(shears)
    assert solution.at("V", [7, 30]) == pytest.approx([first - 1000, -last])


def test_envelopes_at_any_sections(model):
    z, softening = np.array([11.1, 30]), 30 / (3 * EI) / FLEXIBILITY
    pier = -1.5e6 * 30**2 / 8 * softening
    assert model.envelopes("dead", z)["M"].high == pytest.approx(1.5e6 * z * (30 - z) / 2 + pier * z / 30)
    hogging = -2e3 * (10.5 * 30**2 / 8 + 320 * 30 / (6 * 3**0.5)) * softening
    found = model.envelopes("traffic", z, impact=True)
    assert found["M"].low[1] == pytest.approx(1.25 * hogging, rel=1e-4)
    assert found["sigma_top"].high[1] == pytest.approx(-1.25 * hogging * (0.15 + 2.5 / 3) / 7.5405, rel=1e-4)
