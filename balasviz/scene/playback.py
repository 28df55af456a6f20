"""What a user can do with a run: step through it, jump to a step, and experiment. A screen only shows the result."""

import time
from collections.abc import Callable
from typing import TypeAlias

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
LOOK_AHEAD = 2_000  # The search runs ahead in blocks of this many steps, which covers a classroom problem.
# Each of these kinds of work may delay a frame for this long.
_SEARCH_SECONDS, _INQUIRY_SECONDS, _SLOW_WORK_SECONDS = 0.02, 0.08, 0.1
_SHORT_RUN = 50  # A run of fewer steps than this counts as short.
Destination: TypeAlias = Callable[[], int | None]  # It returns the step to jump to, once that is known.


class Playback:
    """Moves through a run, and never waits for a long search. It shows messages to the user by calling `tell`.

    Its owner must advance the timeline to `steps_wanted`, and call `poll`.
    """

    def __init__(self, replay: Replay, detail: bool, tell: Callable[[str], None], hold: bool = False) -> None:
        self.cursor = Cursor(replay, detail, hold)
        self.shows_opening = False  # If so, the opening screen is on show, and the cursor waits at step 0.
        self._inquiry: Inquiry | None = None
        self.seek: Destination | None = None  # This is the jump that waits for the search, if any.
        self._steps_for_seek = END  # The pending jump needs at most this many steps to be searched.
        self.other: Replay | None = None  # After an experiment, this is the run that is not on show.
        self.is_what_if = False  # If so, the run on show is the one that the user has changed.
        self._fork = 0  # The original run and the changed run part at this step.
        self._notify = tell

    @property
    def replay(self) -> Replay:
        return self.cursor.replay

    @property
    def steps_wanted(self) -> float:
        if self.seek:
            return self._steps_for_seek
        return END if self.cursor.final else (self.cursor.number // LOOK_AHEAD + 1) * LOOK_AHEAD

    def open(self, replay: Replay, step: int | None = 0) -> None:
        """Show the run at `step`, or at its opening screen if that is None."""
        old, self.cursor = self.cursor, Cursor(replay, self.cursor.detail, self.cursor.hold)
        self.cursor.standard = old.standard
        if replay.run.form.n <= CLASSROOM_VARIABLES:
            replay.timeline.advance(_SHORT_RUN)  # A short run's timeline is then complete in the first frame.
        replay.timeline.advance(LOOK_AHEAD, _SEARCH_SECONDS)
        self.go(step or 0)
        self.shows_opening = step is None

    def restart(self, run: Run) -> None:
        self.other, self.is_what_if = None, False
        self.open(Replay(run), None if self.shows_opening else 0)

    def forward(self) -> Frame | None:
        """Move to the next caption. Return the new frame if it should be animated, and otherwise None."""
        moved = not self.shows_opening and self.cursor.forward()
        self.shows_opening = False
        self.stop_seeking()
        return _if_animated(self.cursor.frame()) if moved else None

    def back(self) -> Frame | None:
        """Move to the previous caption. Return the old frame if it should be animated backwards, and else None."""
        leaving = self.cursor.frame()
        moved = self.cursor.back()
        self.shows_opening = not moved
        self.stop_seeking()
        return _if_animated(leaving) if moved else None

    def ask_why(self, ones: Integers) -> None:
        """Go to the step that checks or rules out the combination with these ones, and explain what happened.

        In hold mode, stay at the present step, and use only the steps that the user has already seen.
        """
        self._start_seeking(END, lambda: None, Inquiry(self.replay, ones, shown=self.cursor.steps_shown))

    def progress(self) -> str:
        timeline = self.replay.timeline
        if self._inquiry:
            return f"Looking for that combination: {self._inquiry.steps_read:,} steps read."
        return f"Searching: {timeline.count:,} steps so far, about {timeline.share_done():.1%} done."

    def go(self, number: float) -> None:
        """Jump to step `number`, now or as soon as the search reaches that step. END jumps to the final answer."""
        timeline = self.replay.timeline
        self._start_seeking(number + 1, lambda: int(number) if number < max(timeline.count, 1) else None)

    def next_event(self) -> None:
        """Jump to the next step that finds a solution or is marked on the timeline, or else to the final answer."""
        timeline, number = self.replay.timeline, self.cursor.number
        self._start_seeking(END, lambda: timeline.next_event(number))

    def previous_event(self) -> None:
        self.go(self.replay.timeline.previous_event(self.cursor.frame().position))

    def _start_seeking(self, steps: float, seek: Destination, inquiry: Inquiry | None = None) -> None:
        """Start a jump, or an inquiry, that needs at most this many `steps` to be searched. Finish it if possible."""
        self.seek, self._steps_for_seek, self._inquiry = seek, steps, inquiry
        self.shows_opening = False
        self.poll()

    def poll(self) -> bool:
        """Finish the pending jump and return True, if the search has got far enough. Until then, follow the search."""
        if not self.seek:
            return False
        if self._inquiry:
            return self._poll_inquiry(self._inquiry)
        timeline = self.replay.timeline
        finished, target = timeline.finished, self.seek()
        if target is None and not finished:
            self.cursor.go(timeline.count - 1)
            return False
        if timeline.count + 1 < self._steps_for_seek < END:
            self._notify(f"There is no such step. The run ends with step {timeline.count - 1:,}.")
        self.cursor.go(timeline.count if target is None else target)
        self.stop_seeking()
        return True

    def _poll_inquiry(self, inquiry: Inquiry) -> bool:
        number = inquiry.advance(_INQUIRY_SECONDS)
        if number is not None:
            self.cursor.show_reply(inquiry.reply(), number if inquiry.shown is None else None)
            self.stop_seeking()
        return number is not None

    def stop_seeking(self) -> None:
        """Cancel any pending jump or inquiry. At the answer of a short run, try briefly to finish its slow work."""
        self.seek, self._inquiry = None, None
        if self.cursor.final and self.replay.timeline.count < _SHORT_RUN:
            deadline = time.monotonic() + _SLOW_WORK_SECONDS
            self.replay.finish_slow_work(lambda: time.monotonic() < deadline)

    def offer(self, experiment: Experiment) -> Offer | None:
        if experiment not in self.replay.run.method.experiments:
            return None
        return self.replay.view.offer(experiment, self.cursor.frame())

    def try_out(self, experiment: Experiment, run: Run) -> None:
        """Continue from this step in `run`, which the experiment has made. Keep the original run if it says so."""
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


def _if_animated(frame: Frame) -> Frame | None:
    moves = frame.caption.moved and not frame.final and frame.replay.view.movements(frame.step)
    return frame if moves else None


class SideBySide:
    def __init__(self, first: Replay, second: Replay) -> None:
        self.cursors = [Cursor(first), Cursor(second)]
        self.timelines = [first.timeline, second.timeline]
        self.differs_at = first_difference(first.timeline, second.timeline, LOOK_AHEAD)
        for timeline in self.timelines:
            timeline.advance(LOOK_AHEAD, _SEARCH_SECONDS)

    @property
    def number(self) -> int:
        """Return the position that both runs are at. If one run has ended earlier, return the other's position."""
        return max(cursor.frame().position for cursor in self.cursors)

    @property
    def reached(self) -> int:
        """Return how many steps every unfinished run has searched, or the longer length if both have finished."""
        unfinished = [timeline.count for timeline in self.timelines if not timeline.finished]
        return min(unfinished, default=max(timeline.count for timeline in self.timelines))

    def go(self, number: int) -> None:
        """Move both runs to step `number`. A run that has fewer steps goes to its final answer."""
        for cursor in self.cursors:
            cursor.go(number)

    def difference_text(self) -> str:
        if self.differs_at == self.number:
            return "The two runs first differ at this step."
        if self.differs_at is not None:
            return f"The two runs first differ at step {self.differs_at:,}."
        if all(timeline.finished and timeline.count <= LOOK_AHEAD for timeline in self.timelines):
            return "The two runs take the same steps."
        return f"The two runs take the same steps, at least up to step {LOOK_AHEAD:,}."
