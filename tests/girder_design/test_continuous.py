"""Continuous girders: a curved ramp, single bearings, and a haunched balanced cantilever."""

import numpy as np
import pytest

from tests.erection.bridges import example as cantilever_example
from tests.girder_design.girders import Calculated, example


def with_single_bearing():
    project = example()
    project["calc"]["girder"] |= {"single_bearings": [{"support": 2, "offset": "0.1 m"}], "bearing_spacing": "2.4 m"}
    project["calc"]["design"]["prestress_class"] = "full"
    return project


def balanced_cantilever():
    project = cantilever_example()
    girder = project["calc"]["girder"]
    girder["section"]["web_thickness"] = {"pier": "20 mm", "span": "12 mm", "power": 1}
    girder["case"] |= {
        "traffic": {"lane": {"class": "I", "lanes": 2, "offset": "1.5 m", "impact": 0.1}},
        "heat": {"gradient": {"top": "14 °C", "at_100_mm": "5.5 °C"}},
        "sinking": {"settlement": "10 mm"},
    }
    connectors = [{"resistance": "1500 kN/m"}, {"resistance": "2500 kN/m", "from": "20 m", "to": "98 m"}]
    design = {"traffic": ["traffic"], "gradient": ["heat"], "settlement": ["sinking"], "connectors": connectors}
    project["calc"]["design"] = {"kind": "girder-design", "erection": "erection"} | design
    return project


@pytest.fixture(scope="module")
def ramp():
    return Calculated(example())


@pytest.fixture(scope="module")
def single():
    return Calculated(with_single_bearing())


@pytest.fixture(scope="module")
def cantilever():
    return Calculated(balanced_cantilever())


@pytest.fixture(params=["ramp", "single", "cantilever"])
def found(request):
    return request.getfixturevalue(request.param)


def test_each_worked_section_gives_the_highest_utilisation_of_the_search(found):
    def highest(demand, limit):
        demand, limit = found[f"along.{demand}"], found[f"along.{limit}"]
        return np.max(demand[demand != 0] / limit[demand != 0])

    searched = {
        "flexure": max(highest(f"M_d_{sense}", f"M_u_{sense}") for sense in ("sagging", "hogging")),
        "flexure_zone": found["along.u_zone"].max(),
        "flexure_depth": found["along.u_depth"].max(),
        "flexure_minimum": found["along.u_minimum"].max(),
        "compression": max(highest(f"sigma_cc_{face}", "sigma_cc_limit") for face in ("top", "bottom")),
        "tendon_stress": max(highest(f"sigma_p_{sort}", f"sigma_p_{sort}_limit") for sort in ("slab", "external")),
        "web_strength": highest("tau_d", "f_vd"),
        "web_buckling": highest("tau_d", "tau_Rd"),
        "connectors": highest("v_d", "v_u"),
        "connectors_service": highest("v_k", "v_u"),
        "deflection": highest("w_l", "w_a"),
    }
    worked = {id: found.checks[id].utilisation for id in searched}
    worked["flexure_minimum"] = min(worked["flexure_minimum"], 2)
    assert worked == pytest.approx(searched, rel=1e-6)


def test_cracking_fails_exactly_when_some_section_does(found):
    excess = [found[f"along.sigma_st_{face}"] - found[f"along.sigma_st_{face}_limit"] for face in ("top", "bottom")]
    check = found.checks["cracking"]
    assert check.passed == (np.max(excess) <= 0)
    assert check.passed or 1e6 * (check.demand - check.limit) == pytest.approx(np.max(excess))


def test_the_dead_loads_shear_in_the_web_is_worked_from_the_sections_forces(found):
    assert found["web_strength.dead.V_G"] == pytest.approx(found["web_strength.V_dead"])


def test_the_side_of_the_support_is_that_of_the_shears_sign(ramp):
    (section,) = [own for own in ramp.trace.chapters[-1].procedures if own.id == "design.web_strength.section"]
    assert f"just {'after' if ramp['web_strength.V_dead'] > 0 else 'before'} that support" in str(section.method)


def test_each_check_follows_its_own_working(found):
    def number(id):
        return int(found.trace.numbers[id].partition(".")[2])

    for id in ("flexure", "cracking", "tendon_stress"):
        check = found.checks[id]
        last = max(number(used) for used in check.uses if used.startswith("design."))
        assert number(check.id) == last + 1, id


