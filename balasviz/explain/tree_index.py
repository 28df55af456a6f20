"""A branch tree in flat arrays, which can be read as it was at any step."""

from array import array
from bisect import bisect_right
from typing import Literal, NamedTuple

from balasviz.explain.compact_list import CompactList
from balasviz.problem.standard import Integers

NONE = -1  # in place of a node, or of an entry in a node's history


class Moment(NamedTuple):
    number: int  # of a step
    moved: bool = True  # otherwise, the step's start


class Edge(NamedTuple):
    """What a node adds to its parent: signed variables."""

    fixed: Integers = ()
    forced: str = ""  # the name of the set that forced them, such as F
    replayed: bool = False  # an earlier tree had it
    has_other_side: bool = False  # the search owes a sibling, with this variable at its other value


class Outcome(NamedTuple):
    """A gap is a branch that is left only for now, and an open one is being searched again."""

    z: int | None = None
    end: Literal["closed", "gap", "open", "to do", ""] = ""
    reason: str = ""
    waiting_note: str = ""  # This marks a node whose combination is not feasible yet, but will be later.
    bound: int | None = None  # no solution below it is better

    @property
    def is_unfinished(self) -> bool:
        return bool(self.waiting_note) or self.end in ("gap", "to do")


class NodeSummary(NamedTuple):
    """A node's outcome. The rest sums up its subtree, as the search last left it."""

    outcome: Outcome = Outcome()
    best: int | None = None
    has_gaps: bool = False


_UNTOUCHED = NodeSummary()


class TreeIndex:
    """It is built in the order of the search: `begin`, and then `enter`, `settle` and `leave`.

    A search may come back to a node, so each has a history: its entries are chained from the newest to the oldest.
    """

    def __init__(self) -> None:
        self.first_step = array("i")  # the step that first starts at each node, or passes through it
        self.parent = array("i")
        self.edges: CompactList[Edge] = CompactList()
        self._first_child, self._next_sibling, self._newest = array("i"), array("i"), array("i")
        self._entry_step, self._entry_before = array("i"), array("i")
        self._entry_size: CompactList[int] = CompactList()
        self._entries: CompactList[NodeSummary] = CompactList()
        self._here = array("i")  # the node at which each step starts
        self._forgotten: list[range] = []  # steps whose work was thrown away as the range ended
        self._path: list[tuple[int, int]] = []  # (node, how many variables it fixes)

    # Building.

    @property
    def path(self) -> list[int]:
        return [node for node, _ in self._path]

    @property
    def present(self) -> int:
        return self._path[-1][0]

    def begin(self, step: int, root: int | None = None) -> None:
        """Start another tree, or go back to the root of an old one."""
        self.leave(step - 1, 0)
        self.revisit(step, self.grow(step, NONE, Edge()) if root is None else root, 0)

    def enter(self, step: int, edge: Edge, length: int) -> None:
        """Go down to a new node, at which `step` starts, and which fixes `length` variables in all."""
        self.revisit(step, self.grow(step, self._path[-1][0], edge), length)

    def revisit(self, step: int, node: int, length: int) -> None:
        self._path.append((node, length))
        self.start_at(step, node)

    def start_at(self, step: int, node: int) -> None:
        while len(self._here) <= step:
            self._here.append(self._here[-1] if self._here else node)
        self._here[step] = node

    def grow(self, step: int, parent: int, edge: Edge) -> int:
        """Add a node without going there."""
        node = len(self.first_step)
        self.parent.append(parent)
        self.edges.append(edge)
        self._first_child.append(NONE)
        self._next_sibling.append(NONE)
        self._newest.append(NONE)
        self.first_step.append(step)
        # Linked last, since the screen may be reading while the search goes on.
        if parent != NONE and (sibling := self._first_child[parent]) != NONE:
            while self._next_sibling[sibling] != NONE:
                sibling = self._next_sibling[sibling]
            self._next_sibling[sibling] = node
        elif parent != NONE:
            self._first_child[parent] = node
        return node

    def settle(self, step: int, outcome: Outcome, node: int | None = None) -> None:
        """Say what became of a node: by default the present one. A solution that it already has stays."""
        node = self._path[-1][0] if node is None else node
        if outcome.z is None and (z := self.summary(node, Moment(step)).outcome.z) is not None:
            outcome = outcome._replace(z=z)
        self._note(step, node, NodeSummary(outcome, outcome.z, outcome.is_unfinished), 1)

    def leave(self, step: int, length: int) -> None:
        """Go up to the nearest node that fixes fewer variables than this."""
        while self._path and self._path[-1][1] >= length:
            node = self._path.pop()[0]
            if self._first_child[node] != NONE:
                self._sum_up(node, Moment(step))

    def forget(self, steps: range) -> None:
        """These steps are about to be taken again, maybe in another way."""
        self._forgotten.append(steps)

    def _sum_up(self, node: int, now: Moment) -> None:
        outcome = self.summary(node, now).outcome
        if outcome.end == "open":
            outcome = outcome._replace(end="")
        size, best, has_gaps = 1, outcome.z, outcome.is_unfinished
        for child in self.children(node, now):
            entry = self._entry(child, now)
            below = _UNTOUCHED if entry == NONE else self._entries[entry]
            size += 1 if entry == NONE else self._entry_size[entry]
            has_gaps = has_gaps or below.has_gaps
            if below.best is not None and (best is None or below.best < best):
                best = below.best
        self._note(now.number, node, NodeSummary(outcome, best, has_gaps), size)

    def _note(self, step: int, node: int, standing: NodeSummary, size: int) -> None:
        self._entries.append(standing)
        self._entry_size.append(size)
        self._entry_before.append(self._newest[node])
        self._entry_step.append(step)
        self._newest[node] = len(self._entry_step) - 1

    # Reading.

    def here(self, step: int) -> int:
        return self._here[min(step, len(self._here) - 1)]

    def count(self, step: int) -> int:
        """The nodes that have been reached when this step starts. They are numbered from 0."""
        return bisect_right(self.first_step, step)

    def ancestry(self, node: int) -> list[int]:
        """From the root down to the node."""
        line = [node]
        while (node := self.parent[node]) != NONE:
            line.append(node)
        return line[::-1]

    def children(self, node: int, moment: Moment) -> list[int]:
        found, child = [], self._first_child[node]
        while child != NONE:
            if self._has_happened(self.first_step[child] - 1, moment):
                found.append(child)
            child = self._next_sibling[child]
        return found

    def summary(self, node: int, moment: Moment) -> NodeSummary:
        entry = self._entry(node, moment)
        return _UNTOUCHED if entry == NONE else self._entries[entry]

    def size(self, node: int, moment: Moment) -> int:
        """Of its subtree, as the search last left it."""
        entry = self._entry(node, moment)
        return 1 if entry == NONE else self._entry_size[entry]

    def last_touched(self, node: int, moment: Moment) -> int:
        entry = self._entry(node, moment)
        return self.first_step[node] if entry == NONE else self._entry_step[entry]

    def _entry(self, node: int, moment: Moment) -> int:
        entry = self._newest[node]
        while entry != NONE and not self._has_happened(self._entry_step[entry], moment):
            entry = self._entry_before[entry]
        return entry

    def _has_happened(self, step: int, moment: Moment) -> bool:
        number, moved = moment
        if step > number or (step == number and not moved):
            return False
        return not self._forgotten or not any(step in one and one.stop <= number for one in self._forgotten)
