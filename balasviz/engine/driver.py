"""Carry out a run until it ends, or until a limit on its steps or its time stops it."""

import time
from collections.abc import Iterator
from typing import Generic, cast

from balasviz.engine.options import TIME_LIMIT
from balasviz.engine.run import Answer, Run, StateT, StepT, Stop


class Driver(Generic[StateT, StepT]):
    """An iterable over a run's steps. It remembers the latest state, and why the run stopped."""

    def __init__(self, run: Run[StateT, StepT]) -> None:
        self.run = run
        self.state = run.start
        self.stop: Stop = "interrupt"  # This reason stands unless a limit stops the run.
        self.idle = 0.0  # These seconds were spent in pauses, and do not count towards the time limit.

    def __iter__(self) -> Iterator[StepT]:
        seconds, max_steps = self.run.options[TIME_LIMIT], self.run.max_steps
        deadline = time.monotonic() + float(seconds or 0)
        for step in self.run.steps():
            self.state = cast(StateT, step.after)
            yield step
            if max_steps and step.after.number >= max_steps:
                self.stop = "steps"
                return
            if seconds and time.monotonic() - self.idle > deadline:
                self.stop = "time"
                return

    def finish(self) -> Answer[StateT]:
        for _ in self:
            pass
        return self.answer()

    def answer(self) -> Answer[StateT]:
        return self.run.answer(self.state, None if self.state.done else self.stop)
