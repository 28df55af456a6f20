"""Test P1 (Hrouda 1971, equation 3.7), which is like Test GZ but uses each variable only once."""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.methods.enumeration.pruning.constraint_pairs import ConstraintPair, Raiser, constraint_pairs
from balasviz.methods.enumeration.pruning.subproblem import Reasons, Subproblem


class P1Finding(NamedTuple):
    pair: ConstraintPair | None  # This pair closed the branch, or else was the last one tried.
    tried: int
    taken: tuple[Raiser, ...] = ()
    spent: int = 0  # This is the total cost of the variables that were taken.
    gained: int = 0  # This is their total gain.
    closed: bool = False
    forced: Reasons = ()
    excluded: Reasons = ()


def p1(subproblem: Subproblem, limit: int | None = None) -> Iterator[P1Finding]:
    """Yield one finding, which closes the branch if a violated constraint cannot be satisfied within a budget.

    For each of at most `limit` pairs of constraints, take the variables in the order of their cost per unit of gain,
    until the budget is exceeded or the need is met.
    """
    last = P1Finding(pair=None, tried=0)
    for tried, pair in enumerate(constraint_pairs(subproblem, limit), 1):
        taken, spent, gained = [], 0, 0
        for raiser in sorted(pair.raisers, key=lambda raiser: raiser.rate):
            taken.append(raiser)
            spent, gained = spent + raiser.cost, gained + raiser.gain
            if spent > pair.budget or gained >= pair.need:
                break
        # The paper calls these two cases β (the budget is exceeded) and α (the variables have run out).
        closed = gained <= pair.need if spent > pair.budget else gained < pair.need
        last = P1Finding(pair, tried, tuple(taken), spent, gained, closed)
        if closed:
            break
    yield last
