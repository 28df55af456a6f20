"""The practice screen, which asks the student about each step before it shows the step."""

from dataclasses import replace
from functools import partial

from balasviz.engine.options import STAGES
from balasviz.engine.run import Run
from balasviz.formats.load import Source, from_text
from balasviz.methods import CATALOGUE
from balasviz.scene import common
from balasviz.scene.canvas import Canvas
from balasviz.scene.frame import Frame
from balasviz.scene.layout import Box
from balasviz.scene.opening import opening_panel
from balasviz.scene.panels import Prose
from balasviz.scene.replay import Replay
from balasviz.scene.spans import Span, wrap
from balasviz.teach.practice import Practice
from balasviz.teach.recovery import FINISHED_PRACTICE, Work
from balasviz.tui.asking import AskingScreen

_FINAL_HEIGHT = 15  # This holds the score and the answer. A long list of solutions must scroll.
_ABOUT_OPENING = (
    "This is the problem, with its story and what the method is about to do. "
    "Press Enter to start practising. You will then be asked to predict each step."
)


class PracticeScreen(AskingScreen):
    purpose = (
        "You are practising. The panels show the start of a step, and the box at the bottom asks what the step "
        "will do. After a wrong answer you get a hint, and after a second one you get the right answer."
    )

    def __init__(self, source: Source, run: Run, practice: Practice | None = None) -> None:
        super().__init__()
        self.source, self.practice = source, practice or Practice(Replay(run))
        self.shows_opening = practice is None  # A recovered practice goes straight to its open question.
        self._flags, self._text = run.options.as_flags(), source.as_typed()

    @classmethod
    def recovered(cls, work: Work) -> "PracticeScreen":
        options = CATALOGUE.read_flags(work.details["options"])
        source = from_text(work.text, work.name, options[STAGES])
        run = CATALOGUE.prepare(source.problem, options)
        return cls(source, run, Practice.resumed(run, work.details["answers"], work.details["step"]))

    def work_to_keep(self) -> list[Work]:
        """Return the practice so far for a recovery copy. If it is finished, return a marker that deletes the copy."""
        cursor = self.practice.cursor
        if cursor.final:
            return [FINISHED_PRACTICE]
        if not (self.practice.asked or self.practice.first_mistake or cursor.number):
            return []
        details = {"options": self._flags, "step": cursor.number, "answers": list(self.practice.submitted)}
        return [Work("practice", self.source.problem.name, self._text, details)]

    @property
    def exit_message(self) -> str:
        return self.practice.score_so_far()

    def about(self) -> list[str]:
        return [_ABOUT_OPENING] if self.shows_opening else super().about()

    def paint(self, canvas: Canvas) -> None:
        if self.shows_opening:
            self._paint_opening(canvas)
        else:
            self._paint_step(canvas)

    def _paint_opening(self, canvas: Canvas) -> None:
        replay, box = self.practice.cursor.replay, Box(0, 1, canvas.width, canvas.height - 2)
        canvas.heading(Span(replay.story.heading, "strong"), [Span("practice", "strong")])
        self.draw_panel(canvas, "why", box, partial(opening_panel, replay.opening), is_bare=True)
        keys = [("Enter", "start practising"), ("↑↓", "scroll"), ("?", "help"), ("Esc", "leave")]
        self.draw_keys(canvas, canvas.height - 1, keys)

    def _paint_step(self, canvas: Canvas) -> None:
        practice, frame = self.practice, self.practice.frame()
        area = Box(0, 1, canvas.width, canvas.height - 3)
        dialogue, boxes = self._arrange(canvas, replace(frame, final=False), area)
        score = f"{practice.right.total()}/{practice.asked.total()} right · {common.status(frame, boxes)}"
        canvas.heading(Span(frame.replay.story.heading, "strong"), [Span(score, "strong")])
        self.draw_panel(canvas, "why", boxes.pop("why"), lambda _: dialogue)
        self.draw_panels(canvas, frame, boxes)
        self.place_answer_box(canvas, practice.waiting[0] if practice.waiting else None, canvas.width)
        enter = "answer"
        if not practice.waiting:
            enter = "finish" if frame.final else "next step"
            canvas.write(canvas.height - 2, [Span(f" {practice.score()}", "quiet")])
        keys = [("Enter", enter), ("Ctrl-E", "explore"), ("↑↓", "scroll"), ("?", "help"), ("Esc", "leave")]
        self.draw_keys(canvas, canvas.height - 1, keys)

    def _arrange(self, canvas: Canvas, frame: Frame, area: Box) -> tuple[Prose, dict[str, Box]]:
        """Return the dialogue and the boxes of all the panels. The other panels shrink until the dialogue fits."""
        boxes = frame.replay.view.layout(frame, area)
        width = canvas.window(boxes["why"]).width

        def height_of(dialogue: Prose) -> int:
            return sum(len(wrap(canvas.in_charset(line), width - 2)) for line in dialogue.lines) + 2

        def boxes_for(dialogue: Prose) -> dict[str, Box]:
            wanted = height_of(dialogue)
            if self.practice.cursor.final:
                wanted = min(wanted, max(_FINAL_HEIGHT, area.height // 2))
            return frame.replay.view.layout(replace(frame, explanation_height=wanted), area)

        dialogue = self.practice.dialogue(width)
        if height_of(dialogue) > boxes_for(dialogue)["why"].height:
            dialogue = self.practice.dialogue(width, is_short_of_room=True)
        return dialogue, boxes_for(dialogue)

    def action_submit(self, text: str) -> None:
        if self.shows_opening:
            self.shows_opening = False
            self.redraw_unscrolled()
        elif self.practice.cursor.final:
            self.action_leave()
        else:
            self.practice.submit(text)
            self.redraw_unscrolled()

    def action_explore(self) -> None:
        self.explore(self.source, self.practice.cursor.frame(), "practice")
