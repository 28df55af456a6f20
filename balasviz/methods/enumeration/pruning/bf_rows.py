"""Test BF row by row, (3.1)–(3.3): settle the rows already taken in before taking in the next."""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.methods.enumeration.matrix import members
from balasviz.methods.enumeration.pruning.bf import deduce_from_constraint
from balasviz.methods.enumeration.pruning.subproblem import Reasons, Subproblem
from balasviz.problem.standard import Integers


class ConstraintVisit(NamedTuple):
    constraint: int
    reach: Integers  # of the rows taken in so far
    threshold: int  # ω: a row whose reach is at least this cannot decide anything
    waiting: Integers  # the rows with χ = 1
    forced: Reasons = ()
    excluded: Reasons = ()
    closed: bool = False


def bf_rows(node: Subproblem) -> Iterator[ConstraintVisit]:
    reach = list(node.reach)
    for newest in range(len(reach)):
        waiting = {newest}
        while waiting:
            row = min(waiting, key=lambda i: (reach[i] >= 0, i))
            coefficients = node.matrix.a[row].tolist()
            threshold = max((abs(coefficients[j]) for j in members(node.undecided)), default=0)
            visit = ConstraintVisit(row, tuple(reach[: newest + 1]), threshold, tuple(sorted(waiting)))
            waiting.remove(row)
            if reach[row] < 0:
                yield visit._replace(closed=True)
                return
            if reach[row] >= threshold:
                yield visit
                continue
            forced, excluded = deduce_from_constraint(node, row, coefficients, reach[row])
            yield (visit := visit._replace(forced=forced, excluded=excluded))
            node.apply(visit)
            before, reach = reach, list(node.reach)
            waiting.update(i for i in range(newest + 1) if reach[i] != before[i])
