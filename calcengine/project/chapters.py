"""One chapter of a project: read from its table, and then run."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from calcengine.core import Calculation, ChapterName, Given, InputError, Inputs, Problem, TableFile, catalogue, joined
from calcengine.core.authoring.table_inputs import TableSpec
from calcengine.core.formula.expression import names
from calcengine.methods import Kind, find_kind

from .comparison import compare
from .files import ProjectFiles
from .model import ChapterInput, plain_code
from .ranges import warn_of_table, warn_of_value
from .validation import contents, validate

_ = catalogue(__file__)


@dataclass(frozen=True)
class ChapterPlan:
    """A chapter whose input is valid, and whose tables are read."""

    id: str
    common: ChapterInput
    kind_name: str
    kind: Kind[Any]
    spec: Inputs
    values: tuple[Given, ...]
    tables: tuple[TableFile, ...]
    named: tuple[ChapterName, ...]

    def run(self, calc: Calculation) -> Iterator[str]:
        """Write the chapter. The id of each step of another chapter is yielded before it is used.

        A chapter's id and a dot, with no step after it, stands for the whole of that chapter.
        """
        for name in self.named:
            yield f"{name.id}."
        problems: list[Problem] = []
        for given in self.values:
            if wanted := names(given.expression):
                yield from wanted
                try:
                    given.read(calc.record.lookup)
                except InputError as error:
                    problems += error.at(key=f"calc.{self.id}.{given.key}").problems
        if problems:
            raise InputError(*problems)
        for given in self.values:
            warn_of_value(calc, given)
        for table in self.tables:
            warn_of_table(calc, table)
            for note in table.data.notes:
                calc.warn(note)
        self._show_pictures(calc)
        yield from self.kind.run(calc, self.spec) or ()
        for position, comparison in enumerate(self.common.compare, 1):
            compare(calc, comparison, position)
        self._note_unused(calc)
        calc.begin("inputs")
        for table in self.tables:
            for remark in table.data.remarks:
                calc.text(remark)

    def _show_pictures(self, calc: Calculation) -> None:
        calc.begin("inputs")
        for position, figure in enumerate(self.common.figures, 1):
            try:
                calc.picture(figure.file, figure.caption, height=figure.height)
            except InputError as error:
                raise error.at(key=f"calc.{self.id}.figures.{position}") from None
        calc.begin("working")

    def _note_unused(self, calc: Calculation) -> None:
        used = {identity for identity, _step in calc.record.inputs}
        if unused := [given.key for given in self.values if not given.is_default and id(given) not in used]:
            calc.begin("inputs")
            calc.text(_("Given but not used in this chapter: {keys}.", keys=joined([*unused])))


def read_chapter(id: str, data: dict[str, Any], files: ProjectFiles) -> ChapterPlan:
    """Validate a chapter's table, and read the table files that it names."""
    key, shared = f"calc.{id}", list(ChapterInput.model_fields)
    own = {name: value for name, value in data.items() if name not in shared}
    problems: list[Problem] = []
    try:
        common = validate(ChapterInput, {name: data[name] for name in shared if name in data}, key)
    except InputError as error:
        problems += error.problems
    if not isinstance(data.get("kind"), str):
        raise InputError(*problems)
    try:
        kind = find_kind(name := plain_code(data["kind"]))
        spec = validate(kind.inputs, own, key, also=shared)
    except InputError as error:
        raise InputError(*problems, *error.at(key=f"{key}.kind").problems) from None
    found = list(contents(spec, own))
    for place, item, field in found:
        if isinstance(item, TableFile):
            try:
                _read_table(item, next(m for m in field.metadata if isinstance(m, TableSpec)), files)
            except InputError as error:
                problems += [p if p.file else Problem(p.message, f"{key}.{place}") for p in error.problems]
    if problems:
        raise InputError(*problems)
    values = tuple(item for _place, item, _field in found if isinstance(item, Given))
    tables = tuple(item for _place, item, _field in found if isinstance(item, TableFile))
    named = tuple(item for _place, item, _field in found if isinstance(item, ChapterName))
    return ChapterPlan(id, common, name, kind, spec, values, tables, named)


def _read_table(table: TableFile, spec: TableSpec, files: ProjectFiles) -> None:
    from .tables import read_table

    name, data = files.read(table.file)
    try:
        table.fill(read_table(name, data, table, spec))
    except InputError as error:
        raise error.at(file=files.shown(name)) from None
