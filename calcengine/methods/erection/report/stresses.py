"""The concrete's greatest compression and tension in every stage, and their checks."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from calcengine.core import Calculation, Column, Given, Results, Step, Words, catalogue, column, holds, joined
from calcengine.core.functions import constant, maximum
from calcengine.methods.erection.mechanics.history import History, Moment
from calcengine.methods.erection.mechanics.mesh import SAME_PLACE
from calcengine.methods.erection.model.analysis import Analysis
from calcengine.methods.shared import JTG_3362

_ = catalogue(__file__)

_CLAUSE = JTG_3362.clause("7.2.8")
_SAME_STRESS = 10.0
"""Stresses within this many pascals are equal, so that a symmetric girder names the same place on every machine."""
_WHEN = {"after": _("after"), "casting": _("casting"), "before": _("before")}


@dataclass(frozen=True)
class _Peak:
    """An extreme stress of one sign, as a size. `when` is a key of `_WHEN`."""

    size: float
    moment: Moment
    point: int
    top: bool
    stage: int
    when: str

    @property
    def face(self) -> Words:
        return _("top") if self.top else _("bottom")

    @property
    def is_reached(self) -> bool:
        """Whether any stress has that sign."""
        return self.size > _SAME_STRESS


def check_stresses(
    calc: Calculation, analysis: Analysis, results: Results, strength: Given, days: Step
) -> tuple[Step, Step]:
    """Tabulate each stage's extremes, and work and check the greatest compression and the greatest tension."""
    history, girder, code = analysis.whole, analysis.girder, calc.scope(source=_CLAUSE)
    calc.heading(_("Stresses during erection"))
    calc.text(
        _(
            "The stresses of both faces are found at every section, just before each stage and just after it. All the "
            "concrete is held to the strength at stressing, however old it is."
        )
    )
    if history.meanwhile:
        calc.text(
            _(
                "They are also found during casting, when a fresh segment or the closing piece of an inner span hangs "
                "on the cantilever and its own tendons are not yet stressed."
            )
        )
    pressed, pulled = ([_peak(history, stage, sign) for stage in range(len(history.after))] for sign in (-1, 1))
    calc.table(
        _("Greatest stresses of the concrete in each stage"),
        [
            column(_("Stage"), analysis.schedule.titles),
            column(_("Day"), days),
            *_extremes(results, history, "cc", _("Compression"), pressed),
            *_extremes(results, history, "ct", _("Tension"), pulled),
        ],
        note=_(
            "Both stresses are given as sizes. “When” says whether each comes before the stage, during casting or "
            "after it."
        ),
    )

    eta = calc.input(strength, source=JTG_3362.clause("7.2.3"))
    if analysis.groups and not strength.is_default:
        least = constant(80, "percent")
        calc.check("strength", eta >= least, _("Strength at stressing"), source=JTG_3362.clause("7.2.3"))
    f_ck = calc.step(
        "f_ck_stage", eta * girder.f_ck, _("Compressive strength at stressing"), unit="MPa", symbol="f_ck'"
    )
    f_tk = calc.step("f_tk_stage", eta * girder.f_tk, _("Tensile strength at stressing"), unit="MPa", symbol="f_tk'")
    calc.heading(_("Greatest compression"), minor=True)
    sigma_cc = _work(calc, analysis, _greatest(pressed), -1)
    code.check("compression", sigma_cc <= 0.70 * f_ck, _("Compression of the concrete during erection"))
    calc.heading(_("Greatest tension"), minor=True)
    sigma_ct = _work(calc, analysis, _greatest(pulled), 1)
    tension = code.check("tension", sigma_ct <= 1.15 * f_tk, _("Tension of the concrete during erection"))
    if tension.passed and holds(sigma_ct > constant(0.001, "MPa")):
        code.step(
            "rho_min",
            constant(0.2, "percent") * (1 + maximum(sigma_ct / f_tk - 0.70, 0) / 0.45),
            _("Least ratio of longitudinal bars to the gross area, where that tension acts"),
            unit="percent",
        )
    return sigma_cc, sigma_ct


def _extremes(results: Results, history: History, id: str, what: Words, peaks: list[_Peak]) -> list[Column]:
    sizes, places = [max(peak.size, 0) for peak in peaks], [history.mesh.z[peak.point] for peak in peaks]
    size = results.result(f"stage.sigma_{id}", sizes, what, unit="MPa", show=False, scale=1e10)
    z = results.result(f"stage.z_{id}", places, _("Position of the section"), unit="m", symbol="z", show=False)
    return [
        column(what, size, decimals=2),
        column(_("At $z$"), [z.item(n) if peak.is_reached else None for n, peak in enumerate(peaks, 1)], decimals=1),
        column(_("Face"), [peak.face if peak.is_reached else None for peak in peaks]),
        column(_("When"), [_WHEN[peak.when] if peak.is_reached else None for peak in peaks]),
    ]


def _moments(history: History, stage: int) -> Iterator[tuple[str, Moment]]:
    yield "after", history.after[stage]
    if stage in history.meanwhile:
        yield "casting", history.meanwhile[stage]
    if stage:
        yield "before", history.before[stage]


def _peak(history: History, stage: int, sign: int) -> _Peak:
    peaks, sections = [], history.sections
    for when, moment in _moments(history, stage):
        for top in (True, False):
            sizes = np.where(moment.built, sign * moment.stress(sections, 0.0 if top else sections.depth), -np.inf)
            point = int(np.argmax(sizes >= sizes.max() - _SAME_STRESS))
            peaks.append(_Peak(float(sizes[point]), moment, point, top, stage, when))
    return _greatest(peaks)


