"""The trace of a SOURCE: a project, a trace file or a book."""

import codecs
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from calcengine.core import InputError, Problem, Trace, limits
from calcengine.core.files.reading import read_file
from calcengine.core.text import Language, Progress, silently
from calcengine.project import run_project

TraceSource = str | Path | Trace

_COPIES = (".xlsx", ".docx", ".html", ".htm")


def read_source(source: TraceSource, progress: Progress = silently, language: Language | None = None) -> Trace:
    """A project is calculated, in `language` if given. A trace file or a book gives its trace as it was stored."""
    if isinstance(source, Trace):
        return source
    path = Path(source)
    form = _form(path)
    if form == "project":
        return run_project(path, language=language, progress=progress).trace
    progress(f"Reading {path.name}")
    try:
        if form == "trace":
            return Trace.from_json(read_file(path, limits.UNPACKED_BYTES, "a trace"))
        from calcengine.signoff.pdf.attachments import read_book, read_evidence

        return read_evidence(read_book(path)).trace
    except InputError as error:
        raise error.at(file=str(path)) from None


def _form(path: Path) -> str:
    """The content decides, and failing that the name."""
    try:
        if not path.is_file():
            return "project"
        with path.open("rb") as file:
            start = file.read(1024)
    except OSError as error:
        raise InputError(Problem(f"cannot read: {error.strerror or error}", file=str(path))) from None
    suffix = path.suffix.lower()
    if start.startswith(b"%PDF-") or suffix == ".pdf":
        return "book"
    wide = start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))  # as PowerShell's > saves it
    if start.decode("utf-16" if wide else "utf-8-sig", "ignore").lstrip().startswith("{") or suffix == ".json":
        return "trace"
    if suffix in _COPIES:
        message = "a workbook, Word or HTML copy holds no trace; a project, a trace file or a PDF book is expected"
        raise InputError(Problem(message, file=str(path)))
    return "project"


@contextmanager
def distrusting() -> Iterator[None]:
    """A stored trace can be well formed and still contradict itself, as by working element 9 of a list of 3."""
    try:
        yield
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, AssertionError, ArithmeticError) as error:
        raise InputError(f"the trace is damaged: it contradicts itself ({type(error).__name__}: {error})") from error
