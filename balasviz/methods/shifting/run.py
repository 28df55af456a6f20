"""A run of the method of shifting units, set up from the user's options."""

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
        self._own_limit = options[MAX_VECTORS] or MOST_VECTORS
        self.max_steps = min(self.max_steps or self._own_limit, self._own_limit)
        self.setup = Setup(self.form, self.rhs[1:], self.find, self._additions(), bool(options[AS_PRINTED]))
        self.start = start(self.setup)

    def _additions(self) -> frozenset[str]:
        """Return the names of the paper's additions (its improvements) to use, and add any notice about them."""
        if self.options[AS_PRINTED]:
            self.notices.append(
                "As in the table of the 1972 paper, no shift is made from a combination whose z equals the best so "
                "far. The optimal value of z is still right, but the search can miss other optimal solutions."
            )
            return frozenset(["1"])
        given = self.options[ADDITIONS]
        additions = frozenset(DEFAULT_ADDITIONS if given is None else given)
        if {"2d", "2e"} <= additions:
            self.notices.append("Addition 2d includes 2e, so listing 2e as well changes nothing.")
        return additions

    def options_in_effect(self) -> dict[str, object]:
        own = {ADDITIONS.name: sorted(self.setup.additions), MAX_VECTORS.name: self._own_limit}
        return super().options_in_effect() | own

    def adapt_form(self, form: StandardForm) -> StandardForm:
        """Return the standard form with costs that satisfy 0 ≤ c_1 ≤ … ≤ c_n, as the method requires (1.4)."""
        return form.with_no_negative_cost().sorted_by_cost()

    def steps_from(self, state: State) -> Iterator[Step]:
        return shifting_units(self.setup, state)

    def share_done(self, state: State) -> float:
        """Estimate the share of the search that is done, from the class number p. The greatest p is n(n + 1)/2."""
        return 1.0 if state.done else state.p / (self.form.n * (self.form.n + 1) // 2 + 1)

    def action(self, step: Step) -> object:
        """Return the step's variables at 1 and the units that it shifts, to find where two compared runs differ."""
        return [self.form.columns[j] for j in step.combination.units], step.decision.moving
