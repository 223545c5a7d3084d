"""The characteristic effects of each load case: lists round the wall, their peaks, tables and figures."""

from collections.abc import Sequence

import numpy as np

from calcengine.core import Array, Calculation, Column, Step, Words, catalogue, column, joined
from calcengine.core.functions import constant, interp, maximum, minimum

from .figures import round_the_wall
from .mechanics.loading import Cases
from .mechanics.search import first_greatest
from .mechanics.solver import Effects
from .model import Model, case_name, interface_heading, interface_name

_ = catalogue(__file__)

Recorded = dict[tuple[str, str], dict[str, Step]]
"""The steps of each interface and case, by the last part of their ids."""

NOISE = 1000
"""The solver's rounding error is this many times what a procedure expects."""


def record_effects(calc: Calculation, model: Model) -> Recorded:
    """Record every case with every interface, and print them."""
    recorded: Recorded = {}
    for interface, cases in model.cases.items():
        recorded[interface, "fill"] = _fill(calc, model, interface, cases)
        if cases.strip:
            recorded[interface, "strip"] = _standing(calc, model, f"{interface}.strip", cases.strip, "w_c_S")
            recorded[interface, "total"] = _total(calc, model, interface, recorded)
        if cases.vehicle:
            recorded[interface, "vehicle"] = _envelope(calc, model, f"{interface}.vehicle", cases.vehicle)

    calc.heading(_("Characteristic forces and movements of the wall"))
    _print_peaks(calc, model, recorded)
    names = list(next(iter(model.cases.values())).by_name())
    _draw(calc, model, recorded, names)
    for case in names:
        _print_case(calc, model, recorded, case)
    if model.loads.strip:
        _print_totals(calc, model, recorded)
    calc.file("forces.csv", _("Characteristic effects at every node of the wall"), _every_list(model, recorded))
    return recorded


def printed_rows(model: Model, *, symmetric: bool, also: Sequence[int] = ()) -> list[int]:
    """The nodes nearest to every 15° of the right half, or to every 30° of the whole wall, counting from 1."""
    angles = np.round(np.degrees(model.mesh.angles), 6)
    wanted = np.arange(0, 181, 15) if symmetric else np.arange(-180, 181, 30)
    nearest = np.abs(angles[:, None] - wanted).round(6).argmin(axis=0)
    return sorted({*(nearest + 1).tolist(), *also})


def is_symmetric(model: Model) -> bool:
    """Whether both halves of the wall have the same extremes."""
    return not (model.loads.strip and model.loads.strip.x.si)


def _list(model: Model, name: str, values: Array, description: Words, unit: str, symbol: str | None = None) -> Step:
    scale = NOISE * float(np.abs(values).max())
    return model.results.result(name, values, description, unit=unit, symbol=symbol, show=False, scale=scale)


def _standing(calc: Calculation, model: Model, name: str, effects: Effects, drop: str) -> dict[str, Step]:
    units = model.built.section.size.units
    N = _list(model, f"{name}.N", effects.N[0], _("Axial force"), units.force)
    M = _list(model, f"{name}.M", effects.M[0], _("Bending moment"), units.moment)
    w = _list(model, f"{name}.w", effects.w[0], _("Outward movement"), units.length)
    return _with_peaks(calc.scope(name, show=False), model, N, M, w, drop)


def _with_peaks(calc: Calculation, model: Model, N: Step, M: Step, w: Step, drop: str) -> dict[str, Step]:
    """`drop` is the symbol of the crown's drop."""
    steps = {"N": N, "M": M, "w": w}
    steps["N_min"] = calc.step("N_min", minimum(N), _("Greatest thrust"), unit=N.unit)
    steps["M_abs"] = calc.step("M_abs", maximum(abs(M)), _("Greatest moment, in magnitude"), unit=M.unit)
    crown = w.item(_crown(model))
    if model.built.site.is_pipe:
        left, right = (interp(constant(angle, "deg"), model.phi, w) for angle in (-90, 90))
        steps["w_crown"] = calc.step("w_crown", -(crown + w.item(1)), _("Drop of the crown"), unit=w.unit, symbol=drop)
        steps["w_span"] = calc.step("w_span", left + right, _("Growth of the span"), unit=w.unit, symbol="w_h")
    else:
        steps["w_crown"] = calc.step("w_crown", -crown, _("Drop of the crown"), unit=w.unit, symbol=drop)
    return steps


def _crown(model: Model) -> int:
    return len(model.mesh.angles) // 2 + 1


def _fill(calc: Calculation, model: Model, interface: str, cases: Cases) -> dict[str, Step]:
    steps = _standing(calc, model, f"{interface}.fill", cases.fill, "w_c_G")
    steps["w_abs"] = model.results.result(
        f"{interface}.fill.w_abs",
        np.abs(cases.stages.drop(model.built.site.is_pipe)).max(),
        _("Greatest movement of the crown during filling, in magnitude"),
        unit=steps["w"].unit,
        show=False,
    )
    return steps


def _total(calc: Calculation, model: Model, interface: str, recorded: Recorded) -> dict[str, Step]:
    fill, strip = recorded[interface, "fill"], recorded[interface, "strip"]
    calc = calc.scope(f"{interface}.total", show=False)
    N, M, w = (
        calc.step(name, fill[name] + strip[name], fill[name].description, unit=fill[name].unit) for name in "NMw"
    )
    steps = _with_peaks(calc, model, N, M, w, "w_c")
    steps["N_crown"] = calc.step("N_crown", N.item(_crown(model)), _("Axial force at the crown"), symbol="N_c")
    steps["M_crown"] = calc.step("M_crown", M.item(_crown(model)), _("Moment at the crown"), symbol="M_c")
    steps["M_min"] = calc.step("M_min", minimum(M), _("Least moment, with the outer face in tension"), unit=M.unit)
    end = len(model.mesh.angles)
    at_end = _("Axial force at the invert") if model.built.site.is_pipe else _("Axial force at the right foot")
    steps["N_foot"] = calc.step("N_foot", N.item(end), at_end, symbol="N_e")
    return steps


