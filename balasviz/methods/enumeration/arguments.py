"""The argument of one link, with its numbers: why a constraint forces a variable, excludes one, or must fail."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from balasviz.explain.words import Words, capital, sentences, verb
from balasviz.methods.enumeration.chain import Link
from balasviz.methods.enumeration.goal import objective_noun
from balasviz.methods.enumeration.sums import written_sum
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import Number, magnitude, show_number

_MOST_NAMED = 6  # A sentence names at most this many variables as those that can improve a slack.


class Argument:
    """Follows the slack of the link's constraint. For the objective constraint it follows z itself, if it has a goal.

    `known` has the values of the variables that earlier links have decided.
    """

    def __init__(self, words: Words, link: Link, known: Mapping[int, int]) -> None:
        self._words, self._link = words, link
        self._row, slack = link.row(words.form)
        self._goal = goal = link.tested.goal if link.constraint == 0 else None
        self._noun = f"the {objective_noun(words)}" if goal else "the slack"
        self._miss = goal.miss(words) if goal else "is negative"
        is_cost = goal and not words.maximize
        self._improve, self._worsen = ("lower", "raise") if is_cost else ("raise", "lower")
        self._ones = sorted(j for j, value in known.items() if value and self._row[j])
        self._improvers = [j for j in link.tested.free if self._row[j] < 0 and j not in known]
        self._start = words.form.user_objective(goal.z) if goal else slack
        self._level = self._start + sum(self._changes(self._ones))  # This counts the forced variables.

    def text(self, excluded_is: str) -> str:
        """Return the argument. `excluded_is` is the word for a variable that must not be set to 1."""
        link = self._link
        if link.value is None:
            return self._failure()
        if link.value and len(link.variables) == len(self._improvers) <= _MOST_NAMED:
            return self._all_are_needed()
        # What is true of the variable with the smallest coefficient is all the more true of the others.
        j = min(link.variables, key=lambda k: abs(self._row[k]))
        reason = self._why_forced(j) if link.value else self._why_excluded(j)
        result = f"So {self._words.name(j)} is {self._status('forced to 1' if link.value else excluded_is)}."
        if others := [k for k in link.variables if k != j]:
            result += f" For the same reason, so {verb(others, 'is', 'are')} {self._words.names(others, 4)}."
        return f"{reason} {result}"

    def _status(self, status: str) -> str:
        return f"{status} for this stage" if self._link.tested.on_this_stage else status

    def _changes(self, variables: Sequence[int]) -> list[Number]:
        """Return how much each of the variables, when it is set to 1, changes the slack or the user's z."""
        if not self._goal:
            return [-self._row[j] for j in variables]
        factor = self._words.form.constraints[0].factor
        return [
            self._row[j] * factor if abs(factor) == 1 else Fraction(self._row[j], factor) for j in variables
        ]

    def _stage(self) -> str:
        """Say which of SBG's two slacks is meant, if they differ."""
        tested, i = self._link.tested, self._link.constraint
        if i >= len(tested.other_y) or tested.y[i] == tested.other_y[i]:
            return ""
        if not tested.on_this_stage:
            return " at the last stage"
        is_failure = self._link.value is None
        return f" at this stage ({tested.other_y[i]} at the last stage)" if is_failure else " at this stage"

    def _opening(self) -> str:
        """Return a clause on where the slack or z stands, with the forced variables at 1. It may be empty for z."""
        forced = f"with {self._words.names(self._ones, _MOST_NAMED)} at 1"
        total = written_sum(self._start, self._changes(self._ones))
        if self._goal:
            return capital(f"{forced}, {self._noun} becomes {total}") if self._ones else ""
        now = (
            f"{capital(self._words.constraint(self._link.constraint))} has slack {self._start}{self._stage()}"
        )
        return f"{now}, and {forced} it becomes {total}" if self._ones else now

    def _after_opening(self, before: str, after: str = "", may_join: bool = True) -> str:
        """Return the opening, and then a clause in which the slack or z stands between `before` and `after`."""
        opening = self._opening()
        if may_join and opening and not self._ones:
            return f"{opening}, and {before} it{after}."
        return sentences(opening and f"{opening}.", f"{capital(before)} {self._noun}{after}.")

    def _at_best(self, variables: Sequence[int], start: Number, many: str) -> tuple[str, str]:
        """Say how far the `variables` can improve the slack or z from `start`. `many` names them if they are many."""
        total = f"{written_sum(start, self._changes(variables))}, which {self._miss}"
        if len(variables) <= _MOST_NAMED:
            return f"only {self._words.names(variables)} can still {self._improve}", f", to {total}"
        return f"{many} can at best {self._improve}", f" to {total}"

    def _failure(self) -> str:
        if self._improvers:
            return self._after_opening(*self._at_best(self._improvers, self._level, "the free variables"))
        if self._ones and min(self._row) >= 0:  # It goes without saying that nothing can improve this slack.
            return f"{self._opening()}, which {self._miss}." if self._goal else f"{self._opening()}."
        is_worse = self._goal and self._level != self._words.form.user_objective(self._goal.bound)
        stays = f", and {show_number(self._level)} {self._miss}" if is_worse else ""
        return self._after_opening(f"no variable is left that can {self._improve}", stays)

    def _all_are_needed(self) -> str:
        """Explain a link that forces every variable that can improve the slack or z."""
        variables, goal = self._link.variables, self._goal
        names = self._words.names(variables)
        only, status = f"only {names} can still {self._improve}", self._status("forced to 1")
        if len(variables) == 1 and not goal:
            return f"{self._after_opening(only)} So {names} is {status}."
        missing = magnitude(self._level - (self._words.form.user_objective(goal.bound) if goal else 0))
        amount = (
            f" by {'more than ' if goal and goal.is_strict else ''}{show_number(missing)}" if missing else ""
        )
        need = f"{capital(self._noun)} must {'rise' if self._improve == 'raise' else 'fall'}{amount}"
        if missing and goal and goal.source == "best" and not goal.is_strict:
            need += " to tie"
        gains = list_in_words(show_number(magnitude(change)) for change in self._changes(variables))
        subject = {1: f"{names} is", 2: "both are"}.get(len(variables), "all are")
        opening = self._opening()
        return sentences(
            opening and f"{opening}.", f"{need}, and {only} it, by {gains}. So {subject} {status}."
        )

    def _why_forced(self, j: int) -> str:
        others = [k for k in self._improvers if k != j]
        before, after = self._at_best(others, self._level, "the other free variables")
        return self._after_opening(f"without {self._words.name(j)}, {before}", after, may_join=False)

    def _why_excluded(self, j: int) -> str:
        setting = f"setting {self._words.name(j)} = 1 would {self._worsen}"
        total = f" to {written_sum(self._level, self._changes([j]))}"
        if self._improvers:
            start = self._level + self._changes([j])[0]
            before, after = self._at_best(self._improvers, start, "the other free variables")
            return f"{self._after_opening(setting, total)} Then {before} {self._noun}{after}."
        text = self._after_opening(setting, f"{total}, which {self._miss}" if self._goal else total)
        return (
            text
            if min(self._row) >= 0
            else f"{text} No variable is left that can {self._improve} {self._noun}."
        )
