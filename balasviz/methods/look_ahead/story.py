"""Look-ahead in words. The four rules are told in explain/nodes.py."""

from balasviz.explain.nodes import NodeStory
from balasviz.methods.look_ahead.algorithm import LookAheadRun
from balasviz.search.nodes import Step


class LookAheadStory(NodeStory):
    run: LookAheadRun
    point_name = "trial point"

    @property
    def name(self) -> str:
        return "look-ahead"

    def whence(self, step: Step) -> str:
        node = step.state.node
        if step.state.to_do[0].is_judged:
            return "This node was left open, but a solution has been found since."
        if (j := self.run.looks_at(node)) is None:
            return ""
        return (
            f"{self.words.node(node[-1:])} changes nothing, and that point has failed. "
            f"So look ahead, and change the cheapest free variable, {self.words.name(j)}."
        )

    def branching(self, step: Step) -> str:
        return "The node stays open."

    def going_on(self, step: Step) -> str:
        words, (following, is_judged) = self.words, step.after.to_do[0]
        if is_judged:
            return f"Now go back to {words.node(following)}, which is still open."
        if not self.run.completions.is_change(following[-1]):
            return f"Now judge the other child, {words.node(following[-1:])}."
        which = "it" if following[:-1] == step.state.node else words.node(following[:-1])
        return f"Now expand {which} on its cheapest free variable, {words.name(abs(following[-1]))}."
