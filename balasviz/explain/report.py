"""The answer of a run, in words and as JSON."""

from collections.abc import Iterator
from typing import Any

from balasviz.engine.run import Answer, Run
from balasviz.engine.scores import Solution
from balasviz.explain.words import Words, sentences
from balasviz.problem.errors import counted
from balasviz.problem.numbers import json_number


class Report:
    """Describes the answer of a run. A method whose answer says more gives its story a subclass."""

    def __init__(self, run: Run, words: Words) -> None:
        self.run, self.words = run, words

    def stop_reason(self, answer: Answer) -> str:
        """Return a sentence that says why the run stopped early, or "" if it finished."""
        if not answer.stop:
            return ""
        why = {
            "steps": f"at the limit of {counted(answer.state.number, 'step')}",
            "time": "at the time limit",
            "interrupt": "by Ctrl-C",
            "method": "at a limit of the method's own",
        }
        return f"Stopped {why[answer.stop]}, before the proof was finished."

    def remarks(self, answer: Answer) -> list[str]:
        """Return the extra sentences that `solve` prints beside the answer. By default there are none."""
        return []

    def work(self, answer: Answer) -> str:
        """Return how much work the run took, such as "6 steps"."""
        return counted(answer.state.number, "step")

    def outcome(self, answer: Answer, z: str, where: str = "") -> str:
        """Describe the result of a finished run whose best objective value is `z`. `where` may name a stage."""
        if self.run.find == "feasible":
            return f"{counted(answer.state.scores.total, 'feasible solution')}{where}; the best has z = {z}."
        if self.run.find == "one" or answer.cut_short:
            return f"Optimum{where}: z = {z}."
        return f"Optimum{where}: z = {z}, with {counted(len(answer.solutions), 'solution')}."

    def headline(self, answer: Answer) -> str:
        """Sum up the answer: the result and the work that it took, or why the run stopped and its best z so far."""
        z = None if answer.best is None else self.words.z(answer.best)
        if answer.stop:
            so_far = f"Best so far: z = {z}." if z else "No solution so far."
            return sentences(self.stop_reason(answer), so_far)
        outcome = self.outcome(answer, z) if z else "Infeasible: no solution exists."
        cut = f"The list is cut short at {len(answer.solutions):,} solutions." if answer.cut_short else ""
        return sentences(outcome, cut, f"It took {self.work(answer)}.")

    def z_in_brief(self, answer: Answer) -> str:
        """Return the best z, or "none", for a cell of the table of answers."""
        return "none" if answer.best is None else self.words.z(answer.best)

    def answer_lines(self, answer: Answer) -> Iterator[str]:
        """Yield the lines that `solve` prints: the headline, and then one line for each solution."""
        yield self.headline(answer)
        yield from (f"  {self.words.solution_line(found)}" for found in answer.solutions)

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
