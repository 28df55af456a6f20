"""The built-in examples: each file in lessons/examples is one.

Its first line says what it shows. A second one, `# Use --tests gz`, gives the options that it is meant for.
"""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries lessons/ inside the package; a checkout has it beside the package.
LESSONS = _PACKAGE / "_lessons" if (_PACKAGE / "_lessons").is_dir() else _PACKAGE.parent / "lessons"

_LEADING = ("first", "balas2", "knapsack", "cover", "infeasible", "hike", "budget", "parametric")
EXAMPLES = (*_LEADING, *sorted({path.stem for path in (LESSONS / "examples").glob("*.txt")} - {*_LEADING}))


def example_path(name: str) -> Path:
    return LESSONS / "examples" / f"{name}.txt"


def example_text(name: str) -> str:
    return example_path(name).read_text(encoding="utf-8")


def describe(name: str) -> str:
    return example_text(name).partition("\n")[0].lstrip("# ")


def suggested(name: str) -> str:
    """The options without which the example would miss its point, if there are any."""
    second = example_text(name).split("\n")[1]
    return second.removeprefix("# Use ") if second.startswith("# Use --") else ""
