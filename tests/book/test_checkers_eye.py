"""What a checker looks for on the page: sums as people write them, tables that can be followed, and plain wording."""

import io
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader

from calcengine.book import render_pdf
from calcengine.book.drawing.curves import series
from calcengine.book.typeset.boxes import Setter
from calcengine.book.typeset.lines import break_lines
from calcengine.core import Calculation, Text, as_symbol, column, joined
from calcengine.core.functions import total
from calcengine.core.notation.plain import plain
from calcengine.core.notation.printing import symbol
from calcengine.core.text import _fill
from calcengine.core.trace.figures import Curve, Panel
from calcengine.signoff.reading.reader import PagesRead, read_pages
from tests.book.test_form import in_chinese, page, text
from tests.book.test_layout_paths import inks
from tests.support import HEAD, calculate, sheet
from tests.versions import edits

SOUND = PagesRead([], [])
WHEELS = "P = [70, 50, -20] kN\nx = [2, 0.3, 1] m\n"


def working(steps):
    return calculate(sheet(steps, "s"))["s.y"].working()


@pytest.mark.parametrize(
    ("formula", "numbers"),
    [
        ("sum(P * x) -> kN*m", "70 kN × 2 m + 50 kN × 0.3 m + (−20 kN × 1 m) = 135 kN·m"),
        ("2 * sum(x)", "2 × (2 m + 0.3 m + 1 m) = 6.6 m"),
        ("4 m - sum(x)", "4 m − (2 m + 0.3 m + 1 m) = 0.7 m"),
        ("sum(3 m - x)", "(3 m − 2 m) + (3 m − 0.3 m) + (3 m − 1 m) = 5.7 m"),
        ("sum(x)^2", "(2 m + 0.3 m + 1 m)² = 10.89 m²"),
        ("sum(x / max(x))", "Σ(([2, 0.3, 1] m)/max([2, 0.3, 1] m)) = 1.65"),
    ],
)
def test_a_short_sum_is_written_term_by_term(formula, numbers):
    assert plain(working(f"{WHEELS}y = {formula}").row).endswith(f" = {numbers}")


LONG = "x = [3, -9.5, 4, 1, 5, 8.25, 2, 6, 5, 3, 5, 8, 7] m\n"


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ("max(x)", "y = max(x) = 8.25 m"),
        ("2 * min(x)", "y = 2·min(x) = 2 × (−9.5 m) = −19 m"),
        ("max(abs(x) + 1 m) / 2", "y = max(|x| + 1 m)/2 = (|−9.5 m| + 1 m)/2 = 5.25 m"),
    ],
)
def test_the_extreme_of_a_long_list_shows_the_value_that_governs(formula, printed):
    assert plain(working(f"{LONG}y = {formula}").row) == printed


def test_extremes_and_sums_are_read_as_they_are_printed():
    steps = "a = 2 * min(x)\nb = max(abs(x) + 1 m) / 2\nc = sum(P * w) / max(x)\ncheck max(x) <= sum(w) * 3"
    trace = calculate(sheet(f"{LONG}P = [70, 50] kN\nw = [2, 1.5] m\n{steps}", "s"))
    pdf = render_pdf(trace, {}, {})
    assert read_pages(pdf, trace, {}) == SOUND
    assert "s.c" in read_pages(edits.retyped(pdf, "8.25 m", "7 m", painted=True), trace, {}).differences[0]


def test_columns_are_numbered_from_left_to_right_and_earlier_books_keep_their_numbers():
    calc = Calculation("c")
    a, b = (calc.given(name, [1, 2], unit="m", show=False) for name in "ab")
    calc.table("Stages", [column("First", [None, a.item(2)]), column("Second", [b.item(1), b.item(2)])])
    assert list(calc.trace().numbers) == ["c.a", "c.b"]
    assert list(replace(calc.trace(), engine="0.2.0").numbers) == ["c.b", "c.a"]


def test_two_bounds_on_one_value_make_one_range():
    (reason,) = working("f = 3.5\ny = 0.05 if f < 1.5 else 0.45 if f > 14 else 0.2").reasons
    assert plain(reason) == "1.5 ≤ f = 3.5 ≤ 14"
    assert list(map(plain, working("f = 3\ng = 2\ny = 1 if f > 1 and g < 4 else 0").reasons)) == [
        "f = 3 > 1",
        "g = 2 < 4",
    ]


@pytest.mark.parametrize(
    ("message", "value", "filled"),
    [
        ("位于{0}处", Text("", "2 号支点"), "位于 2 号支点处"),
        ("位于 {0} 处", Text("", "第 2 跨"), "位于第 2 跨处"),
        ("以{0}为例", as_symbol("z"), "以 $z$ 为例"),
        ("见（{0}），", 3, "见（3），"),
        ("{{{0}}} 倍", 0.5, "{0.5} 倍"),
    ],
)
def test_chinese_has_a_space_beside_a_number_and_none_between_its_own_words(message, value, filled):
    assert _fill(message.replace("{0}", "{one}"), {"one": value}, "zh") == filled


def test_the_letter_after_a_delta_is_italic():
    runs = Setter("en").row(symbol("ΔM_p")).runs
    assert [(run.text, run.face) for run in runs] == [("Δ", "upright"), ("M", "italic"), ("p", "upright")]


def test_a_unit_never_stands_alone_after_its_list():
    row = working("x = [16, 32, 48, 64, 80] m\ny = 2 * x + x").row
    for measure in range(12, 60):
        assert all(len(line.runs) > 1 for line in break_lines(row, Setter("en"), measure)), measure


