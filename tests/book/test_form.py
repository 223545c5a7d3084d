"""The book's form: front matter, the overall conclusion, numbers that can be found, and brief chapters."""

import html
import io
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from pypdf import PdfReader

from calcengine.audit.diff.difference import diff
from calcengine.audit.diff.since import changes_since
from calcengine.audit.explain.graph import Graph
from calcengine.book import render_pdf
from calcengine.book.document import Document
from calcengine.cli.summary import summary
from calcengine.core import Calculation, Cover, Trace, column
from calcengine.core.formula.expression import printed_refs
from calcengine.core.trace.chapter import Shown
from calcengine.methods import find_kind
from calcengine.signoff.changes_page import false_changes
from calcengine.signoff.reading.reader import PagesRead, read_pages
from tests.support import HEAD, ROOT, calculate, refusal, sheet

FRONT = '''description = """A span of 6.5 m.

It carries <b>one</b> lane."""
basis = ["JTG D60-2015", { en = "Site report", zh = "地勘报告" }]
standards = { "Design load" = "Highway I", "Design life" = 100 }
not_checked = ["Earthquake."]
conclusion = "The piers are in volume 2."
'''
# M = 10 × 6² / 8 = 45 kN·m, which is 0.75 of its limit; V = 10 × 6 / 2 = 30 kN, which is 0.6 of its own.
BEAM = sheet("L = 6 m\nq = 10 kN/m\nM = q * L^2 / 8 -> kN*m\ncheck M <= 60 kN*m # Bending", "beam")
PAD = sheet("V = beam.q * beam.L / 2 -> kN\ncheck V <= 50 kN # Shear", "pad")
LABEL = r"\((\d+\.\d+)\)"


def page(trace, templates=None, **options):
    return Document(trace, {}, templates or {}, **options).html().partition("<body>")[2]


