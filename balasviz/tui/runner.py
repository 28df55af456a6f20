"""Search ahead of the screen, on a thread that gives way to the keys."""

import gc
import threading
import time

from balasviz.problem.linear import release_workers
from balasviz.scene.replay import Replay

_SLICE = 0.004  # seconds of searching between chances for the screen
_FREEZE_EVERY = 5_000  # steps
_HUSH = 0.08  # seconds of quiet after a key


class Runner:
    def __init__(self, replay: Replay) -> None:
        self.replay = replay
        self._goal = 0.0
        self._hushed_until = 0.0
        self._frozen_at = 0
        self._stopped = False
        self._thread: threading.Thread | None = None

    def aim(self, steps: float) -> None:
        """Search until the timeline has this many steps. A lower aim cancels a higher one."""
        self._goal, self._hushed_until = steps, time.monotonic() + _HUSH
        self.tend()

    def tend(self) -> None:
        if not self._stopped and self._has_work() and not (self._thread and self._thread.is_alive()):
            self._thread = threading.Thread(target=self._work, daemon=True)
            self._thread.start()

    def stop(self) -> None:
        self._stopped = True
        if self._thread:
            self._thread.join(timeout=1)
            gc.unfreeze()

    def _has_work(self) -> bool:
        replay, timeline = self.replay, self.replay.timeline
        if timeline.finished:
            return self._goal == float("inf") and replay.has_slow_work
        return timeline.count < self._goal

    def _give_way(self) -> bool:
        if (wait := self._hushed_until - time.monotonic()) > 0:
            time.sleep(wait)
        return not self._stopped and self._has_work()

    def _spare_the_collector(self, steps: int) -> None:
        """Checkpoints hold no cycles, and a full collection over all of them would stall the screen."""
        if steps - self._frozen_at > _FREEZE_EVERY:
            self._frozen_at = steps
            gc.collect()
            gc.freeze()

    def _work(self) -> None:
        timeline = self.replay.timeline
        while self._give_way():
            if timeline.finished:
                self.replay.finish_slow_work(self._give_way)
            else:
                timeline.advance(self._goal, _SLICE)
                self._spare_the_collector(timeline.count)
                time.sleep(0.0002)
        release_workers()
