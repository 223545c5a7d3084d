"""A font inside a PDF, with the map back to Unicode that makes its text searchable."""

from typing import Any

import pydyf
import uharfbuzz

from calcengine.book.typeset.typefaces import font_file

_TO_UNICODE = """/CIDInit /ProcSet findresource begin
12 dict begin
begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def
/CMapType 2 def
1 begincodespacerange
<0000> <ffff>
endcodespacerange
{}
endcmap
CMapName currentdict /CMap defineresource pop
end
end"""
_BATCH = 100


class EmbeddedFont:
    """One face, cut down to some characters. Text is written as glyph numbers."""

    def __init__(self, face: str, characters: set[str]) -> None:
        self.name = f"Math-{face}"
        self._file = font_file(face, characters)
        self._font = uharfbuzz.Font(uharfbuzz.Face(self._file))
        self._glyphs = {character: self._font.get_nominal_glyph(ord(character)) for character in sorted(characters)}
        self._codes = {ord(character): f"{index:04x}" for character, index in self._glyphs.items()}

    def encode(self, text: str) -> str:
        """The text as a hexadecimal string of the PDF."""
        return text.translate(self._codes)

    def add_to(self, pdf: Any) -> Any:
        """Add the font's objects to the PDF, and give the reference to it."""

        def added(item: Any) -> Any:
            pdf.add_object(item)
            return item.reference

        font, name, compact = self._font, f"/BOOKMA+{self.name}", self._file.startswith(b"OTTO")
        scale, extents = 1000 / font.face.upem, font.get_font_extents("ltr")
        widths = [round(font.get_glyph_h_advance(index) * scale) for index in range(font.face.glyph_count)]
        about = {"Subtype": "/OpenType"} if compact else {"Length1": len(self._file)}
        descriptor = {
            "Type": "/FontDescriptor",
            "FontName": name,
            "Flags": 4,
            "ItalicAngle": 0,
            "StemV": 80,
            "Ascent": 750,
            "Descent": -250,
            "CapHeight": 660,
            "FontBBox": pydyf.Array([-200, extents.descender * scale, max(widths), extents.ascender * scale]),
            f"FontFile{3 if compact else 2}": added(pydyf.Stream([self._file], about, compress=True)),
        }
        system = {"Registry": pydyf.String("Adobe"), "Ordering": pydyf.String("Identity"), "Supplement": 0}
        descendant = {
            "Type": "/Font",
            "Subtype": f"/CIDFontType{0 if compact else 2}",
            "BaseFont": name,
            "CIDSystemInfo": pydyf.Dictionary(system),
            "W": pydyf.Array([0, pydyf.Array(widths)]),
            **({} if compact else {"CIDToGIDMap": "/Identity"}),
            "FontDescriptor": added(pydyf.Dictionary(descriptor)),
        }
        whole = {
            "Type": "/Font",
            "Subtype": "/Type0",
            "BaseFont": name,
            "Encoding": "/Identity-H",
            "DescendantFonts": pydyf.Array([added(pydyf.Dictionary(descendant))]),
            "ToUnicode": added(pydyf.Stream([self._to_unicode().encode()], compress=True)),
        }
        return added(pydyf.Dictionary(whole))

    def _to_unicode(self) -> str:
        characters = {index: character for character, index in reversed(self._glyphs.items())}
        pairs = [f"<{index:04x}> <{characters[index].encode('utf-16-be').hex()}>" for index in sorted(characters)]
        batches = (pairs[start : start + _BATCH] for start in range(0, len(pairs), _BATCH))
        return _TO_UNICODE.format("\n".join("\n".join([f"{len(b)} beginbfchar", *b, "endbfchar"]) for b in batches))
