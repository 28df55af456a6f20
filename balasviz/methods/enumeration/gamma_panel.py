"""Γ, before and after the move: as a panel, and in a line."""

from balasviz.explain.words import Words
from balasviz.methods.enumeration.gamma import entry_text
from balasviz.methods.enumeration.run import SearchStep
from balasviz.problem.standard import Integers
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Listing, Prose, Window, listing
from balasviz.scene.spans import Line, Span, cells, width_of

_TWO_LINES = 34  # a panel at least this wide labels its lines


def _entries(words: Words, gamma: Integers, unchanged: int, short: bool = False) -> Line:
    line = []
    for k, j in enumerate(gamma):
        role = "one" if j > 0 else "zero" if j >= -words.form.n else "aside"
        line += [Span(entry_text(words, j, short), f"{role} changed" if k >= unchanged else role), Span(" ")]
    return line or [Span("∅ ", "quiet")]


def gamma_line(frame: Frame[SearchStep], width: int, with_nu: bool) -> Line:
    """For a border. Its earliest decisions give way."""
    branch = frame.step.state.branch
    ending = [Span(f" · ν = {branch.nu[-1]}", "quiet")] if with_nu else []
    entries = (
        _entries(frame.words, branch.gamma, len(branch.gamma), short=True)[::2]
        if branch.gamma
        else [Span("∅")]
    )
    room = width - width_of(ending) - len("Γ = ")
    line = [entries.pop()]
    room -= width_of(line)
    while entries and cells(entries[-1].text) + (5 if len(entries) > 1 else 2) <= room:
        line[:0] = [entries.pop(), Span(", ")]
        room -= width_of(line[:2])
    return [Span("Γ = …, " if entries else "Γ = "), *line, *ending]


def gamma_panel(frame: Frame[SearchStep], window: Window, with_nu: bool) -> Listing | Prose:
    words, branch, moved = frame.words, frame.step.state.branch, frame.step.moved
    now, after = _entries(words, branch.gamma, len(branch.gamma)), []
    if frame.caption.moved:
        gamma = moved.branch.gamma
        same = next(
            (k for k, (a, b) in enumerate(zip(branch.gamma, gamma, strict=False)) if a != b),
            len(branch.gamma),
        )
        after = [Span("the end", "quiet")] if moved.done else _entries(words, gamma, same)
    if window.height == 2 or (window.width >= _TWO_LINES and window.height > 1):
        lines = [[Span("now  ", "quiet"), *now], [Span("next ", "quiet"), *after]]
    else:
        lines = [[*now, Span("→ ", "quiet"), *after] if after else now]
    title = f"Γ · level {branch.level}" if frame.knows("level") else "Γ"
    if with_nu and frame.knows("ν"):
        title += f" · ν {branch.nu[-1]}"
    if window.height > 2:
        return Prose(title, lines)
    return listing(title, lines, focus_end=max(map(width_of, lines)))
