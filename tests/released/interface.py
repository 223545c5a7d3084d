"""The interface of the installed release, as data: names, arguments, flags, project keys and the examples' ids.

`python -m tests.released.interface FOLDER` records it, with the example projects, for a new release. The record of
an earlier release is never made again.
"""

import inspect
import json
import shutil
import sys
from importlib import import_module
from pathlib import Path

import typer

import calcengine
from calcengine.cli import app
from calcengine.core import Inputs

PUBLIC = (
    "calcengine.core",
    "calcengine.core.formula",
    "calcengine.core.functions",
    "calcengine.core.units",
    "calcengine.methods",
    "calcengine.methods.materials",
    "calcengine.methods.shared",
)
"""The modules that a kind may import. With `calcengine` itself, they hold every public name."""


def arguments(thing):
    """Each argument as `name`, with `=` after it if it is optional and `*` before it if it is keyword-only."""
    if inspect.isclass(thing) and issubclass(thing, Inputs):
        return "*...data"  # its fields are project keys, and pydantic lists them only once it has been used
    try:
        parameters = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return None
    stars = {"KEYWORD_ONLY": "*", "VAR_POSITIONAL": "...", "VAR_KEYWORD": "*..."}
    return " ".join(stars.get(p.kind.name, "") + p.name + ("" if p.default is p.empty else "=") for p in parameters)


def names():
    """Every public name and its classes' members, with the arguments of what is called."""
    found = {}
    for home in ("calcengine", *PUBLIC):
        module = import_module(home)
        for name in module.__all__:
            thing = getattr(module, name)
            found[f"{home}:{name}"] = arguments(thing) if inspect.isfunction(thing) or inspect.isclass(thing) else None
            if inspect.isclass(thing):
                own = [base for base in thing.__mro__ if base.__module__.startswith("calcengine")]
                for member in sorted({member for base in own for member in vars(base)}):
                    if not member.startswith(("_", "model_")):
                        value = getattr(thing, member, None)
                        found[f"{home}:{name}.{member}"] = arguments(value) if inspect.isfunction(value) else None
    return found


def flags(command=None, path="calcengine"):
    """Each command's arguments, in order, and its flags. A required one ends in `!`."""
    command = command or typer.main.get_command(app)
    spellings = [(name, p.required) for p in command.params for name in (*p.opts, *p.secondary_opts)]
    found = {path: " ".join(name + ("!" if required else "") for name, required in spellings)}
    for name, inner in getattr(command, "commands", {}).items():
        found |= flags(inner, f"{path} {name}")
    return found


def keys():
    """The keys of each kind."""
    return {kind.name: " ".join(entry.key for entry in kind.inputs) for kind in calcengine.kinds(results=False)}


def ids(trace):
    """The ids of a trace's steps and checks."""
    return [item.id for item in (*trace.steps, *trace.checks)]


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    examples = Path(calcengine.__file__).parent.parent / "projects"
    shutil.copytree(examples, folder, ignore=shutil.ignore_patterns("book*"))
    for project in sorted(folder.iterdir()):
        (project / "ids.txt").write_text("\n".join(ids(calcengine.check(project))) + "\n", encoding="utf-8")
    record = {"names": names(), "flags": flags(), "keys": keys()}
    (folder / "interface.json").write_text(json.dumps(record, indent=1) + "\n", encoding="utf-8")
