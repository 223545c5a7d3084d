"""The section in its soil, the mesh, and diagrams drawn round the wall."""

from collections import defaultdict

import numpy as np

from calcengine.core import (
    Array,
    Arrow,
    Curve,
    DimensionLine,
    Item,
    Label,
    Panel,
    Shape,
    Step,
    Words,
    as_symbol,
    catalogue,
    joined,
    rounded,
)
from calcengine.core.units import unit

from .loads import Loads
from .mechanics.mesh import SIDES, Mesh
from .mechanics.search import first_greatest
from .mechanics.site import Site
from .structure import Structure

_ = catalogue(__file__)

_GREY = 8
_DIAGRAM = 0.38
"""The greatest value of a diagram is drawn this many radii from the wall."""


def _named(step: Step) -> Words:
    return joined([as_symbol(step.symbol), str(step)], " = ", " = ")


def _wall(site: Site) -> tuple[Array, Array]:
    angles = np.linspace(-site.end_angle, site.end_angle, 91)
    return site.radius * np.sin(angles), site.radius * np.cos(angles)


def _supports(site: Site) -> list[Item]:
    if site.is_pipe or site.fixed_feet:
        return []
    x, y = _wall(site)
    return [Label((x[end], y[end]), marker="support") for end in (0, -1)]


def section_drawing(built: Structure, loads: Loads) -> Panel:
    """The wall, the lifts and the loads, to scale. The soil is drawn only near the structure."""
    site, shape = built.site, built.shape
    R, top, base, (x, y) = site.radius, site.top, site.base, _wall(site)
    reach = max(2.2 * R, 0.6 * (top - base), abs(loads.strip.x.si) + R / 2 if loads.strip else 0)
    edge, under = min(site.half_width, reach), base - 0.25 * R
    items: list[Item] = [
        Shape([-edge, edge, edge, -edge], [under, under, base, base], "concrete"),
        Shape([-edge, *x, edge, edge, -edge], [base, *y, base, top, top], "light"),
    ]
    for level in site.levels()[1:-1]:
        inner = np.sqrt(max(R**2 - level**2, 0))
        items += [Curve([side * inner, side * edge], [level, level], style="thin", colour=_GREY) for side in (-1, 1)]
    half = shape.S.si / 2
    items += [
        Curve(x, y, colour=1),
        *_supports(site),
        Label((0.62 * edge, (under + base) / 2), _("Ground") if site.is_pipe else _("Rigid base"), "centre"),
        DimensionLine((-half, under), (half, under), _named(shape.S), offset=-14),
        DimensionLine((edge, top), (edge, R), _named(shape.H)),
        DimensionLine((edge, R), (edge, base), _named(shape.height)),
        *_directions(site, shape.R),
    ]
    if built.lift:
        first = site.levels()[1]
        items.append(DimensionLine((-edge, base), (-edge, first), _named(built.lift)))
    return Panel([*items, *_surface_loads(loads, top, edge)])


def _directions(site: Site, radius: Step) -> list[Item]:
    """Inside the wall: the direction of φ from the crown, and the radius."""
    R = site.radius
    clear = R - max(site.base, 0)
    inner, angles = R - 0.14 * clear, np.linspace(0, 0.4 * min(site.end_angle, np.pi / 2), 13)
    x, y = inner * np.sin(angles), inner * np.cos(angles)
    return [
        Curve([0, 0], [R, R - 0.28 * clear], style="thin", colour=0),
        Curve(x, y, style="thin", colour=0),
        Arrow((x[-3], y[-3]), (x[-1], y[-1]), role="leader"),
        Label((x[5], y[5]), as_symbol("phi"), "below"),
        Label((0, R - 0.6 * clear), _named(radius), "below"),
    ]


def _surface_loads(loads: Loads, top: float, edge: float) -> list[Item]:
    items: list[Item] = []
    if strip := loads.strip:
        left, right = np.clip(strip.x.si + np.array([-0.5, 0.5]) * strip.b.si, -edge, edge)
        high = top + 0.06 * edge
        items += [
            Shape([left, right, right, left], [top, top, high, high], "load"),
            Label((right, high), _named(strip.p), "right" if right < 0.6 * edge else "above"),
        ]
    if traffic := loads.traffic:
        half = min(float(np.diff(traffic.behind.array)[-1]) / 2, edge)
        items += [Arrow((side * half, top + 0.16 * edge), (side * half, top), as_symbol("q_r")) for side in (-1, 1)]
    return items


def mesh_drawing(mesh: Mesh) -> Panel:
    """The triangles of the right half, as one line that walks along every edge."""
    corners = mesh.triangles[mesh.right]
    neighbours: dict[int, list[int]] = defaultdict(list)
    for a, b in np.unique(np.sort(corners[:, SIDES].reshape(-1, 2)), axis=0).tolist():
        neighbours[a].append(b)
        neighbours[b].append(a)
    walk, trail = [0], [0]
    while trail:
        if neighbours[here := trail[-1]]:
            there = neighbours[here].pop()
            neighbours[there].remove(here)
            trail.append(there)
        else:
            trail.pop()
        walk += trail[-1:]
    wall = mesh.nodes[mesh.wall[mesh.angles >= 0]]
    x, y = np.round(mesh.nodes[walk], 4).T
    return Panel([Curve(x, y, style="thin", colour=_GREY), Curve(wall[:, 0], wall[:, 1], colour=1)])


def round_the_wall(mesh: Mesh, series: dict[Words, list[Step]], title: Words) -> Panel:
    """Lists drawn at right angles to the wall, to one scale, with each series' peak marked, and named below."""
    R, normals = mesh.site.radius, np.array([np.sin(mesh.angles), np.cos(mesh.angles)])
    steps = [step for group in series.values() for step in group]
    scale = _DIAGRAM * R / (max(np.abs(step.array).max() for step in steps) or 1)
    shown = unit(steps[0].unit)
    items: list[Item] = [Curve(R * normals[0], R * normals[1], style="thin", colour=0), *_supports(mesh.site)]
    peaks: list[Words] = []
    for number, (name, group) in enumerate(series.items()):
        for step in group:
            x, y = np.round((R - scale * step.array) * normals, 5)
            items.append(Curve(x, y, name, "dashed" if number else "solid", number + 1))
        # Of two peaks that mirror each other, the first series marks the right one and the second the left.
        order = np.arange(len(mesh.angles))[:: 1 if number else -1]
        values = np.concatenate([step.array[order] for step in group])
        peak = int(first_greatest(np.abs(values)))
        value, node = values[peak], order[peak % len(order)]
        x, y = np.round((R - scale * value) * normals[:, node], 5)
        items.append(Label((x, y), marker="dot"))
        peaks.append(joined([*filter(None, [name]), str(rounded(float(value / shown.factor)))], " ", " "))
    lowest = min(min(item.y) for item in items if isinstance(item, Curve))
    items.append(Label((0, lowest - 0.18 * R), _("Peak at the dot: {values}", values=joined(peaks, zh="，")), "below"))
    return Panel(items, title=_("{title} ({unit})", title=title, unit=shown.label))
