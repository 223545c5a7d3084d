"""The chapter's results, reached again by other routes."""

from collections.abc import Sequence

from calcengine.core import Calculation, Results, Step, Words, catalogue, joined
from calcengine.core.functions import constant
from calcengine.methods.shared import Comparison, tabulate_comparisons

from .deflection import Model, Outcome
from .girder import Girder
from .integration import Loading
from .loads import WEIGHT_EQUATION, read_own_weight
from .parts import in_parts

_ = catalogue(__file__)

_TRIAL_LOAD = 1000
"""In kN."""
_TRIAL = Loading(tip=1e3 * _TRIAL_LOAD)


def cross_check(
    calc: Calculation, model: Model, E_x: Step, outcomes: Sequence[Outcome], checked: Outcome | None
) -> None:
    """Record the other routes and a table of the differences. `checked` is the case nearest its deflection limit."""
    calc = calc.scope("cross_check")
    rows = _in_parts(calc, model, outcomes, checked)
    calc.heading(_("Bending stiffness of the webs"))
    _web_in_bending(calc, model, E_x)
    calc.heading(_("Comparisons with other routes"))
    tabulate_comparisons(calc, rows + _other_routes(calc, model, outcomes))


def _tolerance(outcome: Outcome, usual: float) -> float | None:
    """An upward load against the weight may leave a net deflection so small that a ratio says nothing."""
    return None if outcome.case.loading.tip < 0 and outcome.case.whole.weight else usual


def _in_parts(
    calc: Calculation, model: Model, outcomes: Sequence[Outcome], checked: Outcome | None
) -> list[Comparison]:
    """The case on which the verdict rests, or else the one that deflects most."""
    worst = max(outcomes, key=lambda outcome: abs(outcome.tip.refined.total.si), default=None)
    if checked and checked.tip.refined.total.si:
        worst = checked
    if not worst or not worst.tip.refined.total.si:
        return []
    calc.heading(_("The refined method in ten parts"))
    y = in_parts(calc.scope("parts"), model, worst)
    if not y.si:
        return []
    return [
        Comparison(
            "parts.difference",
            _("Tip deflection against the sum of ten parts ({case})", case=worst.case.title),
            worst.tip.refined.total,
            y,
            _tolerance(worst, 0.05),
        )
    ]


def _web_in_bending(calc: Calculation, model: Model, E_x: Step) -> None:
    n_w, E_c, root = model.girder.webs, model.girder.E_c, model.whole.root
    t_w, h_w, I = root.size["t_w"], root.size["h_w"], root.slabs.I
    eta = calc.step(
        "web_bending",
        E_x * n_w * t_w * h_w**3 / (12 * E_c * I),
        _("Bending stiffness of the webs over that of the slabs, at the root"),
        unit="percent",
        symbol="eta",
    )
    if eta.si <= 0.01:
        calc.text(_("This is no more than 1 %, so the webs' bending may be left out."))
    else:
        calc.warn(
            _(
                "The webs' bending stiffness is {share} of the slabs', and is left out. The wave is too shallow for "
                "the plate's thickness: check both.",
                share=eta,
            )
        )


def _other_routes(calc: Calculation, model: Model, outcomes: Sequence[Outcome]) -> list[Comparison]:
    girder = model.girder
    y_p = _closed_form(calc, model)
    weighted = [o for o in outcomes if o.case.whole.weight and o.case.whole.weight.W.si]
    given = [(o.case, w.W) for o in weighted if (w := o.case.whole.weight) and not w.M_g]
    weight, densities = read_own_weight(girder) if given else (None, [])
    method, equations = _described(reciprocal=bool(weighted), weighing=bool(given))
    routes = calc.procedure(
        "routes",
        _("Other routes"),
        uses=[*girder.stiffness, *densities, *(step for outcome in weighted for step in outcome.case.uses)],
        method=method,
        equations=equations,
    )
    rows = [_prismatic(routes, girder, y_p), _inertia(routes, model)]
    for outcome in weighted:
        rows += _reciprocal(routes, girder, outcome)
    if weight:
        weighed = routes.result(
            "W", girder.whole.weights(weight).sum(), _("Weight of the sections"), unit="kN", symbol="W_g", show=False
        )
        rows += [
            Comparison(
                f"weight.{case.name}.difference",
                _("Self-weight given against that of the sections ({case})", case=case.title),
                W,
                weighed,
                0.3,
            )
            for case, W in given
        ]
    return rows


