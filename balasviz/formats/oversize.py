"""Refuse a large file that is over a limit, without the seconds it would take to parse it.

Every count here errs on the low side; the readers make the exact check.
"""

import re
from collections import Counter
from collections.abc import Callable
from itertools import islice

from balasviz.formats.tokens import NUMBER
from balasviz.problem import limits
from balasviz.problem.domains import as_declared, check_columns
from balasviz.problem.draft import Draft
from balasviz.problem.errors import InputError, Place, fault_of
from balasviz.problem.numbers import read_number

_SMALL = 200_000
_CHUNK = 500_000
_KEYWORDS = 60  # at most this many distinct words are not variables
_LATER_SECTION = re.compile(r"(?i)\n[ \t]*+(?:bounds?|bin\w*|gen\w*|int\w*|end|stages)\b[ \t]*+(?:\n|t\b)")
_NAMED_OBJECTIVE = re.compile(r"\s*+\w++\W{0,20}?\w++\s*+=")
_SEPARATORS = dict.fromkeys("*<>=;≤≥", " ") | {"+": " +", "-": " -", " :": ":"}
_NAME_IN = re.compile(r"[-+0-9.]*+(?:[eE][0-9]*+$)?+([^\W\d].*[^:),]|[^\W\d])?,?")
_SUSPECT = re.compile(rf"[-+]?{NUMBER}")
_COLUMN = re.compile(r"\n[ \t]++(\S++).*+(?:\n[ \t]++\1[ \t].*+)*+")
_TERM = r"[ \t\n]*+[-+][ \t]*+(?:[0-9.]++[ \t]*+\*?[ \t]*+)?+[A-Za-z_][\w.\[\](),]*+(?=[ \t\n]*+[-+<>=;])"
_LONG_SUM = re.compile(
    rf"(?a)([-+](?<=[ \t\w][-+])[ \t]*+[0-9.]*+[ \t]*+[A-Za-z_][\w.\[\](),]*+{_TERM})(?:{_TERM})++"
)
_INTEGERS = re.compile(r"(?i)\b(?:int|integers?|gen|generals?|gin)\b")


def refuse_oversize(text: str, fold_case: bool = False, semicolons: bool = False) -> None:
    """For an algebraic format, with its comments blanked out."""
    if len(text) < _SMALL or "`" in text:
        return
    if _rows_at_least(text, semicolons) > limits.MAX_ROWS:
        raise InputError(limits.TOO_MANY_ROWS)
    names: set[str | None] = set()
    for at in range(0, len(text), _CHUNK):
        chunk = text[at : at + _CHUNK]
        for old, new in _SEPARATORS.items():  # many times faster than str.translate
            chunk = chunk.replace(old, new)
        words = set((chunk.upper() if fold_case else chunk).split()[1:-1])
        names.update(found[1] for word in words if ":" not in word and (found := _NAME_IN.fullmatch(word)))
        if len(names) > limits.MAX_VARIABLES + _KEYWORDS:
            raise InputError(limits.TOO_MANY_VARIABLES)
        for word in words:
            if (len(word) > limits.MAX_DIGITS or "e" in word.lower()) and (number := _SUSPECT.match(word)):
                _check_digits(text, number[0], at)


def _check_digits(text: str, number: str, near: int) -> None:
    try:
        read_number(number)
    except InputError:
        at = max(near, text.find(number, near))
        start = text.rfind("\n", 0, at) + 1
        place = Place(text.count("\n", 0, start) + 1, at - start + 1, text[start : at + len(number)])
        raise InputError(limits.TOO_MANY_DIGITS, place) from None


def _rows_at_least(text: str, semicolons: bool) -> int:
    if semicolons:  # with no label and no sum, a statement may be a bound
        statements = (found[0] for found in re.finditer("[^;]++", text))
        rows = (one for one in statements if re.search("[<>=]", one) and re.search(r":|\w\s*+[-+]", one))
        return sum(1 for _ in islice(rows, limits.MAX_ROWS + 1))
    later = _LATER_SECTION.search(text)
    lines = re.compile("[<>=≤≥].*+").finditer(text, 0, later.start() if later else len(text))
    count = sum(1 for _ in islice(lines, limits.MAX_ROWS + 2))
    return count - 1 if _NAMED_OBJECTIVE.match(text) else count


def refuse_wide_integers(text: str, read: Callable[[str], Draft]) -> None:
    """Read the text with each long sum cut to a few terms, which leaves every kind and every bound as it is."""
    if len(text) >= _SMALL and "`" not in text and _INTEGERS.search(text[-20 * _SMALL :]):
        shorter = _LONG_SUM.sub(r"\1", text)
        if len(shorter) < len(text) // 2:
            _check_columns(shorter, read)


def refuse_too_many_columns(mps: str, read: Callable[[str], Draft]) -> None:
    """Read the text with each column cut to its first line, unless an equation might fix a variable."""
    start, end = mps.find("\nCOLUMNS"), re.search(r"\n(?:RHS|RANGES|BOUNDS|ENDATA)", mps)
    if len(mps) < _SMALL or start < 0 or not end:
        return
    columns = list(_COLUMN.finditer(mps, start, end.end()))
    if len({found[1] for found in columns if "MARKER" not in found[0][:200]}) > limits.MAX_VARIABLES:
        raise InputError(limits.TOO_MANY_VARIABLES)
    firsts = (
        found[0] if "MARKER" in found[0][:200] else "\n" + found[0][1:].partition("\n")[0]
        for found in columns
    )
    shorter = mps[: start + len("\nCOLUMNS")] + "".join(firsts) + mps[end.start() :]
    equations = re.findall(r"(?m)^[ \t]++[Ee][ \t]++(\S++)[ \t]*+$", mps[:start])
    uses = Counter(mps[start : end.start()].split()) if equations else Counter()
    if len(shorter) < len(mps) // 2 and all(uses[name] != 1 for name in equations):
        _check_columns(shorter, read, fixing=False)


def _check_columns(shorter: str, read: Callable[[str], Draft], fixing: bool = True) -> None:
    try:
        draft = read(shorter)
    except InputError:
        return  # the full reading will say what is wrong, and where
    try:
        check_columns(as_declared(draft.variables, draft.rows if fixing else [])[0])
    except InputError as error:
        raise InputError(fault_of(error).cause) from None
