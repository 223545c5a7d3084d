"""The resistance, the stresses and the shear flow, each by a second route."""

from collections.abc import Sequence

import numpy as np

from calcengine.core import Calculation, catalogue
from calcengine.methods.girder_design.checks.flexure import NAMES, SIGNS, TITLES, WorkedMoment
from calcengine.methods.girder_design.mechanics.compatibility import Steel, ultimate_moment
from calcengine.methods.girder_design.mechanics.faces import BOTTOM
from calcengine.methods.girder_design.mechanics.flexure import Layer
from calcengine.methods.girder_design.mechanics.search import first_greatest
from calcengine.methods.girder_design.model.girder import Girder
from calcengine.methods.girder_design.model.steel import Reinforcement

_ = catalogue(__file__)

_BAR_MODULUS = 200e9
_UNSAFE = 0.05
"""By how much the stress block may exceed the resistance from plane strains."""


def cross_check_resistance(
    calc: Calculation, girder: Girder, steel: Reinforcement, worked: Sequence[WorkedMoment]
) -> None:
    """Find the governing sections' resistance again, from strains and not from a stress block."""
    worked = [own for own in worked if own.M_u.si > 0]
    if not worked:
        return
    calc.heading(_("Flexural resistance from plane strains"))
    results = calc.scope("strains").procedure(
        "fibres",
        _("The governing sections, fibre by fibre"),
        uses=[*girder.uses, *steel.uses],
        method=_(
            "The compressed face reaches a strain of 0.0033. The concrete follows a parabola up to $f_cd$ at 0.002, "
            "and is level beyond it. Bars and slab tendons are elastic up to their design strengths, and start from "
            "their stress at decompression. The neutral axis is found by halving, until the forces balance."
        ),
    )
    for own in worked:
        name, sense = NAMES[own.place.way], TITLES[own.place.way]
        moment = _by_strains(girder, steel, own)
        M_u = results.result(
            f"M_u_{name}", moment, _("Resistance ({sense})", sense=sense), unit="kN*m", symbol="M_u_epsilon"
        )
        words = _("Difference of the code's resistance from this ({sense})", sense=sense)
        difference = calc.cross_check(f"strains.{name}", own.M_u, M_u, words, within=None)
        if difference.si > _UNSAFE:
            calc.warn(
                _(
                    "The code's flexural resistance ({sense}) is {difference} above that from plane strains. Some "
                    "steel does not reach its design strength.",
                    sense=sense,
                    difference=difference,
                )
            )


def _by_strains(girder: Girder, steel: Reinforcement, worked: WorkedMoment) -> float:
    at, s, f = worked.place.of, steel.sections[SIGNS[worked.place.way]], steel.strengths
    E_p = min((tendon.E_p.si for tendon in girder.erected.tendons), default=0.0)

    def layer(own: Layer, modulus: float, least: float, most: float) -> Steel:
        return Steel(at(own.area), at(own.depth), at(own.stress), modulus, least, most)

    steels = [
        *(layer(own, E_p, -f.f_pd_compressed, f.f_pd) for own in (s.tendons, s.compressed_tendons)),
        *(layer(own, _BAR_MODULUS, -f.f_sd_compressed, f.f_sd) for own in (s.bars, s.compressed_bars)),
        layer(s.external, 0.0, 0.0, np.inf),
    ]
    return ultimate_moment(at(s.b_f), at(s.h_f), at(girder.s.depth), f.f_cd, steels)


def cross_check_stress(calc: Calculation, girder: Girder) -> None:
    """Sum the parts that the checks factor, and compare their stress with the erection's own.

    The erection finds its stress by the same formula, so this stays off the page, and only warns of a lost part.
    """
    s, final, own = girder.s, girder.erected.final, calc.scope("parts", show=False)
    at = first_greatest(np.abs(final.whole.M * final.whole.sigma_bottom))
    results = own.procedure(
        "section",
        _("The bottom face, at a section with a large permanent moment"),
        uses=girder.uses,
        method=_(
            "The checks take the permanent moment in three parts, and the tendons' force and primary moment. On the "
            "gross section these must give the erection's stress. It lies {where}.",
            where=girder.whereabouts(at),
        ),
    )
    parts = sum(part.M[at] for part in (final.dead, final.prestress, final.creep))
    M = results.result("M", parts, _("Moment: sum of the three parts"), unit="kN*m")
    M_p1 = results.result("M_p1", final.whole.M_primary[at], _("Primary moment of the prestress"), unit="kN*m")
    N_p = results.result("N_p", final.whole.P[at], _("Force of the tendons"), unit="kN")
    A = results.result("A", s.A[at], _("Area of the slabs"), unit="m^2")
    W_0 = results.result("W_0", girder.faces[BOTTOM][-1].W[at], _("Gross section modulus"), unit="m^3")
    stepped = results.result(
        "sigma_stepped", final.whole.sigma_bottom[at], _("Stress from the erection"), unit="MPa", symbol="sigma_b0"
    )
    sigma = own.step("sigma_b", (M + M_p1) / W_0 - N_p / A, _("Stress from the parts"), unit="MPa")
    own.cross_check("difference", sigma, stepped, _("Permanent stress from its parts"), within=0.001)


def cross_check_flow(calc: Calculation, girder: Girder) -> None:
    """The webs' shear flow, summed along the girder, must build up the force in the top slab."""
    calc.heading(_("Shear flow from the force in the top slab"))
    s, dead, z, own = girder.s, girder.erected.final.dead, girder.z, calc.scope("flow")
    supports = girder.model.supports
    span = first_greatest(np.diff(supports))
    within = (z > supports[span] - 1e-6) & (z < (supports[span] + supports[span + 1]) / 2 + 1e-6)
    pieces = np.flatnonzero(within[:-1] & within[1:] & (np.diff(z) > 0))
    results = own.procedure(
        "balance",
        _("The first half of span {n}, under the dead load", n=span + 1),
        uses=girder.uses,
        method=_(
            "The flow that loads the webs and connectors is summed by the trapezoidal rule. It must equal the change "
            "in the top slab's force, which is found from the faces' stresses. On a curve, the torque's part in that "
            "change is added to the flow."
        ),
    )
    flow = dead.q - girder.model.curvature * s.a * dead.T
    pressed = -s.A_t * (dead.sigma_top + (dead.sigma_bottom - dead.sigma_top) * s.t_t / (2 * s.depth))
    summed = np.sum((flow[pieces] + flow[pieces + 1]) / 2 * np.diff(z)[pieces])
    F_q = results.result("F_q", summed, _("Sum of the shear flow"), unit="kN")
    F_c = results.result("F_c", np.diff(pressed)[pieces].sum(), _("Change in the top slab's force"), unit="kN")
    if F_c.si:
        own.cross_check("difference", F_q, F_c, _("Shear flow against the slab's force"), within=0.02)
