"""The model against equilibrium, a coarser mesh, and Burns and Richard's closed form."""

from typing import NamedTuple

import numpy as np

from calcengine.core import Calculation, Step, Words, as_symbol, catalogue, column
from calcengine.core.functions import cos, in_unit, pi, sin

from .mechanics.loading import DEEP, deep_pipe
from .mechanics.mesh import mesh
from .model import Model, case_name, interface_name
from .results import Recorded
from .sources import BURNS_RICHARD

_ = catalogue(__file__)


class _Comparison(NamedTuple):
    """One row of a table."""

    description: Words
    own: Step
    other: Step
    difference: Step


class _Ring(NamedTuple):
    """The closed form's terms that no interface changes."""

    p: Step
    K: Step
    alpha: Step
    beta: Step


def cross_check(calc: Calculation, model: Model, recorded: Recorded) -> None:
    """Write the chapter's cross-check."""
    _equilibrium(calc.scope("balance"), model)
    _convergence(calc.scope("coarse"), model, recorded)
    _closed_form(calc.scope("closed"), model, recorded)


def _compare(
    calc: Calculation, name: str, own: Step, other: Step, description: Words, within: float | None
) -> _Comparison:
    difference = calc.cross_check(f"{name}.difference", own, other, description, within=within, show=False)
    return _Comparison(description, own, other, difference)


def _print(
    calc: Calculation, caption: Words, rows: list[_Comparison], own: Words, other: Words, note: Words = ""
) -> None:
    calc.table(
        caption,
        [
            column(_("Quantity"), [row.description for row in rows]),
            column(own, [row.own for row in rows]),
            column(other, [row.other for row in rows]),
            column(as_symbol("Delta"), [row.difference for row in rows]),
        ],
        note=note,
    )


def _equilibrium(calc: Calculation, model: Model) -> None:
    built, shape = model.built, model.built.shape
    R, phi_e, unit = shape.R, shape.phi_e, built.section.size.units.force
    calc.heading(_("Vertical equilibrium of the fill"))
    if built.site.is_pipe:
        inside, length = pi * R**2, 2 * pi * R
    else:
        inside, length = R**2 * (in_unit(phi_e, "rad") - sin(phi_e) * cos(phi_e)), 2 * R * in_unit(phi_e, "rad")
    A_i = calc.step("A_i", inside, _("Area inside the wall"), unit=f"{R.unit}^2")
    weight = calc.step(
        "weight",
        built.gamma * (2 * built.W * (shape.height + shape.H) - A_i) + built.g * length,
        _("Weight of the fill and the wall"),
        unit=unit,
        symbol="V_G",
    )
    rows = []
    for interface, cases in model.cases.items():
        description = _("Sum of the vertical reactions, {interface}", interface=interface_name(interface))
        reaction = model.results.result(f"{interface}.fill.V", cases.reaction, description, unit=unit, show=False)
        rows.append(_compare(calc, interface, reaction, weight, description, 0.005))
    _print(calc, _("Reactions against the weight"), rows, _("Model"), _("Weight"))


