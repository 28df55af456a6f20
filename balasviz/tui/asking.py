"""The base class of the lesson and practice screens, which have a box for answers and can open the stepper."""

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
        """Return whether the box takes this key as typing. It leaves "?" free to open the help."""
        return character != "?" and super().check_consume_key(key, character)

    def on_key(self, event: events.Key) -> None:
        """On Enter, submit the text and clear the box. A binding would handle Enter out of order in fast typing."""
        if event.key == "enter":
            event.stop()
            event.prevent_default()
            self.post_message(self.Submitted(self, self.value))
            self.value = ""


class AskingScreen(PanelScreen):
    help_section = IN_LESSONS
    BINDINGS = [Binding("enter", "submit('')"), Binding("ctrl+e", "explore", priority=True)]

    def compose(self) -> ComposeResult:
        yield from super().compose()
        self.board.styles.height = (
            "100%"  # The answer box lies on top of the board, and takes no line from it.
        )
        self.answer_box = AnswerBox(compact=True, max_length=300, disabled=True)
        self.answer_box.cursor_blink = self.answer_box.display = False
        yield self.answer_box

    def place_answer_box(self, canvas: Canvas, attempt: Attempt | None, width: int) -> None:
        """Show and focus the answer box above the keys. Hide it if no question is open (`attempt` is None)."""
        box, y = self.answer_box, canvas.height - 2
        box.display, box.disabled = attempt is not None, attempt is None
        if attempt:
            canvas.write(y, [Span(" >", "key")], 0, 3)
            box.placeholder = text_of(canvas.in_charset([Span(attempt.question.answer_format)]))
            box.styles.offset, box.styles.width = (3, y), width - 4
        self.set_focus(box if attempt else None)

    def action_submit(self, text: str) -> None:
        """Handle Enter. A subclass is given the `text` of the answer box, which is "" if the box is hidden."""
        raise NotImplementedError

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.action_submit(event.value.strip())

    def explore(self, source: Source, frame: Frame, back_to: str) -> None:
        """Open the full stepper at the frame's step. `back_to` names this screen in the stepper's hint for Esc."""
        run, step, hold = frame.replay.run, frame.position, frame.caption.held
        self.app.push_screen(StepperScreen(source, run, step, detail=False, hold=hold, back_to=back_to))
