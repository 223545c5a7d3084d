"""Flexural resistance, the depth of the compression zone, and the least steel."""

from dataclasses import dataclass

import numpy as np

from calcengine.core import Array, Axis, Calculation, Step, Words, catalogue
from calcengine.core.functions import constant, where
from calcengine.methods.girder_design.mechanics.faces import BOTTOM, TOP
from calcengine.methods.girder_design.mechanics.flexure import resistance
from calcengine.methods.girder_design.mechanics.search import Place, at_worst, governing, severity
from calcengine.methods.girder_design.model.girder import Girder
from calcengine.methods.girder_design.model.steel import Reinforcement
from calcengine.methods.girder_design.report.along import HEIGHT, Series, panel
from calcengine.methods.girder_design.sources import BALANCED_DEPTH, FLANGED, FLEXURE, LEAST_STEEL, RIGIDITY

from .section import Block, work_block, work_resistance

_ = catalogue(__file__)

SIGNS = (BOTTOM, TOP)
"""The sign of the moment, which is also the face in tension, in each way of the search."""
NAMES = ("sagging", "hogging")
TITLES = (_("sagging"), _("hogging"))
_NO_MOMENT = 1e-5
"""Of the greatest moment. Less than this is the analysis's own error, as at the girder's ends."""


@dataclass(frozen=True)
class WorkedMoment:
    """The section that governs one sense of bending."""

    place: Place
    M_d: Step
    block: Block
    M_u: Step


@dataclass(frozen=True)
class _Search:
    """Sizes [sense, state, section]. `demand` holds γ_0, and is zero where the moment never has that sense."""

    demand: Array
    x: Array
    h_0: Array
    h_f: Array
    M_u: Array
    M_cr: Array

    def severity(self, demand: Array, limit: Array) -> Array:
        """The severity of a check, which applies only where there is a moment."""
        return np.where(self.demand > 0, severity(demand, limit), -1.0)


def check_flexure(calc: Calculation, girder: Girder, steel: Reinforcement) -> tuple[list[WorkedMoment], list[Series]]:
    """Make the four checks, and plot them."""
    calc.text(
        _(
            "The slab in compression takes a rectangular stress block over its effective width, and the webs take "
            "nothing. Slab tendons and bars reach their design strengths. External tendons keep their effective stress."
        )
    )
    found = _search(girder, steel)
    severities = found.severity(found.demand, found.M_u)
    worse = governing(severities).way
    worked = [
        _work_moment(calc, girder, steel, governing(severities[[way]])._replace(way=way), governs=way == worse)
        for way in range(len(SIGNS))
        if found.demand[way].any()
    ]
    calc.highlight(*(own.M_u for own in worked))
    series = _plot_moments(calc, girder, steel, found, worked)
    blocks = {own.place: own.block for own in worked}
    ratios = _check_zone(calc, girder, steel, found, blocks)
    ratios += _check_least_steel(calc, girder, steel, found, blocks, worked)
    _plot_ratios(calc, girder, ratios)
    return worked, series + ratios


def _search(girder: Girder, steel: Reinforcement) -> _Search:
    s, basic, f_tk = girder.s, girder.combinations.basic, girder.concrete.strength("f_tk").si
    demand = girder.combinations.gamma_0.si * np.array([sign * basic.of(girder.moments, sign) for sign in SIGNS])
    demand = np.where(demand > _NO_MOMENT * demand.max(), demand, 0.0)
    x, h_0, M_u = np.swapaxes([resistance(steel.sections[sign], steel.strengths) for sign in SIGNS], 0, 1)
    h_f = np.array([[steel.sections[sign].h_f] for sign in SIGNS])
    gross = [girder.faces[sign][-1] for sign in SIGNS]
    M_cr = np.array([face.P / s.A * face.W - face.side * face.M_primary + 2 * s.S * f_tk for face in gross])
    return _Search(demand, x, h_0, h_f, M_u, M_cr)


