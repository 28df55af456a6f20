"""Explain what the search did with one combination: its own sums, and which step checked it or ruled it out."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

from balasviz.engine.run import Step
from balasviz.explain.grounds import constraint_names
from balasviz.explain.story import Story
from balasviz.explain.words import Words, capital, sentences
from balasviz.problem.combination import AskedCombination
from balasviz.problem.errors import list_in_words
from balasviz.problem.model import Model
from balasviz.problem.numbers import Number, show_number
from balasviz.problem.standard import Integers, StandardForm

Fate: TypeAlias = Literal["solution", "infeasible", "beaten", "tied", "open"]
_MOST_TERMS = 6  # A sum of more terms is given only as its total.
_MOST_SPELLED_OUT = 6  # The values of more nonzero variables than this are not spelled out.
DEMANDS = {"<=": "at most", ">=": "at least", "=": "exactly"}


def typed_amount(form: StandardForm, i: int, amount: int) -> Fraction:
    """Convert `amount`, the value of one side of standard constraint i, to the scale and sign that the user typed."""
    return Fraction(form.typed_side(i, amount) + form.constraints[i].shift, abs(form.constraints[i].factor))


def typed_left_side(form: StandardForm, i: int, ones: Integers) -> Fraction:
    """Return the left side of constraint i at the combination `ones`, in the scale and sign that the user typed."""
    return typed_amount(form, i, sum(form.a[i, list(ones)].tolist()))


def _sum_text(form: StandardForm, value: Callable[[Integers], Number], ones: Integers) -> str:
    """Write `value`, a linear function, at the combination `ones` as a sum, such as "3 + 6 = 9".

    Each of the user's nonzero variables gives one term. Any constant comes last.
    """
    values, total = form.user_solution(ones), value(ones)
    columns = {column.variable: j for j, column in enumerate(form.columns[1:], 1)}
    terms: list[Number] = []
    for name in filter(columns.__contains__, values):
        column = form.columns[columns[name]]
        rise = -column.weight if column.complemented else column.weight
        terms.append(Fraction(value((columns[name],)) - value(()), rise) * values[name])
    terms = [term for term in (*terms, total - sum(terms)) if term]
    if not 2 <= len(terms) <= _MOST_TERMS:
        return show_number(total)
    return f"{' + '.join(map(show_number, terms)).replace('+ -', '- ')} = {show_number(total)}"


def violation_text(form: StandardForm, rhs: Integers, ones: Integers, i: int) -> str:
    """Say how the combination `ones` violates constraint i, in the user's own numbers. `rhs` has the right sides."""
    left = _sum_text(form, lambda other: typed_left_side(form, i, other), ones)
    demand = f"{DEMANDS[form.constraints[i].relation]} {show_number(typed_amount(form, i, rhs[i]))}"
    return (
        f"{capital(constraint_names(form, [i]))} is violated: its left side is {left}, but must be {demand}."
    )


def which_stage(form: StandardForm) -> str:
    """Return the sentence that says which stage the answer is about, or "" if the problem has only one."""
    stages = form.model.stages
    return f"This answer is for the last stage, t = {show_number(stages[-1])}." if len(stages) > 1 else ""


def _title(words: Words, ones: Integers, is_recorded: bool = False) -> str:
    name = words.combination(ones) if words.form.user_solution(ones) else "with every variable at 0"
    if is_recorded:
        return f"The combination {name} is a feasible solution"
    return f"What happened to the combination {name}?"


def _values_text(form: StandardForm, ones: Integers) -> str:
    """Spell out what the braces in the title mean. Return "" if there are no braces, or too many values."""
    values = form.user_solution(ones)
    if not 0 < len(values) <= _MOST_SPELLED_OUT:
        return ""
    has_zeros = len(values) < len(form.model.variables)
    if set(values.values()) == {1}:
        return f"Here {'only ' if has_zeros else ''}{list_in_words(values)} {'is' if len(values) == 1 else 'are'} 1."
    listed = list_in_words(f"{name} = {show_number(value)}" for name, value in values.items())
    return f"Here {listed}{', and every other variable is 0' if has_zeros else ''}."


