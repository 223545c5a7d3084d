"""A trace as the plain data that templates print. Templates get no object with behaviour."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import groupby

from markupsafe import Markup

from calcengine.core import Check, Source, Step, Trace, Words, as_symbol, catalogue, joined
from calcengine.core.formula.parser import parse_equation
from calcengine.core.notation.elements import EQUALS, Row, Sign, separated
from calcengine.core.notation.plain import in_words, plain
from calcengine.core.notation.printing import quantity_row, symbol, symbolic
from calcengine.core.notation.symbols import distinct_symbols
from calcengine.core.text import spoken
from calcengine.core.trace.chapter import PARTS, Block, Chapter, File, Part, Procedure, Prose, Setting, Shown
from calcengine.core.trace.figures import Figure
from calcengine.core.trace.tables import Table

from .row_names import RowNames
from .summary_view import View, most_used, summary
from .table_layout import grids
from .typeset.typesetter import Typesetter

_ = catalogue(__file__)


_TITLES: dict[Part, Words] = {
    "inputs": _("Inputs"),
    "working": _("Working"),
    "results": _("Results"),
    "cross-check": _("Cross-check"),
    "conclusion": _("Conclusion"),
}


class Views:
    """`pictures` holds each figure's HTML."""

    def __init__(self, trace: Trace, setter: Typesetter, pictures: Mapping[Figure, Markup]) -> None:
        self._trace, self._setter, self._pictures = trace, setter, pictures
        self._checks = {check.id: check for check in trace.checks}
        self._changed = set(trace.since.changed if trace.since else ())
        blocks = [block for chapter in trace.chapters for block in chapter.blocks]
        self._tabulated = {id for block in blocks if isinstance(block, Table) for id in block.steps}
        worked = {block.id for block in blocks if isinstance(block, Shown)}
        worked |= {id for block in blocks if isinstance(block, Procedure) for id in block.results}
        self._unplaced = self._tabulated - worked
        self._counts: Counter[tuple[int, str]] = Counter()
        self._rows = RowNames(trace, list(self._numbered_tables()))

    def _numbered_tables(self) -> Iterator[tuple[str, Table]]:
        """Each table with the number that it will get. A run of inputs takes a number too."""
        for number, chapter in enumerate(self._trace.chapters, 1):
            runs = [run for part in PARTS for run in self._runs(part, chapter.parts.get(part, ()))]
            tables = [run for run in runs if isinstance(run, list | Table)]
            yield from ((f"{number}-{n}", table) for n, table in enumerate(tables, 1) if isinstance(table, Table))

    def context(self) -> View:
        """The chapters, the summary and the references."""
        trace = self._trace
        chapters = [self._chapter(number, chapter) for number, chapter in enumerate(trace.chapters, 1)]
        sources = dict.fromkeys(source for chapter in trace.chapters for source in chapter.sources)
        drawings = [self._figure(str(number), figure) for number, figure in enumerate(trace.book.figures, 1)]
        return {
            "chapters": chapters,
            "summary": summary(chapters, [notice.text for notice in trace.not_checked if not notice.calc]),
            "references": list(sources),
            "drawings": drawings,
            "general": bool(trace.book.description or trace.book.basis or trace.book.standards),
        }

    def _chapter(self, number: int, chapter: Chapter) -> View:
        counted = self._trace.counted_checks
        checks = [self._check_line(check) for check in counted if check.id.startswith(f"{chapter.id}.")]
        parts: list[View] = [
            {"name": part, "title": _TITLES[part], "blocks": self._blocks(number, part, chapter.parts.get(part, ()))}
            for part in PARTS
            if part in chapter.parts or part == "conclusion" or (part == "results" and chapter.key_results)
        ]
        opening: list[View] = []
        if chapter.purpose or chapter.notes:
            opening.append({"name": "purpose", "title": _("Purpose"), "blocks": []})
        if chapter.assumptions:
            opening.append({"name": "assumptions", "title": _("Assumptions and limits"), "blocks": []})
        numbered: list[View] = [
            part | {"number": f"{number}.{n}", "anchor": f"part-{number}-{part['name']}"}
            for n, part in enumerate(opening + parts, 1)
        ]
        for part in numbered:
            headings = [block for block in part["blocks"] if block["type"] == "heading" and not chapter.compact]
            for n, heading in enumerate(headings, 1):
                heading |= {"number": f"{part['number']}.{n}", "anchor": f"{part['anchor']}-{n}"}
        return {
            **{name: getattr(chapter, name) for name in ("id", "kind", "title", "purpose", "notes", "assumptions")},
            "number": number,
            "anchor": f"chapter-{number}",
            "parts": numbered,
            "contents": [] if chapter.compact else list(_contents(numbered)),
            "compact": chapter.compact,
            "key_results": [self._line(self._trace[id]) for id in chapter.key_results],
            "abridged": bool(chapter.omitted),
            "checks": checks,
            "governing": most_used(checks),
            "failed": [check for check in checks if not check["passed"]],
            "warnings": [notice.text for notice in self._trace.warnings if notice.calc == chapter.id],
            "not_checked": [notice.text for notice in self._trace.not_checked if notice.calc == chapter.id],
        }

    def _runs(self, part: Part, blocks: tuple[Block, ...]) -> Iterator[Block | list[Block]]:
        """The blocks, with inputs that stand together as one list, which makes one table."""

        def is_listed(block: Block) -> bool:
            given = isinstance(block, Shown) and block.type == "step" and self._trace[block.id].is_given
            return part == "inputs" and (given or isinstance(block, Setting))

        for listed, group in groupby(blocks, is_listed):
            run = list(group)
            yield from [run] if listed else run

    def _blocks(self, chapter: int, part: Part, blocks: tuple[Block, ...]) -> list[View]:
        runs = self._runs(part, blocks)
        return [self._inputs(chapter, run) if isinstance(run, list) else self._block(chapter, run) for run in runs]

    def _inputs(self, chapter: int, blocks: list[Block]) -> View:
        rows = [self._input(chapter, block) for block in blocks]
        return {"type": "inputs", "number": self._next(chapter, "table"), "rows": rows}

    def _next(self, chapter: int, what: str) -> str:
        self._counts[chapter, what] += 1
        return f"{chapter}-{self._counts[chapter, what]}"

    def _block(self, chapter: int, block: Block) -> View:
        match block:
            case Shown(type="check"):
                return self._check(self._checks[block.id])
            case Shown():
                return self._step(self._trace[block.id])
            case Procedure():
                return self._procedure(block)
            case Table():
                return self._table(chapter, block)
            case Figure():
                return self._figure(self._next(chapter, "figure"), block)
            case File():
                text = "" if isinstance(block.content, Table) else spoken(block.content, self._trace.book.language)
                return {"type": "file", "name": block.name, "description": block.description, "text": text}
            case Prose():
                return {"type": block.type, "text": block.text, "number": ""}
            case Setting():
                return {"type": "paragraph", "text": joined([block.description, block.value], ": ", "：")}

    def _figure(self, number: str, figure: Figure) -> View:
        return {"type": "figure", "number": number, "caption": figure.caption, "picture": self._pictures[figure]}

    def _place(self, id: str, description: Words, source: Source | None = None) -> View:
        return {
            "id": id,
            "number": self._trace.numbers.get(id, ""),
            "anchor": self._setter.anchors.get(id, ""),
            "changed": id in self._changed,
            "description": description,
            "source": source.words if source else "",
        }

    def _line(self, step: Step) -> View:
        """A step as a row of a table."""
        place = self._place(step.id, step.description, step.source)
        return place | {"symbol": self._setter.symbol(step.symbol), "value": str(step)}

    def _input(self, chapter: int, block: Block) -> View:
        if isinstance(block, Setting):
            changed = self._trace.since is not None and self._trace.since.marks(
                self._trace.chapters[chapter - 1].id, block
            )
            stated = {"symbol": "", "value": block.value, "origin": block.origin, "changed": changed}
            return self._place("", block.description) | stated | self._keyed(block.origin)
        assert isinstance(block, Shown)
        step = self._trace[block.id]
        cited = [step.source.words] if step.source and step.source.words != step.origin else []
        origin = joined([step.origin or "", *cited], "; ", "；") if cited else step.origin or ""
        return self._line(step) | {"origin": origin} | self._keyed(origin)

    def _keyed(self, origin: Words) -> View:
        """A key of the project file is no word of the book's language, so it stands apart from the words."""
        name = self._trace.project_file
        if name and isinstance(origin, str) and origin.startswith(f"{name}: "):
            return {"file": _("Project file"), "key": origin.removeprefix(f"{name}: ")}
        return {"file": "", "key": ""}

    def _step(self, step: Step) -> View:
        working = step.working()
        view = self._place(step.id, step.description, step.source) | {"type": "step"}
        lines = self._setter.lines(working.row) + self._reasons(working.reasons)
        remarks = self._borrowed(step.id, step.uses)
        if step.worked and isinstance(step.value, tuple):
            remarks.append(self._instance(step.id, step.worked))
            if step.id not in self._tabulated:
                lines += self._setter.lines(_stated(step))
        return view | {
            "lines": lines,
            "remarks": joined(remarks, "; ", "；") if remarks else "",
            "source": view["source"] or self._origin(step.origin or ""),
        }

    def _origin(self, origin: Words) -> Words:
        keyed = self._keyed(origin)
        return joined([keyed["file"], keyed["key"]], " ", " ") if keyed["key"] else origin

    def _instance(self, id: str, element: int) -> Words:
        """Which element of a list is worked, and where the others are."""
        if row := self._rows.of_list(id, element):
            return _("worked for {row}; see Table {table}", row=row.words, table=row.table)
        return _("worked for value {n}; the others follow in the same way", n=element)

    def _governing(self, check: Check, element: int) -> list[Words]:
        """Which element of a list governs, unless the check's description ends by saying so."""
        if not (row := self._rows.of_formula(check.condition, element)):
            return [_("value {n} governs", n=element)]
        name = f" {spoken(row.words)}".casefold()
        said = f" {spoken(check.description)}".casefold().replace("(", "").rstrip(")").endswith(name)
        return [] if said else [_("{row} governs", row=row.words)]

    def _reasons(self, reasons: tuple[Row, ...]) -> list[Markup]:
        if not reasons:
            return []
        return self._setter.lines((Sign(_("since"), "relation"), *separated(list(reasons), Sign(";", "comma"))))

    def _borrowed(self, id: str, uses: tuple[str, ...]) -> list[Words]:
        """Where to find the values that come from other chapters."""
        chapter = id.partition(".")[0]
        numbers = self._trace.numbers
        foreign = [self._trace[used] for used in uses if used.partition(".")[0] != chapter and used in numbers]
        return [_("{symbol} from ({number})", symbol=as_symbol(s.symbol), number=numbers[s.id]) for s in foreign]

    def _check_line(self, check: Check) -> View:
        view = self._place(check.id, check.description, check.source)
        return view | {
            "passed": check.passed,
            "ratio": check.utilisation,
            "utilisation": check.utilisation_text,
            "comparison": plain(check.comparison()),
            "name": check.description or in_words(check.requirement()),
        }

    def _check(self, check: Check) -> View:
        working = check.working()
        required = [] if check.passed else self._setter.lines((Sign(_("required:"), "relation"), *check.requirement()))
        remarks = self._borrowed(check.id, check.uses)
        remarks += self._governing(check, check.element) if check.element else []
        remarks += [_("a condition of the method, not a design check")] if check.guard else []
        return self._check_line(check) | {
            "type": "check",
            "lines": required + self._setter.lines(working.row) + self._reasons(working.reasons),
            "remarks": joined(remarks, "; ", "；") if remarks else "",
        }

    def _procedure(self, procedure: Procedure) -> View:
        anchors = self._setter.anchors
        results = [self._trace[id] for id in procedure.results]
        return self._place(procedure.id, procedure.title, procedure.source) | {
            "type": "procedure",
            "method": procedure.method,
            "uses": [],  # a firm's copy of the first release's blocks.html asks for this, and for a table's steps
            "operands": [
                {"symbol": name, "anchor": anchors[id]}
                for id, name in distinct_symbols(self._trace[id].node for id in procedure.uses if id in anchors).items()
            ],
            "equations": [
                line for text in procedure.equations for line in self._setter.lines(symbolic(parse_equation(text), {}))
            ],
            "results": [self._line(step) for step in results],
        }

    def _table(self, chapter: int, table: Table) -> View:
        whole = {column.step for column in table.columns}
        own = [id for id in table.steps if id in self._unplaced and id not in whole]
        return {
            "type": "table",
            "number": self._next(chapter, "table"),
            "caption": table.caption,
            "note": table.note,
            "steps": ", ".join(f"({self._trace.numbers[id]})" for id in own),
            "changed": not self._changed.isdisjoint(table.steps),
            "grids": grids(table, self._trace, self._setter, self._unplaced),
        }


def _contents(parts: list[View]) -> Iterator[list[View]]:
    """The parts on each line of the contents. The conclusion, and a part with headings, has a line to itself."""

    def is_alone(part: View) -> bool:
        return part["name"] == "conclusion" or any(block["type"] == "heading" for block in part["blocks"])

    for alone, group in groupby(parts, is_alone):
        run = list(group)
        yield from ([part] for part in run) if alone else [run]


def _stated(step: Step) -> Row:
    return (*symbol(step.symbol), EQUALS, *quantity_row(step.value, step.unit, step.figures, whole=True))
