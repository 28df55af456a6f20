"""The options that the searches of this family share."""

from collections.abc import Sequence
from functools import partial
from typing import Literal, TypeAlias

from balasviz.engine.options import Option, Options, one_of, read_count, read_words
from balasviz.problem.errors import InputError

BranchRule: TypeAlias = Literal["paper", "first", "cheapest"]
BRANCH_RULES: dict[BranchRule, str] = {
    "paper": "the variable that leaves the least shortfall (v)",
    "first": "the first free variable",
    "cheapest": "the cheapest variable",
}
_TESTS = {
    "reach": "only whether each row can still hold",
    "bf": "what each row can reach (BF)",
    "bf-rows": "the same, row by row",
    "gz": "the best rate of exchange (GZ)",
    "p1": "shopping by rates (P1)",
    "pair": "a partner that can be afforded",
    "surrogate": "sums of rows (surrogates)",
}
TEST_NAMES = tuple(_TESTS)
_EXTRAS = ("gz", "p1", "pair", "surrogate")
COMPARED_TESTS = ("none", "bf", "bf-rows", *(f"bf,{name}" for name in _EXTRAS), f"bf,{','.join(_EXTRAS)}")

_TESTS_HELP = f"none, or some of {','.join(TEST_NAMES)}. Default: bf, and surrogate too above 20 variables."
_read_tests = partial(read_words, allowed=TEST_NAMES)
TESTS = Option("tests", _TESTS_HELP, _read_tests, "LIST", _TESTS, label="Tests", allows_several=True)

_PAIRS_HELP = "Try only the N most promising pairs of rows in gz and p1."
PAIRS = Option("pairs", _PAIRS_HELP, read_count, "N", label="Pairs of rows to try", is_rare=True)

_BRANCH_HELP = (
    "Branch on the greatest v (the default), "
    "the first free variable (the default of --tests reach), or the cheapest."
)
BRANCH = one_of("branch", "Branch on", _BRANCH_HELP, BRANCH_RULES)


def sets_of(tests: Sequence[str]) -> list[str]:
    """Return which of the sets F (forced) and G (excluded) these tests can fill. GZ and P1 only close branches."""
    if {"bf", "bf-rows", "surrogate"} & set(tests):
        return ["F", "G"]
    return ["G"] if "pair" in tests else []


def check_pairs(options: Options) -> None:
    if options[PAIRS] and not {"gz", "p1"} & set(options[TESTS] or ()):
        raise InputError("--pairs needs gz or p1 in --tests")
