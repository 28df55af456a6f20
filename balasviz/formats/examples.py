"""The built-in examples, which are the files in lessons/examples.

A file begins with the problem's story. After that, a comment that starts with `# Shows:` says what the example
teaches, and one such as `# Use --tests gz` gives options for it.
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


def _rest_of_line(name: str, start: str) -> str:
    """Return what follows `start` on the first line of the example that begins with it, or "" if none does."""
    lines = example_text(name).split("\n")
    return next((line.removeprefix(start) for line in lines if line.startswith(start)), "")


def example_description(name: str) -> str:
    return _rest_of_line(name, "# Shows: ")


def example_options(name: str) -> str:
    """Return the command-line options that an example is meant for, such as "--tests gz", or "" if it has none."""
    return _rest_of_line(name, "# Use ")
