"""The box against the clamped plate, statics, and the code's rule for a slab between webs."""

from dataclasses import replace

import numpy as np

from calcengine.core import Calculation, Step, catalogue, column, holds
from calcengine.core.functions import listed, total, where
from calcengine.methods.shared import JTG_3362

from ..code_rule import between
from ..mechanics.plate import Patches
from ..mechanics.spreading import sharing_runs, staircase
from ..model import MOMENT, Loads
from .model import Cell, Wheels

_ = catalogue(__file__)

_RULE = JTG_3362.clause("4.2.2")
_WIDTH = JTG_3362.clause("4.2.3")


def against_the_plate(calc: Calculation, wheels: Wheels, loads: Loads, m_p: Step) -> None:
    """Under the same wheels on the flange, a root that turns must take no more than a clamped one."""
    calc.heading(_("The clamped plate as an upper bound"))
    scope = calc.scope("box")
    results = scope.procedure(
        "flange_only",
        _("The box under the wheels on the flange alone"),
        uses=[*wheels.uses, *loads.steps],
        method=_(
            "Under the same wheels, the box must give no more than the clamped plate. The bound holds only for "
            "those wheels, since wheels between the webs also bend the flange at its root."
        ),
    )
    patches = replace(loads.patches, y=loads.patches.y - wheels.middle)
    found = wheels.solution.influence.peak("root", patches).value
    m_b = results.result("m_flange", found, _("Root moment of the box under those loads"), unit=MOMENT, symbol="m_b")
    excess = scope.cross_check("bound", m_b, m_p, _("The box against the clamped plate"), within=None)
    if excess.si > 0.01:
        calc.warn(_("The box gives {excess} more than the clamped plate, which should bound it.", excess=excess))


def against_statics(calc: Calculation, frame: Step, statics: Step) -> None:
    """The frame must give the flange's dead-load moment, which statics alone fixes."""
    calc.heading(_("The frame against statics"))
    results = calc.procedure(
        "box.frame_test",
        _("Dead-load moment at the root"),
        uses=[frame, statics],
        method=_("At the root, the frame's dead-load moment $m_G_A$ must equal $m_G$, which follows from statics."),
    )
    difference = results.result(
        "box.statics", frame.si / statics.si - 1, _("Their difference"), unit="percent", symbol="Delta", scale=1e4
    )
    if abs(difference.si) > 0.005:
        calc.warn(_("The frame's dead-load moment at the root differs from statics by {found}.", found=difference))


def against_the_code(calc: Calculation, cell: Cell, wheels: Wheels) -> None:
    """Record `box.code.*`: the wheels' moments between the webs by JTG 3362, 4.2.2."""
    patches = wheels.solution.moments["middle"].loads
    inner = (patches.x < -1e-6) & (patches.x > 1e-6 - cell.b_0.si)
    if not inner.any():
        return
    calc.heading(_("The slab between the webs by the code's rule"))
    scope = calc.scope("box.code")
    rule = scope.scope(source=_RULE)
    m_0 = _simple_span(scope, cell, wheels, patches.only(inner))
    shallow = holds(4 * cell.t_s >= cell.h_b + (cell.t_s + cell.t_b) / 2)
    if shallow:
        calc.text(_("The slab is at least a quarter as deep as the box, so the sagging factor is 0.7."))
    else:
        calc.text(_("The slab is less than a quarter as deep as the box, so the sagging factor is 0.5."))
    m_hog = rule.step("m_inside", 0.7 * m_0, _("Hogging at the web by the code's rule"), unit=MOMENT, symbol="m_c_B")
    m_sag = rule.step(
        "m_middle",
        (0.7 if shallow else 0.5) * m_0,
        _("Sagging at the middle by the code's rule"),
        unit=MOMENT,
        symbol="m_c_D",
    )
    scope.cross_check("hogging", wheels.moments["inside"], m_hog, _("The box against the rule, at B"), within=None)
    scope.cross_check("sagging", wheels.moments["middle"], m_sag, _("The box against the rule, at D"), within=None)
    calc.text(
        _(
            "The rule assumes ribs that restrain the slab, and ignores wheels on the flanges, so the two need not "
            "agree. The box's moments are adopted. Its sagging must stay below $m_0$, that of a slab with no restraint."
        )
    )
    if holds(wheels.moments["middle"] > m_0):
        calc.warn(
            _(
                "The box's sagging moment, {box}, is above that of a simply supported slab by the code, {code}.",
                box=wheels.moments["middle"],
                code=m_0,
            )
        )


