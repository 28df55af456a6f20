"""A tidy layout of the tree, without Graphviz, and its SVG, TikZ, DOT and text forms."""

from collections.abc import Iterator
from html import escape
from typing import NamedTuple

import networkx

from balasviz.explain.diagram import Graph, Legend
from balasviz.export import escaping
from balasviz.scene.spans import cells, shortened

_CHAR, _LINE, _LEVEL, _GAP = 7.4, 15, 72, 14  # pixels
_MARKS = {"closed": "✗ ", "gap": "○ ", "folded": "… "}
_DASHED = ' stroke-dasharray="4 3"'


class Placed(NamedTuple):
    """A box whose top centre is (x, y)."""

    x: float
    y: float
    width: float
    lines: list[str]

    @property
    def height(self) -> float:
        return len(self.lines) * _LINE + 8


def captions(graph: Graph, node: int, marks_replays: bool = True) -> list[str]:
    data = graph.nodes[node]
    label = shortened(data["label"], 40)
    lines = [f"↻ {label}" if marks_replays and data.get("replayed") else label]
    if data["objective"]:
        lines.append(f"★ z = {data['objective']}")
    if data["outcome"]:
        lines.append(_MARKS[data["outcome"]] + shortened(data["reason"], 40))
    return lines


def _children(graph: Graph, node: int) -> list[int]:
    return [child for child, edge in graph.succ[node].items() if not edge.get("duplicate")]


def _depth_first(graph: Graph) -> Iterator[tuple[int, int]]:
    waiting = [(node, 0) for node in reversed(list(graph)) if not graph.in_degree(node)]
    while waiting:
        node, depth = waiting.pop()
        yield node, depth
        waiting += [(child, depth + 1) for child in reversed(_children(graph, node))]


def place(graph: Graph) -> dict[int, Placed]:
    """Push each subtree against its left neighbour's outline, and centre each parent over its children."""
    order = list(_depth_first(graph))
    widths = {node: max(map(cells, captions(graph, node))) * _CHAR + 14 for node, _ in order}
    outlines: dict[int, list[tuple[float, float]]] = {}
    offsets: dict[int, float] = {}

    def side_by_side(nodes: list[int], gap: float) -> list[tuple[float, float]]:
        joined: list[tuple[float, float]] = []
        for node in nodes:
            outline = outlines.pop(node)
            shift = offsets[node] = max(
                (a[1] - b[0] + gap for a, b in zip(joined, outline, strict=False)), default=0
            )
            moved = [
                (joined[k][0] if k < len(joined) else left + shift, right + shift)
                for k, (left, right) in enumerate(outline)
            ]
            joined = moved + joined[len(moved) :]
        return joined

    for node, _ in reversed(order):
        children = _children(graph, node)
        below = side_by_side(children, _GAP)
        middle = offsets[children[-1]] / 2 if children else 0
        for child in children:
            offsets[child] -= middle
        outlines[node] = [
            (-widths[node] / 2, widths[node] / 2),
            *((a - middle, b - middle) for a, b in below),
        ]
    start = 0.0
    for root in (node for node, depth in order if not depth):
        offsets[root] = start - min(left for left, _ in outlines[root])
        start = offsets[root] + max(right for _, right in outlines[root]) + 3 * _GAP

    placed = {}
    for node, depth in order:
        placed[node] = Placed(offsets[node], depth * _LEVEL, widths[node], captions(graph, node))
        for child in _children(graph, node):
            offsets[child] += offsets[node]
    return placed


