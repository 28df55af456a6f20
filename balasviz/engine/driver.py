"""Run to the end, or to a limit."""

import time
from collections.abc import Iterator
from typing import Generic, cast

from balasviz.engine.options import TIME_LIMIT
from balasviz.engine.run import Answer, Run, StateT, StepT, Stop


class Driver(Generic[StateT, StepT]):
    """Iterates over a run's steps until it ends or a limit stops it."""

    def __init__(self, run: Run[StateT, StepT]) -> None:
        self.run = run
        self.state = run.start
        self.stop: Stop = "interrupt"  # unless the iteration gets to say otherwise
        self.idle = 0.0  # seconds that do not count towards the time limit

    def __iter__(self) -> Iterator[StepT]:
        limit, most = self.run.options[TIME_LIMIT], self.run.max_steps
        deadline = time.monotonic() + float(limit or 0)
        for step in self.run.steps():
            self.state = cast(StateT, step.after)
            yield step
            if most and step.after.number >= most:
                self.stop = "steps"
                return
            if limit and time.monotonic() - self.idle > deadline:
                self.stop = "time"
                return

    def finish(self) -> Answer[StateT]:
        for _ in self:
            pass
        return self.answer()

    def answer(self) -> Answer[StateT]:
        return self.run.answer(self.state, None if self.state.done else self.stop)
