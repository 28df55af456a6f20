"""Test P1 (3.7): buy help at the best rates first, and see whether the budget or the need ends first."""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.methods.enumeration.pruning.constraint_pairs import ConstraintPair, Helper, constraint_pairs
from balasviz.methods.enumeration.pruning.subproblem import Reasons, Subproblem


class P1Finding(NamedTuple):
    pair: ConstraintPair | None  # the pair that closed the branch, or else the last one tried
    tried: int
    taken: tuple[Helper, ...] = ()
    closed: bool = False
    forced: Reasons = ()
    excluded: Reasons = ()


def p1(node: Subproblem, limit: int | None = None) -> Iterator[P1Finding]:
    last = P1Finding(None, 0)
    for tried, pair in enumerate(constraint_pairs(node, limit), 1):
        bought, spent, gained = [], 0, 0
        for helper in sorted(pair.helpers, key=lambda helper: helper.rate):
            bought.append(helper)
            spent, gained = spent + helper.cost, gained + helper.gain
            if spent > pair.budget or gained >= pair.need:
                break
        closed = gained <= pair.need if spent > pair.budget else gained < pair.need  # (β), (α)
        last = P1Finding(pair, tried, tuple(bought), closed)
        if closed:
            break
    yield last
