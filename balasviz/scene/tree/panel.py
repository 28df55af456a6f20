"""The panel that draws the branch tree in the terminal, with its root at the top."""

from collections import defaultdict
from collections.abc import Callable
from typing import TypeAlias

from balasviz.explain.folding import Folding
from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import NONE, Moment
from balasviz.problem.errors import counted
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Drawing, Window
from balasviz.scene.spans import Line, Span, cells, width_of
from balasviz.scene.tree import node_text
from balasviz.scene.tree.fitting import Fitter, Picture

_LEAST_HEIGHT = 5  # A lower window shows only the decisions that lead to the present node, on one line.
# Each kind of branch has three glyphs: a line across, and the corners over a left child and a right child.
_LIGHT, _HEAVY, _DASHED = "─┌┐", "━┏┓", "╌┌┐"
# The glyph where a stem meets its branches depends on the sides to which they go, and on which side is heavy, if any.
_JUNCTIONS = {
    ("down",): {"": "│", "down": "┃"},
    ("left",): {"": "┘", "left": "┛"},
    ("right",): {"": "└", "right": "┗"},
    ("left", "right"): {"": "┴", "left": "┹", "right": "┺"},
}

_Sheet: TypeAlias = defaultdict[int, dict[int, Span]]  # `sheet[y][x]` is the text that starts at (x, y).


def _sheet_lines(sheet: _Sheet, window: Window) -> list[Line]:
    lines = []
    for y in range(max(sheet, default=-1) + 1):
        line, end = [], 0
        for x, piece in sorted(sheet[y].items()):
            line += [Span(" " * (x - end)), *window.in_charset([piece])]
            end = max(x, end) + cells(line[-1].text)
        lines.append(line)
    return lines


def _branch_style(facts: node_text.Facts) -> tuple[str, str]:
    if facts["on_path"]:
        return _HEAVY, "focus"
    if facts["outcome"] == "to do":
        return _DASHED, "border"
    return _LIGHT, "border" if facts["is_done"] else "quiet"


def _draw_branches(sheet: _Sheet, picture: Picture, node: int, margin: int) -> None:
    """Draw the lines from a node down to its children. The picture starts `margin` cells from the sheet's left."""
    children, x = list(picture.graph.succ[node]), picture.places[node].x + margin
    child_xs = [picture.places[child].x + margin for child in children]
    y = picture.top_of(children[0]) - 1
    sides, heavy_side, stem_role = set(), "", "border"
    for child, child_x in zip(children, child_xs, strict=True):
        facts = picture.graph.nodes[child]
        glyphs, role = _branch_style(facts)
        across, left_corner, right_corner = tuple(glyphs)
        side = "down"
        if child_x != x:
            side, corner = ("left", left_corner) if child_x < x else ("right", right_corner)
            # The line across ends at the nearest sibling on the way to the parent, or else at the parent.
            between = [other for other in child_xs if min(x, child_x) < other < max(x, child_x)]
            end = min(between, key=lambda other: abs(other - child_x), default=x)
            sheet[y][child_x] = Span(corner if child in (children[0], children[-1]) else "┬", role)
            if length := abs(end - child_x) - 1:
                sheet[y][min(child_x, end) + 1] = Span(across * length, role)
        sides.add(side)
        if facts["on_path"]:
            heavy_side, stem_role = side, role
        elif stem_role == "border":
            stem_role = role
    junction = "┼" if "down" in sides and len(sides) > 1 else _JUNCTIONS[tuple(sorted(sides))][heavy_side]
    sheet[y][x] = Span(junction, stem_role)
    below_text = picture.top_of(node) + len([line for line in picture.lines[node] if line.text])
    for line in range(below_text, y):
        sheet[line][x] = Span("┃" if heavy_side else "│", stem_role)


