"""The limits on cover, flexibility and movement."""

from typing import Protocol

from calcengine.core import Apply, Calculation, Check, Source, Step, Term, Words, catalogue, holds
from calcengine.core.functions import constant, maximum, sqrt, summed

from ..model import Model, interface_name
from ..results import Recorded
from ..sources import AASHTO, KDS
from ..structure import Structure

_ = catalogue(__file__)

_DEEP = constant(100, "mm")
"""A corrugation at least this deep is a deep corrugation."""
_FLEXIBILITY = ((13, 0.246), (25.4, 0.188), (100, 0.114))
"""The limit in mm/N, for corrugations up to each depth in mm."""


class Judge(Protocol):
    """A calculation's `check`, or its `guard`."""

    def __call__(self, name: str, condition: Apply, description: Words, *, source: Source) -> Check: ...


def check_details(calc: Calculation, judge: Judge, model: Model, recorded: Recorded) -> Step:
    """Hold the structure to each limit. Returns the crown's greatest movement."""
    calc.heading(_("Checks of cover, flexibility and movement"))
    _cover(calc, judge, model.built)
    _flexibility(calc, judge, model.built)
    return _movement(calc, judge, model, recorded)


def _cover(calc: Calculation, judge: Judge, built: Structure) -> None:
    H, S, D_v = built.shape.H, built.shape.S, built.shape.D_v
    aashto, kds = AASHTO.table("12.6.6.3-1"), KDS.clause("4.5.4.2.2")
    H_A = calc.step("H_A", maximum(S / 8, constant(12, "in")), _("Least cover, AASHTO"), unit=H.unit, source=aashto)
    H_K = calc.step(
        "H_K",
        maximum(constant(0.6, "m"), S / 6 * sqrt(S / D_v), constant(0.4, "m") * (S / D_v) ** 2),
        _("Least cover, KDS"),
        unit=H.unit,
        source=kds,
    )
    H_min = calc.step("H_min", maximum(H_A, H_K), _("Least cover by both codes"), unit=H.unit)
    judge("cover", H >= H_min, _("Depth of cover"), source=kds if holds(H_K >= H_A) else aashto)


def _flexibility(calc: Calculation, judge: Judge, built: Structure) -> None:
    depth = built.section.size.depth
    if holds(depth >= _DEEP):
        calc.not_checked(_("Flexibility for handling: no limit was found for so deep a corrugation."))
        return
    limit = next(limit for most, limit in _FLEXIBILITY if holds(depth <= constant(most, "mm")))
    source = AASHTO.clause("12.7.2.6")
    FF_max = calc.given(
        "FF_max",
        limit,
        _("Limit of the flexibility factor"),
        unit="mm/N",
        symbol="F_f_max",
        source=AASHTO.table("12.5.6.1-1"),
    )
    FF = calc.step("FF", built.shape.S**2 / built.EI, _("Flexibility factor"), unit="mm/N", symbol="F_f", source=source)
    judge("flexibility", FF <= FF_max, _("Flexibility for handling"), source=source)


def _movement(calc: Calculation, judge: Judge, model: Model, recorded: Recorded) -> Step:
    built, traffic = model.built, model.loads.traffic
    unit, source = built.section.size.units.length, KDS.clause("4.5.4.1.11")
    movements = []
    for interface in model.cases:
        terms: list[Term] = [recorded[interface, "fill"]["w_abs"]]
        if model.loads.strip:
            terms.append(abs(recorded[interface, "strip"]["w_crown"]))
        if traffic:
            w_Q = abs(recorded[interface, "vehicle"]["w_crown"])
            terms.append((1 + traffic.mu) * w_Q if traffic.mu else w_Q)
        movements.append(
            calc.step(
                f"{interface}.w_sum",
                summed(*terms),
                _(
                    "Movements of the crown under the fill and any live load, {interface}",
                    interface=interface_name(interface),
                ),
                unit=unit,
                symbol=f"w_{interface[0]}",
            )
        )
    w_max = calc.step(
        "w_max", maximum(*movements) if movements[1:] else movements[0], _("Greatest movement of the crown"), unit=unit
    )
    share = 0.02 if holds(built.section.size.depth >= _DEEP) else 0.05
    judge("deflection", w_max <= share * built.shape.height, _("Movement of the crown"), source=source)
    return w_max
