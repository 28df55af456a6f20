"""A whole method in one file, outside the package: look at each combination in turn.

docs/architecture.md walks through it.
"""

from typing import NamedTuple

from balasviz.engine.method import Method, Parts
from balasviz.engine.options import Option
from balasviz.engine.run import Run
from balasviz.engine.scores import Scores, Solution
from balasviz.explain.caption import Caption
from balasviz.explain.story import Story
from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import Edge, Outcome
from balasviz.scene.panels import listing
from balasviz.scene.spans import Span
from balasviz.scene.tree.panel import TreePanel
from balasviz.scene.view import Slot, View
from balasviz.teach.question import ask_feasibility
from balasviz.teach.quiz import Quiz

DOWNWARDS = Option("downwards", "Count from all ones down to all zeros.")


class State(NamedTuple):
    number: int = 0
    scores: Scores = Scores()
    done: bool = False


class Step(NamedTuple):
    state: State
    ones: tuple
    y: list
    scored: bool
    move: str
    after: State


class CountingRun(Run):
    start = State()

    def steps_from(self, state):
        form, last = self.form, 2**self.form.n - 1
        while not state.done:
            bits = last - state.number if self.options[DOWNWARDS] else state.number
            ones = tuple(j for j in range(1, form.n + 1) if bits >> (j - 1) & 1)
            y = [b - sum(row[j] for j in ones) for b, row in zip(self.rhs, form.a.tolist(), strict=True)]
            scored, scores = min(y) >= 0, state.scores
            if scored:
                scores = scores.plus(Solution(ones, form.z(ones), state.number))
            after = State(state.number + 1, scores, done=state.number == last)
            yield Step(state, ones, y, scored, "keep" if scored else "drop", after)
            state = after


class Fan(Tree):
    """Every combination hangs from the root."""

    def add(self, step):
        number = step.state.number
        if number == 0:
            self.index.begin(number)
        self.index.leave(number, 1)
        self.index.enter(number, Edge(step.ones), 1)
        z = self.run.form.z(step.ones)
        self.index.set_outcome(
            number, Outcome(z) if step.scored else Outcome(end="closed", reason="breaks a row")
        )


class CountingStory(Story):
    name = "counting"
    pseudocode = ("1 take the next combination", "2 keep it if it is feasible")
    blank = Caption()

    def summary(self, step):
        text = f"{self.words.combination(step.ones)} is {'feasible' if step.scored else 'not feasible'}."
        return Caption("Look at it", text, line=1, moved=True)

    def headings(self):
        return ["step", "ones", "move"]

    def cells(self, step):
        return [step.state.number, self.words.set(step.ones), step.move]

    def record(self, step):
        return {"ones": list(step.ones), "move": step.move}

    def diagram(self):
        return Fan(self)


class CountingView(View):
    def own_slots(self, frame):
        slacks = listing("Slacks", [[Span(" ".join(map(str, frame.step.y)))]])
        return {
            "slacks": Slot(lambda window: slacks, height=3),
            "tree": Slot(lambda window: TreePanel(self.diagram).draw(frame, window)),
        }


class CountingQuiz(Quiz):
    def practice(self):
        return [ask_feasibility(self.words, self.step.y)]


class Counting(Method):
    name = "counting"
    options = (DOWNWARDS,)

    def parts(self):
        return Parts(CountingRun, CountingStory, CountingView, CountingQuiz)
