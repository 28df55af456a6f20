"""The sentences that are special to best completion. The four rules are explained in nodes/story.py."""

from balasviz.methods.nodes.node_text import node_text
from balasviz.methods.nodes.search import Step
from balasviz.methods.nodes.story import NodeStory


class BestCompletionStory(NodeStory):
    name = "best completion"
    combination_name = "best completion"

    def introduction(self, step: Step) -> str:
        """Return a sentence that says why the node has the same best completion as its parent, or "" if not."""
        if self.run.checks_new_combination(step.state.to_do[0]):
            return ""
        return f"{node_text(self.words, step.state.node[-1:])} is what the objective prefers, so the point stays."

    def branching_text(self, step: Step) -> str:
        return f"Branch on the first free variable, {self.words.name(step.after.node[-1])}, with 1 before 0."

    def next_node_text(self, step: Step) -> str:
        if step.move == "branch":
            return ""
        return f"Go back to the latest 1, and try {node_text(self.words, step.after.node[-1:])}."
