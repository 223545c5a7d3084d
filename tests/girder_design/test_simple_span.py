"""Every check of a simple span, against a hand calculation. The tendons' force is the erection chapter's."""

from math import pi, sqrt

import pytest

from tests.girder_design.girders import (
    A_T,
    DEAD,
    DEPTH,
    FOLDED,
    H_W,
    LANE,
    POINT,
    T_W,
    Y_TOP,
    A,
    Calculated,
    I,
    L,
    simple_span,
    tendon,
)

M_G, M_Q = DEAD * L**2 / 8, LANE * L**2 / 8 + POINT * L / 4
V_G, V_Q = DEAD * L / 2, LANE * L / 2 + 1.2 * POINT
A_P = 150 * 140e-6
S = A_T * (Y_TOP - 0.15)
STUDS = {"diameter": "22 mm", "per_row": 4, "spacing": "150 mm"}
HOLES = {"hole": "60 mm", "bar": "20 mm", "spacing": "150 mm", "plates": 2}


def near(value, rel=1e-4):
    return pytest.approx(value, rel=rel)


@pytest.fixture(scope="module")
def span():
    connectors = [{"slab": "top", "perforated": HOLES}, {"slab": "bottom", "studs": STUDS}]
    return Calculated(simple_span(girder={"bearing_spacing": "5 m"}, connectors=connectors))


@pytest.fixture(scope="module")
def partial():
    """Class A, with the gradient of 100 mm of asphalt, and a crowd."""
    cases = {
        "heat": {"gradient": {"top": "14 °C", "at_100_mm": "5.5 °C"}},
        "crowd": {"loads": [{"uniform": "9 kN/m"}]},
    }
    design = {"gradient": ["heat"], "other": ["crowd"], "other_factor": 0.4, "prestress_class": "A", "importance": 1}
    return Calculated(simple_span(cases=cases, **design))


def test_the_four_combinations(span):
    assert span["basic.M_mid_max"] == near([1.1 * (1.2 * M_G + 1.4 * 1.2 * M_Q)])
    assert span["basic.M_mid_min"] == near([1.1 * M_G])
    assert span["frequent.M_mid_max"] == near([M_G + 0.7 * M_Q])
    assert span["quasi_permanent.M_mid_max"] == near([M_G + 0.4 * M_Q])
    assert span["characteristic.M_mid_max"] == near([M_G + 1.2 * M_Q])


def test_the_least_reaction_does_not_gain_from_the_importance_factor(span):
    assert span["basic.R_support_min"] == near([V_G, V_G])
    assert span["basic.R_support_max"] == near([1.1 * (1.2 * V_G + 1.4 * 1.2 * V_Q)] * 2)


def test_flexure_on_the_effective_width(span):
    s = 3 / L
    b_f = 12 * (-6.44 * s**4 + 10.10 * s**3 - 3.56 * s**2 - 1.44 * s + 1.08)
    x = 1260e6 * A_P / (26.5e6 * b_f)
    assert (span["sagging.z"], span["sagging.b_f"], span["sagging.x"]) == near((20, b_f, x))
    assert span["sagging.M_u"] == near(1260e6 * A_P * (2.65 - x / 2))
    assert span.checks["flexure"].utilisation == near(span["basic.M_mid_max"][0] / span["sagging.M_u"])
    assert span["xi_b"] == 0.38
    assert "design.hogging.M_u" not in span.steps


def test_the_cracking_moment(span):
    W, N_p = I / (DEPTH - Y_TOP), span["minimum.N_p"]
    assert span["minimum.M_cr"] == near(N_p * (W / A + 2.65 - Y_TOP) + 2 * S * 2.85e6)


