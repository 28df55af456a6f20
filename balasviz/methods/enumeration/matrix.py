"""The coefficients, arranged so that the calculations of every step are fast.

For speed, a set of variables is stored as one integer (`Bits`), in which bit j stands for x_j. So 0 is the empty set,
`a | b` is the union of two sets, and `a & b` is their intersection.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from itertools import accumulate, compress, count
from operator import lt, or_
from typing import TypeAlias, TypeVar

import numpy as np

from balasviz.problem.standard import Array, Integers

T = TypeVar("T")
Bits: TypeAlias = int
Amounts: TypeAlias = tuple[tuple[int, int], ...]  # Each pair is a constraint and a positive amount.


def bits_of(variables: Iterable[int]) -> Bits:
    """Return the set of these variables as an integer, in which bit j stands for x_j. No variable may repeat."""
    return sum([1 << j for j in variables])


def contains(variables: Bits, j: int) -> int:
    """Return 1 if x_j is in the set `variables`, and otherwise 0."""
    return variables >> j & 1


def without(variables: Bits, removed: Bits) -> Bits:
    """Return the set of those `variables` that are not in the set `removed`."""
    return variables & ~removed


class _OnDemand(dict[int, T]):
    """A dictionary that calls `make(key)` when a key is first used, so that unused values cost no time."""

    def __init__(self, make: Callable[[int], T]) -> None:
        self._make = make

    def __missing__(self, key: int) -> T:
        self[key] = self._make(key)
        return self[key]


_MEMBERS = _OnDemand(lambda bits: tuple(j for j in range(bits.bit_length()) if contains(bits, j)))


def members(bits: Bits) -> Integers:
    """Return the variables of a set in ascending order. For speed, ten bits at a time are looked up in a table."""
    found: Integers = ()
    window = 0b11111_11111
    while bits:
        if part := bits & window:
            found += _MEMBERS[part]
            bits ^= part
        window <<= 10
    return found


class SortedConstraint:
    """A constraint's nonzero coefficients, sorted by absolute value so that the large ones can be found quickly."""

    def __init__(self, coefficients: Array) -> None:
        by_size = sorted((abs(a), j) for j, a in enumerate(coefficients.tolist()) if a)
        self.sizes = [size for size, _ in by_size]
        # variables_from[k] is the set of the variables whose absolute coefficients are sizes[k:].
        self.variables_from = list(accumulate((1 << j for _, j in reversed(by_size)), or_, initial=0))[::-1]
        self.raisers = bits_of(np.flatnonzero(coefficients < 0).tolist())  # These variables raise the slack.


class Matrix:
    """The coefficients `a[i, j]` of the standard form. Constraint 0 is the objective, and column 0 is not used."""

    def __init__(self, a: Array) -> None:
        self.a, self.n = a, a.shape[1] - 1
        self._transposed = np.ascontiguousarray(a.T)
        self._largest: list[int] = np.abs(a).max(axis=1).tolist()  # Each constraint has a largest |a_ij|.
        self.constraints = _OnDemand(lambda i: SortedConstraint(a[i]))
        self.columns: dict[int, list[int]] = _OnDemand(lambda j: a[:, j].tolist())
        # raises[j] lists the slacks that x_j = 1 raises, and by how much. lowers[j] lists those that it lowers.
        self.raises = _OnDemand(lambda j: _positive_amounts(-a[:, j]))
        self.lowers = _OnDemand(lambda j: _positive_amounts(a[:, j]))
        # All the variables together could raise each slack by this much.
        self.total_gains: Integers = tuple((-a).clip(min=0).sum(axis=1).tolist())

    def __eq__(self, other: object) -> bool:
        """Compare the coefficients. Steps refer to their matrix, so this lets the steps of two runs be equal."""
        return self is other or (isinstance(other, Matrix) and np.array_equal(self.a, other.a))

    def shortfalls(self, y: Integers, variables: Integers) -> Integers:
        """Return v_j for each variable: the sum of the slacks that would be negative with x_j = 1 (equation 2.5)."""
        slacks = np.array(y, self._transposed.dtype) - self._transposed.take(variables, 0)
        return tuple(np.add.reduce(np.minimum(slacks, 0), 1).tolist())

    def needed_and_unaffordable(self, variables: Bits, reach: Integers) -> tuple[Bits, Bits]:
        """Return those of `variables` that some constraint needs, and those that some constraint cannot afford.

        Constraint i needs x_j if reach[i] + a_ij < 0, and cannot afford it if reach[i] − a_ij < 0. A variable that
        is both counts as needed, which makes some reach negative in the next round of Test BF.
        """
        needed = too_large = 0
        # This loop visits each i with reach[i] < its largest coefficient. No other constraint can decide anything.
        for i in compress(count(), map(lt, reach, self._largest)):
            constraint = self.constraints[i]
            if larger := constraint.variables_from[bisect_right(constraint.sizes, reach[i])] & variables:
                too_large |= larger
                needed |= larger & constraint.raisers
        return needed, too_large & ~needed


def _positive_amounts(column: Array) -> Amounts:
    return tuple((i, amount) for i, amount in enumerate(column.tolist()) if amount > 0)