def _work_moment(
    calc: Calculation, girder: Girder, steel: Reinforcement, place: Place, *, governs: bool
) -> WorkedMoment:
    """Work one sense of bending. The sense that governs ends in the check, and the other in its utilisation."""
    own, sign, basic = calc.scope(NAMES[place.way]), SIGNS[place.way], girder.combinations.basic
    calc.heading(_("Sagging moment") if sign > 0 else _("Hogging moment"), minor=True)
    results = girder.section(own, _("The section with the highest ratio of moment to resistance"), place, *steel.uses)
    moment = basic.formula(results, girder.moments, place, sign, "M", "kN*m")
    M_d = own.step("M_d", moment, _("Design moment"), unit="kN*m", source=basic.source)
    block = work_block(own, results, steel, steel.sections[sign], place)
    M_u = work_resistance(own, steel, block, TITLES[place.way])
    demand = girder.combinations.gamma_0 * abs(M_d)
    if M_u.si > 0:
        own.step("u", demand / M_u, _("Utilisation"), unit="", show=not governs)
    if governs:
        words = _(
            "Flexural resistance ({sense}, {where})", sense=TITLES[place.way], where=girder.whereabouts(place.section)
        )
        calc.check("flexure", demand <= M_u, words, source=FLEXURE)
    return WorkedMoment(place, M_d, block, M_u)


def _plot_moments(
    calc: Calculation, girder: Girder, steel: Reinforcement, found: _Search, worked: list[WorkedMoment]
) -> list[Series]:
    series, marks = [], []
    for own in worked:
        way, sign = own.place.way, SIGNS[own.place.way]
        severities = severity(found.demand[way], found.M_u[way])
        M_d, M_u = (sign * at_worst(severities, values[way]) for values in (found.demand, found.M_u))
        name, bent = NAMES[way], found.demand[way].any(axis=0)
        series += [
            Series(f"M_d_{name}", _("Design moment $gamma_0$·$M_d$"), "kN*m", M_d, symbol=f"M_0d_{name}"),
            Series(f"M_u_{name}", _("Resistance $M_u$"), "kN*m", M_u, is_limit=True, uses=steel.uses, drawn=bent),
        ]
        marks.append((own.place.section, M_d[own.place.section]))
    axis = Axis(_("Moment"), "kN*m", inverted=True)
    calc.figure(
        _("Design moment, and flexural resistance wherever a moment of that sense acts"),
        panel(girder, axis, series, *marks),
        height=62,
    )
    return series


def _sense_note(place: Place) -> Words:
    return _("The moment is sagging.") if SIGNS[place.way] > 0 else _("The moment is hogging.")


def _check_zone(
    calc: Calculation, girder: Girder, steel: Reinforcement, found: _Search, blocks: dict[Place, Block]
) -> list[Series]:
    """`blocks` holds the sections that have been worked, and gains any that are worked here."""
    calc.heading(_("Depth of the compression zone"), minor=True)

    def block_at(name: str, title: Words, place: Place) -> Block:
        if place not in blocks:
            own = calc.scope(name)
            results = girder.section(own, title, place, *steel.uses, note=_sense_note(place))
            blocks[place] = work_block(own, results, steel, steel.sections[SIGNS[place.way]], place)
        else:
            calc.text(
                _(
                    "{section} lies {where}, and is worked above.",
                    section=title,
                    where=girder.whereabouts(place.section),
                )
            )
        return blocks[place]

    f_ck = girder.concrete.strength("f_ck")
    C50, C60, C70 = (constant(strength, "MPa") for strength in (32.4, 38.5, 44.5))
    xi_b = calc.step(
        "xi_b",
        where(f_ck <= C50, 0.40, where(f_ck <= C60, 0.38, where(f_ck <= C70, 0.36, 0.35))),
        _("Balanced relative depth, for strand"),
        source=BALANCED_DEPTH,
    )
    in_slab, ductile = found.severity(found.x, found.h_f), found.severity(found.x, xi_b.si * found.h_0)
    place = governing(in_slab)
    block = block_at("zone", _("The section whose compression zone fills most of its slab"), place)
    words = _("Compression zone within the slab ({where})", where=girder.whereabouts(place.section))
    calc.check("flexure_zone", block.x <= block.h_f, words, source=FLANGED)
    place = governing(ductile)
    block = block_at("depth", _("The section with the greatest relative depth"), place)
    words = _("Relative depth of the compression zone ({where})", where=girder.whereabouts(place.section))
    calc.check("flexure_depth", block.x <= xi_b * block.h_0, words, source=BALANCED_DEPTH)
    return [
        Series("u_zone", _("$x$ / $h′_f$"), "", _ratios(in_slab)),
        Series("u_depth", _("$x$ / ($xi_b$·$h_0$)"), "", _ratios(ductile), uses=[xi_b]),
    ]


