"""Brief chapters: what they print, and what only the trace keeps."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from calcengine.core.trace.chapter import Block, Chapter, Part, Procedure, Prose, Shown
from calcengine.core.trace.figures import Figure
from calcengine.core.trace.tables import Table
from calcengine.core.trace.trace import Trace

_ABRIDGED: tuple[Part, ...] = ("working", "cross-check")
_RANKS = {"heading": 2, "subheading": 1}


def abridged(trace: Trace) -> Trace:
    """The trace with the blocks that its brief chapters leave out moved to their `omitted`."""
    if all(chapter.detail == "full" for chapter in trace.chapters):
        return trace
    needed = _needed(trace)
    return replace(trace, chapters=tuple(_abridged(chapter, needed) for chapter in trace.chapters))


def _thinned_parts(chapter: Chapter) -> tuple[Part, ...]:
    """A chapter with no check and no result has only its working to show."""
    if chapter.detail == "full":
        return ()
    checks = any(isinstance(block, Shown) and block.type == "check" for block in chapter.blocks)
    return _ABRIDGED if checks or chapter.key_results or "results" in chapter.parts else ("cross-check",)


def _needed(trace: Trace) -> set[str]:
    """The ids of the printed checks, the key results and the working that prints anyway, and of all behind them."""
    uses = {item.id: item.uses for item in trace.checks}
    uses |= {step.id: (*step.uses, *filter(None, [step.procedure])) for step in trace.steps}
    waiting = [check.id for check in trace.checks if check.id in trace.numbers]
    for chapter in trace.chapters:
        uses |= {block.id: block.uses for block in chapter.blocks if isinstance(block, Procedure)}
        waiting += chapter.key_results
        thinned = _thinned_parts(chapter)
        whole = [block for part, blocks in chapter.parts.items() if part not in thinned for block in blocks]
        waiting += [block.id for block in whole if isinstance(block, Shown | Procedure)]
    needed: set[str] = set()
    while waiting:
        if (id := waiting.pop()) not in needed:
            needed.add(id)
            waiting += uses.get(id, ())
    return needed


def _abridged(chapter: Chapter, needed: set[str]) -> Chapter:
    parts, omitted = dict(chapter.parts), list[Block]()
    untabulated = needed - {id for block in chapter.blocks for id in _stated_whole(block)}
    whole = [block for part, blocks in parts.items() if part not in _thinned_parts(chapter) for block in blocks]
    untabulated -= {id for block in whole if isinstance(block, Table) for id in block.steps}
    for part in (part for part in _thinned_parts(chapter) if part in parts):
        blocks = parts.pop(part)
        verdicts = [_is_needed(block, needed, untabulated) for block in blocks]
        kept = [_with_its_section(blocks, verdicts, n) for n in range(len(blocks))]
        if any(kept):
            parts[part] = tuple(block for block, keep in zip(blocks, kept, strict=True) if keep)
        omitted += [block for block, keep in zip(blocks, kept, strict=True) if not keep]
    return replace(chapter, parts=parts, omitted=tuple(omitted))


def _stated_whole(block: Block) -> tuple[str, ...]:
    return (block.id,) if isinstance(block, Shown) else block.results if isinstance(block, Procedure) else ()


def _is_needed(block: Block, needed: set[str], untabulated: set[str]) -> bool | None:
    """None for words and plots, which follow their section. A table takes its ids from `untabulated`.

    A drawing or a picture shows the structure, as its inputs do, and always stays.
    """
    if isinstance(block, Shown | Procedure):
        return block.id in needed
    if isinstance(block, Table):
        first_here = untabulated.intersection(block.steps)
        untabulated -= first_here
        return bool(first_here) or any(column.step in needed for column in block.columns[1:])
    return (
        None
        if isinstance(block, Prose) or (isinstance(block, Figure) and any(panel.x for panel in block.panels))
        else True
    )


def _with_its_section(blocks: Sequence[Block], verdicts: Sequence[bool | None], at: int) -> bool:
    """A heading, a paragraph or a plot goes only where all the working under its heading goes."""
    if (verdict := verdicts[at]) is not None:
        return verdict
    working = [verdicts[n] for n in _section(blocks, at) if verdicts[n] is not None]
    return any(working) or not working


def _section(blocks: Sequence[Block], at: int) -> Iterator[int]:
    """The positions of the blocks under a heading, or under the same heading as another block."""
    start = next((n for n in range(at, -1, -1) if blocks[n].type in _RANKS), -1)
    rank = _RANKS[blocks[start].type] if start >= 0 else 1
    for n in range(start + 1, len(blocks)):
        if _RANKS.get(blocks[n].type, 0) >= rank:
            return
        yield n
