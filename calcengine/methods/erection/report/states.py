"""Forces, stresses and reactions at the end of the cantilevers, at completion and at the end."""

from collections.abc import Mapping

import numpy as np

from calcengine.core import (
    Array,
    Calculation,
    Column,
    Entry,
    Results,
    Step,
    Words,
    as_symbol,
    catalogue,
    column,
    joined,
)
from calcengine.methods.erection.mechanics.history import History
from calcengine.methods.erection.model.analysis import Analysis
from calcengine.methods.erection.model.torsion import twists
from calcengine.methods.erection.offer import Effects, State

_ = catalogue(__file__)

STATE_TITLES = {"cantilever": _("Longest cantilever"), "complete": _("At completion"), "final": _("At the end")}
_PARTS = {"dead": _("Dead load"), "prestress": _("Secondary"), "creep": _("Creep")}
_HEADINGS = {"M": _("Moment"), "P": _("Tendons' force"), "sigma_top": _("Top face"), "sigma_bottom": _("Bottom face")}
_ALONG = {
    "M": ("M", "kN*m", _("Moment")),
    "P": ("ΣP", "kN", _("Force of the tendons")),
    "sigma_top": ("sigma_t", "MPa", _("Stress of the top face")),
    "sigma_bottom": ("sigma_b", "MPa", _("Stress of the bottom face")),
}
_AT_SUPPORTS = {"R": ("R_support", "kN", _("Reaction")), "T_R": ("T_support", "kN*m", _("Bearing torque"))}

Fields = dict[str, Array]


def record_states(calc: Calculation, analysis: Analysis, results: Results) -> dict[str, State]:
    """Record and tabulate each state, whole and in parts."""
    calc.heading(_("Forces, stresses and reactions"))
    calc.text(_("At an inner support or a mid-span, a value that jumps is given as the mean of its two sides."))
    states = {}
    for name, stage in analysis.schedule.states.items():
        whole, dead, elastic = (_fields(run, stage) for run in (analysis.whole, analysis.dead, analysis.elastic))
        parts = {
            "": whole,
            ".dead": dead,
            ".prestress": {field: elastic[field] - dead[field] for field in whole},
            ".creep": {field: whole[field] - elastic[field] for field in whole},
        }
        scales = {field: float(np.abs(whole["M" if field == "T_R" else field]).max()) for field in whole}
        states[name] = State(*(_effects(analysis, results, name + id, part, scales) for id, part in parts.items()))
        _tabulate(calc, analysis, STATE_TITLES[name], states[name].whole.steps, stage)
    calc.text(
        _(
            "The tables below divide these results into three parts. “Dead load” is an analysis of the same stages "
            "with no tendons, creep or shrinkage. “Secondary” is what the tendons add to it. “Creep” is the rest, "
            "which comes from creep and shrinkage and from the prestress that they take away."
        )
    )
    for name in ("complete", "final"):
        _tabulate_parts(calc, analysis, STATE_TITLES[name], states[name])
    _write_file(calc, analysis, results, states)
    return states


def _fields(history: History, stage: int) -> Fields:
    moment, sections = history.after[stage], history.sections
    return {
        "M": moment.M,
        "M_primary": -moment.Pe,
        "P": moment.P,
        "V": moment.V,
        "q": moment.q,
        "T": moment.T,
        "sigma_top": moment.stress(sections, 0.0),
        "sigma_bottom": moment.stress(sections, sections.depth),
        "R": moment.R,
        "T_R": moment.T_R,
    }


def _effects(analysis: Analysis, results: Results, id: str, fields: Fields, scales: Mapping[str, float]) -> Effects:
    mesh, bridge, steps = analysis.whole.mesh, analysis.whole.bridge, {}
    places = {"support": (bridge.supports, _("at the supports")), "mid": (bridge.middles, _("at mid-span"))}
    for field, (symbol, unit, what) in _ALONG.items():
        for place, (z, where) in places.items():
            steps[f"{field}_{place}"] = results.result(
                f"{id}.{field}_{place}",
                mesh.at(fields[field], z),
                _("{what}, {where}", what=what, where=where),
                unit=unit,
                symbol=symbol,
                show=False,
                scale=scales[field],
            )
    for field, (name, unit, what) in _AT_SUPPORTS.items():
        steps[name] = results.result(
            f"{id}.{name}", fields[field], what, unit=unit, symbol=field, show=False, scale=scales[field]
        )
    arrays = {field: values if field in _AT_SUPPORTS else values[mesh.ends] for field, values in fields.items()}
    return Effects(**arrays, steps=steps)


