"""The terms of docs/glossary.md, and the steps that depart from its symbols."""

import re
from functools import cache
from typing import NamedTuple

from calcengine.core.notation.symbols import split_symbol
from calcengine.core.text import spoken
from tests.support import ROOT

PAGE = ROOT / "docs" / "glossary.md"


class Term(NamedTuple):
    english: str
    chinese: str
    symbol: str
    rejected: str

    def is_in(self, message):
        """Whether an English message uses this term. A term with a comma is too general to be found."""
        return "," not in self.english and bool(_pattern(self.english).search(_without_fields(message)))


@cache
def _pattern(english):
    names = "|".join(re.escape(name).replace(r"\ ", "[ -]") for name in english.lower().split("; "))
    return re.compile(rf"\b(?:{names})s?\b")


@cache
def _without_fields(message):
    return re.sub(r"\{\w+\}", "", message).lower()


def _terms():
    for line in PAGE.read_text(encoding="utf-8").splitlines():
        cells = [cell.strip(" `") for cell in line.split("|")[1:-1]]
        if len(cells) == 4 and cells[0] not in {"English", "---"}:
            yield Term(*cells)


TERMS = list(_terms())
REJECTED = [name for term in TERMS for name in term.rejected.split("、") if name]


def stray_symbols(trace):
    """Steps that have a term's name and another symbol, or a term's subscripted symbol and another name.

    A step may lengthen the subscript, as `μ_h` does for the impact factor in hogging.
    """
    by_name = {term.chinese: split_symbol(term.symbol) for term in TERMS if term.symbol}
    by_symbol = {symbol: name for name, symbol in by_name.items() if symbol[1]}
    found = []
    for step in trace.steps:
        words, (letter, subscript) = spoken(step.description, "zh"), split_symbol(step.symbol)
        wanted = by_name.get(words.partition("（")[0])
        if wanted and not (letter.lstrip("Σ") == wanted[0] and subscript.startswith(wanted[1])):
            found.append(f"{step.id}: {words} is written {step.symbol}")
        if (name := by_symbol.get((letter, subscript))) and name not in words:
            found.append(f"{step.id}: {step.symbol} is {name}, and not {words}")
    return found
