"""The student's tree, for the panel that draws a run's tree. A node's number stands where a step's would."""

from typing import Any

from balasviz.explain.folding import Folding
from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import Edge, Moment, Outcome, TreeIndex
from balasviz.homework.hand.tree import HandTree
from balasviz.homework.proof.claims import ByBound, ByConstraint
from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import Step
from balasviz.problem.standard import Integers


class _Numbered(Folding):
    numbers: list[int]

    def facts_of(self, node: int, is_opened: bool) -> dict[str, Any]:
        number = self.numbers[node]
        return super().facts_of(node, is_opened) | {"step": number, "leads_to": number}


class HandDrawing(Tree[Step]):
    run: NodeRun
    keeps_places = False

    def add(self, step: Step) -> None:
        self.show(HandTree(self.run.form))

    def show(self, tree: HandTree) -> None:
        """The index has no history here: all of it happens at step 0."""
        self.index, self._tree = TreeIndex(), tree
        self._numbers: list[int] = []  # by their places in the index
        self.index.begin(0)
        self._enter(())

    def _enter(self, node: Integers) -> None:
        self._numbers.append(self._tree.numbers[node])
        self.index.settle(0, self._outcome(node))
        for child in self._tree.children(node):
            self.index.enter(0, Edge(child[-1:]), len(child))
            self._enter(child)
        self.index.leave(0, len(node))

    def _outcome(self, node: Integers) -> Outcome:
        tree, form = self._tree, self.run.form
        bound = form.z(self.run.completions.best(node))
        if node not in tree.closed:
            return Outcome(end="to do" if tree.is_open(node) else "", bound=bound)
        if (point := tree.solution_at(node)) is not None:
            return Outcome(form.z(point), "closed")
        argument = tree.closed[node].argument
        assert argument
        if isinstance(argument, ByConstraint):
            row = self.words.constraint(argument.constraint)
            return Outcome(
                end="closed", reason=f"{row} fails" if argument.is_infeasible else f"no better: {row}"
            )
        proved = argument.z if isinstance(argument, ByBound) else argument.rounded
        if proved is None:
            return Outcome(end="closed", reason="infeasible")
        return Outcome(end="closed", reason="no better", bound=max(bound, proved))

    def folding(self, moment: Moment, is_over: bool = False) -> Folding:
        """The moment's number is that of the node in view."""
        self.index.start_at(0, self._numbers.index(moment.number))
        best = self._tree.scores.best
        folding = _Numbered(self.index, self.words, Moment(moment.number), best, is_over, self.unfinished)
        folding.numbers = self._numbers
        return folding
