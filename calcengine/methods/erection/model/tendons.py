"""The tendons as the project file gives them: read, placed in the girder and tabulated."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from calcengine.core import Apply, Calculation, Entry, Given, Step, Words, catalogue, column
from calcengine.methods.erection.inputs import CantileverTendonsInput, ErectionInput, TendonInput
from calcengine.methods.erection.mechanics.mesh import SAME_PLACE
from calcengine.methods.erection.mechanics.tendon import Tendon

from .girder import Girder
from .reading import each, nth, one_or_each, tabled
from .schedule import Schedule
from .systems import System, Systems

_ = catalogue(__file__)

_SHORTEST = 0.1
"""The least length of a tendon, or of one straight run of it, in metres."""
_EACH_STAGE = "for the pier table and each segment"
_JACKS = {"both": _("both ends"), "start": _("start"), "end": _("end")}


@dataclass(frozen=True)
class Group:
    """A tendon with the steps behind it. `pier` counts the support of a cantilever tendon from 1."""

    name: str
    key: str
    system: System
    strands: Step | Apply
    tendon: Tendon
    geometry: tuple[Step, ...]
    pier: int | None = None

    @property
    def steps(self) -> list[Step]:
        """The steps that define it."""
        return [*self.geometry, *vars(self.system).values()]


def stressing_stages(calc: Calculation, spec: ErectionInput, schedule: Schedule) -> set[str]:
    """The names of the stages in which any tendon is stressed."""
    names = {tendon.stage for tendon in spec.tendon}
    if spec.cantilever_tendons and schedule.cantilevers:
        count = schedule.cantilevers.count
        strands = one_or_each(calc, spec.cantilever_tendons.strands, count, _EACH_STAGE)
        names |= {schedule.stages[n].name for n in np.flatnonzero(each(strands, count))}
    return names


def read_tendons(calc: Calculation, spec: ErectionInput, girder: Girder, schedule: Schedule) -> list[Group]:
    """Record every tendon: those of the cantilevers pier by pier, and then the others."""
    in_slab = Systems(calc, spec.slab_tendons, external=False)
    external = Systems(calc, spec.external_tendons, external=True)
    groups = _cantilevers(calc, spec.cantilever_tendons, in_slab, schedule) if spec.cantilever_tendons else []
    named = []
    for number, given in enumerate(spec.tendon, 1):
        key = f"tendon.{number}"
        system = (external if given.external else in_slab).system(given, key, given.name)
        named.append(_named(calc, given, key, system, girder, schedule))
    if named:
        _tabulate(calc, spec.tendon, named, schedule)
    if girder.radius:
        _warn_of_plan_angles(calc, spec.tendon, named, girder.radius)
    return groups + named


def _tendon(system: System, stage: int, z: Sequence[float], depths: Sequence[float], strands: float) -> Tendon:
    return Tendon(
        stage,
        tuple(map(float, z)),
        tuple(map(float, depths)),
        area=strands * system.strand_area.si,
        jacking=system.jacking_stress.si,
        f_pk=system.f_pk.si,
        E=system.E_p.si,
        mu=system.mu.si,
        k=system.k.si,
        anchor_set=system.anchor_set.si,
        relaxation=system.relaxation.si,
    )


def _cantilevers(calc: Calculation, spec: CantileverTendonsInput, systems: Systems, schedule: Schedule) -> list[Group]:
    assert schedule.cantilevers
    count = schedule.cantilevers.count
    strands = one_or_each(calc, spec.strands, count, _EACH_STAGE)
    depth = one_or_each(calc, spec.below_top, count, _EACH_STAGE)
    angle = one_or_each(calc, spec.plan_angle, count, _EACH_STAGE) if spec.plan_angle else None
    system = systems.system(spec, "cantilever_tendons", _("cantilever tendons"))
    geometry = (strands, depth, *filter(None, [angle]))
    calc.text(
        _(
            "A cantilever tendon runs in the top slab between the two tips of its stage, and is jacked at both ends. "
            "It is named by its segment and its support: C0/2 is that of the pier table over support 2, and C1/2 "
            "that of segment 1."
        )
    )
    groups = []
    for pier, support in enumerate(schedule.stages[0].bearings):
        for stage in np.flatnonzero(each(strands, count)).tolist():
            tips = schedule.stages[stage].travellers[2 * pier : 2 * pier + 2]
            tendon = _tendon(system, stage, tips, [each(depth, count)[stage]] * 2, each(strands, count)[stage])
            tendon = replace(tendon, plan_angle=each(angle, count)[stage] if angle else 0.0)
            name = f"C{stage}/{support + 1}"
            groups.append(Group(name, "cantilever_tendons", system, nth(strands, stage), tendon, geometry, support + 1))
    return groups


def _named(calc: Calculation, spec: TendonInput, key: str, system: System, girder: Girder, schedule: Schedule) -> Group:
    stage, strands = schedule.index(calc, f"{key}.stage", spec.stage), tabled(calc, spec.strands)
    places = [point.at for point in spec.external] if spec.external else [*filter(None, [spec.start, spec.end])]
    positions = [tabled(calc, given) for given in places]
    z = _along(calc, spec.name, places, positions, float(girder.supports[-1]))
    if spec.external:
        levels = [tabled(calc, _level(point.below_top, point.above_soffit)) for point in spec.external]
        soffits = girder.sections(np.array(z)).depth
        depths = [
            level.si if point.below_top else soffit - level.si
            for point, level, soffit in zip(spec.external, levels, soffits, strict=True)
        ]
    else:
        levels = [tabled(calc, _level(spec.below_top, spec.above_soffit))]
        depths = [levels[0].si] * 2
    angle = tabled(calc, spec.plan_angle) if spec.plan_angle else None
    tendon = replace(
        _tendon(system, stage, z, depths, round(strands.si)),
        from_soffit=bool(spec.above_soffit),
        external=bool(spec.external),
        jack=spec.jack,
        plan_angle=angle.si if angle else 0.0,
    )
    return Group(spec.name, key, system, strands, tendon, (strands, *positions, *levels, *filter(None, [angle])))


def _level(below_top: Given | None, above_soffit: Given | None) -> Given:
    given = below_top or above_soffit
    assert given
    return given


def _along(calc: Calculation, name: str, places: Sequence[Given], steps: Sequence[Step], length: float) -> list[float]:
    z: list[float] = []
    for given, step in zip(places, steps, strict=True):
        if step.si > length + SAME_PLACE:
            raise calc.refusal(given, f"tendon {name} reaches {step}, off the girder, which ends at {length:.10g} m")
        if z and step.si < z[-1] + _SHORTEST:
            order = f"each position must lie {_SHORTEST} m or more beyond the one before"
            raise calc.refusal(given, f"tendon {name} goes from {z[-1]:.10g} m to {step}; {order}")
        z.append(min(step.si, length))
    return z


def _tabulate(calc: Calculation, specs: Sequence[TendonInput], groups: Sequence[Group], schedule: Schedule) -> None:
    def cell(given: Given | None) -> Entry:
        return calc.input(given) if given else None

    titles = schedule.titles
    optional: list[tuple[Words, list[Entry]]] = [
        (_("Below the top"), [cell(spec.below_top) for spec in specs]),
        (_("Above the soffit"), [cell(spec.above_soffit) for spec in specs]),
        (_("Angle in plan"), [cell(spec.plan_angle) for spec in specs]),
    ]
    columns = [
        column(_("Tendon"), [group.name for group in groups]),
        column(_("Sort"), [_("external") if spec.external else _("in a slab") for spec in specs]),
        column(_("Stressed in"), [titles[group.tendon.stage] for group in groups]),
        column(_("Strands"), [group.strands for group in groups]),
        column(_("From"), [cell(spec.external[0].at if spec.external else spec.start) for spec in specs], "m"),
        column(_("To"), [cell(spec.external[-1].at if spec.external else spec.end) for spec in specs], "m"),
        *(column(heading, cells) for heading, cells in optional if any(cells)),
        column(_("Jacked at"), [_JACKS[spec.jack] for spec in specs]),
    ]
    calc.table(
        _("Tendons, other than those of the cantilevers") if schedule.cantilevers else _("Tendons"),
        columns,
        note=_("The number of strands is that of the whole group, over the full width of the girder."),
    )

    points = [(spec.name if n == 0 else "", point) for spec in specs for n, point in enumerate(spec.external or ())]
    if points:
        optional = [
            (_("Below the top"), [cell(point.below_top) for _name, point in points]),
            (_("Above the soffit"), [cell(point.above_soffit) for _name, point in points]),
        ]
        columns = [
            column(_("Tendon"), [name for name, _point in points]),
            column(_("Position $z$"), [cell(point.at) for _name, point in points], "m"),
            *(column(heading, cells, "m") for heading, cells in optional if any(cells)),
        ]
        calc.table(_("Anchors and deviators of the external tendons"), columns)


def _warn_of_plan_angles(
    calc: Calculation, specs: Sequence[TendonInput], groups: Sequence[Group], radius: Step
) -> None:
    for spec, group in zip(specs, groups, strict=True):
        curve = (group.tendon.z[-1] - group.tendon.z[0]) / radius.si
        if not spec.plan_angle and group.tendon.mu * curve > 0.01:
            calc.warn(
                _(
                    "Tendon {name} follows the girder's curve through {angle}°, but no angle in plan is given for it, "
                    "so its friction is too low.",
                    name=group.name,
                    angle=math.degrees(curve),
                )
            )
