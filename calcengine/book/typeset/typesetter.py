"""Words and mathematics as the markup that templates print. Each medium sets formulas in its own way."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from markupsafe import Markup, escape

from calcengine.core.notation.elements import Row
from calcengine.core.notation.symbols import split_symbol
from calcengine.core.text import Language, Words, marked, pieces

from .boxes import Box, Setter, slanted
from .lines import break_lines

_QUANTITY = re.compile(r"(−?[0-9][0-9.]* (?:%|(?:kN|[kMG]Pa|mm|m|mrad|Hz|d|°C)(?![A-Za-z])[·/A-Za-z²³⁴]*))")
_VALUE = re.compile(r" = −?[0-9][0-9.]{0,7} m\b(?![²³⁴·/])")
_SHORT_SYMBOL = len("<i>z</i><sub>max</sub>") + 1


class LineWriter(Protocol):
    """Puts a set line of mathematics into the document, in the way that suits the medium."""

    @property
    def text(self) -> str:
        """The text of the lines so far, where the HTML does not hold it."""

    def line(self, box: Box) -> Markup:
        """The line's HTML."""

    def stylesheet(self) -> str:
        """The rules that the lines so far need."""


@dataclass(frozen=True)
class Typesetter(ABC):
    """All that the view of a trace knows of a medium. `anchors` gives the id of each printed step."""

    language: Language
    anchors: Mapping[str, str]

    def words(self, words: Words) -> Markup:
        """Text, escaped, with its symbols typeset."""
        if isinstance(words, str):
            return escape(words)
        html: list[Markup] = []
        for text, is_symbol in pieces(marked(words, self.language)):
            if is_symbol:
                html.append(self.symbol(text))
            elif html and len(html[-1]) < _SHORT_SYMBOL and (value := _VALUE.match(text)):  # z = 40 m stays on one line
                html[-1] = Markup("<nobr>{}{}</nobr>").format(html[-1], value[0])
                html.append(_kept_together(text[value.end() :]))
            else:
                html.append(_kept_together(text))
        return Markup("").join(html)

    def symbol(self, name: str) -> Markup:
        """A symbol within a line of text."""
        base, subscript = split_symbol(name)
        letters = base.rstrip("′")
        upright, italic = slanted(letters)
        letter = Markup("{}<i>{}</i>{}").format(upright, italic, base[len(letters) :]) if italic else escape(base)
        html = letter + Markup("<sub>{}</sub>").format(subscript) if subscript else letter
        return Markup('<span class="long-symbol">{}</span>').format(html) if len(base + subscript) > 8 else html

    @abstractmethod
    def lines(self, row: Row, size: float = 1) -> list[Markup]:
        """A formula in lines that fit the page, at `size` times the size of the text."""


@dataclass(frozen=True)
class BoxTypesetter(Typesetter):
    """Sets each part of a formula at an exact place. `measure` is the width of a line of mathematics, in ems."""

    measure: float
    writer: LineWriter

    def lines(self, row: Row, size: float = 1) -> list[Markup]:
        """A formula in lines that fit the measure."""
        return [self.writer.line(box) for box in break_lines(row, Setter(self.language, size), self.measure)]


def _kept_together(text: str) -> Markup:
    """In prose, a line never breaks between a number and its unit."""
    parts = _QUANTITY.split(text)
    return Markup("").join(Markup("<nobr>{}</nobr>").format(part) if n % 2 else part for n, part in enumerate(parts))
