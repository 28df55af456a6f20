"""Present a search by hand as a method, so that it can use the stepper's pictures. No list of methods includes it."""

from collections.abc import Iterator

from balasviz.engine.method import Method, Parts
from balasviz.homework.hand.drawing import HandDrawing
from balasviz.homework.hand.view import HandView
from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import Examination, Node, State, Step
from balasviz.methods.nodes.story import NodeStory


class HandRun(NodeRun):
    """A run that examines a single node. The student decides which node comes next."""

    def steps_from(self, state: State) -> Iterator[Step]:
        """Yield one step, which examines the state's node and leaves no node to do."""
        yield Step(state, self.examine(state.node, state.scores.best), state._replace(to_do=()))

    def children(self, node: Node, examination: Examination) -> list[Node]:
        """Return no children, because only the student branches."""
        return []


class HandStory(NodeStory):
    combination_name = "best completion"

    @property
    def name(self) -> str:
        return "by hand"

    def diagram(self) -> HandDrawing:
        return HandDrawing(self)

    def branching_text(self, step: Step) -> str:
        """Return what to say about a node that nothing closes. The student may choose the variable."""
        return "Branch on any free variable."

    def next_node_text(self, step: Step) -> str:
        """Return what to say about where the search goes next. The student may choose the node."""
        return "Take any open node."


class ByHand(Method):
    name = "hand"
    finds_one_only = True

    def parts(self) -> Parts:
        return Parts(HandRun, HandStory, HandView)
