"""Every solution of a small problem, by brute force. This is what tells a wrong line from an unproved one."""

from bisect import bisect_left, bisect_right

import numpy as np

from balasviz.explain.cells import cell_of, ones_of
from balasviz.problem.numbers import Number
from balasviz.problem.standard import Array, Integers, StandardForm


def _totals(row: Array) -> Array:
    """The row's sum for each combination, in the order of the map's cells."""
    totals = np.zeros(1, dtype=row.dtype)
    for entry in reversed(row[1:].tolist()):
        totals = np.concatenate([totals, totals + entry])
    return totals


class FeasibleSolutions:
    def __init__(self, form: StandardForm) -> None:
        self._n, cells = form.n, np.arange(1 << form.n)
        for row, side in zip(form.a[1:], form.rhs()[1:], strict=True):
            cells = cells[_totals(row)[cells] <= side]
        values = _totals(form.a[0])[cells]
        order = np.argsort(values, kind="stable")
        self._cells, self._values = cells[order], values[order]

    def best_in(self, node: Integers, z: Number | None = None) -> Integers | None:
        """With `z`, only a solution of that value will do."""
        cells = self._cells
        if z is not None:
            cells = cells[bisect_left(self._values, z, key=int) : bisect_right(self._values, z, key=int)]
        fixed, ones = cell_of(map(abs, node), self._n), cell_of((j for j in node if j > 0), self._n)
        inside = cells & fixed == ones
        return ones_of(int(cells[inside.argmax()]), self._n) if inside.any() else None
