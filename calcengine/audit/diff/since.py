"""What a book says of its changes since an earlier revision."""

from dataclasses import replace

from calcengine.audit.sources import TraceSource, read_source
from calcengine.core import Trace
from calcengine.core.text import Language
from calcengine.core.trace.changes import Change, Since, Subject

from .change_set import NAMED_CAUSES, foremost
from .difference import diff

_ROWS: dict[Subject, int] = {"input": 200, "formula": 100, "result": 20, "check": 20}
"""How many of each the page lists. Every choice and every flipped verdict is listed."""


def changes_since(old: TraceSource, new: Trace, language: Language | None = None) -> Since:
    """What `new.since` must hold for its book to mark, and to list, what differs from `old`.

    `language` is the one that was asked for in place of the project's. An earlier project is taken in it too.
    """
    found = diff(read_source(old, language=language), new)
    ids = [change.id for change in found.changes if change.after is not None and change.subject != "choice"]
    procedures = [new[id].procedure for id in ids if id in new.by_id]
    listed = found.of("choice", "verdict")
    for subject, most in _ROWS.items():
        listed += foremost(found.of(subject), new, most)
    return Since(
        revision=found.old.book.revision,
        digest=found.old.digest,
        changed=tuple(dict.fromkeys([*ids, *filter(None, procedures)])),
        changes=tuple(map(_brief, listed)),
        omitted=len(found.changes) - len(listed),
        number=found.old.book.number,
        date=found.old.book.date,
    )


def _brief(change: Change) -> Change:
    return replace(change, causes=change.causes[:NAMED_CAUSES], more_causes=bool(change.causes[NAMED_CAUSES:]))
