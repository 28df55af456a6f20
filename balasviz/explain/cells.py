"""Sets of combinations of n variables. Each set is one integer, in which bit c is 1 if the set contains cell c.

Cell c is the combination whose values x_1 … x_n are the binary digits of c.
"""

from collections.abc import Collection, Container, Iterable
from functools import cache

from balasviz.problem.standard import Integers


def cell_of(ones: Iterable[int], n: int) -> int:
    """Return the number whose n binary digits are x_1 … x_n. `ones` lists the variables that are 1."""
    return sum(1 << (n - j) for j in ones)


def ones_of(cell: int, n: int) -> Integers:
    """Return the variables that are 1 in the combination whose values x_1 … x_n are the binary digits of `cell`."""
    return tuple(j for j in range(1, n + 1) if cell >> (n - j) & 1)


def all_cells(n: int) -> int:
    """Return the set of all 2^n combinations, as an integer with one bit for each."""
    return (1 << (1 << n)) - 1


def single_cell(ones: Iterable[int], n: int) -> int:
    return 1 << cell_of(ones, n)


@cache
def with_one(j: int, n: int) -> int:
    """Return the bit set of the combinations in which x_j is 1: alternate blocks of 0 bits and 1 bits."""
    block = 1 << (n - j)
    cells, length = ((1 << block) - 1) << block, 2 * block
    while length < 1 << n:
        cells, length = cells | cells << length, 2 * length
    return cells


def agreeing(decisions: Iterable[int], n: int) -> int:
    """Return the bit set of the combinations that keep every decision: j means x_j = 1, and −j means x_j = 0."""
    cells = all_cells(n)
    for j in decisions:
        cells &= with_one(j, n) if j > 0 else ~with_one(-j, n)
    return cells


def agrees(decisions: Iterable[int], ones: Container[int]) -> bool:
    """Return whether the combination `ones` keeps every decision: j means x_j = 1, and −j means x_j = 0."""
    return all((abs(j) in ones) == (j > 0) for j in decisions)


class SomeCombinations:
    """A fixed list of combinations of n variables, for any n. It counts quickly how many lie in a branch."""

    def __init__(self, combinations: Collection[Integers], n: int) -> None:
        self._all = (1 << len(combinations)) - 1
        digits = [bytearray(b"0" * (len(combinations) + 1)) for _ in range(n + 1)]
        for place, ones in enumerate(combinations, 1):
            for j in ones:
                digits[j][place] = ord("1")
        self._with_one = [
            int(row, 2) for row in digits
        ]  # Item j has a bit for each combination with x_j = 1.

    def count_agreeing(self, decisions: Iterable[int]) -> int:
        """Count the combinations that keep every decision: j means x_j = 1, and −j means x_j = 0."""
        found = self._all
        for j in decisions:
            found &= self._with_one[j] if j > 0 else ~self._with_one[-j]
        return found.bit_count()
