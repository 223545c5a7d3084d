"""The Python vocabulary, and the trace that it makes."""

import dataclasses
import json
from pathlib import Path

import numpy as np
import pint
import pytest

from calcengine.core import Axis, Calculation, Curve, InputError, Label, Panel, Source, Trace, column, holds
from calcengine.core.functions import constant, total
from calcengine.core.trace.tables import Table
from calcengine.core.version import TRACE_FORMAT


def example():
    calc = Calculation("c", "Everything")
    x = calc.given("x", [1, 2, 3, 4, 5, 6], "Places", unit="m")
    y = calc.step("y", x**2 / total(x), "Shares", source=Source("Book", "A book").eq(3))
    series = calc.procedure("series", "A sum", uses=[x], method="Words", equations=["s = series(x_i, i, 1, n)"])
    s = series.result("s", 21.0, "Sum", unit="mm")
    calc.check("fits", y <= s, "Fits")
    calc.warn("Mind $this$")
    calc.table("Table", [column("x", x), column("y", [y.item(n) for n in range(1, 7)], unit="mm")], rows=[6, 1])
    calc.figure("Figure", Panel([Curve(x.array, y.array), Label((1, 0), "a")], Axis("x", "m"), Axis("y", "mm")))
    calc.file("all.csv", "All", [column("x", x)])
    return calc.trace()


def test_a_trace_loads_back_without_loss():
    trace = example()
    assert Trace.from_json(trace.to_json()) == trace
    assert Trace.from_json(trace.to_json()).to_json() == trace.to_json()


def holds_all(now, before):
    """Whether a JSON document holds all that an earlier one did. It may have more keys."""
    if isinstance(before, dict):
        return all(key in now and holds_all(now[key], value) for key, value in before.items())
    if isinstance(before, list):
        return len(now) == len(before) and all(map(holds_all, now, before))
    return now == before


def test_a_stored_trace_of_format_1_opens_whole():
    stored = (Path(__file__).parent / "trace-format-1.json").read_text(encoding="utf-8")
    trace = Trace.from_json(stored)
    again, before = json.loads(trace.to_json()), json.loads(stored)
    assert holds_all(again, before | {"format": TRACE_FORMAT})
    assert (trace.not_checked, trace.checks[0].guard) == ((), False)
    assert trace["c.y"].value[5] == pytest.approx(36 / 21)


def test_a_stored_trace_of_format_2_opens_whole():
    stored = (Path(__file__).parent / "trace-format-2.json").read_text(encoding="utf-8")
    trace = Trace.from_json(stored)
    assert holds_all(json.loads(trace.to_json()), json.loads(stored) | {"format": TRACE_FORMAT})


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda data: data.update(format=TRACE_FORMAT + 1), "upgrade"),
        (lambda data: data["steps"].pop(0), "damaged"),
        (lambda data: data["steps"].pop(), "damaged"),
        (lambda data: data["steps"][1]["expression"].update(op="exec"), "damaged"),
        (lambda data: data["steps"][1].update(uses=[]), "misstates"),
        (lambda data: data["steps"][0].update(value=float("nan")), "damaged"),
        (lambda data: data["steps"][0].update(unit="9**9**9"), "not the code of a unit"),
        (lambda data: data["chapters"][0]["parts"]["working"][-1].update(name="../x"), "damaged"),
    ],
)
def test_a_damaged_trace_is_refused(damage, reason):
    data = json.loads(example().to_json())
    damage(data)
    with pytest.raises(InputError, match=reason):
        Trace.from_json(json.dumps(data))


def test_steps_are_immutable():
    step = example()["c.x"]
    step.array[0] = 9
    with pytest.raises(dataclasses.FrozenInstanceError):
        step.value = 1
    assert step.value[0] == 1


def test_pint_quantities_go_in_and_come_out():
    calc, units = Calculation(), pint.UnitRegistry()
    moment = calc.step("M", calc.given("F", 5 * units.kN) * calc.given("l", np.array([1, 2]) * units.ft), unit="N*m")
    assert moment.quantity.m_as("N*m") == pytest.approx([1524, 3048])
    with pytest.raises(InputError, match="cannot print"):
        calc.given("d", 1 * units.furlong)


def test_a_formula_has_no_truth_value_but_can_be_asked():
    length = Calculation().given("l", "1.001 m")
    assert holds(length >= constant(1001, "mm"))
    with pytest.raises(TypeError, match="holds"):
        bool(length > 0)


def test_a_step_of_an_unrelated_calculation_is_refused():
    first = Calculation("first")
    length = first.given("l", "1 m")
    with pytest.raises(InputError, match="unrelated"):
        Calculation("second").step("x", 2 * length)
    assert Calculation("second", after=first).step("x", 2 * length).value == 2


def test_a_namesake_from_an_unrelated_calculation_is_refused():
    length = Calculation().given("l", "1 m")
    again = Calculation()
    again.given("l", "2 m")
    with pytest.raises(InputError, match="unrelated"):
        again.step("x", 2 * length)


def test_a_procedure_that_gives_nan_stops_the_run():
    with pytest.raises(InputError, match="not a finite number"):
        Calculation().procedure("p", "P", uses=[], method="").result("r", np.nan, "", unit="m")


def test_a_cross_check_warns_beyond_its_tolerance():
    calc = Calculation()
    a, b = calc.given("a", "102 m"), calc.given("b", "100 m")
    assert calc.cross_check("near", a, b, "Near", within=0.03).value == pytest.approx(2)
    calc.cross_check("far", a, b, "Far", within=0.01)
    assert [str(notice.text) for notice in calc.trace().warnings] == ["Far: 2 %, beyond the expected 1 %."]


def test_printed_working_never_rests_on_an_unprinted_value():
    calc = Calculation()
    hidden = calc.step("hidden", 2 * calc.given("l", "1 m"), "Hidden", show=False)
    calc.step("x", 3 * hidden)
    trace = calc.trace()
    assert isinstance(trace.chapters[0].blocks[-1], Table)
    assert trace.numbers == {"calc.l": "1.1", "calc.x": "1.2", "calc.hidden": "1.3"}


@pytest.mark.parametrize(
    "value", [[], [[1, 2]], ["1 m", "2 m"], np.inf, pint.Quantity(3, "lb"), pint.Quantity(20, "degC")]
)
def test_what_is_no_value_is_refused(value):
    with pytest.raises(InputError, match="x: "):
        Calculation().given("x", value)


def test_text_is_converted_to_the_unit_asked_for():
    assert str(Calculation().given("x", "3 m", unit="mm")) == "3000 mm"


def test_a_hidden_scope_hides_only_a_guard_that_holds():
    calc = Calculation("c")
    x, hidden = calc.given("x", 1), calc.scope(show=False)
    hidden.guard("holds", x <= 2)
    hidden.guard("fails", x >= 2)
    hidden.check("design", x <= 2)
    assert [check.id in calc.trace().numbers for check in calc.trace().checks] == [False, True, True]
