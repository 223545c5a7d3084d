"""Bad input is refused with its place, and doubtful input is warned of."""

import pytest

from calcengine.core import InputError
from tests.girder_design.girders import Calculated, simple_span, tendon

STUDS = {"diameter": "22 mm", "per_row": 4, "spacing": "150 mm"}
BARS = {"slab": "top", "area": "20000 mm^2"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"traffic": ["trafic"]}, "calc.design.traffic.*no case 'trafic'.*traffic"),
        ({"traffic": ["traffic", "traffic"]}, "named twice"),
        ({"gradient": ["deck"]}, "calc.design.gradient.*is a loads case"),
        ({"other": ["deck"]}, "calc.design.other.*count twice"),
        ({"bearing_width": "1 m"}, "calc.design.bearing_width.*one span"),
        ({"f_pd": "1900 MPa"}, "calc.design.f_pd.*above"),
        ({"bars": [BARS | {"from_face": "0.35 m"}]}, r"bars.1.from_face.*300 mm thick"),
        ({"bars": [BARS | {"to": "41 m"}]}, "bars.1.*beyond the girder's end"),
        ({"bars": [BARS | {"from": "30 m", "to": "10 m"}]}, "bars.1.*must be before"),
        ({"connectors": [{"studs": STUDS, "resistance": "900 kN/m"}]}, "give one of"),
        ({"connectors": [{"studs": STUDS, "to": "30 m"}]}, "calc.design.connectors.*top slab has none at 30 m"),
        ({"connectors": [{"perforated": {"hole": "40 mm", "bar": "40 mm", "spacing": "0.1 m"}}]}, "does not pass"),
        ({"tendons": [tendon(f_pk="1770 MPa")]}, "calc.design.f_pd.*1770 MPa"),
        ({"girder": {"steel": "Q355"}}, 'grade = "Q355", f_vd'),
        ({"erection": "girder"}, "calc.design.erection"),
    ],
)
def test_it_is_refused(changes, message):
    with pytest.raises(InputError, match=f"(?s){message}"):
        Calculated(simple_span(**changes))


def test_what_is_left_out_or_doubtful_is_said():
    cases = {"barriers": {"loads": [{"uniform": "20 kN/m"}]}}
    cases["all"] = {"loads": [{"self_weight": True}, {"uniform": "40 kN/m"}]}
    design = {"bars": [BARS | {"area": "190000 mm^2"}], "connectors": [{"slab": "top", "studs": STUDS}]}
    found = Calculated(simple_span(cases=cases, traffic=[], f_pd="1400 MPa", **design))
    said = " ".join(found.warnings)
    assert "checks: barriers, traffic." in said
    assert "without traffic" in said and "4 %" in said and "0.68" in said
    assert "Bottom slab: its connectors" in found.not_checked and "Deflection" in found.not_checked
    assert "the lane load, temperature gradient, uniform temperature" in found.not_checked


def test_concrete_by_its_properties_takes_the_safest_long_term_factor():
    concrete = {"E": "34.5 GPa", "f_ck": "32.4 MPa", "f_tk": "2.65 MPa", "f_cd": "22.4 MPa"}
    project = simple_span(girder={"concrete": concrete, "deflection": False})
    project["calc"]["erection"]["cube_strength"] = "50 MPa"
    found = Calculated(project)
    assert (found["eta_theta"], found["xi_b"]) == (1.6, 0.40)
    assert "connectors" not in found.checks and "none are given" in found.not_checked
