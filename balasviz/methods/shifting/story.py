"""Shifting units in words, as a table, and as JSON."""

from typing import Any

from balasviz.explain.story import Cell, Story, TableRow
from balasviz.methods.shifting import captions
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.captions import TrialCaption
from balasviz.methods.shifting.classes import Classes, combination_label
from balasviz.methods.shifting.ledger import ShiftLedger
from balasviz.methods.shifting.run import ShiftRun


def _label(step: Step) -> str:
    """Return the label of the step's combination, such as "7/2" for the second combination of class 7."""
    return combination_label(step.state.p, step.combination.rank, len(step.state.combinations))


class ShiftStory(Story[Step, TrialCaption]):
    run: ShiftRun
    pseudocode = captions.PSEUDOCODE
    progress_label = "the classes done"
    blank = TrialCaption()
    table_title = "The classes"

    @property
    def name(self) -> str:
        return "shifting units"

    @property
    def aim(self) -> str:
        """Return what the run looks for, or "as printed" if the run reproduces Table 2 of the paper."""
        return "as printed" if self.run.setup.table_rule else super().aim

    def diagram(self) -> Classes:
        return Classes(self)

    def ledger(self) -> ShiftLedger:
        return ShiftLedger(self.run)

    def summary(self, step: Step) -> TrialCaption:
        return captions.summary(self.run.setup, self.words, step)

    def details(self, step: Step) -> list[TrialCaption]:
        """Return the step's captions for detail mode. A step that does not run Test II has only its summary."""
        if not step.decision.trials:
            return super().details(step)
        return captions.details(self.run.setup, self.words, step)

    def headings(self) -> list[str]:
        """Return the table's headings: the class, each position, the * of a simple transfer, each slack, and z."""
        words = self.words
        positions = [str(j) if words.numbered else f"{j}:{words.name(j)}" for j in range(1, words.form.n + 1)]
        return ["class", *positions, "*", *words.slack_names()[1:], "z"]

    def cells(self, step: Step) -> list[Cell]:
        """Return the step's line of the table. A 1 marks a unit, and • a position to which the step shifts a unit."""
        x = step.combination
        marks = {unit + 1: "•" for unit in step.decision.moving} | dict.fromkeys(x.units, "1")
        places = [marks.get(j, "") for j in range(1, self.run.form.n + 1)]
        return [_label(step), *places, "*" if step.move == "simple" else "", *x.y, self.words.z(x.z)]

    def table_row(self, step: Step) -> TableRow:
        """Return the step's line of the table, with a horizontal rule above it if the step begins a class."""
        return super().table_row(step)._replace(has_rule_above=step.state.place == 0)

    def record(self, step: Step) -> dict[str, Any]:
        """Return the step's object for `trace --format jsonl`. Its keys follow the columns of the paper's Table 2."""
        x = step.combination
        return {
            "label": _label(step),
            "p": step.state.p,
            "vector": list(x.units),
            "z": x.z,
            "y": list(x.y),
            "asterisk": step.move == "simple",
            "dots": [unit + 1 for unit in step.decision.moving],
            "remark": "feasible" if x.feasible else None,
            "duplicates_produced": [list(child.units) for child in step.children if child.duplicate],
        }
