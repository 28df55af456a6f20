"""Read numbers as a spreadsheet shows them: with currency signs, separators, brackets and fractions."""

import re
from collections.abc import Collection
from fractions import Fraction

from balasviz.formats.tokens import FRACTIONS, LOOKALIKES
from balasviz.problem.errors import InputError, Place
from balasviz.problem.numbers import Number, int_if_whole, magnitude, read_number

_MONEY = r"(?:(?:US|[ACR])?\$|[¢-¥₠-₿￥]|USD|EUR|GBP|CHF|Kč|zł|kr|Rs\.?)"
_NUMBER = re.compile(
    rf"(?P<before>(?:[-+( ]|{_MONEY})*+)(?:(?P<whole>[0-9]+) (?=[0-9]+/))?"
    r"(?P<digits>[0-9.,](?:[0-9.,]|[' ][0-9]{3}(?![0-9]))*(?:[eE][-+]?[0-9]+|/[0-9]+)?)"
    rf"(?P<after>(?:[-%) ]|{_MONEY})*+)"
)
_ZERO_AS_DASH = re.compile(rf"(?:{_MONEY} ?)?-? ?(?:{_MONEY})?")  # The accounting format shows 0 as a dash.
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")  # 1,500 may mean 1500 or 1.5.
_MAX_DENOMINATOR = 10_000


def plain_text(cell: str) -> str:
    """Return a cell's text with look-alike characters replaced, ½ written as 1/2, and no leading apostrophe."""
    if not cell.isascii():
        chars = (f" {FRACTIONS[char]}" if char in FRACTIONS else char for char in cell.translate(LOOKALIKES))
        cell = " ".join("".join(chars).split())
    return cell.lstrip("'")


def is_number(cell: str) -> bool:
    found = _NUMBER.fullmatch(plain_text(cell))
    return bool(found and found["digits"].strip(".,"))


def as_fraction(value: Number) -> Number:
    """Return the simple fraction that a decimal of 14 to 18 digits was rounded from, or else `value` itself."""
    if value.denominator > _MAX_DENOMINATOR and 10**13 <= _digits(value) < 10**18:
        simple = Fraction(value).limit_denominator(_MAX_DENOMINATOR)
        if magnitude(simple - value) * 10**14 < magnitude(value) and simple.numerator < 10**7:
            return int_if_whole(simple)
    return value


def _digits(value: Number) -> int:
    """Return a decimal's digits as an integer, such as 125 for -1.25. Return 0 if it has 40 places or more."""
    for places in range(40):
        if (scaled := magnitude(value) * 10**places).denominator == 1:
            return int(scaled)
    return 0


class NumberReader:
    """A reader for the numbers of one table. Where possible, those numbers decide whether "." or "," is decimal."""

    def __init__(self, cells: Collection[str], delimiter: str) -> None:
        with_marks = (cell for cell in cells if "," in cell or "." in cell)
        numbers = [found for cell in with_marks if (found := _NUMBER.fullmatch(plain_text(cell)))]
        self._known_mark = next(filter(None, map(_decimal_mark_of, numbers)), None)
        self._assumed_mark = None  # This decimal mark is used if no number shows the mark.
        if any(map(_is_thousands, numbers)) or not delimiter:
            self._assumed_mark = "."
        elif delimiter == ";" and not any("." in number["digits"] for number in numbers):
            self._assumed_mark = ","
        self._is_comma_separated = delimiter == ","
        self.notices: dict[str, str] = {}  # This holds one notice for each kind of guess.

    def read(self, cell: str, place: Place) -> Number:
        """Return the number in a cell. An empty cell or a lone dash is 0, and brackets mean a negative number."""
        text = plain_text(cell)
        if _ZERO_AS_DASH.fullmatch(text) and (not text or "-" in text):
            return 0
        found = _NUMBER.fullmatch(text)
        marks = found["before"] + found["after"] if found else ""
        if not found or marks.count("(") != marks.count(")") or marks.count("-") + marks.count("(") > 1:
            raise InputError(
                f"expected a number in this cell, but found '{text[:40]}'. Write a number such as 3, -2.5 "
                "or 1/2, or leave the cell empty for 0",
                place,
            )
        written = read_number(self._with_decimal_point(found, place), place)
        value = as_fraction(written)
        if value != written:
            notice = (
                f"{text} is read as the fraction {value}, because it looks like that fraction after "
                "rounding. Other long decimals are read in the same way."
            )
            self.notices.setdefault("fraction", notice)
        value += read_number(found["whole"] or "0", place)
        if "%" in marks:
            value = int_if_whole(Fraction(value, 100))
        return -value if "-" in marks or "(" in marks else value

    def _with_decimal_point(self, found: re.Match[str], place: Place) -> str:
        text, digits = found[0], found["digits"].replace("'", "").replace(" ", "")
        mark = self._known_mark or self._assumed_mark
        if _AMBIGUOUS.fullmatch(digits):
            if mark is None and not (self._is_comma_separated and "." in digits):
                advice = (
                    f"Write {re.sub('[.,]', '', digits)} if the mark separates thousands, or {digits}0 if "
                    "it is a decimal mark"
                )
                raise InputError(
                    f"the mark '{digits[-4]}' in {text} can be read in two ways. {advice}", place
                )
            if "," in digits and (mark == "," if _is_thousands(found) else not self._known_mark):
                role = "a decimal mark" if mark == "," else "a thousands separator"
                meaning = digits.replace(",", "." if mark == "," else "")
                self.notices.setdefault(
                    "comma",
                    f"The comma in {text} is taken to be {role}, so {digits} means {meaning}. Similar "
                    "numbers are read in the same way.",
                )
        separator = "." if mark == "," else ","
        if separator in digits and not re.fullmatch(rf"\d{{1,3}}(\{separator}\d{{3}})+([.,]\d*)?", digits):
            raise InputError(
                f"{text} cannot be read, because the decimal mark in this table is taken to be "
                f"'{mark or '.'}'. Use that decimal mark in every cell, and no mark between thousands",
                place,
            )
        return digits.replace(separator, "").replace(",", ".")


def _is_thousands(found: re.Match[str]) -> bool:
    """Return whether a matched number is like $1,500, where the currency sign shows that "," marks thousands."""
    digits = found["digits"]
    return "," in digits and bool(re.search(_MONEY, found["before"]) and _AMBIGUOUS.fullmatch(digits))


def _decimal_mark_of(found: re.Match[str]) -> str | None:
    """Return the decimal mark that a matched number implies, "." or ",". Return None for 15 or 1,500."""
    marks: list[str] = re.findall("[.,]", found["digits"])
    if _AMBIGUOUS.fullmatch(found["digits"]) or not found["digits"].strip(".,"):
        return None
    if len(marks) > 1 and len(set(marks)) == 1:  # Only a thousands separator repeats.
        return "," if marks[0] == "." else "."
    return marks[-1] if marks else None
