"""What the summary and the overall conclusion say, from the views of the chapters."""

from collections.abc import Iterator, Sequence
from typing import Any

from calcengine.core import Words

View = dict[str, Any]

_RESULTS = 28
_CHECKS = 14


def summary(chapters: list[View], left_out: Sequence[Words]) -> View:
    """The first key results of each chapter, every failure, and the checks nearest to one.

    `left_out` is what the book as a whole does not check.
    """
    warnings = [(chapter, text) for chapter in chapters for text in chapter["warnings"]]
    each = max(3, _RESULTS // len(chapters))
    checks = [check for chapter in chapters for check in chapter["checks"]]
    governing = {chapter["governing"]["id"] for chapter in chapters if chapter["checks"]}
    ranked = sorted(checks, key=lambda check: (check["passed"], check["id"] not in governing, -(check["ratio"] or 0)))
    kept = {check["id"] for rank, check in enumerate(ranked) if rank < _CHECKS or not check["passed"]} | governing
    return {
        "results": [(chapter, chapter["key_results"][:each]) for chapter in chapters if chapter["key_results"]],
        "checks": list(_by_chapter(chapters, kept)),
        "total": len(checks),
        "failed": sum(not check["passed"] for check in checks),
        "governing": most_used(checks),
        "warnings": warnings,
        "omissions": list(_omissions(chapters, left_out)),
        "repeated": _repeated(chapters),
        "unchecked": len(left_out) + sum(len(chapter["not_checked"]) for chapter in chapters),
    }


def _by_chapter(chapters: list[View], kept: set[str]) -> Iterator[View]:
    """These checks. In a book of several chapters, the first of each chapter `opens` it."""
    for chapter in chapters:
        for place, check in enumerate(check for check in chapter["checks"] if check["id"] in kept):
            yield check | {"opens": chapter if chapters[1:] and not place else None}


def _omissions(chapters: list[View], left_out: Sequence[Words]) -> Iterator[tuple[View | None, Sequence[Words], int]]:
    """What the whole book does not check and then each chapter, with how many items stand before them."""
    before = 0
    for owner, matters in [(None, left_out), *((chapter, chapter["not_checked"]) for chapter in chapters)]:
        if matters:
            yield owner, matters, before
        before += len(matters)


def _repeated(chapters: list[View]) -> dict[str, int]:
    """For each chapter that leaves the same several things unchecked as an earlier one, the number of that one."""
    first: dict[tuple[Words, ...], int] = {}
    repeated = {}
    for chapter in chapters:
        matters = tuple(chapter["not_checked"])
        if len(matters) > 1 and matters in first:
            repeated[chapter["id"]] = first[matters]
        first.setdefault(matters, chapter["number"])
    return repeated


def most_used(checks: list[View]) -> View | None:
    """The check with the highest utilisation. Any failure comes before any pass."""
    return max(checks, key=lambda check: (not check["passed"], check["ratio"] or 0), default=None)
