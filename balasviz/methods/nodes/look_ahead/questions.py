"""What a student is told about look-ahead's trial point and its order. The questions are in nodes/questions.py."""

from balasviz.methods.nodes.look_ahead.algorithm import LookAheadRun
from balasviz.methods.nodes.node_text import node_text
from balasviz.methods.nodes.questions import NodeQuiz, node_drill


class LookAheadQuiz(NodeQuiz):
    run: LookAheadRun
    drill = node_drill(
        "One line a node. Take the variables in order of price. The trial point is the best completion; but "
        "where the last variable was left at its preferred value, change the next one too. Judge both children, "
        "the changed one first, and then expand those that are open. An open node that is by then no better "
        "gets a second line.",
        sorts_costs=True,
    )

    def combination_hint(self, given: frozenset[int]) -> str:
        """Return a hint for a student who wrongly said that the variables `given` are 1 in the node's trial point."""
        node, words = self.step.state.node, self.words
        changes = given.symmetric_difference(self.run.completions.best(node))
        if changes & set(map(abs, node)):
            return super().combination_hint(given)
        if self.run.variable_ahead(node) is None:
            usual_hint = super().combination_hint(given)
            return f"Look ahead only where the last variable was left alone. {usual_hint}"
        if not changes:
            last = node_text(words, node[-1:])
            return f"That is the best completion, which has failed already: {last} changes nothing."
        return f"You changed {words.names(sorted(changes))}. Change one free variable, the first in order of price."

    def order_rule(self) -> str:
        following = self.step.after.node
        if self.step.after.to_do[0].is_open:
            return "Before an open node is expanded, look at it again: is it still better than the best?"
        if not self.run.completions.is_change(following[-1]):
            return "Both children are judged before either is expanded."
        which = "Expand the deepest open node, and of two the changed one."
        return f"{which} Its first child changes the next variable in order of price."
