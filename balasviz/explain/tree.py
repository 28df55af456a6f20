"""A branch tree as a networkx graph: whole for the API, and folded for pictures."""

from collections.abc import Collection
from itertools import islice
from typing import Any

from balasviz.engine.run import StepT
from balasviz.explain.diagram import Diagram, Graph, Legend
from balasviz.explain.folding import Folding, edge_label
from balasviz.explain.story import Story
from balasviz.explain.tree_index import NONE, Moment, TreeIndex

_OUTCOME_MARKS = {
    "gap": ("○", "left for later"),
    "folded": ("…", "nodes not drawn"),
    "to do": ("dashed line:", "still to do"),
}


class Tree(Diagram[StepT]):
    """The diagram of a method that branches. A subclass writes `add`, to enter each step in `index` (see TreeIndex)."""

    title = "The tree"
    is_tree = True
    unfinished = "open"  # A picture puts this word on a node to which the search must come back.
    numbers_stand_for = "steps"  # The legend says this of the numbers on the nodes.
    keeps_places = True  # The run can be computed ahead, so a picture may keep room for the nodes to come.

    def __init__(self, story: Story[StepT, Any]) -> None:
        super().__init__(story)
        self.index = TreeIndex()

    @property
    def size(self) -> int:
        """Return the number of nodes that the search has reached by the start of its latest step."""
        return self.index.count(self.timeline.count - 1)

    def root_label(self, step: StepT) -> str:
        """Return the label of a root in the API's graph. `step` is the first step that starts at that root."""
        return "∅"

    def fill(self, graph: Graph, last: int) -> None:
        """Add to `graph` every node that is reached by step `last`, with its outcome then and the edge to it."""
        index = self.index
        for node in range(index.count(last)):
            edge, parent, first_step = index.edges[node], index.parent[node], index.first_step[node]
            outcome = index.summary(node, Moment(last)).outcome
            label = edge_label(self.words.name, edge.fixed)
            graph.add_node(
                node,
                label=self.root_label(self.timeline.step(first_step)) if parent == NONE else label,
                step=first_step,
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
        """Return the tree as it is at `moment`. With `is_over`, no node is current if that step ends the run."""
        step = self.timeline.step(moment.number)
        scores = step.after.scores if moment.moved else step.state.scores
        is_over = is_over and step.after.done
        new_after = self.new_after(moment.number)
        return Folding(self.index, self.words, moment, scores.best, is_over, self.unfinished, new_after)

    def new_after(self, number: int) -> int | None:
        """Return the step after which added nodes are marked as new in the picture of step `number`, if any are."""
        return None

    def graph_of(self, folding: Folding, opened: Collection[int], top: int | None = None) -> Graph:
        """Return a graph of the subtree of `top`, by default the root. Only `opened` nodes show their children."""
        graph = self.new_graph()
        folding.fill(graph, opened, top)
        return graph

    def unfolded(self, folding: Folding) -> Graph:
        return self.graph_of(folding, range(len(self.index.first_step)))

    def folded(self, folding: Folding, most: int) -> Graph:
        """Return a graph of about `most` nodes. The paths to the current node and to the best solution stay open."""
        opened = {*folding.unfoldable, *folding.path_to_best()}
        return self.graph_of(folding, opened | set(islice(folding.nodes_to_open(), most // 2)))

    def history(self) -> list[tuple[Folding, Graph]]:
        """Return the folding and its unfolded graph for each moment so far: before and after each step's move."""
        moments = [Moment(number, moved) for number in range(self.timeline.count) for moved in (False, True)]
        return [(folding, self.unfolded(folding)) for folding in map(self.folding, moments)]

    def picture(self, last: int, most: int) -> Graph:
        """Return the tree after step `last`, folded to about `most` nodes."""
        return self.folded(self.folding(Moment(last), is_over=True), most)

    def legend(self, graph: Graph) -> Legend:
        """Return the marks that every tree uses, and those of the outcomes in `graph`, each with its meaning."""
        always = [
            ("(3)", "step 3"),
            ("★", "feasible solution"),
            ("✗", "closed"),
            ("thick line:", "forced to 1"),
        ]
        outcomes = {graph.nodes[node]["outcome"] for node in graph}
        return always + [entry for outcome, entry in _OUTCOME_MARKS.items() if outcome in outcomes]
