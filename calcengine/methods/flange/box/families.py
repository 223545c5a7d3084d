"""Families of widths from the whole box, as one size of the flange varies."""

from collections import defaultdict
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from calcengine.core import (
    Axis,
    Calculation,
    Column,
    Curve,
    Item,
    Panel,
    Results,
    Step,
    Words,
    catalogue,
    column,
    holds,
)
from calcengine.core.functions import maximum, minimum

from ..inputs import CurveInput, FlangeInput, StudyInput, Variable
from ..mechanics.box import solve_box
from ..mechanics.plate import Patches
from ..mechanics.strips import Box
from .model import Cell
from .wheels import record_change

_ = catalogue(__file__)

_WORDS: dict[Variable, tuple[Words, Words, str, Words]] = {
    "length": (
        _("Width by overhang"),
        _("Overhang"),
        "L",
        _("The load is at the tip. The tip keeps its thickness, and the root is $r$ times as thick."),
    ),
    "position": (
        _("Width by the load's distance"),
        _("Distance of the load from the root"),
        "x",
        _("The flange keeps its length and the tip its thickness, and the root is $r$ times as thick."),
    ),
    "thickness": (
        _("Width by root thickness"),
        _("Thickness at the root"),
        "t_2",
        _("The flange keeps its length, and the load is at the tip. The root is $r$ times as thick as the tip."),
    ),
}
"""For each variable: the title of its study, its name, its symbol, and what is held fixed."""
_ABREAST = 3
"""Curves in one table."""
_STYLES: tuple[Literal["solid", "dashed", "dotted", "dashdot"], ...] = ("solid", "dashed", "dotted", "dashdot")


class _Curve(NamedTuple):
    r: Step
    edge_beam: bool
    widths: Step
    reference: Step | None
    ratios: Step | None


def study(calc: Calculation, spec: FlangeInput, cell: Cell) -> None:
    """Record each `study`, as `study.<n>.curves.<n>.a` and `.agreement`, with its tables and its plot."""
    for n, family in enumerate(spec.study, 1):
        _family(calc, f"study.{n}", family, cell)


def _family(calc: Calculation, key: str, spec: StudyInput, cell: Cell) -> None:
    title, name, symbol, fixed = _WORDS[spec.variable]
    calc.heading(title)
    scope = calc.scope(key)
    values = calc.input(spec.values, symbol=symbol, description=name, show=False)
    _refuse(calc, key, spec, cell, values)
    ratios = [calc.input(curve.ratio, show=False) for curve in spec.curves]
    results = scope.procedure(
        "solution",
        _("The box under one point load at mid-span"),
        uses=[*cell.uses, values, *ratios],
        method=fixed,
    )
    solved = [
        [_width(cell.model, spec.variable, value, r.si, curve.edge_beam) for value in values.array.tolist()]
        for curve, r in zip(spec.curves, ratios, strict=True)
    ]
    record_change(calc, results, max(change for curve in solved for _a, change in curve))
    curves = [
        _curve(calc, scope, results, n, curve, r, [a for a, _change in found])
        for n, (curve, r, found) in enumerate(zip(spec.curves, ratios, solved, strict=True), 1)
    ]
    scope.table(
        _("{title}: the flanges", title=title),
        [
            column(_("Curve"), [str(n + 1) for n in range(len(curves))]),
            column(_("$r$ = $t_2$/$t_1$"), ratios),
            column(_("Edge beam"), [_("yes") if curve.edge_beam else _("no") for curve in curves]),
        ],
    )
    note = _("Reference widths: {source}.", source=spec.source) if spec.source else ""
    if any(curve.reference for curve in curves):
        note = _("$rho$ = $a_b$/$a_ref$. {source}", source=note)
    for first in range(0, len(curves), _ABREAST):
        columns = [
            col for n, curve in enumerate(curves[first : first + _ABREAST], first + 1) for col in _columns(n, curve)
        ]
        caption = _("{title}, continued", title=title) if first else title
        scope.table(caption, [column("", values), *columns], note=note)
    if compared := [curve.ratios for curve in curves if curve.ratios]:
        _range(scope, title, compared)
    _draw(scope, title, name, values, curves)


