"""The table of formwork levels, and the same as a file for the site."""

import numpy as np

from calcengine.core import Calculation, Step, Term, catalogue, column
from calcengine.core.functions import interp
from calcengine.methods.erection.inputs import FormworkInput
from calcengine.methods.erection.model.analysis import Analysis
from calcengine.methods.erection.model.girder import named_case
from calcengine.methods.erection.model.reading import each, one_or_each

from .camber import Camber

_ = catalogue(__file__)


def record_formwork(calc: Calculation, analysis: Analysis, spec: FormworkInput, camber: Camber) -> Step:
    """Add the allowances to the camber, and set it on the design levels. Gives the rise above those levels."""
    calc.heading(_("Formwork levels"))
    own, joints = calc.scope("formwork"), camber.joints
    raised: Term = camber.total
    added = []
    if spec.traveller_deflection:
        added.append(_traveller(calc, analysis, spec, camber))
        raised = raised + added[-1]
    if spec.traffic:
        added.append(_traffic(calc, analysis, spec.traffic, joints))
        raised = raised + calc.input(spec.traffic_share) * added[-1]
    rise = camber.total
    if added:
        rise = own.step("rise", raised, _("Rise of the formwork above the design level"), unit="mm", symbol="f_0")

    results = own.procedure(
        "depths",
        _("Levels of the top and the soffit"),
        uses=[joints, *analysis.girder.section_steps],
        method=_(
            "$H_0$ is the design level of the top of the girder, and $D$ the girder's depth at the joint. The levels "
            "hold for the moment when the formwork is set, and make no allowance for temperature."
        ),
        equations=[f"H_t = H_0 + {rise.symbol}", "H_b = H_t - D"],
    )
    D = results.result(
        "D", analysis.girder.sections(joints.array).depth, _("Depth of the girder"), unit="m", show=False
    )
    tabled = own.scope(show=False)  # a step's four figures are too few for a level
    H_0 = tabled.step("H_0", _design_level(calc, spec, joints), _("Design level"), unit="m")
    H_t = tabled.step("H_top", H_0 + rise, _("Formwork level of the top"), unit="m", symbol="H_t")
    H_b = tabled.step("H_soffit", H_t - D, _("Formwork level of the soffit"), unit="m", symbol="H_b")

    position = column(_("Position"), joints, decimals=2)
    rises = [
        column(_("Camber"), camber.total, decimals=1),
        *(column(step.description, step, decimals=1) for step in added),
        *([column(_("Rise"), rise, decimals=1)] if added else []),
    ]
    design = column(H_0.description, H_0 if len(H_0.array) > 1 else [H_0] * len(joints.array), decimals=3)
    levels = [(_("Top"), H_t), (_("Depth"), D), (_("Soffit"), H_b)]
    note = _("No design level is given, so levels are measured from the top of the finished girder.")
    calc.table(
        _("Formwork levels"),
        [position, camber.names, *rises, design, *(column(heading, step, decimals=3) for heading, step in levels)],
        note=note if spec.deck_level.is_default else "",
    )
    in_full = [column(step.description, step) for _heading, step in levels]
    movements = [column(step.description, step) for step in camber.movements]
    calc.file(
        "formwork.csv",
        _("Formwork levels and each joint's movements, for the site"),
        [camber.names, position, design, *in_full, *rises, *movements],
    )
    return rise


def _traveller(calc: Calculation, analysis: Analysis, spec: FormworkInput, camber: Camber) -> Step:
    assert spec.traveller_deflection and analysis.schedule.cantilevers
    count = analysis.schedule.cantilevers.count - 1
    given = one_or_each(calc, spec.traveller_deflection, count, "for each segment")
    results = calc.scope("formwork").procedure(
        "traveller",
        _("The traveller's own deflection"),
        uses=[given, camber.joints],
        method=_(
            "The deflection $f_g$ is added at the tip of each segment, and not at the supports or the pier tables."
        ),
    )
    by_stage = np.concatenate([[0], each(given, count), [0]])
    return results.result("f_g", by_stage[camber.cast_in], _("Traveller"), unit="mm", show=False)


def _traffic(calc: Calculation, analysis: Analysis, name: str, joints: Step) -> Step:
    model = analysis.girder.model
    case = named_case(calc, model, "formwork.traffic", name)
    if case.sort != "lane":
        raise calc.refusal("formwork.traffic", f"'{name}' is not a lane case of the girder")
    calc.setting(_("Lane case for the camber"), case.title, "formwork.traffic")
    results = calc.scope("formwork").procedure(
        "lane",
        _("The traffic's deflection"),
        uses=[joints, *case.steps, *model.steps],
        method=_(
            "The girder's influence lines give each joint's greatest downward deflection $f_q$. It is a characteristic "
            "value, without impact and without the long-term factor."
        ),
    )
    return results.result("f_q", model.envelopes(name, joints.array)["w"].high, _("Traffic"), unit="mm", show=False)


def _design_level(calc: Calculation, spec: FormworkInput, joints: Step) -> Term:
    z = joints.array
    if spec.at is None:
        levels = one_or_each(calc, spec.deck_level, len(z), "for each joint; or give their positions as `at`")
        return levels if len(levels.array) > 1 else levels.item(1)
    levels, at = calc.input(spec.deck_level), calc.input(spec.at)
    if len(at.array) != len(levels.array):
        raise calc.refusal(spec.at, f"found {len(at.array)} positions for {len(levels.array)} values of `deck_level`")
    if (np.diff(at.array) <= 0).any() or at.array[0] > 0 or at.array[-1] < z[-1] * (1 - 1e-12):
        raise calc.refusal(spec.at, f"the positions must rise, from 0 to the end of the girder at {z[-1]:.10g} m")
    return interp(joints, at, levels)
