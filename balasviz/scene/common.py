"""The parts that every view has: the status, the explanation, the pseudocode, the solutions and the timeline."""

from bisect import bisect_left
from collections.abc import Collection, Sequence
from itertools import islice

from balasviz.explain.caption import Caption
from balasviz.scene.bars import figure_lines
from balasviz.scene.frame import Frame
from balasviz.scene.graphics import UNBOUNDED, Text
from balasviz.scene.map.cell_kinds import final_counts_text
from balasviz.scene.panels import Listing, Prose, Window, listing
from balasviz.scene.spans import Line, Span, width_of, wrap

_MOST_IN_ANSWER = 200  # The final answer lists at most this many solutions.
_ANSWER_LINES_IN_VIEW = 6
_MOST_WRAPPED = 30  # In a longer list, each solution keeps to one line, which scrolls sideways.
_INDENT = "    "
_TIMELINE_MARGINS = 3  # The timeline has a blank cell at each end, and one cell for the end of the run.


def status(frame: Frame, shown: Collection[str] | None = None) -> str:
    """Say where the run is, and its best z. Given the names of the panels on show, add what they leave out."""
    best = frame.scores.best
    place = "the end" if frame.final else f"step {frame.number:,}"
    if shown is not None and (note := frame.replay.view.heading_note(frame, shown)):
        place = f"{note} · {place}"
    if best is not None:
        return f"{place} · best z = {frame.words.z(best)}"
    return f"{place} · no feasible solution" if frame.final else f"{place} · no solution yet"


def _caption_lines(caption: Caption, width: int) -> list[Line]:
    return [[Span(caption.text)], *figure_lines(caption.figures, width - 2)]


def lines_needed(caption: Caption, width: int) -> int:
    """Return how many lines the caption's text and figures take in a panel of this inner width."""
    return sum(len(wrap(line, width - 2)) for line in _caption_lines(caption, width))


def why_panel(frame: Frame, footer: Line, width: int) -> Prose:
    """Return the panel that explains the step. It shows any reply instead, and at the end the answer."""
    if frame.reply:
        return Prose(frame.reply.title, [[Span(frame.reply.text, "strong")]], footer)
    if not frame.final:
        return Prose(frame.caption.title, _caption_lines(frame.caption, width), footer)
    answer, words = frame.replay.timeline.answer(), frame.words
    lines = [[Span(frame.replay.story.report.headline(answer), "strong")]]
    for found in islice(answer.solutions, _MOST_IN_ANSWER):
        lines.append([Span("★ ", "solution"), Span(words.solution_line(found))])
    if len(answer.solutions) > _MOST_IN_ANSWER:
        lines.append([Span("To list all the solutions, run `balasviz solve`.", "quiet")])
    if not frame.in_lesson:
        # The counts follow a short list of solutions, but must not be pushed out of view by a long one.
        place = len(lines) if len(lines) < _ANSWER_LINES_IN_VIEW else 1
        lines.insert(place, [Span(final_counts_text(frame))])
    return Prose("The answer", lines)


def with_extras(panel: Prose, frame: Frame, window: Window) -> Prose:
    """Fill the explanation's unused lines: a reply with the step's own text, and a step with its words' meanings."""
    extras = []
    if frame.reply:
        extras = [Span(f"Step {frame.number:,}: {frame.caption.text}", "quiet")]
    elif not frame.final:
        extras = [Span(meaning, "quiet italic") for meaning in frame.replay.story.meanings_for(frame.caption)]

    def height(line: Line) -> int:
        return len(wrap(window.in_charset(line), window.width - 2))

    unused = window.height - sum(map(height, panel.lines)) if extras else 0
    for extra in extras:
        if (needed := height([extra])) <= unused:
            panel.lines.append([extra])
            unused -= needed
    return panel


