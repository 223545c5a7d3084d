"""Converts a table of results between the equivalent plate, the forces and the real plate."""

from dataclasses import dataclass

from calcengine.core import Calculation, Expr, Step, TableFile, Words, catalogue, evaluate, joined
from calcengine.methods.shared import FU, PlateSection, axial_stress, outer_stress, plate_stresses

from .inputs import Plate, SectionForces
from .points import Points, points_of, ranked

_ = catalogue(__file__)


@dataclass(frozen=True)
class Converted:
    """Every row of one table. `governing` counts from 1; `steps` holds the columns in order, the given ones first."""

    key: str
    title: Words
    points: Points
    governing: int
    steps: dict[str, Step]
    peak: Step


def convert_tables(calc: Calculation, spec: Plate, section: PlateSection, t: Step) -> list[Converted]:
    """Convert each table that is given, with the working printed for its row of greatest outer-fibre stress."""
    results = []
    if spec.stresses:
        results.append(_from_equivalent(calc, "stresses", spec.stresses, section, t))
    if spec.real_stresses:
        results.append(_from_real(calc, "real_stresses", spec.real_stresses, section, t))
    if spec.forces:
        results.append(_from_table_of_forces(calc, "forces", spec.forces, section, t))
    if spec.section_forces:
        results.append(_from_lists(calc, "section_forces", spec.section_forces, section, t))
    return results


def _from_equivalent(calc: Calculation, key: str, table: TableFile, section: PlateSection, t: Step) -> Converted:
    calc = calc.scope(key)
    title = _("Stresses of the equivalent plate converted to the real plate")
    calc.heading(title)
    top = calc.input_column(table, "top")
    bottom = calc.input_column(table, "bottom")
    row, N, M = _forces(calc.scope(source=FU.eq(9)), table, section, (top + bottom) / 2 * t, (bottom - top) * t**2 / 12)
    real = plate_stresses(calc, section, N, M, row)
    peak = calc.step(
        "peak",
        real.outer.item(row),
        _("Greatest stress in the real plate, from the equivalent plate"),
        symbol="sigma_p",
    )
    return Converted(key, title, points_of(table), row, _by_name(top, bottom, N, M, *real), peak)


def _from_real(calc: Calculation, key: str, table: TableFile, section: PlateSection, t: Step) -> Converted:
    A_0, I_x, f = section.A_0, section.I_x, section.size.f
    calc = calc.scope(key)
    title = _("Stresses of the real plate converted to the equivalent plate")
    calc.heading(title)
    crest = calc.input_column(table, "crest", "sigma_crest")
    valley = calc.input_column(table, "valley", "sigma_valley")
    row, N, M = _forces(calc, table, section, (crest + valley) / 2 * A_0, (valley - crest) * I_x / (2 * f))
    top, bottom = _equivalent_stresses(calc, section, t, N, M, row)
    sigma_0 = axial_stress(calc, section, N, row)
    sigma_max = outer_stress(calc, section, sigma_0, M, row)
    peak = calc.step(
        "peak",
        sigma_max.item(row),
        _("Greatest stress in the real plate, from crest and valley stresses"),
        symbol="sigma_p",
    )
    return Converted(
        key, title, points_of(table), row, _by_name(crest, valley, N, M, top, bottom, sigma_0, sigma_max), peak
    )


def _from_table_of_forces(calc: Calculation, key: str, table: TableFile, section: PlateSection, t: Step) -> Converted:
    N = calc.scope(key).input_column(table, "N")
    M = calc.scope(key).input_column(table, "M")
    return _from_forces(calc, key, points_of(table), section, t, N, M)


def _from_lists(calc: Calculation, key: str, forces: SectionForces, section: PlateSection, t: Step) -> Converted:
    N = calc.input(forces.N)
    M = calc.input(forces.M)
    if len(N.array) != len(M.array):
        raise calc.refusal(forces.M, f"found {len(M.array)} moments for {len(N.array)} forces; give one for each")
    points = Points(_("the given $N$ and $M$"), len(N.array), typed=not (N.uses and M.uses))
    return _from_forces(calc, key, points, section, t, N, M)


def _from_forces(
    calc: Calculation, key: str, points: Points, section: PlateSection, t: Step, N: Step, M: Step
) -> Converted:
    calc = calc.scope(key)
    title = _("Axial forces and moments converted to stresses")
    calc.heading(title)
    row = _governing_row(calc, points, section, N, M)
    top, bottom = _equivalent_stresses(calc, section, t, N, M, row)
    real = plate_stresses(calc, section, N, M, row)
    peak = calc.step(
        "peak", real.outer.item(row), _("Greatest stress in the real plate, from forces"), symbol="sigma_p"
    )
    return Converted(key, title, points, row, _by_name(N, M, top, bottom, *real), peak)


def _forces(
    calc: Calculation, table: TableFile, section: PlateSection, force: Expr, moment: Expr
) -> tuple[int, Step, Step]:
    """Record `N` and `M`. Their formulas first choose the row that is worked, which is returned with them."""
    units = section.size.units
    row = _governing_row(calc, points_of(table), section, force, moment)
    N = calc.step("N", force, _("Axial force per unit width"), unit=units.force, worked=row)
    M = calc.step("M", moment, _("Bending moment per unit width"), unit=units.moment, worked=row)
    return row, N, M


def _governing_row(calc: Calculation, points: Points, section: PlateSection, N: Expr | Step, M: Expr | Step) -> int:
    """Say which row has the greatest outer-fibre stress, and return its number, counting from 1."""
    A_0, I_x, f, delta = section.A_0, section.I_x, section.size.f, section.size.delta
    stresses = evaluate(abs(N) / A_0 + abs(M) * (f + delta / 2) / I_x).si
    row = int(ranked(stresses)[0]) + 1
    said: list[Words] = []
    if points.count > 1:
        said.append(
            _(
                "Of the {count} points in {file}, {point} has the greatest outer-fibre stress and is worked here.",
                count=points.count,
                file=points.source,
                point=points.name(row),
            )
        )
    if points.rows:
        said.append(_("The values are from row {row} of the file.", row=points.rows[row - 1]))
    if said:
        calc.text(joined(said, " ", ""))
    return row


def _equivalent_stresses(
    calc: Calculation, section: PlateSection, t: Step, N: Step, M: Step, row: int
) -> tuple[Step, Step]:
    unit = section.size.units.stress
    top = calc.step(
        "top", N / t - 6 * M / t**2, _("Top stress of the equivalent plate"), unit=unit, symbol="sigma_1", worked=row
    )
    bottom = calc.step(
        "bottom",
        N / t + 6 * M / t**2,
        _("Bottom stress of the equivalent plate"),
        unit=unit,
        symbol="sigma_2",
        worked=row,
    )
    return top, bottom


def _by_name(*steps: Step) -> dict[str, Step]:
    """Each step under the last part of its id."""
    return {step.id.rpartition(".")[2]: step for step in steps}
