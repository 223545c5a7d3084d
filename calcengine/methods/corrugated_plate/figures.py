"""The drawing of the profile, and the plots of a converted table."""

import numpy as np

from calcengine.core import (
    Array,
    Arrow,
    Axis,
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
)
from calcengine.methods.shared import PlateSection

from .conversion import Converted

_ = catalogue(__file__)

_BARS = 12
"""Up to this many points each have their own bars."""
_BANDS = 150
_CELLS = 30


def _named(step: Step) -> Words:
    return joined([as_symbol(step.symbol), str(step)], " = ", " = ")


def profile_drawing(section: PlateSection, t: Step) -> Panel:
    """Two waves with their dimensions, and the equivalent plate beside them at the same scale."""
    size, wave = section.size, section.wave
    l, f, delta = wave.length, wave.amplitude, wave.thickness
    start, end, half = 4.6 * l, 5.9 * l, t.si / 2
    top, foot = f + delta / 2, -max(f + delta / 2, half) - 0.3 * l
    x, z = wave.outline(12, halves=4)
    items: list[Item] = [
        Shape(x, -z, "steel"),
        Curve([-0.1 * l, 4.1 * l], [0, 0], style="thin", colour=0),
        DimensionLine((l, top), (3 * l, top), _named(size.pitch)),
        DimensionLine((0, -f), (0, f), _named(size.depth), offset=14),
        Arrow((3.85 * l, top), (3.5 * l + delta / 2, 0), _named(size.delta), "leader"),
        Label((2 * l, foot), _("Corrugated plate"), "below"),
        Shape([start, end, end, start], [-half, -half, half, half], "light"),
        Curve([start - 0.1 * l, end + 0.1 * l], [0, 0], style="thin", colour=0),
        DimensionLine((end, half), (end, -half), _named(t), offset=14),
        Label(((start + end) / 2, foot), _("Equivalent plate"), "below"),
    ]
    if arcs := section.arcs:
        below = -top - 0.08 * l
        items += [
            Arrow(
                (l, below), (l, f - delta / 2), joined([_named(arcs.inner), _named(arcs.degrees)], zh="，"), "leader"
            ),
            Arrow((2.9 * l, below), (2.5 * l + delta / 2, 0), _named(arcs.T_L), "leader"),
        ]
    return Panel(items)


def stress_panels(result: Converted, section: PlateSection, allowed: float | None) -> tuple[Panel, Panel]:
    """The stresses point by point, and the forces against the limit that the allowed stress sets."""
    return _stress_panel(result, section, allowed), _force_panel(result, section, allowed)


def _stress_panel(result: Converted, section: PlateSection, allowed: float | None) -> Panel:
    series = [result.steps[name] for name in ("sigma_crest", "sigma_valley", "sigma_max")]
    count = result.points.count
    if count <= _BARS:
        axis, ends = Axis(_("Point No."), ticks=[str(number + 1) for number in range(count)]), [-0.5, count - 0.5]
        curves = [Curve(np.arange(count, dtype=float), step.array, as_symbol(step.symbol), "bars") for step in series]
    else:
        axis, ends = Axis(_("Point No.")), [1, count]
        curves = [Curve(*_extremes(step.array), as_symbol(step.symbol), "thin") for step in series]
    if allowed is not None:
        limit = joined([as_symbol("f_d"), as_symbol("gamma_0")], "/", "/")
        curves.append(Curve(ends, [allowed, allowed], limit, "dashed", 0))
    return Panel(curves, axis, Axis(_("Stress"), section.size.units.stress))


def _force_panel(result: Converted, section: PlateSection, allowed: float | None) -> Panel:
    N, M, units = result.steps["N"].array, result.steps["M"].array, section.size.units
    shown, worst = _thinned(M, N), result.governing - 1
    curves: list[Item] = [
        Curve(M[shown], N[shown], _("Points"), "points"),
        Label((M[worst], N[worst]), marker="dot"),
    ]
    if allowed is not None:
        N_R = allowed * section.A_0.si
        M_R = allowed * section.I_x.si / (section.size.f.si + section.size.delta.si / 2)
        curves.append(Curve([M_R, 0, -M_R, 0, M_R], [0, N_R, 0, -N_R, 0], _("Strength limit"), "dashed", 0))
    return Panel(curves, Axis(_("Moment $M$"), units.moment), Axis(_("Axial force $N$"), units.force))


def _extremes(values: Array) -> tuple[Array, Array]:
    """The point numbers and values of the least and the greatest in each band, so that no peak is lost."""
    bands = np.array_split(np.arange(len(values)), min(_BANDS, len(values)))
    level = np.round(values / (np.abs(values).max() or 1), 9)
    kept = np.unique([band[pick(level[band])] for band in bands for pick in (np.argmin, np.argmax)])
    return kept + 1.0, values[kept]


def _thinned(x: Array, y: Array) -> list[int]:
    """All of a short list; of a long one, the first point in each cell of a fine grid."""
    if len(x) <= _BANDS:
        return list(range(len(x)))
    across, up = (np.floor(np.round(_CELLS * (v - v.min()) / (np.ptp(v) or 1), 6)) for v in (x, y))
    return sorted(np.unique(across * (_CELLS + 1) + up, return_index=True)[1].tolist())
