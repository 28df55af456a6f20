"""The sentences that are special to best completion. The four rules are explained in nodes/story.py."""

from balasviz.explain.words import sentences
from balasviz.methods.nodes.phrases import best_z_text, decision_text
from balasviz.methods.nodes.search import Step
from balasviz.methods.nodes.story import RULE_LINES, NodeStory


class BestCompletionStory(NodeStory):
    name = "best completion"
    combination_name = "best completion"
    pseudocode = ("Find the best completion.", *RULE_LINES)

    def preview(self) -> str:
        return (
            "The search fixes one variable at a time. Each step sets the other variables to make "
            f"{best_z_text(self.words)}, and checks that combination."
        )

    def combination_detail(self, step: Step) -> str:
        """Add a sentence if the node has the same best completion as its parent."""
        text = super().combination_detail(step)
        if self.run.checks_new_combination(step.state.to_do[0]):
            return text
        last = decision_text(self.words, step.state.node[-1])
        return sentences(text, f"The best completion was the same before we fixed {last}.")

    def branching_text(self, step: Step) -> str:
        name = self.words.name(step.after.node[-1])
        return f"Branch on {name}, the first free variable: try {name} = 1 now, and {name} = 0 later."

    def next_node_text(self, step: Step) -> str:
        if step.move == "branch":
            return ""
        name = self.words.name(-step.after.node[-1])
        freed = ", and free the variables after it" if len(step.after.node) < len(step.state.node) else ""
        return f"Backtrack to the last variable fixed at 1: set {name} = 0{freed}."
