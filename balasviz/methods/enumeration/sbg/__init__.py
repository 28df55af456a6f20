"""Algorithm SBG (staging), which reuses the search of each stage when the constraints loosen for the next stage."""

from dataclasses import dataclass

from balasviz.engine.catalogue import stages_source
from balasviz.engine.method import Experiment, Method, Parts, clash_error
from balasviz.engine.options import FIND, STAGES, Option, Options, read_count, read_numbers
from balasviz.methods.enumeration.options import BRANCH, COMPARED_TESTS, PAIRS, TESTS, check_pairs
from balasviz.methods.enumeration.sbg.glossary import STAGING
from balasviz.methods.glossary import GENERAL
from balasviz.methods.glossary import TESTS as TEST_TERMS
from balasviz.problem.errors import InputError
from balasviz.problem.numbers import Number, read_number, show_number

MAX_PSI = 1_000_000


@dataclass(frozen=True)
class Margin:
    """The value of --within: how much worse than the optimum a listed solution may be."""

    amount: Number
    percent: bool

    def __str__(self) -> str:
        return show_number(self.amount) + ("%" if self.percent else "")


def _read_margin(text: str) -> Margin:
    margin = Margin(read_number(text.removesuffix("%")), text.endswith("%"))
    if margin.amount < 0:
        raise InputError(
            f"the value cannot be negative, but it is {text}. It says how much worse than the optimum the objective "
            "value of a listed solution may be. Give a number, such as 3, or a percentage, such as 10%."
        )
    return margin


_BOUNDS_HELP = (
    "Search in stages, with these trial bounds on the objective z. Each stage looks only for solutions that are "
    "at least as good as its bound. The strictest bound is tried first."
)
BOUNDS = Option("bounds", _BOUNDS_HELP, read_numbers, "6,8,10", label="Trial bounds on z", is_rare=True)

_WITHIN_HELP = (
    "List every feasible solution whose objective value is this close to the optimum. "
    "Give a number, such as 3, or a percentage of the optimum, such as 10%."
)
WITHIN = Option("within", _WITHIN_HELP, _read_margin, "10%", label="Distance from optimum", is_rare=True)

_STRATIFY_HELP = (
    "In staging, replace some variables x by 1 - x, so that the search does not meet a solution before the "
    "stage at which it becomes feasible."
)
STRATIFY: Option[bool] = Option("stratify", _STRATIFY_HELP, label="Stratify the stages", is_rare=True)

_PSI_CAP_HELP = (
    "In staging, each stage writes notes on a tape (Ψ) for the next stage to read. "
    f"Allow at most this many notes on the tape. The default is {MAX_PSI:,}."
)
PSI_CAP = Option("psi_cap", _PSI_CAP_HELP, read_count, "N", label="Most notes on the tape", is_rare=True)

_CANNOT_ADD = "The search is over, so you cannot add a stage. Go to an earlier step, and press a again."
ADD_STAGE = Experiment(key="a", label="add stage", unavailable=_CANNOT_ADD, keeps_original=False)


class Sbg(Method):
    name = "sbg"
    title = "staging (SBG)"
    options = (TESTS, PAIRS, BRANCH, STAGES, BOUNDS, WITHIN, STRATIFY, PSI_CAP)
    experiments = (ADD_STAGE,)
    glossary = GENERAL | TEST_TERMS | STAGING

    def parts(self) -> Parts:
        from balasviz.methods.enumeration.sbg import questions, run, story, view

        return Parts(run.SbgRun, story.SbgStory, view.SbgView, questions.SbgQuiz)

    def check(self, options: Options, has_stages: bool) -> None:
        """Raise InputError if the options cannot be used together. `has_stages` means that t has several values."""
        find = options[FIND]
        for option in BOUNDS, WITHIN:
            if option.name in options.given and has_stages:
                why = f"{option.flag} works only on a single problem, and each value of t gives a different problem"
                remedy = f"Remove {option.flag}, or use a problem that has no parameter t."
                raise clash_error(option.flag, stages_source(options), why, remedy)
            if option.name in options.given and find == "feasible":
                why = f"{option.flag} skips the feasible solutions that are far from the optimum"
                raise clash_error(option.flag, "--find feasible", why, "Remove one of the two options.")
        if options[WITHIN] and find == "one":
            why = "--within lists every solution that is close to the optimum, and not just one solution"
            raise clash_error("--within", "--find one", why, "Remove one of the two options.")
        if find == "feasible" and not has_stages:
            why = (
                "that method lists all feasible solutions only if the problem has a line such as "
                "'stages t = 0, 1', and this problem has none"
            )
            raise clash_error(self.flags, "--find feasible", why, "Use --algorithm bg.")
        check_pairs(options)

    def flags_to_compare(self, options: Options, needs_staging: bool) -> list[str]:
        """Return the flags of each SBG run that `balasviz compare` makes.

        There is one run for each list of tests. If BG can make that comparison instead, one run is enough.
        """
        has_sbg_option = any(option.name in options.given for option in (BOUNDS, WITHIN, STRATIFY, PSI_CAP))
        test_lists = COMPARED_TESTS if needs_staging or has_sbg_option else ["bf"]
        return [f"--algorithm sbg --tests {tests}" for tests in test_lists]
