"""Algorithm BG: implicit enumeration, with Test BF and others. Other methods may build on this one."""

from collections.abc import Sequence
from typing import Any

from balasviz.engine.method import Experiment, Method, Parts
from balasviz.engine.options import Option, Options, read_items
from balasviz.methods import glossary
from balasviz.methods.enumeration.options import BRANCH, COMPARED_TESTS, PAIRS, TESTS, check_pairs
from balasviz.problem.errors import InputError

_START_HELP = (
    "Start with a feasible solution that you already know, as the best solution so far. List its variables that "
    "are 1. For an integer variable, give the value, as in n=3."
)
START = Option("start", _START_HELP, read_items, "x1,x6", label="Known solution", is_rare=True)

_TWO_PHASE_HELP = (
    "Branch first on the variables that are 1 in the known solution, which you give with --start."
)
TWO_PHASE: Option[bool] = Option("two_phase", _TWO_PHASE_HELP, label="Known variables first", is_rare=True)

_NO_CHOICE = (
    "The key b lets you branch on a different variable, but the search does not choose a variable here. "
    "Go to a step that branches on a variable, and press b again."
)
WHAT_IF = Experiment(key="b", label="what if", unavailable=_NO_CHOICE, keeps_original=True)


class Bg(Method):
    name = "bg"
    title = "implicit enumeration (BG)"
    options: Sequence[Option[Any]] = (TESTS, PAIRS, BRANCH, START, TWO_PHASE)
    experiments = (WHAT_IF,)
    glossary = glossary.GENERAL | glossary.TESTS

    def parts(self) -> Parts:
        """Return BG's classes. They are imported only now, so that `--help` stays fast."""
        from balasviz.methods.enumeration.bg import questions, run, story, view

        return Parts(run.BgRun, story.BgStory, view.BgView, questions.BgQuiz)

    def check(self, options: Options, has_stages: bool) -> None:
        if options[TWO_PHASE] and options[START] is None:
            raise InputError(
                "--two-phase branches first on the variables of a known solution, but you gave no solution. "
                "Give one with --start, or remove --two-phase."
            )
        check_pairs(options)

    def flags_to_compare(self, options: Options, needs_staging: bool) -> list[str]:
        return [f"--algorithm bg --tests {tests}" for tests in COMPARED_TESTS]
