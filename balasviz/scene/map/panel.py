"""Draws the map of all combinations: a cell for each if they fit, and otherwise a strip drawn to scale."""

from collections.abc import Iterator
from functools import cache
from itertools import groupby

from balasviz.explain.cells import cell_of, ones_of
from balasviz.explain.ledger import Ledger, MapState
from balasviz.explain.words import Words
from balasviz.scene.frame import Frame
from balasviz.scene.graphics import UNBOUNDED, CellKind, Map
from balasviz.scene.map import cell_kinds
from balasviz.scene.map.cell_kinds import ASKED, HERE, JUST_OUT, KINDS, LOST, NEXT, OUT, UNFILLED, Kind
from balasviz.scene.map.grid import MapGrid, axis_names, best_grid
from balasviz.scene.panels import Drawing, Window
from balasviz.scene.spans import Line, Span, cells, fit, width_of


@cache
def _two_cells(upper: Kind, lower: Kind) -> Span:
    """Return one character for two cells of the map, one above the other. It shows the kind that is first in KINDS."""
    kind = min(upper, lower, key=KINDS.index)
    if kind in (OUT, JUST_OUT) and not {upper, lower} <= {OUT, JUST_OUT}:  # Only one of them is ruled out.
        return Span("▀" if upper is kind else "▄", kind.role)
    return Span(kind.block, kind.role)


def _mark(kind: Kind) -> Span:
    """Return the styled mark of a kind of cell. JUST_OUT shares the mark ✗ with OUT, so it is also underlined."""
    return Span(kind.mark, f"{kind.role} changed" if kind is JUST_OUT else kind.role)


def _legend_entry(kind: Kind, as_block: bool) -> Line:
    return [Span(kind.block, kind.role) if as_block else _mark(kind), Span(f" {kind.meaning}", "quiet")]


def _legend_line(kinds: list[Kind], as_blocks: bool, width: int) -> Line:
    line: Line = []
    for kind in kinds:
        entry = _legend_entry(kind, as_blocks)
        if width_of([*line, *entry]) + 2 <= width:
            line += [Span("  " if line else " "), *entry]
    return line


def _add_legend(lines: list[Line], grid: MapGrid, kinds: list[Kind], window: Window) -> None:
    """Add the legend of these kinds to the map's `lines`: on their right if it fits there, or else under them."""
    as_blocks = grid.is_small or grid.tiled
    if grid.has_legend_beside(window.width):
        kinds = [kind for kind in kinds if kind is not JUST_OUT or len(lines) >= len(kinds)]
        for y, kind in enumerate(kinds[: len(lines)]):
            width = max(grid.width + 2, width_of(lines[0]) if y == 0 else 0)  # Never cut the heading.
            lines[y] = [*fit(lines[y], width), *_legend_entry(kind, as_blocks)]
    elif len(lines) < window.height:
        lines.append(_legend_line(kinds, as_blocks, window.width))


def without_legend(text: str) -> str:
    """Remove the map's legend from a screen's text, so that any mark that is left belongs to a cell or a node."""
    for kind in *KINDS, NEXT, LOST:
        text = text.replace(f"{kind.mark} {kind.meaning}", "").replace(f"{kind.block} {kind.meaning}", "")
    return text


def _heading(words: Words, grid: MapGrid) -> Line:
    """Return the map's top line: the 0s and 1s of each column, or over small cells only the variables' names."""
    if grid.is_small:
        parts = [
            f"{way} {words.short_name(first)}" + (f"…{words.short_name(last)}" if first < last else "")
            for way, first, last in (("down", 1, grid.down), ("across", grid.down + 1, grid.n))
            if first <= last
        ]
        return [Span(" " + " · ".join(parts), "quiet")]
    labels = "".join(f"{k:0{grid.n - grid.down}b}".center(grid.cell_width) for k in range(grid.columns))
    if not grid.has_corner:
        return [Span(" " * grid.margin), Span(labels, "quiet")]
    down, across = axis_names(words, grid.down)
    corner = Span(f" {down} \\ {across}" if down else f" {across}", "strong")
    return [*fit([corner], grid.margin), Span(labels, "quiet")]


