"""The branch tree on a slide. A tree that is too large is folded further, or written as an indented outline."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from math import ceil
from typing import TypeAlias

import networkx

from balasviz.export.paper.slide_pictures import LINE, Picture, latex_line, line_width, wrapped
from balasviz.scene.graphics import Tree, TreeNode
from balasviz.scene.spans import Line, Span, shortened
from balasviz.scene.tree import placing
from balasviz.scene.tree.placing import Route

Nodes: TypeAlias = Mapping[
    Route, TreeNode
]  # A node comes after its parent and before its parent's next child.

# These lengths are in millimetres.
_BOX_HEIGHT, _PADDING, _LEVEL, _GAP, _TEXT_LINE, _MARGIN = 3.8, 0.9, 6.4, 1.6, 3.0, 0.4
_INDENT, _OUTLINE_LINE = 2.4, 4.2
_UNITS = 10  # `placing` works with integers, so it is given tenths of a millimetre.
_LEAST_SHARE_DRAWN = 0.8  # A drawing is preferred if it shows this share of the nodes that an outline shows.
_LONGEST_LABEL = 24
_FOLDED = Span("… more nodes", "quiet")
_HIDDEN_LEVELS = Span("… levels above", "quiet")
_STYLES = {
    "done": "fill=pale",
    "to-do": "densely dashed",
    "closed": "draw=violated, fill=pale",
    "waiting": "draw=aside, thick",
    "solution": "draw=solution, thick",
    "best": "draw=solution, fill=gold",
}


def _nodes_of(tree: Tree) -> Nodes:
    routes: dict[tuple[int, int] | None, Route] = {None: ()}
    nodes = {}
    for node in tree.nodes:
        route = routes[node.x, node.y] = (*routes[node.parent], node.fixed)
        label = Span(shortened(node.label.text, _LONGEST_LABEL), node.label.role)
        nodes[route] = replace(node, label=label if node.parent or label.text else Span("start", "quiet"))
    places = {route: k for k, route in enumerate(nodes)}
    depth_first = sorted(nodes, key=lambda route: [places[route[:k]] for k in range(1, len(route) + 1)])
    return {route: nodes[route] for route in depth_first}


def _folded(nodes: Nodes, top: Route) -> Nodes:
    """Hide the nodes under `top`. If one of them has the best solution, `top` shows that solution's line."""
    hidden = {route for route in nodes if route[: len(top)] == top and route != top}
    inside = [nodes[route] for route in nodes if route in hidden or route == top]
    best = [
        line for node in inside for line in node.endings if {"solution", "strong"} <= {*line.role.split()}
    ]
    waiting = [line for node in inside for line in node.endings if line.text.startswith("○")]
    folded = replace(nodes[top], is_leaf=True, endings=[_FOLDED, *best[:1], *waiting[:1]])
    return {route: folded if route == top else node for route, node in nodes.items() if route not in hidden}


def _from_level(nodes: Nodes, top: Route) -> Nodes:
    """Keep only the branch of the node `top`, under one box that stands for all the levels above it."""
    above = replace(nodes[top[:-1]], label=_HIDDEN_LEVELS, number="", endings=[], look="plain", is_here=False)
    branch = {route[len(top) - 2 :]: node for route, node in nodes.items() if route[: len(top)] == top}
    return {top[-2:-1]: above, **branch}


def _ever_smaller(nodes: Nodes) -> list[Nodes]:
    """Return the tree, and ever smaller parts of it: first fold the other branches, and then hide the top levels."""
    path = max(
        (route for route, node in nodes.items() if node.is_on_path), key=len, default=next(iter(nodes))
    )
    best = next((route for route, node in nodes.items() if node.look == "best"), ())
    others = [route for route, node in nodes.items() if not node.is_leaf and path[: len(route)] != route]
    trees = [nodes]
    for route in sorted(others, key=lambda route: (best[: len(route)] == route, -len(route))):
        trees.append(_folded(trees[-1], route))
    return trees + [_from_level(trees[-1], path[:length]) for length in range(2, len(path) + 1)]


def _in_one_line(spans: Sequence[Span]) -> Line:
    return [part for span in spans for part in (Span(" "), span)][1:]


def _box_text(node: TreeNode, with_endings: bool) -> Line:
    """Return the text in a node's box: the number of its step, its decision and, if asked, its outcome."""
    number = [Span(f"({node.number})", "key" if node.is_here else "quiet")] if node.number else []
    outcome = [Span("·", "quiet"), *node.endings] if with_endings and node.endings else []
    return _in_one_line([*number, node.label, *outcome])


def _box_width(text: Line) -> float:
    return line_width(text) + 2 * _PADDING


def _box(node: TreeNode, text: Line, left: float, top: float) -> Iterator[str]:
    style = _STYLES.get(node.look, "") + (", draw=key, very thick" if node.is_here else "")
    size = f"({_box_width(text):.2f},{_BOX_HEIGHT})"
    yield rf"\draw[quiet, rounded corners=1mm, {style}] ({left:.2f},{top:.2f}) rectangle +{size};"
    yield _text(text, left + _PADDING, top + 2.85)


def _text(line: Line, left: float, baseline: float) -> str:
    return rf"\node at ({left:.2f},{baseline:.2f}) {{{latex_line(line)}}};"


def _edge_style(node: TreeNode) -> str:
    if node.is_on_path:
        return "key, very thick"
    return "quiet" if node.number else "quiet, densely dashed"


