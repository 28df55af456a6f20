"""A tree as SVG, TikZ, DOT and text."""

from collections.abc import Mapping
from html import escape
from typing import NamedTuple

import networkx

from balasviz.explain.diagram import Graph, Legend
from balasviz.export import escaping
from balasviz.scene import tidy
from balasviz.scene.spans import cells, shortened

_CHAR, _LINE, _LEVEL, _GAP = 7.4, 15, 84, 14  # pixels
_MARKS = {"closed": "✗ ", "gap": "○ ", "open": "○ ", "folded": "… ", "to do": ""}
_REASONS = {"gap": "gap", "open": "searched again", "to do": "to do"}
_UNFINISHED = ("gap", "folded", "to do")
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


def captions(graph: Graph, node: int) -> list[str]:
    data = graph.nodes[node]
    label = shortened(data["label"], 40)
    lines = [f"↻ {label}" if data.get("replayed") else label]
    outcome = data["outcome"]
    if data["objective"]:
        lines.append(f"★ {'best ' if outcome == 'folded' else ''}z = {data['objective']}")
    elif data.get("bound"):
        lines.append(data["bound"])
    if outcome:
        lines.append(_MARKS[outcome] + shortened(data["reason"] or _REASONS.get(outcome, ""), 40))
    return lines


def place(graph: Graph) -> dict[int, Placed]:
    lines = {node: captions(graph, node) for node in graph}
    widths = {node: round(max(map(cells, lines[node])) * _CHAR) + 14 for node in graph}
    places, _ = tidy.place(graph, lambda node: [widths[node]], _GAP)
    return {node: Placed(x, depth * _LEVEL, widths[node], lines[node]) for node, (x, depth) in places.items()}


def _number(graph: Graph, node: int) -> str:
    """Of the step that starts there."""
    step = graph.nodes[node]["step"]
    return "" if step is None else f"({step})"


def _hangs_left(graph: Graph, placed: dict[int, Placed], node: int) -> bool:
    """Then its number goes at its left corner, away from the edge."""
    return any(placed[parent].x > placed[node].x for parent in graph.pred[node])


def _is_dashed(edge: Mapping[str, object]) -> bool:
    return bool(edge.get("duplicate") or edge.get("to_do"))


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
        style = _DASHED if _is_dashed(edge) else ' stroke-width="3"' if edge.get("forced") else ""
        parts.append(f'<path d="M{a.x:.1f} {a.y + a.height}L{b.x:.1f} {b.y}" stroke="black"{style}/>')
    for node, box in placed.items():
        data = graph.nodes[node]
        if number := _number(graph, node):
            side, anchor = (-1, "start") if _hangs_left(graph, placed, node) else (1, "end")
            corner = f'x="{box.x + side * box.width / 2:.1f}" y="{box.y - 3}" text-anchor="{anchor}"'
            parts.append(f'<text {corner} fill="#555" font-size="10">{number}</text>')
        style = _DASHED if data["outcome"] in _UNFINISHED else ""
        if data["objective"]:
            style += ' stroke-width="2.5"'
        parts.append(
            f'<rect x="{box.x - box.width / 2:.1f}" y="{box.y}" width="{box.width:.1f}" height="{box.height}" '
            f'rx="6" fill="{"#fff3c4" if data.get("is_best") else "white"}" stroke="black"{style}/>'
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
        styles = ["dashed"] if data["outcome"] in _UNFINISHED else []
        if data["objective"]:
            styles.append("very thick")
        if data.get("is_best"):
            styles.append("fill=black!10")
        text = r"\\".join(map(escaping.latex, box.lines))
        lines.append(rf"\node[{','.join(styles)}] (n{node}) at ({box.x:.1f},{box.y}) {{{text}}};")
        if number := _number(graph, node):
            side = "west" if _hangs_left(graph, placed, node) else "east"
            corner = f"anchor=south {side}, inner sep=1pt] at (n{node}.north {side})"
            lines.append(rf"\node[draw=none, {corner} {{\tiny {number}}};")
    for parent, child, edge in graph.edges(data=True):
        style = "dashed" if _is_dashed(edge) else "ultra thick" if edge.get("forced") else ""
        lines.append(rf"\draw[{style}] (n{parent}.south) -- (n{child}.north);")
    entries = (f"{mark} {meaning}" for mark, meaning in legend)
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
        "    " * depth + "   ".join(captions(graph, node)) for node, depth, _ in tidy.depth_first(graph)
    )
