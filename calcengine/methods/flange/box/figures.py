"""The cross-section of the box, the wheels on it, and the moments along the bridge."""

from collections.abc import Mapping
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
    Words,
    as_symbol,
    catalogue,
)

from ..figures import rectangle
from ..mechanics.box import BoxSolution, Place
from ..mechanics.plate import Patches
from ..model import MOMENT
from .model import SECTIONS, Cell

_ = catalogue(__file__)

_STYLES: dict[Place, Literal["solid", "dashed", "dotted", "dashdot"]] = {
    "root": "solid",
    "inside": "dashed",
    "fillet_end": "dotted",
    "middle": "dashdot",
}


def draw_box(calc: Calculation, cell: Cell) -> None:
    """The section with its sizes, and the places of sections A to D."""
    box, flange = cell.model, cell.flange
    L, b_0 = flange.L.si, box.web_spacing
    top, bottom = -box.slab_thickness / 2, -box.slab_thickness / 2 - box.depth
    foot, tick = bottom - box.bottom_thickness / 2, 0.025 * (b_0 + 2 * L)
    items = _outline(cell)
    for x in (0, -box.fillet, -b_0 / 2):
        items.append(Curve([x, x], [-float(box.thickness(np.array(x))) - tick / 2, tick], style="dashed", colour=0))
    web = _("corrugated steel, $t_w$ = {t}", t=cell.t_w) if box.corrugated else _("$t_w$ = {t}", t=cell.t_w)
    items += [
        Label((0, tick), "A", "right"),
        Label((0, tick), "B" if box.fillet else "B, C", "left"),
        *([Label((-box.fillet, tick), "C")] if box.fillet else []),
        Label((-b_0 / 2, tick), "D"),
        Label((_web_width(cell) / 2, (top + bottom) / 2), web, "right"),
        DimensionLine((-b_0, foot), (0, foot), _("$b_0$ = {value}", value=cell.b_0), offset=-12),
        DimensionLine((0, foot), (L, foot), _("$L$ = {value}", value=flange.L), offset=-12),
        DimensionLine((-b_0 - L, bottom), (-b_0 - L, top), _("$h_b$ = {value}", value=cell.h_b)),
        Label((-b_0 / 2, foot + box.bottom_thickness), _("$t_b$ = {value}", value=cell.t_b)),
        DimensionLine((L, -flange.t_1.si), (L, 0), _("$t_1$ = {value}", value=flange.t_1), offset=-8),
        _thickness((-b_0, 0), 1.5 * tick, _("$t_2$ = {value}", value=flange.t_2)),
        _thickness(
            (-max(b_0 / 2, min(0.7 * b_0, b_0 - box.fillet)), 0), 3 * tick, _("$t_s$ = {value}", value=cell.t_s)
        ),
    ]
    if box.fillet:
        items.append(DimensionLine((-box.fillet, 2.4 * tick), (0, 2.4 * tick), _("$b_f$ = {value}", value=cell.b_f), 6))
    calc.figure(_("Cross-section of the box, and the sections at which moments are found"), Panel(items), height=62)


def _thickness(on_top: tuple[float, float], above: float, label: Words) -> Arrow:
    """A leader to the place on the deck that has a thickness. It slopes, so that it is not taken for a load."""
    return Arrow((on_top[0] - 1.2 * above, above), on_top, label, "leader")


def _web_width(cell: Cell) -> float:
    """A steel web is drawn thick enough to be seen."""
    return max(cell.t_w.si, 0.008 * cell.b_0.si)


def _outline(cell: Cell) -> list[Item]:
    """The deck's top is at zero height."""
    box, flange = cell.model, cell.flange
    L, b_0, half = flange.L.si, box.web_spacing, _web_width(cell) / 2
    t_1, t_2, t_s = flange.t_1.si, flange.t_2.si, box.slab_thickness
    floor = -t_s / 2 - box.depth + box.bottom_thickness / 2
    x, under = np.array([L, 0, -box.fillet]), [-t_1, -t_2, -t_s]
    items: list[Item] = [
        rectangle(web - half, web + half, floor, -min(t_s, t_2) / 2, "steel" if box.corrugated else "concrete")
        for web in (0, -b_0)
    ]
    items += [
        Shape([-b_0 - L, L, *x, *box.mirrored(x)[::-1]], [0, 0, *under, *under[::-1]]),
        rectangle(-b_0 - half, half, floor - box.bottom_thickness, floor, "concrete"),
    ]
    if flange.edge_beam:
        width, depth = (size.si for size in flange.edge_beam)
        items += [rectangle(left, left + width, -depth, 0, "concrete") for left in (L - width, -b_0 - L)]
    return items


def draw_wheels(calc: Calculation, cell: Cell, arrangements: Mapping[Words, Patches]) -> None:
    """One section for each arrangement, with an arrow for each line of wheels. Of several, the lines are numbered."""
    height = 0.08 * (cell.b_0.si + 2 * cell.flange.L.si)
    panels = []
    for title, loads in arrangements.items():
        items = _outline(cell)
        lines = np.unique(np.c_[loads.x, loads.across].round(6), axis=0)[::-1].tolist()
        for n, (x, across) in enumerate(lines, 1):
            items.append(rectangle(x - across / 2, x + across / 2, 0, height / 8, "load"))
            items.append(Arrow((x, height), (x, height / 8), str(n) if len(arrangements) > 1 else ""))
        items += _origin(cell)
        panels.append(Panel(items, title=title if len(arrangements) > 1 else ""))
    if len(panels) == 1:
        calc.figure(next(iter(arrangements)), *panels, height=36)
    else:
        calc.figure(_("The wheel lines that govern each section"), *panels, columns=2, height=80)


def _origin(cell: Cell) -> list[Item]:
    """The direction of x, from the near web."""
    level, end = -0.6 * cell.h_b.si, 0.5 * cell.flange.L.si
    return [Arrow((0, level), (end, level), role="leader"), Label((end, level), as_symbol("x"), "right")]


def draw_along(calc: Calculation, solution: BoxSolution) -> None:
    """Each section's moment along the span, under the wheels that govern it."""
    influence, half = solution.influence, solution.influence.box.span / 2
    curves = []
    for place, moment in solution.moments.items():
        near = moment.y + np.linspace(-2, 2, 41)
        y = np.unique(np.concatenate([np.linspace(-half, half, 121), near, moment.loads.y]).clip(-half, half).round(6))
        values = influence.profile(place, moment.loads, y)
        curves.append(Curve(y, values, _("Section {letter}", letter=SECTIONS[place].letter), _STYLES[place]))
    panel = Panel(curves, Axis(_("Distance from mid-span $y_m$"), "m"), Axis(_("Moment $m$"), MOMENT))
    calc.figure(_("The wheels' moments along the bridge: hogging at A to C, and sagging at D"), panel, height=55)
