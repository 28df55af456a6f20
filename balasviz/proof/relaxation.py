"""What a node's linear relaxation proves. HiGHS proposes the weights of the rows, and their exact sum decides."""

from fractions import Fraction
from math import ceil, gcd

import numpy as np

from balasviz.problem.errors import InputError
from balasviz.problem.standard import StandardForm, Vector
from balasviz.proof.claims import ByRelaxation
from balasviz.search.completion import free_in
from balasviz.search.weights import Relaxation

MOST_PROGRAMS = 2_000


class NodeRelaxation:
    def __init__(self, form: StandardForm) -> None:
        self._form, self._program = form, Relaxation(form.a)
        self._rows, self._sides = form.a.tolist(), (0, *form.rhs()[1:])
        self._known: dict[frozenset[int], ByRelaxation] = {}

    def of(self, node: Vector) -> ByRelaxation:
        if (key := frozenset(node)) not in self._known:
            if len(self._known) == MOST_PROGRAMS:
                raise InputError(
                    f"more than {MOST_PROGRAMS:,} nodes need a linear program, which is the limit"
                )
            self._known[key] = self._solved(node)
        return self._known[key]

    def _solved(self, node: Vector) -> ByRelaxation:
        ones = [j for j in node if j > 0]
        free = list(free_in(node, self._form.n))
        weights = self._program.fine_weights(np.array(self._sides, dtype=object), free, ones) or [Fraction(0)]
        if not weights[0] and self._least(weights, ones, free) > 0:
            return ByRelaxation(bound=None, rounded=None)
        if not weights[0]:  # nothing was proposed that holds, so only the costs are left
            weights = [Fraction(1)]
        bound, step = self._least(weights, ones, free) / weights[0], gcd(*self._form.costs) or 1
        return ByRelaxation(bound, ceil(bound / step) * step)

    def _least(self, weights: list[Fraction], ones: list[int], free: list[int]) -> Fraction:
        """The least, over the node, of the weighted sum of the rows less their sides."""
        scale = max(weight.denominator for weight in weights)  # powers of 2, since they were floats
        used = [(int(weight * scale), i) for i, weight in enumerate(weights) if weight]
        entries = {j: sum(weight * self._rows[i][j] for weight, i in used) for j in (*ones, *free)}
        total = sum(entries[j] for j in ones) + sum(min(entries[j], 0) for j in free)
        return Fraction(total - sum(weight * self._sides[i] for weight, i in used), scale)