def _places(count: int) -> Column:
    """Supports and mid-spans in turn, for a girder of `count` supports."""
    names = [
        _("Middle of span {n}", n=n // 2 + 1) if n % 2 else _("Support {n}", n=n // 2 + 1) for n in range(2 * count - 1)
    ]
    return column(_("Section"), names)


def _in_turn(support: Step, mid: Step | None = None) -> list[Entry]:
    cells: list[Entry] = [support.item(1)]
    for n in range(1, len(support.array)):
        cells += [mid.item(n) if mid else None, support.item(n + 1)]
    return cells


def _headed(words: Words, symbol: str) -> Words:
    return joined([words, as_symbol(symbol)], " ", " ")


def _part(words: Words, symbol: str) -> Words:
    return _("{symbol}: {part}", symbol=as_symbol(symbol), part=words)


def _tabulate(calc: Calculation, analysis: Analysis, title: Words, steps: Mapping[str, Step], stage: int) -> None:
    """Sections that are not yet built are left out."""
    history = analysis.whole
    columns = [_places(len(analysis.girder.supports))]
    for field, (symbol, unit, _what) in _ALONG.items():
        cells = _in_turn(steps[f"{field}_support"], steps[f"{field}_mid"])
        columns.append(column(_headed(_HEADINGS[field], symbol), cells, decimals=2 if unit == "MPa" else 0))
    columns.append(column(_headed(_("Reaction"), "R"), _in_turn(steps["R_support"]), decimals=0))
    if twists(analysis.girder):
        columns.append(column(_headed(_("Bearing torque"), "T_R"), _in_turn(steps["T_support"]), decimals=0))
    nodes = history.mesh.node_at(np.sort(np.append(history.bridge.supports, history.bridge.middles)))
    built = history.mesh.touching(history.after[stage].built)[nodes]
    calc.table(
        _("{state}: forces, stresses and reactions", state=title), columns, rows=(np.flatnonzero(built) + 1).tolist()
    )


def _tabulate_parts(calc: Calculation, analysis: Analysis, title: Words, state: State) -> None:
    parts = [(heading, getattr(state, name).steps) for name, heading in _PARTS.items()]
    count = len(analysis.girder.supports)
    moments = [
        column(_part(heading, "M"), _in_turn(steps["M_support"], steps["M_mid"]), decimals=0)
        for heading, steps in parts
    ]
    reactions = [column(_part(heading, "R"), _in_turn(steps["R_support"]), decimals=0) for heading, steps in parts]
    calc.table(_("{state}: parts of the moment and the reaction", state=title), [_places(count), *moments, *reactions])
    if twists(analysis.girder):
        supports = column(_("Support"), [str(n) for n in range(1, count + 1)])
        torques = [column(heading, steps["T_support"], decimals=0) for heading, steps in parts]
        calc.table(_("{state}: parts of the bearing torque", state=title), [supports, *torques])


def _write_file(calc: Calculation, analysis: Analysis, results: Results, states: Mapping[str, State]) -> None:
    mesh = analysis.whole.mesh
    z = results.result("z", mesh.z[mesh.ends], _("Distance from the first support"), unit="m", show=False)
    columns = [column("", z)]
    for name, state in states.items():
        for field, (symbol, unit, what) in (_ALONG | {"q": ("q", "kN/m", _("Shear flow of the webs"))}).items():
            step = results.result(
                f"{name}.{field}", getattr(state.whole, field), what, unit=unit, symbol=symbol, show=False
            )
            columns.append(column(f"{name}.{field}", step))
    calc.file("results.csv", _("Forces and stresses on both sides of every node"), columns)
