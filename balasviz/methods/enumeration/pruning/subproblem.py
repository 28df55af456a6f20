"""What a test is given, and what it returns."""

from collections.abc import Callable, Iterator, Sequence
from operator import add, sub
from typing import NamedTuple, Protocol, TypeAlias

from balasviz.methods.enumeration.matrix import Bits, Matrix, bits_of, members
from balasviz.problem.standard import Integers

Reasons: TypeAlias = tuple[tuple[int, int], ...]  # Each variable comes with the constraint that decides it.


class Finding(Protocol):
    """One result of a test. Each test has its own class of finding, with the numbers that explain the result."""

    @property
    def forced(self) -> Reasons: ...  # These variables must be 1.
    @property
    def excluded(self) -> Reasons: ...  # These variables must be 0.
    @property
    def closed(self) -> bool: ...  # If so, no solution that is still wanted lies in the branch.


class SavedSurrogate(NamedTuple):
    """A surrogate constraint from a linear program, which the branches below can use again."""

    weights: Integers
    coefficients: Integers
    undecided: Bits  # These variables were undecided when the program was solved.


class Subproblem:
    """A branch that is being tested. A test yields each finding, and then applies it with `decide` or `apply`."""

    __slots__ = ("excluded", "forced", "matrix", "reach", "saved_surrogate", "surrogates", "undecided", "y")

    def __init__(
        self, matrix: Matrix, y: Integers, free: Bits, gains: Integers, saved_surrogate: SavedSurrogate | None
    ) -> None:
        """Start with every `free` variable undecided. Together they could raise each slack y[i] by gains[i]."""
        self.matrix, self.y, self.saved_surrogate = matrix, y, saved_surrogate
        self.undecided, self.forced, self.excluded = free, 0, 0
        self.reach = list(map(add, y, gains))  # This is r (3.0), the most that each slack can still become.
        # Each surrogate constraint has coefficients and a slack. They are numbered after the problem's constraints.
        self.surrogates: list[tuple[Integers, int]] = []

    def decide(self, forced: Bits, excluded: Bits) -> None:
        """Record that the variables in `forced` must be 1 and those in `excluded` 0, and lower each reach to match."""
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
        """Remove `variables` from the undecided set, and subtract from each reach what they could have added."""
        reach = self.reach
        for j in members(variables & self.undecided):
            for i, amount in self.matrix.raises[j]:
                reach[i] -= amount
        self.undecided &= ~variables

    def change_slacks(self, y: Integers) -> None:
        """Replace the slacks by `y`, move each reach by the same amount, and drop the surrogate constraints."""
        self.reach = list(map(add, self.reach, map(sub, y, self.y)))
        self.y, self.surrogates = y, []

    def apply(self, finding: Finding) -> None:
        self.decide(bits_of(j for j, _ in finding.forced), bits_of(j for j, _ in finding.excluded))

    @property
    def free(self) -> Integers:
        """Return the variables that may still become 1: the undecided ones and the forced ones (N − G)."""
        return members(self.undecided | self.forced)


Test: TypeAlias = Callable[[Subproblem], Iterator[Finding]]


class Deductions(NamedTuple):
    """The result of all the tests: the forced set F and the excluded set G, with the findings that led to them."""

    findings: tuple[Finding, ...] = ()
    forced_bits: Bits = 0
    excluded_bits: Bits = 0
    closed: bool = False
    saved_surrogate: SavedSurrogate | None = None  # The branches that follow may use it again.
    y: Integers = ()  # The tests started from these slacks.
    free_bits: Bits = 0  # When the tests started, these variables could still become 1.

    @property
    def forced(self) -> Integers:
        """Return the variables that must be 1 (F), in ascending order."""
        return members(self.forced_bits)

    @property
    def excluded(self) -> Integers:
        """Return the variables that must be 0 (G), in ascending order."""
        return members(self.excluded_bits)


def run_tests(tests: Sequence[Test], subproblem: Subproblem) -> Deductions:
    findings: tuple[Finding, ...] = ()
    closed, free = False, subproblem.undecided | subproblem.forced
    for test in tests:
        for finding in test(subproblem):
            findings += (finding,)
            if closed := finding.closed:
                break
        if closed:
            break
    forced, excluded = subproblem.forced, subproblem.excluded
    return Deductions(findings, forced, excluded, closed, subproblem.saved_surrogate, subproblem.y, free)
