"""The catalogues and the examples keep to docs/glossary.md, and the search for double meanings can fail."""

import pytest

from calcengine.core import Calculation, column
from calcengine.core.authoring.catalogues import read_catalogue
from calcengine.core.text import Text
from tests.glossary import REJECTED, TERMS, Term, stray_symbols
from tests.meanings import double_meanings
from tests.mentions import doubtful_mentions, symbols_in
from tests.support import ROOT

CATALOGUES = sorted((ROOT / "calcengine").rglob("zh.po"))
MESSAGES = [(english, entry.string) for path in CATALOGUES for english, entry in read_catalogue(path).items()]
PRINTED = [
    *CATALOGUES,
    *(ROOT / "calcengine").rglob("*.toml"),
    ROOT / "docs" / "zh.md",
    *(path for path in (ROOT / "projects").rglob("*") if path.suffix in {".toml", ".txt"}),
]
MACHINE_LIKE = ["Pint 库", "曲线的分子", "项中的第", "by hand", "手算"]
"""Words of the program's own, and the claim that a person worked what the program did."""


def test_each_thing_has_one_name():
    assert len(TERMS) > 80
    assert len({term.chinese for term in TERMS}) == len({term.english for term in TERMS}) == len(TERMS)
    assert [name for name in REJECTED if any(name in term.chinese for term in TERMS)] == []


def test_each_term_is_translated_as_the_glossary_has_it():
    assert [
        f"{term.chinese} is missing from: {english} => {chinese}"
        for term in TERMS
        for english, chinese in MESSAGES
        if term.is_in(english) and term.chinese not in chinese
    ] == []


def test_the_chinese_has_the_symbols_of_the_english():
    assert [english for english, chinese in MESSAGES if symbols_in(english) != symbols_in(chinese)] == []


def test_each_term_is_used():
    chinese = "\n".join(chinese for _, chinese in MESSAGES)
    assert [term.chinese for term in TERMS if term.chinese not in chinese] == []


def test_no_rejected_name_is_printed():
    texts = {path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8") for path in PRINTED}
    assert [f"{path}: {name}" for path, text in texts.items() for name in REJECTED + MACHINE_LIKE if name in text] == []


def test_a_term_is_found_in_its_plural_and_with_a_hyphen():
    term = Term("shear lag; lane factor", "", "", "")
    assert term.is_in("Shear-lag coefficient") and term.is_in("Lane factors for one vehicle")
    assert not term.is_in("Shear lagging") and not term.is_in("{lane_factor}")


def two_steps(first, second):
    calc = Calculation("girder")
    for name, (symbol, value, description) in {"one": first, "other": second}.items():
        calc.given(name, value, description, symbol=symbol)
    return calc.trace()


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (("B", "12 m", "Width of the deck"), ("B", "300 kN*m^2", "Bimoment")),
        (("B", "12 m", "Width of the deck"), ("B", "6 m", "Width of the bottom slab")),
        (("n_w", "2", "Number of webs"), ("n_w", "4", "Number of wheels")),
        (("sigma_l1", "80 MPa", "Loss by friction"), ("σ_l1", "30 MPa", "Loss by relaxation")),
        (("M", "5 kN*m", "Moment"), ("M", "5 kN*m/m", "Moment")),
        (("Delta", "5 mm", "Settlement"), ("Delta", "1 %", "Settlement against the closed form")),
    ],
)
def test_two_meanings_are_found(first, second):
    (found,) = double_meanings(two_steps(first, second))
    assert "girder.one" in found and "girder.other" in found


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (("M", "5 kN*m", "Bending moment (Dead load)"), ("M", "7e6 N*mm", "Bending moment (Lane load)")),
        (("t", "0.5 m", "Thickness at the root"), ("t", "200 mm", "Thickness at the tip")),
        (("y", "5 mm", "Deflection"), ("y", "7 mm", "Tip deflection, refined method")),
        (("B", "12 m", "Width of the deck"), ("B_omega", "300 kN*m^2", "Bimoment")),
    ],
)
def test_another_case_or_section_is_the_same_meaning(first, second):
    assert double_meanings(two_steps(first, second)) == []


def test_a_symbol_from_another_chapter_counts_where_a_formula_prints_it():
    deck = Calculation("deck")
    B = deck.given("B", "12 m", "Width of the deck")
    box = Calculation("box", after=deck)
    box.given("B", "6 m", "Width of the cell")
    assert double_meanings(deck.trace(None, box)) == []
    box.step("b", B / 2, "Half width")
    assert len(double_meanings(deck.trace(None, box))) == 1


def test_a_symbol_that_departs_from_the_glossary_is_found():
    importance, strength = Text("Importance factor", "结构重要性系数"), Text("Cube strength", "立方体抗压强度标准值")
    assert stray_symbols(two_steps(("gamma_0", "1.1", importance), ("f_cu_k", "50 MPa", strength))) == []
    assert len(stray_symbols(two_steps(("k", "1.1", importance), ("f_ck", "50 MPa", strength)))) == 3


def mentioned(words="", equation="", heading=""):
    """What is doubtful in a chapter that has a width B and a moment M, and then these."""
    calc = Calculation("girder")
    B, M = calc.given("B", "12 m", "Width of the deck"), calc.given("M", "5 kN*m", "Bending moment")
    calc.procedure("work", "Work", uses=[B, M], method=Text(words, words), equations=[equation] if equation else [])
    calc.table("Moments", [column(Text(heading, heading), [M])])
    return doubtful_mentions(calc.trace())


@pytest.mark.parametrize(
    ("mention", "fault"),
    [
        ({"words": "It grows with $q$."}, "nothing says what q is"),
        ({"heading": "$M_1$"}, "nothing says what M_1 is"),
        ({"equation": "M = q * B^2 / 8"}, "nothing says what q is"),
        ({"words": "The cut releases the warping moment $B$."}, "“warping moment” in words, and “Width of the deck”"),
        ({"words": "The shear flow $q$ balances the load $q$."}, "“load” in words, and “shear flow”"),
        ({"heading": "Bimoment $B$"}, "heads values of another dimension"),
        ({"equation": "B = M * B"}, "do not agree"),
        ({"equation": "M = diff(M, B)"}, "do not agree"),
    ],
)
def test_a_doubtful_symbol_outside_the_steps_is_found(mention, fault):
    (found,) = mentioned(**mention)
    assert fault in found


@pytest.mark.parametrize(
    "mention",
    [
        {"words": "The width $B$ is whole, before $gamma_0$.", "heading": "Greatest $M$"},
        {"words": "$q$ is the load.", "equation": "M = q * B^2 / 8"},
        {"equation": "V = series(diff(M_j, x), j)"},
    ],
)
def test_a_symbol_of_a_step_or_the_glossary_or_one_that_is_explained_is_sound(mention):
    assert mentioned(**mention) == []
