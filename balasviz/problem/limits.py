"""The limits on a problem's size, and the messages for a problem that exceeds them."""

from balasviz.problem.errors import InputError

CLASSROOM_VARIABLES = 20  # A problem with at most this many variables counts as a classroom problem.

MAX_BYTES = 10_000_000
MAX_VARIABLES = 2_000
MAX_CONSTRAINTS = 5_000
MAX_DIGITS = 100
MAX_COMMON_DIGITS = 3_000  # Python will not print a number of more than 4,300 digits.
MAX_FORMULA_WORK = 2_000_000

_SMALLER = "That is the limit in balasviz, so use a smaller problem"
TOO_MANY_COLUMNS = (
    f"the problem has more than {MAX_VARIABLES:,} variables once each integer is written with 0-1 "
    "variables, one for each binary digit. That is the limit in balasviz, so use fewer variables or "
    "tighter bounds"
)
TOO_MANY_BYTES = (
    f"the file holds more than {MAX_BYTES // 10**6} MB of text (after unpacking, if it is compressed). "
    f"{_SMALLER}"
)
TOO_MANY_VARIABLES = f"the problem has more than {MAX_VARIABLES:,} variables. {_SMALLER}"
TOO_MANY_CONSTRAINTS = f"the problem has more than {MAX_CONSTRAINTS:,} constraints. {_SMALLER}"
TOO_MANY_DIGITS = (
    f"a number here has more than {MAX_DIGITS} digits when it is written out in full. That is the limit in "
    "balasviz, so round the number or use other units"
)
TOO_MANY_COMMON_DIGITS = (
    "some variables are fixed at fractions whose common denominator has more than "
    f"{MAX_COMMON_DIGITS:,} digits. That is the limit in balasviz, so round these fractions to decimals"
)
TOO_MUCH_FORMULA_WORK = (
    f"calculating the workbook's formulas takes more than {MAX_FORMULA_WORK:,} steps. That is the limit "
    "in balasviz, so use smaller ranges, or replace the formulas that only give data by their values"
)


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(TOO_MANY_BYTES)
