"""The last panel of SBG, with each stage's answer and the steps that staging saved against restarting."""

from typing import TypeAlias

from balasviz.methods.enumeration.sbg.panels import SbgFrame
from balasviz.methods.enumeration.sbg.run import MOST_RESTART_STEPS, StageAnswer
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.problem.errors import counted
from balasviz.scene.panels import Table
from balasviz.scene.spans import Line, Span, cells, shortened

# The list is None until it has been counted. A stage's count is None if it passed MOST_RESTART_STEPS.
RestartCounts: TypeAlias = list[int | None] | None

ABOUT_RESULT = (
    "The table gives each stage's answer. It also counts the steps that staging spent on searching, and the steps "
    "that a new search for each stage would take. Steps that only replay a note are not counted."
)
_LONGEST_BAR = 16
_MOST_SOLUTIONS = 8  # A row lists at most so many.


def _savings_chart(staged: int, restarts: RestartCounts, width: int) -> list[Line]:
    """Return two bars and a sentence that compare the `staged` steps of SBG with solving each stage from scratch."""
    if restarts is None:
        return [[Span("Counting the steps that a new search for each stage would take…", "quiet")]]
    restarted = sum(count or MOST_RESTART_STEPS for count in restarts)
    over = "over " if None in restarts else ""
    longest, most = min(width - 28, 60), max(staged, restarted, 1)
    lines, bars = [], [("staging", staged, "", "one"), ("restarting", restarted, over, "quiet")]
    for label, count, prefix, role in bars:
        bar = Span("█" * max(1, round(count * longest / most)), role)
        lines.append([Span(f"{label:<11}"), bar, Span(f" {prefix}{count:,}")])
    if staged < restarted:
        saved, total = f"{over}{restarted - staged:,}", f"{over}{counted(restarted, 'step')}"
        text = f"Restarting the search at each stage would take {total} of searching. Staging saved {saved} of them."
    elif over:
        text = "One of the restarted searches was stopped early, so the two cannot be compared."
    elif staged == restarted:
        text = "Staging took as many steps as restarting the search at each stage."
    else:
        lost = counted(staged - restarted, "step")
        text = f"Staging took {lost} more than restarting, because it must also test for later stages."
    return [*lines, [Span(text, "strong")]]


def _objective_bars(words: StagingWords, stages: list[StageAnswer], length: int) -> list[str]:
    """Return a bar of at most `length` blocks for each stage's best objective value, or "" if it has no solution."""
    values = [None if stage.best is None else words.form.user_objective(stage.best) for stage in stages]
    known = [value for value in values if value is not None]
    low, high = min([0, *known]), max([0, *known])
    span = high - low or 1
    return ["" if value is None else "█" * max(1, round((value - low) * length / span)) for value in values]


def _restart_cell(restarts: RestartCounts) -> Span:
    """Return the sum of these step counts, with ">" if a count was cut short, or "…" if they are not known yet."""
    if restarts is None:
        return Span("…", "quiet")
    total = sum(count or MOST_RESTART_STEPS for count in restarts)
    return Span(f">{total:,}" if None in restarts else f"{total:,}")


def result_panel(
    frame: SbgFrame, words: StagingWords, stages: list[StageAnswer], restarts: RestartCounts, width: int
) -> Table:
    """Return a table of each stage's best z, steps and solutions, with a row of totals.

    `restarts` has the steps that each stage takes when solved from scratch, or is None while they are counted.
    """
    length = min(_LONGEST_BAR, width // 5)
    listed = "new solutions" if frame.replay.run.find == "feasible" else "best solutions"
    name = words.stage
    rows = [[Span(text, "strong") for text in (" stage", "best z", "", "staging", "restarting", listed)]]
    for k, (stage, bar) in enumerate(zip(stages, _objective_bars(words, stages, length), strict=True)):
        best = Span("-" if stage.best is None else words.z(stage.best), "solution")
        row = [Span(f" {name(stage.value)}"), best, Span(bar.ljust(length), "one"), Span(f"{stage.tested:,}")]
        found = " ".join(words.combination(solution.ones) for solution in stage.solutions[:_MOST_SOLUTIONS])
        rows.append([*row, _restart_cell(restarts and restarts[k : k + 1]), Span(found or "none")])
    tested = sum(stage.tested for stage in stages)
    totals = [Span(f"{tested:,}", "strong"), _restart_cell(restarts).plus("strong")]
    rows.append([Span(" total", "strong"), Span(""), Span(""), *totals, Span("")])

    widths = [max(cells(row[k].text) for row in rows) + 1 for k in range(len(rows[0]) - 1)]
    widths[2] = length + 1
    if not frame.knows("z"):  # A lesson has not introduced z yet, so hide z and its bar.
        widths[1:3] = 0, 0
        for row in rows:
            row[1:3] = Span(""), Span("")
    rest = max(0, width - sum(widths))  # The solutions get the rest of the width, if it is enough.
    for row in rows:
        text = "  " + shortened(row[-1].text, rest - 2) if rest > 15 else ""
        row[-1] = Span(text + " " * (rest - cells(text)), row[-1].role)
    return Table(
        "Stage by stage",
        [*widths, rest],
        head=rows[:1],
        count=len(stages),
        row=lambda k: rows[k + 1],
        foot=rows[-1:],
        pinned=(6, 0),
        footer=[Span("steps that only replay a note run no test, and are not counted", "quiet")],
        notes=_savings_chart(tested, restarts, width),
    )
