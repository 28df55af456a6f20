"""Test BF (Hrouda 1971, § 3.1): what each row can still reach, and what follows from that."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import compress, count
from operator import lt
from typing import NamedTuple

from balasviz.problem.standard import Vector
from balasviz.search.matrix import Bits, Matrix, members
from balasviz.search.pruning.node import Node, Reasons


class Round(NamedTuple):
    """Few rounds are ever shown, so the row behind each deduction is looked up only on request."""

    reach: Vector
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
    def row(self) -> int:
        """The row that closed the branch."""
        return next(i for i, r in enumerate(self.reach) if r < 0)


def bf(node: Node) -> Iterator[Round]:
    matrix = node.matrix
    while min(reach := tuple(node.reach)) >= 0:
        # A variable is forced if a row cannot spare what it gives, and excluded if a row cannot afford it.
        forced = decided = 0
        for i in compress(count(), map(lt, reach, matrix.largest)):  # the rows that are tight enough
            row = matrix.rows[i]
            if above := row.from_there[bisect_right(row.sizes, reach[i])] & node.undecided:
                decided |= above
                forced |= above & row.givers
        excluded = decided & ~forced  # if it is both, the next round finds a negative reach
        yield Round(reach, False, forced, excluded, matrix)
        if not decided:
            return
        node.decide(forced, excluded)
    yield Round(reach, True)


def on_one_row(node: Node, row: int, coefficients: Vector, reach: int) -> tuple[Reasons, Reasons]:
    """The variables that one row forces, and those that it excludes."""
    decided = [j for j in members(node.undecided) if abs(coefficients[j]) > reach]
    if not decided:
        return (), ()
    return (
        tuple([(j, row) for j in decided if coefficients[j] < 0]),
        tuple([(j, row) for j in decided if coefficients[j] > 0]),
    )
