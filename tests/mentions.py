"""Holds the symbols in a chapter's words, headings, figures and printed equations to those of its steps.

Such a symbol is a step's, or the glossary's, or the chapter explains it. If it is a step's, it must mean what the step
does: in the words that name it, in the column under it, and in the dimensions of an equation.

Only the English is read for its grammar. The Chinese is held to the same symbols by `tests/test_glossary.py`.
"""

import re
from collections import defaultdict
from dataclasses import fields, is_dataclass

import numpy as np

from calcengine.core.formula.expression import Apply, Name, Number, names, walk
from calcengine.core.formula.parser import parse_equation
from calcengine.core.notation.symbols import split_symbol
from calcengine.core.text import Text, pieces, spoken
from calcengine.core.trace.tables import Cell, Table
from calcengine.core.units import units
from tests.glossary import TERMS
from tests.meanings import steps_in

GLOSSARY = {symbol for term in TERMS if (symbol := split_symbol(term.symbol))[1]}
"""A letter with no subscript may mean something else in each chapter, so the glossary does not settle it."""

_NO_NOUNS = (
    "a above against an and are as at be before below between but by each for from has holds if in into is its not of "
    "on or over than that the then times to towards under until where which with without"
)
_NOUN = rf"\b(?!(?:{_NO_NOUNS.replace(' ', '|')}) )[a-z][a-z-]+"
_SYMBOL = r"\$[^$]+\$"
_SYMBOLS = rf"(?P<symbols>{_SYMBOL}(?:(?:, | and | or ){_SYMBOL})*)"
_EXPLAINING = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"{_NOUN},? {_SYMBOLS}",  # the shear flow f
        rf"{_NOUN} is {_SYMBOLS}",  # whose area is A_t
        rf"{_SYMBOLS} (?:is|are|holds|runs|counts|marks?|stands? for|in place of) ",  # S is the first moment
        rf", (?:and )?{_SYMBOLS} (?:the|its|that|along|through) ",  # …, and F_k its weight
        rf"{_SYMBOLS} = ",
    )
]
_QUANTITIES = (
    "angle area coefficient curvature deflection depth distance energy factor flow force height length load modulus "
    "moment pressure radius ratio reaction rotation shear stiffness strain stress thickness torque twist weight width"
)
_NAME = rf"(?:{_NOUN} )?\b(?:{_QUANTITIES.replace(' ', '|')})"
_NAMING = re.compile(rf"(?P<words>{_NAME}) \$(?P<symbol>[^$]+)\$(?![·/])", re.IGNORECASE)
_SUBSCRIPTS = re.compile(r"[^.]*\bsubscripts?\b[^.]*", re.IGNORECASE)
_HEADING = re.compile(r"[A-Za-z ,'-]*\$([^$]+)\$")
_STATED_UNITS = re.compile(r"\bassumes? (?:milli)?metres\b")
_BINDING = {"integral", "series", "diff"}


def texts(thing):
    """All the program's words in a thing, however deep. A user's own text holds no symbols."""
    if isinstance(thing, Text):
        yield thing.en
    elif is_dataclass(thing):
        yield from texts([getattr(thing, field.name) for field in fields(thing)])
    elif isinstance(thing, dict):
        yield from texts(list(thing.values()))
    elif isinstance(thing, list | tuple) and thing and not isinstance(thing[0], float):
        for item in thing:
            yield from texts(item)


def symbols_in(markup):
    return {split_symbol(text) for text, is_symbol in pieces(markup) if is_symbol}


def written(symbol):
    return "_".join(filter(None, symbol))


