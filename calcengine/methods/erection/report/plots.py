"""Plots: the stress along a tendon, the girder's states, stress through time, and camber."""

from typing import Literal

import numpy as np

from calcengine.core import Array, Axis, Calculation, Curve, Panel, Words, catalogue
from calcengine.methods.erection.mechanics.history import History, Moment
from calcengine.methods.erection.model.analysis import Analysis
from calcengine.methods.erection.model.reading import DAY

from .camber import drops
from .losses import WorkedTendon
from .states import STATE_TITLES

_ = catalogue(__file__)

_ALONG = Axis(_("Position $z$"), "m")
_STRESS = Axis(_("Stress"), "MPa")
_COLOURS = {"cantilever": 3, "complete": 1, "final": 2}
_STYLES: dict[str, Literal["dotted", "dashed", "solid"]] = {
    "cantilever": "dotted",
    "complete": "dashed",
    "final": "solid",
}
_FACE_STYLES: tuple[tuple[Literal["solid", "dashdot"], Literal["dashed", "dotted"]], ...] = (
    ("solid", "dashed"),
    ("dashdot", "dotted"),
)
"""Of the top and the bottom face at each place, so that a copy in black and white tells them apart."""


def plot_tendon(calc: Calculation, analysis: Analysis, worked: WorkedTendon) -> None:
    """The force along the worked tendon, after each group of losses."""
    history, stressed = analysis.whole, worked.stressed
    points = history.mesh.ends[stressed.present[history.mesh.ends]]
    z, area = history.mesh.z[points], stressed.tendon.area
    complete, final = (history.tendon_stress(stressed, moment) for moment in history.after[-2:])
    curves = [
        Curve(z, area * stressed.after_friction[points], _("After friction"), "dotted", 0),
        Curve(z, area * stressed.after_set[points], _("After anchoring"), "dashdot", 0),
        Curve(z, area * complete[points], STATE_TITLES["complete"], "dashed", _COLOURS["complete"]),
        Curve(z, area * final[points], STATE_TITLES["final"], "solid", _COLOURS["final"]),
    ]
    caption = _("Force along tendon {name}", name=worked.group.name)
    calc.figure(caption, Panel(curves, _ALONG, Axis(_("Force"), "kN")), height=58)


def plot_states(calc: Calculation, analysis: Analysis) -> None:
    """The moment and both faces' stresses along the girder, in each state."""
    history, ends = analysis.whole, analysis.whole.mesh.ends
    z, sections = history.mesh.z[ends], history.sections
    moments: list[Curve] = []
    tops: list[Curve] = []
    bottoms: list[Curve] = []
    for name, stage in analysis.schedule.states.items():
        state = history.after[stage]
        fields = (state.M, state.stress(sections, 0.0), state.stress(sections, sections.depth))
        for curves, field in zip((moments, tops, bottoms), fields, strict=True):
            curves.append(Curve(z, field[ends], STATE_TITLES[name], _STYLES[name], _COLOURS[name]))
    calc.figure(
        _("Moment and stresses along the girder"),
        Panel(moments, _ALONG, Axis(_("Moment $M$"), "kN*m", inverted=True)),
        Panel(tops, _ALONG, Axis(_("Top face $sigma_t$"), "MPa")),
        Panel(bottoms, _ALONG, Axis(_("Bottom face $sigma_b$"), "MPa")),
        height=118,
    )


def plot_time(calc: Calculation, analysis: Analysis) -> None:
    """The faces' stresses over the first pier and in the middle of the longest span, from first to last."""
    history, bridge = analysis.whole, analysis.whole.bridge
    longest = int(np.round(np.diff(bridge.supports), 6).argmax())
    places: list[tuple[Words, float]] = [(_("Middle of span {n}", n=longest + 1), bridge.middles[longest])]
    if len(bridge.supports) > 2:
        places.insert(0, (_("Support {n}", n=2), bridge.supports[1]))
    erection = [
        moment
        for stage in range(len(history.after) - 1)
        for moment in (history.before[stage], history.meanwhile.get(stage), history.after[stage])
        if moment
    ]
    service = [history.after[-2], *history.in_service]
    calc.figure(
        _("Stress of the concrete through time"),
        Panel(_through(history, erection, places, 0), Axis(_("Time"), "day"), _STRESS, _("Until the finish")),
        Panel(
            _through(history, service, places, service[0].day),
            Axis(_("Time since the finish"), "year"),
            _STRESS,
            _("After the finish"),
        ),
        columns=2,
        height=72,
    )


def _through(history: History, moments: list[Moment], places: list[tuple[Words, float]], since: float) -> list[Curve]:
    times, sections = np.array([moment.day - since for moment in moments]) * DAY, history.sections

    def at(depth: Array | float, z: float) -> Array:
        return np.array([history.mesh.at(moment.stress(sections, depth), z) for moment in moments])

    curves = []
    for colour, (name, z) in enumerate(places, 1):
        top, bottom = _FACE_STYLES[colour - 1]
        curves.append(Curve(times, at(0.0, z), _("{place}, top", place=name), top, colour))
        curves.append(Curve(times, at(sections.depth, z), _("{place}, bottom", place=name), bottom, colour))
    return curves


def plot_camber(calc: Calculation, analysis: Analysis) -> None:
    """The camber, and what is left of it at completion."""
    z = analysis.schedule.joints
    fallen = drops(analysis.whole, z)
    curves = [
        Curve(z[[0, -1]], [0, 0], style="thin", colour=0),
        Curve(z, fallen[-1], _("Camber $f$"), "marked" if len(z) < 120 else "solid", 1),
        Curve(z, fallen[-1] - fallen[-2], _("What remains at completion, $f_3$"), "dashed", 2),
    ]
    calc.figure(_("Camber, upward from the design level"), Panel(curves, _ALONG, Axis(_("Camber"), "mm")), height=58)
