"""Names for variables and rows, from the labels beside their cells."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby, pairwise

from balasviz.formats.table.cells import relation_in
from balasviz.formats.table.figures import is_number
from balasviz.formats.table.labels import as_name, kind_in
from balasviz.formats.workbook.book import Area, Book, Spot

LEFT, ABOVE, RIGHT, BELOW = (0, -1), (-1, 0), (0, 1), (1, 0)
_FARTHEST = 60  # cells from a label to what it names


def text_at(book: Book, spot: Spot) -> str:
    """The cell's words, if it holds a label."""
    cell = book.cell(spot)
    if (
        not cell
        or cell.kind != "text"
        or relation_in(cell.text)
        or is_number(cell.text)
        or kind_in(cell.text)
    ):
        return ""
    return cell.text.removesuffix(":").removesuffix("=").strip()


def nearest_text(book: Book, spot: Spot, way: tuple[int, int], most: int = 2_100) -> Spot | None:
    for _ in range(most):
        spot = spot.moved(*way)
        if spot.row < 1 or spot.column < 1:
            break
        if text_at(book, spot):
            return spot
    return None


def label_of(book: Book, spot: Spot, way: tuple[int, int]) -> str:
    found = nearest_text(book, spot, way, _FARTHEST) if way != LEFT else nearest_text(book, spot, way)
    return text_at(book, found) if found else ""


def blocks(spots: Iterable[Spot]) -> list[Area]:
    """The cells as rectangles, in reading order."""
    areas: list[Area] = []
    ending: dict[tuple[Spot, int], int] = {}  # by the cell below its left corner, and its width
    for _, group in groupby(enumerate(sorted(spots)), lambda pair: pair[1].moved(0, -pair[0])):
        run = [spot for _, spot in group]
        k = ending.pop((run[0], len(run)), len(areas))
        if k == len(areas):
            areas.append(Area(run[0], 0, len(run)))
        areas[k] = areas[k]._replace(height=areas[k].height + 1)
        ending[run[0].moved(*BELOW), len(run)] = k
    return areas


def _headings(
    book: Book, edge: Sequence[Spot], way: tuple[int, int], variables: Collection[Spot]
) -> list[str]:
    """The nearest line that has a different label for each cell of the edge; or else one that counts 1, 2, 3."""
    counting: list[str] = []
    for distance in range(1, _FARTHEST if way in (LEFT, ABOVE) else 2):
        line = [spot.moved(way[0] * distance, way[1] * distance) for spot in edge]
        first = book.cell(line[0])
        if not first or line[0] in variables:
            continue
        if first.kind == "text":
            texts = [as_name(text_at(book, spot)) for spot in line]
            if all(texts) and len(set(texts)) == len(texts):
                return texts
        if not counting and len(line) > 1 and first.text.isdigit() and int(first.text[:9]) > 0:
            digits = [cell.text for spot in line if (cell := book.cell(spot)) and cell.text.isdigit()]
            if len(digits) == len(line) and all(int(b[:9]) == int(a[:9]) + 1 for a, b in pairwise(digits)):
                counting = digits
    return counting


def _choices(book: Book, area: Area, variables: Collection[Spot], shares_row: bool) -> dict[Spot, list[str]]:
    """For each cell of a block, its possible names, the best first."""
    top = [area.first.moved(0, k) for k in range(area.width)]
    side = [area.first.moved(k, 0) for k in range(area.height)]
    columns, rows = _headings(book, top, ABOVE, variables), _headings(book, side, LEFT, variables)
    if area.height == 1 and not columns:
        columns = _headings(book, top, BELOW, variables) if area.width > 1 else []
    if area.width == 1 and not rows:
        rows = _headings(book, side, RIGHT, variables)
    choices = {}
    for spot in area.spots():
        column = columns[spot.column - area.first.column] if columns else ""
        row = rows[spot.row - area.first.row] if rows else ""
        both = f"{row}_{column}" if row and column else ""
        if area.height > 1 and area.width > 1:
            names = [both]
        elif area.width > 1 or (area.height == 1 and shares_row and column):
            names = [column, both]
        else:
            names = [row or (column if area.height == 1 else ""), f"{column}_{row}" if both else ""]
        choices[spot] = [f"x{name}" if name[0].isdigit() else name for name in names if name]
    return choices


def variable_names(book: Book, variables: Collection[Spot]) -> dict[Spot, str]:
    """In reading order. Where labels are missing or would clash, a cell goes by its address."""
    in_row = Counter(spot[:2] for spot in variables)
    choices: dict[Spot, list[str]] = {}
    for area in blocks(variables):
        choices |= _choices(book, area, variables, shares_row=in_row[area.first[:2]] > 1)
    for spot, names in choices.items():
        names += [str(spot), f"{spot.sheet}!{spot}"]
    while True:
        uses = Counter(names[0] for names in choices.values())
        clashing = [names for names in choices.values() if uses[names[0]] > 1 and len(names) > 1]
        if not clashing:
            return {spot: names[0] for spot, names in choices.items()}
        for names in clashing:
            del names[0]


def row_names(book: Book, spots: Sequence[Spot]) -> list[str]:
    """Each goes by the label on its left, and by the one above it too where that is not enough."""
    lefts = [_labels_on_left(book, spot) for spot in spots]
    cells_of = Counter(left for left, _ in set(zip(lefts, spots, strict=True)))
    in_row = Counter(spot[:2] for spot in set(spots))
    names = []
    for left, spot in zip(lefts, spots, strict=True):
        if in_row[spot[:2]] > 1 and (not left or cells_of[left] > 1):
            left = f"{left} {label_of(book, spot, ABOVE) or spot}".strip()
        names.append(left)
    return names


def _labels_on_left(book: Book, spot: Spot) -> str:
    found = nearest_text(book, spot, LEFT)
    words: list[str] = []
    while found and (text := text_at(book, found)):
        words.insert(0, text)
        found = found.moved(*LEFT)
    return " ".join(words)
