"""A table on a slide, such as the problem. Its columns have the same widths at every step."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate

from balasviz.export.paper.slide_pictures import (
    LINE,
    Picture,
    column,
    latex_cell,
    line_width,
    text_lines,
    wrapped,
)
from balasviz.scene.graphics import Grid
from balasviz.scene.spans import Line, Span

_PADDING, _BAR, _LEAST_WRAPPED = 1.5, 5, 35  # These are in millimetres.
_ONLY_A_PART = Span("The table is too large for a slide, so only a part of it is shown.", "quiet")
_TOO_WIDE = Span("The table is too wide for a slide.", "quiet")


def _slack_bar(share: float) -> str:
    """Draw a slack as a bar beside a zero line, on the left if negative. A `share` of ±1 gives the full length."""
    length = min(abs(share), 1) * _BAR
    bar = rf"\textcolor{{{'violated' if share < 0 else 'one'}}}{{\rule{{{length:.2f}mm}}{{1.4ex}}}}"
    return rf"\llap{{{bar if share < 0 else ''}}}\rule[-.5ex]{{.6pt}}{{2.4ex}}\rlap{{{bar if share > 0 else ''}}}"


def _trimmed(span: Span) -> Span:
    return span._replace(text=" ".join(span.text.split()))


def _column_widths(grids: Sequence[Grid], has_bars: bool) -> list[float]:
    """Return column widths that fit all these tables. In a table of slacks, the last column is for the bars."""
    rows = [row for grid in grids for row in (*grid.head, *grid.rows)]
    texts = [max(line_width([_trimmed(cell)]) for cell in set(cells)) for cells in zip(*rows, strict=True)]
    widths = [width + _PADDING if width else 0 for width in texts]
    if grids[0].pinned:
        widths[-1] = 2 * _BAR + _PADDING if has_bars else 0
    return widths


def _rows(grid: Grid, widths: Sequence[float]) -> Iterable[Picture]:
    """Yield the lines of the table. In a table without slacks, the last column may wrap on to further lines."""
    bars, side = dict(enumerate(grid.bars, len(grid.head))), "c" if grid.pinned else "l"
    for i, (label, *middle, last) in enumerate([*grid.head, *grid.rows]):
        cells = [latex_cell(_trimmed(label), widths[0], "l")]
        cells += [latex_cell(_trimmed(one), widths[k], side) for k, one in enumerate(middle, 1) if widths[k]]
        if grid.pinned:
            share = bars.get(i)
            bar = "" if share is None else _slack_bar(share)
            endings = [latex_cell(last._replace(text=""), widths[-1], "c", bar) if widths[-1] else ""]
        else:
            lines = wrapped([_trimmed(last)], widths[-1])
            endings = [latex_cell(line[0], widths[-1], "l") for line in lines] or [""]
        for ending in endings:
            yield Picture(r"\strut" + "".join(cells) + ending, sum(widths), LINE)
            cells = [rf"\kern{sum(widths[:-1]):.2f}mm"]


def _table(grid: Grid, widths: Sequence[float], text_width: float) -> Picture:
    title = text_lines([[Span(grid.title, "quiet")]], text_width)
    return column([*title, *_rows(grid, widths), *text_lines([*grid.notes, grid.footer], text_width)])


def whole_tables(grids: Sequence[Grid], width: float, height: float, has_bars: bool) -> list[Picture] | None:
    """Return the table of each step, or None if one of them does not fit in a box of this size."""
    widths_of = {}
    for count in {len(grid.widths) for grid in grids}:
        widths = _column_widths([grid for grid in grids if len(grid.widths) == count], has_bars)
        if not grids[0].pinned:
            widths[-1] = min(widths[-1], max(_LEAST_WRAPPED, width - sum(widths[:-1])))
        widths_of[count] = widths
    least_width = max(*map(sum, widths_of.values()), min(width, _LEAST_WRAPPED))
    if least_width > width + 0.01:
        return None
    for text_width in least_width, width:  # The notes take fewer lines if they may be wider than the table.
        tables = [_table(grid, widths_of[len(grid.widths)], text_width) for grid in grids]
        if all(table.fits(width, height) for table in tables):
            return tables
    return None


def _first_with(roles: set[str], lines: Iterable[Iterable[Span]]) -> int:
    """Return the index of the first line that has a span with one of these roles, or 0 if there is none."""
    return next((k for k, line in enumerate(lines) if any(roles & {*one.role.split()} for one in line)), 0)


def part_of_table(grid: Grid, width: float, height: float) -> Picture:
    """Return as much of a large table as fits, from the row and the column that the step is about."""
    count = max(1, int(height / LINE) - len(grid.head) - 2)  # The title and the note take a line each.
    top = _first_with({"cross"}, grid.rows) or _first_with({"violated"}, grid.rows)
    top = max(0, min(top, len(grid.rows) - count))
    grid = replace(grid, rows=grid.rows[top : top + count], bars=(), notes=[[_ONLY_A_PART]], footer=[])

    widths = _column_widths([grid], has_bars=False)
    end = len(widths) - grid.pinned - 1  # The columns from here on are always shown.
    dots = Span("…", "quiet")
    dots_width = line_width([dots]) + _PADDING
    room = width - widths[0] - sum(widths[end:]) - 2 * dots_width

    def fitting(some: Iterable[float]) -> int:
        return sum(total <= room for total in accumulate(some))

    lit = 1 + _first_with({"changed"}, zip(*(row[1:end] for row in grid.head), strict=True))
    start = min(lit, end - fitting(reversed(widths[1:end])))
    stop = start + fitting(widths[start:end])

    def cut(row: Line) -> Line:
        before, after = [dots] if start > 1 else [], [dots] if stop < end else []
        return [row[0], *before, *row[start:stop], *after, *row[end:]]

    grid = replace(grid, head=list(map(cut, grid.head)), rows=list(map(cut, grid.rows)))
    table = _table(grid, _column_widths([grid], has_bars=False), width)
    return table if table.fits(width, height) else column(text_lines([[_TOO_WIDE]], width))
