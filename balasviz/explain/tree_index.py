"""A branch tree in flat arrays, which can be read as it was at any step."""

from array import array
from bisect import bisect_right
from typing import Literal, NamedTuple

from balasviz.explain.compact_list import CompactList
from balasviz.problem.standard import Integers

NONE = -1  # This stands for no node, or for no entry in a node's history.


class Moment(NamedTuple):
    number: int  # This is the number of a step.
    moved: bool = True  # If True, the moment is just after the step's move. If False, it is the step's start.


class Edge(NamedTuple):
    """The decisions that a node adds to its parent's. In `fixed`, j means x_j = 1, and −j means x_j = 0."""

    fixed: Integers = ()
    forced: str = ""  # If the variables were forced, this is the letter that marks the edge.
    replayed: bool = False  # An earlier tree of the same run had this edge too.
    has_other_side: bool = False  # The search will also try the other value of this variable.


class Outcome(NamedTuple):
    """What the search has made of a node.

    `end` is "closed" if the node is never searched again, "to do" if it waits for its turn, "gap" if it is left
    only for now, "open" if such a gap is being searched again, and "" if there is nothing to mark.
    """

    z: int | None = None  # This is the z of the feasible solution that was recorded at the node, if any.
    end: Literal["closed", "gap", "open", "to do", ""] = ""
    reason: str = ""  # A picture shows these few words beside the mark for `end`.
    waiting_note: str = ""  # This marks a node whose combination is not feasible yet, but will be later.
    bound: int | None = None  # No feasible solution in the subtree has a better z than this.

    @property
    def is_unfinished(self) -> bool:
        return bool(self.waiting_note) or self.end in ("gap", "to do")


class NodeSummary(NamedTuple):
    """A node's own outcome, and a summary of its subtree as the search last left it."""

    outcome: Outcome = Outcome()
    best: int | None = None  # This is the best z in the subtree.
    has_gaps: bool = False  # Some node of the subtree is unfinished.


_UNTOUCHED = NodeSummary()


