"""What a student is asked about a step of BG. The questions themselves are shared with SBG."""

from collections.abc import Sequence
from functools import partial

from balasviz.methods.enumeration.bg.algorithm import Step
from balasviz.methods.enumeration.options import sets_of
from balasviz.methods.enumeration.questions import DOWN, SearchQuiz, forces_a_variable, worksheet_instructions
from balasviz.teach.answers import Word
from balasviz.teach.drill import Drill
from balasviz.teach.question import Question

TASK = "One line a step. Start the objective's slack at the sum of the positive costs."


def backtracks_midway(steps: Sequence[Step]) -> bool:
    return any(step.move == "DBL" for step in steps[:-1])


class BgQuiz(SearchQuiz):
    step: Step
    drill = Drill(
        instructions=partial(worksheet_instructions, task=TASK),
        is_instructive=lambda steps: forces_a_variable(steps) and backtracks_midway(steps),
    )
    moves = {"IBL": DOWN, "DBL": Word("back", ("b", "dbl", "backtrack", "up"))}
    move_prompt = "Go down, or go back?"

    def about_the_tests(self) -> list[Question]:
        asked = [self.ask("move")]
        if self.step.move == "IBL" and sets_of(self.run.search.tests):
            asked += [self.ask("F"), self.ask("G")]
        return asked

    def practice(self) -> list[Question]:
        """Return the step's questions in the order of a hand calculation. Ask for Γ unless it only gains a choice."""
        step, asked = self.step, self.about_the_tests()
        if step.move == "IBL":
            asked += self.about_going_down()
        if not step.after.done and (step.move == "DBL" or step.deductions.forced or step.deductions.excluded):
            asked.append(self.ask("gamma"))
        return asked
