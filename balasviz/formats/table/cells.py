"""A table as lines of cells, and the reader that makes one from CSV or TSV."""

import csv
import io
import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from balasviz.formats.table.number_reader import NumberReader, is_number, plain_text
from balasviz.formats.tokens import RELATIONS
from balasviz.problem import limits
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, Place, list_in_words
from balasviz.problem.numbers import Number

# This matches a cell such as "<= 10".
RELATION_AND_RHS = re.compile(r" *([<>]=?|[=≤≥]) *([-−]?[$€£]?[0-9][0-9.,]*) *")
_AMOUNT = re.compile(
    r"(?i)(?:[<>=≤≥]|\b(?:most|least|than|exactly|only|up to)) *-?[$€£]?[0-9]|^[$€£]?[0-9][0-9.,]*+ ?\w+$"
)
_MARGIN = 50  # A table may have this many extra rows and columns for titles, labels and totals.
_DELIMITERS = "\t;,|"


def address(place: Place) -> str:
    """Return a cell's address, such as "B3"."""
    letters, column = "", place.column
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{place.line}"


class Line(NamedTuple):
    """One row of a table. `number` counts from 1, and the columns in `cells` count from 0."""

    number: int
    cells: list[str]
    sums: frozenset[int] = frozenset()  # These columns hold a formula that adds up a range.
    transposed: bool = False  # If True, the table was transposed, and this line is a column of the file.

    def cell(self, column: int) -> str:
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    def place(self, column: int) -> Place:
        return Place(column + 1, self.number) if self.transposed else Place(self.number, column + 1)


class Sheet:
    """The non-empty lines of a table, with their spaces tidied. `delimiter` is "" for a workbook's sheet."""

    def __init__(self, lines: Iterable[Line], delimiter: str = "") -> None:
        self.lines: list[Line] = []
        tidied: dict[str, str] = {}  # Sharing one copy of each text keeps a large table small.
        for line in lines:
            while line.cells and not line.cells[-1].strip():
                line.cells.pop()
            if line.cells and (both := RELATION_AND_RHS.fullmatch(line.cells[-1])):
                line.cells[-1:] = both.groups()
            if len(line.cells) > limits.MAX_VARIABLES + _MARGIN:
                raise InputError(limits.TOO_MANY_VARIABLES, line.place(limits.MAX_VARIABLES))
            if len(self.lines) > limits.MAX_CONSTRAINTS + _MARGIN:
                raise InputError(limits.TOO_MANY_CONSTRAINTS, line.place(0))
            for cell in set(line.cells).difference(tidied):
                tidied[cell] = " ".join(cell.split())
            if line.cells:
                self.lines.append(line._replace(cells=list(map(tidied.__getitem__, line.cells))))
        self._delimiter = delimiter
        self.number_reader = NumberReader(tidied.values(), delimiter)
        self._numbers: dict[str, Number] = {}
        self._relations = {cell for cell in tidied.values() if relation_in(cell)}

    def transposed(self) -> "Sheet":
        rows = {line.number: line for line in self.lines}
        down = [rows.get(number, Line(number, [])) for number in range(1, max(rows) + 1)]
        width = max(len(line.cells) for line in self.lines)
        columns = (Line(k + 1, [line.cell(k) for line in down], transposed=True) for k in range(width))
        return Sheet(columns, self._delimiter)

    def number(self, line: Line, column: int) -> Number:
        cell = line.cell(column)
        if cell not in self._numbers:
            self._numbers[cell] = self.number_reader.read(cell, line.place(column))
        return self._numbers[cell]

    def numbers(self, line: Line, columns: Collection[int]) -> list[Number]:
        """Return the numbers in these columns of the line. Cached cells are looked up directly, for speed."""
        try:
            return [self._numbers[line.cells[k]] for k in columns]
        except LookupError:
            return [self.number(line, k) for k in columns]

    def relation_columns(self, line: Line) -> list[int]:
        found = self._relations.intersection(line.cells)
        if sum(map(line.cells.count, found)) == len(found):  # Each occurs once, so the faster search will do.
            return sorted(map(line.cells.index, found))
        return [k for k, cell in enumerate(line.cells) if cell in found]


def states_an_amount(text: str) -> bool:
    """Return whether the text states an amount, like "10 kg" or "at most 2". A label like "Year 2" does not."""
    return bool(_AMOUNT.search(text))


def note_unread_numbers(draft: Draft, cells: Iterable[tuple[Line, int]]) -> None:
    """Add a notice that lists those of the unread cells, given as (line, column), that hold an amount."""
    amounts = [(line, k) for line, k in cells if is_number(line.cell(k)) or states_an_amount(line.cell(k))]
    if numbers := [f"{address(line.place(k))} ({line.cell(k)[:30]})" for line, k in amounts]:
        draft.notice(
            "Some cells hold numbers that are not part of the objective or of a constraint, so balasviz "
            f"ignores {list_in_words(numbers, 12)}."
        )


def relation_in(cell: str) -> str:
    """Return the relation that a cell holds, or "" if none. Ignore quotes, which Excel users put before =."""
    text = plain_text(cell).replace(" ", "").replace('"', "") if len(cell) < 8 else ""
    return text if text in RELATIONS else ""


def delimiter_of(text: str) -> str | None:
    """Return the delimiter that gives the most rows with numbers and relations, or None if the text is no table."""
    if declared := re.match(r'"?sep=(.)', text):
        return declared[1]
    lines = [line for line in text[:200_000].split("\n") if line.strip()][:60]

    def score(delimiter: str) -> int:
        rows = [[cell.strip(' "') for cell in line.split(delimiter)] for line in lines if delimiter in line]
        numeric = [row for row in rows if any(map(is_number, row[:50]))]
        return len(numeric) + sum(2 for row in numeric if any(map(relation_in, row[-50:])))

    best = max(_DELIMITERS, key=score)
    return best if score(best) >= 2 else None


def read_delimited(text: str, delimiter: str) -> Sheet:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = (cells for cells in reader if not (cells and cells[0].startswith("sep=")))
        return Sheet((Line(reader.line_num, cells) for cells in rows), delimiter)
    except csv.Error as error:
        raise InputError(
            f"the table cannot be split into cells ({error}). Check this line for a quotation mark that is "
            "not closed",
            Place(reader.line_num),
        ) from None
