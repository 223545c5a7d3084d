"""The chapter as a project file gives it: its results, checks, formwork levels and what it offers."""

import csv
import io

import numpy as np
import pytest

from calcengine.book.sidecars import side_files
from calcengine.core import Calculation
from calcengine.core.trace.tables import Table
from calcengine.methods.erection import Erected
from tests.erection.bridges import calculated, example, on_supports, slab_tendon
from tests.support import value


def of(trace, id, unit=""):
    return value(trace, f"erection.{id}", unit)


def verdicts(trace):
    return {
        check.id.removeprefix("erection."): check.passed for check in trace.checks if check.id.startswith("erection")
    }


def warnings(trace):
    return " ".join(str(notice.text) for notice in trace.warnings if notice.calc == "erection")


def table(trace, caption):
    tables = (block for block in trace.chapters[-1].blocks if isinstance(block, Table))
    return next(block for block in tables if str(block.caption).startswith(caption))


@pytest.fixture(scope="module")
def built():
    """The example's trace, with traffic and high levels, and what its chapter offers."""
    project, offers = example(), []
    project["calc"]["girder"] |= {"theory": "refined", "divisions": 20}
    project["calc"]["girder"]["case"]["lane"] = {"lane": {"class": "I", "lanes": 2, "impact": 0.1}}
    formwork = {
        "deck_level": ["1200 m", "1201.18 m"],
        "at": ["0 m", "118 m"],
        "traveller_deflection": ["10 mm", "11 mm", "12 mm", "13 mm", "14 mm"],
        "traffic": "lane",
    }
    with pytest.MonkeyPatch.context() as patch:
        offer = Calculation.offer
        patch.setattr(Calculation, "offer", lambda calc, model: (offers.append(model), offer(calc, model)))
        return calculated(project, formwork=formwork), offers[-1]


def test_a_sound_bridge_passes_with_no_warning(built):
    trace, _ = built
    assert verdicts(trace) == dict.fromkeys(("jacking_slab", "jacking_external", "compression", "tension"), True)
    assert not warnings(trace)


def test_the_parts_sum_to_the_whole(built):
    trace, _ = built
    for id in ("M_support", "M_mid", "P_mid", "sigma_top_support", "sigma_bottom_mid", "R_support"):
        parts = sum(trace[f"erection.final.{part}.{id}"].array for part in ("dead", "prestress", "creep"))
        assert parts == pytest.approx(trace[f"erection.final.{id}"].array, abs=1)
    assert not of(trace, "final.dead.P_support", "kN").any()


def test_the_worked_steps_are_the_analysis_own_values(built):
    trace, erected = built
    row = [tendon.name for tendon in erected.tendons].index("C4/2")
    for id in ("sigma_l1", "sigma_l2", "sigma_l4", "sigma_l5", "sigma_l6", "sigma_pe"):
        assert of(trace, f"worked.{id}", "MPa") != 0
        assert of(trace, f"worked.{id}", "MPa") == pytest.approx(of(trace, f"losses.{id}", "MPa")[row])
    for id in ("sigma_cc", "sigma_ct"):
        assert of(trace, id, "MPa") == pytest.approx(of(trace, f"stage.{id}", "MPa").max(), abs=1e-4)


def assert_the_listed_tendons_add_up(trace):
    for section in ("compressed", "tensed"):
        for id, unit in (("P", "kN"), ("Pe", "kN*m")):
            assert of(trace, f"{section}.tendons.{id}", unit).sum() == pytest.approx(of(trace, f"{section}.{id}", unit))


def test_the_tendons_at_a_governing_section_add_up_to_its_forces(built):
    assert_the_listed_tendons_add_up(built[0])


def test_the_stages_say_when_tendons_are_stressed_and_unbuilt_sections_are_left_out(built):
    trace, _ = built
    work = table(trace, "Stages of erection").columns[-1].cells
    assert ["are stressed" in str(words) for words in work] == [True] * 9 + [False]
    longest = table(trace, "Longest cantilever")
    sections = [str(longest.columns[0].cells[row - 1]) for row in longest.rows]
    assert sections == ["Middle of span 1", "Support 2", "Support 3", "Middle of span 3"]
    assert any("within the finish" in str(notice.text) for notice in trace.not_checked)


def test_a_brief_chapter_keeps_its_stages_tendons_losses_and_levels():
    trace = calculated(on_supports(["20 m"], [slab_tendon(to="20 m")]), detail="brief")
    for caption in ("Stages of erection", "Tendons", "Stressing of", "Losses at", "The tendons at", "Formwork levels"):
        assert table(trace, caption)
    assert "erection.creep.phi" in trace.numbers
    assert "cross-check" not in trace.chapters[-1].parts


