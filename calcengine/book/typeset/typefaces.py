"""The faces that a book is set in: their measurements, and copies cut down to one book's characters."""

import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

import uharfbuzz

from calcengine.core.errors import InputError, excerpt
from calcengine.core.files.fonts import chinese_face, latin_font, subset
from calcengine.core.notation.digits import SUPERSCRIPTS

from .superscript_font import raised_font

FAMILIES = '"Book Serif", "Book Raised", "Book Chinese", "Book Signs"'

_FACES = {
    "upright": ("STIXGeneral", "Book Serif", ""),
    "italic": ("STIXGeneralItalic", "Book Serif", "font-style: italic;"),
    "bold": ("STIXGeneralBol", "Book Serif", "font-weight: bold;"),
    "bold-italic": ("STIXGeneralBolIta", "Book Serif", "font-weight: bold; font-style: italic;"),
    "size1": ("STIXSizOneSymReg", "Book Size1", ""),
    "size2": ("STIXSizTwoSymReg", "Book Size2", ""),
    "size3": ("STIXSizThreeSymReg", "Book Size3", ""),
    "size4": ("STIXSizFourSymReg", "Book Size4", ""),
    "mono": ("DejaVuSansMono", "Book Mono", ""),
    "raised": ("", "Book Raised", ""),
    "chinese": ("", "Book Chinese", ""),
    "signs": ("DejaVuSans", "Book Signs", ""),
}
_FALLBACKS = ("upright", "raised", "chinese", "signs")
_ALWAYS = "".join(map(chr, range(32, 127))) + "\xa0–—•…‐"


class Glyph(NamedTuple):
    """A character's advance, and the edges of its ink, in ems from its origin."""

    advance: float
    top: float
    bottom: float
    left: float
    right: float


@cache
def _font(face: str) -> Any:
    if face == "chinese":
        return uharfbuzz.Font(chinese_face())
    if face == "raised":
        return uharfbuzz.Font(uharfbuzz.Face(raised_font(_font("upright"))))
    return uharfbuzz.Font(uharfbuzz.Face(latin_font(_FACES[face][0]).read_bytes()))


def has(face: str, character: str) -> bool:
    """Whether the face itself sets the character."""
    if character in SUPERSCRIPTS:
        return face == "raised"
    return bool(_font(face).get_nominal_glyph(ord(character)))


@cache
def face_for(face: str, character: str) -> str | None:
    """This face if it has the character, or else the first fallback that does."""
    return next((name for name in (face, *_FALLBACKS) if has(name, character)), None)


@cache
def glyph(face: str, character: str) -> Glyph:
    """The character's measurements, in the face that will set it."""
    if (name := face_for(face, character)) is None:
        return Glyph(0, 0, 0, 0, 0)
    font = _font(name)
    index = font.get_nominal_glyph(ord(character))
    left, top, width, height = (size / font.face.upem for size in font.get_glyph_extents(index))
    return Glyph(font.get_glyph_h_advance(index) / font.face.upem, top, top + height, left, left + width)


def font_file(face: str, characters: set[str]) -> bytes:
    """The face cut down to these characters."""
    return subset(_font(face).face, characters)


@lru_cache(8192)
def width(text: str, face: str = "upright") -> float:
    """The width of text in ems. The book's fonts have no kerning, so this is exact."""
    return sum(glyph(face, character).advance for character in text)


def require_glyphs(text: str) -> None:
    """Refuse a character that would print as an empty box."""
    for character in sorted(set(text) - set(_ALWAYS + "\n\r\t")):
        invisible = unicodedata.category(character) == "Cf" or "\ufe00" <= character <= "\ufe0f"
        if not invisible and face_for("upright", character) is None:
            place = text.index(character)
            around = text[max(place - 30, 0) : place].rpartition(">")[2] + text[place : place + 20].partition("<")[0]
            raise InputError(
                f"the book's fonts have no U+{ord(character):04X} ({unicodedata.name(character, 'a control code')}), "
                f"in {excerpt(around)}; remove it or write it another way"
            )


def cut_fonts(text: str) -> dict[str, bytes]:
    """The file of each face that this text needs, with only its characters."""
    characters, files = set(text + _ALWAYS), {}
    for face in _FACES:
        needed = {character for character in characters if has(face, character)}
        if face in _FALLBACKS[1:]:
            needed = {c for c in needed if not all(has(main, c) for main in ("upright", "italic", "bold"))}
        if needed:
            files[face] = font_file(face, needed | {" "})
    return files


def font_rules(urls: Mapping[str, str]) -> str:
    """`@font-face` rules for the faces that are found at these addresses."""
    return "\n".join(
        f'@font-face {{ font-family: "{_FACES[face][1]}"; {_FACES[face][2]} src: url("{url}"); }}'
        for face, url in urls.items()
    )
