"""The one error that users see, and the place in their file that it points to."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_EXCERPT_WIDTH = 72


def printable(text: str) -> str:
    """Write control characters as escapes, such as \\x1b, so that a user's text can never control a terminal."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


class Place(NamedTuple):
    """A line and a column, counted from 1, with the line's text. In a table the column is a cell."""

    line: int
    column: int = 1
    text: str = ""

    def excerpt(self) -> str:
        """Return the line, cut down if it is long, and a second line with a caret under the column."""
        at = self.column - 1
        first = max(0, at - _EXCERPT_WIDTH // 2) if len(self.text) > _EXCERPT_WIDTH else 0
        text = self.text.replace("\t", " ")
        before, after = printable(text[first:at]), printable(text[at : first + _EXCERPT_WIDTH])
        return f"  {before}{after}\n  {' ' * sum(map(_screen_width, before))}^"


def _screen_width(char: str) -> int:
    """Return how many columns of a terminal the character fills: 0 for an accent, 2 for a wide one, or else 1."""
    if unicodedata.combining(char):
        return 0
    return 2 if unicodedata.east_asian_width(char) in ("W", "F") else 1


class Fault(NamedTuple):
    cause: str
    place: Place | None
    source: str  # This is the name of the file, or "" if it is not known.


class InputError(ValueError):
    """A problem, lesson or option that cannot be used. `str(error)` names the cause and the place."""

    def __init__(self, cause: str, place: Place | None = None, source: str = "") -> None:
        super().__init__(cause)
        self._fault = Fault(printable(cause), place, source)

    def __str__(self) -> str:
        """Return "file:line:column: cause" and the faulty line, leaving out the parts that are not known."""
        cause, place, source = self._fault
        where = [printable(source)] if source else []
        if place:
            where += [str(place.line), str(place.column)]
        head = f"{':'.join(where)}: {cause}" if where else cause
        return f"{head}\n{place.excerpt()}" if place and place.text else head


def fault_of(error: InputError) -> Fault:
    """Return the error's cause, place and file. This is a function so that the public class does not show it."""
    return error._fault


def with_source(error: InputError, source: str) -> InputError:
    cause, place, named = fault_of(error)
    return InputError(cause, place, named or source)


def no_such_step(number: int, count: int) -> InputError:
    return InputError(f"there is no step {number:,}: the last step of this run is step {count - 1:,}")


def closest(word: str, known: Iterable[str]) -> str | None:
    return next(iter(get_close_matches(word, list(known), n=1)), None)


def suggestion(word: str, known: Iterable[str]) -> str:
    meant = closest(word, known)
    return f" Did you mean {meant}?" if meant else ""


def list_in_words(names: Iterable[str], most: int = 6) -> str:
    """Join the names as in "a, b and c". More than `most` names are cut short, as in "a, b, c and 4 more"."""
    listed = list(names)
    if len(listed) > most:
        listed = [*listed[: most - 1], f"{len(listed) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(listed[:-1]), *listed[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else noun + 's'}"
