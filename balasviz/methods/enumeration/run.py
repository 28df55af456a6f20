"""What the runs and the steps of the tree searches have in common."""

from copy import copy
from dataclasses import replace
from typing import Any, Protocol, Self

from typing_extensions import TypeVar

from balasviz.engine.run import Run, RunLabel, State, Step
from balasviz.methods.enumeration.options import BRANCH, PAIRS, TESTS
from balasviz.methods.enumeration.pruning.subproblem import Deductions
from balasviz.methods.enumeration.search import Branch, Choice, Search
from balasviz.problem.limits import CLASSROOM_VARIABLES
from balasviz.problem.standard import Integers


class SearchState(State, Protocol):
    @property
    def branch(self) -> Branch: ...


class SearchStep(Step, Protocol):
    @property
    def state(self) -> SearchState: ...
    @property
    def moved(self) -> SearchState: ...  # after the move, and still in the same tree
    @property
    def y(self) -> Integers: ...  # after scoring: the slacks that the tests saw
    @property
    def free(self) -> Integers: ...
    @property
    def deductions(self) -> Deductions: ...
    @property
    def added(self) -> Integers: ...
    @property
    def choice(self) -> Choice | None: ...


SearchStateT = TypeVar("SearchStateT", bound=SearchState, default=Any)
SearchStepT = TypeVar("SearchStepT", bound=SearchStep, default=Any)


class SearchRun(Run[SearchStateT, SearchStepT]):
    search: Search  # the subclass sets this, starting from `make_search`

    def make_search(self) -> Search:
        tests = self.options[TESTS]
        if tests is None:
            tests = ("bf", "surrogate") if self.form.n > CLASSROOM_VARIABLES else ("bf",)
        # With the plainest test goes the plainest rule.
        rule = self.options[BRANCH] or ("first" if tests == ("reach",) else "paper")
        return Search(self.form, self.find, tests, self.options[PAIRS], rule)

    def with_choice(self, number: int, variable: int) -> Self:
        """The same run up to this step, which then branches on the user's variable."""
        other = copy(self)
        other.search = replace(self.search, what_if=self.choices_before(number) | {number: variable})
        return other

    def choices_before(self, number: int) -> dict[int, int]:
        return {k: j for k, j in self.search.what_if.items() if k < number}

    def options_in_effect(self) -> dict[str, object]:
        return super().options_in_effect() | {TESTS.name: self.search.tests, BRANCH.name: self.search.rule}

    def share_done(self, state: SearchStateT) -> float:
        """How much of the tree lies behind the search."""
        if state.done:
            return 1.0
        return sum(0.5**depth for depth, j in enumerate(state.branch.gamma, 1) if j < 0)

    def action(self, step: SearchStepT) -> object:
        columns = self.form.columns
        return step.move, [columns[j] for j in step.state.branch.ones], [columns[j] for j in step.added]

    def label(self) -> RunLabel:
        tests = self.search.tests
        return RunLabel(self.method.name, tests, variant=",".join(tests) or "no tests")
