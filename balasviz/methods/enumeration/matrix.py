"""The coefficients, arranged for the questions that a search asks at every step.

A set of variables is one whole number, in which bit j stands for x_j.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import accumulate
from operator import or_
from typing import Generic, TypeAlias, TypeVar

import numpy as np

from balasviz.problem.standard import Array, Integers

T = TypeVar("T")
Bits: TypeAlias = int
Amounts: TypeAlias = tuple[tuple[int, int], ...]  # (row, amount), for the rows where it is not 0


def bits_of(variables: Iterable[int]) -> Bits:
    return sum([1 << j for j in variables])


class _OnDemand(dict[int, T], Generic[T]):
    """A large problem pays only for the parts that its search meets."""

    def __init__(self, make: Callable[[int], T]) -> None:
        self._make = make

    def __missing__(self, key: int) -> T:
        self[key] = self._make(key)
        return self[key]


def _listed(bits: Bits) -> Integers:
    return tuple(j for j in range(bits.bit_length()) if bits >> j & 1)


_LISTS = _OnDemand(_listed)


def members(bits: Bits) -> Integers:
    """In ascending order. Ten variables at a time are looked up in a table."""
    found: Integers = ()
    window = 0b11111_11111
    while bits:
        if part := bits & window:
            found += _LISTS[part]
            bits ^= part
        window <<= 10
    return found


class SortedConstraint:
    """A row's entries by their size, so that those above a reach can be found without looking at the rest."""

    def __init__(self, entries: Array) -> None:
        by_size = sorted((abs(entry), j) for j, entry in enumerate(entries.tolist()) if entry)
        self.sizes = [size for size, _ in by_size]
        # For each place in `sizes`, the variables from there on.
        self.variables_from = list(accumulate((1 << j for _, j in reversed(by_size)), or_, initial=0))[::-1]
        self.raisers = bits_of(np.flatnonzero(entries < 0).tolist())


class Matrix:
    def __init__(self, a: Array) -> None:
        self.a, self.n = a, a.shape[1] - 1
        self.by_columns = np.ascontiguousarray(a.T)
        self.largest: list[int] = np.abs(a).max(axis=1).tolist()  # of each row
        self.constraints = _OnDemand(lambda i: SortedConstraint(a[i]))
        self.columns: dict[int, list[int]] = _OnDemand(lambda j: a[:, j].tolist())
        self.raises = _OnDemand(lambda j: _positive(-a[:, j]))
        self.lowers = _OnDemand(lambda j: _positive(a[:, j]))

    def __eq__(self, other: object) -> bool:
        """A step refers to its matrix, and the steps of two runs can be compared."""
        return self is other or (isinstance(other, Matrix) and np.array_equal(self.a, other.a))

    def needed_and_unaffordable(self, variables: Bits, reach: Integers) -> tuple[Bits, Bits]:
        """Return those of `variables` that some constraint needs, and those that some constraint cannot afford.

        Constraint i needs x_j if reach[i] + a_ij < 0, and cannot afford it if reach[i] − a_ij < 0. A variable that
        is both counts as needed, which makes some reach negative in the next round of Test BF.
        """
        needed = too_large = 0
        for i, largest in enumerate(self.largest):
            if reach[i] < largest:
                row = self.constraints[i]
                larger = row.variables_from[bisect_right(row.sizes, reach[i])] & variables
                too_large |= larger
                needed |= larger & row.raisers
        return needed, too_large & ~needed

    @cached_property
    def total_gains(self) -> Integers:
        """What all the variables together could give to each row."""
        return tuple((-self.a).clip(min=0).sum(axis=1).tolist())


def _positive(column: Array) -> Amounts:
    return tuple((i, amount) for i, amount in enumerate(column.tolist()) if amount > 0)
