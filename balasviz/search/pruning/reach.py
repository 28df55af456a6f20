"""The plainest test: can each row still hold? It is the first round of Test BF, without the deductions."""

from collections.abc import Iterator

from balasviz.search.pruning.bf import Round
from balasviz.search.pruning.node import Node


class Reach(Round):
    __slots__ = ()


def reach(node: Node) -> Iterator[Reach]:
    most = tuple(node.reach)
    yield Reach(most, closed=min(most) < 0)
