"""The loads of the fixed cases: read, placed on the girder and tabulated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from calcengine.core import Calculation, Entry, Given, Step, Term, Words, as_symbol, catalogue, column, literal
from calcengine.methods.continuous_girder.inputs.cases import CaseInput, LoadInput
from calcengine.methods.continuous_girder.mechanics.model import Action, Couple, Load, Settlement, Spread
from calcengine.methods.continuous_girder.structure.box import Box, SelfWeight, self_weight
from calcengine.methods.continuous_girder.structure.layout import Layout

_ = catalogue(__file__)


_KINDS = {
    "uniform": ("q", _("Uniform load")),
    "point": ("P", _("Point load")),
    "uniform_torque": ("m", _("Uniform torque")),
    "torque": ("T_e", _("Point torque")),
    "moment": ("M_e", _("Bending couple")),
    "settlement": ("Delta_s", _("Settlement")),
    "self_weight": ("g", _("Self-weight")),
}


@dataclass(frozen=True)
class Placed:
    """A load's steps, and the same load in SI floats. `torque` includes that of an offset force.

    The self-weight of a section that varies has no one `size`.
    """

    kind: str
    symbol: str
    action: Action
    size: Step | None
    torque: Step | None = None
    offset: Step | None = None
    width: Step | None = None
    start: Step | None = None
    end: Step | None = None
    span: Step | None = None
    support: Step | None = None

    @property
    def force(self) -> Step | None:
        """Its size, if it is a force."""
        return self.size if self.kind in ("uniform", "point", "self_weight") else None

    @property
    def steps(self) -> list[Step]:
        """The steps that define it."""
        return [step for step in (self.size, self.torque, self.start, self.end, self.span, self.support) if step]


@dataclass(frozen=True)
class Loading:
    """A case of fixed loads."""

    name: str
    title: Words
    placed: tuple[Placed, ...]

    @property
    def loads(self) -> list[Action]:
        """Its loads in SI floats. Those at one place are added, so that opposed forces leave no rounding error."""
        places: dict[tuple[float, float | None], Load] = {}
        for load in (item.action for item in self.placed if isinstance(item.action, Load)):
            place = load.start, load.end
            before = places.get(place, Load(0.0, 0.0, *place))
            places[place] = Load(before.force + load.force, before.torque + load.torque, *place)
        return [*places.values(), *(item.action for item in self.placed if not isinstance(item.action, Load))]

    @property
    def own_weights(self) -> list[Placed]:
        """Those of its loads that are the girder's self-weight."""
        return [item for item in self.placed if item.kind == "self_weight"]

    @property
    def steps(self) -> list[Step]:
        """The steps that define it."""
        return [step for item in self.placed for step in item.steps]


def read_loadings(calc: Calculation, layout: Layout, cases: Mapping[str, CaseInput]) -> list[Loading]:
    """Record the loads of every fixed case. The self-weight is worked out where a case first uses it."""
    loadings, weight = [], None
    if any(case.loads for case in cases.values()):
        calc.heading(_("Fixed loads"))
    for name, case in cases.items():
        placed = []
        for number, load in enumerate(case.loads, 1):
            key = f"case.{name}.loads.{number}"
            if load.self_weight and weight is None:
                weight = self_weight(calc, _box_to_weigh(calc, layout, key), layout.radius)
            placed.append(_place(calc, layout, key, number, load, weight))
        if placed:
            loadings.append(Loading(name, case.title or name, tuple(placed)))
            warn_of_double_weight(calc, loadings[-1].title, loadings[-1:])
    return loadings


def warn_of_double_weight(calc: Calculation, title: Words, loadings: Sequence[Loading]) -> None:
    """Warn if cases that act together hold the self-weight of some stretch twice."""
    weights = [item.action for loading in loadings for item in loading.own_weights]
    stretches = [(load.start, load.end or 0.0) for load in weights if isinstance(load, Load | Spread)]
    if any(min(a[1], b[1]) - max(a[0], b[0]) > 1e-6 for a, b in combinations(stretches, 2)):
        calc.warn(_("{case} holds the self-weight twice, which holds the bearings down too much.", case=title))


def _box_to_weigh(calc: Calculation, layout: Layout, key: str) -> Box:
    if layout.box is None:
        raise calc.refusal(f"{key}.self_weight", "self-weight needs a `section`; with `rigidity` give a uniform load")
    return layout.box


def read_tabled(calc: Calculation, given: Given, symbol: str | None = None) -> Step:
    """An input that a table of this chapter shows. If it is a formula, the inputs show that too."""
    return calc.input(given, symbol=symbol, show=literal(given.expression) is None)


