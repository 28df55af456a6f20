"""A class as the paper's table lists it: each vector where it was made, and its duplicates too."""

from array import array
from collections.abc import Iterable, Iterator
from itertools import islice

from balasviz.methods.shifting.combinations import Combination


class ClassRows:
    """Most rows are duplicates, so a row is only a rank. Longer lists share their storage with shorter ones."""

    def __init__(
        self, vectors: list[Combination] | None = None, ranks: "array[int] | None" = None, count: int = 0
    ) -> None:
        self._vectors = [] if vectors is None else vectors
        self._ranks = array("i") if ranks is None else ranks  # negative for a duplicate
        self._count = count

    def copy(self) -> "ClassRows":
        ranks = self._ranks[: self._count]
        return ClassRows(self._vectors[: max(ranks, default=0)], ranks, self._count)

    def extended(self, children: Iterable[Combination]) -> "ClassRows":
        """Only for the longest of those that share a storage, such as a fresh copy."""
        assert self._count == len(self._ranks)
        for child in children:
            if not child.duplicate:
                self._vectors.append(child)
            self._ranks.append(-child.rank if child.duplicate else child.rank)
        return ClassRows(self._vectors, self._ranks, len(self._ranks))

    def first_copies(self) -> Iterator[int]:
        """The row of each vector, by rank."""
        return (row for row, rank in enumerate(islice(self._ranks, self._count)) if rank > 0)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, row: int) -> Combination:
        if not 0 <= row < self._count:
            raise IndexError(row)
        rank = self._ranks[row]
        return self._vectors[rank - 1] if rank > 0 else self._vectors[-rank - 1]._replace(duplicate=True)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ClassRows) and self._listed() == other._listed()

    def _listed(self) -> list[Combination]:
        return [self[row] for row in range(self._count)]
