"""The values that a formula works with, and how Excel converts and compares them."""

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from balasviz.formats.workbook.book import Spot
from balasviz.problem.errors import InputError
from balasviz.problem.numbers import Number, read_number


class CannotFollow(Exception):
    """Why a formula has no linear value. The text follows the address of `spot` in a message.

    It is also a value, as an error is in Excel, because it does no harm in the branch that an IF leaves out.
    """

    spot: Spot | None = None


class ExcelError(CannotFollow):
    """A fault that Excel itself would show, such as #DIV/0!. IFERROR catches only these."""


def not_linear(because: str) -> CannotFollow:
    return CannotFollow(f"is not linear: it {because}. Only linear problems can be solved")


@dataclass
class Linear:
    terms: dict[Spot, Number] = field(default_factory=dict)
    constant: Number = 0


Scalar: TypeAlias = Number | Linear | CannotFollow | str | bool | None


class Grid(NamedTuple):
    """Empty cells are left out, so a whole column takes no more room than its contents."""

    height: int
    width: int
    values: dict[tuple[int, int], Scalar]
    is_union: bool = False  # several ranges were joined, so its cells have lost their places


Value: TypeAlias = Scalar | Grid


def as_grid(value: Value) -> Grid:
    return value if isinstance(value, Grid) else Grid(1, 1, {(0, 0): value})


def as_rectangle(value: Value) -> Grid:
    """Return the value as a grid, for a function that pairs cells by their places."""
    if isinstance(value, CannotFollow):
        raise value
    grid = as_grid(value)
    if grid.is_union:
        raise CannotFollow("uses several ranges or sheets where only one range can stand. Add them with SUM")
    return grid


def as_amount(value: Scalar) -> Number | Linear:
    """Convert as an operator does: an empty cell is 0, TRUE is 1, and text may spell a number."""
    if isinstance(value, CannotFollow):
        raise value
    if isinstance(value, str):
        try:
            return read_number(value)
        except InputError:
            # Excel converts more kinds of text, such as "50%", so text with a digit may be no error there.
            fault = CannotFollow if any(map(str.isdigit, value)) else ExcelError
            raise fault(f"needs a number, and gets the text '{value[:40]}'") from None
    return int(value or 0) if value is None or isinstance(value, bool) else value


def as_constant(value: Scalar, function: str) -> Number:
    amount = as_amount(value)
    if isinstance(amount, Linear):
        raise not_linear(f"applies {function} to a variable")
    return amount


def compare(left: Scalar, relation: str, right: Scalar) -> bool:
    """Compare as Excel does: numbers come before text, and text before FALSE and TRUE."""
    a, b = _sort_key(left, beside=right), _sort_key(right, beside=left)
    return {"=": a == b, "<>": a != b, "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b}[relation]


def _sort_key(value: Scalar, beside: Scalar) -> tuple[int, Number, str]:
    """An empty cell counts as 0, "" or FALSE, to suit the value beside it."""
    if isinstance(value, bool) or (value is None and isinstance(beside, bool)):
        return 2, int(bool(value)), ""
    if isinstance(value, str) or (value is None and isinstance(beside, str)):
        return 1, 0, (value or "").lower()
    return 0, as_constant(value, "a comparison"), ""
