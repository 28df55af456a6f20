"""Run a practice, in which each step stays hidden until the student has predicted it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from balasviz.engine.run import Run
from balasviz.explain.words import sentences
from balasviz.problem.errors import counted
from balasviz.scene import common
from balasviz.scene.cursor import Cursor
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Prose
from balasviz.scene.replay import Replay
from balasviz.scene.spans import Line, Span, text_of
from balasviz.teach.question import Attempt
from balasviz.teach.quiz import quiz_on


def cursor_for_practice(replay: Replay, step: int = 0) -> Cursor:
    """Return a cursor at `step` that pauses at each step's start. It shows the standard form if that is needed."""
    cursor, form = Cursor(replay, hold=True), replay.run.form
    is_scaled = any(constraint.factor != 1 for constraint in form.constraints)
    cursor.standard = (is_scaled or bool(form.complemented_columns)) and replay.story.in_standard_form
    cursor.go(step)
    return cursor


class Practice:
    """A student's progress through one run. `waiting` and `done` hold the present step's open and closed questions."""

    def __init__(self, replay: Replay, step: int = 0) -> None:
        self.cursor = cursor_for_practice(replay, step)
        self.asked: Counter[str] = Counter()
        self.right: Counter[str] = Counter()
        self.first_mistake = ""
        self.submitted: list[str] = []  # Submitting these again leads to the same place and the same score.
        self._begin_step()

    @classmethod
    def resumed(cls, run: Run, submitted: Sequence[str], step: int) -> "Practice":
        """Rebuild a practice that was left at `step`, by submitting the same answers again."""
        practice = cls(Replay(run))
        for text in submitted:
            practice.submit(text)
        if practice.cursor.number == step:
            return practice
        # Another version of balasviz may ask other questions. The place can still be kept, but not the score.
        return cls(Replay(run), step)

    def _begin_step(self) -> None:
        self.done: list[Attempt] = []
        self.waiting = [] if self.cursor.final else self._attempts()
        if not self.waiting:
            self.cursor.forward()

    def _attempts(self) -> list[Attempt]:
        return [Attempt(question, follows=True) for question in quiz_on(self.cursor.frame()).practice()]

    def _switch_to(self, run: Run) -> None:
        """Ask all further questions about `run`, which takes the student's choice where several were right."""
        self.cursor = cursor_for_practice(Replay(run), self.cursor.number)
        attempts, answered = self._attempts(), len(self.done)
        self.done[-1].question = attempts[answered - 1].question
        self.waiting = attempts[answered:]

    def frame(self) -> Frame:
        """Return the frame that shows as much of the step as the answers so far have revealed."""
        frame = self.cursor.frame()
        given = self.waiting[0].question.given if self.waiting else None
        return replace(frame, caption=given) if given else frame

    def submit(self, text: str) -> None:
        """Answer the open question with `text`. If the step has no question left, go on to the next step."""
        self.submitted.append(text)
        if not self.waiting:
            self.cursor.forward()
            self._begin_step()
        elif text.strip():
            self._answer(self.waiting[0], text)

    def _answer(self, attempt: Attempt, text: str) -> None:
        attempt.answer(text)
        question = attempt.question
        if attempt.mistakes and not self.first_mistake:
            where = f"Your first mistake was at step {self.cursor.number}."
            self.first_mistake = f'{where} The question was "{question.prompt}" {question.stated_answer}'
        if attempt.settled:
            self.asked[question.topic] += 1
            if not attempt.mistakes:
                self.right[question.topic] += 1
            self.done.append(self.waiting.pop(0))
        if attempt.new_run:
            self._switch_to(attempt.new_run)
        if not self.waiting:
            self.cursor.forward()

    def score(self) -> str:
        """Return the right first tries for each topic, such as "move 3/4 · slack 2/2"."""
        return " · ".join(f"{topic} {self.right[topic]}/{count}" for topic, count in self.asked.items())

    def score_so_far(self) -> str:
        """Return the score for a student who leaves before the end, or "" if there is nothing to report."""
        if self.cursor.final or not (self.asked or self.first_mistake):
            return ""
        left = f"You left practice at step {self.cursor.number}."
        total = f"{self.right.total()} of {counted(self.asked.total(), 'question')}"
        score = f"You got {total} right at the first try ({self.score()})." if self.asked else ""
        # The answer to a question that is still open stays hidden, since they may come back to it.
        mistake = self.first_mistake if self.right != self.asked else ""
        return sentences(left, score, mistake)

    def _meanings_for(self, lines: list[Line]) -> list[Line]:
        """Return one paragraph that defines the method's terms which the `lines` use but do not define, or none."""
        text, wanted = " ".join(map(text_of, lines)), ""
        for term, meaning in quiz_on(self.cursor.frame()).meanings().items():
            if re.search(term, f"{text} {wanted}") and meaning not in text:
                wanted = sentences(wanted, meaning)
        return [[Span(wanted, "quiet")]] if wanted else []

    def dialogue(self, width: int, is_short_of_room: bool = False) -> Prose:
        """Return the panel that replaces the explanation: the last reply, then a question, the step or the score.

        If the screen `is_short_of_room`, a reply to a wrong answer takes the place of the question's reminder.
        """
        frame = self.cursor.frame()
        if frame.final:
            panel = common.why_panel(frame, [], width)
            first_line = self.first_mistake or "Every answer was right."
            panel.lines[:0] = [[Span(first_line, "key")], [Span(f"Right at the first try: {self.score()}")]]
            return panel
        tried = [attempt for attempt in self.done + self.waiting if attempt.result]
        lines = [tried[-1].reply_line()] if tried else []
        if self.waiting:
            attempt, focus = self.waiting[0], len(lines)
            lines.append([Span(attempt.question.prompt, "key")])
            if attempt.question.reminder and not (is_short_of_room and tried and tried[-1].result == "wrong"):
                lines.append([Span(attempt.question.reminder)])
            lines += self._meanings_for(lines)
            so_far = " · ".join(f"{one.question.topic}: {one.question.answer_in_words}" for one in self.done)
            return Prose("Your turn", lines, [Span(so_far, "quiet")] if so_far else [], focus)
        # The reply to a second wrong answer gives the reason. Do not repeat the same text as the step's caption.
        if not (tried and tried[-1].result == "wrong" and tried[-1].question.reason == frame.caption.text):
            lines.append([Span(frame.caption.text)])
        return Prose(frame.caption.title, lines, frame.replay.view.footer(frame))
