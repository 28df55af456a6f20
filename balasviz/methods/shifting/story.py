"""Shifting units in words, as a table, and as JSON."""

from dataclasses import dataclass, replace
from typing import Any

from balasviz.explain.caption import Caption
from balasviz.explain.story import Cell, Story, TableRow
from balasviz.explain.words import Words, braces, capital, sentences, verb
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.classes import Classes, combination_label
from balasviz.methods.shifting.ledger import ShiftLedger
from balasviz.methods.shifting.lost_set import Trial
from balasviz.methods.shifting.run import ShiftRun
from balasviz.problem.errors import list_in_words

_PSEUDOCODE = (
    "1 too dear? (Test I)",
    "2 record if feasible",
    "3 list the free units",
    "4 move just one? (Test II)",
    "5 or move each free unit",
)
_TEST_I, _RECORD, _MOVABLE, _TEST_II, _BRANCH = range(5)  # These number the lines of _PSEUDOCODE.
_QUESTION = (
    "Test II holds each still in turn, and asks if units up to it (P) and beyond it (Q) can mend every row."
)
_DROPPING_MOVES = ("discard", "table rule", "dominated")  # These come before the movable units are listed.
_TITLES = {
    "discard": ("Discard (Test I)", _TEST_I),
    "table rule": ("Not transferred, as printed", _RECORD),
    "dominated": ("Remove (Addition 3)", _MOVABLE),
    "stuck": ("No transfer", _MOVABLE),
    "only": ("One free unit", _MOVABLE),
    "simple": ("Simple transfer *", _TEST_II),
    "branching": ("Branching transfer", _BRANCH),
}


@dataclass(frozen=True)
class TrialCaption(Caption):
    trial: int = -1  # This run of Test II, among those of the step, is shown. -1 means none.
    lines: int = 0  # So many lines of that run are shown.
    lit_constraints: tuple[int, ...] = ()
    in_problem: bool = False  # The Problem panel also shows the working of the last of those lines.


def _feasibility_text(words: Words, step: Step) -> str:
    x = step.combination
    meaning = "" if words.numbered else f" (that is, {words.combination(x.units)})"
    if violated := [i for i, slack in enumerate(x.y, 1) if slack < 0]:
        which = words.constraints(violated) if len(violated) < 4 else f"{len(violated)} rows"
        text = f"{braces(x.units)} breaks {which}."
    else:
        text = f"{braces(x.units)}{meaning} is feasible, with z = {words.z(x.z)}"
        text += ": record it." if x in step.recorded else "."
    if others := [other for other in step.recorded if other != x]:
        more = f", and {len(others) - 1} more" if others[1:] else ""
        last, z = braces(others[-1].units), words.z(others[-1].z)
        text += f" In its class, {last} is feasible, with z = {z}: record that{more}."
    return text


def _children_text(step: Step) -> str:
    new = [braces(child.units) for child in step.children if not child.duplicate]
    old = [braces(child.units) for child in step.children if child.duplicate]
    parts, p = [], step.state.p + 1
    if new:
        parts.append(f"{list_in_words(new, 4)} {verb(new, 'drops', 'drop')} into class {p}.")
    if old:
        are = verb(old, "is", "are")
        parts.append(f"{list_in_words(old, 4)} {are} in class {p} already: the copies merge.")
    return sentences(*parts)


def why_moving(words: Words, step: Step) -> str:
    decision, x, best = step.decision, step.combination, step.after.scores.best
    name = braces(x.units)
    match decision.move:
        case "discard":
            assert best is not None
            compared = "no better than" if x.z == best else "worse than"
            fact = f"{name} is {compared} the best, {words.z(best)}."
            return f"{fact} Shifting never improves z, so discard it."
        case "table rule":
            return "It ties with the best, and the printed table stops there. That rule can miss optima."
        case "dominated":
            assert decision.dominator
            other = braces(decision.dominator.units)
            return f"By Test II, all that is worth finding below {name} also lies below {other}. Remove it."
        case "stuck":
            return "No unit moves, so it has no child."
        case "only":
            return "With one unit to move, no test is needed."
        case "simple":
            trial = decision.trials[-1]
            if trial.form == "inherited":
                reason = f"Unit {trial.unit} inherits Test II from the parent (Addition 2b)."
            else:
                stays = f"If unit {trial.unit} stays" if trial.unit else "With no new unit"
                constraint = words.constraint(trial.lines[-1].constraint)
                reason = f"{stays}, can the other units still mend {constraint}? No (Test II)."
            return f"{reason} So only unit {decision.moving[0]} moves."
        case "branching":
            return "Whichever stays, the others might still mend the rows (Test II), so each moves in turn."


