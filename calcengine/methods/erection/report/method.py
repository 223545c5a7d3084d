"""States the numerical method, and the creep that each stage's concrete undergoes in it."""

import numpy as np

from calcengine.core import Calculation, Results, Step, catalogue, column
from calcengine.methods.erection.model.ageing import APPENDIX_C
from calcengine.methods.erection.model.analysis import Analysis
from calcengine.methods.erection.model.reading import DAY

_ = catalogue(__file__)


def tabulate_creep(calc: Calculation, analysis: Analysis) -> None:
    """The creep coefficient and the shrinkage of the concrete of each stage, where there are several."""
    schedule, law = analysis.schedule, analysis.ageing.law
    cast = [stage for stage in schedule.stages if stage.cast]
    if len(cast) == 1:
        return
    results = calc.scope("ageing").procedure(
        "concrete",
        _("Creep and shrinkage of each stage's concrete"),
        uses=[*analysis.ageing.steps, *schedule.steps, *analysis.girder.section_steps],
        method=_(
            "The same formulas give these values for the middle of each stage's first piece, from the day that it "
            "joins to the end. The analysis takes them section by section, and for every later age of loading too."
        ),
        source=APPENDIX_C,
    )
    h = np.array([analysis.girder.sections(np.mean([stage.cast[0]], axis=1)).notional_size[0] for stage in cast])
    t_0 = np.array(schedule.age.si / DAY)
    left = schedule.stages[-1].day - np.array([stage.day for stage in cast])
    creep = law.notional_creep(h, t_0) * law.development(h, left)
    shrinkage = law.shrinkage(h, t_0 + left) - law.shrinkage(h, t_0)
    steps = [
        results.result("h", h, _("Notional size"), unit="mm", show=False),
        results.result("t_u", (t_0 + left) * DAY, _("Age at the end"), unit="day", show=False),
        results.result("phi", creep, _("Creep coefficient"), unit="", show=False),
        results.result("epsilon_cs", shrinkage, _("Shrinkage strain"), unit="microstrain", show=False),
    ]
    columns = [column(_("Stage"), schedule.titles[: len(cast)]), *(column(step.description, step) for step in steps)]
    calc.table(_("Creep and shrinkage of each stage's concrete"), columns)


def describe_analysis(calc: Calculation, analysis: Analysis, days: Step) -> Results:
    """State the method. The chapter's results are recorded on what this returns."""
    calc.text(
        _(
            "The flexibility method is applied to the structure of each stage, with elements up to 1 m long and "
            "Simpson's rule. The first time step after a stage is 0.05 d long, and there are four steps to each "
            "tenfold of time from then on."
        )
    )
    if analysis.groups:
        calc.text(
            _(
                "Once its stage is over, a slab tendon follows the concrete's strain at its level. An external tendon "
                "follows the mean of that strain along its length."
            )
        )
    results = calc.procedure(
        "analysis",
        _("Forces, stresses and movements through time"),
        uses=[*analysis.uses, days],
        method=_(
            "The number $m$ counts the tendons that cross a section, and the force $P_j$ of each acts at the depth "
            "$e_j$ below the centroid. The concrete carries the axial force $N$ and the moment $M_c$, and the webs "
            "carry the shear flow $q$. The top slab has the area $A_t$ and the first moment $S$. The number $n$ counts "
            "the increments of $N$ and $M_c$ so far, and each creeps by the coefficient $phi_i$ for the concrete's "
            "age when it came. They give the strain $epsilon$ at the centroid and the curvature $kappa$. The webs' "
            "shear strain $gamma$ follows from the effective shear modulus $G_e$ and the thickness $t_w$ of one web."
        ),
        equations=[
            "N = -series(P_j, j, 1, m)",
            "M_c = M - series(P_j * e_j, j, 1, m)",
            "q = diff(M * S / I, z) + series(P_j * diff(A_t / A - e_j * S / I, z), j, 1, m)",
            "epsilon = series(ΔN_i * (1 + phi_i) / (E_c * A), i, 1, n) - epsilon_cs",
            "kappa = series(ΔM_c_i * (1 + phi_i) / (E_c * I), i, 1, n)",
            "gamma = q / (2 * G_e * t_w)",
        ],
    )
    results.result("elements", len(analysis.whole.mesh.lengths), _("Number of elements"), unit="", symbol="n_e")
    results.result("time_steps", analysis.whole.steps, _("Number of time steps"), unit="", symbol="n_t")
    return results