def test_a_moment_with_shear_lag_has_a_symbol_of_its_own(found):
    for face in ("top", "bottom"):
        on_effective_widths = f"design.cracking.{face}.b_mt" in found.steps
        assert found.steps[f"design.cracking.{face}.M_dead"].symbol == ("M_G" if on_effective_widths else "M_lambda_G")


def test_the_second_routes_agree(found):
    assert abs(found["parts.difference"]) < 1e-6
    assert abs(found["flow.difference"]) < 0.01
    assert -0.05 < found["strains.hogging"] < 0.01
    assert found.warnings == []


def test_the_pier_moment_from_the_other_chapters_printed_results(cantilever):
    def combined(state):
        dead, prestress, creep = (
            cantilever[f"erection.{state}.{part}.M_support"][1] for part in ("dead", "prestress", "creep")
        )
        lane, heat, sinking = (cantilever[f"girder.{case}.M_support_min"][1] for case in ("traffic", "heat", "sinking"))
        assert dead < 0 < prestress and lane < heat
        basic = 1.1 * (1.2 * dead + prestress + creep + 0.5 * sinking + 1.4 * 1.1 * lane + 0.75 * 1.4 * heat)
        return basic, dead + prestress + creep + sinking + 0.7 * lane + 0.8 * heat

    expected = np.minimum(combined("complete"), combined("final"))
    found = [cantilever[f"{name}.M_support_min"][1] for name in ("basic", "frequent")]
    assert found == pytest.approx(expected, rel=1e-4)


def test_each_thickness_has_its_own_strength(cantilever):
    assert set(cantilever["along.f_vd"]) == {155e6, 160e6}


def test_later_connectors_replace_earlier_ones(cantilever):
    z, v_u = cantilever["along.z"], cantilever["along.v_u"]
    assert set(v_u[(z > 21) & (z < 97)]) == {2500e3}
    assert set(v_u[(z < 19.9) | (z > 98.1)]) == {1500e3}


def test_the_peak_is_rounded_off_by_no_more_than_a_tenth(ramp):
    R, M, y = (ramp[f"rounding.{name}"][0] for name in ("R_G", "M_G", "y_b"))
    assert R == pytest.approx(ramp["erection.final.dead.R_support"][1])
    relief = min(R * (0.8 + 2 * y) / 8, 0.1 * M)
    assert ramp["hogging.M_dead"] == pytest.approx(ramp["erection.final.dead.M_support"][1] + relief, rel=1e-5)


def test_bearing_forces_balance_the_erections_reaction_and_torque(ramp):
    outer, inner = ramp["uplift.final.R_outer"], ramp["uplift.final.R_inner"]
    assert outer + inner == pytest.approx(ramp["erection.final.R_support"])
    assert (outer - inner) * 4.5 / 2 == pytest.approx(ramp["erection.final.T_support"])


def test_a_single_bearing_between_close_twin_bearings_lets_the_girder_tip(ramp, single):
    assert ramp.checks["uplift"].passed and ramp.checks["overturning"].passed
    assert not single.checks["uplift"].passed and not single.checks["overturning"].passed
    assert single["uplift.R_min"] < 0
    assert single["uplift.final.R_inner"][1] == pytest.approx(single["erection.final.R_support"][1])


def test_what_is_not_known_is_listed(ramp, cantilever):
    assert "bearing_spacing" in cantilever.not_checked and "overturning" not in cantilever.checks
    assert "interaction of local and global buckling" in ramp.not_checked
    assert "bearing_spacing" not in ramp.not_checked and "centrifugal" not in ramp.not_checked


@pytest.mark.parametrize(
    ("check", "inputs"),
    [
        ("flexure", ["design.bars.2.area", "erection.tendon.3.strands", "girder.section.top_width"]),
        ("cracking", ["erection.humidity", "design.bearing_width", "girder.case.heat.gradient.cooling"]),
        ("web_buckling", ["design.gamma_M1", "girder.section.corrugation.depth"]),
        ("connectors", ["design.connectors.2.studs.diameter", "girder.section.web_height"]),
        ("overturning", ["girder.bearing_spacing", "erection.tendon.1.strands"]),
    ],
)
def test_a_verdict_leads_back_to_its_inputs(ramp, check, inputs):
    reached, waiting = set(), list(ramp.checks[check].uses)
    while waiting:
        if (id := waiting.pop()) not in reached:
            reached.add(id)
            waiting += ramp.steps[id].uses
    assert set(inputs) <= reached
