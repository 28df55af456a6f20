"""A whole method in one file: check every combination in turn. docs/architecture.md explains how to add one.

In the package, the class `Counting` at the end would be the folder's __init__.py. The run would be in algorithm.py,
the tree and the story in story.py, the view in view.py and the quiz in questions.py.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from balasviz.engine.method import Method, Parts
from balasviz.engine.options import Option, Options
from balasviz.engine.run import Run
from balasviz.engine.scores import Scores, Solution
from balasviz.explain.caption import Caption
from balasviz.explain.story import Cell, Story
from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import Edge, Outcome
from balasviz.problem.model import Problem
from balasviz.scene.frame import Frame
from balasviz.scene.problem.marks import Marks, SlackColumn, digit
from balasviz.scene.tree_view import TreeView
from balasviz.teach.question import Question, ask_feasibility
from balasviz.teach.quiz import Quiz

DOWNWARDS: Option[bool] = Option("downwards", "Count from all ones down to all zeros.")


class State(NamedTuple):
    number: int
    ones: tuple[int, ...]  # These variables are 1 in the combination that the next step checks.
    scores: Scores = Scores()
    done: bool = False


class Step(NamedTuple):
    state: State
    slacks: tuple[
        int, ...
    ]  # Slack 0 belongs to the objective. It has no bound here, so it is never negative.
    scored: bool
    move: str
    after: State


class CountingRun(Run[State, Step]):
    def __init__(self, method: Method, problem: Problem, options: Options) -> None:
        super().__init__(method, problem, options)
        self.last = 2**self.form.n - 1
        self.start = State(0, self.combination(0))

    def combination(self, number: int) -> tuple[int, ...]:
        """Return the variables that are 1 at step `number`. The binary digits of a count say which they are."""
        count = self.last - number if self.options[DOWNWARDS] else number
        return tuple(j for j in range(1, self.form.n + 1) if count >> (j - 1) & 1)

    def steps_from(self, state: State) -> Iterator[Step]:
        while not state.done:
            number, ones, scores = state.number, state.ones, state.scores
            rows = zip(self.rhs, self.form.a.tolist(), strict=True)
            slacks = tuple(side - sum(row[j] for j in ones) for side, row in rows)

            z, worst_wanted = self.form.z(ones), scores.limit(self.find)
            is_wanted = self.find == "feasible" or worst_wanted is None or z <= worst_wanted
            scored = min(slacks) >= 0 and is_wanted
            if scored:
                scores = scores.plus(Solution(ones, z, number), keep_all=self.find == "feasible")

            after = State(number + 1, self.combination(number + 1), scores, done=number == self.last)
            yield Step(state, slacks, scored, "keep" if scored else "drop", after)
            state = after


class Fan(Tree[Step]):
    """A tree in which every combination hangs from the root. `TreeIndex` explains the calls."""

    def add(self, step: Step) -> None:
        index, number, ones = self.index, step.state.number, step.state.ones
        if number == 0:
            index.begin(0)
            index.enter(0, Edge(ones), length=1)
        if step.scored:
            index.set_outcome(number, Outcome(z=self.run.form.z(ones)))
        else:
            reason = "violated" if min(step.slacks) < 0 else "no better"
            index.set_outcome(number, Outcome(end="closed", reason=reason))
        if step.after.done:
            index.leave(number, length=0)
        else:
            index.leave(number, length=1)
            index.enter(number + 1, Edge(step.after.ones), length=1)


class CountingStory(Story[Step, Caption]):
    pseudocode = ("1 take the next combination", "2 keep it if it is wanted")

    @property
    def name(self) -> str:
        return "counting"

    def summary(self, step: Step) -> Caption:
        result = "feasible" if min(step.slacks) >= 0 else "not feasible"
        text = f"{self.words.combination(step.state.ones)} is {result}."
        return Caption("Check it", text, line=1 if step.scored else 0, moved=True)

    def headings(self) -> list[str]:
        return ["step", "ones", "move"]

    def cells(self, step: Step) -> list[Cell]:
        return [step.state.number, self.words.set(step.state.ones), step.move]

    def record(self, step: Step) -> dict[str, Any]:
        return {"ones": list(step.state.ones), "move": step.move}

    def diagram(self) -> Fan:
        return Fan(self)


class CountingView(TreeView[Step, Caption]):
    def marks(self, frame: Frame[Step, Caption]) -> Marks:
        ones = frame.step.state.ones
        values = {j: digit(j in ones) for j in range(1, self.run.form.n + 1)}
        return Marks(ones, values, [SlackColumn("slack", "y", frame.step.slacks)], is_bounded=False)


class CountingQuiz(Quiz):
    step: Step

    def practice(self) -> list[Question]:
        return [ask_feasibility(self.words, self.step.slacks)]


class Counting(Method):
    name = "counting"
    title = "check every combination"
    options = (DOWNWARDS,)

    def parts(self) -> Parts:
        return Parts(CountingRun, CountingStory, CountingView, CountingQuiz)
