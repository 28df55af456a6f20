"""A run of SBG, which is set up from the user's options and gives an answer for each stage."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from operator import sub
from typing import NamedTuple

from balasviz.engine.method import Method
from balasviz.engine.options import Options
from balasviz.engine.run import Answer, Stop, answer_from, require_every_solution
from balasviz.engine.scores import Scores, Solution
from balasviz.methods.enumeration.bg import algorithm as bg
from balasviz.methods.enumeration.run import SearchRun
from balasviz.methods.enumeration.sbg import BOUNDS, PSI_CAP, STRATIFY, WITHIN, staging
from balasviz.methods.enumeration.sbg.algorithm import Step, sbg
from balasviz.methods.enumeration.sbg.planning import make_plan, stratified
from balasviz.methods.enumeration.sbg.staging import State
from balasviz.methods.enumeration.sbg.tape import Tape
from balasviz.problem.errors import InputError
from balasviz.problem.model import Problem
from balasviz.problem.numbers import Number, show_number
from balasviz.problem.standard import Integers, StandardForm

MOST_RESTART_STEPS = 200_000
_NO_LATER_STAGE = "this is the last stage, and no stage can be added after it. Go to an earlier stage first."


class StageAnswer(NamedTuple):
    """What one stage found, the tape that it wrote, and how many of its steps searched a gap (`tested`)."""

    value: Number | None
    best: int | None
    solutions: list[Solution]
    tape: Tape
    tested: int


class SbgRun(SearchRun[State, Step]):
    def __init__(
        self, method: Method, problem: Problem, options: Options, added_stages: Sequence[Number] = ()
    ) -> None:
        """Plan the stages and make the first state. `added_stages` are those that the user added in the stepper."""
        super().__init__(method, problem, options)
        if options[WITHIN]:
            require_every_solution(problem, WITHIN.flag)
        self._added_stages = added_stages
        self.search = self.make_search()
        self.plan = make_plan(self.form, options, added_stages, self.notices)
        self.start = staging.start(self.search, self.plan)

    def options_in_effect(self) -> dict[str, object]:
        bounds = [stage.value for stage in self.plan.stages[:-1]] if self.plan.has_trial_bounds else None
        return super().options_in_effect() | {BOUNDS.name: bounds, PSI_CAP.name: self.plan.cap}

    def adapt_form(self, form: StandardForm) -> StandardForm:
        """With --stratify, complement variables so that each solution is first met in its own stage."""
        return stratified(form, self.notices) if self.options[STRATIFY] else form

    def steps_from(self, state: State) -> Iterator[Step]:
        return sbg(self.search, self.plan, state)

    def ybar(self, state: State) -> Integers:
        """Return the slacks at the state's own stage (ȳ), as opposed to those at the last stage."""
        return staging.present_slacks(self.plan, state)

    def answer(self, state: State, stop: Stop | None) -> Answer[State]:
        """Return the answer of a run that ended in `state`. If the run ended early, `stop` is the reason.

        If the cap on the tape stopped the run, or the second run for --within is incomplete, use the last full stage.
        """
        scores, list_all = state.scores, self.find == "feasible"
        if state.hit_tape_cap and not self.plan.has_trial_bounds:
            stop, scores = "method", (state.stage_ends[-1].scores if state.stage_ends else Scores())
        if state.z_limit is not None:
            # A second run that is stopped early may not have met the optimum again.
            list_all = not state.begins_listing and scores.best == state.stage_ends[-1].scores.best
            scores = scores if list_all else state.stage_ends[-1].scores
        answer = answer_from(scores, list_all, stop, state)
        if self.plan.within:
            answer.solutions.sort(key=lambda found: found.z)
        return answer

    def stage_answers(self, state: State) -> list[StageAnswer]:
        """Return the answer of each stage that has ended. With --find feasible, each lists only its new solutions."""
        answers = []
        listed = tested = 0  # The earlier stages account for so many solutions and tested steps.
        for k, end in enumerate(state.stage_ends):
            solutions = list(end.scores.log)[listed:] if self.find == "feasible" else end.scores.optima()
            # A stage that was run again because of the cap on Ψ had no bound.
            value = None if state.hit_tape_cap and k == state.stage else self.plan.stages[k].value
            answers.append(StageAnswer(value, end.scores.best, solutions, end.tape, end.tested - tested))
            listed, tested = len(end.scores.log), end.tested
        return answers

    def count_restarts(self, state: State, keep_going: Callable[[], bool]) -> list[int | None] | None:
        """Return how many steps Algorithm BG takes to solve each finished stage from scratch, to compare with SBG.

        A count above MOST_RESTART_STEPS is given as None. Return None, and no list, if `keep_going` returns False.
        """
        lags = {stage.value: stage.lag for stage in self.plan.stages}
        costs: list[int | None] = []
        search = replace(self.search, what_if={})
        for stage in self.stage_answers(state):
            start = bg.start(search, tuple(map(sub, self.plan.rhs, lags[stage.value])))
            count = 0
            for _ in islice(bg.bg(search, start), MOST_RESTART_STEPS + 1):
                if not keep_going():
                    return None
                count += 1
            costs.append(count if count <= MOST_RESTART_STEPS else None)
        return costs

    def with_stage(self, state: State, value: Number) -> "SbgRun":
        """Return the same run with one more stage, `value`, which must lie between the present stage and the last."""
        if state.is_last_stage or state.done:
            raise InputError(_NO_LATER_STAGE)
        values = [stage.value for stage in self.plan.stages]
        now, last = values[state.stage], values[-1]
        if now is None or now == last:
            raise InputError(_NO_LATER_STAGE)
        if last is None:
            if self.form.standard_objective(value) <= self.form.standard_objective(now):
                side = "less" if self.form.model.maximize else "greater"
                advice = f"Type a number {side} than {show_number(now)}."
                raise InputError(f"the new bound on z must be looser than this stage's bound. {advice}")
        elif not min(now, last) < value < max(now, last):
            advice = f"Type a value of t between {show_number(now)} and {show_number(last)}."
            raise InputError(f"the new stage must come after this stage and before the last stage. {advice}")
        if value in values:
            raise InputError(f"there is already a stage for {show_number(value)}. Type another number.")
        other = SbgRun(self.method, self.problem, self.options, (*self._added_stages, value))
        other.search = replace(other.search, what_if=self.choices_before(state.number + 1))
        return other
