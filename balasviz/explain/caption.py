"""One thing to say about a step, with what to light up while saying it."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from balasviz.problem.numbers import Number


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
