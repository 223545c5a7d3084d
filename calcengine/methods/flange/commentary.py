"""The root moment by the formula of the commentary to JTG 3362, 4.2.5."""

from calcengine.core import Calculation, Expr, Step, catalogue, column, holds
from calcengine.core.functions import cosh, interp, listed, pi, total, where
from calcengine.methods.shared import JTG_3362

from .inputs import CodeInput
from .mechanics.peak import search
from .mechanics.spreading import FAR, commentary_profile
from .model import MOMENT, Loads, Outcome, stations

_ = catalogue(__file__)

_COMMENTARY = JTG_3362.at(_("commentary to 4.2.5"))


def by_commentary(calc: Calculation, spec: CodeInput, L: Step, loads: Loads, M: Step) -> Outcome:
    """Record `commentary.a` and `commentary.m_root`."""
    calc.heading(_("Root moment by the commentary's formula"))
    calc.text(_("The formula takes each load as a point at its centre, and allows for no taper and no edge beam."))
    scope = calc.scope("commentary")
    cited = scope.scope(source=_COMMENTARY)
    A_t = cited.input(spec.coefficients)
    if len(A_t.array) != 4:
        raise calc.refusal(spec.coefficients, f"found {len(A_t.array)} values; 4 are expected")
    r = scope.step(
        "r",
        _at_least(loads.x / L, 0.25),
        _("Relative distance of the load, at least ¼"),
        unit="",
        symbol="lambda",
        worked=loads.worked,
    )
    A = cited.step(
        "A",
        interp(r, listed(0.25, 0.5, 0.75, 1), A_t),
        _("Coefficient, written A′ in the commentary"),
        unit="",
        worked=loads.worked,
    )
    moment = commentary_profile(loads.patches, A.array)
    m = None
    if loads.count > 1:
        m = _at_peak(scope, loads, r, A, search(moment, loads.y.array, loads.x.array).rounded().y)
    m_root = cited.step(
        "m_root",
        total(m) if m else loads.P * A / pi,
        _("Root moment by the commentary's formula"),
        unit=MOMENT,
        symbol="m_s",
    )
    a = scope.step("a", M / m_root, _("Distribution width by the commentary's formula"), unit="m", symbol="a_s")
    y = stations(loads)
    return Outcome("commentary", _("Code commentary"), _("applies"), True, a, m_root, (y, moment(y)))


def _at_least(ratio: Expr, least: float) -> Expr:
    """The bound is written into the formula only where a load needs it."""
    return ratio if holds(ratio >= least) else where(ratio < least, least, ratio)


def _short_of_overflow(argument: Expr) -> Expr:
    """The argument of cosh. Its bound is written into the formula only where a load needs it."""
    return argument if holds(abs(argument) <= FAR) else where(abs(argument) <= FAR, argument, FAR)


def _at_peak(scope: Calculation, loads: Loads, r: Step, A: Step, place: float) -> Step:
    """Each load's moment at the place where their sum is largest."""
    P, x, y = loads.P, loads.x, loads.y
    results = scope.procedure(
        "search",
        _("Search along the root"),
        uses=[P, x, y, A],
        method=_("The sum of the loads' moments is searched for its peak, to the nearest millimetre."),
    )
    y_s = results.result("y_peak", place, _("Place of the peak"), unit="m", symbol="y_s")
    m = scope.step(
        "moments",
        P * A / (pi * cosh(_short_of_overflow(A * (y_s - y) / x))),
        _("Moment from the load, at the peak"),
        unit=MOMENT,
        symbol="m_y",
        source=_COMMENTARY,
        worked=loads.worked,
    )
    scope.table(
        _("Moments by the commentary's formula"),
        [column(_("Load"), loads.numbers()), column("", r), column("", A), column("", m)],
    )
    return m