class Mentions:
    """One chapter's steps by their symbols, and all its words and equations."""

    def __init__(self, trace, chapter):
        self.trace, self.chapter = trace, chapter
        self.steps = defaultdict(list)
        for step in steps_in(trace, chapter) + [trace[id] for work in chapter.procedures for id in work.uses]:
            self.steps[split_symbol(step.symbol)].append(step)
        own = [item.description for item in (*trace.steps, *trace.checks) if item.id.startswith(f"{chapter.id}.")]
        notices = [notice for notice in (*trace.warnings, *trace.not_checked) if notice.calc == chapter.id]
        self.words = [text for text in dict.fromkeys(texts([chapter, own, notices])) if "$" in text]
        self.equations = {text: parse_equation(text) for work in chapter.procedures for text in work.equations}

    def explained(self):
        """What words name or call a subscript, what an equation gives, and what a sum or an integral runs over."""
        found = [match["symbols"] for text in self.words for form in _EXPLAINING for match in form.finditer(text)]
        found += [sentence for text in self.words for sentence in _SUBSCRIPTS.findall(text)]
        given = [equation.args[0] for equation in self.equations.values() if isinstance(equation.args[0], Name)]
        nodes = [node for equation in self.equations.values() for node in walk(equation) if isinstance(node, Apply)]
        given += [node.args[1] for node in nodes if node.op in _BINDING and node.args[1:]]
        return symbols_in(" ".join(found)) | {split_symbol(name) for node in given for name in names(node)}

    def unexplained(self):
        known = {*self.steps, *GLOSSARY, *self.explained()}
        places = {symbol: text for text in self.words for symbol in symbols_in(text)}
        places |= {split_symbol(name): text for text, equation in self.equations.items() for name in names(equation)}
        for symbol, text in sorted(places.items()):
            if not _is_known(symbol, known):
                yield f"nothing says what {written(symbol)} is, in “{text[:80]}”"

    def misnamed(self):
        """A name such as “shear flow q” shares a word with a step of that symbol, or else with its other names."""
        first = {}
        for match in (match for text in self.words for match in _NAMING.finditer(text)):
            symbol, words = split_symbol(match["symbol"]), match["words"]
            others = {spoken(step.description): step.id for step in self.steps.get(symbol, ())}
            others = others or {first.setdefault(symbol, words): "other words"}
            is_named = any(_stems(other) & _stems(_QUANTITIES) for other in others)  # "Traffic" names no quantity
            if is_named and not any(_stems(words) & _stems(other) for other in others):
                other, place = others.popitem()
                yield f"{written(symbol)} is “{words}” in words, and “{other}” in {place}"

    def misheaded(self):
        """A column whose heading ends in a step's symbol holds values of that step's dimension."""
        tables = [block for block in self.chapter.blocks if isinstance(block, Table)]
        for column in (column for table in tables for column in table.columns if isinstance(column.heading, Text)):
            match = _HEADING.fullmatch(column.heading.en)
            steps = self.steps.get(split_symbol(match[1])) if match else None
            held = {_dimension(self.trace[cell.step]) for cell in column.cells if isinstance(cell, Cell)}
            if steps and len(held) == 1 and _dimension(steps[0]) not in held:
                yield f"“{column.heading}” heads values of another dimension than {_named(steps[0])}"

    def misused(self):
        """An equation's terms agree in dimension when its symbols have those of the steps, unless it is empirical."""
        rational = [work for work in self.chapter.procedures if not _STATED_UNITS.search(str(work.method))]
        for text in (text for work in rational for text in work.equations):
            try:
                self._dimension_of(self.equations[text])
            except ValueError:
                yield f"the dimensions in “{text}” do not agree, if its symbols are those of the steps"

    def _dimension_of(self, node):
        """None where it rests on a symbol that no step has, or on a function that is only printed."""
        if isinstance(node, Name):
            steps = self.steps.get(split_symbol(node.text))
            return np.array(_dimension(steps[0])) if steps else None
        if isinstance(node, Number):
            return np.array(units.unit(node.unit).dimension) if node.value else None
        parts = [self._dimension_of(part) for part in getattr(node, "args", ())]
        if getattr(node, "op", "") in ("equation", "add", "sub"):
            known = [part for part in parts if part is not None]
            if not all(np.allclose(part, known[0]) for part in known):
                raise ValueError(node)
            return known[0] if known else None
        match node, [part for part in parts[:2] if part is not None]:
            case Apply(op="mul" | "integral"), [first, second]:
                return first + second
            case Apply(op="div" | "diff"), [first, second]:
                return first - second
            case Apply(op="pow", args=(_, Number(value=power))), [base, _]:
                return base * power
            case Apply(op="neg" | "series"), _:
                return parts[0]
        return None


def _is_known(symbol, known):
    """An increment ΔN is known with N, an element P_j with P and j, and a matrix's F_MN with any F, M and N."""
    letter, subscript = symbol
    return (
        symbol in known
        or (len(letter) > 1 and letter[0] in "ΔΣ" and _is_known((letter[1:], subscript), known))
        or (len(subscript) == 2 and subscript.isupper() and {letter, *subscript} <= {one for one, _ in known})
        or (bool(subscript) and (subscript[-1], "") in known and _is_known((letter, subscript[:-1].rstrip(",")), known))
    )


def _stems(words):
    return {word[:5] for word in re.findall(r"[a-z]{3,}", words.lower()) if word not in _NO_NOUNS.split()}


def _dimension(step):
    return units.unit(step.unit).dimension


def _named(step):
    return f"“{spoken(step.description)}” in {step.id}"


def doubtful_mentions(trace):
    """A line for each symbol outside the steps that nothing explains, or that means other than its step does."""
    found = []
    for chapter in (chapter for chapter in trace.chapters if chapter.kind != "sheet"):  # a sheet is its user's text
        mentions = Mentions(trace, chapter)
        faults = (*mentions.unexplained(), *mentions.misnamed(), *mentions.misheaded(), *mentions.misused())
        found += [f"{chapter.id}: {fault}" for fault in dict.fromkeys(faults)]
    return found
