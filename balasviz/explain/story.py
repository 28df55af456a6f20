"""A method in words: its captions, its table, its JSON and its answer. Each method has a subclass."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, Generic, NamedTuple, TypeAlias

from typing_extensions import TypeVar

from balasviz.engine.options import FINDS
from balasviz.engine.run import Answer, Run, StepT
from balasviz.engine.scores import Found
from balasviz.explain.caption import Caption
from balasviz.explain.diagram import Diagram
from balasviz.explain.standard import preparation
from balasviz.explain.words import Words, sentences
from balasviz.problem.errors import counted
from balasviz.problem.numbers import json_number
from balasviz.replay.ledger import Ledger

CaptionT = TypeVar("CaptionT", bound=Caption, default=Caption)
Cell: TypeAlias = str | int


class TableRow(NamedTuple):
    cells: list[Cell]
    why: str
    chapter: bool = False  # it begins one


class Story(ABC, Generic[StepT, CaptionT]):
    pseudocode: tuple[str, ...]
    blank: CaptionT  # a caption that says nothing and lights nothing
    progress_label = "the run done"  # as in "40% of …"
    table_title = "The steps"
    in_standard_form = True  # otherwise a student works on the problem as it is typed
    numbers_its_lines = True  # the table's first column is the step's number
    room_to_write: Mapping[str, int] = {}  # the characters that a column needs in a blank table

    def __init__(self, run: Run) -> None:
        self.run, self.words = run, Words(run.form)

    @property
    @abstractmethod
    def name(self) -> str:
        """Of this variant of the method."""

    @abstractmethod
    def summary(self, step: StepT) -> CaptionT: ...

    @abstractmethod
    def headings(self) -> list[str]:
        """Of the table that a textbook would print, with one line a step."""

    @abstractmethod
    def cells(self, step: StepT) -> list[Cell]: ...

    @abstractmethod
    def record(self, step: StepT) -> dict[str, Any]:
        """For `trace --format jsonl`. Its keys are a contract: add to them, never change them."""

    @abstractmethod
    def diagram(self) -> Diagram[StepT]:
        """A new one, with no step in it yet."""

    def diagram_to_draw(self) -> Diagram[StepT]:
        """For the screen and for pictures, where that differs from the API's."""
        return self.diagram()

    def ledger(self) -> Ledger[StepT]:
        """A new one. It says which combinations each step settles."""
        return Ledger(self.run)

    def details(self, step: StepT) -> list[CaptionT]:
        return [self.caption(step)]

    def caption(self, step: StepT) -> CaptionT:
        """The summary, which on the first step also says what was done to the columns."""
        summary = self.summary(step)
        if step.state.number:
            return summary
        return replace(summary, text=sentences(summary.text, preparation(self.run.form)))

    def held(self) -> CaptionT:
        text = "This is where the step starts. What will it do?"
        return replace(self.blank, title="Your turn", text=text, scored=False, held=True)

    @property
    def aim(self) -> str:
        return FINDS[self.run.find]

    @property
    def heading(self) -> str:
        return f"{self.run.problem.name} · {self.aim} ({self.name})"

    @property
    def table_note(self) -> str:
        """At which moment the table's figures are taken."""
        return ""

    def table_rows(self, steps: Iterable[StepT]) -> Iterator[TableRow]:
        for step in steps:
            yield TableRow(self.cells(step), self.caption(step).text, self.run.begins_chapter(step))

    def margin_bound(self, best: int) -> int:
        """The worst z that is still wanted, once this is the best."""
        return best

    def stop_reason(self, answer: Answer) -> str:
        if not answer.stop:
            return ""
        why = {
            "steps": f"at the limit of {counted(answer.state.number, 'step')}",
            "time": "at the time limit",
            "interrupt": "by Ctrl-C",
            "method": "at a limit of the method's own",
        }
        return f"Stopped {why[answer.stop]}, before the proof was finished."

    def remarks(self, answer: Answer) -> list[str]:
        """What `solve` notes beside the answer."""
        return []

    def work(self, answer: Answer) -> str:
        return counted(answer.state.number, "step")

    def outcome(self, answer: Answer, z: str, where: str = "") -> str:
        """Of a finished run that has found something."""
        if self.run.find == "feasible":
            return f"{counted(answer.state.scores.total, 'feasible solution')}{where}; the best has z = {z}."
        if self.run.find == "one" or answer.cut_short:
            return f"Optimum{where}: z = {z}."
        return f"Optimum{where}: z = {z}, with {counted(len(answer.solutions), 'solution')}."

    def headline(self, answer: Answer) -> str:
        z = None if answer.best is None else self.words.z(answer.best)
        if answer.stop:
            return sentences(
                self.stop_reason(answer), f"Best so far: z = {z}." if z else "No solution so far."
            )
        outcome = self.outcome(answer, z) if z else "Infeasible: no solution exists."
        cut = f"The list is cut short at {len(answer.solutions):,} solutions." if answer.cut_short else ""
        return sentences(outcome, cut, f"It took {self.work(answer)}.")

    def z_in_brief(self, answer: Answer) -> str:
        """For a table of answers."""
        return "none" if answer.best is None else self.words.z(answer.best)

    def answer_lines(self, answer: Answer) -> Iterator[str]:
        yield self.headline(answer)
        yield from (f"  {self.words.found(found)}" for found in answer.solutions)

    def solutions_record(self, best: int | None, solutions: list[Found]) -> dict[str, Any]:
        form = self.run.form
        value = None if best is None else form.user_objective(best)
        return {
            "objective": None if value is None else json_number(value),
            "objective_exact": None if value is None else str(value),
            "solutions": [
                {name: json_number(amount) for name, amount in form.user_solution(found.ones).items()}
                for found in solutions
            ],
        }

    def answer_record(self, answer: Answer) -> dict[str, Any]:
        """For `solve --json`. These keys are a contract too."""
        record = {"status": answer.status, **self.solutions_record(answer.best, answer.solutions)}
        return record | {"iterations": answer.state.number, "cut_short": answer.cut_short}


def story_of(run: Run) -> Story:
    return run.method.parts().story(run)
