"""Answer "why not this combination?" with the step that settled it, and with its own arithmetic."""

from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

from balasviz.engine.run import Step
from balasviz.explain.story import Story
from balasviz.explain.words import Words, sentences
from balasviz.problem.combination import AskedCombination
from balasviz.problem.errors import list_in_words
from balasviz.problem.model import Model
from balasviz.problem.numbers import show_number
from balasviz.problem.standard import Integers, StandardForm

Fate: TypeAlias = Literal["solution", "infeasible", "beaten", "tied", "open"]
_MOST_EXPLAINED = 2  # Any further violated constraints are only named.
DEMAND_VERBS = {"<=": "allows", ">=": "needs", "=": "must have"}


def typed_amount(form: StandardForm, i: int, amount: int) -> Fraction:
    """Convert `amount`, the value of one side of standard constraint i, to the scale and sign that the user typed."""
    return Fraction(form.typed_side(i, amount) + form.constraints[i].shift, abs(form.constraints[i].factor))


def violation_text(form: StandardForm, rhs: Integers, ones: Integers, i: int) -> str:
    """Say how the combination `ones` violates constraint i, in the user's own numbers. `rhs` has the right sides."""
    constraint = form.constraints[i]
    left = show_number(typed_amount(form, i, sum(form.a[i, list(ones)].tolist())))
    right = show_number(typed_amount(form, i, rhs[i]))
    return f"Row {constraint.typed_label} has {left}, and {DEMAND_VERBS[constraint.relation]} {right}."


def which_stage(form: StandardForm) -> str:
    """Return the words that lead into a combination's figures, which depend on the stage if there are several."""
    return "At the last stage: " if len(form.model.stages) > 1 else ""


def _violated(form: StandardForm, rhs: Integers, ones: Integers) -> list[int]:
    sums = form.a[:, list(ones)].sum(axis=1).tolist()
    return [i for i in range(1, len(rhs)) if sums[i] > rhs[i]]


def _violations_text(words: Words, rhs: Integers, ones: Integers, violated: list[int]) -> str:
    explained, rest = violated[:_MOST_EXPLAINED], violated[_MOST_EXPLAINED:]
    also = f"It breaks {words.constraints(rest)} too." if rest else ""
    return sentences(*(violation_text(words.form, rhs, ones, i) for i in explained), also)


class Best(NamedTuple):
    """The best z that the search has found, if any, and whether the search has proved it optimal."""

    z: int | None = None
    is_optimal: bool = False


class Contradiction:
    """The answer for a combination that gives a fixed variable another value. No step ever examines it."""

    def __init__(self, searched: Model, combination: AskedCombination) -> None:
        """Find the constraints that the combination violates. `searched` is the problem that the run works on."""
        form, self._combination = combination.form, combination
        self._words, self._rhs = Words(form), form.rhs(form.model.stages[-1] if form.model.stages else 0)
        self._violated = _violated(form, self._rhs, combination.ones)
        self._typed_labels = {one.label for one in (*searched.constraints, *searched.fixing_equations)}

    def record(self) -> dict[str, Any]:
        """Return the object that `why --json` prints. It names no step, as no step examines this combination."""
        labels = [self._words.form.constraints[i].typed_label for i in self._violated]
        return {"fate": "infeasible", "step": None, "rows": labels}

    def title(self) -> str:
        return f"Why not {self._words.combination(self._combination.ones)}?"

    def text(self) -> str:
        variables, constraints = self._combination.contradicted, self._words.form.constraints
        fixed = list_in_words([f"{one.name} = {one.lower}" for one in variables])
        given = list_in_words([f"{one.name} = {1 - one.lower}" for one in variables])
        typed = [i for i in self._violated if constraints[i].typed_label in self._typed_labels]
        cause = f"The problem requires {fixed}, but this combination has {given}."
        figures = _violations_text(self._words, self._rhs, self._combination.ones, typed)
        return sentences(cause, "So it is ruled out before the search starts.", figures)


class Why:
    """Explains what a run does with one combination. Give the run's steps to `see`, in order."""

    def __init__(self, story: Story, ones: Integers) -> None:
        self.story, self.words, self.form, self.ones = story, story.words, story.run.form, ones
        self.tracker = story.ledger().tracker(ones)
        self.z = self.form.z(ones)
        self.violated = _violated(self.form, story.run.rhs, ones)  # With stages, the last stage counts.
        self.best_z: int | None = None  # This is the best z that the steps seen so far have found.

    def see(self, step: Step) -> None:
        self.tracker.see(step)
        found = step.after.scores.best
        if found is not None and (self.best_z is None or found < self.best_z):
            self.best_z = found

    def fate(self, best: int | None) -> Fate:
        """Return the word for what became of the combination, when the best z so far is `best`.

        A feasible one that was not recorded is "beaten" if its z is too poor, "tied" if z = `best`, and else "open".
        """
        if (settled := self.tracker.settled) and settled.how == "recorded":
            return "solution"
        if self.violated:
            return "infeasible"
        if best is not None and self.z > self.tracker.worst_wanted(best):
            return "beaten"
        return "tied" if self.z == best else "open"

    def is_certain(self, best: int | None) -> bool:
        """Return whether the rest of the run cannot change the combination's fate. A tie may still be beaten."""
        return self.tracker.is_final and self.fate(best) not in ("tied", "open")

    def record(self, best: int | None) -> dict[str, Any]:
        """Return the object that `why --json` prints, when the best z is `best`. A key must never change."""
        settled = self.tracker.settled
        labels = [self.form.constraints[i].typed_label for i in self.violated]
        return {"fate": self.fate(best), "step": settled.step if settled else None, "rows": labels}

    def title(self, best: Best) -> str:
        combination = self.words.combination(self.ones)
        is_recorded = self.fate(best.z) == "solution"
        return f"{combination} is a feasible solution" if is_recorded else f"Why not {combination}?"

    def text(self, best: Best, search_goes_on: bool = False) -> str:
        if self.tracker.settled:
            what_happened = self.tracker.sentence(self.tracker.settled, self.words)
        elif search_goes_on:
            what_happened = "So far, no step has recorded this combination or ruled it out."
        else:
            what_happened = "The run stopped before it settled this one."
        if self.fate(best.z) == "infeasible":
            figures = _violations_text(self.words, self.story.run.rhs, self.ones, self.violated)
        else:
            figures = f"Every row holds, and z = {self.words.z(self.z)}."
        return sentences(what_happened, which_stage(self.form) + figures, self.comparison(best))

    def comparison(self, best: Best) -> str:
        """Say how the combination's z compares with the best. Return "" if it is infeasible, open or better."""
        fate = self.fate(best.z)
        if best.z is None or fate in ("open", "infeasible") or self.z < best.z:
            return ""
        if self.z == best.z and fate == "tied":
            return f"That only ties with the {'optimum' if best.is_optimal else 'best solution so far'}."
        if self.z == best.z:
            return "That is the optimum." if best.is_optimal else "That is the best value so far."
        value = f"z = {self.words.z(best.z)}"
        rival = f"optimum, {value}" if best.is_optimal else f"best solution so far, with {value}"
        better = f"The {rival}, is better."
        if fate == "beaten" and (bound := self.tracker.worst_wanted(best.z)) != best.z:
            return f"{better} The margin allows only z {self.words.no_worse_sign()} {self.words.z(bound)}."
        return better
