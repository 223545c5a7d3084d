"""The workbook's formulas are worked out by LibreOffice, and held against the engine's trace."""

import html
import random
import re
import zipfile
from dataclasses import replace
from io import BytesIO
from unittest import mock

import numpy as np
import pytest

from calcengine.book.document import Document
from calcengine.book.workbook import excerpts, render_workbook
from calcengine.core import Calculation, Cover, InputError, Trace, functions
from calcengine.core.formula.expression import Apply, apply, walk
from calcengine.core.formula.operations import ARGUMENTS
from calcengine.core.trace.chapter import Notice
from tests.audit.office import Book, mismatches, needs_office, recalculated
from tests.support import HEAD, calculate, sheet

INPUTS = {
    "s.x": (3, 2),
    "s.y": (-2, 0.5),
    "s.n": (2, 3),
    "s.zero": (0, 4),
    "s.L": (6, 2.5),
    "s.h": (400, 250),
    "s.q": (12.5, 140),
    "s.alpha": (30, 200),
    "s.share": (15, 40),
    "s.short": ([3, -1, 2], [-5, 4, 6]),
    "s.long": ([1, 4, 9, 3, 7, 2, 8, 5, 6, 10], [12, 4, 9, 3, 7, 2, 8, 5, 6, 1]),
}
SHEET = """
x = {s.x}
y = {s.y}
n = {s.n}
zero = {s.zero}
L = {s.L} m
h = {s.h} mm
q = {s.q} kN/m
alpha = {s.alpha} deg
share = {s.share} %
short = {s.short} m
long = {s.long} m
M = q * L^2 / 8 -> kN*m
sigma = M / (200 mm * h^2 / 6) -> MPa
mixed = L - h + 2 ft -> cm
minus_square = -x^2
square_minus = (-x)^2
tower = 2^(x^n)
stack = (2^x)^n
inverse = x^-n
minus_minus = x - -y - (x - y) * -3
quotient = x / (y * n) / (x / y)
nought = zero^zero
snapped = y^(0.3 / 0.1)
part = share * L + share^2 * h
side = sqrt(L * h) + root(L^2 * h, 3)
odd = root(y, 3) + root(x, 4) + root(y, 2 * n + 1)
cancelled = sqrt(0.3 - 0.1 - 0.2)
trig = sin(alpha) + cos(alpha) * tan(alpha) - x / sec(alpha)
angles = asin(1 / x) + acos(1 / x) + atan(y) + atan2(h, -L) + alpha -> deg
edge = asin((0.1 + 0.2) / 0.3) -> rad
hyperbolic = sinh(y) + cosh(y) * tanh(y) + exp(share) + ln(x) + log10(L / h) + pi
steps = floor(y / 3) + 10 * ceil(y / 3) + 100 * round(y * 1.25) + 1000 * floor(0.3 / 0.1) + 10000 * ceil(x * 0.1 / 0.1)
size = abs(y * h) -> m
least = min(L, h, short, 1 ft)
most = max(h, long * 2, abs(short))
whole = sum(short * short) / L + sum(long, h) + mean(h, long, short)
made = [L, h, 2 * h] -> mm
moved = short + [1, 2, 3] mm * x
shares = long / sum(long) -> %
picked = long[n] + short[2] + (long * x)[n + 1] + made[n]
rising = interp(L, [1000, 4000, 6000] mm, [10, 30, 35] kN)
falling = interp(h, [0.5, 0.3, 0.1] m, short)
each = interp(long, [0, 5, 20] m, [0, 1, 9])
branch = h if L > 5 m and not h <= 30 cm else 2 * L if y < 0 or x == 3 else L
guarded = 1 if zero != 0 and 1 / zero > 0.1 else 2
tie = 1 if 0.1 + 0.2 <= 0.3 else 2
strict = 1 if 0.1 + 0.2 > 0.3 else 2
clipped = long if long >= L else 0
listed_branch = short if x > 2.5 else 1 m
grade = "b*"
twice(v) = 2 * v
newer = twice(L) * cot(alpha) / csc(alpha) + round(x / 7, n) * h + lookup(short, ["b", "b*", "B*"], grade)
by_number = lookup([5, 6, 7] kN, [2, 3, 4], n) if grade != "B*" else 0
if L > 1 m:
    within = short * x
end
snapped_sum = sum([0.1, 0.2, -0.3]) + sin(pi) + ln(0.1 * 3 / 0.3) + interp(0.3, [0.1, 0.4], [-0.2, 0.1])
check sigma <= 14 MPa
check L >= 10 * h
check long <= 11000 mm
check short >= 0
check -long < 1 m
check x == 3
check y * L <= -1 m
check 1.001 m >= 1001 mm
check 1.001 m > 1001 mm
"""


