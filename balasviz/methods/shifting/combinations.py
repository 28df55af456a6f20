"""Combinations, their movable units, their children and their classes (§ 1 of the paper). A unit is a 1."""

from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice
from typing import NamedTuple

from balasviz.engine.options import Find
from balasviz.engine.scores import Scores
from balasviz.engine.shared_list import EMPTY, SharedList
from balasviz.problem.standard import Integers, StandardForm


class Inheritance(NamedTuple):
    """The unit at this position counts as having satisfied Test II on these constraints (Addition 2b)."""

    unit: int
    constraints: frozenset[int]


class Combination(NamedTuple):
    units: Integers  # These are the positions of the 1s. The extra unit at position 0 is not listed.
    z: int
    y: Integers  # These are the slacks of constraints 1 to m.
    route: SharedList[int] = EMPTY  # Starting from x = 0, each shift filled the next of these positions.
    rank: int = 1  # This is its place in its class. A duplicate has the rank of the first copy.
    duplicate: bool = False
    inheritance: Inheritance | None = None

    @property
    def feasible(self) -> bool:
        return min(self.y, default=0) >= 0


def shifted(units: Integers, unit: int) -> Integers:
    """Return the positions of the 1s after the one at `unit` moves one place right. Unit 0 adds a new 1 at place 1."""
    return tuple([j + 1 if j == unit else j for j in units]) if unit else (1, *units)


@lru_cache(maxsize=20_000)
def _shared(number: int) -> int:
    """Return a cached int object equal to `number`. Sharing saves memory, as the stepper keeps every combination."""
    return number


@dataclass(frozen=True, eq=False)
class Setup:
    """A problem whose costs satisfy 0 ≤ c_1 ≤ … ≤ c_n, with its right-hand sides `b` and the method's settings."""

    form: StandardForm
    b: Integers
    find: Find
    additions: frozenset[str]
    table_rule: bool = False  # As in the printed Table 2, a combination that ties with the best has no child.

    @cached_property
    def constraints(self) -> list[list[int]]:
        """Return the coefficients of each constraint but the objective's. Constraint 1 is at index 0."""
        coefficients: list[list[int]] = self.form.a[1:].tolist()
        return coefficients

    def z_limit(self, scores: Scores) -> float:
        """Return the greatest z still worth finding. To find only one optimum (Addition 4), it is below the best z."""
        limit = scores.limit(self.find)
        return float("inf") if limit is None else limit

    def movable_units(self, x: Combination) -> Integers:
        """Return the positions of the 1s of `x` that have a 0 on their right. Position 0 always counts as a 1."""
        return tuple(j for j, k in zip((0, *x.units), (*x.units, self.form.n + 1), strict=True) if j + 1 < k)

    def child_z(self, x: Combination, unit: int) -> int:
        """Return the z that `x` would have after the 1 at position `unit` is shifted one place right."""
        return x.z - self.form.costs[unit] + self.form.costs[unit + 1]

    def child(self, x: Combination, unit: int, rank: int, inheritance: Inheritance | None) -> Combination:
        """Return `x` with the 1 at position `unit` shifted one place right. The child is number `rank` in its class."""
        slacks = [slack + a[unit] - a[unit + 1] for slack, a in zip(x.y, self.constraints, strict=True)]
        z, y = _shared(self.child_z(x, unit)), tuple(map(_shared, slacks))
        units, route = shifted(x.units, unit), x.route.plus(unit + 1)
        return Combination(units, z, y, route, rank, inheritance=inheritance)


@dataclass(repr=False)
class ClassRows:
    """A class as the paper's table lists it. Most rows are duplicates, so a row stores only its combination's rank."""

    _distinct: list[Combination] = field(default_factory=list)  # These are in the order of their making.
    _ranks: "array[int]" = field(default_factory=lambda: array("i"))  # A duplicate has its rank negated.
    _count: int = 0  # Only the first so many of the ranks are rows of this object.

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
