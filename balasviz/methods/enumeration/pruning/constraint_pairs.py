"""The pairs of constraints that Tests GZ and P1 examine."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, product
from typing import NamedTuple

from balasviz.methods.enumeration.pruning.subproblem import Subproblem


class Raiser(NamedTuple):
    """A free variable that raises the slack of constraint q by `gain`, and lowers that of constraint p by `cost`."""

    variable: int
    cost: int
    gain: int

    @property
    def rate(self) -> Fraction:
        """Return how much of the budget this variable spends for each 1 that it adds to the violated slack."""
        return Fraction(self.cost, self.gain)


class ConstraintPair(NamedTuple):
    """A satisfied constraint p, whose slack no free variable raises, and a violated constraint q."""

    p: int
    q: int
    budget: int  # This is the slack of p.
    need: int  # The slack of q must rise by this much.
    raisers: tuple[Raiser, ...]  # The paper calls this set H.
    least_cost: int  # This is α_p, the least coefficient in p of any free variable.

    @property
    def best_raiser(self) -> Raiser:
        """Return the variable that raises the violated slack at the least cost per unit. There must be one."""
        return min(self.raisers, key=lambda raiser: raiser.rate)

    @property
    def least_price(self) -> Fraction:
        """Return what it would cost to satisfy the violated constraint if all its need were met at the best rate."""
        return self.best_raiser.rate * self.need


def constraint_pairs(subproblem: Subproblem, limit: int | None) -> Iterator[ConstraintPair]:
    """Yield each pair of a satisfied constraint p, whose slack no free variable raises, and a violated constraint q.

    With a `limit`, yield only that many, in the paper's order: by y_i divided by the sum of the free |a_ij|.
    """
    free, surrogates = list(subproblem.free), subproblem.surrogates
    rows = subproblem.matrix.a[:, free].tolist() + [[row[j] for j in free] for row, _ in surrogates]
    y = list(subproblem.y) + [slack for _, slack in surrogates]
    budgets = [i for i, row in enumerate(rows) if y[i] >= 0 and min(row, default=0) >= 0]
    needs = [i for i in range(len(rows)) if y[i] < 0]
    if limit:
        for group in budgets, needs:
            group.sort(key=lambda i: Fraction(y[i], sum(map(abs, rows[i])) or 1))
        limit = min(limit, len(rows) ** 2)  # islice refuses a huge number.
    for p, q in islice(product(budgets, needs), limit):
        columns = zip(free, rows[p], rows[q], strict=True)
        raisers = tuple(Raiser(j, cost, gain=-a) for j, cost, a in columns if a < 0)
        yield ConstraintPair(p, q, y[p], -y[q], raisers, least_cost=min(rows[p], default=0))
