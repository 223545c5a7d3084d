"""The rotations that the loads give the curved bar's simple spans, in formulas that a checker can redo by hand."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from calcengine.core import Calculation, Step, Term, Words, as_symbol, catalogue, column, joined
from calcengine.core.functions import constant, cos, sin, summed, tan, total
from calcengine.methods.continuous_girder.actions.loads import Loading, Placed
from calcengine.methods.continuous_girder.columns import once
from calcengine.methods.continuous_girder.mechanics.model import Girder, Load
from calcengine.methods.continuous_girder.sources import YANG_2022
from calcengine.methods.continuous_girder.structure.layout import Layout

from .flexibility import Arc

_ = catalogue(__file__)


@dataclass(frozen=True)
class LoadTerm:
    """The rotation that one load gives one end of one simple span."""

    case: Words
    load: str
    span: int
    support: int
    places: tuple[Step, ...]
    shapes: tuple[Step, ...]
    rotation: Step


@dataclass(frozen=True)
class _End:
    """One end of a span, and the part of a case's load `number` that lies in the span. All count from 1."""

    number: int
    placed: Placed
    part: Load
    span: int
    support: int
    shape: Literal["whole", "point", "stretch"]


def record_load_terms(
    chapter: Calculation, layout: Layout, arc: Arc | None, loadings: Sequence[Loading]
) -> dict[str, list[LoadTerm]]:
    """Record each case's load terms. The first of each shape of load is worked in print, and a table has them all."""
    terms: dict[str, list[LoadTerm]] = {loading.name: [] for loading in loadings}
    worked = set()
    for loading in loadings:
        for end in _loaded_ends(layout.girder, loading, curved=arc is not None):
            is_first = end.shape not in worked
            worked.add(end.shape)
            calc = chapter.scope(
                f"{loading.name}.hand.load_{end.number}.span_{end.span}.at_{end.support}", show=is_first
            )
            if is_first:
                calc.heading(
                    _(
                        "Load term of {load} ({case}) in span {span}, at support {support}",
                        load=as_symbol(end.placed.symbol),
                        case=loading.title,
                        span=end.span,
                        support=end.support,
                    ),
                    minor=True,
                )
            terms[loading.name].append(_load_term(calc, layout, arc, loading.title, end))
    _tabulate(chapter, [term for own in terms.values() for term in own], curved=arc is not None)
    return terms


def _loaded_ends(girder: Girder, loading: Loading, *, curved: bool) -> Iterator[_End]:
    """The ends at interior supports that each load turns. A torque turns none of a straight girder."""
    for number, placed in enumerate(loading.placed, 1):
        if not (curved or placed.force):
            continue
        assert isinstance(placed.action, Load)
        for span, length in enumerate(girder.spans, 1):
            part = girder.part_in_span(placed.action, span - 1, length)
            for support in (span, span + 1):
                if part and 1 < support <= len(girder.spans):
                    yield _End(number, placed, part, span, support, _shape(part, length, girder.tolerance))


def _shape(part: Load, length: float, tolerance: float) -> Literal["whole", "point", "stretch"]:
    if part.end is None:
        return "point"
    return "whole" if part.end - part.start >= length - 2 * tolerance else "stretch"


def _load_term(calc: Calculation, layout: Layout, arc: Arc | None, case: Words, end: _End) -> LoadTerm:
    places = _places(calc, layout, arc, end)
    shapes = _shape_factors(calc, arc.Phi.item(end.span), places) if arc else ()
    Delta = calc.step(
        "Delta",
        _curved_rotation(arc, end, *shapes) if arc else _straight_rotation(layout, end, places),
        _("Rotation of the simple span's end"),
        unit="mrad",
        symbol="Delta_P",
        source=YANG_2022.eq(13),
    )
    return LoadTerm(case, end.placed.symbol, end.span, end.support, places, shapes, Delta)


def _places(calc: Calculation, layout: Layout, arc: Arc | None, end: _End) -> tuple[Step, ...]:
    """Where the load lies, from the end of the span that is not the support in hand: as angles, or as lengths."""

    def place(subscript: str, x: Term, words: Words) -> Step:
        if arc:
            return calc.step(f"theta{subscript}", x / arc.R, words, unit="rad")
        return calc.step(f"x{subscript}", x, words, unit="m")

    if end.shape == "whole":
        return ()
    left = _distance(layout, end, end.part.start, end.placed.start)
    if end.part.end is None:
        return (place("", left, _("Position of the load, from the span's other end")),)
    right = _distance(layout, end, end.part.end, end.placed.end)
    near, far = (left, right) if end.support > end.span else (right, left)
    return (
        place("_1", near, _("Start of the load, from the span's other end")),
        place("_2", far, _("End of the load, from the span's other end")),
    )


