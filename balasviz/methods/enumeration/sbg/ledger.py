"""Which combinations each step of SBG checks or rules out. Only what is written on the tape holds for all stages."""

from balasviz.explain.cells import SomeCombinations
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
    run: SbgRun
    has_waiting = True

    def __init__(self, run: SbgRun) -> None:
        super().__init__(run)
        self._at_stage_start: tuple[Tally, set[Integers]] = (Tally(), set())
        self._reset_tallies: dict[int, Tally] = {}  # The keys are the steps that begin a stage again.
        self._checked: set[Integers] = set()  # A later step may come back to these checked combinations.
        # For each step that begins a stage again, this has all the combinations that were checked before it.
        self._checked_before_repeat: dict[int, tuple[frozenset[Integers], SomeCombinations]] = {}

    def effect(self, step: Step) -> Effect:
        """Return what the step checks, rules out for all stages, or postpones to a later stage.

        Each step of a search in a gap checks its combination, and so does the replay of a sol note.
        """
        state, deductions = step.state, step.deductions
        decisions = state.branch.decisions(self.n)
        if step.note:
            return Effect(decisions, step.note.kind == "sol", ends_postponement=step.move in ("3a1", "3a2"))
        if state.must_close:  # An earlier stage has already closed this branch.
            return Effect(decisions)
        postponed = postponed_combinations(step)
        if step.move == "ODBL":  # A gap note does not keep the forced and excluded variables.
            return Effect(decisions, checks=True, postpones=postponed)
        closes = step.move == "CDBL"
        return Effect(decisions, True, closes, deductions.forced, deductions.excluded, postponed)

    def note_check(self, step: Step, effect: Effect) -> bool:
        """Return whether the step is the first to check its combination. A check at a later stage does not count."""
        if not effect.checks:
            return False
        ones = step.state.branch.ones
        is_first = ones not in self._checked
        may_come_back = ones in self.counted_apart or self.run.plan.has_trial_bounds
        if may_come_back or not (effect.closes or effect.forced):
            self._checked.add(ones)
        else:
            self._checked.discard(ones)
        return is_first

    def checked_among_dismissed(self, step: Step, effect: Effect) -> int:
        """Count the checked combinations that `effect` removes, with those that a stage checked in its first run."""
        own = super().checked_among_dismissed(step, effect)
        repeats = [number for number in self._checked_before_repeat if number <= step.state.number]
        if not repeats or not (effect.closes or effect.forced or effect.excluded):
            return own
        members, earlier = self._checked_before_repeat[repeats[-1]]
        count = earlier.count_agreeing(effect.decisions)
        if not effect.closes:
            count -= earlier.count_agreeing(
                [*effect.decisions, *effect.forced, *(-j for j in effect.excluded)]
            )
        return count if step.state.branch.ones in members else count + own

    def tally_after(self, tally: Tally, step: Step) -> Tally:
        """Return the counts of checked and ruled-out combinations after the step, given the `tally` before it.

        A step that begins a stage again first undoes what the stage's first run ruled out. What that run checked
        stays checked.
        """
        if step.repeats_stage:
            earlier, apart = self._at_stage_start
            tally = earlier._replace(checked=tally.checked, checked_cells=tally.checked_cells)
            self._reset_tallies[step.state.number], self.counted_apart = tally, set(apart)
            checked = frozenset(self._checked)
            self._checked_before_repeat[step.state.number] = checked, SomeCombinations(checked, self.n)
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
        """Return whether the combination is settled, and no repeat of a stage can undo that."""
        settled_in_earlier_stage = self._at_stage_start[0] is not None
        return super().is_final and (settled_in_earlier_stage or not self._may_repeat)

    def worst_wanted(self, best: int) -> int:
        """Return the worst z that the run lists when the optimum is `best`. With --within, it can exceed `best`."""
        return z_limit_for(self.run.form, self.run.plan, best)
