"""The analysis against statics, the girder's own solver, the code's change of system, and a finer run."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from calcengine.core import Array, Calculation, Expr, Results, Step, catalogue, column
from calcengine.core.functions import exp, total
from calcengine.methods.erection.mechanics.creep import series_creep
from calcengine.methods.erection.mechanics.history import History
from calcengine.methods.erection.mechanics.stages import finished, on_falsework
from calcengine.methods.erection.mechanics.statics import Loading
from calcengine.methods.erection.mechanics.stepping import analyse
from calcengine.methods.erection.model.ageing import WorkedCreep
from calcengine.methods.erection.model.analysis import Analysis
from calcengine.methods.erection.model.reading import DAY
from calcengine.methods.erection.offer import State
from calcengine.methods.shared import JTG_3362, Comparison

from .camber import drops
from .noise import beside

_ = catalogue(__file__)

_CONVERGED = 0.01
_AGREEMENT = {"refined": 0.05, "full": 0.12, "shear": 0.12, "curved-bar": None}
"""How near each theory of the girder should come. `refined` differs from this chapter's only by shear lag."""


def cross_check_analysis(
    calc: Calculation, analysis: Analysis, states: Mapping[str, State], segments: Step | None, creep: WorkedCreep
) -> list[Comparison]:
    """Work each other route to the forces that applies. `segments` holds the moments of a cantilever's pieces."""
    comparisons = []
    if segments:
        calc.heading(_("The longest cantilever by statics"))
        comparisons.append(_cantilever_moment(calc.scope("statics"), analysis, segments))
    calc.heading(_("The girder cast in one piece"))
    moment, balance = _in_one_piece(calc.scope("one_piece"), analysis, states["final"])
    comparisons += [moment, balance]
    if segments:
        calc.heading(_("Change of system"))
        comparisons.append(_change_of_system(calc.scope("system"), analysis, states["complete"], moment.value))
    calc.heading(_("Convergence"))
    return [*comparisons, _series(calc.scope("series"), analysis, creep)]


def _cantilever_moment(calc: Calculation, analysis: Analysis, segments: Step) -> Comparison:
    history, cantilevers, pier = analysis.whole, analysis.schedule.cantilevers, analysis.girder.supports[1]
    assert cantilevers
    mesh, node = history.mesh, int(history.mesh.node_at(pier))
    results = calc.procedure(
        "root",
        _("The longest cantilever at its root"),
        uses=analysis.uses,
        method=_("The section is just beyond the first pier, in span 2."),
    )
    hogging: Expr = total(segments)
    if cantilevers.traveller:
        hogging = hogging + cantilevers.traveller * cantilevers.arm
    if analysis.girder.with_girder.cases:
        loads = Loading.of(mesh, history.bridge.with_girder).on(mesh, mesh.between(pier, pier + cantilevers.arm.si))
        moment = mesh.weights @ (loads.spread * (mesh.z - pier)) + loads.forces @ (mesh.nodes - pier)
        moment += loads.couples[node + 1 :].sum()
        hogging = hogging + results.result(
            "M_g", moment, _("Moment of the cases that arrive with the concrete"), unit="kN*m"
        )
    by_hand = calc.step("M_s", -hogging, _("Moment at the root, by statics"), unit="kN*m")
    at_root = history.after[cantilevers.count - 1].M[3 * node]
    found = results.result("M", beside(at_root, by_hand.si), _("Moment at the root, from the analysis"), unit="kN*m")
    return Comparison("statics.difference", _("Moment of the cantilever, against statics"), found, by_hand, 0.02)


def _in_one_piece(calc: Calculation, analysis: Analysis, final: State) -> tuple[Comparison, Comparison]:
    """Compares the moment over the first pier of the girder cast in one piece, and the sum of the reactions."""
    girder, bridge, mesh = analysis.girder, analysis.dead.bridge, analysis.dead.mesh
    whole = analyse(replace(bridge, stages=finished(on_falsework(bridge.supports), 0, 0)), mesh).after[-1]
    actions = [girder.model.self_weight(), *girder.with_girder.actions, *girder.finish.actions]
    solution = girder.model.solve(actions, straight=True)
    z = bridge.supports[1] if len(bridge.supports) > 2 else bridge.middles[0]
    results = calc.procedure(
        "solvers",
        _("Dead load on the straight girder, cast in one piece"),
        uses=[*girder.section_steps, *girder.with_girder.steps, *girder.finish.steps],
        method=_(
            "This chapter's flexibility method is held against the finite elements of the girder's chapter, at $z$ = "
            "{z} m. They differ a little, since that chapter's theory may include shear lag or leave out the webs' "
            "shear.",
            z=float(z),
        ),
    )
    sides = np.array([z - 1e-6, z + 1e-6])
    M_2 = results.result("M_2", mesh.at(whole.M, z), _("Moment by the flexibility method"), unit="kN*m")
    M_f = results.result(
        "M_f", beside(solution.at("M", sides).mean(), M_2.si), _("Moment by finite elements"), unit="kN*m"
    )
    R = calc.step(
        "R", total(final.whole.steps["R_support"]), _("Sum of the reactions at the end"), unit="kN", symbol="ΣR"
    )
    W = results.result(
        "W", beside(solution.reactions.sum(), R.si), _("Whole load, by finite elements"), unit="kN", symbol="ΣG"
    )
    within = _AGREEMENT[girder.model.theory]
    return (
        Comparison("one_piece.difference", _("Moment in one piece, against the girder's chapter"), M_2, M_f, within),
        Comparison("one_piece.balance", _("Sum of the reactions at the end, against the load"), R, W, 0.001),
    )


