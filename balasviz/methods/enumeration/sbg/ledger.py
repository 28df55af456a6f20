"""Which combinations a step of SBG settles: only what goes into the record holds for good."""

from balasviz.explain.ledger import Account, Follower, Settled
from balasviz.methods.enumeration.ledger import Effect, SearchFollower, SearchLedger
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.run import SbgRun
from balasviz.methods.enumeration.sbg.staging import zone_around
from balasviz.problem.standard import Vector


def put_off(step: Step) -> tuple[Vector, ...]:
    """The combinations that the step writes as sol."""
    ones = list(step.state.branch.ones)
    if step.move != "IBL":  # then only x = 0 can be new to the record
        is_new = step.state.fresh and not step.state.iteration
        return (tuple(ones),) if is_new and min(step.y) >= 0 > min(step.ybar) else ()
    found = []
    for kind, value in step.written:
        if kind == "add":
            ones.append(value)
        elif kind == "sol":
            found.append(tuple(sorted(ones)))
    return tuple(found)


class SbgLedger(SearchLedger[Step]):
    def __init__(self, run: SbgRun) -> None:
        super().__init__(run)
        self._stage_began: tuple[Account, set[Vector]] = (Account(), set())
        self._taken_up_again: dict[int, Account] = {}  # by the step that starts a stage for the second time

    def effect(self, step: Step) -> Effect:
        state, verdict = step.state, step.verdict
        decisions = tuple([j for j in state.branch.gamma if j >= -self.n])
        if step.element:
            return Effect(decisions, takes_up=step.move in ("3a1", "3a2"))
        if state.closing:  # an earlier stage closed this branch
            return Effect(decisions)
        if step.move == "ODBL":  # the gap keeps neither F nor G
            return Effect(decisions, state.fresh, puts_off=put_off(step))
        closes = step.move == "CDBL"
        return Effect(decisions, state.fresh, closes, verdict.forced, verdict.excluded, put_off(step))

    def enter(self, account: Account, step: Step) -> Account:
        if step.repeats_stage:
            account = self._stage_began[0]._replace(looked_at=account.looked_at)
            self.apart = set(self._stage_began[1])
            self._taken_up_again[step.state.number] = account
        elif step.begins_stage:
            self._stage_began = (account, set(self.apart))
        return super().enter(account, step)

    def before(self, number: int) -> Account:
        return self._taken_up_again.get(number) or super().before(number)

    def first_open_level(self, step: Step, moved: bool) -> int | None:
        state = step.moved if moved else step.state
        if state.cycle == "psi" and not state.closing:
            return state.entry_level + 1
        return None if state.stage or state.number or moved else 1

    def follower(self, ones: Vector) -> Follower[Step]:
        return _Follower(self, ones)


class _Follower(SearchFollower[Step]):
    run: SbgRun
    _stage_began: tuple[Settled | None, bool] = (None, False)
    _may_repeat = False

    def see(self, step: Step) -> None:
        if step.repeats_stage:
            self.settled, self.is_put_off = self._stage_began
        elif step.begins_stage:
            self._stage_began = (self.settled, self.is_put_off)
        self._may_repeat = self.run.plan.trial and step.state.zone is None and not step.after.done
        super().see(step)

    @property
    def is_final(self) -> bool:
        return super().is_final and (self._stage_began[0] is not None or not self._may_repeat)

    def worst_wanted(self, best: int) -> int:
        return zone_around(self.run.form, self.run.plan, best)
