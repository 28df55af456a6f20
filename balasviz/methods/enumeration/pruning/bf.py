"""Test BF (Hrouda 1971, § 3.1): what each row can still reach, and what follows from that."""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.methods.enumeration.matrix import Bits, Matrix, members
from balasviz.methods.enumeration.pruning.subproblem import Reasons, Subproblem
from balasviz.problem.standard import Integers


class Round(NamedTuple):
    """Few rounds are ever shown, so the row behind each deduction is looked up only on request."""

    reach: Integers
    closed: bool = False
    forced_bits: Bits = 0
    excluded_bits: Bits = 0
    matrix: Matrix | None = None

    def _reasons(self, variables: Bits, sign: int) -> Reasons:
        def first_row(j: int) -> int:
            assert self.matrix
            return next(i for i, entry in enumerate(self.matrix.columns[j]) if sign * entry > self.reach[i])

        return tuple((j, first_row(j)) for j in members(variables))

    @property
    def forced(self) -> Reasons:
        return self._reasons(self.forced_bits, -1)

    @property
    def excluded(self) -> Reasons:
        return self._reasons(self.excluded_bits, 1)

    @property
    def constraint(self) -> int:
        """The row that closed the branch."""
        return next(i for i, r in enumerate(self.reach) if r < 0)


def bf(node: Subproblem) -> Iterator[Round]:
    """Run Test BF on the subproblem, and yield each of its rounds."""
    while True:
        # 1. The reach of a constraint is the most that its slack can still become.
        reach = tuple(node.reach)
        # 2. If some reach is negative, no feasible solution is left in this branch.
        if min(reach) < 0:
            yield Round(reach, closed=True)
            return
        # 3. A variable is forced if some constraint needs it, and excluded if some constraint cannot afford it.
        forced, excluded = node.matrix.needed_and_unaffordable(node.undecided, reach)
        yield Round(reach, forced_bits=forced, excluded_bits=excluded, matrix=node.matrix)
        # 4. Stop when a round decides nothing.
        if not forced and not excluded:
            return
        node.decide(forced, excluded)


def deduce_from_constraint(
    node: Subproblem, row: int, coefficients: Integers, reach: int
) -> tuple[Reasons, Reasons]:
    """The variables that one row forces, and those that it excludes."""
    decided = [j for j in members(node.undecided) if abs(coefficients[j]) > reach]
    if not decided:
        return (), ()
    return (
        tuple([(j, row) for j in decided if coefficients[j] < 0]),
        tuple([(j, row) for j in decided if coefficients[j] > 0]),
    )
