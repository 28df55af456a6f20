"""The last panel of SBG: each stage's answer, and what staging saved against restarting."""

from balasviz.methods.enumeration.sbg.panels import SbgFrame
from balasviz.methods.enumeration.sbg.run import MOST_RESTART_STEPS, StageAnswer
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.problem.errors import counted
from balasviz.scene.panels import Table
from balasviz.scene.spans import Line, Span, cells, shortened

_BAR = 16


def _saving(staged: int, costs: list[int | None] | None, width: int) -> list[Line]:
    if costs is None:
        return [[Span("Counting what restarting would take…", "quiet")]]
    restarted = sum(count or MOST_RESTART_STEPS for count in costs)
    more = "over " if None in costs else ""
    length, most = min(width - 28, 60), max(staged, restarted, 1)
    lines = [
        [
            Span(f"{label:<11}"),
            Span("█" * max(1, round(count * length / most)), role),
            Span(f" {prefix}{count:,}"),
        ]
        for label, count, prefix, role in (
            ("staging", staged, "", "one"),
            ("restarting", restarted, more, "quiet"),
        )
    ]
    if staged < restarted:
        verdict = f"Staging saved {more}{restarted - staged:,} of {more}{counted(restarted, 'tested step')}."
    elif staged == restarted or more:
        verdict = "Staging saved nothing here." if not more else "A restart was stopped before its end."
    else:
        verdict = f"Staging lost here, by {counted(staged - restarted, 'step')}: it must also test for later stages."
    return [*lines, [Span(verdict, "strong")]]


def _bars(words: StagingWords, stages: list[StageAnswer], length: int) -> list[str]:
    values = [None if stage.best is None else words.form.user_objective(stage.best) for stage in stages]
    known = [value for value in values if value is not None]
    low, high = min([0, *known]), max([0, *known])
    return [
        "" if value is None else "█" * max(1, round((value - low) * length / (high - low or 1)))
        for value in values
    ]


def result_panel(
    frame: SbgFrame,
    words: StagingWords,
    stages: list[StageAnswer],
    costs: list[int | None] | None,
    width: int,
) -> Table:
    """`costs` are those of restarting, once they have been counted."""

    def cost(part: slice) -> Span:
        if costs is None:
            return Span("…", "quiet")
        known = sum(count or MOST_RESTART_STEPS for count in costs[part])
        return Span(f">{known:,}" if None in costs[part] else f"{known:,}")

    bar, listed = min(_BAR, width // 5), "new solutions" if frame.replay.run.find == "feasible" else "optima"
    rows = [[Span(text, "strong") for text in (" stage", "best z", "", "tested", "restart", listed)]]
    for k, (stage, length) in enumerate(zip(stages, _bars(words, stages, bar), strict=True)):
        name, bars = (
            Span(f" {words.change(stage.value) if not frame.in_lesson else words.stage(stage.value)}"),
            Span(f"{length:<{bar}}", "one"),
        )
        best = Span("-" if stage.best is None else words.z(stage.best), "solution")
        found = Span(" ".join(words.combination(one.ones) for one in stage.solutions[:8]) or "none")
        rows.append([name, best, bars, Span(f"{stage.tested:,}"), cost(slice(k, k + 1)), found])
    tested = Span(f"{sum(stage.tested for stage in stages):,}", "strong")
    rows.append(
        [Span(" in all", "strong"), Span(""), Span(""), tested, cost(slice(None)).plus("strong"), Span("")]
    )
    widths = [max(cells(row[k].text) for row in rows) + 1 for k in range(5)]
    widths[2] = bar + 1
    if not frame.knows("z"):
        widths[1:3] = 0, 0
        for row in rows:
            row[1:3] = Span(""), Span("")
    widths.append(max(0, width - sum(widths)))
    for row in rows:
        text = "  " + shortened(row[5].text, widths[5] - 2) if widths[5] > 15 else ""
        row[5] = Span(text + " " * (widths[5] - cells(text)), row[5].role)
    return Table(
        "Stage by stage",
        widths,
        head=rows[:1],
        count=len(stages),
        row=lambda k: rows[k + 1],
        foot=rows[-1:],
        pinned=(6, 0),
        footer=[Span("steps that ran a test, with staging and without", "quiet")],
        notes=_saving(sum(stage.tested for stage in stages), costs, width),
    )
