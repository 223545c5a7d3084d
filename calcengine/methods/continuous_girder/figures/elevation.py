"""The girder in elevation, developed along its axis: its depth, its bearings and its loads."""

import math
from collections.abc import Sequence

import numpy as np

from calcengine.core import (
    Array,
    Arrow,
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
from calcengine.methods.continuous_girder.actions.loads import Loading, Placed
from calcengine.methods.continuous_girder.mechanics.model import Couple, Settlement, Strain
from calcengine.methods.continuous_girder.structure.layout import Layout

_ = catalogue(__file__)

MOST_LABELS = 8
_MOST_CASES = 4


def _depth(layout: Layout, z: Array) -> Array:
    return layout.girder.sections(z).depth if layout.box else np.full(z.shape, layout.girder.supports[-1] / 60)


def elevation(layout: Layout) -> Panel:
    """The outline with its slabs, bearings, spans and haunches. Its heights are stretched."""
    girder = layout.girder
    supports, length = girder.supports, float(girder.supports[-1])
    z = np.unique([*np.linspace(0, length, 121 if layout.varies else 2), *supports, *girder.kinks])
    depth, around = _depth(layout, z), np.append(z, z[::-1])
    items: list[Item] = [Shape(around, np.append(0 * z, -depth[::-1]), "light")]
    if layout.box:
        s = girder.sections(z)
        items.append(Shape(around, np.append(0 * z, -s.t_t[::-1])))
        items.append(Shape(around, np.append(s.t_b - depth, -depth[::-1])))
    items += [Label((x, -y), marker="support") for x, y in zip(supports, _depth(layout, supports), strict=True)]
    lowest = -float(depth.max())
    if len(girder.spans) <= MOST_LABELS:
        items += [
            DimensionLine((supports[n], lowest), (supports[n + 1], lowest), _("{length} m", length=span), offset=-22)
            for n, span in enumerate(girder.spans)
        ]
    else:
        items.append(DimensionLine((0, lowest), (length, lowest), _("{length} m", length=length), offset=-22))
    if layout.box and (haunch := layout.box.dimensions.haunch) and len(girder.spans) <= MOST_LABELS:
        reach = min(supports[1] + haunch[0].si, length)
        items.append(DimensionLine((supports[1], 0), (reach, 0), _("$l_h$ = {value}", value=haunch[0])))
    stretch = max(math.floor(length / (16 * -lowest)), 1)
    if not layout.box:
        title = _("Elevation along the axis; the depth is not to scale")
    elif stretch > 1:
        title = _("Elevation along the axis; heights × {stretch}", stretch=stretch)
    else:
        title = _("Elevation along the axis")
    return Panel(items, title=title, stretch=stretch)


def draw_loads(calc: Calculation, layout: Layout, loadings: Sequence[Loading]) -> None:
    """The loads of the first few cases, on the developed axis."""
    supports, panels = layout.girder.supports, []
    rise = float(supports[-1]) / 24
    for loading in loadings[:_MOST_CASES]:
        items: list[Item] = [
            Curve(supports, 0 * supports, colour=0),
            *(Label((z, 0), marker="support") for z in supports),
        ]
        spread = [item for item in loading.placed if getattr(item.action, "end", None) is not None]
        for placed in loading.placed:
            level = spread.index(placed) % 3 if placed in spread else min(len(spread), 3)
            items += _load(placed, supports, 1.25 * rise * level, rise, named=len(loading.placed) <= MOST_LABELS)
        panels.append(Panel(items, title=loading.title))
    columns = 1 if len(panels) <= 2 else 2
    calc.figure(
        _("Fixed loads, on the developed axis"), *panels, columns=columns, height=28 * math.ceil(len(panels) / columns)
    )


def _load(placed: Placed, supports: Array, base: float, rise: float, *, named: bool) -> list[Item]:
    action, label = placed.action, as_symbol(placed.symbol) if named else ""
    assert not isinstance(action, Strain)
    if isinstance(action, Settlement):
        return [Arrow((supports[action.support], 1.5 * rise), (supports[action.support], 0), label, "leader")]
    if isinstance(action, Couple):
        return [Label((action.at, 0), label, "above", "dot")]
    is_force, upward = placed.kind in ("uniform", "point", "self_weight"), bool(placed.size and placed.size.si < 0)
    if action.end is None:
        if not is_force:
            return [Label((action.start, 0), label, "above", "dot")]
        return [Arrow((action.start, -2 * rise if upward else base + 1.2 * rise), (action.start, 0), label)]
    start, end, top = action.start, action.end, base + rise
    items: list[Item] = [Shape([start, end, end, start], [base, base, top, top], "none" if is_force else "load")]
    if is_force:
        count = 2 + round(16 * (end - start) / supports[-1])
        tail, head = (base, top) if upward else (top, base)
        items += [Arrow((z, tail), (z, head)) for z in np.linspace(start, end, count)]
    return [*items, Label((end, base + rise / 2), label, "right")]
