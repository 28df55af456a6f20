"""Export a lesson as one web page."""

from balasviz.export.web.page import glossary, page
from balasviz.export.web.questions import question_data
from balasviz.export.web.scenes import Data, panels
from balasviz.teach.lessons.pages import Beat, Lesson, Scene


def _scene(scene: Scene) -> Data:
    return {"status": "", "panels": panels(scene.frame, scene.panels, scene.pointed), "views": {}}


def _beat(beat: Beat) -> Data:
    """Return a beat, one part of a lesson's page, as data: its text and scene before and after its question."""
    before, question = beat.before.lines, beat.question
    if question and question.kind == "why":  # The buttons show the answers, so the text need not list them.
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
    """Return the lesson's HTML. The browser keeps progress under `name`, and `command` opens it in a terminal."""
    pages = [{"title": one.title, "beats": list(map(_beat, one.beats))} for one in lesson.pages]
    data = {"name": name, "command": command, "prerequisites": lesson.prerequisites, "pages": pages}
    methods = [one.beats[0].opening.frame.replay.run.method for one in lesson.pages]
    scenes = [scene for one in lesson.pages for beat in one.beats for _, scene in beat.views()]
    own_files = [path for scene in scenes for path in scene.frame.replay.view.web_files]
    return page("lesson", lesson.title, data, own_files, glossary=glossary(methods))
