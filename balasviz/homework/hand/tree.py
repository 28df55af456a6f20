"""Build the tree that a student's claims make, with its branchings, its closed nodes and its open nodes."""

from collections.abc import Iterable, Iterator

from balasviz.engine.scores import Scores, Solution
from balasviz.explain.cells import agrees
from balasviz.homework.proof.claims import CheckedClaim
from balasviz.problem.errors import InputError
from balasviz.problem.standard import Integers, StandardForm

MOST_NODES = 4_000


class HandTree:
    """The tree of a search by hand. A node is the tuple of its decisions: j means x_j = 1, and -j means x_j = 0."""

    def __init__(self, form: StandardForm, claims: Iterable[CheckedClaim] = ()) -> None:
        self._form = form
        self.numbers: dict[Integers, int] = {(): 0}  # Nodes are numbered in the order that they were made.
        self.branched_on: dict[Integers, int] = {}
        self.closed: dict[Integers, CheckedClaim] = {}
        self.scores = Scores()
        for checked in claims:
            self.add(checked)

    def children(self, node: Integers) -> list[Integers]:
        j = self.branched_on.get(node)
        return [(*node, j), (*node, -j)] if j else []

    def leaves(self, node: Integers = ()) -> Iterator[Integers]:
        if node not in self.branched_on:
            yield node
        for child in self.children(node):
            yield from self.leaves(child)

    def is_open(self, node: Integers) -> bool:
        return node not in self.branched_on and node not in self.closed

    def open_nodes(self, within: Integers = ()) -> list[Integers]:
        return [leaf for leaf in self.leaves(within) if leaf not in self.closed]

    def nearest_open(self, node: Integers) -> Integers | None:
        """Return the first open node at or below `node`, or else below its nearest ancestor that has one, or None."""
        for length in range(len(node), -1, -1):
            if node[:length] in self.numbers and (found := self.open_nodes(node[:length])):
                return found[0]
        return None

    def leaf_holding(self, ones: Integers) -> Integers:
        return next(leaf for leaf in self.leaves() if agrees(leaf, ones))

    def solution_at(self, node: Integers) -> Integers | None:
        """Return the ones of the feasible solution that closed the node, if that solution lies in the node."""
        ones = self.closed[node].combination if node in self.closed else None
        return ones if ones is not None and agrees(node, ones) else None

    def add(self, checked: CheckedClaim) -> None:
        """Apply a right claim: close or branch each open leaf in the claim's node, and record its solution, if any."""
        claim = checked.claim
        for leaf in list(self._leaves_covering((), claim.node)):
            if claim.reason != "branch":
                self.closed[leaf] = checked
            elif claim.variable and claim.variable not in map(abs, leaf):
                self._branch(leaf, claim.variable)
        if (ones := checked.combination) is not None:
            found = Solution(ones, self._form.z(ones), self.numbers[self.leaf_holding(ones)])
            self.scores = self.scores.plus(found)

    def _leaves_covering(self, node: Integers, wanted: Integers) -> Iterator[Integers]:
        """Yield the open leaves under `node` that lie within the node `wanted`, branching where a leaf is too large.

        Branching may be needed because a line of a file need not follow the branchings so far.
        """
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
                yield from self._leaves_covering(child, wanted)

    def _branch(self, node: Integers, j: int) -> None:
        if len(self.numbers) + 2 > MOST_NODES:
            cause = f"the screen can show a tree of {MOST_NODES:,} nodes at most"
            raise InputError(f"{cause}. To check a larger search, write it in a file and run `balasviz mark`")
        self.branched_on[node] = j
        for child in self.children(node):
            self.numbers[child] = len(self.numbers)
