"""What a calculation has recorded so far, and the trace that several calculations make."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from calcengine.core import limits
from calcengine.core.errors import InputError, excerpt, suggest
from calcengine.core.formula.expression import Ref, printed_refs, refs
from calcengine.core.text import Source, Words, catalogue
from calcengine.core.trace.chapter import PARTS, Block, Chapter, Detail, Notice, Part, Procedure, Setting, Shown
from calcengine.core.trace.check import Check
from calcengine.core.trace.contents import Cover
from calcengine.core.trace.step import Step
from calcengine.core.trace.tables import Table, column
from calcengine.core.trace.trace import Trace

from .abridging import abridged

_ = catalogue(__file__)


class Unavailable(Exception):
    """A value is missing because of an error that is reported elsewhere."""


class Files(Protocol):
    """The files of a project. Each that is read is embedded in the book."""

    def read(self, typed: str, limit: int = ...) -> tuple[str, bytes]:
        """A file's path within the project, in its plain form, and its bytes."""

    def shown(self, name: str) -> str:
        """The path to give in a message."""


@dataclass
class Ledger:
    """The steps of every chapter of one project, in the order that they were worked out."""

    file: str = ""
    steps: dict[str, Step] = field(default_factory=dict)
    ids: set[str] = field(default_factory=set)
    hyphenated: dict[str, str] = field(default_factory=dict)
    """Ids that hold a hyphen, by the way a formula writes them: with an underscore."""
    values: int = 0
    offers: dict[str, object] = field(default_factory=dict)
    """What each chapter hands to the chapters that name it."""
    chapters: tuple[str, ...] = ()
    files: Files | None = None
    texts: dict[str, str] = field(default_factory=dict)
    """The files that chapters read, each with the id of the first to read it."""

    def forget(self, chapters: Collection[str]) -> None:
        """Drop all that these chapters recorded, so that they can run again."""
        starts = tuple(f"{chapter}." for chapter in chapters)
        for id in [id for id in self.ids if id.startswith(starts)]:
            self.ids.remove(id)
            if step := self.steps.pop(id, None):
                self.values -= len(step.value) if isinstance(step.value, tuple) else 1
                self.hyphenated.pop(id.replace("-", "_"), None)
        for chapter in chapters:
            self.offers.pop(chapter, None)

    def step(self, id: str) -> Step:
        """The step with this whole id."""
        if id not in self.steps:
            raise InputError(f"there is no step {excerpt(id)}{suggest(id, self.steps)}")
        return self.steps[id]

    def claim(self, id: str) -> str:
        """Take an id for a step, a check or a procedure."""
        if id in self.ids:
            raise InputError(f"two things are called '{id}'; choose another name for the case or the value")
        if len(self.ids) >= limits.STEPS:
            raise InputError(f"the project is past the limit of {limits.STEPS} steps")
        self.ids.add(id)
        return id

    def add(self, step: Step) -> Step:
        """Keep a new step."""
        used = refs(step.expression) if step.expression is not None else {}
        if foreign := next((id for id in step.uses if not self._holds(id, used.get(id))), None):
            raise InputError(f"'{foreign}' belongs to an unrelated calculation; start this one with `after=`")
        self.values += len(step.value) if isinstance(step.value, tuple) else 1
        if self.values > limits.VALUES:
            raise InputError(f"the project is past the limit of {limits.VALUES} numbers")
        self.steps[self.claim(step.id)] = step
        if "-" in step.id:
            self.hyphenated[step.id.replace("-", "_")] = step.id
        return step

    def _holds(self, id: str, ref: Ref | None) -> bool:
        return id in self.steps and (ref is None or ref.value == self.steps[id].value)