def _closed_form(calc: Calculation, model: Model) -> Step:
    girder, root = model.girder, model.whole.root
    P, l, E_c, G_e, n_w = constant(_TRIAL_LOAD, "kN"), girder.length, girder.E_c, girder.G_e, girder.webs
    rho_w, t_w, h_w, I = model.rho_w, root.size["t_w"], root.size["h_w"], root.slabs.I
    return calc.step(
        "prismatic.closed_form",
        P * l**3 / (3 * E_c * I) + rho_w**2 * P * l / (G_e * n_w * t_w * h_w),
        _("Closed form for a prismatic girder of the root's section, with {load} kN at the tip", load=_TRIAL_LOAD),
        unit="mm",
        symbol="y_p",
    )


def _prismatic(routes: Results, girder: Girder, y_p: Step) -> Comparison:
    prismatic = girder.cut(girder.length.si, profile=girder.profile.prismatic())
    y = routes.result(
        "prismatic.y",
        prismatic.respond(_TRIAL).total[-1],
        _("Tip deflection of the prismatic girder, refined method"),
        unit="mm",
        symbol="y_pr",
        show=False,
    )
    return Comparison(
        "prismatic.difference", _("Prismatic girder: refined method against the closed form"), y, y_p, 0.001
    )


def _inertia(routes: Results, model: Model) -> Comparison:
    girder = model.girder
    P, l, E_c, y_b = _TRIAL.tip, girder.length.si, girder.E_c.si, girder.whole.respond(_TRIAL).bending[-1]
    I_x = routes.result(
        "inertia.I_x",
        P * l**3 / (3 * E_c * y_b),
        _("$I_ce$ from five sections against the integral $I_x$"),
        unit="m^4",
        show=False,
    )
    return Comparison("inertia.difference", I_x.description, model.whole.I_ce, I_x, 0.05)


def _reciprocal(routes: Results, girder: Girder, outcome: Outcome) -> list[Comparison]:
    case, name = outcome.case, f"reciprocal.{outcome.case.name}"
    y = routes.result(
        f"{name}.y",
        girder.coarse.reciprocal(case.loading),
        _("Tip deflection against the reciprocal theorem ({case})", case=case.title),
        unit="mm",
        show=False,
    )
    if not y.si:
        return []
    return [Comparison(f"{name}.difference", y.description, outcome.tip.refined.total, y, _tolerance(outcome, 0.001))]


def _described(*, reciprocal: bool, weighing: bool) -> tuple[Words, list[str]]:
    """The routes that are taken, in words and equations."""
    words: list[Words] = [
        _("The refined method is run on that prismatic girder. $I_x$ is the integral that $I_ce$ approximates.")
    ]
    equations = ["I_x = l^3 / (3 * integral((l - x)^2 / I, x, 0, l))"]
    if reciprocal:
        words.append(
            _(
                "A case with self-weight $q$ is worked again by the reciprocal theorem, from the deflected shape $u$ "
                "under a unit tip load."
            )
        )
        equations.append("y = P * u(l) + integral(q * u, x, 0, l)")
    if weighing:
        words.append(
            _("A self-weight that was given is set beside that of the sections, whose weight per length is $g$.")
        )
        equations += [WEIGHT_EQUATION, "W_g = integral(g, x, 0, l)"]
    return joined(words, " ", ""), equations
