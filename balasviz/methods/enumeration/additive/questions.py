"""What a student is asked about a step of the additive algorithm."""

from functools import partial

from balasviz.methods.enumeration.additive.algorithm import Candidates
from balasviz.methods.enumeration.bg.questions import TASK, BgQuiz, backtracks_midway
from balasviz.methods.enumeration.findings import describe
from balasviz.methods.enumeration.questions import worksheet_instructions
from balasviz.teach.drill import Drill
from balasviz.teach.question import Question, ask_variables
from balasviz.teach.quiz import Questions, Reveal, numbered

_TESTS = (
    "The candidates are the free variables that help a violated row, and that the objective's slack allows. "
    "Go back if there is none, or if all together cannot mend some row."
)
_instructions = partial(worksheet_instructions, task=TASK, tests=_TESTS)


class AdditiveQuiz(BgQuiz):
    drill = Drill(_instructions, is_instructive=backtracks_midway, can_be_marked=True)
    reveals = {**BgQuiz.reveals, "candidates": Reveal("scored", panels="why")}

    def questions(self) -> Questions:
        return super().questions() | {"candidates": self._ask_candidates}

    def about_the_tests(self) -> list[Question]:
        return [self._ask_candidates(), self.ask("move")] if self.step.free else [self.ask("move")]

    def _ask_candidates(self) -> Question:
        words, findings = self.words, self.step.deductions.findings
        found = numbered([one for one in findings if isinstance(one, Candidates)], "1", "candidates")

        def hint(given: frozenset[int]) -> str:
            extra = given - set(found.candidates)
            if not extra:
                return "One is missing: it is free, affordable, and has a negative entry in a violated row."
            j = min(extra)
            if j in found.useless:
                return f"{words.name(j)} helps no violated row."
            if j in found.too_expensive:
                return f"{words.name(j)} costs more than the objective's slack allows."
            return f"{words.name(j)} is not free."

        prompt, reason = "Which variables are candidates?", describe(found, words, brief=False).text
        return ask_variables(words, "candidates", prompt, found.candidates, reason, hint)
