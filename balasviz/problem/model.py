"""The problem as the user means it: their names, their sense, their units."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from balasviz.problem.errors import Place
from balasviz.problem.numbers import Number

Relation: TypeAlias = Literal["<=", ">=", "="]
Terms: TypeAlias = Mapping[str, Number]


class Variable(NamedTuple):
    """A whole number from `lower` to `upper`, or a fixed value where the two are equal."""

    name: str
    lower: Number = 0
    upper: Number = 1

    @property
    def is_binary(self) -> bool:
        return (self.lower, self.upper) == (0, 1)


class Constraint(NamedTuple):
    """terms (relation) rhs + per_t · t"""

    name: str
    terms: Terms
    relation: Relation
    rhs: Number
    per_t: Number = 0
    place: Place | None = None
    number: int = 0  # Its position among the constraints as they were typed, counted from 1.

    @property
    def label(self) -> str:
        return self.name or str(self.number)

    @property
    def signs(self) -> tuple[int, ...]:
        """The factors that turn this row into one or two ≤ rows."""
        return {"<=": (1,), ">=": (-1,), "=": (1, -1)}[self.relation]


class Model(NamedTuple):
    """What a problem says. Stages are in the order they run: the tightest first."""

    maximize: bool
    objective: Terms
    constant: Number
    variables: tuple[Variable, ...]
    constraints: tuple[Constraint, ...]
    stages: tuple[Number, ...]
    bounded_by_cost: tuple[str, ...] = ()  # their bounds keep every optimum, but not every solution
    fixing_equations: tuple[
        Constraint, ...
    ] = ()  # These equations only fix a variable, so its bounds have replaced them.


def with_fixing_constraints(model: Model) -> Model:
    """The problem as a student sees it: a variable that is fixed at 0 or 1 stays, and a row fixes it."""
    fixed = {name: lower for name, lower, upper in model.variables if lower == upper and lower in (0, 1)}
    typed = [row for row in model.fixing_equations if row.terms.keys() <= fixed.keys()]
    rows = sorted([*model.constraints, *typed], key=lambda row: row.number)
    with_a_row = {name for row in typed for name in row.terms}
    last = max((row.number for row in (*model.constraints, *model.fixing_equations)), default=0)
    for number, name in enumerate([name for name in fixed if name not in with_a_row], last + 1):
        rows.append(Constraint("", {name: 1}, "=", fixed[name], number=number))
    variables = tuple(Variable(one.name) if one.name in fixed else one for one in model.variables)
    return model._replace(variables=variables, constraints=tuple(rows), fixing_equations=())


@dataclass(frozen=True)
class Problem:
    """A problem that is ready to solve. Get one from `load`, `parse` or `build`."""

    name: str
    notices: tuple[str, ...]
    _model: Model = field(repr=False)
    _with_stages: Callable[[Sequence[Number]], "Problem"] = field(repr=False, compare=False)

    @property
    def variables(self) -> tuple[str, ...]:
        """The variables' names, in the order that numbers them."""
        return tuple(variable.name for variable in self._model.variables)


# Problem is public, so what only this package needs of it is a function here, and not an attribute.


def model_of(problem: Problem) -> Model:
    return problem._model


def with_stages(problem: Problem, values: Sequence[Number]) -> Problem:
    """The same text, read with other values of t."""
    return problem._with_stages(values)
