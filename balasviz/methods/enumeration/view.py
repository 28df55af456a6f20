"""The view that the tree searches share: the problem, Γ, the tree and the map."""

from collections.abc import Sequence
from pathlib import Path

from typing_extensions import TypeVar

from balasviz.explain.ledger import Revealed
from balasviz.explain.words import braces
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.gamma_panel import gamma_line, gamma_panel
from balasviz.methods.enumeration.run import SearchRun, SearchStepT
from balasviz.methods.enumeration.tree import SearchTree
from balasviz.problem.standard import Integers
from balasviz.scene.frame import Frame
from balasviz.scene.problem.marks import Extra, ExtraRow, Figures, Marks
from balasviz.scene.problem.slot import table_slot
from balasviz.scene.problem.table import ProblemTable
from balasviz.scene.spans import Line, Span, joined
from balasviz.scene.tree_view import TreeView
from balasviz.scene.view import Slot

C = TypeVar("C", bound=SearchCaption, default=SearchCaption)


class SearchView(TreeView[SearchStepT, C]):
    run: SearchRun
    diagram: SearchTree[SearchStepT]
    web_files: Sequence[Path] = (Path(__file__).with_name("gamma.css"),)

    def own_slots(self, frame: Frame[SearchStepT, C]) -> dict[str, Slot]:
        rows = len(self.run.rhs)

        def table(first_row: int, standard: bool = True) -> Slot:
            slot = table_slot(
                lambda: ProblemTable(frame, self.marks(frame), standard, first_row), rows + 5 - first_row
            )
            return slot._replace(lessons_only=True)

        return {
            "gamma": Slot(
                lambda window: gamma_panel(frame, window, self.shows_nu(frame.step)), 4, lessons_only=True
            ),
            "rows": table(first_row=0),
            **super().own_slots(frame),
            "constraints": table(first_row=1),  # for lessons that have not met the objective yet
            "limits": table(first_row=1, standard=False),
        }

    def shows_nu(self, step: SearchStepT) -> bool:
        return True

    def revealed(self, frame: Frame[SearchStepT, C]) -> Revealed:
        caption = frame.caption
        return Revealed(caption.scored, caption.moved, caption.forced, caption.excluded)

    def slacks(self, frame: Frame[SearchStepT, C]) -> list[Figures]:
        step = frame.step
        return [Figures("spare", "y", step.y if frame.caption.scored else step.state.branch.y)]

    def decided(self, frame: Frame[SearchStepT, C]) -> dict[int, Span]:
        """By the tests."""
        marks = dict.fromkeys(frame.caption.excluded, Span("G", "excluded"))
        return marks | dict.fromkeys(frame.caption.forced, Span("F", "forced"))

    def _statuses(self, frame: Frame[SearchStepT, C]) -> dict[int, Span]:
        n, known = self.run.form.n, {}
        for j in frame.step.state.branch.gamma:
            if j > 0:
                known[j] = Span("1", "one")
            elif j >= -n:
                known[-j] = Span("0", "zero")
            else:
                known[-j - n] = Span("~", "aside")
        return known | self.decided(frame)

    def marks(self, frame: Frame[SearchStepT, C]) -> Marks:
        caption, branch, slacks = frame.caption, frame.step.state.branch, self.slacks(frame)
        statuses, values, choice = self._statuses(frame), {}, caption.choice
        if choice:
            statuses[choice.variable] = Span("↓", "one changed")
            for j, value in zip(choice.candidates, choice.values, strict=True):
                values[j] = Span(str(value), "one changed" if j == choice.variable else "")
        extra = Extra("reach", "r", caption.reach) if self.run.search.tests else None
        if frame.in_lesson and not caption.reach:
            extra = None
        if caption.surrogates:
            extra = Extra("times", "w", caption.surrogates[-1].weights)
        is_below_largest = slacks[0].values[0] + self.run.form.z(branch.ones) < self.run.rhs[0]
        with_nu = frame.detail and self.shows_nu(frame.step)
        return Marks(
            branch.ones,
            statuses,
            slacks,
            is_bounded=is_below_largest or (frame.scores.best is not None and self.run.find != "feasible"),
            extra=extra,
            zeros=branch.zeros(self.run.form.n).difference(self.decided(frame)),
            lit_constraints=caption.lit_constraints,
            cells=caption.cells,
            extra_rows=[ExtraRow(one.constraint, one.coefficients, one.slack) for one in caption.surrogates],
            lines_for_extra_rows=1 if "surrogate" in self.run.search.tests else 0,
            values=values,
            values_label="v",
            column=choice.variable if choice else 0,
            moment="after scoring" if caption.scored and frame.step.y != branch.y else "",
            footer=lambda width: [] if frame.in_lesson else gamma_line(frame, width, with_nu),
        )

    def sets(self, frame: Frame[SearchStepT, C]) -> list[tuple[str, Integers, str]]:
        """Each with its name and its role."""
        return [
            ("forced F", frame.caption.forced, "forced"),
            ("excluded G", frame.caption.excluded, "excluded"),
        ]

    def footer(self, frame: Frame[SearchStepT, C]) -> Line:
        if not self.run.search.tests:
            return []
        parts = []
        for name, js, role in self.sets(frame):
            members = "?" if frame.caption.held else braces(map(self.words.short_name, js))
            parts.append([Span(f"{name} = {members}", role if js else "quiet")])
        return joined(parts)
