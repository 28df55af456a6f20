"""Count the combinations that a node search checks or rules out. Closing a node settles all that it contains."""

from collections.abc import Iterable

from balasviz.explain import cells
from balasviz.explain.grounds import Grounds
from balasviz.explain.ledger import Ledger, MapState, Revealed, Settlement, Tally, Tracker
from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import Step
from balasviz.problem.standard import Integers


class NodeLedger(Ledger[Step]):
    run: NodeRun
    has_branches = True

    def tracker(self, ones: Integers) -> Tracker[Step]:
        return NodeTracker(self.run, ones)

    def tally_after(self, tally: Tally, step: Step) -> Tally:
        combination = step.examination.combination
        if self.run.checks_new_combination(step.state.to_do[0]):
            tally = self.with_checked(tally, [combination])
        if step.move == "branch":
            return tally
        return self.with_closed(tally, step.state.node, combination if step.scored else None, combination)

    def with_checked(self, tally: Tally, combinations: Iterable[Integers]) -> Tally:
        """Return `tally` with these combinations counted as checked. It must not have counted any of them already."""
        distinct = set(combinations)
        new = sum(cells.single_cell(ones, self.n) for ones in distinct) if self.is_mapped else 0
        return tally._replace(checked=tally.checked + len(distinct), checked_cells=tally.checked_cells | new)

    def with_closed(
        self, tally: Tally, node: Integers, solution: Integers | None, trial: Integers | None = None
    ) -> Tally:
        """Return `tally` with all of the node's combinations settled, and its `solution`, if any, marked.

        The node's best completion, its `solution` and its `trial` combination have been checked. The node's other
        combinations are ruled out.
        """
        checked = {ones for ones in (self.run.completions.best(node), solution, trial) if ones is not None}
        size = self.total >> len(node)
        tally = tally._replace(settled=tally.settled + size, ruled_out=tally.ruled_out + size - len(checked))
        if not self.is_mapped:
            return tally
        if solution is not None:
            tally = tally._replace(solution_cells=tally.solution_cells | cells.single_cell(solution, self.n))
        checked_cells = tally.checked_cells | sum(cells.single_cell(ones, self.n) for ones in checked)
        settled_cells = tally.settled_cells | cells.agreeing(node, self.n)
        return tally._replace(
            checked=checked_cells.bit_count(), checked_cells=checked_cells, settled_cells=settled_cells
        )

    def map_state(self, step: Step, revealed: Revealed) -> MapState:
        """Return the state of the map of combinations, marking the step's node or, after its move, the next node."""
        map_state = super().map_state(step, revealed)
        state = step.after if revealed.moved else step.state
        return map_state if state.done else self.with_current_node(map_state, state.node)

    def with_current_node(self, map_state: MapState, node: Integers) -> MapState:
        here_cells = cells.agreeing(node, self.n) if self.is_mapped else 0
        return map_state._replace(here=self.total >> len(node), here_cells=here_cells)


class NodeTracker(Tracker[Step]):
    def is_checked_by(self, step: Step) -> bool:
        return step.examination.combination == self.ones

    def settled_by(self, step: Step) -> Settlement | None:
        """Return how the step settles the tracked combination, or None unless it closes a node that contains it."""
        if step.move == "branch" or not cells.agrees(step.state.node, self.ones):
            return None
        return super().settled_by(step) or Settlement(step.state.number, "closed", _grounds(step))


def _grounds(step: Step) -> Grounds:
    """Return the reason why the step closed its node."""
    node, best = step.state.node, step.state.scores.best
    if step.move == "solution":
        return Grounds(node, solution=step.examination.combination)
    if step.move == "bound" and best is not None:
        return Grounds(node, best=best, limit=best - 1)
    return Grounds(node, constraint=step.examination.unsatisfiable[0])