def test_lines_and_points_can_be_told_apart_without_colour():
    def drawn(*styles):
        return series(Panel([Curve([0, 1], [0, n], f"Case {n}", style) for n, style in enumerate(styles)]))

    assert len({one.style for one in drawn("solid", "solid", "solid")}) == 3
    assert len({one.marker for one in drawn("points", "points", "marked")}) == 3
    assert [one.style for one in drawn("solid", "solid", "dashed")] == ["solid", "solid", "dashed"]


def long_chapter():
    """A table over two pages, a sum, and then a conclusion for which the last page has only some room."""
    calc = Calculation("c")
    x, P = calc.given("x", [2, 0.3, 1], unit="m"), calc.given("P", [70, 50, 20], unit="kN")
    z = calc.given("z", list(range(1, 91)), unit="m", show=False)
    calc.check("short", calc.step("M", total(P * x), unit="kN*m") <= calc.given("M_u", "200 kN*m"), "Bending")
    calc.table("Stations", [column("Distance", z), column("Twice that", calc.step("y", 2 * z, show=False))])
    for number in range(8):
        calc.not_checked(f"Matter {number}.")
    return calc.trace()


@pytest.mark.parametrize(("language", "continued"), [("en", "Table 1-2 (continued)"), ("zh", "表 1-2（续）")])
def test_a_table_is_named_again_over_the_page_and_a_verdict_stays_with_what_it_leaves_out(language, continued):
    trace = long_chapter()
    trace = replace(trace, book=replace(trace.book, language=language))
    pdf = render_pdf(trace, {}, {})
    pages = [one.extract_text() for one in PdfReader(io.BytesIO(pdf)).pages]
    first = next(number for number, one in enumerate(pages) if "Stations" in one)
    assert [continued in one for one in pages[first : first + 2]] == [False, True]
    (last,) = [one for one in pages[first:] if "Matter" in one]
    assert re.search("Conclusion|结论\n", last) and "Matter 0" in last and "Matter 7" in last
    assert read_pages(pdf, trace, {}) == SOUND
    if language == "en":
        swapped = edits.retyped(pdf, "0.3 m", "2 m", painted=True)
        assert "c.M" in read_pages(swapped, trace, {}).differences[0]


def twins():
    first = Calculation("top")
    second = Calculation("bottom", "Bottom bars", after=first)
    for calc in (first, second):
        calc.check("short", calc.given("L", "6 m") <= calc.given("L_a", "7 m"), "Length")
        calc.not_checked("Shear.")
        calc.not_checked("Laps.")
    return first.trace(None, second)


def test_the_summary_names_each_checks_chapter_and_says_a_repeated_list_once():
    trace = twins()
    summary = text(page(trace).partition("<main>")[0])
    assert re.search(r"2 Bottom bars \(2\.3\) Length", summary)
    assert summary.count("Shear.") == 1 and "3–4 The same as for chapter 1." in summary
    assert read_pages(render_pdf(trace, {}, {}), trace, {}) == SOUND
    other = replace(trace, not_checked=(*trace.not_checked[:3], replace(trace.not_checked[3], text="Fatigue.")))
    assert any("Fatigue." in doubt for doubt in read_pages(render_pdf(trace, {}, {}), other, {}).doubts)


@pytest.mark.parametrize(("limit", "translated"), [("7.5 m", False), ("5.5 m", True)])
def test_a_conclusion_that_cites_a_check_by_its_condition_is_read(limit, translated):
    trace = calculate(sheet(f"L = 6 m\ncheck L <= {limit}", "s"), head=HEAD + "conclusion = true\n")
    trace = in_chinese(trace) if translated else trace
    assert limit in text(page(trace).partition('id="conclusion"')[2].partition("<h2")[0])
    assert read_pages(render_pdf(trace, {}, {}), trace, {}) == SOUND


def test_rows_that_move_on_with_their_note_leave_no_closing_rule_behind():
    def rules(rows):
        calc = Calculation("c")
        distances = calc.given("z", list(range(rows)), unit="m", show=False)
        calc.table("Stations", [column("Distance", distances)], note="A note of several lines. " * 30)
        first, _second = inks(render_pdf(calc.trace(), {}, {}))[-2:]
        return len(first.shapes)

    assert rules(46) == rules(60)  # 46 rows fill the page, and 60 break where they fall


def test_a_radius_is_not_taken_for_a_resistance():
    def left_out(description):
        trace = calculate(sheet(f"R = 3 m # {description}\nL = 2 m\ncheck L <= 4 m", "s"))
        return str(trace.not_checked[0].text)

    assert left_out("Radius of the arch").startswith("Values") and left_out("").startswith("Resistances")


def test_a_subscript_that_reaches_under_its_letter_is_read_in_prose():
    calc = Calculation("c")
    for letter in "fjpgyβζ":
        calc.text(joined([as_symbol(f"{letter}_{script}") for script in "jfpgy1β"], "·", "·"))
    trace = calc.trace()
    assert read_pages(render_pdf(trace, {}, {}), trace, {}) == SOUND


@pytest.mark.parametrize(("description", "remarked"), [("Length, member B2", False), ("Length of member B", True)])
def test_the_governing_row_is_named_once(description, remarked):
    calc = Calculation("c")
    lengths = calc.given("L", [5, 6], unit="m", show=False)
    calc.table("Members", [column("Member", ["Member B1", "Member B2"]), column("Length", lengths)])
    calc.check("short", lengths <= calc.given("L_a", "7 m"), description)
    assert ("[Member B2 governs]" in text(page(calc.trace()))) == remarked
