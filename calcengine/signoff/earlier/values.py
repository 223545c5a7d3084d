"""The finding on an earlier book's values, and what its owner should know of the corrections since."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from calcengine.core import Problem, Trace
from calcengine.core.text import Progress
from calcengine.core.version import ENGINE
from calcengine.project import run_what_calculates
from calcengine.signoff.corrections import Correction, corrections_since
from calcengine.signoff.findings import Corrected, Shift, some
from calcengine.signoff.pdf.attachments import TRACE, Evidence
from calcengine.signoff.reading.editions import EDITIONS
from calcengine.signoff.trace_comparison import steps_and_checks

from .matching import Matching
from .replay import mistyped_inputs, replay


@dataclass
class EarlierValues:
    """The lines of the finding; the corrections that touch the book; and what else today's version says of it."""

    problems: list[str] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    corrected: list[Corrected] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    now_failing: list[str] = field(default_factory=list)


def earlier_values(evidence: Evidence, progress: Progress) -> EarlierValues:
    """Replay the stored trace, calculate its inputs with today's methods, and explain what differs."""
    stored, found = evidence.trace, EarlierValues()
    corrections = corrections_since(stored.engine)
    progress("Replaying the trace")
    replayed = replay(stored)
    fresh, refusals = run_what_calculates(evidence.inputs, stored.project_file, stored.book.language, progress)
    matching = Matching(stored, fresh, corrections)
    recomputed = {chapter.id for chapter in fresh.chapters}
    refused = [chapter.id for chapter in stored.chapters if chapter.id not in recomputed]
    unchecked = {*matching.unproved, *(step.id for step in stored.steps if step.id.partition(".")[0] in refused)}
    typed = dict(mistyped_inputs(stored, evidence.inputs, unchecked))
    found.problems += [*replayed.wrong.values(), *filter(None, typed.values()), *matching.problems]
    found.problems += [fault for id, fault in replayed.unworkable.items() if id not in unchecked]
    found.problems += _unlike(evidence, fresh, whole=not refusals)
    found.gaps += matching.gaps
    for problem in refusals:
        if listed := [each for each in corrections if _is_refusal_of(each, problem, stored)]:
            matching.shifts[listed[0]].append(
                Shift(problem.key or problem.file, "accepted", f"refused: {problem.message}")
            )
        else:
            found.problems.append(f"the embedded inputs do not calculate, and no correction says why: {problem}")
    formulas = sum(step.expression is not None for step in stored.steps) + len(stored.checks)
    found.notes.append(f"made by calcengine {stored.engine}; its {formulas} formulas and checks were replayed")
    found.notes.append(f"recomputed by {ENGINE}: {matching.agreed} steps and checks agree")
    if unproved := [id for id in matching.unproved if id not in typed]:
        found.notes.append(
            f"under a correction, these rest on the book's own formulas and numerical results: {some(unproved, 8)}"
        )
    if refused and refusals:
        found.warnings.append(
            f"today's version REFUSES this project, so {some(refused)} could be replayed but not recomputed: "
            "there the choice of formulas and checks, the values from tables and grades, and the numerical results "
            "rest on the book's word"
        )
    found.corrected = [
        Corrected(each, _foremost(matching.shifts[each], stored)) for each in corrections if matching.shifts[each]
    ]
    failed = {check.id for check in stored.checks if not check.passed}
    found.now_failing = [check.id for check in fresh.checks if not check.passed and check.id not in failed]
    found.warnings += _news(stored, fresh)
    return found


def _is_refusal_of(correction: Correction, problem: Problem, stored: Trace) -> bool:
    """A problem in a table's file, or in the text of the project, names no chapter, and so may be any chapter's."""
    kinds = [chapter.kind for chapter in stored.chapters if f"{problem.key}.".startswith(f"calc.{chapter.id}.")]
    fits = correction.kind in ("", *(kinds or [chapter.kind for chapter in stored.chapters]))
    return fits and bool(correction.says) and correction.says in problem.message


def _unlike(evidence: Evidence, fresh: Trace, whole: bool) -> Iterator[str]:
    """What no release words differently: the cover's data, and which chapters there are."""
    stored = evidence.trace
    theirs, ours = json.loads(evidence.files[TRACE]), json.loads(fresh.to_json())
    if theirs["format"] != EDITIONS[stored.engine].trace_format:
        yield f"the trace has format {theirs['format']}, which calcengine {stored.engine} did not write"
    if theirs.get("verdict") != stored.verdict:
        yield f"the trace states another verdict than its checks give, which is '{stored.verdict}'"
    if fresh.book.title and (keys := [key for key, value in theirs["book"].items() if ours["book"].get(key) != value]):
        yield f"the cover's data are not the project file's: {some(keys)}"
    before, now = ([(chapter.id, chapter.kind) for chapter in trace.chapters] for trace in (stored, fresh))
    if [chapter for chapter in before if whole or chapter in now] != now:
        yield "the book's chapters are not the project file's"
    owners = {id for id, _kind in before}
    if strays := [id for id in steps_and_checks(stored) if id.partition(".")[0] not in owners]:
        yield f"in the book, but in none of its chapters: {some(strays)}"


def _foremost(shifts: Sequence[Shift], stored: Trace) -> tuple[Shift, ...]:
    """Checks first, then key results, then the other values that both versions have."""
    checks = {check.id for check in stored.checks}
    keys = {id for chapter in stored.chapters for id in chapter.key_results}

    def rank(shift: Shift) -> tuple[bool, ...]:
        is_check = shift.id in checks or shift.new.startswith(("pass", "fail"))
        return not shift.new.startswith("fail"), not is_check, shift.id not in keys, not (shift.old and shift.new)

    return tuple(sorted(shifts, key=rank))


def _news(stored: Trace, fresh: Trace) -> Iterator[str]:
    if stored.verdict == "pass" and fresh.verdict == "none" and len(fresh.chapters) == len(stored.chapters):
        yield "the book says that it passes, but today's version counts none of its checks as a design check"
    said = {(notice.calc, str(notice.text)) for notice in stored.warnings}
    for notice in fresh.warnings:
        if (notice.calc, str(notice.text)) not in said:
            yield f"today's version warns of {notice.calc}: {notice.text}"
    listed = {(notice.calc, str(notice.text)) for notice in stored.not_checked}
    if count := sum((notice.calc, str(notice.text)) not in listed for notice in fresh.not_checked):
        yield f"items that today's version lists as not checked, and the book does not, or words otherwise: {count}"
