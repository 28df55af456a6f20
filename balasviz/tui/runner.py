"""Search ahead of the screen, on a background thread that pauses so that the keys stay quick."""

import gc
import threading
import time

from balasviz.problem.linear import release_workers
from balasviz.scene.replay import Replay

_SLICE = 0.004  # The screen gets a chance to run after this many seconds of searching.
_FREEZE_EVERY = 5_000  # The garbage collector is frozen again after this many steps.
_PAUSE_AFTER_KEY = 0.08  # The search waits for this many seconds after each key.


class Runner:
    def __init__(self, replay: Replay) -> None:
        self.replay = replay
        self._goal = self._paused_until = 0.0
        self._frozen_at = 0
        self._stopped = False
        self._thread: threading.Thread | None = None

    def search_up_to(self, steps: float) -> None:
        """Replace the goal: after a short pause, search in the background until the run has `steps` steps."""
        self._goal, self._paused_until = steps, time.monotonic() + _PAUSE_AFTER_KEY
        self.start_if_needed()

    def start_if_needed(self) -> None:
        if not self._stopped and self._has_work() and not (self._thread and self._thread.is_alive()):
            self._thread = threading.Thread(target=self._search, daemon=True)
            self._thread.start()

    def stop(self) -> None:
        """Stop the search for good, wait up to a second for its thread, and let frozen objects be collected again."""
        self._stopped = True
        if self._thread:
            self._thread.join(timeout=1)
            gc.unfreeze()

    def _has_work(self) -> bool:
        """Return whether the search is short of its goal, or the user wants the end and its summary is not ready."""
        replay, timeline = self.replay, self.replay.timeline
        if timeline.finished:
            return self._goal == float("inf") and replay.view.slow_work is not None
        return timeline.count < self._goal

    def _may_continue(self) -> bool:
        """Sleep through the pause that follows a key, and then return whether the search thread should go on."""
        if (wait := self._paused_until - time.monotonic()) > 0:
            time.sleep(wait)
        return not self._stopped and self._has_work()

    def _freeze_old_objects(self, steps: int) -> None:
        """Every few thousand `steps`, collect garbage and exempt the surviving objects from later collections.

        The search's checkpoints hold no cycles, and a full collection over all of them would stall the screen.
        """
        if steps - self._frozen_at > _FREEZE_EVERY:
            self._frozen_at = steps
            gc.collect()
            gc.freeze()

    def _search(self) -> None:
        """On the background thread, advance the run in short slices to the goal, and then prepare its summary."""
        timeline = self.replay.timeline
        while self._may_continue():
            if timeline.finished:
                self.replay.finish_slow_work(self._may_continue)
            else:
                timeline.advance(self._goal, _SLICE)
                self._freeze_old_objects(timeline.count)
                time.sleep(0.0002)
        release_workers()
