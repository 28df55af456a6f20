"""What a student is asked about a step of BG. The questions themselves are shared with SBG."""

from collections.abc import Sequence

from balasviz.methods.bg.algorithm import Step
from balasviz.search.options import sets_of
from balasviz.teach.question import Question
from balasviz.teach.search_quiz import SearchDrill, SearchQuiz


class BgDrill(SearchDrill):
    task = "One line a step. Start the objective's slack at the sum of the positive costs."

    def instructive(self, steps: Sequence[Step]) -> bool:
        return self.forces(steps) and any(step.move == "DBL" for step in steps[:-1])


class BgQuiz(SearchQuiz):
    step: Step
    drill = BgDrill()
    moves = {"IBL": "down", "DBL": "back"}
    move_prompt = "Go down, or go back?"

    def about_the_tests(self) -> list[Question]:
        """With the move, in the order in which a student would work them out."""
        asked = [self.ask("move")]
        if self.step.move == "IBL" and sets_of(self.run.search.tests):
            asked += [self.ask("F"), self.ask("G")]
        return asked

    def practice(self) -> list[Question]:
        step, asked = self.step, self.about_the_tests()
        if step.move == "IBL":
            asked += self.about_going_down()
        if not step.after.done and (step.move == "DBL" or step.verdict.forced or step.verdict.excluded):
            asked.append(self.ask("gamma"))
        return asked
