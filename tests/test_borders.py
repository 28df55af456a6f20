"""The rules of docs/architecture.md that import-linter and ruff cannot see."""

import ast
import re
import tomllib

import pytest
from helpers import ROOT

from balasviz.engine.run import Run
from balasviz.explain.story import Story
from balasviz.methods import CATALOGUE
from balasviz.scene.view import View
from balasviz.teach.quiz import Quiz

PACKAGE = ROOT / "balasviz"
NAMES = {method.name for method in CATALOGUE.methods}


def names_a_method(node):
    return isinstance(node, ast.Constant) and node.value in NAMES


def asks_which_method(node):
    """Such as `run.method.name == wanted`."""
    sides = [node.left, *node.comparators] if isinstance(node, ast.Compare) else []
    return any(ast.unparse(side).endswith(".method.name") for side in sides)


def multiplies_by_a_condition(node):
    def is_condition(side):
        called = ast.unparse(side.func) if isinstance(side, ast.Call) else ""
        negated = isinstance(side, ast.UnaryOp) and isinstance(side.op, ast.Not)
        return isinstance(side, ast.Compare) or negated or called in ("bool", "isinstance")

    product = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)
    return product and (is_condition(node.left) or is_condition(node.right))


def imports_a_private_name(node):
    ours = isinstance(node, ast.ImportFrom) and node.module.startswith("balasviz.")
    return ours and any(alias.name.startswith("_") for alias in node.names)


def places(rule, source):
    return [node.lineno for node in ast.walk(ast.parse(source)) if rule(node)]


@pytest.mark.parametrize(
    ("rule", "breach", "holds_in_methods"),
    [
        (names_a_method, "noun = {'sbg': 'step'}[name]", False),
        (asks_which_method, "if run.method.name == wanted: pass", True),
        (multiplies_by_a_condition, "hints += [hint] * isinstance(step, Step)", True),
        (imports_a_private_name, "from balasviz.methods.enumeration.bg.story import _NAMES", True),
    ],
)
def test_the_source_keeps_the_rule(rule, breach, holds_in_methods):
    assert places(rule, breach) == [1]
    paths = [
        path for path in PACKAGE.rglob("*.py") if holds_in_methods or PACKAGE / "methods" not in path.parents
    ]
    assert len(paths) > 100
    found = {str(path): places(rule, path.read_text(encoding="utf-8")) for path in paths}
    assert {path: lines for path, lines in found.items() if lines} == {}


def imported_modules(path):
    nodes = [
        node
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom)
    ]
    return {f"{node.module}.{alias.name}" for node in nodes for alias in node.names}


@pytest.mark.parametrize("method", CATALOGUE.methods, ids=lambda method: method.name)
def test_only_the_list_and_the_methods_of_its_family_import_a_method(method):
    folders = {
        type(one).__module__: ROOT.joinpath(*type(one).__module__.split(".")) for one in CATALOGUE.methods
    }
    package = type(method).__module__
    family = package.split(".")[2]
    allowed = [folder for name, folder in folders.items() if name.split(".")[2] == family]
    importers = [
        path
        for path in PACKAGE.rglob("*.py")
        if any(name.startswith(f"{package}.") for name in imported_modules(path))
        and not any(folder in path.parents for folder in allowed)
    ]
    assert importers == [PACKAGE / "methods" / "__init__.py"]


@pytest.mark.parametrize("method", CATALOGUE.methods, ids=lambda method: method.name)
def test_the_parts_of_a_method_have_the_right_base_classes(method):
    """`Parts` lies below these classes, so mypy cannot check this."""
    run, story, view, quiz = method.parts()
    assert issubclass(run, Run) and issubclass(story, Story)
    assert issubclass(view or View, View) and issubclass(quiz or Quiz, Quiz)


@pytest.mark.parametrize("package", ["problem", "engine", "explain", "scene", "teach", "export"])
def test_a_general_package_speaks_of_no_family(package):
    particular = re.compile(r"(?i)\bgamma\b|\btapes?\b|best completion|shifting units|\bS?BG\b|(?-i:[ΓΦΨ])")
    # These two only spell symbols for a font that lacks them.
    alphabets = ("ascii.py", "escaping.py")
    paths = [
        path for path in (PACKAGE / package).rglob("*.*") if path.suffix in (".py", ".js", ".css", ".ts")
    ]
    found = {path.name: particular.findall(path.read_text(encoding="utf-8")) for path in paths}
    assert {name: words for name, words in found.items() if words and name not in alphabets} == {}


def test_no_import_is_exempt_from_the_contracts():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["importlinter"]
    assert not [contract["name"] for contract in settings["contracts"] if "ignored_imports" in contract]
