"""The sentences that are special to look-ahead. The four rules are explained in nodes/story.py."""

from balasviz.methods.nodes.look_ahead.algorithm import LookAheadRun
from balasviz.methods.nodes.node_text import node_text
from balasviz.methods.nodes.search import Step
from balasviz.methods.nodes.story import NodeStory


class LookAheadStory(NodeStory):
    run: LookAheadRun
    name = "look-ahead"
    combination_name = "trial point"

    def introduction(self, step: Step) -> str:
        node = step.state.node
        if step.state.to_do[0].is_open:
            return "This node was left open, but a solution has been found since."
        if (j := self.run.variable_ahead(node)) is None:
            return ""
        reason = f"{node_text(self.words, node[-1:])} changes nothing, and that point has failed."
        return f"{reason} So look ahead, and change the cheapest free variable, {self.words.name(j)}."

    def branching_text(self, step: Step) -> str:
        """Return the sentence for a node that no rule closes. It stays open, and is split when its turn comes."""
        return "The node stays open."

    def next_node_text(self, step: Step) -> str:
        words, following = self.words, step.after.node
        if step.after.to_do[0].is_open:
            return f"Now go back to {node_text(words, following)}, which is still open."
        if not self.run.completions.is_change(following[-1]):
            return f"Now judge the other child, {node_text(words, following[-1:])}."
        which = "it" if following[:-1] == step.state.node else node_text(words, following[:-1])
        return f"Now expand {which} on its cheapest free variable, {words.name(abs(following[-1]))}."
