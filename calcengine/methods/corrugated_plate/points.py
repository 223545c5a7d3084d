"""The points at which results are given: their source, their names and their order."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calcengine.core import Array, TableFile, Words, catalogue

_ = catalogue(__file__)


@dataclass(frozen=True)
class Points:
    """`rows` holds each point's row in its file. `typed` is False where the values are calculated in this book."""

    source: Words
    count: int
    labels: tuple[str, ...] = ()
    rows: tuple[int, ...] = ()
    typed: bool = True

    def name(self, number: int) -> Words:
        """A point by its number, counting from 1, and by its label if it has one."""
        if self.labels:
            return _("point {number} ({label})", number=number, label=self.labels[number - 1])
        return _("point {number}", number=number)


def points_of(table: TableFile) -> Points:
    """The rows of a user's table."""
    data = table.data
    return Points(data.file, len(data.rows), data.texts.get("point", ()), data.rows)


def ranked(values: Array) -> NDArray[np.intp]:
    """Positions from the greatest value down. Values that differ only by rounding error keep their order."""
    return np.argsort(-np.round(values / (np.abs(values).max() or 1), 12), kind="stable")
