"""A parabola fitted to the user's own table of widths, with its residuals."""

import numpy as np

from calcengine.core import Array, Axis, Calculation, Curve, Panel, Step, Words, catalogue, column

from .fitted import VARIABLES, parabola, variable_of, within
from .inputs import FitInput
from .mechanics.parabola import fit_parabola, parabola_at
from .model import MOMENT, PAPER, Flange, Loads, Outcome, block

_ = catalogue(__file__)

_ROWS = 20
"""A longer table prints the rows with the largest residuals, and goes whole to a file."""
_POOR = 0.05
"""A residual that is a larger fraction of its width is a warning."""


def by_own_fit(calc: Calculation, spec: FitInput, flange: Flange, loads: Loads, M: Step) -> Outcome:
    """Record the fit, and `fit.a` and `fit.m_root` where the table covers this flange."""
    calc.heading(_("Fit to the given table of widths"))
    calc.setting(_("Variable of the given table"), VARIABLES[spec.variable], "fit.variable")
    scope = calc.scope("fit")
    xs = scope.input_column(spec.table, "x", "table.x")
    widths = scope.input_column(spec.table, "a", "table.a")
    if (different := len(np.unique(xs.array.round(6)))) < 3:
        raise calc.refusal("fit.table", f"found {different} different value(s) of x; a parabola needs 3 or more")
    if different == 3:
        calc.warn(_("The table has only three values of $x_r$, so its residuals cannot show how well a parabola fits."))
    coefficients = _fit(scope, xs, widths)
    x = variable_of(spec.variable, flange, loads)
    if obstacle := _obstacle(loads, x, xs, coefficients):
        calc.warn(_("The fit to the table gives no width, because {reason}.", reason=obstacle))
        return Outcome("fit", _("Fit to the table"), _("does not hold here"))
    calc.assume(_("The given table of widths holds for this flange and this load in all but its variable."))
    a = scope.step(
        "a", parabola(coefficients, x), _("Distribution width by the fit to the table"), unit="m", symbol="a_r"
    )
    m_root = scope.step("m_root", M / a, _("Root moment by the fit to the table"), unit=MOMENT, symbol="m_r")
    return Outcome("fit", _("Fit to the table"), _("applies"), True, a, m_root, block(loads.y.si, a, m_root))


def _obstacle(loads: Loads, x: Step, xs: Step, coefficients: list[Step]) -> Words:
    if loads.count > 1:
        return _("it is for a single load")
    low, high = float(xs.array.min()), float(xs.array.max())
    if not within(x, low, high):
        return _("{value} is outside the table's range of {low} m to {high} m", value=x, low=low, high=high)
    if sum(c.si * x.si**n for n, c in enumerate(coefficients)) <= 0:
        return _("the parabola is not above zero at {value}", value=x)
    return ""


def _fit(scope: Calculation, xs: Step, widths: Step) -> list[Step]:
    x, a = xs.array, widths.array
    found = fit_parabola(x, a)
    fitted = parabola_at(x, found)
    residuals = a - fitted
    scale = float(a.max())
    fit = scope.procedure(
        "least_squares",
        _("Least-squares parabola"),
        uses=[xs, widths],
        method=_("The coefficients make the sum $S$ of the squared residuals least. They assume metres."),
        equations=["a_r = k_0 + k_1 * x_r + k_2 * x_r^2", "S = series((a - a_r)^2)"],
        source=PAPER.eq(2),
    )
    coefficients = [
        fit.result(
            f"c_{n}", found[n], _("Coefficient of the term of degree {n}", n=n), unit="", symbol=f"k_{n}", scale=scale
        )
        for n in range(3)
    ]
    rms = np.sqrt(np.mean(residuals**2))
    fit.result("rms", rms, _("Root mean square of the residuals"), unit="mm", symbol="sigma_e", scale=scale)
    fit.result("largest", np.abs(residuals).max(), _("Largest residual"), unit="mm", symbol="e_max", scale=scale)
    a_r = fit.result(
        "widths", fitted, _("Distribution width by the fit to the table"), unit="m", symbol="a_r", show=False
    )
    e = fit.result("residuals", residuals, _("Residual"), unit="mm", symbol="e", show=False, scale=scale)
    columns = [
        column(_("Variable"), xs),
        column(_("Width"), widths),
        column(_("Fitted"), a_r),
        column(_("Residual"), e),
    ]
    worst = np.sort(np.argsort(-np.abs(residuals).round(9), kind="stable")[:_ROWS])
    if len(x) > _ROWS:
        scope.table(_("The {count} largest residuals", count=_ROWS), columns, rows=(worst + 1).tolist())
        scope.file("fit.csv", _("Widths and residuals"), columns)
    else:
        scope.table(_("Widths and residuals"), columns)
    if (np.abs(residuals) > _POOR * a).any():
        scope.warn(_("A parabola fits the given table poorly: a residual is over 5 % of its width."))
    drawn = np.union1d(np.arange(0, len(x), len(x) // 200 + 1), worst)
    _draw(scope, x, a, drawn.tolist(), found)
    return coefficients


def _draw(scope: Calculation, x: Array, a: Array, drawn: list[int], coefficients: Array) -> None:
    """The rows `drawn` of the table, and the parabola over the whole of it."""
    smooth = np.linspace(x.min(), x.max(), 40)
    curves = [
        Curve(x[drawn], a[drawn], _("Table"), "points"),
        Curve(smooth, parabola_at(smooth, coefficients), _("Parabola")),
    ]
    panel = Panel(curves, Axis(_("Variable $x_r$"), "m"), Axis(_("Width $a$"), "m"))
    scope.figure(_("The given widths and their fit"), panel, height=45)
