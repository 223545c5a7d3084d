"""A worker that loads its libraries while the project is calculated, and draws the figures while the text is set.

It then lays out parts like any other. If it is late or fails, the main process draws the same figures.
"""

import gc
import pickle
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Lock, Thread

from calcengine.core import Trace
from calcengine.core.trace.figures import Figure

from . import workers
from .layout.engine import load_weasyprint
from .painter import Drawn

_FEWEST_CHAPTERS = 3
"""A shorter book is usually finished before a worker is of use."""
_COMMAND = f"from {__name__} import serve; serve()"


@contextmanager
def head_start(chapters: int) -> Iterator[workers.Process | None]:
    """A worker for `render_pdf`, if a book of so many chapters can use one and a core is free."""
    wanted = chapters >= _FEWEST_CHAPTERS and workers.spare_cores() > 0
    with workers.started(int(wanted), _COMMAND) as started:
        yield next(iter(started), None)


class Drafting:
    """Has the worker draw a trace's figures. The worker is `busy` until its thread ends."""

    def __init__(self, trace: Trace, worker: workers.Process | None) -> None:
        blocks = (block for chapter in trace.chapters for block in chapter.blocks)
        self._waiting = list(dict.fromkeys(block for block in blocks if isinstance(block, Figure) and not block.file))
        self._language, self._lock = trace.book.language, Lock()
        self._done: dict[Figure, Drawn] = {}
        self.busy = {worker: Thread(target=self._ask, args=(worker,), daemon=True)} if worker else {}
        for thread in self.busy.values():
            thread.start()

    def done(self) -> dict[Figure, Drawn]:
        """The figures that the worker has drawn. This waits for one that has begun, and for no other."""
        with self._lock:
            self._waiting = []
            return self._done

    def _ask(self, worker: workers.Process) -> None:
        assert worker.stdin and worker.stdout
        with suppress(*workers.FAILURES):
            pickle.load(worker.stdout)  # it is ready
            with self._lock:
                pickle.dump((self._waiting, self._language), worker.stdin)
                worker.stdin.flush()
                self._done = dict(zip(self._waiting, pickle.load(worker.stdout), strict=True))


def serve() -> None:
    """The worker's life: get ready, draw the figures that it is sent, and go on as any worker."""
    gc.disable()
    requests, answers = workers.pipes()
    load_weasyprint()
    from calcengine.book.drawing.figure import Drawing

    from .figures import commands

    answers.write(pickle.dumps(None))
    answers.flush()
    figures, language = pickle.load(requests)
    drawings = [Drawing(figure, language) for figure in figures]
    answers.write(pickle.dumps([(drawing.width, drawing.height, commands(drawing)) for drawing in drawings]))
    answers.flush()
    workers.serve()
