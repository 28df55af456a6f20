"""Prepare the student's tree for the panel that draws a run's tree. Node numbers take the place of step numbers."""

from typing import Any

from balasviz.explain.folding import Folding
from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import Edge, Moment, Outcome, TreeIndex
from balasviz.homework.hand.tree import HandTree
from balasviz.homework.proof.claims import ByConstraint
from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import Step
from balasviz.problem.standard import Integers

_NO_BETTER = "no better than the best"


class _HandFolding(Folding):
    numbers: list[int]

    def node_attributes(self, node: int, is_opened: bool) -> dict[str, Any]:
        """Return what the panel shows about a node, with the student's node number in place of a step number."""
        number = self.numbers[node]
        return super().node_attributes(node, is_opened) | {"step": number, "leads_to": number}


class HandDrawing(Tree[Step]):
    run: NodeRun
    keeps_places = False
    numbers_stand_for = "nodes"

    def add(self, step: Step) -> None:
        """Ignore the step, and start with a tree that has only the root. `show` supplies the student's tree."""
        self.show(HandTree(self.run.form))

    def show(self, tree: HandTree) -> None:
        """Rebuild the drawing from the student's tree. The tree has no history, so every node is entered at step 0."""
        self.index, self._tree = TreeIndex(), tree
        self._numbers: list[int] = []  # The student's number for each node of the index.
        self.index.begin(0)
        self._add_subtree(())

    def _add_subtree(self, node: Integers) -> None:
        self._numbers.append(self._tree.numbers[node])
        self.index.set_outcome(0, self._outcome(node))
        for child in self._tree.children(node):
            self.index.enter(0, Edge(child[-1:]), len(child))
            self._add_subtree(child)
        self.index.leave(0, len(node))

    def _outcome(self, node: Integers) -> Outcome:
        tree, form = self._tree, self.run.form
        bound = form.z(self.run.completions.best(node))
        if node not in tree.closed:
            return Outcome(end="to do" if tree.is_open(node) else "", bound=bound)
        if (ones := tree.solution_at(node)) is not None:
            is_best = form.z(ones) == tree.closed[node].best
            return Outcome(form.z(ones), "closed", "best in its branch" if is_best else _NO_BETTER)
        argument = tree.closed[node].argument
        assert argument
        if isinstance(argument, ByConstraint):
            name = self.words.short_constraint(argument.constraint)
            reason = f"cannot satisfy {name}" if argument.is_infeasible else _NO_BETTER
            return Outcome(end="closed", reason=reason)
        if argument.z is None:
            return Outcome(end="closed", reason="no feasible solution")
        return Outcome(end="closed", reason=_NO_BETTER, bound=max(bound, argument.z))

    def folding(self, moment: Moment, is_over: bool = False) -> Folding:
        """Return the tree as the panel folds it to fit. `moment.number` is the number of the node in view."""
        self.index.start_at(0, self._numbers.index(moment.number))
        best = self._tree.scores.best
        folding = _HandFolding(self.index, self.words, Moment(moment.number), best, is_over, self.unfinished)
        folding.numbers = self._numbers
        return folding
