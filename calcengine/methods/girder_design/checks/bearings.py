"""Uplift of the bearings, and overturning."""

from dataclasses import dataclass

import numpy as np

from calcengine.core import Axis, Calculation, Curve, Panel, Results, Step, Term, Words, catalogue, column
from calcengine.core.functions import constant, summed
from calcengine.methods.continuous_girder import Permanent, check_overturning
from calcengine.methods.girder_design.inputs import DesignInput
from calcengine.methods.girder_design.mechanics.effects import PERMANENT, Effect
from calcengine.methods.girder_design.mechanics.search import Place, governing, severity
from calcengine.methods.girder_design.model.actions import STATE_TITLES
from calcengine.methods.girder_design.model.girder import Girder
from calcengine.methods.girder_design.sources import STABILITY

_ = catalogue(__file__)

_BEARINGS = {"R_outer": _("outer bearing"), "R_inner": _("inner bearing"), "R_support": _("all its bearings")}
_ROWS = {"R_outer": _("Outer bearing"), "R_inner": _("Inner bearing"), "R_support": _("Whole support")}


@dataclass(frozen=True)
class _Row:
    """The forces in the outer or the inner bearings, or in the whole supports."""

    name: str
    effect: Effect


def check_bearings(calc: Calculation, spec: DesignInput, girder: Girder) -> None:
    """Make both checks, as far as the bearings are known."""
    model = girder.model
    rows = [_row(girder, name) for name in model.bearings or ["R_support"]]
    results = _check_uplift(calc, girder, rows)
    if model.levers is None:
        calc.not_checked(_("Uplift of twin bearings, and overturning: the girder has no bearing_spacing."))
    elif not model.levers.any():
        calc.not_checked(_("Overturning: the code's check needs a support with two bearings."))
    elif not spec.traffic:
        calc.not_checked(_("Overturning: there is no lane case."))
    else:
        factors = check_overturning(
            calc,
            model,
            _permanents(calc, results, girder, rows),
            traffic=spec.traffic,
            gradient=spec.gradient,
            settlement=spec.settlement,
            other=spec.other,
        )
        _plot_overturning(calc, girder, factors)


def _row(girder: Girder, name: str) -> _Row:
    of_R, of_T = girder.model.bearings.get(name, (1.0, 0.0))
    return _Row(name, girder.actions.effect(lambda own: of_R * own.R + of_T * own.T_R, lambda case: case[name]))


def _supports(girder: Girder) -> Axis:
    return Axis(_("Support"), ticks=[str(n + 1) for n in range(len(girder.model.supports))])


def _check_uplift(calc: Calculation, girder: Girder, rows: list[_Row]) -> Results:
    calc.heading(_("Uplift of the bearings"))
    basic, own = girder.combinations.basic, calc.scope("uplift")
    least = np.array([basic.of(row.effect, -1) for row in rows])
    pressing = np.array([sum(np.maximum(row.effect[action].low, 0) for action in basic.adverse) for row in rows])
    place = governing(severity(pressing - least, pressing))
    results = own.procedure(
        "bearing",
        _("The bearing that comes nearest to lifting"),
        uses=girder.uses,
        method=_(
            "Every bearing must stay in compression under the basic combination. The factored forces are sorted into "
            "those that lift it and those that press it down, with $gamma_0$ on neither side. The highest ratio of "
            "the two is at support {n} ({bearing}), {when}.",
            n=place.section + 1,
            bearing=_bearing(girder, rows, place),
            when=STATE_TITLES[place.state],
        ),
    )
    forces = basic.record(results, rows[place.way].effect, place, -1, "R", "kN")
    terms = basic.terms(forces, -1)
    lifts = [term for action, term in terms.items() if forces[action].si < 0]
    presses = [term for action, term in terms.items() if forces[action].si >= 0]
    none: Term = constant(0, "kN")
    F_u = own.step("F_u", -summed(*lifts) if lifts else none, _("Force that lifts the bearing"), unit="kN")
    F_d = own.step("F_d", summed(*presses) if presses else none, _("Force that presses it down"), unit="kN")
    own.step("R_min", F_d - F_u, _("Least force in that bearing"), unit="kN")
    words = _("Uplift (support {n}, {bearing})", n=place.section + 1, bearing=_bearing(girder, rows, place))
    calc.check("uplift", F_u <= F_d, words, source=STABILITY)

    steps = [
        results.result(
            f"{row.name}_min",
            values.min(axis=0),
            _("Least force: {bearing}", bearing=_ROWS[row.name]),
            unit="kN",
            symbol="R_min",
            show=False,
        )
        for row, values in zip(rows, least, strict=True)
    ]
    axis, named = _supports(girder), [(_ROWS[row.name], step) for row, step in zip(rows, steps, strict=True)]
    calc.table(
        _("Least force in each bearing under the basic combination"),
        [column(_("Support"), axis.ticks), *(column(name, step, decimals=0) for name, step in named)],
        note=_("A single bearing stands in both columns.") if girder.model.single_bearings and rows[1:] else "",
    )
    curves = [Curve(range(len(axis.ticks)), step.array, name, "bars", n) for n, (name, step) in enumerate(named, 1)]
    _plot(calc, _("Least force in each bearing"), axis, Axis(_("Force"), "kN"), curves, 0)
    return results


def _bearing(girder: Girder, rows: list[_Row], place: Place) -> Words:
    return _("single bearing") if place.section in girder.model.single_bearings else _BEARINGS[rows[place.way].name]


def _plot(calc: Calculation, caption: Words, x: Axis, y: Axis, curves: list[Curve], least: float) -> None:
    limit = Curve([-0.45, len(x.ticks) - 0.55], [least, least], _("Limit"), "dashed", 0)
    calc.figure(caption, Panel([*curves, limit], x, y), height=40)


def _permanents(calc: Calculation, results: Results, girder: Girder, rows: list[_Row]) -> list[Permanent]:
    """Tabulate each state's forces in the bearings."""
    calc.heading(_("Permanent forces in the bearings"))
    permanents, columns = [], [column(_("Support"), _supports(girder).ticks)]
    for state, name in enumerate(("complete", "final")):
        forces = {}
        for row in rows:
            whole = sum(row.effect[part].high[state] for part in PERMANENT)
            words = _("{bearing}, {when}", bearing=_ROWS[row.name], when=STATE_TITLES[state])
            forces[row.name] = results.result(
                f"{name}.{row.name}",
                whole,
                _("Permanent loads: {bearing}", bearing=words),
                unit="kN",
                symbol="R_Gk",
                show=False,
            )
            columns.append(column(words, forces[row.name], decimals=0))
        title = _("dead load, prestress, creep and shrinkage, {when}", when=STATE_TITLES[state])
        permanents.append(Permanent(title, forces["R_outer"], forces["R_inner"]))
    calc.table(_("Permanent force in each bearing"), columns)
    return permanents


def _plot_overturning(calc: Calculation, girder: Girder, factors: dict[str, dict[int, Step]]) -> None:
    """The factor of each position of the lanes that tips the girder."""
    axis = _supports(girder)
    curves = [
        Curve([n + aside for n in factors[row]], [k.si for k in factors[row].values()], _ROWS[row], "points", colour)
        for row, aside, colour in (("R_outer", -0.05, 1), ("R_inner", 0.05, 2))
        if factors[row]
    ]
    if curves:
        caption = _("Stability factor with the lanes placed to lift each bearing")
        _plot(calc, caption, axis, Axis(_("Stability factor $k$")), curves, calc.find(f"{calc.id}.overturning.k_qf").si)
