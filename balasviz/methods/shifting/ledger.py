"""Which combinations a step of shifting units rules out: those to which no waiting combination can still lead."""

from functools import cache
from itertools import accumulate
from operator import or_

from balasviz.explain import cells
from balasviz.explain.ledger import Ledger, MapState, Revealed, Settlement, Tally, Tracker
from balasviz.explain.words import Words
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.run import ShiftRun
from balasviz.problem.standard import Integers

MOST_COUNTED = 16  # With more variables than this, the ruled-out combinations are not counted.


def leads_to(units: Integers, target: Integers) -> bool:
    """Return whether shifting can turn the combination `units` into `target`. Each lists the positions of its 1s.

    Units only move right, and new units come in at the left.
    """
    pairs = zip(reversed(units), reversed(target), strict=False)
    return len(units) <= len(target) and all(unit <= place for unit, place in pairs)


@cache
def _with_units_from(position: int, count: int, n: int) -> int:
    """Return a bit set of the combinations of n variables that have at least `count` 1s from `position` to n."""
    if count <= 0:
        return cells.all_cells(n)
    if position > n:
        return 0
    with_unit_here = cells.with_one(position, n) & _with_units_from(position + 1, count - 1, n)
    return with_unit_here | _with_units_from(position + 1, count, n)


def _descendants(units: Integers, n: int) -> int:
    """Return a bit set of the combinations of n variables that shifting can reach from `units`, itself included."""
    found = cells.all_cells(n)
    for count, position in enumerate(reversed(units), 1):
        found &= _with_units_from(position, count, n)
    return found


class ShiftLedger(Ledger[Step]):
    def __init__(self, run: ShiftRun) -> None:
        super().__init__(run)
        self.counts_settled = self.n <= MOST_COUNTED
        # Each step of a class pops one item: the descendants of the combinations that come after its own.
        self._rest_of_class: list[int] = []
        self._next_class = self._recorded = 0

    def tally_after(self, tally: Tally, step: Step) -> Tally:
        """Return the counts of checked and ruled-out combinations after the step, given the `tally` before it.

        A combination counts as done once it is recorded, or once no waiting combination can lead to it.
        """
        state, n = step.state, self.n
        if not self.counts_settled:
            return Tally(tally.checked + 1)
        if not state.place:
            later = (_descendants(x.units, n) for x in reversed(state.combinations[1:]))
            self._rest_of_class, self._next_class = list(accumulate(later, or_, initial=0)), 0
        for child in step.children:
            self._next_class |= _descendants(child.units, n)
        for x in step.recorded:
            self._recorded |= cells.single_cell(x.units, n)
        settled = cells.all_cells(n) & ~(self._rest_of_class.pop() | self._next_class) | self._recorded
        kept = (settled, self._recorded) if self.is_mapped else ()
        return Tally(tally.checked + 1, settled.bit_count(), *kept)

    def map_state(self, step: Step, revealed: Revealed) -> MapState:
        """Return what the map of all combinations shows. Before the move is revealed, mark the step's combination."""
        before, now = super().map_state(step, revealed)[:2]
        if revealed.moved:
            return MapState(before, now)
        if revealed.scored and self.counts_settled:
            now = self.with_solutions(now, [x.units for x in step.recorded])
        here = cells.single_cell(step.combination.units, self.n) & ~now.settled_cells if self.is_mapped else 0
        return MapState(before, now._replace(checked=now.checked + 1), here_cells=here)

    def tracker(self, ones: Integers) -> Tracker[Step]:
        return _Tracker(self.run, ones)


class _Tracker(Tracker[Step]):
    _ancestor_count = 1  # So many waiting combinations can lead to the tracked one. At first, x = 0 can.

    def settled_by(self, step: Step) -> Settlement | None:
        """Return how the step records, examines or rules out the tracked combination, or None if it does not.

        The combination is ruled out ("cut off") once no waiting combination can lead to it.
        """
        number = step.state.number
        if any(x.units == self.ones for x in step.recorded):
            return Settlement(number, "recorded")
        if step.combination.units == self.ones:
            return Settlement(number, "examined")
        if leads_to(step.combination.units, self.ones):
            leading = [x for x in step.children if not x.duplicate and leads_to(x.units, self.ones)]
            self._ancestor_count += len(leading) - 1
        return None if self._ancestor_count else Settlement(number, "cut off")

    def sentence(self, settled: Settlement, words: Words) -> str:
        if settled.how == "examined":
            return f"Step {settled.step:,} examined it."
        if settled.how == "cut off":
            return f"It was never made: after step {settled.step:,}, no waiting vector could lead to it."
        return super().sentence(settled, words)
