"""The chapter's forces, checks and refusals.

Reference forces are from an independent plane-strain program, which agrees with CANDE-2025 and CalculiX.
"""

import math

import numpy as np
import pytest
from pytest import approx

from calcengine.methods import find_kind
from calcengine.methods.buried_structure import cross_checks, model
from calcengine.methods.buried_structure.mechanics import solver
from tests.buried_structure.culverts import chapter, culvert
from tests.support import ROOT, calculate, refusal, value

PLATE = """[calc.p]
kind = "corrugated-plate"
steel = "Q345"
profile = { pitch = "200 mm", depth = "55 mm", thickness = "5 mm", inner_radius = "53 mm" }
equivalence = "bending-and-axial"
importance = 1.1
section_forces = { N = "= c.design.N", M = "= c.design.M" }
"""


@pytest.fixture(scope="module")
def arch():
    keys = chapter(lift='"0.5 m"', interface=None, vehicle="{ lanes = 1 }", seam_strength='"900 kN/m"')
    return calculate(keys + PLATE)


def checks(trace):
    return {check.id.removeprefix("c."): check for check in trace.checks}


def said(notices):
    return " ".join(str(notice.text) for notice in notices)


@pytest.mark.parametrize(
    ("case", "N", "M"),
    [
        ("bonded.fill", -174.31, 0.7850),
        ("bonded.vehicle", -57.99, 1.193),
        ("slip.fill", -114.65, 2.352),
        ("slip.vehicle", -43.12, 1.755),
    ],
)
def test_forces_in_an_arch(arch, case, N, M):
    assert value(arch, f"c.{case}.N_min", "kN/m") == approx(N, rel=0.01)
    assert value(arch, f"c.{case}.M_abs", "kN") == approx(M, rel=0.03)


def test_forces_in_a_pipe_built_in_lifts():
    trace = culvert(
        shape='"pipe"',
        rise=None,
        radius='"1.5 m"',
        cover='"8 m"',
        profile='{ pitch = "200 mm", depth = "55 mm", thickness = "4 mm", inner_radius = "53 mm" }',
        soil='{ E = "20 MPa", nu = 0.3, unit_weight = "20 kN/m^3" }',
        lift='"0.5 m"',
        interface='"slip"',
        strip='{ pressure = "20 kPa", width = "6 m" }',
    )
    found = [trace[f"c.slip.{name}"].si for name in ("fill.N_min", "fill.M_abs", "strip.N_min", "strip.w_crown")]
    assert found == approx([-250.3e3, 6658, -10.05e3, 1.782e-3], rel=0.01)
    assert trace["c.slip.fill.w_span"].si > 0 and trace.warnings == ()


def test_a_sound_arch_passes_every_check_under_its_code(arch):
    assert (arch.verdict, arch.warnings) == ("pass", ())
    own = [check for check in arch.checks if check.id.startswith("c.")]
    assert len(own) == 15 and all(check.source and not check.guard for check in own)
    assert "JTG/T 3365-02" in said(arch.not_checked)


def test_resistances_by_hand(arch):
    """The codes' formulas in N and mm, with the section of Fu et al."""
    E, A, I, R, f_y, f_u = 2.1e5, 5.915, 2288.8, 3000, 345, 470
    r = math.sqrt(I / A)
    assert value(arch, "c.f_cr", "MPa") == approx(f_u - (f_u * 0.22 * 6000 / r) ** 2 / (48 * E), rel=1e-4)
    q = (E * I / (30 * (1 - (R / (R + 3000)) ** 2) * R**3)) ** 0.25
    assert arch["c.buckling.phi_0"].si == approx(1.6 + 0.8 * math.log10(q), rel=1e-4)
    for part, K in (("upper", 1.22 * (1 + 1.6 * q) * q), ("lower", 1.22 * (E * I / (30 * R**3)) ** 0.25)):
        assert value(arch, f"c.buckling.{part}.f_b", "MPa") == approx(
            0.8 * (f_y - (f_y * K * R / r) ** 2 / (12 * E)), rel=1e-4
        )
    assert value(arch, "c.FF", "mm/N") == approx(6000**2 / (E * I), rel=1e-4)
    assert value(arch, "c.H_min", "m") == approx(1)


def test_the_plastic_modulus_is_the_first_moment_of_the_centre_line(arch):
    theta = arch["c.theta"].si
    turn = np.linspace(0, theta, 2001)
    arc = np.trapezoid(27.5 - 55.5 * (1 - np.cos(turn)), 55.5 * turn)
    end = 27.5 - 55.5 * (1 - math.cos(theta))
    assert value(arch, "c.Z", "mm^2") == approx(5 * 2 * (arc + end**2 / (2 * math.sin(theta))) / 100, rel=1e-5)


