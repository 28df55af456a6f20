"""Writes a branch tree as an indented outline, for a window in which a drawing of the tree would not fit."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from balasviz.explain.folding import Folding
from balasviz.scene.panels import Window
from balasviz.scene.spans import Line, Span, width_of, wrap
from balasviz.scene.tree import node_text

_LEAST_LEVELS = 7
_LEAST_TEXT_WIDTH = 12  # The deepest node keeps this many cells for its text.
# A narrower outline indents each level by one cell, and writes "x1=1" for "x1 = 1". A low one has fewer lines to
# wrap into, so it needs more width before it can afford the spaces.
_WIDTH_FOR_SPACES, _WIDTH_FOR_SPACES_IF_LOW, _LOW_HEIGHT = 28, 40, 9
_ON_ONE_LINE = 1000  # As a style's `reason_width`, this leaves the wrapping to the outline.


class OutlineLine(NamedTuple):
    node: int
    text: Line


class Outline:
    """The outline of a tree at one moment. It always has the path to the present node, and folds what does not fit."""

    def __init__(
        self, folding: Folding, name: Callable[[int], str], shows_z: bool, window: Window, lit: int
    ) -> None:
        """`name` names a variable, and `lit` is a node to highlight."""
        self._folding, self._window, self._lit = folding, window, lit
        self._name, self._shows_z = name, shows_z
        is_low = window.height <= _LOW_HEIGHT
        is_narrow = window.width < (_WIDTH_FOR_SPACES_IF_LOW if is_low else _WIDTH_FOR_SPACES)
        self._style = (node_text.NARROW if is_narrow else node_text.ROOMY)._replace(reason_width=_ON_ONE_LINE)
        self._indent = 1 if is_narrow else 2
        self._number_width = len(str(max(folding.moment.number + 1, 10)))
        self._width = window.width - self._number_width - len(" ▶ ")
        self._text = cache(self._node_lines)

        levels_across = max(1, (self._width - _LEAST_TEXT_WIDTH) // self._indent)
        # Each level takes about two lines, so more levels than this would be built only to lie out of view.
        levels_down = max(_LEAST_LEVELS, window.height // 2)
        self._levels = min(levels_across, levels_down)

        # The outline leaves out the levels of the path that are too high up to be shown.
        path = folding.path_onward()
        self.levels_above = max(0, len(path) - 1 - self._levels)
        self._top = path[self.levels_above]
        self._opened = {*path[:-1], self._top}
        self._lines: list[OutlineLine] = []
        self._open_what_fits()

    def _node_lines(self, node: int, is_opened: bool, depth: int) -> list[Line]:
        """Return the node's decision and its outcome. A part of the outcome that does not fit starts a new line."""
        facts, room = self._folding.facts(node, is_opened), self._width - depth * self._indent
        role = node_text.label_role(facts) + (" lit" if node == self._lit else "")
        label = Span(node_text.label(facts, self._name, self._style) or "start", role)
        parts = node_text.endings(facts, self._style, node == self._folding.here, self._shows_z)

        lines = wrap(self._window.in_charset([label]), room - 1)
        for part in self._window.in_charset(parts):
            indent = 1 if len(lines) > 1 else 0
            if indent + width_of([*lines[-1], part]) < room:
                lines[-1] = [*lines[-1], Span(" "), part]
            else:
                lines += wrap([part], room - 1)
        return [[*line[:-1], line[-1]._replace(text=line[-1].text.rstrip())] for line in lines]

    def _walk(self, node: int, depth: int, stem: str, is_last: bool) -> Iterator[OutlineLine]:
        """Yield the lines of the node's subtree. `stem` has the upright lines that pass on its left."""
        is_opened = node in self._opened
        facts, children = self._folding.facts(node, is_opened), self._folding.shown_children(node, is_opened)
        branch = ("└" if is_last else "├").ljust(self._indent) if depth else ""
        below = stem + (" " if is_last else "│").ljust(self._indent) if depth else ""

        is_here = node == self._folding.here
        number = f"{'' if facts['step'] is None else facts['step']:>{self._number_width}} "
        margin = Span(("▶" if is_here else " ") + number, "key" if is_here else "quiet")
        first, *others = self._text(node, is_opened, depth)
        yield OutlineLine(node, [margin, Span(stem + branch, "border"), *first])
        for line in others:
            start = [Span(" " * len(margin.text)), Span(below + ("│" if children else " "), "border")]
            yield OutlineLine(node, [*start, *line])

        for child in children:
            yield from self._walk(child, depth + 1, below, child == children[-1])

    def _open_what_fits(self) -> None:
        """Unfold more nodes, the most important first, until the next one would make the outline too long."""
        folding, used = self._folding, len(self.lines())
        if used >= self._window.height:
            return
        for node in folding.nodes_to_open(self._top, self._levels):
            if node in self._opened:
                continue
            depth = len(folding.index.path_to(node)) - 1 - self.levels_above
            used += len(self._text(node, True, depth)) - len(self._text(node, False, depth))
            used += sum(
                len(self._text(child, False, depth + 1)) for child in folding.shown_children(node, True)
            )
            if used > self._window.height:
                return
            self._opened.add(node)
            self._lines = []

    def lines(self) -> list[OutlineLine]:
        self._lines = self._lines or list(self._walk(self._top, depth=0, stem="", is_last=True))
        return self._lines
