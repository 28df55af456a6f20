"""What a method writes around the problem's coefficients."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from balasviz.problem.standard import Integers
from balasviz.scene.frame import Frame
from balasviz.scene.spans import Line, Span


class Figures(NamedTuple):
    """A column with a number for each row."""

    words: str
    symbol: str
    values: Sequence[int]


class Extra(NamedTuple):
    """The same, where a row may have none."""

    words: str
    symbol: str
    values: Sequence[int | None]


class ExtraRow(NamedTuple):
    """A constraint that the method has derived. Its `number` counts on from the problem's own constraints."""

    number: int
    coefficients: Integers
    slack: int


@dataclass(frozen=True)
class Marks:
    ones: Integers
    statuses: Mapping[int, Span]
    slacks: Sequence[Figures]  # the first has the bars, and gives the right-hand sides
    is_bounded: bool  # the objective has a bound
    extra: Extra | None = None  # such as the reach. With no values, it only keeps its place
    zeros: Collection[int] = ()
    lit_constraints: Collection[int] = ()  # to light up
    cells: Collection[tuple[int, int]] = ()
    extra_rows: Sequence[ExtraRow] = ()
    lines_for_extra_rows: int = 0  # lines that are kept for them
    tested: int = 0  # The slack of an extra row stands in this column of `slacks`.
    values: Mapping[int, Span] = field(default_factory=dict)  # These stand in a line under the constraints.
    values_label: str = ""
    column: int = 0  # to keep in view
    numbers_places: bool = False
    point: Mapping[int, Span] | None = None  # a second line of values, under the statuses
    status_label: str = ""  # This labels the statuses, if there is a second line.
    point_label: str = ""
    objective: Span | None = None  # its value, in the place of a bound and a slack
    hides_slacks: bool = False
    moment: str = ""  # at which the slacks are taken, where it makes a difference
    footer: Callable[[int], Line] = lambda width: []


def marks_of_answer(frame: Frame, like: Marks) -> Marks:
    """The first of the best solutions, in the columns that `like` has."""
    run, answer = frame.replay.run, frame.replay.timeline.answer()
    found = next(iter(answer.optima), None)
    ones, columns = found.ones if found else (), range(1, run.form.n + 1)
    used = run.form.a[:, list(ones)].sum(axis=1).tolist()
    slacks = [0, *(side - amount for side, amount in zip(run.rhs[1:], used[1:], strict=True))]
    caption = (
        Span(f"★ the best: z = {frame.words.z(found.z)}", "solution")
        if found
        else Span("no solution", "quiet")
    )
    return Marks(
        ones,
        {j: Span("1", "one") if j in ones else Span("0", "zero") for j in columns} if found else {},
        [one._replace(values=slacks) for one in like.slacks],
        is_bounded=found is not None,
        extra=like.extra._replace(values=()) if like.extra else None,
        zeros=set(columns).difference(ones) if found else (),
        lines_for_extra_rows=like.lines_for_extra_rows,
        numbers_places=like.numbers_places,
        objective=like.objective and Span(frame.words.z(found.z) if found else ""),
        footer=lambda width: [caption],
    )
