"""CSV, TSV and .xlsx files into rows of cells, and cells into numbers."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from balasviz.formats.decode import tidy_text
from balasviz.formats.tokens import LOOKALIKES, RELATIONS
from balasviz.problem import limits
from balasviz.problem.errors import InputError, Place
from balasviz.problem.numbers import Number, read_number

_MARGIN = 50  # rows and columns for titles, labels and totals
_DELIMITERS = "\t;,|"
_NUMBER = re.compile(
    r"(\()?([-+]?) ?[$€£]? ?([-+]?[0-9.,][0-9.,' ]*(?:[eE][-+]?[0-9]+|/[0-9]+)?) ?[$€£]?(%?)(-?)\)?"
)
_RELATION_AND_SIDE = re.compile(r" *([<>]=?|[=≤≥]) *([-−]?[0-9][0-9.,]*) *")
_TWO_WAYS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


class Line(NamedTuple):
    number: int
    cells: list[str]
    formulas: frozenset[int] = frozenset()

    def cell(self, column: int) -> str:
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    def place(self, column: int) -> Place:
        return Place(self.number, column + 1)


class Sheet:
    """The lines that hold something. `decimal` is the decimal mark, or None if the file does not show it."""

    def __init__(self, lines: Iterable[Line], delimiter: str = "") -> None:
        self.lines: list[Line] = []
        self.notices: list[str] = []
        seen: dict[str, str] = {}  # one copy of each text keeps a large table small
        for line in lines:
            while line.cells and not line.cells[-1].strip():
                line.cells.pop()
            if line.cells and (both := _RELATION_AND_SIDE.fullmatch(line.cells[-1])):
                line.cells[-1:] = both.groups()
            if len(line.cells) > limits.MAX_VARIABLES + _MARGIN:
                raise InputError(limits.TOO_MANY_VARIABLES, line.place(limits.MAX_VARIABLES))
            if len(self.lines) > limits.MAX_ROWS + _MARGIN:
                raise InputError(limits.TOO_MANY_ROWS, line.place(0))
            for cell in set(line.cells).difference(seen):
                seen[cell] = " ".join(cell.split())
            if line.cells:
                self.lines.append(line._replace(cells=list(map(seen.__getitem__, line.cells))))
        self.decimal = _decimal_mark(seen.values(), delimiter) if delimiter else "."
        self._comma_file = delimiter == ","

    def number(self, line: Line, column: int) -> Number:
        """An empty cell, or a lone dash, is 0."""
        text = _plain(line.cell(column))
        if text in ("", "-"):
            return 0
        found = _NUMBER.fullmatch(text)
        if not found:
            raise InputError(f"expected a number in this cell, found '{text[:40]}'", line.place(column))
        bracket, sign, digits, percent, minus = found.groups("")
        digits = digits.replace("'", "").replace(" ", "")
        mark = self.decimal
        if mark is None and _TWO_WAYS.fullmatch(digits) and not (self._comma_file and "." in digits):
            raise InputError(
                f"{text} can be read two ways. Write it with no thousands separator, or with a fourth decimal",
                line.place(column),
            )
        group = "." if mark == "," else ","
        if group in digits and not re.fullmatch(rf"[-+]?\d{{1,3}}(\{group}\d{{3}})+([.,]\d*)?", digits):
            raise InputError(f"{text} does not use the decimal mark of the other cells", line.place(column))
        value = read_number(
            digits.replace(group, "").replace(",", ".") + ("/100" if percent else ""), line.place(column)
        )
        return -value if bracket or minus or sign == "-" else value


def _plain(cell: str) -> str:
    return (cell if cell.isascii() else cell.translate(LOOKALIKES)).lstrip("'")


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(_plain(cell))) and any(map(str.isdigit, cell))


def relation_in(cell: str) -> str:
    """The relation that a cell holds, as written, or ''. Excel users guard = with a quote."""
    text = _plain(cell).replace(" ", "").replace('"', "") if len(cell) < 8 else ""
    return text if text in RELATIONS else ""


def _decimal_mark(cells: Iterable[str], delimiter: str) -> str | None:
    for cell in cells:
        if ("," in cell or "." in cell) and (found := _NUMBER.fullmatch(_plain(cell))):
            digits = found[3].strip()
            marks = re.findall("[.,]", digits)
            if marks and not _TWO_WAYS.fullmatch(digits):
                repeated = len(marks) > 1 and len(set(marks)) == 1
                return {".": ",", ",": "."}[marks[-1]] if repeated else str(marks[-1])
    return "," if delimiter == ";" and not any("." in cell and is_number(cell) for cell in cells) else None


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


def read_workbook(data: bytes) -> Sheet:
    """The first sheet that has a relation in it."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _refuse_oversize(archive)
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=cached)
                for cached in (True, False)
            )
            sheets = {page.title: Sheet(_lines(page, formulas[page.title])) for page in values.worksheets}
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise InputError(f"this is not a readable .xlsx workbook ({error})") from None
    models = [
        name for name, s in sheets.items() if any(relation_in(c) for line in s.lines for c in line.cells)
    ]
    if len(models) > 1:
        sheets[models[0]].notices.append(f"Several sheets hold a problem; the first, {models[0]}, is read.")
    return sheets[models[0]] if models else next(iter(sheets.values()), Sheet([]))


def _refuse_oversize(archive: zipfile.ZipFile) -> None:
    """Counting the rows that end in a value is far quicker than reading them."""
    limits.check_size(sum(member.file_size for member in archive.infolist()))
    for name in archive.namelist():
        filled = re.findall(rb"</(?:v|is)></c></row>", archive.read(name)) if "worksheets/" in name else ()
        if len(filled) > limits.MAX_ROWS + _MARGIN:
            raise InputError(limits.TOO_MANY_ROWS)


def _lines(values: Any, formulas: Any) -> Iterator[Line]:
    values.reset_dimensions()  # the stored size is often wrong
    formulas.reset_dimensions()
    for number, (row, sources) in enumerate(zip(values.values, formulas.values, strict=True), 1):
        if number > 2**20:
            raise InputError(limits.TOO_MANY_ROWS)
        computed = frozenset(k for k, cell in enumerate(sources) if str(cell)[0:1] == "=" and len(cell) > 2)
        # A formula with no stored result shows as itself, so that it is never taken for an empty cell.
        shown = [source if value is None else value for value, source in zip(row, sources, strict=True)]
        yield Line(number, [_cell_text(cell) for cell in shown], computed)


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # Excel's own precision: 0.1 + 0.2 is 0.3
    return "" if value is None else tidy_text(str(value))
