"""What each kind takes and gives, read from the models that validate it and from a run of its example."""

from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo
from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from calcengine.core import Inputs, Measure, Step, TableFile
from calcengine.core.authoring.chapter_inputs import ChapterSpec
from calcengine.core.authoring.table_inputs import TableSpec
from calcengine.core.text import spoken
from calcengine.core.units.units import unit
from calcengine.methods import find_kind, kind_names

from .model import ChapterInput, ProjectInput
from .running import run_project
from .validation import fields_of, models_in


@dataclass(frozen=True)
class InputEntry:
    """A key of a chapter. `takes` is its unit and range, or its choices; `default` may be 'required' or 'optional'.

    A value outside the range in `takes` is refused, and one outside `usual` is a warning.
    """

    key: str
    takes: str
    default: str
    description: str
    usual: str = ""


@dataclass(frozen=True)
class ResultEntry:
    """A step of the kind's example, without the chapter's id."""

    id: str
    unit: str
    description: str


@dataclass(frozen=True)
class KindReference:
    """One kind, with the text of its example."""

    name: str
    title: str
    inputs: tuple[InputEntry, ...]
    results: tuple[ResultEntry, ...]
    example: str


def kinds(name: str | None = None, *, results: bool = True) -> list[KindReference]:
    """The reference of every installed kind, or of the one named.

    Args:
        results: Whether to list each kind's results, for which its example must be calculated.

    Raises:
        InputError: No kind of that name is installed.
    """
    return [_reference(each, results) for each in ([name] if name else kind_names())]


def _reference(name: str, calculated: bool) -> KindReference:
    kind = find_kind(name)
    steps = _example_steps(kind.example) if kind.example and calculated else ()
    results = [
        ResultEntry(id, unit(step.unit).label, spoken(step.description))
        for step in steps
        if (id := step.id.partition(".")[2])
        and step.origin is None
        and any(fnmatchcase(id, one) for one in kind.results)
    ]
    example = kind.example.read_text(encoding="utf-8") if kind.example else ""
    return KindReference(name, spoken(kind.title), tuple(_inputs(kind.inputs, "")), tuple(results), example)


@cache
def _example_steps(example: Path) -> tuple[Step, ...]:
    return run_project(example).trace.steps


def _inputs(model: type[Inputs], prefix: str) -> Iterator[InputEntry]:
    for key, field in fields_of(model).items():
        yield InputEntry(prefix + key, _takes(field), _default(field), field.description or "", _usual(field))
        inside = {dict: ".<name>.", list: "[n]."}.get(_container(field.annotation), ".")
        for inner in models_in(field.annotation):
            if inner is not TableFile:
                yield from _inputs(inner, prefix + key + inside)


def _container(annotation: Any) -> Any:
    return next(
        (get_origin(one) for one in (annotation, *get_args(annotation)) if get_origin(one) in (dict, list)), None
    )


def _takes(field: FieldInfo) -> str:
    for item in field.metadata:
        if isinstance(item, Measure):
            what = unit(item.unit).label or ("whole number" if item.whole else "number")
            return ", ".join([f"list of {what}" if item.most else what, *(bound[0] for bound in item.bounds)])
        if isinstance(item, ChapterSpec):
            return f"id of a {item.kind} chapter"
        if isinstance(item, TableSpec) and not item.columns:
            return "table file with any columns"
        if isinstance(item, TableSpec):
            return "table file: " + ", ".join(c.name if c.required else f"[{c.name}]" for c in item.columns)
    if models := models_in(field.annotation):
        return f"{models[0].shorthand} or table" if models[0].shorthand else "table"
    return " | ".join(_choices(field.annotation)) or "text"


def _usual(field: FieldInfo) -> str:
    measure = next((item for item in field.metadata if isinstance(item, Measure)), None)
    if not measure or not measure.usual_ends:
        return ""
    return " to ".join(measure.usual_ends) + (" in size" if measure.usual_size else "")


def _choices(annotation: Any) -> list[str]:
    if get_origin(annotation) is Literal:
        return [str(choice) for choice in get_args(annotation)]
    return ["true", "false"] if annotation is bool else [c for inner in get_args(annotation) for c in _choices(inner)]


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    if isinstance(field.default, bool):
        return str(field.default).lower()
    return str(field.default) if isinstance(field.default, str | int | float) and field.default != "" else "optional"


class _Generator(GenerateJsonSchema):
    def default_schema(self, schema: Any) -> dict[str, Any]:
        plain = isinstance(schema.get("default"), str | int | float)
        return super().default_schema(schema) if plain else self.generate_inner(schema["schema"])

    def model_schema(self, schema: Any) -> dict[str, Any]:
        table = super().model_schema(schema)
        short = schema["cls"].shorthand
        return {"anyOf": [table, table["properties"][short]]} if short else table


def project_schema() -> dict[str, Any]:
    """A JSON Schema of the project file, for editors. It checks keys and types; `check` goes on to units and ranges."""
    models = {name: find_kind(name).inputs for name in kind_names()}
    every = [(model, "validation") for model in (ProjectInput, ChapterInput, *models.values())]
    refs, schema = models_json_schema(every, schema_generator=_Generator)  # type: ignore[arg-type]

    def definition(model: type[Inputs]) -> dict[str, Any]:
        return dict(schema["$defs"][refs[model, "validation"]["$ref"].rpartition("/")[2]])

    shared = definition(ChapterInput)["properties"] | {"kind": {"enum": list(models)}}
    branches = [
        {
            "if": {"properties": {"kind": {"const": name}}, "required": ["kind"]},
            "then": (own := definition(model)) | {"properties": shared | own["properties"]},
        }
        for name, model in models.items()
    ]
    root = definition(ProjectInput)
    chapter = {"type": "object", "required": ["kind"], "properties": shared, "allOf": branches}
    root["properties"] = root["properties"] | {"calc": {"type": "object", "additionalProperties": chapter}}
    return {"$schema": _Generator.schema_dialect, **root, "title": "calcengine project", **schema}