def svg(graph: Graph, legend: Legend) -> str:
    placed, title = place(graph), str(graph.graph["name"])
    key = "   ".join(f"{mark} {meaning}" for mark, meaning in legend)
    widest = max(box.x + box.width / 2 for box in placed.values())
    width = max(widest, _CHAR * max(cells(title), len(key))) + 32
    height = max(box.y + box.height for box in placed.values()) + 84
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="-16 -44 {width:.0f} {height:.0f}" font-family="DejaVu Sans, Verdana, sans-serif" font-size="12">',
        f'<title>{escape(title)}</title><rect x="-16" y="-44" width="100%" height="100%" fill="white"/>',
        f'<text y="-22" font-weight="bold">{escape(title)}</text>',
        f'<text y="{height - 56:.0f}" xml:space="preserve">{escape(key)}</text>',
    ]
    for parent, child, edge in graph.edges(data=True):
        a, b = placed[parent], placed[child]
        style = _DASHED if edge.get("duplicate") else ' stroke-width="3"' if edge.get("forced") else ""
        parts.append(f'<path d="M{a.x:.1f} {a.y + a.height}L{b.x:.1f} {b.y}" stroke="black"{style}/>')
    for node, box in placed.items():
        data = graph.nodes[node]
        style = _DASHED if data["outcome"] in ("gap", "folded") else ""
        if data["objective"]:
            style += ' stroke-width="2.5"'
        parts.append(
            f'<rect x="{box.x - box.width / 2:.1f}" y="{box.y}" width="{box.width:.1f}" height="{box.height}" '
            f'rx="6" fill="{"#eee" if data.get("replayed") else "white"}" stroke="black"{style}/>'
        )
        for k, line in enumerate(box.lines, 1):
            weight = ' font-weight="bold"' if k == 1 else ""
            parts.append(
                f'<text x="{box.x:.1f}" y="{box.y + k * _LINE}" text-anchor="middle"{weight}>{escape(line)}</text>'
            )
    return "\n".join([*parts, "</svg>\n"])


def tikz(graph: Graph, legend: Legend) -> str:
    """Needs the packages tikz and graphicx. It is scaled to fit the page."""
    placed = place(graph)
    width = max(box.x + box.width / 2 for box in placed.values())
    height = max(box.y + box.height for box in placed.values())
    scale = min(1.0, 1000 / width, 520 / height)
    lines = [
        rf"\begin{{tikzpicture}}[x=0.7pt, y=-0.7pt, scale={scale:.4f}, transform shape, font=\footnotesize,"
    ]
    lines.append(
        "  every node/.style={draw, rounded corners=3pt, align=center, anchor=north, inner sep=3pt}]"
    )
    for node, box in placed.items():
        data = graph.nodes[node]
        styles = ["dashed"] if data["outcome"] in ("gap", "folded") else []
        if data["objective"]:
            styles.append("very thick")
        if data.get("replayed"):
            styles.append("fill=black!10")
        text = r"\\".join(map(escaping.latex, captions(graph, node, marks_replays=False)))
        lines.append(rf"\node[{','.join(styles)}] (n{node}) at ({box.x:.1f},{box.y}) {{{text}}};")
    for parent, child, edge in graph.edges(data=True):
        style = "dashed" if edge.get("duplicate") else "ultra thick" if edge.get("forced") else ""
        lines.append(rf"\draw[{style}] (n{parent}.south) -- (n{child}.north);")
    entries = (f"{'grey:' if mark == '↻' else mark} {meaning}" for mark, meaning in legend)  # TeX has no ↻
    key = r"\qquad ".join(map(escaping.latex, entries))
    return "\n".join([*lines, r"\end{tikzpicture}\par\medskip", rf"{{\footnotesize {key}}}"])


def dot(graph: Graph) -> str:
    lines = [f"digraph {escaping.dot(str(graph.graph['name']))} {{", "  node [shape=box, style=rounded];"]
    lines += [f"  {node} [label={escaping.dot(chr(10).join(captions(graph, node)))}];" for node in graph]
    for parent, child, edge in graph.edges(data=True):
        style = "dashed" if edge.get("duplicate") else "bold" if edge.get("forced") else "solid"
        lines.append(f"  {parent} -> {child} [style={style}];")
    return "\n".join([*lines, "}\n"])


def graphml(graph: Graph) -> str:
    return "\n".join(['<?xml version="1.0" encoding="utf-8"?>', *networkx.generate_graphml(graph), ""])


def outline(graph: Graph) -> str:
    return "\n".join(
        "    " * depth + "   ".join(captions(graph, node)) for node, depth in _depth_first(graph)
    )
