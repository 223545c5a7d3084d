"""Sets notation as runs of text and rules at exact places, as TeX does. All lengths are in ems, with y upward."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from calcengine.core.notation.digits import SUPERSCRIPTS, raised
from calcengine.core.notation.elements import (
    Cases,
    Element,
    Fence,
    Fraction,
    Large,
    Radical,
    Raised,
    Row,
    Sign,
    Symbol,
    Upright,
    bracketed,
    unstacked,
)
from calcengine.core.text import Language, spoken

from .typefaces import glyph, has, width

SCRIPT = 0.72
"""The size of a subscript or an exponent, as a share of its line's."""
_SUBSCRIPT_DROP = 0.2
RULE = 0.05
_AXIS = 0.25
_TALL_FACES = ("size1", "size2", "size3", "size4")
_MOST_STACKED = 3
_MOST_CASES = 8


class TextRun(NamedTuple):
    """Text in one face, or a filled rectangle when the face is `rule`: then `size` is its height."""

    x: float
    y: float
    width: float
    text: str
    face: str = "upright"
    size: float = 1.0
    link: str = ""
    is_symbol: bool = False


class Box(NamedTuple):
    """Runs in reading order, and the room that they take."""

    runs: tuple[TextRun, ...] = ()
    width: float = 0.0
    height: float = 0.0
    depth: float = 0.0

    def moved(self, x: float, y: float = 0.0) -> Box:
        """The box shifted right and up, with its origin where it was."""
        return Box(tuple(_shifted(self.runs, x, y)), self.width + x, self.height + y, self.depth - y)


def _shifted(runs: Iterable[TextRun], x: float, y: float) -> list[TextRun]:
    return [TextRun._make((run.x + x, run.y + y, *run[2:])) for run in runs]


def overlaid(*boxes: Box) -> Box:
    """Boxes that share an origin."""
    runs, widths, heights, depths = zip(*boxes, strict=True)
    return Box(tuple(chain.from_iterable(runs)), max(widths), max(heights), max(depths))


def beside(boxes: Iterable[Box]) -> Box:
    """Boxes one after another."""
    runs: list[TextRun] = []
    x = height = depth = 0.0
    for box in boxes:
        runs += _shifted(box.runs, x, 0.0) if x else box.runs
        x, height, depth = x + box.width, max(height, box.height), max(depth, box.depth)
    return Box(tuple(runs), x, height, depth)


def slanted(letters: str) -> tuple[str, str]:
    """A symbol's upright part, and the italic part that follows it: Δ and M in ΔM.

    Capital Greek letters and Chinese characters stand upright.
    """
    rest = letters.lstrip("ΔΣ")
    if all(has("italic", letter) and not "Α" <= letter <= "Ω" for letter in rest):
        return letters.removesuffix(rest), rest
    return letters, ""


def _rule(x: float, y: float, length: float, thickness: float = RULE) -> Box:
    return Box((TextRun(x, y, length, "", "rule", thickness),), x + length, y + thickness, -y)


