"""Give access to any step of a run. To save memory, old steps are calculated again from saved states."""

import threading
import time
from array import array
from bisect import bisect_left, bisect_right
from collections import OrderedDict, deque
from collections.abc import Callable, Iterator
from typing import Any, Generic

from balasviz.engine.driver import Driver
from balasviz.engine.run import Answer, Run, State, StepT

_BLOCK_SIZE = 128  # A state is saved as a checkpoint before each block of this many steps.
_CACHED_BLOCKS = 8


class Timeline(Generic[StepT]):
    """The `count` steps of a run so far. Any thread may call `advance`, but only one thread may read the steps."""

    def __init__(self, run: Run[Any, StepT]) -> None:
        """Start with no steps. The search runs only when `advance` is called."""
        self.run = run
        self.count = 0
        self.finished = False
        self.listeners: list[Callable[[StepT], None]] = []  # Each is given every new step once, in order.
        self.solution_steps = array("q")  # It lists the numbers of the steps that record a feasible solution.
        self.landmarks = array("q")  # A listener may add the numbers of other steps that are worth a mark.
        self._driver = Driver(run)
        self._future_steps = iter(self._driver)
        self._paused_at = time.monotonic()
        self._lock = threading.Lock()
        self._checkpoints: list[State] = []
        self._newest: deque[StepT] = deque(maxlen=_BLOCK_SIZE)
        # Each recently used block has its steps so far, and an iterator that calculates the rest.
        self._blocks: OrderedDict[int, tuple[list[StepT], Iterator[StepT]]] = OrderedDict()

    def advance(self, count: float = float("inf"), seconds: float = float("inf")) -> None:
        """Continue the search until there are `count` steps, the run ends, or `seconds` have passed."""
        with self._lock:
            began = time.monotonic()
            self._driver.idle += began - self._paused_at
            while self.count < count and not self.finished and time.monotonic() - began < seconds:
                step = next(self._future_steps, None)
                if step:
                    self._record(step)
                self.finished = step is None or step.after.done
            self._paused_at = time.monotonic()

    def _record(self, step: StepT) -> None:
        if self.count % _BLOCK_SIZE == 0:
            self._checkpoints.append(step.state)
        if step.scored:
            self.solution_steps.append(self.count)
        for listener in self.listeners:
            listener(step)
        self._newest.append(step)
        self.count += 1

    def has(self, number: int) -> bool:
        """Return whether the run has a step with this number. Continue the search that far if necessary."""
        if number >= self.count:
            self.advance(number + 1)
        return 0 <= number < self.count

    def step(self, number: int) -> StepT:
        """Return the step with this number. An old step is calculated again from the checkpoint before it."""
        if not self.has(number):
            raise IndexError(number)
        newest = tuple(self._newest)
        if number >= newest[0].state.number:
            return newest[number - newest[0].state.number]
        block, place = divmod(number, _BLOCK_SIZE)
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
        """Return the number of the first known step after `number` that finds a solution or is a landmark, if any."""
        later = [(events, bisect_right(events, number)) for events in (self.solution_steps, self.landmarks)]
        return min((events[k] for events, k in later if k < len(events)), default=None)

    def previous_event(self, number: int) -> int:
        """Return the number of the last step before `number` that finds a solution or is a landmark, or else 0."""
        earlier = [(events, bisect_left(events, number)) for events in (self.solution_steps, self.landmarks)]
        return max((events[k - 1] for events, k in earlier if k), default=0)
