"""What an element of a list is called: by the first cell of its row in a table, such as z = 40 m."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from calcengine.core import Trace, Words, as_symbol, joined
from calcengine.core.formula.expression import Apply, Expr, Ref
from calcengine.core.notation.plain import plain
from calcengine.core.notation.printing import quantity_row
from calcengine.core.text import spoken
from calcengine.core.trace.tables import Cell, Column, Table

_BY_ELEMENT = {"add", "sub", "mul", "div", "neg", "abs", "sqrt", "pow", "among", "le", "lt", "ge", "gt", "eq"}
"""Operations whose element n comes from element n of each list in them."""


class RowName(NamedTuple):
    """The words for a row, and the number of the table that names it so."""

    words: Words
    table: str


class RowNames:
    """`tables` are those of the book, each with its number."""

    def __init__(self, trace: Trace, tables: Sequence[tuple[str, Table]]) -> None:
        self._trace = trace
        self._homes: dict[str, tuple[str, Column]] = {}
        for number, table in tables:
            for column in table.columns[1:]:
                if column.step:
                    self._homes.setdefault(column.step, (number, table.columns[0]))

    def of_list(self, id: str, element: int) -> RowName | None:
        """The name of a list step's element, counting from 1, if a table gives it one that no other row has."""
        if id not in self._homes:
            return None
        number, first = self._homes[id]
        words = self._words(first, element)
        return RowName(words, number) if words and "]" not in spoken(words) else None

    def of_formula(self, formula: Expr, element: int) -> RowName | None:
        """The same for a formula over lists, by the first of them that has a name there."""
        return next(filter(None, (self.of_list(id, element) for id in _lists(formula))), None)

    def _words(self, column: Column, element: int) -> Words | None:
        if column.step is None:
            cell = column.cells[element - 1]
            if cell is None or isinstance(cell, Cell) or column.cells.count(cell) > 1:
                return None
            is_bare = len(spoken(cell)) < 3 or not any(map(str.isalpha, spoken(cell)))
            return joined([column.heading, cell], " ", " ") if is_bare and column.heading else cell
        step = self._trace[column.step]
        assert isinstance(step.value, tuple)
        value = step.value[element - 1]
        if step.value.count(value) > 1:
            return None
        return joined([as_symbol(step.symbol), plain(quantity_row(value, step.unit, step.figures))], " = ", " = ")


def _lists(node: Expr) -> Iterator[str]:
    if isinstance(node, Ref) and isinstance(node.value, tuple) and node.value[1:]:
        yield node.id
    elif isinstance(node, Apply) and node.op in _BY_ELEMENT:
        for argument in node.args:
            yield from _lists(argument)
