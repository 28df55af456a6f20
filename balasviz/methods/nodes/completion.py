"""The arithmetic of a node, as courses teach it. docs/homework.md defines the words.

A node is the variables that it fixes, in order: j means x_j = 1, and −j means x_j = 0. A point is its ones.
"""

from collections.abc import Iterable

import numpy as np

from balasviz.problem.standard import Integers, StandardForm


def free_in(node: Integers, n: int) -> Integers:
    fixed = set(map(abs, node))
    return tuple([j for j in range(1, n + 1) if j not in fixed])


class Completions:
    def __init__(self, form: StandardForm, rhs: Integers) -> None:
        self.form = form
        self.prices = tuple(map(abs, form.costs))
        self.preferred = frozenset(j for j, cost in enumerate(form.costs) if cost < 0)  # these are best at 1
        self._rhs = np.array(rhs, dtype=form.a.dtype)
        signs = [1 if j in self.preferred else -1 for j in range(form.n + 1)]
        self._gains = np.maximum(form.a * np.array(signs), 0)

    def free(self, node: Integers) -> Integers:
        return free_in(node, self.form.n)

    def changed(self, j: int) -> int:
        """The decision that gives x_j the value that the objective does not prefer."""
        return -j if j in self.preferred else j

    def is_change(self, decision: int) -> bool:
        return decision == self.changed(abs(decision))

    def best(self, node: Integers) -> Integers:
        """The best completion."""
        return tuple(sorted(self.preferred.difference(map(abs, node)).union([j for j in node if j > 0])))

    def slacks(self, point: Integers) -> Integers:
        """Row 0 has no bound here, so a point is feasible if none is negative."""
        return tuple((self._rhs - self.form.a.take(point, 1).sum(1)).tolist())

    def gains(self, row: int, point: Integers, node: Integers) -> dict[int, int]:
        """Return the free variables whose change from `point` would raise the constraint's slack, and by how much."""
        coefficients = self.form.a[row].tolist()
        gains = {j: coefficients[j] if j in point else -coefficients[j] for j in self.free(node)}
        return {j: gain for j, gain in gains.items() if gain > 0}

    def reach(self, slacks: Integers, changes: Iterable[int]) -> Integers:
        """From the slacks at the best completion, with every gain that these changes can bring."""
        gains = self._gains.take(list(changes), 1).sum(1).tolist()
        return tuple([slack + gain for slack, gain in zip(slacks, gains, strict=True)])
