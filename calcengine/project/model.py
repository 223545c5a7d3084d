"""The parts of a project file that every kind shares."""

import datetime
from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, PlainValidator, WithJsonSchema, model_validator

from calcengine.core import Cover, Id, Inputs, UserWords, limits, option
from calcengine.core.authoring.inputs import picture_height, user_words
from calcengine.core.text import Language, Words
from calcengine.core.trace.chapter import Detail
from calcengine.core.trace.contents import Revision, Standard
from calcengine.core.trace.figures import PICTURE_HEIGHT, Figure
from calcengine.core.units.grammar import normalise


def _as_text(data: object) -> object:
    """A date or a whole number typed without quotes."""
    return str(data) if isinstance(data, datetime.date | int) and not isinstance(data, bool) else data


def plain_code(typed: str) -> str:
    """The name of a kind or a language in its one spelling: `Web_Shear` is `web-shear`."""
    return normalise(typed).strip().lower().replace("_", "-")


def _language(data: object) -> object:
    code = plain_code(data) if isinstance(data, str) else data
    same = {
        "zh-cn": "zh",
        "zh-hans": "zh",
        "中文": "zh",
        "chinese": "zh",
        "english": "en",
        "en-gb": "en",
        "en-us": "en",
    }
    return same.get(code, code) if isinstance(code, str) else code


Designation = Annotated[str, BeforeValidator(_as_text)]


class RevisionInput(Inputs):
    """One line of the revision history."""

    revision: Designation = option("Revision")
    date: Designation = option("Date", default="")
    description: UserWords = option("What changed", default="")
    by: UserWords = option("Who made the revision", default="")


Height = Annotated[float, PlainValidator(picture_height), WithJsonSchema({"type": "string"})]


class FigureInput(Inputs):
    """A picture of the user's own."""

    shorthand: ClassVar[str] = "file"

    file: str = option("A PNG, JPEG or SVG file in the project's folder")
    caption: UserWords = option("Caption", default="")
    height: Height = option('The most height that it takes on the page, such as "60 mm"', default=PICTURE_HEIGHT)


class StandardInput(Inputs):
    """One line of the technical standards."""

    shorthand: ClassVar[str] = "item"

    item: UserWords = option("What is laid down, such as the class of road")
    value: Annotated[UserWords, BeforeValidator(_as_text)] = option("What this project adopts", default="")


def _standards(data: object) -> object:
    """A table of `item = value` stands for a list of such pairs."""
    if isinstance(data, dict) and "item" not in data:
        return [{"item": item, "value": value} for item, value in data.items()]
    return data


def _conclusion(data: object) -> Words | bool:
    return data if isinstance(data, bool) else user_words(data)


Conclusion = Annotated[
    Words | bool | None, PlainValidator(_conclusion), WithJsonSchema({"type": ["boolean", "string", "object"]})
]


class BookInput(Inputs):
    """The cover and the front matter."""

    title: UserWords = option("Title of the book")
    project: UserWords = option("Name of the project", default="")
    number: Designation = option("Document number", default="")
    revision: Designation = option("Revision", default="")
    date: Designation = option("Date", default="")
    language: Annotated[Language, BeforeValidator(_language)] = option("Language of the book", default="en")
    organisation: UserWords = option("Name of the firm", default="")
    logo: str = option("A PNG, JPEG or SVG file in the project's folder", default="")
    history: list[RevisionInput] = option("Revision history", default=[], most=100)
    figures: list[FigureInput] = option("Drawings of the whole work", default=[], most=50)
    description: UserWords = option("What the project is. A blank line parts its paragraphs", default="")
    basis: list[UserWords] = option("The codes, reports and approvals that the design follows", default=[], most=100)
    standards: Annotated[list[StandardInput], BeforeValidator(_standards)] = option(
        "Technical standards, such as the class of road and the design load", default=[], most=100
    )
    not_checked: list[UserWords] = option("What the book as a whole does not check", default=[], most=100)
    conclusion: Conclusion = option("Whether there is an overall conclusion, or words to close it with", default=None)
    detail: Detail = option("Whether chapters print all their working, or only what governs", default="full")

    def closing_words(self) -> Words | None:
        """What follows the overall conclusion, or None for a book without one. Any front matter brings one."""
        wanted = bool(self.description or self.basis or self.standards) if self.conclusion is None else self.conclusion
        return ("" if wanted else None) if isinstance(wanted, bool) else wanted


class SignoffInput(Inputs):
    """Who signs."""

    prepared: UserWords = option("Who prepared the book", default="")
    checked: UserWords = option("Who checked it", default="")
    approved: UserWords = option("Who approved it", default="")
    authorised: UserWords | None = option("Who authorised it, if it has a fourth signer", default=None)

    @model_validator(mode="before")
    @classmethod
    def _either_spelling(cls, data: object) -> object:
        if isinstance(data, dict) and "authorised" not in data:
            return {"authorised" if key == "authorized" else key: name for key, name in data.items()}
        return data


class Comparison(Inputs):
    """Published or independent values, to be set beside a chapter's own."""

    title: UserWords = option("Caption of the table")
    source: UserWords = option("Where the values come from")
    values: dict[str, Any] = option("A quantity or a list for each step, by its id in the chapter", most=100)
    rows: str | list[UserWords] = option("For lists: the step that labels the rows, or the labels", default="")
    note: UserWords = option("A note under the table", default="")


class ChapterInput(Inputs):
    """The keys of every chapter."""

    kind: str = option("Kind of calculation")
    title: UserWords = option("Title of the chapter", default="")
    notes: UserWords = option("The author's notes, printed under the purpose", default="")
    compare: list[Comparison] = option("Tables of other results beside this chapter's", default=[], most=20)
    figures: list[FigureInput] = option("Pictures, printed above the chapter's inputs", default=[], most=50)
    detail: Detail | None = option("In place of the book's: all the working, or only what governs", default=None)


class ProjectInput(Inputs):
    """A project file. Each chapter is validated by its own kind."""

    format: int = option("Version of the file format", default=1)
    book: BookInput = option("Project data for the cover")
    signoff: SignoffInput = option("Names for the sign-off block", default=SignoffInput.model_construct())
    calc: dict[Id, dict[str, Any]] = option("The chapters, as [calc.<id>]", most=limits.CHAPTERS)

    def cover(self) -> Cover:
        """The project's data, as the trace holds it."""
        history = tuple(Revision(**dict(line)) for line in self.book.history)
        signoff = {role: name for role, name in self.signoff if name or (role == "authorised" and name is not None)}
        figures = tuple(Figure(one.caption, (), height=one.height, file=one.file) for one in self.book.figures)
        front = {
            "basis": tuple(self.book.basis),
            "standards": tuple(Standard(**dict(line)) for line in self.book.standards),
            "not_checked": tuple(self.book.not_checked),
            "conclusion": self.book.closing_words(),
        }
        return Cover(**{**dict(self.book), **front, "history": history, "signoff": signoff, "figures": figures})
