"""The energy, the Galerkin series and the block three-moment equations of the chosen theory."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from calcengine.core import Calculation, Column, Results, Step, Text, Words, as_symbol, catalogue, column, joined
from calcengine.methods.continuous_girder.actions.loads import Loading
from calcengine.methods.continuous_girder.columns import once
from calcengine.methods.continuous_girder.mechanics.model import Rigidity
from calcengine.methods.continuous_girder.mechanics.solution import Solution, Solver
from calcengine.methods.continuous_girder.mechanics.solver import SeriesSolution, Structure
from calcengine.methods.continuous_girder.sources import YANG_2022
from calcengine.methods.continuous_girder.structure.layout import Layout

_ = catalogue(__file__)


class _Redundant(NamedTuple):
    """How a redundant is printed. `gap_unit` is that of the displacement on which it works."""

    name: Text
    words: Text
    symbol: str
    unit: str
    gap_unit: str


_REDUNDANTS = {
    "M": _Redundant(_("Bending moment"), _("the moment $M$, which works on the rotation $phi$"), "M", "kN*m", "mrad"),
    "B": _Redundant(
        _("Bimoment"), _("the bimoment $B_omega$, which works on the warping $beta$"), "B_omega", "kN*m^2", "mrad/m"
    ),
    "N": _Redundant(
        _("Shear-lag moment"), _("the shear-lag moment $N$, which works on the lag $delta$"), "N", "kN*m", "mrad"
    ),
}


def _equations(r: Rigidity, curved: bool, refined: bool) -> list[str]:
    """The energy with the terms that this girder keeps, and its strains."""
    twists = math.isfinite(r.GJ)
    u_b, u_t = "u_b = EI_y * kappa^2", "u_t = GI_d * theta_z^2"
    if r.lags:
        u_b += " + 2 * EI_1 * kappa * prime(delta) + EI_2 * prime(delta)^2 + GA_u * delta^2"
    if math.isfinite(r.GA):
        u_b += " + GA_s * (prime(w) - phi)^2"
    if r.warps:
        u_t += " + EI_omega * prime(beta)^2 + (GI_rho - GI_d) * (beta - theta_z)^2"
    if curved:
        kappa, tau = "kappa = prime(phi) + psi / R", "theta_z = prime(psi) - phi / R"
    else:
        kappa, tau = "kappa = prime(phi)", "theta_z = prime(psi)"
    if refined:
        kappa += " + (prime(w) - phi) * prime(a_S) / a_S"
    if twists:
        equations = ["Pi = integral((u_b + u_t) / 2 - q * w - m * psi, z)", u_b, u_t, kappa, tau]
    else:
        equations = ["Pi = integral(u_b / 2 - q * w, z)", u_b, kappa]
    if r.lags:
        equations.append("M_lambda = -EI_y * kappa")
    if r.warps:
        equations.append("B_omega = -EI_omega * prime(beta)")
    if refined:
        equations += ["a_S = S / I_y", "q_w = a_S * V + prime(a_S) * M"]
    return equations


def _symbols(r: Rigidity) -> Words:
    """What the symbols of the energy stand for."""
    sentences: list[Words] = [
        _(
            "$w$ is the deflection, $phi$ is the section's rotation and $kappa$ is the curvature. $q$ is the load, and "
            "$u_b$ is twice the energy of bending and shear, on a unit length. A prime marks a derivative along $z$."
        )
    ]
    if r.lags:
        sentences.append(_("$delta$ is the shear-lag displacement."))
    if math.isfinite(r.GJ):
        sentences.append(
            _(
                "$psi$ is the twist and $theta_z$ is its rate. $m$ is the applied torque, and $u_t$ is twice the "
                "energy of torsion, on a unit length."
            )
        )
    if r.warps:
        sentences.append(_("$beta$ is the warping displacement."))
    return joined(sentences, " ", "")


def describe_theory(
    calc: Calculation, layout: Layout, structure: Solver, loadings: Sequence[Loading], solved: Mapping[str, Solution]
) -> None:
    """State the theory and, where it adds to the curved bar, show its three-moment equations."""
    r = layout.girder.rigidity
    if not isinstance(structure, Structure):
        _describe_elements(calc, layout)
        return
    calc.heading(_("Solution by the energy method"))
    calc.text(_symbols(r))
    results = calc.procedure(
        "series",
        _("Galerkin series of a simple span"),
        uses=layout.uses,
        method=_(
            "The potential energy $Pi$ is made stationary. Deflection $w$ and twist $psi$ are sine series. The "
            "rotation $phi$, and the warping $beta$ and shear lag $delta$ where they take part, are cosine series with "
            "their constant terms. Each harmonic gives one linear system of up to five unknowns, and the series are "
            "summed in closed form, so nothing is cut off. $M$, $T$ and $V$ are in equilibrium with the loads and the "
            "moments at the span's ends."
        ),
        equations=[
            *_equations(r, bool(layout.radius), refined=False),
            "w = series(w_n * sin(n * pi * z / l), n >= 1)",
            "phi = series(phi_n * cos(n * pi * z / l), n >= 0)",
        ],
        source=YANG_2022.at(_("eqs. (8) to (11)")),
    )
    if len(structure.spans) == 1 or r.kept == r.under("curved-bar").kept:
        return
    calc.text(
        _(
            "A cut over a support releases {redundants}. These form the vector $X$, and each coefficient of the "
            "three-moment equations becomes a symmetric matrix: $F_a$ in place of $delta_a$, and $F_b$ in place of "
            "$delta_b$.",
            redundants=joined([_REDUNDANTS[name].words for name in r.redundants], "; ", "；"),
        )
    )
    _coefficients(calc, results, structure)
    if loadings:
        _redundants(
            calc, layout, loadings, {name: own for name, own in solved.items() if isinstance(own, SeriesSolution)}
        )


def _describe_elements(calc: Calculation, layout: Layout) -> None:
    calc.heading(_("Solution by finite elements"))
    calc.text(_symbols(layout.girder.rigidity))
    sentences: list[Words] = [
        _(
            "The potential energy $Pi$ is made stationary, with each section's own constants. The elements are of "
            "the sixth degree, 40 to a span, with further nodes at every kink and load. Imposed curvature enters as an "
            "initial strain. $M$, $T$ and $V$ are in equilibrium with the loads and the forces at the span's ends."
        )
    ]
    if layout.girder.refined:
        sentences.append(
            _(
                "In the refined theory the webs carry the shear flow $q_w$ and not the whole shear, since the slabs "
                "take a part and a sloping slab takes more. In torsion a web shears over its clear height. The "
                "simpler theories keep the paper's constants."
            )
        )
    calc.procedure(
        "elements",
        _("Finite elements from the potential energy"),
        uses=layout.uses,
        method=joined(sentences, " ", ""),
        equations=_equations(layout.girder.rigidity, bool(layout.radius), refined=layout.girder.refined),
        source=YANG_2022.eq(8),
    )


def _coefficients(calc: Calculation, results: Results, structure: Structure) -> None:
    names, F = structure.girder.rigidity.redundants, structure.flexibility
    size, blocks = len(names), {"a": _("Flexibility at the loaded end"), "b": _("Flexibility at the other end")}
    spans = range(1, len(F) + 1)
    columns = [
        column(_("Matrix"), once([as_symbol(f"F_{block}") for block in blocks for _span in spans])),
        column(_("Span"), [str(span) for _block in blocks for span in spans]),
    ]
    for i, j in combinations_with_replacement(range(size), 2):
        pair, scale = names[i] + names[j], math.sqrt(F[:, i, i].max() * F[:, j, j].max())
        unit = ("mrad/kN/m", "mrad/kN/m^2", "mrad/kN/m^3")[pair.count("B")]
        steps = [
            results.result(f"F_{block}_{pair}", F[:, i, j + size * n], words, unit=unit, show=False, scale=scale)
            for n, (block, words) in enumerate(blocks.items())
        ]
        columns.append(column(as_symbol(f"F_{pair}"), [step.item(span) for step in steps for span in spans]))
    calc.table(_("Flexibility coefficients of the simple spans"), columns)


def _redundants(
    calc: Calculation, layout: Layout, loadings: Sequence[Loading], solved: Mapping[str, SeriesSolution]
) -> None:
    results = calc.procedure(
        "block_equations",
        _("Block three-moment equations"),
        uses=[*layout.uses, *(step for loading in loadings for step in loading.steps)],
        method=_(
            "$D$ holds the load terms, from the same series. The subscripts $l$ and $r$ mark the span and the support "
            "to the left and right of support $i$. The system is solved by block elimination."
        ),
        equations=["F_bl * X_l + (F_al + F_ar) * X_i + F_br * X_r + D_i = 0"],
        source=YANG_2022.eq(12),
    )
    inner = range(1, len(layout.girder.spans))
    names = layout.girder.rigidity.redundants
    reach = np.array([max(layout.girder.spans) if name == "B" else 1.0 for name in names])

    def listed(heading: str, symbol: str, unit: str, words: Text, n: int, *, gaps: bool) -> Column:
        steps: list[Step] = []
        for loading in loadings:
            values = (solved[loading.name].gaps if gaps else solved[loading.name].redundants)[1:-1]
            weights = reach if gaps else 1 / reach
            scale = np.abs(values * weights).max() / weights[n]
            name = f"{loading.name}.{heading}"
            steps.append(results.result(name, values[:, n], words, unit=unit, symbol=symbol, show=False, scale=scale))
        return column(as_symbol(symbol), [step.item(i) for step in steps for i in inner])

    columns = [
        column(_("Case"), [loading.title if i == 1 else "" for loading in loadings for i in inner]),
        column(_("Support $i$"), [str(i + 1) for _loading in loadings for i in inner]),
    ]
    for n, name in enumerate(names):
        unit = _REDUNDANTS[name].gap_unit
        columns.append(listed(f"D_{name}", f"D_{name}", unit, _("Load terms at interior supports"), n, gaps=True))
    for n, name in enumerate(names):
        symbol, unit = _REDUNDANTS[name].symbol, _REDUNDANTS[name].unit
        words = _("{effect} at interior supports", effect=_REDUNDANTS[name].name)
        columns.append(listed(f"X_{name}", symbol, unit, words, n, gaps=False))
    calc.table(_("Load terms and redundants"), columns)
