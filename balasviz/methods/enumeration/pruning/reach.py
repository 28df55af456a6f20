"""The plainest test: can each row still hold? It is the first round of Test BF, without the deductions."""

from collections.abc import Iterator

from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.subproblem import Subproblem


class Reach(Round):
    __slots__ = ()


def reach(node: Subproblem) -> Iterator[Reach]:
    most = tuple(node.reach)
    yield Reach(most, closed=min(most) < 0)
