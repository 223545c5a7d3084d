"""`diff` and the page of changes report every key that is no calculation, and `verify` holds that page to the book."""

import hashlib
from dataclasses import fields, replace

import pytest

import calcengine
from calcengine.audit.diff.since import changes_since
from calcengine.book.document import Document
from calcengine.core import Cover, Text
from calcengine.core.trace.changes import Change, Since
from calcengine.project.model import BookInput, ChapterInput, FigureInput, RevisionInput, SignoffInput, StandardInput
from calcengine.signoff.changes_page import false_changes
from calcengine.signoff.reading.reader import read_pages
from tests.audit.beams import project
from tests.support import calculate, sheet

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="9"/>'
FILES = {"a.svg": SVG.format(10), "b.svg": SVG.format(20)}
PROJECT = """format = 1
[book]
title = "Beam"
project = "North bridge"
number = "N-1.1"
revision = "A"
date = "2026-01-05"
language = "en"
organisation = "Office one"
logo = "a.svg"
history = [{ revision = "0", date = "2025-12-01", description = "Draft", by = "Drafter" }]
figures = [{ file = "a.svg", caption = "Elevation", height = "30 mm" }]
description = "A span of 6.5 m.\\n\\nIt has one lane."
basis = ["JTG D60-2015"]
standards = [{ item = "Design life", value = "50 years" }]
not_checked = ["Wind."]
conclusion = { en = "See volume 2.1.", zh = "见第二册。" }
detail = "full"
[signoff]
prepared = "Designer"
checked = "Checker"
approved = "Approver"
authorised = "Chief"
""" + sheet("L = 6 m\ncheck L <= 7 m # Span", "beam")
PROJECT += 'title = "Girder"\nnotes = "Assumed."\nfigures = [{ file = "b.svg", caption = "Section" }]\n'
EDITS = {
    "BookInput.title": ('"Beam"', '"Slab"'),
    "BookInput.project": ("North", "South"),
    "BookInput.number": ("N-1.1", "N-1.2"),
    "BookInput.revision": ('"A"', '"B"'),
    "BookInput.date": ("2026-01-05", "2026-02-06"),
    "BookInput.language": ('language = "en"', 'language = "zh"'),
    "BookInput.organisation": ("Office one", "Office two"),
    "BookInput.logo": ('logo = "a.svg"', 'logo = "b.svg"'),
    "BookInput.history": ("history = [", 'history = [{ revision = "1" }, '),
    "BookInput.figures": ("figures = [{", 'figures = ["b.svg", {'),
    "BookInput.description": ("6.5 m", "7.5 m"),
    "BookInput.basis": ("D60-2015", "D60-2004"),
    "BookInput.standards": ("standards = [", 'standards = ["Class I", '),
    "BookInput.not_checked": ("Wind", "Ice"),
    "BookInput.conclusion": ("volume 2.1", "volume 3.1"),
    "BookInput.detail": ('"full"', '"brief"'),
    "RevisionInput.revision": ('"0"', '"00"'),
    "RevisionInput.date": ("2025-12-01", "2025-12-02"),
    "RevisionInput.description": ('"Draft"', '"Tender"'),
    "RevisionInput.by": ("Drafter", "Editor"),
    "FigureInput.file": ('file = "a.svg"', 'file = "b.svg"'),
    "FigureInput.caption": ("Elevation", "Plan"),
    "FigureInput.height": ("30 mm", "40.5 mm"),
    "StandardInput.item": ("Design life", "Service life"),
    "StandardInput.value": ("50 years", "100 years"),
    "SignoffInput.prepared": ("Designer", "Second designer"),
    "SignoffInput.checked": ("Checker", "Second checker"),
    "SignoffInput.approved": ("Approver", "Second approver"),
    "SignoffInput.authorised": ('"Chief"', '""'),
    "ChapterInput.title": ("Girder", "Stringer"),
    "ChapterInput.notes": ("Assumed", "Measured"),
    "ChapterInput.figures": ("Section", "Detail"),
    "ChapterInput.detail": ("notes =", 'detail = "brief"\nnotes ='),
}
CALCULATED = {"ChapterInput.kind", "ChapterInput.compare"}
"""These make steps, which are compared as any other."""


