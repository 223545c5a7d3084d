"""WeasyPrint, kept from the disk and the network, and watched for what it only logs."""

import ctypes.util
import io
import logging
import re
import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any
from urllib.parse import unquote

from calcengine.book.document import media_type
from calcengine.core import InputError
from calcengine.core.errors import excerpt
from calcengine.core.text import Progress

PANGO_HELP = """a PDF needs the Pango library, which is not installed or cannot be loaded. Install it with
  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0
  Fedora:          sudo dnf install pango
  macOS:           brew install pango
  Windows:         install MSYS2, and in its shell run  pacman -S mingw-w64-ucrt-x86_64-pango
                   then set WEASYPRINT_DLL_DIRECTORIES to C:\\msys64\\ucrt64\\bin
'calcengine check', and HTML and XLSX output, work without it"""


def load_weasyprint() -> Any:
    """The module, or an error that says how to install what it lacks."""
    if sys.platform == "linux" and "weasyprint" not in sys.modules:
        with suppress(OSError), _without_searching():
            return _imported()
    try:
        return _imported()
    except OSError:
        raise InputError(PANGO_HELP) from None


def _imported() -> Any:
    with redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):  # it prints advice of its own
        import weasyprint
    return weasyprint


@contextmanager
def _without_searching() -> Iterator[None]:
    """WeasyPrint tries each library's Windows name first, and on Linux each such search runs several programs."""
    search = ctypes.util.find_library
    ctypes.util.find_library = lambda name: None
    try:
        yield
    finally:
        ctypes.util.find_library = search


def fetcher(files: Mapping[str, bytes], faults: list[str]) -> Any:
    """Serves data URLs and these files. Nothing on the disk or the network is ever opened."""
    weasyprint = load_weasyprint()

    def fetch(self: Any, url: str, headers: object = None) -> Any:
        if url.startswith("data:"):
            return weasyprint.urls.URLFetcher.fetch(self, url)
        name = unquote(url.removeprefix("file:///"))
        if name not in files:
            faults.append(
                f"{excerpt(name.removeprefix('templates/'))} is not a file of the templates or of the project"
            )
            raise ValueError("not one of the book's files")
        return weasyprint.urls.URLFetcherResponse(f"book:{name}", files[name], {"Content-Type": media_type(name)})

    return type("Fetcher", (weasyprint.urls.URLFetcher,), {"fetch": fetch})(allowed_protocols={"data"})


class _Watcher(logging.Handler):
    """WeasyPrint only logs a broken picture or a missing glyph; here they stop the build."""

    def __init__(self, progress: Progress) -> None:
        super().__init__()
        self.faults: list[str] = []
        self._progress = progress

    def emit(self, record: logging.LogRecord) -> None:
        message = re.sub(r"data:[^\s'\"]{40,}", "a picture", record.getMessage())
        if page := re.search(r"Creating layout - Page (\d+)$", message):
            self._progress(f"page {page[1]}")
        elif record.levelno >= logging.ERROR or re.search("notdef|Font-face|Unable to", message):
            self.faults.append(message[:300])


@contextmanager
def watched(progress: Progress) -> Iterator[list[str]]:
    """Gives the list that gathers the faults."""
    logger, watcher = logging.getLogger("weasyprint"), _Watcher(progress)
    before = logger.level, logger.propagate
    logger.setLevel(logging.INFO)
    logger.propagate = False
    logger.addHandler(watcher)
    try:
        yield watcher.faults
    finally:
        logger.removeHandler(watcher)
        logger.setLevel(before[0])
        logger.propagate = before[1]


def stop_on(faults: list[str]) -> None:
    """Refuse the book for the first of these."""
    if faults:
        raise InputError(f"the book cannot be laid out: {faults[0]}")