class TreePanel:
    """Draws the tree of one run. Use the same object for every frame, because it keeps the layout of a short run."""

    def __init__(self, tree: Tree, title: str = "Branch tree") -> None:
        self.tree, self.title = tree, title
        self._full_names = Fitter(tree, tree.words.name)
        self._short_names = Fitter(tree, tree.words.short_name)
        self._without_z = Fitter(tree, tree.words.name, shows_z=False)

    def draw(self, frame: Frame, window: Window, lights_next: bool = False) -> Drawing:
        """Draw the tree, or one line if no tree fits. `lights_next` highlights the node that the step leads to."""
        if frame.skips_tree:
            return Drawing(self.title, [])
        folding = self.tree.folding(Moment(frame.number, frame.caption.moved), frame.final)
        # In a lesson or a zoomed panel, the key to the short names is not in view.
        fitter = self._full_names if frame.in_lesson or frame.is_zoomed else self._short_names
        fitter = fitter if frame.knows("z") else self._without_z
        if window.height >= _LEAST_HEIGHT:
            picture = fitter.picture(folding, window, lit=folding.next if lights_next else NONE)
            if picture.fits(window):
                return self._drawing(picture, folding, window)
        line = window.in_charset(_path_line(folding, fitter.name, window.width))
        return Drawing(self.title, [line], self._totals(folding, window.width))

    def _totals(self, folding: Folding, width: int, levels_above: int = 0) -> Line:
        """Return the footer: the best z, and then, if they fit, the counts of nodes and of levels hidden above."""
        size, best = folding.size_and_best(folding.root)
        line = [] if best is None else [Span(f"★ {self.tree.words.z(best)}", "solution")]
        for text in counted(size, "node"), f"{counted(levels_above, 'level')} above" if levels_above else "":
            longer = [*line, Span(f" · {text}" if line else text, "quiet")]
            if text and width_of(longer) <= width - 6:
                line = longer
        return line

    def _drawing(self, picture: Picture, folding: Folding, window: Window) -> Drawing:
        """Draw the picture in the middle of the window. A click on a node, or scrolling to it, chooses its step."""
        sheet: _Sheet = defaultdict(dict)
        graph, margin = picture.graph, (window.width - picture.width) // 2
        step_at: dict[tuple[int, int], int] = {}  # A click at (x, y) leads to this step.
        for node, lines in picture.lines.items():
            step = graph.nodes[node]["leads_to"]
            for y, line in enumerate([line for line in lines if line.text], picture.top_of(node)):
                left = picture.places[node].x + margin - cells(line.text) // 2
                sheet[y][left] = line
                if step is not None:
                    for x in range(left, left + cells(line.text)):
                        step_at.setdefault((x, y), step)
            if graph.succ[node]:
                _draw_branches(sheet, picture, node, margin)

        steps = sorted({*step_at.values(), folding.moment.number})
        present = steps.index(folding.moment.number)
        moved = max(0, min(present + window.down, len(steps) - 1)) - present
        chosen = steps[present + moved] if moved else None
        for node, lines in picture.lines.items():
            if moved and lines[0].text and graph.nodes[node]["leads_to"] == chosen:
                left = picture.places[node].x + margin - cells(lines[0].text) // 2
                sheet[picture.top_of(node)][left] = lines[0].plus("cursor")

        levels_above = len(folding.index.path_to(next(iter(graph)))) - 1
        is_partial = levels_above or any(graph.nodes[node]["folded"] for node in graph)
        footer = self._totals(folding, window.width, levels_above) if is_partial else []
        drawn, more = _sheet_lines(sheet, window), "↑" if levels_above else ""
        return Drawing(self.title, drawn, footer, lambda x, y: step_at.get((x, y)), chosen, (moved, 0), more)


def _path_line(folding: Folding, name: Callable[[int], str], width: int) -> Line:
    """Write the last decisions that fit in `width` on the path to the present node, or at the end to the best node."""
    labels = [Span("start", "quiet")]
    for node in (folding.path or folding.path_to_best())[1:]:
        edge = folding.index.edges[node]
        text = node_text.decision_text(edge.fixed, name, node_text.NARROW)
        labels.append(Span(text, "forced" if edge.forced else ""))
    if folding.path:
        line = [Span(f" ▶ {folding.moment.number}", "key")]
    else:
        line = [Span(" ★", "solution") if folding.best is not None else Span(" ✗", "violated")]
    for label in reversed(labels):
        if width_of(line) + cells(label.text) + len(" … ━ ") > width:
            return [Span(" …", "quiet"), *line]
        line = [Span(" " if label is labels[0] else " ━ ", "focus"), label, *line]
    return line
