"""A problem and its options, made ready to step through. Each method has a subclass."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, Generic, Literal, NamedTuple, Protocol, TypeAlias

from typing_extensions import TypeVar

from balasviz.engine.method import Method
from balasviz.engine.options import ALGORITHM, FIND, MAX_STEPS, STAGES, Options
from balasviz.engine.scores import MAX_TIES, Found, Scores
from balasviz.problem.errors import InputError, some
from balasviz.problem.model import Problem, model_of
from balasviz.problem.standard import StandardForm, standard_form


class State(Protocol):
    """All that an algorithm needs in order to go on. It never changes, so a run can resume from it."""

    @property
    def number(self) -> int: ...  # of the step that starts here
    @property
    def scores(self) -> Scores: ...
    @property
    def done(self) -> bool: ...


class Step(Protocol):
    @property
    def state(self) -> State: ...
    @property
    def after(self) -> State: ...
    @property
    def move(self) -> str: ...
    @property
    def scored(self) -> bool: ...  # it recorded a solution


StateT = TypeVar("StateT", bound=State, default=Any)
StepT = TypeVar("StepT", bound=Step, default=Any)
Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "stopped"]
Stop: TypeAlias = Literal["steps", "time", "interrupt", "method"]  # "method": a limit of the method's own


class Answer(NamedTuple, Generic[StateT]):
    status: Status
    best: int | None
    solutions: list[Found]
    cut_short: bool
    stop: Stop | None  # why the run ended early
    state: StateT

    @property
    def optima(self) -> list[Found]:
        return [found for found in self.solutions if found.z == self.best]


def answer_from(scores: Scores, list_all: bool, stop: Stop | None, state: StateT) -> Answer[StateT]:
    solutions = list(scores.log) if list_all else scores.optima()
    cut_short = scores.total > len(solutions) if list_all else scores.ties > MAX_TIES
    status: Status
    if stop:
        status = "stopped"
    elif not solutions:
        status = "infeasible"
    else:
        status = "feasible" if list_all else "optimal"
    return Answer(status, scores.best, solutions, cut_short, stop, state)


class Run(ABC, Generic[StateT, StepT]):
    start: StateT  # the subclass sets this

    def __init__(self, method: Method, problem: Problem, options: Options) -> None:
        self.method, self.problem, self.options = method, problem, options
        self.find = options[FIND] or method.default_find
        self.max_steps = options[MAX_STEPS]
        self.notices: list[str] = []
        model = model_of(problem)
        if self.find == "feasible":
            self.need_every_solution("--find feasible")
        self.form = self.shaped(standard_form(model))
        self.rhs = self.form.rhs(model.stages[-1] if model.stages else 0)

    @abstractmethod
    def steps_from(self, state: StateT) -> Iterator[StepT]:
        """The algorithm, from any state that it has yielded."""

    def steps(self) -> Iterator[StepT]:
        return self.steps_from(self.start)

    def need_every_solution(self, flag: str) -> None:
        """For a run that lists more than the optima."""
        if names := model_of(self.problem).bounded_by_cost:
            raise InputError(
                f"{flag} would miss solutions, because only the objective bounds {some(names)}. "
                f"Add a bound, such as {names[0]} <= 10"
            )

    def in_effect(self) -> dict[str, object]:
        """The value that each option has, by its name, whether the user gave it or not."""
        stages = {STAGES.name: self.form.model.stages} if self.form.model.stages else {}
        return {**self.options.given, ALGORITHM.name: self.method.name, FIND.name: self.find, **stages}

    def shaped(self, form: StandardForm) -> StandardForm:
        """The standard form as the method needs it: with columns complemented or sorted, say."""
        return form

    def answer(self, state: StateT, stop: Stop | None) -> Answer[StateT]:
        return answer_from(state.scores, self.find == "feasible", stop, state)

    def best_z(self, state: StateT) -> int | None:
        return state.scores.best

    def scores_after(self, step: StepT) -> Scores:
        return step.after.scores

    def begins_chapter(self, step: StepT) -> bool:
        """A chapter is a part of the run, such as a stage, whose start the timeline marks."""
        return False

    def share_done(self, state: StateT) -> float:
        """From 0 to 1, for progress bars."""
        return 1.0 if state.done else 0.0

    def deed(self, step: StepT) -> object:
        """What a step does, in terms that two runs share. They part where their deeds differ."""
        return step.move

    def variant(self) -> str:
        """What tells this run from the method's others in `compare`."""
        return ""

    def listed_as(self) -> tuple[str, tuple[str, ...]]:
        """Its `algorithm` and `tests` in `compare --json`."""
        return self.method.name, ()
