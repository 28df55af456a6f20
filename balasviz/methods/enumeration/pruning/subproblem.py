"""What a test is given, and what it hands back."""

from collections.abc import Callable, Iterator, Sequence
from operator import add, sub
from typing import NamedTuple, Protocol, TypeAlias

from balasviz.methods.enumeration.matrix import Bits, Matrix, bits_of, members
from balasviz.problem.standard import Integers

Reasons: TypeAlias = tuple[tuple[int, int], ...]  # (variable, the row that decides it)


class Finding(Protocol):
    """One thing that a test worked out. Each test adds the numbers that explain it."""

    @property
    def forced(self) -> Reasons: ...
    @property
    def excluded(self) -> Reasons: ...
    @property
    def closed(self) -> bool: ...


class SavedSurrogate(NamedTuple):
    """A surrogate row that a linear program gave. The branches below can use it again."""

    weights: Integers
    coefficients: Integers
    undecided: Bits  # when it was solved


class Subproblem:
    """A branch under test. A test yields each finding, and then applies it with `decide`."""

    __slots__ = ("excluded", "forced", "matrix", "reach", "saved_surrogate", "surrogates", "undecided", "y")

    def __init__(
        self, matrix: Matrix, y: Integers, free: Bits, help: Integers, guide: SavedSurrogate | None
    ) -> None:
        """`help` is all that the free variables could give to each row."""
        self.matrix, self.y, self.saved_surrogate = matrix, y, guide
        self.undecided, self.forced, self.excluded = free, 0, 0
        self.reach = list(map(add, y, help))  # r (3.0): the most that each slack can still become
        self.surrogates: list[tuple[Integers, int]] = []  # surrogates, numbered on from the last real row

    def decide(self, forced: Bits, excluded: Bits) -> None:
        if forced:
            reach = self.reach
            for j in members(forced):
                for i, amount in self.matrix.lowers[j]:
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
            for i, amount in self.matrix.raises[j]:
                reach[i] -= amount
        self.undecided &= ~variables

    def change_slacks(self, y: Integers) -> None:
        self.reach = list(map(add, self.reach, map(sub, y, self.y)))
        self.y, self.surrogates = y, []

    def apply(self, finding: Finding) -> None:
        self.decide(bits_of(j for j, _ in finding.forced), bits_of(j for j, _ in finding.excluded))

    @property
    def free(self) -> Integers:
        """N − G: the variables that may still become 1."""
        return members(self.undecided | self.forced)


Test: TypeAlias = Callable[[Subproblem], Iterator[Finding]]


class Deductions(NamedTuple):
    """F and G, with the findings that led to them."""

    findings: tuple[Finding, ...] = ()
    forced_bits: Bits = 0
    excluded_bits: Bits = 0
    closed: bool = False
    saved_surrogate: SavedSurrogate | None = None  # for the branches below

    @property
    def forced(self) -> Integers:
        return members(self.forced_bits)

    @property
    def excluded(self) -> Integers:
        return members(self.excluded_bits)


def run_tests(tests: Sequence[Test], node: Subproblem) -> Deductions:
    findings: tuple[Finding, ...] = ()
    for test in tests:
        for finding in test(node):
            findings += (finding,)
            if finding.closed:
                return Deductions(findings, node.forced, node.excluded, True, node.saved_surrogate)
    return Deductions(findings, node.forced, node.excluded, False, node.saved_surrogate)