def every_operation(revision):
    text = SHEET
    for id, values in INPUTS.items():
        text = text.replace(f"{{{id}}}", str(values[revision]))
    return calculate(sheet(text.replace("else 1 m", "else [1, 1, 1] m") if revision else text))


def with_procedure(span="6 m", language="en"):
    calc = Calculation("c", "Deck: span/1 [O'Neil]")
    L, f = calc.given("L", span), calc.given("f", "20 MPa")
    procedure = calc.procedure("plate", "Plate", uses=[calc.step("a", L / 2)], method="Series")
    m = procedure.result("m", 3e3, "Moment", unit="kN*m")
    calc.check("stress", calc.step("sigma", m / functions.constant(0.001, "m^3"), unit="MPa") <= f)
    rows = calc.step("rows", 2 * calc.given("loads", [1, -5, 3], unit="kN"))
    calc.step("twice", 2 * calc.step("governing", rows.item(2)))
    calc.check("span", functions.constant(7, "m") >= L)
    calc.step("area", calc.step("x", functions.in_unit(L, "mm") / 1000) * functions.with_unit(2, "cm^2"), unit="m^2")
    return calc.trace(Cover("Title", language=language))


def members():
    """The operations that only a table of members makes."""
    lines = "L = 1 m\nz = min(L, 5 m) + max(L, 3 m)\nif L > 3 m:\ny = 1 m / (L - 2 m)\ncheck y < 0.3\nend"
    return calculate(sheet(lines) + 'each = "m.csv"', {"m.csv": "L [m]\n2\n9\n6\n"})


def unwieldy():
    """Formulas past a spreadsheet's limits on length, nesting and arguments."""
    calc = Calculation("u")
    x = calc.given("x", "1.5 m")
    terms = [calc.given(f"t{n}", f"{n} {'mm' if n % 2 else 'm'}") for n in range(600)]
    calc.step("many", functions.total(*terms) + functions.maximum(*terms) + functions.mean(*terms))
    deep = x / functions.constant(1, "m")
    for _ in range(45):
        deep = functions.root(functions.ceil(deep * 7), 3)
    calc.step("deep", deep)
    calc.step("wide", functions.summed(*[functions.total(*[x * t / x for t in terms[n : n + 25]]) for n in range(40)]))
    calc.procedure("p", "P", uses=terms[::2], method="").result("r", 1.0, "", unit="")
    return calc.trace()


def at_random():
    """Seeded formulas of any shape, over values in mixed units."""
    chance, calc = random.Random(5), Calculation("r")
    texts = ("2 m", "-350 mm", "3 ft", "1.5", "-2", "40 %", "35 deg", "8 kN", "3")
    leaves = [calc.given(f"g{n}", text) for n, text in enumerate(texts)] + [calc.given("v", [1, -2, 3], unit="cm")]
    ops = ["add", "sub", "mul", "div", "pow", "neg"] * 3 + ["sqrt", "abs", "min", "max", "sum", "cos", "atan2", "if"]

    def tree(depth):
        if depth == 0 or chance.random() < 0.15:
            return chance.choice([*leaves, 2, -1, 0.5])
        if (op := chance.choice(ops)) == "if":
            return functions.where(apply(chance.choice(["le", "gt"]), tree(1), tree(1)), tree(depth - 1), tree(1))
        return apply(op, *[tree(depth - 1) for _ in range(ARGUMENTS[op] or 2)])

    for n in range(1200):
        try:
            calc.step(f"f{n}", tree(3))
        except InputError:
            continue
    return calc.trace()


