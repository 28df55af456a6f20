"""A method in words: its explanations, its table and its JSON. Each method has a subclass of `Story`."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeAlias, cast

from typing_extensions import TypeVar

from balasviz.engine.options import FINDS
from balasviz.engine.run import Run, StepT
from balasviz.explain.caption import Caption
from balasviz.explain.diagram import Diagram
from balasviz.explain.ledger import Ledger
from balasviz.explain.report import Report
from balasviz.explain.words import Words, capital

CaptionT = TypeVar("CaptionT", bound=Caption, default=Caption)
Cell: TypeAlias = str | int


class TableRow(NamedTuple):
    """A line of the table of steps, with the explanation that is printed under it."""

    cells: list[Cell]
    why: str
    has_rule_above: bool = False


class Story(ABC, Generic[StepT, CaptionT]):
    """Puts the steps of one run into words. `words` names its variables and constraints, and `report` its answer."""

    pseudocode: tuple[str, ...]  # The Algorithm panel shows these lines, and `Caption.line` points at one.
    blank = cast(CaptionT, Caption())  # A story with its own class of caption puts an empty one here.
    progress_label = "the run done"  # A progress bar says "40% of" before these words.
    table_title = "The steps"
    move_words: Mapping[str, str] = {}  # These put the values of `step.move` into words, for people.
    # Each pattern finds one of the method's own words, such as "classes?". Its sentence says what the word means.
    meanings: Mapping[str, str] = {}
    in_standard_form = True  # If not, a student works on the problem as it was typed.
    room_to_write: Mapping[str, int] = {}  # A worksheet makes these columns at least so many characters wide.

    def __init__(self, run: Run) -> None:
        self.run, self.words = run, Words(run.form)
        self.report = Report(run, self.words)

    # A method must give these.

    @property
    @abstractmethod
    def name(self) -> str:
        """Return the name that the papers, or the textbooks, give to this variant of the method."""

    @abstractmethod
    def summary(self, step: StepT) -> CaptionT:
        """Return the caption that says what the step does, and why. It must have `moved=True`."""

    @abstractmethod
    def headings(self) -> list[str]:
        """Return the column headings of the table of steps. A worksheet fills in a first column named "step"."""

    @abstractmethod
    def cells(self, step: StepT) -> list[Cell]:
        """Return the step's line of the table, with one cell for each heading."""

    @abstractmethod
    def record(self, step: StepT) -> dict[str, Any]:
        """Return the step's object for `trace --format jsonl`. Once released, a key must never change."""

    @abstractmethod
    def diagram(self) -> Diagram[StepT]:
        """Return a new, empty diagram of the run. It is usually a tree."""

    # A method may replace these.

    def preview(self) -> str:
        """Return one to three sentences for the opening screen, which say what the method is about to do."""
        return ""

    def details(self, step: StepT) -> list[CaptionT]:
        """Return the captions that detail mode shows for the step, one after another."""
        return [self.summary(step)]

    def ledger(self) -> Ledger[StepT]:
        """Return a new, empty ledger, which tells the map what each step checks or rules out."""
        return Ledger(self.run)

    @property
    def aim(self) -> str:
        """Return what the run looks for, such as "one optimum"."""
        return FINDS[self.run.find]

    @property
    def table_note(self) -> str:
        """Return sentences that explain the table's headings, and say at which moment its figures are taken."""
        return ""

    def table_row(self, step: StepT) -> TableRow:
        """Return the step's line of a table for people, with its move put into words, and its explanation."""
        cells = list(self.cells(step))
        for k in self._move_columns:
            if (code := str(cells[k])) in self.move_words:
                cells[k] = self.words.notation.name(self.move_words[code], code)
        return TableRow(cells, self.summary(step).text)

    @cached_property
    def _move_columns(self) -> list[int]:
        return [k for k, heading in enumerate(self.headings()) if heading in ("move", "outcome")]

    # The screens and the exports call these.

    def meanings_for(self, caption: Caption) -> list[str]:
        """Return the sentences that define the method's own words in the caption, the most important first."""
        text = f"{caption.title} {caption.text}"
        return [meaning for word, meaning in self.meanings.items() if re.search(rf"(?i)\b(?:{word})\b", text)]

    def held(self) -> CaptionT:
        """Return the caption that shows only the start of a step, while the user predicts what it will do."""
        text = "This is the state at the start of the step. What will the step do?"
        return replace(self.blank, title="Your turn", text=text, scored=False, held=True)

    @property
    def title(self) -> str:
        """Return the method's name as a person sees it, such as "Look-ahead"."""
        return self.words.notation.name(capital(self.run.method.title or self.name), self.name)

    @property
    def heading(self) -> str:
        """Return the title of a screen or a handout. It names the run's aim, unless that is the usual one."""
        heading = f"{self.run.problem.name} · {self.title}"
        return heading if self.aim == FINDS["optimal"] else f"{heading} · {self.aim}"


def story_of(run: Run) -> Story:
    story: Story = run.method.parts().story(run)
    return story
