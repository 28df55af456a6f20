"""What lessons and practice share: a box for answers, and the way out to the full stepper."""

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Input

from balasviz.formats.load import Source
from balasviz.scene.canvas import Canvas
from balasviz.scene.frame import Frame
from balasviz.scene.spans import Span, text_of
from balasviz.teach.question import Attempt
from balasviz.tui.panel_screen import PanelScreen
from balasviz.tui.reader import IN_LESSONS
from balasviz.tui.stepper import StepperScreen


class AnswerBox(Input):
    def check_consume_key(self, key: str, character: str | None) -> bool:
        return character != "?" and super().check_consume_key(key, character)

    def on_key(self, event: events.Key) -> None:
        # Here and not in a binding, so that Enter keeps its place among the keys of a fast burst.
        if event.key == "enter":
            event.stop()
            event.prevent_default()
            self.post_message(self.Submitted(self, self.value))
            self.value = ""


class AskingScreen(PanelScreen):
    own_keys = IN_LESSONS
    BINDINGS = [
        Binding("enter", "submit('')"),
        Binding("ctrl+e", "explore", priority=True),
        Binding("escape", "leave"),
        Binding("q", "app.quit"),
    ]

    def compose(self) -> ComposeResult:
        yield from super().compose()
        self.answer_box = AnswerBox(compact=True, max_length=300, disabled=True)
        self.answer_box.cursor_blink = self.answer_box.display = False
        yield self.answer_box

    def offer_answer(self, canvas: Canvas, attempt: Attempt | None, width: int) -> None:
        """Put the box on the line above the keys, or put it away."""
        box, y = self.answer_box, canvas.height - 2
        box.display, box.disabled = attempt is not None, attempt is None
        if attempt:
            canvas.write(y, [Span(" >", "key")], 0, 3)
            box.placeholder = text_of(canvas.in_charset([Span(attempt.question.form)]))
            box.styles.offset, box.styles.width = (3, y), width - 4
        self.set_focus(box if attempt else None)

    def action_submit(self, text: str) -> None:
        raise NotImplementedError

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.action_submit(event.value.strip())

    def explore(self, source: Source, frame: Frame, back_to: str) -> None:
        self.app.push_screen(
            StepperScreen(
                source,
                frame.replay.run,
                frame.position,
                hold=frame.caption.held,
                back_to=back_to,
            )
        )

    def action_leave(self) -> None:
        self.host.leave(self)
