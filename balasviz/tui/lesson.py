"""A lesson: its text beside the stepper's panels."""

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
    BINDINGS = [
        Binding("pagedown", "turn(1)", priority=True),
        Binding("pageup", "turn(-1)", priority=True),
        Binding("right", "arrow(1)", priority=True),
        Binding("left", "arrow(-1)", priority=True),
        Binding("space", "turn(1)"),
        Binding("e", "explore"),
        *(Binding(str(k), f"try({k})") for k in range(1, 10)),
    ]
    drop_question = "Your search by hand is not finished, or saved. Drop it?"
    home_panel = "lesson"

    def __init__(self, lesson: Lesson, recovered: tuple[int, Desk] | None = None) -> None:
        """`recovered` is a page's number, with the search by hand that was left unfinished there."""
        super().__init__()
        self.lesson, self.progress = lesson, Progress()
        self.reading = Reading(lesson, recovered[0] if recovered else self.progress.page(lesson.file.name))
        self._told = ""
        self._desks: dict[int, Desk] = dict([recovered] if recovered else [])  # by page

    def on_mount(self) -> None:
        self._tell_trouble()
        if self._desks:
            self._search_by_hand()

    def work_to_keep(self) -> list[Work]:
        """A finished search is kept only until the student turns the page."""
        return [
            Work("lesson", self.lesson.file.name, desk.notebook.text(), {"page": page})
            for page, desk in self._desks.items()
            if desk.is_unsaved and (desk.tree.open_nodes() or page == self.reading.number)
        ]

    def _tell_trouble(self) -> None:
        if self.progress.trouble != self._told:
            self._told = self.progress.trouble
            self.host.tell(self._told)

    @property
    def unsaved(self) -> bool:
        return any(desk.is_unsaved and desk.tree.open_nodes() for desk in self._desks.values())

    def paint(self, canvas: Canvas) -> None:
        reading = self.reading
        scene, asking = reading.scene(), reading.open_question
        place = f"page {reading.number + 1} of {len(self.lesson.pages)}"
        canvas.heading(Span(self.lesson.title, "strong"), [Span(place, "quiet")])
        text, panels = layout(self.lesson, reading.beat, scene, Box(0, 1, canvas.width, canvas.height - 2))
        self.place(canvas, "lesson", text.top(text.height - 1) if asking else text, reading.text)
        self.offer_answer(canvas, asking, text.width)
        self.place_all(canvas, scene.frame, panels, scene.pointed)
        keys = [*self._ways_on(), ("←", "back"), ("Ctrl-E", "explore"), ("↑↓", "scroll")]
        self.offer_keys(canvas, canvas.height - 1, [*keys, ("?", "help"), ("Esc", "leave")])

    def _ways_on(self) -> Keys:
        reading = self.reading
        if reading.open_question or reading.awaits_hand:
            return [("Enter", "answer" if reading.open_question else "search by hand"), ("PgDn", "skip")]
        onward = "try it" if reading.untried else "finish" if reading.is_at_the_end else "next"
        return [*((str(k), "try") for k in range(1, len(reading.beat.options) + 1)), ("Enter", onward)]

    def action_try(self, number: int) -> None:
        self.reading.try_out(number - 1)
        self.show_anew()

    def _search_by_hand(self) -> None:
        number = self.reading.number
        if number not in self._desks:
            self._desks[number] = Desk(CATALOGUE, self.reading.page.source)
        self.app.push_screen(HandScreen(self._desks[number], is_in_a_lesson=True))

    def on_screen_resume(self) -> None:
        self.reading.proved = {number for number, desk in self._desks.items() if not desk.tree.open_nodes()}
        self.show_anew()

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
        if self.reading.awaits_hand:
            self._search_by_hand()
            return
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
        self.explore(self.reading.page.source, self.reading.scene().frame, "lesson")
