"""The width by the paper's fitted formulas, only where they hold."""

import math

from calcengine.core import Calculation, Expr, Step, Words, catalogue, column, holds
from calcengine.core.functions import constant, in_unit, with_unit

from .formulas import EDGE_BEAM, FAMILIES, LENGTH, TIP_THICKNESS
from .inputs import Variable
from .model import MOMENT, PAPER, Flange, Loads, Outcome, block

_ = catalogue(__file__)

VARIABLES: dict[Variable, Words] = {
    "length": _("the overhang"),
    "position": _("the load's distance from the root"),
    "thickness": _("the thickness at the root"),
}


def variable_of(name: Variable, flange: Flange, loads: Loads) -> Step:
    """The step that is x in a formula of this family."""
    return {"length": flange.L, "position": loads.x, "thickness": flange.t_2}[name]


def parabola(coefficients: list[Step], x: Step) -> Expr:
    """The width, from coefficients that assume metres."""
    c_0, c_1, c_2 = coefficients
    return with_unit(c_0 + c_1 * in_unit(x, "m") + c_2 * in_unit(x, "m") ** 2, "m")


def within(x: Step, low: float, high: float) -> bool:
    """Whether a length is in a range of metres, ends included."""
    return holds(x >= constant(low, "m")) and holds(x <= constant(high, "m"))


def by_formula(calc: Calculation, flange: Flange, loads: Loads, M: Step) -> Outcome:
    """Record `fitted.a` and `fitted.m_root`, or say why there are none."""
    family = _family(flange, loads)
    if obstacle := _obstacle(flange, loads, family):
        remark = _("The flange paper's fitted formulas are not used, because {reason}.", reason=obstacle)
        return Outcome("fitted", _("Paper's formula"), _("does not hold here"), remark=remark)
    assert family is not None
    calc.heading(_("The paper's fitted formulas"))
    scope = calc.scope("fitted")
    calc.text(
        _(
            "This flange is covered by the formula whose variable is {variable}. The paper checked it from {low} m "
            "to {high} m against models of the whole box.",
            variable=VARIABLES[family],
            low=FAMILIES[family].low,
            high=FAMILIES[family].high,
        )
    )
    a = _width(scope, family, flange, loads)
    m_root = scope.step("m_root", M / a, _("Root moment by the paper's formula"), unit=MOMENT, symbol="m_f")
    return Outcome("fitted", _("Paper's formula"), _("applies"), True, a, m_root, block(loads.y.si, a, m_root))


def _is(step: Step, metres: float) -> bool:
    return within(step, metres, metres)


def _family(flange: Flange, loads: Loads) -> Variable | None:
    """The first family whose fixed dimensions are this flange's, and whose range holds its variable."""
    if loads.count > 1:
        return None
    at_tip = _is(loads.x, flange.L.si)
    thin_tip = _is(flange.t_1, TIP_THICKNESS)
    full_length = _is(flange.L, LENGTH)
    fixed = {
        "length": at_tip and thin_tip,
        "position": full_length and thin_tip,
        "thickness": full_length and at_tip and not flange.edge_beam,
    }
    for name, family in FAMILIES.items():
        if fixed[name] and within(variable_of(name, flange, loads), family.low, family.high):
            return name
    return None


def _obstacle(flange: Flange, loads: Loads, family: Variable | None) -> Words:
    if loads.count > 1 or loads.sizes:
        return _("they are for a single point load, not for patches or several wheels")
    if flange.edge_beam and not all(map(_is, flange.edge_beam, EDGE_BEAM)):
        return _("they cover only an edge beam 0.25 m wide and 0.5 m deep")
    if not within(flange.t_2, flange.t_1.si, 3 * flange.t_1.si):
        return _("they cover only $t_2$/$t_1$ from 1 to 3")
    if family is None:
        return _(
            "they cover only three families: a tip load with $t_1$ = 0.2 m and $L$ from 1 m to 5.5 m; "
            "a load 1 m or more from the root with $t_1$ = 0.2 m and $L$ = 5.5 m; and a tip load with $L$ = 5.5 m, "
            "$t_2$ from 0.2 m to 0.65 m and no edge beam"
        )
    return ""


def _width(scope: Calculation, family: Variable, flange: Flange, loads: Loads) -> Step:
    """One formula where the thickness ratio is whole; otherwise linear between two."""
    r = scope.step("r", flange.t_2 / flange.t_1, _("Thickness ratio"), unit="")
    low, high = math.floor(round(r.si, 9)), math.ceil(round(r.si, 9))
    c = _coefficients(scope, family, flange, range(low, high + 1))
    x = variable_of(family, flange, loads)
    paper = scope.scope(source=PAPER.eq(4))
    if low == high:
        return paper.step(
            "a", parabola(c[low], x), _("Distribution width by the paper's formula"), unit="m", symbol="a_f"
        )
    a_low = paper.step(f"a_f{low}", parabola(c[low], x), _("Width for $r$ = {n}", n=low), unit="m")
    a_high = paper.step(f"a_f{high}", parabola(c[high], x), _("Width for $r$ = {n}", n=high), unit="m")
    return scope.step(
        "a",
        a_low + (r - low) * (a_high - a_low),
        _("Distribution width by the paper's formula"),
        unit="m",
        symbol="a_f",
    )


def _coefficients(scope: Calculation, family: Variable, flange: Flange, ratios: range) -> dict[int, list[Step]]:
    """The paper's coefficients for each of these thickness ratios, and their table."""
    source = PAPER.table(5 if flange.edge_beam else 4)
    printed = FAMILIES[family].with_edge_beam if flange.edge_beam else FAMILIES[family].plain
    rows = {}
    for ratio in ratios:
        row = scope.scope(f"ratio_{ratio}", show=False, source=source)
        rows[ratio] = [
            row.given(f"c_{n}", value, _("Coefficient {n} for a thickness ratio of {ratio}", n=n, ratio=ratio))
            for n, value in enumerate(printed[ratio - 1])
        ]
    scope.table(
        _("Coefficients, for lengths in metres ({source})", source=source.words),
        [
            column(_("$t_2$/$t_1$"), [str(ratio) for ratio in ratios]),
            *(column(_("$c_{n}$", n=n), [rows[ratio][n] for ratio in ratios]) for n in range(3)),
        ],
    )
    return rows
