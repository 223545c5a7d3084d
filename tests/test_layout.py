"""The import rules that import-linter does not state, and the size of folders."""

import ast
import inspect
from collections import Counter
from functools import cache
from graphlib import CycleError, TopologicalSorter
from importlib import import_module
from importlib.util import resolve_name

import pytest

from tests.released.interface import PUBLIC
from tests.support import ROOT

MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "calcengine").rglob("*.py")
}
KINDS = sorted(
    module
    for module, path in MODULES.items()
    if path.name == "__init__.py" and path.parents[1].name == "methods" and module not in PUBLIC
)


@cache
def nodes(module):
    """A module's imports and its uses of attributes."""
    found = ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8")))
    return [node for node in found if isinstance(node, ast.Import | ast.ImportFrom | ast.Attribute)]


def imports(module):
    """Each (module, name) that a module imports from this package, those in functions and for type checking too."""
    path = MODULES[module]
    package = module if path.name == "__init__.py" else module.rpartition(".")[0]
    found = []
    for node in nodes(module):
        if isinstance(node, ast.Import):
            found += [(alias.name, "") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            home = resolve_name("." * node.level + (node.module or ""), package)
            found += [(home, alias.name) for alias in node.names]
    return [(home, name) for home, name in found if home in MODULES]


def test_no_modules_import_each_other_in_a_circle():
    graph = {
        module: {f"{home}.{name}" if f"{home}.{name}" in MODULES else home for home, name in imports(module)}
        for module in MODULES
    }
    assert sum(map(len, graph.values())) > len(graph)
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        pytest.fail(" is imported by ".join(error.args[1]))


def test_no_folder_holds_more_than_16_modules():
    sizes = Counter(path.parent for path in MODULES.values())
    assert {folder: size for folder, size in sizes.items() if size > 16} == {}


@pytest.mark.parametrize("kind", KINDS)
def test_a_built_in_kind_uses_only_public_names(kind):
    own = [module for module in MODULES if f"{module}.".startswith(f"{kind}.")]
    used = {(home, name) for module in own for home, name in imports(module) if home not in own}
    offered = {home: getattr(import_module(home), "__all__", ()) for home in (*PUBLIC, *KINDS)}
    assert {(home, name) for home, name in used if name not in offered.get(home, ())} == set()
    for module in own:
        attributes = [node for node in nodes(module) if isinstance(node, ast.Attribute)]
        reached = {ast.unparse(node) for node in attributes if node.attr == "record" or node.attr.startswith("_")}
        assert not [name for name in reached if name.endswith("calc.record") or "calc._" in name], module


@pytest.mark.parametrize("home", ["calcengine", *PUBLIC, *KINDS])
def test_public_functions_and_classes_have_docstrings(home):
    module = import_module(home)
    things = {name: getattr(module, name) for name in getattr(module, "__all__", ())}
    defined = {name: thing for name, thing in things.items() if inspect.isfunction(thing) or inspect.isclass(thing)}
    assert [name for name, thing in defined.items() if (thing.__doc__ or f"{name}(").startswith(f"{name}(")] == []
