"""Chooses which nodes of a tree to show in a window, in which style, and where they stand."""

from collections.abc import Callable, Iterable
from functools import cache
from itertools import islice
from typing import NamedTuple, TypeAlias

from balasviz.explain.diagram import Graph
from balasviz.explain.folding import Folding
from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import NONE, Moment
from balasviz.scene.panels import Window
from balasviz.scene.spans import Span
from balasviz.scene.tree import node_text, placing
from balasviz.scene.tree.node_text import AIRY, ROOMY, STYLES, Style
from balasviz.scene.tree.placing import Place, Route

_SHORT_RUN = 60  # A tree is always folded beyond this many steps, or nodes if it can grow freely.

_LEAST_FOLDED_WIDTH, _LEAST_FOLDED_HEIGHT = (
    60,
    20,
)  # In a smaller window, an outline shows more than a folded tree.

# These estimates guide the search for a folded tree that fits.
_LINES_BESIDES_LEVELS = 3
_LEAST_LEVEL_WIDTH, _USUAL_LEVEL_WIDTH = 5, 6  # Each level of a path adds about this much to the width.
_FEW_LEVELS = 4  # From this many levels down, they are dropped one at a time.
_NODE_AREA = 45  # Opening a node adds about this many cells to a picture.
_TRIES = 3  # A few steps of bisection come near enough.

# One style, one set of places and one width serve for all the steps of a run, so that no node moves.
_SteadyLayout: TypeAlias = tuple[Style, dict[Route, Place], int]


def _top(style: Style, depth: int) -> int:
    """Return the line of the picture on which the text of a node at this depth starts."""
    return (depth - 1) * style.pitch + 2 if depth else 0


class Picture(NamedTuple):
    """A tree that is laid out in terminal cells. `lines` has the text of each node."""

    graph: Graph
    style: Style
    lines: dict[int, list[Span]]
    places: dict[int, Place]
    width: int

    def top_of(self, node: int) -> int:
        return _top(self.style, self.places[node].depth)

    def fits(self, window: Window) -> bool:
        bottoms = (self.top_of(node) + len(lines) for node, lines in self.lines.items())
        return self.width <= window.width and max(bottoms) <= window.height


