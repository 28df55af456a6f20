"""The branch tree as a graphic: a disc for each node, under the decision that leads to it."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from balasviz.explain.diagram import Graph
from balasviz.explain.folding import Folding
from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import Moment
from balasviz.scene import graphics
from balasviz.scene.frame import Frame
from balasviz.scene.spans import Line, Span, cells
from balasviz.scene.tree import node_text, placing
from balasviz.scene.tree.placing import Route

MOST_STEADY_STEPS, MOST_STEADY_NODES = 120, 64  # A run within these limits keeps one layout throughout.
_MOST_IN_A_FOLDED_TREE = 20
_STYLE = node_text.ROOMY._replace(reason_width=14, most_names=3)

# These sizes are in pixels.
_CHAR_WIDTH, _LINE_HEIGHT, _LEVEL_HEIGHT = 7, 13, 62
_DISC, _GAP, _TOP_MARGIN, _BOTTOM_MARGIN = 26, 8, 18, 6

# A layout has the centre (x, y) of each node's disc, and the picture's width and height.
_Layout: TypeAlias = tuple[dict[Route, tuple[int, int]], int, int]


class _NodeText(NamedTuple):
    label: Span
    endings: Line  # Each span is one line of the node's outcome.
    is_leaf: bool

    @property
    def widths(self) -> list[int]:
        """Return the node's width in pixels on its own level, and on the next level if its text reaches down there."""
        label = max(_DISC, _CHAR_WIDTH * cells(self.label.text))
        endings = _CHAR_WIDTH * max((cells(line.text) for line in self.endings), default=0)
        if not self.is_leaf:  # The endings stand on one side of the disc, which must stay in the middle.
            return [max(label, _DISC + 2 * endings)]
        return [max(label, endings), endings] if len(self.endings) > 1 else [max(label, endings)]

    def bottom(self, depth: int) -> int:
        """Return the height in pixels that a picture needs to show this node, and the text under it, at this depth."""
        text_height = _LINE_HEIGHT * len(self.endings) if self.is_leaf else 0
        return _TOP_MARGIN + depth * _LEVEL_HEIGHT + _DISC // 2 + text_height + _BOTTOM_MARGIN


def _look(facts: node_text.Facts) -> graphics.Look:
    outcome = facts["outcome"]
    if facts["objective"]:
        return "best" if facts["is_best"] else "solution"
    if outcome in ("gap", "open") or (outcome in ("to do", "folded") and facts["unfinished"]):
        return "waiting"
    if outcome == "to do":
        return "to-do"
    if outcome == "closed":
        return "closed"
    return "done" if facts["is_done"] else "plain"


class TreeGraphicMaker:
    def __init__(self, tree: Tree, name: Callable[[int], str], shows_z: bool) -> None:
        """`name` names a variable. If the run is short, lay out all its steps now, so that no node ever moves."""
        self._tree, self._name, self._shows_z = tree, name, shows_z
        tree.timeline.advance(MOST_STEADY_STEPS)
        is_short = tree.timeline.finished and tree.timeline.count <= MOST_STEADY_STEPS
        self._steady = self._layout(tree.history()) if is_short and tree.size <= MOST_STEADY_NODES else None

    def _text(self, folding: Folding, graph: Graph, node: int) -> _NodeText:
        facts = graph.nodes[node]
        label = Span(node_text.label(facts, self._name, _STYLE), node_text.label_role(facts))
        endings = node_text.endings(facts, _STYLE, node == folding.here, self._shows_z)
        return _NodeText(label, endings, is_leaf=not graph.succ[node])

    def _layout(self, pictures: list[tuple[Folding, Graph]]) -> _Layout:
        """Return each disc's centre (x, y), and a width and height, with room for every one of these pictures."""
        texts = [
            {route: self._text(folding, graph, node) for node, route in placing.routes(graph).items()}
            for folding, graph in pictures
        ]
        widths = ({route: text.widths for route, text in picture.items()} for picture in texts)
        places, width = placing.place_for_all(self._tree.new_graph(), widths, _GAP)
        height = max(text.bottom(len(route) - 1) for picture in texts for route, text in picture.items())
        centres = {}
        for route, (x, depth) in places.items():
            centres[route] = (x + _GAP, _TOP_MARGIN + depth * _LEVEL_HEIGHT)
        return centres, width + 2 * _GAP, height

    def graphic(self, frame: Frame, title: str, lights_next: bool) -> graphics.Tree:
        """Return the tree at this frame, folded if it is large. `lights_next` marks the node that the step leads to."""
        tree = self._tree
        folding = tree.folding(Moment(frame.number, frame.caption.moved), frame.final)
        graph = tree.unfolded(folding) if self._steady else tree.folded(folding, _MOST_IN_A_FOLDED_TREE)
        centres, width, height = self._steady or self._layout([(folding, graph)])
        nodes = []
        for node, route in placing.routes(graph).items():
            facts, (label, endings, is_leaf) = graph.nodes[node], self._text(folding, graph, node)
            drawn = graphics.TreeNode(
                tuple(j for decisions in route[1:] for j in decisions),
                *centres[route],
                parent=centres.get(route[:-1]),
                label=label.plus("changed") if lights_next and node == folding.next else label,
                number="" if facts["step"] is None else str(facts["step"]),
                endings=endings,
                is_leaf=is_leaf,
                look=_look(facts),
                is_on_path=facts["on_path"],
                is_here=node == folding.here,
                goal=facts["leads_to"],
            )
            nodes.append(drawn)
        return graphics.Tree(title, [], width, height, nodes)
