"""Sets of combinations, as the bits of one whole number. Cell c is the combination whose binary digits spell c."""

from collections.abc import Container, Iterable
from functools import cache

from balasviz.problem.standard import Integers


def cell_of(ones: Iterable[int], n: int) -> int:
    return sum(1 << (n - j) for j in ones)


def ones_of(cell: int, n: int) -> Integers:
    return tuple(j for j in range(1, n + 1) if cell >> (n - j) & 1)


def every(n: int) -> int:
    return (1 << (1 << n)) - 1


def only(ones: Iterable[int], n: int) -> int:
    return 1 << cell_of(ones, n)


@cache
def with_one(j: int, n: int) -> int:
    """The cells in which x_j is 1."""
    block = 1 << (n - j)
    cells, length = ((1 << block) - 1) << block, 2 * block
    while length < 1 << n:
        cells, length = cells | cells << length, 2 * length
    return cells


def agreeing(decisions: Iterable[int], n: int) -> int:
    """The cells that agree with every decision: j means x_j = 1, and −j means x_j = 0."""
    cells = every(n)
    for j in decisions:
        cells &= with_one(j, n) if j > 0 else ~with_one(-j, n)
    return cells


def agrees(decisions: Iterable[int], ones: Container[int]) -> bool:
    """Return whether the combination `ones` keeps every decision: j means x_j = 1, and −j means x_j = 0."""
    return all((abs(j) in ones) == (j > 0) for j in decisions)
