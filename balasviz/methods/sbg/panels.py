"""The panels that only SBG has: the stages, the two tapes, and the result."""

from typing import TypeAlias

from balasviz.methods.sbg.algorithm import Step
from balasviz.methods.sbg.captions import StagedCaption
from balasviz.methods.sbg.record import Record
from balasviz.methods.sbg.run import MOST_RESTART_STEPS, StageAnswer
from balasviz.methods.sbg.words import StagingWords
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Listing, Table, Window, listing
from balasviz.scene.spans import Line, Span, cells, shortened, width_of

SbgFrame: TypeAlias = Frame[Step, StagedCaption]

_ROLES = {"add": "one", "out": "zero", "sol": "solution", "gap": "aside"}
_BAR = 16


def stages_panel(frame: SbgFrame, words: StagingWords, window: Window) -> Listing:
    state, stages = frame.step.state, words.plan.stages
    cycle = Span(" replaying (φ)" if frame.step.element else " searching (ψ)", "key")
    line = [
        Span(f" {words.stage(stage.value)}{' ✓' if k < state.stage else ''} ", "quiet")
        for k, stage in enumerate(stages)
    ]
    line[state.stage] = Span(f"[stage {state.stage + 1}: {words.present_stage(state)}]", "changed")
    if width_of([*line, cycle]) >= window.width:
        line = [Span(f"[stage {state.stage + 1} of {len(stages)}: {words.present_stage(state)}]", "changed")]
    return listing("Stages", [[*line, cycle]])


class _TapeView:
    """The part of a record around its head, in words and as the paper's numbers."""

    def __init__(
        self, words: StagingWords, record: Record, head: int, lit: range, width: int, writing: bool
    ) -> None:
        self.texts, self.numbers = [Span("")], [Span("")]

        def size(k: int) -> int:
            return 1 + cells(words.element(record[k]))

        # From the one after the head, back as far as there is room.
        first, room = min(head + 2, len(record)), width - (5 if writing else 3)
        while first > 0:
            dots = 1 if first > 1 else 0
            if first <= head and size(first - 1) + dots > room:
                break
            first -= 1
            room -= size(first)
        if first > 0:
            self.add(Span("…", "quiet"), "")
        for k in range(first, min(len(record), first + width // 6 + 1)):
            element = record[k]
            span = Span(words.element(element), _ROLES[element.kind])
            if k in lit:
                span = span.plus("changed")
            elif k < lit.start and not writing:
                span = span.plus("quiet")
            self.add(Span("▶" if k in lit and not writing else " ", "key"), "")
            self.add(span, str(element.number(words.form.n)))
        if writing and head >= len(record) - 1:
            self.add(Span(" ▮", "key"), "")

    def add(self, span: Span, number: str) -> None:
        self.texts.append(span)
        self.numbers.append(Span(number.center(cells(span.text)), "quiet"))

    def lines(self, name: str) -> list[Line]:
        return [[Span(f"{name} ", "strong"), *self.texts], [Span("  "), *self.numbers]]


def tapes_panel(frame: SbgFrame, words: StagingWords, window: Window) -> Listing:
    """Scrolling, either way, moves both windows along their tapes."""
    step, state, moved = frame.step, frame.step.state, frame.caption.moved
    width = window.width - 2 if window.ascii else window.width
    psi = step.moved.psi if moved else state.psi
    ending = moved and step.moved.done and step.after.stage > state.stage
    shift = max(-max(state.head, len(psi)), min(window.down + window.right, len(state.phi) - 1 - state.head))
    lit = range(0)
    if moved:
        lit = range(len(psi)) if ending else step.written_at
    at_head = range(state.head, state.head + 1)
    phi_view = _TapeView(words, state.phi, max(0, state.head + shift), at_head, width, writing=False)
    psi_view = _TapeView(words, psi, max(0, len(psi) - 1 + shift), lit, width, writing=True)
    lines = phi_view.lines("Φ") + psi_view.lines("Ψ")
    arriving = state.stage and step.begins_stage and state.zone is None and not state.capped
    if arriving and frame.progress < 1:  # the old Ψ rises into Φ's place
        rise = int(frame.progress * 3)
        lines = [[] for _ in range(4)]
        lines[2 - rise : 4 - rise] = phi_view.lines("Φ" if rise == 2 else "Ψ")
    panel = listing(
        f"Φ is read ({state.head + 1:,} of {len(state.phi):,}) · Ψ is written ({len(psi):,})", lines
    )
    panel.scrolled = shift
    if ending:
        panel.footer = [Span("↑ this Ψ becomes the next Φ", "key")]
    elif arriving:
        panel.footer = [Span(f"Φ was the Ψ of stage {state.stage}", "key")]
    return panel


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
        name, bars = Span(f" {words.stage(stage.value)}"), Span(f"{length:<{bar}}", "one")
        best = Span("-" if stage.best is None else words.z(stage.best), "solution")
        found = Span(" ".join(words.solution(one.ones) for one in stage.solutions[:8]) or "none")
        rows.append([name, best, bars, Span(f"{stage.tested:,}"), cost(slice(k, k + 1)), found])
    tested = Span(f"{sum(stage.tested for stage in stages):,}", "strong")
    rows.append(
        [Span(" in all", "strong"), Span(""), Span(""), tested, cost(slice(None)).plus("strong"), Span("")]
    )
    widths = [max(cells(row[k].text) for row in rows) + 1 for k in range(5)]
    widths[2] = bar + 1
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
        footer=[Span("steps tested: staged; restarting", "quiet")],
    )
