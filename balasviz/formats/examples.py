"""The built-in examples. The first line of each file says what it shows."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries lessons/ inside the package; a checkout has it beside the package.
LESSONS = _PACKAGE / "_lessons" if (_PACKAGE / "_lessons").is_dir() else _PACKAGE.parent / "lessons"

EXAMPLES = (
    "first",
    "balas2",
    "knapsack",
    "cover",
    "infeasible",
    "hike",
    "budget",
    "parametric",
    "bounds",
    "gz",
    "p1",
    "pair",
    "surrogate",
)
# What an example is meant to be run with, where the defaults would miss its point.
SUGGESTED = {
    "bounds": "--bounds 6,8,10",
    **{test: f"--tests bf,{test}" for test in ("gz", "p1", "pair", "surrogate")},
}


def example_path(name: str) -> Path:
    return LESSONS / "examples" / f"{name}.txt"


def example_text(name: str) -> str:
    return example_path(name).read_text(encoding="utf-8")


def describe(name: str) -> str:
    return example_text(name).partition("\n")[0].lstrip("# ")
