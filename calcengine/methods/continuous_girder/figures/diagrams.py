"""Diagrams along the girder: a case's effects, envelopes and an influence line."""

import math
from typing import Literal

import numpy as np

from calcengine.core import Axis, Calculation, Curve, Item, Label, Panel, Words, as_symbol, catalogue
from calcengine.methods.continuous_girder.analysis.reader import Reader
from calcengine.methods.continuous_girder.mechanics.model import Stations, Theory
from calcengine.methods.continuous_girder.mechanics.solution import first_peak
from calcengine.methods.continuous_girder.results.effects import Outcome
from calcengine.methods.continuous_girder.results.envelope_case import LaneCase
from calcengine.methods.continuous_girder.results.fixed_case import FixedCase
from calcengine.methods.continuous_girder.structure.layout import Layout

_ = catalogue(__file__)

_Style = Literal["solid", "dashed", "dotted", "dashdot"]
_Z = Axis(_("Distance $z$"), "m")
_AXES = {
    "M": Axis(_("Moment $M$"), "kN*m", inverted=True),
    "T": Axis(_("Torque $T$"), "kN*m"),
    "V": Axis(_("Shear $V$"), "kN"),
    "w": Axis(_("Deflection $w$"), "mm", inverted=True),
    "tau": Axis(_("Web stress $tau$"), "MPa"),
}


def _diagrams(calc: Calculation, caption: Words, stations: Stations, curves: dict[str, list[Curve]]) -> None:
    axis = Curve(stations.girder.supports, 0 * stations.girder.supports, style="points", colour=0)
    panels = [Panel([*own, axis], _Z, _AXES[name]) for name, own in curves.items()]
    columns = 2 if len(panels) == 4 else 1
    calc.figure(caption, *panels, columns=columns, height=36 * len(panels) if columns == 1 else 80)


def _with_web_stress(stations: Stations, outcome: Outcome, curves: dict[str, list[Curve]]) -> dict[str, list[Curve]]:
    """The webs' shear stress takes the place of any effect that is left out."""
    if len(curves) == 4 or "tau" not in outcome.values:
        return curves
    return curves | {"tau": [Curve(stations.z, outcome.values["tau"].high)]}


def _styles(layout: Layout) -> dict[Theory, _Style]:
    return {"curved-bar": "dotted", "shear": "dashed", "full": "dashdot", layout.theory: "solid"}


def draw_case(calc: Calculation, layout: Layout, stations: Stations, case: FixedCase) -> None:
    """M, T, V and deflection under each theory."""
    styles = _styles(layout)
    curves = {
        name: [
            Curve(
                stations.z,
                case.by_theory[theory].steps[name].array,
                layout.name_of(theory) if name == "M" else "",
                styles[theory],
            )
            for theory in reversed(layout.distinct)
        ]
        for name in ("M", "T", "V", "w")
        if not case.outcome.lacks(name)
    }
    caption = _("{case}: forces and deflection", case=case.loading.title)
    _diagrams(calc, caption, stations, _with_web_stress(stations, case.outcome, curves))


def draw_changes(calc: Calculation, layout: Layout, stations: Stations, case: FixedCase) -> None:
    """How far each theory's moment and torque lie from the curved bar's, along the girder."""
    bar, styles, panels = case.by_theory["curved-bar"], _styles(layout), list[Panel]()
    for name, label in (("M", _("Change in moment")), ("T", _("Change in torque"))):
        changes = {
            theory: case.by_theory[theory].values[name].high - bar.values[name].high
            for theory in reversed(layout.distinct[1:])
        }
        if max(np.abs(own).max() for own in changes.values()) > 1e-4 * bar.scale(name, max(layout.girder.spans)):
            curves = [
                Curve(stations.z, own.round(), "" if panels else layout.name_of(theory), styles[theory])
                for theory, own in changes.items()
            ]
            panels.append(Panel(curves, _Z, Axis(label, "kN*m")))
    if panels:
        caption = _("{case}: each theory less the curved bar, along the girder", case=case.loading.title)
        calc.figure(caption, *panels, columns=len(panels), height=50)


def draw_web_share(calc: Calculation, reader: Reader, outcome: Outcome) -> None:
    """The girder's shear, and the part of it that the webs carry."""
    z, values = reader.stations.z, outcome.values
    curves = [
        Curve(z, values["V"].high, _("The whole section"), "dashed"),
        Curve(z, values["q"].high * reader.sections.h_w, _("The webs")),
    ]
    caption = _("{case}: the webs' share of the shear along the girder", case=outcome.title)
    calc.figure(caption, Panel(curves, _Z, _AXES["V"]), height=48)


def draw_envelopes(calc: Calculation, stations: Stations, outcome: Outcome, *, moves: bool = True) -> None:
    """The envelopes of M, T and V, and of deflection if it `moves`."""
    sides: tuple[tuple[str, Words, _Style], ...] = (("max", _("Greatest"), "solid"), ("min", _("Least"), "dashed"))
    curves = {
        name: [
            Curve(stations.z, outcome.steps[f"{name}_envelope_{side}"].array, label if name == "M" else "", style)
            for side, label, style in sides
        ]
        for name in ("M", "T", "V", *(["w"] if moves else []))
        if not outcome.lacks(name)
    }
    _diagrams(calc, _("{case}: envelopes", case=outcome.title), stations, _with_web_stress(stations, outcome, curves))


def draw_influence(calc: Calculation, stations: Stations, case: LaneCase) -> None:
    """The influence line of the worked moment, shaded where the lane load stands."""
    z, line = case.influence.positions, case.influence.line("M", case.station)
    shown = np.unique(np.searchsorted(z, stations.z).clip(max=len(z) - 1))
    sign = math.copysign(1, case.worked.si)
    peak = first_peak(sign * line)
    items: list[Item] = [
        Curve(
            z[shown], sign * np.maximum(sign * line[shown], 0), _("$q_k$ stands on the shaded stretches"), "shaded", 1
        ),
        Curve(z[shown], line[shown], colour=1),
        Curve(stations.girder.supports, 0 * stations.girder.supports, style="points", colour=0),
        Label((float(z[peak]), float(line[peak])), as_symbol("P_k"), "below" if sign < 0 else "above", "dot"),
    ]
    panel = Panel(items, Axis(_("Position of the unit load"), "m"), Axis(_("Ordinate $eta$"), "m", inverted=True))
    calc.figure(_("Influence line of the moment at $z$ = {z} m", z=float(stations.z[case.station])), panel, height=42)
