"""The tables of a case or a combination."""

from collections.abc import Mapping

import numpy as np

from calcengine.core import Calculation, Column, Entry, Step, as_symbol, catalogue, column
from calcengine.methods.continuous_girder.analysis.reader import AT_SUPPORTS
from calcengine.methods.continuous_girder.columns import numbered
from calcengine.methods.continuous_girder.structure.layout import Layout

from .effects import EFFECTS, NEGLIGIBLE, Outcome

_ = catalogue(__file__)

_EXTREMES = ("M", "V", "T", "w", "twist", "sigma_top", "sigma_bottom", "sigma_omega", "V_web", "tau")


def _column(layout: Layout, steps: Mapping[str, Step], id: str) -> Column:
    if id.startswith(("R_outer", "R_inner")) and (single := layout.bearings.single):
        cells = [None if n in single else steps[id].item(n + 1) for n in range(len(layout.girder.supports))]
        return column(as_symbol(steps[id].symbol), cells)
    if not id.startswith("lambda"):
        return column("", steps[id])
    defined = np.abs(steps[id.replace("lambda", "M")].array) > NEGLIGIBLE * steps["M_abs"].si
    return column(as_symbol("lambda"), [steps[id].item(n) if known else None for n, known in enumerate(defined, 1)])


def tabulate_outcome(calc: Calculation, layout: Layout, outcome: Outcome, *, moves: bool = True) -> None:
    """An outcome's tables: at supports, at mid-spans, and its extremes. Displacements are printed if it `moves`."""
    steps, count = outcome.steps, len(layout.girder.spans)
    names = [name for name in _EXTREMES if (moves or name not in ("w", "twist")) and not outcome.lacks(name)]
    supports = ["M_support", *(name for name in AT_SUPPORTS if not outcome.lacks(name))]
    middles = [f"{name}_mid" for name in names if name in ("M", "w", "twist")]
    if outcome.is_fixed:
        stresses = ["lambda", *(name for name in names if name.startswith("sigma"))]
        supports, middles = supports + [f"{id}_support" for id in stresses], middles + [f"{id}_mid" for id in stresses]
    else:
        middles += ["sigma_top_mid", "sigma_bottom_mid"]
        supports, middles = ([f"{id}_{side}" for id in ids for side in ("max", "min")] for ids in (supports, middles))
    for caption, heading, rows, ids in (
        (_("{case}: at the supports", case=outcome.title), _("Support"), count + 1, supports),
        (_("{case}: at mid-spans", case=outcome.title), _("Span"), count, middles),
    ):
        calc.table(caption, [numbered(heading, rows), *(_column(layout, steps, id) for id in ids if id in steps)])
    shown = [name for name in names if f"{name}_max" in steps]
    labels = [_("{kind} {symbol}", kind=EFFECTS[name].words, symbol=as_symbol(EFFECTS[name].symbol)) for name in shown]
    columns = [column(_("Effect"), labels)]
    for side, heading in (("max", _("Greatest")), ("min", _("Least"))):
        values: list[Entry] = [steps.get(f"{name}_{side}") for name in shown]
        columns += [column(heading, values), column(_("at $z$"), [steps.get(f"z_{name}_{side}") for name in shown])]
    columns.append(column(_("Greatest size"), [steps.get(f"{name}_abs") for name in shown]))
    calc.table(_("{case}: extremes along the girder", case=outcome.title), columns)
