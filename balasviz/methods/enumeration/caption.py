"""The caption of a step, with the parts of the problem's table that are highlighted while it is shown."""

from dataclasses import dataclass, replace
from typing import Self

from balasviz.explain.caption import Caption
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.methods.enumeration.search import Choice
from balasviz.problem.standard import Integers


@dataclass(frozen=True)
class SearchCaption(Caption):
    forced: Integers = ()
    excluded: Integers = ()
    cells: frozenset[tuple[int, int]] = frozenset()  # Each cell is a constraint and a variable.
    lit_constraints: Integers = ()
    reach: Integers = ()
    surrogates: tuple[Surrogate, ...] = ()
    choice: Choice | None = None

    def with_deductions(self, forced: Integers, excluded: Integers) -> Self:
        return replace(self, forced=forced, excluded=excluded)
