"""Which combinations each step of SBG checks or rules out. Only what is written on the tape holds for all stages."""

from balasviz.explain.ledger import Settlement, Tally, Tracker
from balasviz.methods.enumeration.ledger import Effect, SearchLedger, SearchTracker
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.run import SbgRun
from balasviz.methods.enumeration.sbg.staging import z_limit_for
from balasviz.problem.standard import Integers


def postponed_combinations(step: Step) -> tuple[Integers, ...]:
    """Return the combinations for which the step writes a sol note: they are feasible only at a later stage."""
    ones = list(step.state.branch.ones)
    if step.move != "IBL":  # A step that does not go down can write a sol note only for x = 0.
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
        self._at_stage_start: tuple[Tally, set[Integers]] = (Tally(), set())
        self._reset_tallies: dict[int, Tally] = {}  # The keys are the steps that begin a stage again.

    def effect(self, step: Step) -> Effect:
        """Return what the step checks, rules out for all stages, or postpones to a later stage."""
        state, deductions = step.state, step.deductions
        decisions = state.branch.decisions(self.n)
        if step.note:
            return Effect(decisions, ends_postponement=step.move in ("3a1", "3a2"))
        if state.must_close:  # An earlier stage has already closed this branch.
            return Effect(decisions)
        postponed = postponed_combinations(step)
        if step.move == "ODBL":  # A gap note does not keep the forced and excluded variables.
            return Effect(decisions, checks=state.is_new, postpones=postponed)
        closes = step.move == "CDBL"
        return Effect(decisions, state.is_new, closes, deductions.forced, deductions.excluded, postponed)

    def tally_after(self, tally: Tally, step: Step) -> Tally:
        """Return the counts of checked and ruled-out combinations after the step, given the `tally` before it.

        A step that begins a stage again first undoes what the stage's first run ruled out.
        """
        if step.repeats_stage:
            earlier, apart = self._at_stage_start
            tally, self.counted_apart = earlier._replace(checked=tally.checked), set(apart)
            self._reset_tallies[step.state.number] = tally
        elif step.begins_stage:
            self._at_stage_start = (tally, set(self.counted_apart))
        return super().tally_after(tally, step)

    def before(self, number: int) -> Tally:
        """Return the tally as step `number` starts. If the step begins a stage again, the tally has been reset."""
        return self._reset_tallies.get(number) or super().before(number)

    def first_open_level(self, step: Step, moved: bool) -> int | None:
        """Return the first level whose other branch the search of this gap will still try, or None outside a gap.

        `moved` asks about the end of the step. The very start of the run counts as a gap that holds the whole tree.
        """
        state = step.moved if moved else step.state
        if state.cycle == "psi" and not state.must_close:
            return state.entry_level + 1
        return None if state.stage or state.number or moved else 1

    def tracker(self, ones: Integers) -> Tracker[Step]:
        return _Tracker(self, ones)


class _Tracker(SearchTracker[Step]):
    run: SbgRun
    _at_stage_start: tuple[Settlement | None, bool] = (None, False)
    _may_repeat = False

    def see(self, step: Step) -> None:
        """Follow one more step. If the step begins a stage again, forget what the stage's first run decided."""
        if step.repeats_stage:
            self.settled, self.is_postponed = self._at_stage_start
        elif step.begins_stage:
            self._at_stage_start = (self.settled, self.is_postponed)
        is_first_run = step.state.z_limit is None
        self._may_repeat = self.run.plan.has_trial_bounds and is_first_run and not step.after.done
        super().see(step)

    @property
    def is_final(self) -> bool:
        """Return whether the combination is recorded or ruled out, and no repeat of a stage can undo that."""
        settled_in_earlier_stage = self._at_stage_start[0] is not None
        return super().is_final and (settled_in_earlier_stage or not self._may_repeat)

    def worst_wanted(self, best: int) -> int:
        """Return the worst z that the run lists when the optimum is `best`. With --within, it can exceed `best`."""
        return z_limit_for(self.run.form, self.run.plan, best)
