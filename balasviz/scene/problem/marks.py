"""What a method writes around the problem's coefficients."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from balasviz.problem.standard import Integers
from balasviz.scene.frame import Frame
from balasviz.scene.spans import Line, Span


class SlackColumn(NamedTuple):
    """A column of slacks, with one for each constraint. Its heading has `words`, and `symbol` under them."""

    words: str
    symbol: str
    values: Sequence[int]


class ExtraColumn(NamedTuple):
    """A further column of numbers after the slacks. A constraint whose value is None gets a blank."""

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
    ones: Integers  # These variables are 1.
    statuses: Mapping[int, Span]  # Each variable's status stands under its name. The default is a dot.
    slacks: Sequence[SlackColumn]  # The bars and the right-hand sides are worked out from the first column.
    is_bounded: bool  # If so, there is an objective constraint, whose side and slack are shown.
    extra: ExtraColumn | None = None  # An example is the reach. A column with no values only keeps its place.
    zeros: Collection[int] = ()  # The coefficients of these variables are dimmed.
    lit_constraints: Collection[int] = ()  # These constraints are highlighted.
    lit_coefficients: Collection[tuple[int, int]] = ()  # Each (constraint, variable) here gets brackets.
    extra_rows: Sequence[ExtraRow] = ()
    lines_for_extra_rows: int = 0  # This many lines are kept for extra rows, so that nothing jumps.
    extra_slack_column: int = 0  # The slack of an extra row stands in this column of `slacks`.
    values: Mapping[int, Span] = field(default_factory=dict)  # These stand in a line under the constraints.
    values_label: str = ""
    focus_variable: int = 0  # This variable is kept in view.
    numbers_variables: bool = False  # If so, a line under the names numbers the variables.
    point: Mapping[int, Span] | None = None  # This is a second line of values, under the statuses.
    status_label: str = ""  # This labels the statuses, if there is a second line.
    point_label: str = ""
    objective: Span | None = None  # This value of z is shown in place of the objective's side and slack.
    hides_slacks: bool = False
    title_note: str = ""  # This follows the title.
    footer: Callable[[int], Line] = lambda width: []  # It returns the lower border's text, given the room.


def digit(is_one: bool) -> Span:
    return Span("1", "one") if is_one else Span("0", "zero")


def marks_of_answer(frame: Frame, like: Marks) -> Marks:
    """Return the marks that show the run's first optimum, or that it has none, in the same columns as `like`."""
    run, found = frame.replay.run, next(iter(frame.replay.timeline.answer().optima), None)
    ones, variables = (found.ones, range(1, run.form.n + 1)) if found else ((), range(0))
    used = run.form.a[:, list(ones)].sum(axis=1).tolist()
    slacks = [0, *(side - amount for side, amount in zip(run.rhs[1:], used[1:], strict=True))]
    z = frame.words.z(found.z) if found else ""
    caption = (
        Span(f"★ the best solution: z = {z}", "solution") if found else Span("no feasible solution", "quiet")
    )
    return Marks(
        ones,
        statuses={j: digit(j in ones) for j in variables},
        slacks=[column._replace(values=slacks) for column in like.slacks],
        is_bounded=found is not None,
        extra=like.extra._replace(values=()) if like.extra else None,
        zeros=set(variables).difference(ones),
        lines_for_extra_rows=like.lines_for_extra_rows,
        numbers_variables=like.numbers_variables,
        objective=Span(z) if like.objective else None,
        footer=lambda width: [caption],
    )
