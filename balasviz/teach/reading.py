"""A student's way through a lesson: the page that is open, and the answers so far."""

from balasviz.explain.words import sentences
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Prose
from balasviz.teach.lesson import Lesson, Page
from balasviz.teach.question import Attempt
from balasviz.teach.shelf import BUILT_IN


class Reading:
    def __init__(self, lesson: Lesson, number: int = 0) -> None:
        self.lesson, self.number = lesson, min(number, len(lesson.pages) - 1)
        self.finished = False
        self.attempts = {
            k: Attempt(page.question, page.hint) for k, page in enumerate(lesson.pages) if page.question
        }

    @property
    def page(self) -> Page:
        return self.lesson.pages[self.number]

    @property
    def on_last_page(self) -> bool:
        return self.number + 1 == len(self.lesson.pages)

    @property
    def open_question(self) -> Attempt | None:
        attempt = self.attempts.get(self.number)
        return attempt if attempt and not attempt.settled else None

    def frame(self) -> Frame:
        return self.page.opening if self.open_question else self.page.closing

    def text(self) -> Prose:
        page, attempt = self.page, self.attempts.get(self.number)
        if not attempt or not attempt.verdict:
            return Prose(page.title, page.before)
        lines = [*page.before, [], attempt.reply_line()]
        if attempt.settled and page.after:
            lines += [[], *page.after]
        # The question stays in view with its reply; the text after it scrolls in below.
        return Prose(page.title, lines, focus=max(len(page.before) - 1, 0))

    def turn(self, by: int) -> None:
        """A question may be skipped."""
        self.number = max(0, min(self.number + by, len(self.lesson.pages) - 1))

    def submit(self, text: str) -> None:
        """Answer the question; or, where none is open, go on."""
        if attempt := self.open_question:
            if text:
                attempt.answer(text)
        elif self.on_last_page:
            self.finished = True
        else:
            self.turn(1)

    def farewell(self) -> str:
        parts, name = ["Lesson finished."], self.lesson.file.name
        if answered := [attempt for attempt in self.attempts.values() if attempt.settled]:
            right = [attempt for attempt in answered if not attempt.mistakes]
            parts.append(f"{len(right)} of {len(answered)} answers were right at the first try.")
        if name in BUILT_IN[:-1]:
            parts.append(f"Next: {BUILT_IN[BUILT_IN.index(name) + 1]}.")
        return sentences(*parts)
