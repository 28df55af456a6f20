"""What a student is told about the trial combination and the order of the nodes in look-ahead."""

from balasviz.methods.nodes.look_ahead.algorithm import LookAheadRun
from balasviz.methods.nodes.phrases import free_values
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
        if changes & set(map(abs, node)) or self.run.variable_ahead(node) is None:
            return super().combination_hint(given)
        values = free_values(words, self.run.completions, node)
        known = (
            f"An earlier step showed that having {values} is infeasible, so one free variable must change."
        )
        yours = words.names(sorted(changes)) if changes else "no variable"
        advice = "Change only the free variable that affects z least (the first, if there is a tie)."
        return f"{known} Your answer changes {yours}. {advice}"

    def combination_reminder(self) -> str:
        """Return the rule for this node's trial combination, with the reason for looking ahead if the node does."""
        rule = f"The trial combination gives the node's bound on z. {super().combination_reminder()}"
        if self.run.variable_ahead(self.step.state.node) is None:
            return rule
        return f"{rule} That is known to be infeasible here, so then change the free variable that affects z least."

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
