"""The refined method again, in ten parts and in formulas that a checker can follow with a calculator."""

from calcengine.core import Calculation, Step, catalogue, column
from calcengine.core.functions import total

from .deflection import Model, Outcome
from .integration import DIVISIONS
from .results import decimals_for

_ = catalogue(__file__)

_PARTS = DIVISIONS // 2


def in_parts(calc: Calculation, model: Model, outcome: Outcome) -> Step:
    """Record one case's tip deflection as a sum over the parts. Here the shear flow is differentiated analytically."""
    girder, case = model.girder, outcome.case
    l, profile = girder.length, girder.profile
    found = calc.procedure(
        "sections",
        _("Forces and sections of the parts ({case})", case=case.title),
        uses=[*girder.geometry, *outcome.forces],
        method=_(
            "The length is cut into {n} equal parts, and the table holds the forces and the section at the middle of "
            "each. The lever arm $z$ is $I$/$S$, and $s$ is its fall per length.",
            n=_PARTS,
        ),
    )
    middle = model.x.array[1::2]
    sections = profile.at(middle)
    shears, moments = (force.array[1::2] for force in outcome.forces)
    x = found.result("x", middle, _("Distance from the root"), unit="m", show=False)
    V = found.result("V", shears, _("Shear force"), unit="kN", show=False)
    M = found.result("M", moments, _("Hogging moment"), unit="kN*m", show=False)
    I = found.result("I", sections.I, _("Second moment of area"), unit="m^4", show=False)
    z = found.result("z", sections.lever_arm, _("Lever arm"), unit="m", show=False)
    s = found.result(
        "s", profile.fall(middle, 1e-4 * l.si), _("Fall of the lever arm per length"), unit="", show=False, scale=1.0
    )
    h_w = found.result("h_w", sections.h_w, _("Clear height of the web"), unit="m", show=False)
    t_w = found.result("t_w", sections.t_w, _("Thickness of the web"), unit="mm", show=False)

    E_c, G_e, n_w = girder.E_c, girder.G_e, girder.webs
    d_b = calc.step(
        "bending",
        M * (l - x) * l / (_PARTS * E_c * I),
        _("One part's share of the bending deflection"),
        unit="mm",
        symbol="d_b",
    )
    d_s = calc.step(
        "shear",
        h_w * l / (_PARTS * z**2 * G_e * n_w * t_w) * (V - M * s / z) * (1 - (l - x) * s / z),
        _("One part's share of the shear deflection"),
        unit="mm",
        symbol="d_s",
    )
    y = calc.step("y", total(d_b) + total(d_s), _("Tip deflection from the ten parts"), unit="mm", show=False)
    calc.table(
        _("Each part's share of the tip deflection ({case})", case=case.title),
        [
            *(column("", step) for step in (x, V, M, I, z)),
            column("", s, decimals=4),
            *(column("", step) for step in (h_w, t_w)),
            *(column("", step, decimals=decimals_for(d_b, d_s)) for step in (d_b, d_s)),
        ],
        note=_("The last two columns add up to {y}.", y=y),
    )
    return y
