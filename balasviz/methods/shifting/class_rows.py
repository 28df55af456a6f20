"""A class as the paper's table lists it: its combinations in the order of their making, with their duplicates."""

from array import array
from collections.abc import Iterable, Iterator
from itertools import islice

from balasviz.methods.shifting.combinations import Combination


class ClassRows:
    """The rows of one class. Most are duplicates, so a row stores only the rank of its combination in the class."""

    def __init__(
        self, distinct: list[Combination] | None = None, ranks: "array[int] | None" = None, count: int = 0
    ) -> None:
        """Use the first `count` of `ranks` as the rows. Each refers to a combination in `distinct`, counting from 1."""
        self._distinct = [] if distinct is None else distinct
        self._ranks = array("i") if ranks is None else ranks  # A duplicate has its rank negated.
        self._count = count

    def copy(self) -> "ClassRows":
        """Return the same rows in storage of their own, so that extending the copy affects no other ClassRows."""
        ranks = self._ranks[: self._count]
        return ClassRows(self._distinct[: max(ranks, default=0)], ranks, self._count)

    def extended(self, children: Iterable[Combination]) -> "ClassRows":
        """Return these rows followed by one row for each child.

        The result shares this object's storage, so only the longest version, or a fresh copy, may be extended.
        """
        assert self._count == len(self._ranks)
        for child in children:
            if not child.duplicate:
                self._distinct.append(child)
            self._ranks.append(-child.rank if child.duplicate else child.rank)
        return ClassRows(self._distinct, self._ranks, len(self._ranks))

    def first_copies(self) -> Iterator[int]:
        """Yield the index of each row that is not a duplicate. These come in the order of their ranks."""
        return (row for row, rank in enumerate(islice(self._ranks, self._count)) if rank > 0)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, row: int) -> Combination:
        """Return the combination in this row, marked as a duplicate if an earlier row has it too."""
        if not 0 <= row < self._count:
            raise IndexError(row)
        rank = self._ranks[row]
        return self._distinct[rank - 1] if rank > 0 else self._distinct[-rank - 1]._replace(duplicate=True)

    def __iter__(self) -> Iterator[Combination]:
        return (self[row] for row in range(self._count))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ClassRows) and list(self) == list(other)
