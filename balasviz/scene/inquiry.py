"""A "why not this one?" that is being answered, a little at a time, by taking the run's steps again."""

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
        """`steps` saves searching again. With `shown`, the answer uses only that many steps of the run."""
        self._timeline, self.why = replay.timeline, Why(replay.story, ones)
        self._steps = iter(steps or replay.run.steps())
        self.shown = shown
        self.seen = 0

    def advance(self, seconds: float) -> int | None:
        """The step to show, once it is known. It follows the timeline, and so obeys the run's limits."""
        deadline, follower = time.monotonic() + seconds, self.why.tracker
        while self.seen != self.shown and (self.shown is not None or not follower.is_final):
            if self._timeline.finished and self.seen == self._timeline.count:
                break
            if self.seen == self._timeline.count or time.monotonic() > deadline:
                return None
            self.why.see(next(self._steps))
            self.seen += 1
        return follower.settled.step if follower.settled else self.seen - 1

    @property
    def best(self) -> Best:
        """The optimum, if the search has finished and the answer may give it away."""
        if self.shown is not None or not self._timeline.finished:
            return Best(self.why.best_z)
        answer = self._timeline.answer()
        return Best(answer.best, is_optimal=not answer.stop)

    def reply(self) -> Reply:
        text = self.why.text(self.best, search_goes_on=self.shown is not None)
        return Reply(self.why.ones, self.why.title(self.best), text)
