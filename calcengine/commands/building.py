"""`check` and `build`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from calcengine.core import Calculation, InputError, Problem, Trace
from calcengine.core.files import side_folder
from calcengine.core.files.output import write_together
from calcengine.core.text import Language, Progress, silently
from calcengine.core.trace.figures import Figure
from calcengine.core.version import ENGINE
from calcengine.project import ProjectRun, open_project
from calcengine.project.files import PROJECT_FILE, project_path
from calcengine.project.overrides import with_overrides_named
from calcengine.project.running import OpenProject, checked_language

from .protection import protect


@dataclass(frozen=True)
class Built:
    """A book's trace, where the book is, and the files that were written beside it."""

    trace: Trace
    path: Path
    side_files: tuple[Path, ...]


def check(
    project: str | Path,
    *,
    language: Language | None = None,
    overrides: Mapping[str, object] | None = None,
    progress: Progress = silently,
) -> Trace:
    """Calculate a project file, or the `project.toml` in a folder.

    Args:
        language: Overrides the project's language.
        overrides: Values in place of the file's, by key, as `{"web.web_thickness": "14 mm"}`. Each is a warning.
        progress: Is told each activity.

    Raises:
        InputError: The project is refused. Its `problems` name each place and cause.
    """
    trace = open_project(project, language).calculate(overrides, progress).trace
    return with_overrides_named(trace, overrides) if overrides else trace


def build(
    project: str | Path | Calculation | Trace,
    output: str | Path | None = None,
    *,
    language: Language | None = None,
    templates: str | Path | None = None,
    since: str | Path | None = None,
    progress: Progress = silently,
) -> Built:
    """Write a project's book. It is written even when a check fails.

    Args:
        project: A project file, or a folder that holds `project.toml`. A `Calculation` or a `Trace` has no files to
            be recomputed from, so its book is marked as a draft, and cannot be signed.
        output: Its ending, .pdf, .html, .docx or .xlsx, sets the form. `book.pdf` beside the project if None.
        language: Overrides the project's language.
        templates: A folder of templates that replace the built-in ones. Its `reference.docx` sets Word's styles.
        since: An earlier project, trace or book to mark changes against.
        progress: Is told each activity.

    Raises:
        InputError: The project is refused, or the output is an input, a signed book or cannot be written.
    """
    if isinstance(project, Calculation | Trace):
        if not output:
            raise InputError("a calculation has no folder of its own, so the output must be named")
        source: Path | Trace = project if isinstance(project, Trace) else project.trace()
        path = Path(output)
    else:
        source = project_path(project)
        path = Path(output) if output else default_output(source)
    return write_book(source, path, language=language, templates=templates, since=since, progress=progress)


def default_output(source: Path) -> Path:
    """Where a project file's book goes unless another place is named."""
    return source.with_name("book.pdf" if source.name == PROJECT_FILE else f"{source.stem}.pdf")


def write_book(
    source: Path | Trace,
    path: Path,
    *,
    language: Language | None,
    templates: str | Path | None,
    since: str | Path | None,
    progress: Progress = silently,
    finish: Callable[[bytes], bytes] = bytes,
) -> Built:
    """Write the book of a project file, or the draft of a trace. `finish` may add to the book before it is written."""
    from calcengine import book

    form = path.suffix.lower()
    if form not in (".pdf", ".html", ".docx", ".xlsx"):
        raise InputError(Problem("the output's name must end in .pdf, .html, .docx or .xlsx", file=str(path)))
    custom = book.read_templates(Path(templates), word=form == ".docx") if templates else {}
    project = source if isinstance(source, Trace) else open_project(source, language)
    with book.head_start(_chapters(project) if form == ".pdf" else 0) as early:
        run = _draft(project, language) if isinstance(project, Trace) else project.calculate(progress=progress)
        inputs = [] if isinstance(source, Trace) else [source.parent / name for name in run.files]
        if templates:
            inputs += [file for file in Path(templates).iterdir() if file.name.lower() == book.WORD_STYLES]
        trace = run.trace
        folder = path.with_name(f"{path.stem}-files")
        side_files = book.side_files(trace)
        beside = {folder / name: data for name, data in side_files.items()}
        protect([path, *beside], inputs)
        if since:
            from calcengine.audit.diff.since import changes_since

            trace = replace(trace, since=changes_since(since, trace, language))
        if form == ".pdf":
            data = book.render_pdf(trace, run.files, custom, progress, early=early)
        else:
            data = _copy(form, trace, run.files, custom, progress)
    earlier = _earlier_side_files(folder, path)
    files = {**beside, **side_folder.listing(folder, side_files), path: finish(data)}
    write_together(files, guard=lambda: protect(list(files), inputs))  # the old book may have been signed meanwhile
    side_folder.clear_outdated(folder, earlier, side_files, inputs)
    return Built(trace, path, tuple(beside))


def _chapters(project: OpenProject | Trace) -> int:
    """How many chapters are still to be calculated."""
    chapters = None if isinstance(project, Trace) else project.data.get("calc")
    return len(chapters) if isinstance(chapters, dict) else 0


def _copy(
    form: str, trace: Trace, files: Mapping[str, bytes], custom: Mapping[str, bytes], progress: Progress
) -> bytes:
    """The book as a workbook, a Word document or HTML."""
    if form == ".xlsx":
        from calcengine.book.workbook import render_workbook

        progress("Writing the workbook")
        return render_workbook(trace, files)
    if form == ".docx":
        from calcengine.book.word import render_word

        return render_word(trace, files, custom, progress)
    from calcengine.book.web import render_html

    return render_html(trace, files, custom, progress)


def _draft(trace: Trace, language: Language | None) -> ProjectRun:
    """A trace without its project's files, and so without the logo and the drawings that they hold."""
    if any(isinstance(block, Figure) and block.file for chapter in trace.chapters for block in chapter.blocks):
        raise InputError("this trace shows pictures, which only its project holds; build the project instead")
    cover = replace(trace.book, language=checked_language(language) or trace.book.language, logo="", figures=())
    return ProjectRun(replace(trace, book=cover, project_file="", inputs={}, engine=ENGINE), {})


def _earlier_side_files(folder: Path, path: Path) -> dict[str, str]:
    """The digests of the last build's side files. Version 0.1.0 kept no list, but its PDF's trace gives them again."""
    if (listed := side_folder.listed(folder)) or not folder.is_dir():
        return listed
    from calcengine.book import side_files
    from calcengine.signoff.pdf.attachments import read_book, read_evidence

    try:
        return side_folder.digests(side_files(read_evidence(read_book(path)).trace))
    except InputError:
        return {}
