"""What the searches that judge one node at a time share: the four rules, the state and the step."""

from abc import ABC
from typing import Literal, NamedTuple, TypeAlias

from balasviz.engine.method import Method
from balasviz.engine.options import Options
from balasviz.engine.run import Run
from balasviz.engine.scores import Found, Scores
from balasviz.problem.model import Problem, with_fixing_rows
from balasviz.problem.standard import StandardForm, Vector, standard_form
from balasviz.search.completion import Completions

Rule: TypeAlias = Literal["bound", "solution", "infeasible", "branch"]
RULES: tuple[Rule, ...] = ("bound", "solution", "infeasible", "branch")


class Task(NamedTuple):
    node: Vector
    is_judged: bool = False  # it was left open, and waits to be expanded


class State(NamedTuple):
    number: int
    to_do: tuple[Task, ...]  # the first is next
    scores: Scores = Scores()

    @property
    def done(self) -> bool:
        return not self.to_do

    @property
    def node(self) -> Vector:
        return self.to_do[0].node


class Judgement(NamedTuple):
    rule: Rule
    point: Vector
    z: int
    slacks: Vector  # at the point
    reach: Vector = ()  # only if the first two rules do not apply

    @property
    def violated(self) -> Vector:
        return tuple(i for i, slack in enumerate(self.slacks) if slack < 0)

    @property
    def hopeless(self) -> Vector:
        return tuple(i for i, most in enumerate(self.reach) if most < 0)


class Step(NamedTuple):
    state: State
    judgement: Judgement
    is_new: bool  # no step before it has looked at this point
    after: State

    @property
    def move(self) -> Rule:
        return self.judgement.rule

    @property
    def scored(self) -> bool:
        return self.move == "solution"


def judge(completions: Completions, node: Vector, point: Vector, best: int | None) -> Judgement:
    """The first rule that applies. No solution in the node may be better than `point`."""
    z, slacks = completions.form.z(point), completions.slacks(point)
    if best is not None and z >= best:
        return Judgement("bound", point, z, slacks)
    if min(slacks) >= 0:
        return Judgement("solution", point, z, slacks)
    reach = completions.reach(completions.slacks(completions.best(node)), completions.free(node))
    return Judgement("infeasible" if min(reach) < 0 else "branch", point, z, slacks, reach)


def scores_with(state: State, judgement: Judgement) -> Scores:
    if judgement.rule == "solution":
        return state.scores.plus(Found(judgement.point, judgement.z, state.number))
    return state.scores


class NodeRun(Run[State, Step], ABC):
    def __init__(self, method: Method, problem: Problem, options: Options) -> None:
        super().__init__(method, problem, options)
        self.completions = Completions(self.form, self.rhs)

    def shaped(self, form: StandardForm) -> StandardForm:
        """Variables and rows keep the numbers that they have on the student's sheet."""
        model = with_fixing_rows(form.model)
        return form if model == form.model else standard_form(model)

    def share_done(self, state: State) -> float:
        return 1.0 - sum(0.5 ** len(node) for node in {task.node for task in state.to_do})

    def deed(self, step: Step) -> object:
        return step.move, step.state.node
