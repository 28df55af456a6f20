"""Rows of cells, and CSV and TSV files into them."""

import csv
import io
import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from balasviz.formats.table.figures import Figures, is_number, plain
from balasviz.formats.tokens import RELATIONS
from balasviz.problem import limits
from balasviz.problem.errors import InputError, Place, some
from balasviz.problem.numbers import Number

RELATION_AND_SIDE = re.compile(r" *([<>]=?|[=≤≥]) *([-−]?[$€£]?[0-9][0-9.,]*) *")
_AMOUNT = re.compile(
    r"(?i)(?:[<>=≤≥]|\b(?:most|least|than|exactly|only|up to)) *-?[$€£]?[0-9]|^[$€£]?[0-9][0-9.,]*+ ?\w+$"
)
_MARGIN = 50  # rows and columns for titles, labels and totals
_DELIMITERS = "\t;,|"


def address(row: int, column: int) -> str:
    """As a spreadsheet writes it. Both count from 1."""
    letters = ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row}"


class Line(NamedTuple):
    number: int
    cells: list[str]
    sums: frozenset[int] = frozenset()  # the columns whose formula adds up a range
    turned: bool = False  # it is one of the file's columns

    def cell(self, column: int) -> str:
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    def place(self, column: int) -> Place:
        return Place(column + 1, self.number) if self.turned else Place(self.number, column + 1)

    def address(self, column: int) -> str:
        return address(column + 1, self.number) if self.turned else address(self.number, column + 1)


class Sheet:
    """The lines that hold something. A workbook's has no delimiter."""

    def __init__(self, lines: Iterable[Line], delimiter: str = "") -> None:
        self.lines: list[Line] = []
        seen: dict[str, str] = {}  # one copy of each text keeps a large table small
        for line in lines:
            while line.cells and not line.cells[-1].strip():
                line.cells.pop()
            if line.cells and (both := RELATION_AND_SIDE.fullmatch(line.cells[-1])):
                line.cells[-1:] = both.groups()
            if len(line.cells) > limits.MAX_VARIABLES + _MARGIN:
                raise InputError(limits.TOO_MANY_VARIABLES, line.place(limits.MAX_VARIABLES))
            if len(self.lines) > limits.MAX_ROWS + _MARGIN:
                raise InputError(limits.TOO_MANY_ROWS, line.place(0))
            for cell in set(line.cells).difference(seen):
                seen[cell] = " ".join(cell.split())
            if line.cells:
                self.lines.append(line._replace(cells=list(map(seen.__getitem__, line.cells))))
        self._delimiter = delimiter
        self.figures = Figures(seen.values(), delimiter)
        self._numbers: dict[str, Number] = {}
        self._relations = {cell for cell in seen.values() if relation_in(cell)}

    def turned(self) -> "Sheet":
        """With its columns as lines."""
        rows = {line.number: line for line in self.lines}
        down = [rows.get(number, Line(number, [])) for number in range(1, max(rows) + 1)]
        width = max(len(line.cells) for line in self.lines)
        columns = (Line(k + 1, [line.cell(k) for line in down], turned=True) for k in range(width))
        return Sheet(columns, self._delimiter)

    def number(self, line: Line, column: int) -> Number:
        cell = line.cell(column)
        if cell not in self._numbers:
            self._numbers[cell] = self.figures.read(cell, line.place(column))
        return self._numbers[cell]

    def numbers(self, line: Line, columns: Collection[int]) -> list[Number]:
        """As `number` for each column, but quick on a table of millions of cells."""
        try:
            return [self._numbers[line.cells[k]] for k in columns]
        except LookupError:
            return [self.number(line, k) for k in columns]

    def relation_columns(self, line: Line) -> list[int]:
        found = self._relations.intersection(line.cells)
        if sum(map(line.cells.count, found)) == len(found):  # each is there once
            return sorted(map(line.cells.index, found))
        return [k for k, cell in enumerate(line.cells) if cell in found]


def states_an_amount(text: str) -> bool:
    """As '10 kg' or 'choose at most 2' does, and a label such as 'Year 2' does not."""
    return bool(_AMOUNT.search(text))


def left_out(cells: Iterable[tuple[Line, int]]) -> list[str]:
    """A notice, if any of these cells holds a number."""
    named = [
        f"{line.address(k)} ({line.cell(k)[:30]})"
        for line, k in cells
        if is_number(line.cell(k)) or states_an_amount(line.cell(k))
    ]
    return [f"Not part of the problem, and not read: {some(named, 12)}."] if named else []


def relation_in(cell: str) -> str:
    """The relation that a cell holds, as written, or ''. Excel users guard = with a quote."""
    text = plain(cell).replace(" ", "").replace('"', "") if len(cell) < 8 else ""
    return text if text in RELATIONS else ""


def delimiter_of(text: str) -> str | None:
    """The delimiter that best splits the text into a table with numbers in it, if any does."""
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
        lines = (
            Line(reader.line_num, cells) for cells in reader if not "".join(cells[:1]).startswith("sep=")
        )
        return Sheet(lines, delimiter)
    except csv.Error as error:
        raise InputError(f"the table cannot be read: {error}", Place(reader.line_num)) from None
