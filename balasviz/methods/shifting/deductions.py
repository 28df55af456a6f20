"""Why a run of Test II ends as it does: its deductions one by one, and the few that its conclusion needs.

The search never calls this file. It serves only the explanations.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from balasviz.methods.shifting.combinations import Setup
from balasviz.methods.shifting.ledger import leads_to
from balasviz.methods.shifting.lost_set import Trial, starting_sets
from balasviz.problem.standard import Integers


class Deduction(NamedTuple):
    """The variable at `position` must have this `value` while the tested unit is not shifted."""

    position: int
    value: int
    line: int  # This line of the test, counted from 0, made the deduction. -1 means before the first line.
    constraint: (
        int | None
    )  # This constraint needs it. 0 is the objective's, and None means that no unit can leave.


class Argument:
    """The reasoning of one run of Test II, which looks for feasible solutions with z ≤ `limit`."""

    def __init__(self, setup: Setup, trial: Trial, limit: float) -> None:
        self.setup, self.trial = setup, trial
        self._stuck, self._too_expensive = starting_sets(setup, trial, limit)
        self._follows_left_units = "2d" in setup.additions and trial.form == "full"

    def best_case(self, i: int, known: Iterable[Deduction]) -> list[int] | None:
        """Return the positions of the units that give constraint i its greatest slack, given the `known` values.

        Return None if the units cannot be placed at all. Like the test, let each position up to the tested unit be
        0 or 1 at will, unless Addition 2d follows the units there.
        """
        a, unit, units = self.setup.constraints[i - 1], self.trial.unit, self.trial.units
        values = dict.fromkeys(self._stuck, 1) | {one.position: one.value for one in known}
        right = _placed([j for j in units if j > unit], range(unit + 1, len(a)), a, values)
        left = _placed(
            [j for j in units if j <= unit and self._follows_left_units], range(1, unit + 1), a, values
        )
        if (
            right is None
            or left is None
            or any(value and j > unit and j not in right for j, value in values.items())
        ):
            return None
        return sorted({*right, *left, *(j for j in range(1, unit + 1) if values.get(j, a[j] < 0))})

    def best_combination(self, i: int, known: Sequence[Deduction]) -> Integers:
        """Return the best case of constraint i as a whole combination, which shifts can make if that is possible.

        Up to the tested unit, a position whose coefficient is 0 keeps its digit, unless a unit must move there.
        """
        a, trial, best = self.setup.constraints[i - 1], self.trial, self.best_case(i, known) or []
        zeros = {one.position for one in known if not one.value}
        neutral = [j for j in range(1, trial.unit + 1) if not a[j] and j not in zeros]
        unchanged = tuple(sorted({*best, *(j for j in neutral if j in trial.units)}))
        filled = tuple(sorted({*best, *neutral}))
        return filled if self.can_be_made(filled) and not self.can_be_made(unchanged) else unchanged

    def can_be_made(self, units: Integers) -> bool:
        """Return whether shifts can make this best case while the tested unit stays. The test does not ask that."""
        return self.trial.unit in (0, *units) and leads_to(self.trial.units, units)

    def slack(self, i: int, units: Iterable[int]) -> int:
        a = self.setup.constraints[i - 1]
        return self.setup.b[i - 1] - sum([a[j] for j in units])

    @cached_property
    def deductions(self) -> list[Deduction]:
        """Return all the deductions of the test, in the order in which it made them."""
        found = [Deduction(j, 1, -1, None) for j in self._stuck]
        found += [Deduction(j, 0, -1, 0) for j in self._too_expensive]
        for k, line in enumerate(self.trial.lines):
            if line.enlarged:
                earlier, decided = found.copy(), {one.position for one in found}
                values = dict.fromkeys(line.forced, 1) | dict.fromkeys(line.excluded, 0)
                for j in sorted(values.keys() - decided):
                    new = Deduction(j, values[j], k, line.constraint)
                    has_choice = (
                        not new.value
                        or self.best_case(line.constraint, [*earlier, _opposite(new)]) is not None
                    )
                    found.append(new if has_choice else new._replace(constraint=None))
        return found

    def known_before(self, k: int) -> list[Deduction]:
        """Return the deductions that the test made before line k."""
        return [one for one in self.deductions if one.line < k]

    def reach_without(self, link: Deduction) -> int | None:
        """Return the greatest slack of the link's constraint if its position has the other digit, or None if it cannot.

        Only the earlier links of the chain limit the other positions.
        """
        assert link.constraint
        earlier = [one for one in self.chain if one.line < link.line]
        units = self.best_case(link.constraint, [*earlier, _opposite(link)])
        return None if units is None else self.slack(link.constraint, units)

    def best_case_of_line(self, k: int) -> list[int]:
        """Return the positions of the units that give the constraint of line k its reach."""
        return self.best_case(self.trial.lines[k].constraint, self.known_before(k)) or []

    @cached_property
    def chain(self) -> list[Deduction]:
        """Return the deductions that a satisfied test needs to show that its last constraint must be violated.

        Work backwards from the last constraint, and keep for each link only the earlier links that it rests on.
        """
        links = [one for one in self.deductions if one.constraint is not None]
        needed = self._premises(self.trial.lines[-1].constraint, [], links, set())
        for link in reversed(links):
            if link in needed and link.constraint:
                earlier = [one for one in links if one.line < link.line]
                needed |= self._premises(link.constraint, [_opposite(link)], earlier, needed)
        return [link for link in links if link in needed]

    def _premises(
        self, i: int, supposed: list[Deduction], candidates: list[Deduction], kept: set[Deduction]
    ) -> set[Deduction]:
        """Drop each of the `candidates` without which constraint i is still violated, apart from those `kept`."""

        def is_violated(known: Iterable[Deduction]) -> bool:
            units = self.best_case(i, [*known, *supposed])
            return units is None or self.slack(i, units) < 0

        premises = set(candidates)
        if is_violated(premises & kept):
            return premises & kept
        for candidate in reversed(candidates):
            if candidate not in kept and is_violated(premises - {candidate}):
                premises.remove(candidate)
        return premises


def _opposite(deduction: Deduction) -> Deduction:
    return deduction._replace(value=1 - deduction.value)


def _placed(
    units: list[int], positions: range, coefficients: Sequence[int], values: Mapping[int, int]
) -> list[int] | None:
    """Give each of the `units` one of the `positions`, so that their coefficients have the least sum.

    Fill the positions whose value is 1 first, and skip those whose value is 0. Each position takes the nearest unit
    that can get there. Return None if some unit is left with no position.
    """
    waiting, filled = units.copy(), []
    allowed = [j for j in positions if values.get(j, 1)] if units else []
    for j in sorted(allowed, key=lambda j: (j not in values, coefficients[j])):
        if waiting and waiting[0] <= j:
            waiting.remove(max(unit for unit in waiting if unit <= j))
            filled.append(j)
    return None if waiting else filled
