"""Keep count of all 2^n combinations: which are checked, which are ruled out, and which are left.

A combination is checked once a step has examined it. It is ruled out once a step has dismissed it unchecked.
The source calls it settled once the search has finished with it: docs/algorithms.md has the rules. A checked
combination may be settled much later, as when a search goes down from it and closes its branch on the way back.

A method subclasses `Ledger`, which feeds the map, and `Tracker`, which feeds `why`.
"""

from typing import Any, Generic, NamedTuple

from balasviz.engine.run import Run, StepT
from balasviz.explain import cells
from balasviz.explain.compact_list import CompactList
from balasviz.explain.grounds import Grounds, grounds_text
from balasviz.explain.words import Words, sentences
from balasviz.problem.standard import Integers

MOST_MAPPED = 12  # With at most this many variables, the ledger knows the state of each combination.
_SPACING = 256  # With more variables, it keeps a full tally only once in this many steps.


class Settlement(NamedTuple):
    """The step that settled a combination, and how it did so."""

    step: int
    how: str  # It is "recorded", "closed", "end", or a word from a method's own tracker.
    grounds: Grounds | None = None  # These say why the step ruled out a part of its branch, if it did.


class Revealed(NamedTuple):
    """How much of a step the screen shows so far: its solution, its move, and the variables that it has decided."""

    scored: bool = True
    moved: bool = True
    forced: Integers = ()
    excluded: Integers = ()


class Tally(NamedTuple):
    """The totals after a step. The `_cells` fields are bit sets (see cells.py), and are 0 above MOST_MAPPED."""

    checked: int = 0  # So many different combinations have been examined.
    settled: int = 0  # The search has finished with so many, whether or not it checked them.
    ruled_out: int = 0  # So many of the settled combinations were never checked.
    checked_cells: int = 0
    settled_cells: int = 0
    solution_cells: int = 0
    postponed_cells: int = 0  # These wait to be recorded, even if they lie in a closed branch.

    @property
    def ruled_out_cells(self) -> int:
        return self.settled_cells & ~self.checked_cells


class MapState(NamedTuple):
    """What the map shows: the tallies before the step and now, the current branch, and what is left for later."""

    before: Tally
    now: Tally
    here: int = 0  # This counts the current branch. It serves only for drawing to scale, as `waiting` does.
    waiting: int = 0  # This counts the combinations that the search has left for later.
    here_cells: int = 0
    waiting_cells: int = 0


class Tracker(Generic[StepT]):
    """Finds the steps that check and settle one combination, whose variables `ones` are 1, in a problem of any size."""

    def __init__(self, run: Run[Any, StepT], ones: Integers) -> None:
        self.run, self.ones = run, ones
        self.checked_at: int | None = None  # This is the number of the first step to check the combination.
        self.settled: Settlement | None = None

    def see(self, step: StepT) -> None:
        """Take in the run's next step, and note whether it is the first to check the combination, or to settle it.

        The last step of a finished run settles the combination if no other step has.
        """
        if self.settled:
            return
        if self.checked_at is None and self.is_checked_by(step):
            self.checked_at = step.state.number
        self.settled = self.settled_by(step)
        if self.settled and (grounds := self.settled.grounds):
            best = next((one.ones for one in step.after.scores.log if one.z == grounds.best), None)
            self.settled = self.settled._replace(grounds=grounds._replace(best_ones=best))
        if not self.settled and finishes(self.run, step):
            self.settled = Settlement(step.state.number, "end")

    def is_checked_by(self, step: StepT) -> bool:
        """Return whether the step checks the tracked combination. This default only notices that it is recorded."""
        return self.ones in recorded_by(self.run, step)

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
        """Say which step checked the combination or ruled it out, and how the search finished with it."""
        step = f"Step {settled.step:,}"
        is_same_step = self.checked_at in (None, settled.step)
        if settled.how == "recorded":
            checking = self._introduce(settled.step if self.checked_at is None else self.checked_at)
            if is_same_step:
                return f"{checking} checked this combination, and recorded it as a feasible solution."
            return f"{checking} first checked this combination. {step} recorded it as a feasible solution."
        if settled.grounds and self.checked_at is not None and not self._is_feasible():
            # The combination was checked and is infeasible, so the grounds for its branch explain nothing more.
            later = f"{step} later closed the part of the search tree that contains this combination."
            return sentences(self.checked_sentence(), "" if is_same_step else later)
        ruled_out = f"{self._introduce(settled.step)} ruled out this combination without checking it."
        reason = self.reason(settled, "That step" if is_same_step else step, words)
        return sentences(self.checked_sentence() or ruled_out, reason)

    def _is_feasible(self) -> bool:
        sums = self.run.form.a[:, list(self.ones)].sum(axis=1).tolist()
        return all(left <= right for left, right in zip(sums[1:], self.run.rhs[1:], strict=True))

    def _introduce(self, number: int) -> str:
        """Name a step for a reader who has not seen the search. The method's title loses its abbreviation."""
        method = self.run.method
        return f"Step {number:,} of the search (method: {method.title.partition(' (')[0] or method.name})"

    def checked_sentence(self) -> str:
        """Say which step checked a combination that has not been recorded. Return "" if no step has checked it."""
        if self.checked_at is None:
            return ""
        return f"{self._introduce(self.checked_at)} checked this combination, but did not record it as a solution."

    def reason(self, settled: Settlement, step: str, words: Words) -> str:
        """Say what settled a combination that was not recorded. The words in `step` start a sentence about the step.

        A subclass adds sentences for its own values of `how`.
        """
        if settled.grounds:
            return grounds_text(words, settled.grounds, step)
        if settled.how == "closed":
            return f"{step} closed a branch that contains the combination."
        return f"{step} ended the search, because no remaining combination could be part of the answer."

    def worst_wanted(self, best: int) -> int:
        """Return the worst z that the run still lists when the best solution has z = `best`."""
        return best


