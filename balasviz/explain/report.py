"""The answer of a run, in words and as JSON."""

import re
import textwrap
from collections.abc import Iterator
from typing import Any

from balasviz.engine.options import MAX_STEPS
from balasviz.engine.run import Answer, Run
from balasviz.engine.scores import Solution
from balasviz.explain.words import Words, sentences
from balasviz.problem.errors import counted
from balasviz.problem.numbers import json_number

_LINE_WIDTH = 79
_INFEASIBLE = "The problem is infeasible: no combination satisfies every constraint."
_HOW_TO_READ = "A variable that is not listed is 0. One that is listed with no value is 1."


def there_are(count: int, noun: str) -> str:
    return f"There {'is' if count == 1 else 'are'} {counted(count, noun)}"


class Report:
    """Describes the answer of a run. A method whose answer says more gives its story a subclass."""

    def __init__(self, run: Run, words: Words) -> None:
        self.run, self.words = run, words

    def stop_reason(self, answer: Answer) -> str:
        """Return a sentence that says why the run stopped early, or "" if it finished."""
        if not answer.stop:
            return ""
        steps = counted(answer.state.number, "step")
        # A method may have a step limit of its own, with another flag.
        flag = f" ({MAX_STEPS.flag})" if self.run.options[MAX_STEPS] == answer.state.number else ""
        why = {
            "steps": f"at the limit of {steps}{flag}",
            "time": "at the time limit (--time-limit)",
            "interrupt": "by Ctrl-C",
            "method": f"after {steps}, by a limit that this method sets",
        }
        return f"The search was stopped {why[answer.stop]}, before it had finished."

    def remarks(self, answer: Answer) -> list[str]:
        """Return the extra sentences that `solve` prints beside the answer. By default there are none."""
        return []

    def work(self, answer: Answer) -> str:
        """Return a sentence that says how much work the run took."""
        return f"The search took {counted(answer.state.number, 'step')}."

    def outcome(self, answer: Answer, z: str) -> str:
        """Describe the result of a finished run whose best objective value is `z`."""
        if self.run.find == "feasible":
            count = answer.state.scores.total
            best = "It has" if count == 1 else "The best has"
            return f"{there_are(count, 'feasible solution')}. {best} z = {z}."
        better = "higher" if self.words.maximize else "lower"
        optimum = f"The optimum is z = {z}: no feasible solution has a {better} z."
        if self.run.find == "one":
            return f"{optimum} This run looks for only one optimal solution."
        if answer.cut_short:
            return optimum
        return f"{optimum} {there_are(len(answer.solutions), 'optimal solution')}."

    def headline(self, answer: Answer) -> str:
        """Sum up the answer: the result and the work that it took, or why the run stopped and its best z so far."""
        z = None if answer.best is None else self.words.z(answer.best)
        if answer.stop:
            so_far = f"The best solution so far has z = {z}." if z else "There is no best solution so far."
            return sentences(self.stop_reason(answer), so_far)
        outcome = self.outcome(answer, z) if z else _INFEASIBLE
        cut = f"There are too many solutions to list, so the list has only {len(answer.solutions):,} of them."
        return sentences(outcome, cut if answer.cut_short else "", self.work(answer))

    def z_in_brief(self, answer: Answer) -> str:
        """Return the best z, or "none", for a cell of the table of answers."""
        return "none" if answer.best is None else self.words.z(answer.best)

    def answer_lines(self, answer: Answer) -> Iterator[str]:
        """Yield the lines that `solve` prints: each sentence of the headline, each solution, and how to read them."""
        for sentence in re.split(r"(?<=\.) (?=[A-Z])", self.headline(answer)):
            yield from textwrap.wrap(sentence, _LINE_WIDTH, break_long_words=False, break_on_hyphens=False)
        yield from (f"  {self.words.solution_line(found)}" for found in answer.solutions)
        if answer.solutions:
            yield _HOW_TO_READ

    def solutions_record(self, best: int | None, solutions: list[Solution]) -> dict[str, Any]:
        """Return the JSON fields for the best z and the solutions, in the user's own names and units."""
        form = self.run.form
        value = None if best is None else form.user_objective(best)
        amounts = [form.user_solution(found.ones) for found in solutions]
        return {
            "objective": None if value is None else json_number(value),
            "objective_exact": None if value is None else str(value),
            "solutions": [{name: json_number(amount) for name, amount in one.items()} for one in amounts],
        }

    def answer_record(self, answer: Answer) -> dict[str, Any]:
        """Return the object that `solve --json` prints. Once released, a key must never change."""
        record = {"status": answer.status, **self.solutions_record(answer.best, answer.solutions)}
        return record | {"iterations": answer.state.number, "cut_short": answer.cut_short}
