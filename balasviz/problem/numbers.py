"""Read and write exact numbers, without passing through a float."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from balasviz.problem.errors import InputError, Place
from balasviz.problem.limits import MAX_DIGITS, TOO_MANY_DIGITS

Number: TypeAlias = int | Fraction

INFINITY = 10**30  # A constraint such as x + y <= 1e30 is no limit at all.
INFINITE_BOUND = 10**20  # Solvers take even a bound of this size to be infinite.
_LARGEST: int = 10**MAX_DIGITS
_DECIMAL = re.compile(r"([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")


def infinity_in(text: str) -> int | None:
    if text.lower().lstrip("+-") not in ("inf", "infinity"):
        return None
    return -INFINITY if text[0] == "-" else INFINITY


def int_if_whole(value: Number) -> Number:
    """Return the value as an int if it is an integer, because int is many times faster than Fraction."""
    return value.numerator if value.denominator == 1 else value


def magnitude(value: Number) -> Number:
    """Return the absolute value. Unlike abs(), this has a result type that mypy can follow."""
    return -value if value < 0 else value


def is_within_digit_limit(value: Number) -> bool:
    return abs(value.numerator) < _LARGEST and value.denominator <= _LARGEST


@lru_cache(maxsize=4096)
def _read_decimal(text: str) -> Number:
    """Return the exact value of text such as -0.25 or 1e3. Raise ValueError if it is no number, or is too long."""
    found = _DECIMAL.fullmatch(text.strip())
    if not found or not (found[2] or found[3]):
        what = f"'{text[:40]}'" if text.strip() else "nothing"
        raise ValueError(f"expected a number, but found {what}")
    sign, whole, decimals, exponent = found.groups("")
    if len(whole + decimals) > MAX_DIGITS or len(exponent) > 5:
        raise ValueError(TOO_MANY_DIGITS)
    power = int(exponent or 0) - len(decimals)
    digits = int(sign + whole + decimals)
    value = digits * 10**power if power >= 0 else int_if_whole(Fraction(digits, 10**-power))
    if not is_within_digit_limit(value):
        raise ValueError(TOO_MANY_DIGITS)
    return value


def read_number(text: str, place: Place | None = None) -> Number:
    """Return the exact value of text such as 3, -0.25, 1e3 or 1/2. An InputError points to `place`."""
    top, slash, bottom = text.replace("−", "-").partition("/")
    try:
        value = _read_decimal(top)
        return int_if_whole(Fraction(value, _read_decimal(bottom))) if slash else value
    except ValueError as error:
        raise InputError(str(error), place) from None
    except ZeroDivisionError:
        raise InputError(f"{text} divides by zero. Change the number after the /", place) from None


def as_typed(value: object) -> str:
    """Return str(value). Raise InputError for a number that has too many digits for Python to print."""
    try:
        return str(value)
    except ValueError:
        raise InputError(TOO_MANY_DIGITS) from None


def show_number(value: Number) -> str:
    """Write the value as an integer or a decimal if that is exact, and otherwise as a fraction such as 1/3."""
    if value.denominator == 1:
        return str(value.numerator)
    places = value.denominator.bit_length()  # No exact decimal needs more places than this.
    scaled = abs(value) * 10**places
    if scaled.denominator != 1:
        return str(value)
    digits = str(scaled).rjust(places + 1, "0")
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def json_number(value: Number) -> int | float:
    return value.numerator if value.denominator == 1 else float(value)
