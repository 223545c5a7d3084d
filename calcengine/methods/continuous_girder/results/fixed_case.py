"""The results of a case of fixed loads."""

from dataclasses import dataclass

import numpy as np

from calcengine.core import Calculation, Results, Step, Words, catalogue, column
from calcengine.core.functions import constant, where
from calcengine.methods.continuous_girder.actions.loads import Loading
from calcengine.methods.continuous_girder.analysis.reader import Reader
from calcengine.methods.continuous_girder.analysis.solvers import Solvers
from calcengine.methods.continuous_girder.mechanics.model import Stations, Theory
from calcengine.methods.continuous_girder.mechanics.solution import Solution, first_peak
from calcengine.methods.continuous_girder.structure.box import Box
from calcengine.methods.continuous_girder.structure.layout import Layout

from .cut import Cut
from .effects import EFFECTS, NEGLIGIBLE, Outcome
from .recording import record_outcome

_ = catalogue(__file__)


@dataclass(frozen=True)
class FixedCase:
    """A solved case. `by_theory` holds the chosen theory's outcome and those of the simpler ones."""

    loading: Loading
    solutions: dict[Theory, Solution]
    solution: Solution
    outcome: Outcome
    by_theory: dict[Theory, Outcome]


def record_fixed_case(
    chapter: Calculation,
    layout: Layout,
    solvers: Solvers,
    stations: Stations,
    loading: Loading,
    solutions: dict[Theory, Solution],
) -> tuple[FixedCase, Results]:
    """Record a case under the chosen theory and the simpler ones. Nothing is tabulated yet."""
    calc = chapter.scope(loading.name)
    calc.heading(loading.title)
    results = calc.procedure(
        "solution",
        _("Forces and displacements"),
        uses=[*layout.uses, *loading.steps, *layout.reading],
        method=_("Each simple span carries its own loads and the redundants at its ends.")
        if layout.by_series
        else _("The elements give the displacements, and each span's end forces; equilibrium gives the rest."),
    )
    by_theory = {}
    for theory, solution in solutions.items():
        reader = solvers.reader(stations, theory)
        scope = "" if theory == layout.theory else theory.replace("-", "_")
        effects = reader.fixed(solution)
        by_theory[theory] = Outcome(loading.name, loading.title, effects.values, True, effects.states)
        record_outcome(calc, results, reader, by_theory[theory], scope)
    outcome = by_theory[layout.theory]
    if layout.box and "M_web" in outcome.values:
        _lag_coefficients(calc.scope(show=False), outcome)
    return FixedCase(loading, solutions, solutions[layout.theory], outcome, by_theory), results


def _lag_coefficients(calc: Calculation, outcome: Outcome) -> None:
    steps, one = outcome.steps, constant(1, "kN*m")
    for place in ("support", "mid"):
        M, M_web = steps[f"M_{place}"], steps[f"M_web_{place}"]
        defined = abs(M) > NEGLIGIBLE * steps["M_abs"]
        steps[f"lambda_{place}"] = calc.step(
            f"lambda_{place}",
            where(defined, M_web, one) / where(defined, M, one),
            _("Shear-lag coefficient"),
            unit="",
            symbol="lambda",
        )


def work_example(chapter: Calculation, layout: Layout, reader: Reader, case: FixedCase, results: Results) -> None:
    """Work one case's stresses and bearing forces in print, each where it is largest."""
    calc = chapter.scope(f"{case.outcome.name}.worked")
    if layout.box:
        _work_stresses(calc, layout.box, reader, case.outcome, results)
    if layout.bearings.spacing:
        _work_bearings(
            calc.scope(show=not case.outcome.lacks("T_support")), layout, layout.bearings.spacing, case.outcome
        )


