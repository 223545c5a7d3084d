"""What differs between two calculations, and which changed input moved each result."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from calcengine.audit.sources import TraceSource, distrusting, read_source
from calcengine.core import Check, Step, Trace, Words
from calcengine.core.text import Language, Progress, silently, spoken
from calcengine.core.trace.changes import Change
from calcengine.core.trace.chapter import Notice

from . import change_wording
from .change_set import ChangeSet
from .equivalence import comparable, influences, is_input, moved_elements, shape, working
from .pairing import Choice, chapter_of, paired_checks, paired_choices
from .particulars import changed_particulars
from .writer import Writer

MOST_CAUSES = 50
"""A result names no more causes than this, so that a long chain of changes costs no more than its length."""


@dataclass(frozen=True)
class Difference(ChangeSet):
    """What `diff` found, as data and as text."""

    def text(self, *, whole: bool = False, language: Language | None = None) -> str:
        """What the command prints. A very long section is cut short, unless `whole`."""
        return "\n".join(Writer(self, language or self.new.book.language).lines(whole))


def diff(old: TraceSource, new: TraceSource, *, progress: Progress = silently) -> Difference:
    """Compare values, formulas, choices, verdicts, warnings, the cover and the front matter.

    Units, the wording of steps and rounding error are no change. `old` and `new` are each a project, a trace file, a
    PDF book or a `Trace`.

    Raises:
        InputError: Either cannot be read or calculated.
    """
    before, after = read_source(old, progress), read_source(new, progress)
    progress("Comparing")
    with distrusting():
        changes = _Comparison(before, after).changes()
    if not (found := Difference(before, after, changes)) and _noticed(before) == _noticed(after):
        return found  # a warning may quote a value in another unit
    return Difference(
        before,
        after,
        changes,
        new_warnings=_lacking(after.warnings, before.warnings),
        gone_warnings=_lacking(before.warnings, after.warnings),
        newly_unchecked=_lacking(after.not_checked, before.not_checked),
        no_longer_unchecked=_lacking(before.not_checked, after.not_checked),
    )


def _noticed(trace: Trace) -> tuple[list[str], list[Words]]:
    return [notice.calc for notice in trace.warnings], [notice.calc or notice.text for notice in trace.not_checked]


def _lacking(notices: tuple[Notice, ...], others: tuple[Notice, ...]) -> tuple[Notice, ...]:
    known = set(others)
    return tuple(notice for notice in notices if notice not in known)


class _Comparison:
    """Goes through the new trace in the order of calculation, and hands each change's causes on to its users."""

    def __init__(self, old: Trace, new: Trace) -> None:
        self._old, self._new = old, new
        self._found: list[Change] = []
        self._causes: dict[str, tuple[str, ...]] = {}
        """For each step that changed: the inputs, choices and formulas behind it, itself included if it is one."""
        self._choices: dict[str, list[str]] = defaultdict(list)
        self._reaching: dict[str, tuple[str, ...]] = {}

    def changes(self) -> tuple[Change, ...]:
        for choices in paired_choices(self._old, self._new):
            self._choice(*choices)
        self._found += changed_particulars(self._old, self._new)
        removed = [step for step in self._old.steps if step.id not in self._new.by_id]
        for step in removed:
            self._lone(step, change_wording.step_entry(step, None))
        for step in self._new.steps:
            if step.id in self._old.by_id:
                self._step(self._old[step.id], step)
            else:
                self._lone(step, change_wording.step_entry(None, step))
        for checks in paired_checks(self._old, self._new):
            self._check(*checks)
        return tuple(sorted(self._found, key=self._order))

    def _order(self, change: Change) -> tuple[bool, bool, list[int]]:
        """As the new book prints them; then what it does not print, and then what it no longer has."""
        number = self._new.numbers.get(change.id, "0")
        return change.after is None, number == "0" and change.subject != "choice", [*map(int, number.split("."))]

    def _choice(self, old: Choice | None, new: Choice | None) -> None:
        if not (old and new and spoken(old.setting.value) == spoken(new.setting.value)):
            self._found.append(change := change_wording.choice_entry(old, new))
            self._choices[chapter_of(change.id)].append(change.id)

    def _lone(self, step: Step, change: Change) -> None:
        """A step that only one of the traces has. Its users name the new inputs behind it, or else the step itself."""
        self._found.append(change)
        self._causes[step.id] = self._through(step.uses) or (step.id,)

    def _step(self, old: Step, new: Step) -> None:
        rewritten = working(old) != working(new)
        if rewritten and is_input(old) and is_input(new):  # the working counts only where the value does not differ
            rewritten = comparable(old, new) and not moved_elements(old, new, False).any()
        causes = self._rewritten(old, new) if rewritten else self._behind(old, new)
        if (old.value, old.unit) == (new.value, new.unit):
            return
        moved = moved_elements(old, new, bool(causes)) if comparable(old, new) else None
        if moved is not None and not moved.any():
            return
        if causes[1:] and not rewritten and old.expression is not None and new.expression is not None:
            causes = (
                self._through(sorted(set(influences(old.expression, new.expression)), key=new.uses.index)) or causes
            )
        self._report(change_wording.step_entry(old, new, moved), () if is_input(new) else causes)
        self._causes[new.id] = (new.id,) if is_input(new) or not causes else causes

    def _rewritten(self, old: Step | Check, new: Step | Check) -> tuple[str, ...]:
        """Report a changed formula. In a chapter with a changed choice, that choice is taken to have picked it."""
        choices = self._choices[chapter_of(new.id)]
        self._report(change_wording.formula_entry(old, new), choices)
        return _merged([choices or (new.id,), self._through(new.uses)])

    def _behind(self, old: Step, new: Step) -> tuple[str, ...]:
        """A procedure is a closed box: whatever it reads may have moved it, and so may its chapter's choices."""
        if new.procedure is None:
            return self._through(new.uses)
        if new.procedure not in self._reaching:
            reads = self._through((*new.uses, *old.uses))
            self._reaching[new.procedure] = _merged([self._choices[chapter_of(new.id)], reads])
        return self._reaching[new.procedure]

    def _check(self, old: Check | None, new: Check | None) -> None:
        if old is None or new is None:
            self._found.append(change_wording.check_entry(old, new))
            return
        if rewritten := shape(old.condition) != shape(new.condition):
            causes = self._rewritten(old, new)
        elif (causes := self._through(new.uses))[1:]:
            causes = self._through(sorted(set(influences(old.condition, new.condition)), key=new.uses.index)) or causes
        if old.passed != new.passed or change_wording.check_moved(old, new, rewritten or bool(causes)):
            self._report(change_wording.check_entry(old, new), causes)

    def _through(self, operands: Iterable[str]) -> tuple[str, ...]:
        return _merged(self._causes[id] for id in operands if id in self._causes)

    def _report(self, change: Change, causes: Iterable[str]) -> None:
        kept = tuple(causes)
        self._found.append(replace(change, causes=kept[:MOST_CAUSES], more_causes=len(kept) > MOST_CAUSES))


def _merged(groups: Iterable[Iterable[str]]) -> tuple[str, ...]:
    """One more is kept than is ever named, to tell that there are more."""
    merged: dict[str, None] = {}
    for group in groups:
        merged |= dict.fromkeys(group)
        if len(merged) > MOST_CAUSES:
            break
    return tuple(merged)[: MOST_CAUSES + 1]
