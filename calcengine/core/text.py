"""Words that appear in a book, in each of its languages."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Literal, Protocol, get_args

from .files.decoding import decode
from .notation.digits import rounded

Language = Literal["en", "zh"]
LANGUAGES: tuple[Language, ...] = get_args(Language)

CATALOGUE = "zh.po"

_MARKUP = re.compile(r"\$\$|\$([^$]+)\$")
_HAN, _LATIN, _WIDE = "[\u4e00-\u9fff]", "[0-9A-Za-zΑ-ω$−%²³⁴]", "[\u2e80-\uffef]"
_SEAM = re.compile(f"(?P<apart>.?{_HAN}\0{_LATIN}.?|.?{_LATIN}\0{_HAN}.?)|.?{_WIDE} ?\0 ?{_WIDE}.?")
"""The two characters on each side of a NUL, where a space is to be put in or taken out."""


@dataclass(frozen=True, slots=True)
class Text:
    """Words in every language. `$I_ce$` marks a symbol, and `$$` is a dollar sign."""

    en: str
    zh: str

    def __str__(self) -> str:
        return spoken(self, "en")


Words = Text | str
"""A plain string is a user's own text: it is never translated and holds no markup."""


def marked(words: Words, language: Language) -> str:
    """The words in one language, as markup."""
    if isinstance(words, str):
        return words.replace("$", "$$")
    return words.zh if language == "zh" else words.en


def pieces(markup: str) -> Iterator[tuple[str, bool]]:
    """Split markup into (text, is a symbol)."""
    position = 0
    for match in _MARKUP.finditer(markup):
        yield markup[position : match.start()], False
        yield (match[1], True) if match[1] else ("$", False)
        position = match.end()
    yield markup[position:], False


def spoken(words: Words, language: Language = "en") -> str:
    """The words in one language, as plain text."""
    return words if isinstance(words, str) else "".join(text for text, _ in pieces(marked(words, language)))


def as_symbol(name: str) -> Text:
    """A name, to be typeset as a symbol within words."""
    return Text(f"${name}$", f"${name}$")


def joined(parts: list[Words], en: str = ", ", zh: str = "、") -> Text:
    """Several texts as one, with each language's separator."""
    return Text(en.join(marked(part, "en") for part in parts), zh.join(marked(part, "zh") for part in parts))


class Translator(Protocol):
    def __call__(self, message: str, /, **values: object) -> Text:
        """Translate an English message, and fill its `{fields}`. A step is filled in as its value and unit."""


def catalogue(module_file: str) -> Translator:
    """The `_` function of a module, which is made with `_ = catalogue(__file__)`.

    It translates through the nearest `zh.po`: in the module's folder, or else in the packages above it. A message
    that has no translation there, or only a fuzzy one, stays in English.
    """
    folder = Path(module_file).parent

    def translate(message: str, /, **values: object) -> Text:
        return Text(_fill(message, values, "en"), _fill(_messages(folder).get(message, message), values, "zh"))

    return translate


def _fill(message: str, values: Mapping[str, object], language: Language) -> str:
    def show(value: object) -> str:
        if isinstance(value, Text):
            return marked(value, language)
        return marked(str(rounded(value) if isinstance(value, float) else value), language)

    if not values:
        return message
    shown = {name: show(value) for name, value in values.items()}
    return _spaced(message, shown) if language == "zh" else message.format_map(shown)


def _spaced(message: str, shown: Mapping[str, str]) -> str:
    """At each end of a field, a space parts Chinese from a number or a letter, and none parts its own words."""
    text = ""
    for literal, name, spec, conversion in Formatter().parse(message):
        field = "" if name is None else f"{{{name}{f'!{conversion}' if conversion else ''}:{spec}}}".format_map(shown)
        for part in filter(None, (literal, field)):
            seam = _SEAM.fullmatch(f"{text[-2:]}\0{part[:2]}")
            text = text + part if seam is None else f"{text.rstrip(' ')}{' ' * bool(seam['apart'])}{part.lstrip(' ')}"
    return text


def nearest_catalogue(folder: Path) -> Path | None:
    """The `zh.po` that serves the modules of a folder. The search ends at the top of their package."""
    if (folder / CATALOGUE).is_file():
        return folder / CATALOGUE
    return nearest_catalogue(folder.parent) if (folder.parent / "__init__.py").is_file() and folder.name else None


@cache
def _messages(folder: Path) -> dict[str, str]:
    path = nearest_catalogue(folder)
    return _translations(path) if path else {}


@cache
def _translations(path: Path) -> dict[str, str]:
    from babel.messages.pofile import read_po

    entries = read_po(decode(path.read_bytes()).splitlines())
    return {str(entry.id): str(entry.string) for entry in entries if entry.string and not entry.fuzzy}


_ = catalogue(__file__)

Progress = Callable[[str], None]
"""Told what long work is about to do."""


def silently(activity: str) -> None:
    """Progress that nobody watches."""


@dataclass(frozen=True, slots=True)
class Source:
    """A paper or a code, and optionally a place in it. `label` stands beside steps, `entry` in the references."""

    label: Words
    entry: Words
    place: Words = ""

    def at(self, place: Words) -> "Source":
        """Any place in the document."""
        return replace(self, place=place)

    def eq(self, number: int | str) -> "Source":
        """An equation."""
        return self.at(_("eq. ({number})", number=number))

    def clause(self, number: str) -> "Source":
        """A clause."""
        return self.at(_("cl. {number}", number=number))

    def table(self, number: int | str) -> "Source":
        """A table."""
        return self.at(_("Table {number}", number=number))

    @property
    def words(self) -> Words:
        """The short citation."""
        return joined([self.label, self.place], ", ", " ") if self.place else self.label
