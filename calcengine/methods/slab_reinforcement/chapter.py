"""The steel that a moment needs, and the resistance of the chosen bars."""

from typing import NamedTuple

from calcengine.core import Calculation, Step, Term, Words, catalogue, holds, joined
from calcengine.core.functions import maximum, pi, sqrt, with_unit
from calcengine.methods.shared import JTG_3362, JTG_D60

from . import strains
from .cracking import check_cracks
from .detailing import clear_cover, judge_bars, warn_of_grade
from .figures import draw_section
from .inputs import AREA, MOMENT, Face, LeastSteelInput, SlabInput
from .origins import face_in_tension, warn_of_moment
from .section import Section, read_section
from .shear import check_shear

_ = catalogue(__file__)

_BENDING = JTG_3362.clause("5.2.2")
_LEAST = JTG_3362.clause("9.1.12")


class _Ultimate(NamedTuple):
    """The section at the ultimate limit state: the depth of its compression zone, its steel, and its moment."""

    x: Step
    A_s: Step
    M: Term


def run(calc: Calculation, spec: SlabInput) -> None:
    """Write the chapter."""
    _introduce(calc, spec)
    calc.heading(_("Design moment and limit of the section"))
    M_d = calc.input(spec.moment)
    gamma_0 = calc.input(spec.importance, source=JTG_D60.clause("4.1.5"))
    demand = gamma_0 * M_d
    M_0 = calc.step(
        "M_0",
        demand,
        _("Design moment with the importance factor"),
        unit=MOMENT,
        symbol="M_0d",
        source=JTG_3362.clause("5.1.2"),
    )
    calc.highlight(M_0)
    section = read_section(calc, spec)
    warn_of_moment(calc, M_d, section.h)
    warn_of_grade(calc, spec, section)
    x_b, M_b = _limit(calc, section)
    size = calc.check("section", demand <= M_b, _("Size of the section for the moment"), source=_BENDING)

    calc.heading(_("Steel needed"))
    required = _required(calc, section, demand) if size.passed else None
    if not required:
        calc.text(_("No area of tension steel is enough: the concrete would crush before the steel yields."))
        calc.conclude(_("The section cannot carry {moment}. It must be deeper, or of stronger concrete.", moment=M_0))
        calc.highlight(M_b)
    A_s_min = _least(calc, spec.least_steel, section)
    if required:
        A_s_n = calc.step("A_s_needed", maximum(required.A_s, A_s_min), _("Steel needed"), unit=AREA, symbol="A_s_n")
        calc.highlight(A_s_n)
        calc.conclude(_("The moment of {moment} needs {area} of tension steel.", moment=M_0, area=A_s_n))

    chosen = _chosen(calc, section, x_b, demand, A_s_min) if section.bars else None
    if spec.shear:
        check_shear(calc, spec.shear, gamma_0, spec.concrete.grade, section)
    if chosen:
        calc.heading(_("Detailing and crack width") if spec.service else _("Detailing"))
        c = clear_cover(calc, section)
        judge_bars(calc, spec, section, c)
        if spec.service:
            check_cracks(calc, spec, section, M_d, chosen.A_s, c)

    calc.begin("cross-check")
    if chosen:
        state = chosen
    elif required and required.A_s.si > 0:
        state = required
    else:
        state = _balanced(calc, section, x_b, M_b)
    yields = holds(state.x <= x_b)
    _cross_check(calc, section, state, must_agree=yields or not chosen)
    calc.begin("results")
    draw_section(calc, section, state.x if yields else x_b, _tension_face(calc, spec, M_d), yields=yields)


def _tension_face(calc: Calculation, spec: SlabInput, M_d: Step) -> Face | None:
    """The given face, or else the one that a `flange` chapter's moment puts in tension."""
    if not spec.tension_face:
        return face_in_tension(calc, M_d)
    calc.setting(_("Face in tension"), _("top") if spec.tension_face == "top" else _("bottom"), "tension_face")
    return spec.tension_face


def _introduce(calc: Calculation, spec: SlabInput) -> None:
    calc.introduce(
        _purpose(spec),
        _("Moments and areas are per unit width, so the width $b$ of the code's formulas drops out."),
        _("$M_d$ includes the load factors and impact, but not $gamma_0$, which is applied once, in this chapter."),
        _("The section is rectangular, with tension steel only: no compression steel, prestress or axial force."),
        sources=[JTG_3362],
    )
    if not spec.bars:
        calc.not_checked(_("Bending resistance, crack width, cover and spacing: no bars are given."))
    elif not spec.service:
        calc.not_checked(_("Crack width: no service moments are given."))
    if not spec.shear:
        calc.not_checked(_("Shear in the slab: no design shear is given."))
    calc.not_checked(
        _("Punching under a wheel, and the slab's deflection."),
        _("Anchorage and laps of the bars, the distribution bars, and the steel of the other face."),
    )


def _purpose(spec: SlabInput) -> Words:
    """It names only what this chapter is given the inputs to check."""
    purpose = _("This chapter finds the tension steel that a slab needs in bending at the ultimate limit state.")
    checked: list[Words] = []
    if spec.bars:
        checked.append(_("the bending resistance of the chosen bars"))
    if spec.shear:
        checked.append(_("the shear resistance"))
    if spec.bars and spec.service:
        checked.append(_("the crack width"))
    if not checked:
        return purpose
    *others, last = checked
    listed = _("{others} and {last}", others=joined(others), last=last) if others else last
    return _("{purpose} It then checks {checked}.", purpose=purpose, checked=listed)


