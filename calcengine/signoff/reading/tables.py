"""Tables of steps, cell by cell, and the rows of the page of changes."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from calcengine.core import Step, Words
from calcengine.core.trace.changes import Change
from calcengine.core.trace.tables import Cell, Column, Table
from calcengine.core.units.units import unit

from .flow import Span, squeezed, symbol_text
from .ledger import Reading
from .numerals import LABEL, numeral_at, stated


class _Value(NamedTuple):
    """A cell's number in its column's unit, and the unit that follows it in the cell itself."""

    step: Step
    value: float
    unit: str
    figures: int
    decimals: int | None


def claim_captions(reading: Reading) -> list[int]:
    """Claim the word and number that begin each caption of a table or a figure. Gives the places after them."""
    flow, places = reading.flow, []
    words = "|".join(reading.words(word) for word in (reading.edition.table, reading.edition.figure))
    for found in _continuation(reading).finditer(flow.text):
        if flow.page(found.start()) != flow.page(found.start() - 1):
            flow.claim(*found.span())
    for found in re.finditer(f"(?:{words})[0-9]+[-.–][0-9]", flow.text):
        end = found.end()
        while flow.is_joined(end) and flow.text[end].isdecimal():
            end += 1
        if flow.gap(found.start()) == float("inf") and 0.4 < flow.gap(end):
            flow.claim(found.start(), end)
            places.append(end)
    return places


def _continuation(reading: Reading) -> re.Pattern[str]:
    """What may stand above a table's headings, where it goes on over the page."""
    table, continued = (re.escape(reading.words(word)) for word in (reading.edition.table, reading.edition.continued))
    return re.compile(f"{table}[0-9]+-[0-9]+{continued}")


def read_table(reading: Reading, table: Table, captions: Sequence[int]) -> None:
    """Read a table at the first of these places that has its caption. A wide one repeats its first column."""
    flow, caption = reading.flow, reading.words(table.caption)
    first, *rest = table.columns
    for place in captions:
        if flow.claimed[min(place, len(flow.text) - 1)] or not flow.text.startswith(caption, place):
            continue
        start = flow.after(place + len(caption), reading.words(reading.edition.continued))
        headings = list(_headings(reading, [first, *rest], start))
        if len(headings) < 1 + bool(rest):
            continue
        flow.claim(place, headings[-1].end)
        _read_rows(reading, table, [first, *rest][: len(headings)], headings)
        if not (rest := rest[len(headings) - 1 :]):
            return
    reading.doubts.append(f"the table {str(table.caption)!r} is not on the pages with the headings that the trace has")


def _headings(reading: Reading, columns: Sequence[Column], at: int) -> Iterator[Span]:
    """The headings that stand here: each with its words, its symbol, its unit and its step's number."""
    flow, trace = reading.flow, reading.trace
    for column in columns:
        label = reading.unit(column.unit or "")
        text = reading.words(column.heading) + (symbol_text(trace[column.step].symbol) if column.step else "")
        text += f"({label})" if label else ""
        if not flow.text.startswith(text, at):
            return
        end = flow.after(at + len(text), f"({trace.numbers.get(column.list_step or '')})")
        yield Span(at, end)
        at = end


def _read_rows(reading: Reading, table: Table, columns: Sequence[Column], headings: list[Span]) -> None:
    flow, name = reading.flow, f"the table {str(table.caption)!r}"
    header, at = flow.text[headings[0].start : headings[-1].end], headings[-1].end
    stands = [[heading] for heading in headings]
    for number, row in enumerate(zip(*(_cells(reading, table, column) for column in columns), strict=True), 1):
        if flow.page(at) != flow.page(at - 1):
            named = _continuation(reading).match(flow.text, at)
            flow.claim(at, at := flow.after(named.end() if named else at, header))
        start, own = at, {reading.trace.numbers.get(cell.step.id) for cell in row if isinstance(cell, _Value)}
        for cell, column in zip(row, stands, strict=True):
            at = _past_labels(reading, at, own)
            end = _past_cell(reading, at, cell)
            if end is None:
                _report(reading, at, cell, f"row {number} of {name}")
                if not isinstance(cell, _Value):
                    return
                end = next(stop for stop in range(at + 1, len(flow.text) + 2) if flow.gap(stop) > 0.5)
            column.append(Span(at, at := min(end, len(flow.text))))
        if (at := _past_labels(reading, at, own)) > start:
            reading.take(start, at, f"row {number} of {name}")
        reading.tabulated |= {cell.step.id for cell in row if isinstance(cell, _Value)}
    places = [[glyph.x for start, end in column for glyph in flow.glyphs[start:end]] for column in stands]
    if any(max(left) >= min(right) for left, right in pairwise(filter(None, places))):
        reading.differences.append(f"{reading.place(at - 1, name)}: a cell does not stand under its own heading")