def _simple_span(scope: Calculation, cell: Cell, wheels: Wheels, patches: Patches) -> Step:
    """The moment at the middle of a slab that is simply supported on the webs' centre lines."""
    b_0, t_s = cell.b_0, cell.t_s
    results = scope.procedure(
        "wheels",
        _("Wheels between the webs"),
        uses=wheels.uses,
        method=_(
            "The wheels that govern section D stand on a slab that is simply supported at the webs' centre lines. "
            "Equal wheels in one line share a width where their own widths overlap."
        ),
    )
    nearer = np.minimum(-patches.x, b_0.si + patches.x)
    P = results.result("P", patches.force, _("Wheel load"), unit="kN", show=False)
    e = results.result("e", nearer, _("Distance of the wheel from the nearer web"), unit="m", symbol="x_e", show=False)
    y = results.result("y", patches.y, _("Distance of the wheel from mid-span"), unit="m", symbol="y_m", show=False)
    b_x = results.result("b_x", patches.across, _("Loaded size across the bridge"), unit="m", show=False)
    b_y = results.result("b_y", patches.along, _("Loaded size along the bridge"), unit="m", show=False)
    worked = int(np.argmax(np.round(patches.force * nearer, 3))) + 1
    at_middle = where(b_y >= b_0 / 3, b_y + b_0 / 3, 2 * b_0 / 3)
    a_m = scope.step(
        "a_middle",
        at_middle,
        _("Width of one wheel at the slab's middle"),
        unit="m",
        symbol="a_m",
        source=_WIDTH,
        worked=worked,
    )
    a_e = scope.step(
        "a_own",
        where(b_y + t_s + 2 * e < a_m, b_y + t_s + 2 * e, a_m),
        _("Width of one wheel at its own place"),
        unit="m",
        symbol="a_e",
        source=_WIDTH,
        worked=worked,
    )
    runs = sharing_runs(patches, (a_e.array - patches.along) / 2)
    d = scope.step(
        "d",
        listed(*(between(y, first, last) for first, last in runs)),
        _("Distance between the wheels that share a width"),
        unit="m",
        show=False,
    )
    z = scope.step(
        "z",
        where(e + b_x / 2 <= b_0 / 2, e / 2, e / 2 - (e + b_x / 2 - b_0 / 2) ** 2 / (2 * b_x)),
        _("Mean of the mid-span influence line under the patch"),
        unit="m",
        worked=worked,
    )
    m = scope.step("moments", P * z / (a_e + d), _("Moment from the load"), unit=MOMENT, symbol="m_e", worked=worked)
    _curve, acting = staircase(patches.y[runs].mean(axis=1), a_e.array + d.array, m.array)
    rows = [n for n, acts in enumerate(acting, 1) if acts]
    scope.table(
        _("The wheels whose widths overlap at the peak"),
        [column(_("Load"), [str(n + 1) for n in range(len(acting))])]
        + [column("", step) for step in (P, e, y, b_x, b_y, a_m, a_e, d, z, m)],
        rows=rows,
        note=_(
            "The wheels are numbered along each wheel line in turn. $x_e$ is a wheel's distance from the nearer web, "
            "$y_m$ its distance from mid-span, and $b_x$ and $b_y$ its patch across and along the bridge. $d$ is the "
            "distance between the first and the last of the wheels that share a width."
        ),
    )
    return scope.step(
        "m_0", total(*map(m.item, rows)), _("Moment of the simply supported slab"), unit=MOMENT, source=_RULE
    )
