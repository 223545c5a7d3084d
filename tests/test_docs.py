"""The docs' examples run, and their links lead somewhere."""

import inspect
import re
import tomllib

import pytest

import calcengine
from calcengine.core import Calculation, Results, functions
from calcengine.methods.registry import kind_names
from calcengine.signoff.corrections import Correction
from tests import gallery
from tests.signoff.test_walkthrough import edit, run
from tests.support import HEAD, ROOT, calculate, value

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text(page), re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"!\[[^\]]*\]\((?:file|sketch.png)\)", "", page.read_text(encoding="utf-8"))  # a sheet's pictures
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_index_lists_every_page():
    listed = set(re.findall(r"\]\(([\w-]+\.md)\)", text("README.md")))
    assert listed == {page.name for page in PAGES} - {"README.md"}


def test_every_kind_and_example_is_listed():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    for page in (readme, text("zh.md")):
        assert set(re.findall(r"(?m)^\| \[`([\w-]+)`\]", page)) == set(kind_names())
    examples = {path.parent.name for path in (ROOT / "projects").glob("*/project.toml")}
    assert set(re.findall(r"(?m)^\| `([\w-]+)` \|", text("start.md"))) == examples


def test_the_pictures_are_those_that_the_script_makes():
    made = {f"{name}-{language}.png" for language, names in gallery.PICTURES.items() for name in names}
    shown = {name for page in PAGES for name in re.findall(r"pictures/([\w.-]+)", page.read_text(encoding="utf-8"))}
    assert made == shown == {path.name for path in gallery.FOLDER.iterdir()}


def signature(name, thing):
    """A name as the reference writes it: a function with its arguments and their defaults, and without types."""
    if not callable(thing):
        return name
    found = inspect.signature(thing)
    arguments = [each.replace(annotation=each.empty) for each in found.parameters.values() if each.name != "self"]
    written = str(found.replace(parameters=arguments, return_annotation=found.empty))
    return name + re.sub("<function .*? at .*?>", "…", written).replace("'", '"')


def public(owner, prefix):
    return {prefix + name: thing for name, thing in inspect.getmembers(owner) if not name.startswith("_")}


def test_the_reference_gives_every_public_function_with_its_arguments():
    names = public(Calculation, "calc.") | public(Results, "procedure.")
    names |= {name: getattr(module, name) for module in (calcengine, functions) for name in module.__all__}
    names |= dict.fromkeys(["Trace", "Step", "InputError", "Refusal"])  # users are given these, and do not make them
    first_cells = " ".join(re.findall(r"(?m)^\| (`.*?) \|", text("reference.md")))
    assert set(re.findall("`(.*?)`", first_cells)) == {signature(name, thing) for name, thing in names.items()}


def test_the_example_of_a_correction():
    (entry,) = tomllib.loads(blocks("contributing.md", "toml")[0])["correction"]
    assert Correction(**entry).names("continuous-girder", "girder.traffic.deflection")


def test_the_chinese_guides_bridge_passes_without_a_warning(tmp_path):
    (tmp_path / "project.toml").write_text("\n".join(blocks("zh.md", "toml")), encoding="utf-8")
    trace = calcengine.check(tmp_path)
    assert (trace.verdict, trace.warnings) == ("pass", ())
    assert value(trace, "deck.g_2", "kN/m") == pytest.approx(24 * 0.1 * 8 + 2 * 9.4)
    shown = re.search(r"--show (\S+)", text("zh.md"))[1]
    assert shown in [check.id for check in trace.checks]
    varied = re.findall(r'--(?:set|vary) "([^=]+)=', text("zh.md"))
    assert len(varied) == 2
    for key in varied:
        place = tomllib.loads("\n".join(blocks("zh.md", "toml")))["calc"]
        for part in key.split("."):
            place = place[int(part) - 1 if part.isdigit() else part]


def test_the_chinese_guides_commands(tmp_path, monkeypatch, capsys):
    """Each signature costs a build, so the book has only the first chapter. The test above has the other chapters."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CALCENGINE_KEY_PASSWORD", "guide")
    (tmp_path / "匝道桥").mkdir()
    (tmp_path / "匝道桥" / "project.toml").write_text("\n".join(blocks("zh.md", "toml")[:2]), encoding="utf-8")
    for line in "".join(blocks("zh.md", "sh")[1:]).splitlines():
        if "--set" in line or "--vary" in line:
            continue
        code, output = run(line, monkeypatch, capsys)
        assert code == line.endswith("# 退出码为 1"), f"{line}\n{output}"
        if line.startswith("calcengine extract"):
            edit(tmp_path / "匝道桥-B" / "project.toml", blocks("zh.md", "diff")[0])
    assert (tmp_path / "档案" / "QL-001" / "A" / "data" / "book.pdf").exists()
    assert (tmp_path / "计算书-B.pdf").exists()


def test_the_project_files():
    assert calculate("".join(blocks("project-file.md", "toml")), head="").verdict == "pass"


@pytest.mark.parametrize(
    "kind", ["cantilever", "continuous-girder", "erection", "flange", "web-shear", "slab-reinforcement"]
)
def test_each_methods_first_example(kind):
    before = blocks("flange.md", "toml")[0] if kind == "slab-reinforcement" else ""
    assert calculate(before + blocks(f"{kind}.md", "toml")[0]).chapters[-1].kind == kind


def test_the_five_minute_start(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks("start.md", "sh")).splitlines():
        assert run(line, monkeypatch, capsys)[0] == 0, line
    path = tmp_path / "beam" / "project.toml"
    path.write_text(path.read_text(encoding="utf-8").replace("p = 25", "p = 60"), encoding="utf-8")
    assert [check.passed for check in calcengine.check(path).checks] == [False, True, False]


def test_the_python_examples(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for code in blocks("python.md", "python"):
        exec(code, {})
    assert "162.7 MPa" in capsys.readouterr().out
    assert (tmp_path / "demo" / "book.xlsx").exists()


def test_a_kind_from_another_distribution(tmp_path, monkeypatch):
    registration, chapter = blocks("adding-a-kind.md", "toml")
    (tmp_path / "bearing.py").write_text(blocks("adding-a-kind.md", "python")[0])
    (metadata := tmp_path / "bearing-1.0.dist-info").mkdir()
    (metadata / "METADATA").write_text("Name: bearing\nVersion: 1.0\n")
    (metadata / "entry_points.txt").write_text(registration.replace("project.entry-points.", "").replace('"', ""))
    (tmp_path / "project.toml").write_text(HEAD + chapter)
    monkeypatch.syspath_prepend(tmp_path)
    trace = calcengine.build(tmp_path).trace
    assert (value(trace, "pad.sigma", "MPa"), trace.checks[0].utilisation) == pytest.approx((7.5, 0.75))
    assert [entry.key for entry in calcengine.kinds("bearing-pad")[0].inputs] == ["reaction", "side", "allowed"]


def test_the_example_of_girder_design_passes():
    assert calculate(blocks("girder-design.md", "toml")[0]).verdict == "pass"
