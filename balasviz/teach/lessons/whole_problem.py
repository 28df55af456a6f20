"""Make the questions of the problem that ends a lesson. Every step is asked, with less and less help."""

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
    """Return the introduction, and then a beat for each question about each remaining step of the run.

    Only the kinds of question in `reminders` are asked. A reminder is shown with the first few questions of its kind.
    """
    scene, beats = introduction.opening, [introduction]
    timeline, first = scene.frame.replay.timeline, scene.frame.number
    if timeline.has(first + MOST_STEPS):
        raise InputError(f"a whole problem can have {MOST_STEPS} steps at most")
    counts: Counter[str] = Counter()
    for number in range(first, timeline.count):
        quiz = quiz_on(replace(scene.frame, step=timeline.step(number)))
        questions = quiz.whole_problem_questions()
        asked = [one for one in questions if one.kind in reminders]
        # A feasible solution changes the objective constraint, so announce it, unless the student is asked about it.
        is_announced = quiz.step.scored and not any(one.before_scoring for one in asked)
        moment = "scored" if is_announced else "start"
        heading = f"Step {number} has recorded a solution. " if is_announced else f"Step {number}. "
        counts.update(dict.fromkeys((one.kind for one in questions), 0))
        for question in asked:
            counts[question.kind] += 1
            reminder = reminders[question.kind] if counts[question.kind] <= _TIMES_REMINDED else Text()
            prompt = [Span(heading, "strong"), Span(question.prompt, "key")]
            before = reminder._replace(lines=[*reminder.lines, prompt], line=introduction.before.line)
            frame = quiz.frame_with(question.given) if question.given else quiz.moment(moment)
            opening = scene._replace(frame=frame)
            is_last = question is asked[-1]
            closing = scene._replace(frame=quiz.moment("move")) if is_last else opening
            beats.append(Beat(before, opening, Text(), closing, question, flows_on=not is_last))
            moment = "scored" if question.before_scoring else moment
    if unused := [kind for kind in reminders if not counts[kind]]:
        raise InputError(f"this run never asks about '{unused[0]}'. It asks about {list_in_words(counts)}")
    return beats