class Fitter:
    """Fits the tree of one run into windows. A `folding` is that tree at one moment, and `name` names a variable."""

    def __init__(self, tree: Tree, name: Callable[[int], str], shows_z: bool = True) -> None:
        self.tree, self.name, self.shows_z = tree, name, shows_z
        self._steady: dict[tuple[int, int], _SteadyLayout | None] = {}
        self._history = cache(tree.history)  # It is called only once the run has finished.

    def picture(self, folding: Folding, window: Window, lit: int) -> Picture | None:
        """Lay out the whole tree, or else a folded one. Return None if neither fits. `lit` is a node to highlight."""
        if not self.tree.keeps_places:
            return self._whole(folding, window) or self._folded(folding, window, lit)
        if steady := self._steady_layout(window):
            style, place_of_route, width = steady
            graph = self.tree.unfolded(folding)
            places = {node: place_of_route[route] for node, route in placing.routes(graph).items()}
            return Picture(graph, style, self._lines(folding, graph, style, lit), places, width)
        return self._folded(folding, window, lit)

    def _lines(self, folding: Folding, graph: Graph, style: Style, lit: int = NONE) -> dict[int, list[Span]]:
        """Return the lines of text of each node in the graph. `lit` is a node to highlight."""
        name, shows_z, here = self.name, self.shows_z, folding.here
        return {node: node_text.lines_of(graph, node, name, style, shows_z, here, lit) for node in graph}

    def _laid_out(self, folding: Folding, graph: Graph, style: Style, lit: int = NONE) -> Picture:
        """Return a picture of the graph in this style, however large it is. `lit` is a node to highlight."""
        lines, top = self._lines(folding, graph, style, lit), next(iter(graph))
        widths = {node: node_text.widths_by_level(lines[node], node == top, style) for node in lines}
        return Picture(graph, style, lines, *placing.place(graph, widths.__getitem__, style.gap))

    def _whole(self, folding: Folding, window: Window) -> Picture | None:
        """Return the unfolded tree in the roomiest style that fits, or None if it is too large."""
        if len(self.tree.index.first_step) > _SHORT_RUN:
            return None
        graph = self.tree.unfolded(folding)
        # This tree may grow in any way. Skipping the roomiest styles makes it change its style less often.
        pictures = (self._laid_out(folding, graph, style) for style in STYLES[STYLES.index(AIRY) :])
        return next((picture for picture in pictures if picture.fits(window)), None)

    def _steady_layout(self, window: Window) -> _SteadyLayout | None:
        """Return the roomiest layout that fits every step of a short, finished run, or None. Cache it by size."""
        timeline = self.tree.timeline
        if not timeline.finished or timeline.count > _SHORT_RUN:
            return None
        if (size := (window.width, window.height)) not in self._steady:
            last = self.tree.folding(Moment(timeline.count - 1))
            graph = self.tree.unfolded(last)
            # Trying the last step alone is a quick way to reject a style.
            styles = (style for style in STYLES if self._laid_out(last, graph, style).fits(window))
            layouts = (self._layout_for_all_steps(style, window) for style in styles)
            self._steady[size] = next(filter(None, layouts), None)
        return self._steady[size]

    def _layout_for_all_steps(self, style: Style, window: Window) -> _SteadyLayout | None:
        """Return one layout in this style with room for the tree at every step, or None if it exceeds the window."""
        pictures, height = [], 0
        for folding, graph in self._history():
            lines, widths = self._lines(folding, graph, style), {}
            for node, route in placing.routes(graph).items():
                depth = len(route) - 1
                widths[route] = node_text.widths_by_level(lines[node], depth == 0, style)
                height = max(height, _top(style, depth) + len(lines[node]))
            pictures.append(widths)
        places, width = placing.place_for_all(self.tree.new_graph(), pictures, style.gap)
        return (style, places, width) if width <= window.width and height <= window.height else None

    def _folded(self, folding: Folding, window: Window, lit: int) -> Picture | None:
        """Show as much of the path to the present node as fits, and then open as many nodes beside it as fit."""
        if window.width < _LEAST_FOLDED_WIDTH or window.height < _LEAST_FOLDED_HEIGHT:
            return None
        style, path = ROOMY, folding.path_onward()
        most_levels = max(1, (window.height - _LINES_BESIDES_LEVELS) // style.pitch)

        def draw(levels: int, style: Style, also_open: Iterable[int] = ()) -> Picture:
            """Lay out the last `levels` levels of the path, with the nodes in `also_open` unfolded as well."""
            graph = self.tree.graph_of(folding, {*path[:-1], *also_open}, top=path[-1 - levels])
            return self._laid_out(folding, graph, style, lit)

        levels = min(len(path) - 1, most_levels, max(1, window.width // _LEAST_LEVEL_WIDTH - 1))
        picture = draw(levels, style)
        if not picture.fits(window):  # Try shorter labels before fewer levels.
            style = style._replace(most_names=2)
            picture = draw(levels, style)
        while not picture.fits(window):
            if levels <= 1:
                return None
            excess = (picture.width - window.width) // _USUAL_LEVEL_WIDTH if levels > _FEW_LEVELS else 1
            levels = max(1, levels - max(1, excess))
            picture = draw(levels, style)
        top = path[-1 - levels]
        others = (node for node in folding.nodes_to_open(top, most_levels) if node not in path[:-1])
        return _open_most(others, lambda nodes: draw(levels, style, nodes), window) or picture


def _open_most(nodes: Iterable[int], draw: Callable[[list[int]], Picture], window: Window) -> Picture | None:
    """Bisect for how many of the first `nodes` can be unfolded within the window. Return the fullest such picture.

    `draw` lays out the tree with the given nodes unfolded. Return None if no picture that was tried fits.
    """
    most = window.width * window.height // _NODE_AREA
    candidates = list(islice(nodes, most))
    best, low, high = None, 0, len(candidates)
    for _ in range(_TRIES):
        if low == high:
            break
        may_all_fit = high <= 2 or high == len(candidates) < most
        count = high if may_all_fit else (low + high + 1) // 2
        picture = draw(candidates[:count])
        if picture.fits(window):
            best, low = picture, count
        else:
            high = count - 1
    return best
