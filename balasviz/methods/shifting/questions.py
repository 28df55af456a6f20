"""What a student is asked about a step of shifting units, and the figures that a lesson may quote."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from balasviz.explain.words import braces
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.lost_set import Trial, TrialLine, counted_places
from balasviz.methods.shifting.run import ShiftRun
from balasviz.methods.shifting.story import TrialCaption, why_moving
from balasviz.problem.errors import InputError, counted, list_in_words
from balasviz.problem.numbers import read_number
from balasviz.problem.standard import Integers
from balasviz.scene.frame import Frame
from balasviz.teach import answers
from balasviz.teach.drawn_screen import DrawnScreen
from balasviz.teach.drill import Drill
from balasviz.teach.mistakes import Diagnosis, Mistake, effects, sum_text
from balasviz.teach.pad import columns, pad_of_numbers
from balasviz.teach.question import Question, ask_feasibility, ask_number
from balasviz.teach.quiz import Facts, Moments, Places, Questions, Quiz, Reveal, numbered, require

_Hint = Callable[[frozenset[int]], str]  # It is given the positions in a wrong answer.


def read_positions(text: str) -> frozenset[int]:
    """Read a typed list of positions, such as "1, 5", "x1 x5" or "F = 1"."""
    numbers = [read_number(item.lstrip("xX")) for item in answers.items(text, set_names=("F", "G"))]
    if any(number.denominator != 1 for number in numbers):
        raise InputError("positions are whole numbers, with commas between them")
    return frozenset(map(int, numbers))


def _is_instructive(steps: Sequence[Step]) -> bool:
    return {"simple", "branching"} <= {step.move for step in steps[:-1]}


def _worksheet_instructions(run: ShiftRun) -> str:
    additions = ", ".join(sorted(run.setup.additions)) or "none"
    marks = "Put a dot where a unit arrives, and * for a simple transfer."
    return f"Additions: {additions}. One line a step: each takes one vector, class by class. {marks}"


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
        """Return a function for each figure that a lesson may quote, by name. u and d are from Test II's last line."""
        step, x = self.step, self.step.combination
        return super().facts() | {
            "y": lambda name: x.y[self._constraint_number(name) - 1],
            "z": lambda: self.z(x.z),
            "ones": lambda: self.words.combination(x.units),
            "class": lambda: step.state.p,
            "vector": lambda: braces(x.units),
            "children": lambda: " and ".join(braces(child.units) for child in step.children) or "none",
            "held-reach": lambda unit, line="1": self._trial(unit).lines[int(line) - 1].reach,
            "u": lambda: self._last_test_line().least_sum,
            "d": lambda: self._last_test_line().allowed_sum,
        }

    def questions(self) -> Questions:
        return super().questions() | {
            "feasible": lambda: ask_feasibility(self.words, (0, *self.step.combination.y)),
            "free": self._ask_movable,
            "moving": self._ask_shifted,
            "child": self._ask_child,
            "child-slack": self._ask_child_slack,
            "held-reach": self._ask_reach,
        }

    def moments(self) -> Moments:
        """Return the points in the step that a lesson can show, by name. This method adds a line of Test II."""
        return super().moments() | {"held-reach": self._test_line_frame}

    def places(self) -> Places:
        return {"held-reach": self._reach_on_screen}

    def _reach_on_screen(self, screen: DrawnScreen, unit: str, line: str = "1") -> str | None:
        """Return the reach that `screen` shows for the constraint of this line of the unit's Test II, or None."""
        return screen.cell_text(self._trial(unit).lines[int(line) - 1].constraint, ["reach", "(r)"])

    def _trial(self, unit: str) -> Trial:
        """Return the step's last run of Test II for the unit at this position. Raise InputError if there is none."""
        trials = [trial for trial in self.step.decision.trials if trial.unit == int(unit) and trial.lines]
        return numbered(trials, "0", f"Test II for unit {unit}")

    def _test_line_frame(self, unit: str, number: str = "1") -> Frame:
        """Return the frame that works line `number` (counted from 1) of the unit's Test II in the problem's table."""
        trial = self._trial(unit)
        line, place = numbered(trial.lines, number, "line"), self.step.decision.trials.index(trial)
        count, lit = trial.lines.index(line) + 1, (line.constraint,)
        return self.frame_with(TrialCaption(trial=place, lines=count, lit_constraints=lit, in_problem=True))

    def _ask_reach(self, unit: str, number: str = "1") -> Question:
        """Ask for a constraint's reach (its greatest possible slack) if the unit at position `unit` is never shifted.

        The constraint is the one in line `number`, counted from 1, of that unit's Test II.
        """
        trial, words = self._trial(unit), self.words
        line = numbered(trial.lines, number, "line")
        setup, i = self.run.setup, line.constraint - 1
        coefficients, start, slack = setup.constraints[i], setup.b[i], self.step.combination.y[i]
        places = counted_places(setup, trial, trial.lines.index(line))
        gains, right = {j: -coefficients[j] for j in places if coefficients[j]}, line.reach
        beyond = counted(sum(j > trial.unit for j in trial.units), "unit")
        with_every_gain = start - sum(min(a, 0) for a in coefficients)
        mistakes: list[Mistake] = [
            (slack, "is the slack now. Place the other units as well as they can be."),
            (right - start, f"is the help alone. With no unit at all, the slack is {start}."),
            (with_every_gain, f"uses every place. It has {beyond} on its right, and no more can get past."),
        ]
        for j, gain in gains.items():
            if gain > 0:
                mistakes.append((right - gain, f"leaves out place {j}, which gives {gain}."))
        what = effects(words, gains.items()) or "no place can help"
        diagnosis = Diagnosis(mistakes, f"With no unit at all, the slack is {start}. At best, {what}.")
        prompt = f"If unit {unit} stays, what is the reach of {words.constraint(line.constraint)}?"
        return ask_number("slack", prompt, right, f"{sum_text(start, gains.values())}.", diagnosis)

    def practice(self) -> list[Question]:
        """Return the step's practice questions: on the movable units, the shifted units, and the first child.

        Every third step asks for a slack of the child, and the other steps ask for its units.
        """
        step = self.step
        asked = [self._ask_movable(), self._ask_shifted()] if step.decision.movable else [self._ask_shifted()]
        if step.children and step.state.number % 3 == 2 and step.combination.y:
            asked.append(self._ask_child_slack(self.constraint_in_turn()))
        elif step.children:
            asked.append(self._ask_child())
        if not step.scored:
            return asked
        # The units move after the step has recorded its solutions, so the student must see the new best z.
        recorded = replace(self.replay.story.held(), scored=True)
        return [replace(question, given=recorded) for question in asked]

    def _constraint_number(self, name: str) -> int:
        """Return the number of the named constraint. Raise InputError for the objective, which has no slack here."""
        return require(self.constraint_number(name) or None, "slack for the objective")

    def _first_shifted_unit(self) -> int:
        return require(self.step.decision.moving[0] if self.step.children else None, "child")

    def _last_test_line(self) -> TrialLine:
        trials = self.step.decision.trials
        return require(trials[-1].lines[-1] if trials and trials[-1].lines else None, "Test II")

    def _ask_units(self, kind: str, prompt: str, right: Integers, reason: str, hint: _Hint) -> Question:
        """Return a question whose answer is the positions `right`. Its keys are 0 and the positions of the 1s."""
        form, shown = "positions, or none", braces(right)
        pad = pad_of_numbers((0, *self.step.combination.units))
        return Question(kind, prompt, form, frozenset(right), shown, reason, read_positions, hint, pad)

    def _why_not_movable(self, j: int) -> str:
        if j not in (0, *self.step.combination.units):
            return f"There is no unit at {j}."
        return f"The unit at {j} has no empty place on its right."

    def _ask_movable(self) -> Question:
        right = self.run.setup.movable_units(self.step.combination)

        def hint(given: frozenset[int]) -> str:
            if extra := given - set(right):
                return self._why_not_movable(min(extra))
            if 0 in set(right) - given:
                return "Position 0 always holds a unit. Is position 1 empty?"
            return "One is missing: look to the right of each 1."

        reason = "A unit is free when the next position exists and is empty."
        prompt = "Which units are free? Count the one at 0."
        return self._ask_units("free units", prompt, right, reason, hint)

    def _shifted_hint(self, given: frozenset[int]) -> str:
        """Return a hint for a student who wrongly answered that the step shifts the units at the positions `given`."""
        step, words, decision = self.step, self.words, self.step.decision
        best = self.z(step.after.scores.best)
        if decision.move == "discard":
            z, improve = self.z(step.combination.z), "raise" if words.maximize else "lower"
            fact = f"This combination has z = {z}, and the best solution so far has z = {best}."
            return f"{fact} Can shifting a unit {improve} z?"
        if not decision.movable and decision.move != "stuck":
            return "Before any unit moves: is this vector worth keeping?"
        if extra := given - set(decision.movable):
            return self._why_not_movable(min(extra))
        if expensive := given & set(decision.too_expensive):
            z = self.z(self.run.setup.child_z(step.combination, min(expensive)))
            return f"Moving unit {min(expensive)} would give z = {z}, and the best so far is {best}."
        tried = {trial.unit: trial for trial in decision.trials}
        if len(given) == 1 and (trial := tried.get(min(given))):
            lowest = min(trial.lines, key=lambda line: line.reach, default=None)
            unit = trial.unit
            rule = f"Unit {unit} moves alone only if some constraint cannot be satisfied while it stays."
            if not lowest:
                return f"{rule} Test II finds no such constraint."
            where = words.constraint(lowest.constraint)
            return f"{rule} The lowest reach that Test II finds is {lowest.reach}, in {where}."
        if decision.move == "simple":
            last = decision.trials[-1]
            which = words.constraint(last.lines[-1].constraint) if last.lines else "every row"
            return f"Hold each free unit still, from the left. If unit {last.unit} stays, can {which} hold?"
        if not given and step.combination.feasible:
            return "A feasible solution is no reason to stop. Its units can still be shifted."
        movable = list_in_words(map(str, decision.movable))
        return f"Start from the free units: {movable}. Has any of them a reason to stay behind?"

    def _ask_shifted(self) -> Question:
        """Ask which units the step shifts. The explanation is left out until a lesson has introduced Test II."""
        reason = why_moving(self.words, self.step) if self.frame.knows("Test II") else ""
        right = self.step.decision.moving
        return self._ask_units("move", "Which units move?", right, reason, self._shifted_hint)

    def _ask_child(self) -> Question:
        unit = self._first_shifted_unit()
        right = self.step.children[0].units

        def hint(given: frozenset[int]) -> str:
            if not unit:
                return "Unit 0 brings in a new unit at position 1, and the others stay."
            if unit in given:
                return f"The unit leaves position {unit}."
            return "Only this unit moves, and by one place."

        prompt = f"Unit {unit} moves. Which positions hold a 1 in the child?"
        reason = f"Position {unit + 1} is filled" + (f", and {unit} is left empty." if unit else ".")
        question = self._ask_units("child", prompt, right, reason, hint)
        return replace(question, answer_format="positions", pad=pad_of_numbers(columns(self.words)))

    def _ask_child_slack(self, name: str) -> Question:
        i, unit = self._constraint_number(name), self._first_shifted_unit()
        before, right = self.step.combination.y[i - 1], self.step.children[0].y[i - 1]
        left, entered = self.run.setup.constraints[i - 1][unit : unit + 2]
        mistakes: list[Mistake] = [
            (before, "is the parent's slack."),
            (before - left + entered, "has both signs turned."),
            (before - entered, f"forgets that the unit leaves place {unit}."),
            (before + left, f"forgets that the unit arrives at place {unit + 1}."),
            (left - entered, f"forgets the parent's slack, {before}."),
        ]
        leaving = f"Leaving, it {'gives back' if left > 0 else 'takes back'} {abs(left)}. " if left else ""
        arriving = effects(self.words, [(unit + 1, -entered)])
        diagnosis = Diagnosis(mistakes, f"Start from {before}. {leaving}Then {arriving}.")
        prompt = f"Unit {unit} moves. What is the child's slack in {self.words.constraint(i)}?"
        return ask_number("slack", prompt, right, f"{sum_text(before, [left, -entered])}.", diagnosis)
