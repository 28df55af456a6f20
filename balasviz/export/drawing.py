"""Draw a run's diagram as SVG, TikZ, DOT, GraphML or indented text."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import NamedTuple

import networkx

from balasviz.explain.diagram import Diagram, Graph, Legend
from balasviz.explain.ledger import finishes
from balasviz.export import escaping
from balasviz.export.paper.type_widths import text_width
from balasviz.scene.spans import cells, shortened
from balasviz.scene.tree import placing
from balasviz.scene.tree.graphic import MOST_STEADY_STEPS

MOST_NODES = 60  # A larger tree is folded to about this many nodes.
_CHAR_WIDTH, _LINE_HEIGHT, _LEVEL_HEIGHT, _GAP = 7.4, 15, 92, 14  # These are in pixels.
_ROOM_FOR_ONE_EDGE, _ROOM_FOR_EDGES = 10, 30  # On paper, a level lies so many pixels under the level above.
_PIXELS_IN_A_MILLIMETRE = 4.1  # On paper, a pixel is 0.7 pt.
_MARKS = {"closed": "✗ ", "gap": "○ ", "open": "○ ", "folded": "… ", "to do": ""}
_REASONS = {"gap": "gap", "open": "reopened", "to do": "to do"}
_UNFINISHED = ("gap", "folded", "to do")
_DASHED = ' stroke-dasharray="4 3"'


class Box(NamedTuple):
    """The box of a node, with its lines of text. (x, y) is the middle of its top edge, in pixels."""

    x: float
    y: float
    width: float
    lines: list[str]

    @property
    def height(self) -> float:
        return len(self.lines) * _LINE_HEIGHT + 8


def _box_lines(graph: Graph, node: int) -> list[str]:
    data = graph.nodes[node]
    label = shortened(data["label"], 40)
    lines = [f"↻ {label}" if data.get("replayed") else label]
    outcome = data["outcome"]
    if data["objective"]:
        lines.append(f"★ {'best ' if outcome == 'folded' else ''}z = {data['objective']}")
    elif data.get("bound"):
        lines.append(data["bound"])
    if data.get("is_optimum"):
        lines.append("optimum")
    if outcome:
        lines.append(_MARKS[outcome] + shortened(data["reason"] or _REASONS.get(outcome, ""), 40))
    return lines


def marked_picture(diagram: Diagram, last: int) -> Graph:
    """Return the graph to draw after step `last`, marking the current node and the best solution or optimum."""
    graph, step = diagram.picture(last, MOST_NODES), diagram.timeline.step(last)
    best = step.after.scores.best
    for _, data in graph.nodes(data=True):
        data["is_best"] = best is not None and data["objective"] == diagram.words.z(best)
        data["is_optimum"] = data["is_best"] and finishes(diagram.run, step)
        data["is_present"] = data["step"] == last and not step.after.done
    return graph


def legend_for(diagram: Diagram, graphs: Sequence[Graph]) -> Legend:
    entries = dict.fromkeys(entry for graph in graphs for entry in diagram.legend(graph))
    return [*entries, ("shaded box:", "best solution so far")]


def _width(graph: Graph, node: int) -> int:
    return round(max(map(cells, _box_lines(graph, node))) * _CHAR_WIDTH) + 14


def _place_all(graphs: Sequence[Graph]) -> list[dict[int, Box]]:
    """Return the box of each node in each of several pictures of one run. A node has the same place in all."""
    pairs = [(graph, placing.routes(graph)) for graph in graphs]  # A route names a node in every picture.
    widths = ({route: [_width(graph, node)] for node, route in routes.items()} for graph, routes in pairs)
    places, _ = placing.place_for_all(networkx.DiGraph(), widths, _GAP)

    def box(graph: Graph, node: int, spot: placing.Place) -> Box:
        return Box(spot.x, spot.depth * _LEVEL_HEIGHT, _width(graph, node), _box_lines(graph, node))

    return [{node: box(graph, node, places[routes[node]]) for node in routes} for graph, routes in pairs]


def _pictures_to_share_a_canvas(diagram: Diagram, last: int) -> dict[int, Graph]:
    """Return, by step number, the pictures that share a layout with that of step `last`, so that no node moves.

    Those are the pictures of all the steps. But if the run is long, or its tree must fold, `last` stands alone.
    """
    timeline = diagram.timeline
    is_short = not timeline.has(MOST_STEADY_STEPS) and (diagram.size <= MOST_NODES or not diagram.is_tree)
    numbers = range(timeline.count) if is_short else [last]
    return {number: marked_picture(diagram, number) for number in numbers}


def _hangs_left(graph: Graph, placed: dict[int, Box], node: int) -> bool:
    """Return whether the node lies left of a parent. Its number then goes on its left, away from the edge."""
    return any(placed[parent].x > placed[node].x for parent in graph.pred[node])


def _is_dashed(edge: Mapping[str, object]) -> bool:
    return bool(edge.get("duplicate") or edge.get("to_do"))


def svg(diagram: Diagram, last: int) -> str:
    graphs = _pictures_to_share_a_canvas(diagram, last)
    layouts = dict(zip(graphs, _place_all(list(graphs.values())), strict=True))
    graph, placed = graphs[last], layouts[last]
    boxes = [box for layout in layouts.values() for box in layout.values()]
    title = str(graph.graph["name"])
    key = "   ".join(f"{mark} {meaning}" for mark, meaning in legend_for(diagram, list(graphs.values())))
    widest = max(box.x + box.width / 2 for box in boxes)
    width = max(widest, _CHAR_WIDTH * max(cells(title), len(key))) + 32
    height = max(box.y + box.height for box in boxes) + 84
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
    parts += [element for node in placed for element in _svg_node(graph, placed, node)]
    return "\n".join([*parts, "</svg>\n"])


def _svg_node(graph: Graph, placed: dict[int, Box], node: int) -> Iterator[str]:
    data, box = graph.nodes[node], placed[node]
    if (number := data["step"]) is not None:
        side, anchor = (-1, "start") if _hangs_left(graph, placed, node) else (1, "end")
        corner = f'x="{box.x + side * box.width / 2:.1f}" y="{box.y - 3}" text-anchor="{anchor}"'
        yield f'<text {corner} fill="#555" font-size="10">({number})</text>'
    style = _DASHED if data["outcome"] in _UNFINISHED else ""
    if data["objective"] or data["is_present"]:
        style += ' stroke-width="2.5"'
    fill, stroke = "#fff3c4" if data["is_best"] else "white", "#0b57b0" if data["is_present"] else "black"
    shape = f'x="{box.x - box.width / 2:.1f}" y="{box.y}" width="{box.width:.1f}" height="{box.height}"'
    yield f'<rect {shape} rx="6" fill="{fill}" stroke="{stroke}"{style}/>'
    for k, line in enumerate(box.lines, 1):
        y, weight = box.y + k * _LINE_HEIGHT, ' font-weight="bold"' if k == 1 else ""
        yield f'<text x="{box.x:.1f}" y="{y}" text-anchor="middle"{weight}>{escape(line)}</text>'


def place_on_paper(graph: Graph) -> dict[int, Box]:
    """Return the box of each node on paper, where any unused room would make the type smaller."""
    lines = {node: _box_lines(graph, node) for node in graph}
    widths = {node: round(max(map(text_width, lines[node])) * _PIXELS_IN_A_MILLIMETRE) + 10 for node in graph}
    places, _ = placing.place(graph, lambda node: [widths[node]], _GAP // 2)
    boxes: dict[int, Box] = {}
    y = 0.0
    for depth in sorted({spot.depth for spot in places.values()}):
        level = [node for node, spot in places.items() if spot.depth == depth]
        y += _ROOM_FOR_ONE_EDGE if len(level) == 1 else _ROOM_FOR_EDGES
        boxes |= {node: Box(places[node].x, y, widths[node], lines[node]) for node in level}
        y += max(boxes[node].height for node in level)
    return boxes


def tikz(graph: Graph, legend: Legend) -> str:
    """Return LaTeX that draws the graph, scaled to fit the page, and its legend. It needs tikz and graphicx."""
    placed = place_on_paper(graph)
    width = max(box.x + box.width / 2 for box in placed.values())
    height = max(box.y + box.height for box in placed.values())
    scale = min(1.0, 1000 / width, 540 / height)
    lines = [
        rf"\begin{{tikzpicture}}[x=0.7pt, y=-0.7pt, scale={scale:.4f}, transform shape, font=\footnotesize,",
        "  every node/.style={draw, rounded corners=3pt, align=center, anchor=north, inner sep=3pt}]",
    ]
    for node, box in placed.items():
        data = graph.nodes[node]
        styles = ["dashed"] if data["outcome"] in _UNFINISHED else []
        if data["objective"]:
            styles.append("very thick")
        if data.get("is_best"):
            styles.append("fill=black!10")
        text = r"\\".join(map(escaping.latex, box.lines))
        lines.append(rf"\node[{','.join(styles)}] (n{node}) at ({box.x:.1f},{box.y}) {{{text}}};")
        if (number := data["step"]) is not None:
            side = "west" if _hangs_left(graph, placed, node) else "east"
            corner = f"anchor=south {side}, inner sep=1pt] at (n{node}.north {side})"
            lines.append(rf"\node[draw=none, {corner} {{\scriptsize ({number})}};")
    for parent, child, edge in graph.edges(data=True):
        style = "dashed" if _is_dashed(edge) else "ultra thick" if edge.get("forced") else ""
        lines.append(rf"\draw[{style}] (n{parent}.south) -- (n{child}.north);")
    key = r"\qquad ".join(escaping.latex(f"{mark} {meaning}") for mark, meaning in legend)
    return "\n".join([*lines, r"\end{tikzpicture}\par\medskip", rf"{{\footnotesize {key}}}"])


def dot(graph: Graph) -> str:
    lines = [f"digraph {escaping.dot(str(graph.graph['name']))} {{", "  node [shape=box, style=rounded];"]
    for node in graph:
        label = escaping.dot("\n".join(_box_lines(graph, node)))
        lines.append(f"  {node} [label={label}];")
    for parent, child, edge in graph.edges(data=True):
        style = "dashed" if edge.get("duplicate") else "bold" if edge.get("forced") else "solid"
        lines.append(f"  {parent} -> {child} [style={style}];")
    return "\n".join([*lines, "}\n"])


def graphml(graph: Graph) -> str:
    return "\n".join(['<?xml version="1.0" encoding="utf-8"?>', *networkx.generate_graphml(graph), ""])


def outline(graph: Graph) -> str:
    nodes = placing.depth_first(graph)
    return "\n".join("    " * depth + "   ".join(_box_lines(graph, node)) for node, depth, _ in nodes)
