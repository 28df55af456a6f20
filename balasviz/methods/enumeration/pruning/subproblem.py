"""What a test is given, and what it hands back."""

from collections.abc import Callable, Iterator, Sequence
from operator import add, sub
from typing import NamedTuple, Protocol, TypeAlias

from balasviz.methods.enumeration.matrix import Bits, Matrix, bits_of, members
from balasviz.problem.standard import Vector

Reasons: TypeAlias = tuple[tuple[int, int], ...]  # (variable, the row that decides it)


class Finding(Protocol):
    """One thing that a test worked out. Each test adds the numbers that explain it."""

    @property
    def forced(self) -> Reasons: ...
    @property
    def excluded(self) -> Reasons: ...
    @property
    def closed(self) -> bool: ...


class Guide(NamedTuple):
    """A surrogate row that a linear program gave. The branches below can use it again."""

    weights: Vector
    coefficients: Vector
    undecided: Bits  # when it was solved


class Node:
    """A branch under test. A test yields each finding, and then applies it with `decide`."""

    __slots__ = ("excluded", "extra_rows", "forced", "guide", "matrix", "reach", "undecided", "y")

    def __init__(self, matrix: Matrix, y: Vector, free: Bits, help: Vector, guide: Guide | None) -> None:
        """`help` is all that the free variables could give to each row."""
        self.matrix, self.y, self.guide = matrix, y, guide
        self.undecided, self.forced, self.excluded = free, 0, 0
        self.reach = list(map(add, y, help))  # r (3.0): the most that each slack can still become
        self.extra_rows: list[tuple[Vector, int]] = []  # surrogates, numbered on from the last real row

    def decide(self, forced: Bits, excluded: Bits) -> None:
        if forced:
            reach = self.reach
            for j in members(forced):
                for i, amount in self.matrix.takes[j]:
                    reach[i] -= amount
            self.forced |= forced
            self.undecided &= ~forced
        if excluded:
            self.leave_out(excluded)
            self.excluded |= excluded

    def leave_out(self, variables: Bits) -> None:
        """They no longer count towards a reach."""
        reach = self.reach
        for j in members(variables & self.undecided):
            for i, amount in self.matrix.gives[j]:
                reach[i] -= amount
        self.undecided &= ~variables

    def change_slacks(self, y: Vector) -> None:
        self.reach = list(map(add, self.reach, map(sub, y, self.y)))
        self.y, self.extra_rows = y, []

    def apply(self, finding: Finding) -> None:
        self.decide(bits_of(j for j, _ in finding.forced), bits_of(j for j, _ in finding.excluded))

    @property
    def free(self) -> Vector:
        """N − G: the variables that may still become 1."""
        return members(self.undecided | self.forced)


Test: TypeAlias = Callable[[Node], Iterator[Finding]]


class Verdict(NamedTuple):
    """F and G, with the findings that led to them."""

    findings: tuple[Finding, ...] = ()
    forced_bits: Bits = 0
    excluded_bits: Bits = 0
    closed: bool = False
    guide: Guide | None = None  # for the branches below

    @property
    def forced(self) -> Vector:
        return members(self.forced_bits)

    @property
    def excluded(self) -> Vector:
        return members(self.excluded_bits)


def judge(tests: Sequence[Test], node: Node) -> Verdict:
    findings: tuple[Finding, ...] = ()
    for test in tests:
        for finding in test(node):
            findings += (finding,)
            if finding.closed:
                return Verdict(findings, node.forced, node.excluded, True, node.guide)
    return Verdict(findings, node.forced, node.excluded, False, node.guide)
