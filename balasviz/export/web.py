"""The web replay: recorded frames of the stepper's own panels, in one file that makes no request."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from html import escape
from importlib.resources import files

from balasviz.scene import common
from balasviz.scene.cursor import Cursor
from balasviz.scene.frame import Frame, Replay
from balasviz.scene.panels import Drawing, Panel, Prose, Table, Window
from balasviz.scene.spans import Line, Span, cells

_WINDOW = Window(width=100, height=1000)
_SMALL_WINDOWS = {
    "tree": Window(width=44, height=26),
    "map": Window(width=68, height=17),
    "why": Window(76, 1000),
}
_MOST_LINES = 60  # of a panel that grows with the run


class _Pool(dict[str, int]):
    """Most lines and panels repeat from frame to frame, so each is stored once."""

    def id(self, value: object) -> int:
        return self.setdefault(json.dumps(value, ensure_ascii=False, separators=(",", ":")), len(self))

    def as_json(self) -> str:
        return f"[{','.join(self)}]"


def _with_links(drawing: Drawing, y: int) -> Line:
    """A span that leads to step 4 gets the role to-4."""
    line, x = [], 0
    for span in drawing.lines[y]:
        goal = drawing.goal_at(x, y) if drawing.goal_at and span.text.strip() else None
        line.append(span.plus(f"to-{goal}") if isinstance(goal, int) else span)
        x += cells(span.text)
    return line


class _Recording:
    def __init__(self) -> None:
        self.roles, self.lines, self.panels = _Pool(), _Pool(), _Pool()
        self.side = _Pool()  # the names of the panels for the narrow column

    def line(self, line: Line) -> int:
        return self.lines.id([part for text, role in line for part in (text, self.roles.id(role.strip()))])

    def panel(self, name: str, panel: Panel) -> int:
        head: list[Line] = []
        targets: list[int] = []
        footer = panel.footer
        if isinstance(panel, Prose):
            kind, body = "prose", panel.lines
        elif isinstance(panel, Table):
            shown = range(max(0, panel.count - _MOST_LINES) if panel.grows else 0, panel.count)
            kind, head, body = "table", panel.head, [*map(panel.row, shown), *panel.foot]
            footer = [*(span for note in panel.notes for span in (*note, Span("\n"))), *footer]
        elif isinstance(panel, Drawing):
            kind, body = "picture", [_with_links(panel, y) for y in range(len(panel.lines))]
        else:
            shown = range(max(0, panel.count - _MOST_LINES), panel.count)
            kind, body = "list", list(map(panel.line, shown))
            targets = list(map(panel.target, shown)) if panel.target else []
        lines = [list(map(self.line, part)) for part in (head, body)]
        return self.panels.id([name, kind, panel.title, *lines, self.line(footer), targets])

    def frame(self, frame: Frame) -> list[object]:
        panels = []
        for name, slot in frame.replay.view.slots(frame).items():
            if slot.on_web and not slot.lessons_only:
                panels.append(self.panel(name, slot.panel(_SMALL_WINDOWS.get(name, _WINDOW))))
                if slot.at_side:
                    self.side.id(name)
        timeline = frame.replay.timeline
        event = frame.final or timeline.previous_event(frame.number + 1) == frame.number
        return [frame.position, common.status(frame), int(event), panels]


def _frames(replay: Replay, steps: range, detail: bool) -> Iterator[Frame]:
    cursor = Cursor(replay, detail)
    cursor.go(steps.start)
    while cursor.number in steps:
        yield replace(cursor.frame(), detail=True, is_recorded=True)
        if not cursor.forward():
            return


def web_page(replay: Replay, steps: range) -> str:
    if replay.timeline.finished and not replay.view.summed_up:
        replay.view.sum_up(lambda: True)
    recording = _Recording()
    frames = [
        [recording.frame(frame) for frame in _frames(replay, steps, detail)] for detail in (False, True)
    ]
    pools = ",".join(f'"{name}":{pool.as_json()}' for name, pool in vars(recording).items())
    data = f'{{{pools},"frames":{json.dumps(frames, ensure_ascii=False, separators=(",", ":"))}}}'
    terms = [entry for entries in replay.run.method.glossary.values() for entry in entries]
    assets = files("balasviz.export") / "assets"
    parts = {
        "TITLE": escape(replay.story.heading),
        "GLOSSARY": "".join(
            f"<dt>{escape(term)}</dt><dd>{escape(meaning)}</dd>" for term, meaning, _ in terms
        ),
        "DATA": data.replace("<", "\\u003c"),
        "STYLE": (assets / "replay.css").read_text(encoding="utf-8"),
        "SCRIPT": (assets / "replay.js").read_text(encoding="utf-8"),
    }
    return re.sub(
        r"\{\{([A-Z]+)\}\}", lambda slot: parts[slot[1]], (assets / "replay.html").read_text(encoding="utf-8")
    )
