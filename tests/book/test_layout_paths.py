"""The quick ways to a page give what WeasyPrint gives by itself, in one piece and in one process."""

import io
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from pypdf import PdfReader

from calcengine.book import render_pdf
from calcengine.book.drawing.figure import Drawing
from calcengine.book.pdf import figures, head_start, render, workers
from calcengine.book.pdf.figures import commands
from calcengine.book.pdf.layout.painted import Cell, Painted
from calcengine.book.pdf.layout.press import Press
from calcengine.book.pdf.layout.replacing import Replacer
from calcengine.core.trace.figures import Figure, Label, Panel
from calcengine.project import run_files
from calcengine.signoff.reading.ink import InkReader
from calcengine.signoff.reading.outlines import book_fonts

PROJECT = """[book]
title = "Parts"
[calc.loads]
kind = "sheet"
steps = '''
L = 12 m # A description of the span that is long enough to be broken into two lines of its cell
w_k = [2.5, 30, 412.25] kN/m # 这是一段很长的中文说明，它在单元格里放不下（所以要换行），标点不应位于行首。
M = w_k * L^2 / 8 # Moment
table w_k, M
plot M against w_k
'''
[calc.section]
kind = "sheet"
steps = '''
W = 0.05 m^3
sigma = max(loads.M) / W -> MPa # Stress
check sigma <= 270 MPa # Strength
'''
"""
WHOLE = {"extra.css": b""}


@pytest.fixture(scope="module")
def trace():
    return run_files({"project.toml": PROJECT.encode()}, "project.toml").trace


@pytest.fixture(scope="module")
def pdf(trace):
    return render_pdf(trace, {}, {})


def inks(pdf):
    reader = PdfReader(io.BytesIO(pdf))
    ink = InkReader(reader, book_fonts())
    return [ink.page(number, page) for number, page in enumerate(reader.pages, 1)]


def assert_alike(pdf, model):
    for page, expected in zip(inks(pdf), inks(model), strict=True):
        assert len(page.glyphs) == len(expected.glyphs) > 50
        for glyph in expected.glyphs:
            assert any(
                other.character == glyph.character
                and abs(other.x - glyph.x) < 0.3
                and abs(other.y - glyph.y) < 0.3
                and abs(other.size - glyph.size) < 0.02
                and other.shade == pytest.approx(glyph.shade)
                for other in page.glyphs
            ), glyph
        assert len(page.shapes) == len(expected.shapes)


def destinations(pdf):
    """The page of each destination, and the destinations that each page links to."""
    reader = PdfReader(io.BytesIO(pdf))
    places = {name: reader.get_destination_page_number(place) for name, place in reader.named_destinations.items()}
    return places, [{note.get_object().get("/Dest") for note in page.annotations or ()} for page in reader.pages]


def by_weasyprint_alone(monkeypatch, trace, templates):
    monkeypatch.setattr(Replacer, "replace", lambda *_arguments: None)
    return render_pdf(trace, {}, templates | {"unused.txt": b"target-counter keeps the ids"})


def test_each_glyph_and_link_is_where_weasyprint_would_put_it(monkeypatch, trace, pdf):
    model = by_weasyprint_alone(monkeypatch, trace, WHOLE)
    assert_alike(pdf, model)
    assert destinations(pdf) == destinations(model)
    painted, shaped = (PdfReader(io.BytesIO(book)).pages[2].get_contents().get_data() for book in (pdf, model))
    assert painted.count(b" TJ") < shaped.count(b" TJ") / 5


def test_a_firms_stylesheet_reaches_the_tables(monkeypatch, trace):
    firm = {
        "extra.css": b""".list td { color: #806000; font-size: 11pt; font-weight: bold; padding: 4pt 9pt }
        .grid tr:nth-child(2) td { background: #eee; border-bottom: 1pt solid }
        .grid td:first-child { text-decoration: underline; letter-spacing: 1pt }
        figure { opacity: 0.9 }"""
    }
    pdf = render_pdf(trace, {}, firm)
    assert any(glyph.size == pytest.approx(11, abs=0.02) and glyph.shade > 0.3 for glyph in inks(pdf)[2].glyphs)
    assert_alike(pdf, by_weasyprint_alone(monkeypatch, trace, firm))


def test_text_keeps_its_widths_when_a_later_layout_is_given_up():
    block = SimpleNamespace(width=100.0)
    picture = Painted([Cell({}, [], padding=(2, 0, 3, 0))], lambda: [block.width])
    assert picture.get_intrinsic_size(1, 10) == (100, 5, 20)
    picture.settle()
    block.width = "auto"
    assert picture.get_intrinsic_size(1, 10) == (100, 5, 20)


def test_a_support_is_drawn_with_all_three_sides():
    figure = Figure("Support", (Panel([Label((0, 0), "", marker="support"), Label((1, 1), "A")]),))
    drawn = [command[-1] for command in commands(Drawing(figure, "en")) if isinstance(command, str)]
    assert "mllhB" in "".join(drawn)


def laid_out_here(monkeypatch, wait):
    """Use one worker for even a small book. Gives the list of the parts that this process lays out."""
    done, part, finish = [], Press.part, workers.Shop.finish

    def after_the_worker(shop, *arguments):
        deadline = time.monotonic() + 120
        while wait and shop._waiting and time.monotonic() < deadline:
            time.sleep(0.05)
        return finish(shop, *arguments)

    monkeypatch.setattr(render, "_workers_for", lambda *_arguments: 1)
    monkeypatch.setattr(workers.Shop, "finish", after_the_worker)
    monkeypatch.setattr(Press, "part", lambda *arguments: done.append(arguments[1]) or part(*arguments))
    return done


def test_a_worker_gives_the_same_bytes_even_from_a_thread(monkeypatch, trace, pdf):
    here = laid_out_here(monkeypatch, wait=True)
    with ThreadPoolExecutor() as pool:
        assert pool.submit(render_pdf, trace, {}, {}).result() == pdf
    assert len(here) == 1


@pytest.mark.parametrize("works", [True, False])
def test_a_worker_with_a_head_start_gives_the_same_bytes(monkeypatch, trace, pdf, works):
    """It draws the figure. If it fails, the figure is drawn here."""
    drawn_here, done = [], head_start.Drafting.done

    def after_the_worker(drafting):
        for thread in drafting.busy.values():
            thread.join(120)
        return done(drafting)

    monkeypatch.setattr(workers, "spare_cores", lambda: 1)
    monkeypatch.setattr(head_start.Drafting, "done", after_the_worker)
    monkeypatch.setattr(figures, "commands", lambda drawing: drawn_here.append(drawing) or commands(drawing))
    if not works:
        monkeypatch.setattr(head_start, "_COMMAND", "print('N.', end='')")
    with head_start.head_start(3) as early:
        assert render_pdf(trace, {}, {}, early=early) == pdf
    assert len(drawn_here) == (0 if works else 1)


DIES_WITH_A_PART = (
    "import pickle as p, sys; i = sys.stdin.buffer; p.load(i); print('N.', end='', flush=True); p.load(i)"
)


def test_a_part_whose_worker_dies_is_laid_out_here(monkeypatch, trace, pdf):
    monkeypatch.setattr(workers, "_COMMAND", DIES_WITH_A_PART)
    here = laid_out_here(monkeypatch, wait=False)
    assert render_pdf(trace, {}, {}) == pdf
    assert len(here) == 3


def test_no_worker_starts_where_there_is_no_python_to_run(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    with workers.started(2) as started:
        assert started == []
    monkeypatch.setattr(sys, "executable", str(tmp_path / "cad-program.exe"))
    assert workers.spare_cores() == 0
