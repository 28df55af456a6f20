"""From the user's options to a run of shifting units."""

from collections.abc import Iterator

from balasviz.engine.method import Method
from balasviz.engine.options import Options
from balasviz.engine.run import Run
from balasviz.methods.shifting import ADDITIONS, AS_PRINTED, DEFAULT_ADDITIONS, MAX_VECTORS, MOST_VECTORS
from balasviz.methods.shifting.algorithm import State, Step, shifting_units, start
from balasviz.methods.shifting.combinations import Setup
from balasviz.problem.model import Problem
from balasviz.problem.standard import StandardForm


class ShiftRun(Run[State, Step]):
    def __init__(self, method: Method, problem: Problem, options: Options) -> None:
        super().__init__(method, problem, options)
        most = options[MAX_VECTORS] or MOST_VECTORS
        self.max_steps = min(self.max_steps or most, most)
        self.setup = Setup(self.form, self.rhs[1:], self.find, self._additions(), bool(options[AS_PRINTED]))
        self.start = start(self.setup)

    def _additions(self) -> frozenset[str]:
        if self.options[AS_PRINTED]:
            self.notices.append(
                "As printed, a vector that ties with the best is not transferred. "
                "The optimal value is right, but that rule can miss optima."
            )
            return frozenset(["1"])
        given = self.options[ADDITIONS]
        additions = frozenset(DEFAULT_ADDITIONS if given is None else given)
        if {"2d", "2e"} <= additions:
            self.notices.append("Addition 2d includes 2e.")
        return additions

    def options_in_effect(self) -> dict[str, object]:
        most = self.options[MAX_VECTORS] or MOST_VECTORS
        return super().options_in_effect() | {
            ADDITIONS.name: sorted(self.setup.additions),
            MAX_VECTORS.name: most,
        }

    def adapt_form(self, form: StandardForm) -> StandardForm:
        return form.with_no_negative_cost().sorted_by_cost()

    def steps_from(self, state: State) -> Iterator[Step]:
        return shifting_units(self.setup, state)

    def share_done(self, state: State) -> float:
        return 1.0 if state.done else state.p / (self.form.n * (self.form.n + 1) // 2 + 1)

    def action(self, step: Step) -> object:
        return [self.form.columns[j] for j in step.combination.units], step.decision.moving
