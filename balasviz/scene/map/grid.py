"""Chooses the map's form for the room that there is: a labelled grid, a strip to scale, or only the counts."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import Literal, NamedTuple, TypeAlias

from balasviz.explain.ledger import Ledger
from balasviz.explain.words import Words
from balasviz.scene.layout import Box
from balasviz.scene.map.cell_kinds import WAITING, WAITING_BRIEFLY, Kind, legend_of, total_text
from balasviz.scene.map.legend import Legend, place_legend
from balasviz.scene.spans import cells

# These are the ways to label a grid, from the clearest to the smallest.
# - "stacked": each variable that chooses the column has a heading line. The other names have one more line.
# - "shared": the same, but those other names share the last heading line.
# - "corner": one heading line has all the names, and then the digits of each column, as in "x1 x2 \ x3 x4  00 01".
# - "titled": the one heading line has only the digits, and the title has the names.
Labels: TypeAlias = Literal["stacked", "shared", "corner", "titled"]
_LABELS: tuple[Labels, ...] = ("stacked", "shared", "corner", "titled")

# Each size is a cell's width and, for a tile, its height. A tile has a ruled line on every side.
_CELL_SIZES = ((14, 3), (10, 3), (8, 1), (6, 1), (4, 1), (4, 0), (3, 0), (2, 0), (1, 0))
GROUP = 4  # Cells that are one character wide may have a space after each group of this many.
_TITLE_MARGIN = 3  # A title is this much narrower than the window.
_MOST_STRIP_LINES = 2  # A strip asks for this many lines. It grows if it is given more.
_MOST_WANTED_WIDTH = 132


@dataclass(frozen=True)
class MapGrid:
    """A layout of the map's cells. The first `down` variables in `names` choose the row, and the rest the column."""

    names: tuple[str, ...]
    down: int
    labels: Labels
    cell_width: int
    tile_height: int = 0  # If this is not 0, each cell is a tile, which can be seen from the back of a room.
    is_grouped: bool = False

    @property
    def row_names(self) -> tuple[str, ...]:
        return self.names[: self.down]

    @property
    def column_names(self) -> tuple[str, ...]:
        return self.names[self.down :]

    @property
    def rows(self) -> int:
        return 1 << self.down

    @property
    def columns(self) -> int:
        return 1 << len(self.column_names)

    @cached_property
    def margin(self) -> int:
        """Return the width of the labels on the left, with a space on each side of them."""
        rows, longest = cells(" ".join(self.row_names)), max(map(cells, self.column_names))
        if self.labels == "stacked":
            return max(rows, longest) + 2
        if self.labels == "shared":
            return rows + len(" │ ") + longest + 2
        if self.labels == "corner":
            return rows + len(" \\ ") + cells(" ".join(self.column_names)) + 2
        return self.down + 1  # A column's digits bring their own space.

    @property
    def heading_height(self) -> int:
        if self.labels not in ("stacked", "shared"):
            return 1
        # Over tiles, the names of the rows' variables stand beside the first ruled line.
        has_own_line = self.labels == "stacked" and self.down and not self.tile_height
        return len(self.column_names) + (1 if has_own_line else 0)

    @property
    def width(self) -> int:
        gaps = (self.columns - 1) // GROUP if self.is_grouped else 0
        return self.margin + self.cell_width * self.columns + gaps + (1 if self.tile_height else 0)

    @property
    def height(self) -> int:
        return self.heading_height + (self.tile_height + 1) * self.rows + (1 if self.tile_height else 0)

    def cell_at(self, x: int, y: int) -> int | None:
        """Return the number of the cell that is drawn at (x, y), or None if no cell is there."""
        x, y = x - self.margin, y - self.heading_height
        if self.is_grouped:
            x -= x // (GROUP + 1)
        row, column = y // (self.tile_height + 1), x // self.cell_width
        return row * self.columns + column if 0 <= row < self.rows and 0 <= column < self.columns else None


class Form(NamedTuple):
    """How to draw the map: as a `grid`, or else as a strip that is `strip_height` lines thick."""

    title: str
    legend: Legend
    grid: MapGrid | None = None
    strip_height: int = 0


