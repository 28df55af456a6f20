"""Test GZ (3.4): even at the best rate of exchange, the need costs more than the budget.

With the objective as the budget (p = 0) it is the ratio test of Glover and Zionts.
"""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.methods.enumeration.pruning.constraint_pairs import ConstraintPair, constraint_pairs
from balasviz.methods.enumeration.pruning.subproblem import Reasons, Subproblem


class GzFinding(NamedTuple):
    pair: ConstraintPair | None  # the pair that closed the branch, or else the last one tried
    tried: int
    by_probe: bool = False
    closed: bool = False
    forced: Reasons = ()
    excluded: Reasons = ()


def gz(node: Subproblem, limit: int | None = None) -> Iterator[GzFinding]:
    pair, tried = None, 0
    for tried, pair in enumerate(constraint_pairs(node, limit), 1):
        most_help = max((helper.gain for helper in pair.helpers), default=0)
        by_probe = pair.least_cost * pair.need > most_help * pair.budget  # (3.4*)
        if by_probe or all(h.cost * pair.need > h.gain * pair.budget for h in pair.helpers):
            yield GzFinding(pair, tried, by_probe, closed=True)
            return
    yield GzFinding(pair, tried)
