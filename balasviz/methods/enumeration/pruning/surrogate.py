"""Surrogate rows: weighted sums of the rows. A linear program proposes the weights; whole numbers decide."""

from collections.abc import Iterator, Sequence
from operator import mul
from typing import NamedTuple

import numpy as np

from balasviz.methods.enumeration.matrix import Matrix, members
from balasviz.methods.enumeration.pruning.bf import deduce_from_constraint
from balasviz.methods.enumeration.pruning.subproblem import Reasons, SavedSurrogate, Subproblem
from balasviz.problem import linear
from balasviz.problem.relaxation import Relaxation, integer_weights, scaled_rows
from balasviz.problem.standard import SAFE_SUM, Array, Integers

# A program costs about as much as eight steps. These two were tuned on the benchmark's problems.
_DECIDED_SINCE, _FEW_UNDECIDED = 4, 8


class Surrogate(NamedTuple):
    """Its source is "need" or "budget", (3.6) with γ = −1 or +1; "duals" of the relaxation; or "earlier" duals."""

    source: str
    constraint: int
    weights: Integers
    coefficients: Integers
    slack: int
    reach: int
    forced: Reasons
    excluded: Reasons
    closed: bool


class SurrogateTest:
    def __init__(self, matrix: Matrix, with_paper_rows: bool, after_bf: bool, is_thrifty: bool) -> None:
        """A thrifty test uses a row again further down, and solves a new program only where that pays."""
        self._least_rows = 2 if after_bf else 1  # a row by itself has nothing new to tell Test BF
        self._with_paper_rows, self._is_thrifty = with_paper_rows, is_thrifty
        self._relaxation = Relaxation(matrix.a)
        self._size = int(np.abs(matrix.a).sum()) + 1

    def __call__(self, node: Subproblem) -> Iterator[Surrogate]:
        a = node.matrix.a
        if self._with_paper_rows:
            for source, gamma in ("need", -1), ("budget", 1):
                weights = _paper_weights(a, np.array(node.y, a.dtype), list(node.free), gamma)
                if weights and self._is_usable(weights):
                    yield from _test(node, source, weights, self._added_up(node, weights))
        if node.saved_surrogate and node.undecided:
            yield from _test(node, "earlier", node.saved_surrogate.weights, node.saved_surrogate.coefficients)
        if self._is_worth_solving(node):
            undecided, forced = list(members(node.undecided)), list(members(node.forced))
            weights = self._relaxation.weights(np.array(node.y, a.dtype), undecided, forced)
            if weights and self._is_usable(weights):
                coefficients = self._added_up(node, weights)
                if self._is_thrifty:
                    node.saved_surrogate = SavedSurrogate(weights, coefficients, node.undecided)
                yield from _test(node, "duals", weights, coefficients)

    def _is_worth_solving(self, node: Subproblem) -> bool:
        if not self._is_thrifty:
            return bool(node.undecided)
        is_stale = (
            not node.saved_surrogate
            or (node.saved_surrogate.undecided & ~node.undecided).bit_count() >= _DECIDED_SINCE
        )
        return is_stale and node.undecided.bit_count() > _FEW_UNDECIDED

    def _is_usable(self, weights: Integers) -> bool:
        return min(weights) >= 0 and len(weights) - weights.count(0) >= self._least_rows

    def _added_up(self, node: Subproblem, weights: Integers) -> Integers:
        fits = max(weights) * self._size < SAFE_SUM
        return tuple((np.array(weights, dtype=np.int64 if fits else object) @ node.matrix.a).tolist())


def _test(node: Subproblem, source: str, weights: Integers, coefficients: Integers) -> Iterator[Surrogate]:
    slack = sum(map(mul, weights, node.y))
    reach = slack - sum([coefficients[j] for j in members(node.forced)])
    reach -= sum([coefficients[j] for j in members(node.undecided) if coefficients[j] < 0])
    row = len(weights) + len(node.surrogates)
    node.surrogates.append((coefficients, slack))
    forced, excluded = deduce_from_constraint(node, row, coefficients, reach) if reach >= 0 else ((), ())
    yield (found := Surrogate(source, row, weights, coefficients, slack, reach, forced, excluded, reach < 0))
    if forced or excluded:
        node.apply(found)


def _paper_weights(a: Array, y: Array, free: Sequence[int], gamma: int) -> Integers | None:
    """(3.6): minimise σ ≥ −2 with w·a_j + σ ≥ 0 for every free j, and w·y = γ."""
    if not free or not any(gamma * slack > 0 for slack in y.tolist()):
        return None
    scaled, scales = scaled_rows(np.column_stack([a[:, free], y]))
    rows, count = len(y), len(free)
    matrix = np.column_stack([scaled.T, [1.0] * count + [0.0]])
    sides = ([0.0] * count + [gamma], [np.inf] * count + [gamma])
    solver = linear.program(
        [0.0] * rows + [1.0], matrix, sides, ([0.0] * rows + [-2.0], [np.inf] * (rows + 1))
    )
    if linear.solve(solver) != "Optimal":
        return None
    return integer_weights(solver.getSolution().col_value[:rows], scales.tolist(), a.shape[1])
