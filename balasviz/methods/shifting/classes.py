"""Where each class lies, in steps and in rows of the class table, and the graph of transfers."""

from array import array
from bisect import bisect_right
from collections.abc import Sequence
from typing import Any, NamedTuple

from balasviz.explain.diagram import Diagram, Graph, Legend
from balasviz.explain.story import Story
from balasviz.explain.words import braces
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.class_rows import ClassRows

DEAD_ENDS = {"discard": "too dear", "table rule": "ties", "dominated": "dominated", "stuck": "no move"}


def combination_label(p: int, rank: int, class_size: int) -> str:
    return f"{p}/{rank}" if class_size > 1 else str(p)


class Class(NamedTuple):
    p: int
    first_step: int
    first_row: int
    rows: Sequence[int]  # where in the table each vector stands; duplicates come between
    table: ClassRows


class Classes(Diagram[Step]):
    title = "The transfers"
    is_tree = False

    def __init__(self, story: Story[Step, Any]) -> None:
        super().__init__(story)
        self.passed: list[Class] = []

    def add(self, step: Step) -> None:
        state = step.state
        if state.place == 0:
            self.timeline.landmarks.append(state.number)
            rows = array("I", state.table.first_copies())
            self.passed.append(Class(state.p, state.number, self.size, rows, state.table))

    @property
    def size(self) -> int:
        return self.passed[-1].first_row + len(self.passed[-1].table) if self.passed else 0

    def at_row(self, row: int) -> Class:
        return self.passed[bisect_right(self.passed, row, key=lambda one: one.first_row) - 1]

    def fill(self, graph: Graph, last: int) -> None:
        """A vector's node is the number of the step that takes it."""
        edges = []
        for number in range(last + 1):
            step = self.timeline.step(number)
            x, state, reason = step.combination, step.state, DEAD_ENDS.get(step.move, "")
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
        return [("(3)", "step"), ("★", "feasible"), ("*", "simple transfer"), ("dashed line:", "a duplicate")]
