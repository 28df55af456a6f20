"""Examine each node by its best completion, depth first."""

from collections.abc import Iterator

from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import Examination, Node, State, Step, depth_first, search_nodes


class BestCompletionRun(NodeRun):
    def steps_from(self, state: State) -> Iterator[Step]:
        """Yield the steps of a depth-first branch and bound, from `state` to the end."""
        return search_nodes(self, depth_first, state)

    def children(self, node: Node, examination: Examination) -> list[Node]:
        """Branch on the first free variable, with 1 before 0."""
        j = self.completions.free(node)[0]
        return [(*node, j), (*node, -j)]
