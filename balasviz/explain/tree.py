"""A branch tree in words, and as a networkx graph."""

from typing import Any

from balasviz.engine.run import StepT
from balasviz.explain.diagram import Diagram, Graph, Legend
from balasviz.explain.story import Story
from balasviz.explain.words import Words
from balasviz.replay.tree import Edge, TreeIndex, TreeNode


def edge_label(words: Words, edge: Edge, tight: bool = False) -> str:
    if not edge.fixed:
        return "∅"
    names = [words.name(abs(j)) for j in edge.fixed]
    if len(names) > 4:
        names[3:] = ["…"]
    value = 1 if edge.fixed[0] > 0 else 0
    return f"{','.join(names)}={value}" if tight else f"{', '.join(names)} = {value}"


def fold_label(node: TreeNode) -> str:
    return f"{node.folded:,} more, steps {node.step:,}-{node.last_step:,}"


class Tree(Diagram[StepT]):
    """A subclass says in `add` what each step does to `index`."""

    title = "The tree"
    folds = True

    def __init__(self, story: Story[StepT, Any]) -> None:
        super().__init__(story)
        self.index = TreeIndex()

    @property
    def size(self) -> int:
        return self.index.here(self.timeline.count - 1) + 1

    def root_label(self, step: StepT) -> str:
        return "∅"

    def fill(self, graph: Graph, last: int, most: float) -> None:
        here = self.index.here(last)
        roots = [root for root in self.index.roots if root <= here]
        for root, end in zip(roots, [*roots[1:], here + 1], strict=True):
            for node in self.index.walk(root, end - 1, last, most / len(roots)):
                outcome, label = node.outcome, edge_label(self.words, node.edge)
                if node.parent < 0:
                    label = self.root_label(self.timeline.step(node.step))
                graph.add_node(
                    node.id,
                    label=label,
                    step=node.step,
                    outcome="folded" if node.folded else outcome.end,
                    reason=fold_label(node) if node.folded else outcome.reason,
                    replayed=node.edge.replayed,
                    folded=node.folded,
                    objective="" if outcome.z is None else self.words.z(outcome.z),
                )
                if node.parent >= 0:
                    graph.add_edge(node.parent, node.id, label=label, forced=bool(node.edge.forced))

    def legend(self, graph: Graph) -> Legend:
        legend = [("★", "solution"), ("✗", "closed"), ("thick line:", "forced")]
        if any(data["outcome"] == "gap" or data["replayed"] for _, data in graph.nodes(data=True)):
            legend += [("○", "left open"), ("↻", "replayed")]
        return legend
