"""A caption of a search over Γ, with the parts of the problem that it lights up."""

from dataclasses import dataclass

from balasviz.explain.caption import Caption
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.methods.enumeration.search import Choice
from balasviz.problem.standard import Integers


@dataclass(frozen=True)
class SearchCaption(Caption):
    forced: Integers = ()
    excluded: Integers = ()
    cells: frozenset[tuple[int, int]] = frozenset()  # (row, variable)
    lit_constraints: Integers = ()
    reach: Integers = ()
    surrogates: tuple[Surrogate, ...] = ()
    choice: Choice | None = None
