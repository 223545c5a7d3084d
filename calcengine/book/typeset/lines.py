"""Breaks a formula into lines that fit: at equals signs first, then at + and −, then at products."""

from collections.abc import Iterator
from typing import NamedTuple

from calcengine.core.notation.elements import EQUALS, Cases, Element, Fence, Raised, Row, Sign, Upright

from .boxes import Box, Setter, beside, flattened

_COST = {"relation": 0, "comma": 1, "sum": 2, "product": 3}
_ALWAYS, _LAST_RESORT, _NEVER = -1, 10**5, 10**6
_INDENT = 1.5
_MOST_HANG = 5.0
_SIGN = 2.0
"""Room for the signs before a box that cannot be broken."""


class _Piece(NamedTuple):
    """A mark, its box, and the cost of breaking the line before it."""

    mark: Element
    box: Box
    cost: int


def break_lines(row: Row, setter: Setter, measure: float) -> list[Box]:
    """The row in lines of at most `measure` ems. Later lines start under the first equals sign."""
    return [
        beside([Box(width=indent), *(piece.box for piece in line)]) for indent, line in _lines(row, setter, measure)
    ]


def break_row(row: Row, setter: Setter, measure: float) -> list[tuple[float, Row]]:
    """The same lines as notation, each with its indent in ems, for a medium that sets formulas itself."""
    return [(indent, tuple(piece.mark for piece in line)) for indent, line in _lines(row, setter, measure)]


def _lines(row: Row, setter: Setter, measure: float) -> list[tuple[float, list[_Piece]]]:
    head = setter.row(row[: row.index(EQUALS)]).width if EQUALS in row[:4] else _MOST_HANG + 1
    hang = head if head <= _MOST_HANG else _INDENT
    pieces = list(_pieces(row, setter, measure - hang - _INDENT - _SIGN, 0))
    if _width(pieces) <= measure and all(piece.cost >= 0 for piece in pieces):
        return [(0, pieces)]
    lines: list[tuple[float, list[_Piece]]] = [(0, [])]
    room = measure

    def place(group: list[_Piece]) -> None:
        nonlocal room
        length, indent = _width(group), hang + _INDENT * (group[0].cost > 0)
        cheapest = min((piece.cost for piece in group[1:]), default=_NEVER)
        whole = length <= measure - indent or cheapest == _NEVER
        at_start = measure - room <= hang + _INDENT + 1e-9  # never leave a symbol alone on its line
        if (length > room or group[0].cost < 0) and not at_start and (whole or group[0].cost <= 0):
            lines.append((indent, []))
            room = measure - indent
        if length <= room or cheapest == _NEVER:
            lines[-1][1].extend(group)
            room -= length
        else:
            for part in _groups(group, cheapest):
                place(part)
            if group[0].cost <= 0:  # only a short result may follow a broken form on its last line
                room = min(room, 0.25 * measure)

    for form in _groups(pieces, 0):
        place(form)
    return lines


def _width(group: list[_Piece]) -> float:
    return sum(piece.box.width for piece in group)


def _groups(pieces: list[_Piece], cost: int) -> list[list[_Piece]]:
    groups: list[list[_Piece]] = []
    for piece in pieces:
        if piece.cost <= cost or not groups:
            groups.append([])
        groups[-1].append(piece)
    return groups


def _is_lists_unit(row: Row, index: int) -> bool:
    """A unit never stands alone on the line after its list."""
    return 0 < index < len(row) and isinstance(row[index - 1], Fence) and isinstance(row[index], Upright)


def _pieces(row: Row, setter: Setter, widest: float, level: int) -> Iterator[_Piece]:
    """What is too wide for a line of its own is opened up, so that it can break inside."""
    before, cost = Box(), _NEVER
    for index, mark in enumerate(row):
        box = setter.mark(row, index, before)
        own = level + _COST[mark.role] if isinstance(mark, Sign) else _NEVER
        if mark == EQUALS and isinstance(row[index - 1], Cases):  # beside them it would read as part of a condition
            own = _ALWAYS
        after_it = isinstance(mark, Sign) and mark.role == "comma"
        cost = min(cost, _NEVER if after_it else own, _NEVER if isinstance(mark, Raised) else _LAST_RESORT + 1)
        if _is_lists_unit(row, index):
            cost = _NEVER
        unit = setter.mark(row, index + 1, box).width if _is_lists_unit(row, index + 1) else 0.0
        if box.width + unit <= widest:
            yield _Piece(mark, box, cost)
        elif isinstance(mark, Fence):
            inside = list(_pieces(mark.body, setter, widest, level + len(_COST)))
            body = Box(height=max(p.box.height for p in inside), depth=max(p.box.depth for p in inside))
            yield _Piece(Upright(mark.opening), setter.bracket(mark.opening, body), cost)
            yield from (inside[0]._replace(cost=_LAST_RESORT), *inside[1:])
            yield _Piece(Upright(mark.closing), box := setter.bracket(mark.closing, body), _LAST_RESORT)
        elif (flat := flattened(row, index)) is not None:
            first, *rest = _pieces(flat, setter, widest, level)
            yield from (first._replace(cost=cost), *rest)
            box = rest[-1].box if rest else first.box
        else:
            yield _Piece(mark, box, cost)
        before, cost = box, own if after_it else _NEVER
