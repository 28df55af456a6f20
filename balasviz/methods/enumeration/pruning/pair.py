"""The two-variable test of Glover and Zionts: a variable that needs a partner must be affordable with one."""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.methods.enumeration.matrix import contains
from balasviz.methods.enumeration.pruning.subproblem import Reasons, Subproblem


class Partnership(NamedTuple):
    variable: int
    constraint: int  # This constraint is violated once the variable is 1.
    partner: int | None  # This is the cheapest other free variable that raises that constraint's slack.
    least_cost: int  # With the variable and its partner, z rises by at least this much.


class PairFinding(NamedTuple):
    failed: tuple[Partnership, ...]
    budget: int  # This is the slack of the objective constraint.
    excluded: Reasons
    closed: bool
    forced: Reasons = ()


def pair(subproblem: Subproblem) -> Iterator[PairFinding]:
    """Exclude each variable that leaves a constraint violated, and has no affordable partner to raise that slack.

    Yield one finding. If such a variable is already forced to 1, the finding closes the branch instead.
    """
    free, y, a = subproblem.free, subproblem.y, subproblem.matrix.a.tolist()
    # To keep the test sound, count every negative cost as already gained. Those variables then cost nothing more.
    refund = sum(min(a[0][j], 0) for j in free)
    price = {j: max(a[0][j], 0) for j in free}
    by_price = sorted(free, key=price.__getitem__)
    two_cheapest = [[h for h in by_price if row[h] < 0][:2] for row in a]
    failed = []
    for j in free:
        for i in range(1, len(a)):
            if y[i] - a[i][j] < 0:
                partner = next((h for h in two_cheapest[i] if h != j), None)
                cost = refund + price[j] + (price[partner] if partner else 0)
                if partner is None or cost > y[0]:
                    failed.append(Partnership(j, i, partner, cost))
                    break
    if conflict := next((one for one in failed if contains(subproblem.forced, one.variable)), None):
        yield PairFinding((conflict,), budget=y[0], excluded=(), closed=True)
        return
    excluded = tuple((one.variable, one.constraint) for one in failed)
    yield (finding := PairFinding(tuple(failed), budget=y[0], excluded=excluded, closed=False))
    subproblem.apply(finding)
