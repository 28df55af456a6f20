"""A line of a work file, and what the checker makes of it."""

from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from balasviz.problem.numbers import Number
from balasviz.problem.standard import Integers

Reason: TypeAlias = Literal["branch", "solution", "row", "infeasible", "bound"]


class Claim(NamedTuple):
    node: Integers
    reason: Reason = "branch"  # which claims nothing
    value: Number | None = None  # of a solution, in the user's units
    given: Integers = ()  # the values after `with`
    constraints: Integers = ()  # an equation has two
    variable: int = 0  # that it branches on, if it says


class ByConstraint(NamedTuple):
    """A row's reach, counting only the changes that leave the node better than the best."""

    constraint: int
    slack: int
    gains: dict[int, int]  # by variable
    too_expensive: Integers  # they would help too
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


Argument: TypeAlias = ByConstraint | ByBound | ByRelaxation


class CheckedClaim(NamedTuple):
    claim: Claim
    status: Literal["right", "wrong", "unproved"]
    best: int | None  # after this line
    argument: Argument | None = None  # that closes the node, or that was tried and falls short
    point: Integers | None = None  # that a `solution` line speaks of
    is_recorded: bool = False
    lost: Integers | None = None  # the best solution that the line throws away