def long_lists():
    calc = Calculation("t")
    stress, factor = calc.given("stress", np.linspace(1, 50, 40), unit="MPa"), calc.given("k", "1.5")
    huge = calc.given("huge", np.arange(3001.0), unit="MPa")
    calc.step("peak", functions.maximum(calc.step("scaled", factor * huge, show=False)))
    calc.step("relative", factor * stress / functions.maximum(stress))
    calc.check("limit", huge <= functions.constant(1, "MPa"))
    return calc.trace()


@pytest.fixture(scope="module")
def traces():
    made = {"operations": every_operation(0), "procedure": with_procedure(), "unwieldy": unwieldy()}
    return made | {"members": members(), "random": at_random(), "chinese": with_procedure(language="zh")}


@pytest.fixture(scope="module")
def made(traces):
    return {name: render_workbook(trace) for name, trace in traces.items()}


@pytest.fixture(scope="module")
def worked(made, tmp_path_factory):
    files = {name: Book(data).edited({}) for name, data in made.items()}
    files["as_written"] = made["operations"]
    files["revised"] = Book(made["operations"]).edited({id: values[1] for id, values in INPUTS.items()})
    files["outside"] = Book(made["operations"]).edited({"s.L": 7, "s.n": 1.5, "s.x": 0})
    files["span"] = Book(made["procedure"]).edited({"c.L": 8, "c.loads": [1, -5, 6]})
    files["strength"] = Book(made["procedure"]).edited({"c.f": 2, "c.loads": [1, -6, 4]})
    files["term"] = Book(made["unwieldy"]).edited({"u.t598": 1})
    with mock.patch.object(excerpts, "LIST_CELLS", 3000):
        files["long"] = Book(render_workbook(long_lists())).edited({"t.k": 2, "t.stress": [100]})
    return recalculated(tmp_path_factory.mktemp("office"), files)


def overall(book):
    rows = book.workbook.worksheets[0].iter_rows(max_row=8, values_only=True)
    return next(row[3] for row in rows if row[3] is not None)


def test_the_recalculated_traces_hold_every_operation(traces):
    trees = [step.expression for trace in traces.values() for step in trace.steps if step.expression is not None]
    assert {node.op for tree in trees for node in walk(tree) if isinstance(node, Apply)} == set(ARGUMENTS)
    assert len(traces["random"].steps) > 300


@needs_office
@pytest.mark.parametrize("name", ["operations", "members", "procedure", "unwieldy", "random", "chinese"])
def test_libreoffice_gets_the_trace(worked, traces, name):
    assert mismatches(worked[name], traces[name]) == []
    assert [id for id in worked[name].rows if worked[name].status(id) != 0] == []


@needs_office
def test_the_file_as_written_opens_with_the_trace(worked, traces):
    assert mismatches(worked["as_written"], traces["operations"]) == []
    assert None not in [row[1] for row in worked["as_written"].workbook["Intermediate"].iter_rows(3, values_only=True)]


@needs_office
def test_changed_inputs_give_what_the_engine_gives_for_them(worked):
    book = worked["revised"]
    assert mismatches(book, every_operation(1)) == []
    assert {id for id in book.rows if book.status(id) == 2} == {"s.cross_check.method", "s.cross_check.difference"}
    assert book.values("s.M") == [pytest.approx(140 * 2.5**2 / 8)]
    assert (book.status("s.M"), book.status("s.long"), book.status("s.tie")) == (1, 1, 0)


