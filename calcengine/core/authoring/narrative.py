"""What a chapter says around its values: words, tables, figures and files."""

from collections.abc import Sequence
from typing import NamedTuple

from calcengine.core import limits
from calcengine.core.errors import InputError
from calcengine.core.files.decoding import decode
from calcengine.core.files.pictures import require_picture
from calcengine.core.text import Source, Words
from calcengine.core.trace.chapter import File, Notice, Part, Prose
from calcengine.core.trace.figures import PICTURE_HEIGHT, Figure, Panel
from calcengine.core.trace.step import Step
from calcengine.core.trace.tables import Column, Table

from .record import Files, Record


class TextFile(NamedTuple):
    """A file's path within the project, the path to give in a message, and its text with `\\n` between lines."""

    name: str
    shown: str
    text: str


class Narrative:
    """The methods of a `Calculation` that work nothing out, and that no scope affects."""

    def __init__(self, record: Record) -> None:
        self.record: Record = record

    @property
    def id(self) -> str:
        """The chapter's id, with which the id of each of its steps starts."""
        return self.record.id

    @property
    def part(self) -> Part:
        """The part of the chapter that is being written."""
        return self.record.part

    def introduce(self, purpose: Words, *assumptions: Words, sources: Sequence[Source] = ()) -> None:
        """Say what the chapter is for, what it assumes, and which documents it follows."""
        self.record.purpose = purpose
        self.assume(*assumptions)
        for source in sources:
            self.record.cite(source)

    def assume(self, *assumptions: Words) -> None:
        """Add to the chapter's assumptions and limits."""
        self.record.assumptions += assumptions

    def begin(self, part: Part) -> None:
        """What follows goes to this part of the chapter. A calculation starts in `working`."""
        self.record.part = part

    def keep_compact(self) -> None:
        """Print the chapter as one run, without the headings and the summing-up tables of its parts."""
        self.record.compact = True

    def heading(self, text: Words, *, minor: bool = False) -> None:
        """A heading within the current part."""
        self.record.place(Prose(text, "subheading" if minor else "heading"))

    def text(self, text: Words) -> None:
        """A paragraph."""
        self.record.place(Prose(text))

    def conclude(self, text: Words) -> None:
        """A paragraph of the conclusion. The book adds the verdict of the chapter's checks."""
        self.record.place(Prose(text), "conclusion")

    def highlight(self, *steps: Step) -> None:
        """Key results: they head the chapter's results and stand on the summary page."""
        self.record.key_results += [step.id for step in steps]

    def warn(self, text: Words) -> None:
        """A warning, for the chapter and the summary page."""
        if (notice := Notice(self.record.id, text)) not in self.record.warnings:
            self.record.warnings.append(notice)

    def not_checked(self, *matters: Words) -> None:
        """What a reader might wrongly take the verdict to cover. Each is listed wherever the verdict stands."""
        for matter in matters:
            if (notice := Notice(self.record.id, matter)) not in self.record.not_checked:
                self.record.not_checked.append(notice)

    def table(
        self, caption: Words, columns: Sequence[Column], *, rows: Sequence[int] | None = None, note: Words = ""
    ) -> None:
        """A numbered table.

        Args:
            columns: Made by `column`.
            rows: Picks and orders the rows, counting from 1.
            note: Is printed under the table.

        Raises:
            TypeError: The columns differ in length.
        """
        self.record.place(self._table(caption, columns, rows, note))

    def _table(self, caption: Words, columns: Sequence[Column], rows: Sequence[int] | None, note: Words) -> Table:
        lengths = {len(self.record.ledger.step(col.step).array) if col.step else len(col.cells) for col in columns}
        if len(lengths) != 1:
            raise TypeError(f"the columns of '{caption}' have the lengths {sorted(lengths)}")
        return Table(caption, tuple(columns), None if rows is None else tuple(map(int, rows)), note)

    def figure(self, caption: Words, *panels: Panel, columns: int = 1, height: float = 60) -> None:
        """A numbered figure, `height` millimetres high."""
        self.record.place(Figure(caption, panels, columns, float(height)))

    def picture(self, path: str, caption: Words = "", *, height: float = PICTURE_HEIGHT) -> None:
        """A PNG, JPEG or SVG file of the project as a numbered figure, no more than `height` millimetres high.

        Raises:
            InputError: The file is missing, is outside the project's folder, or is no whole picture.
        """
        name, data = self._files().read(path)
        require_picture(name, data)
        self.record.place(Figure(caption, (), height=float(height), file=name))

    def read_text(self, path: str) -> TextFile:
        """A text file of the project, which is then embedded in the book.

        Raises:
            InputError: The file is missing, is outside the project's folder, or is not text.
        """
        name, data = self._files().read(path, limits.PROJECT_BYTES)
        self.record.ledger.texts.setdefault(name, self.id)
        try:
            return TextFile(name, self._files().shown(name), decode(data))
        except InputError as error:
            raise error.at(file=self._files().shown(name)) from None

    def _files(self) -> Files:
        if self.record.ledger.files is None:
            raise InputError("a calculation that was started from Python has no project folder to read from")
        return self.record.ledger.files

    def file(self, name: str, description: Words, content: Words | Sequence[Column]) -> None:
        """A file beside the book, named `<chapter>-<name>`: text, which is also printed, or columns as CSV."""
        held = content if isinstance(content, Words) else self._table(description, content, None, "")
        self.record.place(File(f"{self.record.id}-{name}", description, held))
