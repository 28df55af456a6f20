"""The side panels of shifting units: Test II as in the paper's Table 3, a combination's ancestors, and class sizes."""

from functools import cache
from typing import TypeAlias

from balasviz.explain.words import braces
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.classes import Classes
from balasviz.methods.shifting.combinations import shifted
from balasviz.methods.shifting.legend import TableWithLegend, legend_lines
from balasviz.methods.shifting.lost_set import Trial
from balasviz.methods.shifting.spelling import spelled
from balasviz.methods.shifting.story import TrialCaption
from balasviz.methods.shifting.trial_text import supposition
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Listing, Panel, Prose, Window, listing
from balasviz.scene.spans import Line, Span, cells, shortened, width_of

ShiftFrame: TypeAlias = Frame[Step, TrialCaption]

_LETTERS = {
    "P": "up to the tested unit",
    "Q": "right of it",
    "F": "forced to 1",
    "G": "must be 0",
    "J": "units in Q to place",
    "K": "their best positions",
    "N": "their other choices",
    "E": "units already placed",
}
_COMPARISON = "best slack = d - u: it is d without the units J, which lower it by u"


def _test_line(frame: ShiftFrame, trial: Trial, k: int) -> Line:
    """Return the cells of line k of Test II, in the symbols of the paper's Table 3. Highlight the last line shown."""
    line, last = trial.lines[k], k + 1 == frame.caption.lines
    marks = dict.fromkeys(line.places, Span("N ", "quiet"))
    marks |= dict.fromkeys(line.excluded, Span("G ", "excluded"))
    marks |= dict.fromkeys(line.chosen, Span("K ", "one")) | dict.fromkeys(line.forced, Span("F ", "forced"))
    spans = [
        Span(f" {line.i}", "strong"),
        Span(shortened(frame.words.form.constraints[line.constraint].label, 12)),
        *(marks.get(j, Span("")) for j in range(frame.words.form.n + 1)),
        Span(braces(line.unspent).replace(" ", "")),
        Span(braces(line.spent).replace(" ", "")),
        Span(str(line.least_sum)),
        Span(">", "solution") if line.least_sum > line.allowed_sum else Span("≤"),
        Span(str(line.allowed_sum)),
        Span(str(line.reach), "violated" if line.reach < 0 else ""),
    ]
    return [span.plus("cross") for span in spans] if last else spans


def test_two_panel(frame: ShiftFrame, window: Window) -> Panel:
    """Return a table of the lines of Test II that the frame's caption shows, or a placeholder if it shows none."""
    caption, step = frame.caption, frame.step
    if caption.trial < 0 or not caption.lines:
        idle = "Test II asks whether the constraints force one shift. It runs only if there is a choice of shifts."
        return Prose("Test II", [[Span(idle, "quiet")]])
    trial, positions = step.decision.trials[caption.trial], range(frame.words.form.n + 1)
    parts = [Span("P " if j <= trial.unit else "Q ", "quiet") for j in positions]
    units = [
        Span(f"[{j}]" if j == trial.unit else f"{j} ", "one strong" if j in (0, *trial.units) else "quiet")
        for j in positions
    ]
    after = [Span(name, "strong") for name in ("J", "E", "u", "", "d", "slack")]
    head = [
        [Span(""), Span("position", "quiet"), *parts, *[Span("")] * (len(after) - 1), Span("best", "strong")],
        [Span(" line", "strong"), Span("constraint", "strong"), *units, *after],
    ]
    rows = [_test_line(frame, trial, k) for k in range(len(trial.lines))]
    widths = []
    for k in range(len(head[0])):
        widest = max(cells(row[k].text) for row in head + rows)
        widths.append(max(3, widest) if k - 2 in positions else widest + 1)  # Position 0 is in column 2.
    shown = {span.text.strip() for row in [*head, *rows[: caption.lines]] for span in row[2:]}
    legend = {letter: meaning for letter, meaning in _LETTERS.items() if letter in shown}
    return TableWithLegend(
        f"Test II on {spelled(trial.units, frame.words.form.n)}, if {supposition(trial.unit)}",
        widths,
        head,
        count=caption.lines,
        row=rows.__getitem__,
        pinned=(2, 4),
        focus=(caption.lines - 1, caption.lines - 1),
        focus_column=trial.unit + 3,
        footer=[Span(_COMPARISON, "quiet")],
        notes=legend_lines(legend, window.width),
    )


def descent_panel(frame: ShiftFrame, window: Window) -> Listing:
    """Return a panel that lists the shifts from x = 0 to the step's combination."""
    x = frame.step.combination
    chain: list[tuple[int, ...]] = [()]
    for arrival in x.route:
        chain.append(shifted(chain[-1], arrival - 1))
    names = [Span(spelled(units, frame.words.form.n), "one" if units == x.units else "") for units in chain]
    title = "The shifts that led here"
    if window.height == 1:
        line = [span for name in names for span in (Span(" → ", "quiet"), name)][1:]
        return Listing(title, 1, lambda _: line, focus_end=width_of(line))
    moves = ["no units", *(f"shift {j - 1} → {j}" if j > 1 else "new unit" for j in x.route)]
    lines = [[name, Span(f"  {move}", "quiet")] for name, move in zip(names, moves, strict=True)]
    return Listing(title, len(lines), lines.__getitem__, len(lines) - 1)


@cache
def _possible_sizes(n: int, last: int) -> list[int]:
    """Return, for each class p from 0 to `last`, how many subsets of the positions 1 to n add up to p."""
    counts = [1] + [0] * last
    for position in range(1, min(n, last) + 1):
        for p in range(last, position - 1, -1):
            counts[p] += counts[p - position]
    return counts


def sizes_panel(frame: ShiftFrame, classes: Classes, window: Window) -> Listing:
    """Return a chart of the combinations made in each class so far (█), against all that the class could hold (░)."""
    last = frame.step.state.p
    made = [len(location.rows) for location in classes.reached[: last + 1]]
    possible = _possible_sizes(classes.run.form.n, last)
    figures = [f"{count:,} of {most:,}" for count, most in zip(made, possible, strict=True)]
    figure_width, label_width = max(map(len, figures)), len(str(last))
    scale = min(2, max(2, window.width - figure_width - label_width - 11) / max(possible))

    def line(p: int) -> Line:
        length = max(1, round(made[p] * scale))
        bar = [Span("█" * length, "one"), Span("░" * (round(possible[p] * scale) - length), "quiet")]
        label = Span(f"class {p:>{label_width}}: ", "key" if p == last else "quiet")
        return [label, Span(f"{figures[p]:>{figure_width}} "), *bar]

    title = "Combinations made"
    if window.height == 1:
        return listing(title, [[Span(f"{figures[last]} in class {last}")]])
    legend, total = "█ made  ░ never made", f"  In all, {sum(made):,} of {sum(possible):,} were made"
    footer = [Span(legend + total if len(legend + total) + 7 <= window.width else legend, "quiet")]
    return Listing(title, last + 1, line, last, footer=footer)
