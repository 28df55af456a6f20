"""The branch tree in flat arrays. The search is depth first, so a subtree is a range of nodes."""

from array import array
from bisect import bisect_right
from collections.abc import Iterator
from typing import Generic, Literal, NamedTuple, TypeVar

from balasviz.problem.standard import Vector

T = TypeVar("T")
_OPEN = 2**31 - 1
_ALWAYS_SHOWN = 12  # the most recent nodes are never folded


class Edge(NamedTuple):
    """What a node adds to its parent: signed variables."""

    fixed: Vector = ()
    forced: str = ""  # the name of the set that forced them, such as F
    replayed: bool = False  # an earlier tree had it


class Outcome(NamedTuple):
    """A gap is a branch that is left only for now."""

    z: int | None = None
    end: Literal["closed", "gap", ""] = ""
    reason: str = ""
    note: str = ""  # a word beside a gap's mark


class TreeNode(NamedTuple):
    id: int
    parent: int  # −1 for a root
    step: int
    edge: Edge
    outcome: Outcome
    folded: int  # the nodes hidden below it
    last_step: int  # of what is folded
    has_sibling: bool


class _Pool(Generic[T]):
    """A column of values that repeat a lot, at four bytes each."""

    def __init__(self) -> None:
        self._ids: dict[T, int] = {}
        self._values: list[T] = []
        self._column = array("I")

    def append(self, value: T) -> None:
        self._column.append(self._id(value))

    def __setitem__(self, index: int, value: T) -> None:
        self._column[index] = self._id(value)

    def __getitem__(self, index: int) -> T:
        return self._values[self._column[index]]

    def _id(self, value: T) -> int:
        number = self._ids.setdefault(value, len(self._values))
        if number == len(self._values):
            self._values.append(value)
        return number


class TreeIndex:
    """It is built in the order of the search: `begin`, and then `enter`, `settle` and `leave`."""

    def __init__(self) -> None:
        self.roots: list[int] = []
        self._born, self._settled = array("q"), array("q")  # the steps that reach and that decide each node
        self._parent, self._end = array("i"), array("i")
        self._edges: _Pool[Edge] = _Pool()
        self._outcomes: _Pool[Outcome] = _Pool()
        self._path: list[tuple[int, int]] = []  # (node, how many variables it fixes)

    def begin(self, step: int) -> None:
        """Start another tree."""
        self.leave(0)
        self.roots.append(len(self._born))
        self.enter(step, Edge(), 0)

    def enter(self, step: int, edge: Edge, length: int) -> None:
        """Go down to a new node, which fixes `length` variables in all."""
        self._parent.append(self._path[-1][0] if self._path else -1)
        self._path.append((len(self._born), length))
        self._end.append(_OPEN)
        self._settled.append(step)
        self._edges.append(edge)
        self._outcomes.append(Outcome())
        self._born.append(step)

    def leave(self, length: int) -> None:
        """Go up to the nearest node that fixes fewer variables than this."""
        while self._path and self._path[-1][1] >= length:
            self._end[self._path.pop()[0]] = len(self._born)

    def settle(self, step: int, outcome: Outcome) -> None:
        """Say what became of the present node. A solution that it already has stays."""
        node = self._path[-1][0]
        if outcome.z is None and (z := self._outcomes[node].z) is not None:
            outcome = outcome._replace(z=z)
        self._outcomes[node] = outcome
        self._settled[node] = step

    def here(self, step: int) -> int:
        return bisect_right(self._born, step) - 1

    def root_of(self, node: int) -> int:
        return self.roots[bisect_right(self.roots, node) - 1]

    def walk(self, first: int, last: int, settled: int, most: float) -> Iterator[TreeNode]:
        """Nodes `first` to `last`, with the outcomes known by step `settled`. Above `most` nodes, old subtrees fold."""
        node, folding = first, last - first >= most
        while node <= last:
            end, parent = self._end[node], self._parent[node]
            folded = end - node - 1 if folding and end <= last - _ALWAYS_SHOWN and parent >= 0 else 0
            outcome = self._outcomes[node] if self._settled[node] <= settled else Outcome()
            has_sibling = end <= last and self._parent[end] == parent
            last_step = self._born[end] - 1 if folded else self._born[node]
            yield TreeNode(
                node, parent, self._born[node], self._edges[node], outcome, folded, last_step, has_sibling
            )
            node += folded + 1
