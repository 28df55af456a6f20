"""The panels that BG and SBG share: the problem, the partial solution Γ, the tree and the map."""

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path

from typing_extensions import TypeVar

from balasviz.explain.ledger import Revealed
from balasviz.explain.words import Words, braces
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.gamma import entry_text, variable_and_status
from balasviz.methods.enumeration.run import SearchRun, SearchStep, SearchStepT
from balasviz.methods.enumeration.tree import SearchTree
from balasviz.problem.standard import Integers
from balasviz.scene.frame import Frame
from balasviz.scene.panels import Listing, Prose, Window, listing
from balasviz.scene.problem.marks import ExtraColumn, ExtraRow, Marks, SlackColumn
from balasviz.scene.problem.slot import table_slot
from balasviz.scene.problem.table import ProblemTable
from balasviz.scene.spans import Line, Span, cells, joined, width_of
from balasviz.scene.tree_view import TreeView
from balasviz.scene.view import FOOTER_WIDTH, Slot

C = TypeVar("C", bound=SearchCaption, default=SearchCaption)
_STATUS_MARKS = {"one": "1", "zero": "0", "aside": "~"}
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


def _decision_span(frame: Frame[SearchStep], entry: int) -> Span:
    """Return an entry of Γ as "x3=1" or "x3=0", or as "x3=~" if the variable is only set aside."""
    j, status = variable_and_status(entry, frame.words.form.n)
    name = frame.words.name(j) if frame.is_zoomed else frame.words.short_name(j)
    return Span(f"{name}={_STATUS_MARKS[status]}", status)


def _gamma_line(frame: Frame[SearchStep], width: int) -> Line:
    """Return the partial solution for a panel's border. If `width` is too small, drop the earliest entries.

    While a student predicts the step, it has the short form in which Γ is typed: "3, -2".
    """
    gamma, label = frame.step.state.branch.gamma, "partial solution (Γ): "
    if not gamma:
        return [Span(label, "quiet"), Span("all free (·)" if len(label) + 12 <= width else "empty")]
    if frame.caption.held:
        entries = [_entry_span(frame.words, entry, short=True) for entry in gamma]
        if len(label) + width_of(entries) + len(", ") * (len(entries) - 1) > width:
            label = "Γ = "
    else:
        entries = [_decision_span(frame, entry) for entry in gamma]

    line = [entries.pop()]
    room = width - len(label) - width_of(line)
    while entries and cells(entries[-1].text) + len(", …, " if len(entries) > 1 else ", ") <= room:
        line[:0] = [entries.pop(), Span(", ")]
        room -= width_of(line[:2])
    if room < (len("…, ") if entries else 0):  # Not even one entry fits beside the whole label.
        label = "Γ: "
    return [Span(label, "quiet"), Span("…, " if entries else ""), *line]


def _gamma_panel(frame: Frame[SearchStep], window: Window, with_nu: bool) -> Listing | Prose:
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


