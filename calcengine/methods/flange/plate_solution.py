"""The plate solution as the chapter records it, and its cross-checks."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from calcengine.core import Calculation, Results, Step, catalogue, column, holds
from calcengine.methods.materials import Concrete

from .mechanics.plate import TOLERANCE, Patches, Plate, Solution, solve
from .model import MOMENT, Flange, Loads, Outcome, WholeVehicle, stations

_ = catalogue(__file__)

_NEGLIGIBLE = 0.05
"""Axles that are left out may add this fraction to the root moment without a warning."""


@dataclass(frozen=True)
class Solved:
    """The plate, the steps that describe it, and its solution under the chapter's loads."""

    plate: Plate
    uses: list[Step]
    solution: Solution
    m_root: Step
    outcome: Outcome


def plate_steps(calc: Calculation, flange: Flange, concrete: Concrete) -> list[Step]:
    """The steps that make a `Plate`, in its order."""
    E = concrete.modulus()
    nu = concrete.poisson_ratio()
    steps = [flange.L, flange.t_2, flange.t_1, E, nu]
    if flange.edge_beam:
        calc.heading(_("Stiffness of the edge beam"))
        steps += _edge_beam(calc.scope("plate"), *flange.edge_beam, E, nu)
    return steps


def by_plate(calc: Calculation, flange: Flange, uses: list[Step], loads: Loads, M: Step) -> Solved:
    """Record `plate.m_root`, its place and convergence, and `plate.a`. `uses` comes from `plate_steps`."""
    calc.heading(_("Root moment by the plate solution"))
    scope = calc.scope("plate")
    plate = Plate(*(step.si for step in uses))
    solution = solve(plate, loads.patches)
    results = scope.procedure(
        "solution",
        _("Thin plate, clamped at the root and infinitely long"),
        uses=[*uses, *loads.steps],
        method=_(
            "The plate's rigidity is $D$. A Fourier transform along the bridge leaves one problem across it for each "
            "wave number $k$, which is solved with cubic Hermite elements. $R_i$ is the transformed reaction moment of "
            "the clamped edge under load $i$. The loads' moments are transformed back and summed, and the root is "
            "searched for the peak. Elements and wave numbers are doubled until it changes by less than 0.05 %."
        ),
        equations=[
            "D(x) = E_c * (t_2 + (t_1 - t_2) * x / L)^3 / (12 * (1 - nu_c^2))",
            "m(y) = 1 / pi * series(integral(R_i(k) * cos(k * (y - y_i)), k, 0, k_max), i)",
        ],
    )
    peak = solution.peak
    results.result("y_peak", peak.y, _("Place of the peak"), unit="m", symbol="y_p")
    _convergence(calc, results, solution)
    m_root = _summed(scope, results, loads, solution)
    a = scope.step("a", M / m_root, _("Distribution width by the plate solution"), unit="m", symbol="a_p")
    if holds(3 * flange.t_2 > flange.L):
        calc.warn(_("The overhang is less than three times the root thickness, so thin-plate theory is only a guide."))
    y = np.union1d(stations(loads), [peak.y])
    outcome = Outcome("plate", _("Plate solution"), _("applies"), True, a, m_root, (y, solution.moment(y)))
    return Solved(plate, uses, solution, m_root, outcome)


def _summed(scope: Calculation, results: Results, loads: Loads, solution: Solution) -> Step:
    """The peak, as the sum of each load times its coefficient."""
    ordinates = solution.parts / loads.P.array
    kappa = results.result(
        "ordinates",
        ordinates if loads.count > 1 else ordinates[0],
        _("Moment at the peak for a unit force of the load"),
        unit="",
        symbol="kappa",
        show=loads.count == 1,
    )
    if loads.count > 1:
        scope.table(
            _("Influence coefficients by the plate solution"),
            [column(_("Load"), loads.numbers()), *(column("", step) for step in (loads.x, loads.y, loads.P, kappa))],
            note=_("$kappa$ is the moment per unit width at the peak for a unit force of the load."),
        )
    return scope.step(
        "m_root", loads.sum(kappa * loads.P), _("Root moment by the plate solution"), unit=MOMENT, symbol="m_p"
    )


