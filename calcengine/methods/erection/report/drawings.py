"""Elevations: the stages, and the tendons."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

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
    Words,
    catalogue,
    rounded,
)
from calcengine.methods.erection.model.girder import Girder
from calcengine.methods.erection.model.schedule import Schedule
from calcengine.methods.erection.model.tendons import Group

_ = catalogue(__file__)

_MOST_JOINTS = 160
"""Past this many, joints would only blacken the drawing."""
_MOST_NAMES = 12
"""Of the external tendons in a legend, or of the rows of slab tendons on one side of the girder."""
_STYLES: tuple[Literal["solid", "dashed", "dashdot", "dotted"], ...] = ("solid", "dashed", "dashdot", "dotted")
_WIDTH = 165.0
"""Of an elevation on the page, in millimetres."""


def _along(girder: Girder, start: float, end: float) -> Array:
    """Positions that trace the girder's shape between two places."""
    marks = np.concatenate([np.linspace(0, girder.supports[-1], 121), girder.supports, girder.model.kinks])
    return np.unique(np.concatenate([[start, end], marks[(marks > start) & (marks < end)]]))


def _band(z: Array, upper: Array, lower: Array) -> tuple[Array, Array]:
    return np.append(z, z[::-1]), -np.append(upper, lower[::-1])


def _depth(girder: Girder, z: float) -> float:
    return float(girder.sections(np.array([z])).depth[0])


def _stretch(girder: Girder, share: float) -> float:
    """The whole factor on heights that makes the girder about this share of its length deep."""
    deepest = girder.sections(girder.supports).depth.max()
    return float(max(1, round(share * girder.supports[-1] / deepest)))


def draw_stages(calc: Calculation, girder: Girder, schedule: Schedule) -> None:
    """The girder after the stages that change its system."""
    count = schedule.cantilevers.count if schedule.cantilevers else 1
    shown = sorted({0, count - 1, *range(count, len(schedule.stages) - 2)})
    stretch = _stretch(girder, 0.035)
    panels = [
        Panel(_stage(girder, schedule, n, dimensioned=n == shown[-1]), title=schedule.titles[n], stretch=stretch)
        for n in shown
    ]
    if schedule.cantilevers:
        caption = _("Stages of erection. New concrete is dark, arrows are travellers, and a block is a fixed pier")
    else:
        caption = _("The girder as it is cast")
    calc.figure(_stretched(caption, stretch), *panels, height=22 * len(panels) + 6)


def _stretched(caption: Words, stretch: float) -> Words:
    if stretch == 1:
        return caption
    return _("{caption}. The vertical scale is {factor} times the horizontal", caption=caption, factor=stretch)


def _stage(girder: Girder, schedule: Schedule, index: int, *, dimensioned: bool) -> list[Item]:
    stage, supports = schedule.stages[index], girder.supports
    deepest, length = float(girder.sections(supports).depth.max()), float(supports[-1])
    items: list[Item] = [
        Curve([0, length], [0, 0], style="thin", colour=8),
        Label((0, 0.9 * deepest)),
        Label((0, -1.6 * deepest)),
    ]
    older = [stretch for earlier in schedule.stages[:index] for stretch in earlier.cast]
    items += [
        Shape(*piece, "light") for piece in _pieces(girder, _merged(older) if len(older) > _MOST_JOINTS else older)
    ]
    items += [Shape(*piece, "steel") for piece in _pieces(girder, stage.cast)]
    for n in stage.bearings:
        z, depth = float(supports[n]), _depth(girder, supports[n])
        if n in stage.fixed:
            sides = np.array([z - 0.008 * length, z + 0.008 * length])
            items.append(Shape(*_band(sides, np.full(2, depth), np.full(2, depth + 0.5 * deepest))))
        else:
            items.append(Label((z, -depth), marker="support"))
    if schedule.cantilevers and schedule.cantilevers.traveller:
        items += [Arrow((z, 0.8 * deepest), (z, 0)) for z in stage.travellers]
    if dimensioned:
        spans = pairwise(supports)
        items += [DimensionLine((a, 0), (b, 0), f"{rounded(b - a, 6)} m", 6) for a, b in spans if len(supports) < 12]
    return items


def _pieces(girder: Girder, stretches: Sequence[tuple[float, float]]) -> list[tuple[Array, Array]]:
    """The outline of each stretch of the girder."""
    traced = _along(girder, 0, girder.supports[-1])
    depth = girder.sections(traced).depth
    places = [_along(girder, start, end) for start, end in stretches]
    return [_band(z, 0 * z, np.interp(z, traced, depth)) for z in places]


