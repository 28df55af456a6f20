"""Judge each node by its best completion, depth first."""

from collections.abc import Iterator

from balasviz.search.completion import Completions
from balasviz.search.nodes import NodeRun, State, Step, Task, judge, scores_with


def best_completion(completions: Completions, state: State) -> Iterator[Step]:
    while not state.done:
        node, to_do = state.node, state.to_do[1:]
        judgement = judge(completions, node, completions.best(node), state.scores.best)
        if judgement.rule == "branch":
            j = completions.free(node)[0]
            to_do = (Task((*node, j)), Task((*node, -j)), *to_do)
        after = State(state.number + 1, to_do, scores_with(state, judgement))
        yield Step(state, judgement, is_new=not node or completions.is_change(node[-1]), after=after)
        state = after


class BestCompletionRun(NodeRun):
    start = State(0, (Task(()),))

    def steps_from(self, state: State) -> Iterator[Step]:
        return best_completion(self.completions, state)
