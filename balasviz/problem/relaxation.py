"""Bounds from the linear relaxation. HiGHS proposes weights for the constraints, and exact arithmetic decides."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, gcd, isnan, lcm

import numpy as np

from balasviz.problem import linear
from balasviz.problem.numbers import Number
from balasviz.problem.standard import Array, Integers

_LARGEST_WEIGHT, _SMALLEST_WEIGHT = 2.0**24, 1000  # Weights are scaled to at least these before rounding.
_HUGE = 10**140  # Beyond this, ratios of weights would overflow a float.
_READABLE_COLUMNS = 21  # People read the weights of a problem this small, so those are kept small.
_READABLE_WEIGHT = 2000


def _floats(a: Array) -> Array:
    """Return the array in floats. Python integers are first clipped to ±_HUGE, so that they cannot overflow."""
    return (a.clip(-_HUGE, _HUGE) if a.dtype == object else a).astype(float)


def scaled_rows(a: Array) -> tuple[Array, Array]:
    """Return the matrix in floats with each row divided by its largest coefficient, and those divisors."""
    floats = _floats(a)
    scales = np.maximum(np.abs(floats).max(axis=1), 1.0)
    return floats / scales[:, None], scales


def integer_weights(found: Sequence[float], scales: Sequence[float], columns: int) -> Integers | None:
    """Turn the weights that HiGHS found for scaled rows into integer weights for the original rows.

    A problem with few `columns` gets small integers where possible. Return None if the weights are unusable.
    """
    if not 0 < (top := max(found)) < np.inf or isnan(sum(found)):
        return None
    weights = [w / scale if w > top * 1e-9 else 0.0 for w, scale in zip(found, scales, strict=True)]
    least = min(filter(None, weights))
    if columns <= _READABLE_COLUMNS:
        ratios = [Fraction(weight / least).limit_denominator(100) for weight in weights]
        common = lcm(*(ratio.denominator for ratio in ratios))
        if max(ratios) * common <= _READABLE_WEIGHT:
            return tuple(int(ratio * common) for ratio in ratios)
    factor = max(_LARGEST_WEIGHT / max(weights), _SMALLEST_WEIGHT / least)
    rounded = [round(weight * factor) for weight in weights]
    divisor = gcd(*rounded)
    return tuple([weight // divisor for weight in rounded])


class Relaxation:
    """The linear relaxation of a branch, in which variables may take fractions. Its duals are Geoffrion's weights."""

    def __init__(self, a: Array) -> None:
        """Prepare for the matrix `a`, whose row 0 is the objective. The solver is made when it is first needed."""
        self._a, self._scales = scaled_rows(a)
        self._columns = np.arange(a.shape[1], dtype=np.int32)
        self._solver: linear.Solver = None
        self._rhs = [0.0] * (a.shape[0] - 1)  # These are the right-hand sides that the solver now holds.

    def weights(self, y: Array, undecided: Sequence[int], forced: Sequence[int]) -> Integers | None:
        """Return integer weights for the objective and the constraints, or None if the solver gives none.

        `y` holds the slacks. Variables in `undecided` lie between 0 and 1, those in `forced` are 1, and the rest are
        0. If the relaxation is infeasible, the weights are the ones that show it.
        """
        duals = self._duals(y, undecided, forced)
        return None if duals is None else integer_weights(duals, self._scales.tolist(), len(self._columns))

    def unrounded_weights(self, y: Array, free: Sequence[int], ones: Sequence[int]) -> list[Fraction] | None:
        """Return the solver's unrounded weights for the objective and the constraints, or None if it gives none.

        `y` holds the right-hand sides. Variables in `free` lie between 0 and 1, `ones` are 1, and the rest are 0.
        """
        duals = self._duals(y, free, ones)
        if duals is None or not np.isfinite(duals).all():
            return None
        return list(map(Fraction, (np.array(duals) / self._scales).tolist()))

    def _duals(self, y: Array, undecided: Sequence[int], forced: Sequence[int]) -> list[float] | None:
        """Solve with right-hand sides `y`, `undecided` between 0 and 1, `forced` at 1, and other variables at 0.

        Return a weight for each scaled row, or None on failure. The objective's weight comes first. It is 1, or 0
        if the relaxation is infeasible.
        """
        rows, columns = len(self._rhs), len(self._columns)
        if not rows:
            return None
        if self._solver is None:
            sides = ([-np.inf] * rows, self._rhs)
            self._solver = linear.program(self._a[0], self._a[1:], sides, ([0] * columns, [0] * columns))
        solver = self._solver
        lower, upper = np.zeros(columns), np.zeros(columns)
        upper[undecided] = 1
        if forced:
            lower[forced] = upper[forced] = 1
        solver.changeColsBounds(columns, self._columns, lower, upper)
        slacks = (_floats(y) / self._scales).tolist()[1:]
        for i, (old, new) in enumerate(zip(self._rhs, slacks, strict=True)):
            if old != new:
                solver.changeRowBounds(i, -np.inf, new)
        self._rhs = slacks
        status = linear.solve(solver)
        if status == "Optimal":
            return [1.0, *map(abs, solver.getSolution().row_dual)]
        if status == "Infeasible":
            return [0.0, *map(abs, solver.getDualRay()[2].tolist())]
        return None


def proven_bound(
    a: Array, rhs: Integers, weights: Sequence[Number] | None, ones: Sequence[int], free: Sequence[int]
) -> Fraction | None:
    """Return a lower bound on z, or None if the weights prove that there is no feasible solution.

    The variables in `ones` are 1, those in `free` lie between 0 and 1, and the others are 0. `weights[0]` belongs
    to the objective, and the rest to the constraints. Any weights of 0 or more give a true bound. With none, only the
    objective counts.
    """
    weights = weights or [1] + [0] * (len(rhs) - 1)
    scale = lcm(*(weight.denominator for weight in weights))
    integers = [int(weight * scale) for weight in weights]
    coefficients = (np.array(integers, dtype=object) @ a).tolist()
    least = sum(coefficients[j] for j in ones) + sum(min(coefficients[j], 0) for j in free)
    excess = least - sum(weight * side for weight, side in zip(integers[1:], rhs[1:], strict=True))
    if integers[0] > 0:
        return Fraction(excess, integers[0])
    return None if excess > 0 else proven_bound(a, rhs, None, ones, free)


def relaxation_bound(a: Array, rhs: Integers) -> int | None:
    """Return a lower bound on z for the whole problem, or None if its linear relaxation is infeasible."""
    free = range(1, a.shape[1])
    weights = Relaxation(a).weights(np.array(rhs, dtype=object), free, ())
    bound = proven_bound(a, rhs, weights, (), free)
    least_z = sum(min(cost, 0) for cost in a[0].tolist())
    return None if bound is None else int(max(ceil(bound), least_z))
