"""The values that a formula works with, and how Excel converts and compares them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from balasviz.formats.workbook.book import CellRef
from balasviz.problem.errors import InputError
from balasviz.problem.numbers import Number, read_number


class FormulaError(Exception):
    """The reason why a formula has no linear value. In a message, the text follows the address of `ref`.

    It is also used as a value, like an error in Excel, because it does no harm in the branch that an IF leaves out.
    """

    ref: CellRef | None = None


class ExcelError(FormulaError):
    """An error that Excel itself would show, such as #DIV/0!. IFERROR catches only these."""


def not_linear(because: str) -> FormulaError:
    return FormulaError(
        f"is not linear, because it {because}. balasviz solves only linear problems, so a formula may only "
        "multiply variables by numbers and add the results"
    )


@dataclass
class Linear:
    terms: dict[CellRef, Number]
    constant: Number = 0


Amount: TypeAlias = Number | Linear
Scalar: TypeAlias = Amount | FormulaError | str | bool | None


class Grid(NamedTuple):
    """The values of a range, by (row, column) from 0. Empty cells are left out, so a whole column stays small."""

    height: int
    width: int
    values: dict[tuple[int, int], Scalar]
    is_union: bool = False  # If True, several ranges were joined, and the positions mean nothing.


Value: TypeAlias = Scalar | Grid


def as_grid(value: Value) -> Grid:
    return value if isinstance(value, Grid) else Grid(1, 1, {(0, 0): value})


def scalars_in(values: Iterable[Value]) -> Iterator[Scalar]:
    return (cell for value in values for cell in as_grid(value).values.values())


def as_rectangle(value: Value) -> Grid:
    """Return the value as a grid, for a function that pairs cells by position. Refuse a union of ranges."""
    if isinstance(value, FormulaError):
        raise value
    grid = as_grid(value)
    if grid.is_union:
        raise FormulaError(
            "uses several ranges or sheets in a place that allows only one range. Add them up with SUM first"
        )
    return grid


def as_amount(value: Scalar) -> Amount:
    """Convert a value as Excel's arithmetic does: an empty cell is 0, TRUE is 1, and text may spell a number."""
    if isinstance(value, FormulaError):
        raise value
    if isinstance(value, str):
        try:
            return read_number(value)
        except InputError:
            # Excel converts more kinds of text, such as "50%", so text with a digit may be no error there.
            error_type = FormulaError if any(map(str.isdigit, value)) else ExcelError
            raise error_type(
                f"has the text '{value[:40]}' where a number is needed. Replace the text by a number"
            ) from None
    return int(value or 0) if value is None or isinstance(value, bool) else value


def as_constant(value: Scalar, function: str) -> Number:
    amount = as_amount(value)
    if isinstance(amount, Linear):
        raise not_linear(f"applies {function} to a variable")
    return amount


def compare(left: Scalar, relation: str, right: Scalar) -> bool:
    """Compare as Excel does: numbers come before text, and text before FALSE and TRUE."""
    a, b = _sort_key(left, other=right), _sort_key(right, other=left)
    return {"=": a == b, "<>": a != b, "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b}[relation]


def _sort_key(value: Scalar, other: Scalar) -> tuple[int, Number, str]:
    """Return a key that orders values as Excel does. An empty cell counts as 0, "" or FALSE, to suit `other`."""
    if isinstance(value, bool) or (value is None and isinstance(other, bool)):
        return 2, int(bool(value)), ""
    if isinstance(value, str) or (value is None and isinstance(other, str)):
        return 1, 0, (value or "").lower()
    return 0, as_constant(value, "a comparison"), ""
