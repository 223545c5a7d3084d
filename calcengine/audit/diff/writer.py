"""A difference as text: the cover first, then inputs, results and verdicts."""

from collections.abc import Iterator

from calcengine.audit.phrases import Speaker
from calcengine.core import Trace, Words, catalogue, joined
from calcengine.core.text import Language
from calcengine.core.trace.changes import Change

from .change_set import NAMED_CAUSES, ChangeSet, foremost

_ = catalogue(__file__)

_WHOLE, _FOREMOST = 500, 50
"""A section of more changes than the first is cut to the second."""


class Writer:
    """Writes one difference in one language."""

    def __init__(self, difference: ChangeSet, language: Language) -> None:
        self._of, self._say = difference, Speaker(language)
        self._formulas = {change.id for change in difference.of("formula")}

    def lines(self, whole: bool) -> Iterator[str]:
        """Each section that has anything in it, and a closing line."""
        found, old, new = self._of, self._of.old, self._of.new
        if old.engine != new.engine:
            yield self._say(_("The engine differs: {old} → {new}", old=old.engine, new=new.engine)) + "\n"
        cover = [change for change in found.of("choice") if change.id.startswith("book.")]
        yield from self._section(_("Changes to the cover and the front matter"), cover, whole)
        if not found:
            yield self._say(_("No change in any input, formula, result or verdict."))
            return
        inputs = [change for change in found.of("choice", "input") if change not in cover]
        yield from self._section(_("Changed inputs"), inputs, whole)
        yield from self._section(_("Changed formulas"), found.of("formula"), whole)
        yield from self._section(_("Changed results"), found.of("result"), whole)
        yield from self._section(_("Checks that keep their verdict, or are new or removed"), found.of("check"), whole)
        yield from self._section(_("Verdicts that flipped"), found.of("verdict"), True)
        for title, notices in (
            (_("New warnings"), found.new_warnings),
            (_("Warnings gone"), found.gone_warnings),
            (_("Newly listed as not checked"), found.newly_unchecked),
            (_("No longer listed as not checked"), found.no_longer_unchecked),
        ):
            if listed := [notice for notice in notices if notice.calc]:  # the book's own are in its front matter
                yield f"{self._say(title)} ({len(listed)})"
                yield from (f"  {notice.calc}  {self._say(notice.text)}" for notice in listed)
                yield ""
        if old.verdict == new.verdict:
            yield self._say(_("Overall, as before: {verdict}", verdict=_overall(new)))
        else:
            yield self._say(_("Overall: {old} → {new}", old=_overall(old), new=_overall(new)))

    def _section(self, title: Words, changes: list[Change], whole: bool) -> Iterator[str]:
        if not changes:
            return
        yield f"{self._say(title)} ({len(changes)})"
        shown = changes if whole or len(changes) <= _WHOLE else foremost(changes, self._of.new, _FOREMOST)
        for change in shown:
            yield from self._change(change, whole)
        if left := len(changes) - len(shown):
            yield "  " + self._say(_("… and {count} more; --all prints every one.", count=left))
        yield ""

    def _change(self, change: Change, whole: bool) -> Iterator[str]:
        number = self._of.new.numbers.get(change.id) if change.after is not None else None
        note = f"({self._say(change.note)})" if change.note else ""
        name = f"{change.id} ({number})" if number else change.id
        yield "  " + self._say(name, _transition(change), change.percent_text, note, change.description)
        causes = change.causes if whole else change.causes[:NAMED_CAUSES]
        if causes:
            more = ["…"] if change.more_causes or causes != change.causes else []
            named = [_("the formula of {id}", id=id) if id in self._formulas else id for id in causes]
            yield "      " + self._say(_("moved by {causes}", causes=joined([*named, *more])))
        elif change.subject in ("result", "check", "verdict") and None not in (change.before, change.after):
            yield "      " + self._say(_("no changed input explains this"))


def _transition(change: Change) -> Words:
    if change.before is None:
        return _("added: {value}", value=change.after)
    if change.after is None:
        return _("removed: {value}", value=change.before)
    return joined([change.before, change.after], " → ", " → ")


def _overall(trace: Trace) -> Words:
    verdict = {"pass": _("pass"), "fail": _("FAIL"), "none": _("no checks")}[trace.verdict]
    if trace.not_checked:
        return _("{verdict} (items not checked: {count})", verdict=verdict, count=len(trace.not_checked))
    return verdict
