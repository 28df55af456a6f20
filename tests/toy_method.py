"""A whole method in one file: check every combination in turn. docs/architecture.md explains how to add one.

In the package, the class `Counting` at the end would be the folder's __init__.py. The run would be in algorithm.py,
the tree and the story in story.py, the view in view.py and the quiz in questions.py.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from balasviz.engine.method import Method, Parts
from balasviz.engine.options import Option
from balasviz.engine.run import Run
from balasviz.engine.scores import Scores, Solution
from balasviz.explain.caption import Caption
from balasviz.explain.story import Cell, Story
from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import Edge, Outcome
from balasviz.scene.frame import Frame
from balasviz.scene.panels import listing
from balasviz.scene.spans import Span
from balasviz.scene.tree.panel import TreePanel
from balasviz.scene.view import Slot, View
from balasviz.teach.question import Question, ask_feasibility
from balasviz.teach.quiz import Quiz

DOWNWARDS: Option[bool] = Option("downwards", "Count from all ones down to all zeros.")


class State(NamedTuple):
    number: int = 0
    scores: Scores = Scores()
    done: bool = False


class Step(NamedTuple):
    state: State
    ones: tuple[int, ...]  # These variables are 1 in the combination that the step checks.
    slacks: tuple[
        int, ...
    ]  # Slack 0 belongs to the objective. It has no bound here, so it is never negative.
    scored: bool
    move: str
    after: State


class CountingRun(Run[State, Step]):
    start = State()

    def steps_from(self, state: State) -> Iterator[Step]:
        form, last = self.form, 2**self.form.n - 1
        while not state.done:
            # The binary digits of this count say which variables are 1.
            count = last - state.number if self.options[DOWNWARDS] else state.number
            ones = tuple(j for j in range(1, form.n + 1) if count >> (j - 1) & 1)
            rows = zip(self.rhs, form.a.tolist(), strict=True)
            slacks = tuple(side - sum(row[j] for j in ones) for side, row in rows)

            scores, worst_wanted = state.scores, state.scores.limit(self.find)
            is_wanted = self.find == "feasible" or worst_wanted is None or form.z(ones) <= worst_wanted
            scored = min(slacks) >= 0 and is_wanted
            if scored:
                solution = Solution(ones, form.z(ones), state.number)
                scores = scores.plus(solution, keep_all=self.find == "feasible")

            after = State(state.number + 1, scores, done=state.number == last)
            yield Step(state, ones, slacks, scored, "keep" if scored else "drop", after)
            state = after


class Fan(Tree[Step]):
    """A tree in which every combination hangs from the root."""

    def add(self, step: Step) -> None:
        number = step.state.number
        if number == 0:
            self.index.begin(number)
        self.index.leave(number, 1)
        self.index.enter(number, Edge(step.ones), 1)
        if step.scored:
            self.index.set_outcome(number, Outcome(z=self.run.form.z(step.ones)))
        else:
            reason = "infeasible" if min(step.slacks) < 0 else "no better"
            self.index.set_outcome(number, Outcome(end="closed", reason=reason))


class CountingStory(Story[Step, Caption]):
    pseudocode = ("1 take the next combination", "2 keep it if it is wanted")

    @property
    def name(self) -> str:
        return "counting"

    def summary(self, step: Step) -> Caption:
        result = "feasible" if min(step.slacks) >= 0 else "not feasible"
        return Caption("Check it", f"{self.words.combination(step.ones)} is {result}.", line=1, moved=True)

    def headings(self) -> list[str]:
        return ["step", "ones", "move"]

    def cells(self, step: Step) -> list[Cell]:
        return [step.state.number, self.words.set(step.ones), step.move]

    def record(self, step: Step) -> dict[str, Any]:
        return {"ones": list(step.ones), "move": step.move}

    def diagram(self) -> Fan:
        return Fan(self)


class CountingView(View[Step, Caption]):
    def own_slots(self, frame: Frame[Step, Caption]) -> dict[str, Slot]:
        slacks = listing("Slacks", [[Span(" ".join(map(str, frame.step.slacks)))]])
        tree = self.diagram
        assert isinstance(tree, Fan)
        return {
            "slacks": Slot(lambda window: slacks, height=3),
            "tree": Slot(lambda window: TreePanel(tree).draw(frame, window)),
        }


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
