"""The figures and the questions that the tree searches share."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from balasviz.explain.caption import Caption
from balasviz.explain.cells import agrees, ones_of
from balasviz.explain.ledger import MOST_MAPPED
from balasviz.explain.words import capital, sentences
from balasviz.methods.enumeration import decision_questions, phrases, slack_questions, workings
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.figures import FindingContext, reach_bars
from balasviz.methods.enumeration.findings import describe
from balasviz.methods.enumeration.gamma import gamma_text
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.gz import GzFinding
from balasviz.methods.enumeration.pruning.p1 import P1Finding
from balasviz.methods.enumeration.pruning.pair import PairFinding
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.methods.enumeration.run import SearchRun, SearchStep
from balasviz.methods.enumeration.search import Branch
from balasviz.methods.enumeration.slack_questions import Examined
from balasviz.problem.numbers import show_number
from balasviz.problem.standard import Integers
from balasviz.scene.frame import Frame, Reply
from balasviz.teach.answers import Word
from balasviz.teach.question import Question, about_feasibility, ask_word
from balasviz.teach.quiz import Facts, Moments, Places, Questions, Quiz, Reveal, Workings, needed, numbered

T = TypeVar("T")
DOWN = Word("down", ("d", "ibl", "forward"))
# An error in a lesson calls each kind of finding by this name.
_FINDING_NAMES: dict[type, str] = {
    Round: "round",
    GzFinding: "exchange",
    P1Finding: "shopping",
    PairFinding: "partners",
    Surrogate: "surrogate",
}
_RULES = {
    "paper": "the greatest v",
    "first": "the first free variable",
    "cheapest": "the cheapest variable",
}


def forces_a_variable(steps: Sequence[SearchStep]) -> bool:
    """Return whether some step goes down with a forced variable."""
    return any(step.added and step.deductions.forced for step in steps)


def worksheet_instructions(run: SearchRun, task: str, tests: str = "") -> str:
    """Return the tests, the `task` and the branching rule in words. By default the tests are only named."""
    search, rule = run.search, _RULES[run.search.rule]
    if search.rule == "paper":
        rule += f"; on a tie, {'the least cost, then ' if search.cheapest_wins_ties else ''}the least index"
    tests = tests or f"Tests: {', '.join(search.tests) or 'none'}."
    return f"{tests} {task} Branch on {rule}."


class SearchQuiz(Quiz):
    run: SearchRun
    step: SearchStep
    moves: dict[str, Word]  # a step's move → the word that a student types for it
    move_prompt: str
    reveals = {
        "feasible": Reveal("scored", panels="tree map solutions why"),
        "move": Reveal("move", panels="tree gamma map tapes why"),
        "branch": Reveal("choice", panels="tree gamma map tapes why"),
        "gamma": Reveal("move", panels="gamma why"),
        "F": Reveal("tests", "F"),
        "G": Reveal("tests", "G"),
        "slack": Reveal("next", "y"),
        "reach": Reveal("reach", "reach"),
    }

    def facts(self) -> Facts:
        step, words, branch = self.step, self.words, self.step.state.branch
        return super().facts() | {
            "y": lambda row: branch.y[self.constraint_number(row)],
            "next-y": lambda row: self.next_branch().y[self.constraint_number(row)],
            "z": lambda: self.z(words.form.z(branch.ones)),
            "ones": lambda: words.combination(branch.ones),
            "gamma": lambda: gamma_text(words, branch.gamma),
            "next-gamma": lambda: gamma_text(words, self.next_branch().gamma),
            "level": lambda: branch.level,
            "nu": lambda: branch.nu[-1],
            "added": lambda: words.names(step.added),
            "v": self._v,
            "F": lambda: words.set(step.deductions.forced),
            "G": lambda: words.set(step.deductions.excluded),
            "reach": lambda row, round="1": self.finding(Round, round).reach[self.constraint_number(row)],
            "price": self._price,
            "spent": lambda: sum(helper.cost for helper in self.finding(P1Finding).taken),
            "gained": lambda: sum(helper.gain for helper in self.finding(P1Finding).taken),
            "with-partner": self._with_partner,
            "weight": lambda row: self.finding(Surrogate, "0").weights[self.constraint_number(row)],
            "surrogate": lambda name: self.finding(Surrogate, "0").coefficients[self.variable(name)],
            "surrogate-y": lambda: self.finding(Surrogate, "0").slack,
            "surrogate-reach": lambda: self.finding(Surrogate, "0").reach,
        }

    def questions(self) -> Questions:
        step, words, branch = self.step, self.words, self.step.state.branch
        decided = partial(decision_questions.decided, words, step, self.testing())
        return super().questions() | {
            "feasible": self._feasible,
            "move": self._move,
            "F": lambda: decided(forced=True, symbol="F"),
            "G": lambda: decided(forced=False, symbol="G"),
            "branch": lambda: decision_questions.branch(
                words, self.run, step, needed(step.choice, "choice of variable"), self.last_testing()
            ),
            "slack": lambda row: self.slack(row, self.testing()),
            "reach": lambda row, round="1": self.reach(self.testing(), row, round),
            "gamma": lambda: decision_questions.next_gamma(
                words, self.run.search, branch, self.next_branch(), self._how_gamma_changes()
            ),
        }

    def ask(self, kind: str, *arguments: str) -> Question:
        """No student can guess a surrogate's weights, so a question that depends on them shows the row."""
        question = super().ask(kind, *arguments)
        found = [one for one in self.last_testing().verdict.findings if isinstance(one, Surrogate)]
        if not found or question.kind not in ("move", "F and G"):
            return question
        deciding = [one for one in found if one.closed or one.forced or one.excluded]
        return replace(question, given=self._with_surrogate((deciding or found)[-1]))

    def _with_surrogate(self, row: Surrogate) -> SearchCaption:
        held = self.replay.story.held()
        assert isinstance(held, SearchCaption)
        return replace(held, scored=True, surrogates=(row,))

    def whole_step(self) -> list[Question]:
        return [self._feasible(), *self.practice()] if self.step.scored else self.practice()

    def moments(self) -> Moments:
        return super().moments() | {
            "reach": partial(self.before_deducing, self.testing()),
            "round": partial(self.after_deducing, self.testing()),
            "tests": lambda: self.showing(replace(self._moved(), moved=False, choice=None)),
            "choice": lambda: self.showing(self._with_choice()),
            "move": lambda: self.showing(self._moved()),
            "closed": self._closed_wrongly,
            "surrogate": lambda: self.showing(self._with_surrogate(self.finding(Surrogate, "0"))),
        }

    def places(self) -> Places:
        slack = self.in_column("spare", "ever")
        return {
            "y": slack,
            "next-y": slack,
            "reach": self.in_column("reach", "(r)"),
            "v": lambda sight, name: sight.in_row("v", [name]),
            "weight": self.in_column("times", "(w)"),
            "surrogate": lambda sight, name: sight.in_row("S1", [name]),
            "surrogate-y": lambda sight: sight.in_row("S1", ["spare"]),
            "a": lambda sight, row, name: sight.in_row(self.constraint_number(row), [name]),
            "F": self.marked("F"),
            "G": self.marked("G"),
            "ones": self.marked("1", spelt=self.words.combination),
        }

    def workings(self) -> Workings:
        words, y, finding = self.words, self.last_testing().y, self.finding
        return {
            "v": lambda name: workings.v(words, y, self.variable(name)),
            "price": lambda: workings.price(words, finding(GzFinding)),
            "spent": lambda: workings.spent(words, finding(P1Finding)),
            "with-partner": lambda name: workings.with_partner(
                words, finding(PairFinding), self.variable(name)
            ),
            "surrogate": lambda name: workings.weighted(
                finding(Surrogate, "0"), words.form.a[:, self.variable(name)].tolist()
            ),
            "surrogate-y": lambda: workings.weighted(finding(Surrogate, "0"), y),
        }

    def run_branching_on(self, variable: int) -> SearchRun | None:
        choice = self.step.choice
        if not choice or variable not in choice.candidates:
            return None
        return self.run.with_choice(self.step.state.number, variable)

    def about_going_down(self) -> list[Question]:
        slack = self.ask("slack", self.constraint_in_turn())
        return [self.ask("branch"), slack] if self.step.choice else [slack]

    def for_lesson(self, frame: Frame, asked: str) -> Caption:
        caption = frame.caption
        assert isinstance(caption, SearchCaption)
        if not frame.detail and asked != "branch":  # v shows only where it is the subject
            caption = replace(caption, choice=None)
        return replace(caption, reach=()) if asked in ("slack", "slack-now") else caption

    def slacks_now(self) -> Integers:
        """Those that decide whether the step's combination is a solution."""
        return self.step.state.branch.y

    def testing(self) -> Examined:
        step = self.step
        untightened = {"the slack before the solution tightened it": step.state.branch.y}
        return Examined(step.y, step.free, step.deductions, mistaken=untightened)

    def last_testing(self) -> Examined:
        """The one that decided the move."""
        return self.testing()

    def test_captions(self, testing: Examined) -> list[SearchCaption]:
        """One for each of its findings."""
        return self.details()[1 : 1 + len(testing.verdict.findings)]

    def details(self) -> list[SearchCaption]:
        return [one for one in self.replay.story.details(self.step) if isinstance(one, SearchCaption)]

    def after_deducing(self, testing: Examined, number: str = "1") -> Frame:
        return self.showing(numbered(self.test_captions(testing), number, "round"))

    def before_deducing(self, testing: Examined, row: str, number: str = "1") -> Frame:
        """The reaches of a round, with one row's drawn."""
        i, (finding, forced, excluded) = (
            self.constraint_number(row),
            numbered(testing.rounds(), number, "round"),
        )
        caption = self.undoing(numbered(self.test_captions(testing), number, "round"), forced, excluded)
        at = FindingContext(
            self.words, testing.y, tuple(j for j in testing.free if j not in excluded), forced
        )
        entries, plain = self.run.form.a[i].tolist(), Round(finding.reach, closed=finding.reach[i] < 0)
        bars = reach_bars(at, plain, i, testing.y[i], finding.reach[i], entries)
        return self.showing(replace(caption, cells=frozenset(), lit_constraints=(i,), figures=(bars,)))

    def undoing(self, caption: SearchCaption, forced: Integers, excluded: Integers) -> SearchCaption:
        """The caption of a round, with the sets as they stood before it."""
        return replace(caption, forced=forced, excluded=excluded)

    def _moved(self) -> SearchCaption:
        """Only a closing keeps its figures: other reaches are of some earlier round."""
        caption = self.replay.story.summary(self.step)
        assert isinstance(caption, SearchCaption)
        if self.last_testing().verdict.closed:
            return caption
        choice = caption.choice and caption.choice._replace(candidates=(), values=())
        return replace(caption, reach=(), cells=frozenset(), lit_constraints=(), choice=choice)

    def _with_choice(self) -> SearchCaption:
        needed(self.step.choice, "choice of variable")
        return next(caption for caption in self.details() if caption.choice)

    def _closed_wrongly(self) -> Frame:
        """As if the branch were closed here, with the first solution that it would lose."""
        form, found = self.run.form, {one.ones for one in self.step.state.scores.log}
        node = tuple(j for j in self.step.state.branch.gamma if j >= -form.n)
        points = (ones_of(cell, form.n) for cell in range(1 << min(form.n, MOST_MAPPED)))
        solutions = (
            x for x in points if agrees(node, x) and (form.a[:, list(x)].sum(axis=1) <= self.run.rhs).all()
        )
        lost = needed(next((x for x in solutions if x not in found), None), "solution to lose")
        return replace(self.moment("start"), reply=Reply(lost, "", "", ruled_out=node))

    def next_branch(self) -> Branch:
        moved = self.step.moved
        return needed(None if moved.done else moved.branch, "next state: it is the last")

    def finding(self, kind: type[T], number: str = "1") -> T:
        """Counted from 1. Number 0 is the last."""
        found = [finding for finding in self.step.deductions.findings if isinstance(finding, kind)]
        return numbered(found, number, _FINDING_NAMES[kind])

    def slack(self, row: str, start: Examined) -> Question:
        ones, symbol = self.step.state.branch.ones, start.symbol if self.frame.knows(start.symbol) else ""
        return slack_questions.slack(
            self.words, self.constraint_number(row), start, ones, self.next_branch().ones, symbol
        )

    def reach(self, testing: Examined, row: str, number: str) -> Question:
        return slack_questions.reach(
            self.words, self.constraint_number(row), testing, numbered(testing.rounds(), number, "round")
        )

    def _feasible(self) -> Question:
        return about_feasibility(self.words, self.slacks_now())

    def move_hint(self, given: str, right: str) -> str:
        words, testing = self.words, self.last_testing()
        rounds, verdict = testing.rounds(), testing.verdict
        if right == "down" and rounds:
            reach, when = rounds[-1][0].reach, " at this stage" if testing.symbol == "ȳ" else ""
            lowest = (
                f"The lowest reach{when} is {min(reach)}, in {words.constraint(reach.index(min(reach)))}."
            )
            return f"Backtrack only if some reach is below 0. {lowest}"
        if right == "down":
            return f"Nothing rules this branch out, and it can still set {words.names(testing.free)}."
        if not testing.free:
            return "Going down needs a free variable. Is there one?"
        if verdict.closed and (rows := describe(verdict.findings[-1], words, True).lit_constraints):
            i, later = (
                rows[-1],
                " Count what the tests decide first." if verdict.forced or verdict.excluded else "",
            )
            start = f"has {testing.symbol} = {testing.y[i]}" if i < len(testing.y) else "is violated"
            return f"{capital(words.constraint(i))} {start}. Can it still hold?{later}"
        return f"Can {words.names(testing.free).replace(' and ', ' or ')} still be added?"

    def why_back(self) -> str:
        testing = self.last_testing()
        tested = phrases.test_summary(self.words, testing.verdict, SearchCaption()).text
        return sentences(tested, phrases.nothing_left(testing.verdict, testing.free))

    def _how_gamma_changes(self) -> str:
        before, after = self.step.state.branch, self.next_branch()
        if after.level < before.level:
            return f"{self.words.name(-after.gamma[-1])} was the latest choice. It becomes 0, and what followed goes."
        return f"This step appends {gamma_text(self.words, after.gamma[len(before.gamma) :])}."

    def _move(self) -> Question:
        right = needed(self.moves.get(self.step.move), "move to choose: it replays the record").text
        # Going down has questions of its own to come, so its reason must not answer them.
        reason = (
            "Nothing rules the branch out, and there is a variable to add."
            if right == "down"
            else self.why_back()
        )

        def hint(given: str) -> str:
            # The screen may still show the slacks from before the solution, and the hint quotes those after it.
            z = self.z(self.run.form.z(self.step.state.branch.ones))
            recorded = f"This step first records a feasible solution with z = {z}."
            return sentences(recorded if self.step.scored else "", self.move_hint(given, right))

        question = ask_word("move", self.move_prompt, list(self.moves.values()), right, reason, hint)
        return replace(
            question, shown=f"{right} ({self.step.move})" if self.frame.knows(self.step.move) else right
        )

    def _v(self, name: str) -> int:
        choice = needed(self.step.choice, "choice of variable")
        values = dict(zip(choice.candidates, choice.values, strict=True))
        return needed(values.get(self.variable(name)), f"v for {name}")

    def _price(self) -> str:
        pair = needed(self.finding(GzFinding).pair, "pair of rows")
        rate = needed(min((helper.rate for helper in pair.helpers), default=None), "helper")
        return show_number(rate * pair.need)

    def _with_partner(self, name: str) -> int:
        costs = {one.variable: one.least_cost for one in self.finding(PairFinding).failed}
        return needed(costs.get(self.variable(name)), "such pair")
