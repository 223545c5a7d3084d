"""The chapter, part by part."""

from collections.abc import Mapping

import numpy as np

from calcengine.core import Calculation, Step, catalogue, joined
from calcengine.methods.shared import JTG_3362, tabulate_comparisons

from .inputs import ErectionInput
from .model.ageing import read_ageing, work_creep
from .model.analysis import Analysis, run_analysis
from .model.girder import Girder, read_girder
from .model.schedule import Schedule, read_schedule
from .model.tendons import read_tendons, stressing_stages
from .model.torsion import twists
from .offer import Erected, State, StressedTendon
from .report import drawings, plots
from .report.camber import Camber, record_camber
from .report.cross_checks import cross_check_analysis, tabulate_refinement
from .report.formwork import record_formwork
from .report.hand_losses import cross_check_losses
from .report.losses import check_jacking, tabulate_losses, work_losses
from .report.method import describe_analysis, tabulate_creep
from .report.stages import tabulate_stages, weigh_segments
from .report.states import record_states
from .report.stresses import check_stresses

_ = catalogue(__file__)


def run(calc: Calculation, spec: ErectionInput) -> None:
    """Write the chapter."""
    girder = read_girder(calc, spec)
    calc.heading(_("Stages of erection"))
    schedule = read_schedule(calc, spec, girder)
    days = tabulate_stages(calc, schedule, stressing_stages(calc, spec, schedule))
    segments = weigh_segments(calc, girder, schedule.cantilevers) if schedule.cantilevers else None
    drawings.draw_stages(calc, girder, schedule)

    if spec.tendon or spec.cantilever_tendons:
        calc.heading(_("Tendons"))
    groups = read_tendons(calc, spec, girder, schedule)
    if groups:
        check_jacking(calc, groups)
        drawings.draw_tendons(calc, girder, groups)

    calc.heading(_("Creep and shrinkage"))
    ageing = read_ageing(calc, spec, girder)
    creep = work_creep(calc, girder, schedule, ageing)
    analysis = run_analysis(calc, girder, schedule, ageing, groups)
    tabulate_creep(calc, analysis)

    calc.heading(_("Analysis by stages and time steps"))
    results = describe_analysis(calc, analysis, days)
    worked = work_losses(calc, analysis, spec.worked_tendon)
    if worked:
        plots.plot_tendon(calc, analysis, worked)

    calc.begin("results")
    effective = tabulate_losses(calc, analysis, results) if groups else None
    states = record_states(calc, analysis, results)
    plots.plot_states(calc, analysis)
    compression, tension = check_stresses(calc, analysis, results, spec.strength_at_stressing, days)
    plots.plot_time(calc, analysis)
    camber = record_camber(calc, analysis, results)
    plots.plot_camber(calc, analysis)
    rise = record_formwork(calc, analysis, spec.formwork, camber)

    calc.begin("cross-check")
    comparisons = cross_check_losses(calc, analysis, worked) if worked else []
    comparisons += cross_check_analysis(calc, analysis, states, segments, creep)
    tabulate_refinement(calc, analysis, results)
    calc.heading(_("The cross-checks together"))
    tabulate_comparisons(calc, comparisons)

    _introduce(calc, girder, schedule, tendons=bool(groups))
    _leave_out(calc, analysis)
    _conclude(calc, camber, rise, compression, tension)
    calc.highlight(creep.phi, creep.epsilon_cs)
    calc.offer(_erected(analysis, states, effective))


def _introduce(calc: Calculation, girder: Girder, schedule: Schedule, *, tendons: bool) -> None:
    calc.introduce(
        _(
            "This chapter follows the girder from its first concrete to the end of creep. It finds the losses of "
            "prestress, checks the concrete's stress in every stage, and gives the level at which to set the formwork."
        ),
        _(
            "The slabs are gross, uncracked and plane, with one modulus at all ages and no shear lag. The webs carry "
            "only shear, and do not creep. Nothing restrains the girder along its length."
        ),
        _(
            "Everything in a stage happens on one day, on the structure as that stage leaves it. Concrete joins the "
            "structure at the age $t_0$, and its weight acts from then. Creep is linear in stress."
        ),
        _(
            "The finish is the stage that completes the bridge. The end comes $t_e$ after it, and creep, shrinkage and "
            "relaxation are followed no further."
        ),
        _(
            "$z$ runs from the first support. Sagging moments, upward reactions, downward movements and tensile "
            "stresses are positive. $M$ is the moment from loads and reactions, so it includes the secondary moments."
        ),
        sources=[JTG_3362],
    )
    if tendons:
        calc.assume(
            _(
                "The tendons of one stage are stressed together, so they lose nothing by each other's shortening. "
                "Their lengths are projected on the axis."
            )
        )
    if schedule.cantilevers:
        calc.assume(_("All piers are built at once, and each is fixed against rotation until it is released."))
    if twists(girder):
        calc.assume(
            _(
                "The history is that of a straight girder. To it is added the difference between the real and the "
                "straight girder's elastic response to the same loads and to the strains that the tendons impose. "
                "Torque is elastic, and does not creep."
            )
        )