def _refuse(calc: Calculation, key: str, spec: StudyInput, cell: Cell, values: Step) -> None:
    if not spec.curves:
        raise calc.refusal(f"{key}.curves", "found none; at least one is expected")
    if spec.variable == "position" and not holds(maximum(values) <= cell.flange.L):
        raise calc.refusal(spec.values, f"a load is beyond the tip; at most the length, {cell.flange.L}, is expected")
    for n, curve in enumerate(spec.curves, 1):
        if curve.edge_beam and not cell.flange.edge_beam:
            raise calc.refusal(f"{key}.curves.{n}.edge_beam", "the chapter has no edge_beam; give its width and depth")
        if curve.widths and (count := len(calc.input(curve.widths, show=False).array)) != len(values.array):
            raise calc.refusal(
                curve.widths, f"found {count} widths; {len(values.array)} are expected, one for each value"
            )


def _width(box: Box, variable: Variable, value: float, ratio: float, edge_beam: bool) -> tuple[float, float]:
    """The width of one flange of a family, and the change at its last refinement."""
    flange = box.flange if edge_beam else replace(box.flange, EI=0.0, GJ=0.0)
    if variable == "thickness":
        flange = replace(flange, root_thickness=value, tip_thickness=value / ratio)
    else:
        flange = replace(flange, root_thickness=ratio * flange.tip_thickness)
    if variable == "length":
        flange = replace(flange, length=value)
    x = value if variable == "position" else flange.length
    solution = solve_box(replace(box, flange=flange), Patches(*np.array([[1.0], [x], [0], [0], [0]])), ("root",))
    return x / solution.moments["root"].value, solution.change


def _curve(
    calc: Calculation, scope: Calculation, results: Results, n: int, spec: CurveInput, r: Step, found: list[float]
) -> _Curve:
    a = results.result(
        f"curves.{n}.a", found, _("Distribution width by the whole box"), unit="m", symbol="a_b", show=False
    )
    if not spec.widths:
        return _Curve(r, spec.edge_beam, a, None, None)
    a_ref = calc.input(spec.widths, show=False)
    agreement = scope.step(
        f"curves.{n}.agreement", a / a_ref, _("Width over the reference width"), unit="", symbol=f"rho_{n}", show=False
    )
    return _Curve(r, spec.edge_beam, a, a_ref, agreement)


def _columns(n: int, curve: _Curve) -> list[Column]:
    own = column(_("Curve {n}", n=n), curve.widths)
    return [own, column("", curve.reference), column("", curve.ratios)] if curve.reference and curve.ratios else [own]


def _range(scope: Calculation, title: Words, ratios: list[Step]) -> None:
    """The extremes print in a table, since their working would only repeat every ratio."""
    scope = scope.scope(show=False)
    least = scope.step(
        "least", minimum(*ratios), _("Least of the widths over the reference widths"), unit="", symbol="rho_min"
    )
    most = scope.step(
        "most", maximum(*ratios), _("Greatest of the widths over the reference widths"), unit="", symbol="rho_max"
    )
    scope.table(
        _("{title}: extremes of the ratio $rho$", title=title),
        [column(_("Least"), [least]), column(_("Greatest"), [most])],
    )
    scope.conclude(
        _("{title}: the box gives {least} to {most} of the reference widths.", title=title, least=least, most=most)
    )


def _draw(scope: Calculation, title: Words, name: Words, values: Step, curves: list[_Curve]) -> None:
    """Lines are this box; points are the reference widths, in the same colours. An edge beam has its own panel."""
    order = np.argsort(values.array, kind="stable")
    x = values.array[order]
    ratios = list(dict.fromkeys(curve.r.si for curve in curves))
    items: dict[bool, list[Item]] = defaultdict(list)
    for curve in curves:
        n = ratios.index(curve.r.si)
        items[curve.edge_beam].append(
            Curve(x, curve.widths.array[order], _("$r$ = {r}", r=curve.r), _STYLES[n % len(_STYLES)], n + 1)
        )
        if curve.reference:
            items[curve.edge_beam].append(Curve(x, curve.reference.array[order], style="points", colour=n + 1))
    panels = [
        Panel(drawn, Axis(name, "m"), Axis(_("Width $a$"), "m"), _("With the edge beam") if beam else _("No edge beam"))
        for beam, drawn in items.items()
    ]
    compared = any(curve.reference for curve in curves)
    caption = _("{title}; points are the reference widths", title=title) if compared else title
    scope.figure(caption, *panels, columns=len(panels), height=66)
