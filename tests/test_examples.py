"""What must hold for every example project, and for each kind's own example."""

import html
import re
import tomllib

import jsonschema
import pytest
from typer.testing import CliRunner

import calcengine
from calcengine.book.document import Document
from calcengine.cli import app
from calcengine.commands import examples
from calcengine.core import Trace
from calcengine.core.notation.plain import plain
from calcengine.core.trace.chapter import Procedure
from calcengine.methods import find_kind, kind_names
from calcengine.project import reference
from tests.core.reader import agrees
from tests.glossary import stray_symbols
from tests.meanings import double_meanings
from tests.mentions import doubtful_mentions
from tests.support import ROOT

PROJECTS = {name: ROOT / "projects" / name / "project.toml" for name in examples()}
EVERY = PROJECTS | {f"kind {name}": find_kind(name).example for name in kind_names()}
NAMES = {"calcengine", "Pint", "ANSYS", "APDL", "Abaqus", "CalculiX", "Hermite", "Résal"}
SHEETS_OWN = {"name", "profile", "beams", "sections"}
"""Names that the example sheets define, which print as symbols."""
MATHEMATICS = {
    "sin",
    "cos",
    "tan",
    "sec",
    "cosh",
    "sinh",
    "arctan",
    "arcsin",
    "arccos",
    "exp",
    "min",
    "max",
    "interp",
    "lookup",
    "rad",
    "mrad",
}


@pytest.fixture
def run(calculated):
    return lambda name: calculated(EVERY[name])


@pytest.mark.parametrize("name", EVERY)
def test_it_passes_and_loads_back(name, run):
    trace = run(name).trace
    assert trace.verdict != "fail"
    text = trace.to_json()
    loaded = Trace.from_json(text)
    assert loaded == trace
    assert loaded.to_json() == text


@pytest.mark.parametrize("name", EVERY)
def test_each_chapter_is_whole(name, run):
    for chapter in run(name).trace.chapters:
        assert chapter.purpose and chapter.assumptions and chapter.key_results
        assert "working" in chapter.parts
        assert "inputs" in chapter.parts or chapter.kind == "sheet"
        assert "cross-check" in chapter.parts or (chapter.detail == "brief" and chapter.omitted)


@pytest.mark.parametrize("name", EVERY)
def test_every_printed_substitution_gives_its_printed_result(name, run):
    trace, read = run(name).trace, 0
    for step in trace.steps:
        forms = [plain(form) for form in step.working().forms] if step.id in trace.numbers else []
        if len(forms) == 4 and "…" not in forms[2] and not forms[3].startswith("["):
            assert agrees(*forms[2:]), f"{step.id}: {forms[2]} = {forms[3]}"
            read += 1
    assert read >= 3


@pytest.mark.parametrize("name", EVERY)
def test_every_value_traces_back_to_inputs(name, run):
    trace = run(name).trace
    procedures = {block.id for chapter in trace.chapters for block in chapter.blocks if isinstance(block, Procedure)}
    for step in trace.steps:
        assert step.origin or step.expression is not None or step.uses, step.id
        assert step.procedure in {*procedures, None} or step.id not in trace.numbers, step.id


@pytest.mark.parametrize("name", EVERY)
def test_no_symbol_means_two_things_in_a_chapter(name, run):
    assert double_meanings(run(name).trace) == []


@pytest.mark.parametrize("name", EVERY)
def test_the_symbols_in_its_words_and_equations_are_sound(name, run):
    assert doubtful_mentions(run(name).trace) == []


@pytest.mark.parametrize("name", EVERY)
def test_its_symbols_are_those_of_the_glossary(name, run):
    assert stray_symbols(run(name).trace) == []


@pytest.mark.parametrize("name", PROJECTS)
def test_the_chinese_book_has_no_english(name, run):
    page = Document(run(name).trace, run(name).files, {}, screen=True).html()
    page = re.sub(r"<(style|pre|code)\b.*?</\1>|<(sub|i)>.*?</\2>", " ", page, flags=re.DOTALL)
    text = html.unescape(re.sub(r'<(span|a) [^>]*class="[^"]*\bm\d[^>]*>[^<]*|<[^>]*>', " ", page))
    text = re.sub("|".join(map(re.escape, run(name).files.keys() - {"project.toml"})) or "^", "file.csv", text)
    text = re.sub(r"(?:project\.toml[:：]|设计输入)\s+[\w.-]+", " ", text)  # the key that an input comes from
    text = re.sub(r"[\w-]+\.(?:csv|toml|inp|mac)(?:，“[^”]*”)?|[0-9a-f]{16}", " ", text)
    text = re.sub(r'doi:\S+|\w+ = "[\w-]+"', " ", text)  # a reference, or a line of the project file
    text = re.sub(r"（[a-z_]+(?:\.\w+)*）", " ", text)  # the key that a warning names
    words = set(re.findall(r"[A-Za-zé]*[a-z]{3}[A-Za-z]*", text))
    chapter_ids = {chapter.id for chapter in run(name).trace.chapters}  # as one chapter names another among its inputs
    assert words - NAMES - MATHEMATICS - SHEETS_OWN - chapter_ids == set()


@pytest.mark.parametrize("name", EVERY)
def test_the_schema_accepts_it(name, schema):
    data = tomllib.loads(re.sub(r"date = (\d{4}-\d\d-\d\d)", r'date = "\1"', EVERY[name].read_text(encoding="utf-8")))
    schema.validate(data)
    next(iter(data["calc"].values()))["mistyped"] = 1
    assert not schema.is_valid(data)


@pytest.fixture(scope="module")
def schema():
    return jsonschema.Draft202012Validator(calcengine.project_schema())


def test_each_kind_lists_its_inputs_and_results(monkeypatch, calculated):
    monkeypatch.setattr(reference, "run_project", calculated)
    references = {kind.name: kind for kind in calcengine.kinds()}
    assert all(kind.inputs and kind.results for kind in references.values())
    inputs = {entry.key: (entry.takes, entry.default) for entry in references["cantilever"].inputs}
    assert inputs["length"][1] == "required"
    assert inputs["concrete.unit_weight"][0].startswith("kN/m³, a")
    assert inputs["concrete.unit_weight"][1] == "26 kN/m^3"
    assert ("I_ce", "m⁴") in {(entry.id, entry.unit) for entry in references["cantilever"].results}


def test_all_kinds_are_listed_without_calculating_unless_results_are_asked_for(monkeypatch):
    asked = []
    monkeypatch.setattr(reference, "_example_steps", lambda example: asked.append(example) or ())
    listed = CliRunner().invoke(app, ["kinds"]).stdout
    assert not asked and all(f"{name}: " in listed for name in kind_names()) and "web_thickness" in listed
    CliRunner().invoke(app, ["kinds", "web-shear"])
    CliRunner().invoke(app, ["kinds", "--results"])
    assert len(asked) == 1 + len(kind_names())
