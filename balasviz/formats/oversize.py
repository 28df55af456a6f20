"""Refuse a large file that is over a limit, without the seconds it would take to parse it.

Every count here may be too low, but never too high. The readers make the exact check.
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

_LARGE_FILE = 200_000  # A text with fewer characters is quick to parse, and is not checked here.
_CHUNK = 500_000
_MAX_KEYWORDS = 60  # At most this many distinct words are not variables.
_LATER_SECTION = re.compile(r"(?i)\n[ \t]*+(?:bounds?|bin\w*|gen\w*|int\w*|end|stages)\b[ \t]*+(?:\n|t\b)")
_NAMED_OBJECTIVE = re.compile(r"\s*+\w++\W{0,20}?\w++\s*+=")
_SEPARATORS = dict.fromkeys("*<>=;≤≥", " ") | {"+": " +", "-": " -", " :": ":"}
_NAME_IN = re.compile(r"[-+0-9.]*+(?:[eE][0-9]*+$)?+([^\W\d].*[^:),]|[^\W\d])?,?")
_SIGNED_NUMBER = re.compile(rf"[-+]?{NUMBER}")
_COLUMN = re.compile(r"\n[ \t]++(\S++).*+(?:\n[ \t]++\1[ \t].*+)*+")
_TERM = r"[ \t\n]*+[-+][ \t]*+(?:[0-9.]++[ \t]*+\*?[ \t]*+)?+[A-Za-z_][\w.\[\](),]*+(?=[ \t\n]*+[-+<>=;])"
_LONG_SUM = re.compile(
    rf"(?a)([-+](?<=[ \t\w][-+])[ \t]*+[0-9.]*+[ \t]*+[A-Za-z_][\w.\[\](),]*+{_TERM})(?:{_TERM})++"
)
_INTEGERS = re.compile(r"(?i)\b(?:int|integers?|gen|generals?|gin)\b")


def refuse_oversize(text: str, fold_case: bool = False, semicolons: bool = False) -> None:
    """Refuse a large algebraic text with too many constraints, variables or digits. Its comments must be blank."""
    if len(text) < _LARGE_FILE or "`" in text:
        return
    if _count_constraints(text, semicolons) > limits.MAX_CONSTRAINTS:
        raise InputError(limits.TOO_MANY_CONSTRAINTS)
    names: set[str | None] = set()
    for offset in range(0, len(text), _CHUNK):
        chunk = text[offset : offset + _CHUNK]
        for old, new in _SEPARATORS.items():  # This is many times faster than str.translate.
            chunk = chunk.replace(old, new)
        words = set((chunk.upper() if fold_case else chunk).split()[1:-1])
        names.update(found[1] for word in words if ":" not in word and (found := _NAME_IN.fullmatch(word)))
        if len(names) > limits.MAX_VARIABLES + _MAX_KEYWORDS:
            raise InputError(limits.TOO_MANY_VARIABLES)
        for word in words:
            may_be_long = len(word) > limits.MAX_DIGITS or "e" in word.lower()
            if may_be_long and (number := _SIGNED_NUMBER.match(word)):
                _check_digits(text, number[0], offset)


def _check_digits(text: str, number: str, near: int) -> None:
    """Refuse `number` if it cannot be read. The error points to its first occurrence from the offset `near` on."""
    try:
        read_number(number)
    except InputError:
        offset = max(near, text.find(number, near))
        start = text.rfind("\n", 0, offset) + 1
        place = Place(text.count("\n", 0, start) + 1, offset - start + 1, text[start : offset + len(number)])
        raise InputError(limits.TOO_MANY_DIGITS, place) from None


def _count_constraints(text: str, semicolons: bool) -> int:
    """Return a lower bound on the number of constraints. Counting stops just above the limit."""
    if semicolons:  # A statement with no label and no sum may be a bound, so it is not counted.
        statements = (found[0] for found in re.finditer("[^;]++", text))
        constraints = (s for s in statements if re.search("[<>=]", s) and re.search(r":|\w\s*+[-+]", s))
        return sum(1 for _ in islice(constraints, limits.MAX_CONSTRAINTS + 1))
    later = _LATER_SECTION.search(text)
    lines = re.compile("[<>=≤≥].*+").finditer(text, 0, later.start() if later else len(text))
    count = sum(1 for _ in islice(lines, limits.MAX_CONSTRAINTS + 2))
    return count - 1 if _NAMED_OBJECTIVE.match(text) else count


def refuse_too_many_bits(text: str, read: Callable[[str], Draft]) -> None:
    """Refuse a large algebraic text whose integer variables would need too many 0-1 variables."""
    if len(text) >= _LARGE_FILE and "`" not in text and _INTEGERS.search(text[-20 * _LARGE_FILE :]):
        # Cutting each long sum to a few terms makes reading fast, and changes no kind and no bound.
        shorter = _LONG_SUM.sub(r"\1", text)
        if len(shorter) < len(text) // 2:
            _check_columns(shorter, read)


def refuse_too_many_columns(mps: str, read: Callable[[str], Draft]) -> None:
    """Refuse a large MPS text that has too many variables, or whose integers would need too many 0-1 variables.

    For speed, `read` is given only the first line of each column. That check is skipped if an equation has a single
    variable, because the equation might fix that variable.
    """
    start, end = mps.find("\nCOLUMNS"), re.search(r"\n(?:RHS|RANGES|BOUNDS|ENDATA)", mps)
    if len(mps) < _LARGE_FILE or start < 0 or not end:
        return
    columns = list(_COLUMN.finditer(mps, start, end.end()))
    if len({found[1] for found in columns if "MARKER" not in found[0][:200]}) > limits.MAX_VARIABLES:
        raise InputError(limits.TOO_MANY_VARIABLES)
    first_lines = (
        found[0] if "MARKER" in found[0][:200] else "\n" + found[0][1:].partition("\n")[0]
        for found in columns
    )
    shorter = mps[: start + len("\nCOLUMNS")] + "".join(first_lines) + mps[end.start() :]
    equations = re.findall(r"(?m)^[ \t]++[Ee][ \t]++(\S++)[ \t]*+$", mps[:start])
    uses = Counter(mps[start : end.start()].split()) if equations else Counter()
    if len(shorter) < len(mps) // 2 and all(uses[name] != 1 for name in equations):
        _check_columns(shorter, read, use_equations=False)


def _check_columns(shorter: str, read: Callable[[str], Draft], use_equations: bool = True) -> None:
    """Refuse the text if it needs too many 0-1 variables. With `use_equations`, a fixed variable counts as one."""
    try:
        draft = read(shorter)
    except InputError:
        return  # The reading of the full text will say what is wrong, and where.
    try:
        check_columns(as_declared(draft.variables, draft.constraints if use_equations else [])[0])
    except InputError as error:
        raise InputError(fault_of(error).cause) from None
