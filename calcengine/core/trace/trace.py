"""The trace: everything that was calculated, and all that a book needs to print it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from calcengine.core.errors import InputError, excerpt, suggest

from . import storage
from .chapter import Block, Procedure, Shown
from .check import Check
from .contents import Contents
from .step import Step
from .tables import Table

_NUMBERED_BY_ROW = ("0.1.0", "0.2.0")
"""These releases numbered a list that fills only part of a column by its first cell. Their books keep those numbers."""


@dataclass(frozen=True)
class Trace(Contents):
    """The steps, checks, warnings and chapters of one book. `trace[id]` is a step, or raises `InputError`."""

    @property
    def verdict(self) -> Literal["pass", "fail", "none"]:
        """`fail` if any check or guard fails; otherwise `pass`, or `none` when there is no design check."""
        if not all(check.passed for check in self.checks):
            return "fail"
        return "pass" if self.counted_checks else "none"

    @property
    def counted_checks(self) -> list[Check]:
        """The checks that a verdict counts: the design checks, and any guard that fails."""
        return [check for check in self.checks if not (check.guard and check.passed)]

    @property
    def is_draft(self) -> bool:
        """Whether no project file stands behind it, so that its book can be neither recomputed nor signed."""
        return not self.project_file

    @property
    def digest(self) -> str:
        """One SHA-256 over the content of all input files, or over the input steps when there is no file."""
        given = [(step.id, step.value, step.unit) for step in self.steps if step.is_given and not self.inputs]
        return hashlib.sha256(json.dumps(sorted(self.inputs.values()) or given).encode()).hexdigest()

    @cached_property
    def by_id(self) -> Mapping[str, Step]:
        """The steps, by id."""
        return {step.id: step for step in self.steps}

    def __getitem__(self, id: str) -> Step:
        if id not in self.by_id:
            raise InputError(f"there is no step {excerpt(id)}{suggest(id, self.by_id)}")
        return self.by_id[id]

    @cached_property
    def numbers(self) -> Mapping[str, str]:
        """The printed number, such as `2.14`, of each step, procedure and check that the book shows.

        A step is numbered where it is worked, or else in the first table that holds it.
        """
        blocks = [(n, block) for n, chapter in enumerate(self.chapters, 1) for block in chapter.blocks]
        worked = {id for _, block in blocks if not isinstance(block, Table) for id in _ids(block)}
        numbers: dict[str, str] = {}
        counts = [0] * (len(self.chapters) + 1)
        for n, block in blocks:
            for id in (*self._headed(block), *_ids(block)):
                if id not in numbers and not (isinstance(block, Table) and id in worked):
                    counts[n] += 1
                    numbers[id] = f"{n}.{counts[n]}"
        return numbers

    def _headed(self, block: Block) -> list[str]:
        """The steps whose numbers head a table's columns, from left to right."""
        if not isinstance(block, Table) or self.engine in _NUMBERED_BY_ROW:
            return []
        return [id for column in block.columns if (id := column.list_step)]

    def to_json(self) -> str:
        """The trace as versioned JSON. `from_json` reads it back without loss."""
        return storage.dump(self, self.verdict, self.numbers)

    @staticmethod
    def from_json(text: str | bytes) -> Trace:
        """Read a stored trace, of this format or any earlier one. Damaged text raises `InputError`."""
        return Trace(**vars(storage.load(text)))


def _ids(block: Block) -> Iterator[str]:
    if isinstance(block, Shown):
        yield block.id
    elif isinstance(block, Procedure):
        yield from (block.id, *block.results)
    elif isinstance(block, Table):
        yield from block.steps
