"""What a student is asked about a step of SBG, and the figures that a lesson may quote."""

from collections.abc import Sequence
from functools import partial

from balasviz.explain.words import sentences
from balasviz.methods.enumeration import decision_questions, slack_questions
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.findings import describe
from balasviz.methods.enumeration.gamma_question import next_gamma
from balasviz.methods.enumeration.options import sets_of
from balasviz.methods.enumeration.questions import DOWN, SearchQuiz, forces_a_variable, worksheet_instructions
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.captions import StagedCaption
from balasviz.methods.enumeration.sbg.run import SbgRun, StageAnswer
from balasviz.methods.enumeration.sbg.tape_question import what_is_written
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.methods.enumeration.slack_questions import Examined
from balasviz.problem.standard import Integers
from balasviz.teach.answers import Word
from balasviz.teach.drawn_screen import DrawnScreen
from balasviz.teach.drill import Drill
from balasviz.teach.question import Question, ask_feasibility
from balasviz.teach.quiz import Facts, Moments, Places, Questions, Reveal, numbered, require

_TASK = (
    "Write one line of the table for each note that you read from the old tape Φ, "
    "and one line for each step of the search in a gap."
)
_NOW, _LAST = " at this stage (ȳ)", " at the last stage (y)"
_instructions = partial(worksheet_instructions, task=_TASK)


def _is_instructive(steps: Sequence[Step]) -> bool:
    return forces_a_variable(steps) and {"CDBL", "ODBL"} <= {step.move for step in steps[:-1]}


