"""The branch tree, which is built from the steps of a search."""

from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import Edge, Outcome
from balasviz.explain.words import Words
from balasviz.methods.enumeration.findings import failed_constraint
from balasviz.methods.enumeration.pruning.subproblem import Deductions
from balasviz.methods.enumeration.run import SearchStep, SearchStepT


def why_closed(words: Words, step: SearchStep, deductions: Deductions, has_bound: bool = False) -> str:
    """Return a few words that say why the search backtracks from a node, to label that node in the tree.

    If the step `has_bound`, its objective constraint comes from a bound on z, and not from the best solution so far.
    """
    if not deductions.closed:
        return "no variable left"
    if step.scored:
        return "best in its branch"
    if i := failed_constraint(deductions.findings[-1], deductions.y):
        return f"cannot satisfy {words.short_constraint(i)}"
    if has_bound:
        return "worse than the bound"
    wants_ties = words.form.z(step.state.branch.ones) + step.y[0] == step.moved.scores.best
    return "worse than the best" if wants_ties else "no better than the best"


class SearchTree(Tree[SearchStepT]):
    shows_bounds = False  # If so, each node shows its z as a bound.

    def ending(self, step: SearchStepT) -> Outcome | None:
        """Return how the step leaves its node, or None if it goes down."""
        if step.added:
            return None
        return Outcome(end="closed", reason=why_closed(self.words, step, step.deductions))

    def edge(self, step: SearchStepT, j: int) -> Edge:
        """Return the edge for an entry that the step puts into Γ: j > 0 sets x_j to 1, and −j later sets it to 0."""
        return Edge((j,), has_other_side=j > 0)

    def add(self, step: SearchStepT) -> None:
        """Add a step to the tree: note its solution, bound or closing at the present node, and then follow its move."""
        index, number = self.index, step.state.number
        if number == 0:
            self.begin(step)
        outcome = self.ending(step)
        if step.scored or self.shows_bounds:
            z = self.run.form.z(step.state.branch.ones)
            bound = z if self.shows_bounds else None
            outcome = (outcome or Outcome())._replace(z=z if step.scored else None, bound=bound)
        if outcome:
            index.set_outcome(number, outcome)
        if step.moved.done:
            index.leave(number, 0)
        elif step.added:
            self.go_down(step)
        elif (gamma := step.moved.branch.gamma) != step.state.branch.gamma:
            index.leave(number, len(gamma))
            index.enter(number + 1, self.edge(step, gamma[-1]), len(gamma))

    def begin(self, step: SearchStepT) -> None:
        """Start a tree at the step. If the search starts from a given combination, add the path down to it."""
        self.index.begin(step.state.number)
        for length, j in enumerate(step.state.branch.gamma, 1):
            self.index.enter(step.state.number, Edge((j,), has_other_side=True), length)

    def go_down(self, step: SearchStepT) -> None:
        """Add the nodes that the step goes down to. The forced variables share one edge, and excluded ones get none."""
        following, gamma, forced = step.state.number + 1, step.moved.branch.gamma, step.deductions.forced
        if forced:
            length = len(step.state.branch.gamma) + len(step.deductions.excluded) + len(forced)
            self.index.enter(following, Edge(forced, "F"), length)
        for length in range(len(gamma) - len(step.added) + len(forced), len(gamma)):
            self.index.enter(following, self.edge(step, gamma[length]), length + 1)