def _limit(calc: Calculation, section: Section) -> tuple[Step, Step]:
    """The deepest compression zone with which the steel yields, and its moment."""
    bending = calc.scope(source=_BENDING)
    h_0, f_cd, xi_b = section.h_0, section.f_cd, section.xi_b
    x_b = bending.step("x_b", xi_b * h_0, _("Limiting depth of the compression zone"), unit="mm")
    M_b = bending.step(
        "M_balanced",
        f_cd * x_b * (h_0 - x_b / 2),
        _("Largest moment with tension steel alone"),
        unit=MOMENT,
        symbol="M_b",
    )
    return x_b, M_b


def _required(calc: Calculation, section: Section, demand: Term) -> _Ultimate:
    """The section with the steel that carries the moment exactly."""
    bending = calc.scope(source=_BENDING)
    h_0, f_cd, f_sd = section.h_0, section.f_cd, section.f_sd
    x_r = bending.step(
        "x_required",
        h_0 - sqrt(h_0**2 - 2 * demand / f_cd),
        _("Depth of the compression zone that the moment needs"),
        unit="mm",
        symbol="x_r",
    )
    A_s_r = bending.step("A_s_required", f_cd * x_r / f_sd, _("Steel that the moment needs"), unit=AREA, symbol="A_s_r")
    return _Ultimate(x_r, A_s_r, demand)


def _least(calc: Calculation, spec: LeastSteelInput, section: Section) -> Step:
    least = calc.scope(source=_LEAST)
    h_0, f_td, f_sd = section.h_0, section.f_td, section.f_sd
    k_rho = least.input(spec.factor)
    rho_0 = least.input(spec.ratio)
    rho_min = least.step(
        "rho_min", maximum(with_unit(k_rho * f_td / f_sd, "percent"), rho_0), _("Least steel ratio"), unit="percent"
    )
    return least.step("A_s_min", rho_min * h_0, _("Least tension steel"), unit=AREA)


def _chosen(calc: Calculation, section: Section, x_b: Step, demand: Term, A_s_min: Step) -> _Ultimate:
    """Check the bars, and return the section with them."""
    assert section.bars
    calc.heading(_("Resistance of the chosen bars"))
    bending = calc.scope(source=_BENDING)
    d, s = section.bars
    h_0, f_cd, f_sd = section.h_0, section.f_cd, section.f_sd
    A_s = calc.step("A_s", pi * d**2 / (4 * s), _("Steel provided"), unit=AREA)
    x = bending.step("x", f_sd * A_s / f_cd, _("Depth of the compression zone"), unit="mm")
    ductility = bending.check("depth_limit", x <= x_b, _("Compression zone, against over-reinforcement"))
    if not ductility.passed:
        calc.text(_("The bars would not yield, so the resistance is taken at the limiting depth $x_b$."))
    depth = x if ductility.passed else x_b
    M_u = bending.step("M_u", f_cd * depth * (h_0 - depth / 2), _("Bending resistance"), unit=MOMENT)
    bending.check("resistance", demand <= M_u, _("Bending resistance of the bars"))
    calc.check("least_steel", A_s >= A_s_min, _("Steel provided, against the least allowed"), source=_LEAST)
    calc.highlight(A_s, M_u)
    calc.conclude(_("Bars of {d} at {s} give {area} and resist {moment}.", d=d, s=s, area=A_s, moment=M_u))
    return _Ultimate(x, A_s, M_u)


def _balanced(calc: Calculation, section: Section, x_b: Step, M_b: Step) -> _Ultimate:
    """The section at its limit, for the cross-check where no other steel is known."""
    A_s_b = calc.step("A_s_b", section.f_cd * x_b / section.f_sd, _("Steel at the limiting depth"), unit=AREA)
    return _Ultimate(x_b, A_s_b, M_b)


def _cross_check(calc: Calculation, section: Section, state: _Ultimate, *, must_agree: bool) -> None:
    """The two routes agree only where the steel yields; otherwise the chapter's value is a lower bound."""
    calc.heading(_("Resistance by strain compatibility"))
    uses = [state.A_s, section.h_0, section.f_cd, section.f_sd]
    results = calc.procedure(
        "strains",
        _("Strain compatibility"),
        uses=uses,
        method=_(
            "Plane sections replace the rectangular stress block. The concrete is assumed to follow a parabola to "
            "$f_cd$ at a strain of 0.002, and to crush at 0.0033; the steel is elastic, at 200 GPa, up to $f_sd$. "
            "The stress is summed over 1000 layers, and the neutral axis is found by bisection."
        ),
    )
    found = strains.resistance(*(step.si for step in uses))
    M_e = results.result("M_strains", found, _("Resistance by strain compatibility"), unit=MOMENT, symbol="M_epsilon")
    calc.cross_check(
        "difference", state.M, M_e, _("Stress block against strain compatibility"), within=0.02 if must_agree else None
    )