class SbgQuiz(SearchQuiz):
    run: SbgRun
    words: StagingWords
    step: Step
    drill = Drill(_instructions, _is_instructive, variables=4, constraints=2, staged=True)
    moves = {
        "IBL": DOWN,
        "CDBL": Word("close", ("closed", "c", "cdbl")),
        "ODBL": Word("gap", ("g", "open", "o", "odbl")),
    }
    move_prompt = "Does the search go down, close this branch, or leave a gap?"
    move_reminder = (
        "If a constraint must stay violated at this stage (ȳ), or no free variable can be 1, leave a gap for a "
        "later stage. But close the branch if that is so even at the last stage (y). "
        "Otherwise go down: set a free variable to 1."
    )
    reveals = {
        **SearchQuiz.reveals,
        "Fbar": Reveal("tests", "Fbar"),
        "Gbar": Reveal("tests", "Gbar"),
        "slack-now": Reveal("next", "ybar"),
        "reach-now": Reveal("reach-now", "reach-now"),
        "psi": Reveal("move", panels="tapes why"),
    }

    def facts(self) -> Facts:
        """Return a function for each figure that a lesson may quote, by name. SBG adds ȳ, the tapes and the stages."""
        step, words = self.step, self.words
        return super().facts() | {
            "ybar": lambda constraint: self.slacks_now()[self.constraint_number(constraint)],
            "next-ybar": lambda constraint: self.run.ybar(step.moved)[self.constraint_number(constraint)],
            "reach-now": self._reach_now,
            "Fbar": lambda: words.set(step.last_deductions.forced),
            "Gbar": lambda: words.set(step.last_deductions.excluded),
            "phi": lambda: words.notes(step.state.phi) or "none",
            "psi": lambda: words.notes(step.moved.psi) or "none",
            "writes": lambda: words.notes(step.written) or "none",
            "stage-best": lambda k: self.z(self._stage(k).best),
            "stage-tested": lambda k: self._stage(k).tested,
            "tested": lambda: sum(stage.tested for stage in self._stages()),
            "restarts": self._restarts,
        }

    def _reach_now(self, constraint: str, round_number: str = "1") -> int:
        """Return the named constraint's reach (its greatest possible slack) in a round of the tests on ȳ."""
        finding, _, _ = numbered(self._examined_now().rounds(), round_number, "round")
        return finding.reach[self.constraint_number(constraint)]

    def questions(self) -> Questions:
        words, now, index = self.words, self._examined_now(), self.constraint_number
        decided = partial(decision_questions.ask_decided, words, self.last_examined())
        search, branch = self.run.search, self.step.state.branch
        return super().questions() | {
            "feasible": lambda: ask_feasibility(words, self.slacks_now(), " at this stage"),
            "gamma": lambda: next_gamma(words, search, branch, self.next_branch(), is_staged=True),
            "Fbar": lambda: decided(forced=True, now=True),
            "Gbar": lambda: decided(forced=False, now=True),
            "slack-now": lambda label: self.ask_slack(label, now),
            "reach-now": lambda label, number="1": slack_questions.reach(words, index(label), now, number),
            "psi": lambda: what_is_written(words, self.step),
        }

    def practice(self) -> list[Question]:
        step, asked = self.step, []
        if not step.note:
            asked.append(self.ask("move"))
        elif step.note.kind == "sol":
            asked.append(self.ask("feasible"))
        if step.move == "IBL":
            if sets_of(self.run.search.tests):
                asked += [self.ask("Fbar"), self.ask("Gbar")]
            asked += self.about_going_down()
        return self.with_solution_shown([*asked, self.ask("psi")])

    def whole_problem_questions(self) -> list[Question]:
        """Return the practice questions. First ask about feasibility if a new combination fits the last stage."""
        state = self.step.state
        may_score = not self.step.note and state.is_new and min(state.branch.y) >= 0
        return [self.ask("feasible"), *self.practice()] if may_score else self.practice()

    def moments(self) -> Moments:
        """Return the points in the step that a lesson can show, by name. SBG adds before and after a test on ȳ."""
        return super().moments() | {
            "reach-now": partial(self.frame_before_round, self._examined_now()),
            "round-now": partial(self.frame_after_round, self._examined_now()),
        }

    def places(self) -> Places:
        """Return, for each fact by name, a function that reads the fact from a drawn screen."""
        return super().places() | {
            "ybar": self.column_reader("now"),
            "next-ybar": self.column_reader("now"),
            "reach-now": self.column_reader("(r̄)"),
            "reach": self.column_reader("(r)"),
            "Fbar": self.marks_reader("F", "F̄"),
            "Gbar": self.marks_reader("G", "Ḡ"),
            **{name: partial(self._on_tapes, name) for name in ("phi", "psi", "writes")},
        }

    def _on_tapes(self, name: str, screen: DrawnScreen) -> str | None:
        """Return the notes that the fact called `name` lists, or None if the screen's tapes do not show them."""
        return self.fact(name) if screen.has_figure(self.fact(name), "tapes") else None

    def slacks_now(self) -> Integers:
        """Return the slacks at this stage (ȳ) as the step starts. They decide whether its combination is feasible."""
        return self.run.ybar(self.step.state)

    def examined_on_y(self) -> Examined:
        """Return the input and the findings of the tests on the last stage's slacks (y). Using ȳ is a mistake."""
        examined, step = super().examined_on_y(), self.step
        when = "" if step.y == step.ybar else _LAST
        return examined._replace(when=when, wrong_slacks={_NOW: step.ybar, **examined.wrong_slacks})

    def _examined_now(self) -> Examined:
        """Return the input and the findings of the tests on this stage's slacks (ȳ). Using y is a known mistake."""
        step = self.step
        # If the tests on ȳ ran, they went on from what the tests on y had deduced.
        earlier = step.deductions if step.deductions_now else None
        return Examined(step.ybar, step.free_now, step.last_deductions, earlier, _NOW, {_LAST: step.y})

    def last_examined(self) -> Examined:
        """Return the tests that decided the move: those on the last stage's slacks (y), or on this stage's (ȳ)."""
        if self.step.move == "CDBL" or self.step.y == self.step.ybar:
            return self.examined_on_y()
        return self._examined_now()

    def captions_of(self, examined: Examined) -> list[SearchCaption]:
        """Return a caption for each finding of `examined`, which is the step's tests either on y or on ȳ."""
        if examined.deductions is not self.step.deductions_now:
            return super().captions_of(examined)
        return [one for one in self.details() if isinstance(one, StagedCaption) and one.on_this_stage]

    def _untested_reason(self) -> str:
        """Return the reason for a backtrack that no test decides, or "" if the step has no such reason."""
        step = self.step
        if step.state.must_close:
            note = "The search has just read a note sol(c), with c above 0, from the old tape Φ."
            return f"{note} Such a note means that an earlier stage closed the rest of this branch."
        if step.move != "ODBL" or step.deductions_now:
            return ""
        needed = [j for j in step.deductions.forced if j not in step.free_now]
        fact = "Every variable that could still become 1 is set aside (~)"
        if needed:
            fact = (
                f"A constraint needs {self.words.name(needed[0])} to be 1, but this variable is set aside (~)"
            )
        return f"{fact}, which means that it must be 0 at this stage. A later stage may set it to 1."

    def why_backtrack(self) -> str:
        step = self.step
        if reason := self._untested_reason():
            return reason
        which = f"The search cannot go down{_NOW}, but a later stage may."
        if step.move == "CDBL":
            which = f"The search cannot go down even{_LAST}."
        return sentences(which if step.free and step.y != step.ybar else "", super().why_backtrack())

    def move_hint(self, given: str, right: str) -> str:
        """Return a hint for a student who answered `given` instead of `right`. Each is "down", "close" or "gap"."""
        step, words = self.step, self.words
        if reason := self._untested_reason():
            return reason
        if "down" in (given, right):
            return super().move_hint(given, right)
        if not step.free:
            return "A gap keeps a branch for a later stage. But no variable is free here, so nothing is left to search."
        deductions = self.last_examined().deductions
        failing = describe(deductions.findings[-1], words, True).lit_constraints if deductions.closed else ()
        i = failing[-1] if failing and failing[-1] < len(step.y) else None  # Skip a surrogate constraint.
        if right == "close":
            figure = (
                ""
                if i is None
                else f"Look at {words.constraint(i)}, whose slack is {step.y[i]} at that stage."
            )
            rule = f"A gap keeps a branch for a later stage. Could the search go down here even{_LAST}?"
            return sentences(rule, figure)
        # The failing constraint may have one slack for all stages, and fail only because another is tighter now.
        differing = [k for k, slack in enumerate(step.y) if slack != step.ybar[k]]
        i = i if i in differing else min(differing, default=None)
        rule = (
            "If you close this branch, no later stage will search it. "
            "Could the search go down here at the last stage?"
        )
        if i is None:
            return rule
        return f"The slack of {words.constraint(i)} is {step.ybar[i]}{_NOW}, but {step.y[i]}{_LAST}. {rule}"

    def _stages(self) -> list[StageAnswer]:
        return require(self.run.stage_answers(self.answer().state) or None, "stage 1")

    def _stage(self, number: str) -> StageAnswer:
        return require(dict(enumerate(self._stages(), 1)).get(int(number)), f"stage {number}")

    def _restarts(self) -> int:
        """Return how many steps BG would take in all, if it solved each stage from the start."""
        counts = self.run.count_restarts(self.answer().state, lambda: True)
        return sum(
            require(count, "count of restarts, because solving a stage from the start takes too long")
            for count in require(counts or None, "stage 1")
        )
