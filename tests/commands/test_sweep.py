"""`check --set` and `sweep`. Expected values are the closed forms that the project's sheets state."""

import csv
import os
import shlex
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from typer.testing import CliRunner

import calcengine
from calcengine.cli import app
from calcengine.commands.variation import values
from calcengine.core import InputError
from calcengine.project import open_project
from tests.support import HEAD, ROOT, command, sheet
from tests.test_docs import blocks

WEB = """[calc.web]
kind = "web-shear"
shear = "= loads.V"
web_height = "2 m"
web_thickness = "12 mm"
corrugation = { flat = "430 mm", inclined_run = "370 mm", depth = "220 mm" }
steel = "Q345"
"""
BEAM = "L = 6 m\nw = 10 kN/m\nM_u = 100 kN*m\nM = w * L^2 / 8 -> kN*m\nhalves = [M / 2, M]\ncheck M <= M_u"
PROJECT = HEAD + sheet("V = 3000 kN", "loads") + WEB + sheet(BEAM, "beam")


@pytest.fixture
def project(tmp_path):
    (tmp_path / "project.toml").write_text(PROJECT)
    return tmp_path


def rows(path):
    return list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("8..14 mm/2", ["8 mm", "10 mm", "12 mm", "14 mm"]),
        ("8 mm..13 mm/2 mm", ["8 mm", "10 mm", "12 mm"]),
        ("10..30 kN/m/10", ["10 kN/m", "20 kN/m", "30 kN/m"]),
        ("1..2 kN/m", ["1 kN/m", "2 kN/m"]),
        ("0.1..0.3m/0.1", ["0.1 m", "0.2 m", "0.3 m"]),
        ("3..-1/2", ["3", "1", "-1"]),
        ("８，１０，１２ mm", ["8 mm", "10 mm", "12 mm"]),
        ("C50, C60", ["C50", "C60"]),
        ("1,5 m; 2 m", ["1,5 m", "2 m"]),
        ('["30 m", "40 m"], ["35 m"]', ['["30 m", "40 m"]', '["35 m"]']),
    ],
)
def test_ranges_and_lists(text, expected):
    assert values(text) == expected


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("8..14 mm/0", "is zero"),
        ("0.2..0.4 m", "needs its step"),
        ("8 mm..1 m/2", "more than one unit"),
        ("8..14 furlong/2", "furlong"),
        ("1..9e9/1", "past the limit"),
        ("a..b", "not a range"),
        ("8,,9", "empty value"),
    ],
)
def test_bad_ranges(text, reason):
    with pytest.raises(InputError, match=reason):
        values(text)


@settings(max_examples=300)
@given(st.text('0123456789.,;/-e mk[]"', max_size=14))
def test_any_text_gives_values_or_an_error(text):
    try:
        assert all(values(text))
    except InputError as error:
        assert str(error)


def test_set_overrides_an_input_and_says_so(project):
    trace = calcengine.check(project, overrides={"beam.L": "10 m", "web.steel.f_y": "300 MPa", "calc.web.webs": 3})
    assert (trace["beam.M"].si, trace["web.steel.f_y"].si, trace["web.A_w"].si) == pytest.approx((125e3, 3e8, 0.072))
    assert sum("for this run only" in str(notice.text) for notice in trace.warnings) == 3
    assert "project.toml" not in str(trace["web.webs"].origin)
    done = command("check", project, "--set", "beam.L=10 m", "--set", "web.webs=3")
    assert done.returncode == 1
    assert "125 kN·m > 100 kN·m" in done.stdout.replace(".0 ", " ")
    assert (project / "project.toml").read_text() == PROJECT


@pytest.mark.parametrize(
    ("key", "value", "reason"),
    [
        ("wbe.webs", 2, "there is no chapter 'wbe'; did you mean 'web'"),
        ("web.web_thicknes", "8 mm", "did you mean 'web_thickness'"),
        ("web.webs.1", 2, "has no part '1'"),
        ("web", 2, "a key of the chapter must follow"),
        ("web.web_thickness", "8 kN", "calc.web.web_thickness"),
        ("beam.Q", "8 kN", "Q"),
    ],
)
def test_a_bad_setting_is_refused(project, key, value, reason):
    with pytest.raises(InputError, match=reason):
        calcengine.check(project, overrides={key: value})


def test_entries_of_lists_and_named_tables_can_be_set():
    settings = {"girder.spans[2]": "45 m", "girder.case.dead.loads.1.uniform": "0.2 MN/m"}
    trace = calcengine.check(ROOT / "tests" / "commands" / "girder.toml", overrides=settings)
    # Two spans under one uniform load, by the three-moment equation: M = −q·(l₁³ + l₂³)/(8·(l₁ + l₂)).
    assert trace["girder.dead.M_support"].array.min() == pytest.approx(-200e3 * (30**3 + 45**3) / (8 * 75))


def test_only_the_chapters_that_an_input_reaches_are_calculated_again(project):
    opened, said = open_project(project), []
    opened.calculate()
    for overrides, again in [
        ({"loads.V": "1000 kN"}, {"Calculation sheet", "Shear resistance of the corrugated webs"}),
        ({"loads.V": "1000 kN", "web.webs": 3}, {"Shear resistance of the corrugated webs"}),
        ({"loads.V": "1000 kN", "web.webs": 3, "beam.L": "7 m"}, {"Calculation sheet"}),
        ({"loads.V": "1000 kN", "web.webs": 3, "beam.L": "7 m"}, set()),
    ]:
        said.clear()
        trace = opened.calculate(overrides, said.append).trace
        assert {line.removeprefix("Calculating ") for line in said if line.startswith("Calculating")} == again
        fresh = open_project(project).calculate(overrides).trace
        assert (trace.by_id, trace.checks, trace.chapters) == (fresh.by_id, fresh.checks, fresh.chapters)


