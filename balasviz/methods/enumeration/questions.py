"""The facts that a lesson may quote about a step of BG or SBG, and the questions that may be asked about it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from balasviz.explain.caption import Caption
from balasviz.explain.cells import agrees, ones_of
from balasviz.explain.ledger import MOST_MAPPED
from balasviz.explain.words import Words, capital, sentences
from balasviz.methods.enumeration import decision_questions, phrases, slack_questions, workings
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.figures import FindingContext, reach_bars
from balasviz.methods.enumeration.findings import describe
from balasviz.methods.enumeration.gamma import gamma_text
from balasviz.methods.enumeration.gamma_question import next_gamma
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.gz import GzFinding
from balasviz.methods.enumeration.pruning.p1 import P1Finding
from balasviz.methods.enumeration.pruning.pair import PairFinding
from balasviz.methods.enumeration.pruning.surrogate import Surrogate
from balasviz.methods.enumeration.run import SearchRun, SearchStep
from balasviz.methods.enumeration.search import Branch
from balasviz.methods.enumeration.slack_questions import Examined, best_case, rise, values_needed
from balasviz.problem.numbers import show_number
from balasviz.problem.standard import Integers
from balasviz.scene.frame import Frame, Reply
from balasviz.teach.answers import Word
from balasviz.teach.question import Question, ask_feasibility, ask_word
from balasviz.teach.quiz import Facts, Moments, Places, Questions, Quiz, Reveal, Workings, numbered, require

T = TypeVar("T")
DOWN = Word("down", ("d", "ibl", "forward"))
_MOVES_IN_WORDS = {"down": "go down", "gap": "leave a gap"}  # Any other move needs no more words.
# An error in a lesson calls each kind of finding by this name.
_FINDING_NAMES: dict[type, str] = {
    Round: "round of Test BF",
    GzFinding: "result of Test GZ",
    P1Finding: "result of Test P1",
    PairFinding: "result of the two-variable test",
    Surrogate: "surrogate constraint",
}
_REACH = (
    "At each step, find the reach of each constraint, which is the greatest slack that the free variables can "
    "still give it. Backtrack if a reach is negative."
)
_BF = (
    f"{_REACH} A free variable is forced to 1 if it raises a slack by more than that constraint's reach. "
    "It is excluded, and so must be 0, if it lowers a slack by more than the reach. "
    "Give these variables their values, and repeat until nothing changes."
)
# A worksheet describes each test in these words.
_TEST_RULES = {
    "reach": _REACH,
    "bf": _BF,
    "bf-rows": f"{_BF} Examine the constraints one at a time.",
    "gz": "Backtrack if satisfying one constraint would use more slack than a second constraint has, even at the "
    "rate of the most efficient free variable (Test GZ).",
    "p1": "Backtrack if satisfying one constraint would use more slack than a second constraint has, even if the "
    "most efficient free variables are used first, each at most once (Test P1).",
    "pair": "Exclude a variable if it needs a second variable to satisfy a constraint, and every such pair "
    "violates the objective constraint.",
    "surrogate": "Also test a surrogate constraint, which is a weighted sum of the constraints.",
}


def forces_a_variable(steps: Sequence[SearchStep]) -> bool:
    return any(step.added and step.deductions.forced for step in steps)


def worksheet_instructions(run: SearchRun, task: str, tests: str = "") -> str:
    """Return the `task`, the tests and the branching rule in words. Any `tests` replaces the usual rules."""
    search, words = run.search, Words(run.form)
    return sentences(
        task,
        tests or sentences(*(_TEST_RULES[name] for name in search.tests)) or "Use no tests.",
        f"When you must choose, branch on the variable that {decision_questions.branching_rule(words, search)}.",
        decision_questions.TOTAL_VIOLATION if search.rule == "paper" else "",
        decision_questions.rule_for_ties(words, search),
    )


class SearchQuiz(Quiz):
    run: SearchRun
    step: SearchStep
    moves: dict[str, Word]  # Each move has a word that the student types for it.
    move_prompt: str
    move_reminder: str  # This says what each move means, and when the search makes it.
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
        """Return, by name, the functions that give the facts about this step which a lesson may quote or ask for."""
        step, words, branch = self.step, self.words, self.step.state.branch
        index = self.constraint_number
        return super().facts() | {
            "y": lambda label: branch.y[index(label)],
            "next-y": lambda label: self.next_branch().y[index(label)],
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
            "reach": lambda label, number="1": self._finding(Round, number).reach[index(label)],
            "price": self._price,
            "spent": lambda: self._finding(P1Finding).spent,
            "gained": lambda: self._finding(P1Finding).gained,
            "with-partner": self._cost_with_partner,
            "weight": lambda label: self._surrogate().weights[index(label)],
            "surrogate": lambda name: self._surrogate().coefficients[self.variable_number(name)],
            "surrogate-y": lambda: self._surrogate().slack,
            "surrogate-reach": lambda: self._surrogate().reach,
        }

    def questions(self) -> Questions:
        step, words, run, branch = self.step, self.words, self.run, self.step.state.branch
        on_y, index = self.examined_on_y(), self.constraint_number
        decided = partial(decision_questions.ask_decided, words, on_y)
        return super().questions() | {
            "feasible": lambda: ask_feasibility(words, self.slacks_now()),
            "move": self._ask_move,
            "F": lambda: decided(forced=True),
            "G": lambda: decided(forced=False),
            "branch": lambda: decision_questions.branch(words, run, step, self.last_examined()),
            "slack": lambda label: self.ask_slack(label, on_y),
            "reach": lambda label, number="1": slack_questions.reach(words, index(label), on_y, number),
            "gamma": lambda: next_gamma(words, run.search, branch, self.next_branch()),
        }

    def moments(self) -> Moments:
        """Return, by name, the functions that give a lesson's frames. Each frame shows the step up to some point."""
        return super().moments() | {
            "reach": partial(self.frame_before_round, self.examined_on_y()),
            "round": partial(self.frame_after_round, self.examined_on_y()),
            "tests": lambda: self.frame_with(replace(self._lesson_summary(), moved=False, choice=None)),
            "choice": self._choice_frame,
            "move": lambda: self.frame_with(self._lesson_summary()),
            "closed": self._closed_wrongly,
            "surrogate": lambda: self.frame_with(self._with_surrogate(self._surrogate())),
        }

    def places(self) -> Places:
        """Return a function for each figure that a lesson may quote, which reads it off the drawn problem table."""
        slack = self.column_reader("slack", "ever")
        return {
            "y": slack,
            "next-y": slack,
            "reach": self.column_reader("reach", "(r)"),
            "v": lambda screen, name: screen.cell_text("v", [name]),
            "weight": self.column_reader("weight", "(w)"),
            "surrogate": lambda screen, name: screen.cell_text("S1", [name]),
            "surrogate-y": lambda screen: screen.cell_text("S1", ["slack"]),
            "a": lambda screen, label, name: screen.cell_text(self.constraint_number(label), [name]),
            "F": self.marks_reader("F"),
            "G": self.marks_reader("G"),
            "ones": self.marks_reader("1", write=self.words.combination),
        }

    def workings(self) -> Workings:
        """Return, for each number that a lesson may ask for, a function that gives the usual mistakes and a hint."""
        words, y, finding, variable = self.words, self.last_examined().y, self._finding, self.variable_number
        columns = self.run.search.matrix.columns
        return {
            "v": lambda name: workings.v(words, y, variable(name)),
            "price": lambda: workings.price(words, finding(GzFinding)),
            "spent": lambda: workings.spent(words, finding(P1Finding)),
            "with-partner": lambda name: workings.with_partner(words, finding(PairFinding), variable(name)),
            "surrogate": lambda name: workings.weighted(self._surrogate(), columns[variable(name)]),
            "surrogate-y": lambda: workings.weighted(self._surrogate(), y),
        }

    # These methods read the step.

    def slacks_now(self) -> Integers:
        """Return the slacks that decide whether the step's combination is a feasible solution."""
        return self.step.state.branch.y

    def examined_on_y(self) -> Examined:
        """Return the step's run of the tests on the slacks y: what the tests started from, and what they found."""
        step = self.step
        untightened = {" before this step recorded a feasible solution": step.state.branch.y}
        return Examined(step.y, step.free, step.deductions, wrong_slacks=untightened)

    def last_examined(self) -> Examined:
        """Return the run of the tests that decided the step's move. BG has only one run, but SBG may have two."""
        return self.examined_on_y()

    def next_branch(self) -> Branch:
        moved = self.step.moved
        return require(None if moved.done else moved.branch, "next state, because the search ends here")

    def _v(self, name: str) -> int:
        """Return v for the named candidate: the sum of the slacks that would be negative if it were set to 1."""
        choice = require(self.step.choice, "choice of variable")
        return require(choice.v.get(self.variable_number(name)), f"v for {name}")

    def _finding(self, kind: type[T], number: str = "1") -> T:
        """Return one of the step's findings of class `kind`. `number` counts from 1, and "0" means the last."""
        found = [finding for finding in self.step.deductions.findings if isinstance(finding, kind)]
        return numbered(found, number, _FINDING_NAMES[kind])

    def _surrogate(self) -> Surrogate:
        return self._finding(Surrogate, number="0")

    def _price(self) -> str:
        pair = require(self._finding(GzFinding).pair, "pair of constraints for Test GZ")
        price = pair.least_price if pair.raisers else None
        return show_number(require(price, "price, because no free variable raises the violated slack"))

    def _cost_with_partner(self, name: str) -> int:
        costs = {one.variable: one.least_cost for one in self._finding(PairFinding).failed}
        return require(costs.get(self.variable_number(name)), f"result of the two-variable test for {name}")

    def run_branching_on(self, variable: int) -> SearchRun | None:
        choice = self.step.choice
        if not choice or variable not in choice.candidates:
            return None
        return self.run.with_choice(self.step.state.number, variable)

    # These methods build the questions.

    def ask(self, kind: str, *arguments: str) -> Question:
        """Return a question. No student can guess a surrogate's weights, so show them if the answer depends on them."""
        question = super().ask(kind, *arguments)
        found = [one for one in self.last_examined().deductions.findings if isinstance(one, Surrogate)]
        if not found or question.kind not in ("move", "F and G"):
            return question
        deciding = [one for one in found if one.closed or one.forced or one.excluded]
        return replace(question, given=self._with_surrogate((deciding or found)[-1]))

    def meanings(self) -> dict[str, str]:
        wanted = "beat" if self.run.find == "one" else "equal or beat"
        allowed = f"every z until a solution is found. Then z must {wanted} the best so far"
        if self.run.find == "feasible":
            allowed = "every z, because this run lists all the feasible solutions"
        objective = (
            f'The objective constraint (the line "{self.words.constraint_label(0)}") allows {allowed}.'
        )
        return {
            "[Ss]urrogate constraint": "A surrogate constraint is a weighted sum of the other constraints.",
            r"objective( constraint| and|,)": objective,
        }

    def with_solution_shown(self, asked: list[Question]) -> list[Question]:
        """Show the solution that the step records, and so the new slacks, in every question but the first."""
        if not self.step.scored:
            return asked
        recorded = replace(self.replay.story.held(), scored=True)
        return [*asked[:1], *(replace(question, given=question.given or recorded) for question in asked[1:])]

    def whole_problem_questions(self) -> list[Question]:
        return [self.ask("feasible"), *self.practice()] if self.step.scored else self.practice()

    def about_going_down(self) -> list[Question]:
        slack = self.ask("slack", self.constraint_in_turn())
        return [self.ask("branch"), slack] if self.step.choice else [slack]

    def ask_slack(self, label: str, examined: Examined) -> Question:
        """Ask for the slack after the move of the constraint called `label`, starting from the `examined` slacks."""
        i, ones = self.constraint_number(label), self.step.state.branch.ones
        return slack_questions.slack(self.words, i, examined, ones, self.next_branch().ones)

    def _ask_move(self) -> Question:
        move = self.step.move
        right = require(
            self.moves.get(move), "move to choose, because it only reads a note from the tape"
        ).text
        # More questions follow a move down, so its reason must not give their answers away.
        why_down = (
            "The search finds no reason to close this branch, and a free variable can still be set to 1."
        )
        reason = why_down if right == "down" else self.why_backtrack()

        def hint(given: str) -> str:
            return self.after_new_solution(self.move_hint(given, right))

        question = ask_word("move", self.move_prompt, list(self.moves.values()), right, reason, hint)
        shown = self.frame.term(_MOVES_IN_WORDS.get(right, right), move)
        return replace(question, shown=shown, reminder=self.move_reminder)

    def after_new_solution(self, hint: str) -> str:
        """Put before `hint` the solution that the step records, if the hint relies on the objective's new slack."""
        step, branch = self.step, self.step.state.branch
        if not step.scored or step.y == branch.y or "objective constraint" not in hint:
            return hint
        z = self.z(self.run.form.z(branch.ones))
        return (
            f"No slack is negative, so this step will first record a new solution, with z = {z}. "
            f"That lowers the slack of the objective constraint from {branch.y[0]} to {step.y[0]}. {hint}"
        )

    def move_hint(self, given: str, right: str) -> str:
        """Return a hint for a student who answered with the move `given`, when the move `right` was correct."""
        words, examined = self.words, self.last_examined()
        rounds, deductions = examined.rounds(), examined.deductions
        if right == "down":
            return self._why_not_backtrack()
        if not examined.free:
            return "Going down sets a free variable to 1. Is any variable still free, or do they all have a value?"
        failure = deductions.findings[-1] if deductions.closed else None
        if isinstance(failure, Round):
            reach = best_case(words, examined, failure.constraint, *rounds[-1][1:])
            _, gains = rise(words, examined, failure.constraint, *rounds[-1][1:])
            return f"{reach} Can {words.constraint(failure.constraint)} be satisfied?" if gains else reach
        if not failure or not (lit := describe(failure, words, brief=True).lit_constraints):
            zeros = [j for j in deductions.excluded if j in examined.free]
            question = f"Going down sets a free variable to 1. Can any free variable be 1{examined.when}?"
            return sentences(values_needed(words, examined, (), zeros), question)
        constraint = words.constraint(lit[-1])
        if lit[-1] < len(examined.y):
            fact = f"{capital(constraint)} has slack {examined.y[lit[-1]]}{examined.when}."
        else:
            fact = f"Look at {constraint}, which is a weighted sum of the constraints."
        needed = values_needed(words, examined, deductions.forced, deductions.excluded)
        return sentences(
            fact, needed, f"Can the free variables satisfy {constraint} without violating another?"
        )

    def _why_not_backtrack(self) -> str:
        """Return the hint for a step that goes down. It must not give away the forced or excluded variables."""
        examined = self.last_examined()
        slack = min(examined.y)
        if slack >= 0:
            fact = f"No constraint is violated{examined.when}, and a free variable can still be set to 1"
            return f"{fact}. So there is no reason to backtrack."
        for i, now in enumerate(examined.y):
            if now < sum(min(0, int(self.run.form.a[i, j])) for j in examined.free):
                untested = f"This run does not test whether {self.words.constraint(i)} must stay violated"
                return f"{untested}, and a variable is still free."
        reach = best_case(self.words, examined, examined.y.index(slack), (), ())
        return f"{reach} Each constraint, tested on its own, can still be satisfied."

    def why_backtrack(self) -> str:
        examined = self.last_examined()
        if not examined.free:
            return "Every variable already has a value, so the search cannot go down."
        tested = phrases.findings_summary(self.words, examined.deductions, SearchCaption()).text
        return sentences(tested, phrases.nothing_left(examined.deductions, examined.free))

    # These methods build the frames that a lesson shows.

    def lesson_caption(self, frame: Frame, asked: str) -> Caption:
        """Return the frame's caption, without numbers that would distract from a question of the kind `asked`."""
        caption = frame.caption
        assert isinstance(caption, SearchCaption)
        if not frame.detail and asked != "branch":  # Show v only where it is the subject.
            caption = replace(caption, choice=None)
        return replace(caption, reach=()) if asked in ("slack", "slack-now") else caption

    def details(self) -> list[SearchCaption]:
        return [one for one in self.replay.story.details(self.step) if isinstance(one, SearchCaption)]

    def captions_of(self, examined: Examined) -> list[SearchCaption]:
        """Return the detailed caption of each finding in a run of the tests. They follow the one on feasibility."""
        return self.details()[1 : 1 + len(examined.deductions.findings)]

    def frame_after_round(self, examined: Examined, round_number: str = "1") -> Frame:
        """Return the frame that shows what a round of Test BF forces and excludes. Rounds are counted from 1."""
        return self.frame_with(numbered(self.captions_of(examined), round_number, "round"))

    def frame_before_round(self, examined: Examined, label: str, round_number: str = "1") -> Frame:
        """Return the frame that shows the reaches of a round of Test BF, but not yet what they force or exclude.

        The constraint called `label` is highlighted, and its slack and its reach are drawn as bars.
        """
        i, y = self.constraint_number(label), examined.y
        finding, forced, excluded = numbered(examined.rounds(), round_number, "round")
        caption = numbered(self.captions_of(examined), round_number, "round")
        context = FindingContext(self.words, y, tuple(j for j in examined.free if j not in excluded), forced)
        undecided = Round(finding.reach, closed=finding.reach[i] < 0)
        bars = reach_bars(context, undecided, i, y[i], finding.reach[i], self.run.form.a[i].tolist())
        caption = replace(caption, cells=frozenset(), lit_constraints=(i,), figures=(bars,))
        return self.frame_with(caption.with_deductions(forced, excluded))

    def _with_surrogate(self, surrogate: Surrogate) -> SearchCaption:
        """Return a caption that shows the step's slacks and the surrogate constraint, but no conclusion."""
        held = self.replay.story.held()
        assert isinstance(held, SearchCaption)
        return replace(held, scored=True, surrogates=(surrogate,))

    def _lesson_summary(self) -> SearchCaption:
        """Return the step's summary. Unless a test closed the branch, hide its highlights, reaches and values of v.

        Those reaches belong to an earlier round of Test BF, and so would not match the final F and G.
        """
        caption = self.replay.story.summary(self.step)
        assert isinstance(caption, SearchCaption)
        if self.last_examined().deductions.closed:
            return caption
        choice = caption.choice and caption.choice._replace(candidates=(), values=())
        return replace(caption, reach=(), cells=frozenset(), lit_constraints=(), choice=choice)

    def _choice_frame(self) -> Frame:
        require(self.step.choice, "choice of variable")
        return self.frame_with(next(caption for caption in self.details() if caption.choice))

    def _closed_wrongly(self) -> Frame:
        """Return a frame that shows the present branch as ruled out, with a feasible solution that would be lost."""
        form, rhs, recorded = self.run.form, self.run.rhs, {one.ones for one in self.step.state.scores.log}
        decisions = self.step.state.branch.decisions(form.n)
        combinations = (ones_of(cell, form.n) for cell in range(1 << min(form.n, MOST_MAPPED)))
        in_branch = (ones for ones in combinations if agrees(decisions, ones) and ones not in recorded)
        feasible = (ones for ones in in_branch if (form.a[:, list(ones)].sum(axis=1) <= rhs).all())
        lost = require(next(feasible, None), "feasible solution that closing its branch would lose")
        return replace(self.moment("start"), reply=Reply(lost, "", "", ruled_out=decisions))
