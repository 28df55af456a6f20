"""A caption of a search over Γ, with the parts of the problem that it lights up."""

from dataclasses import dataclass

from balasviz.explain.caption import Caption
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.methods.enumeration.search import Choice
from balasviz.problem.standard import Vector


@dataclass(frozen=True)
class SearchCaption(Caption):
    forced: Vector = ()
    excluded: Vector = ()
    cells: frozenset[tuple[int, int]] = frozenset()  # (row, variable)
    rows: Vector = ()
    reach: Vector = ()
    surrogates: tuple[Surrogate, ...] = ()
    choice: Choice | None = None
