"""What a build replaces and removes, and what it must leave."""

import json
import os
import signal
import threading
from pathlib import Path

import pytest

import calcengine
from calcengine import book
from calcengine.core import InputError
from calcengine.core.files import output, side_folder
from calcengine.core.files.signed import is_signed

SIGNED = b"%PDF-1.7 /ByteRange [0 840 960 240]"
PROJECT = 'format = 1\n[book]\ntitle = "Beam"\n[calc.s]\nkind = "sheet"\nsteps = "a = 1"\n'
posix = pytest.mark.skipif(os.name == "nt", reason="needs fork and locks on folders")


@pytest.fixture
def build(tmp_path, monkeypatch):
    """Build with these side files, and without the cost of rendering."""
    (tmp_path / "project.toml").write_text(PROJECT)
    monkeypatch.setattr(book, "render_pdf", lambda *_, early: b"%PDF new")

    def call(**files):
        monkeypatch.setattr(book, "side_files", lambda _: files)
        return calcengine.build(tmp_path)

    return call


def visible(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


@pytest.mark.parametrize("numbers", [b"[0 840 960 240]", b"[ 0 840     960 240   ]", b"[000 0840 0960 0240]"])
def test_a_signature_is_found_however_its_range_is_written(numbers):
    assert is_signed(b"/ByteRange" + numbers)
    assert not is_signed(b"/Title (/ByteRange) /ByteRange [0 0 0 0]")


def test_a_book_signed_while_the_build_runs_is_kept_with_its_side_files(build, tmp_path, monkeypatch):
    def render(*_, early):
        (tmp_path / "book.pdf").write_bytes(SIGNED)
        return b"%PDF newer"

    build(a=b"old", b=b"old")
    monkeypatch.setattr(book, "render_pdf", render)
    with pytest.raises(InputError, match="is signed"):
        build(a=b"new")
    assert (tmp_path / "book.pdf").read_bytes() == SIGNED
    assert visible(tmp_path / "book-files") == {"a": b"old", "b": b"old"}
    assert not list(tmp_path.rglob("*.part"))


def test_old_side_files_go_and_the_users_files_stay(build, tmp_path):
    folder = tmp_path / "book-files"
    build(kept=b"1", old=b"1", edited=b"1")
    (folder / "edited").write_bytes(b"2")
    (folder / "copy").write_bytes(b"1")
    assert build(kept=b"3").side_files == (folder / "kept",)
    assert visible(folder) == {"kept": b"3", "edited": b"2", "copy": b"1"}
    build()
    assert sorted(path.name for path in folder.iterdir()) == ["copy", "edited"]


def test_a_folder_with_nothing_left_goes(build, tmp_path):
    build(old=b"1")
    build()
    assert not (tmp_path / "book-files").exists()


def test_a_side_file_that_became_an_input_stays(tmp_path):
    (tmp_path / "forces.csv").write_bytes(b"1")
    side_folder.clear_outdated(tmp_path, side_folder.digests({"forces.csv": b"1"}), {}, [tmp_path / "forces.csv"])
    assert visible(tmp_path) == {"forces.csv": b"1"}


@pytest.mark.parametrize("text", ["", "[1]", '{"old": 1}', json.dumps(side_folder.digests({"../mine": b"1"}))])
def test_a_damaged_list_removes_nothing(build, tmp_path, text):
    build(old=b"1")
    (tmp_path / "mine").write_bytes(b"1")
    (tmp_path / "book-files" / side_folder.LISTING).write_text(text)
    build(new=b"2")
    assert visible(tmp_path / "book-files") == {"old": b"1", "new": b"2"}
    assert (tmp_path / "mine").exists()


def test_without_a_list_the_last_books_trace_says_what_was_written(build, tmp_path, monkeypatch):
    [stored] = Path(__file__).parents[1].glob("signoff/stored/archive/*/A/data/book.pdf")
    pdf = stored.read_bytes()
    (tmp_path / "book.pdf").write_bytes(pdf[: pdf.index(b"%%EOF") + 6])
    (folder := tmp_path / "book-files").mkdir()
    for name in ("old", "mine"):
        (folder / name).write_bytes(b"1")
    monkeypatch.setattr(book, "side_files", lambda trace: {"old": b"1"} if trace.engine == "0.1.0" else {})
    calcengine.build(tmp_path)
    assert visible(folder) == {"mine": b"1"}


@posix
@pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
def test_the_next_run_clears_what_a_killed_one_left(tmp_path):
    mine = {"download.part", ".notes.part", ".calcengine-mine.part"}
    for name in mine:
        (tmp_path / name).touch()
    if (child := os.fork()) == 0:
        try:
            output.write_together({tmp_path / "a": b"1"}, guard=lambda: os.kill(os.getpid(), signal.SIGKILL))
        finally:
            os._exit(1)
    os.waitpid(child, 0)
    assert len(list(tmp_path.iterdir())) == len(mine) + 1
    output.write_together({tmp_path / "b": b"2"})
    assert {path.name for path in tmp_path.iterdir()} == {*mine, "b"}


@posix
def test_no_other_run_writes_between_the_guard_and_the_rename(tmp_path):
    other = threading.Thread(target=output.write_together, args=[{tmp_path / "a": b"second"}])

    def guard():
        other.start()
        other.join(0.2)
        assert not (tmp_path / "a").exists()

    output.write_together({tmp_path / "a": b"first"}, guard=guard)
    other.join()
    assert visible(tmp_path) == {"a": b"second"}


def test_without_a_lock_only_an_old_temporary_file_is_cleared(tmp_path, monkeypatch):
    monkeypatch.setattr(output, "_lock", lambda *_: False)
    old, recent = (tmp_path / f".calcengine-{digit * 12}.part" for digit in "01")
    recent.touch()
    old.touch()
    os.utime(old, (0, 0))
    output.write_together({tmp_path / "a": b"1"})
    assert (old.exists(), recent.exists()) == (False, True)
