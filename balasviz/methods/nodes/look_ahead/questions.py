"""What a student is told about the trial combination and the order of the nodes in look-ahead."""

from balasviz.methods.nodes.look_ahead.algorithm import LookAheadRun
from balasviz.methods.nodes.phrases import decision_text, free_values
from balasviz.methods.nodes.questions import NodeQuiz, node_drill

_NEXT_OPEN_NODE = "Return to the open node with the most fixed variables (in a tie, the one examined first)."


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
            return f"In this node, no free variable takes the value that is worse for z. {usual_hint}"
        advice = (
            f"Start with {free_values(words, self.run.completions, node)}. Then change only the free variable "
            "that affects z least (the first, if there is a tie)."
        )
        if not changes:
            known = f"Your combination was found infeasible before we fixed {decision_text(words, node[-1])}."
            return f"{known} {advice}"
        rule = "Here just one free variable takes the value that is worse for z"
        return f"{rule}, and you chose {words.names(sorted(changes))}. {advice}"

    def combination_reminder(self) -> str:
        """Return the rule for this node's trial combination, in terms of the variable that was fixed last."""
        node, usual_rule = self.step.state.node, super().combination_reminder()
        change = "give the free variable that affects z least its other value"
        if 0 < len(node) < self.run.form.n and self.run.form.costs[abs(node[-1])]:
            last, other = (decision_text(self.words, sign * node[-1]) for sign in (1, -1))
            return f"{usual_rule} But if {last} (fixed last) is better for z than {other}, {change}."
        return usual_rule if self.run.variable_ahead(node) is None else f"{usual_rule} Then {change}."

    def order_rule(self) -> str:
        following = self.step.after.node
        if self.step.after.to_do[0].is_open:
            return f"{_NEXT_OPEN_NODE} That node can no longer beat the best solution so far, so we examine it again."
        if not self.run.completions.is_change(following[-1]):
            name = self.words.name(abs(following[-1]))
            made = f"Branching on {name} made two nodes, one with {name} = 0 and one with {name} = 1."
            return f"{made} We examine both before we branch again."
        fix = "fix the free variable that affects z least, at the value that is worse for z."
        if following[:-1] == self.step.state.node:
            return f"We branch on the present node: keep any fixed values, and {fix}"
        return f"{_NEXT_OPEN_NODE} In that node, {fix}"