@needs_office
def test_what_the_engine_refuses_is_an_error_and_not_a_number(worked):
    book = worked["outside"]
    assert book.values("s.rising") == book.values("s.picked") == ["#N/A"]
    assert book.values("s.inverse")[0] in ("#DIV/0!", "#NUM!")


@needs_office
def test_a_fixed_value_goes_out_of_date_with_all_that_uses_it(worked):
    book = worked["span"]
    assert [book.status(f"c.{name}") for name in ("L", "plate", "m", "sigma", "stress", "f")] == [1, 2, 2, 2, 2, 0]
    assert (book.values("c.span"), overall(book)) == (["FAIL"], "out of date")
    assert worked["term"].status("u.r") == 2


@needs_office
def test_a_methods_governing_row_goes_out_of_date_when_another_overtakes_it(worked):
    assert [worked["span"].status(id) for id in ("c.rows", "c.governing", "c.twice")] == [1, 2, 2]
    assert (worked["strength"].values("c.twice"), worked["strength"].status("c.twice")) == ([-24], 1)


@needs_office
def test_a_verdict_follows_an_input_that_no_procedure_reads(worked):
    assert worked["strength"].values("c.stress", 4) == ["FAIL", pytest.approx(3), 2, pytest.approx(1.5)]
    assert (overall(worked["procedure"]), overall(worked["strength"])) == ("PASS", "FAIL")


@needs_office
def test_a_list_too_long_is_live_in_an_excerpt_and_what_takes_all_of_it_is_fixed(worked):
    book = worked["long"]
    assert book.rows["t.huge"].value == "101 of 3001"
    assert book.values("t.scaled", 101)[-2:] == [2 * 99, 2 * 3000]
    assert (book.values("t.limit"), book.status("t.limit")) == (["FAIL"], 0)
    assert (book.values("t.peak"), book.status("t.peak"), book.status("t.stress")) == ([4500], 2, 1)
    assert book.values("t.relative", 40)[::39] == pytest.approx([2, 1])


def test_a_viewer_that_does_not_calculate_shows_the_trace(traces, made):
    assert mismatches(Book(made["operations"], values=True), traces["operations"]) == []


def test_formulas_read_as_an_engineer_would_write_them(made):
    book = Book(made["operations"])
    x, L, q, n = (book.rows[f"s.{name}"].coordinate for name in "xLqn")
    assert book.values("s.M") == [f"={q}*{L}^2/8"]
    assert book.values("s.minus_square") == [f"=-({x}^2)"]
    assert book.values("s.tower") == [f"=2^({x}^{n})"]


def test_a_procedure_result_is_marked_as_fixed(made):
    cell = Book(made["procedure"]).rows["c.m"]
    assert (cell.value, cell.font.italic) == (3, True)
    assert cell.offset(column=-1).value.startswith("Fixed value")


def test_formulas_stay_within_excel(made):
    known = "ABS ACOS AND ASIN ATAN ATAN2 COS COSH DEGREES EXACT EXP IF IFERROR INDEX INT ISNUMBER LN LOG10 MATCH MAX "
    known += "ISERROR MEDIAN MIN MOD NA NOT OR PI RADIANS ROUND ROW SIGN SIN SINH SQRT SUM SUMPRODUCT TAN TANH"
    for name in ("operations", "unwieldy"):
        sheets = Book(made[name]).workbook
        for text in (cell.value for page in sheets for row in page for cell in row if cell.data_type == "f"):
            assert len(text) <= 8192 and text.count(",") < 255
            assert np.cumsum([(sign == "(") - (sign == ")") for sign in text]).max() <= 64
            assert set(re.findall(r"(\w+)\(", text)) <= set(known.split())


