"""The working of one section's resistance to bending."""

from dataclasses import dataclass
from typing import NamedTuple

from calcengine.core import Calculation, Results, Step, Term, Words, catalogue, holds
from calcengine.core.functions import constant, summed
from calcengine.methods.girder_design.mechanics.flexure import Layer, Reinforced
from calcengine.methods.girder_design.mechanics.search import Place
from calcengine.methods.girder_design.model.steel import Reinforcement
from calcengine.methods.girder_design.sources import FLANGED, FLEXURE, SHALLOW_ZONE

_ = catalogue(__file__)

_LAYERS = {
    "p": (_("Area of the slab tendons in tension"), _("From the compressed face to the slab tendons in tension")),
    "s": (_("Area of the bars in tension"), _("From the compressed face to the bars in tension")),
    "ex": (_("Area of the external tendons"), _("From the compressed face to the external tendons")),
    "pc": (_("Area of the compressed slab's tendons"), _("From the compressed face to that slab's tendons")),
    "sc": (_("Area of the compressed slab's bars"), _("From the compressed face to that slab's bars")),
}
"""The words for each layer's area and depth, by the end of their ids. Those that end in `c` print with a prime."""


class _Force(NamedTuple):
    """The force of some steel, and its depth from the compressed face."""

    force: Term
    depth: Step


@dataclass(frozen=True)
class Block:
    """A section's stress block, and the forces of its steel."""

    b_f: Step
    h_f: Step
    F_t: Step
    h_0: Step
    bars: tuple[Step, Step] | None
    tendons: tuple[Step, Step] | None
    x: Step


def work_block(calc: Calculation, results: Results, steel: Reinforcement, s: Reinforced, place: Place) -> Block:
    """Record the section's steel, and work the depth of its stress block."""
    code = calc.scope(source=FLEXURE)
    b_f = results.result("b_f", place.of(s.b_f), _("Effective width of the compressed slab"), unit="mm", symbol="b′_f")
    h_f = results.result("h_f", place.of(s.h_f), _("Thickness of the compressed slab"), unit="mm", symbol="h′_f")
    pulls = _tension_steel(results, steel, s, place)
    if pulls:
        F_t = code.step("F_t", summed(*(own.force for own in pulls)), _("Force of the tension steel"), unit="kN")
        lever = summed(*(own.force * own.depth for own in pulls)) / F_t if pulls[1:] else pulls[0].depth
        h_0 = code.step("h_0", lever, _("Effective depth"), unit="mm")
    else:
        F_t = results.result("F_t", 0.0, _("Force of the tension steel"), unit="kN")
        h_0 = results.result("h_0", place.of(s.middle), _("Depth to the middle of the other slab"), unit="mm")
    bars = tendons = None
    net: Term = F_t
    if place.of(s.compressed_bars.area):
        A_s, a_s = _layer(results, s.compressed_bars, place, "sc")
        F_s = code.step("F_sc", steel.f_sd[1] * A_s, _("Force of the compressed bars"), unit="kN", symbol="F′_s")
        bars, net = (F_s, a_s), net - F_s
    if place.of(s.compressed_tendons.area):
        layer = s.compressed_tendons
        A_p, a_p = _layer(results, layer, place, "pc")
        sigma_p0 = results.result(
            "sigma_p0",
            place.of(layer.stress),
            _("Stress of those tendons at decompression"),
            unit="MPa",
            symbol="sigma′_p0",
        )
        F_p = code.step(
            "F_pc",
            (steel.f_pd[1] - sigma_p0) * A_p,
            _("Force of the compressed slab's tendons, negative in tension"),
            unit="kN",
            symbol="F′_p",
        )
        tendons, net = (F_p, a_p), net - F_p
    x = code.step("x", net / (steel.f_cd * b_f), _("Depth of the compression zone"), unit="mm")
    return Block(b_f, h_f, F_t, h_0, bars, tendons, x)


def work_resistance(calc: Calculation, steel: Reinforcement, block: Block, sense: Words) -> Step:
    """Work the moment that the section resists."""
    b_f, x, h_0, words = block.b_f, block.x, block.h_0, _("Flexural resistance ({sense})", sense=sense)
    if holds(x > block.h_f):
        calc.text(
            _(
                "The compression zone is deeper than the slab, and a corrugated web takes no compression. The code's "
                "formulas do not hold, so the section is given no resistance."
            )
        )
        return calc.step("M_u", constant(0, "kN*m"), words, unit="kN*m", source=FLANGED)
    if block.bars and holds(x < 2 * block.bars[1]):
        calc.text(_("As $x$ < 2$a′_s$, the compressed bars do not yield, and moments are taken about them."))
        a_s = block.bars[1]
        moment = block.F_t * (h_0 - a_s)
        if block.tendons:
            F_p, a_p = block.tendons
            moment = moment - F_p * (a_p - a_s)
        return calc.step("M_u", moment, words, unit="kN*m", source=SHALLOW_ZONE)
    of_steel = [force * (h_0 - depth) for force, depth in filter(None, (block.bars, block.tendons))]
    return calc.step("M_u", summed(steel.f_cd * b_f * x * (h_0 - x / 2), *of_steel), words, unit="kN*m", source=FLEXURE)


def _tension_steel(results: Results, steel: Reinforcement, s: Reinforced, place: Place) -> list[_Force]:
    pulls = []
    if place.of(s.tendons.area):
        A_p, h_p = _layer(results, s.tendons, place, "p")
        pulls.append(_Force(steel.f_pd[0] * A_p, h_p))
    if place.of(s.bars.area):
        A_s, h_s = _layer(results, s.bars, place, "s")
        pulls.append(_Force(steel.f_sd[0] * A_s, h_s))
    if place.of(s.external.area):
        A_ex, h_ex = _layer(results, s.external, place, "ex")
        sigma = results.result(
            "sigma_pe_ex", place.of(s.external.stress), _("Effective stress of the external tendons"), unit="MPa"
        )
        pulls.append(_Force(sigma * A_ex, h_ex))
    return pulls


def _layer(results: Results, layer: Layer, place: Place, id: str) -> tuple[Step, Step]:
    area, depth = (f"A′_{id[0]}", f"a′_{id[0]}") if id.endswith("c") else (f"A_{id}", f"h_{id}")
    return (
        results.result(f"A_{id}", place.of(layer.area), _LAYERS[id][0], unit="mm^2", symbol=area),
        results.result(f"h_{id}", place.of(layer.depth), _LAYERS[id][1], unit="mm", symbol=depth),
    )
