"""Which combinations a step of shifting units checks or rules out.

A combination is checked once a step examines it, or records it as a solution, which Addition 1b does earlier.
An unchecked combination is ruled out once no waiting combination can still lead to it.
"""

from functools import cache
from itertools import accumulate
from operator import or_

from balasviz.explain import cells
from balasviz.explain.ledger import Ledger, MapState, Revealed, Settlement, Tally, Tracker
from balasviz.explain.words import Words
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.combinations import shifted
from balasviz.methods.shifting.run import ShiftRun
from balasviz.methods.shifting.spelling import spelled, variable_order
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


def _recorded_early(step: Step) -> list[Integers]:
    """Return the solutions that the step records before their own steps examine them."""
    return [x.units for x in step.recorded if x.units != step.combination.units]


class ShiftLedger(Ledger[Step]):
    def __init__(self, run: ShiftRun) -> None:
        super().__init__(run)
        self.counts_settled = self.n <= MOST_COUNTED
        # Each step of a class pops one item: the descendants of the combinations that come after its own.
        self._rest_of_class: list[int] = []
        self._next_class = self._recorded = 0
        self._recorded_early: set[Integers] = set()  # These are recorded, but have yet to be examined.

    def tally_after(self, tally: Tally, step: Step) -> Tally:
        """Return the counts of checked and ruled-out combinations after the step, given the `tally` before it."""
        state, n, own = step.state, self.n, step.combination.units
        early = _recorded_early(step)
        checked = tally.checked + len(early) + (0 if own in self._recorded_early else 1)
        self._recorded_early.discard(own)
        self._recorded_early.update(early)
        if not self.counts_settled:
            return Tally(checked)
        if not state.place:
            later = (_descendants(x.units, n) for x in reversed(state.combinations[1:]))
            self._rest_of_class, self._next_class = list(accumulate(later, or_, initial=0)), 0
        for child in step.children:
            self._next_class |= _descendants(child.units, n)
        for x in step.recorded:
            self._recorded |= cells.single_cell(x.units, n)
        settled = cells.all_cells(n) & ~(self._rest_of_class.pop() | self._next_class) | self._recorded
        count = settled.bit_count()
        if not self.is_mapped:
            return Tally(checked, count, count - checked)
        checked_cells = tally.checked_cells | cells.single_cell(own, n) | self._recorded
        return Tally(checked, count, count - checked, checked_cells, settled, self._recorded)

    def map_state(self, step: Step, revealed: Revealed) -> MapState:
        """Return what the map shows. The step's combination counts as checked even before the move is revealed."""
        before, after = self.before(step.state.number), self.after(step.state.number)
        if revealed.moved:
            return MapState(before, after)
        own = cells.single_cell(step.combination.units, self.n) if self.is_mapped else 0
        now = before._replace(checked=after.checked, checked_cells=before.checked_cells | own)
        if not revealed.scored:
            now = now._replace(checked=after.checked - len(_recorded_early(step)))
        elif self.counts_settled:
            now = self.with_solutions(now, [x.units for x in step.recorded])
        return MapState(before, now)

    def tracker(self, ones: Integers) -> Tracker[Step]:
        return _Tracker(self.run, ones)


class _Tracker(Tracker[Step]):
    _ancestor_count = 1  # So many waiting combinations can lead to the tracked one. At first, x = 0 can.
    _last_ancestor: Step  # This step examined the latest of those combinations.
    run: ShiftRun

    def is_checked_by(self, step: Step) -> bool:
        return any(x.units == self.ones for x in (step.combination, *step.recorded))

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
            self._last_ancestor = step
            leading = [x for x in step.children if not x.duplicate and leads_to(x.units, self.ones)]
            self._ancestor_count += len(leading) - 1
        return None if self._ancestor_count else Settlement(number, "cut off")

    def reason(self, settled: Settlement, step: str, words: Words) -> str:
        if settled.how == "examined":
            return ""
        if settled.how == "cut off":
            return self._why_never_made(words)
        return super().reason(settled, step, words)

    def _why_never_made(self, words: Words) -> str:
        """Say how the method makes combinations, and why its last chance to make the tracked one was not taken."""
        step, n, order = self._last_ancestor, words.form.n, variable_order(words)
        listed = f" for {order}" if order else ", one for each variable"
        if order and words.form.complemented_columns:
            listed += " (x′ means 1 - x)"
        return (
            f"This method writes a combination as 0s and 1s{listed}, so yours is {spelled(self.ones, n)}. It makes "
            "new combinations by shifts: a shift moves a 1 one position right, or adds a 1 at position 1. "
            f"That step examined {spelled(step.combination.units, n)}, the last combination from which shifts could "
            f"lead to yours. {self._obstacle(words)}"
        )

    def _obstacle(self, words: Words) -> str:
        """Say why the last step that could make a shift towards the tracked combination did not make it."""
        step, setup, n = self._last_ancestor, self.run.setup, words.form.n
        x, best = step.combination, step.after.scores.best
        if step.move == "simple":
            child = spelled(step.children[0].units, n)
            return f"But the constraints forced the shift to {child}, from which no shifts lead to yours."
        if step.move == "dominated":
            return "But the step made no shift, because another combination leads to all the same useful solutions."
        if step.move == "table rule":
            return "But its z equals the best so far, and with --as-printed the method then makes no shift."
        assert best is not None
        if step.move == "discard":
            fact = f"it has z = {words.z(x.z)}"
        else:
            towards = [j for j in step.decision.too_expensive if leads_to(shifted(x.units, j), self.ones)]
            fact = f"a shift towards yours gives at best z = {words.z(min(setup.child_z(x, j) for j in towards))}"
        return (
            f"But {fact}, and no later shift can improve z. The best solution so far had z = {words.z(best)}."
        )
