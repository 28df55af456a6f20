"""The figures and the questions that the tree searches share."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from balasviz.explain.caption import Caption, SearchCaption
from balasviz.explain.findings import describe
from balasviz.problem.numbers import show_number
from balasviz.problem.standard import Vector
from balasviz.scene.frame import Frame
from balasviz.search.branch import Branch
from balasviz.search.pruning.bf import Round
from balasviz.search.pruning.gz import Exchange
from balasviz.search.pruning.node import Verdict
from balasviz.search.pruning.p1 import Shopping
from balasviz.search.pruning.pair import Partners
from balasviz.search.pruning.surrogate import Surrogate
from balasviz.search.run import SearchRun, SearchStep
from balasviz.teach import search_questions
from balasviz.teach.drill import Drill
from balasviz.teach.question import Question, about_feasibility, ask_word
from balasviz.teach.quiz import Facts, Questions, Quiz, needed

T = TypeVar("T")
_RULES = {
    "paper": "the greatest v",
    "first": "the first free variable",
    "cheapest": "the cheapest variable",
}


class SearchDrill(Drill):
    task: str

    def forces(self, steps: Sequence[SearchStep]) -> bool:
        return any(step.added and step.verdict.forced for step in steps)

    def instructions(self, run: SearchRun) -> str:
        search, rule = run.search, _RULES[run.search.rule]
        if search.rule == "paper":
            rule += (
                f"; on a tie, {'the least cost, then ' if search.cheapest_wins_ties else ''}the least index"
            )
        return f"{self.tests(run)} {self.task} Branch on {rule}."

    def tests(self, run: SearchRun) -> str:
        return f"Tests: {', '.join(run.search.tests) or 'none'}."


class SearchQuiz(Quiz):
    run: SearchRun
    step: SearchStep
    moves: dict[str, str]  # a step's move → the word that a student types for it
    move_prompt: str

    def facts(self) -> Facts:
        step, words, branch = self.step, self.words, self.step.state.branch
        return super().facts() | {
            "y": lambda row: branch.y[self.row(row)],
            "next-y": lambda row: self.next_branch().y[self.row(row)],
            "z": lambda: self.z(words.form.z(branch.ones)),
            "ones": lambda: words.solution(branch.ones),
            "gamma": lambda: words.gamma(branch.gamma),
            "next-gamma": lambda: words.gamma(self.next_branch().gamma),
            "level": lambda: branch.level,
            "nu": lambda: branch.nu[-1],
            "added": lambda: words.names(step.added),
            "v": self._v,
            "F": lambda: words.set(step.verdict.forced),
            "G": lambda: words.set(step.verdict.excluded),
            "reach": lambda row, round="1": self.finding(Round, round).reach[self.row(row)],
            "price": self._price,
            "spent": lambda: sum(helper.cost for helper in self.finding(Shopping).bought),
            "gained": lambda: sum(helper.help for helper in self.finding(Shopping).bought),
            "with-partner": self._with_partner,
            "weight": lambda row: self.finding(Surrogate, "0").weights[self.row(row)],
            "surrogate": lambda name: self.finding(Surrogate, "0").coefficients[self.variable(name)],
            "surrogate-y": lambda: self.finding(Surrogate, "0").slack,
            "surrogate-reach": lambda: self.finding(Surrogate, "0").reach,
        }

    def questions(self) -> Questions:
        step, words = self.step, self.words
        decided = partial(search_questions.decided, words, step, step.verdict)
        return super().questions() | {
            "feasible": lambda: about_feasibility(words, self.slacks_now()),
            "move": self._move,
            "F": lambda: decided(forced=True, symbol="F"),
            "G": lambda: decided(forced=False, symbol="G"),
            "branch": lambda: search_questions.branch(
                words, self.run, step, needed(step.choice, "choice of variable"), self.slacks_for_choosing()
            ),
            "slack": lambda row: self.slack(row, "y", step.y, step.moved.branch.y),
            "reach": lambda row, round="1": search_questions.reach(
                words, self.row(row), step.y, self.finding(Round, round).reach
            ),
            "gamma": lambda: search_questions.next_gamma(
                words, step.state.branch, self.next_branch(), self._told()
            ),
        }

    def about_going_down(self) -> list[Question]:
        slack = self.ask("slack", self.row_in_turn())
        return [self.ask("branch"), slack] if self.step.choice else [slack]

    def for_lesson(self, frame: Frame, asked: str) -> Caption:
        caption = frame.caption
        assert isinstance(caption, SearchCaption)
        if not frame.detail and asked != "branch":  # v shows only where it is the subject
            caption = replace(caption, choice=None)
        return replace(caption, reach=()) if asked in ("slack", "slack-now") else caption

    def slacks_now(self) -> Vector:
        """Those that decide whether the step's combination is a solution."""
        return self.step.state.branch.y

    def slacks_for_choosing(self) -> Vector:
        return self.step.y

    def last_verdict(self) -> Verdict:
        """The one that decided the move."""
        return self.step.verdict

    def next_branch(self) -> Branch:
        moved = self.step.moved
        return needed(None if moved.done else moved.branch, "next state: it is the last")

    def finding(self, kind: type[T], number: str = "1") -> T:
        """Counted from 1. Number 0 is the last."""
        found = [finding for finding in self.step.verdict.findings if isinstance(finding, kind)]
        exists = found and 0 <= int(number) <= len(found)
        return needed(found[int(number) - 1] if exists else None, f"such {kind.__name__.lower()}")

    def slack(self, row: str, symbol: str, before: Vector, after: Vector) -> Question:
        i = self.row(row)
        return search_questions.slack(
            self.words, i, symbol, (before[i], after[i]), (self.step.state.branch, self.next_branch())
        )

    def move_hint(self, given: str, right: str) -> str:
        if right == "down":
            return "Going back needs a proof that nothing below can work. Do the tests give one here?"
        if not self.step.free:
            return "Going down needs a free variable. Is there one?"
        verdict = self.last_verdict()
        if verdict.closed and (rows := describe(verdict.findings[-1], self.words, True).rows):
            return f"Look at {self.words.row(rows[-1])}: can it still hold?"
        return "Can any free variable still be added?"

    def _told(self) -> str:
        return self.replay.story.caption(self.step).text

    def _move(self) -> Question:
        right = needed(self.moves.get(self.step.move), "move to choose: it replays the record")
        reason = self._told()
        if right == "down":  # that has questions of its own to come, so its reason must not answer them
            reason = "The tests leave the branch open, and there is a variable to add."
        hint = partial(self.move_hint, right=right)
        question = ask_word("move", self.move_prompt, list(self.moves.values()), right, reason, hint)
        return replace(question, shown=f"{right} ({self.step.move})")

    def _v(self, name: str) -> int:
        choice = needed(self.step.choice, "choice of variable")
        values = dict(zip(choice.candidates, choice.values, strict=True))
        return needed(values.get(self.variable(name)), f"v for {name}")

    def _price(self) -> str:
        pair = needed(self.finding(Exchange).pair, "pair of rows")
        rate = needed(min((helper.rate for helper in pair.helpers), default=None), "helper")
        return show_number(rate * pair.need)

    def _with_partner(self, name: str) -> int:
        costs = {one.variable: one.least_cost for one in self.finding(Partners).failed}
        return needed(costs.get(self.variable(name)), "such pair")