def _row_label(words: Words, grid: MapGrid, row: int) -> Span:
    """Return the left margin of a row of the map, with the 0s and 1s of the variables that choose this row."""
    bits = f"{row:0{grid.down}b}" if grid.down and not grid.is_small else ""
    text = f" {bits}"
    if grid.has_corner:  # Each digit stands under the name of its variable.
        text = "".join(" " + bit.center(cells(words.short_name(j))) for j, bit in enumerate(bits, 1))
    return Span(text.ljust(grid.margin), "quiet")


def _cell(grid: MapGrid, kind: Kind) -> Span:
    if not grid.is_small:
        return _mark(kind)
    text = kind.block.ljust(grid.cell_width) if kind in UNFILLED else kind.block * grid.cell_width
    return Span(text, kind.role)


def _rows(words: Words, grid: MapGrid, kinds: list[Kind], marked: int | None, mark: Kind) -> Iterator[Line]:
    """Yield the lines of a map without tiles, given each cell's kind. Cell number `marked` is drawn as `mark`."""
    columns, rows_per_line = grid.columns, 2 if grid.doubled else 1
    for row in range(0, grid.rows, rows_per_line):
        part = kinds[row * columns : (row + rows_per_line) * columns]
        if grid.doubled:
            spans = list(map(_two_cells, part[:columns], part[columns:]))
        else:
            spans = [_cell(grid, kind) for kind in part]
        if marked is not None and row <= marked // columns < row + rows_per_line:
            width = grid.cell_width if grid.is_small else 1
            spans[marked % columns] = Span(mark.mark.ljust(width), mark.role)
        line = [_row_label(words, grid, row)]
        if grid.is_small:  # Equal neighbours are merged into one span.
            line += [Span(span.text * len(list(run)), span.role) for span, run in groupby(spans)]
        else:
            before, after = Span(" " * ((grid.cell_width - 1) // 2)), Span(" " * (grid.cell_width // 2))
            line += [piece for span in spans for piece in (before, span, after)]
        yield line


def _tiles(words: Words, grid: MapGrid, kinds: list[Kind], marked: int | None, mark: Kind) -> Iterator[Line]:
    """Yield the lines of a map of tiles, two lines high, given each cell's kind. Cell `marked` is drawn as `mark`."""
    width = grid.cell_width - 1
    for row in range(grid.rows):
        upper, lower = [_row_label(words, grid, row)], [Span(" " * grid.margin)]
        for cell in range(row * grid.columns, (row + 1) * grid.columns):
            kind = kinds[cell]
            if cell == marked:
                kind, top, bottom = mark, mark.mark.center(width), " " * width
            elif kind in UNFILLED:
                top, bottom = f"┌{kind.mark.center(width - 2, '─')}┐", f"└{'─' * (width - 2)}┘"
            else:
                top = bottom = kind.block * width
            upper += [Span(top, kind.role), Span(" ")]
            lower += [Span(bottom, kind.role), Span(" ")]
        if row:
            yield []
        yield from (upper, lower)


def _strip(ledger: Ledger, state: MapState, width: int) -> Line:
    """Draw all the combinations as one bar, divided to scale by kind. Each kind that occurs gets at least a cell."""
    counts = cell_kinds.counts_by_kind(ledger, state)
    lengths = {kind: max(1, count * width // ledger.total) for kind, count in counts.items()}
    lengths[max(lengths, key=lengths.__getitem__)] += width - sum(lengths.values())
    return [Span(kind.block * length, kind.role) for kind, length in lengths.items()]


def _strip_lines(ledger: Ledger, state: MapState, kinds: list[Kind], window: Window) -> list[Line]:
    """Return the lines of a map that has no room for cells: a strip drawn to scale, with the legend of `kinds`."""
    if window.is_bare:  # There is no border to hold the counts, so they stand beside the strip.
        counts = cell_kinds.counts_line(ledger, state, window.width - 14)
        strip = _strip(ledger, state, max(5, window.width - width_of(counts) - 3))
        return [[Span(" "), *strip, Span(" "), *counts]]
    strip = [Span(" "), *_strip(ledger, state, window.width - 2)]
    legend = [_legend_line(kinds, as_blocks=True, width=window.width)] if window.height > 1 else []
    return [strip] * min(2, window.height - len(legend)) + legend


def map_panel(frame: Frame, has_gaps: bool, window: Window) -> Drawing:
    """Draw the map for the terminal: as a grid in which the user can choose a cell, or else as a strip."""
    ledger, state = frame.replay.view.ledger, cell_kinds.state_to_draw(frame)
    words, reply, n = frame.words, frame.reply, ledger.n
    title, footer = cell_kinds.title_of(ledger), cell_kinds.counts_line(ledger, state, window.width - 3)
    if not ledger.counts_settled:
        return Drawing(title, [[Span(" "), *footer]])
    legend = cell_kinds.kinds_in_legend(frame, has_gaps)
    grid = best_grid(words, ledger, window.width, window.height)
    if not grid or window.is_bare:
        if window.height == 1 and len(title) + 25 < window.width:  # A short legend fits in the title.
            title += f" · {OUT.block} out {JUST_OUT.block} this step"
        lines = _strip_lines(ledger, state, legend[1:], window)  # A strip shows no solutions.
        return Drawing(title, list(map(window.in_charset, lines)), footer)

    if not grid.has_corner:
        title = f"All {ledger.total:,} · " + " \\ ".join(filter(None, axis_names(words, grid.down)))
    row, column = max(0, min(window.down, grid.rows - 1)), max(0, min(window.right, grid.columns - 1))
    marked, mark, chosen = None, ASKED, None
    if window.has_focus and (window.down or window.right):  # Scrolling moves a cursor over the cells.
        marked = row * grid.columns + column
        chosen = ones_of(marked, n)
    elif reply:
        marked = cell_of(reply.ones, n)
        if reply.ruled_out is not None:
            mark, legend = LOST, [LOST, *(kind for kind in legend if kind is not HERE)]
    kinds = cell_kinds.kinds_of_cells(state, ledger.total)
    draw_rows = _tiles if grid.tiled else _rows
    lines = [_heading(words, grid), *draw_rows(words, grid, kinds, marked, mark)]
    _add_legend(lines, grid, legend, window)

    def goal_at(x: int, y: int) -> tuple[int, ...] | None:
        """Return the ones of the combination that is drawn at (x, y), or None if no cell is there."""
        column = (x - grid.margin) // grid.cell_width
        if not (0 <= column < grid.columns and 0 < y < grid.height):
            return None
        candidates = [row * grid.columns + column for row in grid.rows_on(y)]
        return ones_of(min(candidates, key=lambda cell: KINDS.index(kinds[cell])), n)

    return Drawing(title, list(map(window.in_charset, lines)), footer, goal_at, chosen, (row, column))


def map_graphic(frame: Frame, has_gaps: bool) -> Map:
    """Return the map for the web and for slides: as a grid, or as a strip if there are too many combinations."""
    ledger, state = frame.replay.view.ledger, cell_kinds.state_to_draw(frame)
    title, footer = cell_kinds.title_of(ledger), cell_kinds.counts_line(ledger, state, UNBOUNDED.width)
    if not ledger.counts_settled:
        return Map(title, footer, legend=[])
    kinds, n = cell_kinds.kinds_in_legend(frame, has_gaps), ledger.n
    legend = [CellKind(kind.code, kind.mark, kind.meaning) for kind in kinds]
    if not ledger.is_mapped:
        counts = cell_kinds.counts_by_kind(ledger, state)
        strip = [(kind.code, count / ledger.total) for kind, count in counts.items()]
        return Map(title, footer, legend[1:], strip=strip)  # A strip shows no solutions.
    codes = [kind.code for kind in cell_kinds.kinds_of_cells(state, ledger.total)]
    if frame.reply and frame.reply.ruled_out is not None:
        codes[cell_of(frame.reply.ones, n)] = LOST.code
        legend.insert(0, CellKind(LOST.code, LOST.mark, LOST.meaning))
    names, columns = [frame.words.short_name(j) for j in range(1, n + 1)], 1 << (n - n // 2)
    rows = ["".join(codes[start : start + columns]) for start in range(0, ledger.total, columns)]
    return Map(title, footer, legend, down=names[: n // 2], across=names[n // 2 :], rows=rows)
