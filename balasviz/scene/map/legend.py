"""The map's legend, which is always shown whole: beside the grid, or under it."""

from typing import NamedTuple, TypeAlias

from balasviz.scene.map.cell_kinds import IN_LEGENDS, Kind
from balasviz.scene.spans import Line, Span, cells, fit

_BETWEEN_ENTRIES = "  "

Rows: TypeAlias = tuple[tuple[Kind, ...], ...]  # Each row has the entries on one line of the legend.


def _width(row: tuple[Kind, ...]) -> int:
    return cells(_BETWEEN_ENTRIES.join(f"{kind.mark} {kind.meaning}" for kind in row))


def _wrapped(kinds: tuple[Kind, ...], width: int) -> Rows | None:
    """Put as many entries on each line as fit in `width`. Return None if some entry does not fit even alone."""
    rows: list[tuple[Kind, ...]] = []
    for kind in kinds:
        if _width((kind,)) > width:
            return None
        if rows and _width((*rows[-1], kind)) <= width:
            rows[-1] += (kind,)
        else:
            rows.append((kind,))
    return tuple(rows)


def entries_line(row: tuple[Kind, ...]) -> Line:
    line: Line = []
    for kind in row:
        line += [Span(_BETWEEN_ENTRIES), Span(kind.mark, kind.role), Span(f" {kind.meaning}", "quiet")]
    return line[1:]


class Legend(NamedTuple):
    """Where the legend stands, and what is on each of its lines."""

    rows: Rows
    x: int  # Beside the picture, the legend starts in this column. With 0, it stands under the picture.
    height: int  # The picture and the legend together take this many lines.

    def added_to(self, picture: list[Line]) -> list[Line]:
        if not self.x:
            return picture + [[Span(" "), *entries_line(row)] for row in self.rows]
        lines = picture + [[] for _ in range(self.height - len(picture))]
        for y, row in enumerate(self.rows):
            lines[y] = [*fit(lines[y], self.x), *entries_line(row)]
        return lines


def place_legend(kinds: tuple[Kind, ...], picture: tuple[int, int], room: tuple[int, int]) -> Legend | None:
    """Place the whole legend so that it adds the fewest lines, or return None. Each size is (width, height)."""
    (picture_width, picture_height), (width, height) = picture, room
    one_a_line = tuple((kind,) for kind in kinds)
    places = []
    for x in picture_width + 3, picture_width + 1:
        if rows := _wrapped(kinds, width - x):
            rows = one_a_line if len(kinds) <= picture_height else rows
            places.append(Legend(rows, x, max(picture_height, len(rows))))
    if rows := _wrapped(kinds, width - 1):
        places.append(Legend(rows, 0, picture_height + len(rows)))
    return min((one for one in places if one.height <= height), key=lambda one: one.height, default=None)


def without_legend(text: str) -> str:
    """Remove the map's legend from a screen's text, so that any mark that is left belongs to a cell or a node."""
    for kind in IN_LEGENDS:
        text = text.replace(f"{kind.mark} {kind.meaning}", "")
    return text
