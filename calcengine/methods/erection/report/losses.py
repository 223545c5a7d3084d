"""The jacking check, one tendon's losses in full, and a table of every tendon's."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcengine.core import Calculation, Results, Step, catalogue, column, excerpt, suggest
from calcengine.core.functions import exp, maximum
from calcengine.methods.erection.mechanics.mesh import Mesh
from calcengine.methods.erection.mechanics.tendon import RELAXATION_DAYS, Stressed, relaxed_share
from calcengine.methods.erection.model.analysis import Analysis
from calcengine.methods.erection.model.tendons import Group
from calcengine.methods.shared import JTG_3362

_ = catalogue(__file__)

_LOSSES = {
    1: (_("Loss by friction"), _("Friction")),
    2: (_("Loss by anchor set"), _("Set")),
    4: (_("Elastic loss"), _("Elastic")),
    5: (_("Loss by relaxation"), _("Relaxation")),
    6: (_("Loss by creep and shrinkage"), _("Creep, shrinkage")),
}
"""Each loss by the code's number: its name, and its heading in a table."""


@dataclass(frozen=True)
class WorkedTendon:
    """The tendon whose losses are worked, the point of the mesh at which they are, and their steps."""

    group: Group
    stressed: Stressed
    point: int
    z: Step
    sigma_p1: Step
    sigma_l4: Step
    sigma_l5: Step
    sigma_l6: Step
    sigma_pe: Step


def check_jacking(calc: Calculation, groups: Sequence[Group]) -> None:
    """Hold the jacking stress against its limit: the highest in the slabs, and the highest external one."""
    sorts = (
        ("jacking_slab", False, 0.75, _("Jacking stress of the slab tendons")),
        ("jacking_external", True, 0.70, _("Jacking stress of the external tendons")),
    )
    for name, external, share, description in sorts:
        if own := [group.system for group in groups if group.tendon.external == external]:
            worst = max(own, key=lambda system: system.jacking_stress.si / system.f_pk.si)
            calc.check(name, worst.jacking_stress <= share * worst.f_pk, description, source=JTG_3362.clause("6.1.4"))


def _middle(mesh: Mesh, stressed: Stressed) -> int:
    """The point of the mesh nearest to the middle of a tendon; of two as near, the first."""
    away = np.abs(mesh.z - (stressed.tendon.z[0] + stressed.tendon.z[-1]) / 2)
    return int(np.where(stressed.present, np.round(away, 6), np.inf).argmin())


def _chosen(calc: Calculation, analysis: Analysis, name: str | None) -> int | None:
    """The named tendon. Else the longest that shows every loss: in a slab, and with set at its middle."""
    names, mesh = [group.name for group in analysis.groups], analysis.whole.mesh
    if name is not None and name not in names:
        raise calc.refusal("worked_tendon", f"there is no tendon {excerpt(name)}{suggest(name, names)}")
    if name is not None:
        return names.index(name)
    ranks = []
    for stressed in analysis.whole.tendons:
        tendon, set_loss = stressed.tendon, (stressed.after_friction - stressed.after_set)[_middle(mesh, stressed)]
        ranks.append((not tendon.external, bool(set_loss > 1e6), round(tendon.z[-1] - tendon.z[0], 6)))
    return ranks.index(max(ranks)) if ranks else None


def work_losses(calc: Calculation, analysis: Analysis, name: str | None) -> WorkedTendon | None:
    """Work every loss of one tendon at its middle."""
    if (index := _chosen(calc, analysis, name)) is None:
        return None
    history, group, own = analysis.whole, analysis.groups[index], calc.scope("worked")
    stressed, system = history.tendons[index], group.system
    point, sigma_con = _middle(history.mesh, stressed), system.jacking_stress
    calc.heading(_("Losses of prestress: tendon {name}", name=group.name))

    path = own.procedure(
        "path",
        _("Path and anchor set"),
        uses=[*group.steps, *analysis.girder.section_steps],
        method=_(
            "The losses are worked at the middle of the tendon. The angle $theta$ sums its changes of slope and its "
            "angle in plan from the jack. Anchor set reverses the friction near the jack, so the curve of stress is "
            "mirrored there until the area between the two curves is $E_p$·$Δl$. With two jacks, each side of the "
            "point where their curves meet is treated apart."
        ),
        source=JTG_3362.clause("6.2.3"),
    )
    z = path.result("z", history.mesh.z[point], _("Position of the section"), unit="m")
    x = path.result("x", stressed.distance[point], _("Distance from the jack"), unit="m")
    theta = path.result("theta", stressed.angle[point], _("Angle turned through from the jack"), unit="rad", scale=1e3)
    lost = stressed.after_friction - stressed.after_set
    sigma_l2 = path.result("sigma_l2", lost[point], _("Loss by anchor set"), unit="MPa", scale=sigma_con.si)
    sigma_l1 = own.step(
        "sigma_l1",
        sigma_con * (1 - exp(-(system.mu * theta + system.k * x))),
        _("Loss by friction"),
        unit="MPa",
        source=JTG_3362.clause("6.2.2"),
    )
    sigma_p1 = own.step("sigma_p1", sigma_con - sigma_l1 - sigma_l2, _("Stress after anchoring"), unit="MPa")
    sigma_l5 = _relaxation(own, analysis, group, sigma_p1)

    later = own.procedure(
        "later",
        _("Losses from the concrete's strain"),
        uses=analysis.uses,
        method=_(
            "The analysis gives the concrete's strain at the tendon since its stage. What comes on the days of later "
            "stages is elastic: the shortening under later tendons, less the lengthening under later loads. What comes "
            "between them and up to the end is creep and shrinkage."
        ),
    )
    sudden, _relaxed, slow = history.later_losses(stressed, history.after[-1])
    strains = [loss[point] / system.E_p.si for loss in (sudden, slow)]
    epsilon_4 = later.result("epsilon_4", strains[0], _("Elastic shortening"), unit="microstrain", scale=1e-2)
    epsilon_6 = later.result("epsilon_6", strains[1], _("Shortening with time"), unit="microstrain", scale=1e-2)
    sigma_l4 = own.step("sigma_l4", system.E_p * epsilon_4, _("Elastic loss; negative if it is a gain"), unit="MPa")
    sigma_l6 = own.step("sigma_l6", system.E_p * epsilon_6, _("Loss by creep and shrinkage"), unit="MPa")
    sigma_pe = own.step(
        "sigma_pe", sigma_p1 - sigma_l4 - sigma_l5 - sigma_l6, _("Effective stress at the end"), unit="MPa"
    )
    return WorkedTendon(group, stressed, point, z, sigma_p1, sigma_l4, sigma_l5, sigma_l6, sigma_pe)


