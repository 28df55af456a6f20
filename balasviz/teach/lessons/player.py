"""Play a lesson's pages against the solver. Each format has a subclass."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from balasviz.engine.catalogue import Catalogue
from balasviz.engine.options import STAGES, Options
from balasviz.formats.examples import EXAMPLES, example_text
from balasviz.formats.load import Source, from_text
from balasviz.problem.errors import InputError, Place, fault_of, suggestion
from balasviz.scene.cursor import Cursor
from balasviz.scene.frame import Frame
from balasviz.scene.replay import Replay
from balasviz.scene.spans import Line
from balasviz.teach.lessons import prose
from balasviz.teach.lessons.file import LessonFile, Passage, RawPage
from balasviz.teach.lessons.pages import Claim, Page, Text
from balasviz.teach.quiz import MOST_STEPS, quiz_on


class Player(ABC):
    """Turns raw pages into played ones. The problem, the options, the step and the panels carry over between pages."""

    claim_signs = "="  # A link whose target starts with one of these signs is a claim about a figure.

    def __init__(self, catalogue: Catalogue, file: LessonFile) -> None:
        self.catalogue, self.file = catalogue, file
        self.source: Source | None = None
        self.options = Options()
        self.replay: Replay | None = None
        self.step = "0"
        self.claim_count = 0
        self.false_claims: list[InputError] = []

    @contextmanager
    def at(self, line: int) -> Iterator[None]:
        """Make any InputError that is raised in the `with` block point at this line of the lesson's file."""
        try:
            yield
        except InputError as error:
            cause, inner, _ = fault_of(error)  # An error in a problem block counts its lines from the fence.
            place = inner._replace(line=line + inner.line) if inner else Place(line)
            raise InputError(cause, place, self.file.source) from None

    def set_up(self, page: RawPage) -> None:
        """Take over the page's options and problem. If the page gives either, start a new run at step 0."""
        directions = page.directions
        if "options" in directions:
            with self.at(directions["options"].line):
                self.options = self.catalogue.read_flags(directions["options"].text)
        if "text" in directions:
            with self.at(directions["text"].line):
                self.source = from_text(directions["text"].text, "lesson", self.options[STAGES])
        elif "problem" in directions:
            with self.at(directions["problem"].line):
                if (name := directions["problem"].text) not in EXAMPLES:
                    advice = suggestion(name, EXAMPLES) or " Run `balasviz examples` to list the examples."
                    raise InputError(f"there is no built-in example called {name}.{advice}")
                self.source = from_text(example_text(name), name)
        if directions.keys() & {"options", "text", "problem"}:
            self.replay, self.step = None, "0"

    def cursor(self, step: str, detail: bool = False) -> Cursor:
        """Return a cursor at `step`, a number or "end", in the current run. `detail` turns on detail mode."""
        if not self.source:
            raise InputError(
                "this page has no problem to show. Write a problem in a ```problem block, "
                "or name a built-in example, as in <!-- problem: first -->."
            )
        self.replay = self.replay or Replay(self.catalogue.prepare(self.source.problem, self.options))
        cursor = Cursor(self.replay, detail)
        if not re.fullmatch("end|[0-9]{1,9}", step):
            raise InputError(f"'{step}' is not a step. Write a step's number, or write end.")
        cursor.go(MOST_STEPS if step == "end" else min(int(step), MOST_STEPS))
        if cursor.number >= MOST_STEPS:
            raise InputError(
                f"a lesson can show only the first {MOST_STEPS:,} steps. Use a smaller problem, or an earlier step."
            )
        if cursor.final and step != "end":
            raise InputError(
                f"there is no step {step}, because this search ends at step {cursor.number}. "
                "Use an earlier step, or write end to show the answer."
            )
        if cursor.final:
            self.replay.finish_slow_work()
        return cursor

    @abstractmethod
    def page(self, page: RawPage) -> Page:
        """Apply the directions of the next raw page, and return all that the page can show and ask."""

    def check_panels(self, names: Collection[str], frame: Frame, line: int) -> None:
        known = frame.replay.view.slots(frame)
        with self.at(line):
            for name in set(names) - set(known):
                raise InputError(
                    f"there is no panel called {name} at this step. Use one of: {', '.join(known)}."
                )

    def apply_point(self, frame: Frame, point: Passage | None, panels: Collection[str]) -> tuple[Frame, str]:
        """Apply a `point:` direction. Return the frame with its targets highlighted, and the name of its panel."""
        if not point:
            return frame, ""
        with self.at(point.line):
            pointed, *targets = point.text.split() or [""]
            if pointed not in panels:
                raise InputError(
                    f"'point:' names the panel '{pointed}', but this page does not show that panel. "
                    "Add it to 'show:', or point at another panel."
                )
            names, quiz = {column.name for column in frame.words.form.columns}, quiz_on(frame)
            constraints = frozenset(quiz.constraint_number(one) for one in targets if one not in names)
            columns = frozenset(map(quiz.variable_number, names & set(targets)))
        return replace(frame, pointed_constraints=constraints, pointed_columns=columns), pointed

    def text(self, passages: Sequence[Passage], frame: Frame) -> Text:
        """Render the passages' Markdown. Each figure that they claim is replaced by the solver's figure for `frame`."""
        lines: list[Line] = []
        claims: list[Claim] = []
        for passage in passages:
            resolve = partial(self._resolve, passage, frame, claims)
            lines += prose.render(passage.text, resolve, self.claim_signs)
        self.claim_count += len(claims)
        markdown = "\n".join(passage.text for passage in passages)
        return Text(lines[:-1], claims, markdown, passages[0].line if passages else 0)

    def _resolve(self, passage: Passage, frame: Frame, claims: list[Claim], target: str, written: str) -> str:
        """Return the solver's figure for the Markdown link [written](target), such as [6](=z@2), which is z at step 2.

        Add the claim to `claims`. If the written figure is not the solver's, record a false claim too.
        """
        first = max(claims[-1].line if claims else 0, passage.line)
        lines = enumerate(passage.text.split("\n"), passage.line)
        line = next((k for k, text in lines if k >= first and f"({target})" in text), first)
        fact, _, step = target[1:].partition("@")
        with self.at(line):
            about = self.cursor(step).frame() if step else frame
            figure = quiz_on(about).fact(*fact.split(":"))
        must_be_on_screen = target.startswith("=")
        claims.append(Claim(tuple(fact.split(":")), about, figure, must_be_on_screen, line))
        if figure.replace(" ", "") != written.replace("−", "-").replace(" ", ""):
            cause = (
                f"the lesson says that {target[1:]} is {written}, but the solver gives {figure}. "
                "Correct the value in the square brackets, or check the page's step."
            )
            self.false_claims.append(InputError(cause, Place(line), self.file.source))
        return figure
