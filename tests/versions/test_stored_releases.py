"""Every release's stored samples: the honest books verify and can be filed, and their edited twins fail."""

import json
import re
import sys

import pytest

import calcengine
from calcengine import cli
from calcengine.core import Refusal
from calcengine.core.version import ENGINE
from calcengine.signoff.certificates import pack_key
from calcengine.signoff.pdf.signatures import read_signatures
from calcengine.signoff.reading.editions import EDITIONS
from tests.signoff.support import issue
from tests.versions.make_samples import SAMPLES, language_of

FIRST = SAMPLES / "0.1.0"
NAMED = {
    "digit": r"beam\.M .*'462\.8 kN·m' where the trace has 452\.79",
    "width": r"beam\.M .*where the trace has 452\.79",
    "kern": r"beam\.sigma .*where the trace has 162\.69",
    "verdict": r"beam\.check\.1 .*'(PASS|满足)' where the trace has a check that FAILS",
}
# Since 0.2.0 tables share the font of formulas, so the same edits first meet the summary and the page of changes.
NAMED_LATER = {
    "digit": r"beam\.M .*'462\.8 kN·m .*where the trace has '452\.8 kN·m'",
    "width": r"beam\.check\.1 .*'162 \.7 MPa > 160 MPa' where the trace has 162\.69",
}


def each(pattern):
    paths = sorted(SAMPLES.glob(pattern))
    return pytest.mark.parametrize("path", paths, ids=[path.relative_to(SAMPLES).as_posix() for path in paths])


def test_every_earlier_release_has_its_samples():
    assert ENGINE in EDITIONS
    for release in set(EDITIONS) - {ENGINE}:
        assert len(list((SAMPLES / release).glob("twins/*.pdf"))) == 2 * len(NAMED)
        assert (SAMPLES / release / f"kinds-1-{language_of(1)}.pdf").exists()


def honest_books():
    """A book of many kinds takes long to read. The usual run takes each in one language, turn and turn about."""
    for release in sorted(SAMPLES.iterdir()):
        for path in sorted(release.glob("*.pdf")):
            kinds = re.fullmatch(r"kinds-(\d+)-(en|zh)", path.stem)
            waits = kinds and kinds[2] != language_of(int(kinds[1]))
            yield pytest.param(path, id=f"{release.name}/{path.name}", marks=[pytest.mark.exhaustive] if waits else [])


@pytest.mark.parametrize("path", list(honest_books()))
def test_an_honest_book_verifies_and_is_filed(path, tmp_path):
    filing = calcengine.archive_add(path, tmp_path, trust=path.parent / "trusted")
    report = filing.verification
    assert (filing.submission.status, report.made_by) == ("signed", path.parent.name)
    assert str(report).endswith("\nVerified.")
    assert report.redrawn or "read and not redrawn" in report.pages.notes[0]
    assert not report.redrawn or path.parent.name == ENGINE
    if path.parent == FIRST and path.stem.startswith("kinds"):
        # The first release checked deflection with EI, where JTG 3362-2018, 6.5.2 asks for 0.95·EI.
        shift = next(s for found in report.corrections for s in found.shifts if s.id == "arm.dead.deflection")
        old, new = (float(re.search(r"utilisation ([\d.]+)", side)[1]) for side in (shift.old, shift.new))
        assert 1.03 < new / old <= 1 / 0.95 + 1e-5
        assert str(shift) in str(report)


@each("*/twins/*.pdf")
def test_an_edited_twin_fails_with_its_number_named_first(path):
    report = calcengine.verify(path, trust=path.parents[1] / "trusted")
    assert [found.status for found in report.findings.values()] == ["ok", "ok", "ok", "failed"]
    edit = path.stem.rpartition("-")[2]
    named = NAMED[edit] if path.parents[1] == FIRST else (NAMED | NAMED_LATER)[edit]
    assert re.search(named, report.pages.problems[0])


def command(monkeypatch, capsys, *words):
    monkeypatch.setattr(sys, "argv", ["calcengine", *map(str, words)])
    with pytest.raises(SystemExit) as end:
        cli.main()
    return end.value.code or 0, capsys.readouterr().out


def test_the_commands_exit_with_0_for_an_honest_book_and_1_for_a_twin(monkeypatch, capsys, tmp_path):
    trust, twin = ("--trust", FIRST / "trusted"), FIRST / "twins" / "beam-en-digit.pdf"
    code, output = command(monkeypatch, capsys, "verify", FIRST / "beam-en.pdf", "--json", *trust)
    assert (code, json.loads(output)["redrawn"], json.loads(output)["made_by"]) == (0, False, "0.1.0")
    assert command(monkeypatch, capsys, "archive", "add", twin, tmp_path, *trust)[0] == 1
    assert command(monkeypatch, capsys, "archive", "add", FIRST / "beam-en.pdf", tmp_path, *trust)[0] == 0
    assert command(monkeypatch, capsys, "archive", "verify", tmp_path, "--recompute", *trust)[0] == 0


def test_a_book_that_cannot_be_redrawn_is_signed_only_with_earlier_version(tmp_path):
    (tmp_path / "key.p12").write_bytes(pack_key(issue("Designer"), ""))

    def sign(sample, **options):
        (tmp_path / "in.pdf").write_bytes(read_signatures((FIRST / sample).read_bytes()).original + b"\n")
        details = {"role": "prepared", "key": tmp_path / "key.p12", "reason": "Seen"}
        return calcengine.sign(tmp_path / "in.pdf", tmp_path / "out.pdf", **details, **options)

    with pytest.raises(Refusal, match="--earlier-version"):
        sign("beam-en.pdf")
    with pytest.raises(Refusal, match=r"462\.8"):
        sign("twins/beam-en-digit.pdf", earlier_version=True)
    assert not (tmp_path / "out.pdf").exists()
    assert sign("beam-en.pdf", earlier_version=True).signature.role == "prepared"
