"""The one error that users see, and the place in their file that it points to."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_EXCERPT = 72


def printable(text: str) -> str:
    """Spell out control characters, so that a user's text can never drive a terminal."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


class Place(NamedTuple):
    """A line and a column, counted from 1, with the line's text. In a table the column is a cell."""

    line: int
    column: int = 1
    text: str = ""

    def excerpt(self) -> str:
        """The line, cut down if it is long, with a caret under the column."""
        at = self.column - 1
        first = max(0, at - _EXCERPT // 2) if len(self.text) > _EXCERPT else 0
        text = self.text.replace("\t", " ")
        before, after = printable(text[first:at]), printable(text[at : first + _EXCERPT])
        return f"  {before}{after}\n  {' ' * sum(map(_cells, before))}^"


def _cells(char: str) -> int:
    if unicodedata.combining(char):
        return 0
    return 2 if unicodedata.east_asian_width(char) in ("W", "F") else 1


class Fault(NamedTuple):
    cause: str
    place: Place | None
    source: str  # the file


class InputError(ValueError):
    """A problem, lesson or option that cannot be used. `str(error)` names the cause and the place."""

    def __init__(self, cause: str, place: Place | None = None, source: str = "") -> None:
        super().__init__(cause)
        self._fault = Fault(printable(cause), place, source)

    def __str__(self) -> str:
        cause, place, source = self._fault
        where = [printable(source)] if source else []
        if place:
            where += [str(place.line), str(place.column)]
        head = f"{':'.join(where)}: {cause}" if where else cause
        return f"{head}\n{place.excerpt()}" if place and place.text else head


# InputError is public, so what only this package needs of it is a function here, and not an attribute.


def fault_of(error: InputError) -> Fault:
    return error._fault


def in_source(error: InputError, source: str) -> InputError:
    """The same error, naming this file unless it names one already."""
    cause, place, named = fault_of(error)
    return InputError(cause, place, named or source)


def no_such_step(number: int, count: int) -> InputError:
    return InputError(f"there is no step {number:,}: the last one is {count - 1:,}")


def closest(word: str, known: Iterable[str]) -> str | None:
    return next(iter(get_close_matches(word, list(known), n=1)), None)


def suggestion(word: str, known: Iterable[str]) -> str:
    """To follow a full stop."""
    meant = closest(word, known)
    return f" Did you mean {meant}?" if meant else ""


def list_in_words(names: Iterable[str], most: int = 6) -> str:
    """A list in words: 'a, b and c', or 'a, b, c and 4 more'."""
    listed = list(names)
    if len(listed) > most:
        listed = [*listed[: most - 1], f"{len(listed) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(listed[:-1]), *listed[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else noun + 's'}"
