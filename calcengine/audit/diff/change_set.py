"""The changes between two traces, and which of them matter most."""

from collections.abc import Sequence
from dataclasses import dataclass

from calcengine.core import Trace
from calcengine.core.trace.changes import Change, Subject
from calcengine.core.trace.chapter import Notice

NAMED_CAUSES = 8
"""How many causes of one change are printed."""
_OF_AN_ISSUE = {"book.revision", "book.date", "book.history", "book.language", "book.signoff"}
"""These differ between two issues of one calculation."""


@dataclass(frozen=True)
class ChangeSet:
    """Every change from `old` to `new`. It is false when there is none, or none but those that any reissue has."""

    old: Trace
    new: Trace
    changes: tuple[Change, ...]
    new_warnings: tuple[Notice, ...] = ()
    gone_warnings: tuple[Notice, ...] = ()
    newly_unchecked: tuple[Notice, ...] = ()
    no_longer_unchecked: tuple[Notice, ...] = ()

    def __bool__(self) -> bool:
        changes = [change for change in self.changes if change.id not in _OF_AN_ISSUE]
        return any((changes, self.new_warnings, self.gone_warnings, self.newly_unchecked, self.no_longer_unchecked))

    def of(self, *subjects: Subject) -> list[Change]:
        """The changes of these sorts: `input`, `choice`, `formula`, `result`, `check`, or `verdict` if one flipped."""
        return [change for change in self.changes if change.subject in subjects]


def foremost(changes: Sequence[Change], trace: Trace, most: int) -> list[Change]:
    """Up to `most` changes, in their order. Key results count first, then printed single values, then size."""
    keys = {id for chapter in trace.chapters for id in chapter.key_results}

    def rank(position: int) -> tuple[bool, bool, bool, float]:
        change = changes[position]
        return (
            change.id not in keys,
            change.id not in trace.numbers,
            bool(change.note),
            -round(abs(change.percent or 0), 6),
        )

    return [changes[position] for position in sorted(sorted(range(len(changes)), key=rank)[:most])]