def _edge_beam(scope: Calculation, b_e: Step, h_e: Step, E: Step, nu: Step) -> list[Step]:
    """Its bending and torsional stiffness."""
    long, short = (h_e, b_e) if holds(h_e >= b_e) else (b_e, h_e)
    EI = scope.step("EI", E * b_e * h_e**3 / 12, _("Bending stiffness of the edge beam"), unit="kN*m^2")
    J = scope.step(
        "J",
        long * short**3 / 3 * (1 - 0.63 * short / long * (1 - short**4 / (12 * long**4))),
        _("Torsion constant of the edge beam"),
        unit="m^4",
    )
    GJ = scope.step("GJ", E * J / (2 * (1 + nu)), _("Torsional stiffness of the edge beam"), unit="kN*m^2")
    return [EI, GJ]


def _convergence(calc: Calculation, results: Results, solution: Solution) -> None:
    results.result("elements", solution.moment.elements, _("Elements across the flange"), unit="", symbol="n_e")
    results.result("waves", solution.moment.waves, _("Count of wave numbers"), unit="", symbol="n_k")
    rounded_up = max(math.ceil(solution.change * 1e5), 1) / 1e5
    change = results.result(
        "change", rounded_up, _("Change of the peak at the last doubling, at most"), unit="percent", symbol="epsilon"
    )
    if solution.change >= TOLERANCE:
        calc.warn(_("The plate solution has not converged: the last doubling changed it by {change}.", change=change))


def cross_check(calc: Calculation, solved: Solved, M: Step) -> None:
    """Equilibrium along the root, and the one case of the solver that has a published value."""
    calc.heading(_("The plate solution against statics and a published value"))
    scope = calc.scope("plate")
    results = scope.procedure(
        "tests",
        _("Two tests of the plate solution"),
        uses=[solved.m_root],
        method=_(
            "The root moment, integrated along the whole root, must equal the moment $M$ of the loads. The same "
            "solver is also run on a uniform slab with a tip load and $nu$ = 0, for which the flange paper quotes "
            "$m$/$P$ = 0.465."
        ),
    )
    M_p = results.result("M", solved.solution.moment.integral, _("Integral of $m$($y$)"), unit="kN*m", symbol="M_p")
    kappa = results.result("kappa", _uniform_slab(), _("$m$/$P$ of the uniform slab"), unit="", symbol="kappa_0")
    scope.cross_check("equilibrium", M_p, M, _("Plate solution against statics"), within=0.005)
    scope.cross_check("uniform", kappa, 0.465, _("Uniform slab against the published value"), within=0.005)


@cache
def _uniform_slab() -> float:
    """m/P for a tip load and ν = 0, which is the same for every chapter."""
    return solve(Plate(1, 0.1, 0.1, 1, 0), Patches(*np.array([[1.0], [1.0], [0.0], [0.0], [0.0]]))).peak.value


def outer_vehicle(calc: Calculation, solved: Solved, loads: Loads) -> Step:
    """The root moment under the vehicle at the kerb, without those beside it."""
    results = calc.scope("outer_vehicle").procedure(
        "solution",
        _("The outer vehicle alone"),
        uses=[*solved.uses, *loads.steps],
        method=_("The plate solution is repeated with the two outer lines of wheels only."),
    )
    wheels = loads.patches.only(range(loads.outer_vehicle))
    peak = solve(solved.plate, wheels).peak.value
    return results.result("m_root", peak, _("Root moment under the outer vehicle"), unit=MOMENT, symbol="m_p1")


def whole_vehicle(calc: Calculation, solved: Solved, vehicle: WholeVehicle) -> None:
    """Show what the axles that were left out would add."""
    calc.heading(_("Effect of the axles that are left out"))
    scope = calc.scope("all_axles")
    results = scope.procedure(
        "solution",
        _("The whole vehicle"),
        uses=[*solved.uses, *vehicle.uses],
        method=_("The plate solution is repeated with every axle on the same wheel lines and the same patches."),
    )
    peak = solve(solved.plate, vehicle.patches).peak.value
    m_all = results.result("m_root", peak, _("Root moment under every axle"), unit=MOMENT, symbol="m_v")
    added = scope.cross_check("added", m_all, solved.m_root, _("What the other axles add"), within=None)
    if added.si > _NEGLIGIBLE:
        calc.warn(_("The axles that are left out would add {added} to the root moment; place them all.", added=added))
