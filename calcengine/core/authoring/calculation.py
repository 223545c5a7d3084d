"""A calculation: the small vocabulary in which every method is written.

Values and verdicts are recorded here. `narrative.py` has the words, tables and figures around them.
"""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from calcengine.core.errors import InputError, Problem
from calcengine.core.formula.evaluation import evaluate, magnitude, natural_unit
from calcengine.core.formula.expression import Apply, Magnitude, Term, as_node, refs
from calcengine.core.formula.operations import Value
from calcengine.core.formula.parser import parse_equation
from calcengine.core.text import Source, Words, catalogue
from calcengine.core.trace.chapter import Part, Procedure, Setting, Shown
from calcengine.core.trace.check import Check, judge
from calcengine.core.trace.contents import Cover
from calcengine.core.trace.step import Step
from calcengine.core.trace.trace import Trace

from .chapter_inputs import ChapterName
from .inputs import Given
from .narrative import Narrative
from .python_values import python_value, unit_named
from .record import Ledger, Record, assemble
from .table_inputs import TableFile

if TYPE_CHECKING:
    import pint

_ = catalogue(__file__)

Offer = TypeVar("Offer")

_SHORT_LIST = 4
"""A formula over longer lists is worked in print for one element."""
_NOISE = 1e-10
"""A procedure's result this much smaller than its scale is rounding error."""


