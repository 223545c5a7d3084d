"""A case's deflections by both methods: at the tip, along the length and at each stage."""

from dataclasses import dataclass

import numpy as np

from calcengine.core import Array, Calculation, Results, Source, Step, Term, Words, catalogue
from calcengine.core.functions import summed
from calcengine.methods.shared import MA_2018

from .girder import Girder
from .integration import CELLS, DIVISIONS, change
from .loads import Case, Loads
from .sections import Equivalent

_ = catalogue(__file__)

_REDERIVED = MA_2018.at(_("eq. (20), derived again"))
_BOTH = MA_2018.at(_("eq. (12), and (20) derived again"))
_MIDDLE = DIVISIONS // 2 + 1
"""The point along the length that is worked in print."""
_METHOD = _(
    "A bar marks the effect of a unit load at the point whose deflection is sought. The webs' shear flow $f$ is the "
    "rate of change of the slabs' axial force, so the webs are relieved of the shear that the sloping bottom slab "
    "carries (the Résal effect). The midpoint rule is used on {cells} cells, which are shorter towards the ends, and "
    "is repeated on half as many.",
    cells=CELLS,
)
_EQUATIONS = (
    "y_b = integral(M * bar(M) / (E_c * I), x, 0, l)",
    "y_s = integral(f * bar(f) * h_w / (G_e * n_w * t_w), x, 0, l)",
    "f = diff(M * S / I, x)",
)


@dataclass(frozen=True)
class Model:
    """What every case shares. `x` lists the points along the length."""

    girder: Girder
    whole: Equivalent
    staged: Equivalent | None
    K: Step
    S: Step
    rho_w: Step
    x: Step


@dataclass(frozen=True)
class Deflection:
    """Single values, or lists."""

    bending: Step
    shear: Step
    total: Step


@dataclass(frozen=True)
class Pair:
    """One deflection by each method."""

    equivalent: Deflection
    refined: Deflection


@dataclass(frozen=True)
class Outcome:
    """`largest` holds the greatest size of the refined deflection: of the whole cantilever, and then by stage."""

    case: Case
    tip: Pair
    along: Pair
    stages: Pair | None
    webs_alone: Deflection
    forces: tuple[Step, Step]
    largest: list[Step]


def deflect(calc: Calculation, model: Model, case: Case, *, first: bool, curves: bool) -> Outcome:
    """Record a case's deflections. The `first` states the refined method; with `curves` the shapes are worked."""
    calc.heading(_("Equivalent-inertia method"), minor=True)
    own = calc.scope("equivalent")
    tip = _at_tip(
        own, model, model.whole, case.whole, _("Tip deflection, equivalent-inertia method ({case})", case=case.title)
    )
    webs_alone = _webs_alone(own, model, case.whole, tip.bending)
    along = _along(calc.scope("along.equivalent", show=curves), model, case.whole)
    stages = None
    if model.staged and case.staged:
        stages = _at_tip(calc.scope("stages.equivalent", show=False), model, model.staged, case.staged, _("Deflection"))
    return _refine(calc, model, case, first, (tip, along, stages), webs_alone)


def _source(loads: Loads) -> Source:
    return _BOTH if loads.P and loads.weight else _REDERIVED if loads.weight else MA_2018.eq(12)


def _at_tip(calc: Calculation, model: Model, beam: Equivalent, loads: Loads, description: Words) -> Deflection:
    K, rho_w, M_A, G_e, A_e = model.K, model.rho_w, loads.M_root, model.girder.G_e, beam.A_e
    y_b = calc.step(
        "y_bending",
        _tip_bending(model, beam, loads),
        _("Bending deflection of the tip"),
        unit="mm",
        symbol="y_b",
        source=_source(loads),
    )
    y_s = calc.step(
        "y_shear",
        K * rho_w * M_A / (G_e * A_e),
        _("Shear deflection of the tip"),
        unit="mm",
        symbol="y_s",
        source=MA_2018.eq(28),
    )
    y_e = calc.step("y_total", y_b + y_s, description, unit="mm", symbol="y_e")
    return Deflection(y_b, y_s, y_e)


def _tip_bending(model: Model, beam: Equivalent, loads: Loads) -> Term:
    """A term for each load that the case has."""
    l, E_c, I_ce = beam.length, model.girder.E_c, beam.I_ce
    terms: list[Term] = []
    if P := loads.P:
        terms.append(P * l**3 / (3 * E_c * I_ce))
    if loads.weight:
        q_A, q_B = loads.weight.q_A, loads.weight.q_B
        terms.append((4 * q_A + 11 * q_B) * l**4 / (120 * E_c * I_ce))
    return summed(*terms)


def _webs_alone(calc: Calculation, model: Model, loads: Loads, y_b: Step) -> Deflection:
    K, M_A, G_e, A_e = model.K, loads.M_root, model.girder.G_e, model.whole.A_e
    y_s1 = calc.step(
        "y_shear_webs_alone",
        K * M_A / (G_e * A_e),
        _("Shear deflection if the webs took all the shear ($rho_w$ = 1)"),
        unit="mm",
        symbol="y_s1",
        source=MA_2018.at(_("section 5")),
    )
    y_1 = calc.step(
        "y_total_webs_alone",
        y_b + y_s1,
        _("Tip deflection if the webs took all the shear"),
        unit="mm",
        symbol="y_1",
        show=False,
    )
    return Deflection(y_b, y_s1, y_1)