def test_every_combination_is_a_row_and_a_refused_one_has_its_reason(project):
    vary = {"beam.L": "6..10 m/4", "web.web_thickness": ["10 mm", "-1 mm", "2 cm"]}
    found = calcengine.sweep(project, vary, ["beam.M", "web.A_w", "beam.halves[1]"])
    assert [row.verdict for row in found.rows] == ["pass", "refused", "pass", "fail", "refused", "fail"]
    assert found.rows[5].results == pytest.approx((125, 80000, 62.5))
    assert (found.rows[5].governing.partition(".")[0], found.rows[5].utilisation) == ("beam", pytest.approx(1.25))
    found.write(project / "rows.csv")
    table = rows(project / "rows.csv")
    assert table[0][:3] == ["beam.L [m]", "web.web_thickness [mm]", "beam.M [kN·m]"]
    assert table[6][:6] == ["10", "20", "125", "80000", "62.5", "FAIL"]
    assert table[2][-1].startswith("calc.web.web_thickness: '-1 mm' is out of range")


def test_users_text_stays_text_in_both_tables(project):
    found = calcengine.sweep(project, {"web.shear": ["= 2 * loads.V", "=cmd|x"]}, ["web.tau_Ed"])
    found.write(project / "rows.csv")
    found.write(project / "rows.xlsx")
    assert [line[0] for line in rows(project / "rows.csv")[1:]] == ["'= 2 * loads.V", "'=cmd|x"]
    worksheet = openpyxl.load_workbook(project / "rows.xlsx").active
    assert (worksheet["A3"].value, worksheet["A3"].data_type) == ("=cmd|x", "s")
    assert worksheet["B2"].value == pytest.approx(6000e3 / 48000)


def test_plots(project):
    (project / "project.toml").write_text(PROJECT.replace("[book]", '[book]\nlanguage = "zh"'))
    found = calcengine.sweep(project, {"beam.L": "6..10 m/2", "web.steel": "Q235, Q345"}, ["beam.M"])
    found.write(project / "plot.svg")
    found.write(project / "plot.png")
    assert "<!-- beam.M [kN·m] -->" in (project / "plot.svg").read_text(encoding="utf-8")
    assert Image.open(project / "plot.png").width == 1400
    with pytest.raises(InputError, match="must end in"):
        found.write(project / "plot.pdf")


@pytest.mark.parametrize(
    ("vary", "show", "reason"),
    [
        ({"web.thickness": "8, 9 mm"}, [], "did you mean 'web_thickness'"),
        ({"beam.L": "6, 7 m"}, ["beam.MM"], "did you mean 'beam.M'"),
        ({"beam.L": "6, 7 m"}, ["beam.halves"], "is a list of 2"),
        ({"beam.L": "1..400 m", "beam.w": "1..400 kN/m"}, [], "100000 combinations"),
    ],
)
def test_a_sweep_that_cannot_work_is_refused_at_once(project, vary, show, reason):
    with pytest.raises(InputError, match=reason):
        calcengine.sweep(project, vary, show)


def moments(found):
    return [row.results[0] for row in found.rows]


def test_threads(project):
    with ThreadPoolExecutor(3) as pool:
        found = calcengine.sweep(project, {"beam.L": "1..12 m"}, ["beam.M"], executor=pool)
    assert moments(found) == pytest.approx([10 * L**2 / 8 for L in range(1, 13)])


def test_a_dask_cluster(project):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        found = calcengine.sweep(project, {"beam.L": "1..6 m"}, ["beam.M"], executor=client.get_executor())
    assert moments(found) == pytest.approx([10 * L**2 / 8 for L in range(1, 7)])


@pytest.mark.skipif(os.name != "posix", reason="Ctrl-C is sent as a signal to a process group")
def test_ctrl_c_keeps_the_rows_so_far(project):
    call = [
        sys.executable,
        "-m",
        "calcengine",
        "sweep",
        project,
        "--vary",
        "loads.V=1..90000 kN",
        "-o",
        project / "a.csv",
    ]
    reader, terminal = os.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(call, stderr=terminal, stdout=subprocess.PIPE, env=environment, process_group=0) as process:
        os.close(terminal)
        shown = b""
        while not any(b"%d/90000" % done in shown.replace(b"0/90000", b"") for done in range(1, 10)):
            shown = shown[-100:] + os.read(reader, 4096)
        os.killpg(process.pid, signal.SIGINT)
        assert b"Interrupted" in process.communicate(timeout=120)[0]
    os.close(reader)
    assert process.returncode == 130
    assert 1 < len(rows(project / "a.csv")) < 90000


def test_the_manuals_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    for line in "".join(blocks("what-if.md", "sh")).splitlines():
        jobs = ["--jobs", "1"] if line.endswith(".png") else []  # the other sweep starts the workers
        assert CliRunner().invoke(app, [*shlex.split(line)[1:], *jobs], catch_exceptions=False).exit_code == 0, line
    exec(blocks("what-if.md", "python")[0], {})
    assert [line[0] for line in rows(tmp_path / "spans.csv")[1:]] == ["5", "5.5", "6", "6.5", "7", "7.5", "8"]
    assert (tmp_path / "spans.png").exists() and (tmp_path / "spans.xlsx").exists()
