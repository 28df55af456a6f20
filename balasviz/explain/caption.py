"""A piece of a step's explanation, together with what the screen shows beside it."""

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
    """A bar in which the `parts` are laid end to end and compared with a limit."""

    label: str
    parts: tuple[Number, ...]
    limit: int
    fails: bool = False


Figure: TypeAlias = tuple[Bar, ...] | Gauge  # The bars of one figure share a scale.


@dataclass(frozen=True)
class Caption:
    """A step's summary, or one of its details. A method's subclass adds fields that say what to highlight."""

    title: str = ""
    text: str = ""
    line: int | None = None  # This line of the pseudocode is highlighted. The lines count from 0.
    scored: bool = True  # If the step records a feasible solution, the screen may show it.
    moved: bool = False  # The screen may show the step's move.
    held: bool = False  # The screen shows only the state in which the step starts.
    figures: tuple[Figure, ...] = ()
