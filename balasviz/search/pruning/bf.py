"""Test BF (Hrouda 1971, § 3.1): what each row can still reach, and what follows from that."""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.problem.standard import Vector
from balasviz.search.pruning.node import Node, Reasons


class Round(NamedTuple):
    reach: Vector
    forced: Reasons = ()
    excluded: Reasons = ()
    closed: bool = False

    @property
    def row(self) -> int:
        """The row that closed the branch."""
        return next(i for i, r in enumerate(self.reach) if r < 0)


def bf(node: Node) -> Iterator[Round]:
    while True:
        reach = node.reach()
        listed = tuple(reach.tolist())
        if min(listed) < 0:
            yield Round(listed, closed=True)
            return
        # A variable is forced if a row cannot spare what it gives, and excluded if a row cannot afford it.
        places, kinds, rows = (node.matrix.swings.take(node.undecided, 0) > reach).nonzero()
        found: tuple[list[tuple[int, int]], ...] = ([], [])
        previous = -1
        for place, kind, row in zip(places.tolist(), kinds.tolist(), rows.tolist(), strict=True):
            if place != previous:
                found[kind].append((node.undecided[place], row))
                previous = place
        yield Round(listed, tuple(found[0]), tuple(found[1]))
        if previous < 0:
            return


def on_one_row(node: Node, row: int, coefficients: Vector, reach: int) -> tuple[Reasons, Reasons]:
    """The variables that one row forces, and those that it excludes."""
    return (
        tuple((j, row) for j in node.undecided if reach + coefficients[j] < 0),
        tuple((j, row) for j in node.undecided if reach - coefficients[j] < 0),
    )
