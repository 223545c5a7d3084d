"""The methods for the flange alone, their comparison, and the choice among them."""

from calcengine.core import Calculation, Step, Term, Words, catalogue, column, holds
from calcengine.core.functions import maximum

from .code_rule import by_code
from .commentary import by_commentary
from .figures import draw_moments
from .fitted import by_formula
from .inputs import FlangeInput, MethodName
from .model import MOMENT, Flange, Loads, Outcome
from .own_fit import by_own_fit
from .plate_solution import Solved, by_plate

_ = catalogue(__file__)


def by_each_method(
    calc: Calculation, spec: FlangeInput, flange: Flange, plate: list[Step], loads: Loads
) -> tuple[Step, list[Outcome], Solved]:
    """Record `M`, and what each method gives under the loads on the flange."""
    M = calc.step("M", loads.sum(loads.P * loads.x), _("Moment of the wheel loads about the root"), unit="kN*m")
    outcomes = [by_formula(calc, flange, loads, M)]
    if spec.fit:
        outcomes.append(by_own_fit(calc, spec.fit, flange, loads, M))
    outcomes.append(by_code(calc, spec.code, loads, M, warn=not spec.box))
    if not outcomes[-1].applies or spec.design_method == "commentary":
        outcomes.append(by_commentary(calc, spec.code, flange.L, loads, M))
    solved = by_plate(calc, flange, plate, loads, M)
    return M, [*outcomes, solved.outcome], solved


def design_moment(calc: Calculation, named: MethodName | None, outcomes: list[Outcome]) -> Step:
    """Record `m_design`, and say why it governs."""
    calc.heading(_("Root moment adopted for the wheel loads"))
    m, reason = _governing(calc, named, outcomes)
    m_design = calc.step(
        "m_design", m, _("Root moment from the wheel loads, without factors or impact"), unit=MOMENT, symbol="m_Q"
    )
    calc.text(reason)
    calc.conclude(
        _("The wheel loads give an unfactored root moment of {moment}. {reason}", moment=m_design, reason=reason)
    )
    _say_if_below_the_code(calc, outcomes, m_design)
    return m_design


def _say_if_below_the_code(calc: Calculation, outcomes: list[Outcome], m_design: Step) -> None:
    """A checker must be told when the adopted moment is less than the code's own."""
    code = next((outcome for outcome in outcomes if outcome.name == "code"), None)
    if not code or not code.m_root or not holds(code.m_root > m_design):
        return
    if code.applies:
        calc.conclude(_("The code rule is within its range here, and gives more: {moment}.", moment=code.m_root))
    else:
        calc.text(_("The code rule gives more here, but is outside its range."))


def _governing(calc: Calculation, named: MethodName | None, outcomes: list[Outcome]) -> tuple[Term, Words]:
    """The moment of the named method, or else of the box, or else the largest that applies, and the reason."""
    applying = [(outcome.m_root, outcome) for outcome in outcomes if outcome.applies and outcome.m_root]
    largest, governing = max(applying, key=lambda pair: (pair[1].name == "box", pair[0].si))
    if not named and governing.name == "box":
        return largest, _("The whole box is adopted, since it lets the root turn and takes every wheel on the deck.")
    if not named:
        return (
            maximum(*(m_root for m_root, _outcome in applying)),
            _("The largest result of the methods that apply is adopted ({method}).", method=governing.title),
        )
    chosen = next((outcome for outcome in outcomes if outcome.name == named), None)
    if chosen is None or chosen.m_root is None:
        valid = ", ".join(outcome.name for outcome in outcomes if outcome.m_root)
        raise calc.refusal("design_method", f"'{named}' gives no value here; one of {valid} is expected")
    calc.setting(_("Method for the design moment"), chosen.title, "design_method")
    if not chosen.applies:
        calc.warn(_("The design moment is taken from a method that does not apply here."))
    if holds(chosen.m_root < largest):
        calc.warn(
            _(
                "The named method gives {named}, less than the largest that applies, {largest} ({method}).",
                named=chosen.m_root,
                largest=largest,
                method=governing.title,
            )
        )
    return chosen.m_root, _("The method that the designer names is adopted ({method}).", method=chosen.title)


def compare(calc: Calculation, outcomes: list[Outcome], m_design: Step) -> None:
    """The table and the plot of all the methods."""
    calc.heading(_("The methods compared at the root"))
    ratios = [_ratio(calc, outcome, m_design) for outcome in outcomes]
    calc.table(
        _("Root moment from the wheel loads by each method"),
        [
            column(_("Method"), [outcome.title for outcome in outcomes]),
            column(_("Width $a$"), [outcome.a for outcome in outcomes]),
            column(_("Root moment $m$"), [outcome.m_root for outcome in outcomes]),
            column(_("$m$/$m_Q$"), ratios),
            column(_("Validity"), [outcome.status for outcome in outcomes]),
        ],
    )
    for remark in filter(None, (outcome.remark for outcome in outcomes)):
        calc.text(remark)
    draw_moments(calc, outcomes)


def _ratio(calc: Calculation, outcome: Outcome, m_design: Step) -> Step | None:
    if outcome.m_root is None:
        return None
    return calc.scope(outcome.name, show=False).step(
        "ratio", outcome.m_root / m_design, _("Root moment as a fraction of the design moment"), unit="", symbol="eta"
    )
