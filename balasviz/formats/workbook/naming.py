"""Name variables and constraints after the labels beside their cells."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import TypeAlias

from balasviz.formats.table.cells import relation_in
from balasviz.formats.table.labels import as_name, kind_in
from balasviz.formats.table.number_reader import is_number
from balasviz.formats.workbook.book import Area, Book, CellRef, blocks

Step: TypeAlias = tuple[int, int]  # A direction is given as a step (down, right).
LEFT, ABOVE, RIGHT, BELOW = (0, -1), (-1, 0), (0, 1), (1, 0)
_MAX_DISTANCE = 60  # A label is at most this many cells from what it names.
_MAX_LEFT = 2_100  # But a row's label may have all the variables between it and the total.


def label_at(book: Book, ref: CellRef) -> str:
    """Return the cell's text if it is a label. Return "" for a number, a relation, a kind or an empty cell."""
    cell = book.cell(ref)
    text = cell.text if cell and cell.kind == "text" else ""
    if not text or relation_in(text) or is_number(text) or kind_in(text):
        return ""
    return text.removesuffix(":").removesuffix("=").strip()


def nearest_label(book: Book, ref: CellRef, direction: Step, distance: int = _MAX_LEFT) -> CellRef | None:
    for _ in range(distance):
        ref = ref.moved(*direction)
        if ref.row < 1 or ref.column < 1:
            break
        if label_at(book, ref):
            return ref
    return None


def label_near(book: Book, ref: CellRef, direction: Step) -> str:
    found = nearest_label(book, ref, direction, _MAX_LEFT if direction == LEFT else _MAX_DISTANCE)
    return label_at(book, found) if found else ""


def _headings(book: Book, edge: list[CellRef], direction: Step, variables: Collection[CellRef]) -> list[str]:
    """Return a heading for each cell of `edge`, from the nearest parallel line whose labels all differ.

    Failing that, use a line of consecutive numbers such as 1, 2, 3. Failing that too, return an empty list.
    """
    counting: list[str] = []
    for distance in range(1, _MAX_DISTANCE if direction in (LEFT, ABOVE) else 2):
        line = [ref.moved(direction[0] * distance, direction[1] * distance) for ref in edge]
        first = book.cell(line[0])
        if not first or line[0] in variables:
            continue
        if first.kind == "text":
            texts = [as_name(label_at(book, ref)) for ref in line]
            if all(texts) and len(set(texts)) == len(texts):
                return texts
        if not counting and len(line) > 1 and first.text.isdigit() and int(first.text[:9]) > 0:
            digits = [cell.text for ref in line if (cell := book.cell(ref)) and cell.text.isdigit()]
            if len(digits) == len(line) and all(int(b[:9]) == int(a[:9]) + 1 for a, b in pairwise(digits)):
                counting = digits
    return counting


def _name_choices(
    book: Book, area: Area, variables: Collection[CellRef], shares_row: bool
) -> dict[CellRef, list[str]]:
    """Return the possible names of each cell in `area`, the best first: its headings, and then its address.

    `shares_row` says that the area's first row holds more than one variable.
    """
    top = [area.first.moved(0, k) for k in range(area.width)]
    side = [area.first.moved(k, 0) for k in range(area.height)]
    columns, rows = _headings(book, top, ABOVE, variables), _headings(book, side, LEFT, variables)
    if area.height == 1 and area.width > 1 and not columns:
        columns = _headings(book, top, BELOW, variables)
    if area.width == 1 and not rows:
        rows = _headings(book, side, RIGHT, variables)
    choices = {}
    for ref in area.refs():
        column = columns[ref.column - area.first.column] if columns else ""
        row = rows[ref.row - area.first.row] if rows else ""
        both = f"{row}_{column}" if row and column else ""
        if area.height > 1 and area.width > 1:
            names = [both]
        elif area.width > 1 or (area.height == 1 and shares_row and column):
            names = [column, both]
        else:
            names = [row or (column if area.height == 1 else ""), f"{column}_{row}" if both else ""]
        choices[ref] = [f"x{name}" if name[0].isdigit() else name for name in names if name]
        choices[ref] += [str(ref), f"{ref.sheet}!{ref}"]
    return choices


def variable_names(book: Book, variables: Collection[CellRef]) -> dict[CellRef, str]:
    """Name each variable's cell after its labels, or after its address if labels are missing or would clash."""
    in_row = Counter((ref.sheet, ref.row) for ref in variables)
    choices: dict[CellRef, list[str]] = {}
    for area in blocks(variables):
        shares_row = in_row[area.first.sheet, area.first.row] > 1
        choices |= _name_choices(book, area, variables, shares_row)
    while True:
        uses = Counter(names[0] for names in choices.values())
        clashing = [names for names in choices.values() if uses[names[0]] > 1 and len(names) > 1]
        if not clashing:
            return {ref: names[0] for ref, names in choices.items()}
        for names in clashing:
            del names[0]


def constraint_names(book: Book, refs: Sequence[CellRef]) -> list[str]:
    """Name each cell after the label on its left. Add the label above it to tell apart the cells of one row."""
    lefts = [_labels_on_left(book, ref) for ref in refs]
    cells_of = Counter(left for left, _ in set(zip(lefts, refs, strict=True)))
    in_row = Counter((ref.sheet, ref.row) for ref in set(refs))
    names = []
    for left, ref in zip(lefts, refs, strict=True):
        if in_row[ref.sheet, ref.row] > 1 and (not left or cells_of[left] > 1):
            left = f"{left} {label_near(book, ref, ABOVE) or ref}".strip()
        names.append(left)
    return names


def _labels_on_left(book: Book, ref: CellRef) -> str:
    """Return the nearest label to the left of `ref`, joined with any labels that directly precede it."""
    found = nearest_label(book, ref, LEFT)
    words: list[str] = []
    while found and (text := label_at(book, found)):
        words.insert(0, text)
        found = found.moved(*LEFT)
    return " ".join(words)
