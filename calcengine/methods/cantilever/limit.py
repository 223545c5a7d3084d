"""The deflection limit, held against the refined deflection with the code's reduced bending stiffness."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calcengine.core import Calculation, Check, Step, Term, Words, catalogue, holds
from calcengine.methods.shared import JTG_3362

from .deflection import Outcome
from .girder import Girder
from .inputs import CantileverInput, DeflectionLimit
from .integration import Beam, Loading

_ = catalogue(__file__)

_RIGIDITY = JTG_3362.clause("6.5.2")
_LOOSEST = 100
"""Length over allowed deflection, below which a limit holds nothing back."""


class _Peak(NamedTuple):
    """Where the checked deflection is greatest in size, and its two parts there before any factor, in SI."""

    x: float
    bending: float
    shear: float
    size: float


def check_deflections(
    calc: Calculation, spec: CantileverInput, girder: Girder, outcomes: Sequence[Outcome]
) -> Outcome | None:
    """Check each case that has a limit, whole and at every stage. Gives the one nearest its limit."""
    limited: list[tuple[Outcome, DeflectionLimit]] = []
    for outcome in outcomes:
        if limit := spec.case[outcome.case.name].deflection_limit or spec.deflection_limit:
            limited.append((outcome, limit))
        else:
            calc.not_checked(_("The deflection, for which no limit is given ({case}).", case=outcome.case.title))
    if not limited:
        return None

    calc.not_checked(_("The long-term deflection; the checked value has no long-term factor."))
    calc.heading(_("Deflection limit"))
    calc.text(
        _(
            "The check takes the deflections of the refined method, with the slabs' bending stiffness reduced to "
            "$k_B$·$E_c$·$I$. The shear deflection is unchanged."
        )
    )
    if girder.stages:
        calc.text(
            _(
                "Every construction stage is held to the limit too. The stage that comes nearest to its limit has a "
                "check of its own below, unless it is the whole cantilever."
            )
        )
    k_B = calc.input(spec.stiffness_factor, source=_RIGIDITY)
    utilisations: list[float] = []
    for outcome, limit in limited:
        own = calc.scope(outcome.case.name)
        utilisations.append(_check_whole(own, girder, outcome, limit, k_B).utilisation or 0.0)
        _check_stages(own, girder, outcome, limit, k_B)
    return limited[int(np.argmax(np.round(utilisations, 9)))][0]


def _check_whole(calc: Calculation, girder: Girder, outcome: Outcome, limit: DeflectionLimit, k_B: Step) -> Check:
    case, l = outcome.case, girder.length
    if limit.length and not holds(_allowed(calc, limit, l) <= l / _LOOSEST):
        calc.warn(
            _(
                "The deflection_limit of {y} is more than 1/{n} of the length. Check its size and unit.",
                y=calc.input(limit.length),
                n=_LOOSEST,
            )
        )
    peak = _peak(girder.whole, case.loading, k_B)
    if peak.x == girder.whole.x[-1]:
        y_b, y_s = outcome.tip.refined.bending, outcome.tip.refined.shear
    else:
        y_b, y_s = _record_peak(calc, girder, outcome, peak, k_B)
    y_d = _checked(calc, y_b, y_s, k_B, case.title)
    return calc.check(
        "deflection", y_d <= _allowed(calc, limit, l), _("Deflection of the cantilever ({case})", case=case.title)
    )


def _check_stages(calc: Calculation, girder: Girder, outcome: Outcome, limit: DeflectionLimit, k_B: Step) -> None:
    if not girder.stages:
        return
    case = outcome.case
    peaks = [_peak(beam, case.loading, k_B) for beam in girder.staged]
    share = np.array([peak.size for peak in peaks]) / (girder.stages.array if limit.ratio else 1)
    n = int(np.argmax(np.round(share / (share.max() or 1), 9))) + 1
    l_s = girder.stages.item(n)
    if not share.any() or holds(l_s >= girder.length):
        return
    stage = calc.scope("stages")
    y_b, y_s = _record_peak(stage, girder, outcome, peaks[n - 1], k_B)
    y_d = _checked(stage, y_b, y_s, k_B, _("{case}, stage {n}", case=case.title, n=n))
    stage.check(
        "deflection",
        y_d <= _allowed(calc, limit, l_s),
        _("Deflection at stage {n}, the worst ({case})", n=n, case=case.title),
    )


def _peak(beam: Beam, loading: Loading, k_B: Step) -> _Peak:
    response = beam.respond(loading)
    sizes = np.abs(response.bending / k_B.si + response.shear)
    at = -1 if sizes[-1] >= sizes.max() else int(np.argmax(sizes))
    return _Peak(response.x[at], response.bending[at], response.shear[at], sizes[at])


def _record_peak(calc: Calculation, girder: Girder, outcome: Outcome, peak: _Peak, k_B: Step) -> tuple[Step, Step]:
    found = calc.procedure(
        "peak",
        _("Where the deflection is greatest ({case})", case=outcome.case.title),
        uses=[*outcome.case.uses, *girder.stiffness, *([girder.stages] if girder.stages else []), k_B],
        method=_("The refined method's deflections at the point where the checked value is greatest, up or down."),
    )
    found.result("peak.x", peak.x, _("Distance from the root"), unit="m")
    y_b = found.result("peak.y_bending", peak.bending, _("Bending deflection"), unit="mm", symbol="y_b")
    y_s = found.result("peak.y_shear", peak.shear, _("Shear deflection"), unit="mm", symbol="y_s")
    return y_b, y_s


def _checked(calc: Calculation, y_b: Step, y_s: Step, k_B: Step, title: Words) -> Step:
    return calc.step(
        "y_d", abs(y_b / k_B + y_s), _("Deflection for the check ({case})", case=title), unit="mm", source=_RIGIDITY
    )


def _allowed(calc: Calculation, limit: DeflectionLimit, length: Term) -> Term:
    if limit.ratio:
        return length / calc.input(limit.ratio)
    assert limit.length, "DeflectionLimit holds one of the two"
    return calc.input(limit.length)
