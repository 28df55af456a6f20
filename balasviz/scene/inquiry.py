"""A "why not this one?" that is being answered, a little at a time, by taking the run's steps again."""

import time
from collections.abc import Iterable

from balasviz.engine.run import Step
from balasviz.explain.why import Why
from balasviz.problem.standard import Vector
from balasviz.scene.frame import Replay, Reply


class Inquiry:
    def __init__(self, replay: Replay, ones: Vector, steps: Iterable[Step] | None = None) -> None:
        """`steps` saves searching again, where the run's are at hand."""
        self._timeline, self.why = replay.timeline, Why(replay.story, ones)
        self._steps = iter(steps or replay.run.steps())
        self.best: int | None = None
        self.seen = 0

    def advance(self, seconds: float) -> int | None:
        """The step to show, once it is known. It follows the timeline, and so obeys the run's limits."""
        deadline, follower = time.monotonic() + seconds, self.why.follower
        while not follower.is_final:
            if self._timeline.finished and self.seen == self._timeline.count:
                break
            if self.seen == self._timeline.count or time.monotonic() > deadline:
                return None
            step = next(self._steps)
            follower.see(step)
            self.seen += 1
            if not follower.settled or follower.settled.step == step.state.number:
                self.best = self._timeline.run.best_z(step.after)
        return follower.settled.step if follower.settled else self.seen - 1

    def reply(self) -> Reply:
        """As things stood at that step."""
        return Reply(self.why.ones, self.why.title(self.best), self.why.text(self.best))
