"""Panels for the displays that can draw: the web pages and the slides. They are plain data, fitted to no window.

A slot that has no graphic of its own gets one that is made from its panel.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, TypeAlias

from balasviz.explain.caption import Figure
from balasviz.problem.standard import Integers
from balasviz.scene.panels import Drawing, Panel, Prose, Table, Window
from balasviz.scene.spans import Line, Span

UNBOUNDED = Window(width=100_000, height=100_000)
MOST_LINES = 60  # A graphic shows only this many of the last lines of a list that grows with the run.

Look: TypeAlias = Literal["plain", "done", "to-do", "closed", "waiting", "solution", "best"]


@dataclass(frozen=True)
class Text:
    title: str
    footer: Line
    lines: Sequence[Line]
    figures: Sequence[Figure] = ()
    meanings: Sequence[str] = ()  # These define the text's own words. Slides have no room for them.


@dataclass(frozen=True)
class List:
    """Lines that keep their spaces, and do not wrap."""

    title: str
    footer: Line
    lines: Sequence[Line]
    goals: Sequence[int | None] = ()  # Each line leads to the step with this number.


@dataclass(frozen=True)
class Grid:
    title: str
    footer: Line
    head: Sequence[Line]
    rows: Sequence[Line]
    notes: Sequence[Line]
    widths: Sequence[int]  # These are in characters, and are the same at every step.
    pinned: int = 0  # This many columns on the right do not scroll.
    bars: Sequence[float | None] = ()  # The last column draws these slacks. A slack of 1 fills one side.


@dataclass(frozen=True)
class TreeNode:
    fixed: Integers  # These decisions lead to the node: j means x_j = 1, and -j means x_j = 0.
    x: int
    y: int
    parent: tuple[int, int] | None  # This is the parent's (x, y).
    label: Span
    number: str
    endings: Line  # Each span is one line of the node's outcome.
    is_leaf: bool  # The endings stand under a leaf, and beside any other node.
    look: Look
    is_on_path: bool
    is_here: bool
    goal: int | None  # A click on the node leads to this step.


@dataclass(frozen=True)
class Tree:
    """A drawn tree. Its sizes and positions are in pixels, for text that is 12 pixels high."""

    title: str
    footer: Line
    width: int
    height: int
    nodes: Sequence[TreeNode]


@dataclass(frozen=True)
class CellKind:
    code: str  # This one letter stands for the kind in a map's `rows` and `strip`.
    mark: str
    meaning: str


@dataclass(frozen=True)
class Map:
    title: str
    footer: Line
    legend: Sequence[
        CellKind
    ]  # Code "j" (just ruled out) shares the mark of "o", so a display adds its entry.
    down: Sequence[str] = ()  # These variables choose the row, and those in `across` choose the column.
    across: Sequence[str] = ()
    rows: Sequence[str] = ()  # Each row has one code for each cell.
    strip: Sequence[tuple[str, float]] = ()  # With too many cells to draw, this has each code's share.


class OwnGraphic(ABC):
    """A kind of graphic that only one method has. A script among its view's `web_files` draws it on the web."""

    title: str

    # A slide gives it a band of this height in millimetres. With 0, it stands where a tree would.
    band_height: ClassVar[int] = 0

    @abstractmethod
    def latex(self) -> str:
        """Return the graphic as one LaTeX box, for a slide."""


Graphic: TypeAlias = Text | List | Grid | Tree | Map | OwnGraphic


def graphic_of(panel: Panel) -> Graphic:
    if isinstance(panel, Prose):
        return Text(panel.title, panel.footer, panel.lines)
    if isinstance(panel, Table):
        rows = [*map(panel.row, range(panel.count)), *panel.foot]
        return Grid(panel.title, panel.footer, panel.head, rows, panel.notes, panel.widths)
    if isinstance(panel, Drawing):
        return List(panel.title, panel.footer, panel.lines)
    shown = range(max(0, panel.count - MOST_LINES), panel.count)
    goals = list(map(panel.target, shown)) if panel.target else []
    return List(panel.title, panel.footer, list(map(panel.line, shown)), goals)
