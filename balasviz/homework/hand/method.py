"""A search by hand as a method, so that it can use the stepper's pictures. It is in no list of methods."""

from collections.abc import Iterator

from balasviz.engine.method import Method, Parts
from balasviz.homework.hand.drawing import HandDrawing
from balasviz.homework.hand.view import HandView
from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import Examination, Node, State, Step
from balasviz.methods.nodes.story import NodeStory


class HandRun(NodeRun):
    """It only ever looks at one node. What comes next is for the student to say."""

    def steps_from(self, state: State) -> Iterator[Step]:
        yield Step(state, self.examine(state.node, state.scores.best), state._replace(to_do=()))

    def children(self, node: Node, examination: Examination) -> list[Node]:
        """Return no children, because only the student branches."""
        return []


class HandStory(NodeStory):
    point_name = "best completion"

    @property
    def name(self) -> str:
        return "by hand"

    def diagram(self) -> HandDrawing:
        return HandDrawing(self)

    def branching_text(self, step: Step) -> str:
        return "Branch on any free variable."

    def next_node_text(self, step: Step) -> str:
        return "Take any open node."


class ByHand(Method):
    name = "hand"
    finds_one_only = True

    def parts(self) -> Parts:
        return Parts(HandRun, HandStory, HandView)
