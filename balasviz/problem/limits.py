"""The limits on a problem's size, and the messages for a problem that exceeds them."""

from balasviz.problem.errors import InputError

CLASSROOM_VARIABLES = 20  # A problem with at most this many variables counts as a classroom problem.

MAX_BYTES = 10_000_000
MAX_VARIABLES = 2_000
MAX_CONSTRAINTS = 5_000
MAX_DIGITS = 100
MAX_COMMON_DIGITS = 3_000  # Python will not print a number of more than 4,300 digits.
MAX_FORMULA_WORK = 2_000_000

TOO_MANY_BYTES = f"there is more than {MAX_BYTES // 10**6} MB of text after unpacking, which is the limit"
TOO_MANY_VARIABLES = f"there are more than {MAX_VARIABLES:,} variables, which is the limit"
TOO_MANY_CONSTRAINTS = f"there are more than {MAX_CONSTRAINTS:,} rows, which is the limit"
TOO_MANY_DIGITS = f"this number has more than {MAX_DIGITS} digits, which is the limit"
TOO_MANY_COMMON_DIGITS = (
    f"the fixed variables' fractions need a common denominator of over {MAX_COMMON_DIGITS:,} digits, "
    "which is the limit"
)
TOO_MUCH_FORMULA_WORK = (
    f"following the formulas takes more than {MAX_FORMULA_WORK:,} steps, which is the limit"
)


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(TOO_MANY_BYTES)
