"""A page's data as JSON. Most of a picture repeats from step to step, so each distinct part is stored once.

assets/data.js reverses this. The shapes of the data are in assets/types.d.ts.
"""

import json
from dataclasses import fields, is_dataclass
from typing import Any

_LIST = 0  # in the place of a shape's number


class Packer:
    """Each entry is a plain value, or a list of earlier entries' numbers, headed by that of its keys."""

    def __init__(self) -> None:
        self._entries: list[object] = [None]
        self._numbers: dict[object, int] = {}

    def add(self, value: Any) -> int:
        if isinstance(value, list | tuple | range):
            return self._entry((_LIST, *map(self.add, value)))
        if is_dataclass(value):
            value = {"kind": type(value).__name__} | {
                one.name: getattr(value, one.name) for one in fields(value)
            }
        if isinstance(value, dict):
            return self._entry((self.add(list(value)), *map(self.add, value.values())))
        return self._entry(value)

    def _entry(self, entry: object) -> int:
        key = (type(entry), entry)  # or True would pass for 1
        if key not in self._numbers:
            self._numbers[key] = len(self._entries)
            self._entries.append(entry)
        return self._numbers[key]

    def as_json(self) -> str:
        """With no <, so that no name can end the script element that holds it."""
        return json.dumps(self._entries, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


def packed(data: dict[str, Any]) -> str:
    """The last entry is the whole."""
    packer = Packer()
    packer.add(data)
    return packer.as_json()
