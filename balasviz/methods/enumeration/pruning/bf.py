"""Test BF (Hrouda 1971, § 3.1): the greatest slack that each constraint can still have, and what follows."""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.methods.enumeration.matrix import Bits, Matrix, members
from balasviz.methods.enumeration.pruning.subproblem import Reasons, Subproblem
from balasviz.problem.standard import Integers


class Round(NamedTuple):
    """One round of Test BF. Few rounds are ever shown, so the reasons for its deductions are found on request."""

    reach: Integers
    forced_bits: Bits = 0
    excluded_bits: Bits = 0
    matrix: Matrix | None = None
    closed: bool = False

    def _first_exceeded(self, j: int, sign: int) -> int:
        """Return the first constraint whose reach is less than `sign` times its coefficient of x_j."""
        assert self.matrix
        return next(i for i, a in enumerate(self.matrix.columns[j]) if sign * a > self.reach[i])

    @property
    def forced(self) -> Reasons:
        """Return each variable that this round forces to 1, with the first constraint that needs it."""
        return tuple((j, self._first_exceeded(j, sign=-1)) for j in members(self.forced_bits))

    @property
    def excluded(self) -> Reasons:
        """Return each variable that this round excludes, with the first constraint that cannot afford it."""
        return tuple((j, self._first_exceeded(j, sign=1)) for j in members(self.excluded_bits))

    @property
    def constraint(self) -> int:
        """Return the constraint that closed the branch: the first one whose reach is negative."""
        return next(i for i, r in enumerate(self.reach) if r < 0)


def bf(subproblem: Subproblem) -> Iterator[Round]:
    """Run Test BF on the subproblem, and yield each of its rounds."""
    while True:
        # 1. The reach of a constraint is the most that its slack can still become.
        reach = tuple(subproblem.reach)
        # 2. If some reach is negative, no feasible solution is left in this branch.
        if min(reach) < 0:
            yield Round(reach, closed=True)
            return
        # 3. A variable is forced if some constraint needs it, and excluded if some constraint cannot afford it.
        forced, excluded = subproblem.matrix.needed_and_unaffordable(subproblem.undecided, reach)
        yield Round(reach, forced, excluded, subproblem.matrix)
        # 4. Stop when a round decides nothing.
        if not forced and not excluded:
            return
        subproblem.decide(forced, excluded)


def deduce_from_constraint(
    undecided: Bits, i: int, coefficients: Integers, reach: int
) -> tuple[Reasons, Reasons]:
    """Return the `undecided` variables that constraint `i` forces to 1, and those that it excludes, each with `i`.

    A variable is decided if its absolute coefficient exceeds `reach`, the most that the slack can still become.
    """
    decided = [j for j in members(undecided) if abs(coefficients[j]) > reach]
    if not decided:
        return (), ()
    forced = tuple([(j, i) for j in decided if coefficients[j] < 0])
    return forced, tuple([(j, i) for j in decided if coefficients[j] > 0])
