"""The three kinds of panel, and how each fits a window. Only the visible lines are ever built."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from balasviz.scene.spans import Line, Span, cells, fit, in_ascii, width_of, wrap

_SIDE_STEP = 8  # cells for one sideways scroll


class Window(NamedTuple):
    """`down` and `right` are how far the user has scrolled from where the panel would look by itself."""

    width: int
    height: int
    down: int = 0
    right: int = 0
    ascii: bool = False
    chosen: bool = False  # the user has moved the focus here

    def spelt(self, line: Line) -> Line:
        return in_ascii(line) if self.ascii else line


class Page(NamedTuple):
    lines: list[Line]
    down: int = 0  # the window's, cut back to what was possible
    right: int = 0
    more: str = ""  # arrows towards what is out of view
    targets: Sequence[int] = ()  # the step that each line leads to
    cursor: int | None = None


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
        wrapped = [wrap(window.spelt(line), window.width - 2) for line in self.lines]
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
        lines = [window.spelt(self.line(k)) for k in shown]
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
        return Page(lines, focus - self.focus, right, more, [self.target(k) for k in shown], cursor)


def listing(title: str, lines: list[Line], focus: int = 0, focus_end: int = 0) -> Listing:
    return Listing(title, len(lines), lines.__getitem__, focus, focus_end)


@dataclass
class Table:
    """One span a cell. The head, the foot and the columns at each side stay put while the middle scrolls."""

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
    grows: bool = False  # with the run, so that a recording keeps only its last rows

    def draw(self, window: Window) -> Page:
        height = max(1, window.height - len(self.head) - len(self.foot))
        shown, down, more = _scrolled(self.count, height, self.focus, window.down)
        columns, right, sideways = self._columns(window)
        rows = [*self.head, *map(self.row, shown), *self.foot]
        lines = [[self._padded(row[k], k) for k in columns] for row in map(window.spelt, rows)]
        return Page(lines, down, right, more + sideways)

    def _padded(self, cell: Span, column: int) -> Span:
        gap = self.widths[column] - cells(cell.text)
        if gap < 0:
            return fit([cell], self.widths[column])[0]
        return Span(" " * gap + cell.text if column else cell.text + " " * gap, cell.role)

    def _columns(self, window: Window) -> tuple[list[int], int, str]:
        widths, start, stop = self.widths, self.pinned[0], len(self.widths) - self.pinned[1]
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


Panel: TypeAlias = Prose | Listing | Table
