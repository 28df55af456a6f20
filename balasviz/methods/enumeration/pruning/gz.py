"""Test GZ (Hrouda 1971, equation 3.4), which compares the need of one constraint with the budget of another.

With the objective as the budget (p = 0) it is the ratio test of Glover and Zionts.
"""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.methods.enumeration.pruning.constraint_pairs import ConstraintPair, constraint_pairs
from balasviz.methods.enumeration.pruning.subproblem import Reasons, Subproblem


class GzFinding(NamedTuple):
    pair: ConstraintPair | None  # This pair closed the branch, or else was the last one tried.
    tried: int
    by_probe: bool = False  # If so, the quick check (3.4*) was enough to close the branch.
    closed: bool = False
    forced: Reasons = ()
    excluded: Reasons = ()


def gz(subproblem: Subproblem, limit: int | None = None) -> Iterator[GzFinding]:
    """Yield one finding, which closes the branch if a violated constraint is too expensive even at the best rate.

    A rate is what a variable spends of a budget constraint's slack for each 1 that it adds to the violated slack.
    At most `limit` pairs of constraints are tried.
    """
    pair, tried = None, 0
    for tried, pair in enumerate(constraint_pairs(subproblem, limit), 1):
        greatest_gain = max((raiser.gain for raiser in pair.raisers), default=0)
        by_probe = pair.least_cost * pair.need > greatest_gain * pair.budget  # This is equation 3.4*.
        if by_probe or all(raiser.cost * pair.need > raiser.gain * pair.budget for raiser in pair.raisers):
            yield GzFinding(pair, tried, by_probe, closed=True)
            return
    yield GzFinding(pair, tried)