def compare_offset(calc: Calculation, layout: Layout, given: Given, offset: Step) -> None:
    """Refuse an offset beyond the centre of the curve, and warn of one beyond the deck."""
    if layout.radius and offset.array.min() <= -layout.radius.si:
        raise calc.refusal(given, f"found {offset}, which is beyond the centre of a curve of radius {layout.radius}")
    if layout.box and abs(offset.array).max() > layout.box.outline.b_t.si / 2 * (1 + 1e-9):
        calc.warn(_("The offset {offset} of {key} lies beyond the edge of the deck.", offset=offset, key=given.key))


def _place(
    calc: Calculation, layout: Layout, key: str, number: int, spec: LoadInput, weight: SelfWeight | None
) -> Placed:
    symbol = "g" if spec.self_weight else f"{_KINDS[spec.kind][0]}_{number}"
    size = weight.g if spec.self_weight and weight else read_tabled(calc, getattr(spec, spec.kind), symbol)
    if spec.support:
        support = read_tabled(calc, spec.support)
        if support.si > (count := len(layout.girder.supports)):
            raise calc.refusal(spec.support, f"there is no support {support}; they count from 1 to {count}")
        return Placed(spec.kind, symbol, Settlement(size.si, round(support.si) - 1), size, support=support)
    start, end, span = (
        read_tabled(calc, given) if given else None for given in (spec.at or spec.start, spec.end, spec.span)
    )
    first, last = _stretch(calc, layout, spec, start, end, span)
    placed = Placed(spec.kind, symbol, Load(size.si, 0.0, first, last), size, start=start, end=end, span=span)
    if spec.moment:
        return replace(placed, action=Couple(size.si, first))
    if "torque" in spec.kind:
        return replace(placed, action=Load(0.0, size.si, first, last), torque=size)
    if spec.self_weight and layout.varies and last:
        return replace(placed, action=layout.girder.self_weight(first, last), size=None)
    width = read_tabled(calc, spec.width, f"b_q{number}") if spec.width else None
    offset = weight.e_g if spec.self_weight and weight else None
    if spec.offset:
        offset = read_tabled(calc, spec.offset, f"e_{number}")
        compare_offset(calc, layout, spec.offset, offset)
    lever: Term | None = offset
    if width and layout.radius:
        shift = width**2 / (12 * layout.radius)
        lever = offset + shift if offset else shift
    if lever is None:
        return replace(placed, width=width)
    letter, unit = ("T_e", "kN*m") if spec.at else ("m", "kN*m/m")
    torque = calc.step(
        f"{key}.moment",
        size * lever,
        _("Torque of the load about the axis"),
        unit=unit,
        symbol=f"{letter}_{number}",
        show=bool(width and layout.radius),
    )
    return replace(placed, action=Load(size.si, torque.si, first, last), torque=torque, offset=offset, width=width)


def _stretch(
    calc: Calculation, layout: Layout, spec: LoadInput, start: Step | None, end: Step | None, span: Step | None
) -> tuple[float, float | None]:
    supports, slack = layout.girder.supports.tolist(), layout.girder.tolerance
    if span and spec.span:
        if (index := round(span.si)) >= len(supports):
            raise calc.refusal(spec.span, f"there is no span {span}; the spans count from 1 to {len(supports) - 1}")
        return supports[index - 1], supports[index]
    for given, step in ((spec.at or spec.start, start), (spec.end, end)):
        if given and step and not -slack <= step.si <= supports[-1] + slack:
            raise calc.refusal(given, f"{step} is off the girder, which runs from 0 to {supports[-1]:.10g} m")
    first, last = start.si if start else 0.0, end.si if end else supports[-1]
    if spec.at:
        return first, None
    if last - first <= slack and (given := spec.end or spec.start):
        raise calc.refusal(given, f"the load runs from {first:g} m to {last:g} m; `to` must lie beyond `from`")
    return first, last


def tabulate_loads(calc: Calculation, loadings: Sequence[Loading]) -> None:
    """One table of every fixed load."""
    items = [item for loading in loadings for item in loading.placed]
    cases = [loading.title if n == 0 else "" for loading in loadings for n in range(len(loading.placed))]
    spans = [item.span or (None if item.start or item.end or item.support else _("all")) for item in items]
    optional: list[tuple[Words, Sequence[Entry]]] = [
        (_("Span"), spans),
        (_("Support"), [item.support for item in items]),
        (_("At or from"), [item.start for item in items]),
        (_("To"), [item.end for item in items]),
        (_("Offset"), [item.offset for item in items]),
        (_("Width"), [item.width for item in items]),
        (_("Torque about the axis"), [item.torque if item.force else None for item in items]),
    ]
    columns = [
        column(_("Case"), cases),
        column(_("Load"), [_("{kind} {symbol}", kind=_KINDS[i.kind][1], symbol=as_symbol(i.symbol)) for i in items]),
        column(_("Size"), [item.size or _("by section") for item in items]),
        *(column(heading, cells) for heading, cells in optional if any(cells)),
    ]
    calc.table(
        _("Fixed loads"),
        columns,
        note=_("Positions are from the first support. Uniform loads are per unit length of the axis."),
    )
