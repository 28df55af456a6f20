"""What a student is asked about a step of shifting units, and the figures that a lesson may quote."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from balasviz.explain.words import braces
from balasviz.methods.shifting.algorithm import Step
from balasviz.methods.shifting.captions import why_moving
from balasviz.methods.shifting.lost_set import Line
from balasviz.methods.shifting.run import ShiftRun
from balasviz.problem.numbers import Number
from balasviz.problem.standard import Vector
from balasviz.teach import answers
from balasviz.teach.drill import Drill
from balasviz.teach.question import Question, about_feasibility, ask_number
from balasviz.teach.quiz import Facts, Questions, Quiz, needed


def _ask_positions(
    kind: str, prompt: str, right: Vector, reason: str, hint: Callable[[frozenset[int]], str]
) -> Question:
    form = "positions, or none"
    return Question(kind, prompt, form, frozenset(right), braces(right), reason, answers.positions, hint)


class ShiftDrill(Drill):
    sorts_costs = True

    def instructive(self, steps: Sequence[Step]) -> bool:
        return {"simple", "branching"} <= {step.move for step in steps[:-1]}

    def instructions(self, run: ShiftRun) -> str:
        return (
            f"Additions: {', '.join(sorted(run.setup.additions)) or 'none'}. One line a vector, class by class. "
            "Put a dot where a unit arrives, and * for a simple transfer."
        )


class ShiftQuiz(Quiz):
    run: ShiftRun
    step: Step
    drill = ShiftDrill()

    def facts(self) -> Facts:
        step, x = self.step, self.step.vector
        return super().facts() | {
            "y": lambda row: x.y[self._constraint(row) - 1],
            "z": lambda: self.z(x.z),
            "ones": lambda: self.words.solution(x.units),
            "class": lambda: step.state.p,
            "vector": lambda: braces(x.units),
            "children": lambda: " and ".join(braces(child.units) for child in step.children) or "none",
            "u": lambda: self._test_line().least,
            "d": lambda: self._test_line().room,
        }

    def questions(self) -> Questions:
        return super().questions() | {
            "feasible": lambda: about_feasibility(self.words, (0, *self.step.vector.y)),
            "free": self._free,
            "moving": self._moving,
            "child": self._child,
            "child-slack": self._child_slack,
        }

    def practice(self) -> list[Question]:
        step = self.step
        asked = [self._free(), self._moving()] if step.decision.free else [self._moving()]
        if step.children:
            about_slack = step.state.number % 3 == 2 and step.vector.y
            asked.append(self._child_slack(self.row_in_turn()) if about_slack else self._child())
        return asked

    def _constraint(self, row: str) -> int:
        return needed(self.row(row) or None, "slack for the objective")

    def _first_mover(self) -> int:
        return needed(self.step.decision.moving[0] if self.step.children else None, "child")

    def _test_line(self) -> Line:
        trials = self.step.decision.trials
        return needed(trials[-1].lines[-1] if trials and trials[-1].lines else None, "Test II")

    def _why_not_free(self, j: int) -> str:
        if j not in (0, *self.step.vector.units):
            return f"There is no unit at {j}."
        return f"The unit at {j} has no empty place on its right."

    def _free(self) -> Question:
        right = self.run.setup.free_units(self.step.vector)

        def hint(given: frozenset[int]) -> str:
            if extra := given - set(right):
                return self._why_not_free(min(extra))
            if 0 in set(right) - given:
                return "Position 0 always holds a unit. Is position 1 empty?"
            return "One is missing: look to the right of each 1."

        reason = "A unit is free when the next position exists and is empty."
        return _ask_positions("free units", "Which units are free? Count the one at 0.", right, reason, hint)

    def _moving(self) -> Question:
        decision = self.step.decision

        def hint(given: frozenset[int]) -> str:
            if not decision.free and decision.move != "stuck":
                return "Before any unit moves: is this vector worth keeping?"
            if extra := given - set(decision.free):
                return self._why_not_free(min(extra))
            if dear := given & set(decision.too_dear):
                return f"What would z be after moving unit {min(dear)}?"
            if decision.move == "simple":
                return "Test II is satisfied for one unit here, and then only that unit moves. Try them from the left."
            return "No unit passes Test II here, so every free unit whose move is affordable moves."

        reason = why_moving(self.words, self.step)
        return _ask_positions("move", "Which units move?", decision.moving, reason, hint)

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
        return replace(_ask_positions("child", prompt, right, reason, hint), form="positions")

    def _child_slack(self, row: str) -> Question:
        i, unit = self._constraint(row), self._first_mover()
        before, right = self.step.vector.y[i - 1], self.step.children[0].y[i - 1]
        left, entered = self.run.setup.rows[i - 1][unit : unit + 2]
        entries = f"In {self.words.row(i)}, position {unit} has {left} and position {unit + 1} has {entered}."

        def hint(given: Number) -> str:
            rule = "Add back the entry that the unit leaves, and subtract the one that it enters."
            return f"Mind the signs: {rule}" if given == 2 * before - right else rule

        reason = f"{before} + ({left}) - ({entered}) = {right}."
        return ask_number("slack", f"{entries} What is the child's slack there?", right, reason, hint)
