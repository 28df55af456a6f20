"""Test BF, one constraint at a time (Hrouda 1971, equations 3.1 to 3.3)."""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.methods.enumeration.matrix import members
from balasviz.methods.enumeration.pruning.bf import deduce_from_constraint
from balasviz.methods.enumeration.pruning.subproblem import Reasons, Subproblem
from balasviz.problem.standard import Integers


class ConstraintVisit(NamedTuple):
    """What the test found when it examined one constraint."""

    constraint: int
    reach: Integers  # Only the constraints that have been taken in so far are listed.
    threshold: int  # This is ω. The constraint decides nothing if its reach is at least ω.
    waiting: Integers  # These constraints wait to be examined. The paper marks them with χ = 1.
    forced: Reasons = ()
    excluded: Reasons = ()
    closed: bool = False


def bf_rows(subproblem: Subproblem) -> Iterator[ConstraintVisit]:
    """Run Test BF by taking in one constraint at a time, and yield a finding whenever a constraint is examined.

    Before the next constraint is taken in, each earlier one whose reach has changed is examined again.
    """
    reach = list(subproblem.reach)
    for newest in range(len(reach)):
        waiting = {newest}
        while waiting:
            i = min(waiting, key=lambda k: (reach[k] >= 0, k))  # A negative reach goes first.
            coefficients = subproblem.matrix.a[i].tolist()
            threshold = max((abs(coefficients[j]) for j in members(subproblem.undecided)), default=0)
            visit = ConstraintVisit(i, tuple(reach[: newest + 1]), threshold, tuple(sorted(waiting)))
            waiting.remove(i)
            if reach[i] < 0:
                yield visit._replace(closed=True)
                return
            if reach[i] >= threshold:
                yield visit
                continue
            forced, excluded = deduce_from_constraint(subproblem.undecided, i, coefficients, reach[i])
            yield (visit := visit._replace(forced=forced, excluded=excluded))
            subproblem.apply(visit)
            before, reach = reach, list(subproblem.reach)
            waiting.update(k for k in range(newest + 1) if reach[k] != before[k])