def _change_of_system(calc: Calculation, analysis: Analysis, complete: State, M_2: Step) -> Comparison:
    bridge, mesh, law = analysis.whole.bridge, analysis.whole.mesh, analysis.ageing.law
    creeping = analyse(replace(bridge, tendons=()), mesh)
    h = np.average(creeping.sections.notional_size, weights=mesh.weights, keepdims=True)
    joined = np.average(creeping.joined, weights=mesh.weights)
    closed, ended = (
        law.notional_creep(h, np.array(bridge.age)) * law.development(h, np.array(stage.day - joined))
        for stage in (bridge.stages[-3], bridge.stages[-1])
    )
    results = calc.procedure(
        "run",
        _("Dead load with creep, and no tendons"),
        uses=analysis.uses,
        method=_(
            "Creep moves the moment over the first pier from that as built, $M_1$, toward that of the girder cast in "
            "one piece, $M_2$. The code's formula takes one age and one notional size: here, their means along the "
            "girder."
        ),
    )
    M_1 = calc.step(
        "M_1",
        complete.dead.steps["M_support"].item(2),
        _("Moment as built: that of the dead load over support 2"),
        unit="kN*m",
    )
    phi_1 = results.result("phi_1", closed[0], _("Creep coefficient at the last closure"), unit="")
    phi_2 = results.result("phi_2", ended[0], _("Creep coefficient at the end"), unit="")
    found = results.result(
        "M", mesh.at(creeping.after[-1].M, bridge.supports[1]), _("Moment at the end, from the analysis"), unit="kN*m"
    )
    by_hand = calc.step(
        "M_t",
        M_1 + (M_2 - M_1) * (1 - exp(-(phi_2 - phi_1))),
        _("Moment at the end, by the code's formula"),
        unit="kN*m",
        source=JTG_3362.at(_("commentary to cl. 4.3.8")),
    )
    calc.text(
        _(
            "The formula rests on the rate-of-creep theory and lets the whole section creep, so it usually moves the "
            "moment further than the analysis does. The two should agree within 40 % of the gap from $M_1$ to "
            "$M_2$, or within 2 % of the moment."
        )
    )
    within = max(round(0.4 * abs((M_2.si - M_1.si) / by_hand.si), 3), 0.02)
    return Comparison("system.difference", _("Moment after creep, against the code's formula"), found, by_hand, within)


def _series(calc: Calculation, analysis: Analysis, creep: WorkedCreep) -> Comparison:
    t_0 = analysis.schedule.age
    results = calc.procedure(
        "fit",
        _("The creep law in the analysis"),
        uses=[*analysis.ageing.steps, creep.h, t_0, creep.t_u],
        method=_(
            "The growth of creep is fitted by a sum of exponentials, so that the whole history of stress need not be "
            "summed again in each time step. Here that sum gives the coefficient that was worked above."
        ),
    )
    value = series_creep(analysis.ageing.law, creep.h.array, t_0.si / DAY, (creep.t_u.si - t_0.si) / DAY)
    phi = results.result("phi", np.round(value[0], 6), _("Creep coefficient by the sum"), unit="", symbol="phi_s")
    return Comparison("series.difference", _("Creep coefficient, against Appendix C"), phi, creep.phi, 0.001)


def tabulate_refinement(calc: Calculation, analysis: Analysis, results: Results) -> None:
    """Record the change of the results in a finer run, and warn if it is great."""
    bridge = analysis.straight.bridge
    z = np.sort(np.append(bridge.supports, bridge.middles))

    def compared(history: History) -> list[Array]:
        final = history.after[-1]
        return [history.mesh.at(final.M, z), history.mesh.at(final.P, z), drops(history, analysis.schedule.joints)[-1]]

    names = {"M": _("Moment"), "P": _("Force of the tendons"), "camber": _("Camber")}
    changes = []
    for (id, what), used, finer in zip(
        names.items(), compared(analysis.straight), compared(analysis.refined), strict=True
    ):
        if size := np.abs(finer).max():
            change = np.round(np.abs(used - finer).max() / size, 6)
            changes.append(results.result(f"refinement.{id}", change, what, unit="percent", symbol="Delta", show=False))
    calc.table(
        _("Change with half the elements' length and twice the time steps"),
        [
            column(_("Result at the end"), [step.description for step in changes]),
            column(_("Change"), changes, decimals=3),
        ],
        note=_(
            "Each is the greatest change at a support, mid-span or joint, as a share of the greatest value. Up to 1 % "
            "is allowed."
        ),
    )
    for step in changes:
        if step.si > _CONVERGED:
            calc.warn(
                _("{what} changes by {change} under refinement, which is over 1 %.", what=step.description, change=step)
            )