def _tikz(commands: Sequence[str], width: float, height: float) -> Picture:
    width, height = width + 2 * _MARGIN, height + 2 * _MARGIN
    box = rf"\useasboundingbox (-{_MARGIN},-{_MARGIN}) rectangle +({width:.2f},{height:.2f});"
    return Picture(
        "\n".join([r"\begin{tikzpicture}[slide]", box, *commands, r"\end{tikzpicture}"]), width, height
    )


def _height(node: TreeNode) -> float:
    return _BOX_HEIGHT + (_TEXT_LINE * len(node.endings) + 0.4 if node.is_leaf and node.endings else 0)


def _widths(node: TreeNode) -> list[int]:
    """Return the node's width on its own level, and on each lower level that the text under it comes near."""
    box = _box_width(_box_text(node, not node.is_leaf))
    text = max((line_width([line]) for line in node.endings if node.is_leaf), default=0)
    lower_levels = ceil((_height(node) - _BOX_HEIGHT) / _LEVEL)
    return [ceil(width * _UNITS) for width in [max(box, text), *[text] * lower_levels]]


class _Drawing:
    """One layout for several trees, in which a node always has the same place."""

    def __init__(self, trees: Sequence[Nodes]) -> None:
        widths = ({route: _widths(node) for route, node in nodes.items()} for nodes in trees)
        self._places, width = placing.place_for_all(networkx.DiGraph(), widths, round(_GAP * _UNITS))
        bottoms = ((len(route) - 1) * _LEVEL + _height(nodes[route]) for nodes in trees for route in nodes)
        self._size = width / _UNITS, max(bottoms)

    def fits(self, width: float, height: float) -> bool:
        return _tikz([], *self._size).fits(width, height)

    def picture(self, nodes: Nodes) -> Picture:
        edges: list[str] = []
        commands: list[str] = []
        for route, node in nodes.items():
            x, y = self._places[route].x / _UNITS, (len(route) - 1) * _LEVEL
            if parent := self._places.get(route[:-1]):
                start = f"({parent.x / _UNITS},{y - _LEVEL + _BOX_HEIGHT:.2f})"
                edges.append(rf"\draw[{_edge_style(node)}] {start} -- ({x},{y:.2f});")
            text = _box_text(node, not node.is_leaf)
            commands += _box(node, text, x - _box_width(text) / 2, y)
            for k, line in enumerate(node.endings if node.is_leaf else [], 1):
                commands.append(
                    _text([line], x - line_width([line]) / 2, y + _BOX_HEIGHT + k * _TEXT_LINE - 0.3)
                )
        return _tikz([*edges, *commands], *self._size)


def _outline(nodes: Nodes, width: float) -> Picture:
    """Write each node on its own line, indented under its parent. Its outcome follows it, or goes on the next line."""
    edges, tops = [], {}
    commands: list[str] = []
    y = right = 0.0
    for route, node in nodes.items():
        left, text, outcome = (len(route) - 1) * _INDENT, _box_text(node, False), _in_one_line(node.endings)
        tops[route], end = y, left + _box_width(text)
        if route[:-1]:
            start = f"({left - _INDENT / 2:.2f},{tops[route[:-1]] + _BOX_HEIGHT:.2f})"
            edge = rf"\draw[{_edge_style(node)}] {start} |- ({left:.2f},{y + _BOX_HEIGHT / 2:.2f});"
            edges.append((node.is_on_path, edge))
        commands += _box(node, text, left, y)
        if end + _PADDING + line_width(outcome) <= width - 2 * _MARGIN:
            commands.append(_text(outcome, end + _PADDING, y + 2.85))
            end += _PADDING + line_width(outcome)
        else:
            for line in wrapped(outcome, max(_LEVEL, width - 2 * _MARGIN - left - _INDENT)):
                y += LINE
                commands.append(_text(line, left + _INDENT, y + 3.1))
                end = max(end, left + _INDENT + line_width(line))
        y, right = y + _OUTLINE_LINE, max(right, end)
    return _tikz([*(edge for _, edge in sorted(edges)), *commands], right, y - _OUTLINE_LINE + _BOX_HEIGHT)


def _largest(trees: Sequence[Nodes], fits: Callable[[Nodes], bool]) -> Nodes | None:
    """Return the first of the ever smaller trees that fits, or None if even the last does not."""
    is_small_enough = cache(lambda k: fits(trees[k]))
    first = 0 if is_small_enough(0) else bisect_left(range(len(trees)), True, key=is_small_enough)
    return trees[first] if first < len(trees) else None


def _count(trees: Sequence[Nodes | None]) -> int:
    """Return how many nodes the trees show in all, or 0 if one of the trees is missing."""
    return sum(len(nodes) for nodes in trees if nodes) if all(trees) else 0


def tree_pictures(trees: Sequence[Tree], width: float, height: float) -> list[Picture] | None:
    """Return the tree of each step, all in one style, or None if there is no room in a box of this size."""
    whole = list(map(_nodes_of, trees))
    if (steady := _Drawing(whole)).fits(width, height):
        return list(map(steady.picture, whole))

    choices = list(map(_ever_smaller, whole))
    drawn = [_largest(one, lambda nodes: _Drawing([nodes]).fits(width, height)) for one in choices]
    listed = [_largest(one, lambda nodes: _outline(nodes, width).fits(width, height)) for one in choices]
    if _count(drawn) > _LEAST_SHARE_DRAWN * _count(listed):
        pictures = [_Drawing([nodes]).picture(nodes) for nodes in drawn if nodes]
        widest = max(one.width for one in pictures)
        return [one.padded(widest, one.height, is_centred=True) for one in pictures]
    return [_outline(nodes, width) for nodes in listed if nodes] if all(listed) else None
