"""An immutable list that grows and shrinks at its end, and shares the rest with its earlier versions."""

from collections.abc import Iterable, Iterator
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class SharedList(Generic[T]):
    """Adding and removing take constant time. Skew-binary jump pointers make indexing logarithmic."""

    __slots__ = ("_jump", "_length", "before", "last")
    last: T
    before: "SharedList[T]"
    _jump: "SharedList[T]"
    _length: int

    def __init__(self) -> None:
        self.before = self._jump = self
        self._length = 0

    def plus(self, item: T) -> "SharedList[T]":
        longer: SharedList[T] = object.__new__(SharedList)
        jump = self._jump
        even = self._length - jump._length == jump._length - jump._jump._length
        longer.last, longer.before, longer._length = item, self, self._length + 1
        longer._jump = jump._jump if even else self
        return longer

    def extended(self, items: Iterable[T]) -> "SharedList[T]":
        tape = self
        for item in items:
            tape = tape.plus(item)
        return tape

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: int) -> T:
        if not 0 <= index < self._length:
            raise IndexError(index)
        tape = self
        while tape._length > index + 1:
            tape = tape._jump if tape._jump._length > index else tape.before
        return tape.last

    def __reversed__(self) -> Iterator[T]:
        tape = self
        while tape._length:
            yield tape.last
            tape = tape.before

    def __iter__(self) -> Iterator[T]:
        return reversed(list(reversed(self)))

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, SharedList) and list(reversed(self)) == list(reversed(other))
        )

    def __repr__(self) -> str:
        return f"Tape({list(self)})"


EMPTY: SharedList[Any] = SharedList()
