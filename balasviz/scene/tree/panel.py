"""The panel that draws the branch tree in the terminal, with its root at the top."""

from collections import defaultdict
from typing import TypeAlias

from balasviz.explain.folding import Folding
from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import NONE, Moment
from balasviz.problem.errors import counted
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Drawing, Listing, Window
from balasviz.scene.spans import Line, Span, cells
from balasviz.scene.tree import node_text
from balasviz.scene.tree.fitting import Fitter, Picture
from balasviz.scene.tree.outline import Outline

ABOUT = (
    "The branch tree shows the search so far. Each node fixes more variables than its parent, and has the number "
    "of the step that first came to it. ▶ is where this step starts, ★ is a feasible solution, and ✗ is a closed "
    "branch, with the reason. '+2 nodes' stands for nodes that do not fit."
)
_FOOTER_MARGINS = 6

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

    def draw(self, frame: Frame, window: Window, lights_next: bool = False) -> Drawing | Listing:
        """Draw the tree, or write it as an outline. `lights_next` highlights the node that the step leads to."""
        if frame.skips_tree:
            return Drawing(self.title, [])
        folding = self.tree.folding(Moment(frame.number, frame.caption.moved), frame.final)

        # In a lesson or a zoomed panel, the key to the short names is not in view.
        fitter = self._full_names if frame.in_lesson or frame.is_zoomed else self._short_names
        fitter = fitter if frame.knows("z") else self._without_z
        lit = folding.next if lights_next else NONE
        if picture := fitter.picture(folding, window, lit):
            panel: Drawing | Listing = self._drawing(picture, folding, window)
            levels_above = len(folding.index.path_to(next(iter(picture.graph)))) - 1
        else:
            outline = Outline(folding, fitter.name, fitter.shows_z, window, lit)
            panel, levels_above = self._listing(outline, folding), outline.levels_above
        panel.footer = _footer(self.tree, frame, levels_above, window.width)
        return panel

    def _listing(self, outline: Outline, folding: Folding) -> Listing:
        """Return the outline as a list that keeps the present node in view. A click on a line goes to its step."""
        lines, deepest = outline.lines(), folding.path_onward()[-1]
        present = [k for k, line in enumerate(lines) if line.node == folding.here] or [0]
        below = [k for k, line in enumerate(lines) if line.node == deepest]
        return Listing(
            self.title,
            len(lines),
            lambda k: lines[k].text,
            focus=present[0],
            lines_after_focus=max(present + below) - present[0],
            target=lambda k: folding.facts(lines[k].node, True)["leads_to"],
        )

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

        drawn = _sheet_lines(sheet, window)
        return Drawing(self.title, drawn, [], lambda x, y: step_at.get((x, y)), chosen, (moved, 0))


def _footer(tree: Tree, frame: Frame, levels_above: int, width: int) -> Line:
    """Say how many levels are out of view above the picture. Then give as much of the legend as fits in `width`."""
    parts = [f"{counted(levels_above, 'level')} above"] if levels_above else []
    if not frame.in_lesson:  # A lesson explains the marks in its own words.
        if tree.new_after(frame.number):
            parts.append("(new): this stage")
        parts += [f"numbers: {tree.numbers_stand_for}", "★ feasible", "✗ closed"]
    while len(" · ".join(parts)) > width - _FOOTER_MARGINS and parts:
        parts.pop()
    return [Span(" · ".join(parts), "quiet")]
