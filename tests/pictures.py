"""Draw the frames of a run without the app."""

from helpers import run_of

from balasviz.scene.canvas import Canvas
from balasviz.scene.cursor import Cursor
from balasviz.scene.layout import Box
from balasviz.scene.panels import Window
from balasviz.scene.replay import Replay
from balasviz.scene.spans import text_of


def replay_of(problem, flags=""):
    replay = Replay(run_of(problem, flags))
    replay.timeline.advance()
    replay.finish_slow_work()
    return replay


def frames(replay, detail=False, hold=False):
    cursor = Cursor(replay, detail, hold)
    yield cursor.frame()
    while cursor.forward():
        yield cursor.frame()


def frame_at(replay, number, detail=0):
    cursor = Cursor(replay, bool(detail))
    cursor.go(number)
    for _ in range(detail - 1):
        cursor.forward()
    return cursor.frame()


def drawn(frame, size):
    """Each panel on show, with its window, its page, and its lines on the screen."""
    view, shown = frame.replay.view, {}
    for name, box in view.layout(frame, Box(0, 1, size[0], size[1] - 3)).items():
        canvas = Canvas(*size)
        window = canvas.window(box)
        panel = view.slots(frame)[name].panel(window)
        page = canvas.draw(name, box, panel, window)
        shown[name] = panel, window, page, [text_of(line).strip() for line in canvas.lines() if line]
    return shown


KITCHEN = """min 6oven+2urn+4grill+7hob
st
cash: 6oven + 2urn + 4grill + 7hob <= 7 + t
food: 5oven + 3urn + 5grill + 5hob >= 8
stages t = 0, 1, 2"""


def text(frame, name, width=78, height=30):
    window = Window(width, height)
    return "\n".join(map(text_of, frame.replay.view.slots(frame)[name].panel(window).draw(window).lines))
