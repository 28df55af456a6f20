"""Where each class lies among the steps and in the class table, and the graph of all shifts."""

from array import array
from bisect import bisect_right
from collections.abc import Sequence
from typing import Any, NamedTuple

from balasviz.engine.options import Find
from balasviz.explain.diagram import Diagram, Graph, Legend
from balasviz.explain.story import Story
from balasviz.explain.words import braces
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.combinations import ClassRows

_DEAD_ENDS = {
    "discard": "worse than the best",
    "table rule": "ties with the best",
    "dominated": "covered by another",
    "stuck": "no useful shift",
}


def dead_end(move: str, find: Find) -> str:
    """Return the short reason why a step with this move shifts no unit, or "" if it shifts one."""
    return "no better than the best" if (move, find) == ("discard", "one") else _DEAD_ENDS.get(move, "")


def combination_label(p: int, rank: int, class_size: int) -> str:
    """Return the paper's label for a combination: "7/2" for the second of class 7, or "7" if it is the only one."""
    return f"{p}/{rank}" if class_size > 1 else str(p)


class ClassLocation(NamedTuple):
    p: int
    first_step: int
    first_row: int  # The class starts at this row of the table of all classes.
    rows: Sequence[int]  # Its combinations are at these rows of `table`, with duplicates in between.
    table: ClassRows


class Classes(Diagram[Step]):
    """The classes that the run has reached. A class holds the combinations whose units' positions add up to p."""

    title = "The shifts"
    is_tree = False

    def __init__(self, story: Story[Step, Any]) -> None:
        super().__init__(story)
        self.reached: list[ClassLocation] = []

    def add(self, step: Step) -> None:
        """If the step is the first of its class, note at which step and at which table row that class starts."""
        state = step.state
        if state.place == 0:
            self.timeline.landmarks.append(state.number)
            rows = array("I", state.table.first_copies())
            self.reached.append(ClassLocation(state.p, state.number, self.size, rows, state.table))

    @property
    def size(self) -> int:
        """Return how many rows the classes reached so far take in the class table, duplicates included."""
        return self.reached[-1].first_row + len(self.reached[-1].table) if self.reached else 0

    def at_row(self, row: int) -> ClassLocation:
        """Return the class that holds this row of the table of all classes."""
        return self.reached[bisect_right(self.reached, row, key=lambda location: location.first_row) - 1]

    def fill(self, graph: Graph, last: int) -> None:
        """Add to `graph` a node for the combination of each step up to `last`, and an edge for each shift of a unit."""
        edges = []
        for number in range(last + 1):
            step = self.timeline.step(number)
            x, state, reason = step.combination, step.state, dead_end(step.move, self.run.find)
            graph.add_node(
                number,
                label=f"{braces(x.units)} *" if step.move == "simple" else braces(x.units),
                step=number,
                p=state.p,
                outcome="closed" if reason else "",
                reason=reason,
                objective=self.words.z(x.z) if x.feasible else "",
            )
            first_of_next = number - state.place + len(state.combinations)
            for unit, child in zip(step.decision.moving, step.children, strict=True):
                data = {"label": f"{unit}→{unit + 1}", "duplicate": child.duplicate}
                edges.append((number, first_of_next + child.rank - 1, data))
        graph.add_edges_from(edge for edge in edges if edge[1] <= last)

    def legend(self, graph: Graph) -> Legend:
        return [
            ("{1, 3}", "the positions of the units (1s)"),
            ("(3)", "step 3"),
            ("★", "a feasible solution"),
            ("*", "the constraints force one shift"),
            ("dashed line:", "a shift to a combination that was made before"),
        ]
