"""The problem as the user means it: with their names and units, and as a minimisation or a maximisation."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

from balasviz.problem.errors import Place
from balasviz.problem.numbers import Number

Relation: TypeAlias = Literal["<=", ">=", "="]
Terms: TypeAlias = Mapping[str, Number]


class Variable(NamedTuple):
    """An integer from `lower` to `upper`, or a fixed value where the two are equal."""

    name: str
    lower: Number = 0
    upper: Number = 1

    @property
    def is_binary(self) -> bool:
        return (self.lower, self.upper) == (0, 1)


class Constraint(NamedTuple):
    """A constraint that compares the sum of `terms` with rhs + per_t · t, where t is the parameter of the stages."""

    name: str
    terms: Terms
    relation: Relation
    rhs: Number
    per_t: Number = 0
    place: Place | None = None
    number: int = 0  # This is its position among the constraints as they were typed, counted from 1.

    @property
    def label(self) -> str:
        return self.name or str(self.number)

    @property
    def signs(self) -> tuple[int, ...]:
        """Return the factors that turn the constraint into ≤ form. An equation has two, one for each half."""
        return {"<=": (1,), ">=": (-1,), "=": (1, -1)}[self.relation]


class Model(NamedTuple):
    """The content of a problem. `stages` holds the values of t in the order in which they run, tightest first."""

    maximize: bool
    objective: Terms
    constant: Number
    variables: tuple[Variable, ...]
    constraints: tuple[Constraint, ...]
    stages: tuple[Number, ...]
    bounded_by_cost: tuple[str, ...] = ()  # Their bounds keep every optimum, but may cut off other solutions.
    fixing_equations: tuple[Constraint, ...] = ()  # Each fixes one variable, whose bounds have replaced it.


def with_fixing_constraints(model: Model) -> Model:
    """Return the model as a student sees it: a variable that is fixed at 0 or 1 is binary, and an equation fixes it.

    The equation is the user's own if they typed one. Otherwise a new one is added after the other constraints.
    """
    fixed = {name: lower for name, lower, upper in model.variables if lower == upper and lower in (0, 1)}
    typed = [equation for equation in model.fixing_equations if equation.terms.keys() <= fixed.keys()]
    constraints = sorted([*model.constraints, *typed], key=lambda constraint: constraint.number)
    has_equation = {name for equation in typed for name in equation.terms}
    last = max((constraint.number for constraint in model.constraints + model.fixing_equations), default=0)
    for number, name in enumerate([name for name in fixed if name not in has_equation], last + 1):
        constraints.append(Constraint("", {name: 1}, "=", fixed[name], number=number))
    variables = tuple(Variable(v.name) if v.name in fixed else v for v in model.variables)
    return model._replace(variables=variables, constraints=tuple(constraints), fixing_equations=())


@dataclass(frozen=True)
class Problem:
    """A problem that is ready to solve. Get one from `load`, `parse` or `build`."""

    name: str
    notices: tuple[str, ...]
    _model: Model = field(repr=False)
    _with_stages: Callable[[Sequence[Number]], "Problem"] = field(repr=False, compare=False)
    _story: str = field(default="", repr=False, compare=False)

    @property
    def variables(self) -> tuple[str, ...]:
        """Return the variables' names, in the order in which they are numbered."""
        return tuple(variable.name for variable in self._model.variables)


def model_of(problem: Problem) -> Model:
    """Return the problem's content. This is a function so that the public class does not show it."""
    return problem._model


def with_stages(problem: Problem, values: Sequence[Number]) -> Problem:
    """Return the same problem, checked again with `values` as the values of its parameter t."""
    return with_story(problem._with_stages(values), problem._story)


def story_of_problem(problem: Problem) -> str:
    """Return the sentences that say what the problem is about, or "" if its file has none."""
    return problem._story


def with_story(problem: Problem, story: str) -> Problem:
    return replace(problem, _story=story)
