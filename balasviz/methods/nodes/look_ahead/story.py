"""The sentences that are special to look-ahead. The four rules are explained in nodes/story.py."""

from balasviz.explain.words import sentences
from balasviz.methods.nodes.look_ahead.algorithm import LookAheadRun
from balasviz.methods.nodes.node_text import node_text
from balasviz.methods.nodes.phrases import decision_text, free_values, z_sum
from balasviz.methods.nodes.search import Node, Step
from balasviz.methods.nodes.story import RULE_LINES, NodeStory

_LEFT_OPEN = "This node was left open at an earlier step, and a feasible solution has been found since then."


class LookAheadStory(NodeStory):
    run: LookAheadRun
    name = "look-ahead"
    combination_name = "trial combination"
    pseudocode = ("Find the trial combination.", *RULE_LINES)

    def preview(self) -> str:
        return (
            "The search fixes one variable at a time, starting with the variable that affects z least. "
            "Each step checks one combination with those fixed values."
        )

    def combination_rule(self, step: Step) -> str:
        node, completions = step.state.node, self.run.completions
        if (j := self.run.variable_ahead(node)) is None:
            return super().combination_rule(step)
        values = free_values(self.words, completions, node)
        change = decision_text(self.words, completions.changed(j))
        known = f"Having {values} was infeasible at an earlier step."
        return f"{known} So a free variable must change, and {change} affects z least."

    def bound_text(self, step: Step) -> str:
        """Do not say again how the trial combination is chosen, if an earlier step has examined the node."""
        if not step.state.to_do[0].is_open:
            return super().bound_text(step)
        return f"{_LEFT_OPEN} The node's trial combination has z = {z_sum(self.words, step.examination.combination)}."

    def combination_detail(self, step: Step) -> str:
        return sentences(_LEFT_OPEN if step.state.to_do[0].is_open else "", super().combination_detail(step))

    def branching_text(self, step: Step) -> str:
        """Return the sentence for a node that no rule closes. It stays open, and is split when its turn comes."""
        return "The node stays open."

    def next_node_text(self, step: Step) -> str:
        words, following = self.words, step.after.node
        if step.after.to_do[0].is_open:
            return f"Next, examine {self._open_node(following)} again, to compare its z with the best so far."
        if not self.run.completions.is_change(following[-1]):
            new, old = decision_text(words, following[-1]), decision_text(words, -following[-1])
            when = "Before branching again" if step.move == "branch" else "Next"
            return f"{when}, examine the node with {new} instead of {old}."
        parent, name = following[:-1], words.name(abs(following[-1]))
        if parent == step.state.node:
            return f"Next, branch on {name}, the free variable that affects z least."
        return f"Next, return to {self._open_node(parent)}, and branch on {name}."

    def _open_node(self, node: Node) -> str:
        """Name an open node. No two open nodes end in the same decision, so that is enough for a deep node."""
        if len(node) <= 2:
            return f"the open node {node_text(self.words, node)}"
        return f"the open node made by fixing {decision_text(self.words, node[-1])}"
