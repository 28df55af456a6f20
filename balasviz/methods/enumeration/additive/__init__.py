"""The additive algorithm as courses teach it: BG1′, with Balas's own tests in place of Test BF."""

from balasviz.engine.method import Parts, clash_error
from balasviz.engine.options import Option, Options, one_of
from balasviz.methods.enumeration.bg import START, TWO_PHASE, Bg
from balasviz.methods.enumeration.options import BRANCH

_TIES_HELP = (
    "In the additive algorithm, choose which variable to branch on when several would leave the same total "
    "violation of the constraints. The default is cheapest."
)
_TIE_RULES = {"cheapest": "the cheapest of the tied variables", "first": "the first of the tied variables"}
TIES = one_of("ties", "In a tie, branch on", _TIES_HELP, _TIE_RULES)

_TEXTBOOK_HELP = (
    "Use the additive algorithm, as textbooks teach it. This is the same as --algorithm additive."
)
TEXTBOOK: Option[bool] = Option("textbook", _TEXTBOOK_HELP, is_rare=True)


class Additive(Bg):
    name = "additive"
    title = "additive algorithm"
    options = (BRANCH, TIES, START, TWO_PHASE)
    finds_one_only = True

    @property
    def flags(self) -> str:
        """Return both spellings of the flag that selects this method, for error messages."""
        return f"{super().flags} (the same as {TEXTBOOK.flag})"

    def parts(self) -> Parts:
        from balasviz.methods.enumeration.additive import algorithm, questions, story
        from balasviz.methods.enumeration.bg.view import BgView

        return Parts(algorithm.AdditiveRun, story.AdditiveStory, BgView, questions.AdditiveQuiz)

    def check(self, options: Options, has_stages: bool) -> None:
        if options[TIES] and options[BRANCH] not in (None, "paper"):
            why = f"that rule always branches on {BRANCH.choices[str(options[BRANCH])]}, so --ties would have no effect"
            remedy = "Remove --ties, or remove --branch."
            raise clash_error(TIES.flag, f"--branch {options[BRANCH]}", why, remedy)
        super().check(options, has_stages)

    def flags_to_compare(self, options: Options, needs_staging: bool) -> list[str]:
        """Return the flags for `balasviz compare`. They name bg, so that `--algorithm bg` includes this run too."""
        return ["--algorithm bg --textbook"]
