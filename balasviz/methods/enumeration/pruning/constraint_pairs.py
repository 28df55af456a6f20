"""The pairs of rows that Tests GZ and P1 look at: a budget p, and a need q."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, product
from typing import NamedTuple

from balasviz.methods.enumeration.pruning.subproblem import Subproblem


class Helper(NamedTuple):
    """A member of H: it takes `cost` from the budget and gives `help` to the need."""

    variable: int
    cost: int
    gain: int

    @property
    def rate(self) -> Fraction:
        return Fraction(self.cost, self.gain)


class ConstraintPair(NamedTuple):
    p: int
    q: int
    budget: int
    need: int
    helpers: tuple[Helper, ...]
    least_cost: int  # α_p, over all the free variables


def constraint_pairs(node: Subproblem, limit: int | None) -> Iterator[ConstraintPair]:
    """Every pair, or the first `limit` by the paper's rule: ascending y_i over the sum of the free |a_ij|."""
    free = list(node.free)
    rows = node.matrix.a[:, free].tolist() + [[row[j] for j in free] for row, _ in node.surrogates]
    y = list(node.y) + [slack for _, slack in node.surrogates]
    budgets = [i for i, row in enumerate(rows) if y[i] >= 0 and min(row, default=0) >= 0]
    needs = [i for i in range(len(rows)) if y[i] < 0]
    if limit:
        for group in budgets, needs:
            group.sort(key=lambda i: Fraction(y[i], sum(map(abs, rows[i])) or 1))
    for p, q in islice(product(budgets, needs), limit and min(limit, len(rows) ** 2)):
        entries = zip(free, rows[p], rows[q], strict=True)
        helpers = tuple(Helper(j, cost, -a) for j, cost, a in entries if a < 0)
        yield ConstraintPair(p, q, y[p], -y[q], helpers, min(rows[p], default=0))
