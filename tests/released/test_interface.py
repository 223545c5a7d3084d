"""What a release made public keeps working: names, arguments, flags, project keys and step ids."""

import json
import tomllib
from pathlib import Path

import pytest

import calcengine
from calcengine.project.model import ProjectInput
from tests.released import interface
from tests.support import ROOT

HERE = Path(__file__).parent
RELEASES = sorted(path.parent.name for path in HERE.glob("*/interface.json"))
PROJECTS = sorted(path.parent.relative_to(HERE).as_posix() for path in HERE.glob("*/*/ids.txt"))


def recorded(release, part):
    return json.loads((HERE / release / "interface.json").read_text(encoding="utf-8"))[part]


def accepts(now, before):
    """Whether every call that suited the arguments `before` suits them `now`."""
    now, before = now.split(), before.split()
    placed_now, placed_before = ([name.rstrip("=") for name in side if name[0] != "*"] for side in (now, before))
    optional = {name.lstrip("*") for name in now if name.endswith("=")}
    required = {name.lstrip("*") for name in now if not name.endswith("=") and "..." not in name}
    return (
        placed_now[: len(placed_before)] == placed_before
        and {name.strip("*=") for name in before} <= {name.strip("*=") for name in now}
        and {name.lstrip("*") for name in before if name.endswith("=")} <= optional
        and required <= {name.lstrip("*") for name in before}
    )


@pytest.mark.parametrize(
    ("now", "fits"),
    [("a b= c= *k= *m=", True), ("a= b= k=", True), ("a c= b= *k=", False), ("a b *k=", False), ("a b=", False)],
)
def test_the_rule_for_arguments(now, fits):
    assert accepts(now, "a b= *k=") == fits


@pytest.mark.parametrize("release", RELEASES)
def test_names_and_arguments(release):
    now, before = interface.names(), recorded(release, "names")
    assert [name for name in before if name not in now] == []
    assert [name for name, taken in before.items() if taken is not None and not accepts(now[name], taken)] == []


@pytest.mark.parametrize("release", RELEASES)
def test_commands_and_flags(release):
    commands = interface.flags()
    for command, recorded_flags in recorded(release, "flags").items():
        now, before = commands[command].split(), recorded_flags.split()
        assert {flag.rstrip("!") for flag in before} <= {flag.rstrip("!") for flag in now}, command
        assert {flag for flag in now if flag.endswith("!")} <= set(before), command
        placed_now, placed_before = ([name.rstrip("!") for name in side if name[0] != "-"] for side in (now, before))
        assert placed_now[: len(placed_before)] == placed_before, command


@pytest.mark.parametrize("release", RELEASES)
def test_project_keys(release):
    now = interface.keys()
    for kind, keys in recorded(release, "keys").items():
        assert set(keys.split()) - set(now[kind].split()) == set(), kind


def same_as(released):
    """Today's example if it calculates just what a released project does, since other tests calculate that anyway."""
    today = ROOT / "projects" / released.parent.name / released.name
    before, now = (tomllib.loads(path.read_text(encoding="utf-8")) for path in (released, today))
    ProjectInput.model_validate(before)
    has_tables = {path.name for path in released.parent.iterdir()} != {released.name, "ids.txt"}
    return today if before["calc"] == now["calc"] and not has_tables else released


@pytest.mark.parametrize("project", PROJECTS)
def test_step_ids(project, calculated):
    before = (HERE / project / "ids.txt").read_text(encoding="utf-8").splitlines()
    now = interface.ids(calculated(same_as(HERE / project / "project.toml")).trace)
    assert set(before) - set(now) == set()


def test_dir_lists_the_public_names():
    assert dir(calcengine) == sorted(calcengine.__all__)
    assert {"build", "verify", "Calculation"} < set(dir(calcengine))
