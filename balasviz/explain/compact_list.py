"""A list that uses little memory, for keeping a value for each step or node of a long run."""

from array import array
from typing import Generic, TypeVar

T = TypeVar("T")


class CompactList(Generic[T]):
    """Stores each distinct value once. An item is its value's number, in two bytes, or four if two are too few."""

    def __init__(self) -> None:
        self._numbers: dict[T, int] = {}
        self._values: list[T] = []
        self._items = array("H")

    def append(self, value: T) -> None:
        number = self._numbers.setdefault(value, len(self._values))
        if number == len(self._values):
            self._values.append(value)
            if number == 1 << 16:
                self._items = array("I", self._items)
        self._items.append(number)

    def __getitem__(self, index: int) -> T:
        return self._values[self._items[index]]