def _merged(stretches: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    merged: list[tuple[float, float]] = []
    for start, end in sorted(stretches):
        if merged and start <= merged[-1][1] + 1e-9:
            start = merged.pop()[0]
        merged.append((start, end))
    return merged


def draw_tendons(calc: Calculation, girder: Girder, groups: Sequence[Group]) -> None:
    """The slab tendons and the external ones, each on an elevation of their own."""
    if in_slabs := [group for group in groups if not group.tendon.external]:
        _draw_slab_tendons(calc, girder, in_slabs)
    if external := [group for group in groups if group.tendon.external]:
        stretch = _stretch(girder, 0.1)
        caption = _("External tendons; dots are anchors and deviators")
        calc.figure(
            _stretched(caption, stretch),
            Panel([*_outline(girder), *_paths(external)], stretch=stretch),
            height=45,
        )


def _draw_slab_tendons(calc: Calculation, girder: Girder, groups: Sequence[Group]) -> None:
    """In their slabs they would hide each other, so each is drawn as a line of its own, clear of the girder."""
    stretch = _stretch(girder, 0.05)
    mm = girder.supports[-1] / _WIDTH / stretch
    items, level = _outline(girder), 1.5 * mm
    if cantilevers := [group for group in groups if group.pier]:
        stages = sorted({group.tendon.stage for group in cantilevers})
        pitch = min(1.2, 24 / len(stages)) * mm
        for group in cantilevers:
            height = level + pitch * stages.index(group.tendon.stage)
            items.append(Curve(group.tendon.z, [height, height], style="thin", colour=1))
        level += pitch * (len(stages) - 1)
        for pier in sorted({group.pier for group in cantilevers if group.pier})[:_MOST_NAMES]:
            first, *others = (group.name for group in cantilevers if group.pier == pier)
            names = _("{first} to {last}", first=first, last=others[-1]) if others else first
            items.append(Label((float(girder.supports[pier - 1]), level), names))
        level += 6 * mm
    named = [group for group in groups if not group.pier]
    items += _rows([group for group in named if _is_in_top_slab(girder, group)], level, mm)
    below = -float(girder.sections(girder.supports).depth.max()) - 8 * mm
    items += _rows([group for group in named if not _is_in_top_slab(girder, group)], below, -mm)
    caption = _("Slab tendons, each drawn outside the slab that holds it")
    calc.figure(_stretched(caption, stretch), Panel(items, stretch=stretch), height=190)


def _is_in_top_slab(girder: Girder, group: Group) -> bool:
    z = np.array(group.tendon.z[:1])
    section = girder.sections(z)
    return bool(group.tendon.depth_at(z, section) < section.t_t + section.h_w / 2)


def _rows(groups: Sequence[Group], level: float, mm: float) -> list[Item]:
    """Lines in rows from a level outward, the shortest first. `mm` is a millimetre of the page in that direction."""
    rows: list[list[Group]] = []
    for group in sorted(groups, key=lambda group: round(group.tendon.z[-1] - group.tendon.z[0], 6)):
        start, end = group.tendon.z
        clear = (row for row in rows if all(end < other.tendon.z[0] or start > other.tendon.z[-1] for other in row))
        if (row := next(clear, None)) is None:
            rows.append(row := [])
        row.append(group)
    with_names = len(rows) <= _MOST_NAMES
    pitch = mm * (5 if with_names else 5 * _MOST_NAMES / len(rows))
    items: list[Item] = [Label((0, level + (len(rows) - 0.5) * pitch))] if rows else []  # a margin
    for n, row in enumerate(rows):
        height = level + n * pitch
        for group in row:
            items.append(Curve(group.tendon.z, [height, height], style="marked", colour=2))
            items.append(Label((float(np.mean(group.tendon.z)), height), group.name if with_names else ""))
    return items


def _outline(girder: Girder) -> list[Item]:
    z = _along(girder, 0, girder.supports[-1])
    s = girder.sections(z)
    return [
        Shape(*_band(z, 0 * z, s.depth), "light"),
        Shape(*_band(z, s.t_t, s.t_t + s.h_w), "none"),
        *(Label((z, -_depth(girder, z)), marker="support") for z in girder.supports),
    ]


def _paths(groups: Sequence[Group]) -> list[Item]:
    items: list[Item] = []
    for n, group in enumerate(groups):
        z, level, colour = group.tendon.z, -np.array(group.tendon.depths), 2 + n % 6
        items.append(Curve(z, level, group.name if len(groups) <= _MOST_NAMES else "", _STYLES[n % 4], colour))
        items.append(Curve(z, level, style="points", colour=colour))
    return items
