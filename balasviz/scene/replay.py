"""A run, together with everything that is needed to show it."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from balasviz.engine.run import Run
from balasviz.explain.opening import Opening, opening_of
from balasviz.explain.story import story_of
from balasviz.scene.problem.measures import Measures
from balasviz.scene.view import View


class Replay:
    """Holds a run with its story (the words), its view (the panels) and its timeline (the steps)."""

    def __init__(self, run: Run) -> None:
        self.run, self.story = run, story_of(run)
        self.view: View[Any, Any] = (run.method.parts().view or View)(self.story)
        self.words, self.timeline = self.story.words, self.view.timeline
        self.measures = Measures(self.words, run.rhs)

    @cached_property
    def opening(self) -> Opening:
        return opening_of(self.story)

    def finish_slow_work(self, keep_going: Callable[[], bool] = lambda: True) -> None:
        """Do the slow work that the frame of the answer needs. Give up as soon as `keep_going` returns False."""
        if (work := self.view.slow_work) and work(keep_going):
            self.view.slow_work = None
