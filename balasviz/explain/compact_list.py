"""A column with a value for each step or node of a long run."""

from array import array
from typing import Generic, TypeVar

T = TypeVar("T")


class CompactList(Generic[T]):
    """The values repeat a lot, so each entry takes two bytes, or four once there are too many of them."""

    def __init__(self) -> None:
        self._ids: dict[T, int] = {}
        self._values: list[T] = []
        self._column = array("H")

    def append(self, value: T) -> None:
        number = self._ids.setdefault(value, len(self._values))
        if number == len(self._values):
            self._values.append(value)
            if number == 1 << 16:
                self._column = array("I", self._column)
        self._column.append(number)

    def __getitem__(self, index: int) -> T:
        return self._values[self._column[index]]