def _work_stresses(calc: Calculation, box: Box, reader: Reader, outcome: Outcome, results: Results) -> None:
    def at_peak_of(name: str, *, show: bool = True) -> Cut:
        return Cut(box, reader, first_peak(outcome.values[name].size), results, "worked", show)

    def force(name: str, cut: Cut, id: str = "", words: Words = "") -> Step:
        effect = EFFECTS[name]
        return results.result(
            f"worked.{id or name}",
            outcome.values[name].high[cut.station],
            _("{effect} at $z$ = {z} m", effect=words or effect.words, z=float(reader.stations.z[cut.station])),
            unit=effect.unit,
            symbol=effect.symbol,
            show=cut.show,
        )

    cut = at_peak_of("sigma_top")
    M = M_web = force("M", cut)
    if "M_web" in outcome.values:
        M_web = force("M_web", cut)
    if M_web is not M and M.si:
        calc.step("lambda", M_web / M, _("Shear-lag coefficient"), unit="")
    top, bottom = cut.bending_stresses(M_web)
    calc.step("sigma_t", top, _("Stress in the top face, over the webs"), unit="MPa")
    calc.step("sigma_b", bottom, _("Stress in the bottom face, under the webs"), unit="MPa")
    if "B" in outcome.values:
        cut = at_peak_of("sigma_omega", show=not outcome.lacks("B"))
        calc.step("sigma_omega", cut.warping_stress(force("B", cut)), _("Warping stress"), unit="MPa", show=cut.show)

    cut, twisted = at_peak_of("tau"), at_peak_of("tau", show=not outcome.lacks("T"))
    V, T = force("V", cut), force("T", twisted)
    if box.web_share:
        M_with_V = force("M", cut, "M_with_V", _("Bending moment, acting with the shear"))
        V = calc.step("V_q", cut.webs_shear(V, M_with_V), _("Shear that the webs carry"), unit="kN")
    of_torque = twisted.torque_shear(T)
    if twisted.show:
        V_w = calc.step("V_w", abs(V) / 2 + of_torque, _("Shear in one web, where shear and torque add"), unit="kN")
    else:
        V_w = calc.step("V_w", abs(V) / 2, _("Shear in one web"), unit="kN")
    calc.step("tau", V_w / cut.web_area(), _("Shear stress in that web"), unit="MPa")


def _work_bearings(calc: Calculation, layout: Layout, spacing: Step, outcome: Outcome) -> None:
    twins = [n for n in range(len(layout.girder.supports)) if n not in layout.bearings.single]
    i = twins[first_peak(-outcome.steps["R_inner"].array[twins])] + 1
    R, T = outcome.steps["R_support"].item(i), outcome.steps["T_support"].item(i)
    s = spacing.item(i if len(spacing.array) > 1 else 1)
    calc.step("R_e", R / 2 + T / s, _("Force in the outer bearing of support {support}", support=i), unit="kN")
    calc.step("R_i", R / 2 - T / s, _("Force in the inner bearing of support {support}", support=i), unit="kN")


def tabulate_web_share(chapter: Calculation, reader: Reader, outcome: Outcome, results: Results) -> None:
    """The webs' share of the shear along the first half of the longest span, wherever the shear is not small."""
    calc, stations, V = chapter.scope(f"{outcome.name}.share", show=False), reader.stations, outcome.values["V"].high
    span = first_peak(np.array(reader.girder.spans))
    wanted = reader.girder.spans[span] * np.linspace(0, 0.4, 9)
    rows = np.unique(stations.first[span] + np.abs(stations.local[span] - wanted[:, None]).argmin(axis=1))
    rows = rows[np.abs(V[rows]) > 0.05 * np.abs(V).max()]
    if not rows.size:
        return
    z, h_w, M, shear, q_w = (
        results.result(f"share.{name}", values[rows], words, unit=unit, show=False)
        for name, values, words, unit in (
            ("z", stations.z, _("Distance from the first support"), "m"),
            ("h_w", reader.sections.h_w, _("Clear height of the webs"), "m"),
            ("M", outcome.values["M"].high, EFFECTS["M"].words, "kN*m"),
            ("V", V, EFFECTS["V"].words, "kN"),
            ("q_w", outcome.values["q"].high, EFFECTS["q"].words, "kN/m"),
        )
    )
    share = calc.step("eta_w", q_w * h_w / shear, _("Webs' share of the shear"), unit="", show=True, worked=1)
    calc.table(
        _("{case}: the webs' share of the shear in span {span}", case=outcome.title, span=span + 1),
        [column("", step) for step in (z, h_w, M, shear, q_w, share)],
        note=_(
            "Along a haunch, the sloping slab relieves the webs under a hogging moment, and adds to their shear "
            "under a sagging one."
        )
        if reader.sections.a_slope.any()
        else "",
    )