def _convergence(calc: Calculation, model: Model, recorded: Recorded) -> None:
    calc.heading(_("Convergence of the mesh"))
    coarse = calc.procedure(
        "model",
        _("The same model with elements twice as large"),
        uses=model.steps,
        method=_(
            "The peaks are found again, and should differ by no more than 5 % in thrust and 15 % in moment. The error "
            "of the chapter's own mesh is usually well below the difference."
        ),
    )
    rows = []
    for interface, cases in model.again(mesh(model.built.site, round(model.n.si) // 2), model.built.wall).items():
        for case, effects in cases.by_name().items():
            for name, value, within in (("N_min", effects.N.min(), 0.05), ("M_abs", np.abs(effects.M).max(), 0.15)):
                fine, id = recorded[interface, case][name], f"{interface}.{case}.{name}"
                description = _(
                    "{what}: {case}, {interface}",
                    what=as_symbol(name),
                    case=case_name(case),
                    interface=interface_name(interface),
                )
                other = coarse.result(
                    id, value, _("{what}, with the coarser mesh", what=fine.description), unit=fine.unit, show=False
                )
                warned = _("Coarser mesh, {what}", what=description)
                difference = calc.cross_check(f"{id}.difference", other, fine, warned, within=within, show=False)
                rows.append(_Comparison(description, other, fine, difference))
    _print(calc, _("Peaks with two meshes"), rows, _("Coarser mesh"), _("This chapter"))


def _closed_form(calc: Calculation, model: Model, recorded: Recorded) -> None:
    built = model.built
    calc.heading(_("Closed form for a deep pipe"))
    ring = _ring(calc.scope(source=BURNS_RICHARD), model)
    closed = {one: _ring_forces(calc.scope(one, source=BURNS_RICHARD), model, ring, one) for one in model.cases}

    deep = calc.scope("deep").procedure(
        "model",
        _("This wall and soil as a deep pipe"),
        uses=[built.shape.R, built.EA, built.EI, built.E_0, built.nu_0, ring.p],
        method=_(
            "The same program meshes and solves the closed form's own problem: a full ring with {radii} radii of "
            "weightless soil all round, under the pressure $p_0$. Its moment gains the term $N$·$I_x$/($A_0$·$R_c$) "
            "of a curved ring, which straight beams lack. The two must agree within 2 %.",
            radii=DEEP,
        ),
    )
    rows, shallow = [], []
    for interface, (N, M) in closed.items():
        thrust, moment = deep_pipe(built.site.radius, built.soil, built.wall, ring.p.si, slip=interface == "slip")
        for name, value, other in (("N", thrust, N), ("M", moment, M)):
            description = _("{what}, in a deep pipe", what=other.description)
            own = deep.result(
                f"{interface}.{name}", value, description, unit=other.unit, symbol=other.symbol, show=False
            )
            rows.append(_compare(calc, f"deep.{interface}.{name}", own, other, description, 0.02))
        description = _("This structure: greatest thrust of the fill, {interface}", interface=interface_name(interface))
        shallow.append(_compare(calc, f"{interface}.N", recorded[interface, "fill"]["N_min"], N, description, None))
    _print(
        calc,
        _("The model against the closed form"),
        rows + shallow,
        _("Model"),
        _("Closed form"),
        _(
            "The closed form ignores the fill beside the wall, the lifts and any footings. For this structure it gives "
            "only the order of the thrust, and falls further short the shallower the cover."
        ),
    )


def _ring(calc: Calculation, model: Model) -> _Ring:
    built = model.built
    R, nu = built.shape.R, built.nu_0
    p = calc.step(
        "p", built.gamma * built.shape.H, _("Vertical pressure at the crown's level"), unit="kPa", symbol="p_0"
    )
    G = calc.step("G", built.E_0 / (2 * (1 + nu)), _("Shear modulus of the soil"), unit=built.E_0.unit, symbol="G_0")
    K = calc.step("K", nu / (1 - nu), _("Coefficient of lateral pressure"), unit="", symbol="K_0")
    alpha = calc.step("alpha", built.EA / (2 * G * R), _("Relative axial stiffness"), unit="")
    beta = calc.step("beta", built.EI / (2 * G * R**3), _("Relative bending stiffness"), unit="")
    return _Ring(p, K, alpha, beta)


def _ring_forces(calc: Calculation, model: Model, ring: _Ring, interface: str) -> tuple[Step, Step]:
    (p, K, alpha, beta), R, units = ring, model.built.shape.R, model.built.section.size.units
    if interface == "bonded":
        divisor = 1 + K + 3 * (5 - K) * beta + (3 + K) * alpha + 12 * (3 - K) * alpha * beta
        n_2, m_2 = 2 * alpha + 6 * beta + 24 * alpha * beta, 6 * beta + 12 * alpha * beta
    else:
        divisor, n_2, m_2 = 1 + K + 3 * (5 - K) * beta, 6 * beta, 6 * beta
    name, mark = interface_name(interface), interface[0]
    D = calc.step(
        "D", divisor, _("Denominator of the closed form, {interface}", interface=name), unit="", symbol=f"D_{mark}"
    )
    N = calc.step(
        "N",
        -p * R * (alpha / (1 + alpha) + n_2 * (1 - K) / D),
        _("Axial force at the springline, {interface}", interface=name),
        unit=units.force,
        symbol=f"N_0_{mark}",
    )
    M = calc.step(
        "M",
        p * R**2 * m_2 * (1 - K) / D,
        _("Amplitude of the moment, {interface}", interface=name),
        unit=units.moment,
        symbol=f"M_0_{mark}",
    )
    return N, M
