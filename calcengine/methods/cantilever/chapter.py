"""The cantilever chapter, from its purpose to its conclusion."""

from collections.abc import Sequence

from calcengine.core import Calculation, Step, TableFile, catalogue, column
from calcengine.core.functions import listed
from calcengine.methods.shared import MA_2018, wave_panel

from . import figures, results, web_stress
from .cross_checks import cross_check
from .deflection import Model, Outcome, deflect
from .girder import Girder, read_girder
from .inputs import DIMENSIONS, CantileverInput
from .integration import DIVISIONS
from .limit import check_deflections
from .loads import read_case
from .ranges import warn_of_shape, warn_of_size, warn_of_weight_twice
from .sections import axial_modulus, equivalent_girder, five_sections, tabulate_sections, web_share

_ = catalogue(__file__)


def run(calc: Calculation, spec: CantileverInput) -> None:
    """Write the chapter."""
    _introduce(calc)
    calc.heading(_("Corrugated web"))
    girder = read_girder(calc, spec)
    r = spec.section.corrugation.shape_factor
    E_x = axial_modulus(calc, girder, calc.input(r) if r else None)
    warn_of_shape(calc, girder)
    model = _model(calc, girder)
    outcomes = _cases(calc, model, spec)
    warn_of_size(calc, girder, outcomes)
    warn_of_weight_twice(calc, outcomes)

    calc.begin("results")
    checked = None
    if outcomes:
        results.compare_methods(calc, outcomes)
        checked = check_deflections(calc, spec, girder, outcomes)
        results.along_length(calc, model, outcomes)
        web_stress.at_root(calc, model, outcomes)
        web_stress.along_length(calc, model, outcomes)
    results.by_stage(calc, model, outcomes)
    calc.begin("cross-check")
    cross_check(calc, model, E_x, outcomes, checked)
    calc.begin("inputs")
    _show_girder(calc, model, spec.section.stations)
    _conclude(calc, model, outcomes)


def _introduce(calc: Calculation) -> None:
    calc.introduce(
        _(
            "To find the bending and shear deflection of a cantilever box girder with corrugated steel webs, and the "
            "forces at its root. The equivalent-inertia method of Ma, Wang and Ren (2018) is set beside a refined "
            "method, virtual work over the real sections, which governs."
        ),
        _(
            "The girder is straight and fully fixed at the root A; the pier does not rotate. $x$ runs from the root to "
            "the tip B. Loads and deflections are positive downward, and moments when hogging."
        ),
        _(
            "The slabs carry all the bending, and stay elastic and uncracked. The corrugated webs carry shear only, "
            "do not buckle, and do not slip on the slabs."
        ),
        _(
            "Loads are taken as given, without factors. Prestress, creep, shrinkage, temperature, shear lag, "
            "diaphragms and any concrete lining of the webs are left out."
        ),
        sources=[MA_2018],
    )
    calc.not_checked(
        _("The stresses and the strength of the slabs."),
        _("The strength and buckling of the webs, and their connections to the slabs."),
        _("The stability of the cantilever on its pier, and the precamber."),
    )


def _model(calc: Calculation, girder: Girder) -> Model:
    l = girder.length
    calc.heading(_("Properties of five sections"))
    calc.text(
        _(
            "Five sections divide the length into four equal parts, numbered 0 at the tip to 4 at the root. Varying "
            "dimensions are worked for section 3, and the slabs' properties for the root; the table holds the rest."
        )
    )
    sections = five_sections(calc, girder, l)
    tabulate_sections(calc, girder, sections)
    calc.heading(_("Equivalent girder"))
    whole = equivalent_girder(calc, girder, l, sections)
    S, rho_w = web_share(calc, whole.root)
    K = calc.given("K", 1.0, _("Factor for uneven shear stress in the web"), source=MA_2018.eq(28))
    staged = None
    if girder.stages:
        stages = calc.scope("stages", show=False)
        staged = equivalent_girder(stages, girder, girder.stages, five_sections(stages, girder, girder.stages))
    shares = listed(*(n / DIVISIONS for n in range(DIVISIONS + 1)))
    x = calc.step("along.x", shares * l, _("Distance from the root"), unit="m", show=False)
    return Model(girder, whole, staged, K, S, rho_w, x)


def _cases(calc: Calculation, model: Model, spec: CantileverInput) -> list[Outcome]:
    """The formulas of the deflected shape are printed with the first case that needs them."""
    outcomes: list[Outcome] = []
    printed: set[str] = set()
    for name, given in spec.case.items():
        own = calc.scope(name)
        calc.heading(_("Case: {case}", case=given.title or name))
        case = read_case(own, model.girder, name, given)
        loads = {kind for kind, load in (("tip", case.whole.P), ("weight", case.whole.weight)) if load}
        outcomes.append(deflect(own, model, case, first=not outcomes, curves=not loads <= printed))
        printed |= loads
    return outcomes


def _show_girder(calc: Calculation, model: Model, table: TableFile | None) -> None:
    girder = model.girder
    if table and girder.stations:
        laws = [(DIMENSIONS[symbol], law) for symbol, law in girder.dimensions.items() if girder.varies(symbol)]
        columns = [column(dimension.description, law) for dimension, law in laws if isinstance(law, Step)]
        calc.table(
            _("Stations"),
            [column(girder.stations.description, girder.stations), *columns],
            note=_("From {origin}. Dimensions are linear between stations.", origin=table.data.file),
        )
    figures.elevation(calc, girder, model.whole.sections)
    figures.cross_sections(calc, girder, model.whole.root, model.whole.sections[0])
    calc.figure(_("The web's corrugation, in plan"), wave_panel(girder.wave), height=24)


def _conclude(calc: Calculation, model: Model, outcomes: Sequence[Outcome]) -> None:
    ranked = sorted(outcomes, key=lambda outcome: -abs(outcome.tip.refined.total.si))
    calc.highlight(*(outcome.tip.refined.total for outcome in ranked[:2]))
    if outcomes:
        calc.highlight(max((outcome.case.whole.M_root for outcome in outcomes), key=lambda M: abs(M.si)))
        calc.highlight(max((outcome.case.whole.V_root for outcome in outcomes), key=lambda V: abs(V.si)))
    else:
        calc.conclude(_("No load case is given, so only the section's properties are found."))
    calc.highlight(model.whole.I_ce)
    if len(outcomes) <= 1:
        calc.highlight(model.rho_w)
    for outcome in outcomes:
        tip, loads = outcome.tip, outcome.case.whole
        calc.conclude(
            _(
                "{case}: the tip deflects {y} by the refined method ({bending} from bending and {shear} from shear), "
                "against {other} by the equivalent-inertia method. The root carries a moment of {M} and a shear of "
                "{V}.",
                case=outcome.case.title,
                y=tip.refined.total,
                bending=tip.refined.bending,
                shear=tip.refined.shear,
                other=tip.equivalent.total,
                M=loads.M_root,
                V=loads.V_root,
            )
        )
        if outcome.largest[0].si > 1.001 * abs(tip.refined.total.si):
            calc.conclude(_("Its largest deflection, {y} in size, is not at the tip.", y=outcome.largest[0]))
