"""Test P1 (3.7): buy help at the best rates first, and see whether the budget or the need ends first."""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.methods.enumeration.pruning.constraint_pairs import Helper, RowPair, row_pairs
from balasviz.methods.enumeration.pruning.subproblem import Node, Reasons


class Shopping(NamedTuple):
    pair: RowPair | None  # the pair that closed the branch, or else the last one tried
    tried: int
    bought: tuple[Helper, ...] = ()
    closed: bool = False
    forced: Reasons = ()
    excluded: Reasons = ()


def p1(node: Node, limit: int | None = None) -> Iterator[Shopping]:
    last = Shopping(None, 0)
    for tried, pair in enumerate(row_pairs(node, limit), 1):
        bought, spent, gained = [], 0, 0
        for helper in sorted(pair.helpers, key=lambda helper: helper.rate):
            bought.append(helper)
            spent, gained = spent + helper.cost, gained + helper.help
            if spent > pair.budget or gained >= pair.need:
                break
        closed = gained <= pair.need if spent > pair.budget else gained < pair.need  # (β), (α)
        last = Shopping(pair, tried, tuple(bought), closed)
        if closed:
            break
    yield last
