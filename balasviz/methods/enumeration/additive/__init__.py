"""The additive algorithm as courses teach it: BG1′, with Balas's own tests in place of Test BF."""

from balasviz.engine.method import Parts, clash_error
from balasviz.engine.options import Option, Options, one_of
from balasviz.methods.enumeration.bg import START, TWO_PHASE, Bg
from balasviz.methods.enumeration.options import BRANCH

_TIES_HELP = "On a tie for the greatest v, take the cheapest variable (the default), or the first."
_TIE_RULES = {"cheapest": "the cheapest variable", "first": "the first variable"}
TIES = one_of("ties", "On a tie for v", _TIES_HELP, _TIE_RULES)

_TEXTBOOK_HELP = "The same as --algorithm additive: the classroom form, with Balas's own tests."
TEXTBOOK: Option[bool] = Option("textbook", _TEXTBOOK_HELP, is_rare=True)


class Additive(Bg):
    name = "additive"
    title = "additive algorithm"
    options = (BRANCH, TIES, START, TWO_PHASE)
    finds_one_only = True

    @property
    def flags(self) -> str:
        """Return both spellings of the flag that selects this method, for error messages."""
        return f"{super().flags} ({TEXTBOOK.flag})"

    def parts(self) -> Parts:
        from balasviz.methods.enumeration.additive import algorithm, questions, story
        from balasviz.methods.enumeration.bg.view import BgView

        return Parts(algorithm.AdditiveRun, story.AdditiveStory, BgView, questions.AdditiveQuiz)

    def check(self, options: Options, has_stages: bool) -> None:
        if options[TIES] and options[BRANCH] not in (None, "paper"):
            raise clash_error(TIES.flag, f"--branch {options[BRANCH]}", "that rule does not look at v")
        super().check(options, has_stages)

    def flags_to_compare(self, options: Options, needs_staging: bool) -> list[str]:
        """Return the flags for `balasviz compare`. They name bg, so that `--algorithm bg` includes this run too."""
        return ["--algorithm bg --textbook"]
