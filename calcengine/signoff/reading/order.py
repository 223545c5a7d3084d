"""Puts a book's glyphs into the order in which they are read, which is not quite the order of painting."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise

from .ink import Box, Glyph, Ink

_MARGIN = 100.0
"""How far from the paper's edge a running header or footer may be, in points."""
_FLOATS = 0.53
"""The share of the paper's width beyond which a citation starts. The middle of the text lies past that of the paper."""


def arranged(pages: Sequence[Ink]) -> tuple[list[Glyph], list[Glyph]]:
    """The glyphs of the text, and those beside it: running headers and footers, and citations set at the right."""
    lines = {ink.number: [list(line) for _y, line in groupby(ink.glyphs, _level)] for ink in pages}
    levels: dict[int, set[int]] = defaultdict(set)
    wordings: Counter[tuple[int, str]] = Counter()
    for number, page in lines.items():
        for line in page:
            levels[_level(line[0])].add(number)
            wordings[_wording(line)] += 1

    def is_running(line: list[Glyph], ink: Ink) -> bool:
        at_edge = min(line[0].y - ink.paper.bottom, ink.paper.top - line[0].y) < _MARGIN
        return at_edge and len(levels[_level(line[0])]) >= len(pages) - 1 and wordings[_wording(line)] > 1

    main: list[Glyph] = []
    aside: list[Glyph] = []
    for ink in pages:
        page, end = lines[ink.number], len(ink.glyphs)
        while page and is_running(page[-1], ink):
            end -= len(page.pop())
        # What floats at the right is painted first.
        right = ink.paper.left + _FLOATS * ink.paper.width
        start = next((n for n, glyph in enumerate(ink.glyphs[:end]) if glyph.x < right or glyph.clip != ink.paper), 0)
        main += _merged(ink.glyphs[start:end], ink.paper)
        aside += ink.glyphs[:start] + ink.glyphs[end:]
    return main, aside


def _merged(glyphs: list[Glyph], paper: Box) -> list[Glyph]:
    """Formulas and the marks of lists are painted after a page's text. Each goes back to where it is seen."""
    free = [glyph for glyph in glyphs if glyph.clip == paper]
    turns = (n for n, (before, glyph) in enumerate(pairwise(free), 1) if _turns_back(before, glyph))
    text = free[: next(turns, len(free))]
    blocks = [(clip, list(run)) for clip, run in groupby(glyphs, lambda glyph: glyph.clip) if clip != paper]
    for _y, run in groupby(free[len(text) :], _level):
        first, *_rest = line = list(run)
        blocks.append((Box(first.x, first.y - 0.3 * first.size, line[-1].end, first.y + 0.7 * first.size), line))
    before: dict[int, list[Glyph]] = defaultdict(list)
    for box, block in blocks:
        later = (n for n, g in enumerate(text) if g.y < box.bottom or (g.y < box.top and g.x > box.right - 1))
        before[next(later, len(text))] += block
    return [each for n in range(len(text) + 1) for each in (*before.get(n, ()), *text[n : n + 1])]


def _turns_back(before: Glyph, glyph: Glyph) -> bool:
    return glyph.x < before.x - glyph.size and glyph.y > before.y - 0.3 * before.size


def _level(glyph: Glyph) -> int:
    return round(glyph.y)


def _wording(line: list[Glyph]) -> tuple[int, str]:
    return _level(line[0]), "".join(glyph.character for glyph in line if not glyph.character.isdecimal())
