"""What a student is asked about a step of BG. The questions themselves are shared with SBG."""

from collections.abc import Sequence

from balasviz.methods.enumeration.bg.algorithm import Step
from balasviz.methods.enumeration.options import sets_of
from balasviz.methods.enumeration.questions import DOWN, SearchQuiz, forces_a_variable, worksheet_instructions
from balasviz.methods.enumeration.run import SearchRun
from balasviz.teach.answers import Word
from balasviz.teach.drill import Drill
from balasviz.teach.question import Question


def instructions(run: SearchRun, tests: str = "") -> str:
    """Return a worksheet's instructions. `tests` describes the tests, if they are not BG's own."""
    start = f"Before any variable is set to 1, the objective constraint has slack {run.rhs[0]}."
    return worksheet_instructions(run, f"Write one line of the table for each step. {start}", tests)


def backtracks_midway(steps: Sequence[Step]) -> bool:
    return any(step.move == "DBL" for step in steps[:-1])


class BgQuiz(SearchQuiz):
    step: Step
    drill = Drill(
        instructions=instructions,
        is_instructive=lambda steps: forces_a_variable(steps) and backtracks_midway(steps),
    )
    moves = {"IBL": DOWN, "DBL": Word("backtrack", ("back", "b", "dbl", "up", "close"))}
    move_prompt = "Does the search go down, or backtrack?"
    move_reminder = (
        "Going down sets a free variable (one with no value yet) to 1. "
        "The search backtracks instead if no free variable can be 1, or if some constraint must stay violated."
    )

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
        return self.with_solution_shown(asked)
