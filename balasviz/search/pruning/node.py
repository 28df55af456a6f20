"""What a test is given, and what it hands back."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np

from balasviz.problem.standard import Array, Vector

Reasons: TypeAlias = tuple[tuple[int, int], ...]  # (variable, the row that decides it)


class Matrix:
    """The coefficients, a line for each variable, split into what gives slack and what takes it."""

    def __init__(self, a: Array) -> None:
        self.a = a
        self.columns = np.ascontiguousarray(a.T)
        self.swings = np.stack([np.maximum(-self.columns, 0), np.maximum(self.columns, 0)], axis=1)
        self.gives, self.takes = self.swings[:, 0].copy(), self.swings[:, 1].copy()


class Finding(Protocol):
    """One thing that a test worked out. Each test adds the numbers that explain it."""

    @property
    def forced(self) -> Reasons: ...
    @property
    def excluded(self) -> Reasons: ...
    @property
    def closed(self) -> bool: ...


class Node:
    """A branch under test. Each finding is applied before the test that yielded it goes on."""

    __slots__ = ("excluded", "extra_rows", "forced", "matrix", "undecided", "y")

    def __init__(self, matrix: Matrix, y: Vector, free: Sequence[int]) -> None:
        self.matrix = matrix
        self.y = np.array(y, dtype=matrix.a.dtype)
        self.undecided = list(free)
        self.forced: list[int] = []
        self.excluded: list[int] = []
        self.extra_rows: list[tuple[Vector, int]] = []  # surrogates, numbered on from the last real row

    def decide(self, forced: Sequence[int], excluded: Sequence[int]) -> None:
        self.forced += forced
        self.excluded += excluded
        decided = {*forced, *excluded}
        self.undecided = [j for j in self.undecided if j not in decided]

    @property
    def free(self) -> list[int]:
        """N − G: the variables that may still become 1."""
        return sorted(self.undecided + self.forced)

    def reach(self) -> Array:
        """r (3.0): the most that each slack can still become."""
        gives, takes = self.matrix.gives, self.matrix.takes
        reach: Array = self.y + np.add.reduce(gives.take(self.undecided + self.forced, 0))
        return reach - np.add.reduce(takes.take(self.forced, 0)) if self.forced else reach


Test: TypeAlias = Callable[[Node], Iterator[Finding]]


class Verdict(NamedTuple):
    """F and G, in ascending order, with the findings that led to them."""

    findings: tuple[Finding, ...] = ()
    forced: Vector = ()
    excluded: Vector = ()
    closed: bool = False


def judge(tests: Sequence[Test], node: Node) -> Verdict:
    findings = []
    for test in tests:
        for finding in test(node):
            findings.append(finding)
            if finding.closed:
                return Verdict(
                    tuple(findings), tuple(sorted(node.forced)), tuple(sorted(node.excluded)), True
                )
            if finding.forced or finding.excluded:
                node.decide([j for j, _ in finding.forced], [j for j, _ in finding.excluded])
    return Verdict(tuple(findings), tuple(sorted(node.forced)), tuple(sorted(node.excluded)))
