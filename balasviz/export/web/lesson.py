"""A lesson as one page."""

from balasviz.export.web.page import glossary, page
from balasviz.export.web.questions import question_data
from balasviz.export.web.scenes import Data, panels
from balasviz.teach.lessons.pages import Beat, Lesson, Scene


def _scene(scene: Scene) -> Data:
    return {"status": "", "panels": panels(scene.frame, scene.panels, scene.pointed)}


def _beat(beat: Beat) -> Data:
    before, question = beat.before.lines, beat.question
    if question and question.kind == "why":  # the answers stand on the keys, and need no list
        before = before[: -len(question.pad.keys)]
    return {
        "before": before,
        "opening": _scene(beat.opening),
        "after": beat.after.lines,
        "closing": _scene(beat.closing),
        "question": question and question_data(question, beat.hint),
        "options": [
            {"label": one.label, "text": one.text.lines, "scene": _scene(one.scene)} for one in beat.options
        ],
        "flowsOn": beat.flows_on,
        "isByHand": beat.is_by_hand,
    }


def lesson_page(lesson: Lesson, name: str, command: str) -> str:
    """The browser keeps progress under `name`. `command` takes the lesson in the terminal."""
    data = {
        "name": name,
        "command": command,
        "footing": lesson.prerequisites,
        "pages": [{"title": one.title, "beats": list(map(_beat, one.beats))} for one in lesson.pages],
    }
    methods = [one.beats[0].opening.frame.replay.run.method for one in lesson.pages]
    scenes = [scene for one in lesson.pages for beat in one.beats for _, scene in beat.views()]
    own_files = [path for scene in scenes for path in scene.frame.replay.view.web_files]
    return page("lesson", lesson.title, data, own_files, glossary=glossary(methods))