def _violated(form: StandardForm, rhs: Integers, ones: Integers) -> list[int]:
    sums = form.a[:, list(ones)].sum(axis=1).tolist()
    return [i for i in range(1, len(rhs)) if sums[i] > rhs[i]]


def _violations_text(words: Words, rhs: Integers, ones: Integers, violated: list[int]) -> str:
    """Give the sum for the first violated constraint, and name the other violated constraints."""
    if not violated:
        return ""
    first, *rest = violated
    also = f"The combination also violates {constraint_names(words.form, rest)}." if rest else ""
    return sentences(violation_text(words.form, rhs, ones, first), also)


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
        return _title(self._words, self._combination.ones)

    def text(self) -> str:
        variables, constraints = self._combination.contradicted, self._words.form.constraints
        fixed = list_in_words([f"{one.name} = {one.lower}" for one in variables])
        given = list_in_words([f"{one.name} = {1 - one.lower}" for one in variables])
        typed = [i for i in self._violated if constraints[i].typed_label in self._typed_labels]
        cause = f"The problem requires {fixed}, but this combination has {given}."
        figures = _violations_text(self._words, self._rhs, self._combination.ones, typed)
        return sentences(cause, "So the combination is ruled out before the search starts.", figures)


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
        return _title(self.words, self.ones, is_recorded=self.fate(best.z) == "solution")

    def text(self, best: Best, search_goes_on: bool = False) -> str:
        """Say whether the combination is feasible and how good it is, and then what the search did with it."""
        form = self.form
        if self.fate(best.z) == "infeasible":
            sums = _violations_text(self.words, self.story.run.rhs, self.ones, self.violated)
        else:
            z = _sum_text(form, lambda ones: form.user_objective(form.z(ones)), self.ones)
            sums = f"The combination satisfies every constraint, and has z = {z}."
        history = self._history(search_goes_on)
        return sentences(
            which_stage(form), _values_text(form, self.ones), sums, self.comparison(best), history
        )

    def _history(self, search_goes_on: bool) -> str:
        """Say what the steps that have been seen did with the combination."""
        if self.tracker.settled:
            return self.tracker.sentence(self.tracker.settled, self.words)
        if checked := self.tracker.checked_sentence():
            return checked if search_goes_on else f"{checked} The search was stopped before it had finished."
        if search_goes_on:
            return "So far, no step has recorded this combination as a solution or ruled it out."
        return (
            "The search was stopped before any step recorded this combination as a solution or ruled it out."
        )

    def comparison(self, best: Best) -> str:
        """Say how the combination's z compares with the best. Return "" if it is infeasible, open or better."""
        fate = self.fate(best.z)
        if best.z is None or fate in ("open", "infeasible") or self.z < best.z:
            return ""
        if self.z == best.z and fate == "tied":
            tie = f"This z equals {'the optimal value' if best.is_optimal else 'the z of the best solution so far'}"
            wants_one = self.story.run.find == "one"
            return f"{tie}, but the search looks for only one optimal solution." if wants_one else f"{tie}."
        if self.z == best.z and best.is_optimal:
            return "No feasible solution has a better z, so this solution is optimal."
        if self.z == best.z:
            return "No solution found so far has a better z."
        rival = "An optimal solution" if best.is_optimal else "The best solution so far"
        better = f"{rival} has z = {self.words.z(best.z)}, which is better."
        if fate == "beaten" and (bound := self.tracker.worst_wanted(best.z)) != best.z:
            wanted = f"z {self.words.no_worse_sign()} {self.words.z(bound)}"
            return f"{better} With --within, the answer lists only the solutions with {wanted}."
        return better
