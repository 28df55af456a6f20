"""Draws a grid of the map's cells, with the labels that say which combination each cell is."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby

from balasviz.scene.map.cell_kinds import HERE, TO_DO, WAITING, Kind
from balasviz.scene.map.grid import GROUP, MapGrid
from balasviz.scene.spans import Line, Span, cells, fit

_UNFILLED = (HERE, WAITING, TO_DO)  # Any other tile is filled with its colour, so the map fills up.


def _in_cell(grid: MapGrid, text: str) -> str:
    """Pad a mark, or a column's digits, to the width of a cell."""
    return (" " * ((grid.cell_width - len(text) + 1) // 2) + text).ljust(grid.cell_width)


def _column_labels(grid: MapGrid, labels: list[str]) -> Span:
    text = "".join(_in_cell(grid, label) for label in labels)
    if grid.is_grouped:
        text = " ".join(text[start : start + GROUP] for start in range(0, len(text), GROUP))
    return Span(text, "quiet")


def _row_names(grid: MapGrid) -> Line:
    return fit([Span(" " + " ".join(grid.row_names), "strong")], grid.margin)


@lru_cache(maxsize=32)
def _heading(grid: MapGrid) -> tuple[Line, ...]:
    """Return the lines above the cells. They give the value, in each column, of each variable that chooses it."""
    digits = [f"{column:0{len(grid.column_names)}b}" for column in range(grid.columns)]
    rows = " ".join(grid.row_names)
    if grid.labels in ("corner", "titled"):
        corner = f" {rows} \\ {' '.join(grid.column_names)}" if grid.labels == "corner" else ""
        return ([*fit([Span(corner, "strong")], grid.margin), _column_labels(grid, digits)],)
    lines = []
    for k, name in enumerate(grid.column_names):
        left: Line = []
        if grid.labels == "shared" and k == len(grid.column_names) - 1:
            left = [Span(f" {rows}", "strong"), Span(" │", "border")]
        values = _column_labels(grid, [label[k] for label in digits])
        lines.append([*fit(left, grid.margin - cells(name) - 1), Span(f"{name} ", "strong"), values])
    return (*lines, _row_names(grid)) if len(lines) < grid.heading_height else tuple(lines)


@lru_cache(maxsize=32)
def _row_labels(grid: MapGrid) -> list[Line]:
    """Return the left margin of each row, in which the value of each variable stands under its name."""
    labels = []
    for row in range(grid.rows):
        digits = f"{row:0{grid.down}b}" if grid.down else ""
        pairs = zip(digits, grid.row_names, strict=True)
        text = " ".join(digit.center(cells(name)) for digit, name in pairs)
        label = [Span(" " + (digits if grid.labels == "titled" else text), "quiet")]
        labels.append(fit([*label, Span(" │" if grid.labels == "shared" else "", "border")], grid.margin))
    return labels


def _marks(grid: MapGrid, kinds: list[Kind]) -> Iterator[Span]:
    """Yield the marks of neighbouring cells. Those of one kind share a span, unless that would highlight spaces."""
    for kind, run in groupby(kinds):
        text, count = _in_cell(grid, kind.mark), len(list(run))
        if grid.cell_width > 1 and " " in kind.role:
            before, after = text.split(kind.mark)
            yield from (Span(before), Span(kind.mark, kind.role), Span(after)) * count
        else:
            yield Span(text * count, kind.role)


def _row(grid: MapGrid, kinds: list[Kind]) -> Line:
    if not grid.is_grouped:
        return list(_marks(grid, kinds))
    line: Line = []
    for start in range(0, len(kinds), GROUP):
        line += [Span(" "), *_marks(grid, kinds[start : start + GROUP])]
    return line[1:]


def _ruled_line(grid: MapGrid, left: str, middle: str, right: str) -> Span:
    return Span(left + middle.join(["─" * (grid.cell_width - 1)] * grid.columns) + right, "border")


def _tile_line(grid: MapGrid, kinds: list[Kind], has_marks: bool) -> Line:
    side, pad = Span("│", "border"), " " * (grid.cell_width // 2 - 1)
    line = [side]
    for kind in kinds:
        role = kind.role if kind in _UNFILLED else f"{kind.role} cursor"
        filling = Span(pad, role.replace(" changed", ""))
        line += [filling, Span(kind.mark, role) if has_marks else filling._replace(text=" "), filling, side]
    return line


def _tiles(grid: MapGrid, rows: list[list[Kind]]) -> Iterator[Line]:
    blank = Span(" " * grid.margin)
    yield [*_row_names(grid), _ruled_line(grid, "┌", "┬", "┐")]
    for number, (label, kinds) in enumerate(zip(_row_labels(grid), rows, strict=True), 1):
        for y in range(grid.tile_height):
            is_middle = y == grid.tile_height // 2
            yield [*(label if is_middle else [blank]), *_tile_line(grid, kinds, has_marks=is_middle)]
        yield [blank, _ruled_line(grid, *("├┼┤" if number < grid.rows else "└┴┘"))]


def grid_lines(grid: MapGrid, kinds: list[Kind]) -> list[Line]:
    """Return the lines of the labelled grid, given the kind of each cell."""
    rows = [kinds[start : start + grid.columns] for start in range(0, len(kinds), grid.columns)]
    if grid.tile_height:
        return [*_heading(grid), *_tiles(grid, rows)]
    labelled = zip(_row_labels(grid), rows, strict=True)
    return [*_heading(grid), *([*label, *_row(grid, row)] for label, row in labelled)]