def test_ring_compression_by_hand(arch):
    across, along = 0.254 + 1.15 * 1.5 + 1.4, 0.508 + 1.15 * 1.5 + 0.06 * 6 + 1.8
    p_L = 1.2 * (1 + 0.33 * (1 - 1.5 / 2.4384)) * 280 / (across * along)
    assert value(arch, "c.ring.T", "kN/m") == approx(1.95 * 20 * 1.5 * 3 + 1.75 * p_L * 0.75 * 6 / 2)


def test_no_node_is_worse_than_the_governing_sections(arch):
    thrusts = [
        -1.2 * arch[f"c.{one}.fill.N"].array - 1.8 * arch[f"c.{one}.vehicle.N"].array for one in ("bonded", "slip")
    ]
    assert arch["c.T_d"].si == approx(np.max(thrusts))
    upper = np.abs(arch["c.phi"].array) <= arch["c.buckling.phi_0"].si
    assert arch["c.buckling.upper.T_d"].si == approx(np.max(thrusts, axis=0)[upper].max())
    T, M = 1.1 * arch["c.design.N"].array / 0.85, 1.1 * arch["c.design.M"].array / 0.85
    hinge = (T / arch["c.T_p"].si) ** 2 + np.abs(M) / arch["c.M_p"].si
    assert hinge.max() * (1 - 1e-9) <= checks(arch)["interaction.kds"].demand <= 1.1 * hinge.max()


def test_the_worst_node_can_be_found_in_its_table(arch):
    node = round(arch["c.design.node"].si)
    assert arch["c.design.sigma_max"].array[node - 1] == approx(arch["c.design.sigma_max"].array.max())
    table = next(
        block for block in arch.chapters[0].blocks if "worst loading at sel" in str(getattr(block, "caption", ""))
    )
    assert node in table.rows and table.columns[1].cells[node - 1] == str(node)
    interface = {"bonded": "bonded", "slipping": "slip"}[str(table.columns[2].cells[node - 1])]
    assert arch["c.design.M_G"].array[node - 1] == approx(arch[f"c.{interface}.fill.M"].array[node - 1])


def test_the_plate_takes_the_forces_by_reference(arch):
    assert arch["p.section_forces.sigma_crest"].array == approx(arch["c.design.sigma_crest"].array)
    assert checks(arch)["p.section_forces.strength"].utilisation == approx(checks(arch)["stress"].utilisation)


@pytest.fixture
def tiny():
    """The coarsest mesh, for what does not depend on it."""
    return lambda **changes: culvert(divisions="24", **changes)


@pytest.mark.parametrize(
    ("cover", "lanes", "q"),
    [
        (0.4, 3, 1.2 * 70 / 1.0619),
        (1.0, 1, 1.2 * 70 / 1.7547),
        (1.0, 2, 1.2 * 70 / 1.7547),
        (1.5, 1, 1.2 * 140 / (2.3321 + 1.8)),
        (6, 4, 2 * 140 / (7.5282 + 4.9)),
    ],
)
def test_the_line_load_of_a_rear_axle(tiny, cover, lanes, q):
    trace = tiny(cover=f'"{cover} m"', vehicle=f"{{ lanes = {lanes} }}")
    assert value(trace, "c.vehicle.q_r", "kN/m") == approx(q, rel=1e-4)
    assert checks(trace)["cover"].passed == (cover >= 1)
    if cover < 0.5:
        N_G, N_Q = (trace[f"c.governing.upper.N_{mark}"].si for mark in "GQ")
        assert trace["c.buckling.upper.T_d"].si == approx(-1.2 * N_G - 1.8 * 1.3 * N_Q)


def test_fill_that_helps_takes_a_factor_of_one(tiny):
    """The fill beside a slipping arch lifts its crown, against the moment of a wheel there."""
    trace = tiny(cover='"1 m"', lift='"1 m"', interface='"slip"', strip='{ pressure = "1000 kPa", width = "0.2 m" }')
    crown = trace["c.phi"].value.index(0)
    M_G, M_S = (trace[f"c.slip.{case}.M"].array[crown] for case in ("fill", "strip"))
    assert M_G < 0 < M_S
    assert trace["c.design.M"].array[crown] == approx(1.0 * M_G + 1.8 * M_S)


