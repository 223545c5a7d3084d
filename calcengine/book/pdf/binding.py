"""Joins a book's parts in one PDF, and fills in the blanks that they left."""

import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pydyf

from calcengine.book.typeset.boxes import Box, Setter

from .layout.pictures import Blank, PageNumbers
from .layout.press import COLOUR_SPACES, FONTS, Part
from .painter import Commands, Lettering, Painter


class Binding:
    """WeasyPrint writes the `leaves` as empty pages with their links and bookmarks, and `fill` does the rest."""

    def __init__(self, parts: Sequence[Part], painter: Painter) -> None:
        self._parts, self._painter = parts, painter
        self.leaves = [leaf for part in parts for leaf in part.leaves]
        self.fonts: dict[str, Any] = {}
        for part in parts:
            self.fonts |= {name: font for name, font in part.fonts.items() if name not in self.fonts}
        self._pages = {name: n for n, leaf in reversed(list(enumerate(self.leaves, 1))) for name in leaf.anchors}

    @property
    def faults(self) -> list[str]:
        """What went wrong in the parts."""
        return [fault for part in self._parts for fault in part.faults]

    def fill(self, pdf: Any) -> None:
        """Give the pages their commands, their resources and the links of their formulas."""
        pages = [pdf.objects[number] for number in pdf.pages["Kids"][::3]]
        shared, first = _object(pdf, pages[0]["Resources"]), len(pdf.objects)
        references = {FONTS: shared["Font"], COLOUR_SPACES: shared["ColorSpace"]}
        resources = []
        for part in self._parts:
            resources += [_add_objects(pdf, part.objects, references)] * len(part.leaves)
        streams = [(item, 0) for item in pdf.objects[first:] if isinstance(item, pydyf.Stream)]
        for number, (page, leaf, own) in enumerate(zip(pages, self.leaves, resources, strict=True), 1):
            page["Resources"], stream = own, _object(pdf, page["Contents"])
            stream.stream = leaf.commands
            streams.append((stream, number))
            self._add_links(pdf, page, leaf.commands)
        filled = [(stream, list(self._filled(stream.stream, number))) for stream, number in streams]
        lettering = Lettering(item for _stream, items in filled for item in items if isinstance(item, Box))
        for stream, items in filled:
            written = (lettering.write(item) if isinstance(item, Box) else item for item in items)
            stream.stream = [item.encode() if isinstance(item, str) else item for item in written]
        _object(pdf, shared["Font"]).update(lettering.add_fonts(pdf))

    def _filled(self, commands: list[bytes | Blank], page: int) -> Iterator[bytes | str | Box]:
        for item in commands:
            yield from self._commands(item.subject, page) if isinstance(item, Blank) else [item]

    def _commands(self, subject: str | Box | PageNumbers, page: int) -> Commands:
        if isinstance(subject, PageNumbers):
            text = subject.text.format(page=self._pages.get(subject.anchor, page), pages=len(self.leaves))
            box = Setter("en").text(text, subject.face)
            return [box.moved(-box.width)]
        return [subject] if isinstance(subject, Box) else self._painter.commands(subject)

    def _add_links(self, pdf: Any, page: Any, commands: list[bytes | Blank]) -> None:
        links = []
        for blank in (item for item in commands if isinstance(item, Blank)):
            for anchor, corners in self._painter.links(blank):
                pdf.add_object(link := _Link(anchor, corners))
                links.append(link.reference)
        if links:
            page.setdefault("Annots", pydyf.Array()).extend(links)


class _Link(pydyf.Object):  # type: ignore[misc]
    """A link to a step. A book has thousands, so each is written once, as it will stand in the file."""

    data = b""

    def __init__(self, anchor: str, corners: Sequence[float]) -> None:
        super().__init__()
        place = "{:.2f} {:.2f} {:.2f} {:.2f}".format(*corners)
        self.data = f"<</Type /Annot/Subtype /Link/F 4/BS <</W 0>>/Rect [{place}]/Dest ({anchor})>>".encode("ascii")


def pack_streams(pdf: Any) -> None:
    """Left to itself, pydyf packs each stream twice and at its slowest level."""
    for item in pdf.objects:
        if isinstance(item, pydyf.Stream) and item.compress:
            level = 3 if item.extra.get("Type") == "/EmbeddedFile" else 6
            item.stream, item.compress = [zlib.compress(b"\n".join(map(pydyf._to_bytes, item.stream)), level)], False
            item.extra["Filter"] = "/FlateDecode"


def _add_objects(pdf: Any, objects: Mapping[bytes, Any], shared: Mapping[bytes, bytes]) -> bytes:
    """Add a part's objects under new numbers, and give the reference to the last."""
    references = {**shared, **{old: b"%d 0 R" % number for number, old in enumerate(objects, len(pdf.objects))}}

    def renumbered(item: Any) -> Any:
        if isinstance(item, pydyf.Stream):
            return pydyf.Stream(item.stream, renumbered(item.extra), item.compress)
        if isinstance(item, dict):
            return pydyf.Dictionary({key: renumbered(value) for key, value in item.items()})
        if isinstance(item, list):
            return pydyf.Array(map(renumbered, item))
        return references.get(item, item) if isinstance(item, bytes) else item

    for item in objects.values():
        pdf.add_object(renumbered(item))
    return bytes(pdf.objects[-1].reference)


def _object(pdf: Any, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]
