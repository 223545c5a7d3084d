"""The worked tendon's losses again, by the code's hand formulas."""

import numpy as np

from calcengine.core import Calculation, Step, catalogue, holds
from calcengine.core.functions import exp, maximum, sqrt
from calcengine.methods.erection.model.analysis import Analysis
from calcengine.methods.erection.model.reading import DAY
from calcengine.methods.shared import JTG_3362, Comparison

from .losses import WorkedTendon
from .noise import beside

_ = catalogue(__file__)


def cross_check_losses(calc: Calculation, analysis: Analysis, worked: WorkedTendon) -> list[Comparison]:
    """Hold the anchor set against Appendix G and, in a slab, the later losses against 6.2.5 and 6.2.7."""
    calc.heading(_("Losses of tendon {name} by the code's formulas", name=worked.group.name))
    comparisons = [_anchor_set(calc.scope("hand_set"), analysis, worked)]
    if not worked.group.tendon.external:
        comparisons += _later_losses(calc.scope("hand"), analysis, worked)
    return comparisons


def _anchor_set(calc: Calculation, analysis: Analysis, worked: WorkedTendon) -> Comparison:
    stressed, system, code = worked.stressed, worked.group.system, calc.scope(source=JTG_3362.clause("G.0.2"))
    points = np.flatnonzero(stressed.present)[:: -1 if stressed.tendon.jack == "end" else 1]
    from_jack = np.abs(analysis.whole.mesh.z[points] - analysis.whole.mesh.z[points[0]])
    far = points[np.abs(stressed.distance[points] - from_jack) < 1e-9][-1]
    results = calc.procedure(
        "jack",
        _("The length that one jack stresses"),
        uses=[*worked.group.steps, *analysis.girder.section_steps],
        method=_("It ends at the far anchor, or where the friction curves of two jacks meet."),
    )
    l = results.result(
        "l", max(stressed.distance[far], from_jack[1]), _("Length from the jack"), unit="m", symbol="l_p"
    )
    theta = results.result(
        "theta", stressed.angle[far], _("Angle turned through in that length"), unit="rad", symbol="theta_p", scale=1e3
    )
    sigma_con, area = system.jacking_stress, system.anchor_set * system.E_p
    slope = code.step(
        "slope",
        sigma_con * (1 - exp(-(system.mu * theta + system.k * l))) / l,
        _("Mean loss by friction in a unit length"),
        unit="MPa/m",
        symbol="Δσ_d",
    )
    if slope.si > 0 and holds(area <= slope * l**2):
        l_f = code.step("l_f", sqrt(area / slope), _("Length that the set reaches"), unit="m")
        loss = 2 * slope * l_f
    else:
        calc.text(_("Friction is too small to take up the set within that length, so the set reaches all of it."))
        loss = area / l + slope * l
    by_hand = code.step(
        "sigma_a_c", sigma_con - loss, _("Stress at the jack after anchoring, by a straight line"), unit="MPa"
    )
    mirrored = results.result(
        "sigma_a",
        beside(stressed.after_set[points[0]], by_hand.si),
        _("Stress at the jack after anchoring, by mirroring"),
        unit="MPa",
    )
    return Comparison("hand_set.difference", _("Stress after anchor set, against Appendix G"), mirrored, by_hand, 0.08)


