"""The results part: both methods side by side, the shapes and the stages."""

from collections.abc import Sequence

import numpy as np

from calcengine.core import Calculation, Column, Step, Words, catalogue, column

from . import figures
from .deflection import Model, Outcome, Pair
from .integration import DIVISIONS
from .ranges import STUBBY, is_stubby

_ = catalogue(__file__)

_CURVES = _(
    "$y_b$ is from bending and $y_s$ from shear; the total is $y_e$ or $y$. On a haunch the sloping bottom slab can "
    "carry more than the whole shear, so the refined $y_s$ may be negative or fall towards the tip."
)


def compare_methods(calc: Calculation, outcomes: Sequence[Outcome]) -> None:
    """The tip deflections of every case by both methods, and which of them governs."""
    calc.heading(_("The two methods side by side"))
    rows: list[tuple[Words, Words, Step, Step, Step, Step | None]] = []
    for outcome in outcomes:
        case, refined = outcome.case, outcome.tip.refined
        own = calc.scope(case.name, show=False)
        rows.append((case.title, _("Refined (governs)"), refined.bending, refined.shear, refined.total, None))
        for name, method, y in (
            ("difference", _("Equivalent inertia"), outcome.tip.equivalent),
            ("difference_webs_alone", _("Equivalent inertia, $rho_w$ = 1"), outcome.webs_alone),
        ):
            difference = None
            if refined.total.si:
                difference = own.cross_check(
                    name, y.total, refined.total, _("Difference from the refined method"), within=None
                )
            rows.append(("", method, y.bending, y.shear, y.total, difference))
    headings = (_("Case"), _("Method"), _("Bending"), _("Shear"), _("Total"), _("Against refined"))
    calc.table(_("Tip deflection"), [column(heading, [row[n] for row in rows]) for n, heading in enumerate(headings)])
    calc.text(
        _(
            "The refined method governs, because it integrates the real loads over the real sections. $I_ce$ is "
            "weighted for a load at the tip, so on a deep haunch it overstates the deflection under self-weight, whose "
            "moment lies mostly in the stiff part near the root. The equivalent-inertia method also loads the webs "
            "with the shear that the sloping bottom slab in fact carries."
        )
    )


def decimals_for(*deflections: Step) -> int:
    """The decimal places, in millimetres, that give the largest of these deflections four figures."""
    largest = 1e3 * max(np.abs(step.array).max() for step in deflections)
    return int(np.clip(3 - np.floor(np.round(np.log10(largest or 1), 9)), 0, 9))


def _methods(pair: Pair) -> list[Column]:
    decimals = decimals_for(pair.equivalent.total, pair.refined.total)
    return [
        column(method, step, decimals=decimals)
        for method, y in ((_("Equiv."), pair.equivalent), (_("Refined"), pair.refined))
        for step in (y.bending, y.shear, y.total)
    ]


def along_length(calc: Calculation, model: Model, outcomes: Sequence[Outcome]) -> None:
    """The deflected shapes, and their values at the tenth points."""
    calc.heading(_("Forces and deflections along the length"))
    shapes = [(outcome.case.title, outcome.along) for outcome in outcomes]
    figures.deflections(calc, _("Deflected shapes"), _("Distance from the root $x$"), model.x, shapes)
    for outcome in outcomes:
        V, M = outcome.forces
        calc.table(
            _("Forces and deflections along the length ({case})", case=outcome.case.title),
            [
                column(_("Position"), model.x),
                column(_("Shear force"), V),
                column(_("Moment"), M),
                *_methods(outcome.along),
            ],
            rows=range(1, DIVISIONS + 2, DIVISIONS // 10),
            note=_CURVES if outcome is outcomes[0] else "",
        )


def by_stage(calc: Calculation, model: Model, outcomes: Sequence[Outcome]) -> None:
    """The equivalent girder, the root forces and the tip deflection of each stage, shortest first."""
    if not (beam := model.staged):
        return
    calc.heading(_("Construction stages"))
    calc.text(
        _(
            "A stage is the same girder cut off at $l_s$, and is worked as above with five sections over that length. "
            "Its self-weight is cut off with it, and the tip load stands at its own tip. Each deflection is the total "
            "under that stage's loads, not the increment from the stage before, and is not a precamber."
        )
    )
    rows = (np.argsort(beam.length.array, kind="stable") + 1).tolist()
    stubby = is_stubby(model.girder, beam.length.array.min())
    calc.table(
        _("Equivalent girder of each stage"),
        [
            column(_("Length"), beam.length),
            *(column(_("Section {j}", j=j), beam.sections[j].slabs.I) for j in range(1, 5)),
            *(column(_("Equivalent"), step) for step in (beam.I_ce, beam.h_we, beam.t_be, beam.A_e)),
        ],
        rows=rows,
        note=_("Beam theory is rough for a stage that is shorter than {n} times the root's depth.", n=STUBBY)
        if stubby
        else "",
    )
    shapes = [(outcome.case.title, outcome.stages) for outcome in outcomes if outcome.stages]
    figures.deflections(
        calc, _("Tip deflection by stage"), _("Length of the stage $l_s$"), beam.length, shapes, marked=True
    )
    for outcome in outcomes:
        if (loads := outcome.case.staged) and outcome.stages:
            calc.table(
                _("Root forces and tip deflection by stage ({case})", case=outcome.case.title),
                [
                    column(_("Length"), beam.length),
                    column(_("Shear force"), loads.V_root),
                    column(_("Moment"), loads.M_root),
                    *_methods(outcome.stages),
                ],
                rows=rows,
            )