class _SolutionTracker(Tracker[StepT]):
    """The tracker of a method that has no ledger. It cannot know whether a step checked the combination."""

    def sentence(self, settled: Settlement, words: Words) -> str:
        if settled.how == "end":
            return "No step recorded this combination as a solution."
        return super().sentence(settled, words)


class Ledger(Generic[StepT]):
    """Keeps the tally after each step of a run. A subclass replaces `tally_after`, `map_state` and `tracker`."""

    counts_settled = True  # If False, the map says only how many combinations were checked.
    has_branches = False  # If True, `map_state` marks the current branch.
    has_waiting = False  # If True, `map_state` marks the combinations that are left for a later stage.

    def __init__(self, run: Run[Any, StepT]) -> None:
        self.run, self.n = run, run.form.n
        self.total = 1 << self.n
        self.is_mapped = self.n <= MOST_MAPPED
        self._latest = Tally()
        self._tallies: list[Tally] = []  # One is kept for each step, or each _SPACING steps if not mapped.
        self._changes: CompactList[tuple[int, int, int]] = (
            CompactList()
        )  # Each step adds to the three counts.

    def tracker(self, ones: Integers) -> Tracker[StepT]:
        """Return a new tracker for the combination whose variables `ones` are 1."""
        return _SolutionTracker(self.run, ones)

    def tally_after(self, tally: Tally, step: StepT) -> Tally:
        """Return the tally after the step, given the `tally` before it. It is called once for each step, in order.

        By default a step checks one new combination, and settles only the feasible solutions that it records.
        """
        solutions = recorded_by(self.run, step)
        checked = min(tally.checked + max(1, len(solutions)), self.total)
        tally = self.with_solutions(tally, solutions)._replace(checked=checked)
        if checked == self.total and self.is_mapped:
            return tally._replace(checked_cells=cells.all_cells(self.n))
        return tally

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
            new = new._replace(
                settled=self.total, ruled_out=self.total - new.checked, settled_cells=all_cells
            )
        if self.is_mapped or not step.state.number % _SPACING:
            self._tallies.append(new)
        self._changes.append(
            (new.checked - old.checked, new.settled - old.settled, new.ruled_out - old.ruled_out)
        )
        self._latest = new

    def before(self, number: int) -> Tally:
        return self.after(number - 1) if number else Tally()

    def after(self, number: int) -> Tally:
        """Return the tally after step `number`. If it was not stored, add the changes since the last stored one."""
        if self.is_mapped:
            return self._tallies[number]
        kept = self._tallies[number // _SPACING]
        since = [self._changes[k] for k in range(number - number % _SPACING + 1, number + 1)]
        return Tally(*map(sum, zip(kept[:3], *since, strict=True)))

    def with_solutions(self, tally: Tally, solutions: list[Integers]) -> Tally:
        """Return the tally with these feasible solutions counted as settled. They must not be settled already.

        The caller counts them as checked, unless an earlier step has done so.
        """
        new = sum(cells.single_cell(ones, self.n) for ones in solutions) if self.is_mapped else 0
        return tally._replace(
            settled=tally.settled + len(solutions),
            checked_cells=tally.checked_cells | new,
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