def test_the_bottom_face_at_the_end_of_creep(span):
    z, b_t, b_b = (span[f"cracking.bottom.{name}"] for name in ("z", "b_mt", "b_mb"))
    W = I * b_t / 12 / (DEPTH - Y_TOP)
    M_s = (DEAD + 0.7 * LANE) * z * (L - z) / 2 + 0.7 * POINT * z * (L - z) / L
    N_p = span["erection.final.P"][abs(span["erection.z"] - z).argmin()]
    assert b_b == near(b_t / 2)
    assert span["cracking.bottom.sigma_st"] == near(M_s / W)
    assert span["cracking.bottom.sigma_pc"] == near(N_p / A + N_p * (2.65 - Y_TOP) / W)


def test_a_face_that_the_tendons_put_in_tension_fails_where_no_load_presses_it(span):
    check = span.checks["cracking"]
    assert not check.passed
    assert "top face" in str(check.description)
    assert check.limit == near(span["cracking.top.sigma_pc"] / 1e6)
    assert check.limit < 0


def test_the_tendon_follows_the_concrete_under_traffic(span):
    z, W = span["tendon_stress.slab.z"], span["tendon_stress.slab.W"]
    M = 1.2 * (LANE / 2 + POINT / L) * z * (L - z)
    N_p = span["erection.final.P"][abs(span["erection.z"] - z).argmin()]
    assert span["tendon_stress.slab.sigma_p"] == near(N_p / A_P + 195 / 36 * M / W)
    assert span.checks["tendon_stress"].limit == near(0.65 * 1860)


def test_the_webs_take_the_shear_flow(span):
    """That of the dead load is V·S/I. By this girder's theory the webs take all the lane load's shear."""
    tau = (1.2 * V_G * S / I + 1.4 * 1.2 * V_Q / H_W) / (2 * T_W)
    assert span["web_strength.tau_d"] == near(tau)
    assert span.checks["web_strength"].utilisation == near(1.1 * tau / 160e6)
    tau_y, tau_cr = 345e6 / sqrt(3), 4.83 * 206e9 * (T_W / (FOLDED * 0.8 - 0.43)) ** 2
    chi = 1.15 / (0.9 + sqrt(tau_y / tau_cr))
    assert span.checks["web_buckling"].limit == near(chi * tau_y * H_W * T_W / 1.1 / 1e3)


def test_the_weaker_slabs_connectors_govern(span):
    area = pi * 22**2 / 4
    studs = 4 * min(0.43 * area * sqrt(36_000 * 26.5), 0.7 * area * 400) / 0.15
    holes = 2 * (1.4 * (60**2 - 20**2) * 26.5 + 1.2 * 20**2 * 330) / 0.15
    assert (span["connectors.1.v_u"], span["connectors.2.v_u"]) == near((holes, studs))
    assert span.checks["connectors"].utilisation == near(1.1 * span["web_strength.tau_d"] * T_W / studs)
    assert span.checks["connectors_service"].utilisation == near((V_G * S / I + 1.2 * V_Q / H_W) / 2 / (0.75 * studs))
    assert "unchecked" in str(span.checks["connectors"].source.label)


def test_deflection_holds_bending_and_the_webs_shear(span):
    bending = (5 * LANE * L**4 / 384 + POINT * L**3 / 48) / (36e9 * I)
    shear = M_Q / (206e9 / 2.6 / FOLDED * 2 * H_W * T_W)
    assert span["deflection.w_l"] == near([1.40 * 0.7 * (bending + shear) / 0.95], 2e-3)
    assert span["deflection.w_a"] == near([L / 600])


def test_centred_lanes_lift_no_bearing(span):
    assert span["uplift.R_inner_min"] == near([V_G / 2] * 2)
    assert span.checks["uplift"].passed and span.checks["overturning"].passed


def test_the_gradients_own_stress(partial):
    """By hand from Appendix D: warming presses the top by 2.83 MPa, and cooling pulls half as much."""
    assert partial["cracking.top.sigma_T"] == near(2.83e6 / 2, 3e-3)
    assert partial["cracking.bottom.sigma_T"] == near(0.20e6 / 2, 0.03)


