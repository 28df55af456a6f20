"""One thing to say about a step, with what to light up while saying it."""

from dataclasses import dataclass

from balasviz.problem.standard import Vector
from balasviz.search.branch import Choice
from balasviz.search.pruning.surrogate import Surrogate


@dataclass(frozen=True)
class Caption:
    """A step has one caption that sums it up, and in detail a row of them. A method adds its lights in a subclass."""

    title: str = ""
    text: str = ""
    line: int | None = None  # of the pseudocode
    scored: bool = True  # scoring has happened
    moved: bool = False  # the move is known
    held: bool = False  # only the step's starting state is on show


@dataclass(frozen=True)
class SearchCaption(Caption):
    forced: Vector = ()
    excluded: Vector = ()
    cells: frozenset[tuple[int, int]] = frozenset()  # (row, variable)
    rows: Vector = ()
    reach: Vector = ()
    surrogates: tuple[Surrogate, ...] = ()
    choice: Choice | None = None
