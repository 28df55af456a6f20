"""Which combinations a step of SBG settles: only what goes into the record holds for good."""

from balasviz.explain.ledger import Settlement, Tally, Tracker
from balasviz.methods.enumeration.ledger import Effect, SearchLedger, SearchTracker
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.run import SbgRun
from balasviz.methods.enumeration.sbg.staging import z_limit_for
from balasviz.problem.standard import Integers


def postponed_combinations(step: Step) -> tuple[Integers, ...]:
    """The combinations that the step writes as sol."""
    ones = list(step.state.branch.ones)
    if step.move != "IBL":  # then only x = 0 can be new to the record
        is_new = step.state.is_new and not step.state.iteration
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
        self._stage_began: tuple[Tally, set[Integers]] = (Tally(), set())
        self._taken_up_again: dict[int, Tally] = {}  # by the step that starts a stage for the second time

    def effect(self, step: Step) -> Effect:
        state, verdict = step.state, step.deductions
        decisions = tuple([j for j in state.branch.gamma if j >= -self.n])
        if step.note:
            return Effect(decisions, takes_up=step.move in ("3a1", "3a2"))
        if state.must_close:  # an earlier stage closed this branch
            return Effect(decisions)
        if step.move == "ODBL":  # the gap keeps neither F nor G
            return Effect(decisions, state.is_new, postpones=postponed_combinations(step))
        closes = step.move == "CDBL"
        return Effect(
            decisions, state.is_new, closes, verdict.forced, verdict.excluded, postponed_combinations(step)
        )

    def tally_after(self, account: Tally, step: Step) -> Tally:
        if step.repeats_stage:
            account = self._stage_began[0]._replace(checked=account.checked)
            self.apart = set(self._stage_began[1])
            self._taken_up_again[step.state.number] = account
        elif step.begins_stage:
            self._stage_began = (account, set(self.apart))
        return super().tally_after(account, step)

    def before(self, number: int) -> Tally:
        return self._taken_up_again.get(number) or super().before(number)

    def first_open_level(self, step: Step, moved: bool) -> int | None:
        state = step.moved if moved else step.state
        if state.cycle == "psi" and not state.must_close:
            return state.entry_level + 1
        return None if state.stage or state.number or moved else 1

    def tracker(self, ones: Integers) -> Tracker[Step]:
        return _Tracker(self, ones)


class _Tracker(SearchTracker[Step]):
    run: SbgRun
    _stage_began: tuple[Settlement | None, bool] = (None, False)
    _may_repeat = False

    def see(self, step: Step) -> None:
        if step.repeats_stage:
            self.settled, self.is_postponed = self._stage_began
        elif step.begins_stage:
            self._stage_began = (self.settled, self.is_postponed)
        self._may_repeat = (
            self.run.plan.has_trial_bounds and step.state.z_limit is None and not step.after.done
        )
        super().see(step)

    @property
    def is_final(self) -> bool:
        return super().is_final and (self._stage_began[0] is not None or not self._may_repeat)

    def worst_wanted(self, best: int) -> int:
        return z_limit_for(self.run.form, self.run.plan, best)
