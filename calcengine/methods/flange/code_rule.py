"""The width by JTG 3362, 4.2.5."""

from calcengine.core import Array, Calculation, Step, Term, catalogue, column, holds
from calcengine.core.functions import constant, listed, maximum, total
from calcengine.methods.shared import JTG_3362

from .inputs import CodeInput
from .mechanics.spreading import sharing_runs, staircase
from .model import MOMENT, Loads, Outcome

_ = catalogue(__file__)

_RULE = JTG_3362.clause("4.2.5")


def by_code(calc: Calculation, spec: CodeInput, loads: Loads, M: Step, *, warn: bool) -> Outcome:
    """Record `code.a` and `code.m_root`. Beyond the rule's limit they are only for comparison."""
    calc.heading(_("Root moment by the code rule"))
    code = calc.scope("code")
    rule = code.scope(source=_RULE)
    limit = rule.input(spec.limit)
    l_c = rule.step(
        "l_c", _outer_edge(loads), _("Distance from the root to the load's outer edge"), unit="m", worked=loads.worked
    )
    if loads.count == 1:
        a = rule.step("a", _own_width(loads, l_c), _("Distribution width by the code rule"), unit="m", symbol="a_c")
        m_root = code.step("m_root", M / a, _("Root moment by the code rule"), unit=MOMENT, symbol="m_c")
        curve, _acting = staircase(loads.y.array, a.array, m_root.array)
    else:
        m_root, curve = _several_loads(code, loads, l_c)
        a = code.step("a", M / m_root, _("Equivalent width of all the loads"), unit="m", symbol="a_c")
    if holds(maximum(l_c) <= limit):
        return Outcome("code", _("Code rule"), _("applies"), True, a, m_root, curve)
    beyond = _(
        "$l_c$ = {found} m exceeds {limit}, so the width rule of JTG 3362, 4.2.5 does not apply and is shown only "
        "for comparison. On long flanges it can be up to 44 % too wide, which is unsafe.",
        found=float(l_c.array.max()),
        limit=limit,
    )
    calc.text(beyond)
    if warn:
        calc.warn(beyond)
    return Outcome("code", _("Code rule"), _("comparison only: $l_c$ > {limit}", limit=limit), False, a, m_root, curve)


def _outer_edge(loads: Loads) -> Term:
    return loads.x + loads.sizes.across / 2 if loads.sizes else loads.x


def _own_width(loads: Loads, l_c: Step) -> Term:
    """The width of a load that shares it with no other."""
    return loads.sizes.along + 2 * l_c if loads.sizes else 2 * l_c


def between(y: Step, first: int, last: int) -> Term:
    """The distance along the bridge between two loads, which count from 0."""
    return constant(0, "m") if first == last else y.item(last + 1) - y.item(first + 1)


def _several_loads(code: Calculation, loads: Loads, l_c: Step) -> tuple[Step, tuple[Array, Array]]:
    """The peak moment, and the curve of the moment along the root."""
    code.text(
        _(
            "Equal wheels in one line share a width where their own widths overlap, and $d$ is then the distance "
            "between the first and the last of them. Where other widths overlap, their moments add."
        )
    )
    P, x, y = loads.P, loads.x, loads.y
    runs = sharing_runs(loads.patches, l_c.array)
    d = code.step(
        "d",
        listed(*(between(y, first, last) for first, last in runs)),
        _("Distance between the wheels that share a width"),
        unit="m",
        show=False,
    )
    a = code.step(
        "widths",
        _own_width(loads, l_c) + d,
        _("Width that carries the load"),
        unit="m",
        symbol="a_w",
        source=_RULE,
        worked=loads.worked,
    )
    m = code.step("moments", P * x / a, _("Moment from the load"), unit=MOMENT, symbol="m_w", worked=loads.worked)
    curve, acting = staircase(y.array[runs].mean(axis=1), a.array, m.array)
    columns = [column(_("Load"), loads.numbers()), *(column("", step) for step in (l_c, d, a, m))]
    if not all(acting):
        columns.append(column(_("Acts at the peak"), [_("yes") if acts else _("no") for acts in acting]))
    code.table(_("Widths by the code rule"), columns)
    at_peak = [m] if all(acting) else [m.item(n) for n, acts in enumerate(acting, 1) if acts]
    m_root = code.step("m_root", total(*at_peak), _("Root moment by the code rule"), unit=MOMENT, symbol="m_c")
    return m_root, curve
