"""The command that lists the kinds."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import astuple
from typing import Annotated

import typer

import calcengine

from . import terminal


def kinds(
    kind: Annotated[str | None, typer.Argument(help="One kind; its results and example are printed too.")] = None,
    schema: Annotated[bool, typer.Option("--schema", help="Print a JSON Schema of the project file.")] = False,
    results: Annotated[bool, typer.Option("--results", help="List every kind's results too. This is slower.")] = False,
) -> None:
    """List each kind's inputs, units and defaults."""
    if schema:
        terminal.emit(json.dumps(calcengine.project_schema(), ensure_ascii=False, indent=1) + "\n")
        return
    for reference in calcengine.kinds(kind, results=results or bool(kind)):
        lines = [f"{reference.name}: {reference.title}", ""]
        rows = [(entry.key, entry.takes, entry.usual, entry.default, entry.description) for entry in reference.inputs]
        lines += _aligned([("INPUT", "TAKES", "USUAL", "DEFAULT", "DESCRIPTION"), *rows])
        if reference.results:
            lines += [
                "",
                *_aligned([("RESULT OF THE EXAMPLE", "UNIT", "DESCRIPTION"), *map(astuple, reference.results)]),
            ]
        if kind and reference.example:
            lines += ["", "Example:", "", reference.example.rstrip()]
        terminal.say("\n".join(lines) + "\n")
    terminal.say("A value outside TAKES is refused, and one outside USUAL is a warning.")
    terminal.say("A unit stands for its dimension. Every chapter also takes title, notes, figures, compare and detail.")
    if not (kind or results):
        terminal.say("Name a kind to see its results and its example, or add --results for every kind's results.")


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [min(max(map(len, column)), 40) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