def _greatest(peaks: list[_Peak]) -> _Peak:
    """The first, of several that are as great."""
    greatest = max(peak.size for peak in peaks)
    return next(peak for peak in peaks if peak.size >= greatest - _SAME_STRESS)


def _where(analysis: Analysis, peak: _Peak, sign: int) -> Words:
    stage, z = analysis.schedule.titles[peak.stage], float(analysis.whole.mesh.z[peak.point])
    when = {
        "after": _("just after the stage “{stage}”", stage=stage),
        "casting": _("during the casting of the stage “{stage}”", stage=stage),
        "before": _("just before the stage “{stage}”", stage=stage),
    }[peak.when]
    if sign > 0 and not peak.is_reached:
        return _(
            "No concrete is ever in tension. The {face} face at $z$ = {z} m comes nearest to it, {when}.",
            face=peak.face,
            z=z,
            when=when,
        )
    return _("The stress is greatest on the {face} face at $z$ = {z} m, {when}.", face=peak.face, z=z, when=when)


def _work(calc: Calculation, analysis: Analysis, peak: _Peak, sign: int) -> Step:
    s, at, moment = analysis.whole.sections, peak.point, peak.moment
    own = calc.scope("tensed" if sign > 0 else "compressed")
    results = own.procedure(
        "section", _("The governing section"), uses=analysis.uses, method=_where(analysis, peak, sign)
    )
    results.result("t_t", s.t_t[at], _("Thickness of the top slab"), unit="m")
    results.result("t_b", s.t_b[at], _("Thickness of the bottom slab"), unit="m")
    results.result("h_w", s.h_w[at], _("Clear height of the web"), unit="m")
    A = results.result("A", s.A[at], _("Area of the slabs"), unit="m^2")
    I = results.result("I", s.I[at], _("Second moment of area of the slabs"), unit="m^4")
    level = -s.y_c[at] if peak.top else s.depth[at] - s.y_c[at]
    y = results.result("y", level, _("Depth of the face below the centroid"), unit="m")
    scale = float(np.abs(moment.M).max())
    M = results.result("M", moment.M[at], _("Moment from loads and reactions"), unit="kN*m", scale=scale)
    P = results.result("P", moment.P[at], _("Force of the tendons"), unit="kN", symbol="ΣP")
    Pe = results.result("Pe", moment.Pe[at], _("Their moment about the centroid"), unit="kN*m", symbol="ΣPe")
    _tabulate_tendons(own.scope("tendons"), analysis, peak)
    if sign < 0:
        return calc.step("sigma_cc", P / A - (M - Pe) * y / I, _("Greatest compression during erection"), unit="MPa")
    stress = (M - Pe) * y / I - P / A
    return calc.step(
        "sigma_ct", stress if peak.size > 0 else maximum(stress, 0), _("Greatest tension during erection"), unit="MPa"
    )


def _tabulate_tendons(calc: Calculation, analysis: Analysis, peak: _Peak) -> None:
    """Each tendon's share of the force and the moment at a peak."""
    history, at = analysis.whole, peak.point
    last = peak.stage if peak.when == "after" else peak.stage - 1
    crossing = {
        group.name: stressed
        for group, stressed in zip(analysis.groups, history.tendons, strict=True)
        if stressed.present[at] and stressed.tendon.stage <= last
    }
    if not crossing:
        return
    results = calc.procedure(
        "stresses",
        _("The tendons at that section"),
        uses=analysis.uses,
        method=_("Each tendon's stress is that of the analysis at that time."),
        equations=["P = sigma_p * A_p"],
    )
    areas = [stressed.tendon.area for stressed in crossing.values()]
    stresses = [history.tendon_stress(stressed, peak.moment)[at] for stressed in crossing.values()]
    depths = [stressed.depth[at] - history.sections.y_c[at] for stressed in crossing.values()]
    A_p = results.result("A_p", areas, _("Area of the strands"), unit="mm^2", show=False)
    sigma_p = results.result("sigma_p", stresses, _("Stress of the tendon at that time"), unit="MPa", show=False)
    e = results.result("e", depths, _("Depth of the tendon below the centroid"), unit="m", show=False, scale=1.0)
    P = calc.step("P", sigma_p * A_p, _("Force of the tendon"), unit="kN", show=False)
    Pe = calc.step("Pe", P * e, _("Moment of the tendon about the centroid"), unit="kN*m", show=False)
    calc.table(
        _("The tendons at $z$ = {z} m", z=float(history.mesh.z[at])),
        [
            column(_("Tendon"), list(crossing)),
            column(_("Area"), A_p),
            column(_("Stress then"), sigma_p, decimals=1),
            column(_("Force"), P, decimals=0),
            column(_("Eccentricity"), e, decimals=3),
            column(_("Moment"), Pe, decimals=0),
        ],
        note=joined([_("The forces add up to $ΣP$, and the moments to $ΣPe$."), *_side(history, at)], " ", ""),
    )


def _side(history: History, at: int) -> list[Words]:
    """Which side of an anchor a point of the mesh is on, if it is at one."""
    z, inside = history.mesh.z[at], history.mesh.inside[at]
    anchors = np.array([stressed.tendon.z[end] for stressed in history.tendons for end in (0, -1)])
    if np.abs(anchors - z).min() > SAME_PLACE:
        return []
    if inside < z:
        return [_("A tendon is anchored here, and the section lies just before its anchor.")]
    return [_("A tendon is anchored here, and the section lies just beyond its anchor.")]
