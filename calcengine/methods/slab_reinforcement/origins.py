"""What a moment's origin in a `flange` chapter says: its sense, and whether it is the right step."""

import re

from calcengine.core import Calculation, Step, catalogue, holds

from .inputs import Face

_ = catalogue(__file__)

_FACTORED = re.compile(r".+\.m_d")
_SERVICE = re.compile(r".+\.m_(frequent|quasi_permanent)")
_PART = re.compile(r".+\.(m_(design|dead|root|inside|fillet_end|middle)|dead\.(slab|edge_beam|surfacing|barrier))")
"""The moment of the wheels alone, or of dead load alone."""
_LEAST_SHARE = 0.2
"""Traffic alone gives a frequent moment of 0.7/(1.8 × 1.45) = 0.27 of the design moment, and dead load gives more."""


def _moments(calc: Calculation, moment: Step) -> list[Step]:
    """The moments of `flange` chapters that a value is worked out from, directly or through sheets."""
    found, seen, waiting = [], set(), list(moment.uses)
    while waiting:
        step = calc.find(waiting.pop(0))
        if step.id in seen:
            continue
        seen.add(step.id)
        if _is_of_a_flange(step):
            found.append(step)
        elif step.expression is not None:
            waiting += step.uses
    return found


def _is_of_a_flange(step: Step) -> bool:
    """A sheet may use the same names, but its symbols are its names, and its `m_d` rests on no `factors.vehicle`."""
    if _FACTORED.fullmatch(step.id):
        return any(id.endswith(".factors.vehicle") for id in step.uses)
    return bool(_SERVICE.fullmatch(step.id) or _PART.fullmatch(step.id)) and not step.id.endswith(f".{step.symbol}")


def warn_of_moment(calc: Calculation, M_d: Step, h: Step) -> None:
    """Warn of a design moment that holds no load factors, or that belongs to a thinner section."""
    moments = _moments(calc, M_d)
    factored = [step for step in moments if _FACTORED.fullmatch(step.id)]
    if moments and not factored and M_d.si <= sum(abs(step.si) for step in moments) * (1 + 1e-9):
        calc.warn(
            _(
                "The design moment is taken from an unfactored or a service moment ({what}). The factored moment "
                "$m_d$ is expected.",
                what=moments[0].description,
            )
        )
    for step in factored:
        t = _thickness(calc, step)
        if holds(h > t):
            calc.warn(_("The section is {h} deep, but the slab is {t} thick where its moment acts.", h=h, t=t))


def face_in_tension(calc: Calculation, M_d: Step) -> Face | None:
    """Known only where every moment that `M_d` is taken from bends the deck in the same sense."""
    sagging = {step.id.endswith(".box.middle.m_d") for step in _moments(calc, M_d) if _FACTORED.fullmatch(step.id)}
    if len(sagging) != 1:
        return None
    return "bottom" if sagging.pop() else "top"


def _thickness(calc: Calculation, m_d: Step) -> Step:
    """The thickness of the slab where a factored moment acts."""
    place = m_d.id.removesuffix(".m_d")
    return calc.find(f"{place}.thickness" if ".box." in place else f"{place}.root_thickness")


def warn_of_service(calc: Calculation, M_d: Step, M_s: Step, M_l: Step) -> None:
    """Warn of service moments that are another combination, only a part of one, or out of scale with `M_d`."""
    for moment, name in ((M_s, ".m_frequent"), (M_l, ".m_quasi_permanent")):
        origins = _moments(calc, moment)
        if len(origins) == 1 and not origins[0].id.endswith(name):
            calc.warn(
                _(
                    "{what}: it is taken from another moment ({other}).",
                    what=moment.description,
                    other=origins[0].description,
                )
            )
    if M_s.si and holds(M_s >= M_d):
        calc.warn(
            _(
                "The design moment, {M_d}, is no larger than the frequent one, {M_s}. It may be unfactored.",
                M_d=M_d,
                M_s=M_s,
            )
        )
    if _moments(calc, M_s):
        return
    if holds(M_s < _LEAST_SHARE * M_d):
        calc.warn(_("The frequent moment, {M_s}, is less than a fifth of the design moment, {M_d}.", M_s=M_s, M_d=M_d))
    if holds(M_l < _LEAST_SHARE * M_s):
        calc.warn(
            _("The quasi-permanent moment, {M_l}, is less than a fifth of the frequent one, {M_s}.", M_l=M_l, M_s=M_s)
        )