class SearchView(TreeView[SearchStepT, C]):
    run: SearchRun
    diagram: SearchTree[SearchStepT]
    web_files: Sequence[Path] = (Path(__file__).with_name("gamma.css"),)

    def own_slots(self, frame: Frame[SearchStepT, C]) -> dict[str, Slot]:
        """Return the usual panels, and for lessons also Γ and three forms of the problem's table."""

        def table(first_row: int, standard: bool = True) -> Slot:
            """Return a lesson's table of the problem. Row 0 is the objective, and `standard` uses the standard form."""
            height = len(self.run.rhs) - first_row + 5
            slot = table_slot(lambda: ProblemTable(frame, self.marks(frame), standard, first_row), height)
            return slot._replace(lessons_only=True)

        gamma = partial(_gamma_panel, frame, with_nu=self.shows_nu(frame.step))
        return {
            "gamma": Slot(gamma, height=4, lessons_only=True),
            "rows": table(first_row=0),
            **super().own_slots(frame),
            "constraints": table(first_row=1),  # Early lessons have not introduced the objective.
            "limits": table(first_row=1, standard=False),
        }

    def shows_nu(self, step: SearchStepT) -> bool:
        """Return whether ν, the number of levels that a backtrack would go up, may be shown at this step."""
        return True

    def revealed(self, frame: Frame[SearchStepT, C]) -> Revealed:
        caption = frame.caption
        return Revealed(caption.scored, caption.moved, caption.forced, caption.excluded)

    def slacks(self, frame: Frame[SearchStepT, C]) -> list[SlackColumn]:
        """Return the table's columns of slacks. They are taken after scoring once the caption has explained that."""
        step = frame.step
        return [SlackColumn("slack", "y", step.y if frame.caption.scored else step.state.branch.y)]

    def decided(self, frame: Frame[SearchStepT, C]) -> dict[int, Span]:
        marks = dict.fromkeys(frame.caption.excluded, Span("G", "excluded"))
        return marks | dict.fromkeys(frame.caption.forced, Span("F", "forced"))

    def marks(self, frame: Frame[SearchStepT, C]) -> Marks:
        """Return all that is written around the problem's table: the variables' statuses, slacks, v and highlights."""
        caption, branch, slacks = frame.caption, frame.step.state.branch, self.slacks(frame)
        entries = [variable_and_status(entry, self.run.form.n) for entry in branch.gamma]
        decided, choice, values = self.decided(frame), caption.choice, {}
        statuses = {j: Span(_STATUS_MARKS[status], status) for j, status in entries} | decided
        if choice:
            statuses[choice.variable] = Span("↓", "one changed")
        if choice and (frame.in_lesson or frame.shows_symbol("v")):
            for j, v in choice.v.items():
                values[j] = Span(str(v), "one changed" if j == choice.variable else "")
        # One extra column shows either each constraint's reach, or its weight in a surrogate constraint.
        extra = ExtraColumn("reach", "r", caption.reach) if self.run.search.tests else None
        if not (caption.reach if frame.in_lesson else frame.detail):
            extra = None
        if caption.surrogates:
            extra = ExtraColumn("weight", "w", caption.surrogates[-1].weights)
        is_tightened = slacks[0].values[0] + self.run.form.z(branch.ones) < self.run.rhs[0]
        return Marks(
            branch.ones,
            statuses,
            slacks,
            is_bounded=is_tightened or (frame.scores.best is not None and self.run.find != "feasible"),
            extra=extra,
            zeros=branch.zeros(self.run.form.n).difference(decided),
            lit_constraints=caption.lit_constraints,
            lit_coefficients=caption.cells,
            extra_rows=[ExtraRow(one.constraint, one.coefficients, one.slack) for one in caption.surrogates],
            lines_for_extra_rows=1 if "surrogate" in self.run.search.tests else 0,
            values=values,
            values_label="v",
            focus_variable=choice.variable if choice else 0,
            footer=lambda width: [] if frame.in_lesson else _gamma_line(frame, width),
        )

    def sets(self, frame: Frame[SearchStepT, C]) -> list[tuple[str, Integers, str]]:
        """Return the label, the variables and the style of each set that the tests have filled so far."""
        caption = frame.caption
        return [("forced to 1 (F)", caption.forced, "forced"), ("excluded (G)", caption.excluded, "excluded")]

    def footer(self, frame: Frame[SearchStepT, C], width: int = FOOTER_WIDTH) -> Line:
        """Return the key to the marks that this step puts under the variables' names, such as F and G."""
        sets = [one for one in self.sets(frame) if one[1]]
        if choice := frame.caption.choice:
            sets.append(("branch on (↓)", (choice.variable,), "one"))

        for name in self.words.name, self.words.short_name:
            line = joined([[Span(f"{label}: {_listed(map(name, js))}", role)] for label, js, role in sets])
            if width_of(line) <= width:
                return line
        return joined(
            [[Span(label, role)] for label, _, role in sets]
        )  # The problem's table has the variables.


def _listed(names: Iterable[str]) -> str:
    return braces(names).removeprefix("{").removesuffix("}")
