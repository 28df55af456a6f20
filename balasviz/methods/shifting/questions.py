"""What a student is asked about a step of shifting units, and the figures that a lesson may quote."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from balasviz.explain.words import braces
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.captions import TrialCaption, why_moving
from balasviz.methods.shifting.lost_set import Trial, TrialLine, counted_places
from balasviz.methods.shifting.run import ShiftRun
from balasviz.problem.errors import InputError, counted, list_in_words
from balasviz.problem.numbers import read_number
from balasviz.problem.standard import Integers
from balasviz.scene.frame import Frame
from balasviz.teach import answers
from balasviz.teach.drawn_screen import DrawnScreen
from balasviz.teach.drill import Drill
from balasviz.teach.mistakes import Diagnosis, Mistake, effects, summed
from balasviz.teach.pad import columns, pad_of_numbers
from balasviz.teach.question import Question, about_feasibility, ask_number
from balasviz.teach.quiz import Facts, Moments, Places, Questions, Quiz, Reveal, needed, numbered


def read_positions(text: str) -> frozenset[int]:
    """Read a typed list of positions, such as "1, 5", "x1 x5" or "F = 1"."""
    numbers = [read_number(item.lstrip("xX")) for item in answers.items(text, set_names=("F", "G"))]
    if any(one.denominator != 1 for one in numbers):
        raise InputError("positions are whole numbers, with commas between them")
    return frozenset(map(int, numbers))


def _ask_positions(
    kind: str,
    prompt: str,
    right: Integers,
    reason: str,
    hint: Callable[[frozenset[int]], str],
    among: Iterable[int],
) -> Question:
    form, pad = "positions, or none", pad_of_numbers(among)
    return Question(kind, prompt, form, frozenset(right), braces(right), reason, read_positions, hint, pad)


def _is_instructive(steps: Sequence[Step]) -> bool:
    """Return whether the run has both a simple and a branching transfer before its last step."""
    return {"simple", "branching"} <= {step.move for step in steps[:-1]}


def _worksheet_instructions(run: ShiftRun) -> str:
    return (
        f"Additions: {', '.join(sorted(run.setup.additions)) or 'none'}. "
        "One line a step: each takes one vector, class by class. "
        "Put a dot where a unit arrives, and * for a simple transfer."
    )


class ShiftQuiz(Quiz):
    run: ShiftRun
    step: Step
    drill = Drill(_worksheet_instructions, _is_instructive, sorts_costs=True)
    reveals = {
        "feasible": Reveal("scored", panels="map why"),
        "free": Reveal("start"),
        "moving": Reveal("move", panels="classes map why"),
        "child": Reveal("move", panels="classes why"),
        "child-slack": Reveal("move", panels="classes"),
        "held-reach": Reveal("held-reach", "held-reach"),
    }

    def facts(self) -> Facts:
        step, x = self.step, self.step.combination
        return super().facts() | {
            "y": lambda row: x.y[self._constraint(row) - 1],
            "z": lambda: self.z(x.z),
            "ones": lambda: self.words.combination(x.units),
            "class": lambda: step.state.p,
            "vector": lambda: braces(x.units),
            "children": lambda: " and ".join(braces(child.units) for child in step.children) or "none",
            "held-reach": lambda unit, line="1": self._trial(unit).lines[int(line) - 1].reach,
            "u": lambda: self._test_line().least,
            "d": lambda: self._test_line().room,
        }

    def questions(self) -> Questions:
        return super().questions() | {
            "feasible": lambda: about_feasibility(self.words, (0, *self.step.combination.y)),
            "free": self._free,
            "moving": self._moving,
            "child": self._child,
            "child-slack": self._child_slack,
            "held-reach": self._held_reach,
        }

    def moments(self) -> Moments:
        return super().moments() | {"held-reach": self._held}

    def places(self) -> Places:
        def reach(sight: DrawnScreen, unit: str, line: str = "1") -> str | None:
            return sight.in_row(self._trial(unit).lines[int(line) - 1].constraint, ["reach", "(r)"])

        return {"held-reach": reach}

    def _trial(self, unit: str) -> Trial:
        trials = [one for one in self.step.decision.trials if one.unit == int(unit) and one.lines]
        return numbered(trials, "0", f"Test II for unit {unit}")

    def _held(self, unit: str, number: str = "1") -> Frame:
        trial = self._trial(unit)
        line, place = numbered(trial.lines, number, "line"), self.step.decision.trials.index(trial)
        return self.showing(
            TrialCaption(
                trial=place,
                lines=trial.lines.index(line) + 1,
                lit_constraints=(line.constraint,),
                in_problem=True,
            )
        )

    def _held_reach(self, unit: str, number: str = "1") -> Question:
        trial, words = self._trial(unit), self.words
        line = numbered(trial.lines, number, "line")
        row, start = self.run.setup.constraints[line.constraint - 1], self.run.setup.b[line.constraint - 1]
        places = counted_places(self.run.setup, trial, trial.lines.index(line))
        gifts, right = {j: -row[j] for j in places if row[j]}, line.reach
        beyond = sum(j > trial.unit for j in trial.units)
        slips: list[Mistake] = [
            (
                self.step.combination.y[line.constraint - 1],
                "is the slack now. Place the other units as well as they can be.",
            ),
            (right - start, f"is the help alone. With no unit at all, the slack is {start}."),
            (
                start - sum(min(entry, 0) for entry in row),
                f"uses every place. It has {counted(beyond, 'unit')} on its right, and no more can get past.",
            ),
            *(
                (right - gift, f"leaves out place {j}, which gives {gift}.")
                for j, gift in gifts.items()
                if gift > 0
            ),
        ]
        what = effects(words, gifts.items()) or "no place can help"
        diagnosis = Diagnosis(slips, f"With no unit at all, the slack is {start}. At best, {what}.")
        prompt = f"If unit {unit} stays, what is the reach of {words.constraint(line.constraint)}?"
        return ask_number("slack", prompt, right, f"{summed(start, gifts.values())}.", diagnosis)

    def practice(self) -> list[Question]:
        step = self.step
        asked = [self._free(), self._moving()] if step.decision.movable else [self._moving()]
        if step.children:
            about_slack = step.state.number % 3 == 2 and step.combination.y
            asked.append(self._child_slack(self.constraint_in_turn()) if about_slack else self._child())
        if not step.scored:
            return asked
        # The units move after the step has recorded its solutions, so the student must see the new best z.
        recorded = replace(self.replay.story.held(), scored=True)
        return [replace(question, given=recorded) for question in asked]

    def _constraint(self, row: str) -> int:
        return needed(self.constraint_number(row) or None, "slack for the objective")

    def _first_mover(self) -> int:
        return needed(self.step.decision.moving[0] if self.step.children else None, "child")

    def _test_line(self) -> TrialLine:
        trials = self.step.decision.trials
        return needed(trials[-1].lines[-1] if trials and trials[-1].lines else None, "Test II")

    def _why_not_free(self, j: int) -> str:
        if j not in (0, *self.step.combination.units):
            return f"There is no unit at {j}."
        return f"The unit at {j} has no empty place on its right."

    def _free(self) -> Question:
        right = self.run.setup.movable_units(self.step.combination)

        def hint(given: frozenset[int]) -> str:
            if extra := given - set(right):
                return self._why_not_free(min(extra))
            if 0 in set(right) - given:
                return "Position 0 always holds a unit. Is position 1 empty?"
            return "One is missing: look to the right of each 1."

        reason = "A unit is free when the next position exists and is empty."
        return _ask_positions(
            "free units",
            "Which units are free? Count the one at 0.",
            right,
            reason,
            hint,
            (0, *self.step.combination.units),
        )

    def _moving_hint(self, given: frozenset[int]) -> str:
        step, words, decision = self.step, self.words, self.step.decision
        best = self.z(step.after.scores.best)
        if decision.move == "discard":
            improve = "raise" if words.maximize else "lower"
            return (
                f"This combination has z = {self.z(step.combination.z)}, and the best solution so far has z = {best}. "
                f"Can shifting a unit {improve} z?"
            )
        if not decision.movable and decision.move != "stuck":
            return "Before any unit moves: is this vector worth keeping?"
        if extra := given - set(decision.movable):
            return self._why_not_free(min(extra))
        if dear := given & set(decision.too_expensive):
            z = self.z(self.run.setup.child_z(step.combination, min(dear)))
            return f"Moving unit {min(dear)} would give z = {z}, and the best so far is {best}."
        tried = {trial.unit: trial for trial in decision.trials}
        if len(given) == 1 and (trial := tried.get(min(given))):
            lowest = min(trial.lines, key=lambda line: line.reach, default=None)
            rule = (
                f"Unit {trial.unit} moves alone only if some constraint cannot be satisfied while it stays."
            )
            if not lowest:
                return f"{rule} Test II finds no such constraint."
            return f"{rule} The lowest reach that Test II finds is {lowest.reach}, in {words.constraint(lowest.constraint)}."
        if decision.move == "simple":
            last = decision.trials[-1]
            row = words.constraint(last.lines[-1].constraint) if last.lines else "every row"
            return f"Hold each free unit still, from the left. If unit {last.unit} stays, can {row} hold?"
        if not given and step.combination.feasible:
            return "A feasible solution is no reason to stop. Its units can still be shifted."
        return f"Start from the free units: {list_in_words(map(str, decision.movable))}. Has any of them a reason to stay behind?"

    def _moving(self) -> Question:
        reason = why_moving(self.words, self.step) if self.frame.knows("Test II") else ""
        return _ask_positions(
            "move",
            "Which units move?",
            self.step.decision.moving,
            reason,
            self._moving_hint,
            (0, *self.step.combination.units),
        )

    def _child(self) -> Question:
        unit = self._first_mover()
        right = self.step.children[0].units

        def hint(given: frozenset[int]) -> str:
            if not unit:
                return "Unit 0 brings in a new unit at position 1, and the others stay."
            if unit in given:
                return f"The unit leaves position {unit}."
            return "Only this unit moves, and by one place."

        prompt = f"Unit {unit} moves. Which positions hold a 1 in the child?"
        reason = f"Position {unit + 1} is filled" + (f", and {unit} is left empty." if unit else ".")
        return replace(
            _ask_positions("child", prompt, right, reason, hint, columns(self.words)), form="positions"
        )

    def _child_slack(self, row: str) -> Question:
        i, unit = self._constraint(row), self._first_mover()
        before, right = self.step.combination.y[i - 1], self.step.children[0].y[i - 1]
        left, entered = self.run.setup.constraints[i - 1][unit : unit + 2]

        slips: list[Mistake] = [
            (before, "is the parent's slack."),
            (before - left + entered, "has both signs turned."),
            (before - entered, f"forgets that the unit leaves place {unit}."),
            (before + left, f"forgets that the unit arrives at place {unit + 1}."),
            (left - entered, f"forgets the parent's slack, {before}."),
        ]
        leaving = f"Leaving, it {'gives back' if left > 0 else 'takes back'} {abs(left)}. " if left else ""
        diagnosis = Diagnosis(
            slips, f"Start from {before}. {leaving}Then {effects(self.words, [(unit + 1, -entered)])}."
        )
        prompt = f"Unit {unit} moves. What is the child's slack in {self.words.constraint(i)}?"
        return ask_number("slack", prompt, right, f"{summed(before, [left, -entered])}.", diagnosis)