def _envelope(calc: Calculation, model: Model, name: str, effects: Effects) -> dict[str, Step]:
    units, calc = model.built.section.size.units, calc.scope(name, show=False)
    N = _list(model, f"{name}.N", effects.N.min(axis=0), _("Least axial force"), units.force)
    M_pos = _list(model, f"{name}.M_pos", effects.M.max(axis=0), _("Greatest moment"), units.moment, "M_max")
    M_neg = _list(model, f"{name}.M_neg", effects.M.min(axis=0), _("Least moment"), units.moment, "M_min")
    drops = effects.drop(model.built.site.is_pipe)
    return {
        "N": N,
        "M_pos": M_pos,
        "M_neg": M_neg,
        "N_min": calc.step("N_min", minimum(N), _("Greatest thrust"), unit=N.unit),
        "M_abs": calc.step(
            "M_abs", maximum(abs(M_pos), abs(M_neg)), _("Greatest moment, in magnitude"), unit=M_pos.unit
        ),
        "w_crown": _list(
            model,
            f"{name}.w_crown",
            drops[first_greatest(np.abs(drops))],
            _("Drop of the crown"),
            units.length,
            "w_c_Q",
        ),
    }


def _print_peaks(calc: Calculation, model: Model, recorded: Recorded) -> None:
    headings = {
        "N_min": _("Greatest thrust $N_min$"),
        "M_abs": _("Greatest moment $M_abs$"),
        "w_crown": _("Drop of the crown $w_c$"),
        "w_abs": _("During filling $w_abs$"),
        "w_span": _("Growth of the span $w_h$"),
    }
    columns = [
        column(_("Interface"), [interface_name(interface) for interface, _case in recorded]),
        column(_("Case"), [case_name(case) for _interface, case in recorded]),
    ]
    for name, heading in headings.items():
        if any(name in steps for steps in recorded.values()):
            columns.append(column(heading, [steps.get(name) for steps in recorded.values()]))
    notes: list[Words] = [
        _(
            "$N$ is positive in tension, and $M$ with the inner face in tension. The fill includes the wall's weight. "
            "$w_abs$ is the crown's greatest movement, up or down, after any lift."
        )
    ]
    if model.built.site.is_pipe:
        notes.append(_("The crown's movement is measured from the invert."))
    calc.table(_("Peaks of each load case"), columns, note=joined(notes, " ", ""))


def _lists(steps: dict[str, Step]) -> list[Step]:
    return [step for step in steps.values() if isinstance(step.value, tuple)]


def _draw(calc: Calculation, model: Model, recorded: Recorded, names: list[str]) -> None:
    for case in names:
        thrusts = {interface_heading(model, one): [recorded[one, case]["N"]] for one in model.cases}
        moments = {
            interface_heading(model, one): [step for step in _lists(recorded[one, case]) if step.symbol.startswith("M")]
            for one in model.cases
        }
        calc.figure(
            _(
                "Thrust and moment under the {case}; negative values are outside the wall, which is the thin line",
                case=case_name(case),
            ),
            round_the_wall(model.mesh, thrusts, _("Axial force $N$")),
            round_the_wall(model.mesh, moments, _("Moment $M$")),
            columns=2,
            height=68,
        )


def _print_case(calc: Calculation, model: Model, recorded: Recorded, case: str) -> None:
    columns = [
        column(interface_heading(model, one), step) for one in model.cases for step in _lists(recorded[one, case])
    ]
    if case == "vehicle":
        note = _(
            "$N$ is the greatest thrust, and $M_max$ and $M_min$ are the extremes of the moment, over all positions "
            "of the vehicle. They do not act together, and include no impact."
        )
    elif model.built.site.is_pipe:
        note = _("$w$ is the radial movement, positive outwards, from the point midway between crown and invert.")
    else:
        note = _("$w$ is the radial movement, positive outwards.")
    calc.table(
        _("Effects of the {case} at selected nodes", case=case_name(case)),
        [column("", model.phi), *columns],
        rows=printed_rows(model, symmetric=case != "strip" or is_symmetric(model)),
        note=note,
    )


def _print_totals(calc: Calculation, model: Model, recorded: Recorded) -> None:
    names = ("N_crown", "M_crown", "M_min", "N_foot")
    totals = {interface: recorded[interface, "total"] for interface in model.cases}
    calc.table(
        _("The fill and the strip together, unfactored"),
        [
            column(_("Quantity"), [next(iter(totals.values()))[name].description for name in names]),
            *(
                column(interface_heading(model, one) or _("Value"), [steps[name] for name in names])
                for one, steps in totals.items()
            ),
        ],
    )


def _every_list(model: Model, recorded: Recorded) -> list[Column]:
    columns = [column(model.phi.description, model.phi)]
    for (interface, case), steps in recorded.items():
        for step in _lists(steps):
            heading = _(
                "{what}: {case}, {interface}",
                what=step.description,
                case=case_name(case),
                interface=interface_name(interface),
            )
            columns.append(column(heading, step))
    return columns
