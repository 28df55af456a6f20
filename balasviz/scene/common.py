"""What every view has: the heading, the explanation, the pseudocode, the solutions and the timeline."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import islice

from balasviz.explain.caption import Caption
from balasviz.scene.bars import figure_lines
from balasviz.scene.frame import Frame
from balasviz.scene.graphics import UNBOUNDED, Text
from balasviz.scene.panels import Listing, Prose, listing
from balasviz.scene.spans import Line, Span, width_of, wrap

_MOST_SUMMED_UP = 200
_MOST_WRAPPED = 30  # in a longer list, a solution keeps to one line, which scrolls
_BARS_TITLE = "The sum, drawn"
_INDENT = "    "


def status(frame: Frame) -> str:
    best = frame.scores.best
    place = "the end" if frame.final else f"step {frame.number:,}"
    if best is not None:
        return f"{place} · best z = {frame.words.z(best)}"
    return f"{place} · no solution" if frame.final else f"{place} · no solution yet"


def _told(caption: Caption, width: int) -> list[Line]:
    return [[Span(caption.text)], *figure_lines(caption.figures, width - 2)]


def lines_needed(caption: Caption, width: int) -> int:
    return sum(len(wrap(line, width - 2)) for line in _told(caption, width))


def why_panel(frame: Frame, footer: Line, width: int) -> Prose:
    if frame.reply:
        return Prose(
            frame.reply.title,
            [[Span(frame.reply.text, "strong")], [Span(frame.caption.text, "quiet")]],
            footer,
        )
    if not frame.final:
        return Prose(frame.caption.title, _told(frame.caption, width), footer)
    answer, words = frame.replay.timeline.answer(), frame.words
    lines = [[Span(frame.replay.story.report.headline(answer), "strong")]]
    lines += [
        [Span("★ ", "solution"), Span(words.solution_line(found))]
        for found in islice(answer.solutions, _MOST_SUMMED_UP)
    ]
    if len(answer.solutions) > _MOST_SUMMED_UP:
        lines.append([Span("`balasviz solve` lists the rest.", "quiet")])
    return Prose("The answer", lines)


def why_graphic(frame: Frame, footer: Line) -> Text:
    if frame.final or frame.reply:
        panel = why_panel(frame, footer, UNBOUNDED.width)
        return Text(panel.title, panel.footer, panel.lines)
    return Text(frame.caption.title, footer, [[Span(frame.caption.text)]], frame.caption.figures)


def bars_graphic(frame: Frame) -> Text:
    return Text(_BARS_TITLE, [], [], frame.caption.figures)


def bars_panel(frame: Frame, width: int) -> Listing:
    """The explanation's figures alone, for a lesson that has words of its own."""
    return listing(_BARS_TITLE, figure_lines(frame.caption.figures, width - 2))


def code_panel(frame: Frame) -> Listing:
    now = None if frame.final else frame.caption.line
    steps = enumerate(frame.replay.story.pseudocode)
    lines = [[Span(f"▶ {text}", "key")] if k == now else [Span(f"  {text}", "quiet")] for k, text in steps]
    return listing(f"Algorithm · {frame.replay.story.name}", lines, now or 0)


def solutions_panel(frame: Frame, width: int) -> Listing:
    scores = frame.scores

    def line(k: int) -> Line:
        found = scores.log[k]
        best = found.z == scores.best
        return [
            Span("★ " if best else "  ", "solution"),
            Span(frame.words.solution_line(found), "" if best else "quiet"),
        ]

    count = len(scores.log)
    title = f"Solutions so far · {scores.total:,}"
    if 0 < count <= _MOST_WRAPPED and width_of(line(count - 1)) > width:
        parts = [(k, part) for k in range(count) for part in _hanging(line(k), width)]
        return Listing(
            title,
            len(parts),
            lambda at: parts[at][1],
            len(parts) - 1,
            target=lambda at: scores.log[parts[at][0]].step,
        )
    return Listing(title, count, line, max(count - 1, 0), target=lambda k: scores.log[k].step)


def _hanging(line: Line, width: int) -> list[Line]:
    """Wrapped, with its first span hanging in the margin."""
    mark, *rest = line
    first, *others = wrap(rest, max(1, width - len(_INDENT)))
    return [[mark, *first], *([Span(_INDENT), *other] for other in others)]


def timeline_step(frame: Frame, x: int, width: int) -> int:
    """The step under a cell of the timeline."""
    timeline = frame.replay.timeline
    step = round(min(max(x - 1, 0) / (width - 3), 1) * timeline.count)
    return step if timeline.finished else min(step, timeline.count - 1)


def timeline_line(frame: Frame, width: int, shows_ahead: bool = True) -> Line:
    timeline, length = frame.replay.timeline, width - 3
    count = timeline.count
    here = length if frame.final else frame.number * length // count

    def any_in(events: Sequence[int], cell: int) -> bool:
        k = bisect_left(events, -(-cell * count // length))
        return k < len(events) and events[k] * length // count == cell

    line = [Span(" ")]
    for cell in range(length + 1):
        if cell == here:
            span = Span("◆", "key")
        elif cell == length:
            span = Span("●" if timeline.finished else "…", "quiet")
        elif any_in(timeline.solutions, cell) and (shows_ahead or cell < here):
            span = Span("★", "solution")
        elif any_in(timeline.landmarks, cell):
            span = Span("┃", "quiet")
        else:
            span = Span("━", "focus") if cell < here else Span("─", "border")
        if span.role == line[-1].role:
            span = Span(line.pop().text + span.text, span.role)
        line.append(span)
    return line