def test_an_overloaded_wall_fails_each_check(tiny):
    trace = tiny(
        profile='{ pitch = "68 mm", depth = "13 mm", thickness = "2 mm", shape = "sine" }',
        soil='{ E = "3 MPa", nu = 0.3, unit_weight = "20 kN/m^3" }',
        cover='"0.7 m"',
        lift='"1.5 m"',
        interface='"slip"',
        corrosion='"1.8 mm"',
        seam_strength='"100 kN/m"',
        strip='{ pressure = "500 kPa", width = "2 m" }',
    )
    assert len(trace.checks) == 15 and [check.id for check in trace.checks if check.passed] == []
    assert trace["c.net.A_0"].si == approx(0.1 * trace["c.A_0"].si)


def test_the_arch_of_fu_et_al():
    """Their Tables 1 and 2. A steel without a strength is analysed, and passes nothing."""
    trace = culvert(
        cover='"1 m"',
        steel='{ E = "2.1e5 MPa" }',
        soil='{ E = "100 MPa", nu = 0.2, unit_weight = "20 kN/m^3" }',
        half_width='"9 m"',
        strip='{ pressure = "7500 kPa", width = "0.2 m" }',
        equivalent_plate="true",
    )
    assert value(trace, "c.bonded.total.w_crown", "mm") == approx(30.96, rel=0.03)
    assert value(trace, "c.bonded.total.N_foot", "kN/m") == approx(-780, rel=0.03)
    assert value(trace, "c.bonded.total.N_min", "kN/m") == approx(-1210, rel=0.05)
    assert value(trace, "c.bonded.total.M_crown", "kN") == approx(27.2, rel=0.05)
    assert all(trace[f"c.plate.bonded.total.{name}.ratio"].si > 1.04 for name in ("N_min", "N_crown", "N_foot"))
    assert trace.verdict == "none" and "not checked" in said(trace.warnings)
    assert all(words in said(trace.not_checked) for words in ("other interface", "at once", "no strength is given"))


def test_a_flat_arch_in_us_units(tiny):
    profile = '{ pitch = "15 in", depth = "5.5 in", thickness = "0.2 in", inner_radius = "3 in" }'
    trace = tiny(
        radius='"20 ft"', rise='"4 ft"', cover='"6 ft"', profile=profile, feet='"fixed"', vehicle="{ lanes = 2 }"
    )
    assert value(trace, "c.S", "ft") == approx(24)
    assert checks(trace)["deflection"].limit == approx(0.02 * 48) and "flexibility" not in checks(trace)
    assert "snap through" in said(trace.warnings) and trace["c.bonded.fill.M"].value[0] != 0


def test_the_cross_checks_notice_a_wrong_model(tiny, monkeypatch):
    stiffness, areas = solver.triangle_stiffness, solver.areas
    monkeypatch.setattr(solver, "triangle_stiffness", lambda corners, soil: 1.1 * stiffness(corners, soil))
    monkeypatch.setattr(solver, "areas", lambda corners: 0.98 * areas(corners))
    monkeypatch.setattr(cross_checks, "mesh", lambda site, _divisions: model.mesh(site, 3))
    assert all(words in said(tiny().warnings) for words in ("in a deep pipe", "vertical reactions", "Coarser mesh"))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"rise": '"7 m"'}, "rise: found 7 m; an arch's rise is from 0.1 to 1.95 times"),
        ({"rise": None}, "rise is missing"),
        ({"shape": '"pipe"'}, "a pipe has no rise"),
        ({"soil": '{ E = "30 MPa", nu = 0.5, unit_weight = "20 kN/m^3" }'}, "soil.nu"),
        ({"lift": '"1 mm"'}, "past the limit of 150"),
        ({"lift": "true"}, "lift: found"),
        ({"shape": '"pipe"', "rise": None, "divisions": "256"}, "past the limit of 100000"),
        ({"cover": '"20 mm"'}, "does not cover the crests"),
        ({"half_width": '"3 m"'}, "at least 1.25 times the radius"),
        ({"strip": '{ pressure = "10 kPa", width = "1 m", at = "20 m" }'}, "outside the model"),
        ({"corrosion": '"5 mm"'}, "less than the thickness"),
        ({"steel": '"Q420"'}, "f_u is needed"),
        ({"steel": '{ E = "206 GPa", f_d = "275 MPa" }'}, "f_y is needed"),
        ({"steel": '{ grade = "Q345", f_u = "300 MPa" }'}, "below the yield strength"),
        ({"plastic_modulus": '"200 mm^3/mm"'}, "which no section"),
    ],
)
def test_refusals(changes, message):
    assert message in refusal(chapter(**changes))


def test_the_manual_shows_the_kinds_own_example():
    example = find_kind("buried-structure").example.read_text(encoding="utf-8")
    assert example[example.index("[calc.") :] in (ROOT / "docs" / "buried-structure.md").read_text(encoding="utf-8")
