"""What a student is asked about a step of the additive algorithm."""

from collections.abc import Sequence

from balasviz.explain.findings import describe
from balasviz.methods.bg.algorithm import Step
from balasviz.methods.bg.questions import BgDrill, BgQuiz
from balasviz.methods.classroom.algorithm import Candidates
from balasviz.search.run import SearchRun
from balasviz.teach.question import Question, ask_variables
from balasviz.teach.quiz import Questions, Unveiling


class AdditiveDrill(BgDrill):
    def instructive(self, steps: Sequence[Step]) -> bool:
        return any(step.move == "DBL" for step in steps[:-1])

    def tests(self, run: SearchRun) -> str:
        return (
            "The candidates are the free variables that help a violated row, and that the objective's slack allows. "
            "Go back if there is none, or if all together cannot mend some row."
        )


class AdditiveQuiz(BgQuiz):
    drill = AdditiveDrill()
    unveilings = {**BgQuiz.unveilings, "candidates": Unveiling("scored", panels="why")}

    def questions(self) -> Questions:
        return super().questions() | {"candidates": self._candidates}

    def about_the_tests(self) -> list[Question]:
        return [self._candidates(), self.ask("move")] if self.step.free else [self.ask("move")]

    def _candidates(self) -> Question:
        found, words = self.finding(Candidates), self.words

        def hint(given: frozenset[int]) -> str:
            extra = given - set(found.candidates)
            if not extra:
                return "One is missing: it is free, affordable, and has a negative entry in a violated row."
            j = min(extra)
            if j in found.useless:
                return f"{words.name(j)} helps no violated row."
            if j in found.too_dear:
                return f"{words.name(j)} costs more than the objective's slack allows."
            return f"{words.name(j)} is not free."

        prompt, reason = "Which variables are candidates?", describe(found, words, brief=False).text
        return ask_variables(words, "candidates", prompt, found.candidates, reason, hint)
