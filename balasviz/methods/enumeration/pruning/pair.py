"""The two-variable test of Glover and Zionts: a variable that needs a partner must afford one."""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.methods.enumeration.pruning.subproblem import Reasons, Subproblem


class Partnership(NamedTuple):
    variable: int
    constraint: int  # still violated once the variable is 1
    partner: int | None  # the cheapest other variable that helps that row
    least_cost: int


class PairFinding(NamedTuple):
    failed: tuple[Partnership, ...]
    budget: int
    excluded: Reasons
    closed: bool
    forced: Reasons = ()


def pair(node: Subproblem) -> Iterator[PairFinding]:
    free, y, rows = node.free, node.y, node.matrix.a.tolist()
    # Negative costs are all counted as taken, and then as costing nothing: that keeps the test sound.
    refund = sum(min(rows[0][j], 0) for j in free)
    price = {j: max(rows[0][j], 0) for j in free}
    by_price = sorted(free, key=price.__getitem__)
    cheapest = [[h for h in by_price if row[h] < 0][:2] for row in rows]
    failed = []
    for j in free:
        for i in range(1, len(rows)):
            if y[i] - rows[i][j] < 0:
                partner = next((h for h in cheapest[i] if h != j), None)
                cost = refund + price[j] + (price[partner] if partner else 0)
                if partner is None or cost > y[0]:
                    failed.append(Partnership(j, i, partner, cost))
                    break
    fatal = [one for one in failed if node.forced >> one.variable & 1][:1]
    excluded = () if fatal else tuple((one.variable, one.constraint) for one in failed)
    yield (found := PairFinding(tuple(fatal or failed), y[0], excluded, closed=bool(fatal)))
    node.apply(found)
