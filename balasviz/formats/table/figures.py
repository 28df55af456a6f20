"""Numbers as a spreadsheet shows them: with money signs, separators, brackets and fractions."""

import re
from collections.abc import Collection
from fractions import Fraction

from balasviz.formats.tokens import FRACTIONS, LOOKALIKES
from balasviz.problem.errors import InputError, Place
from balasviz.problem.numbers import Number, read_number, size, tidy

_MONEY = r"(?:(?:US|[ACR])?\$|[¢-¥₠-₿￥]|USD|EUR|GBP|CHF|Kč|zł|kr|Rs\.?)"
_FIGURE = re.compile(
    rf"(?P<before>(?:[-+( ]|{_MONEY})*+)(?:(?P<whole>[0-9]+) (?=[0-9]+/))?"
    r"(?P<digits>[0-9.,](?:[0-9.,]|[' ][0-9]{3}(?![0-9]))*(?:[eE][-+]?[0-9]+|/[0-9]+)?)"
    rf"(?P<after>(?:[-%) ]|{_MONEY})*+)"
)
_NOTHING = re.compile(rf"(?:{_MONEY} ?)?-? ?(?:{_MONEY})?")  # the accounting format's zero
_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_MOST_DENOMINATOR = 10_000


def plain(cell: str) -> str:
    if not cell.isascii():
        cell = "".join(
            f" {FRACTIONS[char]}" if char in FRACTIONS else char for char in cell.translate(LOOKALIKES)
        )
        cell = " ".join(cell.split())
    return cell.lstrip("'")


def is_number(cell: str) -> bool:
    found = _FIGURE.fullmatch(plain(cell))
    return bool(found and found["digits"].strip(".,"))


def as_fraction(value: Number) -> Number:
    """The simple fraction that a decimal of 14 digits or more was rounded from. Any other number as it is."""
    if value.denominator > _MOST_DENOMINATOR and 10**13 <= _digits(value) < 10**18:
        simple = Fraction(value).limit_denominator(_MOST_DENOMINATOR)
        if size(simple - value) * 10**14 < size(value) and simple.numerator < 10**7:
            return tidy(simple)
    return value


def _digits(value: Number) -> int:
    """A decimal without its point."""
    for places in range(40):
        if (scaled := size(value) * 10**places).denominator == 1:
            return int(scaled)
    return 0


class Figures:
    """Reads the numbers of one table. The table's own numbers decide the decimal mark, where they can."""

    def __init__(self, cells: Collection[str], delimiter: str) -> None:
        found = [
            one for cell in cells if ("," in cell or "." in cell) and (one := _FIGURE.fullmatch(plain(cell)))
        ]
        self._shown = next(filter(None, map(_mark_shown, found)), None)
        self._assumed = None  # the mark where no number shows it
        if any(_is_thousands(one) for one in found) or not delimiter:
            self._assumed = "."
        elif delimiter == ";" and not any("." in one["digits"] for one in found):
            self._assumed = ","
        self._comma_file = delimiter == ","
        self.guesses: dict[str, str] = {}  # a notice for each kind of guess

    def read(self, cell: str, place: Place) -> Number:
        """An empty cell, or a lone dash, is 0."""
        text = plain(cell)
        if _NOTHING.fullmatch(text) and (not text or "-" in text):
            return 0
        found = _FIGURE.fullmatch(text)
        marks = found["before"] + found["after"] if found else ""
        if not found or marks.count("(") != marks.count(")") or marks.count("-") + marks.count("(") > 1:
            raise InputError(f"expected a number in this cell, found '{text[:40]}'", place)
        written = read_number(self._with_point(found, place), place)
        value = as_fraction(written)
        if value != written:
            self.guesses.setdefault(
                "fraction", f"{text} is read as {value}, and other long decimals likewise."
            )
        value += read_number(found["whole"] or "0", place)
        if "%" in marks:
            value = tidy(Fraction(value, 100))
        return -value if "-" in marks or "(" in marks else value

    def _with_point(self, found: re.Match[str], place: Place) -> str:
        text, digits = found[0], found["digits"].replace("'", "").replace(" ", "")
        mark = self._shown or self._assumed
        if _TWO_WAYS.fullmatch(digits):
            if mark is None and not (self._comma_file and "." in digits):
                advice = "Write it with no thousands separator, or with a fourth decimal"
                raise InputError(f"{text} can be read two ways. {advice}", place)
            if "," in digits and (mark == "," if _is_thousands(found) else not self._shown):
                role = "a decimal mark" if mark == "," else "a thousands separator"
                self.guesses.setdefault("comma", f"In {text} and the like, the comma is taken for {role}.")
        group = "." if mark == "," else ","
        if group in digits and not re.fullmatch(rf"\d{{1,3}}(\{group}\d{{3}})+([.,]\d*)?", digits):
            raise InputError(f"{text} does not use the decimal mark of the other cells", place)
        return digits.replace(group, "").replace(",", ".")


def _is_thousands(found: re.Match[str]) -> bool:
    """After a currency sign, a comma and three digits mean thousands."""
    return bool(
        re.search(_MONEY, found["before"]) and _TWO_WAYS.fullmatch(found["digits"]) and "," in found["digits"]
    )


def _mark_shown(found: re.Match[str]) -> str | None:
    marks: list[str] = re.findall("[.,]", found["digits"])
    if _TWO_WAYS.fullmatch(found["digits"]) or not found["digits"].strip(".,"):
        return None
    if len(marks) > 1 and len(set(marks)) == 1:  # only a thousands separator repeats
        return "," if marks[0] == "." else "."
    return marks[-1] if marks else None
