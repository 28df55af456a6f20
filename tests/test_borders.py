"""The rules of docs/architecture.md that import-linter and ruff cannot see."""

import ast

import pytest
from helpers import ROOT

from balasviz.methods import CATALOGUE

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
        (imports_a_private_name, "from balasviz.methods.bg.story import _NAMES", True),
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
