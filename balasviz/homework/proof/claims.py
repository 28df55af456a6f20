"""Define the claim that a line of a work file makes, and the result of checking it."""

from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from balasviz.problem.numbers import Number
from balasviz.problem.standard import Integers

Reason: TypeAlias = Literal["branch", "solution", "row", "infeasible", "bound"]


class Claim(NamedTuple):
    node: Integers
    reason: Reason = "branch"  # A branching claims nothing.
    value: Number | None = None  # The z of a solution, in the user's units.
    given: Integers = ()  # The values that follow `with`: j means x_j = 1, and -j means x_j = 0.
    constraints: Integers = ()  # The constraint that is named, or both halves of an equation.
    variable: int = 0  # The variable that the node branches on, or 0 if the line names none.
    keyword: str = ""  # The word that the student typed before the constraint's name: "row" or "constraint".


class ByConstraint(NamedTuple):
    """An argument from a constraint's reach, counting only the changes that leave z better than the best so far."""

    constraint: int
    slack: int
    gains: dict[int, int]  # How much the change of each variable raises the slack.
    too_expensive: Integers  # These variables would raise the slack too, but z would be no better.
    is_infeasible: bool  # If so, the reach is negative even with every change.

    @property
    def reach(self) -> int:
        """Return the greatest slack that the counted changes can give the constraint."""
        return self.slack + sum(self.gains.values())


class ByBound(NamedTuple):
    z: int
    change: int = 0  # The variable that is cheapest to change, if z includes its price.


class ByRelaxation(NamedTuple):
    bound: Fraction | None  # This is None if the relaxation is infeasible.
    z: int | None  # The bound, rounded up to a possible z.


Argument: TypeAlias = ByConstraint | ByBound | ByRelaxation


class CheckedClaim(NamedTuple):
    claim: Claim
    status: Literal["right", "wrong", "unproved"]
    best: int | None  # The z of the best solution so far, after this line.
    argument: Argument | None = None  # The argument that closes the node, or that was tried and failed.
    combination: Integers | None = None  # The ones of the combination that a `solution` line means.
    lost: Integers | None = None  # The best feasible solution that the line wrongly rules out.
