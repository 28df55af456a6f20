"""Panels for a display that can draw: the web pages and the slides. They are plain data, in no unit of text.

A slot that gives no graphic of its own gets one from its panel.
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
MOST_LINES = 60  # of a panel that grows with the run


@dataclass(frozen=True)
class Text:
    title: str
    footer: Line
    lines: Sequence[Line]
    figures: Sequence[Figure] = ()


@dataclass(frozen=True)
class List:
    """Its lines keep their spaces, and do not wrap."""

    title: str
    footer: Line
    lines: Sequence[Line]
    goals: Sequence[int] = ()  # the step that each leads to


@dataclass(frozen=True)
class Grid:
    title: str
    footer: Line
    head: Sequence[Line]
    rows: Sequence[Line]
    notes: Sequence[Line]
    widths: Sequence[int]  # in characters, and the same at every step
    pinned: int = 0  # the last columns, which stay in view
    bars: Sequence[float | None] = ()  # for the last column: each row's slack, where 1 fills one side


@dataclass(frozen=True)
class TreeNode:
    fixed: Integers  # the decisions down to it: j is x_j = 1, and -j is x_j = 0
    x: int
    y: int
    parent: tuple[int, int] | None  # its place
    label: Span
    number: str
    endings: Line  # each span is a line
    is_leaf: bool  # then they stand under it, and otherwise beside it
    look: Literal["plain", "done", "to-do", "closed", "waiting", "solution", "best"]
    is_on_path: bool
    is_here: bool
    goal: int | None


@dataclass(frozen=True)
class Tree:
    """In pixels, for text that is 12 high."""

    title: str
    footer: Line
    width: int
    height: int
    nodes: Sequence[TreeNode]


@dataclass(frozen=True)
class CellKind:
    code: str  # one letter
    mark: str
    meaning: str


@dataclass(frozen=True)
class Map:
    title: str
    footer: Line
    legend: Sequence[CellKind]
    down: Sequence[str] = ()  # the variables that choose the row
    across: Sequence[str] = ()
    rows: Sequence[str] = ()  # a code for each cell
    strip: Sequence[tuple[str, float]] = ()  # where there are too many cells: each code, with its share


class OwnGraphic(ABC):
    """A kind of graphic that only one method has. A script among its view's `web_files` draws it on the web."""

    title: str

    # A slide gives it a band of this height in millimetres. With 0, it stands where a tree would.
    band_height: ClassVar[int] = 0

    @abstractmethod
    def latex(self) -> str:
        """Return the graphic as one LaTeX box, for a slide."""


Graphic: TypeAlias = Text | List | Grid | Tree | Map | OwnGraphic


def grid_of(table: Table) -> Grid:
    rows = [*map(table.row, range(table.count)), *table.foot]
    return Grid(table.title, table.footer, table.head, rows, table.notes, table.widths)


def graphic_of(panel: Panel) -> Graphic:
    if isinstance(panel, Prose):
        return Text(panel.title, panel.footer, panel.lines)
    if isinstance(panel, Table):
        return grid_of(panel)
    if isinstance(panel, Drawing):
        return List(panel.title, panel.footer, panel.lines)
    shown = range(max(0, panel.count - MOST_LINES), panel.count)
    goals = list(map(panel.target, shown)) if panel.target else []
    return List(panel.title, panel.footer, list(map(panel.line, shown)), goals)