def _move_caption(words: Words, step: Step) -> TrialCaption:
    trials, (title, line) = step.decision.trials, _TITLES[step.move]
    lines = trials[-1].lines if trials else ()
    lit = (lines[-1].constraint,) if lines and step.move == "simple" else ()
    ending = "The next class is empty: the search is over." if step.after.done else ""
    text = sentences(why_moving(words, step), _children_text(step), ending)
    caption = TrialCaption(title, text, line, moved=True)
    return replace(caption, trial=len(trials) - 1, lines=len(lines), lit_constraints=lit)


def _trial_line_text(words: Words, trial: Trial, k: int) -> str:
    """Return the explanation of line k of a run of Test II: the constraint's best case, and what follows from it."""
    line = trial.lines[k]
    placed = "None is left to place, so they use"
    if line.chosen:
        placed = f"In their best places (K), {braces(sorted(line.chosen))}, they use"
    room = f"{capital(words.constraint(line.constraint))} leaves room (d) of {line.allowed_sum}"
    text = f"{room} for the units (J) to the right of {trial.unit}, with the best help from its left."
    text += f" {placed} (u) {line.least_sum}."
    if line.least_sum > line.allowed_sum:
        return f"{text} That is too much: the row cannot be mended while unit {trial.unit} stays."
    known = trial.lines[k - 1].forced + trial.lines[k - 1].excluded if k else ()
    news = []
    for name, must, positions in ("F", "must", line.forced), ("G", "cannot", line.excluded):
        if new := [j for j in positions if j not in known]:
            news.append(f"{braces(new)} {must} hold a unit ({name})")
    last = "No row rules it out, so the unit may stay." if k + 1 == len(trial.lines) else ""
    return sentences(text, "That fits" + (f", but {' and '.join(news)}." if news else "."), last)


def _label(step: Step) -> str:
    """Return the label of the step's combination, such as "7/2" for the second combination of class 7."""
    return combination_label(step.state.p, step.combination.rank, len(step.state.combinations))


class ShiftStory(Story[Step, TrialCaption]):
    run: ShiftRun
    name = "shifting units"
    pseudocode = _PSEUDOCODE
    progress_label = "the classes done"
    blank = TrialCaption()
    table_title = "The classes"

    @property
    def aim(self) -> str:
        return "as printed" if self.run.setup.table_rule else super().aim

    def diagram(self) -> Classes:
        return Classes(self)

    def ledger(self) -> ShiftLedger:
        return ShiftLedger(self.run)

    def _movable_units_text(self, step: Step) -> str:
        movable, expensive, best = step.decision.movable, step.decision.too_expensive, step.after.scores.best
        if not movable:
            return "No unit has an empty place on its right."
        listed = f"Free {verb(movable, 'unit', 'units')}: {list_in_words(map(str, movable))}"
        if 0 in movable:
            listed += " (0 brings in a new one)"
        if not expensive or best is None:
            return f"{listed}."
        which = list_in_words(map(str, expensive))
        if expensive == movable and len(movable) > 1:
            which = "any of them"
        strictly = self.run.setup.z_limit(step.after.scores) < best
        return f"{listed}. Moving {which} would break z {self.words.no_worse_sign(strictly)} {self.words.z(best)}."

    def summary(self, step: Step) -> TrialCaption:
        move = _move_caption(self.words, step)
        movable = "" if step.move in _DROPPING_MOVES else self._movable_units_text(step)
        return replace(move, text=sentences(_feasibility_text(self.words, step), movable, move.text))

    def details(self, step: Step) -> list[TrialCaption]:
        if not step.decision.trials:
            return super().details(step)
        units = "Another vector of this class may cover this one."
        if step.move not in _DROPPING_MOVES:
            units = self._movable_units_text(step)
        text = sentences(_feasibility_text(self.words, step), units, _QUESTION)
        captions = [TrialCaption("Free units", text, _MOVABLE)]
        for number, trial in enumerate(step.decision.trials):
            name = "Static Test II" if trial.form == "static" else "Test II"
            for k, line in enumerate(trial.lines):
                title = f"{name} · unit {trial.unit} · line {k + 1} of {len(trial.lines)}"
                caption = TrialCaption(title, _trial_line_text(self.words, trial, k), _TEST_II, trial=number)
                captions.append(replace(caption, lines=k + 1, lit_constraints=(line.constraint,)))
        return [*captions, _move_caption(self.words, step)]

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
