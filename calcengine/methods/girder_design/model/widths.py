"""The effective widths of the slabs, by JTG 3362."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from calcengine.core import Array, Calculation, Results, Step, Term, Words, catalogue, column
from calcengine.core.functions import listed, where
from calcengine.methods.continuous_girder import GirderModel, Sections
from calcengine.methods.girder_design.mechanics.widths import Bending, along
from calcengine.methods.girder_design.sources import EFFECTIVE_WIDTH

_ = catalogue(__file__)


@dataclass(frozen=True)
class Widths:
    """The effective section all along the girder, and the steps that it comes from."""

    section: Bending
    steps: Sequence[Step]


@dataclass(frozen=True)
class _Stations:
    """The supports or the spans: their theoretical spans and depths, and their curve of ρ."""

    name: str
    heading: Words
    l_i: Step
    h: Step
    symbol: str
    words: Words
    curve: Callable[[Step], Term]
    widest: float


def effective_widths(calc: Calculation, girder: GirderModel, z: Array, s: Sections) -> Widths:
    """Work the widest flange, tabulate every flange, and give the section at each of the positions `z`."""
    calc.heading(_("Effective widths of the slabs"))
    code, B = calc.scope("width", source=EFFECTIVE_WIDTH), girder.web_spacing
    rule = code.procedure(
        "rule",
        _("The flanges and the girder's depth"),
        uses=girder.steps,
        method=_(
            "Each slab has two flanges between the webs and two outside them. A flange of width $b_i$ counts whole "
            "where the girder is at least $b_i$/0.3 deep. Otherwise its width is multiplied by the factor $rho_s$ at "
            "a support, and by $rho_f$ in a span. The width changes in a straight line from a support's value to the "
            "span's. Beside an inner support that takes a tenth of the span. Beside an end support it takes "
            "$b_i$, but no more than a quarter of the span."
        ),
    )
    inner = code.step("b_inner", B / 2, _("Flange between the webs"), unit="m", symbol="b_1")
    flanges = {"inner": inner}
    if girder.b_t.si > B.si * (1 + 1e-9):
        flanges["top"] = code.step("b_top", (girder.b_t - B) / 2, _("Overhang of the top slab"), unit="m", symbol="b_2")
    if girder.b_b.si > B.si * (1 + 1e-9):
        flanges["bottom"] = code.step(
            "b_bottom", (girder.b_b - B) / 2, _("Overhang of the bottom slab"), unit="m", symbol="b_3"
        )
    supports, spans = _stations(code, rule, girder, z, s)
    worked = max(flanges, key=lambda name: round(flanges[name].si, 6))
    rho: dict[str, list[Step]] = {name: [] for name in flanges}
    for at in (supports, spans):
        factors = {name: _factor(code.scope(name, show=name == worked), b_i, at) for name, b_i in flanges.items()}
        calc.table(
            _("Factors of effective width, {where}", where=at.words),
            [
                column(at.heading, [str(n + 1) for n in range(len(at.h.array))]),
                *(column("", step) for step in (at.l_i, at.h, *factors[worked][:-1])),
                *(column(flanges[name].description, own[-1], decimals=3) for name, own in factors.items()),
            ],
        )
        for name, own in factors.items():
            rho[name].append(own[-1])
    counted = {
        name: 2 * b_i.si * along(z, girder.supports, b_i.si, *(step.array for step in rho[name]))
        for name, b_i in flanges.items()
    }
    b_t, b_b = (
        np.minimum(counted["inner"] + counted.get(name, 0), b) for name, b in (("top", s.b_t), ("bottom", s.b_b))
    )
    return Widths(Bending.of(s, b_t, b_b), [step for pair in rho.values() for step in pair])


def _stations(
    calc: Calculation, rule: Results, girder: GirderModel, z: Array, s: Sections
) -> tuple[_Stations, _Stations]:
    l = [girder.spans.item(n) for n in range(1, len(girder.supports))]
    in_spans = l if len(l) == 1 else [0.8 * l[0], *(0.6 * own for own in l[1:-1]), 0.8 * l[-1]]
    at_supports = [in_spans[0], *(0.2 * (l[n] + l[n + 1]) for n in range(len(l) - 1)), in_spans[-1]]
    l_s = calc.step("l_support", listed(*at_supports), _("Theoretical spans, at supports"), unit="m", symbol="l_s")
    l_f = calc.step("l_span", listed(*in_spans), _("Theoretical spans, in spans"), unit="m", symbol="l_f")

    def least_depth(name: str, starts: Array, ends: Array) -> Step:
        least = [s.depth[(z > start - 1e-6) & (z < end + 1e-6)].min() for start, end in zip(starts, ends, strict=True)]
        return rule.result(name, least, _("Least depth of the girder"), unit="m", symbol="h", show=False)

    h_s = least_depth("h_support", girder.supports, girder.supports)
    h_f = least_depth("h_span", girder.supports[:-1], girder.supports[1:])
    return (
        _Stations("support", _("Support"), l_s, h_s, "s", _("at supports"), _at_support, 0.104),
        _Stations("span", _("Span"), l_f, h_f, "f", _("in spans"), _in_span, 0.173),
    )


def _at_support(s: Step) -> Term:
    return 21.86 * s**4 - 38.01 * s**3 + 24.57 * s**2 - 7.67 * s + 1.27


def _in_span(s: Step) -> Term:
    return 1.08 - 1.44 * s - 3.56 * s**2 + 10.10 * s**3 - 6.44 * s**4


def _factor(calc: Calculation, b_i: Step, at: _Stations) -> tuple[Step, Step, Step]:
    """The ratio of width to span, the code's curve at that ratio, and the factor."""
    worked = int(np.argmin(np.round(at.l_i.array, 6))) + 1
    s = calc.step(
        f"s_{at.name}",
        b_i / at.l_i,
        _("Width over span, {where}", where=at.words),
        symbol=f"s_{at.symbol}",
        worked=worked,
    )
    curve = calc.step(
        f"curve_{at.name}",
        where(s < 0.7, at.curve(s), at.widest / s),
        _("Value of the code's formula, {where}", where=at.words),
        symbol=f"rho_{at.symbol}0",
        worked=worked,
    )
    rho = calc.step(
        f"rho_{at.name}",
        where(at.h >= b_i / 0.3, 1, where(curve < 1, curve, 1)),
        _("Factor of effective width, {where}", where=at.words),
        symbol=f"rho_{at.symbol}",
        worked=worked,
    )
    return s, curve, rho
