"""The girder as the project file gives it: its dimensions, materials and stages, as steps and as numbers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcengine.core import Array, Calculation, InputError, Problem, Step, TableFile, catalogue, holds
from calcengine.core.functions import maximum
from calcengine.methods.materials import Concrete, Steel
from calcengine.methods.shared import Corrugation, corrugation, shear_modulus

from .inputs import DIMENSIONS, CantileverInput, SectionInput, Varying
from .integration import CELLS, Beam
from .profile import PowerLaw, Profile, Tabulated

_ = catalogue(__file__)

MOST_STATIONS = 2000
_ROUNDING = 0.001
"""A table may stop this many metres short of the tip, as one typed in other units does."""


@dataclass(frozen=True)
class Haunch:
    """The inputs of a power law."""

    root: Step
    tip: Step
    power: Step


@dataclass(frozen=True)
class Girder:
    """Each of `dimensions`, by symbol, is one value, a power law, or a column beside `stations`."""

    length: Step
    dimensions: dict[str, Step | Haunch]
    stations: Step | None
    stages: Step | None
    webs: Step
    wave: Corrugation
    concrete: Concrete
    steel: Steel
    E_c: Step
    E_s: Step
    G_e: Step
    profile: Profile

    @property
    def geometry(self) -> list[Step]:
        """The inputs that fix the section along the length."""
        found = [self.length, *([self.stations] if self.stations else [])]
        for law in self.dimensions.values():
            found += [law.root, law.tip, law.power] if isinstance(law, Haunch) else [law]
        return found

    @property
    def stiffness(self) -> list[Step]:
        """The steps that fix the girder's stiffness."""
        return [self.E_c, self.G_e, self.webs, *self.geometry]

    def varies(self, symbol: str) -> bool:
        """Whether a dimension is given as varying."""
        law = self.dimensions[symbol]
        return isinstance(law, Haunch) or isinstance(law.value, tuple)

    def cut(self, length: float, cells: int = CELLS, profile: Profile | None = None) -> Beam:
        """The girder cut off at a length, ready to be loaded."""
        return Beam(profile or self.profile, length, self.E_c.si, self.G_e.si * self.webs.si, cells)

    @cached_property
    def whole(self) -> Beam:
        """The whole cantilever."""
        return self.cut(self.length.si)

    @cached_property
    def coarse(self) -> Beam:
        """The whole cantilever in half as many cells."""
        return self.cut(self.length.si, CELLS // 2)

    @cached_property
    def staged(self) -> list[Beam]:
        """The cantilever at each stage."""
        return [self.cut(length) for length in self.stages.array] if self.stages else []


def read_girder(calc: Calculation, spec: CantileverInput) -> Girder:
    """Record the inputs, the inclined panel's length and the shear moduli."""
    length = calc.input(spec.length)
    table = spec.section.stations
    _require_each_once(calc, spec.section)
    stations = calc.input_column(table, "x", "stations.x") if table else None
    x, order = _ordered(calc, table, stations, length) if table and stations else (np.zeros(0), 1)
    dimensions: dict[str, Step | Haunch] = {}
    laws: dict[str, PowerLaw | Tabulated] = {}
    for symbol, dimension in DIMENSIONS.items():
        given = getattr(spec.section, dimension.key)
        if table and not given:
            dimensions[symbol] = values = calc.input_column(table, dimension.key, f"stations.{dimension.key}")
            laws[symbol] = Tabulated(x, values.array[::order])
        else:
            dimensions[symbol] = law = _law(calc, symbol, given)
            ends = (law.root, law.tip, law.power, length) if isinstance(law, Haunch) else (law, law)
            laws[symbol] = PowerLaw(*(step.si for step in ends))
    webs = calc.input(spec.section.webs)
    wave = corrugation(calc, spec.section.corrugation)
    concrete, steel = Concrete(calc, spec.concrete), Steel(calc, spec.steel)
    E_c = concrete.modulus()
    E_s = steel.modulus()
    nu_s = steel.poisson_ratio()
    G_e = shear_modulus(calc, E_s, nu_s, wave)
    stages = _stages(calc, spec, length)
    return Girder(length, dimensions, stations, stages, webs, wave, concrete, steel, E_c, E_s, G_e, Profile(laws, x))


def _require_each_once(calc: Calculation, section: SectionInput) -> None:
    table = section.stations.data if section.stations else None
    problems: list[Problem] = []
    for dimension in DIMENSIONS.values():
        key, given = f"section.{dimension.key}", getattr(section, dimension.key)
        if table and dimension.key in table.numbers:
            if given:
                problems += calc.refusal(key, f"this is also a column of {table.file}; give it in one place").problems
        elif not given:
            place = f"a column of {table.file}" if table else "a column of a table of stations"
            message = f"this key is missing ({dimension.description}); give a length, root and tip values, or {place}"
            problems += calc.refusal(key, message).problems
    if table and len(table.numbers) == 1:
        keys = ", ".join(dimension.key for dimension in DIMENSIONS.values())
        problems += calc.refusal("section.stations", f"{table.file} has none of the columns {keys}").problems
    if problems:
        raise InputError(*problems)


def _law(calc: Calculation, symbol: str, given: Varying) -> Step | Haunch:
    dimension = DIMENSIONS[symbol]
    if given.value:
        return calc.input(given.value, symbol=symbol, description=dimension.description)
    assert given.root and given.tip
    return Haunch(
        calc.input(given.root, symbol=f"{symbol}_A", description=_("{what}, at the root", what=dimension.description)),
        calc.input(given.tip, symbol=f"{symbol}_B", description=_("{what}, at the tip", what=dimension.description)),
        calc.input(
            given.power,
            symbol=f"p_{symbol.replace('_', '')}",
            description=_("{what}, power of its curve", what=dimension.description),
        ),
    )


def _ordered(calc: Calculation, table: TableFile, stations: Step, length: Step) -> tuple[Array, int]:
    """The stations from root to tip, and −1 if the table lists them the other way."""
    x, file = stations.array, table.data.file
    order = 1 if x[0] <= x[-1] else -1
    x, rows = x[::order], table.data.rows[::order]
    if len(x) > MOST_STATIONS:
        raise calc.refusal("section.stations", f"{file} has {len(x)} stations, past the limit of {MOST_STATIONS}")
    if (back := np.flatnonzero(np.diff(x) < 0)).size:
        first, second = sorted(rows[back[0] : back[0] + 2])
        message = f"{file}, rows {first} and {second}: x is out of order; it must rise, or fall, down the whole table"
        raise calc.refusal("section.stations", message)
    if (thrice := np.flatnonzero(x[2:] == x[:-2])).size:
        message = f"{file}, row {rows[thrice[0] + 2]}: a third row at one x; two rows make a step in the section"
        raise calc.refusal("section.stations", message)
    if x[0] > 0 or x[-1] <= 0 or x[-1] < length.si - _ROUNDING:
        message = f"{file} runs from x = {x[0]:g} m to {x[-1]:g} m; it must cover the root (x = 0) to {length.si:g} m"
        raise calc.refusal("section.stations", message)
    return x, order


def _stages(calc: Calculation, spec: CantileverInput, length: Step) -> Step | None:
    if not spec.stages:
        return None
    stages = calc.input(spec.stages, "stages.l")
    if not holds(maximum(stages) <= length):
        n = int(np.argmax(stages.array))
        message = f"stage {n + 1} is {stages.array[n]:.10g} m long, beyond the cantilever's length of {length}"
        raise calc.refusal(spec.stages, message)
    if (np.diff(np.sort(stages.array)) < 1e-9 * length.si).any():
        calc.warn(
            _("Some stages have the same length. A stage is the cantilever's length from the root, not one segment's.")
        )
    return stages
