"""A problem and its options, made ready to step through. Each method has a subclass of `Run`."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, Generic, Literal, NamedTuple, Protocol, TypeAlias

from typing_extensions import TypeVar

from balasviz.engine.method import Method
from balasviz.engine.options import ALGORITHM, FIND, MAX_STEPS, STAGES, Find, Options
from balasviz.engine.scores import MAX_TIES, Scores, Solution
from balasviz.problem.errors import InputError, list_in_words
from balasviz.problem.model import Problem, model_of
from balasviz.problem.standard import StandardForm, standard_form


class State(Protocol):
    """All that an algorithm needs in order to go on. A state never changes, so a run can resume from it."""

    @property
    def number(self) -> int: ...  # This is the number of the step that starts here, counted from 0.
    @property
    def scores(self) -> Scores: ...  # These are the feasible solutions that have been recorded so far.
    @property
    def done(self) -> bool: ...  # If so, the search is over and no step starts here.


class Step(Protocol):
    """One step of an algorithm, which leads from `state` to `after`. A step never changes."""

    @property
    def state(self) -> State: ...
    @property
    def after(self) -> State: ...
    @property
    def move(self) -> str: ...  # This is a short name for what the step did.
    @property
    def scored(self) -> bool: ...  # If so, the step recorded a feasible solution.


StateT = TypeVar("StateT", bound=State, default=Any)
StepT = TypeVar("StepT", bound=Step, default=Any)
Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "stopped"]
Stop: TypeAlias = Literal["steps", "time", "interrupt", "method"]  # "method" means a method's own limit.


class Answer(NamedTuple, Generic[StateT]):
    status: Status
    best: int | None  # This is z of the best solution found, in the standard form.
    solutions: list[Solution]
    cut_short: bool  # If so, there were too many solutions to list them all.
    stop: Stop | None  # This is the reason why the run ended early, if it did.
    state: StateT

    @property
    def optima(self) -> list[Solution]:
        return [found for found in self.solutions if found.z == self.best]


def answer_from(scores: Scores, list_all: bool, stop: Stop | None, state: StateT) -> Answer[StateT]:
    """Return an answer that lists the recorded optima, or every recorded feasible solution if `list_all`."""
    solutions = list(scores.log) if list_all else scores.optima()
    cut_short = scores.total > len(solutions) if list_all else scores.ties > MAX_TIES
    status: Status = "feasible" if list_all else "optimal"
    if stop:
        status = "stopped"
    elif not solutions:
        status = "infeasible"
    return Answer(status, scores.best, solutions, cut_short, stop, state)


class RunLabel(NamedTuple):
    """How `balasviz compare` lists a run."""

    algorithm: str  # This field and the next are keys of `compare --json`.
    tests: tuple[str, ...] = ()
    variant: str = ""  # The table shows this after the method's title.
    note: str = ""  # This explains the variant, below the table.


class Run(ABC, Generic[StateT, StepT]):
    """One problem under one method. `form` is its standard form, and `rhs` holds the right-hand sides."""

    start: StateT  # A subclass sets this to the state in which step 0 starts.

    def __init__(self, method: Method, problem: Problem, options: Options) -> None:
        """Put the problem into standard form. If it has stages, `rhs` belongs to the last and loosest one."""
        self.method, self.problem, self.options = method, problem, options
        self.find: Find = options[FIND] or ("one" if method.finds_one_only else "optimal")
        self.max_steps = options[MAX_STEPS]
        self.notices: list[str] = []
        model = model_of(problem)
        if self.find == "feasible":
            require_every_solution(problem, "--find feasible")
        self.form = self.adapt_form(standard_form(model))
        self.rhs = self.form.rhs(model.stages[-1] if model.stages else 0)

    def steps(self) -> Iterator[StepT]:
        return self.steps_from(self.start)

    @abstractmethod
    def steps_from(self, state: StateT) -> Iterator[StepT]:
        """Yield the algorithm's steps from `state` to the end. It may be any state of an earlier step."""

    def adapt_form(self, form: StandardForm) -> StandardForm:
        """Return the standard form as the method needs it, for example with its columns sorted by cost."""
        return form

    def options_in_effect(self) -> dict[str, object]:
        """Return the value of each option by its name, including the defaults that the user did not give."""
        stages = {STAGES.name: self.form.model.stages} if self.form.model.stages else {}
        return {**self.options.given, ALGORITHM.name: self.method.name, FIND.name: self.find, **stages}

    def answer(self, state: StateT, stop: Stop | None) -> Answer[StateT]:
        """Return the answer of a run that ended in `state`. If it ended early, `stop` is the reason."""
        return answer_from(state.scores, self.find == "feasible", stop, state)

    def share_done(self, state: StateT) -> float:
        """Estimate how much of the search lies before `state`, from 0 to 1, for progress bars."""
        return 1.0 if state.done else 0.0

    def action(self, step: StepT) -> object:
        """Return a value that says what the step does. Two runs are compared by these values, step by step."""
        return step.move

    def label(self) -> RunLabel:
        """Return the names under which `balasviz compare` lists this run."""
        return RunLabel(self.method.name)


def require_every_solution(problem: Problem, flag: str) -> None:
    """Refuse `flag`, which lists more than the optima, if the problem's bounds keep only the optimal solutions."""
    if names := model_of(problem).bounded_by_cost:
        raise InputError(
            f"{flag} would miss some solutions, because no constraint limits {list_in_words(names)}. "
            "The search tries only the values that an optimal solution could have. "
            f"Add a bound to the problem, such as {names[0]} <= 10."
        )
