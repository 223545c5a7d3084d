"""Shear strength and buckling of the corrugated webs."""

import numpy as np

from calcengine.core import Array, Axis, Calculation, Step, catalogue
from calcengine.core.functions import constant, minimum, sqrt
from calcengine.methods.girder_design.inputs import DesignInput
from calcengine.methods.girder_design.mechanics.search import governing
from calcengine.methods.girder_design.model.girder import Girder
from calcengine.methods.girder_design.model.shear import WebShear
from calcengine.methods.girder_design.report.along import HEIGHT, Series, panel
from calcengine.methods.shared import (
    EN_1993_2,
    GLOBAL_BUCKLING,
    JTG_D64,
    LOCAL_BUCKLING,
    WEB_RESISTANCE,
    Webs,
    WebSteel,
    global_buckling,
    local_buckling,
)

_ = catalogue(__file__)


def check_webs(calc: Calculation, spec: DesignInput, girder: Girder, shear: WebShear) -> list[Series]:
    """Hold each web's shear against its design strength and against its resistance to buckling."""
    calc.heading(_("Shear strength of the webs"))
    calc.text(
        _(
            "Each web carries half of the shear flow between the slabs, over its clear height, and the torque's flow "
            "round the cell. The webs are thus relieved of what the slabs and the sloping tendons carry. The two "
            "webs together are never given less than half of the girder's shear."
        )
    )
    if girder.model.theory != "refined":
        calc.text(_("By the girder's theory, the webs take the whole shear of the variable actions and settlement."))
    s, gamma_0 = girder.s, girder.combinations.gamma_0
    tau = gamma_0.si * shear.sizes(girder.combinations.basic) / (s.h_w * s.t_w)
    f_vd, strengths = _strengths(calc, girder, "f_vd")
    basic, first, own = girder.combinations.basic, governing(tau / f_vd), calc.scope("web_strength")
    strong = shear.work(own, basic, first, *strengths)
    tau_d = own.step("tau_d", abs(strong.V) / (strong.h_w * strong.t_w), _("Shear stress of the web"), unit="MPa")
    calc.check(
        "web_strength",
        gamma_0 * tau_d <= girder.steel.strength("f_vd", strong.t_w),
        _("Shear strength of the webs ({where})", where=girder.whereabouts(first.section)),
        source=JTG_D64,
    )
    calc.highlight(tau_d)

    calc.heading(_("Buckling of the webs"))
    tau_Rd, uses = _buckling_along(calc, spec, girder)
    place, own = governing(tau / tau_Rd), calc.scope("web_buckling")
    slender = shear.work(own, basic, place, *uses)
    local, overall = _buckling(own, spec, girder, slender.h_w, slender.t_w, girder.steel.strength("f_y", slender.t_w))
    calc.check(
        "web_buckling",
        gamma_0 * abs(slender.V) <= minimum(local, overall),
        _("Buckling of the webs ({where})", where=girder.whereabouts(place.section)),
        source=WEB_RESISTANCE,
    )

    greatest = tau.max(axis=(0, 1))
    series = [
        Series("tau_d", _("Design stress $gamma_0$·$tau_d$"), "MPa", greatest, symbol="tau_0d"),
        Series("f_vd", _("Design shear strength"), "MPa", f_vd, is_limit=True, uses=strengths),
        Series("tau_Rd", _("Resistance to buckling"), "MPa", tau_Rd, uses=uses),
    ]
    marks = [(section, greatest[section]) for section in sorted({first.section, place.section})]
    calc.figure(
        _("Shear stress of the webs and its limits"),
        panel(girder, Axis(_("Stress"), "MPa"), series, *marks),
        height=HEIGHT,
    )
    return series


def _strengths(calc: Calculation, girder: Girder, name: str) -> tuple[Array, list[Step]]:
    """A strength of the steel at every section, and the step of each thickness."""
    thicknesses, which = np.unique(np.round(girder.s.t_w, 9), return_inverse=True)
    hidden = calc.scope(f"along.{name}", show=False)
    results = hidden.procedure("plates", _("Thickness of the web"), uses=girder.model.steps, method="")
    steps = [
        girder.steel.strength(name, results.result(f"t_{n}", t_w, _("Thickness of the web"), unit="mm", symbol="t_w"))
        for n, t_w in enumerate(thicknesses, 1)
    ]
    return np.array([step.si for step in steps])[which], steps


def _buckling(
    calc: Calculation, spec: DesignInput, girder: Girder, h_w: Step, t_w: Step, f_y: Step
) -> tuple[Step, Step]:
    """One web's resistance to local and to global buckling."""
    n_w = calc.step("n_w", constant(1, ""), _("Number of webs"), show=False)
    A_w = calc.step("A_w", h_w * t_w, _("Shear area of one web"), unit="mm^2")
    tau_y = calc.step("tau_y", f_y / sqrt(3), _("Yield stress in shear"), unit="MPa")
    webs = Webs(n_w, h_w, t_w, girder.model.wave, A_w)
    steel = WebSteel(girder.steel.modulus(), girder.steel.poisson_ratio(), tau_y, calc.input(spec.gamma_M1))
    return (
        local_buckling(calc, spec.local_buckling, webs, steel).V_Rd,
        global_buckling(calc, spec.global_buckling, webs, steel).V_Rd,
    )


def _buckling_along(calc: Calculation, spec: DesignInput, girder: Girder) -> tuple[Array, list[Step]]:
    """The resistance to buckling at every section as a stress, by the same steps, once for each size of web."""
    constants = [calc.input(spec.gamma_M1, source=EN_1993_2.clause("6.1"))]
    for mode, source in ((spec.local_buckling, LOCAL_BUCKLING), (spec.global_buckling, GLOBAL_BUCKLING)):
        constants += [calc.input(given, source=source) for given in (mode.coefficient, mode.numerator, mode.offset)]
    strength, strengths = _strengths(calc, girder, "f_y")
    sizes, which = np.unique(np.round([girder.s.h_w, girder.s.t_w, strength], 9), axis=1, return_inverse=True)
    hidden = calc.scope("along.buckling", show=False)
    results = hidden.procedure("sizes", _("Sizes of the web"), uses=[*girder.model.steps, *strengths], method="")
    h_w = results.result("h_w", sizes[0], _("Clear height of the web"), unit="mm")
    t_w = results.result("t_w", sizes[1], _("Thickness of the web"), unit="mm")
    f_y = results.result("f_y", sizes[2], _("Yield strength of the steel"), unit="MPa")
    local, overall = _buckling(hidden, spec, girder, h_w, t_w, f_y)
    tau_Rd = np.minimum(local.array, overall.array) / (h_w.array * t_w.array)
    return tau_Rd[which.ravel()], [*constants, *strengths, girder.steel.modulus(), girder.steel.poisson_ratio()]
