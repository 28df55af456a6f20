"""Take the variables in order of price. Judge both children of a node, and then expand those that are open."""

from collections.abc import Iterator
from functools import cached_property

from balasviz.problem.standard import Vector
from balasviz.search.nodes import NodeRun, State, Step, Task, judge, scores_with


class LookAheadRun(NodeRun):
    start = State(0, (Task(()), Task((), is_judged=True)))

    @cached_property
    def order(self) -> list[int]:
        return sorted(range(1, self.form.n + 1), key=lambda j: (self.completions.prices[j], j))

    def looks_at(self, node: Vector) -> int | None:
        """The next variable, where the last one was left alone: the best completion is then known to fail."""
        if node and len(node) < self.form.n and not self.completions.is_change(node[-1]):
            return self.order[len(node)]
        return None

    def trial_point(self, node: Vector) -> Vector:
        j = self.looks_at(node)
        return self.completions.best(node if j is None else (*node, self.completions.changed(j)))

    def steps_from(self, state: State) -> Iterator[Step]:
        while not state.done:
            node, to_do = state.node, state.to_do[1:]
            judgement = judge(self.completions, node, self.trial_point(node), state.scores.best)
            scores = scores_with(state, judgement)
            if judgement.rule != "branch":
                to_do = tuple(task for task in to_do if task.node != node)
            # An open node that is no longer better stays on the list, and so is judged a second time.
            if to_do and to_do[0].is_judged and self._is_better(to_do[0].node, scores.best):
                to_do = (*self._expansion(to_do[0].node), *to_do[1:])
            after = State(state.number + 1, to_do, scores)
            yield Step(state, judgement, self._is_new(state.to_do[0]), after)
            state = after

    def _is_better(self, node: Vector, best: int | None) -> bool:
        return best is None or self.form.z(self.trial_point(node)) < best

    def _expansion(self, node: Vector) -> tuple[Task, ...]:
        change = self.completions.changed(self.order[len(node)])
        changed, left = (*node, change), (*node, -change)
        return Task(changed), Task(left), Task(changed, is_judged=True), Task(left, is_judged=True)

    def _is_new(self, task: Task) -> bool:
        node = task.node
        if task.is_judged:
            return False
        if node and self.completions.is_change(node[-1]):
            return self.looks_at(node[:-1]) is None
        return not node or self.looks_at(node) is not None
