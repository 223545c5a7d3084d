"""AASHTO's ring compression: the thrust in closed form, with that code's own factors."""

from calcengine.core import Calculation, Step, Term, catalogue, holds
from calcengine.core.functions import constant, maximum, minimum, summed

from ..loads import Loads, StripLoad, Traffic
from ..sources import AASHTO
from ..structure import Structure
from .resistance import Resistance

_ = catalogue(__file__)


def ring_compression(calc: Calculation, built: Structure, loads: Loads) -> Step:
    """The factored thrust of the soil over the span, and of the live load that spreads down to the crown."""
    calc.heading(_("Ring compression"))
    calc.text(
        _(
            "This hand method is independent of the model. It takes AASHTO's own load factors, which are 1.95 on the "
            "soil and 1.75 on live load, and no importance factor."
        )
    )
    calc = calc.scope("ring", source=AASHTO.clause("12.7.2.2"))
    H, S, unit = built.shape.H, built.shape.S, built.section.size.units.force
    T_G = calc.step("T_G", built.gamma * H * S / 2, _("Ring thrust of the soil"), unit=unit)
    terms: list[Term] = [1.95 * T_G]
    if loads.traffic and holds(H > maximum(constant(8, "ft"), S)):
        calc.text(_("The cover exceeds both 8 ft and the span, so this rule leaves the vehicle out."))
    elif loads.traffic:
        terms.append(1.75 * _of_vehicle(calc, built, loads.traffic))
    if loads.strip:
        terms.append(1.75 * _of_strip(calc, built, loads.strip))
    return calc.step("T", summed(*terms), _("Factored ring thrust"), unit=unit, symbol="T_r")


def check_ring(calc: Calculation, T_r: Step, wall: Resistance, seam: Step | None) -> None:
    """Hold the ring thrust against the wall and the seams."""
    calc = calc.scope("ring")
    calc.check(
        "wall",
        T_r <= wall.A * minimum(wall.f_y, wall.f_cr),
        _("Yield and buckling under ring compression"),
        source=AASHTO.clause("12.7.2.3"),
    )
    if seam:
        calc.check("seam", T_r <= 0.67 * seam, _("Seams under ring compression"), source=AASHTO.clause("12.7.2.5"))


def _of_vehicle(calc: Calculation, built: Structure, traffic: Traffic) -> Step:
    H, S = built.shape.H, built.shape.S
    calc.text(
        _(
            "The two rear axles of one JTG vehicle are spread by AASHTO's rule, with its factor of 1.2 for a single "
            "lane. Areas that overlap are merged, and carry all their wheels; that part of the rule is not checked "
            "against the code's text."
        )
    )
    spread = calc.scope(source=AASHTO.clause("3.6.1.2.6"))
    w = spread.step(
        "b_w_1", constant(20, "in") + 1.15 * H + 0.06 * S, _("One wheel's spread along the culvert"), unit=S.unit
    )
    l = spread.step("l_w_1", constant(10, "in") + 1.15 * H, _("One wheel's spread across the span"), unit=S.unit)
    s_a = calc.step("s_a", traffic.behind.item(5) - traffic.behind.item(4), _("Spacing of the rear axles"), unit="m")
    both_wheels, both_axles = holds(w > traffic.track), holds(l > s_a)
    if both_wheels:
        w = calc.step("b_w", w + traffic.track, _("Loaded length along the culvert"), unit=S.unit)
    if both_axles:
        l = calc.step("l_w", l + s_a, _("Loaded length across the span"), unit=S.unit)
    wheels = (2 if both_wheels else 1) * (2 if both_axles else 1)
    IM = calc.step(
        "IM",
        maximum(0, 0.33 * (1 - H / constant(8, "ft"))),
        _("Dynamic allowance"),
        unit="",
        symbol="mu_A",
        source=AASHTO.clause("3.6.2.2"),
    )
    p_L = spread.step(
        "p_L", 1.2 * (1 + IM) * wheels * (traffic.P_r / 2) / (w * l), _("Vehicle's pressure at the crown"), unit="kPa"
    )
    return _live_thrust(calc, built, p_L, l, "Q")


def _of_strip(calc: Calculation, built: Structure, strip: StripLoad) -> Step:
    spread = calc.scope(source=AASHTO.clause("3.6.1.2.6"))
    l = spread.step(
        "l_S", strip.b + 1.15 * built.shape.H, _("The strip's spread, as if it were over the crown"), unit=strip.b.unit
    )
    p = spread.step("p_S", strip.p * strip.b / l, _("Strip's pressure at the crown"), unit="kPa", symbol="p_L_S")
    return _live_thrust(calc, built, p, l, "S")


def _live_thrust(calc: Calculation, built: Structure, p: Step, l: Step, mark: str) -> Step:
    S = built.shape.S
    F = calc.step(
        f"F_{mark}", maximum(0.75 * S / l, constant(15, "in") / S, 1), _("Factor for a short loaded length"), unit=""
    )
    return calc.step(
        f"T_{mark}",
        p * minimum(l, S) * F / 2,
        _("Ring thrust of the vehicle") if mark == "Q" else _("Ring thrust of the strip"),
        unit=built.section.size.units.force,
    )
