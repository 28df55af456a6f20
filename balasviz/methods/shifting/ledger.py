"""Which combinations a step of shifting units settles: those that no waiting vector can still lead to."""

from functools import cache
from itertools import accumulate
from operator import or_

from balasviz.explain import cells
from balasviz.explain.ledger import Ledger, MapState, Revealed, Settlement, Tally, Tracker
from balasviz.explain.words import Words
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.run import ShiftRun
from balasviz.problem.standard import Integers

MOST_COUNTED = 16  # variables


def leads_to(units: Integers, target: Integers) -> bool:
    """Units only move right, and new ones come in at the left."""
    pairs = zip(reversed(units), reversed(target), strict=False)
    return len(units) <= len(target) and all(unit <= place for unit, place in pairs)


@cache
def _with_units_from(position: int, count: int, n: int) -> int:
    """The cells with at least `count` units at this position or to its right."""
    if count <= 0:
        return cells.every(n)
    if position > n:
        return 0
    with_this = cells.with_one(position, n) & _with_units_from(position + 1, count - 1, n)
    return with_this | _with_units_from(position + 1, count, n)


def _descendants(units: Integers, n: int) -> int:
    """The cells that `leads_to` accepts."""
    found = cells.every(n)
    for count, position in enumerate(reversed(units), 1):
        found &= _with_units_from(position, count, n)
    return found


class ShiftLedger(Ledger[Step]):
    def __init__(self, run: ShiftRun) -> None:
        super().__init__(run)
        self.counts_settled = self.n <= MOST_COUNTED
        self._rest_of_class: list[
            int
        ] = []  # what the vectors after each place lead to; the next place is last
        self._next_class = self._recorded = 0

    def tally_after(self, account: Tally, step: Step) -> Tally:
        state, n = step.state, self.n
        if not self.counts_settled:
            return Tally(account.checked + 1)
        if not state.place:
            later = (_descendants(x.units, n) for x in reversed(state.combinations[1:]))
            self._rest_of_class, self._next_class = list(accumulate(later, or_, initial=0)), 0
        for child in step.children:
            self._next_class |= _descendants(child.units, n)
        for x in step.recorded:
            self._recorded |= cells.only(x.units, n)
        settled = cells.every(n) & ~(self._rest_of_class.pop() | self._next_class) | self._recorded
        kept = (settled, self._recorded) if self.is_mapped else ()
        return Tally(account.checked + 1, settled.bit_count(), *kept)

    def map_state(self, step: Step, seen: Revealed) -> MapState:
        before, now = super().map_state(step, seen)[:2]
        if seen.moved:
            return MapState(before, now)
        if seen.scored and self.counts_settled:
            now = self.with_solutions(now, [x.units for x in step.recorded])
        here = cells.only(step.combination.units, self.n) & ~now.settled_cells if self.is_mapped else 0
        return MapState(before, now._replace(checked=now.checked + 1), here_cells=here)

    def tracker(self, ones: Integers) -> Tracker[Step]:
        return _Tracker(self.run, ones)


class _Tracker(Tracker[Step]):
    _leading = 1  # the waiting vectors that can lead to it: at first, the empty one

    def settled_by(self, step: Step) -> Settlement | None:
        number = step.state.number
        if any(x.units == self.ones for x in step.recorded):
            return Settlement(number, "recorded")
        if step.combination.units == self.ones:
            return Settlement(number, "examined")
        if leads_to(step.combination.units, self.ones):
            heirs = [x for x in step.children if not x.duplicate and leads_to(x.units, self.ones)]
            self._leading += len(heirs) - 1
        return None if self._leading else Settlement(number, "cut off")

    def sentence(self, settled: Settlement, words: Words) -> str:
        if settled.how == "examined":
            return f"Step {settled.step:,} examined it."
        if settled.how == "cut off":
            return f"It was never made: after step {settled.step:,}, no waiting vector could lead to it."
        return super().sentence(settled, words)
