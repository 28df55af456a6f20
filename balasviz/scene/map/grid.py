"""Where the map's cells go, in the room that there is."""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.explain.ledger import Ledger
from balasviz.explain.words import Words
from balasviz.scene.spans import cells

LEGEND_WIDTH = 13
TILE_LINES = 3  # two that are filled, and a gap
_TILE_WIDTHS = (8, 6, 4)
_LEAST_SPARE = 4  # lines that tiles leave for the panel below


class Grid(NamedTuple):
    """The first `down` variables choose the row, and the others the column."""

    down: int
    cell: int  # its width. A labelled one is 3 or more
    left: int = 1  # the margin, which holds the rows' labels
    doubled: bool = False  # two cells share a character, one above the other
    has_corner: bool = True  # otherwise the variables are named in the title
    tiled: bool = False  # each cell is a filled tile, to be seen from the back of a room

    @property
    def height(self) -> int:
        if self.tiled:
            return TILE_LINES << self.down
        return 1 + (1 << self.down) // (2 if self.doubled else 1)

    def rows_on(self, line: int) -> tuple[int, ...]:
        """Line 0 is the heading."""
        if self.tiled:
            return ((line - 1) // TILE_LINES,)
        return (2 * line - 2, 2 * line - 1) if self.doubled else (line - 1,)

    def width(self, n: int) -> int:
        return self.left + (self.cell << (n - self.down))


def corner(words: Words, down: int) -> tuple[str, str]:
    names = [words.short_name(j) for j in range(1, words.form.n + 1)]
    return " ".join(names[:down]), " ".join(names[down:])


def _corner_width(words: Words, down: int) -> int:
    return cells(" \\ ".join(corner(words, down))) + 2


def _grids(words: Words) -> Iterator[Grid]:
    """From the clearest to the smallest."""
    n = words.form.n
    splits = sorted(range(n), key=lambda down: (abs(2 * down + 1 - n), -down))
    down = n // 2
    widths = [cell for cell in _TILE_WIDTHS if cell > n - down]
    yield from (Grid(down, cell, _corner_width(words, down), tiled=True) for cell in widths)
    yield from (Grid(down, cell, down + 2, has_corner=False, tiled=True) for cell in widths)
    for down in splits[:4]:
        yield from (Grid(down, max(n - down + gap, 3), _corner_width(words, down)) for gap in (2, 1))
    for down in splits[:4]:
        yield Grid(down, max(n - down + 1, 3), down + 2, has_corner=False)
    for cell in 2, 1:
        yield from (Grid(down, cell) for down in splits[:5])
    yield from (Grid(down, 1, doubled=True) for down in splits[:5] if down)


def best_grid(words: Words, ledger: Ledger, width: int, height: int) -> Grid | None:
    grids = _grids(words) if ledger.is_mapped else ()
    return next((grid for grid in grids if grid.width(ledger.n) <= width and grid.height <= height), None)


def wanted_height(words: Words, ledger: Ledger, width: int, most: int) -> int:
    """For a box of this width, borders included."""
    grid = best_grid(words, ledger, width - 2, most - 2)
    if grid and grid.tiled and grid.height + 3 > most - _LEAST_SPARE:
        grid = best_grid(words, ledger, width - 2, grid.height - 1)
    if not grid:
        return min(most, 5 if ledger.counts_settled else 3)
    has_legend_beside = grid.width(ledger.n) + LEGEND_WIDTH <= width - 2 and grid.height > 4
    return min(most, grid.height + (2 if has_legend_beside else 3))


def wanted_width(ledger: Ledger) -> int:
    """Of a box that is twice as wide as the map has cells down."""
    return min(4 + (2 << (ledger.n + 1) // 2), 132) if ledger.is_mapped and ledger.n > 4 else 0
