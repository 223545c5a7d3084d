"""The coefficients and load terms of the curved bar whose section varies, summed by Simpson's rule."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from calcengine.core import Array, Calculation, Results, Step, Term, Words, as_symbol, catalogue, column, joined
from calcengine.core.functions import total
from calcengine.methods.continuous_girder.actions.loads import Loading
from calcengine.methods.continuous_girder.columns import numbered, once
from calcengine.methods.continuous_girder.elements.simple_span import SimpleSpan
from calcengine.methods.continuous_girder.mechanics.solution import Solution, first_peak
from calcengine.methods.continuous_girder.structure.layout import Layout

from .flexibility import FLEXIBILITY_UNIT

_ = catalogue(__file__)

_INTERVALS = 20
_WORKED = 6  # the quarter point


@dataclass(frozen=True)
class Sums:
    """Each span's coefficients (left, across, right), and each case's terms at its spans' left and right ends."""

    coefficients: list[tuple[Step, Step, Step]]
    terms: dict[str, list[tuple[Step, Step]]]


@dataclass(frozen=True)
class _Ordinates:
    """One span's lists at Simpson's points. A state is a moment and, on a curve, a torque."""

    calc: Calculation
    results: Results
    prefix: str
    spacing: Step
    x: Step
    weights: Step
    EI: Step
    GJ: Step | None

    def state(self, name: str, subscript: str, forces: tuple[Array, Array], unit: str) -> tuple[Step, Step | None]:
        def listed(letter: str, values: Array, words: Words) -> Step:
            id, symbol = f"{self.prefix}.{name}.{letter}", f"{letter}_{subscript}"
            return self.results.result(
                id, values, words, unit=unit, symbol=symbol, show=False, scale=100 * np.abs(forces).max()
            )

        M = listed("M", forces[0], _("Moment in the simple span"))
        return M, listed("T", forces[1], _("Torque in the simple span")) if self.GJ else None

    def work(self, first: tuple[Step, Step | None], second: tuple[Step, Step | None]) -> Term:
        """The work of one state on the strains of another."""
        density = first[0] * second[0] / self.EI
        if self.GJ and first[1] and second[1]:
            density = density + first[1] * second[1] / self.GJ
        return density


def simpson_sums(
    chapter: Calculation, layout: Layout, loadings: Sequence[Loading], bars: Mapping[str, Solution]
) -> Sums:
    """Record the sums of every span. Those of the longest, under the first case, are worked in print.

    `bars` holds each case's solution as a curved bar, of which only the twist at single bearings is taken.
    """
    girder, sums = layout.girder.under("curved-bar"), Sums([], {loading.name: [] for loading in loadings})
    chapter.text(
        _(
            "The girder is cut over each interior support, which leaves simple spans with their twist held. A unit "
            "moment at a span's left or right end gives the moment and torque with the subscript $a$ or $b$, and the "
            "loads give those with $P$. Rotations follow by virtual work, summed by Simpson's rule over 20 intervals "
            "with the weights $k_S$."
        )
    )
    sentences: list[Words] = [_("They follow from statics.")]
    if layout.radius:
        sentences.append(
            _("A constant is added to each torque, so that the span's ends do not twist against each other.")
        )
    if layout.radius and layout.girder.refined:
        sentences.append(
            _("Here a web shears over all of $h$ in torsion, so $GI_d$ is less than in the refined theory.")
        )
    if layout.bearings.single or any(item.support for loading in loadings for item in loading.placed):
        sentences.append(
            _(
                "An end also turns with any settlement, and with the twist over a single bearing, which is taken from "
                "the elements."
            )
        )
    results = chapter.procedure(
        "simple_spans",
        _("Forces in the simple spans"),
        uses=[*layout.uses, *(step for loading in loadings for step in loading.steps)],
        method=joined(sentences, " ", ""),
    )
    longest = first_peak(layout.spans.array)
    for index in range(len(girder.spans)):
        span, shown = SimpleSpan(girder, index, _INTERVALS), index == longest
        o = _ordinates(chapter, results, layout, span, shown)
        ends = a, b = o.state("a", "a", span.unit(0), ""), o.state("b", "b", span.unit(1), "")
        rows = [
            _sum(o, "aa", o.work(a, a), _("Rotation of the left end under a unit moment there")),
            _sum(o, "ab", o.work(a, b), _("Rotation of either end under a unit moment at the other")),
            _sum(o, "bb", o.work(b, b), _("Rotation of the right end under a unit moment there")),
        ]
        sums.coefficients.append((rows[0][1], rows[1][1], rows[2][1]))
        if shown:
            lists = [o.x, o.weights, o.EI, o.GJ, *a, *b, *(density for density, _sum in rows)]
            caption = _("Simpson's sums of the coefficients of span {span}", span=index + 1)
            chapter.table(caption, [column("", step) for step in lists if step])
        for n, loading in enumerate(loadings):
            terms = _load_terms(o, span, loading, bars[loading.name], ends, shown=shown and n == 0)
            sums.terms[loading.name].append(terms)
    _tabulate(chapter, loadings, sums)
    return sums


