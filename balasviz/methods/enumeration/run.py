"""What the runs and the steps of BG, the additive algorithm and SBG have in common."""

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

_TESTS_NOTE = (
    'The names after "with" are the tests that the run uses. `balasviz compare --help` describes each test.'
)


class SearchState(State, Protocol):
    @property
    def branch(self) -> Branch: ...
    @property
    def is_new(self) -> bool: ...  # If so, no earlier step has checked the branch's combination.


class SearchStep(Step, Protocol):
    @property
    def state(self) -> SearchState: ...
    @property
    def moved(self) -> SearchState: ...  # This is the state after the move, before any change of stage.
    @property
    def y(self) -> Integers: ...  # These are the slacks that the tests use, after any solution is recorded.
    @property
    def free(self) -> Integers: ...  # These variables are free at the start of the step.
    @property
    def deductions(self) -> Deductions: ...
    @property
    def added(self) -> Integers: ...  # The step sets these variables to 1.
    @property
    def choice(self) -> Choice | None: ...  # This is None unless the step branches on a variable.


SearchStateT = TypeVar("SearchStateT", bound=SearchState, default=Any)
SearchStepT = TypeVar("SearchStepT", bound=SearchStep, default=Any)


class SearchRun(Run[SearchStateT, SearchStepT]):
    search: Search  # A subclass sets this by calling `make_search`.

    def make_search(self) -> Search:
        """Return the search that the user's options ask for, with defaults for the tests and the branching rule."""
        tests = self.options[TESTS]
        if tests is None:
            tests = ("bf", "surrogate") if self.form.n > CLASSROOM_VARIABLES else ("bf",)
        # The simplest test is taught together with the simplest rule.
        rule = self.options[BRANCH] or ("first" if tests == ("reach",) else "paper")
        return Search(self.form, self.find, tests, self.options[PAIRS], rule)

    def with_choice(self, number: int, variable: int) -> Self:
        """Return a copy of the run that is the same before step `number`, and there branches on `variable`."""
        other = copy(self)
        other.search = replace(self.search, what_if=self.choices_before(number) | {number: variable})
        return other

    def choices_before(self, number: int) -> dict[int, int]:
        return {k: j for k, j in self.search.what_if.items() if k < number}

    def options_in_effect(self) -> dict[str, object]:
        return super().options_in_effect() | {TESTS.name: self.search.tests, BRANCH.name: self.search.rule}

    def share_done(self, state: SearchStateT) -> float:
        """Estimate the share of the tree that is finished. A 0 at depth d of Γ stands for a finished 1/2^d."""
        if state.done:
            return 1.0
        return sum(0.5**depth for depth, j in enumerate(state.branch.gamma, 1) if j < 0)

    def action(self, step: SearchStepT) -> object:
        """Return the step's move, the variables that were 1 and those that it adds, for comparing two runs."""
        columns = self.form.columns
        return step.move, [columns[j] for j in step.state.branch.ones], [columns[j] for j in step.added]

    def label(self) -> RunLabel:
        tests = self.search.tests
        return RunLabel(self.method.name, tests, f"with {','.join(tests) or 'no tests'}", _TESTS_NOTE)