@pytest.mark.parametrize("text", ["=1+1", "+A1", "@SUM(A1)", "{=1}", "-2", "<r><t>&</r>", "'a'!$B$1", "mailto:a"])
def test_users_text_stays_text(text):
    calc = Calculation("c", text)
    calc.heading(text)
    calc.setting(text, text, text)
    calc.highlight(x := calc.step("y", 2 * calc.given("x", "1 m", text, origin=text, symbol=text), text))
    calc.check("k", x <= x, text)
    calc.warn(text)
    workbook = Book(render_workbook(calc.trace(Cover(text, project=text)))).workbook
    cells = [cell for page in workbook for row in page for cell in row if cell.value == text]
    assert len(cells) >= 9
    assert all(cell.data_type == "s" and not cell.hyperlink for cell in cells)


def test_characters_that_a_workbook_cannot_hold_are_replaced():
    calc = Calculation("c", "\x00'")
    calc.given("x", "1 m", "a\x07\ud800b" + "c" * 40000)
    assert Book(render_workbook(calc.trace())).rows["c.x"].offset(column=-3).value.startswith("a\ufffd\ufffdbc")


def test_a_chinese_workbook_has_no_english():
    trace = calculate(sheet("L = 6 m # 跨径\nx = [1,2,3,4,5,6,7,8,9] m\ny = max(x * 2) + L\ncheck x <= L"))
    trace = replace(trace, book=Cover("计算书", language="zh", revision="B"))
    workbook = Book(render_workbook(trace), values=True).workbook
    texts = [cell.value for page in workbook for row in page for cell in row if cell.column < 10]
    words = re.findall("[A-Za-z]{4,}", " ".join(map(str, filter(None, [*texts, *workbook.sheetnames]))))
    assert {word for word in words if word not in trace.digest} <= {"calcengine", "project", "toml", "steps", "check"}


def test_the_same_trace_gives_the_same_bytes(traces, made):
    data = made["operations"]
    assert data == render_workbook(Trace.from_json(traces["operations"].to_json()))
    archive = zipfile.ZipFile(BytesIO(data))
    assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
    assert set(re.findall(r"(\d{4})-\d\d-\d\dT", archive.read("docProps/core.xml").decode())) == {"2000"}


FRONT = """description = "=1+1 is $a$ <b>span</b>.\\n\\n{long}"
basis = ["JTG D60-2015", "@report"]
standards = {{ "=Life" = 100 }}
not_checked = ["Wind."]
conclusion = "-See volume 2."
""".format(long="桥" * 2500)


def general(trace):
    return Book(render_workbook(trace)).workbook.worksheets[1]


def test_the_front_matter_is_whole_and_stays_text():
    page = general(calculate(sheet("L = 6 m"), head=HEAD + FRONT))
    cells = [cell for row in page.iter_rows() for cell in row if cell.value is not None]
    said = [cell.value for cell in cells]
    typed = ["=1+1 is $a$ <b>span</b>.", "JTG D60-2015", "@report", "=Life", "100", "-See volume 2.", "Wind."]
    assert [words for words in said if words in typed] == typed
    assert {cell.data_type for cell in cells} == {"s"} and "".join(said).count("桥") == 2500
    assert max(row.height or 0 for row in page.row_dimensions.values()) <= 409  # the most that Excel takes
    assert general(calculate(sheet("L = 6 m"))).title != page.title == "General"


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("checks", ["", "check L <= 8 m # Clear\ncheck L <= 7 m # Span", "check L <= 5 m # Span"])
def test_the_overall_conclusion_is_the_books(checks, language):
    trace = calculate(sheet(f"L = 6 m\n{checks}"), head=f'{HEAD}language = "{language}"\n{FRONT}')
    trace = replace(trace, warnings=(Notice("s", "Odd."),))
    printed = re.search('<h2 id="conclusion">(.*?)<h3>', Document(trace, {}, {}).html(), re.DOTALL)[1]
    title, *sentences = [html.unescape(re.sub("<[^>]*>", "", part)) for part in printed.split("</h2>")]
    said = [cell.value for cell in general(trace)["A"]]
    held = said[said.index(title) + 2 :]
    assert "".join("".join(held[: held.index(None)]).split()) == "".join("".join(sentences).split())