class Setter(NamedTuple):
    """`stacked` counts the fractions, roots and exponents that enclose what is being set."""

    language: Language
    size: float = 1.0
    stacked: int = 0

    def row(self, row: Row) -> Box:
        """A row on one line."""
        boxes: list[Box] = []
        for index in range(len(row)):
            boxes.append(self.mark(row, index, boxes[-1] if boxes else Box()))
        return beside(boxes)

    def text(self, text: str, face: str = "upright", link: str = "", is_symbol: bool = False) -> Box:
        """One run."""
        length = width(text, face) * self.size
        height = 0.7 if text.isascii() or set(text).isdisjoint(SUPERSCRIPTS) else 0.8
        return Box(
            (TextRun(0, 0, length, text, face, self.size, link, is_symbol),),
            length,
            height * self.size,
            0.2 * self.size,
        )

    def mark(self, row: Row, index: int, before: Box) -> Box:
        """One mark of a row. An exponent rises with the box before it."""
        mark: Element = row[index]
        if isinstance(mark, Upright):
            return self.text(mark.text, link=mark.link)
        if isinstance(mark, Symbol):
            return self._symbol(mark)
        if isinstance(mark, Sign):
            return self._sign(mark, not index or isinstance(row[index - 1], Sign))
        if self.stacked >= _MOST_STACKED or (self.size < 1 and isinstance(mark, Fraction)):
            flat = flattened(row, index)
            if flat is not None:
                return self.row(flat)
        return self._tall(mark, before, index > 0 and isinstance(row[index - 1], Symbol))

    def _tall(self, mark: Fraction | Raised | Radical | Fence | Large | Cases, before: Box, on_symbol: bool) -> Box:
        inner = self._replace(stacked=self.stacked + 1)
        match mark:
            case Fraction():
                return self._fraction(inner.row(mark.over), inner.row(mark.under))
            case Raised():
                return self._exponent(inner, mark.exponent, before, on_symbol)
            case Radical():
                return self._radical(inner.row(mark.body), inner._smaller()._smaller().row(mark.degree))
            case Fence():
                body = self.row(mark.body)
                return beside([self.bracket(mark.opening, body), body, self.bracket(mark.closing, body)])
            case Large():
                return self._large(mark)
            case Cases():
                return self.row(mark.inline) if len(mark.rows) > _MOST_CASES else inner._cases(mark)

    def _smaller(self) -> Setter:
        return self._replace(size=max(self.size * SCRIPT, 0.55))

    @lru_cache(256)  # noqa: B019  (a setter is three small values)
    def _sign(self, sign: Sign, first: bool) -> Box:
        text = spoken(sign.text, self.language)
        if text == "·":
            dot = self.text(text).moved(0.1 * self.size)
            return dot._replace(width=dot.width + 0.1 * self.size)
        if text == "/" or (self.size < 1 and sign.role != "comma" and isinstance(sign.text, str)):
            return self.text(text)
        return self.text(f"{text} " if sign.role == "comma" or first else f" {text} ")

    @lru_cache(4096)  # noqa: B019
    def _symbol(self, symbol: Symbol) -> Box:
        letters = symbol.base.rstrip("\u0304\u0303′") or symbol.base
        upright, italic = slanted(letters)
        parts = [(text, face) for text, face in ((upright, "upright"), (italic, "italic")) if text]
        base, size = beside(self.text(text, face, symbol.link, is_symbol=True) for text, face in parts), self.size
        last = glyph("italic" if italic else "upright", letters[-1:] or " ")
        if primes := symbol.base[len(letters) :].strip("\u0304\u0303"):  # the italic face has no prime
            base = overlaid(base, self.text(primes).moved(max(base.width, last.right * size)))
        elif letters != symbol.base:
            centre = (last.left + last.right) / 2 * size + 0.06 * size
            bar = _rule(centre - 0.25 * size, (last.top + 0.1) * size, 0.5 * size)
            tilde = self.text("˜").moved(centre - 0.17 * size, (last.top - 0.45) * size)
            base = overlaid(base, bar if symbol.base.endswith("\u0304") else tilde)._replace(width=base.width)
        if not symbol.subscript:
            overhang = (last.right - last.advance) * size
            return base._replace(width=base.width + overhang) if overhang > 0.04 else base
        script = self._smaller().text(symbol.subscript, link=symbol.link)
        return overlaid(base, script.moved(base.width, -_SUBSCRIPT_DROP * size))

    def _exponent(self, inner: Setter, row: Row, before: Box, on_symbol: bool) -> Box:
        """A whole number is written in raised characters, so that copied text reads 10⁵ and never 105."""
        if len(row) == 1 and isinstance(row[0], Upright) and re.fullmatch("−?[0-9]+", row[0].text):
            exponent = self.text(raised(int(row[0].text.replace("−", "-"))))._replace(height=0.88 * self.size)
            rise = max(0, before.height - 0.8 * self.size)
        else:
            exponent = inner._smaller().row(row)
            rise = max(0.4 * self.size, before.height - 0.45 * self.size, exponent.depth + 0.2 * self.size)
        subscript = before.runs[-1] if on_symbol and before.runs and before.runs[-1].y < 0 else None
        if subscript is None or subscript.width > 1.2:
            return exponent.moved(0, rise)
        tucked = exponent.moved(0.1 * self.size - subscript.width, rise)
        return tucked._replace(width=max(tucked.width, 0))

    def _fraction(self, over: Box, under: Box) -> Box:
        length, side = max(over.width, under.width) + 0.2, 0.08
        rise = _AXIS + max(0.45, over.depth + 0.1)
        drop = max(0.9, under.height + 0.14) - _AXIS
        box = overlaid(
            over.moved(side + (length - over.width) / 2, rise),
            _rule(side, _AXIS - RULE / 2, length),
            under.moved(side + (length - under.width) / 2, -drop),
        )
        return box._replace(width=length + 2 * side)

    def _stretched(self, character: str, faces: tuple[str, ...], top: float, bottom: float) -> Box:
        """The smallest form of a character that reaches from top to bottom, scaled to do so exactly."""
        span = top - bottom
        face = next((f for f in faces if (g := glyph(f, character)).top - g.bottom >= 0.95 * span), faces[-1])
        shape = glyph(face, character)
        size = round(span / (shape.top - shape.bottom), 2)
        run = TextRun(0, top - shape.top * size, shape.advance * size, character, face, size)
        return Box((run,), run.width, top, -bottom)

    def bracket(self, character: str, body: Box) -> Box:
        """A bracket as tall as what it encloses."""
        if body.height + body.depth < 1.55 * self.size:
            return self._bar() if character == "|" else self.text(character)
        top, bottom = body.height + 0.02, -body.depth - 0.02
        if character == "|":
            return _rule(0.1, bottom, RULE, top - bottom)._replace(width=0.25)
        return self._stretched(character, _TALL_FACES, top, bottom)

    def _bar(self) -> Box:
        """The font's own bar is as high as a digit, and would read as 1 or l."""
        bar = self._stretched("|", ("upright",), 0.8 * self.size, -0.26 * self.size).moved(0.04)
        return bar._replace(width=bar.width + 0.04, height=0.7 * self.size, depth=0.2 * self.size)

    def _radical(self, body: Box, degree: Box) -> Box:
        top = body.height + 0.2 * self.size
        sign = self._stretched("√", ("upright", *_TALL_FACES[:3]), top, -body.depth)
        (run,) = sign.runs
        corner = glyph(run.face, "√").right * run.size - 0.03
        box = overlaid(sign, _rule(corner, top - RULE, body.width + 0.12), body.moved(corner + 0.05))
        if not degree.runs:
            return box._replace(width=box.width + 0.05)
        indent = max(degree.width - 0.5 * run.width, 0)
        lifted = degree.moved(indent + 0.55 * run.width - degree.width, 0.62 * (top + body.depth) - body.depth)
        return overlaid(lifted, box.moved(indent))

    def _large(self, mark: Large) -> Box:
        lower, upper = self._smaller().row(mark.lower), self._smaller().row(mark.upper)
        if mark.text == "∫":
            sign = self._stretched("∫", ("upright",), 1.1, -0.6)
            box = overlaid(sign, lower.moved(sign.width - 0.15, -0.6), upper.moved(sign.width + 0.35, 0.7))
        else:
            sign = self._stretched("∑", ("upright",), 0.85, -0.35)
            limits = [(sign, 0.0), (lower, -1.0), (upper, 1.05)]
            span = max(part.width for part, _y in limits)
            box = overlaid(*(part.moved((span - part.width) / 2, y) for part, y in limits if part.runs))
        return box._replace(width=box.width + 0.15)

    def _cases(self, mark: Cases) -> Box:
        rows = [(self.row(value), self.row(when)) for value, when in mark.rows]
        tab, y, lines = max(value.width for value, _when in rows) + 1, 0.0, []
        for value, when in rows:
            line = overlaid(value, when.moved(tab))
            lines.append(line.moved(0, y - line.height))
            y -= line.height + line.depth + 0.3
        body = overlaid(*lines).moved(0, _AXIS - (y + 0.3) / 2)
        return beside([self.bracket("{", body), body, Box(width=0.2)])


def flattened(row: Row, index: int) -> Row | None:
    """A fraction, root, exponent or set of cases in a form that stays on the line, and so can be broken."""
    match mark := row[index]:
        case Fraction():
            return unstacked(row, index)
        case Cases():
            return mark.inline
        case Radical() if not mark.degree:
            return (Upright("√"), *bracketed(mark.body))
        case Radical():
            return (Upright("root"), *bracketed((*mark.body, Sign(",", "comma"), *mark.degree)))
        case Raised() if len(mark.exponent) > 1 or not isinstance(mark.exponent[0], Upright | Symbol):
            return (Upright("^"), *bracketed(mark.exponent))
    return None
