"""Places the vehicle of JTG D60 on the flange."""

from dataclasses import dataclass, replace

import numpy as np

from calcengine.core import Calculation, Step, Term, Words, as_node, catalogue, evaluate, holds
from calcengine.core.functions import constant, summed
from calcengine.methods.shared import JTG_3362, JTG_D60

from .inputs import SurfacingInput, VehicleInput
from .loading import Row, collect, tabulate
from .mechanics.plate import Patches
from .model import Flange, Loads, WholeVehicle

_ = catalogue(__file__)

_VEHICLE = JTG_D60.clause("4.3.1")


@dataclass(frozen=True)
class _Line:
    """The part of a line of wheels that is on the flange. `share` is None where that is all of it."""

    x: Step
    across: Step
    share: Step | None = None


@dataclass(frozen=True)
class Vehicle:
    """Its wheels' patch on the slab, its axles, and its distances across the deck."""

    spec: VehicleInput
    b_2: Step
    a_2: Step
    weights: Step
    spacings: Step | None
    b_k: Step
    e_k: Step
    s_w: Step

    @property
    def axles(self) -> int:
        """How many axles it has."""
        return len(self.weights.array)

    @property
    def first(self) -> int:
        """The first axle that is placed, counting from 1."""
        return max(self.axles - 1, 1) if self.rear else 1

    @property
    def rear(self) -> bool:
        """Whether only the last two axles are placed."""
        return (self.spec.axles or ("rear" if self.spec.axle_loads.is_default else "all")) == "rear"

    def reaches(self, flange: Flange) -> bool:
        """Whether its outer wheel can stand on the flange."""
        return _reaches(flange.L - self.b_k - self.e_k, self.b_2)

    def gap(self, calc: Calculation) -> Step:
        """Record the distance between the wheels of two vehicles."""
        return calc.input(self.spec.gap, source=_VEHICLE)


def read_vehicle(calc: Calculation, spec: VehicleInput, surfacing: SurfacingInput) -> Vehicle:
    """Record the vehicle's sizes, and spread its wheels through the surfacing."""
    calc.heading(_("Wheel loads"))
    vehicle = calc.scope(source=_VEHICLE)
    h = calc.input(surfacing.thickness)
    b_1 = vehicle.input(spec.wheel_across)
    a_1 = vehicle.input(spec.wheel_along)
    spread = calc.scope("vehicle", source=JTG_3362.clause("4.2.5"))
    b_2 = spread.step("b_2", b_1 + 2 * h, _("Wheel patch on the slab, across the bridge"), unit="m")
    a_2 = spread.step("a_2", a_1 + 2 * h, _("Wheel patch on the slab, along the bridge"), unit="m")
    b_k = calc.input(spec.kerb_from_tip)
    e_k = vehicle.input(spec.to_kerb)
    s_w = vehicle.input(spec.track)
    if not holds(b_2 / 2 <= b_k + e_k):
        raise calc.refusal(spec.kerb_from_tip, f"found {b_k}, so the wheel's patch of {b_2} would pass the tip")
    return Vehicle(spec, b_2, a_2, *_axles(vehicle, spec), b_k, e_k, s_w)


def place_vehicle(
    calc: Calculation, vehicle: Vehicle, flange: Flange, abreast: Step, axles_title: Words
) -> tuple[Loads, WholeVehicle | None]:
    """The wheels that are placed from the kerb, and those of the whole vehicle where some axles are left out."""
    if not vehicle.reaches(flange):
        raise calc.refusal(
            vehicle.spec.kerb_from_tip, f"found {vehicle.b_k}, which leaves no wheel on a flange {flange.L} long"
        )
    lines = _lines(calc, vehicle, flange, round(abreast.si))
    weights, spacings, first = vehicle.weights, vehicle.spacings, vehicle.first
    placed = _("the rear two") if vehicle.rear else _("all")
    calc.setting(axles_title, placed, "vehicle.axles", default=not vehicle.spec.axles)

    def rows(start: int) -> list[Row]:
        found: list[Row] = []
        for line in lines:
            for axle in range(start, vehicle.axles + 1):
                P = weights.item(axle) / 2
                y = _place(spacings, first, axle)
                found.append((P if line.share is None else line.share * P, line.x, y, line.across, vehicle.a_2))
        return found

    calc.text(_("Each wheel carries half of its axle's load. $y$ is measured from the first axle that is placed."))
    loads = replace(collect(calc, rows(first)), outer_vehicle=len(lines[:2]) * (vehicle.axles - first + 1))
    tabulate(calc, loads)
    if first == 1 or spacings is None:
        return loads, None
    every_wheel = np.array([[evaluate(as_node(term)).si for term in row] for row in rows(1)])
    return loads, WholeVehicle(Patches(*every_wheel.T), [weights, spacings, *loads.steps])


def _axles(vehicle: Calculation, spec: VehicleInput) -> tuple[Step, Step | None]:
    """The axle loads, and their spacings where there are several."""
    weights = vehicle.input(spec.axle_loads)
    count = len(weights.array)
    if count == 1:
        return weights, None
    spacings = vehicle.input(spec.axle_spacings)
    if len(spacings.array) != count - 1:
        raise vehicle.refusal(
            spec.axle_spacings, f"found {len(spacings.array)} spacings for {count} axles; {count - 1} are expected"
        )
    return weights, spacings


def _place(spacings: Step | None, first: int, axle: int) -> Term:
    """How far an axle is behind the first one that is placed."""
    if spacings is None or axle == first:
        return constant(0, "m")
    distance = summed(*(spacings.item(n) for n in range(min(first, axle), max(first, axle))))
    return distance if axle > first else -distance


def _lines(calc: Calculation, vehicle: Vehicle, flange: Flange, abreast: int) -> list[_Line]:
    """The lines of wheels, from the kerb inwards, until one is clear of the flange."""
    scope, b_2 = calc.scope("vehicle"), vehicle.b_2
    lines: list[_Line] = []
    place = flange.L - vehicle.b_k - vehicle.e_k
    for n in range(1, 2 * abreast + 1):
        x = scope.step(f"x_{n}", place, _("Distance of wheel line {n} from the root", n=n), unit="m")
        if not _reaches(x, b_2):
            calc.text(_("Wheel line {n} is clear of the flange.", n=n))
            return lines
        lines.append(_Line(x, b_2) if holds(x >= b_2 / 2) else _part(scope, n, x, b_2))
        place = x - (vehicle.s_w if n % 2 else vehicle.gap(calc))
    if holds(place > 0):
        calc.warn(_("A wheel of one more vehicle abreast would stand on the flange. It is not included."))
    return lines


def _reaches(x: Term, b_2: Step) -> bool:
    """Whether a patch with this centre has a millimetre or more on the flange."""
    return holds(b_2 / 2 + x >= constant(1, "mm"))


def _part(scope: Calculation, n: int, x: Step, b_2: Step) -> _Line:
    across = scope.step(f"b_x{n}", x + b_2 / 2, _("Part of that line's patch that is on the flange"), unit="m")
    share = scope.step(f"eta_{n}", across / b_2, _("Share of the wheel load on that part"), unit="")
    x_c = scope.step(f"x_c{n}", across / 2, _("Distance of that part from the root"), unit="m")
    return _Line(x_c, across, share)
