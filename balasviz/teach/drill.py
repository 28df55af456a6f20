"""What a method's practice problems look like."""

from collections.abc import Sequence
from typing import Any

from balasviz.engine.options import Options


class Drill:
    """A seed must give the same problems in every release, so a method's drill stays as it was released."""

    variables, rows = 5, 3
    sorts_costs = False
    states_needs = False  # the rows are written with ≥
    staged = False  # the first row moves with t

    def borrowed_from(self, options: Options) -> str | None:
        """The method whose problems suit these options, if this one's do not."""
        return None

    def instructive(self, steps: Sequence[Any]) -> bool:
        """Does this whole run show what the method has to teach?"""
        return True

    def instructions(self, run: Any) -> str:
        """For a worksheet."""
        return "One line a step."
