"""The design forces round the wall, converted to stresses in the real plate."""

import numpy as np

from calcengine.core import Array, Calculation, Step, Words, catalogue, column, joined
from calcengine.methods.shared import PlateSection, plate_stresses

from ..model import Model, interface_name
from ..results import is_symmetric, printed_rows
from .combination import BASIC, Combination, marks_note

_ = catalogue(__file__)


def wall_stresses(calc: Calculation, basic: Combination, section: PlateSection) -> Step:
    """Record the worst design forces at every node, and their stresses. Returns the greatest stress."""
    model, size = basic.model, section.size

    def outer_fibre(N: Array, M: Array) -> Array:
        return np.asarray(np.abs(N) / section.A_0.si + np.abs(M) * (size.f.si + size.delta.si / 2) / section.I_x.si)

    worst, nodes = basic.search(outer_fibre), np.arange(len(model.mesh.angles))
    row = worst.node(nodes) + 1

    calc = calc.scope("design")
    calc.heading(_("Design forces and stresses round the wall"))
    found = calc.procedure(
        "search",
        _("The worst loading at each node"),
        uses=[*basic.steps, section.A_0, section.I_x, size.f, size.delta],
        method=_(
            "The finished structure is tried with {tried}. At each node, the loading that gives the greatest stress "
            "at the outer fibre is kept. The worst node is worked below.",
            tried=_loadings(model),
        ),
    )
    found.result("node", row, _("Number of the worst node"), unit="", symbol="n_p")
    found.result("phi", model.mesh.angles[row - 1], _("Angle of the worst node"), unit="deg", symbol="phi_p")
    if position := basic.vehicle_at(int(worst.row[row - 1])):
        place = (
            _("Place of the first axle, heading right")
            if position[1] > 0
            else _("Place of the first axle, heading left")
        )
        found.result("x", position[0], place, unit="m", symbol="x_1_p", scale=1)
    gamma_G = found.result("gamma_G", worst.fill_factor, _("Load factor on the fill"), unit="", show=False)
    acting = basic.record(found, "", worst, nodes, gamma_G)

    code = calc.scope(source=BASIC)
    N = code.step(
        "N", basic.formula(gamma_G, acting.N), _("Design axial force"), unit=size.units.force, symbol="N_d", worked=row
    )
    M = code.step(
        "M", basic.formula(gamma_G, acting.M), _("Design moment"), unit=size.units.moment, symbol="M_d", worked=row
    )
    real = plate_stresses(calc, section, N, M, row)
    peak = calc.step(
        "peak", real.outer.item(row), _("Greatest design stress in the finished structure"), symbol="sigma_p"
    )

    rows = printed_rows(model, symmetric=is_symmetric(model), also=[row])
    places = [column("", model.phi), column(_("Node"), [str(node + 1) for node in nodes])]
    names = [interface_name(interface) for interface in model.cases]
    interfaces = [column(_("Interface"), [names[one] for one in worst.interface])] if names[1:] else []
    calc.table(
        _("The worst loading at selected nodes"),
        [*places, *interfaces, *(column("", step) for step in (gamma_G, *acting.N.values(), *acting.M.values()))],
        rows=rows,
        note=marks_note(acting),
    )
    calc.table(
        _("Design forces and stresses at selected nodes"),
        [*places, *(column("", step) for step in (N, M, *real))],
        rows=rows,
        note=_("The values do not include $gamma_0$. Tension is positive. The crests are on the side of the soil."),
    )
    calc.file(
        "design.csv",
        _("Design forces and stresses at every node"),
        [column(step.description, step) for step in (model.phi, N, M, *real)],
    )
    return peak


def _loadings(model: Model) -> Words:
    """All that the search varies in this chapter."""
    tried: list[Words] = [_("the fill at each of its two factors")]
    if len(model.cases) > 1:
        tried.append(_("each interface"))
    if model.loads.strip:
        tried.append(_("the strip load on and off"))
    if model.loads.traffic:
        tried.append(_("the vehicle absent and in every position"))
    return joined(tried, "; with ", "、")
