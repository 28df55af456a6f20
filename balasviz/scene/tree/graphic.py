"""The branch tree as a graphic: a disc for each node, under the decision that leads to it."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple

from balasviz.explain.diagram import Graph
from balasviz.explain.folding import Folding
from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import NONE, Moment
from balasviz.scene import graphics
from balasviz.scene.frame import Frame
from balasviz.scene.spans import Line, Span, cells
from balasviz.scene.tree import node_text, placing
from balasviz.scene.tree.placing import Place, Route

MOST_STEADY_STEPS, MOST_STEADY_NODES = 120, 64
_MOST_IN_A_FOLDED_TREE = 20
_STYLE = node_text.ROOMY._replace(reason_width=11, most_names=3)
_CHAR, _LINE, _LEVEL, _DISC, _GAP, _MARGIN = 7, 13, 62, 26, 8, 18  # pixels


class _Words(NamedTuple):
    label: Span
    endings: Line
    is_leaf: bool

    @property
    def claims(self) -> list[int]:
        """The width that it takes on its own level, and on the next if its endings reach that."""
        label = max(_DISC, _CHAR * cells(self.label.text))
        endings = _CHAR * max((cells(line.text) for line in self.endings), default=0)
        if not self.is_leaf:
            return [max(label, _DISC + 2 * endings)]
        return [max(label, endings), *([endings] if self.endings[1:] else [])]

    def bottom(self, depth: int) -> int:
        return _MARGIN + depth * _LEVEL + _DISC // 2 + 6 + (_LINE * len(self.endings) if self.is_leaf else 0)


class _Layout(NamedTuple):
    places: Mapping[Route, Place]
    width: int
    height: int


def _look(
    facts: Mapping[str, Any],
) -> Literal["plain", "done", "to-do", "closed", "waiting", "solution", "best"]:
    if facts["objective"]:
        return "best" if facts["is_best"] else "solution"
    if facts["outcome"] in ("gap", "open") or (
        facts["outcome"] in ("to do", "folded") and facts["unfinished"]
    ):
        return "waiting"
    if facts["outcome"] == "to do":
        return "to-do"
    return "closed" if facts["outcome"] == "closed" else "done" if facts["is_done"] else "plain"


class TreeGraphicMaker:
    """For one run, and one way to word its nodes. A short run is laid out once, so that no node moves."""

    def __init__(self, tree: Tree, name: Callable[[int], str], shows_z: bool) -> None:
        self._tree, self._name, self._shows_z = tree, name, shows_z
        tree.timeline.advance(MOST_STEADY_STEPS)
        is_short = tree.timeline.finished and tree.timeline.count <= MOST_STEADY_STEPS
        self._steady = self._layout(tree.history()) if is_short and tree.size <= MOST_STEADY_NODES else None

    def _words(self, folding: Folding, graph: Graph, node: int) -> _Words:
        facts = graph.nodes[node]
        told = node_text.Node(facts, is_here=node == folding.here, shows_z=self._shows_z)
        text = node_text.label(facts, self._name, _STYLE) if facts["fixed"] else ""
        return _Words(
            Span(text, node_text.label_role(told)), node_text.endings_of(told, _STYLE), not graph.succ[node]
        )

    def _layout(self, pictures: list[tuple[Folding, Graph]]) -> _Layout:
        worded = [
            {route: self._words(folding, graph, node) for node, route in placing.routes(graph).items()}
            for folding, graph in pictures
        ]
        claims = ({route: words.claims for route, words in one.items()} for one in worded)
        places, width = placing.place_for_all(self._tree.new_graph(), claims, _GAP)
        height = max(words.bottom(len(route) - 1) for one in worded for route, words in one.items())
        return _Layout(places, width + 2 * _GAP, height)

    def draft(self, frame: Frame, title: str, lights_next: bool) -> graphics.Tree:
        folding = self._tree.folding(Moment(frame.number, frame.caption.moved), frame.final)
        graph = (
            self._tree.unfolded(folding)
            if self._steady
            else self._tree.folded(folding, _MOST_IN_A_FOLDED_TREE)
        )
        places, width, height = self._steady or self._layout([(folding, graph)])

        def centre(route: Route) -> tuple[int, int]:
            return places[route].x + _GAP, _MARGIN + places[route].depth * _LEVEL

        nodes = []
        for node, route in placing.routes(graph).items():
            facts, (label, endings, is_leaf) = graph.nodes[node], self._words(folding, graph, node)
            nodes.append(
                graphics.TreeNode(
                    tuple(j for decisions in route[1:] for j in decisions),
                    *centre(route),
                    parent=centre(route[:-1]) if route[1:] else None,
                    label=label.plus("changed") if lights_next and node == folding.next != NONE else label,
                    number="" if facts["step"] is None else str(facts["step"]),
                    endings=endings,
                    is_leaf=is_leaf,
                    look=_look(facts),
                    is_on_path=facts["on_path"],
                    is_here=node == folding.here != NONE,
                    goal=facts["leads_to"],
                )
            )
        return graphics.Tree(title, [], width, height, nodes)
