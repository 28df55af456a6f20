"""Weights for surrogate rows, proposed by linear programs and rounded to whole numbers."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, gcd, isnan, lcm

import numpy as np

from balasviz.problem.standard import Array, Vector
from balasviz.search import linear

_RESOLUTION = 2.0**24
_HUGE = 10**140  # beyond this, ratios of weights would overflow a float
_READABLE_COLUMNS = 21  # small problems are the ones that people read, so they get small weights
_READABLE_WEIGHT = 2000


def _floats(a: Array) -> Array:
    return (a.clip(-_HUGE, _HUGE) if a.dtype == object else a).astype(float)


def _scaled(a: Array) -> tuple[Array, Array]:
    floats = _floats(a)
    scales = np.maximum(np.abs(floats).max(axis=1), 1.0)
    return floats / scales[:, None], scales


def _whole(found: Sequence[float], scales: Sequence[float], readable: bool) -> Vector | None:
    if not 0 < (top := max(found)) < np.inf or isnan(sum(found)):
        return None
    weights = [
        weight / scale if weight > top * 1e-9 else 0.0 for weight, scale in zip(found, scales, strict=True)
    ]
    least = min(filter(None, weights))
    if readable:
        ratios = [Fraction(weight / least).limit_denominator(100) for weight in weights]
        common = lcm(*(ratio.denominator for ratio in ratios))
        if max(ratios) * common <= _READABLE_WEIGHT:
            return tuple(int(ratio * common) for ratio in ratios)
    factor = max(_RESOLUTION / max(weights), 1000 / least)
    whole = [round(weight * factor) for weight in weights]
    divisor = gcd(*whole)
    return tuple([weight // divisor for weight in whole])


class Relaxation:
    """A branch's linear relaxation. Its duals are Geoffrion's weights."""

    def __init__(self, a: Array) -> None:
        self._a, self._scales = _scaled(a)
        rows, columns = a.shape[0] - 1, a.shape[1]
        self._columns = np.arange(columns, dtype=np.int32)
        self._solver: linear.Solver = None
        self._upper = [0.0] * rows

    def weights(self, y: Array, undecided: Sequence[int], forced: Sequence[int]) -> Vector | None:
        """Weights for rows 0..m. Where the relaxation is infeasible, they are the ones that show it."""
        duals = self._duals(y, undecided, forced)
        return (
            None
            if duals is None
            else _whole(duals, self._scales.tolist(), len(self._columns) <= _READABLE_COLUMNS)
        )

    def fine_weights(
        self, y: Array, undecided: Sequence[int], forced: Sequence[int]
    ) -> list[Fraction] | None:
        """The same, with every digit that the solver gives."""
        duals = self._duals(y, undecided, forced)
        if duals is None or not np.isfinite(duals).all():
            return None
        return list(map(Fraction, (np.array(duals) / self._scales).tolist()))

    def _duals(self, y: Array, undecided: Sequence[int], forced: Sequence[int]) -> list[float] | None:
        rows, columns = len(self._upper), len(self._columns)
        if not rows:
            return None
        if self._solver is None:
            sides = ([-np.inf] * rows, self._upper)
            self._solver = linear.program(self._a[0], self._a[1:], sides, ([0] * columns, [0] * columns))
        solver = self._solver
        lower, upper = np.zeros(columns), np.zeros(columns)
        upper[undecided] = 1
        if forced:
            lower[forced] = upper[forced] = 1
        solver.changeColsBounds(columns, self._columns, lower, upper)
        slacks = (_floats(y) / self._scales).tolist()[1:]
        for i, (old, new) in enumerate(zip(self._upper, slacks, strict=True)):
            if old != new:
                solver.changeRowBounds(i, -np.inf, new)
        self._upper = slacks
        status = linear.solve(solver)
        if status == "Optimal":
            return [1.0, *map(abs, solver.getSolution().row_dual)]
        if status == "Infeasible":
            return [0.0, *map(abs, solver.getDualRay()[2].tolist())]
        return None


def paper_weights(a: Array, y: Array, free: Sequence[int], gamma: int) -> Vector | None:
    """(3.6): minimise σ ≥ −2 with w·a_j + σ ≥ 0 for every free j, and w·y = γ."""
    if not free or not any(gamma * slack > 0 for slack in y.tolist()):
        return None
    scaled, scales = _scaled(np.column_stack([a[:, free], y]))
    rows, count = len(y), len(free)
    matrix = np.column_stack([scaled.T, [1.0] * count + [0.0]])
    sides = ([0.0] * count + [gamma], [np.inf] * count + [gamma])
    solver = linear.program(
        [0.0] * rows + [1.0], matrix, sides, ([0.0] * rows + [-2.0], [np.inf] * (rows + 1))
    )
    if linear.solve(solver) != "Optimal":
        return None
    return _whole(solver.getSolution().col_value[:rows], scales.tolist(), a.shape[1] <= _READABLE_COLUMNS)


def relaxation_bound(a: Array, b: Vector) -> int | None:
    """A proven lower bound on z from the linear relaxation, or None if it proves that there is no solution."""
    costs = a[0].tolist()
    least = sum(min(cost, 0) for cost in costs)
    weights = Relaxation(a).weights(np.array(b, dtype=object), range(1, len(costs)), [])
    if weights is None:
        return int(least)
    row = (np.array(weights, dtype=object) @ a).tolist()
    excess = sum(min(value, 0) for value in row) - sum(
        w * side for w, side in zip(weights[1:], b[1:], strict=True)
    )
    if weights[0]:
        return int(max(least, ceil(Fraction(excess, weights[0]))))
    return None if excess > 0 else int(least)
