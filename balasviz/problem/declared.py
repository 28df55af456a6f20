"""The kind and the bounds that a file gives to one variable."""

from dataclasses import dataclass
from math import ceil, floor
from typing import Literal, TypeAlias

from balasviz.problem.errors import Place
from balasviz.problem.model import Relation
from balasviz.problem.numbers import INFINITE_BOUND, INFINITY, Number, magnitude

# "cell" is a workbook's continuous variable. It is solved as 0-1 if the constraints keep it between 0 and 1.
Kind: TypeAlias = Literal["binary", "integer", "continuous", "cell"]


@dataclass
class Declared:
    """A variable's kind and bounds. A bound of None is infinite."""

    place: Place | None = None
    kind: Kind | None = None
    lower: Number | None = 0
    upper: Number | None = None
    has_lower: bool = False  # If so, the lower bound comes from the file, and is not the default.
    has_upper: bool = False
    # This decides the sign if no lower bound is given. "default" means at least 0, by the format's rules.
    # "unstated" means that a textbook's line says only "integer". "any" means that the line says ∈ ℤ.
    sign: Literal["default", "unstated", "any"] = "default"
    has_huge_bound: bool = False  # If so, a large finite number was taken to mean infinity.

    def set_bound(self, relation: Relation, value: Number) -> None:
        """Set the bound "variable `relation` `value`" in place of any earlier one. A huge value means no bound."""
        if relation == "=":
            self.lower = self.upper = value
            self.has_lower = self.has_upper = True
            return
        self.has_huge_bound |= INFINITE_BOUND <= magnitude(value) < INFINITY
        if relation == ">=":
            self.lower, self.has_lower = (value if value > -INFINITE_BOUND else None), True
        else:
            self.upper, self.has_upper = (value if value < INFINITE_BOUND else None), True

    def tighten(self, relation: Relation, value: Number) -> None:
        """Add a bound, and keep any earlier one that is tighter. The first lower bound replaces the default of 0."""
        earlier_lower, earlier_upper = (self.lower if self.has_lower else None), self.upper
        self.set_bound(relation, value)
        self.narrow(earlier_lower, earlier_upper)

    def make_unbounded(self) -> None:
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
        if self.is_integer and value.denominator != 1:
            return False
        return (self.lower is None or self.lower <= value) and (self.upper is None or value <= self.upper)

    def narrow(self, lower: Number | None = None, upper: Number | None = None) -> None:
        """Replace each bound by the given one if that is tighter. None stands for an infinite bound."""
        self.lower = max((value for value in (self.lower, lower) if value is not None), default=None)
        self.upper = min((value for value in (self.upper, upper) if value is not None), default=None)

    def round_inwards(self) -> None:
        self.lower = None if self.lower is None else ceil(self.lower)
        self.upper = None if self.upper is None else floor(self.upper)

    @property
    def column_count(self) -> int:
        """Return how many 0-1 variables can write this integer in binary. An unbounded or fixed one counts as 1."""
        if self.lower is None or self.upper is None:
            return 1
        return max(1, int(self.upper - self.lower)).bit_length()
