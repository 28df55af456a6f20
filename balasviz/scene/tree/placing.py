"""The one layout of a tree, for the terminal, the web, SVG and TikZ. It knows nothing of units."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

from balasviz.explain.diagram import Graph
from balasviz.problem.standard import Integers

Outline: TypeAlias = list[tuple[int, int]]  # a subtree's left and right end on each level
Route: TypeAlias = tuple[
    Integers, ...
]  # from a root down to a node. It names the node in every picture of a run


class Place(NamedTuple):
    x: int  # of the node's middle
    depth: int


def children(graph: Graph, node: int) -> list[int]:
    return [child for child, edge in graph.succ[node].items() if not edge.get("duplicate")]


def depth_first(graph: Graph) -> Iterator[tuple[int, int, list[int]]]:
    """Each node with its depth and its children."""
    waiting = [(node, 0) for node, parents in reversed(list(graph.pred.items())) if not parents]
    while waiting:
        node, depth = waiting.pop()
        below = children(graph, node)
        yield node, depth, below
        waiting += [(child, depth + 1) for child in reversed(below)]


def _joined(first: Outline, second: Outline) -> Outline:
    return [(min(a[0], b[0]), max(a[1], b[1])) if a and b else a or b for a, b in zip_longest(first, second)]


def place(graph: Graph, claims: Callable[[int], Sequence[int]], gap: int) -> tuple[dict[int, Place], int]:
    """Push each subtree against its left neighbour, and centre each parent over its children.

    `claims` gives a node's width on its own level, and on any below that its text reaches. Returns the whole width too.
    """
    order = list(depth_first(graph))
    outlines: dict[int, Outline] = {}
    offsets: dict[int, int] = {}
    for node, _, below in reversed(order):
        joined: Outline = []
        for child in below:
            outline = outlines.pop(child)
            shift = offsets[child] = max(
                [a[1] - b[0] + gap for a, b in zip(joined, outline, strict=False)], default=0
            )
            joined = _joined(joined, [(left + shift, right + shift) for left, right in outline])
        middle = offsets[below[-1]] // 2 if below else 0
        for child in below:
            offsets[child] -= middle
        own = [(-(width // 2), width - width // 2) for width in claims(node)]
        outlines[node] = [
            own[0],
            *_joined(own[1:], [(left - middle, right - middle) for left, right in joined]),
        ]
    end = -3 * gap
    for root in (node for node, depth, _ in order if not depth):
        offsets[root] = end + 3 * gap - min(left for left, _ in outlines[root])
        end = offsets[root] + max(right for _, right in outlines[root])
    for node, _, below in order:
        for child in below:
            offsets[child] += offsets[node]
    return {node: Place(offsets[node], depth) for node, depth, _ in order}, end


def routes(graph: Graph) -> dict[int, Route]:
    """By their decisions where nodes have them, so that a stub and the node that replaces it are one."""
    found: dict[int, Route] = {}
    for node, _, below in depth_first(graph):
        route = found.setdefault(node, ((len(found),),))
        for child in below:
            found[child] = (*route, graph.nodes[child].get("fixed", (child,)))
    return found


def place_for_all(
    union: Graph, pictures: Iterable[Mapping[Route, Sequence[int]]], gap: int
) -> tuple[dict[Route, Place], int]:
    """One layout with room for what each picture claims, so that no node moves. `union` is an empty graph."""
    ids: dict[Route, int] = {}
    claims: dict[int, list[int]] = {}
    for picture in pictures:
        for route, claimed in picture.items():
            union.add_node(key := ids.setdefault(route, len(ids)))
            if route[:-1]:
                union.add_edge(ids[route[:-1]], key)
            claims[key] = list(map(max, zip_longest(claims.get(key, []), claimed, fillvalue=0)))
    places, width = place(union, claims.__getitem__, gap)
    return {route: places[key] for route, key in ids.items()}, width
