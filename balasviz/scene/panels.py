"""The four kinds of panel, and how each fits a window. Only the visible lines are ever built."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from balasviz.scene.spans import Line, Span, cells, fit, in_ascii, width_of, wrap

_SIDE_STEP = 8  # cells for one sideways scroll
_LEAST_ROWS = 3  # of a table, before its notes get any room


class Window(NamedTuple):
    """`down` and `right` are how far the user has scrolled from where the panel would look by itself."""

    width: int
    height: int
    down: int = 0
    right: int = 0
    ascii: bool = False
    chosen: bool = False  # the user has moved the focus here
    is_bare: bool = False  # it has no border, and so no title or footer

    def in_charset(self, line: Line) -> Line:
        return in_ascii(line) if self.ascii else line


Goal: TypeAlias = int | tuple[int, ...]  # a step to go to, or the ones of a combination to ask about


class Page(NamedTuple):
    lines: list[Line]
    down: int = 0  # the window's, cut back to what was possible
    right: int = 0
    more: str = ""  # arrows towards what is out of view
    cursor: int | None = None  # a line
    goal_at: Callable[[int, int], Goal | None] | None = None  # for a click at (x, y)
    chosen: Goal | None = None  # for Enter
    cell_at: Callable[[int, int], "Cell | None"] | None = None  # for a click on a table


class Cell(NamedTuple):
    row: int | None  # its id, or None in the head
    column: int


def _clamp(value: int, most: int) -> int:
    return max(0, min(value, most))


def _arrows(pair: str, before: bool, after: bool) -> str:
    return (pair[0] if before else "") + (pair[1] if after else "")


def _scrolled(count: int, height: int, focus: tuple[int, int], down: int) -> tuple[range, int, str]:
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
    focus: int = 0  # the paragraph to bring into view, with all that follows it

    def draw(self, window: Window) -> Page:
        wrapped = [wrap(window.in_charset(line), window.width - 2) for line in self.lines]
        lines = [line for paragraph in wrapped for line in paragraph]
        first = sum(map(len, wrapped[: self.focus]))
        shown, down, more = _scrolled(len(lines), window.height, (first, len(lines) - 1), window.down)
        return Page([[Span(" "), *lines[k]] for k in shown], down, 0, more)


@dataclass
class Listing:
    title: str
    count: int
    line: Callable[[int], Line]
    focus: int = 0
    focus_end: int = 0  # this many cells of the line must be in view
    footer: Line = field(default_factory=list)
    target: Callable[[int], int] | None = None
    scrolled: int | None = None  # set by a panel that scrolls its own content

    def draw(self, window: Window) -> Page:
        """With targets, scrolling moves a cursor."""
        focus = _clamp(self.focus + window.down, self.count - 1) if self.target else self.focus
        shown, down, more = _scrolled(
            self.count, window.height, (focus, focus), 0 if self.target else window.down
        )
        lines = [window.in_charset(self.line(k)) for k in shown]
        spare = max(map(width_of, lines), default=0) + 1 - window.width
        home = _clamp(self.focus_end + 2 - window.width, spare)
        right = (
            _clamp(window.right, -(-(spare - home) // _SIDE_STEP))
            if window.right > 0
            else max(window.right, -home // _SIDE_STEP)
        )
        skip = _clamp(home + right * _SIDE_STEP, spare)
        lines = [[Span(" "), *fit(line, window.width - 1, skip)] for line in lines]
        more += _arrows("‹›", skip > 0, skip < spare)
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
    """One span a cell. The head, the foot and the columns at each side stay put while the middle scrolls.

    A column is wider than `widths` says if a cell needs it, so no value is ever cut.
    """

    title: str
    widths: list[int]
    head: list[Line]
    count: int
    row: Callable[[int], Line]
    foot: list[Line] = field(default_factory=list)
    pinned: tuple[int, int] = (1, 0)
    focus: tuple[int, int] = (0, 0)  # the first and last row to keep in view
    focus_column: int = 0
    footer: Line = field(default_factory=list)
    notes: list[Line] = field(default_factory=list)  # under the table, and wrapped
    row_ids: Sequence[int] = ()  # what each row stands for, where a click has a use for that

    def draw(self, window: Window) -> Page:
        notes = [line for note in self.notes for line in wrap(window.in_charset(note), window.width - 2)]
        room = window.height - len(self.head) - len(self.foot)
        kept = max(0, room - (self.count if self.count <= room else _LEAST_ROWS))
        shown, down, more = _scrolled(
            self.count, max(1, room - min(len(notes), kept)), self.focus, window.down
        )
        rows = list(map(window.in_charset, [*self.head, *map(self.row, shown), *self.foot]))
        widths = list(self.widths)
        for row in rows:
            for k, (text, _) in enumerate(row):
                if text and cells(text) > widths[k]:
                    widths[k] = cells(text)
        columns, right, sideways = self.columns_in_view(widths, window)
        lines = [[_padded(row[k], widths[k], k) for k in columns] for row in rows]
        lines += [[Span(" "), *note] for note in notes]
        if beyond := _clamp(window.down - down, len(lines) - window.height):  # on into the notes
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
        start, stop = self.pinned[0], len(widths) - self.pinned[1]
        room = window.width - sum(widths[:start]) - sum(widths[stop:])

        def first_to_show(last: int) -> int:
            first, used = last, widths[last]
            while first > start and used + widths[first - 1] <= room:
                first -= 1
                used += widths[first]
            return first

        if start >= stop:
            return list(range(len(widths))), 0, ""
        home = first_to_show(max(start, min(self.focus_column, stop - 1)))
        first = max(start, min(home + window.right, first_to_show(stop - 1)))
        end, used = first + 1, widths[first]
        while end < stop and used + widths[end] <= room:
            used += widths[end]
            end += 1
        columns = [*range(start), *range(first, end), *range(stop, len(widths))]
        return columns, first - home, _arrows("‹›", first > start, end < stop)


def _padded(cell: Span, width: int, column: int) -> Span:
    gap = " " * (width - cells(cell.text))
    return Span(gap + cell.text if column else cell.text + gap, cell.role)


@dataclass
class Drawing:
    """It has been made to fit its window."""

    title: str
    lines: list[Line]
    footer: Line = field(default_factory=list)
    goal_at: Callable[[int, int], Goal | None] | None = None
    chosen: Goal | None = None
    scrolled: tuple[int, int] = (0, 0)  # how far its cursor has been moved
    more: str = ""

    def draw(self, window: Window) -> Page:
        return Page(self.lines, *self.scrolled, self.more, goal_at=self.goal_at, chosen=self.chosen)


Panel: TypeAlias = Prose | Listing | Table | Drawing
