"""What a student is asked about a step of the additive algorithm."""

from dataclasses import replace
from functools import partial

from balasviz.explain.words import capital
from balasviz.methods.enumeration.additive.algorithm import Candidates
from balasviz.methods.enumeration.bg.questions import BgQuiz, backtracks_midway, instructions
from balasviz.teach.drill import Drill
from balasviz.teach.mistakes import sum_text
from balasviz.teach.question import Question, ask_variables
from balasviz.teach.quiz import Questions, Reveal, numbered

_CANDIDATE = (
    "A candidate is a free variable that raises the slack of a violated constraint, "
    "and that can be set to 1 without violating the objective constraint."
)
_BACKTRACK = (
    "Backtrack if there is no candidate, or if some constraint stays violated "
    "even with every candidate that raises its slack."
)
_instructions = partial(instructions, tests=f"{_CANDIDATE} {_BACKTRACK}")


class AdditiveQuiz(BgQuiz):
    drill = Drill(_instructions, is_instructive=backtracks_midway, can_be_marked=True)
    reveals = {**BgQuiz.reveals, "candidates": Reveal("scored", panels="why")}
    move_reminder = f"{_BACKTRACK} Otherwise go down, which sets one candidate to 1."

    def questions(self) -> Questions:
        return super().questions() | {"candidates": self._ask_candidates}

    def meanings(self) -> dict[str, str]:
        return {"candidate": _CANDIDATE} | super().meanings()

    def about_the_tests(self) -> list[Question]:
        return [self._ask_candidates(), self.ask("move")] if self.step.free else [self.ask("move")]

    def move_hint(self, given: str, right: str) -> str:
        if right == "down":
            fact = "Setting candidates to 1 can still raise each negative slack to 0 or more."
            return f"{fact} So there is no reason to backtrack."
        if not self.step.free:
            return super().move_hint(given, right)
        found = self._candidates()
        if not found.candidates:
            return "Going down sets a candidate to 1. But this step has no candidate, so it cannot go down."
        i, _ = found.unsatisfiable[0]
        fact = f"{capital(self.words.constraint(i))} has slack {self.step.y[i]}."
        return f"{fact} Can setting candidates to 1 raise this slack to 0 or more?"

    def _candidates(self) -> Candidates:
        found = [one for one in self.step.deductions.findings if isinstance(one, Candidates)]
        return numbered(found, "1", "list of candidates")

    def _hint_at_missing(self, j: int) -> str:
        """Point to a violated constraint whose slack the missing candidate x_j raises."""
        y, column = self.step.y, self.run.form.a[:, j].tolist()
        i = next(i for i, slack in enumerate(y) if slack < 0 and column[i] < 0)
        fact = f"{capital(self.words.constraint(i))} has slack {y[i]}, so it is violated."
        return f"A candidate is missing. {fact} Which free variables raise this slack when set to 1?"

    def _ask_candidates(self) -> Question:
        words, found, y = self.words, self._candidates(), self.step.y

        def hint(given: frozenset[int]) -> str:
            extra = given - set(found.candidates)
            if not extra:
                return self._hint_at_missing(min(set(found.candidates) - given))
            j = min(extra)
            name = words.name(j)
            if j in found.useless:
                return f"{name} is not a candidate, because it does not raise the slack of any violated constraint."
            if j in found.too_expensive:
                after = sum_text(y[0], [-words.form.costs[j]]) if words.form.costs[j] else y[0]
                fact = f"With {name} = 1, the objective constraint has slack {after}, which is negative."
                return self.after_new_solution(f"{name} is not a candidate. {fact}")
            return f"{name} is not free, because it already has a value. Only a free variable can be a candidate."

        # The reason must not say whether the candidates are enough, because the next question asks for the move.
        which = "No other free variable" if found.candidates else "No free variable"
        reason = (
            f"{which} raises the slack of a violated constraint without violating the objective constraint."
        )
        prompt = "Which variables are candidates?"
        question = ask_variables(words, "candidates", prompt, found.candidates, reason, hint)
        return replace(question, reminder=_CANDIDATE)