def edited(*edits):
    text = PROJECT
    for old, new in edits:
        assert old in text
        text = text.replace(old, new, 1)
    return text


def book(*edits):
    return calculate("", FILES, head=edited(*edits))


@pytest.fixture(scope="module")
def old():
    return book()


def test_every_key_has_its_edit():
    models = (BookInput, RevisionInput, FigureInput, StandardInput, SignoffInput, ChapterInput)
    assert {f"{model.__name__}.{key}" for model in models for key in model.model_fields} == {*EDITS, *CALCULATED}
    assert {field.name for field in fields(Cover)} == {*BookInput.model_fields, "signoff"}


@pytest.mark.parametrize("key", EDITS)
def test_an_edit_is_reported_and_its_row_is_true_only_of_the_new_book(old, key):
    new = book(EDITS[key])
    since = changes_since(old, new)
    assert since.changes and {change.subject for change in since.changes} == {"choice"} and not since.changed
    assert list(false_changes(replace(new, since=since))) == []
    assert list(false_changes(replace(old, since=since)))


def test_only_the_paragraph_that_differs_is_shown(old):
    text = calcengine.diff(old, book(EDITS["BookInput.description"], EDITS["BookInput.detail"])).text()
    assert "front matter (2)" in text and "A span of 6.5 m. → A span of 7.5 m." in text
    assert "in full → in brief" in text and "one lane" not in text and "Changed inputs" not in text


def test_a_change_in_the_other_language_says_so(old):
    assert "only the Chinese differs" in calcengine.diff(old, book(("第二册", "第三册"))).text()


def test_a_conclusion_that_is_no_longer_printed_is_reported():
    words = '{ en = "See volume 2.1.", zh = "见第二册。" }'
    assert "removed: printed" in calcengine.diff(book((words, "true")), book((words, "false"))).text()


def test_line_breaks_within_a_paragraph_are_no_change(old):
    assert not calcengine.diff(old, book(("has one", "has\\n  one")))


def test_building_in_another_language_is_no_change_from_an_earlier_project(tmp_path):
    same = project(tmp_path / "beam")
    assert calcengine.build(same, tmp_path / "b.xlsx", language="zh", since=same).trace.since.changes == ()


def test_the_rows_that_0_2_0_wrote_are_still_true(old):
    rows = [
        ("book.basis", Text("Design basis", "设计依据"), "JTG D60-2015"),
        ("book.standards", "Design life", "50 years"),
        ("beam.b.svg", Text("Picture", "附图"), hashlib.sha256(FILES["b.svg"].encode()).hexdigest()[:12]),
    ]
    changes = tuple(Change("choice", id, description, None, now) for id, description, now in rows)
    assert list(false_changes(replace(old, since=Since("", "", (), changes)))) == []


def test_a_later_version_can_read_a_page_with_all_of_them(old, tmp_path):
    edits = [edit for key, edit in EDITS.items() if key not in ("BookInput.language", "FigureInput.file")]
    for name, text in {**FILES, "project.toml": edited(*edits)}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    built = calcengine.build(tmp_path, since=old)
    found = read_pages(built.path.read_bytes(), built.trace, {})
    assert (found.differences, found.doubts) == ([], [])


def test_a_reissue_is_listed_but_is_no_change_of_the_calculation(old):
    new = book(EDITS["BookInput.revision"], EDITS["BookInput.date"])
    difference = calcengine.diff(old, new)
    assert not difference and "A → B" in difference.text() and "No change in any input" in difference.text()
    assert calcengine.diff(old, book(EDITS["BookInput.revision"], EDITS["BookInput.description"]))
    files = {name: text.encode() for name, text in FILES.items()}
    page = Document(replace(new, since=changes_since(old, new)), files, {}).html()
    assert "No input, formula, result or verdict has changed." in page and "Changes to the cover" in page
