"""The simplest test: can each constraint still be satisfied? It is the first round of Test BF, with no deductions."""

from collections.abc import Iterator

from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.subproblem import Subproblem


class Reach(Round):
    __slots__ = ()


def reach(subproblem: Subproblem) -> Iterator[Reach]:
    """Yield the most that each slack can still become. If one of these is negative, the finding closes the branch."""
    yield Reach(tuple(subproblem.reach), closed=min(subproblem.reach) < 0)
