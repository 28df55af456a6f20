"""The panel of the branch tree, drawn from the top down."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from balasviz.explain.folding import Folding
from balasviz.explain.tree import Tree
from balasviz.explain.tree_index import NONE, Moment
from balasviz.problem.errors import counted
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Drawing, Window
from balasviz.scene.spans import Line, Span, cells, width_of
from balasviz.scene.tree import node_text
from balasviz.scene.tree.fitting import Fitter, Picture

_LEAST_HEIGHT = 5  # below this, only the way to the present node is shown
# A branch's glyphs, by its weight: across, down, and the corners over a left and a right child.
_LIGHT, _HEAVY, _DASHED = "─│┌┐", "━┃┏┓", "╌╎┌┐"


class _Spot(NamedTuple):
    x: int
    y: int
    width: int
    step: int


class _Sheet:
    """Text at places on a grid."""

    def __init__(self, window: Window) -> None:
        self._window = window
        self._pieces: defaultdict[int, dict[int, Span]] = defaultdict(dict)

    def put(self, x: int, y: int, span: Span) -> None:
        if span.text:
            self._pieces[y][x] = self._window.in_charset([span])[0]

    def lines(self) -> list[Line]:
        lines = []
        for y in range(max(self._pieces, default=-1) + 1):
            line, at = [], 0
            for x, span in sorted(self._pieces[y].items()):
                line += [Span(" " * (x - at)), span]
                at = max(x, at) + cells(span.text)
            lines.append(line)
        return lines


def _draw_branches(sheet: _Sheet, picture: Picture, node: int, margin: int) -> None:
    graph, places = picture.graph, picture.places
    children, x = list(graph.succ[node]), places[node].x + margin
    y = picture.top_of(children[0]) - 1
    heavy, sides, stem = "", set(), "border"
    for child in children:
        facts, to = graph.nodes[child], places[child].x + margin
        glyphs = _HEAVY if facts["on_path"] else _DASHED if facts["outcome"] == "to do" else _LIGHT
        role = "focus" if facts["on_path"] else "border" if facts["is_done"] or glyphs == _DASHED else "quiet"
        side = "left" if to < x else "right" if to > x else "down"
        if side != "down":
            corner = glyphs[2] if side == "left" else glyphs[3]
            others = [
                places[other].x + margin
                for other in children
                if min(x, to) < places[other].x + margin < max(x, to)
            ]
            is_outermost = child in (children[0], children[-1])
            end = (min if side == "left" else max)(others, default=x)
            sheet.put(to, y, Span(corner if is_outermost else "┬", role))
            sheet.put(min(to, end) + 1, y, Span(glyphs[0] * (abs(end - to) - 1), role))
        sides.add(side)
        if facts["on_path"]:
            heavy, stem = side, role
        elif stem == "border":
            stem = role
    sheet.put(x, y, Span(_junction(sides, heavy), stem))
    below_text = picture.top_of(node) + len([line for line in picture.lines[node] if line.text])
    for line in range(below_text, y):
        sheet.put(x, line, Span("┃" if heavy else "│", stem))


def _junction(sides: set[str], heavy: str) -> str:
    if sides == {"down"}:
        return "┃" if heavy else "│"
    if "down" in sides:
        return "┼"
    if len(sides) == 2:
        return {"left": "┹", "right": "┺", "": "┴"}[heavy]
    if "left" in sides:
        return "┛" if heavy else "┘"
    return "┗" if heavy else "└"


class TreePanel:
    """One for each run, since it keeps the layout of a short one."""

    def __init__(self, tree: Tree, title: str = "Branch tree") -> None:
        self.tree, self.title = tree, title
        self._fitters = {True: Fitter(tree, tree.words.name), False: Fitter(tree, tree.words.short_name)}
        self._without_z = Fitter(tree, tree.words.name, shows_z=False)

    def draw(self, frame: Frame, window: Window, lights_next: bool = False) -> Drawing:
        if frame.hurried:
            return Drawing(self.title, [])
        folding = self.tree.folding(Moment(frame.number, frame.caption.moved), frame.final)
        fitter = self._fitters[frame.in_lesson or frame.roomy]  # there, no key to short labels is in view
        fitter = fitter if frame.knows("z") else self._without_z
        if window.height >= _LEAST_HEIGHT:
            picture = fitter.picture(
                folding, window.width, window.height, folding.next if lights_next else NONE
            )
            if picture.width <= window.width and picture.height <= window.height:
                return self._drawn(picture, folding, window)
        return Drawing(
            self.title, [self._trail(folding, fitter.name, window)], self._totals(folding, window.width)
        )

    def _totals(self, folding: Folding, width: int, above: int = 0) -> Line:
        """The best value goes first, so that it is never cut off."""
        size, best = folding.total(folding.root)
        line = [] if best is None else [Span(f"★ {self.tree.words.z(best)}", "solution")]
        for text in counted(size, "node"), f"{counted(above, 'level')} above" if above else "":
            longer = [*line, Span(f" · {text}" if line else text, "quiet")]
            line = longer if text and width_of(longer) <= width - 6 else line
        return line

    def _drawn(self, picture: Picture, folding: Folding, window: Window) -> Drawing:
        graph, sheet, margin = picture.graph, _Sheet(window), (window.width - picture.width) // 2
        spots: list[_Spot] = []
        for node, lines in picture.lines.items():
            step, top = graph.nodes[node]["leads_to"], picture.top_of(node)
            for y, line in enumerate([line for line in lines if line.text], top):
                width = cells(line.text)
                sheet.put(x := picture.places[node].x + margin - width // 2, y, line)
                if step is not None:
                    spots.append(_Spot(x, y, width, step))
            if graph.succ[node]:
                _draw_branches(sheet, picture, node, margin)

        steps = sorted({spot.step for spot in spots} | {folding.moment.number})
        home = steps.index(folding.moment.number)
        at = max(0, min(home + window.down, len(steps) - 1))
        chosen = None if at == home else steps[at]
        for node, lines in () if chosen is None else picture.lines.items():
            if graph.nodes[node]["leads_to"] == chosen:
                x = picture.places[node].x + margin - cells(lines[0].text) // 2
                sheet.put(x, picture.top_of(node), lines[0].plus("cursor"))

        def goal_at(x: int, y: int) -> int | None:
            return next((spot.step for spot in spots if spot.y == y and 0 <= x - spot.x < spot.width), None)

        above = len(folding.index.ancestry(next(iter(graph)))) - 1
        is_partial = above or any(graph.nodes[node]["folded"] for node in graph)
        footer = self._totals(folding, window.width, above) if is_partial else []
        return Drawing(
            self.title, sheet.lines(), footer, goal_at, chosen, (at - home, 0), "↑" if above else ""
        )

    def _trail(self, folding: Folding, name: Callable[[int], str], window: Window) -> Line:
        """The decisions down to the present node, or at the end to the best one. The earliest give way."""
        index, style = folding.index, node_text.NARROW
        labels = [
            Span(
                node_text.label({"fixed": edge.fixed, "forced": ""}, name, style),
                "forced" if edge.forced else "",
            )
            for edge in map(index.edges.__getitem__, (folding.path or folding.way_to_best())[1:])
        ]
        if folding.path:
            line = [Span(f" ▶ {folding.moment.number}", "key")]
        else:
            line = [Span(" ★", "solution") if folding.best is not None else Span(" ✗", "violated")]
        for label in reversed([Span("start", "quiet"), *labels]):
            if width_of(line) + cells(label.text) + 5 > window.width:
                return window.in_charset([Span(" …", "quiet"), *line])
            line[:0] = [Span(" ━ " if label.role != "quiet" else " ", "focus"), label]
        return window.in_charset(line)
