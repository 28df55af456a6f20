"""Which nodes of a tree fit a window, in which style, and where they stand."""

from collections.abc import Callable, Collection
from itertools import islice
from typing import NamedTuple

from balasviz.explain.diagram import Graph
from balasviz.explain.folding import Folding
from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import NONE, Moment
from balasviz.scene.spans import Span
from balasviz.scene.tree import node_text, placing
from balasviz.scene.tree.node_text import AIRY, FLAT, NARROW, ROOMY, STYLES, Node, Style
from balasviz.scene.tree.placing import Place, Route

_SHORT_RUN = 60  # steps
_CELLS_FOR_A_NODE = 45  # about what opening one adds to a picture


def _top(style: Style, depth: int) -> int:
    return (depth - 1) * style.pitch + 2 if depth else 0


class Picture(NamedTuple):
    graph: Graph
    style: Style
    lines: dict[int, list[Span]]
    places: dict[int, Place]
    width: int

    def top_of(self, node: int) -> int:
        """The line on which its text starts."""
        return _top(self.style, self.places[node].depth)

    @property
    def height(self) -> int:
        return max(self.top_of(node) + len(lines) for node, lines in self.lines.items())


class _Steady(NamedTuple):
    style: Style
    places: dict[Route, Place]
    width: int


class Fitter:
    """For one run, and one way to name its variables."""

    def __init__(self, tree: Tree, name: Callable[[int], str], shows_z: bool = True) -> None:
        self.tree, self.name, self.shows_z = tree, name, shows_z
        self._steady: dict[tuple[int, int], _Steady | None] = {}
        self._history: list[tuple[Folding, Graph]] = []

    def picture(self, folding: Folding, width: int, height: int, lit: int = NONE) -> Picture:
        if not self.tree.keeps_places:
            return self._all_of_it(folding, width, height) or self._folded(folding, width, height, lit)
        if steady := self._steady_layout(width, height):
            graph = self.tree.unfolded(folding)
            places = {node: steady.places[route] for node, route in placing.routes(graph).items()}
            return Picture(
                graph, steady.style, self._lines(folding, graph, steady.style, lit), places, steady.width
            )
        return self._folded(folding, width, height, lit)

    def _lines(self, folding: Folding, graph: Graph, style: Style, lit: int = NONE) -> dict[int, list[Span]]:
        top, succ = next(iter(graph)), graph.succ
        return {
            node: node_text.lines_of(
                Node(
                    facts,
                    node == top,
                    bool(succ[node]),
                    node == folding.here != NONE,
                    node == lit != NONE,
                    self.shows_z,
                ),
                self.name,
                style,
            )
            for node, facts in graph.nodes.items()
        }

    def _laid_out(self, folding: Folding, graph: Graph, style: Style, lit: int = NONE) -> Picture:
        lines, top = self._lines(folding, graph, style, lit), next(iter(graph))
        places, width = placing.place(
            graph, lambda node: node_text.claims(lines[node], node == top, style), style.gap
        )
        return Picture(graph, style, lines, places, width)

    def _all_of_it(self, folding: Folding, width: int, height: int) -> Picture | None:
        """A tree that may grow in any way starts from a middling style, so that it changes style less often."""
        if len(self.tree.index.first_step) > _SHORT_RUN:
            return None
        graph = self.tree.unfolded(folding)
        pictures = (self._laid_out(folding, graph, style) for style in STYLES[STYLES.index(AIRY) :])
        return next((one for one in pictures if one.width <= width and one.height <= height), None)

    def _steady_layout(self, width: int, height: int) -> _Steady | None:
        """A short run is laid out once, with room for all that it will ever show, so that no node moves."""
        timeline = self.tree.timeline
        if not timeline.finished or timeline.count > _SHORT_RUN:
            return None
        if (width, height) not in self._steady:
            last = self.tree.folding(Moment(timeline.count - 1))
            graph, found = self.tree.unfolded(last), None
            for style in STYLES:
                picture = self._laid_out(last, graph, style)
                if (
                    picture.width <= width
                    and picture.height <= height
                    and (found := self._for_all_steps(style, width, height))
                ):
                    break
            self._steady[width, height] = found
        return self._steady[width, height]

    def _for_all_steps(self, style: Style, width: int, height: int) -> _Steady | None:
        self._history = self._history or self.tree.history()
        pictures, tallest = [], 0
        for folding, graph in self._history:
            lines, claims = self._lines(folding, graph, style), {}
            for node, route in placing.routes(graph).items():
                depth = len(route) - 1
                claims[route] = node_text.claims(lines[node], not depth, style)
                tallest = max(tallest, len(lines[node]) + _top(style, depth))
            pictures.append(claims)
        places, needed = placing.place_for_all(self.tree.new_graph(), pictures, style.gap)
        return _Steady(style, places, needed) if needed <= width and tallest <= height else None

    def _folded(self, folding: Folding, width: int, height: int, lit: int) -> Picture:
        """As much of the way down to the present node as fits, and then as many of the subtrees beside it."""
        style = (
            ROOMY
            if width >= 60 and height >= 20
            else NARROW
            if height >= 13 or width < 30 < height * 3
            else FLAT
        )
        levels = max(1, (height - 3) // style.pitch)
        line = folding.index.ancestry(folding.here) if folding.path else [folding.root]
        if folding.next != NONE and folding.here in (onward := folding.index.ancestry(folding.next)):
            line = onward[: len(line) + 1]

        def tried(top: int, opened: Collection[int], style: Style) -> Picture:
            return self._laid_out(folding, self.tree.showing(folding, opened, top), style, lit)

        def fits(picture: Picture) -> bool:
            return picture.width <= width and picture.height <= height

        shown = min(len(line) - 1, levels, max(1, width // 5 - 1))
        if not fits(best := tried(line[-1 - shown], line[:-1], style)):
            style = style._replace(most_names=2)  # shorter labels, before fewer levels
        while not fits(best) and not fits(best := tried(line[-1 - shown], line[:-1], style)) and shown > 1:
            shown -= max(1, (best.width - width) // 6) if shown > 4 else 1
            shown = max(shown, 1)
        top = line[-1 - shown]
        if not fits(best):
            return tried(top, line[:-1], STYLES[-1])
        others = (node for node in folding.by_interest(top, levels) if node not in line[:-1])
        more = list(islice(others, most := width * height // _CELLS_FOR_A_NODE))
        low, high = 0, len(more)
        for _ in range(3):  # a few tries come near enough
            count = high if high <= 2 or high == len(more) < most else (low + high + 1) // 2
            if low == high:
                break
            if fits(picture := tried(top, {*line[:-1], *more[:count]}, style)):
                best, low = picture, count
            else:
                high = count - 1
        return best
