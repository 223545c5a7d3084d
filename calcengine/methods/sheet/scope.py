"""What the names of a sheet stand for: its own values and functions, its tables' columns, other chapters' steps."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from calcengine.core import (
    Apply,
    Calculation,
    Expr,
    InputError,
    Step,
    TableFile,
    catalogue,
    excerpt,
    normalise,
    suggest,
)
from calcengine.core.formula import Name, Quoted, names, with_leaves
from calcengine.core.functions import pi

_ = catalogue(__file__)


class Unbound(InputError):
    """A name has no value here: its line failed, or its branch was not taken."""


@dataclass(frozen=True)
class Function:
    """A user's function. Only its parameters are still names in its `body`."""

    parameters: tuple[str, ...]
    body: Expr
    unit: str | None


def named_text(name: str, text: Expr) -> Apply:
    """A text that prints as its name in a formula."""
    return Apply("call", (text,), label=name)


def typed(text: str) -> str:
    """A text from a table or the project file, as it would read if it were typed in the sheet."""
    return normalise(text).strip()


class Tables:
    """The columns of a sheet's tables. Each enters the trace when it is first used."""

    def __init__(self, calc: Calculation, files: Mapping[str, TableFile]) -> None:
        self._calc = calc
        self.files = {name.replace("-", "_"): file for name, file in files.items()}
        self.used: dict[str, dict[str, Step | Quoted]] = {name: {} for name in self.files}

    def holds(self, name: str) -> bool:
        """Whether a name starts with that of a table."""
        return "." in name and name.partition(".")[0] in self.files

    def column(self, name: str) -> Expr:
        """The list that `table.column` stands for."""
        table, _dot, column = name.partition(".")
        data, used = self.files[table].data, self.used[table]
        if column not in data.names:
            hint = suggest(column, data.names) or f"; its columns are {', '.join(data.names[:20])}"
            raise InputError(f"{data.file} has no column {excerpt(column)}{hint}")
        if column not in used and column in data.texts:
            used[column] = Quoted(tuple(map(typed, data.texts[column])))
        elif column not in used:
            read = data.numbers[column]
            origin = _("{file}, column {heading}", file=data.file, heading=read.heading)
            symbol = f"{column}_{table}"
            used[column] = self._calc.given(name, read.values, unit=read.unit, symbol=symbol, origin=origin, show=False)
        found = used[column]
        return found.node if isinstance(found, Step) else named_text(name, found)


class Scope:
    """The names that are bound so far, in one pass through a sheet."""

    def __init__(self, calc: Calculation, tables: Tables) -> None:
        self._calc, self._tables = calc, tables
        self.values: dict[str, Expr] = {}
        self.functions: dict[str, Function] = {}

    def own(self, name: str) -> str:
        """A name without the chapter's id, which a sheet may write before its own."""
        return name if self._tables.holds(name) else name.removeprefix(f"{self._calc.id.replace('-', '_')}.")

    def foreign(self, expr: Expr) -> Iterator[str]:
        """The ids of the other chapters' steps in a formula."""
        return (name for name in map(self.own, names(expr)) if "." in name and not self._tables.holds(name))

    def find(self, name: str) -> Expr:
        """What a name stands for."""
        name = self.own(name)
        if self._tables.holds(name):
            return self._tables.column(name)
        if "." in name:
            return self._calc.find(name).node
        if name not in self.values:
            raise Unbound(f"{excerpt(name)} is not defined above, or only in a branch that is not taken")
        return self.values[name]

    def resolve(self, expr: Expr, local: Mapping[str, Expr] | None = None) -> Expr:
        """A formula with each name looked up, in `local` first, and with each call holding its function's formula."""
        if isinstance(expr, Name) and expr != pi:
            return local[expr.text] if local and expr.text in local else self.find(expr.text)
        if not isinstance(expr, Apply):
            return expr
        args = tuple([self.resolve(arg, local) for arg in expr.args])
        return self._call(expr.label, args) if expr.op == "invoke" else expr.on(args)

    def _call(self, name: str, args: tuple[Expr, ...]) -> Apply:
        if name not in self.functions:
            raise Unbound(f"the function {excerpt(name)} is defined only in a branch that is not taken")
        function = self.functions[name]
        if len(args) != (count := len(function.parameters)):
            raise InputError(f"{name} takes {count} argument{'s' * (count != 1)}, not {len(args)}")
        given: dict[Expr, Expr] = {Name(own): arg for own, arg in zip(function.parameters, args, strict=True)}
        body = with_leaves(function.body, lambda leaf: given.get(leaf, leaf) if isinstance(leaf, Name) else leaf)
        return Apply("call", (body, *args), label=name)