def _later_losses(calc: Calculation, analysis: Analysis, worked: WorkedTendon) -> list[Comparison]:
    history, law, at = analysis.straight, analysis.ageing.law, worked.point
    s, stage, depth = history.sections, worked.group.tendon.stage, worked.stressed.depth[at]
    crossing = [stressed for stressed in history.tendons if stressed.present[at]]
    later = [(t.tendon.area * t.after_set[at], t.depth[at] - s.y_c[at]) for t in crossing if t.tendon.stage > stage]
    beside = [t for t in crossing if not t.tendon.external and (t.depth[at] < s.y_c[at]) == (depth < s.y_c[at])]
    own, complete, h = history.after[stage], history.after[-2], s.notional_size[at : at + 1]
    loaded, ended = (
        np.array(history.bridge.age + moment.day - history.joined[at]) for moment in (own, history.after[-1])
    )

    results = calc.procedure(
        "section",
        _("The section at $z$ = {z}", z=worked.z),
        uses=analysis.uses,
        method=_(
            "The later tendons are taken at their force after anchoring. Creep and shrinkage are those of Appendix C "
            "from the day of stressing to the end, and the concrete's stress is that at completion."
        ),
    )
    A = results.result("A", s.A[at], _("Area of the slabs"), unit="m^2")
    I = results.result("I", s.I[at], _("Second moment of area of the slabs"), unit="m^4")
    e = results.result("e", depth - s.y_c[at], _("Depth of the tendon below the centroid"), unit="m")
    P = results.result("P", sum(P for P, _e in later), _("Force of the later tendons"), unit="kN", symbol="ΔP")
    Pe = results.result(
        "Pe", sum(P * e for P, e in later), _("Their moment about the centroid"), unit="kN*m", symbol="ΔPe"
    )
    M = results.result(
        "M",
        complete.M[at] - own.M[at],
        _("Moment that later stages add"),
        unit="kN*m",
        symbol="ΔM",
        scale=float(np.abs(complete.M).max()),
    )
    A_p = results.result(
        "A_p", sum(t.tendon.area for t in beside), _("Area of the strands in this slab"), unit="mm^2", symbol="ΣA_p"
    )
    sigma_pc = results.result("sigma_pc", -complete.stress(s, depth)[at], _("Compression at the tendon"), unit="MPa")
    t_1 = results.result("t_1", loaded * DAY, _("Age of this concrete at stressing"), unit="day")
    creep = law.notional_creep(h, loaded) * law.development(h, ended - loaded)
    phi = results.result("phi", creep[0], _("Creep coefficient from the age {age}", age=t_1), unit="")
    shrunk = law.shrinkage(h, ended) - law.shrinkage(h, loaded)
    epsilon = results.result(
        "epsilon_cs", shrunk[0], _("Shrinkage strain from the age {age}", age=t_1), unit="microstrain"
    )

    E_p = worked.group.system.E_p
    elastic, slow = calc.scope(source=JTG_3362.clause("6.2.5")), calc.scope(source=JTG_3362.clause("6.2.7"))
    alpha = elastic.step("alpha_EP", E_p / analysis.girder.model.E_c, _("Modular ratio"), unit="")
    shortening = elastic.step(
        "sigma_l4", alpha * (P / A + Pe * e / I), _("Loss under the later tendons"), unit="MPa", symbol="sigma_l4_c"
    )
    gain = calc.step("sigma_g", alpha * M * e / I, _("Gain under the later moment"), unit="MPa")
    rho = slow.step("rho", A_p / A, _("Ratio of steel"), unit="")
    rho_ps = slow.step("rho_ps", 1 + e**2 * A / I, _("Factor for its eccentricity"), unit="")
    sigma_l6 = slow.step(
        "sigma_l6",
        0.9 * (E_p * epsilon + alpha * maximum(sigma_pc, 0) * phi) / (1 + 15 * rho * rho_ps),
        _("Loss by creep and shrinkage"),
        unit="MPa",
        symbol="sigma_l6_c",
    )
    by_hand = calc.step(
        "sigma_pe",
        worked.sigma_p1 - shortening + gain - worked.sigma_l5 - sigma_l6,
        _("Effective stress at the end"),
        unit="MPa",
        symbol="sigma_pe_c",
    )
    return _compare(calc, worked, sigma_l6, by_hand)


def _compare(calc: Calculation, worked: WorkedTendon, sigma_l6: Step, sigma_pe: Step) -> list[Comparison]:
    effective = Comparison(
        "hand.difference", _("Effective stress, against the code's formulas"), worked.sigma_pe, sigma_pe, 0.08
    )
    if sigma_l6.si <= 1e6:
        return [effective]
    calc.text(
        _(
            "Clause 6.2.7 takes one constant stress from one age, while the analysis follows each stage. Their losses "
            "therefore differ, and only the effective stresses are held to a limit."
        )
    )
    slow = Comparison(
        "hand.creep_difference", _("Loss by creep and shrinkage, against 6.2.7"), worked.sigma_l6, sigma_l6, None
    )
    return [slow, effective]
