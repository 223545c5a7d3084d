"""Notation as Office Math. The expected structures are those of ECMA-376, part 1, section 22.1."""

import pytest
from lxml import etree

from calcengine.book.typeset.boxes import Setter
from calcengine.book.word.equations import EquationTypesetter, equation
from calcengine.core.formula.parser import parse_equation
from calcengine.core.notation.elements import Upright
from calcengine.core.notation.plain import plain
from calcengine.core.notation.printing import symbolic
from tests.word.books import find, linear


def row(text):
    return symbolic(parse_equation(text), {})


def written(marks, language="en"):
    return etree.fromstring(etree.tostring(equation(marks, language)))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("M = q * L^2 / 8", "M=f{q⋅sSup{L}{2}}{8}"),
        ("y = sigma_max^2", "y=sSubSup{σ}{max}{2}"),
        ("y = (a - b)^(n + 1)", "y=sSup{d(){a−b}}{n+1}"),
        ("y = sqrt(a) + root(b, 3)", "y=rad{}{a}+rad{3}{b}"),
        ("y = abs(a) + floor(b)", "y=d||{a}+d⌊⌋{b}"),
        ("y = min(a, -2)", "y=mind(){a, −2}"),
        ("y = integral(M * m, x, 0, L) + c", "y=nary∫{0}{L}{M⋅m dx}+c"),
        ("y = series(a_n, n, 1, N)", "y=nary∑{n=1}{N}{sSub{a}{n}}"),
        ("y = bar(M_k)", "y=sSub{acc\u0305{M}}{k}"),
        ("y = a if a < b else b", "y=d{{m{mr{a}{if a<b}}{mr{b}{otherwise }}}"),
    ],
)
def test_each_structure(text, expected):
    assert linear(written(row(text))) == expected


def test_letters_are_mathematics_and_units_and_subscripts_are_text():
    math = written(row("f_cd = 22.4 MPa"))
    assert find(math, ".//m:r[not(m:rPr/m:nor)]/m:t/text()") == ["f", "=", "22.4"]
    assert find(math, ".//m:r[m:rPr/m:nor]/m:t/text()") == ["cd", " MPa"]


def test_a_letter_with_a_prime_is_still_mathematics():
    math = written(row("A_s' = 0"))
    assert find(math, ".//m:r[not(m:rPr/m:nor)]/m:t/text()") == ["A", "=", "0"]
    assert linear(math) == "sSub{A′}{s}=0"


def test_a_users_text_cannot_end_the_text_of_an_equation():
    assert linear(written((Upright('12" over {x}'),))) == "12＂ over ｛x｝"


def test_a_square_root_shows_no_degree():
    assert find(written(row("y = sqrt(a) + root(b, 3)")), ".//m:degHide/@m:val") == ["1", "0"]


def test_a_long_formula_breaks_before_its_signs_and_loses_nothing():
    whole = row("y = k * (" + " + ".join(f"a_{n} * b_{n}" for n in range(30)) + ")")
    setter = EquationTypesetter("en", {}, 30)
    assert len(setter.lines(whole)) == len(setter.kept) > 2
    lines = [line for _indent, line in setter.kept]
    assert "".join(map(plain, lines)) == plain(whole)
    assert all(indent + Setter("en").row(line).width <= 30 for indent, line in setter.kept)
    assert {linear(written(line))[0] for line in lines[1:]} == {"+"}
