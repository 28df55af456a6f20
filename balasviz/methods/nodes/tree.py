"""The tree of a search that judges one node at a time, with each node's bound."""

from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import Edge, Moment, Outcome
from balasviz.methods.nodes.search import Step
from balasviz.problem.standard import Integers


class NodeTree(Tree[Step]):
    def add(self, step: Step) -> None:
        number = step.state.number
        if not number:
            self.index.begin(number)
        self.index.settle(number, self._outcome(step))
        if step.after.done:
            self.index.leave(number, 0)
        else:
            self._go(number, step.state.node, step.after.node)

    def _outcome(self, step: Step) -> Outcome:
        examination = step.examination
        if step.move == "branch":
            return Outcome(end="to do", bound=examination.z)
        if step.move == "solution":
            return Outcome(examination.z, "closed", "nothing better", bound=examination.z)
        reason = (
            "no better"
            if step.move == "bound"
            else f"{self.words.constraint(examination.unsatisfiable[0])} fails"
        )
        return Outcome(end="closed", reason=reason, bound=examination.z)

    def _go(self, number: int, here: Integers, there: Integers) -> None:
        """Up to the node that the two share, and down again. The way down may lead through old nodes."""
        index, now = self.index, Moment(number)
        pairs = enumerate(zip(here, there, strict=False))
        shared = next((k for k, (a, b) in pairs if a != b), min(len(here), len(there)))
        index.leave(number, shared + 1)
        for length, j in enumerate(there[shared:], shared + 1):
            children = index.children(index.present, now)
            if old := [child for child in children if index.edges[child].fixed == (j,)]:
                index.revisit(number + 1, old[0], length)
                continue
            if not children:
                index.settle(number, index.summary(index.present, now).outcome._replace(end=""))
            index.enter(number + 1, Edge((j,), has_other_side=True), length)
