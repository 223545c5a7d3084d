"""The webs' shear stress: at the root, and along the length as in the paper's Figure 12."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calcengine.core import Calculation, Step, catalogue, column
from calcengine.methods.shared import MA_2018

from . import figures
from .deflection import Model, Outcome
from .integration import DIVISIONS

_ = catalogue(__file__)


class _Sections(NamedTuple):
    """The lever arm, its fall per length, and the web, at each point along the length."""

    z: Step
    s: Step
    h_w: Step
    t_w: Step


def at_root(calc: Calculation, model: Model, outcomes: Sequence[Outcome]) -> None:
    """The webs' stress at the root in every case, and the stress over the depth under the largest shear."""
    calc.heading(_("Shear stress at the root"))
    root = model.whole.root
    S, n_w, t_w, I = model.S, model.girder.webs, root.size["t_w"], root.slabs.I
    for outcome in outcomes:
        case, V_A = outcome.case, outcome.case.whole.V_root
        calc.scope(case.name).step(
            "tau_w",
            V_A * S / (n_w * t_w * I),
            _("Shear stress in the webs ({case})", case=case.title),
            unit="MPa",
            source=MA_2018.eq(23),
        )
    worst = max((outcome.case for outcome in outcomes), key=lambda case: abs(case.whole.V_root.si))
    if worst.whole.V_root.si:
        figures.stress(calc, root, n_w, worst.whole.V_root, worst.title)


def along_length(calc: Calculation, model: Model, outcomes: Sequence[Outcome]) -> None:
    """The webs' stress by three assumptions. Every case is drawn, and that of the largest shear is worked."""
    calc.heading(_("Shear stress in the webs along the length"))
    sections = _sections(calc.scope("along"), model)
    worst = max(outcomes, key=lambda outcome: np.abs(outcome.forces[0].array).max())
    stresses = {
        outcome.case.name: _stresses(
            calc.scope(f"{outcome.case.name}.along", show=outcome is worst), model, sections, outcome
        )
        for outcome in outcomes
    }
    calc.table(
        _("Shear stress in the webs along the length ({case})", case=worst.case.title),
        [column("", step) for step in (model.x, *worst.forces, *sections, *stresses[worst.case.name])],
        rows=range(1, DIVISIONS + 2, DIVISIONS // 10),
    )
    figures.web_stresses(calc, model.x, [(outcome.case.title, stresses[outcome.case.name]) for outcome in outcomes])


def _sections(calc: Calculation, model: Model) -> _Sections:
    girder, x = model.girder, model.x.array
    found = calc.procedure(
        "sections",
        _("The sections along the length"),
        uses=[*girder.geometry, model.x],
        method=_(
            "The table holds the section at each tenth point. The lever arm $z$ is $I$/$S$, and $s$ is its fall per "
            "length. The stress is taken as uniform over the web's height."
        ),
    )
    sections, reach = girder.profile.at(x), 1e-4 * girder.length.si
    fall = girder.profile.fall(np.clip(x, reach, x[-1] - reach), reach)
    fall[np.abs(fall) < 5e-4] = 0  # what the finite difference leaves where a haunch ends level
    return _Sections(
        found.result("z", sections.lever_arm, _("Lever arm"), unit="m", show=False),
        found.result("s", fall, _("Fall of the lever arm per length"), unit="", show=False, scale=1.0),
        found.result("h_w", sections.h_w, _("Clear height of the web"), unit="m", show=False),
        found.result("t_w", sections.t_w, _("Thickness of the web"), unit="mm", show=False),
    )


def _stresses(calc: Calculation, model: Model, sections: _Sections, outcome: Outcome) -> tuple[Step, Step, Step]:
    """Each formula is worked at the tenth point where the refined stress is greatest."""
    (V, M), (z, s, h_w, t_w), n_w = outcome.forces, sections, model.girder.webs
    refined = np.abs(V.array - M.array * s.array / z.array) / (z.array * t_w.array)
    every = DIVISIONS // 10
    point = every * int(np.argmax(np.round(refined[::every] / (refined.max() or 1), 9))) + 1
    tau_1 = calc.step(
        "tau_webs_alone",
        V / (n_w * t_w * h_w),
        _("Shear stress if the webs took all the shear"),
        unit="MPa",
        symbol="tau_1",
        source=MA_2018.at(_("section 5")),
        worked=point,
    )
    tau_w = calc.step(
        "tau_w",
        V / (n_w * t_w * z),
        _("Shear stress in the webs, with the slabs taking their share"),
        unit="MPa",
        source=MA_2018.eq(23),
        worked=point,
    )
    tau_r = calc.step(
        "tau_refined",
        (V - M * s / z) / (n_w * t_w * z),
        _("Shear stress in the webs, with the Résal effect too"),
        unit="MPa",
        symbol="tau_r",
        worked=point,
    )
    return tau_1, tau_w, tau_r
