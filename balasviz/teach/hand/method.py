"""A search by hand as a method, so that it can use the stepper's pictures. It is in no list of methods."""

from collections.abc import Iterator

from balasviz.engine.method import Method, Parts
from balasviz.explain.nodes import NodeStory
from balasviz.search.nodes import NodeRun, State, Step, Task, judge
from balasviz.teach.hand.drawing import HandDrawing
from balasviz.teach.hand.view import HandView
from balasviz.teach.quiz import Quiz


class HandRun(NodeRun):
    """It only ever looks at one node. What comes next is for the student to say."""

    start = State(0, (Task(()),))

    def steps_from(self, state: State) -> Iterator[Step]:
        judgement = judge(self.completions, state.node, self.completions.best(state.node), state.scores.best)
        yield Step(state, judgement, True, state._replace(to_do=()))


class HandStory(NodeStory):
    point_name = "best completion"

    @property
    def name(self) -> str:
        return "by hand"

    def diagram(self) -> HandDrawing:
        return HandDrawing(self)

    def branching(self, step: Step) -> str:
        return "Branch on any free variable."

    def going_on(self, step: Step) -> str:
        return "Take any open node."


class ByHand(Method):
    name = "hand"
    default_find = "one"

    def parts(self) -> Parts:
        return Parts(HandRun, HandStory, HandView, Quiz)
