"""The table of stages, and the segments of a cantilever with their weights."""

from collections.abc import Container

import numpy as np

from calcengine.core import Calculation, Step, Words, catalogue, column
from calcengine.methods.erection.model.girder import Girder
from calcengine.methods.erection.model.reading import DAY
from calcengine.methods.erection.model.schedule import Cantilevers, Schedule

_ = catalogue(__file__)

_WORK = {
    "casting": _("The whole girder joins at once, on its bearings, and takes its weight."),
    "pier-table": _("The pier tables join, fixed to the piers. The travellers are set on their tips."),
    "side-closure": _(
        "The rest of each end span joins, with its end bearing. The first and last piers are released, and all "
        "travellers are removed."
    ),
    "closure": _(
        "Half of each closing piece's weight hangs on each open tip. The pieces then join and take that weight over, "
        "and any other piers are released."
    ),
    "finish": _("The permanent loads on the finished girder are applied."),
    "end": _("Creep, shrinkage and relaxation are followed to this day."),
}
_SEGMENT = _("From this day a pair of segments joins in each cycle. The travellers move to the new tips.")


def tabulate_stages(calc: Calculation, schedule: Schedule, stressing: Container[str]) -> Step:
    """Record the day of each stage, and say what happens on it. Tendons are stressed in the stages of `stressing`."""
    stages, titles = schedule.stages, schedule.titles
    results = calc.procedure(
        "stages",
        _("Days of the stages"),
        uses=schedule.steps,
        method=_("Days count from when the first concrete joins. A stage's tendons are stressed on its day."),
    )
    days = results.result("day", [stage.day * DAY for stage in stages], _("Day"), unit="day", symbol="t", show=False)
    repeated = [n for n, stage in enumerate(stages) if stage.name not in _WORK]

    def title(n: int) -> Words:
        return _("Segments 1 to {n}", n=len(repeated)) if repeated[1:] and n == repeated[0] else titles[n]

    def work(n: int) -> Words:
        words = _WORK.get(stages[n].name, _SEGMENT)
        if any(stages[own].name in stressing for own in (repeated if n in repeated else [n])):
            return _("{work} The tendons of this stage are stressed.", work=words)
        return words

    columns = [
        column(_("Stage"), [title(n) for n in range(len(stages))]),
        column(_("Day"), days),
        column(_("What happens"), [work(n) for n in range(len(stages))]),
    ]
    calc.table(_("Stages of erection"), columns, rows=[n + 1 for n in range(len(stages)) if n not in repeated[1:]])
    return days


def weigh_segments(calc: Calculation, girder: Girder, cantilevers: Cantilevers) -> Step:
    """Weigh the cantilever that reaches from the first pier into span 2. Gives each piece's moment about it."""
    lengths = np.append(cantilevers.pier_table.si / 2, cantilevers.segments.array)
    tips, own = np.cumsum(lengths), calc.scope("segment")
    results = own.procedure(
        "sections",
        _("The pieces of one cantilever"),
        uses=[cantilevers.pier_table, cantilevers.segments, *girder.section_steps],
        method=_(
            "The cantilever from the first pier into span 2 is half a pier table and the segments. Each piece has the "
            "length $l_b$ and its tip at $x_b$ from the pier. The girder's weight per metre is $g_1$ at its root, "
            "$g_2$ at its middle and $g_3$ at its tip."
        ),
    )
    l = results.result("l", lengths, _("Length of the piece"), unit="m", symbol="l_b", show=False)
    x = results.result("x", tips, _("Distance of its tip from the pier"), unit="m", symbol="x_b", show=False)
    g_1, g_2, g_3 = (
        results.result(
            f"g_{n}",
            girder.sections(girder.supports[1] + tips - share * lengths).g,
            _("Weight of a unit length"),
            unit="kN/m",
            show=False,
        )
        for n, share in enumerate((1 - 1e-6, 0.5, 1e-6), 1)
    )
    W = own.step("W", l * (g_1 + 4 * g_2 + g_3) / 6, _("Weight of each piece"), unit="kN", worked=2)
    M = own.step(
        "M_W", W * x - l**2 * (g_1 + 2 * g_2) / 6, _("Moment of that weight about the pier"), unit="kN*m", worked=2
    )
    names = [_("Half the pier table"), *(_("Segment {n}", n=n) for n in range(1, len(lengths)))]
    columns = [
        column(_("Piece"), names),
        column(_("Length"), l, decimals=2),
        column(_("Tip"), x, decimals=2),
        *(column("", g, decimals=1) for g in (g_1, g_2, g_3)),
        column(_("Weight"), W, decimals=1),
        column(_("Moment"), M, decimals=0),
    ]
    calc.table(_("Segments of one cantilever"), columns)
    return M
