"""Notation as Office Math, which Word edits as its own equations."""

import re
from dataclasses import dataclass, field

from markupsafe import Markup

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
)
from calcengine.core.text import Language, spoken

from ..typeset.boxes import Setter, slanted
from ..typeset.lines import break_row
from ..typeset.typesetter import Typesetter
from .ooxml import Node, node, text_node

FORMULA = "formula"
"""The tag that holds an equation's place in the book's HTML."""

_ACCENTS = "\u0304\u0303"
_OPERATORS = {"·": "⋅"} | {sign: sign for sign in "=+−×<>≤≥≠"}
_NUMBER = re.compile(r"(−?[0-9]+(?:\.[0-9]+)?)?(.*)", re.DOTALL)
_WIDE = str.maketrans('"{}', "＂｛｝")
"""Within an equation's text, LibreOffice takes the narrow forms for its own syntax."""
_LONGEST_PRODUCT = 2
"""A name of more letters is a word, and is spaced as one."""


@dataclass(frozen=True)
class EquationTypesetter(Typesetter):
    """Keeps each line of a formula with its indent, and leaves its place in the HTML. `measure` is in ems."""

    measure: float
    kept: list[tuple[float, Row]] = field(default_factory=list)

    def lines(self, row: Row, size: float = 1) -> list[Markup]:
        """A formula in lines that fit the measure. Every equation has the size of its style."""
        first = len(self.kept)
        self.kept.extend(break_row(row, Setter(self.language), self.measure))
        return [Markup(f'<{FORMULA} line="{index}"></{FORMULA}>') for index in range(first, len(self.kept))]


def equation(row: Row, language: Language) -> Node:
    """One line of a formula."""
    return _Writer(language).holding("m:oMath", row)


def displayed(math: Node) -> Node:
    """An equation on a line of its own, at the left, with its fractions at full size."""
    return node("m:oMathPara", node("m:oMathParaPr", node("m:jc", val="left")), math)


@dataclass(frozen=True)
class _Writer:
    language: Language

    def holding(self, tag: str, row: Row) -> Node:
        return node(tag, *self._row(row))

    def _row(self, row: Row) -> list[Node]:
        written: list[list[Node]] = []
        index = 0
        while index < len(row):
            mark, end = row[index], index + 1
            if isinstance(mark, Raised):
                written.append([self._raised(written.pop() if written else [_words("")], mark)])
            elif isinstance(mark, Large):
                end = _end_of_term(row, end)
                written.append([self._large(mark, row[index + 1 : end])])
            elif isinstance(mark, Sign):
                written.append(self._sign(mark, first=not index or isinstance(row[index - 1], Sign)))
            else:
                written.append(self._mark(mark))
            index = end
        return [part for parts in written for part in parts]

    def _mark(self, mark: Upright | Symbol | Fraction | Radical | Fence | Cases) -> list[Node]:
        match mark:
            case Upright():
                return _upright(mark.text)
            case Symbol():
                return _symbol(mark)
            case Fraction():
                return [node("m:f", self.holding("m:num", mark.over), self.holding("m:den", mark.under))]
            case Radical():
                hidden = node("m:radPr", node("m:degHide", val=int(not mark.degree)))
                return [node("m:rad", hidden, self.holding("m:deg", mark.degree), self.holding("m:e", mark.body))]
            case Fence():
                return [_fenced(mark.opening, self._row(mark.body), mark.closing)]
            case Cases():
                return [_fenced("{", [self._cases(mark)], "")]

    def _sign(self, sign: Sign, first: bool) -> list[Node]:
        text = spoken(sign.text, self.language)
        if text in _OPERATORS:  # one that starts a line needs something on its left to be read as an operator
            return [*([_words("\u200b")] if first else []), _run(_OPERATORS[text])]
        if text == "/":
            return [_words(text)]
        return [_words(f"{text} " if first or sign.role == "comma" else f" {text} ")]

    def _raised(self, base: list[Node], mark: Raised) -> Node:
        exponent = self.holding("m:sup", mark.exponent)
        if base[0].tag.endswith("}sSub"):
            return node("m:sSubSup", *base[0], exponent)
        return node("m:sSup", node("m:e", *base), exponent)

    def _large(self, mark: Large, body: Row) -> Node:
        properties = node(
            "m:naryPr",
            node("m:chr", val=mark.text),
            node("m:limLoc", val="subSup" if mark.text == "∫" else "undOvr"),
            node("m:subHide", val=int(not mark.lower)),
            node("m:supHide", val=int(not mark.upper)),
        )
        limits = self.holding("m:sub", mark.lower), self.holding("m:sup", mark.upper)
        return node("m:nary", properties, *limits, self.holding("m:e", body or (Upright("\u200b"),)))

    def _cases(self, mark: Cases) -> Node:
        columns = node("m:mcs", node("m:mc", node("m:mcPr", node("m:count", val=2), node("m:mcJc", val="left"))))
        rows = [node("m:mr", self.holding("m:e", value), self.holding("m:e", when)) for value, when in mark.rows]
        return node("m:m", node("m:mPr", columns), *rows)


def _end_of_term(row: Row, start: int) -> int:
    """Where the product ends that a sum or an integral applies to."""

    def ends(mark: Element) -> bool:
        return isinstance(mark, Sign) and mark.role != "product"

    return next((index for index in range(start, len(row)) if ends(row[index])), len(row))


def _upright(text: str) -> list[Node]:
    """A number is mathematics, and its unit is text."""
    found = _NUMBER.fullmatch(text)
    assert found
    number, rest = found.groups()
    if not number:
        return [_words(rest)]
    return [_run(number), _words(rest)] if rest else [_run(number)]


def _symbol(symbol: Symbol) -> list[Node]:
    primed = symbol.base.rstrip(_ACCENTS)
    letters = primed.rstrip("′") or primed
    upright, italic = slanted(letters)
    base = [_words(upright)] if upright else []
    if len(italic) <= _LONGEST_PRODUCT:
        base += [_run(letter) if letter.isalpha() else _words(letter) for letter in italic]
    else:
        base.append(_words(italic, node("w:rPr", node("w:i"))))
    if primes := primed.removeprefix(letters):
        base.append(_words(primes))
    if primed != symbol.base:
        accent = "\u0305" if symbol.base.endswith("\u0304") else "\u0303"
        base = [node("m:acc", node("m:accPr", node("m:chr", val=accent)), node("m:e", *base))]
    if not symbol.subscript:
        return base
    return [node("m:sSub", node("m:e", *base), node("m:sub", _words(symbol.subscript)))]


def _fenced(opening: str, body: list[Node], closing: str) -> Node:
    return node("m:d", node("m:dPr", node("m:begChr", val=opening), node("m:endChr", val=closing)), node("m:e", *body))


def _run(text: str) -> Node:
    """A letter, a number or an operator, which Word sets by the rules of mathematics."""
    return node(
        "m:r", node("w:rPr", node("w:rFonts", ascii="Cambria Math", hAnsi="Cambria Math")), text_node("m:t", text)
    )


def _words(text: str, *look: Node) -> Node:
    """Text that is not set as mathematics."""
    return node("m:r", node("m:rPr", node("m:nor")), *look, text_node("m:t", text.translate(_WIDE)))
