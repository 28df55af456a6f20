"""A compiled formula is a program: a list of operations for a stack machine.

A program names the cells that Excel really reads, so a range may be cut down to one cell, or stretched. Where a formula
needs one value and is given a range, Excel takes the cell in the formula's own row or column. This is called implicit
intersection. An array formula switches it off, and so does SUMPRODUCT.
"""

from enum import Enum, auto
from typing import Literal, NamedTuple, TypeVar

from balasviz.formats.workbook.book import Area, CellRef

T = TypeVar("T")
_TAKE_ONE_VALUE = {"+", "-", "*", "/", "^", "&", "=", "<>", "<", "<=", ">", ">=", "negate"}
_TAKE_ONE_VALUE |= {"ABS", "NOT", "IFERROR", "ISERROR", "ISNUMBER", "ISBLANK", "TRANSPOSE"}
_TAKE_RANGES = {",", "SUM", "AVERAGE", "PRODUCT", "MAX", "MIN", "AND", "OR"}
WITH_CRITERIA = {"SUMIF", "SUMIFS", "COUNTIF", "COUNTIFS"}
_NOT_IN_LINE = (
    "uses the range {} where one value is needed, so Excel shows #VALUE!. "
    "Use SUMPRODUCT, or refer to a single cell"
)
_AMBIGUOUS = (
    "gives the range {} to IF or TRANSPOSE. Excel then uses one cell of the range, but LibreOffice uses "
    "every cell, so the meaning is not clear. Enter the formula as an array formula, with Ctrl+Shift+Enter"
)


class Op(NamedTuple):
    """One operation, which pushes a value. A "call" of a function or operator first pops `arity` arguments.

    `text` is the function's name or the operand as it was written. For a "refused" operand, it is the reason.
    """

    kind: Literal["number", "text", "truth", "error", "refused", "empty", "area", "call"]
    text: str = ""
    arity: int = 0
    area: Area | None = None
    in_named_formula: bool = False


def areas_in(program: list[Op]) -> list[Area]:
    return [op.area for op in program if op.area]


def pop_arguments(stack: list[T], op: Op) -> list[T]:
    start = len(stack) - op.arity
    arguments = stack[start:]
    del stack[start:]
    return arguments


class Expected(Enum):
    """The kind of value that a function expects as an argument."""

    ONE_VALUE = auto()
    RANGE = auto()  # SUM(A1:A3) expects this. An operator there takes one value from each side.
    ARRAY = auto()  # SUMPRODUCT(A1:A3 * 2) expects this. An operator there works cell by cell.
    AMBIGUOUS = auto()  # In SUMPRODUCT(IF(A1:A3 > 0, …)), Excel takes one value and LibreOffice an array.


def is_criterion(function: str, index: int) -> bool:
    """Return whether the function's argument number `index`, counted from 0, is a condition such as ">=7"."""
    if function == "SUMIFS":
        return index > 0 and index % 2 == 0
    return function in WITH_CRITERIA and index % 2 == 1


def _expected_by(function: str, index: int, outer: Expected, is_array: bool) -> Expected:
    """Return what `function` expects as its argument `index`, where `outer` is expected of the call itself."""
    if function == "SINGLE":
        return Expected.ONE_VALUE
    if outer in (Expected.ARRAY, Expected.AMBIGUOUS):
        needs_array_entry = function == "TRANSPOSE" or (function == "IF" and index == 0)
        return Expected.AMBIGUOUS if needs_array_entry and not is_array else outer
    if function == "IF":
        return Expected.ONE_VALUE if index == 0 else outer
    if function in _TAKE_ONE_VALUE or is_criterion(function, index):
        return Expected.ONE_VALUE
    if function in _TAKE_RANGES or function in WITH_CRITERIA:
        return Expected.RANGE
    # An unknown function keeps its whole ranges, so that no variable in them is overlooked.
    return Expected.ARRAY


def _cell_in_line(area: Area, ref: CellRef) -> Area | None:
    """Return the cell of the range that is in the same row or column as `ref`, or None if there is none."""
    sheet, top, left = area.first
    cell = CellRef(sheet, ref.row if area.height > 1 else top, ref.column if area.width > 1 else left)
    return Area(cell, 1, 1) if area.contains(cell) else None


def with_intersections(program: list[Op], ref: CellRef, is_array: bool, by_libreoffice: bool) -> list[Op]:
    """Return the program of the formula at `ref`, with each range cut to one cell where Excel would cut it."""
    pending = [Expected.ARRAY if is_array else Expected.ONE_VALUE]
    changed = []
    for op in reversed(program):  # In this order, a call comes before its arguments.
        expected = pending.pop()
        if op.in_named_formula:  # Excel always calculates a named formula as an array formula.
            expected = Expected.ARRAY
        in_array = is_array or op.in_named_formula
        pending += [_expected_by(op.text, k, expected, in_array) for k in range(op.arity)]
        if op.area and expected is Expected.ONE_VALUE:
            cell = _cell_in_line(op.area, ref)
            op = Op("area", area=cell) if cell else Op("refused", _NOT_IN_LINE.format(op.area), area=op.area)
        elif op.area and expected is Expected.AMBIGUOUS and not by_libreoffice:
            has_two_readings = _cell_in_line(op.area, ref) not in (None, op.area)
            if has_two_readings:
                op = Op("refused", _AMBIGUOUS.format(op.area), area=op.area)
        changed.append(op)
    return changed[::-1]


def with_stretched_sums(program: list[Op]) -> list[Op]:
    """Return the program with the summed range of each SUMIF resized to match the tested range, as Excel does."""
    changed: list[Op] = []
    stack: list[Op] = []  # This holds the operation that produced each value.
    for op in program:
        arguments = pop_arguments(stack, op)
        if op.kind == "call" and op.text in ("SUMIF", "AVERAGEIF") and op.arity == 3:
            tested, summed = arguments[0].area, arguments[2].area
            if tested and summed:
                changed[-1] = changed[-1]._replace(area=tested._replace(first=summed.first))
        stack.append(op)
        changed.append(op)
    return changed
