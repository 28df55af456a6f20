"""Record practice for a web page: the run's own path, and the other paths that a student can choose at a tie."""

from dataclasses import replace
from functools import partial
from typing import Any

from balasviz.export.web.questions import question_data
from balasviz.export.web.scenes import Data, scene
from balasviz.scene.replay import Replay
from balasviz.teach.practice import cursor_for_practice
from balasviz.teach.question import Question
from balasviz.teach.quiz import quiz_on

MOST_STEPS = 200  # A page offers practice only on a run of at most this many steps.
MOST_STEPS_AFTER_TIES = 100  # All the paths that leave the run at a tie may have this many steps together.


class _Paths:
    """The paths that a page records. Their total length is limited, and the earliest ties are served first."""

    def __init__(self, replay: Replay) -> None:
        self.starts = [(replay, 0)]  # Each path is a replay, and the step at which it leaves an earlier path.
        self._steps_left = MOST_STEPS_AFTER_TIES

    def follow(self, question: Question, number: int, given: Any) -> int | None:
        """Add the path that follows the answer `given` to a tie at step `number`, and return the path's index.

        Return None if the page has no room left for that path's steps.
        """
        assert question.follow
        if not self._steps_left:
            return None
        replay = Replay(question.follow(given))
        if replay.timeline.has(number + self._steps_left):
            return None
        self._steps_left -= replay.timeline.count - number
        self.starts.append((replay, number))
        return len(self.starts) - 1

    def record(self, replay: Replay, first: int) -> Data:
        """Return the questions and scenes of each step of a path, from step `first`, and the scene at its end."""
        cursor, steps = cursor_for_practice(replay, first), []
        while not cursor.final:
            held, number, asked = cursor.frame(), cursor.number, []
            start, quiz = scene(held), quiz_on(held)
            follows_a_tie = number == first and replay is not self.starts[0][0]
            for question in quiz.practice():
                follow = None if follows_a_tie else partial(self.follow, question, number)
                shown = scene(replace(held, caption=question.given)) if question.given else start
                asked.append({"scene": shown, "question": question_data(question, follow=follow)})
            cursor.forward()
            terms, moved = list(quiz.meanings().items()), scene(cursor.frame())
            steps.append({"number": number, "asked": asked, "terms": terms, "scene": moved})
            cursor.forward()
        replay.finish_slow_work()
        return {"steps": steps, "end": scene(cursor.frame())}


def practice_paths(replay: Replay) -> list[Data]:
    """Return the data of every path that practice can take, with the run's own first. The run must be finished."""
    paths = _Paths(replay)
    return [paths.record(*start) for start in paths.starts]  # The list grows as ties are met.
