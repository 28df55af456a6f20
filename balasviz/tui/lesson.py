"""A lesson: its text beside the stepper's panels."""

from textual.binding import Binding

from balasviz.scene.canvas import Canvas
from balasviz.scene.layout import Box
from balasviz.scene.spans import Span
from balasviz.teach.lesson import Lesson
from balasviz.teach.progress import Progress
from balasviz.teach.reading import Reading
from balasviz.tui.asking import AskingScreen


class LessonScreen(AskingScreen):
    BINDINGS = [
        Binding("pagedown", "turn(1)", priority=True),
        Binding("pageup", "turn(-1)", priority=True),
        Binding("right", "arrow(1)", priority=True),
        Binding("left", "arrow(-1)", priority=True),
        Binding("space", "turn(1)"),
        Binding("e", "explore"),
    ]
    home_panel = "lesson"

    def __init__(self, lesson: Lesson) -> None:
        super().__init__()
        self.lesson, self.progress = lesson, Progress()
        self.reading = Reading(lesson, self.progress.page(lesson.file.name))
        self._told = ""

    def on_mount(self) -> None:
        self._tell_trouble()

    def _tell_trouble(self) -> None:
        if self.progress.trouble != self._told:
            self._told = self.progress.trouble
            self.host.tell(self._told)

    def paint(self, canvas: Canvas) -> None:
        reading = self.reading
        page, frame, asking = reading.page, reading.frame(), reading.open_question
        place = f"page {reading.number + 1} of {len(self.lesson.pages)}"
        canvas.heading(Span(self.lesson.title, "strong"), [Span(place, "quiet")])
        text, panels = Box(0, 1, canvas.width, canvas.height - 2).split(
            canvas.width - max(38, min(canvas.width * 2 // 5, 64))
        )
        self.place(
            canvas, "lesson", text.top(text.height - 1) if asking else text, lambda window: reading.text()
        )
        self.offer_answer(canvas, asking, text.width)
        self.place_all(canvas, frame, frame.replay.view.stack(frame, panels, page.panels), page.pointed)
        onward = "finish" if reading.on_last_page else "next"
        keys = [("Enter", "answer"), ("PgDn", "skip")] if asking else [("Enter", onward)]
        keys += [("←", "back"), ("Ctrl-E", "explore"), ("↑↓", "scroll"), ("?", "help"), ("Esc", "leave")]
        self.offer_keys(canvas, canvas.height - 1, keys)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        # Once something is typed, the arrows move within it.
        in_text = self.is_mounted and action == "arrow" and bool(self.answer_box.value)
        return super().check_action(action, parameters) and not in_text

    def action_arrow(self, by: int) -> None:
        if by < 0 or not self.reading.open_question:
            self.action_turn(by)

    def action_turn(self, by: int) -> None:
        self.reading.turn(by)
        self._turned()

    def _turned(self) -> None:
        self.answer_box.clear()
        self.progress.save(self.lesson.file.name, self.reading.number)
        self._tell_trouble()
        self.show_anew()

    def action_submit(self, text: str) -> None:
        number = self.reading.number
        self.reading.submit(text)
        if self.reading.number != number:
            self._turned()
        elif not self.reading.finished:
            self.show_anew()
        elif self.app.screen is self:
            self.progress.save(self.lesson.file.name, 0, done=True)
            self.host.tell(self.reading.farewell())
            self.action_leave()

    def action_explore(self) -> None:
        self.explore(self.reading.page.source, self.reading.page.closing, "lesson")
