"""What a user can do with a run: step, seek, and try something else. A screen only shows the result."""

import time
from collections.abc import Callable
from typing import NamedTuple

from balasviz.engine.method import Experiment
from balasviz.engine.run import Run
from balasviz.explain.compare import first_difference
from balasviz.problem.limits import CLASSROOM_VARIABLES
from balasviz.problem.standard import Integers
from balasviz.scene.cursor import Cursor
from balasviz.scene.frame import Frame
from balasviz.scene.inquiry import Inquiry
from balasviz.scene.replay import Replay
from balasviz.scene.view import Offer

END = float("inf")
LOOK_AHEAD = 2_000  # steps, so that the timeline of a classroom problem is complete
_AT_ONCE = 0.02  # seconds of searching that may hold up a frame
_SHORT_RUN = 50  # steps


class Seek(NamedTuple):
    """`arrived` gives the step to go to, once the search has got that far."""

    goal: float
    arrived: Callable[[], int | None]


class Playback:
    """It never waits for a long search. Its owner advances the timeline to `steps_wanted`, and calls `poll`."""

    def __init__(self, replay: Replay, detail: bool, tell: Callable[[str], None], hold: bool = False) -> None:
        self.cursor = Cursor(replay, detail, hold)
        self._inquiry: Inquiry | None = None
        self.seek: Seek | None = None
        self.other: Replay | None = None  # the original run, or the user's
        self.is_what_if = False  # the user's run is the one on show
        self._fork = 0  # the step at which those two part
        self._tell = tell

    @property
    def replay(self) -> Replay:
        return self.cursor.replay

    @property
    def steps_wanted(self) -> float:
        if self.seek:
            return self.seek.goal
        return END if self.cursor.final else (self.cursor.number // LOOK_AHEAD + 1) * LOOK_AHEAD

    def open(self, replay: Replay, step: int = 0) -> None:
        old, self.cursor = self.cursor, Cursor(replay, self.cursor.detail, self.cursor.hold)
        self.cursor.standard = old.standard
        if (
            replay.run.form.n <= CLASSROOM_VARIABLES
        ):  # so that a classroom run's timeline is whole in the first frame
            replay.timeline.advance(_SHORT_RUN)
        replay.timeline.advance(LOOK_AHEAD, _AT_ONCE)
        self.go(step)

    def restart(self, run: Run) -> None:
        self.other, self.is_what_if = None, False
        self.open(Replay(run))

    def forward(self) -> Frame | None:
        """Returns the frame to animate, if there is one."""
        moved = self.cursor.forward()
        self.stay()
        return _animated(self.cursor.frame()) if moved else None

    def back(self) -> Frame | None:
        """Returns the frame to animate backwards, if there is one."""
        leaving = self.cursor.frame()
        moved = self.cursor.back()
        self.stay()
        return _animated(leaving) if moved else None

    def toggle_detail(self) -> None:
        self.cursor.toggle_detail()
        self.stay()

    def toggle_hold(self) -> None:
        self.cursor.toggle_hold()
        self.stay()

    def ask_why(self, ones: Integers) -> None:
        """Go to the step that settles this combination, and say why. Under hold, stay and reveal nothing."""
        self._inquiry = Inquiry(self.replay, ones, shown=self.cursor.steps_shown)
        self.seek = Seek(END, lambda: None)
        self.poll()

    def progress(self) -> str:
        timeline = self.replay.timeline
        if self._inquiry:
            return f"Following it: {self._inquiry.seen:,} steps."
        return f"Searching: {timeline.count:,} steps, {timeline.share_done():.1%} closed."

    def go(self, number: float) -> None:
        timeline, self._inquiry = self.replay.timeline, None
        self.seek = Seek(number + 1, lambda: int(number) if number < max(timeline.count, 1) else None)
        self.poll()

    def next_event(self) -> None:
        timeline, number = self.replay.timeline, self.cursor.number
        self._inquiry = None
        self.seek = Seek(END, lambda: timeline.next_event(number))
        self.poll()

    def previous_event(self) -> None:
        self.go(self.replay.timeline.previous_event(self.cursor.frame().position))

    def poll(self) -> bool:
        """Follow the search towards the step that is sought. Returns whether it has just been reached."""
        if not self.seek:
            return False
        if self._inquiry:
            return self._poll_inquiry(self._inquiry)
        timeline = self.replay.timeline
        finished, target = timeline.finished, self.seek.arrived()
        if target is None and not finished:
            self.cursor.go(timeline.count - 1)
            return False
        if timeline.count + 1 < self.seek.goal < END:
            self._tell(f"The last step is {timeline.count - 1:,}.")
        self.cursor.go(timeline.count if target is None else target)
        self.stay()
        return True

    def _poll_inquiry(self, inquiry: Inquiry) -> bool:
        number = inquiry.advance(4 * _AT_ONCE)
        if number is not None:
            self.cursor.show_reply(inquiry.reply(), number if inquiry.shown is None else None)
            self.stay()
        return number is not None

    def stay(self) -> None:
        """Stop seeking. A short run's summing-up is made at once."""
        self.seek, self._inquiry = None, None
        if self.cursor.final and self.replay.timeline.count < _SHORT_RUN:
            deadline = time.monotonic() + 5 * _AT_ONCE
            self.replay.finish_slow_work(lambda: time.monotonic() < deadline)

    def offer(self, experiment: Experiment) -> Offer | None:
        if experiment not in self.replay.run.method.experiments:
            return None
        return self.replay.view.offer(experiment, self.cursor.frame())

    def try_out(self, experiment: Experiment, run: Run) -> None:
        """Go on from this step in the run that the experiment has made."""
        number = self.cursor.number
        if experiment.keeps_original:
            if self.is_what_if:
                self._fork = min(self._fork, number)
            else:
                self.other, self.is_what_if, self._fork = self.replay, True, number
        self.open(Replay(run), number)

    def switch_runs(self) -> None:
        if other := self.other:
            self.other, self.is_what_if = self.replay, not self.is_what_if
            self.open(other, self._fork)


def _animated(frame: Frame) -> Frame | None:
    moves = frame.caption.moved and not frame.final and frame.replay.view.movements(frame.step)
    return frame if moves else None


class SideBySide:
    """Two runs that move together."""

    def __init__(self, first: Replay, second: Replay) -> None:
        self.cursors = [Cursor(first), Cursor(second)]
        self.timelines = [first.timeline, second.timeline]
        self.parts_at = first_difference(first.timeline, second.timeline, LOOK_AHEAD)
        for timeline in self.timelines:
            timeline.advance(LOOK_AHEAD, _AT_ONCE)

    @property
    def number(self) -> int:
        return max(cursor.frame().position for cursor in self.cursors)

    @property
    def reached(self) -> int:
        """As far as both have been searched."""
        unfinished = [timeline.count for timeline in self.timelines if not timeline.finished]
        return min(unfinished, default=max(timeline.count for timeline in self.timelines))

    def go(self, number: int) -> None:
        for cursor in self.cursors:
            cursor.go(number)

    def verdict(self) -> str:
        if self.parts_at == self.number:
            return f"The runs part at step {self.parts_at:,}: this one."
        if self.parts_at is not None:
            return f"The runs part at step {self.parts_at:,}."
        if all(timeline.finished and timeline.count <= LOOK_AHEAD for timeline in self.timelines):
            return "The two runs take the same steps."
        return f"The two runs take the same steps, up to step {LOOK_AHEAD:,}."
