"""The arithmetic of a node, as courses teach it. docs/homework.md defines the words.

A node lists its decisions in order: j means x_j = 1, and −j means x_j = 0. A combination is given as `ones`, the
variables that are 1 in it. To change a free variable is to give it the value that the objective does not prefer.
"""

from collections.abc import Iterable

import numpy as np

from balasviz.problem.standard import Integers, StandardForm


def free_variables(node: Integers, n: int) -> Integers:
    """Return the variables from 1 to `n` that are not fixed. The node lists j for x_j = 1, and −j for x_j = 0."""
    fixed = set(map(abs, node))
    return tuple([j for j in range(1, n + 1) if j not in fixed])


class Completions:
    def __init__(self, form: StandardForm, rhs: Integers) -> None:
        """Work out each variable's preferred value, the price of changing it, and how much that raises each slack.

        The objective is minimised, so it prefers 1 where the cost is negative. `rhs` holds the right-hand sides.
        """
        self.form = form
        self.prices = tuple(map(abs, form.costs))
        self.preferred = frozenset(j for j, cost in enumerate(form.costs) if cost < 0)  # These are best at 1.
        self._rhs = np.array(rhs, dtype=form.a.dtype)
        signs = [1 if j in self.preferred else -1 for j in range(form.n + 1)]
        self._gains = np.maximum(form.a * np.array(signs), 0)

    def free(self, node: Integers) -> Integers:
        return free_variables(node, self.form.n)

    def changed(self, j: int) -> int:
        """Return the decision that gives x_j the value that the objective does not prefer: j for 1, or −j for 0."""
        return -j if j in self.preferred else j

    def is_change(self, decision: int) -> bool:
        """Return whether the decision (j for x_j = 1, −j for x_j = 0) goes against what the objective prefers."""
        return decision == self.changed(abs(decision))

    def best(self, node: Integers) -> Integers:
        """Return the variables that are 1 in the node's best completion, where free ones take their cheaper value."""
        return tuple(sorted(self.preferred.difference(map(abs, node)).union([j for j in node if j > 0])))

    def slacks(self, ones: Integers) -> Integers:
        """Return each constraint's slack when just the variables `ones` are 1.

        Index 0 is the objective, which has no bound here. So the combination is feasible if no slack is negative.
        """
        return tuple((self._rhs - self.form.a.take(ones, 1).sum(1)).tolist())

    def gains(self, constraint: int, ones: Integers, node: Integers) -> dict[int, int]:
        """Map each free variable whose flip in the combination `ones` raises the constraint's slack to that rise."""
        coefficients = self.form.a[constraint].tolist()
        gains = {j: coefficients[j] if j in ones else -coefficients[j] for j in self.free(node)}
        return {j: gain for j, gain in gains.items() if gain > 0}

    def reach(self, slacks: Integers, changes: Iterable[int]) -> Integers:
        """Return the greatest slack that each constraint can get if any of the variables `changes` may be flipped.

        `slacks` are the slacks at the best completion, where those variables have their preferred values.
        """
        gains = self._gains.take(list(changes), 1).sum(1).tolist()
        return tuple([slack + gain for slack, gain in zip(slacks, gains, strict=True)])
