"""The front matter and the overall conclusion, on a sheet of their own."""

from itertools import count
from textwrap import wrap

from calcengine.book.front_matter import TITLE, front_matter
from calcengine.core import Trace, catalogue
from calcengine.core.text import spoken

from .code import Place
from .paper import Paper

_ = catalogue(__file__)

_WIDTHS = (30, 100)
_PIECE = 800
"""The most characters in one row. A row's height is limited, so a longer paragraph goes on in the next."""
_FIXED = _(
    "This is the book's conclusion, and does not follow the inputs. "
    "The first sheet has the checks as they now stand, and the warnings."
)


def write_general(trace: Trace, paper: Paper) -> None:
    """Each section under its heading. A book with no front matter gets no such sheet."""
    if not (sections := front_matter(trace)):
        return
    name, rows = paper.say(TITLE), count()
    paper.sheet(name, _WIDTHS)
    paper.text(Place(name, next(rows), 0), TITLE, "title")
    for section in sections:
        next(rows)
        paper.text(Place(name, next(rows), 0), section.title, "part", span=2)
        if section.is_verdict:
            paper.text(Place(name, next(rows), 0), _FIXED, "quiet", span=2)
        for text, label in section.lines:
            pieces = wrap(spoken(text, trace.book.language), _PIECE, break_on_hyphens=False)
            for n, piece in enumerate(pieces):
                row = next(rows)
                if label:
                    paper.text(Place(name, row, 0), "" if n else label)
                    paper.text(Place(name, row, 1), piece)
                else:
                    paper.text(Place(name, row, 0), piece, span=2)
