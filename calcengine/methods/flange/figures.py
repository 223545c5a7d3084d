"""The flange with its loads, and the moment along the root."""

from collections import defaultdict
from typing import Literal

import numpy as np

from calcengine.core import (
    Arrow,
    Axis,
    Calculation,
    Curve,
    DimensionLine,
    Item,
    Label,
    Panel,
    Shape,
    as_symbol,
    catalogue,
)

from .inputs import FlangeInput, MethodName
from .model import MOMENT, Flange, Loads, Outcome

_ = catalogue(__file__)

_LABELLED = 8
"""More loads than this are drawn without labels."""
_STYLES: dict[MethodName, Literal["solid", "dashed", "dotted", "dashdot", "thin", "shaded"]] = {
    "plate": "solid",
    "box": "shaded",
    "code": "dashed",
    "commentary": "dashdot",
    "fitted": "dotted",
    "fit": "thin",
}


def draw_flange(calc: Calculation, spec: FlangeInput, flange: Flange, loads: Loads) -> None:
    """The section, and the plan where there are several loads."""
    section = Panel([*_slab(flange), *_fittings(calc, spec, flange), *_arrows(flange, loads)])
    if loads.count == 1:
        calc.figure(_("The flange and its load"), section, height=42)
    else:
        calc.figure(_("The flange and its loads: section"), section, height=42)
        calc.figure(_("The flange and its loads: plan"), _plan(flange, loads), height=45)


def rectangle(
    left: float, right: float, low: float, high: float, fill: Literal["concrete", "steel", "light", "load"]
) -> Shape:
    """An upright rectangle."""
    return Shape([left, right, right, left], [low, low, high, high], fill)


def _slab(flange: Flange) -> list[Item]:
    L, t_2, t_1 = flange.L.si, flange.t_2.si, flange.t_1.si
    web, foot = 0.04 * L, -max(t_2, t_1) - 0.04 * L
    items: list[Item] = [Shape([0, L, L, 0], [0, 0, -t_1, -t_2]), *_clamp(foot, 0.06 * L, web)]
    if flange.edge_beam:
        width, depth = (size.si for size in flange.edge_beam)
        items.append(rectangle(L - width, L, -depth, 0, "concrete"))
        foot = min(foot, -depth)
    return [
        *items,
        DimensionLine((0, foot), (L, foot), _("$L$ = {value}", value=flange.L), offset=-12),
        DimensionLine((-web, -t_2), (-web, 0), _("$t_2$ = {value}", value=flange.t_2), offset=8),
        DimensionLine((L, -t_1), (L, 0), _("$t_1$ = {value}", value=flange.t_1), offset=-8),
    ]


def _clamp(low: float, high: float, width: float) -> list[Item]:
    """The sign of a clamped edge: without `box`, nothing is known of the web."""
    hatches = [Curve([0, -width], [z, z - width], style="thin", colour=0) for z in np.arange(high, low, -0.8 * width)]
    return [Curve([0, 0], [low, high], colour=0), *hatches]


def _fittings(calc: Calculation, spec: FlangeInput, flange: Flange) -> list[Item]:
    L = flange.L.si
    items: list[Item] = []
    if spec.surfacing:
        kerb = calc.input(spec.vehicle.kerb_from_tip).si if spec.vehicle else 0
        end = calc.input(spec.surfacing.width).si if spec.surfacing.width else L - kerb
        items.append(rectangle(0, end, 0, calc.input(spec.surfacing.thickness).si, "light"))
    if spec.barrier:
        weight = calc.input(spec.barrier.weight)
        x = calc.input(spec.barrier.at).si
        items.append(Arrow((x, 0.1 * L), (x, 0), as_symbol(weight.symbol)))
    return items


def _arrows(flange: Flange, loads: Loads) -> list[Item]:
    """One arrow for each line of wheels, with the numbers of its loads."""
    L, patches = flange.L.si, loads.patches
    lines = defaultdict(list)
    for n, x in enumerate(patches.x.round(6).tolist()):
        lines[x].append(n)
    items: list[Item] = []
    for x, members in lines.items():
        half = patches.across[members].max() / 2
        top = 0.012 * L if half else 0.0
        if half:
            items.append(rectangle(x - half, x + half, 0, top, "load"))
        if loads.count == 1:
            label = _("$P$ = {force}, $x$ = {distance}", force=loads.P, distance=loads.x)
        else:
            label = _("$x$ = {distance} m", distance=x)
        items.append(Arrow((x, 0.18 * L), (x, top), label if len(lines) <= 3 else ""))
    return items


def _plan(flange: Flange, loads: Loads) -> Panel:
    """The bridge runs from left to right, with the root at the bottom."""
    L, patches = flange.L.si, loads.patches
    start = (patches.y - patches.along / 2).min() - L / 2
    end = (patches.y + patches.along / 2).max() + L / 2
    items: list[Item] = [rectangle(start, end, 0, L, "light"), Curve([start, end], [0, 0], colour=0)]
    for n, (x, y, across, along) in enumerate(np.c_[patches.x, patches.y, patches.across, patches.along].tolist()):
        if across:
            items.append(rectangle(y - along / 2, y + along / 2, x - across / 2, x + across / 2, "load"))
        number = str(n + 1) if loads.count <= _LABELLED else ""
        items.append(Label((y, x + across / 2), number, "above", "none" if across else "dot"))
    first, last = float(patches.y.min()), float(patches.y.max())
    if last > first:
        items.append(DimensionLine((first, L), (last, L), _("{distance} m", distance=last - first), offset=8))
    middle = (start + end) / 2
    return Panel([*items, Label((middle, 0), _("Root"), "below")])


def draw_moments(calc: Calculation, outcomes: list[Outcome]) -> None:
    """Every method that gives a value, on one plot."""
    curves = [
        Curve(*outcome.curve, outcome.title, _STYLES[outcome.name], 0 if outcome.name == "plate" else None)
        for outcome in outcomes
        if outcome.curve
    ]
    panel = Panel(curves, Axis(_("Place along the bridge $y$"), "m"), Axis(_("Root moment $m$"), MOMENT))
    calc.figure(
        _("Moment along the root by each method; one that gives only a width is drawn as a block"), panel, height=55
    )