def _ordinates(chapter: Calculation, results: Results, layout: Layout, span: SimpleSpan, shown: bool) -> _Ordinates:
    prefix = f"simpson.span_{span.index + 1}"
    calc = chapter.scope(prefix, show=shown)

    def listed(name: str, values: Array, words: Words, unit: str) -> Step:
        return results.result(f"{prefix}.{name}", values, words, unit=unit, show=False)

    if shown:
        calc.heading(_("Simpson's sums of span {span}", span=span.index + 1), minor=True)
    return _Ordinates(
        calc,
        results,
        prefix,
        calc.step("d_x", layout.spans.item(span.index + 1) / _INTERVALS, _("Length of an interval"), unit="m"),
        listed("x", span.x, _("Distance from the span's left end"), "m"),
        listed("k_S", span.weights, _("Simpson's weights"), ""),
        listed("EI_y", span.EI, _("Bending rigidity"), "kN*m^2"),
        listed("GI_d", span.GJ, _("Torsional rigidity"), "kN*m^2") if layout.radius else None,
    )


def _sum(o: _Ordinates, pair: str, work: Term, words: Words) -> tuple[Step, Step]:
    """A coefficient's terms and their sum. Only the first coefficient is worked in print."""
    calc = o.calc if pair == "aa" else o.calc.scope(show=False)
    u = calc.step(f"u_{pair}", o.weights * work, _("Term of the sum"), unit="mrad/kN/m^2", worked=_WORKED)
    return u, calc.step(f"delta_{pair}", o.spacing / 3 * total(u), words, unit=FLEXIBILITY_UNIT)


def _load_terms(
    o: _Ordinates,
    span: SimpleSpan,
    loading: Loading,
    bar: Solution,
    ends: Sequence[tuple[Step, Step | None]],
    *,
    shown: bool,
) -> tuple[Step, Step]:
    calc = o.calc.scope(f"case.{loading.name}", show=shown)
    loaded = o.state(f"case.{loading.name}", "P", span.loaded(loading.loads), "kN*m")
    lists, terms, moved = [o.x, *loaded], [], span.moved(loading.loads, bar)
    for letter, end, rotation in zip("ab", ends, moved, strict=True):
        own = calc.scope(show=shown and letter == "a")
        u = own.step(
            f"u_{letter}P", o.weights * o.work(end, loaded), _("Term of the sum"), unit="mrad/m", worked=_WORKED
        )
        Delta: Term = o.spacing / 3 * total(u)
        if moved.any():
            Delta += o.results.result(
                f"{o.prefix}.case.{loading.name}.Delta_{letter}0",
                rotation,
                _("Rotation from the supports' movement"),
                unit="mrad",
                show=shown,
                scale=100 * np.abs(moved).max(),
            )
        lists.append(u)
        terms.append(own.step(f"Delta_{letter}P", Delta, _("Rotation of the simple span's end"), unit="mrad"))
    if shown:
        caption = _("Simpson's sums of the load terms of span {span} ({case})", span=span.index + 1, case=loading.title)
        calc.table(caption, [column("", step) for step in lists if step])
    return terms[0], terms[1]


def _tabulate(calc: Calculation, loadings: Sequence[Loading], sums: Sums) -> None:
    count = len(sums.coefficients)
    columns = [column(as_symbol(steps[0].symbol), steps) for steps in zip(*sums.coefficients, strict=True)]
    calc.table(_("Flexibility coefficients of the curved bar"), [numbered(_("Span"), count), *columns])
    if not loadings:
        return
    rows = [terms for loading in loadings for terms in sums.terms[loading.name]]
    columns = [
        column(_("Case"), once([loading.title for loading in loadings for _span in range(count)])),
        column(_("Span"), [str(n + 1) for _loading in loadings for n in range(count)]),
        *(column(as_symbol(steps[0].symbol), steps) for steps in zip(*rows, strict=True)),
    ]
    calc.table(_("Load terms of the curved bar"), columns)
