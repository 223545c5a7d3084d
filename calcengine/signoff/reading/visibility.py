"""Whether each glyph of a page can be seen: nothing hides it, covers it or stands on it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from calcengine.core import Array

from .ink import Box, Glyph, Ink, Shape
from .outlines import UNKNOWN

_SMALLEST = 3.5
"""In points."""
_CONTRAST = 0.3
_BATCH = 100
_ENCLOSING = "√∫"
"""Their boxes hold other glyphs."""


class Surroundings:
    """One page's glyphs and shapes. With `artwork`, text may stand on a picture or a gradient."""

    def __init__(self, ink: Ink, artwork: bool) -> None:
        self._artwork, self._glyphs = artwork, ink.glyphs
        self._shapes = sorted(ink.shapes, key=lambda shape: -shape.order)
        self._shape_boxes = _array([shape.box for shape in self._shapes])
        self._glyph_boxes = _array([glyph.ink for glyph in ink.glyphs])

    def flaws(self) -> Iterator[str]:
        """For each glyph: why it cannot be read as it stands, or nothing."""
        cores = [_core(glyph) for glyph in self._glyphs]
        shapes, others = _meetings(cores, self._shape_boxes), _meetings(cores, self._glyph_boxes)
        for n, (glyph, core) in enumerate(zip(self._glyphs, cores, strict=True)):
            near = [self._glyphs[other] for other in others[n] if other != n]
            yield self._flaw(glyph, core, [self._shapes[shape] for shape in shapes[n]], near)

    def _flaw(self, glyph: Glyph, core: Box, shapes: list[Shape], others: list[Glyph]) -> str:
        if glyph.character == UNKNOWN:
            return "not drawn as any character"
        if glyph.flaw or glyph.size < _SMALLEST:
            return glyph.flaw or "too small to read"
        overhang = 0.1 * glyph.size * glyph.character.isalpha()  # as of an italic f that starts a formula
        if not (glyph.clip.holds(core) or glyph.clip.grown(overhang, 0).holds(core)):
            return "cut off"
        if shapes and any(shape.order > glyph.order and shape.opacity > 0.3 for shape in shapes):
            return "covered"
        if not self._stands_out(glyph, [shape for shape in shapes if shape.order < glyph.order]):
            return "too faint against what is behind it"
        return "drawn over other text" if others and any(_collide(glyph, other) for other in others) else ""

    def _stands_out(self, glyph: Glyph, behind: list[Shape]) -> bool:
        if glyph.shade is None:
            return False
        for shape in behind:
            if shape.shade is None:  # the red mark of a changed row is a gradient behind the step's number
                return self._artwork or (shape.box.width < 45 and glyph.character in "(0123456789.)")
            if abs(glyph.shade - shape.shade) * glyph.opacity < _CONTRAST:
                return False
            if shape.solid and shape.opacity == 1 and shape.box.holds(_core(glyph)):
                return True
        return (1 - glyph.shade) * glyph.opacity >= _CONTRAST

    def is_clear(self, glyphs: Sequence[Glyph], neighbours: Sequence[Glyph]) -> bool:
        """Whether nothing beside a number could pass for a sign, a point or a digit of it."""
        first, size = glyphs[0], glyphs[0].size
        line = [glyph for glyph in glyphs if glyph.y == first.y]
        halo = Box(first.x - 0.5 * size, first.y + 0.01 * size, line[-1].end + 0.25 * size, first.y + 0.6 * size)
        for shape in (self._shapes[n] for n in _meetings([halo], self._shape_boxes)[0]):
            behind = shape.order < first.order and (shape.box.height > size or self._artwork)
            backdrop = behind and (self._artwork or (shape.shade is not None and shape.box.width > size))
            upright = shape.box.width < 0.3 * size and shape.box.height > 1.2 * size
            level = shape.box.height < 0.15 * size and shape.box.width > 0.6 * size and size < 8  # beside a script
            if not (backdrop or upright or level):
                return False
        near = {id(glyph) for glyph in neighbours}
        beside = (self._glyphs[n] for n in _meetings([halo], self._glyph_boxes)[0])
        strangers = (glyph for glyph in beside if id(glyph) not in near and glyph.opacity > 0.3)
        return not any(glyph.character not in "√∫∑()[]{}|" and glyph.size > 0.8 * size for glyph in strangers)


def _array(boxes: Sequence[Box]) -> Array:
    return np.array(boxes, dtype=float).reshape(-1, 4)


def _meetings(boxes: Sequence[Box], others: Array) -> dict[int, list[int]]:
    """For each box, the others that it touches. Boxes that follow one another lie near, and so are taken together."""
    found: dict[int, list[int]] = defaultdict(list)
    for start in range(0, len(boxes), _BATCH):
        left, bottom, right, top = _array(boxes[start : start + _BATCH]).T[:, :, None]
        near = np.flatnonzero((others[:, 1] < top.max()) & (others[:, 3] > bottom.min()))
        across, up = others[near, ::2].T, others[near, 1::2].T
        touching = (across[0] < right) & (left < across[1]) & (up[0] < top) & (bottom < up[1])
        for one, other in np.argwhere(touching).tolist():
            found[start + one].append(int(near[other]))
    return found


def _core(glyph: Glyph) -> Box:
    """A glyph's ink without its fringe, which rules and neighbours may touch."""
    left, bottom, right, top = glyph.ink
    across, up = 0.2 * (right - left), 0.2 * (top - bottom)
    return Box(left + across, bottom + up, right - across, top - up)


def _collide(one: Glyph, other: Glyph) -> bool:
    if other.opacity <= 0.3:
        return False
    apart = min(one.end, other.end) - max(one.x, other.x) <= 0.15 * min(one.size, other.size)
    if abs(one.y - other.y) < 0.05 * one.size:
        return not apart
    letter = max(one, other, key=lambda glyph: glyph.size)
    if apart and letter.character.isalpha() and abs(one.y - other.y) < 0.3 * letter.size:
        return False  # a subscript within words, whose tail may reach under its letter, as in f_j
    in_one_formula = one.clip == other.clip and one.clip.height < 400 and abs(one.order - other.order) < 12
    tucked = in_one_formula and not (one.character.isdecimal() and one.size >= other.size)
    return not tucked and _core(one).meets(_core(other)) and not {one.character, other.character} & {*_ENCLOSING}