def test_the_offered_tendons_and_forces_agree(built):
    trace, erected = built
    assert isinstance(erected, Erected)
    for name in ("complete", "final"):
        whole, sections = getattr(erected, name).whole, erected.girder.sections(erected.inside)
        forces = [tendon.area * getattr(tendon, name) for tendon in erected.tendons]
        assert sum(forces) == pytest.approx(whole.P, abs=1)
        primary = -sum(P * (tendon.depth - sections.y_c) for P, tendon in zip(forces, erected.tendons, strict=True))
        assert primary == pytest.approx(whole.M_primary, abs=1)
    assert all(step.id in trace.numbers for step in erected.uses)


def test_the_elongation_is_the_integral_of_the_strain(built):
    trace, erected = built
    row = [tendon.name for tendon in erected.tendons].index("C5/2")
    assert of(trace, "losses.Delta_L", "m")[row] == pytest.approx(
        2 * 1395 / 195e3 * (1 - np.exp(-0.0015 * 26)) / 0.0015
    )


def test_the_site_file_has_levels_that_sum_its_movements(built):
    trace, _ = built
    rows = list(csv.DictReader(io.StringIO(side_files(trace)["erection-formwork.csv"].decode("utf-8-sig"))))
    tip = next(row for row in rows if row["Position [m]"] == "58")
    camber = sum(float(cell) for heading, cell in tip.items() if heading.startswith("Movement"))
    assert (len(rows), tip["Joint"], float(tip["Camber [mm]"])) == (28, "Segment 5", pytest.approx(camber))
    traffic = np.interp(58, value(trace, "girder.z", "m"), value(trace, "girder.lane.w_envelope_max", "mm"))
    top = 1200.58 + (camber + 14 + traffic / 2) / 1000
    assert float(tip["Formwork level of the top [m]"]) == pytest.approx(top, abs=1e-4)
    assert float(tip["Formwork level of the soffit [m]"]) == pytest.approx(top - 2.08, abs=1e-4)
    assert [float(row["Traveller [mm]"]) for row in rows[:9]] == [0, 14, 13, 12, 11, 10, 0, 0, 0]
    levels = table(trace, "Formwork levels")
    assert [column.decimals for column in levels.columns if column.unit == "m"] == [2, 3, 3, 3, 3]


def test_the_camber_rests_on_every_input_that_moves_it(built):
    trace, _ = built
    seen, waiting = set(), ["erection.camber"]
    while waiting:
        if (id := waiting.pop()) not in seen:
            seen.add(id)
            waiting += trace[id].uses
    own = ("humidity", "age", "cycle", "traveller", "segments", "finish.after", "final", "cube_strength")
    tendons = ("cantilever_tendons.strands", "tendon.4.external.2.above_soffit", "slab_tendons.mu", "tendon.3.from")
    girder = ("spans", "concrete.E", "concrete.unit_weight", "steel.E", "section.top_width", "section.web_thickness")
    wanted = {f"erection.{id}" for id in (*own, *tendons)} | {f"girder.{id}" for id in girder}
    assert wanted | {"girder.case.deck.loads.1.uniform"} <= seen


def test_too_few_cantilever_tendons_fail_while_a_segment_is_cast():
    cantilever = {"pier_table": "16 m", "segments": ["8 m"], "cycle": "4 d", "traveller": "900 kN"}
    tendons = {"strands": [8, 90], "below_top": "0.15 m"}
    trace = calculated(on_supports(), method="balanced-cantilever", cantilever_tendons=tendons, **cantilever)
    assert not verdicts(trace)["tension"]
    assert str(table(trace, "Greatest stresses").columns[-1].cells[1]) == "casting"
    assert len(trace["erection.tensed.tendons.P"].array) == 1
    assert_the_listed_tendons_add_up(trace)
    assert "erection.rho_min" not in trace.by_id


@pytest.mark.parametrize(
    ("tendon", "changes", "check"),
    [
        ({"jacking_stress": "1400 MPa"}, {}, "jacking_slab"),
        ({}, {"strength_at_stressing": "75 %"}, "strength"),
        ({"strands": 250}, {}, "compression"),
    ],
)
def test_each_check_can_fail(tendon, changes, check):
    project = on_supports(["12 m"], [slab_tendon(to="12 m", **tendon)])
    assert not verdicts(calculated(project, **changes))[check]


