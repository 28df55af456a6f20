"""An immutable list that grows and shrinks at its end, and shares the rest with its earlier versions."""

from collections.abc import Iterable, Iterator
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class SharedList(Generic[T]):
    """Adding and removing take constant time. Skew-binary jump pointers make indexing logarithmic."""

    __slots__ = ("_jump", "_length", "before", "last")
    last: T  # This is the last item.
    before: "SharedList[T]"  # This is the list without its last item.
    _jump: "SharedList[T]"  # This is a shorter version of the list, which indexing can skip back to.
    _length: int

    def __init__(self) -> None:
        """Make an empty list. Its links to shorter versions point to the list itself."""
        self.before = self._jump = self
        self._length = 0

    def plus(self, item: T) -> "SharedList[T]":
        """Return a new list with `item` at its end. If the last two jumps are equally long, its jump spans both."""
        longer: SharedList[T] = object.__new__(SharedList)
        jump = self._jump
        are_equal = self._length - jump._length == jump._length - jump._jump._length
        longer.last, longer.before, longer._length = item, self, self._length + 1
        longer._jump = jump._jump if are_equal else self
        return longer

    def extended(self, items: Iterable[T]) -> "SharedList[T]":
        longer = self
        for item in items:
            longer = longer.plus(item)
        return longer

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: int) -> T:
        """Return an item by going back to the shorter list that ends with it, using each jump that is not too long."""
        if not 0 <= index < self._length:
            raise IndexError(index)
        prefix = self
        while prefix._length > index + 1:
            prefix = prefix._jump if prefix._jump._length > index else prefix.before
        return prefix.last

    def __reversed__(self) -> Iterator[T]:
        prefix = self
        while prefix._length:
            yield prefix.last
            prefix = prefix.before

    def __iter__(self) -> Iterator[T]:
        return reversed(list(reversed(self)))

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, SharedList) and list(self) == list(other))

    def __repr__(self) -> str:
        return f"SharedList({list(self)})"


EMPTY: SharedList[Any] = SharedList()
