"""Vectors, their free units and their children (§ 1 of the paper)."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from balasviz.engine.options import Find
from balasviz.engine.scores import Scores
from balasviz.engine.shared_list import EMPTY, SharedList
from balasviz.problem.standard import Integers, StandardForm


class Inheritance(NamedTuple):
    """Addition 2b: the unit at this position counts as having satisfied Test II on these rows."""

    unit: int
    rows: frozenset[int]


class Combination(NamedTuple):
    units: Integers  # without the unit at position 0
    z: int
    y: Integers  # rows 1..m
    route: SharedList[int] = EMPTY  # the position that each transfer filled, since the empty vector
    rank: int = 1  # its place in its class; a duplicate has the rank of the first copy
    duplicate: bool = False
    inheritance: Inheritance | None = None

    @property
    def feasible(self) -> bool:
        return min(self.y, default=0) >= 0


def shifted(units: Integers, unit: int) -> Integers:
    """Move one unit a place to the right. Position 0 refills itself."""
    return tuple([j + 1 if j == unit else j for j in units]) if unit else (1, *units)


@lru_cache(maxsize=20_000)
def _shared(number: int) -> int:
    """The stepper keeps every vector, and one object for each value takes less memory."""
    return number


@dataclass(frozen=True, eq=False)
class Setup:
    """A problem with 0 ≤ c_1 ≤ … ≤ c_n, and the way to solve it."""

    form: StandardForm
    b: Integers
    find: Find
    additions: frozenset[str]
    table_rule: bool = False

    @cached_property
    def constraints(self) -> list[list[int]]:
        """Rows 1..m, from index 0."""
        rows: list[list[int]] = self.form.a[1:].tolist()
        return rows

    def limit(self, scores: Scores) -> float:
        """The greatest z still wanted. Addition 4 lowers it by ε."""
        limit = scores.limit(self.find)
        return float("inf") if limit is None else limit

    def movable_units(self, x: Combination) -> Integers:
        return tuple(j for j, k in zip((0, *x.units), (*x.units, self.form.n + 1), strict=True) if j + 1 < k)

    def child_z(self, x: Combination, unit: int) -> int:
        return x.z - self.form.costs[unit] + self.form.costs[unit + 1]

    def child(self, x: Combination, unit: int, rank: int, inheritance: Inheritance | None) -> Combination:
        y = [slack + row[unit] - row[unit + 1] for slack, row in zip(x.y, self.constraints, strict=True)]
        z, route = _shared(self.child_z(x, unit)), x.route.plus(unit + 1)
        return Combination(
            shifted(x.units, unit), z, tuple(map(_shared, y)), route, rank, inheritance=inheritance
        )
