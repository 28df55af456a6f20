"""A run made ready to be shown."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from balasviz.engine.run import Run
from balasviz.explain.story import story_of
from balasviz.scene.problem.measures import Measures
from balasviz.scene.view import View


class Replay:
    """A run with its story, its view and its timeline."""

    def __init__(self, run: Run) -> None:
        self.run, self.story = run, story_of(run)
        self.view: View[Any, Any] = (run.method.parts().view or View)(self.story)
        self.words, self.timeline = self.story.words, self.view.timeline

    @cached_property
    def measures(self) -> Measures:
        return Measures(self.words, self.run.rhs)

    @property
    def has_slow_work(self) -> bool:
        """Return whether the frame that shows the answer still waits for `finish_slow_work`."""
        return self.view.slow_work is not None

    def finish_slow_work(self, keep_going: Callable[[], bool] = lambda: True) -> None:
        """Do the slow work that the answer's frame needs, once the run is over. Give up if told not to go on."""
        if (work := self.view.slow_work) and work(keep_going):
            self.view.slow_work = None
