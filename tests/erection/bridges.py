"""Small bridges for the tests: as the mechanics take them, and as project files."""

import tomllib
from dataclasses import dataclass

import numpy as np

from calcengine.methods import find_kind
from calcengine.methods.erection.mechanics.section import Sections
from calcengine.methods.erection.mechanics.stages import Bridge, finished, on_falsework
from tests.slips.test_slips import run

E = 34.5e9
RIGID = 1e25
WEIGHT = 100e3
A, I = 3.6, 2 * 6 * 0.3**3 / 12 + 2 * 1.8 * 1.25**2
"""Of two slabs 6 m by 0.3 m, with their centres 2.5 m apart. The centroid is 1.4 m below the top."""


def prismatic(weight=WEIGHT):
    return lambda z: Sections(*(np.full(len(z), size) for size in (6, 0.3, 6, 0.3, 2.2, 0.015, weight)))


def bridge(spans, stages=on_falsework, after=0, final=3650, **more):
    """A prismatic bridge with rigid webs, unless `more` says otherwise."""
    supports = np.cumsum([0.0, *spans])
    settings = {"sections": prismatic(), "E": E, "G": RIGID, "age": 7} | more
    return Bridge(supports, stages=finished(stages(supports), after, final), **settings)


@dataclass
class RateOfCreep:
    """φ(t, t_0) = f(t) − f(t_0), with f(t) = −ultimate·exp(−t/days), and no shrinkage."""

    ultimate: float = 2.0
    days: float = 300.0

    def notional_creep(self, h, age):
        return self.ultimate * np.exp(-age / self.days) + 0 * h

    def development(self, h, duration):
        return 1 - np.exp(-duration / self.days) + 0 * h

    def shrinkage(self, h, age):
        return 0 * h

    def phi(self, t, t_0):
        return self.ultimate * (np.exp(-t_0 / self.days) - np.exp(-t / self.days))


def example():
    """The kind's own example, as data to change. The girder's chapter is made quick, since it is not under test."""
    project = tomllib.loads(find_kind("erection").example.read_text(encoding="utf-8"))
    project["calc"]["girder"] |= {"theory": "curved-bar", "divisions": 10}
    return project


def on_supports(spans=("20 m", "20 m"), tendons=(), **girder):
    """A small prismatic project, cast on falsework."""
    project = example()
    chapter = project["calc"]["girder"]
    del chapter["section"]["haunch"]
    chapter["section"] |= {"bottom_thickness": "0.3 m", "web_height": "1.5 m"}
    chapter |= {"spans": list(spans), **girder}
    project["calc"]["erection"] = {
        "kind": "erection",
        "girder": "girder",
        "method": "falsework",
        "age": "14 d",
        "humidity": "70 %",
        "finish": {"after": "30 d", "cases": ["deck"]},
        "tendon": list(tendons),
    }
    return project


def slab_tendon(**changes):
    given = {"name": "B1", "stage": "casting", "strands": 30, "from": "0 m", "to": "40 m", "above_soffit": "0.15 m"}
    return {key: value for key, value in (given | changes).items() if value is not None}


def calculated(project, **erection):
    """The trace, with some of the erection's keys changed."""
    chapter = project["calc"]["erection"] | erection
    project["calc"]["erection"] = {key: value for key, value in chapter.items() if value is not None}
    return run(project)
