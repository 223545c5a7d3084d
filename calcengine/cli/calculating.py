"""The commands that make and calculate a project."""

import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer
from typer.core import TyperCommand

import calcengine

from . import terminal

if TYPE_CHECKING:
    from calcengine.commands import Built

Project = Annotated[Path, typer.Argument(help="A project file, or a folder that holds project.toml.")]


def _load_pint_alone() -> None:
    """Pint imports Dask wherever that is installed, as it is with Anaconda, and then takes twice as long to load."""
    if "dask" not in sys.modules:
        sys.modules["dask"] = None  # type: ignore[assignment]
        try:
            import pint  # noqa: F401
        finally:
            del sys.modules["dask"]


def check(
    project: Project,
    json: Annotated[bool, typer.Option("--json", help="Print the whole trace as JSON.")] = False,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Override an input for this run.")
    ] = None,
) -> None:
    """Calculate a project, and print its key results, checks and warnings."""
    _load_pint_alone()
    from calcengine.project.overrides import split_settings, typed_value

    from .summary import summary

    overrides = {key: typed_value(value) for key, value in split_settings(settings or []).items()}
    with terminal.progress() as progress:
        trace = calcengine.check(project, overrides=overrides, progress=progress)
    if json:
        terminal.emit(trace.to_json())
    else:
        terminal.say("\n".join(summary(trace)))
    raise typer.Exit(int(trace.verdict == "fail"))


def build(
    project: Project,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="A .pdf, .html, .docx or .xlsx file; book.pdf beside the project."),
    ] = None,
    language: Annotated[Literal["en", "zh"] | None, typer.Option(help="Overrides the project's language.")] = None,
    templates: Annotated[
        Path | None,
        typer.Option(
            help="A folder of templates that replace the built-in ones; its reference.docx sets Word's styles."
        ),
    ] = None,
    since: Annotated[
        Path | None, typer.Option(help="An earlier project, trace or book to mark changes against.")
    ] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Rebuild an HTML book whenever an input is saved.")] = False,
) -> None:
    """Write the calculation book. It is written even when a check fails."""
    _load_pint_alone()
    from .summary import verdict

    if watch:
        from calcengine.commands import watching

        watching.watch(project, output, _report, language=language, templates=templates, since=since)
        return
    with terminal.progress() as progress:
        built = calcengine.build(
            project, output, language=language, templates=templates, since=since, progress=progress
        )
    terminal.say("\n".join([*(f"Wrote {path}" for path in (built.path, *built.side_files)), verdict(built.trace)]))
    raise typer.Exit(int(built.trace.verdict == "fail"))


def _report(outcome: "Built | calcengine.InputError") -> None:
    """One build of a book that is being watched."""
    from .summary import verdict

    if isinstance(outcome, calcengine.InputError):
        lines = [f"error: {problem}" for problem in outcome.problems]
    else:
        lines = [f"Wrote {outcome.path}. {verdict(outcome.trace)}"]
    terminal.say("\n".join([*lines, f"{time.strftime('%H:%M:%S')}  Watching for changes; Ctrl-C stops."]))
    sys.stdout.flush()


class ListingExamples(TyperCommand):
    """A command whose help ends with the names of the examples, which are looked for only then."""

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        from calcengine.commands import examples

        with formatter.section("Examples"):
            formatter.write_dl([(name, "") for name in examples()])


def new(
    folder: Annotated[Path, typer.Argument(help="Where the project goes.")],
    example: Annotated[str, typer.Option(help="One of the examples below.")] = "beam",
) -> None:
    """Start a project from an example."""
    terminal.say(f"Wrote {calcengine.new(folder, example)}")
