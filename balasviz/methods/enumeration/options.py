"""The options that the searches of this family share."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Literal, TypeAlias

from balasviz.engine.options import Option, Options, one_of, read_count, read_words
from balasviz.problem.errors import InputError

BranchRule: TypeAlias = Literal["paper", "first", "cheapest"]
BRANCH_RULES: dict[BranchRule, str] = {
    "paper": "the variable that leaves the least violation",
    "first": "the first free variable",
    "cheapest": "the cheapest variable",
}
_BRANCH_RULES_EXPLAINED = {
    "paper": "For each variable, add up the slacks that would be negative if it were 1. Take the variable whose "
    "sum is nearest to 0. This is the rule of Hrouda's paper.",
    "first": "Take the first free variable (one with no value yet) that no test has excluded.",
    "cheapest": "Take the free variable that makes the objective worse by the least amount.",
}
_TESTS = {
    "reach": "the reach test",
    "bf": "Test BF",
    "bf-rows": "Test BF, one constraint at a time",
    "gz": "Test GZ",
    "p1": "Test P1",
    "pair": "the two-variable test",
    "surrogate": "surrogate constraints",
}
_TESTS_EXPLAINED = {
    "reach": "Close a branch if some constraint stays violated, whatever values the undecided variables take.",
    "bf": "Do the reach test, and also find the variables that must be 1 or must be 0.",
    "bf-rows": "Do Test BF, but examine one constraint at a time.",
    "gz": "Close a branch if satisfying one constraint would use more slack than a second constraint has, even "
    "at the rate of the most efficient variable.",
    "p1": "Do the same as Test GZ, but use each variable only once, the most efficient first.",
    "pair": "Set a variable to 0 if, with it at 1, a constraint needs a second variable at 1, and every such pair "
    "violates the objective constraint.",
    "surrogate": "Add up multiples of the constraints to make a new constraint, and test that one too.",
}
TEST_NAMES = tuple(_TESTS)
_EXTRAS = ("gz", "p1", "pair", "surrogate")
COMPARED_TESTS = ("none", "bf", "bf-rows", *(f"bf,{name}" for name in _EXTRAS), f"bf,{','.join(_EXTRAS)}")

_TESTS_HELP = (
    "Choose the tests that rule out combinations without checking them. Separate their names with commas, or "
    "write none. The default is bf, or bf,surrogate if there are more than 20 variables."
)
TESTS = Option(
    "tests",
    _TESTS_HELP,
    partial(read_words, allowed=TEST_NAMES),
    "LIST",
    _TESTS,
    label="Tests",
    allows_several=True,
    explanations=_TESTS_EXPLAINED,
    about_choices="Each choice names a test that rules out branches of the search. "
    "For a description of each test, run 'balasviz solve --help'.",
)

_PAIRS_HELP = (
    "Tests GZ and P1 examine the constraints in pairs. At each step, examine only this many pairs, and take the "
    "most promising first."
)
PAIRS = Option("pairs", _PAIRS_HELP, read_count, "N", label="Pairs of constraints", is_rare=True)

_BRANCH_HELP = (
    "Choose how the search picks the next variable to set to 1. "
    "The default is paper. With --tests reach, the default is first."
)
BRANCH = replace(
    one_of("branch", "Branch on", _BRANCH_HELP, BRANCH_RULES, _BRANCH_RULES_EXPLAINED),
    meanings={
        "paper": "branch on the variable that leaves the constraints least violated",
        "first": "branch on the first variable that has no value yet",
        "cheapest": "branch on the variable that makes the objective worse by the least amount",
    },
)


def sets_of(tests: Sequence[str]) -> list[str]:
    """Return which of the sets F (forced) and G (excluded) these tests can fill. GZ and P1 only close branches."""
    if {"bf", "bf-rows", "surrogate"} & set(tests):
        return ["F", "G"]
    return ["G"] if "pair" in tests else []


def check_pairs(options: Options) -> None:
    if options[PAIRS] and not {"gz", "p1"} & set(options[TESTS] or ()):
        raise InputError(
            "--pairs applies only to the tests 'gz' and 'p1', which examine the constraints in pairs, and this run "
            "uses neither test. Remove --pairs, or choose one of these tests, as in --tests bf,gz."
        )
