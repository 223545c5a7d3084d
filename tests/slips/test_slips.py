"""No slip of a decimal point or a unit prefix turns a failing design into a pass in silence.

Each `<kind>*.toml` here is a failing design, and a kind's files together hold all its numeric keys. Every number is
multiplied and divided by 10 and by 1000. A file's `[plausible]` table names the slips that pass with no warning, since
a real design could have that value, as `"chapter.key" = ["×10"]`. The last chapter is the one that is walked.
"""

import json
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

from calcengine.core import Given, InputError, Measure
from calcengine.core.authoring.table_inputs import TableSpec
from calcengine.core.units import unit
from calcengine.methods import find_kind, kind_names
from calcengine.project import run_files
from calcengine.project.model import ChapterInput
from calcengine.project.overrides import overridden
from calcengine.project.validation import contents, fields_of, models_in, validate

HERE = Path(__file__).parent
DESIGNS = sorted(path.name for path in HERE.glob("*.toml"))
FACTORS = {"×10": 10, "÷10": 0.1, "×1000": 1000, "÷1000": 0.001}


def measures(model, prefix=""):
    """Each numeric key of a model, with its measure, and whether it is a column of a table file."""
    for key, field in fields_of(model).items():
        for item in field.metadata:
            if isinstance(item, Measure):
                yield prefix + key, item, False
            elif isinstance(item, TableSpec):
                yield from ((f"{prefix}{key}.{c.name}", c.measure, True) for c in item.columns if c.measure)
        for inner in models_in(field.annotation):
            yield from measures(inner, f"{prefix}{key}.")


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {toml(item)}" for key, item in value.items()) + "}"
    return "[" + ", ".join(map(toml, value)) + "]" if isinstance(value, list) else json.dumps(value, ensure_ascii=False)


def run(project):
    text = "\n".join(f"{key} = {toml(value)}" for key, value in project.items())
    files = {path.name: path.read_bytes() for path in HERE.glob("*.csv")}
    return run_files({"project.toml": text.encode(), **files}, "project.toml").trace


def load(name):
    """The project, its plausible slips, and the id of the chapter to walk."""
    project = tomllib.loads((HERE / name).read_text(encoding="utf-8"))
    return project, project.pop("plausible", {}), list(project["calc"])[-1]


def typed(chapter):
    """Each quantity that a chapter's table holds."""
    own = {key: value for key, value in chapter.items() if key not in ChapterInput.model_fields}
    spec = validate(find_kind(chapter["kind"]).inputs, own, "")
    return [item for _, item, _ in contents(spec, own) if isinstance(item, Given) and not item.is_default]


def scaled(value, factor):
    if isinstance(value, list):
        return [scaled(item, factor) for item in value]
    if isinstance(value, str):
        return re.sub(r"^-?[\d.]+(e-?\d+)?", lambda number: f"{float(number[0]) * factor:.10g}", value)
    return float(f"{value * factor:.10g}")


def slipped(project, id, key, factor):
    value = project["calc"][id]
    for part in key.split("."):
        value = value[int(part) - 1 if part.isdigit() else part]
    return overridden(project, {f"{id}.{key}": scaled(value, factor)})


def is_usual(given):
    _, value, shown = given.read(None)
    values = value if isinstance(value, tuple) else (value,)
    return not given.measure.unusual([item * shown.factor / unit(given.measure.unit).factor for item in values])


@pytest.mark.parametrize("kind", kind_names())
def test_every_numeric_key_has_a_usual_range_and_is_walked(kind):
    found = list(measures(find_kind(kind).inputs))
    assert [key for key, measure, _ in found if not measure.usual_ends] == []
    chapters = [project["calc"][id] for project, _, id in map(load, DESIGNS)]
    walked = {id(given.measure) for chapter in chapters if chapter["kind"] == kind for given in typed(chapter)}
    assert [key for key, measure, is_column in found if not is_column and id(measure) not in walked] == []


@pytest.mark.parametrize("name", DESIGNS)
def test_no_slip_passes_in_silence(name):
    project, plausible, id = load(name)
    design = run(project)
    assert design.verdict == "fail" or not design.counted_checks
    silent = {}
    for given in typed(project["calc"][id]):
        assert is_usual(given), given.key
        if not np.any(given.read(None)[1]):  # no factor changes a zero
            continue
        for words, factor in FACTORS.items():
            changed = slipped(project, id, given.key, factor)
            try:
                # A value outside its usual range always warns, as the next test shows, so it need not be calculated.
                if not all(map(is_usual, typed(changed["calc"][id]))):
                    continue
                trace = run(changed)
            except InputError:
                continue
            if trace.verdict == "pass" and len(set(trace.warnings) - set(design.warnings)) == 0:
                silent.setdefault(f"{id}.{given.key}", []).append(words)
    assert silent == plausible


@pytest.mark.parametrize("name", DESIGNS)
def test_an_unusual_value_is_named_in_a_warning(name):
    project, _, id = load(name)
    for given in typed(project["calc"][id]):
        changed = slipped(project, id, given.key, 10)
        try:
            if all(map(is_usual, typed(changed["calc"][id]))):
                continue
            warnings = run(changed).warnings
        except InputError:
            continue
        assert any(f"({given.key})" in str(notice.text) for notice in warnings)
        return
    pytest.fail("ten times every value is usual or refused")


@pytest.mark.parametrize("kind", kind_names())
def test_a_sound_example_gets_no_warning(kind, calculated):
    assert calculated(find_kind(kind).example).trace.warnings == ()