class Calculation(Narrative):
    """Records one chapter: its steps, checks, words, tables and figures.

    Args:
        id: Starts the id of every step, as in `beam.M`.
        title: The chapter's title; its id if empty.
        after: A calculation whose steps this one may use.
        kind: The name that the trace gives for the method.
    """

    def __init__(
        self, id: str = "calc", title: Words = "", *, after: Calculation | Ledger | None = None, kind: str = "python"
    ) -> None:
        ledger = after.record.ledger if isinstance(after, Calculation) else after or Ledger()
        super().__init__(Record(id, kind, title or id, ledger, ledger.step))
        self._prefix, self._show = f"{id}.", True
        self._source: Source | None = None

    @property
    def project_file(self) -> str:
        """The name of the project file, or nothing in a calculation that was started from Python."""
        return self.record.ledger.file

    @property
    def chapter_ids(self) -> tuple[str, ...]:
        """The ids of all the chapters of the project."""
        return self.record.ledger.chapters

    def find(self, id: str) -> Step:
        """The step with this whole id, of this chapter or another. A kind yields another chapter's id first.

        Raises:
            InputError: There is no such step.
            Unavailable: The step is missing because of an error that is reported elsewhere.
        """
        return self.record.lookup(id)

    def scope(self, name: str = "", *, show: bool | None = None, source: Source | None = None) -> Calculation:
        """The same chapter, with settings for all that is recorded through what this returns.

        Args:
            name: Goes before each new id, with a dot.
            show: With False, steps print only in tables.
            source: Is cited by each step, given value, default input, procedure and check that names no source of
                its own. Cross-checks and values that the user typed cite nothing.
        """
        inner = copy.copy(self)
        inner._prefix += f"{name}." if name else ""
        inner._show = self._show if show is None else show
        inner._source = source or self._source
        return inner

    def trace(self, book: Cover | None = None, *others: Calculation) -> Trace:
        """The trace of this chapter, and of others that were started after it."""
        return assemble([calc.record for calc in (self, *others)], book or Cover(self.record.title))

    # Values

    def step(
        self,
        name: str,
        formula: Term,
        description: Words = "",
        *,
        unit: str | None = None,
        symbol: str | None = None,
        source: Source | None = None,
        show: bool | None = None,
        worked: int | None = None,
    ) -> Step:
        """Work out a formula, and print it in symbols, in numbers and as its result.

        Args:
            name: The id, after the chapter's and the scope's.
            formula: Steps and numbers, joined by operators and by `calcengine.core.functions`.
            description: The words above the formula.
            unit: The unit of the result; without it, one is taken from the formula.
            symbol: The symbol, where it is not the last part of `name`.
            source: The equation or clause, where it is not the scope's.
            show: With False, the step prints only in tables.
            worked: The element of a long list, counting from 1, whose working is printed; the largest if None.

        Raises:
            InputError: The dimensions do not agree, the result is not finite, or the id is taken.
        """
        expr = as_node(formula)
        try:
            value = evaluate(expr)
            shown = natural_unit(expr, value) if unit is None else unit_named(unit)
            number = magnitude(value, shown)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        if not isinstance(number, tuple) or (isinstance(expr, Apply) and expr.op == "list"):
            worked = None
        elif worked is None and len(number) > _SHORT_LIST:
            worked = int(np.argmax(np.round(np.abs(number) / (np.abs(number).max() or 1), 9))) + 1
        step = self._new(name, symbol, description, number, shown.code, source or self._source)
        return self._keep(replace(step, uses=tuple(refs(expr)), expression=expr, worked=worked), show)

    def given(
        self,
        name: str,
        value: str | ArrayLike | pint.Quantity[Any],
        description: Words = "",
        *,
        unit: str = "",
        symbol: str | None = None,
        origin: Words | None = None,
        source: Source | None = None,
        show: bool | None = None,
        part: Part = "inputs",
    ) -> Step:
        """An input from a code, a library or the caller.

        Args:
            value: Text such as "6 m", a Pint quantity, or numbers in `unit`.
            origin: Where the value comes from; the source if None.
            part: The part of the chapter that prints it. The other arguments are those of `step`.

        Raises:
            InputError: The value is not a finite quantity, or the id is taken.
        """
        try:
            number, shown = python_value(value, unit)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        source = source or self._source
        step = self._new(name, symbol, description, number, shown.code, source)
        return self._keep(replace(step, origin=origin or (source.words if source else _("given"))), show, part)

    def input(
        self,
        given: Given,
        name: str | None = None,
        *,
        symbol: str | None = None,
        description: Words | None = None,
        source: Source | None = None,
        show: bool | None = None,
    ) -> Step:
        """A value of the project file, as a step. Asking twice gives the same step.

        Args:
            given: A field that was declared with `quantity`.
            name: The id within the scope; the value's key if None.
            symbol: Replaces the field's symbol, as `description` replaces its description.
            source: Is cited if the value is the default.
            show: With False, the step prints only in tables.

        Raises:
            InputError: The value is a formula that fails, or whose result is out of range.
        """
        step_id = self._prefix + name if name else f"{self.record.id}.{given.key}"
        if known := self.record.inputs.get((id(given), step_id)):
            return known
        try:
            expr, number, shown = given.read(self.record.lookup)
        except InputError as error:
            raise error.at(key=self._key(given.key)) from None
        measure = given.measure
        source = (source or self._source) if given.is_default else None
        step = Step(step_id, symbol or measure.symbol, description or measure.description, number, shown.code)
        step = replace(step, origin=self._origin(given.key, given.is_default), source=self.record.cite(source))
        if expr is not None:
            step = replace(step, uses=tuple(refs(expr)), expression=expr)
        self.record.inputs[id(given), step_id] = self._keep(step, show, "inputs")
        return step

    def input_column(self, table: TableFile, column: str, name: str | None = None, *, show: bool = False) -> Step:
        """A column of numbers from a user's table, as a list step.

        Args:
            table: A field that was declared with `table_file`.
            column: The name of one of its columns of numbers.
            name: The id within the scope; the column's name if None.
            show: Whether the whole list is printed among the inputs.
        """
        read = table.data.numbers[column]
        origin = _("{file}, column {heading}", file=table.data.file, heading=read.heading)
        step = self._new(name or column, read.measure.symbol, read.measure.description, read.values, read.unit, None)
        return self._keep(replace(step, origin=origin), show, "inputs")

    def setting(self, description: Words, value: Words, key: str, *, default: bool = False, file: str = "") -> None:
        """Show a choice among the inputs. `key` is its place in the chapter, or in `file` if another file holds it."""
        origin = f"{file}: {key}" if file else self._origin(key, default)
        self.record.place(Setting(description, value, origin), "inputs")

    def show(self, step: Step) -> None:
        """Print here a step that was recorded with `show=False`."""
        self.record.place(Shown(step.id))

    def procedure(
        self,
        name: str,
        title: Words,
        *,
        uses: Sequence[Step],
        method: Words,
        equations: Sequence[str] = (),
        source: Source | None = None,
    ) -> Results:
        """Describe numerical work. Its results, and its convergence, are then recorded on what this returns.

        Args:
            name: The id, after the chapter's and the scope's.
            title: What is worked out.
            uses: Every step that the work reads, so that `explain` and `diff` can follow it.
            method: The method, in words.
            equations: Its equations, written as in a sheet. They are printed and never evaluated.
            source: The paper or clause, where it is not the scope's.

        Raises:
            InputError: An equation cannot be read, or the id is taken.
        """
        for equation in equations:
            parse_equation(equation)
        used = tuple(dict.fromkeys(step.id for step in uses))
        id = self.record.ledger.claim(self._prefix + name)
        cited = self.record.cite(source or self._source)
        return Results(self, Procedure(id, title, method, used, tuple(equations), (), cited))

    def check(self, name: str, condition: Apply, description: Words = "", *, source: Source | None = None) -> Check:
        """A verdict on `demand <= limit`, or on `provided >= required`.

        Args:
            name: The id, after the chapter's and the scope's.
            condition: A comparison of steps or formulas. Over lists, every element must pass and the worst is printed.
            description: What is checked.
            source: The clause, where it is not the scope's.

        Raises:
            InputError: The condition is no comparison, its sides differ in dimension, or the id is taken.
        """
        return self._judge(name, condition, description, source, guard=False)

    def guard(self, name: str, condition: Apply, description: Words = "", *, source: Source | None = None) -> Check:
        """A condition of the method itself, such as a matrix being positive definite.

        It fails a run as a check does. When it holds it counts as no design check, so it never makes a verdict `pass`.
        In a scope with `show=False` it is printed only if it fails. The arguments and errors are those of `check`.
        """
        return self._judge(name, condition, description, source, guard=True)

    def _judge(self, name: str, condition: Apply, description: Words, source: Source | None, *, guard: bool) -> Check:
        cited = self.record.cite(source or self._source)
        check = judge(self.record.ledger.claim(self._prefix + name), condition, description, cited)
        check = replace(check, guard=guard)
        self.record.checks.append(check)
        if self._show or not (guard and check.passed):
            self.record.place(Shown(check.id, "check"))
        return check

    def cross_check(
        self, name: str, value: Term, other: Term, description: Words, *, within: float | None, show: bool | None = None
    ) -> Step:
        """The relative difference of a value from another route's, as a step.

        Args:
            value: The chapter's own result.
            other: The same quantity by an independent route.
            within: The fraction beyond which the difference is a warning; None never warns.

        Raises:
            InputError: The two differ in dimension, or `other` is zero.
        """
        uncited = self.scope(show=show)
        uncited._source = None
        step = uncited.step(name, (as_node(value) - other) / other, description, unit="percent", symbol="Delta")
        if within is not None and np.abs(step.array).max() > within:
            self.warn(
                _("{what}: {found}, beyond the expected {most} %.", what=description, found=step, most=100.0 * within)
            )
        return step

    def _new(
        self, name: str, symbol: str | None, description: Words, value: Magnitude, code: str, source: Source | None
    ) -> Step:
        symbol = symbol or name.rpartition(".")[2]
        return Step(self._prefix + name, symbol, description, value, code, source=self.record.cite(source))

    def _keep(self, step: Step, show: bool | None, part: Part | None = None) -> Step:
        self.record.ledger.add(step)
        if self._show if show is None else show:
            self.record.place(Shown(step.id), part)
        return step

    # Other chapters

    def offer(self, model: object) -> None:
        """Hand an object, such as this chapter's steps and solver, to the chapters that name this one."""
        self.record.ledger.offers[self.id] = model

    def chapter(self, name: ChapterName, holding: type[Offer]) -> Offer:
        """What a named chapter offered. The choice of that chapter is shown among the inputs.

        Args:
            name: A field that was declared with `chapter_name`.
            holding: The class of the object that its kind offers.

        Raises:
            TypeError: The chapter offered nothing of that class.
        """
        model = self.record.ledger.offers.get(name.id)
        if not isinstance(model, holding):
            raise TypeError(f"the chapter '{name.id}' offers no {holding.__name__}")
        self.setting(name.description, name.title or name.id, name.key)
        return model

    @property
    def named_by(self) -> Mapping[str, str]:
        """The kind of each chapter that names this one, itself or through another, by that chapter's id."""
        return self.record.named_by

    @property
    def used_by(self) -> Mapping[str, str]:
        """The kind of each chapter whose keys hold a formula with a step of this one, by that chapter's id."""
        return self.record.used_by

    # Bad input

    def refusal(self, place: Given | str, message: str) -> InputError:
        """An error to raise, naming a value of the project file or a key of this chapter."""
        return InputError(Problem(message, key=self._key(place if isinstance(place, str) else place.key)))

    def _key(self, key: str) -> str:
        return f"calc.{self.record.id}.{key}".rstrip(".")

    def _origin(self, key: str, default: bool) -> Words:
        return _("default") if default else f"{self.record.ledger.file}: {key}"


