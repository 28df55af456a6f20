"""What a student is asked about a step of shifting units, and the figures that a lesson may quote."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from balasviz.explain.words import braces, sentences, verb
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.deductions import Argument
from balasviz.methods.shifting.lost_set import Trial, TrialLine
from balasviz.methods.shifting.run import ShiftRun
from balasviz.methods.shifting.spelling import spelled
from balasviz.methods.shifting.step_text import SHIFT_RULE, StepText, shifts_text
from balasviz.methods.shifting.story import TrialCaption
from balasviz.methods.shifting.trial_text import necessary_shift, supposition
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
_MOVABLE = "A unit is movable if it has a 0 on its right. A new unit can be added if position 1 holds a 0."


def read_positions(text: str) -> frozenset[int]:
    """Read a typed list of positions, such as "1, 5", "x1 x5" or "F = 1"."""
    numbers = [read_number(item.lstrip("xX")) for item in answers.items(text, set_names=("F", "G"))]
    if any(number.denominator != 1 for number in numbers):
        raise InputError("type each position as an integer, with commas between them, as in 1, 3")
    return frozenset(map(int, numbers))


def _positions_in_words(positions: Integers) -> str:
    listed = list_in_words([str(j) if j else "0 (a new unit)" for j in positions], 12)
    return f"{verb(positions, 'position', 'positions')} {listed}" if positions else "none"


def _is_instructive(steps: Sequence[Step]) -> bool:
    return {"simple", "branching"} <= {step.move for step in steps[:-1]}


def _worksheet_instructions(run: ShiftRun) -> str:
    additions = ", ".join(sorted(run.setup.additions)) or "none"
    return (
        "Write one line for each combination that the search examines, class by class. Put a dot at each position to "
        "which a unit is shifted. Write * if the constraints force one shift (Test II). "
        f"Use these additions to the method: {additions}."
    )


def _shift_text(unit: int) -> str:
    return (
        f"The unit at position {unit} is shifted to the right"
        if unit
        else "A new unit is added at position 1"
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
        argument = Argument(setup, trial, setup.z_limit(self.step.after.scores))
        places = argument.best_case_of_line(trial.lines.index(line))
        gains, right = {j: -coefficients[j] for j in places if coefficients[j]}, line.reach
        beyond = counted(sum(j > trial.unit for j in trial.units), "unit")
        with_every_gain = start - sum(min(a, 0) for a in coefficients)
        from_nothing = f"With no units at all, the slack is {start}."
        mistakes: list[Mistake] = [
            (
                slack,
                "is the slack of this combination. Find the greatest slack that later shifts could give.",
            ),
            (right - start, f"is only the change that the units make to the slack. {from_nothing}"),
            (
                with_every_gain,
                f"counts every position that raises the slack. But this combination has {beyond} to the right of "
                f"position {trial.unit}, and no other unit can get there. Which positions can hold a unit?",
            ),
        ]
        for j, gain in gains.items():
            if gain > 0:
                mistakes.append((right - gain, f"leaves out position {j}, which raises the slack by {gain}."))
        what = effects(words, gains.items()) or "no unit changes the slack"
        diagnosis = Diagnosis(mistakes, f"{from_nothing} In the best case, {what}.")
        asked = f"What is the reach (the greatest possible slack) of {words.constraint(line.constraint)}?"
        prompt = f"Suppose that {supposition(trial.unit)}. {asked}"
        reason = f"{diagnosis.first_line} {sum_text(start, gains.values())}."
        return ask_number("slack", prompt, right, reason, diagnosis)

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
        form, shown = 'Type positions, such as "0, 2", or "none"', braces(right)
        pad = pad_of_numbers((0, *self.step.combination.units))
        question = Question(kind, prompt, form, frozenset(right), shown, reason, read_positions, hint, pad)
        return replace(question, in_words=_positions_in_words(right))

    def _why_not_movable(self, j: int) -> str:
        if j not in (0, *self.step.combination.units):
            return f"This combination has no unit (no 1) at position {j}."
        if j == self.run.form.n:
            return f"The unit at position {j} cannot be shifted, because that is the last position."
        if not j:
            return "The answer 0 means a new unit at position 1. But position 1 already holds a unit (a 1)."
        return f"The unit at position {j} cannot be shifted, because position {j + 1} already holds a unit."

    def _ask_movable(self) -> Question:
        right = self.run.setup.movable_units(self.step.combination)

        def hint(given: frozenset[int]) -> str:
            if extra := given - set(right):
                return self._why_not_movable(min(extra))
            if 0 in set(right) - given:
                return "Position 1 holds a 0, so a new unit can be added. Include 0 in your answer to say so."
            return "You have left out a movable unit. For each 1, check whether it has a 0 just on its right."

        reason = "A unit is movable if the next position on its right exists and holds a 0."
        prompt = "Which units (1s) are movable to the right? Give their positions, and 0 if a new unit can be added."
        question = self._ask_units("free units", prompt, right, reason, hint)
        return replace(question, label="movable", reminder=_MOVABLE)

    def _shifted_hint(self, given: frozenset[int]) -> str:
        """Return a hint for a student who wrongly answered that the step shifts the units at the positions `given`."""
        step, words, decision = self.step, self.words, self.step.decision
        best = f"the best solution so far has z = {self.z(step.after.scores.best)}"
        z = self.z(step.combination.z)
        if decision.move == "discard":
            improve = "raise" if words.maximize else "lower"
            return f"This combination has z = {z}, and {best}. Can shifting a unit to the right {improve} z?"
        if decision.move == "table rule":
            return "This z equals the best so far. Does the table in the 1972 paper shift such a combination?"
        if decision.dominator:
            other = spelled(decision.dominator.units, words.form.n)
            return f"Compare this combination with {other}. Can it lead to any good solution that {other} cannot?"
        if extra := given - set(decision.movable):
            return self._why_not_movable(min(extra))
        if expensive := given & set(decision.too_expensive):
            z = self.z(self.run.setup.child_z(step.combination, min(expensive)))
            result = f"If we {shifts_text((min(expensive),))}, we get z = {z}, but {best}."
            return f"{result} Later shifts never improve z, so we do not make that shift."
        if len(given) == 1 and min(given) in [trial.unit for trial in decision.trials]:
            return (
                "You chose one shift of several. That is right only if some constraint must be violated without "
                f"that shift. But if {supposition(min(given))}, we find no such constraint."
            )
        if decision.move == "simple":
            last = decision.trials[-1]
            which = words.constraint(last.lines[-1].constraint) if last.lines else "every constraint"
            together = (
                " together with the other constraints" if last.lines and len(step.combination.y) > 1 else ""
            )
            asked = f"Suppose that {supposition(last.unit)}. Can {which} still be satisfied{together}?"
            return f"{asked} If not, we must {necessary_shift(last.unit)}, and we make no other shift."
        if not given and step.combination.feasible:
            return "We do not stop at a feasible solution, because a shift may lead to another that is just as good."
        too_bad = StepText(words, self.run.setup, step).too_bad
        unless = f", unless it makes z {too_bad}" if decision.too_expensive else ""
        hint = f"This step makes every possible shift{unless}. Here we can {shifts_text(decision.movable)}."
        return sentences(hint, "Adding a unit counts as a shift." if 0 in decision.movable else "")

    def _ask_shifted(self) -> Question:
        """Ask which units the step shifts. The explanation is left out until a lesson has introduced Test II."""
        reason = (
            StepText(self.words, self.run.setup, self.step).reason() if self.frame.knows("Test II") else ""
        )
        prompt = (
            "Which units (1s) does this step shift to the right? Give their positions, and 0 for a new unit."
        )
        question = self._ask_units("move", prompt, self.step.decision.moving, reason, self._shifted_hint)
        return replace(question, label="shifted", reminder=self._rule_for_shifts())

    def _rule_for_shifts(self) -> str:
        """Say which shifts a step makes. Under options that change this rule, only say what a shift is."""
        setup, too_bad = self.run.setup, StepText(self.words, self.run.setup, self.step).too_bad
        if setup.table_rule or "3" in setup.additions or "1" not in setup.additions:
            return SHIFT_RULE
        unless = f", unless it makes z {too_bad}" if too_bad else ""
        exception = "But if the constraints need one particular shift, make only that one."
        return f"Make every possible shift{unless}. {exception}"

    def _ask_child(self) -> Question:
        unit = self._first_shifted_unit()
        right = self.step.children[0].units

        def hint(given: frozenset[int]) -> str:
            if not unit:
                return "Position 1 gets a new unit, and every other unit stays where it is."
            if unit in given:
                return f"The unit is shifted to the right, so it leaves position {unit}, and that position becomes 0."
            return "The shifted unit goes one position to the right, and every other unit stays where it is."

        prompt = f"{_shift_text(unit)}. Which positions hold a unit (a 1) in the new combination?"
        reason = f"Position {unit + 1} now holds a unit" + (
            f", and position {unit} is empty." if unit else "."
        )
        question = self._ask_units("child", prompt, right, reason, hint)
        form, pad = 'Type positions, such as "1, 3"', pad_of_numbers(columns(self.words))
        return replace(
            question,
            answer_format=form,
            read=self._read_combination,
            pad=pad,
            label="result",
            reminder=SHIFT_RULE,
        )

    def _read_combination(self, text: str) -> frozenset[int]:
        """Read the positions of a combination's units, or its digits as the explanations write them, such as "1010"."""
        digits, n = text.strip(), self.run.form.n
        if n > 2 and re.fullmatch(f"[01]{{{n}}}", digits):
            return frozenset(j for j, digit in enumerate(digits, 1) if digit == "1")
        return read_positions(text)

    def _ask_child_slack(self, name: str) -> Question:
        i, unit, words = self._constraint_number(name), self._first_shifted_unit(), self.words
        before, right = self.step.combination.y[i - 1], self.step.children[0].y[i - 1]
        left, entered = self.run.setup.constraints[i - 1][unit : unit + 2]

        def change(j: int, value: int, amount: int) -> str:
            effect = f"{'raises' if amount > 0 else 'lowers'} the slack by {abs(amount)}"
            return (
                f"{words.name(j)} becomes {value}, which {effect if amount else 'does not change the slack'}."
            )

        leaving, arriving = change(unit, 0, left) if unit else "", change(unit + 1, 1, -entered)
        mistakes: list[Mistake] = [
            (before, "is the slack before the shift. How does the shift change it?"),
            (
                before - left + entered,
                sentences("changes the slack in the wrong direction.", leaving, arriving),
            ),
            (before - entered, f"leaves out one change: the unit leaves position {unit}. {leaving}"),
            (before + left, f"leaves out one change: a unit arrives at position {unit + 1}. {arriving}"),
            (
                left - entered,
                f"is only the change in the slack. Add it to the slack before the shift, {before}.",
            ),
        ]
        diagnosis = Diagnosis(
            mistakes, sentences(f"Before the shift, the slack is {before}.", leaving, arriving)
        )
        prompt = f"{_shift_text(unit)}. In the new combination, what is the slack of {words.constraint(i)}?"
        reason = sentences(leaving, arriving, f"{sum_text(before, [left, -entered])}.")
        return replace(ask_number("slack", prompt, right, reason, diagnosis), reminder=SHIFT_RULE)