def test_a_crowd_accompanies_the_traffic(partial):
    M_O = 9e3 * L**2 / 8
    assert partial["basic.M_mid_max"] == near([1.2 * M_G + 1.4 * 1.2 * M_Q + 0.75 * 1.4 * M_O])
    assert partial["frequent.M_mid_max"] == near([M_G + 0.7 * M_Q + 0.4 * M_O])
    w = 1.40 * (0.7 * partial["deflection.w_Q"] + partial["deflection.w_O"]) / 0.95
    assert partial["deflection.w_l"] == near(w)


def test_class_a_allows_some_tension_and_none_under_lasting_loads(partial):
    assert partial.checks["cracking"].limit == near(partial["cracking.top.sigma_pc"] / 1e6 + 0.7 * 2.85)
    assert partial.checks["cracking_long_term"].limit == near(partial["cracking_long_term.top.sigma_pc"] / 1e6)
    assert "design.cracking_long_term.top.sigma_T" not in partial.steps


def test_compression_below_the_slab_fails_and_is_no_error():
    section = simple_span()["calc"]["girder"]["section"] | {"top_width": "6 m", "top_thickness": "0.18 m"}
    found = Calculated(simple_span([tendon(strands=200)], {"section": section}))
    assert found["sagging.M_u"] == 0
    assert not found.checks["flexure"].passed and not found.checks["flexure_zone"].passed


def test_an_external_tendon_keeps_its_effective_stress_and_the_webs_keep_half_the_shear():
    points = [{"at": "0 m", "below_top": "0.4 m"}, {"at": "8 m", "below_top": "2.4 m"}]
    points += [{"at": "32 m", "below_top": "2.4 m"}, {"at": "40 m", "below_top": "0.4 m"}]
    draped = tendon(external=points, strands=130, **dict.fromkeys(("from", "to", "above_soffit")))
    found = Calculated(simple_span([draped], bars=[{"slab": "bottom", "area": "20000 mm^2", "from_face": "80 mm"}]))
    N_p, x = found["erection.final.P_mid"][0], found["sagging.x"]
    assert found["sagging.M_u"] == near(N_p * (2.4 - x / 2) + 330e6 * 0.02 * (2.72 - x / 2))
    assert found["along.tau_d"][0] == near(1.1 * (1.2 * V_G + 1.4 * 1.2 * V_Q) / 4 / (H_W * T_W))
    assert found.checks["tendon_stress"].limit == near(0.60 * 1860)


def test_a_girder_with_no_tendons_fails():
    found = Calculated(simple_span([]))
    assert not found.checks["flexure"].passed and not found.checks["cracking"].passed
    assert "tendon_stress" not in found.checks
    assert found["compression.sigma_cc"] == near((M_G + 1.2 * M_Q) * Y_TOP / (I * found["compression.b_mt"] / 12))


def test_an_end_between_two_sections_is_taken_on_the_safe_side():
    bars = [
        {"slab": "bottom", "area": "20000 mm^2", "to": "19.9 m"},
        {"slab": "bottom", "area": "20000 mm^2", "from": "19.95 m"},
    ]
    connectors = [{"resistance": "3000 kN/m"}, {"resistance": "600 kN/m", "from": "0.3 m", "to": "0.4 m"}]
    found = Calculated(simple_span(bars=bars, connectors=connectors))
    assert found["sagging.z"] == near(20)
    assert "design.sagging.A_s" not in found.steps
    assert found.checks["connectors"].limit == near(600)


def test_a_brief_chapter_keeps_every_check_and_the_table_of_factors(span):
    connectors = [{"slab": "top", "perforated": HOLES}, {"slab": "bottom", "studs": STUDS}]
    brief = Calculated(simple_span(girder={"bearing_spacing": "5 m"}, connectors=connectors, detail="brief")).trace
    assert {check.id for check in span.trace.counted_checks} <= set(brief.numbers)
    assert "Factors of the actions" in [
        str(block.caption) for block in brief.chapters[-1].blocks if block.type == "table"
    ]
    assert len(brief.numbers) < len(span.trace.numbers)
