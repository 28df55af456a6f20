"""The additive algorithm as courses teach it: BG1′, with Balas's own tests in place of Test BF."""

from balasviz.engine.method import Parts, clash
from balasviz.engine.options import FIND, Option, Options
from balasviz.methods.bg import START, TWO_PHASE, Bg
from balasviz.search.options import BRANCH


class Additive(Bg):
    name = "additive"
    title = "the additive algorithm, as textbooks have it"
    options = (BRANCH, START, TWO_PHASE)
    default_find = "one"
    other_name = Option(
        "textbook", "The same as --algorithm additive: the classroom form, with Balas's own tests."
    )
    variant_of = "bg"

    def parts(self) -> Parts:
        from balasviz.methods.bg.view import BgView
        from balasviz.methods.classroom import algorithm, questions, story

        return Parts(algorithm.AdditiveRun, story.AdditiveStory, BgView, questions.AdditiveQuiz)

    def check(self, options: Options, has_stages: bool) -> None:
        if options[FIND] not in (None, "one"):
            raise clash(self.flags, f"--find {options[FIND]}", "it finds one optimum")
        super().check(options, has_stages)

    def compared_as(self, options: Options, needs_staging: bool) -> list[str]:
        return ["--algorithm bg --textbook"]  # so that it also takes part under --algorithm bg
