"""A line of a work file, and what the checker makes of it."""

from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from balasviz.problem.numbers import Number
from balasviz.problem.standard import Vector

Reason: TypeAlias = Literal["branch", "solution", "row", "infeasible", "bound"]


class Claim(NamedTuple):
    node: Vector
    reason: Reason = "branch"  # which claims nothing
    value: Number | None = None  # of a solution, in the user's units
    given: Vector = ()  # the values after `with`
    rows: Vector = ()  # an equation has two
    variable: int = 0  # that it branches on, if it says


class ByRow(NamedTuple):
    """A row's reach, counting only the changes that leave the node better than the best."""

    row: int
    slack: int
    gains: dict[int, int]  # by variable
    too_dear: Vector  # they would help too
    is_infeasible: bool  # it could not hold even with those

    @property
    def reach(self) -> int:
        return self.slack + sum(self.gains.values())


class ByBound(NamedTuple):
    z: int
    change: int = 0  # the cheapest variable, if its price is counted


class ByRelaxation(NamedTuple):
    bound: Fraction | None  # None if it has no solution
    rounded: int | None


Argument: TypeAlias = ByRow | ByBound | ByRelaxation


class Ruling(NamedTuple):
    claim: Claim
    status: Literal["right", "wrong", "unproved"]
    best: int | None  # after this line
    argument: Argument | None = None  # that closes the node, or that was tried and falls short
    point: Vector | None = None  # that a `solution` line speaks of
    is_recorded: bool = False
    lost: Vector | None = None  # the best solution that the line throws away
