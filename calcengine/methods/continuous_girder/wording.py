"""The chapter's purpose, its assumptions, the key to its tables, and its conclusion."""

import math
from collections.abc import Sequence

import numpy as np

from calcengine.core import Calculation, Step, Words, catalogue, joined

from .checks.scope import is_designed
from .inputs.girder import GirderInput
from .mechanics.solution import first_peak
from .results.effects import Outcome
from .sources import YANG_2022
from .structure.layout import Layout

_ = catalogue(__file__)


def introduce(calc: Calculation, spec: GirderInput, layout: Layout) -> None:
    """State the purpose and the assumptions."""
    r = layout.girder.rigidity
    calc.introduce(
        _("This chapter finds the girder's forces, displacements and reactions under each action, and combines them.")
        if spec.combination
        else _("This chapter finds the girder's forces, displacements and reactions under each action."),
        _(
            "The girder is linear elastic, with a level deck and {axis}, and is whole before any load acts. Every "
            "support is rigid, and square to the axis. Twin bearings hold deflection and twist, and a single bearing "
            "holds only its own point.",
            axis=_("one radius throughout") if layout.radius else _("a straight axis"),
        ),
        _(
            "Distortion of the cross-section is left out. Prestress, creep and shrinkage act only as far as they are "
            "given as loads."
        ),
        _(
            "$z$ runs along the axis from the first support. Loads and deflection are positive downward; sagging "
            "moments, upward reactions and tensile stresses are positive. Offsets, applied torques and twist are "
            "positive toward the outer side, and a bearing torque when it resists them. $V$ and $T$ fall along the "
            "girder under positive loads. The outer side is {side}.",
            side=_("the outside of the curve") if layout.radius else _("the upper one in the plan"),
        ),
        sources=[YANG_2022],
    )
    if layout.box:
        calc.assume(_("The corrugated webs carry shear but no bending, and are fully connected to the slabs."))
        calc.assume(
            _(
                "A beam theory gives neither distortion nor the slabs' local bending. Against a solid model, corner "
                "stresses were up to 16 % low under dead load with no inner diaphragms, and the face stress was nearly "
                "twice the theory's within 1 m of a thin diaphragm or a point load. A bearing force that is a small "
                "difference of large ones was up to 40 % low."
            )
        )
    names = (_("web shear"), _("shear lag"), _("restrained warping"))
    if absent := [name for name, kept in zip(names, r.kept, strict=True) if not kept]:
        calc.assume(
            _("Left out by the chosen theory, or for want of its rigidities: {effects}.", effects=joined([*absent]))
        )
    if not math.isfinite(r.GJ):
        calc.assume(_("No torsional rigidity is given, so twist is not reported."))


def explain_tables(calc: Calculation, layout: Layout, any_fixed: bool) -> None:
    """Say what the columns of the cases' tables hold."""
    parts: list[Words] = [_("In the tables $R_z$ is the reaction and $T_R$ the bearing torque.")]
    if layout.bearings.spacing:
        parts += [_("$R_e$ and $R_i$ are the forces in the outer and the inner bearing.")]
    if layout.box:
        parts += [_("$sigma_t$ and $sigma_b$ are the bending stresses in the top and bottom faces at the webs.")]
    if layout.box and layout.girder.rigidity.lags and any_fixed:
        parts += [
            _(
                "The shear-lag coefficient $lambda$ is their ratio to the stress of plane sections, and is left out "
                "where the moment is under 0.1 % of its greatest."
            )
        ]
    if layout.box and layout.girder.rigidity.warps:
        parts += [_("The warping stress $sigma_omega$ is the largest in the section, and adds with either sign.")]
    if layout.box and layout.girder.rigidity.lags:
        parts += [_("Reactions and point loads act on a knife edge, which overstates shear lag right under them.")]
    if not layout.radius:
        parts += [_("A case that gives no torque is shown without torque, twist and warping.")]
    calc.text(joined(parts, " ", ""))


def conclude(calc: Calculation, layout: Layout, cases: Sequence[Outcome], combined: Sequence[Outcome]) -> None:
    """Give the extremes of the combinations, or of the separate cases if there is no combination."""

    def governing(id: str, sign: int = 1) -> Step:
        steps = [outcome.steps[id] for outcome in combined or cases]
        return steps[first_peak(sign * np.array([step.si for step in steps]))]

    M_max, M_min, V, T = governing("M_max"), governing("M_min", -1), governing("V_abs"), governing("T_abs")
    calc.highlight(*(step for step in (M_max, M_min, V, T) if step.si))
    if layout.box:
        calc.highlight(governing("tau_max"))
    extremes = _(
        "the moment lies between {least} and {greatest}, and the shear reaches {shear}",
        least=M_min,
        greatest=M_max,
        shear=V,
    )
    sentences: list[Words]
    if combined:
        titles = joined([outcome.title for outcome in combined])
        sentences = [_("Under the combinations ({cases}), {extremes}.", cases=titles, extremes=extremes)]
    else:
        sentences = [
            _(
                "This chapter forms no combination. Under any one case alone, without factors or impact, {extremes}.",
                extremes=extremes,
            )
        ]
    if T.si:
        sentences.append(_("The torque reaches {torque}.", torque=T))
    if is_designed(calc):
        sentences.append(_("The chapter of design checks combines the cases with the dead load and the prestress."))
    calc.conclude(joined(sentences, " ", ""))