def _report(reading: Reading, at: int, cell: _Value | Words | None, row: str) -> None:
    if isinstance(cell, _Value):
        found = numeral_at(reading.flow, at)
        reading.differs(at, found.end if found else at + 8, cell.step.id, f"{stated(cell.value, cell.unit)}, in {row}")
    else:
        reading.differs(at, at + 20, row, repr(str(cell or "—")))


def _past_labels(reading: Reading, at: int, own: set[str | None]) -> int:
    """A row may show the numbers of its own steps."""
    while (label := LABEL.match(reading.flow.text, at)) and label[1] in own:
        at = label.end()
    return at


def _past_cell(reading: Reading, at: int, cell: _Value | Words | None) -> int | None:
    if isinstance(cell, _Value):
        value = cell.value if cell.decimals is None else round(cell.value, cell.decimals)
        return reading.past_value(at, value, cell.unit, cell.figures if cell.decimals is None else 17)
    text = "—" if cell is None else reading.words(cell)
    return at + len(text) if reading.flow.text.startswith(text, at) else None


def _cells(reading: Reading, table: Table, column: Column) -> list[_Value | Words | None]:
    trace, edition = reading.trace, reading.edition
    cells: Sequence[Cell | Words | None] = column.cells
    if column.step:
        cells = [Cell(column.step, n + 1) for n in range(len(trace[column.step].array))]
    cells = cells if table.rows is None else [cells[n - 1] for n in table.rows]

    def number(cell: Cell) -> float:
        step = trace[cell.step]
        value = step.value[(cell.element or 1) - 1] if isinstance(step.value, tuple) else step.value
        return value if column.unit is None else value * (unit(step.unit).factor / unit(column.unit).factor)

    largest = max(
        (abs(number(cell)) for cell in cells if isinstance(cell, Cell) and column.unit is not None), default=0
    )

    def valued(cell: Cell) -> _Value:
        step, value = trace[cell.step], number(cell)
        slight = abs(value) < (1 if (column.unit or step.unit) == "percent" else largest / 1000)
        figures = edition.given_figures if step.is_given else edition.slight_figures if slight else edition.figures
        return _Value(step, value, step.unit if column.unit is None else "", figures, column.decimals)

    return [valued(cell) if isinstance(cell, Cell) else cell for cell in cells]


def read_change(reading: Reading, change: Change, end: int) -> None:
    """Read a row of the page of changes, which lies before `end`."""
    flow, edition, number = reading.flow, reading.edition, reading.trace.numbers.get(change.id)
    printed = number and change.after is not None
    head = reading.words(change.description) + (symbol_text(change.symbol) if change.symbol else "")
    head = f"({number}){head}" if printed else head + squeezed(change.id) * (change.subject != "choice")
    before = reading.words(edition.new if change.before is None else change.before)
    now = edition.removed if change.after is None else change.after
    head += reading.words(change.note) + before
    row = head + reading.words(now) + squeezed(change.percent_text)
    if found := next(flow.free(row, 0, end), None):
        reading.take(*found, change.id)
        causes = [f"({reading.trace.numbers.get(id)})" for id in change.causes] + list(map(squeezed, change.causes))
        stop = next((at for at in range(found.end, end) if flow.glyphs[at].x < flow.glyphs[found.end - 1].x), end)
        for cause in causes:
            for span in flow.free(cause, found.end, stop):
                flow.claim(*span)
    elif found := next(flow.free(head, 0, end), None):
        reading.differs(found.end, found.start + len(row), change.id, f"{str(now)!r} under 'Now'")
        flow.claim(found.start, found.start + len(row))
    else:
        reading.doubts.append(f"the page of changes does not show {change.id} as the trace has it")
