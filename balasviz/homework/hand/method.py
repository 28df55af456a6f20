"""Present a search by hand as a method, so that the stepper's panels can show it."""

from collections.abc import Iterator

from balasviz.engine.method import Method, Parts
from balasviz.homework.hand.drawing import HandDrawing
from balasviz.homework.hand.view import REASONS, HandView
from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import State, Step
from balasviz.methods.nodes.story import NodeStory


class HandRun(NodeRun):
    """A run that examines a single node. The student decides which node comes next."""

    def steps_from(self, state: State) -> Iterator[Step]:
        yield Step(state, self.examine(state.node, state.scores.best), state._replace(to_do=()))


class HandStory(NodeStory):
    name = "by hand"
    combination_name = "best completion"
    pseudocode = tuple(text for _, text in REASONS)  # The reasons take the place of the pseudocode.

    def diagram(self) -> HandDrawing:
        return HandDrawing(self)

    def branching_text(self, step: Step) -> str:
        return "Branch on any free variable."

    def next_node_text(self, step: Step) -> str:
        return "Take any open node."


class ByHand(Method):  # No list of methods includes this one.
    name = "hand"
    finds_one_only = True

    def parts(self) -> Parts:
        return Parts(HandRun, HandStory, HandView)
