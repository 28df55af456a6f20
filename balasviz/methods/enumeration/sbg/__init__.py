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
        raise InputError(f"{text} is below 0")
    return margin


_BOUNDS_HELP = "Trial bounds on the objective, run tightest first."
BOUNDS = Option("bounds", _BOUNDS_HELP, read_numbers, "6,8,10", label="Trial bounds", is_rare=True)

_WITHIN_HELP = "Every solution this close to the optimum: a percentage or an amount."
WITHIN = Option("within", _WITHIN_HELP, _read_margin, "10%", label="All solutions within", is_rare=True)

_STRATIFY_HELP = "Complement variables so that each solution appears in its own stage."
STRATIFY: Option[bool] = Option("stratify", _STRATIFY_HELP, label="Each in its own stage", is_rare=True)

_PSI_CAP_HELP = f"The most elements that the record may hold. Default: {MAX_PSI:,}."
PSI_CAP = Option("psi_cap", _PSI_CAP_HELP, read_count, "N", label="Longest record", is_rare=True)

_CANNOT_ADD = "A stage can be added while SBG is under way."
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
                why = "a run stages either the objective or the rows"
                raise clash_error(option.flag, stages_source(options), why)
            if option.name in options.given and find == "feasible":
                raise clash_error(option.flag, "--find feasible", "it looks for the optimum")
        if options[WITHIN] and find == "one":
            raise clash_error("--within", "--find one", "it lists every solution that close")
        if find == "feasible" and not has_stages:
            raise clash_error(self.flags, "--find feasible", "there are no stages. Use --algorithm bg")
        check_pairs(options)

    def flags_to_compare(self, options: Options, needs_staging: bool) -> list[str]:
        """Return the flags of each SBG run that `balasviz compare` makes.

        There is one run for each list of tests. If BG can make that comparison instead, one run is enough.
        """
        has_sbg_option = any(option.name in options.given for option in (BOUNDS, WITHIN, STRATIFY, PSI_CAP))
        test_lists = COMPARED_TESTS if needs_staging or has_sbg_option else ["bf"]
        return [f"--algorithm sbg --tests {tests}" for tests in test_lists]