@pytest.mark.parametrize("more", [{}, {"radius": "120 m"}])
def test_with_no_tendons_falsework_is_the_girders_own_dead_load(more):
    project = on_supports(("40 m", "55 m"), theory="refined", **more)
    cases = project["calc"]["girder"]["case"]
    cases["deck"]["loads"] += [{"point": "300 kN", "at": "31 m", "offset": "2 m"}, {"moment": "900 kN*m", "at": "9 m"}]
    cases["all"] = {"loads": [{"self_weight": True}, *cases["deck"]["loads"]]}
    trace = calculated(project)
    for id in ("M_support", "M_mid", "R_support", "T_support"):
        theirs = trace[f"girder.all.{id}"].array
        assert trace[f"erection.final.dead.{id}"].array == pytest.approx(theirs, abs=0.01 * np.abs(theirs).max())
    assert len(of(trace, "joints", "m")) == 21


def test_on_a_curve_a_tendon_twists_two_spans_as_the_force_method_says():
    tendon = slab_tendon(k="0 1/m", mu=0, anchor_set="0 mm", relaxation=0)
    curved, straight = (
        calculated(on_supports(tendons=[tendon], theory="curved-bar", **more), finish={"after": "1 d"})
        for more in ({"radius": "30 m"}, {})
    )
    # The moment X over the pier, in curved bars of the angle Φ under an imposed curvature: f_11·X + f_10 = 0.
    EI, GJ, Phi = curved["girder.EI"].si, curved["girder.GJ"].si, 20 / 30
    angle = (np.arange(2000) + 0.5) / 2000 * Phi
    m, t = np.sin(angle) / np.sin(Phi), np.cos(angle) / np.sin(Phi) - 1 / Phi
    Pe = 30 * 140 * 1395 * (curved["girder.y_d"].si - 0.15)
    X = Pe / EI * m.mean() / (m**2 / EI + t**2 / GJ).mean()
    M_curved, M_straight = (of(trace, "complete.prestress.M_support", "N*m")[1] for trace in (curved, straight))
    assert M_curved - M_straight == pytest.approx(X - 1.5 * Pe, rel=1e-3)
    assert abs(of(curved, "complete.prestress.T_support", "N*m")[0]) == pytest.approx(X * t[0], rel=1e-3)


def test_on_a_curve_a_tendon_with_no_angle_in_plan_is_a_warning():
    tendons = [slab_tendon(), slab_tendon(name="B2", plan_angle="23 deg")]
    found = warnings(calculated(on_supports(tendons=tendons, radius="100 m")))
    assert "Tendon B1 follows the girder's curve through 22.92°" in found
    assert "B2" not in found


def test_above_c50_creep_is_that_of_the_codes_table_times_its_factor():
    trace = calculated(on_supports(["20 m"], concrete="C60"), age="7 d", humidity="80 %")
    # Table C.2.2 has 2.19 for h = 300 mm.
    assert of(trace, "creep.phi_0") == pytest.approx(2.19 * (32.4 / 38.5) ** 0.5, abs=0.01)
    assert of(trace, "series.phi") == pytest.approx(of(trace, "creep.phi"), rel=1e-4)


def test_on_a_simple_span_clause_6_2_7_is_near_the_analysis():
    trace = calculated(on_supports(["30 m"], [slab_tendon(to="30 m", strands=70)]), finish={"after": "1 d"})
    assert abs(of(trace, "hand.creep_difference")) < 0.1
    assert any("Surfacing and barriers" in str(notice.text) for notice in trace.not_checked)


def test_a_tendons_own_values_come_before_those_of_its_sort():
    tendons = [slab_tendon(), slab_tendon(name="B2", f_pk="1960 MPa", strand_area="100 mm^2")]
    trace = calculated(on_supports(tendons=tendons), slab_tendons={"f_pk": "1720 MPa"}, worked_tendon="B2", final="5 d")
    assert of(trace, "losses.sigma_con", "MPa") == pytest.approx([1290, 1470])
    assert of(trace, "losses.A_p", "mm^2") == pytest.approx([4200, 3000])
    assert of(trace, "worked.sigma_l5", "MPa") == pytest.approx(of(trace, "losses.sigma_l5", "MPa")[1])
    assert of(trace, "worked.xi_r") == pytest.approx(0.935)


def test_two_spans_have_no_closure_and_diaphragms_arrive_with_their_concrete():
    project = on_supports()
    project["calc"]["girder"]["case"]["diaphragm"] = {"loads": [{"point": "100 kN", "at": "27 m", "offset": "1 m"}]}
    cantilever = {"pier_table": "8 m", "segments": ["4 m", "4 m"], "cycle": "8 d", "traveller": "300 kN"}
    trace = calculated(project, method="balanced-cantilever", with_girder=["diaphragm"], **cantilever)
    assert of(trace, "day", "day") == pytest.approx([0, 8, 16, 24, 54, 3704])
    assert of(trace, "statics.M_g", "kN*m") == pytest.approx(700)
    assert abs(of(trace, "statics.difference")) < 1e-6
    assert of(trace, "cantilever.T_support", "kN*m") == pytest.approx([0, 100, 0])