class Results:
    """Records the results of one procedure."""

    def __init__(self, calc: Calculation, procedure: Procedure) -> None:
        self._calc, self._procedure = calc, procedure
        self._blocks = calc.record.parts[calc.record.part] if calc._show else []
        self._position = len(self._blocks)
        self._blocks.append(procedure)

    def result(
        self,
        name: str,
        si: ArrayLike,
        description: Words,
        *,
        unit: str,
        symbol: str | None = None,
        show: bool = True,
        scale: float | None = None,
    ) -> Step:
        """Record one result as a step. What is rounding error beside `scale` becomes zero.

        Args:
            si: A float or a flat array, in SI base units.
            unit: The unit that it is printed in, which also gives its dimension.
            show: With False, it prints only in tables.
            scale: In SI; the largest element if None. Give it for a residual.

        Raises:
            InputError: A value is not finite, or the id is taken.
            TypeError: The array is empty or not flat.
        """
        values, shown = np.asarray(si, dtype=float), unit_named(unit)
        if values.ndim > 1 or not values.size:
            raise TypeError(f"{name} must be one number or a flat list of them")
        if not np.isfinite(values).all():
            raise InputError(f"{name}: the procedure gave a value that is not a finite number")
        noise = _NOISE * (np.abs(values).max() if scale is None else abs(scale))
        number = magnitude(Value(np.where(np.abs(values) > noise, values, 0.0)[()], shown.dimension), shown)
        step = self._calc._new(name, symbol, description, number, shown.code, self._procedure.source)
        step = self._calc._keep(replace(step, uses=self._procedure.uses, procedure=self._procedure.id), False)
        if show:
            self._procedure = replace(self._procedure, results=(*self._procedure.results, step.id))
            self._blocks[self._position] = self._procedure
        return step