def _along(calc: Calculation, model: Model, loads: Loads) -> Deflection:
    K, rho_w, x, G_e, A_e = model.K, model.rho_w, model.x, model.girder.G_e, model.whole.A_e
    y_b = calc.step(
        "y_bending",
        _bending_shape(model, loads),
        _("Bending deflection along the length"),
        unit="mm",
        symbol="y_b",
        source=_source(loads),
        worked=_MIDDLE,
    )
    y_s = calc.step(
        "y_shear",
        K * rho_w * x / (G_e * A_e) * _mean_shear(model, loads),
        _("Shear deflection along the length"),
        unit="mm",
        symbol="y_s",
        source=MA_2018.eq(28),
        worked=_MIDDLE,
    )
    y_e = calc.step("y_total", y_b + y_s, _("Deflection"), unit="mm", symbol="y_e", show=False)
    return Deflection(y_b, y_s, y_e)


def _bending_shape(model: Model, loads: Loads) -> Term:
    """A term for each load that the case has."""
    x, l, E_c, I_ce = model.x, model.girder.length, model.girder.E_c, model.whole.I_ce
    terms: list[Term] = []
    if P := loads.P:
        terms.append(P * (l * x**2 / 2 - x**3 / 6) / (E_c * I_ce))
    if loads.weight:
        q_A, q_B, xi = loads.weight.q_A, loads.weight.q_B, x / l
        terms.append(
            l**2 * x**2 / (120 * E_c * I_ce) * (q_A * (10 - 10 * xi + 5 * xi**2 - xi**3) + q_B * (20 - 10 * xi + xi**3))
        )
    return summed(*terms)


def _mean_shear(model: Model, loads: Loads) -> Term:
    """The mean shear force between the root and `x`."""
    x, l = model.x, model.girder.length
    terms: list[Term] = [loads.P] if loads.P else []
    if loads.weight:
        q_A, q_B, xi = loads.weight.q_A, loads.weight.q_B, x / l
        terms.append(l / 6 * (q_A * (3 - 3 * xi + xi**2) + q_B * (3 - xi**2)))
    return summed(*terms)


def _procedure(calc: Calculation, model: Model, case: Case, first: bool) -> Results:
    girder = model.girder
    return calc.procedure(
        "refined",
        _("Virtual work over the real sections"),
        uses=[*case.uses, *girder.stiffness, model.x, *([girder.stages] if girder.stages else [])],
        method=_METHOD if first else _("As in the first case."),
        equations=_EQUATIONS if first else (),
    )


def _refine(
    calc: Calculation,
    model: Model,
    case: Case,
    first: bool,
    equivalent: tuple[Deflection, Deflection, Deflection | None],
    webs_alone: Deflection,
) -> Outcome:
    girder = model.girder
    equivalent_tip, equivalent_along, equivalent_stages = equivalent
    calc.heading(_("Refined method"), minor=True)
    found = _procedure(calc, model, case, first)

    def deflection(
        scope: str, bending: Array | float, shear: Array | float, description: Words, *, show: bool
    ) -> Deflection:
        y_b = found.result(
            f"{scope}.y_bending", bending, _("Bending deflection, refined method"), unit="mm", symbol="y_b", show=show
        )
        y_s = found.result(
            f"{scope}.y_shear", shear, _("Shear deflection, refined method"), unit="mm", symbol="y_s", show=show
        )
        y = calc.step(f"{scope}.y_total", y_b + y_s, description, unit="mm", symbol="y", show=show)
        return Deflection(y_b, y_s, y)

    def y_max(scope: str, size: Array | float, *, show: bool) -> Step:
        return found.result(
            f"{scope}.y_max", size, _("Largest deflection along the length, up or down"), unit="mm", show=show
        )

    whole = girder.whole.respond(case.loading)
    tip = deflection(
        "refined",
        whole.bending[-1],
        whole.shear[-1],
        _("Tip deflection, refined method ({case})", case=case.title),
        show=True,
    )
    largest = [y_max("refined", np.abs(whole.total).max(), show=True)]
    error = change(whole, girder.coarse.respond(case.loading))
    found.result(
        "refined.change", error, _("Upper bound of the change with half the cells"), unit="percent", symbol="epsilon"
    )
    if error > 1.1e-3:
        calc.warn(_("The refined method has not converged to 0.1 % ({case}).", case=case.title))

    points = whole.at(model.x.array)
    along = deflection("along.refined", points.bending, points.shear, _("Deflection"), show=False)
    V = found.result("along.V", points.V, _("Shear force"), unit="kN", show=False)
    M = found.result("along.M", points.M, _("Hogging moment"), unit="kN*m", show=False)

    stages = None
    if equivalent_stages:
        responses = (beam.respond(case.loading) for beam in girder.staged)
        bending, shear, sizes = np.transpose([(r.bending[-1], r.shear[-1], np.abs(r.total).max()) for r in responses])
        stages = Pair(equivalent_stages, deflection("stages.refined", bending, shear, _("Deflection"), show=False))
        largest.append(y_max("stages.refined", sizes, show=False))
    return Outcome(case, Pair(equivalent_tip, tip), Pair(equivalent_along, along), stages, webs_alone, (V, M), largest)