class TreeIndex:
    """Records a search's tree, and the path from the root to the current node. Nodes are numbered from 0.

    A method calls `begin(0)` once. Then, for each step k:
    - `set_outcome(k, outcome)` says what the step makes of the current node;
    - `leave(k, length)` goes up, if the step backtracks, and `leave(k, 0)` ends the search;
    - `enter(k + 1, edge, length)` goes down to the new node at which the next step starts.

    The `length` of a node is the number of variables that are fixed there. The root's length is 0.
    """

    def __init__(self) -> None:
        self.first_step = array("i")  # For each node, this is the first step to start at it or pass it.
        self.parent = array("i")
        self.edges: CompactList[Edge] = CompactList()
        self._first_child, self._next_sibling = array("i"), array("i")
        # A search may come back to a node, so each node has a history: a chain of entries from newest to oldest.
        self._newest = array("i")
        self._entry_step, self._previous_entry = array("i"), array("i")
        self._entry_size: CompactList[int] = CompactList()
        self._entries: CompactList[NodeSummary] = CompactList()
        self._here = array("i")  # For each step, this is the node at which it starts.
        self._forgotten: list[range] = []  # Each range of steps counts as undone from its `stop` onwards.
        self._path: list[tuple[int, int]] = []  # Each pair is a node and how many variables it fixes.

    # A method's tree calls these to record the search.

    @property
    def path(self) -> list[int]:
        return [node for node, _ in self._path]

    @property
    def current_node(self) -> int:
        return self._path[-1][0]

    def begin(self, step: int, root: int | None = None) -> None:
        """Leave the current path, and make `step` start at the root of a new tree, or at the old `root` if given."""
        self.leave(step - 1, 0)
        self.revisit(step, self.add_node(step, NONE, Edge()) if root is None else root, 0)

    def enter(self, step: int, edge: Edge, length: int) -> None:
        """Go down by `edge` to a new node, at which `step` starts, and where `length` variables are fixed in all."""
        self.revisit(step, self.add_node(step, self.current_node, edge), length)

    def revisit(self, step: int, node: int, length: int) -> None:
        """Go down to an existing node, at which `step` starts, and where `length` variables are fixed in all."""
        self._path.append((node, length))
        self.start_at(step, node)

    def start_at(self, step: int, node: int) -> None:
        """Record that `step` starts at `node`. Any skipped steps start at the node that was recorded last."""
        while len(self._here) <= step:
            self._here.append(self._here[-1] if self._here else node)
        self._here[step] = node

    def add_node(self, step: int, parent: int, edge: Edge) -> int:
        """Add a last child to `parent`, or a root if that is NONE, and return it. The current node stays the same.

        `step` is the first step that can start at the new node. It must not be less than that of any earlier node.
        """
        node = len(self.first_step)
        self.parent.append(parent)
        self.edges.append(edge)
        self._first_child.append(NONE)
        self._next_sibling.append(NONE)
        self._newest.append(NONE)
        self.first_step.append(step)
        # Link the node last, since the screen may be reading the tree while the search goes on.
        if parent != NONE and (sibling := self._first_child[parent]) != NONE:
            while self._next_sibling[sibling] != NONE:
                sibling = self._next_sibling[sibling]
            self._next_sibling[sibling] = node
        elif parent != NONE:
            self._first_child[parent] = node
        return node

    def set_outcome(self, step: int, outcome: Outcome, node: int | None = None) -> None:
        """Record the outcome that `step` gives to `node`, by default the current node.

        It replaces the node's earlier outcome, except that the earlier z is kept if the new outcome has none.
        """
        node = self.current_node if node is None else node
        if outcome.z is None and (z := self.summary(node, Moment(step)).outcome.z) is not None:
            outcome = outcome._replace(z=z)
        self._add_entry(step, node, NodeSummary(outcome, outcome.z, outcome.is_unfinished), 1)

    def leave(self, step: int, length: int) -> None:
        """Backtrack during `step` to the nearest node on the path that fixes fewer than `length` variables.

        Each node that is left gets a summary of its subtree. A `length` of 0 leaves the root too.
        """
        while self._path and self._path[-1][1] >= length:
            node = self._path.pop()[0]
            if self._first_child[node] != NONE:
                self._sum_up(node, Moment(step))

    def forget(self, steps: range) -> None:
        """Hide the nodes and outcomes of these steps from all later moments, as the search will redo that work."""
        self._forgotten.append(steps)

    def _sum_up(self, node: int, now: Moment) -> None:
        """Record the size and the best z of the subtree that the search leaves, and whether any of it is unfinished."""
        outcome = self.summary(node, now).outcome
        if outcome.end == "open":
            outcome = outcome._replace(end="")
        size, best, has_gaps = 1, outcome.z, outcome.is_unfinished
        for child in self.children(node, now):
            entry = self._entry_at(child, now)
            below = _UNTOUCHED if entry == NONE else self._entries[entry]
            size += 1 if entry == NONE else self._entry_size[entry]
            has_gaps = has_gaps or below.has_gaps
            if below.best is not None and (best is None or below.best < best):
                best = below.best
        self._add_entry(now.number, node, NodeSummary(outcome, best, has_gaps), size)

    def _add_entry(self, step: int, node: int, summary: NodeSummary, size: int) -> None:
        self._entries.append(summary)
        self._entry_size.append(size)
        self._previous_entry.append(self._newest[node])
        self._entry_step.append(step)
        self._newest[node] = len(self._entry_step) - 1

    # These read the tree as it was at any step.

    def node_at(self, step: int) -> int:
        """Return the node at which `step` starts. For a step that is not yet known, return the latest such node."""
        return self._here[min(step, len(self._here) - 1)]

    def count(self, step: int) -> int:
        """Return the number of nodes that have been reached when `step` starts."""
        return bisect_right(self.first_step, step)

    def path_to(self, node: int) -> list[int]:
        nodes = [node]
        while (node := self.parent[node]) != NONE:
            nodes.append(node)
        return nodes[::-1]

    def children(self, node: int, moment: Moment) -> list[int]:
        found, child = [], self._first_child[node]
        while child != NONE:
            if self._has_happened(self.first_step[child] - 1, moment):  # The step before created it.
                found.append(child)
            child = self._next_sibling[child]
        return found

    def summary(self, node: int, moment: Moment) -> NodeSummary:
        entry = self._entry_at(node, moment)
        return _UNTOUCHED if entry == NONE else self._entries[entry]

    def size(self, node: int, moment: Moment) -> int:
        """Return the number of nodes in the node's subtree, as last recorded by `moment`, or 1 if it never was."""
        entry = self._entry_at(node, moment)
        return 1 if entry == NONE else self._entry_size[entry]

    def last_touched(self, node: int, moment: Moment) -> int:
        """Return the last step up to `moment` that settled or left the node, or else the node's first step."""
        entry = self._entry_at(node, moment)
        return self.first_step[node] if entry == NONE else self._entry_step[entry]

    def _entry_at(self, node: int, moment: Moment) -> int:
        """Return the number of the newest entry that the node's history has at `moment`, or NONE if it has none."""
        entry = self._newest[node]
        while entry != NONE and not self._has_happened(self._entry_step[entry], moment):
            entry = self._previous_entry[entry]
        return entry

    def _has_happened(self, step: int, moment: Moment) -> bool:
        """Return whether, at `moment`, the move of `step` has been made and has not been undone by `forget`."""
        number, moved = moment
        if step > number or (step == number and not moved):
            return False
        return not (self._forgotten and any(step in one and one.stop <= number for one in self._forgotten))
