"""The screen of a lesson, which shows the lesson's text beside the stepper's panels."""

from textual.binding import Binding

from balasviz.homework.hand.desk import Desk
from balasviz.methods import CATALOGUE
from balasviz.scene.canvas import Canvas
from balasviz.scene.layout import Box
from balasviz.scene.spans import Span
from balasviz.teach.lessons.layout import layout
from balasviz.teach.lessons.pages import Lesson
from balasviz.teach.lessons.progress import Progress
from balasviz.teach.lessons.reading import Reading
from balasviz.teach.recovery import Work
from balasviz.tui.asking import AskingScreen
from balasviz.tui.base import Keys
from balasviz.tui.hand import HandScreen


class LessonScreen(AskingScreen):
    purpose = (
        "This is a page of a lesson. Its panels show a real run of the method, and its text explains them or asks "
        "you a question."
    )
    BINDINGS = [
        Binding("pagedown", "turn(1)", priority=True),
        Binding("pageup", "turn(-1)", priority=True),
        Binding("right", "arrow(1)", priority=True),
        Binding("left", "arrow(-1)", priority=True),
        Binding("space", "turn(1)"),
        Binding("e", "explore"),
        *(Binding(str(k), f"try({k})") for k in range(1, 10)),
    ]
    discard_question = "Your search by hand is not finished, and you have not saved it. Leave, and lose it?"
    default_panel = "lesson"

    def __init__(self, lesson: Lesson, recovered: tuple[int, Desk] | None = None) -> None:
        """Open the lesson where the student left off. `recovered` is a page number and its unsaved search by hand."""
        super().__init__()
        self.lesson, self.progress = lesson, Progress()
        self.reading = Reading(lesson, recovered[0] if recovered else self.progress.page(lesson.file.name))
        self._last_trouble = ""
        self._desks: dict[int, Desk] = dict([recovered] if recovered else [])  # The keys are page numbers.

    def on_mount(self) -> None:
        self._report_progress_trouble()
        if self._desks:
            self._search_by_hand()

    def work_to_keep(self) -> list[Work]:
        """Return the unsaved searches by hand for recovery copies, but a finished one only while on its page."""
        return [
            Work("lesson", self.lesson.file.name, desk.notebook.text(), {"page": page})
            for page, desk in self._desks.items()
            if desk.is_unsaved and (desk.tree.open_nodes() or page == self.reading.number)
        ]

    def _report_progress_trouble(self) -> None:
        """Tell the user if the file of lesson progress is damaged or cannot be saved, but only once."""
        if self.progress.trouble != self._last_trouble:
            self._last_trouble = self.progress.trouble
            self.host.tell(self._last_trouble)

    @property
    def unsaved(self) -> bool:
        return any(desk.is_unsaved and desk.tree.open_nodes() for desk in self._desks.values())

    def paint(self, canvas: Canvas) -> None:
        reading = self.reading
        scene, question = reading.scene(), reading.open_question
        place = f"page {reading.number + 1} of {len(self.lesson.pages)}"
        canvas.heading(Span(self.lesson.title, "strong"), [Span(place, "quiet")])
        text, panels = layout(self.lesson, reading.beat, scene, Box(0, 1, canvas.width, canvas.height - 2))
        self.draw_panel(canvas, "lesson", text.top(text.height - 1) if question else text, reading.text)
        self.place_answer_box(canvas, question, text.width)
        self.draw_panels(canvas, scene.frame, panels, scene.pointed)
        keys = [*self._forward_keys(), ("←", "back"), ("Ctrl-E", "explore"), ("↑↓", "scroll")]
        self.draw_keys(canvas, canvas.height - 1, [*keys, ("?", "help"), ("Esc", "leave")])

    def _forward_keys(self) -> Keys:
        """Return the hints for the keys that take the student on from this point of the lesson."""
        reading = self.reading
        if reading.open_question or reading.awaits_hand:
            return [("Enter", "answer" if reading.open_question else "search by hand"), ("PgDn", "skip")]
        onward = "finish" if reading.is_at_the_end else "next"
        digits = [(str(k), "try") for k in range(1, len(reading.beat.options) + 1)]
        return [*digits, ("Enter", "try it" if reading.untried else onward)]

    def action_try(self, number: int) -> None:
        """Show the outcome of one of the options that the page offers to try. `number` counts them from 1."""
        self.reading.try_out(number - 1)
        self.redraw_unscrolled()

    def _search_by_hand(self) -> None:
        number = self.reading.number
        if number not in self._desks:
            self._desks[number] = Desk(CATALOGUE, self.reading.page.source)
        self.app.push_screen(HandScreen(self._desks[number], is_in_a_lesson=True))

    def on_screen_resume(self) -> None:
        self.reading.proved = {number for number, desk in self._desks.items() if not desk.tree.open_nodes()}
        self.redraw_unscrolled()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Return whether a key's action is allowed. While the answer box has text, ← and → do not turn the page."""
        moves_text_cursor = self.is_mounted and action == "arrow" and bool(self.answer_box.value)
        return super().check_action(action, parameters) and not moves_text_cursor

    def action_arrow(self, by: int) -> None:
        """Turn the page for ← (`by` is −1) or → (1). The key → does not skip an unanswered question."""
        if by < 0 or not self.reading.open_question:
            self.action_turn(by)

    def action_turn(self, by: int) -> None:
        self.reading.turn(by)
        self._after_page_turn()

    def _after_page_turn(self) -> None:
        self.answer_box.clear()
        self.progress.save(self.lesson.file.name, self.reading.number)
        self._report_progress_trouble()
        self.redraw_unscrolled()

    def action_submit(self, text: str) -> None:
        """Handle Enter: start the page's search by hand, answer with `text`, or go on. At the end, close the lesson."""
        if self.reading.awaits_hand:
            self._search_by_hand()
            return
        number = self.reading.number
        self.reading.submit(text)
        if self.reading.number != number:
            self._after_page_turn()
        elif not self.reading.finished:
            self.redraw_unscrolled()
        elif self.app.screen is self:
            self.progress.save(self.lesson.file.name, 0, done=True)
            self.host.tell(self.reading.final_message())
            self.action_leave()

    def action_explore(self) -> None:
        self.explore(self.reading.page.source, self.reading.scene().frame, "lesson")
