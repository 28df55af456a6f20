"""The nodes of a tree that are shown at one moment. The terminal and the exports draw the same graph."""

from collections.abc import Callable, Collection, Iterator
from functools import cache
from heapq import heappop, heappush
from typing import Any

from balasviz.explain.diagram import Graph
from balasviz.explain.tree_index import NONE, Moment, TreeIndex
from balasviz.explain.words import Words
from balasviz.problem.standard import Integers


def edge_label(name: Callable[[int], str], fixed: Integers, most: int = 4) -> str:
    """Return a label such as "x1, x3 = 1", with at most `most` names. In `fixed`, −j means x_j = 0."""
    if not fixed:
        return "∅"
    names = [name(abs(j)) for j in fixed]
    if len(names) > most:
        names[most - 1 :] = ["…"]
    return f"{', '.join(names)} = {1 if fixed[0] > 0 else 0}"


class Folding:
    """A tree at one moment. A node that is not opened is "folded": it stands for its whole subtree."""

    def __init__(
        self,
        index: TreeIndex,
        words: Words,
        moment: Moment,
        best: int | None,
        is_over: bool,
        unfinished: str,
        new_after: int | None = None,
    ) -> None:
        """Find the current node and the path to it. If the run `is_over`, no node is current.

        `best` is the best z so far. `unfinished` is the word for a node to which the search must come back.
        The nodes that were added after step `new_after`, if it is given, are marked as new.
        """
        self.index, self.words, self.moment, self.best = index, words, moment, best
        self._unfinished, self._new_after = unfinished, new_after
        self.facts = cache(self.node_attributes)  # A picture may try several ways to fold the same nodes.
        path = index.path_to(index.node_at(moment.number))
        self.root = path[0]
        self.here, self.path = (NONE, []) if is_over else (path[-1], path)
        self.next = NONE  # This is the node to which the step's move leads, once that move is shown.
        # The search is still inside these nodes, so they have no summary yet and cannot be folded.
        self.unfoldable = {self.root, *self.path}
        following = index.node_at(moment.number + 1)
        if moment.moved and not is_over and following != self.here and index.parent[following] != NONE:
            self.next = following
            self.unfoldable.update(index.path_to(following)[:-1])
        self._highlighted = set(self.path_to_best() if is_over else self.path)

    def children(self, node: int) -> list[int]:
        return self.index.children(node, self.moment)

    def shown_children(self, node: int, is_opened: bool) -> list[int]:
        """Return the children that a picture draws. A branch that is still to do gets a stub, whose id is negative."""
        children = self.children(node) if is_opened and node >= 0 else []
        if len(children) == 1 and self.index.edges[children[0]].has_other_side:
            return [*children, -1 - children[0]]
        return children

    def path_onward(self) -> list[int]:
        """Return the path from the root to the current node, and one level further if the step goes down."""
        path = self.path or [self.root]
        if self.next != NONE and self.here in (onward := self.index.path_to(self.next)):
            return onward[: len(path) + 1]
        return path

    def path_to_best(self) -> list[int]:
        """Return the path from the root to a node that has the best solution so far, or [] if there is none."""
        waiting = [self.root] if self.best is not None else []
        while waiting:
            node = waiting.pop()
            if self.index.summary(node, self.moment).outcome.z == self.best:
                return self.index.path_to(node)
            for child in reversed(self.children(node)):
                if child in self.unfoldable or self.index.summary(child, self.moment).best == self.best:
                    waiting.append(child)
        return []

    def nodes_to_open(self, top: int | None = None, levels: float = float("inf")) -> Iterator[int]:
        """Yield the nodes that have children, from `top` down for `levels` levels, in the best order to open them.

        The unfoldable nodes come first, then those that lead to the best solution, then the highest, then the newest.
        """
        waiting = [(False, False, 0, 0, self.root if top is None else top)]
        while waiting:
            *_, depth, _, node = heappop(waiting)
            if depth >= levels or not (children := self.children(node)):
                continue
            yield node
            for child in children:
                is_best = self.best is not None and self.index.summary(child, self.moment).best == self.best
                heappush(waiting, (child not in self.unfoldable, not is_best, depth + 1, -child, child))

    def size_and_best(self, node: int) -> tuple[int, int | None]:
        """Return the number of nodes in the node's subtree, and the best z that was found there, if any."""
        size, waiting = 0, [node]
        found: list[int | None] = []
        while waiting:
            one = waiting.pop()
            summary = self.index.summary(one, self.moment)
            if one in self.unfoldable:  # Its subtree has not been summed up yet.
                size += 1
                found.append(summary.outcome.z)
                waiting += self.children(one)
            else:
                size += self.index.size(one, self.moment)
                found.append(summary.best)
        return size, min((z for z in found if z is not None), default=None)

    def fill(self, graph: Graph, opened: Collection[int], top: int | None = None) -> None:
        """Add to `graph` the subtree of `top`, by default the root. Only `opened` nodes show their children.

        Parents are added first, and children in their order.
        """
        top = self.root if top is None else top
        graph.add_node(top, **self.facts(top, top in opened))
        waiting = [top]
        while waiting:
            node = waiting.pop()
            for child in self.shown_children(node, node in opened):
                facts = self.facts(child, child in opened)
                graph.add_node(child, **facts)
                if child < 0:
                    graph.add_edge(node, child, to_do=True)
                else:
                    graph.add_edge(node, child, forced=bool(facts["forced"]))
                    waiting.append(child)

    def node_attributes(self, node: int, is_opened: bool) -> dict[str, Any]:
        """Return the attributes from which a picture draws the node. If not opened, it sums up its subtree."""
        if node < 0:  # This stub stands for the other value of the variable that its sibling fixes.
            fixed = (-self.index.edges[-1 - node].fixed[0],)
            return _STUB | {"label": edge_label(self.words.name, fixed), "fixed": fixed}

        index, edge = self.index, self.index.edges[node]
        outcome, _, has_gaps = index.summary(node, self.moment)
        z, end, reason, folded = outcome.z, str(outcome.end), outcome.reason, 0
        if outcome.waiting_note and end != "open":
            end, reason = "gap", "feasible later"
        if not is_opened and self.children(node):
            size, z = self.size_and_best(node)
            end, reason, folded = "folded", f"{size - 1:,} more", size - 1
        first_step = index.first_step[node]
        step = first_step if index.node_at(first_step) == node else None  # A step may only pass through.
        goal = index.last_touched(node, self.moment) if folded else first_step
        return {
            "label": edge_label(self.words.name, edge.fixed),
            "fixed": edge.fixed,
            "forced": edge.forced,
            "step": self.moment.number if node == self.here and step is None else step,
            "is_new": self._new_after is not None and first_step > self._new_after,
            "leads_to": min(goal, self.moment.number + 1),
            "objective": "" if z is None else self.words.z(z),
            "bound": "" if outcome.bound is None or z is not None else self.words.bound(outcome.bound),
            "is_best": z is not None and z == self.best,
            "outcome": end,
            "reason": reason,
            "folded": folded,
            "unfinished": self._unfinished if has_gaps else "",
            "waiting_note": "" if folded or outcome.end == "gap" else outcome.waiting_note,
            "on_path": node in self._highlighted,
            "is_done": bool(self.path) and node not in self.unfoldable and node != self.next and not has_gaps,
        }


# These are the attributes of a stub, which stands for a branch that the search has still to take.
_STUB: dict[str, Any] = {
    **dict.fromkeys(["forced", "objective", "bound", "reason", "unfinished", "waiting_note"], ""),
    **dict.fromkeys(["is_best", "is_new", "on_path", "is_done"], False),
    **{"step": None, "leads_to": None, "outcome": "to do", "folded": 0},
}
