"""List every feasible solution of a small problem by brute force, to tell a wrong claim from an unproved one."""

from bisect import bisect_left, bisect_right

import numpy as np

from balasviz.explain.cells import cell_of, ones_of
from balasviz.problem.numbers import Number
from balasviz.problem.standard import Array, Integers, StandardForm


def _totals(coefficients: Array) -> Array:
    """Return coefficients · x for every combination x, in the order of the map's cells. Index 0 is not a variable."""
    totals = np.zeros(1, dtype=coefficients.dtype)
    for coefficient in reversed(coefficients[1:].tolist()):
        totals = np.concatenate([totals, totals + coefficient])
    return totals


class FeasibleSolutions:
    def __init__(self, form: StandardForm) -> None:
        self._n, cells = form.n, np.arange(1 << form.n)
        for coefficients, rhs in zip(form.a[1:], form.rhs()[1:], strict=True):
            cells = cells[_totals(coefficients)[cells] <= rhs]
        values = _totals(form.a[0])[cells]
        order = np.argsort(values, kind="stable")
        self._cells, self._values = cells[order], values[order]

    def best_in(self, node: Integers, z: Number | None = None) -> Integers | None:
        """Return the ones of the node's best feasible solution, or None. With `z`, accept only that objective value."""
        cells = self._cells
        if z is not None:
            cells = cells[bisect_left(self._values, z, key=int) : bisect_right(self._values, z, key=int)]
        fixed, ones = cell_of(map(abs, node), self._n), cell_of((j for j in node if j > 0), self._n)
        inside = cells & fixed == ones
        return ones_of(int(cells[inside.argmax()]), self._n) if inside.any() else None