def _grids(full_names: tuple[str, ...], short_names: tuple[str, ...]) -> list[MapGrid]:
    """List all the labelled grids, from the clearest to the smallest."""
    n, grids = len(full_names), []
    choices = product(dict.fromkeys((full_names, short_names)), range(n), _LABELS, _CELL_SIZES)
    for names, down, labels, (width, tile_height) in choices:
        has_room_for_digits = labels in ("stacked", "shared") or width > n - down
        if has_room_for_digits and (labels == "stacked" or (down and not tile_height)):
            for is_grouped in (True, False) if width == 1 else (False,):
                grids.append(MapGrid(names, down, labels, width, tile_height, is_grouped))

    def rank(grid: MapGrid) -> tuple[int, ...]:
        is_cramped, skew = grid.cell_width == 1, abs(grid.down - n // 2)
        return is_cramped, grid.labels == "titled", skew, grid.names != full_names, -grid.tile_height

    return sorted(grids, key=rank)


def _titles(grid: MapGrid) -> list[str]:
    whole = f"All {1 << len(grid.names):,} combinations"
    if grid.labels != "titled":
        return [whole]
    rows, columns = " ".join(grid.row_names), " ".join(grid.column_names)
    axes = f"{rows} · columns: {columns}"
    return [f"{whole} · rows: {axes}", f"Rows: {axes}", f"{rows} \\ {columns}"]


@lru_cache(maxsize=256)
def _best_grid(
    full_names: tuple[str, ...],
    short_names: tuple[str, ...],
    kinds: tuple[Kind, ...],
    width: int,
    height: int,
) -> Form | None:
    grids = [
        grid for grid in _grids(full_names, short_names) if grid.height <= height and grid.width <= width
    ]
    briefly = tuple(WAITING_BRIEFLY if kind == WAITING else kind for kind in kinds)
    for grid in grids:
        for entries in (kinds, briefly) if grid.labels == "titled" else (kinds,):
            legend = place_legend(entries, (grid.width, grid.height), (width, height))
            if legend and (title := _first_that_fits(_titles(grid), width)):
                return Form(title, legend, grid)
    return None


def _first_that_fits(titles: list[str], width: int) -> str:
    return next((title for title in titles if cells(title) <= width - _TITLE_MARGIN), "")


def strip_titles(ledger: Ledger) -> list[str]:
    total = total_text(ledger)
    return [f"All {total} combinations, as a bar drawn to scale", f"{total} combinations, to scale"]


def _strips(ledger: Ledger, kinds: tuple[Kind, ...], width: int, height: int) -> Iterator[Form]:
    """Yield the strips that fit with their title and their legend, from the thickest to the thinnest."""
    title = _first_that_fits(strip_titles(ledger), width)
    for lines in range(_MOST_STRIP_LINES, 0, -1) if title and ledger.counts_settled else ():
        if legend := place_legend(kinds[1:], (width, lines), (width, height)):  # A strip shows no solutions.
            yield Form(title, legend, strip_height=lines)


def best_form(words: Words, ledger: Ledger, kinds: tuple[Kind, ...], width: int, height: int) -> Form | None:
    """Return the clearest form that fits a window with the legend of `kinds`, or None if only the counts fit."""
    if ledger.is_mapped:
        columns = range(1, ledger.n + 1)
        names = tuple(map(words.name, columns)), tuple(map(words.short_name, columns))
        if form := _best_grid(*names, kinds, width, height):
            return form
    return next(_strips(ledger, kinds, width, height), None)


def wanted_height(words: Words, ledger: Ledger, width: int, most: int) -> int:
    """Return the height that the map's best form needs in a box of this width, which may be `most` lines tall.

    Sizes include the borders. Return 1 if only the counts fit: they need no border.
    """
    form = best_form(words, ledger, legend_of(ledger), width - 2, most - 2)
    return form.legend.height + 2 if form else 1


def has_cells(words: Words, ledger: Ledger, box: Box) -> bool:
    """Return whether a map in this box has a cell for each combination."""
    form = best_form(words, ledger, legend_of(ledger), box.width - 2, box.height - 2)
    return bool(form and form.grid)


def wanted_width(ledger: Ledger) -> int:
    """Return the width of a box for a square map whose cells are two characters wide, or 0 if any width will do."""
    if not ledger.is_mapped or ledger.n <= 4:
        return 0
    down = ledger.n // 2
    labels = 4 * down + 1  # This allows three letters for each name.
    return min(labels + 2 * (1 << ledger.n - down) + 2, _MOST_WANTED_WIDTH)
