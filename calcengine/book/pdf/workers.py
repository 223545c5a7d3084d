"""Other processes that lay out a book's parts beside this one.

Each is a fresh interpreter that runs this module alone. Unlike `multiprocessing`, that forks nothing and never imports
the caller's script, so it is safe in a script with no main guard, a notebook or a thread, on any system. Whatever a
worker cannot do is left for this process, which gives the same bytes.
"""

import gc
import os
import pickle
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from threading import Lock, Thread
from typing import Any

from calcengine.core.text import Progress

from .layout.engine import load_weasyprint
from .layout.press import Job, Part, Press

_MOST = 7
_COMMAND = f"from {__name__} import serve; serve()"

Process = subprocess.Popen[bytes]
FAILURES = (OSError, EOFError, ValueError, pickle.PickleError)
"""What a pipe raises when its worker has failed, or was stopped."""


def spare_cores() -> int:
    """How many workers can help. There are none where the program that is running is not Python itself."""
    if getattr(sys, "frozen", False) or not Path(sys.executable or "").name.lower().startswith("python"):
        return 0
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores - 1, _MOST)


@contextmanager
def started(count: int, command: str = "") -> Iterator[list[Process]]:
    """As many of `count` workers as will start. They load their libraries while the caller goes on."""
    processes = []
    with ExitStack() as stack:
        with suppress(OSError):
            for _worker in range(count):
                folder = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
                process = subprocess.Popen(
                    [sys.executable, "-P", "-c", command or _COMMAND],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "TMPDIR": folder},
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
                stack.callback(_stop, process)
                processes.append(process)
        yield processes


def _stop(process: Process) -> None:
    process.kill()
    with suppress(OSError), process:  # closes the pipes, and waits
        pass


class Shop:
    """Hands a book's parts to the workers, the longest first. It uses the workers up, and so empties their list.

    A worker that is `busy` gets its first part when that thread ends.
    """

    def __init__(self, job: Job, texts: Sequence[str], workers: list[Process], busy: Mapping[Process, Thread]) -> None:
        self._job, self._texts, self._busy = job, texts, busy
        self._waiting = deque(sorted(range(1, len(texts)), key=lambda index: -len(texts[index])))
        self._locks = [Lock() for _text in texts]
        self._done: dict[int, Part] = {}
        while workers:
            Thread(target=self._feed, args=(workers.pop(),), daemon=True).start()

    def finish(self, press: Press, progress: Progress) -> list[Part]:
        """Lay out here the first part and all that no worker takes, and give every part in order."""

        def lay_out(index: int) -> None:
            place = f"chapter {index}, " if index else ""
            with self._locks[index]:  # a worker holds this while it has the part
                if index not in self._done:
                    text = self._texts[index]
                    self._done[index] = press.part(text, not index, lambda page: progress(f"Laying out {place}{page}"))

        lay_out(0)
        for index in self._taken():
            lay_out(index)
        for index in range(len(self._texts)):
            lay_out(index)
        return [self._done[index] for index in range(len(self._texts))]

    def _taken(self) -> Iterator[int]:
        with suppress(IndexError):
            while True:
                yield self._waiting.popleft()

    def _feed(self, worker: Process) -> None:
        assert worker.stdin and worker.stdout
        if worker in self._busy:
            self._busy[worker].join()
        with suppress(*FAILURES):
            pickle.dump(self._job, worker.stdin)
            worker.stdin.flush()
            pickle.load(worker.stdout)  # it is given no part until it is ready
            for index in self._taken():
                with self._locks[index]:
                    pickle.dump(self._texts[index], worker.stdin)
                    worker.stdin.flush()
                    self._done[index] = pickle.load(worker.stdout)


def pipes() -> tuple[Any, Any]:
    """A worker's requests and answers. Whatever a library prints is kept out of the answers."""
    assert sys.__stdout__
    sys.stdout = sys.stderr
    return sys.stdin.buffer, sys.__stdout__.buffer


def serve() -> None:
    """A worker's life: read the job, and then answer each part's HTML with its pages until the pipe closes."""
    gc.disable()
    requests, answers = pipes()
    load_weasyprint()
    with closing(Press(pickle.load(requests))) as press:
        answer: Part | None = None
        while True:
            answers.write(pickle.dumps(answer))
            answers.flush()
            answer = press.part(pickle.load(requests))
