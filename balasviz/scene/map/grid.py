"""Chooses how to lay out the map's cells in the room that there is."""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.explain.ledger import Ledger
from balasviz.explain.words import Words
from balasviz.scene.spans import cells

_LEGEND_WIDTH, _LEAST_LEGEND_HEIGHT = 13, 5
_TILE_LINES = 3  # A tile has two filled lines, and a gap.
_TILE_WIDTHS = (8, 6, 4)
_LEAST_LABELLED = 3  # Narrower cells have no labels on their rows and columns.
_LEAST_SPARE = 4  # Tiles must leave this many lines for the panel under the map.
_MOST_WANTED_WIDTH = 132


class MapGrid(NamedTuple):
    """A layout of the map's cells. Of the `n` variables, the first `down` choose the row, and the rest the column."""

    n: int
    down: int
    cell_width: int
    margin: int = 1  # The rows' labels stand in this many cells on the left.
    doubled: bool = False  # If so, two cells share a character, one above the other.
    has_corner: bool = True  # If so, the top left corner names the variables. Otherwise the title does.
    tiled: bool = False  # If so, each cell is a large tile, which can be seen from the back of a room.

    @property
    def rows(self) -> int:
        return 1 << self.down

    @property
    def columns(self) -> int:
        return 1 << (self.n - self.down)

    @property
    def is_small(self) -> bool:
        return self.cell_width < _LEAST_LABELLED

    @property
    def width(self) -> int:
        return self.margin + self.cell_width * self.columns

    @property
    def height(self) -> int:
        if self.tiled:
            return _TILE_LINES * self.rows  # The heading takes the place of the first row's gap.
        return 1 + (self.rows // 2 if self.doubled else self.rows)

    def rows_on(self, line: int) -> tuple[int, ...]:
        """Return the one or two rows of cells that are drawn on this line of the panel. Line 0 is the heading."""
        if self.tiled:
            return ((line - 1) // _TILE_LINES,)
        return (2 * line - 2, 2 * line - 1) if self.doubled else (line - 1,)

    def has_legend_beside(self, width: int) -> bool:
        return self.width + _LEGEND_WIDTH <= width and self.height >= _LEAST_LEGEND_HEIGHT


def axis_names(words: Words, down: int) -> tuple[str, str]:
    """Return the names of the first `down` variables, which choose the map's row, and the names of the others."""
    names = [words.short_name(j) for j in range(1, words.form.n + 1)]
    return " ".join(names[:down]), " ".join(names[down:])


def _corner_width(words: Words, down: int) -> int:
    return cells(" \\ ".join(axis_names(words, down))) + 2


def _grids(words: Words) -> Iterator[MapGrid]:
    """Yield the layouts to try for the map, from the clearest to the smallest."""
    n, half = words.form.n, words.form.n // 2
    widths = [width for width in _TILE_WIDTHS if width > n - half]  # A column's label must fit over its tile.
    yield from (MapGrid(n, half, width, _corner_width(words, half), tiled=True) for width in widths)
    yield from (MapGrid(n, half, width, half + 2, has_corner=False, tiled=True) for width in widths)
    # Each split is a number of variables that choose the row. The splits that are nearest to a square come first.
    splits = sorted(range(n), key=lambda down: (abs(2 * down + 1 - n), -down))
    for down in splits[:4]:
        for gap in 2, 1:
            yield MapGrid(n, down, max(n - down + gap, _LEAST_LABELLED), _corner_width(words, down))
    for down in splits[:4]:
        yield MapGrid(n, down, max(n - down + 1, _LEAST_LABELLED), margin=down + 2, has_corner=False)
    for width in 2, 1:
        yield from (MapGrid(n, down, width) for down in splits[:5])
    yield from (MapGrid(n, down, cell_width=1, doubled=True) for down in splits[:5] if down)


def best_grid(words: Words, ledger: Ledger, width: int, height: int) -> MapGrid | None:
    grids = _grids(words) if ledger.is_mapped else ()
    return next((grid for grid in grids if grid.width <= width and grid.height <= height), None)


def wanted_height(words: Words, ledger: Ledger, width: int, most: int) -> int:
    """Return the height, up to `most`, that the map wants in a box of this width. Sizes include the borders."""
    grid = best_grid(words, ledger, width - 2, most - 2)
    if grid and grid.tiled and grid.height + 3 > most - _LEAST_SPARE:  # Borders and legend take 3 lines.
        grid = best_grid(words, ledger, width - 2, grid.height - 1)
    if grid:
        lines = grid.height if grid.has_legend_beside(width - 2) else grid.height + 1
    else:
        lines = 3 if ledger.counts_settled else 1  # Show a strip with its legend, or only the counts.
    return min(most, lines + 2)


def wanted_width(ledger: Ledger) -> int:
    """Return the width of a box for a square map whose cells are two characters wide, or 0 if any width will do."""
    columns = 1 << (ledger.n + 1) // 2
    return min(2 * columns + 4, _MOST_WANTED_WIDTH) if ledger.is_mapped and ledger.n > 4 else 0
