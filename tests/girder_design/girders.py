"""Small projects for the tests, as data to change."""

import tomllib
from functools import cache

from calcengine.methods import find_kind
from calcengine.project import OpenProject
from calcengine.project.files import ProjectFiles

L, DEPTH, H_W, T_W = 40.0, 2.8, 2.2, 0.014
A_T, A_B, H = 3.6, 1.8, 2.5
A, Y_TOP = A_T + A_B, 0.15 + A_B * H / (A_T + A_B)
I = A_T * A_B * H**2 / A + A * 0.3**2 / 12
FOLDED = (0.43 + (0.37**2 + 0.22**2) ** 0.5) / 0.8
DEAD = 26e3 * A + 78.5e3 * 2 * H_W * T_W * FOLDED + 40e3
"""Of the simple span, in SI: slabs of 12 m and 6 m, both 0.3 m thick, and a deck load of 40 kN/m."""
LANE, POINT = 2 * 10.5e3, 2 * 340e3
"""Two lanes of class I on a span of 40 m."""


def tendon(**changes):
    given = {"name": "B", "stage": "casting", "strands": 150, "from": "0 m", "to": "40 m", "above_soffit": "0.15 m"}
    return {key: value for key, value in (given | changes).items() if value is not None}


def simple_span(tendons=None, girder=None, cases=None, **design):
    """A straight span on falsework, by the theory that has the webs' shear and no shear lag."""
    section = {
        "top_width": "12 m",
        "top_thickness": "0.3 m",
        "bottom_width": "6 m",
        "bottom_thickness": "0.3 m",
        "web_spacing": "6 m",
        "web_height": "2.2 m",
        "web_thickness": "14 mm",
        "corrugation": {"flat": "430 mm", "inclined_run": "370 mm", "depth": "220 mm"},
    }
    own_cases = {
        "deck": {"loads": [{"uniform": "40 kN/m"}]},
        "traffic": {"lane": {"class": "I", "lanes": 2, "impact": 0.2}},
    }
    chapters = {
        "girder": {"kind": "continuous-girder", "spans": ["40 m"], "concrete": "C60", "steel": "Q345"}
        | {"theory": "shear", "section": section, "case": own_cases | (cases or {})}
        | (girder or {}),
        "erection": {"kind": "erection", "girder": "girder", "method": "falsework", "age": "14 d", "humidity": "70 %"}
        | {"finish": {"after": "30 d", "cases": ["deck"]}, "tendon": [tendon()] if tendons is None else tendons},
        "design": {"kind": "girder-design", "erection": "erection", "traffic": ["traffic"]} | design,
    }
    return {"format": 1, "book": {"title": "A simple span"}, "calc": chapters}


def example():
    """The kind's own example."""
    return tomllib.loads(find_kind("girder-design").example.read_text(encoding="utf-8"))


@cache
def _shared():
    """One open project for all the tests, so that a girder and its erection run again only if they have changed."""
    return OpenProject(ProjectFiles({"project.toml": b"format = 1"}), "project.toml")


class Calculated:
    """A project's trace. `design["sagging.M_u"]` is a step of the design chapter, in SI."""

    def __init__(self, project):
        _shared().data = project
        self.trace = _shared().calculate().trace
        self.steps = {step.id: step for step in self.trace.steps}
        self.checks = {check.id.removeprefix("design."): check for check in self.trace.checks}
        self.warnings = [str(notice.text) for notice in self.trace.warnings if notice.calc == "design"]
        self.not_checked = " ".join(str(notice.text) for notice in self.trace.not_checked if notice.calc == "design")

    def __getitem__(self, id):
        step = self.steps.get(f"design.{id}") or self.steps[id]
        return step.array if isinstance(step.value, tuple) else step.si
