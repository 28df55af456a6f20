"""Random access to the steps of a run, from checkpoints, in flat memory."""

import threading
import time
from array import array
from bisect import bisect_left, bisect_right
from collections import OrderedDict, deque
from collections.abc import Callable, Iterator
from typing import Any, Generic

from balasviz.engine.driver import Driver
from balasviz.engine.run import Answer, Run, State, StepT

SPACING = 128  # steps between checkpoints
_CACHED_BLOCKS = 8


class Timeline(Generic[StepT]):
    """Any thread may call `advance`. One thread reads, and only steps below `count`."""

    def __init__(self, run: Run[Any, StepT]) -> None:
        self.run = run
        self.count = 0
        self.finished = False
        self.listeners: list[Callable[[StepT], None]] = []  # each sees each step once, in order
        self.solutions = array("q")  # the steps that score
        self.landmarks = array("q")  # A listener may add the numbers of other steps that are worth a mark.
        self._driver = Driver(run)
        self._ahead = iter(self._driver)
        self._paused_at = time.monotonic()
        self._lock = threading.Lock()
        self._checkpoints: list[State] = []
        self._newest: deque[StepT] = deque(maxlen=SPACING)
        self._blocks: OrderedDict[int, tuple[list[StepT], Iterator[StepT]]] = OrderedDict()

    def advance(self, count: float = float("inf"), seconds: float = float("inf")) -> None:
        """Search on until there are `count` steps, the run ends, or the time is up."""
        with self._lock:
            began = time.monotonic()
            self._driver.idle += began - self._paused_at
            while self.count < count and not self.finished and time.monotonic() - began < seconds:
                step = next(self._ahead, None)
                if step:
                    self._note(step)
                self.finished = step is None or step.after.done
            self._paused_at = time.monotonic()

    def _note(self, step: StepT) -> None:
        if self.count % SPACING == 0:
            self._checkpoints.append(step.state)
        if step.scored:
            self.solutions.append(self.count)
        for listener in self.listeners:
            listener(step)
        self._newest.append(step)
        self.count += 1

    def has(self, number: int) -> bool:
        if number >= self.count:
            self.advance(number + 1)
        return 0 <= number < self.count

    def step(self, number: int) -> StepT:
        if not self.has(number):
            raise IndexError(number)
        newest = tuple(self._newest)
        if number >= newest[0].state.number:
            return newest[number - newest[0].state.number]
        block, place = divmod(number, SPACING)
        if block not in self._blocks:
            self._blocks[block] = ([], self.run.steps_from(self._checkpoints[block]))
            if len(self._blocks) > _CACHED_BLOCKS:
                self._blocks.popitem(last=False)
        self._blocks.move_to_end(block)
        steps, rest = self._blocks[block]
        while len(steps) <= place:
            steps.append(next(rest))
        return steps[place]

    def answer(self) -> Answer:
        return self._driver.answer()

    def share_done(self) -> float:
        return self.run.share_done(self._driver.state)

    def next_event(self, number: int) -> int | None:
        later = [(events, bisect_right(events, number)) for events in (self.solutions, self.landmarks)]
        return min((events[k] for events, k in later if k < len(events)), default=None)

    def previous_event(self, number: int) -> int:
        earlier = [(events, bisect_left(events, number)) for events in (self.solutions, self.landmarks)]
        return max((events[k - 1] for events, k in earlier if k), default=0)