def _distance(layout: Layout, end: _End, local: float, z: Step | None) -> Term:
    """From the span's other end to a point that is `local` from its left end, and `z` from the first support."""
    length, slack = layout.girder.spans[end.span - 1], layout.girder.tolerance
    from_left = end.support > end.span
    if z is None or not slack < local < length - slack:
        return layout.spans.item(end.span) if (local > length / 2) == from_left else constant(0, "m")
    other_support = end.span if from_left else end.span + 1
    before = [layout.spans.item(n) for n in range(1, other_support)]
    if not before:
        return z
    origin = total(*before) if len(before) > 3 else summed(*before)
    return z - origin if from_left else origin - z


def _shape_factors(calc: Calculation, Phi: Term, places: Sequence[Step]) -> tuple[Step, ...]:
    s, c = sin(Phi), cos(Phi)
    if not places:
        k_1 = calc.step("k_1", (Phi - s) / (2 * (1 + c)), _("First shape factor"), unit="")
        k_2 = calc.step("k_2", tan(Phi / 2) - Phi / 2, _("Second shape factor"), unit="")
    elif len(places) == 1:
        (x,) = places
        k_1 = calc.step("k_1", (x * cos(x) * s - Phi * sin(x) * c) / (2 * s**2), _("First shape factor"), unit="")
        k_2 = calc.step("k_2", sin(x) / s - x / Phi, _("Second shape factor"), unit="")
    else:
        a, b = places
        k_1 = calc.step(
            "k_1",
            (b * sin(b) - a * sin(a)) / (2 * s) - (s + Phi * c) * (cos(a) - cos(b)) / (2 * s**2),
            _("First shape factor"),
            unit="",
        )
        k_2 = calc.step("k_2", (cos(a) - cos(b)) / s - (b**2 - a**2) / (2 * Phi), _("Second shape factor"), unit="")
    return k_1, k_2


def _curved_rotation(arc: Arc, end: _End, k_1: Step, k_2: Step) -> Term:
    R, C, GJ, placed = arc.R, arc.C, arc.GJ, end.placed
    of_force, of_torque = (R**2, R) if end.shape == "point" else (R**3, R**2)
    terms = []
    if placed.force:
        terms.append(placed.force * of_force * (C * k_1 - k_2 / GJ))
    if placed.torque:
        terms.append(placed.torque * of_torque * C * k_1)
    return summed(*terms)


def _straight_rotation(layout: Layout, end: _End, places: Sequence[Step]) -> Term:
    l, EI, force = layout.spans.item(end.span), layout.rigidities["EI"], end.placed.force
    assert force
    if not places:
        return force * l**3 / (24 * EI)
    if len(places) == 1:
        return force * places[0] * (l**2 - places[0] ** 2) / (6 * l * EI)
    a, b = places
    return force * (b**2 - a**2) * (2 * l**2 - a**2 - b**2) / (24 * l * EI)


def _tabulate(calc: Calculation, terms: Sequence[LoadTerm], *, curved: bool) -> None:
    if not terms:
        return
    numbers: list[tuple[Words, list[Step | None]]] = []
    for n in (0, 1):
        places = [term.places[n] if len(term.places) > n else None for term in terms]
        symbols = dict.fromkeys(step.symbol for step in places if step)
        numbers.append((joined([as_symbol(symbol) for symbol in symbols]), places))
    if curved:
        numbers += [(as_symbol(f"k_{n + 1}"), [term.shapes[n] for term in terms]) for n in (0, 1)]
    columns = [
        column(_("Case"), once([term.case for term in terms])),
        column(_("Load"), [as_symbol(term.load) for term in terms]),
        column(_("Span"), [str(term.span) for term in terms]),
        column(_("Support"), [str(term.support) for term in terms]),
        *(column(heading, cells) for heading, cells in numbers if any(cells)),
        column(as_symbol("Delta_P"), [term.rotation for term in terms]),
    ]
    calc.table(_("Load terms of the curved bar"), columns)
