"""The account of all combinations: which are settled, by which step, and how many are left.

docs/algorithms.md says when a combination counts as settled. A method refines the two classes here.
"""

from typing import Any, Generic, NamedTuple

from balasviz.engine.run import Run, StepT
from balasviz.explain import cells
from balasviz.explain.compact_list import CompactList
from balasviz.explain.words import Words
from balasviz.problem.standard import Integers

MOST_MAPPED = 12  # variables, for which each cell is kept
_SPACING = 256  # steps between running totals


class Settlement(NamedTuple):
    step: int
    how: str  # It is "recorded", "closed", "end", or a word that the follower of a method gives.
    variable: int = 0  # the one that was forced or excluded


class Revealed(NamedTuple):
    """How much of a step is on show."""

    scored: bool = True
    moved: bool = True
    forced: Integers = ()
    excluded: Integers = ()


class Tally(NamedTuple):
    """After a step. The sets are empty where there are too many variables."""

    checked: int = 0
    settled: int = 0
    settled_cells: int = 0
    solution_cells: int = 0
    postponed_cells: int = 0  # they wait to be scored, wherever they lie


class MapState(NamedTuple):
    """What a map shows. `here` and `waiting` are only for drawing to scale."""

    before: Tally
    now: Tally
    here: int = 0
    waiting: int = 0
    here_cells: int = 0
    waiting_cells: int = 0


class Tracker(Generic[StepT]):
    """It sees each step in turn, and notes the one that settles a single combination. It works at any size."""

    def __init__(self, run: Run[Any, StepT], ones: Integers) -> None:
        self.run, self.ones = run, ones
        self.settled: Settlement | None = None

    def see(self, step: StepT) -> None:
        self.settled = self.settled or self.settled_by(step)
        if not self.settled and finishes(self.run, step):
            self.settled = Settlement(step.state.number, "end")

    def settled_by(self, step: StepT) -> Settlement | None:
        return Settlement(step.state.number, "recorded") if self.ones in recorded_by(self.run, step) else None

    @property
    def is_final(self) -> bool:
        """No later step can change `settled`."""
        return self.settled is not None

    def sentence(self, settled: Settlement, words: Words) -> str:
        """Say what the step did with the combination. A subclass adds sentences for its own values of `how`."""
        if settled.how == "recorded":
            return f"Step {settled.step:,} recorded it."
        if settled.how == "closed":
            return f"Step {settled.step:,} closed a branch that holds it."
        return f"Step {settled.step:,} ended the run, with no need to look at it."

    def worst_wanted(self, best: int) -> int:
        """Return the worst z that the run still lists when the best solution has z = `best`."""
        return best


class Ledger(Generic[StepT]):
    """As it stands, it knows only that a step looks at one combination, and may record it."""

    counts_settled = True  # otherwise it can say only how many were looked at

    def __init__(self, run: Run[Any, StepT]) -> None:
        self.run, self.n = run, run.form.n
        self.total = 1 << self.n
        self.is_mapped = self.n <= MOST_MAPPED
        self._latest = Tally()
        self._accounts: list[Tally] = []  # every step's if it is mapped, and otherwise every 256th
        self._changes: CompactList[tuple[int, int]] = CompactList()

    def tracker(self, ones: Integers) -> Tracker[StepT]:
        return Tracker(self.run, ones)

    def tally_after(self, account: Tally, step: StepT) -> Tally:
        """The account after the step. It is called once for each, in order."""
        return self.with_solutions(account, recorded_by(self.run, step))._replace(checked=account.checked + 1)

    def map_state(self, step: StepT, seen: Revealed) -> MapState:
        before = self.before(step.state.number)
        return MapState(before, self.after(step.state.number) if seen.moved else before)

    def add(self, step: StepT) -> None:
        old = self._latest
        new = self.tally_after(old, step)
        if step.after.done and finishes(self.run, step):
            new = new._replace(settled=self.total, settled_cells=cells.every(self.n) if self.is_mapped else 0)
        if self.is_mapped or not step.state.number % _SPACING:
            self._accounts.append(new)
        self._changes.append((new.checked - old.checked, new.settled - old.settled))
        self._latest = new

    def before(self, number: int) -> Tally:
        return self.after(number - 1) if number else Tally()

    def after(self, number: int) -> Tally:
        if self.is_mapped:
            return self._accounts[number]
        kept = self._accounts[number // _SPACING]
        since = [self._changes[k] for k in range(number - number % _SPACING + 1, number + 1)]
        return Tally(kept.checked + sum(one[0] for one in since), kept.settled + sum(one[1] for one in since))

    def with_solutions(self, account: Tally, solutions: list[Integers]) -> Tally:
        """None of them may be settled yet."""
        new = sum(cells.only(ones, self.n) for ones in solutions) if self.is_mapped else 0
        return account._replace(
            settled=account.settled + len(solutions),
            settled_cells=account.settled_cells | new,
            solution_cells=account.solution_cells | new,
        )


def finishes(run: Run[Any, StepT], step: StepT) -> bool:
    """The step ends the run, and no limit had a part in that."""
    return step.after.done and not run.answer(step.after, None).stop


def recorded_by(run: Run[Any, StepT], step: StepT) -> list[Integers]:
    log = step.after.scores.log
    return [log[k].ones for k in range(len(step.state.scores.log), len(log))]
