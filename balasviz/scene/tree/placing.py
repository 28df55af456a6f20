"""Places the nodes of a tree, for the terminal, the web, SVG and TikZ. The caller chooses the unit of width."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

from balasviz.explain.diagram import Graph
from balasviz.problem.standard import Integers

Outline: TypeAlias = list[tuple[int, int]]  # It has the left and right end of a subtree on each level.
Route: TypeAlias = tuple[Integers, ...]  # The decisions from the root name a node in every picture of a run.


class Place(NamedTuple):
    x: int  # This is the middle of the node.
    depth: int


def depth_first(graph: Graph) -> Iterator[tuple[int, int, list[int]]]:
    """Yield each node with its depth and its children, parents first. Ignore the edges that are marked duplicate."""
    waiting = [(node, 0) for node, parents in reversed(list(graph.pred.items())) if not parents]
    while waiting:
        node, depth = waiting.pop()
        children = [child for child, edge in graph.succ[node].items() if not edge.get("duplicate")]
        yield node, depth, children
        waiting += [(child, depth + 1) for child in reversed(children)]


def _merged(first: Outline, second: Outline) -> Outline:
    """Return the outline that covers both outlines: on each level, the leftmost and the rightmost of their ends."""
    return [(min(a[0], b[0]), max(a[1], b[1])) if a and b else a or b for a, b in zip_longest(first, second)]


def _shifted(outline: Outline, distance: int) -> Outline:
    return [(left + distance, right + distance) for left, right in outline]


def place(graph: Graph, widths: Callable[[int], Sequence[int]], gap: int) -> tuple[dict[int, Place], int]:
    """Return each node's place, and the whole width. Subtrees stand `gap` apart, under the middle of their parent.

    `widths` gives a node's width on its own level, and on each lower level that its text reaches.
    """
    order = list(depth_first(graph))
    outlines: dict[int, Outline] = {}
    x: dict[int, int] = {}  # Until the last loop, a child's x is measured from its parent.
    for node, _, children in reversed(order):
        below: Outline = []
        for child in children:  # Push each subtree against the subtrees on its left.
            outline = outlines.pop(child)
            overlaps = [right - left for (_, right), (left, _) in zip(below, outline, strict=False)]
            x[child] = max(overlaps) + gap if overlaps else 0
            below = _merged(below, _shifted(outline, x[child]))
        middle = x[children[-1]] // 2 if children else 0
        for child in children:
            x[child] -= middle
        own = [(-(width // 2), width - width // 2) for width in widths(node)]
        outlines[node] = [own[0], *_merged(own[1:], _shifted(below, -middle))]
    between_trees = 3 * gap
    end = -between_trees
    for root in (node for node, depth, _ in order if depth == 0):
        x[root] = end + between_trees - min(left for left, _ in outlines[root])
        end = x[root] + max(right for _, right in outlines[root])
    for node, _, children in order:
        for child in children:
            x[child] += x[node]
    return {node: Place(x[node], depth) for node, depth, _ in order}, end


def routes(graph: Graph) -> dict[int, Route]:
    """Return each node's route: a number for its root, and then the decision (or else the id) of each node down to it.

    A placeholder for a branch that is still to do thus has the same route as the node that later replaces it.
    """
    found: dict[int, Route] = {}
    for node, _, children in depth_first(graph):
        route = found.setdefault(node, ((len(found),),))  # Only a root has no route yet.
        for child in children:
            found[child] = (*route, graph.nodes[child].get("fixed", (child,)))
    return found


def place_for_all(
    union: Graph, pictures: Iterable[Mapping[Route, Sequence[int]]], gap: int
) -> tuple[dict[Route, Place], int]:
    """Return one layout, and its width, that has room for every picture of a run, so that no node ever moves.

    Each picture maps the routes of its nodes to their widths, level by level. `union` must be an empty graph.
    """
    ids: dict[Route, int] = {}
    widest: dict[int, list[int]] = {}
    for picture in pictures:
        for route, widths in picture.items():
            union.add_node(key := ids.setdefault(route, len(ids)))
            if route[:-1]:
                union.add_edge(ids[route[:-1]], key)
            widest[key] = list(map(max, zip_longest(widest.get(key, []), widths, fillvalue=0)))
    places, width = place(union, widest.__getitem__, gap)
    return {route: places[key] for route, key in ids.items()}, width
