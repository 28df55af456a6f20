"""The map of all combinations on a slide. With less room it becomes a strip, and then only its counts."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from math import ceil

from balasviz.export import escaping
from balasviz.export.paper.slide_pictures import (
    LINE,
    Picture,
    column,
    line_picture,
    side_by_side,
    text_lines,
)
from balasviz.export.paper.type_widths import text_width
from balasviz.scene.graphics import CellKind, Map
from balasviz.scene.spans import Span

# Each kind of cell has a one-letter code. These are the colours of the cell and of its mark.
_COLOURS = {
    "s": ("gold", "black"),
    "c": ("slate", "white"),
    "o": ("out", "black"),
    "j": ("violated", "white"),
    "h": ("key", "white"),
    "w": ("amber", "black"),
    "t": ("pale", "black"),
}
_JUST_RULED_OUT = CellKind("j", "✗", "ruled out in this step")  # A map's own legend omits it.
_WITHOUT_MARKS = str.maketrans("j", "o")  # Where no mark is drawn, only the legend's colours are used.
# These lengths are in millimetres.
_LARGEST_CELL, _LEAST_MARKED_CELL, _LEAST_CELL = (14, 8), 2.9, 1.4
_GAP, _STRIP_HEIGHT, _LEAST_TEXT_WIDTH = 2.5, 3, 34


def _tile(code: str, mark: str, width: float, height: float) -> str:
    fill, ink = _COLOURS[code]
    return rf"\tile{{{fill}}}{{{width:.3f}}}{{{height:.3f}}}{{{ink}}}{{{escaping.slide_latex(mark)}}}"


def _legend(kinds: Sequence[CellKind], width: float) -> Iterator[Picture]:
    """Yield the lines of the legend, with as many entries on each line as fit."""
    line: list[Picture] = []
    for kind in kinds:
        swatch = Picture(_tile(kind.code, kind.mark, 4, LINE), 4, LINE)
        entry = side_by_side([swatch, column(text_lines([[Span(kind.meaning)]], width - 5))], 1)
        if line and side_by_side([*line, entry], _GAP).width > width:
            yield side_by_side(line, _GAP)
            line = []
        line.append(entry)
    if line:
        yield side_by_side(line, _GAP)


def _digits(place: int, variables: int) -> str:
    return f"{place:0{variables}b}" if variables else ""


def _cells(shown: Map, width: float, height: float) -> Picture | None:
    """Draw the cells, with the variables' values along both axes. Small cells have a label only at intervals."""
    rows, columns = len(shown.rows), len(shown.rows[0])
    margin = text_width(_digits(0, len(shown.down))) + 1
    across = min(_LARGEST_CELL[0], (width - margin) / columns)
    down = min(_LARGEST_CELL[1], (height - LINE) / rows)
    if min(across, down) < _LEAST_CELL:
        return None

    def interval(label: float, cell: float) -> int:
        """Return the least power of 2 such that so many cells have room for a label."""
        return 1 << (ceil(label / cell) - 1).bit_length()

    def label(text: str, width: float, height: float) -> str:
        return rf"\tile{{white}}{{{width:.3f}}}{{{height:.3f}}}{{quiet}}{{{text}}}"

    marks = {kind.code: kind.mark for kind in (*shown.legend, _JUST_RULED_OUT)}
    has_marks = min(across, down) >= _LEAST_MARKED_CELL

    def row(codes: str) -> Picture:
        if has_marks:
            tiles = [_tile(code, marks.get(code, ""), across, down) for code in codes]
        else:
            tiles = [
                _tile(code, "", across * len(list(run)), down)
                for code, run in groupby(codes.translate(_WITHOUT_MARKS))
            ]
        return Picture("".join(tiles), across * columns, down)

    label_width = max(across, text_width(_digits(0, len(shown.across))) + 0.5)
    every, heads = interval(label_width, across), [Picture("", margin, LINE)]
    for k in range(0, columns, every):
        heads.append(Picture(label(_digits(k, len(shown.across)), label_width, LINE), every * across, LINE))
    label_height, sides = max(down, _LEAST_MARKED_CELL), []
    every = interval(label_height, down)
    for k in range(0, rows, every):
        side = Picture(label(_digits(k, len(shown.down)), margin, label_height), margin, label_height)
        sides.append(side.padded(margin, every * down))
    picture = column([side_by_side(heads), side_by_side([column(sides), column(map(row, shown.rows))])])
    return picture if picture.fits(width, height) else None


def _counts(shown: Map, width: float) -> Picture:
    line = [Span(shown.title, "quiet"), Span(": ", "quiet"), *shown.footer]
    is_one_line = line_picture(line).width <= width
    return column(text_lines([line] if is_one_line else [line[:1], shown.footer], width))


def _key(shown: Map, width: float) -> Picture:
    """Return the text that goes with the cells: the variables of each axis, and the legend."""
    axes = [("Rows", shown.down), ("Columns", shown.across)]
    lines = [
        [Span(f"{name} give the values of ", "quiet"), Span(", ".join(names))]
        for name, names in axes
        if names
    ]
    kinds = list(shown.legend)
    if any("j" in row for row in shown.rows):
        kinds.append(_JUST_RULED_OUT)
    return column([*text_lines(lines, width), *_legend(kinds, width)])


def _grids(maps: Sequence[Map], width: float, height: float) -> list[Picture] | None:
    """Return each map as a grid of cells, with its key beside it and its counts under it."""
    if not maps[0].rows:
        return None
    counts = [_counts(shown, width) for shown in maps]
    room = height - max(one.height for one in counts) - 1
    for key_width in range(_LEAST_TEXT_WIDTH, int(width * 0.7), 4):
        keys = [_key(shown, key_width) for shown in maps]
        if all(key.height <= room for key in keys):
            break
    else:
        return None
    pictures = []
    for shown, key, count in zip(maps, keys, counts, strict=True):
        if not (cells := _cells(shown, width - key_width - _GAP, room)):
            return None
        pictures.append(column([side_by_side([cells, key], _GAP), count], 1))
    return pictures


def _strip(shown: Map, width: float) -> Picture:
    """Return the map as one bar, in which each kind of cell has its share of the length."""
    codes = "".join(shown.rows)
    shares = shown.strip or [(code, codes.count(code) / len(codes)) for code in _COLOURS if code in codes]
    least = 0.4  # Even a very small share must be seen.
    lengths = [
        (code.translate(_WITHOUT_MARKS), least + share * (width - least * len(shares)))
        for code, share in shares
    ]
    bar = "".join(_tile(code, "", length, _STRIP_HEIGHT) for code, length in lengths)
    parts = [Picture(bar, width, _STRIP_HEIGHT if bar else 0), column(_legend(shown.legend, width))]
    return column([*parts, _counts(shown, width)], 0.6)


def map_pictures(maps: Sequence[Map], width: float, height: float) -> list[Picture] | None:
    """Return the map of each step in the fullest form that fits in a box of this size, or None if no form fits."""
    if grids := _grids(maps, width, height):
        return grids
    forms: list[Callable[[Map, float], Picture]] = [_strip, _counts]
    for form in forms:
        pictures = [form(shown, width) for shown in maps]
        if all(picture.fits(width, height) for picture in pictures):
            return pictures
    return None