def height_needed(frame: Frame, width: int) -> int:
    """Return the height of a box of this width that shows the frame's explanation whole. Both include borders."""
    lines = why_panel(frame, [], width - 2).lines
    if frame.final:  # A long list of solutions may scroll.
        lines = lines[:_ANSWER_LINES_IN_VIEW]
    return sum(len(wrap(line, width - 4)) for line in lines) + 2


def why_graphic(frame: Frame, footer: Line) -> Text:
    """Return the explanation of the step for the web and for slides, which draw its figures themselves."""
    if frame.final or frame.reply:
        panel = why_panel(frame, footer, UNBOUNDED.width)
        return Text(panel.title, panel.footer, panel.lines)
    caption = frame.caption
    meanings = frame.replay.story.meanings_for(caption)
    return Text(caption.title, footer, [[Span(caption.text)]], caption.figures, meanings)


def code_panel(frame: Frame) -> Listing:
    story, active = frame.replay.story, None if frame.final else frame.caption.line
    lines = [
        [Span(f"▶ {text}", "key")] if k == active else [Span(f"  {text}", "quiet")]
        for k, text in enumerate(story.pseudocode)
    ]
    return listing("The algorithm", lines, focus=active or 0)


def solutions_panel(frame: Frame, width: int) -> Listing:
    """Return the list of the feasible solutions so far. A click on one goes to the step that found it."""
    log, title = frame.scores.log, f"Feasible solutions so far · {frame.scores.total:,}"

    def line(k: int) -> Line:
        is_best, text = log[k].z == frame.scores.best, frame.words.solution_line(log[k])
        return [Span("★ " if is_best else "  ", "solution"), Span(text, "" if is_best else "quiet")]

    count = len(log)
    if 0 < count <= _MOST_WRAPPED and width_of(line(count - 1)) > width:
        parts = [(part, log[k].step) for k in range(count) for part in _wrap_hanging(line(k), width)]
        return Listing(title, len(parts), lambda k: parts[k][0], len(parts) - 1, target=lambda k: parts[k][1])
    return Listing(title, count, line, max(count - 1, 0), target=lambda k: log[k].step)


def _wrap_hanging(line: Line, width: int) -> list[Line]:
    """Wrap the line to `width`. Its first span stays in the left margin, and the later lines are indented."""
    mark, *rest = line
    first, *others = wrap(rest, max(1, width - len(_INDENT)))
    return [[mark, *first], *([Span(_INDENT), *other] for other in others)]


def timeline_step(frame: Frame, x: int, width: int) -> int:
    """Return the number of the step under column `x` of a timeline that is `width` cells wide."""
    timeline = frame.replay.timeline
    step = round(min(max(x - 1, 0) / (width - _TIMELINE_MARGINS), 1) * timeline.count)
    return step if timeline.finished else min(step, timeline.count - 1)


def timeline_line(frame: Frame, width: int, shows_ahead: bool = True) -> Line:
    """Draw the run's progress bar. Unless `shows_ahead`, hide the stars of the solutions that are still to come."""
    timeline, length = frame.replay.timeline, width - _TIMELINE_MARGINS
    count = timeline.count
    here = length if frame.final else frame.number * length // count

    def has_event(events: Sequence[int], cell: int) -> bool:
        """Return whether any of the sorted step numbers in `events` falls in this cell of the timeline."""
        first_step = -(-cell * count // length)  # This division rounds up.
        k = bisect_left(events, first_step)
        return k < len(events) and events[k] * length // count == cell

    line = [Span(" ")]
    for cell in range(length + 1):
        if cell == here:
            span = Span("◆", "key")
        elif cell == length:
            span = Span("●" if timeline.finished else "…", "quiet")
        elif has_event(timeline.solution_steps, cell) and (shows_ahead or cell < here):
            span = Span("★", "solution")
        elif has_event(timeline.landmarks, cell):
            span = Span("┃", "quiet")
        else:
            span = Span("━", "focus") if cell < here else Span("─", "border")
        if span.role == line[-1].role:
            span = Span(line.pop().text + span.text, span.role)
        line.append(span)
    return line
