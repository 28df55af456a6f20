"""The account of a search that judges one node at a time. A closing settles all that its node holds."""

from balasviz.explain import cells
from balasviz.explain.cells import agrees
from balasviz.explain.ledger import Ledger, MapState, Revealed, Settlement, Tally, Tracker
from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import Step
from balasviz.problem.standard import Integers


class NodeLedger(Ledger[Step]):
    run: NodeRun

    def tracker(self, ones: Integers) -> Tracker[Step]:
        return NodeTracker(self.run, ones)

    def tally_after(self, account: Tally, step: Step) -> Tally:
        if self.run.has_new_point(step.state.to_do[0]):
            account = account._replace(checked=account.checked + 1)
        if step.move == "branch":
            return account
        return self.with_closed(account, step.state.node, step.examination.point if step.scored else None)

    def with_closed(self, account: Tally, node: Integers, solution: Integers | None) -> Tally:
        account = account._replace(settled=account.settled + (self.total >> len(node)))
        if not self.is_mapped:
            return account
        star = 0 if solution is None else cells.only(solution, self.n)
        return account._replace(
            settled_cells=account.settled_cells | cells.agreeing(node, self.n),
            solution_cells=account.solution_cells | star,
        )

    def map_state(self, step: Step, seen: Revealed) -> MapState:
        survey, state = super().map_state(step, seen), step.after if seen.moved else step.state
        return survey if state.done else self.with_here(survey, state.node)

    def with_here(self, survey: MapState, node: Integers) -> MapState:
        here_cells = cells.agreeing(node, self.n) if self.is_mapped else 0
        return survey._replace(here=self.total >> len(node), here_cells=here_cells)


class NodeTracker(Tracker[Step]):
    def settled_by(self, step: Step) -> Settlement | None:
        if step.move == "branch" or not agrees(step.state.node, self.ones):
            return None
        return super().settled_by(step) or Settlement(step.state.number, "closed")
