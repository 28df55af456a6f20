"""The coefficients, arranged for the questions that a search asks at every step.

A set of variables is one whole number, in which bit j stands for x_j.
"""

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import accumulate
from operator import or_
from typing import Generic, TypeAlias, TypeVar

import numpy as np

from balasviz.problem.standard import Array, Vector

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


def _listed(bits: Bits) -> Vector:
    return tuple(j for j in range(bits.bit_length()) if bits >> j & 1)


_LISTS = _OnDemand(_listed)


def members(bits: Bits) -> Vector:
    """In ascending order. Ten variables at a time are looked up in a table."""
    found: Vector = ()
    window = 0b11111_11111
    while bits:
        if part := bits & window:
            found += _LISTS[part]
            bits ^= part
        window <<= 10
    return found


class SortedRow:
    """A row's entries by their size, so that those above a reach can be found without looking at the rest."""

    def __init__(self, entries: Array) -> None:
        by_size = sorted((abs(entry), j) for j, entry in enumerate(entries.tolist()) if entry)
        self.sizes = [size for size, _ in by_size]
        # For each place in `sizes`, the variables from there on.
        self.from_there = list(accumulate((1 << j for _, j in reversed(by_size)), or_, initial=0))[::-1]
        self.givers = bits_of(np.flatnonzero(entries < 0).tolist())


class Matrix:
    def __init__(self, a: Array) -> None:
        self.a, self.n = a, a.shape[1] - 1
        self.by_columns = np.ascontiguousarray(a.T)
        self.largest: list[int] = np.abs(a).max(axis=1).tolist()  # of each row
        self.rows = _OnDemand(lambda i: SortedRow(a[i]))
        self.columns: dict[int, list[int]] = _OnDemand(lambda j: a[:, j].tolist())
        self.gives = _OnDemand(lambda j: _positive(-a[:, j]))
        self.takes = _OnDemand(lambda j: _positive(a[:, j]))

    def __eq__(self, other: object) -> bool:
        """A step refers to its matrix, and the steps of two runs can be compared."""
        return self is other or (isinstance(other, Matrix) and np.array_equal(self.a, other.a))

    @cached_property
    def all_help(self) -> Vector:
        """What all the variables together could give to each row."""
        return tuple((-self.a).clip(min=0).sum(axis=1).tolist())


def _positive(column: Array) -> Amounts:
    return tuple((i, amount) for i, amount in enumerate(column.tolist()) if amount > 0)
