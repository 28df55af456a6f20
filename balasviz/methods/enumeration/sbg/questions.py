"""What a student is asked about a step of SBG, and the figures that a lesson may quote."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from balasviz.explain.words import sentences
from balasviz.methods.enumeration import decision_questions
from balasviz.methods.enumeration.caption import SearchCaption
from balasviz.methods.enumeration.findings import describe
from balasviz.methods.enumeration.options import sets_of
from balasviz.methods.enumeration.questions import (
    DOWN,
    SearchQuiz,
    forces_a_variable,
    worksheet_instructions,
)
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.captions import StagedCaption, why_back
from balasviz.methods.enumeration.sbg.run import SbgRun, StageAnswer
from balasviz.methods.enumeration.sbg.tape_question import what_is_written
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.methods.enumeration.slack_questions import Examined
from balasviz.problem.standard import Integers
from balasviz.teach.answers import Word
from balasviz.teach.drawn_screen import DrawnScreen
from balasviz.teach.drill import Drill
from balasviz.teach.question import Question
from balasviz.teach.quiz import Facts, Moments, Places, Questions, Reveal, needed, numbered

_TASK = "One line for each element of Φ that you read, and one for each step in a gap."


def _is_instructive(steps: Sequence[Step]) -> bool:
    """Return whether the run forces a variable, and both closes a branch and leaves a gap before its last step."""
    return forces_a_variable(steps) and {"CDBL", "ODBL"} <= {step.move for step in steps[:-1]}


class SbgQuiz(SearchQuiz):
    run: SbgRun
    words: StagingWords
    step: Step
    drill = Drill(
        partial(worksheet_instructions, task=_TASK), _is_instructive, variables=4, constraints=2, staged=True
    )
    moves = {
        "IBL": DOWN,
        "CDBL": Word("close", ("closed", "c", "cdbl")),
        "ODBL": Word("gap", ("g", "open", "o", "odbl")),
    }
    move_prompt = "Go down, close the branch for good, or leave a gap?"
    reveals = {
        **SearchQuiz.reveals,
        "Fbar": Reveal("tests", "Fbar"),
        "Gbar": Reveal("tests", "Gbar"),
        "slack-now": Reveal("next", "ybar"),
        "reach-now": Reveal("reach-now", "reach-now"),
        "psi": Reveal("move", panels="tapes why"),
    }

    def facts(self) -> Facts:
        step, words = self.step, self.words
        return super().facts() | {
            "ybar": lambda row: self.slacks_now()[self.constraint_number(row)],
            "next-ybar": lambda row: self.run.ybar(step.moved)[self.constraint_number(row)],
            "reach-now": lambda row, round="1": numbered(self._testing_now().rounds(), round, "round")[
                0
            ].reach[self.constraint_number(row)],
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

    def questions(self) -> Questions:
        decided = partial(decision_questions.decided, self.words, self.step, self.last_testing())
        return super().questions() | {
            "Fbar": lambda: decided(forced=True, symbol="F̄", when=" at this stage"),
            "Gbar": lambda: decided(forced=False, symbol="Ḡ", when=" at this stage"),
            "slack-now": lambda row: self.slack(row, self._testing_now()),
            "reach-now": lambda row, round="1": self.reach(self._testing_now(), row, round),
            "psi": lambda: what_is_written(self.words, self.step),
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
        return [*asked, self.ask("psi")]

    def whole_step(self) -> list[Question]:
        is_near = not self.step.note and self.step.state.is_new and min(self.step.state.branch.y) >= 0
        return [self.ask("feasible"), *self.practice()] if is_near else self.practice()

    def moments(self) -> Moments:
        return super().moments() | {
            "reach-now": partial(self.before_deducing, self._testing_now()),
            "round-now": partial(self.after_deducing, self._testing_now()),
        }

    def places(self) -> Places:
        def on_the_tape(name: str) -> Callable[[DrawnScreen], str | None]:
            return lambda sight: self.fact(name) if sight.has_figure(self.fact(name), "tapes") else None

        return super().places() | {
            "ybar": self.in_column("now"),
            "next-ybar": self.in_column("now"),
            "reach-now": self.in_column("(r̄)"),
            "reach": self.in_column("(r)"),
            "Fbar": self.marked("F", "F̄"),
            "Gbar": self.marked("G", "Ḡ"),
            **{name: on_the_tape(name) for name in ("phi", "psi", "writes")},
        }

    def slacks_now(self) -> Integers:
        return self.run.ybar(self.step.state)

    def testing(self) -> Examined:
        plain = super().testing()
        return plain._replace(mistaken={"ȳ": self.step.ybar, **plain.mistaken})

    def _testing_now(self) -> Examined:
        step = self.step
        forced, excluded = (
            (step.deductions.forced, step.deductions.excluded) if step.deductions_now else ((), ())
        )
        return Examined(step.ybar, step.free_now, step.last_deductions, forced, excluded, "ȳ", {"y": step.y})

    def last_testing(self) -> Examined:
        return (
            self.testing()
            if self.step.move == "CDBL" or self.step.y == self.step.ybar
            else self._testing_now()
        )

    def test_captions(self, testing: Examined) -> list[SearchCaption]:
        if testing.verdict is not self.step.deductions_now:
            return super().test_captions(testing)
        return [one for one in self.details() if isinstance(one, StagedCaption) and one.second_mode]

    def undoing(self, caption: SearchCaption, forced: Integers, excluded: Integers) -> SearchCaption:
        if isinstance(caption, StagedCaption) and caption.second_mode:
            return replace(caption, forced_now=forced, excluded_now=excluded)
        return super().undoing(caption, forced, excluded)

    def why_back(self) -> str:
        step = self.step
        if step.state.must_close or (step.move == "ODBL" and not step.deductions_now):
            return why_back(step)
        which = "Even at the last stage (y):" if step.move == "CDBL" else "For now (ȳ):"
        return sentences(which if step.free and step.y != step.ybar else "", super().why_back())

    def move_hint(self, given: str, right: str) -> str:
        step, words = self.step, self.words
        if step.state.must_close:
            return "The count of that sol says that an earlier stage closed all that lies below it."
        if step.move == "ODBL" and not step.deductions_now:
            return f"{why_back(step)} A later stage may use it."
        if "down" in (given, right):
            return super().move_hint(given, right)
        if not step.free:
            return "A gap keeps something to search later, and here no variable is free."
        verdict = self.last_testing().verdict
        rows = describe(verdict.findings[-1], words, True).lit_constraints if verdict.closed else ()
        i = rows[-1] if rows and rows[-1] < len(step.y) else None
        if right == "close":
            figure = "" if i is None else f": {words.constraint(i)} has y = {step.y[i]}"
            return f"A gap is for what fails only on ȳ. Test on y first{figure}."
        # The failing constraint may have one slack for all stages, and fail only because another is tighter now.
        differing = [k for k, slack in enumerate(step.y) if slack != step.ybar[k]]
        i = i if i in differing else min(differing, default=None)
        fact = "This branch fails the tests only at this stage."
        if i is None:
            return fact
        now, last = step.ybar[i], step.y[i]
        return f"{fact} The slack of {words.constraint(i)} is {now} at this stage (ȳ), but {last} at the last stage (y)."

    def _stages(self) -> list[StageAnswer]:
        return needed(self.run.stage_answers(self.answer().state) or None, "stage 1")

    def _stage(self, number: str) -> StageAnswer:
        return needed(dict(enumerate(self._stages(), 1)).get(int(number)), f"stage {number}")

    def _restarts(self) -> int:
        costs = self.run.count_restarts(self.answer().state, lambda: True)
        return sum(needed(cost, "short restart") for cost in needed(costs or None, "stage 1"))
