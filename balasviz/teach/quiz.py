"""One step of a run, as lessons and practice see it. Each method has a subclass."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias, TypeVar

from balasviz.engine.method import Method
from balasviz.engine.run import Answer, Run, Step
from balasviz.explain.caption import Caption
from balasviz.problem.errors import InputError, suggestion
from balasviz.problem.numbers import read_number
from balasviz.problem.relaxation import relaxation_bound
from balasviz.problem.standard import Integers
from balasviz.scene.frame import Frame
from balasviz.teach.drawn_screen import DrawnScreen
from balasviz.teach.drill import Drill
from balasviz.teach.mistakes import Diagnosis, Working
from balasviz.teach.question import Question, ask_number

T = TypeVar("T")
# By the names that lessons use. The arguments are the words that follow the name.
Facts: TypeAlias = dict[str, Callable[..., object]]
Questions: TypeAlias = dict[str, Callable[..., Question]]
Moments: TypeAlias = dict[str, Callable[..., Frame]]
Places: TypeAlias = dict[str, Callable[..., str | None]]  # given a Sight first: what it shows for the fact
Workings: TypeAlias = dict[str, Callable[..., Working]]

MOST_STEPS = 20_000  # of a lesson's run


def needed(value: T | None, what: str) -> T:
    if value is None:
        raise InputError(f"this step has no {what}")
    return value


def numbered(items: Sequence[T], number: str, what: str) -> T:
    """Counted from 1. Number 0 is the last."""
    return needed(
        items[int(number) - 1] if items and 0 <= int(number) <= len(items) else None, f"such {what}"
    )


class Reveal(NamedTuple):
    """How the answer to a kind of question comes onto the screen."""

    moment: str  # if it has the question's name, it takes the question's arguments
    fact: str = ""  # the figure that it is, with the same arguments
    panels: str = ""  # or else those that show it, from that moment on


class Quiz:
    """Every figure and every answer is read from the solver."""

    drill = Drill()
    reveals: Mapping[str, Reveal] = {}  # by the kind of question

    def __init__(self, frame: Frame) -> None:
        self.frame, self.replay, self.step = frame, frame.replay, frame.step
        self.run, self.words = frame.replay.run, frame.words

    def facts(self) -> Facts:
        """The figures that a lesson may quote or ask for."""
        form = self.run.form
        return {
            "a": lambda row, name: form.a[self.constraint_number(row), self.variable(name)],
            "b": lambda row: self.run.rhs[self.constraint_number(row)],
            "variables": lambda: form.n,
            "combinations": lambda: 2**form.n,
            "relaxation": lambda: self.z(relaxation_bound(form.a, self.run.rhs)),
            "step": lambda: self.step.state.number,
            "move": lambda: self.step.move,
            "steps": lambda: self.answer().state.number,
            "optimum": lambda: self.z(self.answer().best),
            "solutions": lambda: len(self.answer().solutions),
            "answer": lambda: (
                " and ".join(self.words.combination(f.ones) for f in self.answer().solutions) or "none"
            ),
        }

    def questions(self) -> Questions:
        return {"value": self._value}

    def practice(self) -> list[Question]:
        """What practice asks about this step, in the order of a hand calculation."""
        return []

    def whole_step(self) -> list[Question]:
        """What a lesson's whole problem may ask."""
        return self.practice()

    def moments(self) -> Moments:
        """How much of the step a page of a lesson can show."""
        held = self.replay.story.held()
        return {
            "start": lambda: self.showing(held),
            "scored": lambda: self.showing(replace(held, scored=True, held=False)),
            "move": lambda: self.showing(self.replay.story.summary(self.step)),
            "next": lambda: replace(self.showing(held), step=self._next_step()),
        }

    def places(self) -> Places:
        """Where the screen keeps a fact. One that has no place of its own may stand anywhere."""
        return {}

    def workings(self) -> Workings:
        """For the facts that can be asked for as a `value`."""
        return {}

    def run_branching_on(self, variable: int) -> Run | None:
        """Return the run in which this step branches on `variable` instead, or None if it cannot."""
        return None

    def showing(self, caption: Caption) -> Frame:
        return replace(self.frame, caption=caption)

    def _next_step(self) -> Step:
        after = self.step.after
        step: Step = self.replay.timeline.step(
            needed(None if after.done else after.number, "next: it is the last")
        )
        return step

    def moment(self, name: str, *arguments: str) -> Frame:
        return self._call("moment", self.moments(), name, arguments)

    def in_column(self, *headings: str) -> Callable[..., str | None]:
        """The place of a fact whose first argument is a row."""
        return lambda sight, row, *_: sight.in_row(self.constraint_number(row), headings)

    def marked(
        self, *marks: str, spelt: Callable[[Integers], str] | None = None, line: str = ""
    ) -> Callable[[DrawnScreen], str | None]:
        """The place of a set of variables."""
        return lambda sight: (
            None if (js := sight.marked(marks, line)) is None else (spelt or self.words.set)(js)
        )

    def for_lesson(self, frame: Frame, asked: str) -> Caption:
        """The frame's caption, without the lights that would distract from a page that asks this."""
        return frame.caption

    def fact(self, name: str, *arguments: str) -> str:
        return str(self._call("fact", self.facts(), name, arguments))

    def ask(self, kind: str, *arguments: str) -> Question:
        return self._call("question", self.questions(), kind, arguments)

    def _call(
        self, what: str, known: dict[str, Callable[..., T]], name: str, arguments: tuple[str, ...]
    ) -> T:
        if name not in known:
            raise InputError(
                f"there is no {what} called {name} under {self.run.method.flags}.{suggestion(name, known)}"
            )
        try:
            return known[name](*arguments)
        except InputError:
            raise
        except (TypeError, ValueError):
            raise InputError(f"the {what} {name} does not take {' '.join(arguments) or 'nothing'}") from None

    def constraint_number(self, name: str) -> int:
        labels = [row.label for row in self.run.form.constraints]
        if name not in labels and name != "0":
            raise InputError(f"there is no row {name}. The rows are {', '.join(labels[:12])}")
        return labels.index(name) if name in labels else 0

    def constraint_in_turn(self) -> str:
        """Practice asks for one slack a step, and goes round the rows."""
        rows = self.run.form.constraints[1:] or self.run.form.constraints
        return rows[self.step.state.number % len(rows)].label

    def variable(self, name: str) -> int:
        names = [column.name for column in self.run.form.columns]
        if not name or name not in names:
            raise InputError(f"there is no variable {name}.{suggestion(name, names)}")
        return names.index(name)

    def z(self, z: int | None) -> str:
        return "none" if z is None else self.words.z(z)

    def answer(self) -> Answer:
        timeline = self.replay.timeline
        timeline.advance(MOST_STEPS)
        if not timeline.finished:
            raise InputError(f"the run is longer than {MOST_STEPS:,} steps, which is a lesson's limit")
        return timeline.answer()

    def _value(self, name: str, *arguments: str) -> Question:
        right = read_number(self.fact(name, *arguments))

        slips, first_line = self.workings()[name](*arguments) if name in self.workings() else Working([], "")
        diagnosis = Diagnosis([*slips, (-right, "has the wrong sign.")], first_line)
        return ask_number("figure", prompt="", right=right, reason="", diagnosis=diagnosis)


def quiz_class(method: Method) -> type[Quiz]:
    return method.parts().quiz or Quiz


def quiz_on(frame: Frame) -> Quiz:
    """Return the quiz about the frame's step."""
    return quiz_class(frame.replay.run.method)(frame)
