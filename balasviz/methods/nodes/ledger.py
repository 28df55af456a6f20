"""Count the combinations that a node search checks or rules out. Closing a node settles all that it contains."""

from balasviz.explain import cells
from balasviz.explain.ledger import Ledger, MapState, Revealed, Settlement, Tally, Tracker
from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import Step
from balasviz.problem.standard import Integers


class NodeLedger(Ledger[Step]):
    run: NodeRun

    def tracker(self, ones: Integers) -> Tracker[Step]:
        return NodeTracker(self.run, ones)

    def tally_after(self, tally: Tally, step: Step) -> Tally:
        if self.run.checks_new_combination(step.state.to_do[0]):
            tally = tally._replace(checked=tally.checked + 1)
        if step.move == "branch":
            return tally
        return self.with_closed(tally, step.state.node, step.examination.combination if step.scored else None)

    def with_closed(self, tally: Tally, node: Integers, solution: Integers | None) -> Tally:
        """Return `tally` with all of the node's combinations counted as settled, and its `solution`, if any, marked.

        The sets of cells are bit masks for the map of all combinations. They are kept only for small problems.
        """
        tally = tally._replace(settled=tally.settled + (self.total >> len(node)))
        if not self.is_mapped:
            return tally
        if solution is not None:
            tally = tally._replace(solution_cells=tally.solution_cells | cells.single_cell(solution, self.n))
        return tally._replace(settled_cells=tally.settled_cells | cells.agreeing(node, self.n))

    def map_state(self, step: Step, revealed: Revealed) -> MapState:
        """Return the state of the map of combinations, marking the step's node or, after its move, the next node."""
        map_state = super().map_state(step, revealed)
        state = step.after if revealed.moved else step.state
        return map_state if state.done else self.with_current_node(map_state, state.node)

    def with_current_node(self, map_state: MapState, node: Integers) -> MapState:
        here_cells = cells.agreeing(node, self.n) if self.is_mapped else 0
        return map_state._replace(here=self.total >> len(node), here_cells=here_cells)


class NodeTracker(Tracker[Step]):
    def settled_by(self, step: Step) -> Settlement | None:
        """Return how the step settles the tracked combination, or None unless it closes a node that contains it."""
        if step.move == "branch" or not cells.agrees(step.state.node, self.ones):
            return None
        return super().settled_by(step) or Settlement(step.state.number, "closed")
