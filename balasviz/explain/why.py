"""Why not this one? The fate of one combination, with the step that settled it and its own arithmetic."""

from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, TypeAlias, assert_never

from balasviz.explain.story import Story
from balasviz.explain.words import capital, sentences
from balasviz.problem.numbers import show_number
from balasviz.problem.standard import StandardForm, Vector
from balasviz.replay.ledger import Settled

Fate: TypeAlias = Literal["solution", "infeasible", "beaten", "tied", "open"]
_MOST_ROWS_TOLD = 2
ASKS = {"<=": "allows", ">=": "needs", "=": "must have"}


def typed_amount(form: StandardForm, i: int, amount: int) -> Fraction:
    """A sum of the entries of row i, in the figures of the row as it is typed."""
    return Fraction(form.typed_side(i, amount) + form.rows[i].shift, abs(form.rows[i].factor))


def breach(form: StandardForm, rhs: Vector, ones: Vector, i: int) -> str:
    """How a combination breaks row i, in the figures of the row as it is typed."""
    row = form.rows[i]
    has, side = (
        show_number(typed_amount(form, i, one)) for one in (sum(form.a[i, list(ones)].tolist()), rhs[i])
    )
    return capital(f"row {row.typed_label} has {has}, and {ASKS[row.relation]} {side}.")


class Why:
    """Give `follower` the run's steps, in order. `best` is then the best z that has been found."""

    def __init__(self, story: Story, ones: Vector) -> None:
        self.story, self.words, self.form, self.ones = story, story.words, story.run.form, ones
        self.follower = story.ledger().follower(ones)
        self.z = self.form.z(ones)

    @cached_property
    def _sums(self) -> list[int]:
        sums: list[int] = self.form.a[:, list(self.ones)].sum(axis=1).tolist()
        return sums

    @cached_property
    def broken(self) -> list[int]:
        """Under stages, at the last one."""
        rhs = self.story.run.rhs
        return [i for i in range(1, len(rhs)) if self._sums[i] > rhs[i]]

    def fate(self, best: int | None) -> Fate:
        if (settled := self.follower.settled) and settled.how == "recorded":
            return "solution"
        if self.broken:
            return "infeasible"
        if best is not None and self.z > self.story.margin_bound(best):
            return "beaten"
        return "tied" if self.z == best else "open"

    def is_certain(self, best: int | None) -> bool:
        """The rest of the run can change nothing. A tie may still be beaten."""
        return self.follower.is_final and self.fate(best) not in ("tied", "open")

    def record(self, best: int | None) -> dict[str, Any]:
        """For `why --json`. These keys are a contract."""
        settled = self.follower.settled
        rows = [self.form.rows[i].typed_label for i in self.broken]
        return {"fate": self.fate(best), "step": settled.step if settled else None, "rows": rows}

    def title(self, best: int | None) -> str:
        combination = self.words.solution(self.ones)
        return f"{combination} is a solution" if self.fate(best) == "solution" else f"Why not {combination}?"

    def text(self, best: int | None) -> str:
        settled = self.follower.settled
        deed = self.deed(settled) if settled else "The run stopped before it settled this one."
        return sentences(deed, self._arithmetic(best))

    def deed(self, settled: Settled) -> str:
        step = f"Step {settled.step:,}"
        match settled.how:
            case "recorded":
                return f"{step} recorded it."
            case "forced":
                return f"{step} forced {self.words.name(settled.variable)}, and this one lacks it."
            case "excluded":
                return f"{step} excluded {self.words.name(settled.variable)}, and this one has it."
            case "closed":
                return f"{step} closed a branch that holds it."
            case "dropped":
                return f"It was waiting to be scored, and {step.lower()} dropped it."
            case "examined":
                return f"{step} examined it."
            case "cut off":
                return f"It was never made: after {step.lower()}, no waiting vector could lead to it."
            case "end":
                return f"{step} ended the run, with no need to look at it."
            case _:
                assert_never(settled.how)

    def _arithmetic(self, best: int | None) -> str:
        if self.fate(best) == "infeasible":
            told, rest = self.broken[:_MOST_ROWS_TOLD], self.broken[_MOST_ROWS_TOLD:]
            also = f"It breaks {self.words.rows(rest)} too." if rest else ""
            return sentences(*(breach(self.form, self.story.run.rhs, self.ones, i) for i in told), also)
        return f"Every row holds, and z = {self.words.z(self.z)}{self.drawback(best)}."

    def drawback(self, best: int | None) -> str:
        """What speaks against a combination that breaks no row."""
        fate = self.fate(best)
        if best is None or fate in ("open", "infeasible") or (fate == "solution" and self.z <= best):
            return ""
        if fate == "tied":
            return ", which only ties with the best"
        if fate == "beaten" and (bound := self.story.margin_bound(best)) != best:
            return f", but the margin allows only z {self.words.no_worse()} {self.words.z(bound)}"
        return f", but the run has found z = {self.words.z(best)}, which is better"
