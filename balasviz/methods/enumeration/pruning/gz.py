"""Test GZ (3.4): even at the best rate of exchange, the need costs more than the budget.

With the objective as the budget (p = 0) it is the ratio test of Glover and Zionts.
"""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.methods.enumeration.pruning.constraint_pairs import RowPair, row_pairs
from balasviz.methods.enumeration.pruning.subproblem import Node, Reasons


class Exchange(NamedTuple):
    pair: RowPair | None  # the pair that closed the branch, or else the last one tried
    tried: int
    by_probe: bool = False
    closed: bool = False
    forced: Reasons = ()
    excluded: Reasons = ()


def gz(node: Node, limit: int | None = None) -> Iterator[Exchange]:
    pair, tried = None, 0
    for tried, pair in enumerate(row_pairs(node, limit), 1):
        most_help = max((helper.help for helper in pair.helpers), default=0)
        by_probe = pair.least_cost * pair.need > most_help * pair.budget  # (3.4*)
        if by_probe or all(h.cost * pair.need > h.help * pair.budget for h in pair.helpers):
            yield Exchange(pair, tried, by_probe, closed=True)
            return
    yield Exchange(pair, tried)
