"""Bound a node by its linear relaxation. HiGHS proposes weights for the constraints, and their exact sum decides."""

from math import ceil, gcd

import numpy as np

from balasviz.homework.proof.claims import ByRelaxation
from balasviz.methods.nodes.completion import free_variables
from balasviz.problem.errors import InputError
from balasviz.problem.relaxation import Relaxation, proven_bound
from balasviz.problem.standard import Integers, StandardForm

MOST_PROGRAMS = 2_000


class NodeRelaxation:
    def __init__(self, form: StandardForm) -> None:
        self._form, self._program = form, Relaxation(form.a)
        self._rhs = (0, *form.rhs()[1:])
        self._known: dict[frozenset[int], ByRelaxation] = {}

    def of(self, node: Integers) -> ByRelaxation:
        if (key := frozenset(node)) not in self._known:
            if len(self._known) == MOST_PROGRAMS:
                cause = f"more than {MOST_PROGRAMS:,} nodes need a linear program, which is too many to check"
                raise InputError(f"{cause}. Shorten the search")
            self._known[key] = self._solve(node)
        return self._known[key]

    def _solve(self, node: Integers) -> ByRelaxation:
        ones, free = [j for j in node if j > 0], list(free_variables(node, self._form.n))
        weights = self._program.unrounded_weights(np.array(self._rhs, dtype=object), free, ones)
        bound = proven_bound(self._form.a, self._rhs, weights, ones, free)
        if bound is None:
            return ByRelaxation(bound=None, z=None)
        # Every z is a multiple of the costs' greatest common divisor.
        divisor = gcd(*self._form.costs) or 1
        return ByRelaxation(bound, ceil(bound / divisor) * divisor)
