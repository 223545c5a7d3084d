"""Each joint's movement in each stage, and the camber that they sum to."""

import math
from dataclasses import dataclass

import numpy as np

from calcengine.core import Array, Calculation, Column, Results, Step, Words, catalogue, column
from calcengine.core.functions import maximum, minimum
from calcengine.methods.erection.mechanics.history import History
from calcengine.methods.erection.model.analysis import Analysis

_ = catalogue(__file__)

_STAGES_ACROSS = 10
_SAME_MOVEMENT = 5e-5
"""Movements within this many metres print alike."""


@dataclass(frozen=True)
class Camber:
    """The joints with their names and own stages, their movements and their camber."""

    joints: Step
    names: Column
    cast_in: list[int]
    movements: list[Step]
    total: Step
    highest: Step
    lowest: Step


def drops(history: History, joints: Array) -> Array:
    """Each joint's drop [stage, joint] from the start of its own stage until just after each stage."""
    nodes = history.mesh.node_at(joints)
    return np.array([moment.w[nodes] for moment in history.after])


def record_camber(calc: Calculation, analysis: Analysis, results: Results) -> Camber:
    """Record the movements and the camber, and tabulate the movements."""
    history, schedule = analysis.whole, analysis.schedule
    calc.heading(_("Movements and camber"))
    if schedule.cantilevers:
        calc.text(
            _(
                "The joints are the supports, and the tips of the pier tables and the segments. A joint's movement in "
                "a stage is its drop since the stage before, creep included. In the stage that casts it, the movement "
                "counts from the start of that stage."
            )
        )
    else:
        calc.text(_("The joints are the supports and the tenth points of the spans."))
    calc.text(
        _(
            "The camber makes up for all that a joint will drop: by $f_1$ before the finish, by $f_2$ at the finish, "
            "and by $f_3$ from then to the end."
        )
    )
    fallen = drops(history, schedule.joints)
    moved, scale = np.diff(fallen, axis=0, prepend=0), float(np.abs(fallen).max())
    joints = results.result("joints", schedule.joints, _("Position of the joint"), unit="m", symbol="z", show=False)
    movements = [
        results.result(
            f"movement.{stage.name.replace('-', '_')}",
            values,
            _("Movement: {stage}", stage=title),
            unit="mm",
            symbol="w",
            show=False,
            scale=scale,
        )
        for stage, title, values in zip(schedule.stages, schedule.titles, moved, strict=True)
    ]
    f_1, f_2, f_3 = (
        results.result(name, values, what, unit="mm", show=False, scale=scale)
        for name, values, what in (
            ("f_1", fallen[-3], _("Before the finish")),
            ("f_2", moved[-2], _("At the finish")),
            ("f_3", moved[-1], _("Long term")),
        )
    )
    camber = calc.step("camber", f_1 + f_2 + f_3, _("Camber of a joint"), unit="mm", symbol="f")
    highest = calc.step("camber_max", maximum(camber), _("Greatest camber"), unit="mm", symbol="f_max")
    lowest = calc.step("camber_min", minimum(camber), _("Least camber"), unit="mm", symbol="f_min")

    nodes = history.mesh.node_at(schedule.joints)
    cast_in = np.argmax([history.mesh.touching(moment.built)[nodes] for moment in history.after], axis=0).tolist()
    names = _names(analysis, cast_in)
    z = schedule.joints
    mirrored = np.allclose(z, z[-1] - z[::-1], atol=1e-6) and np.abs(moved - moved[:, ::-1]).max() < _SAME_MOVEMENT
    count = (len(z) + 1) // 2 if mirrored else len(z)
    note = _("The other half of the girder mirrors this one.") if mirrored else ""
    if schedule.cantilevers:
        _tabulate_movements(calc, schedule.titles, joints, names, cast_in[:count], movements, note)
    named = column(_("Joint"), names)
    columns = [
        column(_("Position"), joints, decimals=2),
        named,
        *(column(step.description, step, decimals=1) for step in (f_1, f_2, f_3)),
        column(_("Camber"), camber, decimals=1),
    ]
    calc.table(_("Camber of the joints"), columns, rows=range(1, count + 1), note=note)
    return Camber(joints, named, cast_in, movements, camber, highest, lowest)


def _names(analysis: Analysis, cast_in: list[int]) -> list[Words]:
    schedule, supports = analysis.schedule, analysis.girder.supports
    titles = schedule.titles

    def name(z: float, stage: int) -> Words:
        passed = int(np.searchsorted(supports, z + 1e-9))
        if z - supports[passed - 1] < 1e-9:
            return _("Support {n}", n=passed)
        if schedule.cantilevers:
            return titles[stage]
        tenths = 10 * (z - supports[passed - 1]) / (supports[passed] - supports[passed - 1])
        return _("Span {n}, {tenths}/10", n=passed, tenths=round(tenths))

    return [name(z, stage) for z, stage in zip(schedule.joints, cast_in, strict=True)]


def _tabulate_movements(
    calc: Calculation,
    titles: list[Words],
    joints: Step,
    names: list[Words],
    cast_in: list[int],
    movements: list[Step],
    note: Words,
) -> None:
    """A few stages to a table, for the joints of `cast_in` that are built by then."""
    for stages in np.array_split(np.arange(len(movements)), math.ceil(len(movements) / _STAGES_ACROSS)):
        rows = [n for n, own in enumerate(cast_in) if own <= stages[-1]]
        columns = [
            column(_("Position $z$"), [joints.item(n + 1) for n in rows], decimals=2),
            column(_("Joint"), [names[n] for n in rows]),
        ]
        for stage in stages.tolist():
            cells = [movements[stage].item(n + 1) if cast_in[n] <= stage else None for n in rows]
            columns.append(column(titles[stage], cells, "mm", decimals=1))
        caption = _(
            "Downward movement of the joints in the stages from “{first}” to “{last}”",
            first=titles[stages[0]],
            last=titles[stages[-1]],
        )
        calc.table(caption, columns, note=note)