def _ratios(severities: Array) -> Array:
    """Each section's highest utilisation, up to 2, which also stands for one that has no resistance."""
    return np.asarray(np.clip(severities.max(axis=(0, 1)), 0, 2))


def _check_least_steel(
    calc: Calculation,
    girder: Girder,
    steel: Reinforcement,
    found: _Search,
    blocks: dict[Place, Block],
    worked: list[WorkedMoment],
) -> list[Series]:
    calc.heading(_("Least steel"), minor=True)
    calc.text(
        _(
            "Wherever the basic combination gives a moment of one sense, the resistance must reach the moment that "
            "cracks the gross section. Both are moments on the section, so neither holds the secondary moment."
        )
    )
    severities = found.severity(found.M_cr, found.M_u)
    place, own = governing(severities), calc.scope("minimum")
    side, s, f_tk = SIGNS[place.way], girder.s, girder.concrete.strength("f_tk")
    face, title = girder.faces[side][-1], _("The section with the highest ratio of cracking moment to resistance")
    results = girder.section(own, title, place, *steel.uses, f_tk, note=_sense_note(place))
    A = results.result("A", place.of(s.A), _("Area of the slabs"), unit="m^2")
    W_0 = results.result("W_0", place.of(face.W), _("Gross section modulus of the face in tension"), unit="m^3")
    S_0 = results.result("S_0", place.of(s.S), _("First moment of one slab about the centroid"), unit="m^3")
    N_p = results.result("N_p", place.of(face.P), _("Force of the tendons"), unit="kN")
    M_p1 = results.result("M_p1", place.of(face.M_primary), _("Primary moment of the prestress"), unit="kN*m")
    M_u = next((other.M_u for other in worked if other.place == place), None)
    if place in blocks:
        calc.text(_("The steel and the compression zone of this section are worked above."))
    if M_u is None:
        block = blocks.get(place) or work_block(own, results, steel, steel.sections[side], place)
        M_u = work_resistance(own, steel, block, TITLES[place.way])
    code = own.scope(source=RIGIDITY)
    sigma_pc = code.step(
        "sigma_pc",
        N_p / A - M_p1 / W_0 if side == BOTTOM else N_p / A + M_p1 / W_0,
        _("Precompression of that face, without the secondary moment"),
        unit="MPa",
        symbol="sigma_pc1",
    )
    gamma = code.step("gamma", 2 * S_0 / W_0, _("Plasticity factor"), unit="")
    M_cr = code.step("M_cr", (sigma_pc + gamma * f_tk) * W_0, _("Cracking moment"), unit="kN*m")
    words = _("Least steel ({where})", where=girder.whereabouts(place.section))
    calc.check("flexure_minimum", M_cr <= M_u, words, source=LEAST_STEEL)
    return [Series("u_minimum", _("$M_cr$ / $M_u$"), "", _ratios(severities), uses=[f_tk])]


def _plot_ratios(calc: Calculation, girder: Girder, ratios: list[Series]) -> None:
    """The three conditions on the section, each as a ratio that must stay below 1."""
    limit = Series("one", _("Limit"), "", np.ones_like(girder.z), is_limit=True)
    calc.figure(
        _("Depth of the compression zone and least steel; a ratio above 2 is drawn as 2")
        if any(own.values.max() >= 2 for own in ratios)
        else _("Depth of the compression zone and least steel"),
        panel(girder, Axis(_("Ratio")), [*ratios, limit]),
        height=HEIGHT,
    )
