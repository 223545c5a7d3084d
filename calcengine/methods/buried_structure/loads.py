"""The loads on the surface: the vehicle of JTG D60 as line loads, and a strip."""

from dataclasses import dataclass

import numpy as np

from calcengine.core import Calculation, Step, catalogue, column, holds
from calcengine.core.functions import constant, maximum, tan
from calcengine.methods.shared import JTG_D60, LANE_FACTORS

from .inputs import StripInput, VehicleInput
from .mechanics.loading import Strip, Vehicle
from .structure import Structure

_ = catalogue(__file__)

_AXLES, _BEHIND = (30, 120, 120, 140, 140), (0, 3, 4.4, 11.4, 12.8)


@dataclass(frozen=True)
class Traffic:
    """`P_r` is a rear axle's load, and `q` holds every axle's line load. `mu` is None where there is no impact."""

    lanes: Step
    P_r: Step
    track: Step
    behind: Step
    contact: Step
    q: Step
    mu: Step | None

    @property
    def vehicle(self) -> Vehicle:
        """The vehicle, for the model."""
        return Vehicle(self.q.array, self.behind.array, self.contact.si)


@dataclass(frozen=True)
class StripLoad:
    """Its pressure, its width and its centre."""

    p: Step
    b: Step
    x: Step

    @property
    def strip(self) -> Strip:
        """The strip, for the model."""
        return Strip(self.p.si, self.b.si, self.x.si)


@dataclass(frozen=True)
class Loads:
    """Either may be absent."""

    traffic: Traffic | None
    strip: StripLoad | None

    @property
    def steps(self) -> list[Step]:
        """All that the model reads."""
        of_traffic = [self.traffic.q, self.traffic.behind, self.traffic.contact] if self.traffic else []
        return of_traffic + ([self.strip.p, self.strip.b, self.strip.x] if self.strip else [])


def strip_load(calc: Calculation, spec: StripInput, built: Structure) -> StripLoad:
    """Take the strip, and say if the model cannot hold it."""
    p = calc.input(spec.pressure)
    b = calc.input(spec.width)
    x = calc.input(spec.at)
    if not holds(abs(x) < built.W):
        raise calc.refusal(spec.at, f"found {x}, outside the model's half width of {built.W}")
    if holds(abs(x) - b / 2 > built.shape.S / 2 + built.shape.H + built.shape.height):
        calc.warn(_("The strip load, at {place}, is too far from the structure to matter. Check its place.", place=x))
    if holds(abs(x) + b / 2 > built.W):
        calc.assume(_("The part of the strip load that lies beyond the model's sides is left out."))
    return StripLoad(p, b, x)


def traffic(calc: Calculation, spec: VehicleInput, built: Structure) -> Traffic:
    """Spread the wheels along the culvert, for the worst number of lanes."""
    calc.heading(_("Vehicle load"))
    calc.text(
        _(
            "The wheels spread at 30° along the culvert, and areas that overlap merge. They are not spread across "
            "the span, since the model's soil does that. The code does not say how its rule applies to a plane "
            "model, so this is a judgement."
        )
    )
    H, unit = built.shape.H, built.section.size.units.force
    lanes = calc.input(spec.lanes)
    code = calc.scope("vehicle", source=JTG_D60.clause("4.3.1"))
    P = code.given("P", _AXLES, _("Axle loads"), unit="kN", show=False)
    behind = code.given("a", _BEHIND, _("Distance of each axle behind the first"), unit="m", show=False)
    P_r = code.given("P_r", _AXLES[-1], _("Load of a rear axle"), unit="kN")
    track = code.given("s_w", "1.8 m", _("Track of the wheels"))
    b_1 = code.given("b_1", "0.6 m", _("Wheel contact along the culvert"))
    a_1 = code.given("a_1", "0.2 m", _("Wheel contact across the span"))

    spread = calc.scope("vehicle", source=JTG_D60.clause("4.3.4"))
    b = spread.step("b", b_1 + 2 * H * tan(constant(30, "deg")), _("Spread of a wheel along the culvert"), unit="m")
    q_r = _rear_line_load(code, round(lanes.si), P_r, b, track, unit)
    q = calc.scope("vehicle").step("q", q_r * P / P_r, _("Line load of each axle"), unit=unit, show=False)
    calc.table(
        _("Axle loads and their line loads"),
        [
            column(_("Axle"), [str(number) for number in range(1, len(_AXLES) + 1)]),
            column(_("Behind the first"), behind),
            column(_("Axle load"), P),
            column(_("Line load"), q),
        ],
        note=_("$q$ = $q_r$·$P$/$P_r$, which includes the lane factor."),
    )
    mu = None
    if holds(H < constant(0.5, "m")):
        mu = code.given("mu", 0.3, _("Impact factor, under less than 0.5 m of cover"), source=JTG_D60.clause("4.3.2"))
    else:
        calc.text(_("The cover is at least 0.5 m, so there is no impact (JTG D60-2015, 4.3.2)."))
    return Traffic(lanes, P_r, track, behind, a_1, q, mu)


def _rear_line_load(code: Calculation, lanes: int, P_r: Step, b: Step, track: Step, unit: str) -> Step:
    """Wheels act alone, or merge with those of the next vehicle, or all merge."""
    if lanes == 1:
        xi = code.given("xi", LANE_FACTORS[0], _("Lane factor"))
        if holds(b > track):
            return code.step("q_r", xi * P_r / (b + track), _("Line load of a rear axle"), unit=unit)
        return code.step("q_r", xi * P_r / (2 * b), _("Line load of a rear axle"), unit=unit)

    gap = code.given("s_v", "1.3 m", _("Distance between the wheels of two vehicles"))
    m = code.given("m", np.arange(1, lanes + 1), _("Vehicles abreast"), symbol="n_v")
    xi = code.given("xi", LANE_FACTORS[:lanes], _("Lane factor for each number of vehicles"))
    if holds(b > track):
        q_m = code.step(
            "q_m",
            xi * m * P_r / (b + m * track + (m - 1) * gap),
            _("Line load for each number of vehicles"),
            unit=unit,
            symbol="q_v",
        )
        return code.step("q_r", maximum(q_m), _("Line load of a rear axle"), unit=unit)
    if holds(b > gap):
        worst = maximum(xi.item(1) * P_r / (2 * b), xi.item(2) * P_r / (b + gap))
        return code.step("q_r", worst, _("Line load of a rear axle"), unit=unit)
    return code.step("q_r", xi.item(1) * P_r / (2 * b), _("Line load of a rear axle"), unit=unit)
