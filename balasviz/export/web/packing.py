"""A page's data as JSON. Most of a picture repeats from step to step, so each distinct part is stored once.

assets/data.js reverses this. The shapes of the data are in assets/types.d.ts.
"""

import json
from collections.abc import Iterable
from itertools import count, islice, product
from string import ascii_letters, digits
from typing import Any

from balasviz.scene.spans import Span

_DIGITS = (
    digits + ascii_letters + "!#$%()*+-./:;=?@[]^_|~"
)  # of the entries' numbers, which all have one width
_LIST = 0  # in the place of a shape's number


class Packer:
    """Each entry is a plain value, or a list of earlier entries' numbers, headed by that of its keys."""

    def __init__(self) -> None:
        self._entries: list[object] = [None]
        self._numbers: dict[object, int] = {}
        self._spans: dict[Span, int] = {}
        self._records: dict[int, int] = {}  # by id(), which is safe while the whole of the data is alive

    def add(self, value: Any) -> int:
        if isinstance(value, Span):  # most parts are, and few of them differ
            if value not in self._spans:
                self._spans[value] = self._list(value)
            return self._spans[value]
        if value is None or isinstance(value, str | int | float):
            return self._entry(value)
        if isinstance(value, list | tuple):
            return self._list(value)
        if id(value) not in self._records:
            named = value if isinstance(value, dict) else {"kind": type(value).__name__, **vars(value)}
            self._records[id(value)] = self._list(named.values(), shape=self._list(named))
        return self._records[id(value)]

    def _list(self, items: Iterable[Any], shape: int = _LIST) -> int:
        return self._entry((shape, *map(self.add, items)))

    def _entry(self, entry: object) -> int:
        key = (type(entry), entry)  # or True would pass for 1
        if key not in self._numbers:
            self._numbers[key] = len(self._entries)
            self._entries.append(entry)
        return self._numbers[key]

    def as_json(self) -> str:
        """The lists are one text, with a blank for each plain value. No < can end the script element."""
        width = next(width for width in count(1) if len(_DIGITS) ** width >= len(self._entries))
        names = list(map("".join, islice(product(_DIGITS, repeat=width), len(self._entries))))
        lists = (
            "".join([names[k] for k in entry]) if isinstance(entry, tuple) else "" for entry in self._entries
        )
        data = {
            "digits": _DIGITS,
            "width": width,
            "lists": ",".join(lists),
            "values": [one for one in self._entries if not isinstance(one, tuple)],
        }
        return json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


def packed(data: dict[str, Any]) -> str:
    """The last entry is the whole."""
    packer = Packer()
    packer.add(data)
    return packer.as_json()
