"""A page's data as JSON. Most of a picture repeats from step to step, so each distinct part is stored once.

assets/data.js reverses this. The shapes of the data are in assets/types.d.ts.
"""

import json
from collections.abc import Iterable
from itertools import count, islice, product
from string import ascii_letters, digits
from typing import Any

from balasviz.scene.spans import Span

# The numbers of the entries are written with these digits, and all have the same width.
_DIGITS = digits + ascii_letters + "!#$%()*+-./:;=?@[]^_|~"
_NO_KEYS = 0  # A plain list starts with this, where a record starts with the number of its list of keys.


class Packer:
    """Numbers each distinct part of the data. An entry is a plain value, or a tuple of earlier entries' numbers."""

    def __init__(self, data: dict[str, Any]) -> None:
        self._entries: list[object] = [None]
        self._numbers: dict[object, int] = {}
        self._spans: dict[Span, int] = {}
        self._records: dict[int, int] = {}  # The keys are id()s, which is safe while all the data is alive.
        self.add(data)  # So the last entry is the data as a whole.

    def add(self, value: Any) -> int:
        """Store a plain value, list, dict or dataclass with all its parts, and return the number of its entry."""
        if isinstance(value, Span):  # Most parts are spans, and few of them differ, so they have a cache.
            if value not in self._spans:
                self._spans[value] = self._add_list(value)
            return self._spans[value]
        if value is None or isinstance(value, str | int | float):
            return self._add_entry(value)
        if isinstance(value, list | tuple):
            return self._add_list(value)
        if id(value) not in self._records:
            fields = value if isinstance(value, dict) else {"kind": type(value).__name__, **vars(value)}
            self._records[id(value)] = self._add_list(fields.values(), keys=self._add_list(fields))
        return self._records[id(value)]

    def _add_list(self, items: Iterable[Any], keys: int = _NO_KEYS) -> int:
        """Store the items, and return the number of their list. For a record, `keys` is the entry of its keys."""
        return self._add_entry((keys, *map(self.add, items)))

    def _add_entry(self, entry: object) -> int:
        key = (type(entry), entry)  # Without the type, True would count as equal to 1.
        if key not in self._numbers:
            self._numbers[key] = len(self._entries)
            self._entries.append(entry)
        return self._numbers[key]

    def as_json(self) -> str:
        """Return the entries as JSON, with each < escaped so that it cannot end the page's script element.

        "lists" is one string with a field for each entry. An empty field stands for the next item of "values".
        """
        width = next(width for width in count(1) if len(_DIGITS) ** width >= len(self._entries))
        names = list(map("".join, islice(product(_DIGITS, repeat=width), len(self._entries))))
        lists = ("".join([names[k] for k in one]) if isinstance(one, tuple) else "" for one in self._entries)
        values = [one for one in self._entries if not isinstance(one, tuple)]
        data = {"digits": _DIGITS, "width": width, "lists": ",".join(lists), "values": values}
        return json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
