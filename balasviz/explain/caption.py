"""One thing to say about a step, with what to light up while saying it."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from balasviz.problem.numbers import Number
from balasviz.problem.standard import Vector
from balasviz.search.branch import Choice
from balasviz.search.pruning.surrogate import Surrogate


class Bar(NamedTuple):
    """A slack, drawn to the left or the right of zero."""

    label: str
    value: int
    note: str = ""
    fails: bool = False


class Gauge(NamedTuple):
    """Amounts that fill up towards a limit."""

    label: str
    parts: tuple[Number, ...]
    limit: int
    fails: bool = False


Figure: TypeAlias = tuple[Bar, ...] | Gauge  # the bars of one figure share a scale


@dataclass(frozen=True)
class Caption:
    """A step has one caption that sums it up, and in detail a row of them. A method adds its lights in a subclass."""

    title: str = ""
    text: str = ""
    line: int | None = None  # of the pseudocode
    scored: bool = True  # scoring has happened
    moved: bool = False  # the move is known
    held: bool = False  # only the step's starting state is on show
    figures: tuple[Figure, ...] = ()


@dataclass(frozen=True)
class NodeCaption(Caption):
    point: Vector | None = None  # None until it has been worked out
    shows_z: bool = True
    rows: Vector = ()
    cells: frozenset[tuple[int, int]] = frozenset()  # (row, variable)
    reach: Vector = ()


@dataclass(frozen=True)
class SearchCaption(Caption):
    forced: Vector = ()
    excluded: Vector = ()
    cells: frozenset[tuple[int, int]] = frozenset()  # (row, variable)
    rows: Vector = ()
    reach: Vector = ()
    surrogates: tuple[Surrogate, ...] = ()
    choice: Choice | None = None
