"""The book as PDF/A-3u, with its inputs and its trace inside it."""

import datetime
import gc
import re
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from types import SimpleNamespace
from typing import Any
from urllib.parse import quote

from calcengine.book.document import MEASURE, Document
from calcengine.book.raster_images import in_rgb, without_smoothing
from calcengine.core import InputError, Trace
from calcengine.core.errors import excerpt
from calcengine.core.text import Progress, silently

from . import workers
from .binding import Binding, pack_streams
from .head_start import Drafting
from .layout import parts
from .layout.engine import fetcher, load_weasyprint, stop_on, watched
from .layout.press import Job, Press
from .libraries import record_libraries
from .painter import Painter
from .signature_fields import add_fields

_BLOCKS_FOR_A_WORKER = 100
"""It takes about as long to start a worker as to lay out this many steps, tables and paragraphs."""
_NEEDS_IDS = re.compile(rb"target-|\[\s*id|#s\d")
"""A stylesheet that looks up a step's page, or picks a step out."""


def render_pdf(
    trace: Trace,
    inputs: Mapping[str, bytes],
    templates: Mapping[str, bytes],
    progress: Progress = silently,
    *,
    early: workers.Process | None = None,
) -> bytes:
    """The book of a trace. It reads only the files that it is given, and the same ones give the same bytes.

    `early` is the worker that `head_start` gave, if any.
    """
    files = {f"inputs/{name}": data for name, data in sorted(inputs.items())}
    files |= {f"templates/{name}": data for name, data in sorted(templates.items())}
    with _without_collection():
        drafting = Drafting(trace, early)
        with workers.started(_workers_for(trace, templates) - len(drafting.busy)) as started:
            helpers = [*started, *drafting.busy]
            binding, metadata = _laid_out(Document(trace, inputs, templates), files, helpers, drafting, progress)
        stop_on(_machine_fonts(binding.fonts, templates))
        progress("Writing the PDF")

        def finish(laid_out: Any, objects: Any) -> None:
            binding.fill(objects)
            without_smoothing(objects)
            add_fields(laid_out, objects, trace.book.roles)
            pack_streams(objects)
            record_libraries(objects)

        with watched(progress) as faults:
            no_forms = SimpleNamespace(font_map=None)  # only the fields of a form would need fonts now
            pages = load_weasyprint().Document(binding.leaves, metadata, fetcher(files, faults), no_forms, {}, None)
            pages.fonts = binding.fonts
            attachments = _attachments(files | {"trace.json": trace.to_json().encode()}, trace.book.date, faults)
            pdf = pages.write_pdf(pdf_variant="pdf/a-3u", attachments=attachments, full_fonts=True, finisher=finish)
        stop_on(binding.faults + faults)  # a file that a template attaches is fetched only now
    return bytes(pdf)


def _workers_for(trace: Trace, templates: Mapping[str, bytes]) -> int:
    blocks = sum(len(chapter.blocks) for chapter in trace.chapters)
    useful = min(len(trace.chapters) - 1, blocks // _BLOCKS_FOR_A_WORKER) if parts.can_split(templates) else 0
    return max(min(useful, workers.spare_cores()), 0)


def _laid_out(
    document: Document,
    files: Mapping[str, bytes],
    helpers: list[workers.Process],
    drafting: Drafting,
    progress: Progress,
) -> tuple[Binding, Any]:
    """The pages and the book's properties. Where a stylesheet leaves formulas less room, they are broken again."""
    measure, in_parts = MEASURE, parts.can_split(document.templates)
    keep_ids = any(map(_NEEDS_IDS.search, document.templates.values()))
    own_margins = "book.css" not in document.templates and b"@page" not in b"".join(document.templates.values())
    served = {name: in_rgb(data) for name, data in files.items()}
    for _attempt in range(3):
        painter = Painter(document.anchors, document.trace.book.language)
        page, fonts, styles = document.unstyled(painter, measure, painter.figure, progress)
        painter.size_figures(drafting.done())
        styles += parts.STYLES if in_parts else ""
        job = Job(fonts, styles, served, painter.pictures, in_parts, keep_ids, own_margins)
        shop = workers.Shop(job, parts.split(page) if in_parts else [page], helpers, drafting.busy)
        painter.draw_figures(progress)
        with closing(Press(job)) as press:
            binding = Binding(shop.finish(press, progress), painter)
        found = [(number, overflow) for number, leaf in enumerate(binding.leaves, 1) for overflow in leaf.overflows]
        if not found:
            stop_on(binding.faults)
            return binding, press.metadata
        room = [overflow.room for _number, overflow in found if overflow.room]
        if not room or min(room) >= measure:
            break
        measure = min(room) - 0.5
    number, first = found[0]
    text = excerpt(first.text + painter.words(first.url))
    raise InputError(f"{text} would run off page {number}, or out of its cell; shorten it, or give it more room")


def _attachments(files: Mapping[str, bytes], date: str, faults: list[str]) -> list[Any]:
    moment = _date(date)
    return [
        load_weasyprint().Attachment(
            url=f"file:///{quote(name)}",
            url_fetcher=fetcher({name: data}, faults),
            name=name,
            created=moment,
            modified=moment,
            relationship="Data" if name == "trace.json" else "Source",
        )
        for name, data in files.items()
    ]


def _machine_fonts(fonts: Mapping[str, Any], templates: Mapping[str, bytes]) -> list[str]:
    """A font that happens to be installed here would make the book differ elsewhere, where it is verified."""
    declared = b" ".join(re.findall(rb"@font-face\s*\{[^}]*\}", b" ".join(templates.values()))).decode(errors="ignore")
    families = {font.family for font in fonts.values()}
    return [
        f"a template or a picture asks for a font that the book does not hold, and would get this machine's "
        f"{excerpt(family)}; put the font's file among the templates, with an @font-face rule"
        for family in sorted(families)
        if not family.startswith("Book ") and family not in declared
    ]


@contextmanager
def _without_collection() -> Iterator[None]:
    """Layout makes millions of lasting objects, and the garbage collector would go over them again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _date(text: str) -> datetime.datetime:
    """The book's own date, so that no clock enters the file."""
    with suppress(ValueError):
        return datetime.datetime.strptime(text, "%Y-%m-%d")
    return datetime.datetime(2000, 1, 1)
