"""The partial solution Γ on the screen, as a panel or as a single line."""

from balasviz.explain.words import Words
from balasviz.methods.enumeration.gamma import entry_text, variable_and_status
from balasviz.methods.enumeration.run import SearchStep
from balasviz.problem.standard import Integers
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Listing, Prose, Window, listing
from balasviz.scene.spans import Line, Span, cells, width_of

_WIDTH_FOR_LABELS = 34  # A panel at least this wide shows Γ on two lines, labelled "now" and "next".


def _entry_span(words: Words, entry: int, short: bool = False, is_new: bool = False) -> Span:
    """Return an entry of Γ, styled by its status. `short` abbreviates a long name, and `is_new` highlights it."""
    _, status = variable_and_status(entry, words.form.n)
    return Span(entry_text(words, entry, short), f"{status} changed" if is_new else status)


def _entries(words: Words, gamma: Integers, previous: Integers) -> Line:
    """Return the entries of Γ with spaces between, highlighted from the first that differs from the `previous` Γ."""
    line, is_new = [], False
    for k, entry in enumerate(gamma):
        is_new = is_new or k >= len(previous) or entry != previous[k]
        line += [_entry_span(words, entry, is_new=is_new), Span(" ")]
    return line or [Span("∅ ", "quiet")]


def gamma_line(frame: Frame[SearchStep], width: int, with_nu: bool) -> Line:
    """Return "Γ = 3, -2" for a panel's border, with ν if asked. If `width` is too small, drop the earliest entries."""
    branch = frame.step.state.branch
    ending = [Span(f" · ν = {branch.nu[-1]}", "quiet")] if with_nu else []
    entries = [_entry_span(frame.words, entry, short=True) for entry in branch.gamma]
    line = [entries.pop() if entries else Span("∅")]
    room = width - len("Γ = ") - width_of(line) - width_of(ending)
    while entries and cells(entries[-1].text) + len(", …, " if len(entries) > 1 else ", ") <= room:
        line[:0] = [entries.pop(), Span(", ")]
        room -= width_of(line[:2])
    return [Span("Γ = …, " if entries else "Γ = "), *line, *ending]


def gamma_panel(frame: Frame[SearchStep], window: Window, with_nu: bool) -> Listing | Prose:
    """Return the panel that shows Γ at the start of the step, and also after the move once that has been told."""
    words, branch, moved = frame.words, frame.step.state.branch, frame.step.moved
    now, after = _entries(words, branch.gamma, branch.gamma), []
    if frame.caption.moved:
        gamma = moved.branch.gamma
        after = [Span("the end", "quiet")] if moved.done else _entries(words, gamma, previous=branch.gamma)
    if window.height == 2 or (window.width >= _WIDTH_FOR_LABELS and window.height > 1):
        lines = [[Span("now  ", "quiet"), *now], [Span("next ", "quiet"), *after]]
    else:
        lines = [[*now, Span("→ ", "quiet"), *after] if after else now]
    title = f"Γ · level {branch.level}" if frame.knows("level") else "Γ"
    if with_nu and frame.knows("ν"):
        title += f" · ν {branch.nu[-1]}"
    if window.height > 2:
        return Prose(title, lines)
    return listing(title, lines, focus_end=max(map(width_of, lines)))
