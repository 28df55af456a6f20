"""The account of a search that judges one node at a time. A closing settles all that its node holds."""

from balasviz.explain import cells
from balasviz.explain.cells import agrees
from balasviz.explain.ledger import Account, Follower, Ledger, Seen, Settled, Survey
from balasviz.methods.nodes.run import NodeRun
from balasviz.methods.nodes.search import Step
from balasviz.problem.standard import Vector


class NodeLedger(Ledger[Step]):
    run: NodeRun

    def follower(self, ones: Vector) -> Follower[Step]:
        return NodeFollower(self.run, ones)

    def enter(self, account: Account, step: Step) -> Account:
        if self.run.has_new_point(step.state.to_do[0]):
            account = account._replace(looked_at=account.looked_at + 1)
        if step.move == "branch":
            return account
        return self.with_closed(account, step.state.node, step.examination.point if step.scored else None)

    def with_closed(self, account: Account, node: Vector, solution: Vector | None) -> Account:
        account = account._replace(settled=account.settled + (self.total >> len(node)))
        if not self.is_mapped:
            return account
        star = 0 if solution is None else cells.only(solution, self.n)
        return account._replace(
            settled_cells=account.settled_cells | cells.agreeing(node, self.n),
            solution_cells=account.solution_cells | star,
        )

    def survey(self, step: Step, seen: Seen) -> Survey:
        survey, state = super().survey(step, seen), step.after if seen.moved else step.state
        return survey if state.done else self.with_here(survey, state.node)

    def with_here(self, survey: Survey, node: Vector) -> Survey:
        here_cells = cells.agreeing(node, self.n) if self.is_mapped else 0
        return survey._replace(here=self.total >> len(node), here_cells=here_cells)


class NodeFollower(Follower[Step]):
    def settled_by(self, step: Step) -> Settled | None:
        if step.move == "branch" or not agrees(step.state.node, self.ones):
            return None
        return super().settled_by(step) or Settled(step.state.number, "closed")
