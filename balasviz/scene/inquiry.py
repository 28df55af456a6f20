"""Answers "why not this combination?" a little at a time, by reading the steps of the run again."""

import time
from collections.abc import Iterable

from balasviz.engine.run import Step
from balasviz.explain.why import Best, Why
from balasviz.problem.standard import Integers
from balasviz.scene.frame import Reply
from balasviz.scene.replay import Replay


class Inquiry:
    def __init__(
        self, replay: Replay, ones: Integers, steps: Iterable[Step] | None = None, shown: int | None = None
    ) -> None:
        """Ask what the run does with the combination in which the variables `ones` are 1.

        Pass the run's `steps` to save searching again. With `shown`, the answer uses only that many steps.
        """
        self._timeline, self.why = replay.timeline, Why(replay.story, ones)
        self._steps = iter(steps or replay.run.steps())
        self.shown, self.steps_read = shown, 0

    def advance(self, seconds: float) -> int | None:
        """Read steps for up to `seconds`. Return the number of the step to show, or None if it is not yet known.

        The reading never gets ahead of the timeline, and so it obeys the run's limits.
        """
        deadline, tracker = time.monotonic() + seconds, self.why.tracker
        while not (tracker.is_final if self.shown is None else self.steps_read == self.shown):
            if self._timeline.finished and self.steps_read == self._timeline.count:
                break
            if self.steps_read == self._timeline.count or time.monotonic() > deadline:
                return None
            self.why.see(next(self._steps))
            self.steps_read += 1
        return tracker.settled.step if tracker.settled else self.steps_read - 1

    @property
    def best(self) -> Best:
        """Return the optimum if the search is over and no step is hidden, and else the best z of the steps read."""
        if self.shown is not None or not self._timeline.finished:
            return Best(self.why.best_z)
        answer = self._timeline.answer()
        return Best(answer.best, is_optimal=not answer.stop)

    def reply(self) -> Reply:
        text = self.why.text(self.best, search_goes_on=self.shown is not None)
        return Reply(self.why.ones, self.why.title(self.best), text)
