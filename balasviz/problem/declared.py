"""What a file says about one variable."""

from dataclasses import dataclass
from math import ceil, floor
from typing import Literal, TypeAlias

from balasviz.problem.errors import Place
from balasviz.problem.model import Relation
from balasviz.problem.numbers import INFINITE_BOUND, INFINITY, Number, size

# "cell" is a workbook's continuous variable. Unlike others, it may be solved as 0-1 if the rows keep it there.
Kind: TypeAlias = Literal["binary", "integer", "continuous", "cell"]


@dataclass
class Declared:
    """A bound of None is infinite."""

    place: Place | None = None
    kind: Kind | None = None
    lower: Number | None = 0
    upper: Number | None = None
    has_lower: bool = False  # the file gives one
    has_upper: bool = False
    # With no lower bound given: "default" is 0 by the format's rules, "unstated" follows the word integer in a
    # textbook's line, and "any" follows ∈ ℤ.
    sign: Literal["default", "unstated", "any"] = "default"
    has_huge_bound: bool = False  # a number that was taken for infinity, and might not have been meant so

    def bound(self, relation: Relation, value: Number) -> None:
        """It replaces an earlier one."""
        self.has_huge_bound |= INFINITE_BOUND <= size(value) < INFINITY and relation != "="
        if relation != "<=":
            self.lower, self.has_lower = None if value <= -INFINITE_BOUND and relation != "=" else value, True
        if relation != ">=":
            self.upper, self.has_upper = None if value >= INFINITE_BOUND and relation != "=" else value, True

    def tighten(self, relation: Relation, value: Number) -> None:
        """It holds beside the earlier ones. The first lower bound replaces the default of 0."""
        lower, upper = self.lower if self.has_lower else None, self.upper
        self.bound(relation, value)
        self.narrow(lower, upper)

    def free(self) -> None:
        self.lower, self.upper, self.has_lower, self.has_upper = None, None, True, True

    def declare(self, kind: Kind) -> None:
        self.kind = "binary" if self.kind == "binary" else kind

    @property
    def fixed(self) -> bool:
        return self.lower is not None and self.lower == self.upper

    @property
    def is_integer(self) -> bool:
        return self.kind in ("binary", "integer")

    def admits(self, value: Number) -> bool:
        above = self.lower is None or self.lower <= value
        return (
            (value.denominator == 1 or not self.is_integer)
            and above
            and (self.upper is None or value <= self.upper)
        )

    def narrow(self, lower: Number | None = None, upper: Number | None = None) -> None:
        self.lower = max((value for value in (self.lower, lower) if value is not None), default=None)
        self.upper = min((value for value in (self.upper, upper) if value is not None), default=None)

    def round_inwards(self) -> None:
        self.lower = None if self.lower is None else ceil(self.lower)
        self.upper = None if self.upper is None else floor(self.upper)

    @property
    def columns(self) -> int:
        """How many 0-1 variables it counts as, at least."""
        if self.lower is None or self.upper is None:
            return 1
        return max(1, max(0, int(self.upper - self.lower)).bit_length())
