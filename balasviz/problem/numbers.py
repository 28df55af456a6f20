"""Exact numbers: read from text and written back without passing through a float."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from balasviz.problem.errors import InputError, Place
from balasviz.problem.limits import MAX_DIGITS, TOO_MANY_DIGITS

Number: TypeAlias = int | Fraction

INFINITY = 10**30  # as the loose side of a row, it means "no limit"
INFINITE_BOUND = 10**20  # as a bound, solvers take even this for none
_LARGEST: int = 10**MAX_DIGITS
_DECIMAL = re.compile(r"([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")


def infinity_in(text: str) -> int | None:
    if text.lower().lstrip("+-") not in ("inf", "infinity"):
        return None
    return -INFINITY if text[0] == "-" else INFINITY


def tidy(value: Number) -> Number:
    """Whole numbers as int, which is many times faster than Fraction."""
    return value.numerator if value.denominator == 1 else value


def size(value: Number) -> Number:
    """abs(), with a type that the checker can follow."""
    return -value if value < 0 else value


def within_limit(value: Number) -> bool:
    return abs(value.numerator) < _LARGEST and value.denominator <= _LARGEST


@lru_cache(maxsize=4096)
def _decimal(text: str) -> Number:
    found = _DECIMAL.fullmatch(text.strip())
    if not found or not (found[2] or found[3]):
        raise ValueError(f"expected a number, found '{text[:40]}'" if text.strip() else "expected a number")
    sign, whole, decimals, exponent = found.groups("")
    if len(whole + decimals) > MAX_DIGITS or len(exponent) > 5:
        raise ValueError(TOO_MANY_DIGITS)
    power = int(exponent or 0) - len(decimals)
    digits = int(sign + whole + decimals)
    value = digits * 10**power if power >= 0 else tidy(Fraction(digits, 10**-power))
    if not within_limit(value):
        raise ValueError(TOO_MANY_DIGITS)
    return value


def read_number(text: str, place: Place | None = None) -> Number:
    """Read 3, -0.25, 1e3 or 1/2."""
    top, slash, bottom = text.replace("−", "-").partition("/")
    try:
        return tidy(Fraction(_decimal(top), _decimal(bottom))) if slash else _decimal(top)
    except ValueError as error:
        raise InputError(str(error), place) from None
    except ZeroDivisionError:
        raise InputError(f"{text} divides by zero", place) from None


def as_typed(value: object) -> str:
    """str(), with our own message for a number that Python refuses to print."""
    try:
        return str(value)
    except ValueError:
        raise InputError(TOO_MANY_DIGITS) from None


def show_number(value: Number) -> str:
    """A decimal where one is exact, otherwise a fraction."""
    if value.denominator == 1:
        return str(value.numerator)
    places = value.denominator.bit_length()
    scaled = abs(value) * 10**places
    if scaled.denominator != 1:
        return str(value)
    digits = str(scaled).rjust(places + 1, "0")
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def json_number(value: Number) -> int | float:
    return value.numerator if value.denominator == 1 else float(value)
