"""From a trace to the bytes of a workbook."""

from collections.abc import Mapping

from calcengine.core import Trace

from .chapters import Chapters
from .general import write_general
from .layout import Layout
from .paper import Paper
from .pictures import write_pictures
from .summary import Summary


def render_workbook(trace: Trace, inputs: Mapping[str, bytes] | None = None) -> bytes:
    """An XLSX file in the book's language: the summary, front matter, chapters, and the pictures among `inputs`."""
    layout, paper = Layout(trace), Paper(trace.book.title, trace.book.language)
    Summary(layout, paper).write()
    write_general(trace, paper)
    chapters = Chapters(layout, paper)
    for sheet in layout.sheets:
        chapters.write(sheet)
    write_pictures(trace, inputs or {}, paper)
    return paper.close()
