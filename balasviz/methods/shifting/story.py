"""Shifting units in words, as a table, and as JSON."""

from dataclasses import dataclass, replace
from typing import Any

from balasviz.explain.caption import Caption
from balasviz.explain.story import Cell, Story, TableRow
from balasviz.explain.words import Words, sentences
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.classes import Classes, combination_label
from balasviz.methods.shifting.deductions import Argument
from balasviz.methods.shifting.ledger import ShiftLedger
from balasviz.methods.shifting.run import ShiftRun
from balasviz.methods.shifting.spelling import MOST_DIGITS, spelled, variable_order
from balasviz.methods.shifting.step_text import SHIFT_RULE, StepText
from balasviz.methods.shifting.trial_text import line_text, line_title

_PSEUDOCODE = (
    "1 compare z with the best",
    "2 record it if feasible",
    "3 list the possible shifts",
    "4 if one is forced, make it",
    "5 if not, make each shift",
)
_TEST_I, _RECORD, _MOVABLE, _TEST_II, _BRANCH = range(5)  # These number the lines of _PSEUDOCODE.
_TITLES = {
    "discard": ("This combination cannot lead to a better solution", _TEST_I),
    "table rule": ("No shift, as in the printed table", _RECORD),
    "dominated": ("Another combination leads to the same solutions", _MOVABLE),
    "stuck": ("No useful shift is left", _MOVABLE),
    "only": ("Only one shift to make", _MOVABLE),
    "simple": ("The constraints force a shift", _TEST_II),
    "branching": ("Make each shift", _BRANCH),
}
_ABOUT_TEST_II = (
    "Next we test whether the constraints force one of these shifts. If they do, we make only that shift."
)
_ABOUT_ADDITION_3 = (
    "Another combination in the table has just one unit further right than this one. Test II asks whether the "
    "constraints force our unit to be shifted that far in any case."
)
_LONGEST_MEANING = 76


def _meanings(words: Words) -> dict[str, str]:
    """Return the sentences that define the method's words under an explanation, the most important first."""
    # This pattern matches an explanation that supposes something about shifts, but does not define them.
    meanings = {
        r"^(?!.*A shift moves).*never (?:shifted|add)": (
            "A shift moves a unit (a 1) one position right, or adds one at position 1."
        )
    }
    if any(column.complemented for column in words.form.columns[1:]):
        meanings["units?|shifts?"] = "x′ means 1 - x, so a unit (a 1) under x′ means that x is 0."
    elif all(constraint.relation == "<=" for constraint in words.form.constraints[1:]):
        meanings["(?:raises?|lowers?) the slack(?: by|[,:])"] = (
            "Each constraint is ≤, so a 1 with a negative coefficient raises the slack."
        )
    if words.form.n <= MOST_DIGITS:
        digits = f"The digits of a combination are the values of {variable_order(words)}."
        if not variable_order(words) or len(digits) > _LONGEST_MEANING:
            digits = "A combination has one digit for each variable, in the table's order."
        meanings["combinations?|gives?"] = digits
    return meanings | {"gives?": "The table is in order of class, which is the sum of the units' positions."}


@dataclass(frozen=True)
class TrialCaption(Caption):
    trial: int = -1  # This run of Test II, among those of the step, is shown. -1 means none.
    lines: int = 0  # So many lines of that run are shown.
    lit_constraints: tuple[int, ...] = ()
    in_problem: bool = False  # The Problem panel also shows the working of the last of those lines.


def _move_caption(step: Step, text: str) -> TrialCaption:
    """Return the caption that tells the step's move in this `text`, beside the step's last run of Test II."""
    trials, (title, line) = step.decision.trials, _TITLES[step.move]
    lines = trials[-1].lines if trials else ()
    lit = (lines[-1].constraint,) if lines and step.move == "simple" else ()
    caption = TrialCaption(title, text, line, moved=True)
    return replace(caption, trial=len(trials) - 1, lines=len(lines), lit_constraints=lit)


def _label(step: Step) -> str:
    """Return the label of the step's combination, such as "7/2" for the second combination of class 7."""
    return combination_label(step.state.p, step.combination.rank, len(step.state.combinations))


class ShiftStory(Story[Step, TrialCaption]):
    run: ShiftRun
    name = "shifting units"
    pseudocode = _PSEUDOCODE
    progress_label = "the classes examined"
    blank = TrialCaption()
    table_title = "The combinations, class by class"

    @property
    def aim(self) -> str:
        return "as printed in 1972" if self.run.setup.table_rule else super().aim

    def __init__(self, run: ShiftRun) -> None:
        super().__init__(run)
        self.meanings = _meanings(self.words)

    def diagram(self) -> Classes:
        return Classes(self)

    def ledger(self) -> ShiftLedger:
        return ShiftLedger(self.run)

    def preview(self) -> str:
        n, order = self.run.form.n, variable_order(self.words)
        listed = f" ({order})" if order else ""
        example = f": {spelled((1, 3), n)} is in class 1 + 3 = 4" if n >= 3 else ""
        return (
            f"This method writes a combination with one digit for each variable{listed}, and calls each 1 a unit. "
            "A shift makes a new combination: it moves a unit one position to the right, or adds a unit at "
            "position 1.\n\nWe skip each shift that we can prove useless, which usually rules out most combinations "
            "(implicit enumeration). We examine the rest class by class, which brings repeats together so that we "
            f"can drop them. The class is the sum of the units' positions{example}."
        )

    @property
    def table_note(self) -> str:
        return (
            "Each line is one combination. The numbered columns are the positions of the variables. A 1 is a unit, "
            "which means that the variable is 1. A • marks a position to which the step shifts a unit, and a • at "
            "position 1 is a new unit. The class is the sum of the units' positions, and 7/2 means the second "
            "combination of class 7. A * means that the constraints force one shift, so the step makes no "
            "other. Each y is the slack of one constraint, which is negative if the constraint is violated, and z "
            "is the value of the objective function. Both belong to the combination before any shift."
        )

    def summary(self, step: Step) -> TrialCaption:
        return _move_caption(step, StepText(self.words, self.run.setup, step).summary())

    def details(self, step: Step) -> list[TrialCaption]:
        if not step.decision.trials:
            return super().details(step)
        text = StepText(self.words, self.run.setup, step)
        if step.move == "dominated":
            captions = [
                TrialCaption(
                    "Compare with another combination", sentences(text.combination(), _ABOUT_ADDITION_3)
                )
            ]
        else:
            opening = sentences(text.combination(), SHIFT_RULE, text.choices(), _ABOUT_TEST_II)
            captions = [TrialCaption("The possible shifts", opening)]
        captions[0] = replace(captions[0], line=_MOVABLE)
        for number, trial in enumerate(step.decision.trials):
            argument = Argument(self.run.setup, trial, text.limit)
            for k, line in enumerate(trial.lines):
                explanation = line_text(self.words, argument, k, text.too_bad)
                caption = TrialCaption(line_title(trial, k), explanation, _TEST_II, trial=number)
                captions.append(replace(caption, lines=k + 1, lit_constraints=(line.constraint,)))
        return [*captions, _move_caption(step, sentences(text.reason(), text.result()))]

    def headings(self) -> list[str]:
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
