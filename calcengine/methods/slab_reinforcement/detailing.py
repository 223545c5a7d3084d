"""The rules of JTG 3362 for the grade, the cover and the arrangement of the bars."""

from calcengine.core import Calculation, Step, Words, catalogue, holds
from calcengine.core.functions import constant, maximum

from .inputs import ENVIRONMENTS, REBAR, SlabInput
from .section import Section

_ = catalogue(__file__)


def warn_of_grade(calc: Calculation, spec: SlabInput, section: Section) -> None:
    """Show the environment, and warn of concrete that is too weak for it or for the bars."""
    environment = spec.environment or "I"
    calc.setting(_("Class of environment"), environment, "environment", default=not spec.environment)
    grade = spec.concrete.grade
    if not grade:
        calc.not_checked(_("The least grade of concrete: no grade is given."))
        return
    if int(grade[1:]) < 30 and holds(section.f_sd >= constant(REBAR["HRB400"].f_sd, "MPa")):
        calc.warn(
            _("The concrete's grade is {grade}; with bars of 400 MPa, JTG 3362, 3.1.2 asks for C30.", grade=grade)
        )
    least = 35 if environment == "I" else 40
    if int(grade[1:]) < least:
        calc.warn(
            _(
                "The concrete's grade is {grade}; for a superstructure that is to last 100 years in environment "
                "{name}, JTG 3362, 4.5.3 asks for C{least}.",
                grade=grade,
                name=environment,
                least=least,
            )
        )


def clear_cover(calc: Calculation, section: Section) -> Step:
    """Record the cover of the chosen bars."""
    assert section.bars
    d, _spacing = section.bars
    calc.assume(_("The chosen bars are the outermost. Bars outside them would have less cover."))
    return calc.step("c", section.a_s - d / 2, _("Cover of the bars"), unit="mm")


def judge_bars(calc: Calculation, spec: SlabInput, section: Section, c: Step) -> None:
    """Warn of bars that are too thin, too far apart, too close or too near the face, or say that they are not."""
    assert section.bars
    d, s = section.bars
    environment = spec.environment or "I"
    cover = ENVIRONMENTS[environment].cover
    faults: list[Words] = []
    if holds(d < constant(10, "mm")):
        faults.append(_("The bars' diameter is {d}; in a deck slab JTG 3362, 9.2.2 asks for at least 10 mm.", d=d))
    if holds(s > constant(200, "mm")):
        faults.append(_("The bars' spacing is {s}; in a deck slab JTG 3362, 9.2.2 allows at most 200 mm.", s=s))
    if holds(s - d < maximum(d, constant(30, "mm"))):
        faults.append(
            _(
                "Bars of {d} at a spacing of {s} leave too small a gap to place concrete. The usual least gap is 30 mm "
                "and one diameter; it was not checked against the code's text.",
                d=d,
                s=s,
            )
        )
    if holds(c < maximum(d, constant(cover, "mm"))):
        faults.append(
            _(
                "The cover is {c}; JTG 3362, 9.1.1 asks for at least the bars' diameter, {d}, and {least} mm for a "
                "life of 100 years in environment {name}.",
                c=c,
                d=d,
                least=cover,
                name=environment,
            )
        )
    for fault in faults:
        calc.warn(fault)
    if not faults:
        calc.text(
            _(
                "The bars are at least 10 mm in diameter and at most 200 mm apart (JTG 3362, 9.2.2). Their cover is "
                "at least their diameter, and at least the {least} mm of environment {name} (9.1.1).",
                least=cover,
                name=environment,
            )
        )
