"""The objective constraint in the user's own terms: what a combination costs or is worth, and what it must beat."""

from typing import Literal, NamedTuple

from balasviz.explain.words import Words
from balasviz.methods.enumeration.run import SearchStep
from balasviz.problem.numbers import Number, show_number


def objective_noun(words: Words) -> str:
    return "value" if words.maximize else "cost"


def costs(words: Words, z: Number) -> str:
    """Return "costs 9" or "is worth 9" for a z of the standard form."""
    return f"{'is worth' if words.maximize else 'costs'} {show_number(words.form.user_objective(z))}"


class Goal(NamedTuple):
    """What the objective constraint asks of a branch. `z` and `bound` are in the units of the standard form."""

    z: int  # This is the z of the branch's own combination.
    bound: Number
    source: Literal[
        "best", "stage", "list"
    ]  # The bound is the best z so far, a trial bound, or that of --within.
    is_strict: bool = False  # If so, a solution that only equals the bound is not wanted.

    def inequality(self, words: Words) -> str:
        """Return the objective constraint, such as "z ≤ 9"."""
        return f"z {words.no_worse_sign(self.is_strict)} {self._shown(words)}"

    def comparison(self, words: Words) -> str:
        """Return a clause that states the bound, and the z of the branch's own combination."""
        bound = {
            "best": f"the best solution so far {costs(words, self.bound)}",
            "stage": f"this stage allows only {self.inequality(words)}",
            "list": f"we are listing the solutions with {self.inequality(words)}",
        }
        # A free x′ counts as 0, so its x adds to z although the partial solution does not list it.
        has_primes = any(column.complemented for column in words.form.columns[1:])
        subject = "this combination" if has_primes else "the partial solution"
        return f"{bound[self.source]}, and {subject} {costs(words, self.z)}"

    def miss(self, words: Words) -> str:
        """Return what is wrong with a z that violates the objective constraint, such as "is worse than 9"."""
        return f"{'does not beat' if self.is_strict else 'is worse than'} {self._shown(words)}"

    def _shown(self, words: Words) -> str:
        return show_number(words.form.user_objective(self.bound))


def objective_note(words: Words, goal: Goal | None, text: str) -> str:
    """Return a sentence that says what the objective constraint requires, or "" if `text` does not mention it."""
    if "objective" not in text:
        return ""
    return f"The objective constraint {f'is {goal.inequality(words)}' if goal else 'allows any z here'}."


def goal_of(words: Words, step: SearchStep, keeps_all: bool) -> Goal | None:
    """Return the goal that the best solution so far sets. There is none if the run `keeps_all` solutions."""
    best = step.moved.scores.best
    if best is None or keeps_all:
        return None
    z = words.form.z(step.state.branch.ones)
    return Goal(z, best, "best", is_strict=z + step.y[0] < best)
