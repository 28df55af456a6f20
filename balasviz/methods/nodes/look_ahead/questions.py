"""What a student is told about the trial combination and the order of the nodes in look-ahead."""

from balasviz.methods.nodes.look_ahead.algorithm import LookAheadRun
from balasviz.methods.nodes.phrases import decision_text
from balasviz.methods.nodes.questions import NodeQuiz, node_drill


class LookAheadQuiz(NodeQuiz):
    run: LookAheadRun
    drill = node_drill(
        "A node's trial combination keeps the fixed variables, and gives each free variable the value that is better "
        "for z (0 if neither is). But if the variable fixed last has its better value, change the free variable that "
        "affects z least. Branch on the free variable that affects z least, and examine both new nodes, starting with "
        "the value that is worse for z. Then search each of the two that is still open, in the same order. If an open "
        'node can no longer beat the best solution so far, give it a second line, with the outcome "bound".',
        sorts_costs=True,
    )

    def combination_hint(self, given: frozenset[int]) -> str:
        """Return a hint for a student who wrongly said that the variables `given` are 1 in the trial combination."""
        node, words = self.step.state.node, self.words
        changes = given.symmetric_difference(self.run.completions.best(node))
        if changes & set(map(abs, node)):
            return super().combination_hint(given)
        if self.run.variable_ahead(node) is None:
            usual_hint = super().combination_hint(given)
            return (
                f"Look ahead only if the variable fixed last has the value that is better for z. {usual_hint}"
            )
        advice = "Change exactly one free variable, the first of those that affect z least."
        if not changes:
            known = f"Your combination was found infeasible before we fixed {decision_text(words, node[-1])}."
            return f"{known} {advice}"
        return f"You changed {words.names(sorted(changes))} from the values that are best for z. {advice}"

    def order_rule(self) -> str:
        following = self.step.after.node
        if self.step.after.to_do[0].is_open:
            return "The next open node can no longer beat the best solution so far, so we examine it again."
        if not self.run.completions.is_change(following[-1]):
            return "Branching on a variable makes two nodes. We examine both before we branch again."
        return (
            "Take the open node with the most fixed variables, or the earlier of two such nodes. In that node, fix "
            "the free variable that affects z least, at the value that is worse for z."
        )
