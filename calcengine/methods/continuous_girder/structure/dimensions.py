"""The dimensions that may vary along the girder: read, checked and turned into functions of position."""

from dataclasses import dataclass

import numpy as np

from calcengine.core import Array, Calculation, Step, TableFile, catalogue, column, holds
from calcengine.methods.continuous_girder.inputs.section import SIZES, SectionInput, Varying, WebThickness
from calcengine.methods.continuous_girder.mechanics.profile import Dimension, FromPiers, PowerLaw, Tabled

_ = catalogue(__file__)

_SLACK = 1e-6  # of the girder's length, within which a table ends where the girder does


@dataclass(frozen=True)
class Dimensions:
    """The four dimensions by symbol: their shapes, and the step of each that does not vary."""

    shapes: dict[str, Dimension]
    constants: dict[str, Step]
    haunch: tuple[Step, Step] | None
    steps: list[Step]
    has_stations: bool

    @property
    def varies(self) -> bool:
        """Whether any is given as varying."""
        return len(self.constants) < len(self.shapes)


def read_dimensions(calc: Calculation, spec: SectionInput, supports: Array) -> Dimensions:
    """Record the inputs behind the thicknesses and the webs' height."""
    haunch = _haunch(calc, spec, supports)
    steps, shapes, constants = list(haunch or ()), dict[str, Dimension](), {}
    columns = spec.stations.data.numbers if spec.stations else {}
    for key, size in SIZES.items():
        given: Varying | None = getattr(spec, key)
        if bool(given) == (key in columns):
            found = "is given twice" if given else "is missing"
            raise calc.refusal(f"section.{key}", f"{key} {found}; give it either here or as a column of `stations`")
        if given and given.value:
            constants[size.symbol] = step = calc.input(given.value)
            shapes[size.symbol], own = Tabled.constant(step.si), [step]
        elif given:
            shapes[size.symbol], own = _from_piers(calc, key, given, haunch, supports)
        else:
            continue
        steps += own
    if spec.stations:
        tabled, own = _from_table(calc, spec.stations, haunch, supports)
        shapes, steps = shapes | tabled, steps + own
    if haunch and not any(isinstance(shape, FromPiers) for shape in shapes.values()):
        raise calc.refusal(
            "section.haunch", 'no dimension follows it; give one as { pier = "4.4 m", span = "2.2 m", power = 2 }'
        )
    return Dimensions(shapes, constants, haunch, steps, spec.stations is not None)


def _haunch(calc: Calculation, spec: SectionInput, supports: Array) -> tuple[Step, Step] | None:
    if spec.haunch is None:
        return None
    length, level = calc.input(spec.haunch.length), calc.input(spec.haunch.level)
    if not holds(level < length):
        raise calc.refusal(spec.haunch.level, f"found {level}; it must be less than the haunch's length, {length}")
    for number, span in enumerate(np.diff(supports)[1:-1], 2):
        if 2 * length.si > span * (1 + 1e-9):
            raise calc.refusal(
                spec.haunch.length,
                f"found {length}; the two haunches of span {number}, which is {span:g} m long, would overlap",
            )
    return length, level


def _piers(calc: Calculation, key: str, supports: Array) -> Array:
    if len(supports) < 3:
        raise calc.refusal(
            f"section.{key}", "it is measured from the inner supports, and one span has none; use `stations`"
        )
    return supports[1:-1]


def _from_piers(
    calc: Calculation, key: str, given: Varying, haunch: tuple[Step, Step] | None, supports: Array
) -> tuple[Dimension, list[Step]]:
    size, piers = SIZES[key], _piers(calc, key, supports)
    if isinstance(given, WebThickness) and given.steps and given.changes:
        values, changes = calc.input(given.steps), calc.input(given.changes)
        if len(changes.array) != len(values.array) - 1 or (np.diff(changes.array) <= 0).any():
            raise calc.refusal(
                given.changes, f"{len(values.array)} steps need {len(values.array) - 1} rising distances between them"
            )
        return FromPiers(Tabled(changes.array.repeat(2), values.array.repeat(2)[1:-1]), piers), [values, changes]
    assert given.pier
    assert given.span
    if haunch is None:
        raise calc.refusal(f"section.{key}", '`pier` and `span` need the section\'s haunch = { length = "45 m" }')
    pier = calc.input(given.pier, symbol=f"{size.symbol}_p", description=_("{what}, at the piers", what=size.words))
    span = calc.input(given.span, symbol=f"{size.symbol}_s", description=_("{what}, in the spans", what=size.words))
    power = calc.input(
        given.power,
        symbol=f"p_{size.symbol.replace('_', '')}",
        description=_("{what}: power of the curve", what=size.words),
    )
    if holds(pier < span):
        calc.warn(_("{what} is less at the piers than in the spans. Are `pier` and `span` swapped?", what=size.words))
    return FromPiers(PowerLaw(pier.si, span.si, power.si, haunch[0].si, haunch[1].si), piers), [pier, span, power]


def _from_table(
    calc: Calculation, table: TableFile, haunch: tuple[Step, Step] | None, supports: Array
) -> tuple[dict[str, Dimension], list[Step]]:
    own, rows = calc.scope("stations"), table.data.rows
    position = own.input_column(table, "z")
    z, slack = position.array, _SLACK * supports[-1]
    if (back := np.flatnonzero(np.diff(z) < 0)).size:
        raise calc.refusal(
            "section.stations", f"row {rows[back[0] + 1]} lies before the row above; positions must rise"
        )
    along_haunch = haunch is not None and abs(z[-1] - haunch[0].si) <= slack
    if z[0] > slack or not (along_haunch or abs(z[-1] - supports[-1]) <= slack):
        raise calc.refusal(
            "section.stations",
            f"the stations run from {z[0]:g} m to {z[-1]:g} m. They must run from 0 to the girder's length, "
            f"{supports[-1]:g} m; or, measured from each inner support, from 0 to `haunch.length`",
        )
    if along_haunch and haunch and haunch[1].si:
        raise calc.refusal("section.haunch.level", "the stations give the haunch's shape; leave `level` out")
    shapes: dict[str, Dimension] = {}
    steps = [position]
    for key, size in SIZES.items():
        if key not in table.data.numbers:
            continue
        steps.append(own.input_column(table, key))
        jumps = np.flatnonzero((np.diff(z) <= slack) & (np.diff(steps[-1].array) != 0))
        if jumps.size and key != "web_thickness":
            raise calc.refusal(
                "section.stations",
                f"{key} jumps at row {rows[jumps[0] + 1]}; only web_thickness may change in a step, by two rows at "
                "one position",
            )
        shape = Tabled(z, steps[-1].array)
        shapes[size.symbol] = FromPiers(shape, _piers(calc, "stations", supports)) if along_haunch else shape
    if not shapes:
        raise calc.refusal("section.stations", f"the table has none of the columns {', '.join(SIZES)}")
    calc.begin("inputs")
    calc.table(_("Stations"), [column(step.description, step) for step in steps])
    calc.begin("working")
    return shapes, steps
