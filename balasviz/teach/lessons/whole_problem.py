"""The problem with which a lesson ends: every step is asked, and the help fades out."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from balasviz.problem.errors import InputError, list_in_words
from balasviz.scene.spans import Span
from balasviz.teach.lessons.pages import Beat, Text
from balasviz.teach.quiz import quiz_on

_TIMES_REMINDED = 2
MOST_STEPS = 60


def whole_problem(introduction: Beat, reminders: Mapping[str, Text]) -> list[Beat]:
    """Only the kinds of question that have a reminder are asked. It stands beside the first few of its kind."""
    scene, beats = introduction.opening, [introduction]
    timeline, first = scene.frame.replay.timeline, scene.frame.number
    if timeline.has(first + MOST_STEPS):
        raise InputError(f"a whole problem can have {MOST_STEPS} steps at most")
    met: Counter[str] = Counter()
    for number in range(first, timeline.count):
        quiz = quiz_on(replace(scene.frame, step=timeline.step(number)))
        questions = quiz.whole_step()
        asked = [one for one in questions if one.kind in reminders]
        # Unless the student is to spot a solution, they are told of it: it changes the cost row.
        is_told = quiz.step.scored and not any(one.before_scoring for one in asked)
        moment = "scored" if is_told else "start"
        heading = f"Step {number} has recorded a solution. " if is_told else f"Step {number}. "
        met.update(dict.fromkeys((one.kind for one in questions), 0))
        for question in asked:
            met[question.kind] += 1
            reminder = reminders[question.kind] if met[question.kind] <= _TIMES_REMINDED else Text()
            prompt = [Span(heading, "strong"), Span(question.prompt, "key")]
            before = reminder._replace(lines=[*reminder.lines, prompt], line=introduction.before.line)
            opening = scene._replace(
                frame=quiz.showing(question.given) if question.given else quiz.moment(moment)
            )
            is_last = question is asked[-1]
            closing = scene._replace(frame=quiz.moment("move")) if is_last else opening
            beats.append(Beat(before, opening, Text(), closing, question, flows_on=not is_last))
            moment = "scored" if question.before_scoring else moment
    if unused := [kind for kind in reminders if not met[kind]]:
        raise InputError(f"this run never asks about '{unused[0]}'. It asks about {list_in_words(met)}")
    return beats