def _relaxation(calc: Calculation, analysis: Analysis, group: Group, sigma_p1: Step) -> Step:
    stages, system = analysis.schedule.stages, group.system
    calc.text(
        _(
            "Relaxation is worked on the stress after anchoring, before any elastic loss. The factor $zeta$ includes "
            "the code's factor for overstressing."
        )
    )
    loss = system.relaxation * maximum(0.52 * sigma_p1 / system.f_pk - 0.26, 0) * sigma_p1
    if (days := stages[-1].day - stages[group.tendon.stage].day) < RELAXATION_DAYS[-1]:
        growth = calc.procedure(
            "growth",
            _("Growth of relaxation"),
            uses=analysis.schedule.steps,
            method=_("The end comes before the relaxation is complete, at 40 d."),
            source=JTG_3362.table("C.3.1"),
        )
        loss = growth.result("xi_r", relaxed_share(days), _("Share of the relaxation by the end"), unit="") * loss
    return calc.step("sigma_l5", loss, _("Loss by relaxation"), unit="MPa", source=JTG_3362.clause("6.2.6"))


def tabulate_losses(calc: Calculation, analysis: Analysis, results: Results) -> Step:
    """Every tendon's losses at its middle, and what the jacks should show. Gives the effective stresses."""
    history, groups, mesh = analysis.whole, analysis.groups, analysis.whole.mesh
    calc.heading(_("Losses of prestress: all tendons"))
    rows = []
    for stressed in history.tendons:
        tendon, point = stressed.tendon, _middle(mesh, stressed)
        first = (tendon.jacking - stressed.after_friction, stressed.after_friction - stressed.after_set)
        losses = [loss[point] for loss in (*first, *history.later_losses(stressed, history.after[-1]))]
        rows.append([tendon.area, tendon.jacking, mesh.weights @ stressed.after_friction / tendon.E, *losses])
    area, jacking, elongation, *losses = np.array(rows, dtype=float).T
    A_p = results.result("losses.A_p", area, _("Area of the strands"), unit="mm^2", show=False)
    sigma_con = results.result("losses.sigma_con", jacking, _("Jacking stress"), unit="MPa", show=False)
    stretch = results.result("losses.Delta_L", elongation, _("Elongation"), unit="mm", symbol="ΔL", show=False)
    l1, l2, l4, l5, l6 = lost = [
        results.result(f"losses.sigma_l{n}", values, name, unit="MPa", show=False, scale=jacking.max())
        for (n, (name, _heading)), values in zip(_LOSSES.items(), losses, strict=True)
    ]
    own = calc.scope("losses", show=False)
    sigma_pe = own.step("sigma_pe", sigma_con - l1 - l2 - l4 - l5 - l6, _("Effective stress at the end"), unit="MPa")
    force = own.step("P_con", sigma_con * A_p, _("Jacking force"), unit="kN")

    titles = analysis.schedule.titles
    first_pier = [n for n, group in enumerate(groups, 1) if group.pier in (None, 2)]
    name = column(_("Tendon"), [group.name for group in groups])
    jacks = [
        column(_("Stressed in"), [titles[group.tendon.stage] for group in groups]),
        column(_("Strands"), [group.strands for group in groups]),
        column(_("Area"), A_p),
        column(force.description, force, decimals=0),
        column(stretch.description, stretch, decimals=0),
    ]
    stresses = [
        column(_("Jacking"), sigma_con, decimals=0),
        *(column(heading, step, decimals=1) for (_name, heading), step in zip(_LOSSES.values(), lost, strict=True)),
        column(_("Effective"), sigma_pe, decimals=0),
    ]
    others = _("The cantilever tendons over the other piers are in the file that is named below.")
    calc.table(
        _("Stressing of the tendons"),
        [name, *jacks],
        rows=first_pier,
        note=_("The elongation is that of the whole tendon under the jacks, after friction and before anchoring."),
    )
    calc.table(
        _("Losses at the middle of each tendon, at the end"),
        [name, *stresses],
        rows=first_pier,
        note=others if len(first_pier) < len(groups) else "",
    )
    calc.file("tendons.csv", _("Jacking force, elongation and losses of every tendon"), [name, *jacks, *stresses])
    return sigma_pe
