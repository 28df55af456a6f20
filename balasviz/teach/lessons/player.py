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
    """The problem, the options, the step and the panels carry over from page to page."""

    claim_signs = "="

    def __init__(self, catalogue: Catalogue, file: LessonFile) -> None:
        self.catalogue, self.file = catalogue, file
        self.source: Source | None = None
        self.options = Options()
        self.replay: Replay | None = None
        self.step = "0"
        self.claims = 0
        self.false_claims: list[InputError] = []

    @contextmanager
    def at(self, line: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            cause, inner, _ = fault_of(
                error
            )  # a place is within a problem block, which starts after the fence
            place = inner._replace(line=line + inner.line) if inner else Place(line)
            raise InputError(cause, place, self.file.source) from None

    def set_up(self, page: RawPage) -> None:
        given = page.directions
        if "options" in given:
            with self.at(given["options"].line):
                self.options = self.catalogue.read_flags(given["options"].text)
        if "text" in given:
            with self.at(given["text"].line):
                self.source = from_text(given["text"].text, "lesson", self.options[STAGES])
        elif "problem" in given:
            with self.at(given["problem"].line):
                if (name := given["problem"].text) not in EXAMPLES:
                    raise InputError(f"there is no built-in example {name}.{suggestion(name, EXAMPLES)}")
                self.source = from_text(example_text(name), name)
        if given.keys() & {"options", "text", "problem"}:
            self.replay, self.step = None, "0"

    def cursor(self, step: str, detail: bool = False) -> Cursor:
        if not self.source:
            raise InputError("there is no problem yet. Add a ```problem block, or <!-- problem: first -->")
        self.replay = self.replay or Replay(self.catalogue.prepare(self.source.problem, self.options))
        cursor = Cursor(self.replay, detail)
        if not re.fullmatch("end|[0-9]{1,9}", step):
            raise InputError(f"expected a step's number or 'end', found '{step}'")
        cursor.go(MOST_STEPS if step == "end" else min(int(step), MOST_STEPS))
        if cursor.number >= MOST_STEPS:
            raise InputError(f"a lesson can reach {MOST_STEPS:,} steps at most")
        if cursor.final and step != "end":
            raise InputError(f"step {step} is never reached: the last one is {cursor.number}")
        if cursor.final:
            self.replay.finish_slow_work()
        return cursor

    @abstractmethod
    def page(self, page: RawPage) -> Page: ...

    def check_panels(self, names: Collection[str], frame: Frame, line: int) -> None:
        known = frame.replay.view.slots(frame)
        with self.at(line):
            for name in set(names) - set(known):
                raise InputError(f"there is no panel {name} here. Choose from {', '.join(known)}")

    def pointing(self, frame: Frame, point: Passage | None, panels: Collection[str]) -> tuple[Frame, str]:
        """With the panel that is pointed at."""
        if not point:
            return frame, ""
        with self.at(point.line):
            pointed, *targets = point.text.split() or [""]
            if pointed not in panels:
                raise InputError(f"this points at '{pointed}', which is not shown")
            names, quiz = {column.name for column in frame.words.form.columns}, quiz_on(frame)
            rows = frozenset(quiz.constraint_number(target) for target in targets if target not in names)
            columns = frozenset(map(quiz.variable, names & set(targets)))
        return replace(frame, pointed_constraints=rows, pointed_columns=columns), pointed

    def text(self, passages: Sequence[Passage], frame: Frame) -> Text:
        lines: list[Line] = []
        claims: list[Claim] = []
        for passage in passages:
            lines += prose.render(
                passage.text, partial(self._resolve, passage, frame, claims), self.claim_signs
            )
        self.claims += len(claims)
        markdown = "\n".join(passage.text for passage in passages)
        return Text(lines[:-1], claims, markdown, passages[0].line if passages else 0)

    def _resolve(self, passage: Passage, frame: Frame, claims: list[Claim], target: str, written: str) -> str:
        """The solver's figure for a claim, which joins `claims`."""
        since = claims[-1].line if claims else 0
        lines = enumerate(passage.text.split("\n"), passage.line)
        line = next(
            (k for k, text in lines if k >= since and f"({target})" in text), max(since, passage.line)
        )
        spec, _, step = target[1:].partition("@")
        with self.at(line):
            about = self.cursor(step).frame() if step else frame
            figure = quiz_on(about).fact(*spec.split(":"))
        claims.append(Claim(tuple(spec.split(":")), about, figure, target[0] == "=", line))
        if figure.replace(" ", "") != written.replace("−", "-").replace(" ", ""):
            cause = f"the lesson says that {target[1:]} is {written}, but the solver gives {figure}"
            self.false_claims.append(InputError(cause, Place(line), self.file.source))
        return figure
