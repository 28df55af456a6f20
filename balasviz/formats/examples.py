"""The built-in examples, which are the files in lessons/examples.

A file's first line describes the example. A second line such as `# Use --tests gz` gives options for it.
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


def example_description(name: str) -> str:
    return example_text(name).partition("\n")[0].lstrip("# ")


def example_options(name: str) -> str:
    """Return the command-line options that an example is meant for, such as "--tests gz", or "" if it has none."""
    second = example_text(name).split("\n")[1]
    return second.removeprefix("# Use ") if second.startswith("# Use --") else ""
