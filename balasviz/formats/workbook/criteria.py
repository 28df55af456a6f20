"""The conditions of SUMIF, SUMIFS, COUNTIF and COUNTIFS, such as "red" or ">=7"."""

import re
from typing import NamedTuple

from balasviz.formats.tokens import NUMBER
from balasviz.formats.workbook.scalars import FormulaError, Scalar, as_amount, as_constant, compare

_PLAIN_NUMBER = re.compile(rf" *[-+]?{NUMBER} *")
# Excel reads "50%", "$5" and "1/2/2025" as numbers, by rules that depend on the user's country.
_NUMBER_IN_A_FORMAT = re.compile(r"[-+($€£ ]*[0-9][-0-9.,/:%)$€£ ]*")


class Criterion(NamedTuple):
    relation: str
    target: Scalar

    def accepts(self, value: Scalar) -> bool:
        """Return whether a cell's value meets this criterion. A value of another type meets only "<>"."""
        if isinstance(value, FormulaError):
            raise value
        if self.target is None:  # "=" asks for an empty cell, and "<>" for any other.
            return (value is None) == (self.relation == "=")
        if self.target == "":
            return value in (None, "")
        if isinstance(value, str) and self.relation == "=" and _PLAIN_NUMBER.fullmatch(value):
            value = as_amount(value)
        has_other_type = any(isinstance(value, kind) != isinstance(self.target, kind) for kind in (bool, str))
        if value is None or has_other_type:
            return self.relation == "<>"
        return compare(value, self.relation, self.target)


def read_criterion(value: Scalar, function: str) -> Criterion:
    """Return the criterion that an argument such as 5, "red" or ">=7" states. `function` is named in errors."""
    if isinstance(value, bool) or value == "":
        return Criterion("=", value)
    if not isinstance(value, str):
        return Criterion("=", as_constant(value, function))
    sign = next((sign for sign in ("<=", ">=", "<>", "<", ">", "=") if value.startswith(sign)), "")
    relation, text = sign or "=", value.removeprefix(sign)
    if _PLAIN_NUMBER.fullmatch(text):
        return Criterion(relation, as_amount(text))
    if text.upper() in ("TRUE", "FALSE"):
        return Criterion(relation, text.upper() == "TRUE")
    if re.search("[*?~]", text):
        raise FormulaError(f"gives {function} the pattern '{text[:40]}', which balasviz cannot match")
    if _NUMBER_IN_A_FORMAT.fullmatch(text) or (not text and relation not in ("=", "<>")):
        raise FormulaError(f"gives {function} the condition '{value[:40]}'. Write a plain number in it")
    return Criterion(relation, text or None)
