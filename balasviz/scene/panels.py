"""The four kinds of panel, and how each fits into a window. A list or a table builds only its visible lines."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from math import ceil
from typing import NamedTuple, TypeAlias

from balasviz.explain.ascii import to_ascii
from balasviz.scene.spans import Line, Span, cells, fit, width_of, wrap

_SIDE_STEP = 8  # One sideways scroll moves a list by this many cells.
_LEAST_ROWS = 3  # A table that scrolls gets this many rows before its notes get any room.


class Window(NamedTuple):
    """The room inside a panel. `down` and `right` say how far the user has scrolled from the panel's own position."""

    width: int
    height: int
    down: int = 0
    right: int = 0
    ascii: bool = False
    has_focus: bool = False  # If so, the user has moved the focus to this panel.
    is_bare: bool = False  # If so, the panel has no border, and so no title or footer.

    def in_charset(self, line: Line) -> Line:
        return [Span(to_ascii(text), role) for text, role in line] if self.ascii else line


Goal: TypeAlias = int | tuple[int, ...]  # It is a step to go to, or the ones of a combination to ask about.


class Cell(NamedTuple):
    row: int | None  # This is the row's entry in `Table.row_ids`, or None in the table's head.
    column: int


class Page(NamedTuple):
    """The visible lines of a panel, and what a click or a key does there."""

    lines: list[Line]
    down: int = 0  # This and `right` are the window's scrolling, reduced to what was possible.
    right: int = 0
    more: str = ""  # These arrows point towards what is out of view.
    cursor: int | None = None  # The cursor is on this line.
    goal_at: Callable[[int, int], Goal | None] | None = None  # It says where a click at (x, y) leads.
    chosen: Goal | None = None  # The Enter key leads here.
    cell_at: Callable[[int, int], Cell | None] | None = None  # It says which cell of a table is at (x, y).


def _clamp(value: int, most: int) -> int:
    return max(0, min(value, most))


def _arrows(pair: str, before: bool, after: bool) -> str:
    return (pair[0] if before else "") + (pair[1] if after else "")


def _scroll(count: int, height: int, focus: tuple[int, int], down: int) -> tuple[range, int, str]:
    """Choose which of `count` lines to show in `height`. Start where the `focus` lines show, and scroll by `down`.

    `focus` has the first and the last line to show. Return the indices of the visible lines, how much of
    `down` was possible, and the arrows that point to the hidden lines.
    """
    first, last = focus
    margin = 1 if height > 4 else 0
    home = _clamp(min(first, last + 1 - height + margin), count - height)
    top = _clamp(home + down, count - height)
    return range(top, min(count, top + height)), top - home, _arrows("↑↓", top > 0, top + height < count)


@dataclass
class Prose:
    title: str
    lines: list[Line]
    footer: Line = field(default_factory=list)
    focus: int = 0  # This paragraph is brought into view, with all that follows it.

    def draw(self, window: Window) -> Page:
        wrapped = [wrap(window.in_charset(line), window.width - 2) for line in self.lines]
        lines = [line for paragraph in wrapped for line in paragraph]
        first = sum(map(len, wrapped[: self.focus]))
        shown, down, more = _scroll(len(lines), window.height, (first, len(lines) - 1), window.down)
        return Page([[Span(" "), *lines[k]] for k in shown], down, 0, more)


