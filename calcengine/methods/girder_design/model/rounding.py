"""Rounds off the dead load's moment over the inner supports."""

import numpy as np

from calcengine.core import Array, Calculation, Given, Step, catalogue, column
from calcengine.core.functions import where
from calcengine.methods.erection import Erected
from calcengine.methods.girder_design.mechanics.search import first_greatest
from calcengine.methods.girder_design.sources import SUPPORT_MOMENT

_ = catalogue(__file__)


def round_peaks(calc: Calculation, erected: Erected, width: Given | None) -> tuple[Array, list[Step]]:
    """The sagging moment to add at each section, and the steps that it comes from."""
    z, girder = erected.z, erected.girder
    piers = girder.supports[1:-1]
    if width is None:
        return np.zeros_like(z), []
    if not piers.size:
        raise calc.refusal(width, "a girder of one span has no inner support whose moment could be rounded off")
    calc.heading(_("Moment over the inner supports"))
    code, l_b = calc.scope("rounding", source=SUPPORT_MOMENT), calc.input(width)
    results = code.procedure(
        "supports",
        _("The inner supports"),
        uses=[*erected.uses, *girder.steps],
        method=_(
            "The dead load's reaction is spread at 45° up to the centroid, which lowers the peak of its moment along a "
            "parabola, by no more than a tenth of $M_0$. That is the smallest of three hogging moments: the dead "
            "load's, and the whole permanent moment at completion and at the end of creep. Every moment of the dead "
            "load in this chapter is so reduced. The peaks of the other actions are kept."
        ),
    )
    moments = [
        own.steps["M_support"].array for own in (erected.final.dead, erected.complete.whole, erected.final.whole)
    ]
    hogging, pressed = np.maximum(-np.max(moments, axis=0), 0), np.maximum(erected.final.dead.R, 0)
    y = results.result(
        "y_b", girder.sections(piers).y_d, _("Height of the centroid"), unit="m", symbol="y_d", show=False
    )
    R = results.result("R_G", pressed[1:-1], _("Reaction"), unit="kN", symbol="R_0", show=False)
    M = results.result("M_G", hogging[1:-1], _("Hogging moment"), unit="kN*m", symbol="M_0", show=False)
    a = code.step("a", l_b + 2 * y, _("Spread length"), unit="m", symbol="a_0")
    relief = code.step(
        "M_relief",
        where(R * a / 8 < 0.1 * M, R * a / 8, 0.1 * M),
        _("Reduction"),
        unit="kN*m",
        symbol="M′",
        worked=first_greatest(M.array) + 1,
    )
    calc.table(
        _("Reduction of the moment over the inner supports"),
        [
            column(_("Support"), [str(n + 2) for n in range(len(piers))]),
            *(column(step.description, step) for step in (y, R, M, a, relief)),
        ],
    )
    shapes = np.maximum(1 - 2 * np.abs(z[:, None] - piers) / a.array, 0) ** 2
    return shapes @ relief.array, [relief]
