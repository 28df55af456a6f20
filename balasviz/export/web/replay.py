"""The web page that replays a run, and lets a student practise it."""

from dataclasses import replace

from balasviz.explain.opening import opening_of
from balasviz.export.views import panels_by_view
from balasviz.export.web import practice
from balasviz.export.web.combinations import combinations
from balasviz.export.web.page import glossary, page
from balasviz.export.web.scenes import Data, scene
from balasviz.scene.cursor import Cursor
from balasviz.scene.frame import Frame
from balasviz.scene.replay import Replay
from balasviz.scene.views import OVERVIEW


def _step(replay: Replay, number: int) -> Data:
    step, story = replay.timeline.step(number), replay.story
    frame = Frame(replay, step, story.summary(step))
    return {
        "number": number,
        "isEvent": replay.timeline.previous_event(number + 1) == number,
        "held": scene(replace(frame, caption=story.held())),
        "summary": scene(frame),
        "details": [scene(replace(frame, caption=caption, detail=True)) for caption in story.details(step)],
    }


def _ending(replay: Replay) -> Data:
    """Return the scene that shows the run's answer, in the same shape as the data of a step."""
    replay.finish_slow_work()
    cursor, number = Cursor(replay), replay.timeline.count
    cursor.go(number)
    summary = scene(cursor.frame())
    return {"number": number, "isEvent": True, "held": None, "summary": summary, "details": [summary]}


def replay_page(
    replay: Replay, steps: range, has_ending: bool, opens_asking: bool = False, view: str = OVERVIEW
) -> str:
    """Return a page that states the problem, and then replays the steps, and the answer if `has_ending`.

    With `opens_asking`, practice follows the problem. The steps are first shown in `view`, if the method has it.
    """
    cursor = Cursor(replay)
    cursor.go(steps.start)
    views = list(panels_by_view(cursor.frame()))
    can_ask = has_ending and not steps.start and len(steps) <= practice.MOST_STEPS
    data = {
        "opening": opening_of(replay.story)._asdict(),
        "views": views,
        "firstView": view if view in views else OVERVIEW,
        "steps": [*(_step(replay, number) for number in steps), *([_ending(replay)] if has_ending else [])],
        "paths": practice.practice_paths(replay) if can_ask else [],
        "opensAsking": opens_asking,
        "combinations": combinations(replay),
    }
    terms = glossary([replay.run.method])
    return page("replay", replay.story.heading, data, replay.view.web_files, glossary=terms)
