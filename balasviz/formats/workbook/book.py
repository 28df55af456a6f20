"""The cells and names of an .xlsx file.

openpyxl gives a cell's formula or its stored value, but not both, and would read every sheet twice. Here a sheet is
read once, and only when it is needed, so that an unrelated one costs nothing.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeAlias
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import column_index_from_string

from balasviz.formats.decode import tidy_text
from balasviz.formats.table.cells import address
from balasviz.problem import limits
from balasviz.problem.errors import InputError, Place

LAST_ROW, LAST_COLUMN = 2**20, 2**14
_MOST_FULL_PARTS = (
    3  # the limit on size holds for each sheet, and all that is read may be this many times as much
)
_CORNER = re.compile(
    r"(?:(?P<fixed_column>\$)?(?P<column>[A-Za-z]{1,3}))?(?:(?P<fixed_row>\$)?(?P<row>[0-9]{1,7}))?"
)
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ElementTree.ParseError,
    EOFError,
    OSError,
    RuntimeError,
    LookupError,
    ValueError,
)


class Spot(NamedTuple):
    """Where a cell is. Rows and columns count from 1."""

    sheet: str
    row: int
    column: int

    def __str__(self) -> str:
        return address(self.row, self.column)

    @property
    def place(self) -> Place:
        return Place(self.row, self.column)

    def moved(self, down: int, right: int) -> "Spot":
        return Spot(self.sheet, self.row + down, self.column + right)


class Area(NamedTuple):
    first: Spot
    height: int
    width: int

    def __str__(self) -> str:
        last = self.first.moved(self.height - 1, self.width - 1)
        return str(last) if last == self.first else f"{self.first}:{last}"

    def spots(self) -> Iterator[Spot]:
        sheet, top, left = self.first
        return (
            Spot(sheet, r, c) for r in range(top, top + self.height) for c in range(left, left + self.width)
        )

    def holds(self, spot: Spot) -> bool:
        sheet, top, left = self.first
        return (
            spot.sheet == sheet and 0 <= spot.row - top < self.height and 0 <= spot.column - left < self.width
        )


def area_of(sheet: str, text: str, moved_to: Spot | None = None) -> Area | None:
    """Read B2, $B$2:$E$4, B:B or 2:2. With `moved_to`, the parts without a $ move as if copied there from A1."""
    corners = [_CORNER.fullmatch(part) for part in text.split(":")]
    first, last = corners[0], corners[-1]
    if len(corners) > 2 or not first or not last:
        return None
    shape = bool(first["column"]), bool(first["row"])
    if shape != (bool(last["column"]), bool(last["row"])) or not (all(shape) or (any(shape) and corners[1:])):
        return None
    rows = [int(corner["row"] or default) for corner, default in ((first, 1), (last, LAST_ROW))]
    columns = [_column(corner["column"] or default) for corner, default in ((first, "A"), (last, "XFD"))]
    if min(rows) < 1 or max(columns) > LAST_COLUMN or max(rows) > LAST_ROW:
        return None
    # A reference that moves off the sheet comes back on the other side.
    for k, corner in enumerate([first, last]):
        if moved_to and corner["row"] and not corner["fixed_row"]:
            rows[k] = (rows[k] + moved_to.row - 2) % LAST_ROW + 1
        if moved_to and corner["column"] and not corner["fixed_column"]:
            columns[k] = (columns[k] + moved_to.column - 2) % LAST_COLUMN + 1
    return Area(
        Spot(sheet, min(rows), min(columns)), max(rows) - min(rows) + 1, max(columns) - min(columns) + 1
    )


class Formula(NamedTuple):
    text: str
    written_at: Spot  # a shared formula, or an array formula, is written once for a whole range
    is_array: bool = False


class Cell(NamedTuple):
    kind: str  # of the stored value: number, text, truth, error, date, or none if there is no value
    text: str
    formula: Formula | None = None
    with_spaces: str = ""  # the text as typed, where that differs: to a formula, "red " is not "red"

    @property
    def stores_zero(self) -> bool:
        return self.kind == "number" and not self.text.strip("0.")


class Table(NamedTuple):
    """What Excel calls a table: a range whose columns formulas can name."""

    area: Area
    columns: list[str]
    header_rows: int
    total_rows: int


Cells: TypeAlias = dict[Spot, Cell]


class Book:
    def __init__(self, data: bytes) -> None:
        self._unpacked = 0
        self._cells: dict[str, Cells] = {}
        self.merged: dict[str, list[Area]] = {}
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            if "content.xml" in self._archive.namelist():
                raise InputError(
                    "this is an OpenDocument file, such as .ods. Save it as .xlsx, and open that file"
                )
            self._home = next(path for kind, path in self._links("").values() if kind == "officeDocument")
            root, links = self._xml(self._home), self._links(self._home)
            sheets = root.findall("{*}sheets/{*}sheet")
            titles = [sheet.attrib["name"] for sheet in sheets]
            parts = [
                links[next(value for key, value in sheet.items() if key.endswith("}id"))] for sheet in sheets
            ]
            self._paths = {
                title: path for title, (kind, path) in zip(titles, parts, strict=True) if kind == "worksheet"
            }
            self._shared = dict(links.values())
            self.hidden = {
                sheet.attrib["name"] for sheet in sheets if sheet.get("state", "visible") != "visible"
            }
            # The stored values of formulas may be out of date, or may never have been calculated.
            self.needs_calculating = any(
                one.get("fullCalcOnLoad") in ("1", "true") or one.get("calcMode") == "manual"
                for one in root.iterfind("{*}calcPr")
            )
            # Each name's formula, by the name's sheet (or "") and the name in lower case.
            self.names: dict[tuple[str, str], str] = {}
            for name in root.iterfind("{*}definedNames/{*}definedName"):
                scope = titles[int(name.attrib["localSheetId"])] if name.get("localSheetId") else ""
                self.names[scope, name.attrib["name"].lower()] = (name.text or "").removeprefix("=")
        except (*_DAMAGE, StopIteration) as error:
            raise _damaged(error) from None

    @property
    def titles(self) -> list[str]:
        return list(self._paths)

    @cached_property
    def is_from_libreoffice(self) -> bool:
        try:
            return self._xml("docProps/app.xml").findtext("{*}Application", "").startswith("LibreOffice")
        except _DAMAGE:
            return False

    def title_like(self, text: str) -> str | None:
        return next((title for title in self._paths if title.lower() == text.lower()), None)

    def cell(self, spot: Spot) -> Cell | None:
        return self.cells(spot.sheet).get(spot)

    def cells(self, sheet: str) -> Cells:
        if sheet not in self._cells:
            try:
                self._cells[sheet] = self._read_sheet(sheet)
            except _DAMAGE as error:
                raise _damaged(error) from None
        return self._cells[sheet]

    def has_content(self, sheet: str) -> bool:
        """Without reading all of it."""
        try:
            with self._archive.open(self._paths[sheet]) as part:
                return bool(re.search(rb"<(?:\w+:)?(?:v|is|f)[ >]", part.read(1_000_000)))
        except _DAMAGE:
            return True

    @cached_property
    def tables(self) -> dict[str, Table]:
        tables = {}
        try:
            for sheet, path in self._paths.items():
                for root in (self._xml(part) for kind, part in self._links(path).values() if kind == "table"):
                    if area := area_of(sheet, root.attrib["ref"]):
                        columns = [
                            column.attrib["name"].lower() for column in root.iterfind(".//{*}tableColumn")
                        ]
                        heads, totals = int(root.get("headerRowCount", 1)), int(root.get("totalsRowCount", 0))
                        tables[root.attrib["displayName"].lower()] = Table(area, columns, heads, totals)
        except _DAMAGE as error:
            raise _damaged(error) from None
        return tables

    def _xml(self, path: str) -> Element:
        size = self._archive.getinfo(path).file_size
        limits.check_size(size)
        limits.check_size((self._unpacked + size) // _MOST_FULL_PARTS)
        self._unpacked += size
        data = self._archive.read(path)
        if b"<!ENTITY" in data:  # no workbook has any, and they can unpack without end
            raise ValueError("it defines XML entities")
        return ElementTree.fromstring(data)

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """What a part refers to, by id: the kind of each, and its path."""
        folder, name = posixpath.split(path)
        index = posixpath.join(folder, "_rels", f"{name}.rels")
        links = self._xml(index) if index in self._archive.namelist() else ()
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in links
        }

    @cached_property
    def _strings(self) -> list[str]:
        return list(map(_text_of, self._xml(self._shared["sharedStrings"])))

    @cached_property
    def _date_styles(self) -> set[str]:
        """A fraction that is typed as 1/2 becomes a date, which is stored as a number."""
        if "styles" not in self._shared:
            return set()
        root = self._xml(self._shared["styles"])
        formats = {str(number): code for number, code in BUILTIN_FORMATS.items()}
        formats |= {one.attrib["numFmtId"]: one.attrib["formatCode"] for one in root.iterfind("{*}numFmts/*")}
        codes = (formats.get(style.get("numFmtId", "0"), "") for style in root.iterfind("{*}cellXfs/*"))
        return {str(number) for number, code in enumerate(codes) if is_date_format(code)}

    def _read_sheet(self, sheet: str) -> Cells:
        root = self._xml(self._paths[sheet])
        prefix = root.tag.removesuffix("worksheet")
        cells: Cells = {}
        shared: dict[str, Formula] = {}
        arrays: list[tuple[Area, Formula]] = []
        row = 0
        for line in root.iterfind(f"{prefix}sheetData/{prefix}row"):
            row, column = int(line.get("r", row + 1)), 0
            for element in line:
                written = element.get("r")
                column = _column(written.rstrip("0123456789")) if written else column + 1
                if not len(element):
                    continue
                spot, formula = Spot(sheet, row, column), None
                if (source := element.find(f"{prefix}f")) is not None:
                    formula = Formula(source.text or "", spot, source.get("t") == "array")
                    if source.get("t") == "shared":
                        formula = shared.setdefault(source.attrib["si"], formula)
                    elif formula.is_array and (area := area_of(sheet, source.get("ref", ""))):
                        arrays.append((area, formula))
                kind, typed = self._stored(element, prefix)
                text = " ".join(typed.split()) if kind == "text" else typed
                if text or formula:
                    cells[spot] = Cell(kind, text, formula, "" if typed == text else typed)
        self._spread(cells, arrays)
        merges = (area_of(sheet, one.get("ref", "")) for one in root.iterfind(f"{prefix}mergeCells/*"))
        self.merged[sheet] = [area for area in merges if area]
        return cells

    @staticmethod
    def _spread(cells: Cells, arrays: list[tuple[Area, Formula]]) -> None:
        if sum(area.height * area.width for area, _ in arrays) > limits.MAX_FORMULA_WORK // 10:
            raise InputError(limits.TOO_MUCH_FORMULA_WORK)
        for area, formula in arrays:
            for spot in area.spots():
                cells[spot] = cells.get(spot, Cell("none", ""))._replace(formula=formula)

    def _stored(self, element: Element, prefix: str) -> tuple[str, str]:
        kind, value = element.get("t", "n"), element.findtext(f"{prefix}v")
        if kind == "n" and value:
            return "date" if element.get("s") in self._date_styles else "number", value
        if kind == "inlineStr":
            return "text", "".join(map(_text_of, element.iterfind(f"{prefix}is")))
        if kind == "s" and value:
            return "text", self._strings[int(value)]
        if kind == "str" and value is not None:
            return "text", tidy_text(value)
        if kind == "b" and value:
            return "truth", "FALSE" if value == "0" else "TRUE"
        return ("error", value) if value else ("none", "")


_column = lru_cache(maxsize=None)(column_index_from_string)


def _text_of(element: Element) -> str:
    """A string may come in runs of different fonts."""
    runs = (
        part if part.tag.endswith("}t") else part.find("{*}t")
        for part in element
        if not part.tag.endswith("}rPh")
    )
    return tidy_text("".join(run.text or "" for run in runs if run is not None))


def _damaged(error: BaseException) -> BaseException:
    if isinstance(error, InputError):
        return error
    return InputError(
        f"this is not a readable .xlsx workbook ({str(error) or 'it has no sheets'}). Save it as .xlsx or as CSV"
    )