@dataclass
class Record:
    """One chapter as it is being written."""

    id: str
    kind: str
    title: Words
    ledger: Ledger
    lookup: Callable[[str], Step]
    notes: Words = ""
    purpose: Words = ""
    compact: bool = False
    detail: Detail | None = None
    part: Part = "working"
    parts: dict[Part, list[Block]] = field(default_factory=lambda: {part: [] for part in PARTS})
    assumptions: list[Words] = field(default_factory=list)
    key_results: list[str] = field(default_factory=list)
    sources: dict[Source, None] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    not_checked: list[Notice] = field(default_factory=list)
    named_by: dict[str, str] = field(default_factory=dict)
    used_by: dict[str, str] = field(default_factory=dict)
    inputs: dict[tuple[int, str], Step] = field(default_factory=dict)
    """The step that each value of the project file became, by the value's identity and the step's id."""

    def place(self, block: Block, part: Part | None = None) -> None:
        """Add a block to a part, or else to the one that is being written."""
        self.parts[part or self.part].append(block)

    def cite(self, source: Source | None) -> Source | None:
        """Enter a source in the references."""
        if source:
            self.sources[replace(source, place="")] = None
        return source

    def chapter(self, detail: Detail = "full") -> Chapter:
        """The chapter as it stands. It takes the book's `detail` unless it has its own."""
        parts = {part: tuple(blocks) for part, blocks in self.parts.items() if blocks}
        if "inputs" in parts:
            parts["inputs"] = tuple(self._formulas_last(parts["inputs"]))
        keys, sources = tuple(dict.fromkeys(self.key_results)), tuple(self.sources)
        words = self.title, self.purpose, self.notes, tuple(self.assumptions)
        return Chapter(self.id, self.kind, *words, parts, keys, sources, self.compact, self.detail or detail)

    def _formulas_last(self, blocks: Sequence[Block]) -> Iterator[Block]:
        """Inputs that stand together make one table, and those given as formulas are worked after it."""
        formulas: list[Block] = []
        for block in blocks:
            step = self.ledger.steps.get(block.id) if isinstance(block, Shown) else None
            if step and not step.is_given:
                formulas.append(block)
                continue
            if not (step or isinstance(block, Setting)):
                yield from formulas
                formulas.clear()
            yield block
        yield from formulas


def assemble(records: Sequence[Record], book: Cover) -> Trace:
    """The trace of these chapters, which share one ledger."""
    left_out = [Notice("", matter) for matter in dict.fromkeys(book.not_checked)]
    trace = Trace(
        book=book,
        chapters=tuple(record.chapter(book.detail) for record in records),
        steps=tuple(records[0].ledger.steps.values()),
        checks=tuple(check for record in records for check in record.checks),
        warnings=tuple(notice for record in records for notice in record.warnings),
        not_checked=(*left_out, *(notice for record in records for notice in record.not_checked)),
    )
    unprinted = [trace[id] for id in _operands(trace) if id not in trace.numbers]
    return abridged(replace(trace, chapters=tuple(_with_further(chapter, unprinted) for chapter in trace.chapters)))


def _operands(trace: Trace) -> dict[str, None]:
    """The steps that printed working draws on."""
    formulas = {step.id: step.expression for step in trace.steps} | {
        check.id: check.condition for check in trace.checks
    }
    operands: dict[str, None] = {}
    for chapter in trace.chapters:
        operands |= dict.fromkeys(chapter.key_results)
        for block in chapter.blocks:
            if isinstance(block, Procedure):
                operands |= dict.fromkeys(block.uses)
            elif isinstance(block, Shown):
                formula = formulas[block.id]
                operands |= dict.fromkeys(trace[block.id].uses if formula is None else printed_refs(formula))
    return operands


def _with_further(chapter: Chapter, unprinted: list[Step]) -> Chapter:
    """No printed formula rests on a value that the book does not show."""
    own = [step for step in unprinted if step.id.startswith(f"{chapter.id}.")]
    blocks: list[Block] = [Shown(step.id) for step in own if isinstance(step.value, tuple)]
    if single := [step for step in own if not isinstance(step.value, tuple)]:
        columns = (column(_("Description"), [step.description for step in single]), column(_("Value"), single))
        blocks.append(Table(_("Further values used in this book"), columns))
    working = (*chapter.parts.get("working", ()), *blocks)
    return replace(chapter, parts={**chapter.parts, "working": working}) if blocks else chapter
