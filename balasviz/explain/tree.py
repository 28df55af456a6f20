"""A branch tree as a networkx graph: whole for the API, and folded for pictures."""

from collections.abc import Collection
from itertools import islice
from typing import Any

from balasviz.engine.run import StepT
from balasviz.explain.diagram import Diagram, Graph, Legend
from balasviz.explain.folding import Folding, edge_label
from balasviz.explain.story import Story
from balasviz.explain.tree_index import NONE, Moment, TreeIndex


class Tree(Diagram[StepT]):
    """A subclass says in `add` what each step does to `index`."""

    title = "The tree"
    is_tree = True
    unfinished = "open"  # the word for a node that the search must come back to
    keeps_places = True  # its whole run is known, so room can be kept for the nodes to come

    def __init__(self, story: Story[StepT, Any]) -> None:
        super().__init__(story)
        self.index = TreeIndex()

    @property
    def size(self) -> int:
        return self.index.count(self.timeline.count - 1)

    def root_label(self, step: StepT) -> str:
        return "∅"

    def fill(self, graph: Graph, last: int) -> None:
        index = self.index
        for node in range(index.count(last)):
            edge, parent, outcome = (
                index.edges[node],
                index.parent[node],
                index.summary(node, Moment(last)).outcome,
            )
            label = edge_label(self.words.name, edge.fixed)
            graph.add_node(
                node,
                label=self.root_label(self.timeline.step(index.first_step[node]))
                if parent == NONE
                else label,
                step=index.first_step[node],
                outcome="" if outcome.end == "to do" else outcome.end,
                reason=outcome.reason,
                replayed=edge.replayed,
                folded=0,
                objective="" if outcome.z is None else self.words.z(outcome.z),
            )
            if outcome.bound is not None:
                graph.nodes[node]["bound"] = self.words.bound(outcome.bound)
            if parent != NONE:
                graph.add_edge(parent, node, label=label, forced=bool(edge.forced))

    def folding(self, moment: Moment, is_over: bool = False) -> Folding:
        """Once the run is over, no node is the present one."""
        step = self.timeline.step(moment.number)
        scores = step.after.scores if moment.moved else step.state.scores
        return Folding(
            self.index, self.words, moment, scores.best, is_over and step.after.done, self.unfinished
        )

    def showing(self, folding: Folding, opened: Collection[int], top: int | None = None) -> Graph:
        graph = self.new_graph()
        folding.fill(graph, opened, top)
        return graph

    def unfolded(self, folding: Folding) -> Graph:
        return self.showing(folding, range(len(self.index.first_step)))

    def folded(self, folding: Folding, most: int) -> Graph:
        """To about `most` nodes. The ways to the present node and to the best solution stay open."""
        opened = {*folding.unfoldable, *folding.way_to_best()}
        return self.showing(folding, opened | set(islice(folding.by_interest(), most // 2)))

    def history(self) -> list[tuple[Folding, Graph]]:
        """Unfolded, before and after the move of every step so far."""
        moments = [Moment(number, moved) for number in range(self.timeline.count) for moved in (False, True)]
        return [(folding, self.unfolded(folding)) for folding in map(self.folding, moments)]

    def picture(self, last: int, most: int) -> Graph:
        return self.folded(self.folding(Moment(last), is_over=True), most)

    def legend(self, graph: Graph) -> Legend:
        legend = [("(3)", "step"), ("★", "solution"), ("✗", "closed"), ("thick line:", "forced")]
        outcomes = {graph.nodes[node]["outcome"] for node in graph}
        for outcome, mark, meaning in _IF_SHOWN:
            if outcome in outcomes:
                legend.append((mark, meaning))
        return legend


_IF_SHOWN = [("gap", "○", "left open"), ("folded", "…", "folded"), ("to do", "dashed line:", "to do")]
