"""Changes to what a book says besides its calculation. None of them moves a result."""

from collections import defaultdict
from collections.abc import Hashable
from itertools import zip_longest

from calcengine.core import Trace, Words, catalogue
from calcengine.core.text import LANGUAGES, spoken
from calcengine.core.trace.changes import Change
from calcengine.core.trace.particulars import Particular, particulars

_ = catalogue(__file__)


def changed_particulars(old: Trace, new: Trace) -> list[Change]:
    """Each line or paragraph that came, went or differs. One that only stands in another place is no change."""
    untold = _untold(old, new)
    before, after = _grouped(old, untold), _grouped(new, untold)
    return [
        _change(was, now)
        for key in {**after, **before}
        for was, now in zip_longest(_lacking(before[key], after[key]), _lacking(after[key], before[key]))
    ]


def _untold(old: Trace, new: Trace) -> set[str]:
    """A chapter that came or went shows in its steps, and one that only follows the book's `detail` in that key."""
    before, after = ({chapter.id: chapter.detail for chapter in trace.chapters} for trace in (old, new))
    lone = {f"{id}.{key}" for id in before.keys() ^ after.keys() for key in ("title", "detail", "notes")}
    books = (old.book.detail, new.book.detail)
    return lone | {f"{id}.detail" for id in before if (before[id], after.get(id)) == books}


def _grouped(trace: Trace, untold: set[str]) -> defaultdict[Hashable, list[Particular]]:
    """Several things share an id only in `[book]`, where their descriptions tell them apart."""
    groups = defaultdict[Hashable, list[Particular]](list)
    for one in (one for one in particulars(trace) if one.id not in untold):
        which = _said(one.description) if one.id.startswith("book.") else None
        groups[one.id, which, one.is_entry and _said(one.value)].append(one)
    return groups


def _said(words: Words) -> tuple[str, ...]:
    return tuple(spoken(words, language) for language in LANGUAGES)


def _lacking(these: list[Particular], others: list[Particular]) -> list[Particular]:
    known = {_said(other.value) for other in others}
    return [one for one in these if _said(one.value) not in known]


def _change(old: Particular | None, new: Particular | None) -> Change:
    one = new or old
    assert one is not None
    before, after = (None if side is None else side.value for side in (old, new))
    return Change("choice", one.id, one.description, before, after, note=_note(before, after))


def _note(before: Words | None, after: Words | None) -> Words:
    """In one language, the two may read the same."""
    (old_english, old_chinese), (english, chinese) = _said(before or ""), _said(after or "")
    if old_english == english:
        return _("only the Chinese differs")
    return _("only the English differs") if old_chinese == chinese else ""
