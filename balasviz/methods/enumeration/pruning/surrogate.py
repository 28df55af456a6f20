"""Surrogate constraints, which are weighted sums of the problem's constraints.

A linear program proposes the weights in floating point. They are rounded to integers, so every deduction is exact.
"""

from collections.abc import Iterator, Sequence
from operator import mul
from typing import NamedTuple

import numpy as np

from balasviz.methods.enumeration.matrix import Matrix, members, without
from balasviz.methods.enumeration.pruning.bf import deduce_from_constraint
from balasviz.methods.enumeration.pruning.subproblem import Reasons, SavedSurrogate, Subproblem
from balasviz.problem import linear
from balasviz.problem.relaxation import Relaxation, integer_weights, scaled_rows
from balasviz.problem.standard import SAFE_SUM, Array, Integers

# A linear program takes about as long as eight steps. These two limits were tuned on the benchmark's problems.
_DECIDED_SINCE = 4  # Saved weights are renewed once this many more variables have been decided.
_FEW_UNDECIDED = 8  # With no more undecided variables than this, a large problem solves no program.
_LEAST_SIGMA = -2.0  # With this bound on σ, program (3.6) always has an optimum.


class Surrogate(NamedTuple):
    """A surrogate constraint, and what follows from it.

    Its `source` is "need" or "budget" for program (3.6) of Hrouda 1971 with γ = −1 or +1, "duals" for the duals of
    the branch's linear relaxation, or "earlier" for duals that an earlier branch saved.
    """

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
    def __init__(self, matrix: Matrix, tests: Sequence[str], is_large: bool) -> None:
        """Prepare the test. `tests` names all the tests in use. For a large problem, weights are saved and reused."""
        self._a, self._is_large = matrix.a, is_large
        # Test BF has already deduced all that follows from any single constraint.
        self._least_terms = 2 if "bf" in tests or "bf-rows" in tests else 1
        # Program (3.6) closes no branch that the duals leave open, so a large problem solves it only for GZ and P1.
        self._uses_paper_weights = not is_large or "gz" in tests or "p1" in tests
        self._relaxation = Relaxation(matrix.a)
        self._absolute_sum = int(np.abs(matrix.a).sum()) + 1

    def __call__(self, subproblem: Subproblem) -> Iterator[Surrogate]:
        """Build and test surrogate constraints: from the paper's program, from saved weights, and from the duals."""
        y = subproblem.y
        if self._uses_paper_weights:
            for source, gamma in ("need", -1), ("budget", 1):
                weights = _paper_weights(self._a, np.array(y, self._a.dtype), list(subproblem.free), gamma)
                if weights and self._is_usable(weights):
                    yield from _test(subproblem, source, weights, self._weighted_sum(weights))
        if (saved := subproblem.saved_surrogate) and subproblem.undecided:
            yield from _test(subproblem, "earlier", saved.weights, saved.coefficients)
        if self._is_worth_solving(subproblem):
            undecided, forced = list(members(subproblem.undecided)), list(members(subproblem.forced))
            weights = self._relaxation.weights(np.array(y, self._a.dtype), undecided, forced)
            if weights and self._is_usable(weights):
                coefficients = self._weighted_sum(weights)
                if self._is_large:
                    subproblem.saved_surrogate = SavedSurrogate(weights, coefficients, subproblem.undecided)
                yield from _test(subproblem, "duals", weights, coefficients)

    def _is_worth_solving(self, subproblem: Subproblem) -> bool:
        """Return whether to solve the linear relaxation for new weights. A large problem does so only now and then."""
        if not self._is_large:
            return bool(subproblem.undecided)
        saved = subproblem.saved_surrogate
        is_stale = not saved or without(saved.undecided, subproblem.undecided).bit_count() >= _DECIDED_SINCE
        return is_stale and subproblem.undecided.bit_count() > _FEW_UNDECIDED

    def _is_usable(self, weights: Integers) -> bool:
        """Return whether no weight is negative, and enough are positive for the sum to be a new constraint."""
        return min(weights) >= 0 and len(weights) - weights.count(0) >= self._least_terms

    def _weighted_sum(self, weights: Integers) -> Integers:
        """Return the coefficients of the weighted sum of the constraints. Use Python's integers if int64 is unsafe."""
        fits = max(weights) * self._absolute_sum < SAFE_SUM
        return tuple((np.array(weights, dtype=np.int64 if fits else object) @ self._a).tolist())


def _test(
    subproblem: Subproblem, source: str, weights: Integers, coefficients: Integers
) -> Iterator[Surrogate]:
    """Add a surrogate constraint to the subproblem, and run one round of Test BF on that constraint alone."""
    slack = sum(map(mul, weights, subproblem.y))
    reach = slack - sum([coefficients[j] for j in members(subproblem.forced)])
    reach -= sum([coefficients[j] for j in members(subproblem.undecided) if coefficients[j] < 0])
    i, closed, undecided = len(weights) + len(subproblem.surrogates), reach < 0, subproblem.undecided
    subproblem.surrogates.append((coefficients, slack))
    forced, excluded = ((), ()) if closed else deduce_from_constraint(undecided, i, coefficients, reach)
    yield (finding := Surrogate(source, i, weights, coefficients, slack, reach, forced, excluded, closed))
    if forced or excluded:
        subproblem.apply(finding)


def _paper_weights(a: Array, y: Array, free: Sequence[int], gamma: int) -> Integers | None:
    """Return integer weights w for the constraints from program (3.6) of Hrouda 1971, or None if it gives none.

    The program minimises σ, subject to w·a_j + σ ≥ 0 for every free j, w·y = `gamma`, w ≥ 0 and σ ≥ −2.
    """
    if not free or not any(gamma * slack > 0 for slack in y.tolist()):
        return None
    scaled, scales = scaled_rows(np.column_stack([a[:, free], y]))
    # The unknowns are the m weights and then σ. The matrix has a row for each free variable, and then one for y.
    m, n = len(y), len(free)
    matrix = np.column_stack([scaled.T, [1.0] * n + [0.0]])
    sides = ([0.0] * n + [gamma], [np.inf] * n + [gamma])
    bounds = ([0.0] * m + [_LEAST_SIGMA], [np.inf] * (m + 1))
    solver = linear.program([0.0] * m + [1.0], matrix, sides, bounds)
    if linear.solve(solver) != "Optimal":
        return None
    return integer_weights(solver.getSolution().col_value[:m], scales.tolist(), a.shape[1])