def text(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def in_chinese(trace):
    return replace(trace, book=replace(trace.book, language="zh"))


@cache
def fronted(chapters=BEAM + PAD):
    return calculate(chapters, head=HEAD + FRONT)


@cache
def example(kind):
    """A kind's example, in full and in brief."""
    typed = find_kind(kind).example.read_text(encoding="utf-8")
    return [calculate("", head=typed.replace("[book]\n", f'[book]\ndetail = "{one}"\n')) for one in ("full", "brief")]


def without_figures(trace):
    """Drawing is most of the cost of a page."""
    chapters = [
        replace(one, parts={name: tuple(b for b in blocks if b.type != "figure") for name, blocks in one.parts.items()})
        for one in trace.chapters
    ]
    return replace(trace, chapters=tuple(chapters))


def test_front_matter_is_printed_in_order_and_stays_text():
    printed = text(page(Trace.from_json(fronted().to_json())).partition("</nav>")[2])
    wanted = [
        "The project A span of 6.5 m. It carries <b>one</b> lane.",
        "Design basis JTG D60-2015 Site report",
        "Design load Highway I Design life 100",
        "Every check passes (2 of 2). Items not checked: 1.",
        "the design meets the requirements that were checked.",
        "The highest utilisation is 0.75, at step (1.4): Bending.",
        "This conclusion does not cover",
        "The piers are in volume 2.",
        "The whole book 1 Earthquake.",
    ]
    places = [printed.index(words) for words in wanted]
    assert places == sorted(places)
    assert "   not checked: Earthquake." in summary(fronted())


def test_the_manuals_example():
    typed = re.search("```toml\n(.*?)```", (ROOT / "docs" / "book.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    trace = calculate("", head=typed)
    assert (trace.verdict, len(trace.not_checked), len(trace.book.roles)) == ("pass", 2, 4)


@pytest.mark.parametrize(
    ("chapters", "said"),
    [
        (BEAM + PAD.replace("50 kN", "20 kN"), "It must be revised and checked again for: Chapter 2: Shear (2.2)"),
        (sheet("a = 1 m"), "does not show that the design is adequate"),
    ],
)
def test_the_conclusion_claims_no_more_than_the_checks(chapters, said):
    printed = text(page(fronted(chapters)))
    assert said in printed
    assert "design meets" not in printed


@pytest.mark.parametrize(
    ("keys", "concluded"),
    [("", False), ("conclusion = true", True), ('basis = ["A"]', True), ('basis = ["A"]\nconclusion = false', False)],
)
def test_the_conclusion_is_optional(keys, concluded):
    assert ("Overall conclusion" in page(calculate(BEAM, head=f"{HEAD}{keys}\n"))) == concluded


@pytest.mark.parametrize("keys", ['detail = "short"', "conclusion = 3", "basis = [1.5]", "standards = [{ value = 1 }]"])
def test_bad_front_matter_is_refused_by_its_key(keys):
    assert f"book.{keys.split()[0]}" in refusal(BEAM, head=f"{HEAD}{keys}\n")


def test_diff_names_a_changed_basis_standard_and_omission():
    new = calculate(BEAM + PAD, head=HEAD + FRONT.replace("Highway I", "Highway II").replace("D60-2015", "D60-2004"))
    changes = {(change.before, change.after) for change in diff(fronted(), new).changes}
    assert changes == {("Highway I", "Highway II"), ("JTG D60-2015", None), (None, "JTG D60-2004")}
    since = changes_since(fronted(), new)
    assert list(false_changes(replace(new, since=since))) == []
    assert len(list(false_changes(replace(fronted(), since=since)))) == 2
    assert "Wind." in diff(fronted(), calculate(BEAM + PAD, head=HEAD + FRONT.replace("Earthquake", "Wind"))).text()


@pytest.mark.parametrize(("language", "limit"), [("en", "20 kN"), ("zh", "50 kN")])
def test_chapters_start_pages_and_the_front_matter_is_read_back(language, limit):
    trace = fronted(BEAM + PAD.replace("50 kN", limit))
    trace = replace(trace, book=replace(trace.book, language=language))
    pdf = render_pdf(trace, {}, {})
    reader = PdfReader(io.BytesIO(pdf))
    starts = [reader.get_destination_page_number(mark) for mark in reader.outline if not isinstance(mark, list)]
    assert starts[:5] == [1, 2, 3, 4, 5]  # the contents, the general part, the summary and two chapters
    assert read_pages(pdf, trace, {}) == PagesRead([], [])

    bending, shear = trace.checks
    other = replace(trace, book=replace(trace.book, description="A span of 7.5 m."))
    found = read_pages(pdf, replace(other, checks=(replace(bending, utilisation=0.95), shear)), {})
    assert "the summary of beam" in " ".join(found.differences)
    assert any("a utilisation of 0.95" in line and "利用率最大" in line for line in found.differences) == shear.passed
    assert "the front matter does not show" in " ".join(found.doubts)


@pytest.mark.parametrize(("kind", "brief"), [("cantilever", False), ("continuous-girder", True)])
def test_every_number_stands_on_paper_where_its_step_does(kind, brief):
    trace = without_figures(example(kind)[brief])
    printed = page(trace).partition("<main>")[2]
    stated = re.findall(rf'class="no[^"]*">{LABEL}', printed)
    stated += re.findall(LABEL, " ".join(re.findall(r'<tr class="labels">.*?</tr>|<th id=.*?</th>', printed)))
    assert set(stated) == set(trace.numbers.values())
    assert not re.search(rf"{LABEL}–|Uses:", printed)


@pytest.mark.parametrize("kind", ["cantilever", "continuous-girder"])
def test_a_brief_book_prints_what_governs_and_its_trace_keeps_everything(kind):
    full, brief = example(kind)
    brief = Trace.from_json(brief.to_json())
    assert (brief.steps, brief.checks, brief.warnings) == (full.steps, full.checks, full.warnings)
    assert Graph(brief).items == Graph(full).items
    assert brief.numbers.keys() < full.numbers.keys()
    for whole, short in zip(full.chapters, brief.chapters, strict=True):
        assert sorted(map(repr, whole.blocks)) == sorted(map(repr, [*short.blocks, *short.omitted]))
    formulas = {step.id: step.expression for step in brief.steps} | {c.id: c.condition for c in brief.checks}
    shown = [block.id for chapter in brief.chapters for block in chapter.blocks if isinstance(block, Shown)]
    worked = [formulas[id] for id in shown if formulas[id] is not None]
    assert {id for formula in worked for id in printed_refs(formula)} <= brief.numbers.keys()
    assert {check.id for check in brief.checks} <= set(shown)


def test_a_brief_girder_keeps_its_drawings():
    full, brief = (
        [block for block in trace.chapters[0].blocks if block.type == "figure" and not block.panels[0].x]
        for trace in example("continuous-girder")
    )
    assert brief == full != []


def test_a_brief_chapter_keeps_what_another_cites_and_drops_an_emptied_heading():
    first = Calculation("a")
    L = first.given("L", "6 m")
    first.heading("Governing")
    half = first.step("half", L / 2)
    first.check("short", first.step("reach", half + L) <= 2 * L)
    first.heading("Aside")
    first.text("Only of interest.")
    first.step("area", L**2)
    first.heading("Lent")
    third = first.step("third", L / 3)
    second = Calculation("b", after=first)
    second.step("twice", 2 * third)
    trace = first.trace(Cover("Book", detail="brief"), second)
    assert list(trace.numbers) == ["a.L", "a.half", "a.reach", "a.short", "a.third", "b.twice"]
    printed = text(page(trace))
    assert ("Aside" in printed, "Only of interest" in printed, printed.count("printed in brief")) == (False, False, 1)
    assert printed.count("1.2.2 Lent") == 2  # in the contents, and in the chapter


def test_a_chapter_overrides_the_books_detail():
    trace = calculate(BEAM + 'detail = "full"\n' + PAD, head=HEAD + 'detail = "brief"\n')
    assert [chapter.detail for chapter in trace.chapters] == ["full", "brief"]


def stations(places):
    calc = Calculation("c")
    x = calc.given("x", places, unit="m", show=False)
    y = calc.step("y", x * calc.given("k", [1, 5, 0.001, 1, 1]))
    calc.check("low", y <= calc.given("y_0", "80 m"))
    calc.table("Along", [column("Place", x), column("Height", y)])
    return calc.trace()


def test_an_element_is_named_by_its_row_where_that_is_unambiguous():
    printed = text(page(stations([0, 12.5, 20, 30, 40])))
    assert "[worked for x = 12.5 m ; see Table 1-2]" in printed
    assert "[ x = 12.5 m governs]" in printed
    assert "[value 2 governs]" in text(page(stations([12.5, 12.5, 20, 30, 40])))


def test_a_row_named_in_chinese_gets_no_stray_spaces():
    calc = Calculation("c")
    y = calc.step("y", 2 * calc.given("k", [5, 1, 1, 1, 1]))
    calc.table("表", [column("梁段", ["墩顶块", "乙块", "丙块", "丁块", "戊块"]), column("值", y)])
    assert "以墩顶块为例" in page(in_chinese(calc.trace()))


def test_numbers_stand_under_the_middle_of_their_heading():
    """Whole numbers of one or two digits are 1 em wide together, and a cell has 0.8 em of padding at its left."""
    calc = Calculation("c")
    calc.table("Few", [column("A long heading", calc.given(name, [5, 20], show=False)) for name in "ab"])
    printed = page(calc.trace())
    width, size = map(float, re.search(r'class="grid[^>]*width: ([\d.]+)%; font-size: ([\d.]+)', printed).groups())
    room = 482 * width / 100 / size / 2 - 0.8
    pads = [float(pad) for pad in re.findall(r"padding-right: ([\d.]+)em", printed)]
    assert pads == pytest.approx([(room - 1) / 2] * 4, abs=0.1)


def test_a_chinese_book_words_origins_and_a_single_check_in_chinese():
    printed = text(page(in_chinese(without_figures(example("cantilever")[0]))).partition("参考文献与计算记录</h1>")[0])
    assert "设计输入 length" in printed
    assert ".toml" not in printed
    assert "均满足" not in text(page(in_chinese(calculate(BEAM))))


def copies():
    """Each template that a release had and that has changed since, alone and then with that release's others."""
    for folder in sorted(Path(__file__).parent.glob("templates-*")):
        paths = sorted(folder.iterdir())
        yield from (pytest.param([path], id=f"{folder.name}/{path.name}") for path in paths)
        yield pytest.param(paths, id=folder.name)


@pytest.mark.parametrize("paths", list(copies()))
def test_a_firms_copies_of_earlier_templates_still_work(paths):
    calc = Calculation("c")
    calc.heading("Halves")
    L = calc.given("L", "6 m")
    half = calc.procedure("halving", "Halving", uses=[L], method="By folding").result("h", 3, "Half", unit="m")
    calc.table("Parts", [column("Length", [half, calc.step("third", L / 3, show=False)])])
    calc.check("short", half <= L)
    calc.not_checked("The rest.")
    trace = calc.trace()
    printed = page(trace, {path.name: path.read_bytes() for path in paths})
    assert set(re.findall('href="#([^"]+)"', printed)) <= set(re.findall(' id="([^"]+)"', printed))
    assert all(f"({number})" in printed for number in trace.numbers.values())
