"""The tree that a student's claims make: its branchings, its closed nodes and its open ones."""

from collections.abc import Iterable, Iterator

from balasviz.engine.scores import Scores, Solution
from balasviz.explain.cells import agrees
from balasviz.homework.proof.claims import CheckedClaim
from balasviz.problem.errors import InputError
from balasviz.problem.standard import Integers, StandardForm

MOST_NODES = 4_000


class HandTree:
    """It takes only claims that are right."""

    def __init__(self, form: StandardForm, rulings: Iterable[CheckedClaim] = ()) -> None:
        self._form = form
        self.numbers: dict[Integers, int] = {(): 0}  # in the order in which the nodes were made
        self.branched_on: dict[Integers, int] = {}
        self.closed: dict[Integers, CheckedClaim] = {}
        self.scores = Scores()
        for ruling in rulings:
            self.take(ruling)

    def children(self, node: Integers) -> list[Integers]:
        j = self.branched_on.get(node)
        return [(*node, j), (*node, -j)] if j else []

    def leaves(self, node: Integers = ()) -> Iterator[Integers]:
        """From left to right."""
        if node not in self.branched_on:
            yield node
        for child in self.children(node):
            yield from self.leaves(child)

    def is_open(self, node: Integers) -> bool:
        return node not in self.branched_on and node not in self.closed

    def open_nodes(self, within: Integers = ()) -> list[Integers]:
        return [leaf for leaf in self.leaves(within) if leaf not in self.closed]

    def nearest_open(self, node: Integers) -> Integers | None:
        """Below the node, or else below its nearest ancestor that has one."""
        for length in range(len(node), -1, -1):
            if node[:length] in self.numbers and (found := self.open_nodes(node[:length])):
                return found[0]
        return None

    def leaf_holding(self, point: Integers) -> Integers:
        return next(leaf for leaf in self.leaves() if agrees(leaf, point))

    def solution_at(self, node: Integers) -> Integers | None:
        point = self.closed[node].point if node in self.closed else None
        return point if point is not None and agrees(node, point) else None

    def take(self, ruling: CheckedClaim) -> None:
        claim = ruling.claim
        for leaf in list(self._carve((), claim.node)):
            if claim.reason != "branch":
                self.closed[leaf] = ruling
            elif claim.variable and claim.variable not in map(abs, leaf):
                self._branch(leaf, claim.variable)
        if (point := ruling.point) is not None:
            found = Solution(point, self._form.z(point), self.numbers[self.leaf_holding(point)])
            self.scores = self.scores.plus(found)

    def _carve(self, node: Integers, wanted: Integers) -> Iterator[Integers]:
        """The open leaves that make up `wanted`. A line of a file need not follow the branchings so far."""
        if node in self.closed:
            return
        if node not in self.branched_on:
            missing = [j for j in wanted if j not in node]
            if not missing:
                yield node
                return
            self._branch(node, abs(missing[0]))
        for child in self.children(node):
            if -child[-1] not in wanted:
                yield from self._carve(child, wanted)

    def _branch(self, node: Integers, j: int) -> None:
        if len(self.numbers) + 2 > MOST_NODES:
            raise InputError(
                f"the screen holds a tree of {MOST_NODES:,} nodes at most. `balasviz mark` checks more"
            )
        self.branched_on[node] = j
        for child in self.children(node):
            self.numbers[child] = len(self.numbers)
