"""The questions and figures that lessons and practice take from one step. Each method has a subclass of `Quiz`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias, TypeVar

from balasviz.engine.method import Method
from balasviz.engine.run import Answer, Run, Step
from balasviz.explain.caption import Caption
from balasviz.problem.errors import InputError, list_in_words, suggestion
from balasviz.problem.numbers import read_number
from balasviz.problem.relaxation import relaxation_bound
from balasviz.problem.standard import Integers
from balasviz.scene.frame import Frame
from balasviz.teach.drawn_screen import DrawnScreen
from balasviz.teach.drill import Drill
from balasviz.teach.mistakes import Diagnosis
from balasviz.teach.question import Question, ask_number

T = TypeVar("T")
# The keys are the names that lessons use. Each function is given the words that follow its name in the lesson.
Facts: TypeAlias = dict[str, Callable[..., object]]
Questions: TypeAlias = dict[str, Callable[..., Question]]
Moments: TypeAlias = dict[str, Callable[..., Frame]]
Places: TypeAlias = dict[str, Callable[..., str | None]]
Workings: TypeAlias = dict[str, Callable[..., Diagnosis]]

MOST_STEPS = 20_000  # A lesson's run may have so many steps.


def require(value: T | None, what: str) -> T:
    if value is None:
        raise InputError(f"this step has no {what}")
    return value


def numbered(items: Sequence[T], number: str, what: str) -> T:
    """Return the item with this number, counted from 1, or the last item for "0". `what` names it in the error."""
    exists = items and 0 <= int(number) <= len(items)
    return require(items[int(number) - 1] if exists else None, f"such {what}")


class Reveal(NamedTuple):
    """When and where the screen shows the answer to one kind of question."""

    moment: str  # If the moment has the question's name, it takes the question's arguments.
    fact: str = ""  # The fact that is the answer. It takes the question's arguments.
    panels: str = ""  # Without a fact, these panels show the answer from that moment on.


class Quiz:
    """Makes the questions about the step in `frame`. Every figure and every answer is read from the solver."""

    drill = Drill(variables=3)  # On three variables, even checking every combination fits on a worksheet.
    reveals: Mapping[str, Reveal] = {}  # The keys are those of `questions`.

    def __init__(self, frame: Frame) -> None:
        self.frame, self.replay, self.step = frame, frame.replay, frame.step
        self.run, self.words = frame.replay.run, frame.words

    # A method may replace these for practice.

    def practice(self) -> list[Question]:
        """Return the questions that practice asks about the step, in the order of a hand calculation."""
        return []

    def meanings(self) -> dict[str, str]:
        """Map a regular expression for each of the method's own terms to the sentences that define the term.

        Practice shows a definition whenever the reply, the question or an earlier definition uses its term.
        """
        return {}

    # A method may extend or replace these for lessons.

    def facts(self) -> Facts:
        """Return, by name, the functions that give the figures which a lesson may quote or ask for."""
        form, row, column = self.run.form, self.constraint_number, self.variable_number

        def solutions_text() -> str:
            return " and ".join(self.words.combination(one.ones) for one in self.answer().solutions) or "none"

        return {
            "a": lambda constraint, name: form.a[row(constraint), column(name)],
            "b": lambda constraint: self.run.rhs[row(constraint)],
            "variables": lambda: form.n,
            "combinations": lambda: 2**form.n,
            "relaxation": lambda: self.z(relaxation_bound(form.a, self.run.rhs)),
            "step": lambda: self.step.state.number,
            "move": lambda: self.step.move,
            "steps": lambda: self.answer().state.number,
            "optimum": lambda: self.z(self.answer().best),
            "solutions": lambda: len(self.answer().solutions),
            "answer": solutions_text,
        }

    def questions(self) -> Questions:
        """Return, by name, the functions that make the questions which a lesson may ask with `ask:`."""
        return {"value": self._value_question}

    def whole_problem_questions(self) -> list[Question]:
        """Return the questions that a lesson may ask about the step when the student works a whole problem."""
        return self.practice()

    def moments(self) -> Moments:
        """Return, by name, the functions that give the frames which show the step up to some moment in it."""
        held = self.replay.story.held()
        return {
            "start": lambda: self.frame_with(held),
            "scored": lambda: self.frame_with(replace(held, scored=True, held=False)),
            "move": lambda: self.frame_with(self.replay.story.summary(self.step)),
            "next": lambda: replace(self.frame_with(held), step=self._next_step()),
        }

    def places(self) -> Places:
        """Return, by the name of a fact, the function that reads the fact from its place on the screen.

        The function is given a `DrawnScreen` and the fact's arguments, and returns None if the fact is not shown.
        A fact that has no such function may stand anywhere on the screen.
        """
        return {}

    def workings(self) -> Workings:
        """Return, by the name of a fact, the function that gives the hints for a `value` question about the fact."""
        return {}

    def lesson_caption(self, frame: Frame, asked: str) -> Caption:
        """Return the frame's caption, without highlights that would distract from a question of the kind `asked`."""
        return frame.caption

    def run_branching_on(self, variable: int) -> Run | None:
        """Return the run in which this step branches on `variable` instead, or None if it cannot."""
        return None

    # The lessons call these.

    def fact(self, name: str, *arguments: str) -> str:
        """Return the figure that a lesson refers to by this name and these arguments, as text."""
        return str(self._call("fact", self.facts(), name, arguments))

    def ask(self, kind: str, *arguments: str) -> Question:
        """Return the question that a lesson refers to by this kind and these arguments."""
        return self._call("question", self.questions(), kind, arguments)

    def moment(self, name: str, *arguments: str) -> Frame:
        """Return the frame that shows the step up to the named moment, such as "start" or "move"."""
        return self._call("moment", self.moments(), name, arguments)

    # The lessons and a method's hooks call these.

    def frame_with(self, caption: Caption) -> Frame:
        return replace(self.frame, caption=caption)

    def column_reader(self, *headings: str) -> Callable[..., str | None]:
        """Return a function for `places` that reads a constraint's cell under `headings` in the problem's table."""
        return lambda screen, constraint, *_: screen.cell_text(self.constraint_number(constraint), headings)

    def marks_reader(
        self, *marks: str, write: Callable[[Integers], str] | None = None, line: str = ""
    ) -> Callable[[DrawnScreen], str | None]:
        """Return a function for `places` that reads which variables have one of `marks` in the problem's table.

        `line` is the label of the table's line. The variables are written as a set, unless another function is given.
        """
        as_text = write or self.words.set
        return lambda screen: as_text(found) if (found := screen.marked_variables(marks, line)) else None

    def constraint_number(self, name: str) -> int:
        """Return the number of the constraint with this label. "0" means the objective constraint."""
        labels = [constraint.label for constraint in self.run.form.constraints]
        if name not in labels and name != "0":
            listed = list_in_words(["0 (the objective)", *labels[1:]], most=12)
            raise InputError(f"there is no constraint {name}. The problem's constraints are {listed}")
        return labels.index(name) if name in labels else 0

    def constraint_in_turn(self) -> str:
        """Return the label of the constraint whose slack practice asks for at this step. The constraints take turns."""
        constraints = self.run.form.constraints[1:] or self.run.form.constraints
        return constraints[self.step.state.number % len(constraints)].label

    def variable_number(self, name: str) -> int:
        names = [column.name for column in self.run.form.columns]
        if not name or name not in names:
            raise InputError(f"there is no variable {name}.{suggestion(name, names)}")
        return names.index(name)

    def z(self, z: int | None) -> str:
        return "none" if z is None else self.words.z(z)

    def answer(self) -> Answer:
        """Run the search to its end, and return its answer. Raise InputError if it is too long for a lesson."""
        timeline = self.replay.timeline
        timeline.advance(MOST_STEPS)
        if not timeline.finished:
            cause = f"the run is longer than {MOST_STEPS:,} steps, which is the most that a lesson allows"
            raise InputError(f"{cause}. Use a smaller problem")
        return timeline.answer()

    def _call(self, what: str, known: dict[str, Callable[..., T]], name: str, arguments: Sequence[str]) -> T:
        """Call `known[name]` with the arguments. If either is wrong, raise an InputError that calls it a `what`."""
        if name not in known:
            advice = suggestion(name, known)
            raise InputError(f"there is no {what} called {name} under {self.run.method.flags}.{advice}")
        try:
            return known[name](*arguments)
        except InputError:
            raise
        except (TypeError, ValueError):
            fault = (
                f"does not take the arguments '{' '.join(arguments)}'" if arguments else "needs an argument"
            )
            advice = "docs/lessons.md lists the arguments that it takes"
            raise InputError(f"the {what} {name} {fault}. The page {advice}") from None

    def _next_step(self) -> Step:
        number = require(
            None if self.step.after.done else self.step.after.number,
            "next step, because it is the last step of the run",
        )
        step: Step = self.replay.timeline.step(number)
        return step

    def _value_question(self, name: str, *arguments: str) -> Question:
        """Return a question whose answer is the named fact, which must be a number. The lesson gives the prompt."""
        right, workings = read_number(self.fact(name, *arguments)), self.workings()
        known = workings[name](*arguments) if name in workings else Diagnosis([], "")
        diagnosis = Diagnosis(
            [*known.mistakes, (-right, "has the right size, but the wrong sign.")], known.first_line
        )
        question = ask_number("figure", prompt="", right=right, reason="", diagnosis=diagnosis)
        return replace(question, answer_format="Type a number, such as 4, -3 or 7/2")


def quiz_class(method: Method) -> type[Quiz]:
    return method.parts().quiz or Quiz


def quiz_on(frame: Frame) -> Quiz:
    return quiz_class(frame.replay.run.method)(frame)
