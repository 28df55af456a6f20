"""Practice, recorded: the run's own path, and the others that a tie can lead to."""

from dataclasses import replace
from functools import partial
from typing import Any

from balasviz.export.web.questions import question_data
from balasviz.export.web.scenes import Data, scene
from balasviz.scene.replay import Replay
from balasviz.teach.practice import cursor_for_practice
from balasviz.teach.question import Question
from balasviz.teach.quiz import quiz_on

MOST_STEPS = 200  # of a run that can be practised
MOST_STEPS_AFTER_TIES = 100  # of all the other paths together


class _Paths:
    """The earliest ties get the room first."""

    def __init__(self, replay: Replay) -> None:
        self.starts = [(replay, 0)]  # each with the step at which it leaves the path before it
        self._room = MOST_STEPS_AFTER_TIES

    def follow(self, question: Question, number: int, given: Any) -> int | None:
        assert question.follow
        if not self._room:
            return None
        replay = Replay(question.follow(given))
        if replay.timeline.has(number + self._room):
            return None
        self._room -= replay.timeline.count - number
        self.starts.append((replay, number))
        return len(self.starts) - 1

    def record(self, replay: Replay, first: int) -> Data:
        cursor, steps = cursor_for_practice(replay, first), []
        while not cursor.final:
            held, number, asked = cursor.frame(), cursor.number, []
            start = scene(held)
            is_answered = number == first and replay is not self.starts[0][0]  # its tie led here
            for question in quiz_on(held).practice():
                follow = None if is_answered else partial(self.follow, question, number)
                shown = scene(replace(held, caption=question.given)) if question.given else start
                asked.append({"scene": shown, "question": question_data(question, follow=follow)})
            cursor.forward()
            steps.append({"number": number, "asked": asked, "scene": scene(cursor.frame())})
            cursor.forward()
        replay.finish_slow_work()
        return {"steps": steps, "end": scene(cursor.frame())}


def practice_paths(replay: Replay) -> list[Data]:
    """The run must be finished."""
    paths = _Paths(replay)
    return [paths.record(*start) for start in paths.starts]  # the list grows as ties are met
