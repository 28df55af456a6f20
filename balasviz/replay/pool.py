"""A column with a value for each step or node of a long run."""

from array import array
from typing import Generic, TypeVar

T = TypeVar("T")


class Pool(Generic[T]):
    """The values repeat a lot, so each entry takes four bytes."""

    def __init__(self) -> None:
        self._ids: dict[T, int] = {}
        self._values: list[T] = []
        self._column = array("I")

    def append(self, value: T) -> None:
        self._column.append(self._id(value))

    def __setitem__(self, index: int, value: T) -> None:
        self._column[index] = self._id(value)

    def __getitem__(self, index: int) -> T:
        return self._values[self._column[index]]

    def _id(self, value: T) -> int:
        number = self._ids.setdefault(value, len(self._values))
        if number == len(self._values):
            self._values.append(value)
        return number