@dataclass
class Listing:
    """A panel of `count` lines that do not wrap. `line(k)` builds line k, and line `focus` is kept in view."""

    title: str
    count: int
    line: Callable[[int], Line]
    focus: int = 0
    focus_end: int = 0  # The list scrolls sideways by itself, far enough to show this cell of its lines.
    footer: Line = field(default_factory=list)
    target: Callable[[int], int | None] | None = None  # It returns the step to which line k leads, if any.
    scrolled: int | None = None  # A panel that scrolls its own content says here how far it has scrolled.
    lines_after_focus: int = 0  # This many more lines are kept in view, if there is room.

    def draw(self, window: Window) -> Page:
        """Return the part of the list that is in view. If the lines lead to steps, scrolling down moves a cursor."""
        focus = _clamp(self.focus + window.down, self.count - 1) if self.target else self.focus
        down = 0 if self.target else window.down
        shown, down, more = _scroll(self.count, window.height, (focus, focus + self.lines_after_focus), down)
        lines = [window.in_charset(self.line(k)) for k in shown]
        overflow = max(map(width_of, lines), default=0) + 1 - window.width
        home = _clamp(self.focus_end + 2 - window.width, overflow)  # Until the user scrolls, skip this much.
        if window.right > 0:
            right = _clamp(window.right, ceil((overflow - home) / _SIDE_STEP))
        else:
            right = max(window.right, -home // _SIDE_STEP)
        skip = _clamp(home + right * _SIDE_STEP, overflow)
        lines = [[Span(" "), *fit(line, window.width - 1, skip)] for line in lines]
        more += _arrows("‹›", skip > 0, skip < overflow)
        if self.scrolled is not None:
            return Page(lines, self.scrolled, 0, more)
        if not self.target:
            return Page(lines, down, right, more)
        cursor = focus - shown.start if focus != self.focus else None
        targets = dict(enumerate(map(self.target, shown)))
        chosen = None if cursor is None else targets[cursor]
        return Page(lines, focus - self.focus, right, more, cursor, lambda x, y: targets.get(y), chosen)


def listing(title: str, lines: list[Line], focus: int = 0, focus_end: int = 0) -> Listing:
    return Listing(title, len(lines), lines.__getitem__, focus, focus_end)


@dataclass
class Table:
    """A panel with one span in each cell. Its head, foot and pinned columns stay still while the middle scrolls.

    `row(k)` builds row k. A column grows wider than `widths` says if a cell needs that, so no value is ever cut.
    """

    title: str
    widths: list[int]
    head: list[Line]
    count: int
    row: Callable[[int], Line]
    foot: list[Line] = field(default_factory=list)
    pinned: tuple[int, int] = (1, 0)  # This many columns on the left, and on the right, do not scroll.
    focus: tuple[int, int] = (0, 0)  # These are the first and the last row to keep in view.
    focus_column: int = 0
    footer: Line = field(default_factory=list)
    notes: list[Line] = field(default_factory=list)  # These lines are wrapped under the table.
    row_ids: Sequence[int] = ()  # They say what each row stands for, if a click needs to know that.

    def draw(self, window: Window) -> Page:
        """Return the rows and columns that fit the window, padded into lines, with the notes under them."""
        notes = [line for note in self.notes for line in wrap(window.in_charset(note), window.width - 2)]
        room = window.height - len(self.head) - len(self.foot)
        room_for_notes = max(0, room - (self.count if self.count <= room else _LEAST_ROWS))
        height = max(1, room - min(len(notes), room_for_notes))
        shown, down, more = _scroll(self.count, height, self.focus, window.down)
        rows = list(map(window.in_charset, [*self.head, *map(self.row, shown), *self.foot]))
        widths = list(self.widths)
        for row in rows:
            for k, (text, _) in enumerate(row):
                if text and cells(text) > widths[k]:
                    widths[k] = cells(text)
        columns, right, sideways = self.columns_in_view(widths, window)
        lines = [[_padded(row[k], widths[k], k) for k in columns] for row in rows]
        lines += [[Span(" "), *note] for note in notes]
        # After the last row, scrolling goes on into the notes.
        if beyond := _clamp(window.down - down, len(lines) - window.height):
            lines, down, more = lines[beyond:], down + beyond, "↑"
        if len(lines) > window.height and "↓" not in more:
            more += "↓"
        if sum(widths[k] for k in columns) > window.width and "›" not in sideways:
            sideways += "›"

        def cell_at(x: int, y: int) -> Cell | None:
            ends = accumulate(widths[k] for k in columns)
            column = next((k for k, end in zip(columns, ends, strict=True) if x < end), None)
            line = y + beyond - len(self.head)
            if column is None or y < 0 or line >= min(len(shown), len(self.row_ids)):
                return None
            return Cell(None if line < 0 else self.row_ids[shown[line]], column)

        return Page(lines, down, right, more + sideways, cell_at=cell_at)

    def columns_in_view(self, widths: list[int], window: Window) -> tuple[list[int], int, str]:
        """Return the columns that fit the window, how far right they are scrolled, and arrows to the hidden ones."""
        start, stop = self.pinned[0], len(widths) - self.pinned[1]
        room = window.width - sum(widths[:start]) - sum(widths[stop:])
        edges = [0, *accumulate(widths)]  # Column k runs from edges[k] to edges[k + 1].

        def first_to_show(last: int) -> int:
            """Return the leftmost scrolling column that fits in the view together with column `last`."""
            return bisect_left(edges, edges[last + 1] - room, lo=start, hi=last)

        if start >= stop:  # Every column is pinned.
            return list(range(len(widths))), 0, ""
        home = first_to_show(max(start, min(self.focus_column, stop - 1)))
        first = max(start, min(home + window.right, first_to_show(stop - 1)))
        # Show as many columns as fit, but always the first.
        end = max(first + 1, bisect_right(edges, edges[first] + room, hi=stop + 1) - 1)
        columns = [*range(start), *range(first, end), *range(stop, len(widths))]
        return columns, first - home, _arrows("‹›", first > start, end < stop)


def _padded(cell: Span, width: int, column: int) -> Span:
    gap = " " * (width - cells(cell.text))
    return Span(gap + cell.text if column else cell.text + gap, cell.role)


@dataclass
class Drawing:
    """A panel whose lines have already been made to fit its window. Most of its fields are as in `Page`."""

    title: str
    lines: list[Line]
    footer: Line = field(default_factory=list)
    goal_at: Callable[[int, int], Goal | None] | None = None
    chosen: Goal | None = None
    scrolled: tuple[int, int] = (0, 0)  # The user has moved the cursor this far down and to the right.
    more: str = ""

    def draw(self, window: Window) -> Page:
        return Page(self.lines, *self.scrolled, self.more, goal_at=self.goal_at, chosen=self.chosen)


Panel: TypeAlias = Prose | Listing | Table | Drawing
