"""Which cells a function really reads. Excel may cut a range down to one cell, or stretch it.

Where a formula needs one value and is given a range, Excel takes the cell in the formula's own row or column.
This is called implicit intersection. An array formula switches it off, and so does SUMPRODUCT.
"""

from enum import Enum, auto

from balasviz.formats.workbook.book import Area, Spot
from balasviz.formats.workbook.program import Op

_TAKE_ONE_VALUE = {"+", "-", "*", "/", "^", "&", "=", "<>", "<", "<=", ">", ">=", "negate"}
_TAKE_ONE_VALUE |= {"ABS", "NOT", "IFERROR", "ISERROR", "ISNUMBER", "ISBLANK", "TRANSPOSE"}
_TAKE_RANGES = {",", "SUM", "AVERAGE", "PRODUCT", "MAX", "MIN", "AND", "OR"}
WITH_CRITERIA = {"SUMIF", "SUMIFS", "COUNTIF", "COUNTIFS"}


class Wanted(Enum):
    """What the place of an argument asks for."""

    ONE_VALUE = auto()
    RANGE = auto()  # as in SUM(A1:A3). An operator there takes one value from each side
    ARRAY = auto()  # as in SUMPRODUCT(A1:A3 * 2). An operator there works cell by cell
    DISPUTED = auto()  # as in SUMPRODUCT(IF(A1:A3 > 0, …)). Excel takes one value, and LibreOffice an array


def is_criterion(function: str, place: int) -> bool:
    """Say whether the argument at this place, counted from 0, is a condition such as ">=7"."""
    if function == "SUMIFS":
        return place > 0 and place % 2 == 0
    return function in WITH_CRITERIA and place % 2 == 1


def _wanted_by(function: str, place: int, outer: Wanted, is_array: bool) -> Wanted:
    if function == "SINGLE":
        return Wanted.ONE_VALUE
    if outer in (Wanted.ARRAY, Wanted.DISPUTED):
        needs_array_entry = function == "TRANSPOSE" or (function == "IF" and place == 0)
        return Wanted.DISPUTED if needs_array_entry and not is_array else outer
    if function == "IF":
        return Wanted.ONE_VALUE if place == 0 else outer
    if function in _TAKE_ONE_VALUE or is_criterion(function, place):
        return Wanted.ONE_VALUE
    if function in _TAKE_RANGES or function in WITH_CRITERIA:
        return Wanted.RANGE
    # An unknown function keeps its whole ranges, so that no variable in them is overlooked.
    return Wanted.ARRAY


def _cell_in_line(area: Area, spot: Spot) -> Area | None:
    """Return the cell of the range that is in the same row or column as `spot`, if there is one."""
    sheet, top, left = area.first
    cell = Spot(sheet, spot.row if area.height > 1 else top, spot.column if area.width > 1 else left)
    return Area(cell, 1, 1) if area.holds(cell) else None


def with_intersections(program: list[Op], spot: Spot, is_array: bool, is_from_libreoffice: bool) -> list[Op]:
    """Return the program of the formula at `spot`, with each range cut down where Excel would cut it."""
    waiting = [Wanted.ARRAY if is_array else Wanted.ONE_VALUE]
    changed = []
    for op in reversed(program):  # in this order, a call comes before its arguments
        wanted = waiting.pop()
        if op.in_named_formula:  # Excel always calculates these as array formulas
            wanted = Wanted.ARRAY
        waiting += [_wanted_by(op.text, k, wanted, is_array or op.in_named_formula) for k in range(op.arity)]
        if op.area and wanted is Wanted.ONE_VALUE:
            op = _one_cell_of(op.area, spot)
        elif op.area and wanted is Wanted.DISPUTED and not is_from_libreoffice:
            op = _unless_disputed(op.area, spot)
        changed.append(op)
    return changed[::-1]


def _one_cell_of(area: Area, spot: Spot) -> Op:
    if cell := _cell_in_line(area, spot):
        return Op("area", area=cell)
    cause = (
        f"uses the range {area} as one value, but is not in line with any of its cells, so Excel shows #VALUE!. "
        "Use SUMPRODUCT, or name a single cell"
    )
    return Op("refused", cause, area=area)


def _unless_disputed(area: Area, spot: Spot) -> Op:
    """Where Excel finds no cell to take, only the reading as an array gives a value."""
    if _cell_in_line(area, spot) in (None, area):
        return Op("area", area=area)
    cause = (
        f"gives the range {area} to IF or TRANSPOSE. Excel then takes one cell of it, and LibreOffice takes all. "
        "Enter the formula as an array formula, with Ctrl+Shift+Enter"
    )
    return Op("refused", cause, area=area)


def with_stretched_sums(program: list[Op]) -> list[Op]:
    """SUMIF uses only the first cell of its third range, and gives that range the shape of the tested one."""
    changed: list[Op] = []
    stack: list[Op] = []  # the last operation of each value
    for op in program:
        arguments = stack[len(stack) - op.arity :]
        if op.kind == "call" and op.text in ("SUMIF", "AVERAGEIF") and op.arity == 3:
            tested, summed = arguments[0].area, arguments[2].area
            if tested and summed:
                changed[-1] = changed[-1]._replace(area=tested._replace(first=summed.first))
        stack[len(stack) - op.arity :] = [op]
        changed.append(op)
    return changed
