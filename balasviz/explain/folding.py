"""The nodes of a tree that are on show at one moment. The terminal and the exports draw the same graph."""

from collections.abc import Callable, Collection, Iterator
from heapq import heappop, heappush
from typing import Any

from balasviz.explain.diagram import Graph
from balasviz.explain.tree_index import NONE, Moment, TreeIndex
from balasviz.explain.words import Words
from balasviz.problem.standard import Integers


def edge_label(name: Callable[[int], str], fixed: Integers, most: int = 4) -> str:
    if not fixed:
        return "∅"
    names = [name(abs(j)) for j in fixed]
    if len(names) > most:
        names[most - 1 :] = ["…"]
    return f"{', '.join(names)} = {1 if fixed[0] > 0 else 0}"


def stub_of(node: int) -> int:
    """The graph's name for the sibling that a node is still owed."""
    return -1 - node


class Folding:
    """A node that is not opened stands for its whole subtree, with its count and its best solution."""

    def __init__(
        self, index: TreeIndex, words: Words, moment: Moment, best: int | None, is_over: bool, unfinished: str
    ) -> None:
        """`unfinished` is the word for a node that the search must come back to."""
        self._unfinished = unfinished
        self.index, self.words, self.moment, self.best = index, words, moment, best
        self.here = NONE if is_over else index.here(moment.number)
        self.next = NONE  # where the step's move leads
        self._known: dict[tuple[int, bool], dict[str, Any]] = {}
        self.root = index.ancestry(index.here(moment.number))[0]
        self.path = [] if is_over else index.ancestry(self.here)
        if moment.moved and not is_over and index.parent[following := index.here(moment.number + 1)] != NONE:
            self.next = NONE if following == self.here else following
        # The search is inside these, so they have no summary yet, and cannot fold.
        self.unfoldable = {
            self.root,
            *self.path,
            *([] if self.next == NONE else index.ancestry(self.next)[:-1]),
        }
        self._stands_out = set(self.way_to_best() if is_over else self.path)

    def children(self, node: int) -> list[int]:
        return self.index.children(node, self.moment)

    def way_to_best(self) -> list[int]:
        """From the root to a node with the best solution."""
        waiting = [self.root] if self.best is not None else []
        while waiting:
            node = waiting.pop()
            if self.index.summary(node, self.moment).outcome.z == self.best:
                return self.index.ancestry(node)
            waiting += [
                child
                for child in reversed(self.children(node))
                if child in self.unfoldable or self.index.summary(child, self.moment).best == self.best
            ]
        return []

    def by_interest(self, top: int | None = None, levels: float = float("inf")) -> Iterator[int]:
        """The nodes to open, one by one: those with the best solution, then the highest, then the latest."""
        waiting: list[tuple[bool, bool, int, int, int]] = [
            (False, False, 0, 0, self.root if top is None else top)
        ]
        while waiting:
            *_, depth, _, node = heappop(waiting)
            if depth >= levels or not (children := self.children(node)):
                continue
            yield node
            for child in children:
                is_best = self.best is not None and self.index.summary(child, self.moment).best == self.best
                heappush(waiting, (child not in self.unfoldable, not is_best, depth + 1, -child, child))

    def total(self, node: int) -> tuple[int, int | None]:
        """The size of its subtree, and the best z in it."""
        size, waiting = 0, [node]
        found: list[int | None] = []
        while waiting:
            one = waiting.pop()
            standing = self.index.summary(one, self.moment)
            if one in self.unfoldable:
                size, found = size + 1, [*found, standing.outcome.z]
                waiting += self.children(one)
            else:
                size, found = size + self.index.size(one, self.moment), [*found, standing.best]
        return size, min((z for z in found if z is not None), default=None)

    def fill(self, graph: Graph, opened: Collection[int], top: int | None = None) -> None:
        """Parents come before their children, and children in their order."""
        waiting = [self.root if top is None else top]
        graph.add_node(waiting[0], **self._facts(waiting[0], opened))
        while waiting:
            node = waiting.pop()
            children = self.children(node) if node in opened else []
            for child in children:
                facts = self._facts(child, opened)
                graph.add_node(child, **facts)
                graph.add_edge(node, child, forced=bool(facts["forced"]))
            if len(children) == 1 and (edge := self.index.edges[children[0]]).has_other_side:
                fixed = (-edge.fixed[0],)
                label = edge_label(self.words.name, fixed)
                graph.add_node(stub_of(children[0]), **_STUB, label=label, fixed=fixed)
                graph.add_edge(node, stub_of(children[0]), to_do=True)
            waiting += children

    def _facts(self, node: int, opened: Collection[int]) -> dict[str, Any]:
        """Kept, since a picture may try several ways to fold."""
        key = (node, node in opened)
        if key not in self._known:
            self._known[key] = self.facts_of(*key)
        return self._known[key]

    def facts_of(self, node: int, is_opened: bool) -> dict[str, Any]:
        index, edge = self.index, self.index.edges[node]
        outcome, _, has_gaps = index.summary(node, self.moment)
        z, end, reason, folded = outcome.z, str(outcome.end), outcome.reason, 0
        if outcome.waiting_note and end != "open":
            end, reason = "gap", "a solution later"
        if not is_opened and self.children(node):
            size, z = self.total(node)
            end, reason, folded = "folded", f"{size - 1:,} more", size - 1
        born = index.first_step[node]  # that step may only pass through it, and then the node has no number
        return {
            "label": edge_label(self.words.name, edge.fixed),
            "fixed": edge.fixed,
            "forced": edge.forced,
            "step": self.moment.number if node == self.here else born if index.here(born) == node else None,
            "leads_to": min(
                index.last_touched(node, self.moment) if folded else born, self.moment.number + 1
            ),
            "objective": "" if z is None else self.words.z(z),
            "bound": "" if outcome.bound is None or z is not None else self.words.bound(outcome.bound),
            "is_best": z is not None and z == self.best,
            "outcome": end,
            "reason": reason,
            "folded": folded,
            "unfinished": self._unfinished if has_gaps else "",
            "waiting_note": "" if folded or outcome.end == "gap" else outcome.waiting_note,
            "on_path": node in self._stands_out,
            "is_done": bool(self.path) and node not in self.unfoldable and node != self.next and not has_gaps,
        }


_STUB = {
    **dict.fromkeys(["forced", "objective", "bound", "reason", "unfinished", "waiting_note"], ""),
    **dict.fromkeys(["is_best", "on_path", "is_done"], False),
    **{"step": None, "leads_to": None, "outcome": "to do", "folded": 0},
}
