"""Keep count of all 2^n combinations: which are settled, by which step, and how many are left.

A combination is settled once it is recorded as a feasible solution or ruled out: docs/algorithms.md has the rules.
A method subclasses `Ledger`, which feeds the map, and `Tracker`, which feeds `why`.
"""

from typing import Any, Generic, NamedTuple

from balasviz.engine.run import Run, StepT
from balasviz.explain import cells
from balasviz.explain.compact_list import CompactList
from balasviz.explain.words import Words
from balasviz.problem.standard import Integers

MOST_MAPPED = 12  # With at most this many variables, the ledger knows the state of each combination.
_SPACING = 256  # With more variables, it keeps a full tally only once in this many steps.


class Settlement(NamedTuple):
    """The step that settled a combination, and how it did so."""

    step: int
    how: str  # It is "recorded", "closed", "end", or a word from a method's own tracker.
    variable: int = 0  # This is the variable whose value ruled the combination out, if there is one.


class Revealed(NamedTuple):
    """How much of a step the screen shows so far: its solution, its move, and the variables that it has decided."""

    scored: bool = True
    moved: bool = True
    forced: Integers = ()
    excluded: Integers = ()


class Tally(NamedTuple):
    """The totals after a step. The `_cells` fields are bit sets (see cells.py), and are 0 above MOST_MAPPED."""

    checked: int = 0  # So many combinations have been visited.
    settled: int = 0  # So many have been recorded as feasible solutions, or ruled out.
    settled_cells: int = 0
    solution_cells: int = 0
    postponed_cells: int = 0  # These wait to be recorded, even if they lie in a closed branch.


class MapState(NamedTuple):
    """What the map shows: the tallies before the step and now, the current branch, and what is left for later."""

    before: Tally
    now: Tally
    here: int = 0  # This counts the current branch. It serves only for drawing to scale, as `waiting` does.
    waiting: int = 0  # This counts the combinations that the search has left for later.
    here_cells: int = 0
    waiting_cells: int = 0


class Tracker(Generic[StepT]):
    """Finds the step that settles one combination, whose variables `ones` are 1. It works for any size of problem."""

    def __init__(self, run: Run[Any, StepT], ones: Integers) -> None:
        self.run, self.ones = run, ones
        self.settled: Settlement | None = None

    def see(self, step: StepT) -> None:
        """Take in the run's next step, and set `settled` if it is the first step to settle the combination.

        The last step of a finished run settles the combination if no other step has.
        """
        self.settled = self.settled or self.settled_by(step)
        if not self.settled and finishes(self.run, step):
            self.settled = Settlement(step.state.number, "end")

    def settled_by(self, step: StepT) -> Settlement | None:
        """Return how the step settles the tracked combination, or None if it does not.

        This default only notices that the step records the combination. A subclass adds the ways to rule it out.
        """
        return Settlement(step.state.number, "recorded") if self.ones in recorded_by(self.run, step) else None

    @property
    def is_final(self) -> bool:
        """Return whether the combination is settled, and no later step can change how."""
        return self.settled is not None

    def sentence(self, settled: Settlement, words: Words) -> str:
        """Say how the combination was settled. A subclass adds sentences for its own values of `how`."""
        if settled.how == "recorded":
            return f"Step {settled.step:,} recorded it."
        if settled.how == "closed":
            return f"Step {settled.step:,} closed a branch that holds it."
        return f"Step {settled.step:,} ended the run, with no need to look at it."

    def worst_wanted(self, best: int) -> int:
        """Return the worst z that the run still lists when the best solution has z = `best`."""
        return best


class _SolutionTracker(Tracker[StepT]):
    """The tracker of a method that has no ledger. It cannot know whether a step checked the combination."""

    def sentence(self, settled: Settlement, words: Words) -> str:
        if settled.how == "end":
            return "No step recorded this combination."
        return super().sentence(settled, words)


class Ledger(Generic[StepT]):
    """Keeps the tally after each step of a run. A subclass replaces `tally_after`, `map_state` and `tracker`."""

    counts_settled = True  # If False, the map says only how many combinations were checked.

    def __init__(self, run: Run[Any, StepT]) -> None:
        self.run, self.n = run, run.form.n
        self.total = 1 << self.n
        self.is_mapped = self.n <= MOST_MAPPED
        self._latest = Tally()
        self._tallies: list[Tally] = []  # One is kept for each step, or each _SPACING steps if not mapped.
        self._changes: CompactList[tuple[int, int]] = CompactList()  # Each step adds (checked, settled).

    def tracker(self, ones: Integers) -> Tracker[StepT]:
        """Return a new tracker for the combination whose variables `ones` are 1."""
        return _SolutionTracker(self.run, ones)

    def tally_after(self, tally: Tally, step: StepT) -> Tally:
        """Return the tally after the step, given the `tally` before it. It is called once for each step, in order.

        By default a step checks one combination, and settles only the feasible solutions that it records.
        """
        return self.with_solutions(tally, recorded_by(self.run, step))._replace(checked=tally.checked + 1)

    def map_state(self, step: StepT, seen: Revealed) -> MapState:
        """Return what the map shows when the `seen` part of the step is revealed. By default it marks no branch."""
        before = self.before(step.state.number)
        return MapState(before, self.after(step.state.number) if seen.moved else before)

    def add(self, step: StepT) -> None:
        """Store the tally after the run's next step. The last step of a finished run settles all that is left."""
        old = self._latest
        new = self.tally_after(old, step)
        if finishes(self.run, step):
            all_cells = cells.all_cells(self.n) if self.is_mapped else 0
            new = new._replace(settled=self.total, settled_cells=all_cells)
        if self.is_mapped or not step.state.number % _SPACING:
            self._tallies.append(new)
        self._changes.append((new.checked - old.checked, new.settled - old.settled))
        self._latest = new

    def before(self, number: int) -> Tally:
        return self.after(number - 1) if number else Tally()

    def after(self, number: int) -> Tally:
        """Return the tally after step `number`. If it was not stored, add the changes since the last stored one."""
        if self.is_mapped:
            return self._tallies[number]
        kept = self._tallies[number // _SPACING]
        since = [self._changes[k] for k in range(number - number % _SPACING + 1, number + 1)]
        checked = kept.checked + sum(more for more, _ in since)
        return Tally(checked, settled=kept.settled + sum(more for _, more in since))

    def with_solutions(self, tally: Tally, solutions: list[Integers]) -> Tally:
        """Return the tally with these feasible solutions counted as settled. They must not be settled already."""
        new = sum(cells.single_cell(ones, self.n) for ones in solutions) if self.is_mapped else 0
        return tally._replace(
            settled=tally.settled + len(solutions),
            settled_cells=tally.settled_cells | new,
            solution_cells=tally.solution_cells | new,
        )


def finishes(run: Run[Any, StepT], step: StepT) -> bool:
    """Return whether the step ends the run because the search is complete, and not because of a limit."""
    return step.after.done and not run.answer(step.after, None).stop


def recorded_by(run: Run[Any, StepT], step: StepT) -> list[Integers]:
    """Return the feasible solutions that the step records, each as its variables that are 1."""
    log = step.after.scores.log
    return [log[k].ones for k in range(len(step.state.scores.log), len(log))]