def _leave_out(calc: Calculation, analysis: Analysis) -> None:
    girder = analysis.girder
    if analysis.schedule.cantilevers:
        calc.not_checked(
            _(
                "The travellers, the falsework of the end spans, the temporary fixing of the piers, and the "
                "cantilevers' stability when out of balance."
            )
        )
    else:
        calc.not_checked(_("The falsework, and its own deformation and settlement, which add to the formwork levels."))
    calc.not_checked(
        _("Wind, temperature, workers and stored material during erection."),
        _("The webs, connectors and bearings during erection, and the bars that slabs in tension need."),
    )
    if analysis.groups:
        calc.not_checked(_("Anchor zones, deviators, and the detailing of the tendons and their ducts."))
    finish = analysis.schedule.states["complete"]
    if girder.finish.cases and any(group.tendon.stage == finish for group in analysis.groups):
        calc.not_checked(_("The stresses within the finish, if its tendons and its loads come on different days."))
    if "girder-design" not in calc.named_by.values():
        calc.not_checked(_("The finished girder's resistance, cracking and stresses under traffic."))
    applied = {*girder.with_girder.cases, *girder.finish.cases}
    left = [
        case.title
        for name, case in girder.model.cases.items()
        if case.sort == "loads" and name not in applied and len(case.actions) > case.has_self_weight
    ]
    if left:
        calc.not_checked(
            _(
                "The loads of these cases of the girder, other than self-weight, are not applied: {cases}.",
                cases=joined(left),
            )
        )


def _conclude(calc: Calculation, camber: Camber, rise: Step, compression: Step, tension: Step) -> None:
    calc.highlight(compression, tension, camber.highest, camber.lowest)
    if tension.si > 0:
        calc.conclude(
            _(
                "Over all stages, the concrete's compression reaches {compression} and its tension {tension}.",
                compression=compression,
                tension=tension,
            )
        )
    else:
        calc.conclude(
            _(
                "Over all stages, the concrete's compression reaches {compression}, and it is never in tension.",
                compression=compression,
            )
        )
    calc.conclude(
        _(
            "The camber, which is positive upward, lies between {lowest} and {highest}.",
            lowest=camber.lowest,
            highest=camber.highest,
        )
    )
    if rise is not camber.total:
        calc.conclude(_("The formwork is set by the rise $f_0$, which adds the given allowances to the camber."))


def _erected(analysis: Analysis, states: Mapping[str, State], effective: Step | None) -> Erected:
    history, ends, girder = analysis.whole, analysis.whole.mesh.ends, analysis.girder
    tendons = tuple(
        StressedTendon(
            name=group.name,
            external=group.tendon.external,
            start=group.tendon.z[0],
            end=group.tendon.z[-1],
            area=group.tendon.area,
            f_pk=group.system.f_pk,
            E_p=group.system.E_p,
            present=stressed.present[ends],
            depth=stressed.depth[ends],
            complete=history.tendon_stress(stressed, history.after[-2])[ends],
            final=history.tendon_stress(stressed, history.after[-1])[ends],
        )
        for group, stressed in zip(analysis.groups, history.tendons, strict=True)
    )
    complete, final = states["complete"], states["final"]
    return Erected(
        girder=girder.model,
        z=history.mesh.z[ends],
        inside=history.mesh.inside[ends],
        joints=analysis.schedule.joints,
        anchors=np.unique([z for tendon in tendons for z in (tendon.start, tendon.end)]),
        segmental=analysis.schedule.cantilevers is not None,
        cases=(*girder.with_girder.cases, *girder.finish.cases),
        complete=complete,
        final=final,
        tendons=tendons,
        uses=(complete.whole.steps["M_support"], final.whole.steps["M_support"], *filter(None, [effective])),
    )
