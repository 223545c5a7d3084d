"""Inputs that are set for one run, in place of the project file's."""

import copy
import re
import tomllib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, get_args, get_origin

from calcengine.core import InputError, Inputs, Problem, Trace, catalogue, excerpt, normalise, suggest
from calcengine.core.trace.chapter import Notice
from calcengine.methods import find_kind

from .model import plain_code
from .validation import fields_of, models_in

_ = catalogue(__file__)

Overrides = Mapping[str, object]
"""Values by key. A key is a chapter's id and a place in its table, such as `girder.spans.2`."""


def typed_value(text: str) -> object:
    """A value from the command line: TOML where it is that, such as a number or a list, and otherwise text."""
    with suppress(tomllib.TOMLDecodeError, RecursionError):
        parsed = tomllib.loads(f"value = {text}")
        if list(parsed) == ["value"]:
            return parsed["value"]
    return text.strip()


def split_settings(settings: Iterable[str]) -> dict[str, str]:
    """The value of each `KEY=VALUE`, by its key."""
    values: dict[str, str] = {}
    for text in settings:
        key, _equals, value = (part.strip() for part in text.partition("=" if "=" in text else "＝"))
        if not (key and value):
            raise InputError(f"found {excerpt(text)}; KEY=VALUE is expected, as in 'web.web_thickness=14 mm'")
        if key in values:
            raise InputError(f"{excerpt(key)} is given twice")
        values[key] = value
    return values


def overridden(data: dict[str, Any], overrides: Overrides) -> dict[str, Any]:
    """A project's tables with these values in them. A key that its chapter does not take is refused."""
    data = copy.deepcopy(data)
    for key, value in overrides.items():
        try:
            id = chapter_of(data, key)
            _put(data["calc"][id], _parts(data, key)[1:], value)
        except InputError as error:
            raise InputError(Problem(f"cannot set {excerpt(key)}: {error}")) from None
    return data


def with_overrides_named(trace: Trace, overrides: Overrides) -> Trace:
    """The trace with a warning for each override, so that it is never taken for the project file's."""
    data: dict[str, Any] = {"calc": {chapter.id: {} for chapter in trace.chapters}}
    notices, places = [], []
    for key, value in overrides.items():
        id = chapter_of(data, key)
        notices.append(Notice(id, _("{key} is set to {value} for this run only.", key=key, value=str(value))))
        places.append(".".join([id, *_parts(data, key)[1:], ""]))
    steps = [
        replace(step, origin=_("set for this run")) if step.origin and f"{step.id}.".startswith(tuple(places)) else step
        for step in trace.steps
    ]
    return replace(trace, steps=tuple(steps), warnings=(*notices, *trace.warnings))


def chapter_of(data: dict[str, Any], key: str) -> str:
    """The id of the chapter that a key belongs to."""
    chapters = data["calc"] if isinstance(data.get("calc"), dict) else {}
    ids = {str(id).replace("-", "_"): str(id) for id, table in chapters.items() if isinstance(table, dict)}
    first = _parts(data, key)[0]
    if first.replace("-", "_") not in ids:
        hint = suggest(first, ids.values()) or f"; a key starts with one of {', '.join(ids.values())}"
        raise InputError(f"there is no chapter {excerpt(first)}{hint}")
    return ids[first.replace("-", "_")]


def _parts(data: dict[str, Any], key: str) -> list[str]:
    """`spans[2]` is `spans.2`, and `calc.` may stand first, as it does in the file."""
    parts = re.sub(r"\[(\d+)\]", r".\1", normalise(key).strip()).split(".")
    is_chapter = isinstance(data.get("calc"), dict) and "calc" in data["calc"]
    return parts[1:] if parts[0] == "calc" and parts[1:] and not is_chapter else parts


def _put(chapter: dict[str, Any], parts: list[str], value: object) -> None:
    model = find_kind(plain_code(str(chapter.get("kind")))).inputs
    if not parts:
        raise InputError("a key of the chapter must follow its id")
    if parts[0] not in fields_of(model) and "given" in fields_of(model):
        parts = ["given", *parts]  # an input of a sheet is named in its text, not by a key
    _put_in_table(chapter, model, parts, value)


def _put_in_table(table: dict[str, Any], model: type[Inputs], parts: list[str], value: object) -> None:
    key, *rest = parts
    fields = fields_of(model)
    if key not in fields:
        raise InputError(f"unknown key {excerpt(key)}{suggest(key, fields) or '; the keys are ' + ', '.join(fields)}")
    if not rest:
        table[key] = value
        return
    annotation = fields[key].annotation
    inner = next((each for each in models_in(annotation) if rest[0] in fields_of(each)), None)
    inner = inner or next(iter(models_in(annotation)), None)
    if isinstance(table.get(key), list):
        _put_in_entry(table[key], _position(table[key], rest[0]), inner, rest[1:], value)
    elif any(get_origin(one) is dict for one in (annotation, *get_args(annotation))):
        entries = table.setdefault(key, {})
        if not isinstance(entries, dict) or (rest[1:] and rest[0] not in entries):
            raise InputError(f"{key} has no entry {excerpt(rest[0])}")
        _put_in_entry(entries, rest[0], inner, rest[1:], value)
    else:
        _put_in_entry(table, key, inner, rest, value)


def _put_in_entry(holder: Any, place: str | int, model: type[Inputs] | None, parts: list[str], value: object) -> None:
    if not parts:
        holder[place] = value
        return
    if model is None:
        raise InputError(f"{place} is one value here, and has no part {excerpt(parts[0])}")
    held = holder[place] if isinstance(place, int) else holder.get(place, {})
    if not isinstance(held, dict):
        held = {model.shorthand: held} if model.shorthand else {}
    holder[place] = held
    _put_in_table(held, model, parts, value)


def _position(entries: list[Any], typed: str) -> int:
    if not typed.isdecimal() or len(typed) > 9 or not 1 <= int(typed) <= len(entries):
        raise InputError(f"there is no entry {excerpt(typed)}; this list's entries count from 1 to {len(entries)}")
    return int(typed) - 1
