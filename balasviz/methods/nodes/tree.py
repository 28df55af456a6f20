"""The branch tree of a search that examines one node at a time. It shows each node's bound."""

from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import Edge, Moment, Outcome
from balasviz.methods.nodes.search import Step
from balasviz.problem.standard import Integers


class NodeTree(Tree[Step]):
    def add(self, step: Step) -> None:
        """Record the outcome of the step's node in the tree, and move to the node that the next step examines."""
        number = step.state.number
        if not number:
            self.index.begin(number)
        self.index.set_outcome(number, self._outcome(step))
        if step.after.done:
            self.index.leave(number, 0)
        else:
            self._walk(number, step.state.node, step.after.node)

    def _outcome(self, step: Step) -> Outcome:
        examination = step.examination
        if step.move == "branch":
            return Outcome(end="to do", bound=examination.z)
        if step.move == "solution":
            return Outcome(examination.z, "closed", "best in its branch", bound=examination.z)
        reason = "no better than the best"
        if step.move == "infeasible":
            reason = f"cannot satisfy {self.words.short_constraint(examination.unsatisfiable[0])}"
        return Outcome(end="closed", reason=reason, bound=examination.z)

    def _walk(self, number: int, here: Integers, there: Integers) -> None:
        """Move the tree's current position from the node `here`, of step `number`, to the next step's node `there`.

        Go up to their deepest common ancestor and then down. On the way down, add the nodes that do not exist yet.
        """
        index, now = self.index, Moment(number)
        pairs = enumerate(zip(here, there, strict=False))
        shared = next((k for k, (a, b) in pairs if a != b), min(len(here), len(there)))
        index.leave(number, shared + 1)
        for length, decision in enumerate(there[shared:], shared + 1):
            children = index.children(index.current_node, now)
            if existing := [child for child in children if index.edges[child].fixed == (decision,)]:
                index.revisit(number + 1, existing[0], length)
                continue
            if not children:  # The node is being split now, so it is no longer marked "to do".
                index.set_outcome(number, index.summary(index.current_node, now).outcome._replace(end=""))
            index.enter(number + 1, Edge((decision,), has_other_side=True), length)
