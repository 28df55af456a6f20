"""The standard form: minimise row 0 over 0-1 columns, subject to ≤ constraints with integer coefficients.

Columns count from 1, as in the papers. Column 0 is all zeros: it serves the methods that need a "position 0".
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import floor, lcm
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from balasviz.problem.errors import InputError
from balasviz.problem.model import Constraint, Model, Relation
from balasviz.problem.numbers import Number, int_if_whole, magnitude

Array: TypeAlias = NDArray[Any]
Integers: TypeAlias = tuple[int, ...]

SAFE_SUM = 2**60  # No sum that the algorithms form from numbers this small overflows int64.
_MAX_SCALE_BITS = 700


class Column(NamedTuple):
    """A 0-1 variable that adds `weight` to one of the user's variables when it is 1 (when 0, if complemented)."""

    name: str
    variable: str
    weight: int = 1
    complemented: bool = False

    @property
    def label(self) -> str:
        """Return the column's name, with a prime if it stands for the complement x′ = 1 − x."""
        return f"{self.name}′" if self.complemented else self.name


class StandardConstraint(NamedTuple):
    """The user's constraint multiplied by `factor`. `label` is its name, or its number if it has no name."""

    label: str
    factor: int
    relation: Relation = "<="  # This is the relation that the user typed.
    shift: Number = 0  # The variables' lower bounds add this to the left side, after scaling.

    @property
    def typed_label(self) -> str:
        """Return the user's label, without the final ≤ or ≥ that tells the two halves of an equation apart."""
        return self.label[:-1] if self.relation == "=" else self.label


@dataclass(frozen=True, eq=False)
class StandardForm:
    """Minimise z = a[0]·x subject to a·x ≤ b + t·d. The user's objective is `offset` + z / constraints[0].factor."""

    model: Model
    columns: tuple[Column, ...]
    constraints: tuple[StandardConstraint, ...]
    a: Array
    b: tuple[Number, ...]
    d: tuple[Number, ...]
    offset: Number

    @property
    def n(self) -> int:
        """Return the number of 0-1 variables. Column 0 is a placeholder, and does not count."""
        return len(self.columns) - 1

    @cached_property
    def costs(self) -> Integers:
        """Return the objective's coefficient in each column. They are row 0 of the matrix."""
        return tuple(self.a[0].tolist())

    @cached_property
    def largest_z(self) -> int:
        """Return the greatest objective value of any combination, feasible or not."""
        return sum(cost for cost in self.costs if cost > 0)

    @cached_property
    def least_z(self) -> int:
        """Return the least objective value of any combination, feasible or not."""
        return sum(cost for cost in self.costs if cost < 0)

    def rhs(self, t: Number = 0) -> Integers:
        """Return the right-hand sides at t, rounded down, which loses nothing because a·x is an integer.

        The objective constraint comes first, with a right-hand side that every combination satisfies.
        """
        return (self.largest_z, *(floor(b + t * d) for b, d in zip(self.b[1:], self.d[1:], strict=True)))

    def z(self, ones: Iterable[int]) -> int:
        """Return the objective's value for the combination in which the columns `ones` are 1."""
        return sum(map(self.costs.__getitem__, ones))

    def typed_side(self, i: int, amount: int) -> int:
        """Undo the complementing and any change of sign in `amount`, a side of constraint i. Keep its scale."""
        uncomplemented = amount - self._complemented_sums[i]
        return uncomplemented if self.constraints[i].factor > 0 else -uncomplemented

    @cached_property
    def complemented_columns(self) -> Integers:
        """Return the complemented columns. They are 1 when all the user's variables are at their lower bounds."""
        return tuple(j for j, column in enumerate(self.columns) if column.complemented)

    @cached_property
    def _complemented_sums(self) -> Integers:
        return tuple(self.a[:, list(self.complemented_columns)].sum(axis=1).tolist())

    def user_objective(self, z: Number) -> Number:
        """Convert the standard form's z to the value of the user's own objective function."""
        return int_if_whole(self.offset + Fraction(z, self.constraints[0].factor))

    def standard_objective(self, value: Number) -> Number:
        """Convert a value of the user's own objective function to the standard form's z."""
        return (value - self.offset) * self.constraints[0].factor

    def user_solution(self, ones: Collection[int]) -> dict[str, Number]:
        """Return the user's non-zero variables by name, for the combination in which the columns `ones` are 1."""
        values = {variable.name: variable.lower for variable in self.model.variables}
        for j, column in enumerate(self.columns[1:], 1):
            if (j in ones) != column.complemented:
                values[column.variable] += column.weight
        return {name: value for name, value in values.items() if value}

    def ones(self, values: Mapping[str, Number]) -> Integers:
        """Return the columns that are 1 when the user's variables have `values`, or else their lower bounds."""
        above = {v.name: int(values.get(v.name, v.lower) - v.lower) for v in self.model.variables}
        # A weight is a power of 2, so & picks out one binary digit.
        digits = [bool(above[column.variable] & column.weight) for column in self.columns[1:]]
        return tuple(j for j, digit in enumerate(digits, 1) if digit != self.columns[j].complemented)

    def complemented(self, which: Sequence[int]) -> "StandardForm":
        """Return the same problem with x′ = 1 − x in place of x, for each column in `which`."""
        a, columns = self.a.copy(), list(self.columns)
        moved = a[:, list(which)].sum(axis=1).tolist()
        a[:, list(which)] *= -1
        for j in which:
            columns[j] = columns[j]._replace(complemented=not columns[j].complemented)
        b = tuple(b - part for b, part in zip(self.b, moved, strict=True))
        return replace(self, columns=tuple(columns), a=a, b=b, offset=self.user_objective(moved[0]))

    def with_no_negative_cost(self) -> "StandardForm":
        return self.complemented([j for j, cost in enumerate(self.costs) if cost < 0])

    def sorted_by_cost(self) -> "StandardForm":
        order = [0, *sorted(range(1, self.n + 1), key=self.costs.__getitem__)]
        return replace(self, columns=tuple(self.columns[j] for j in order), a=self.a[:, order])


def standard_form(model: Model) -> StandardForm:
    """Return the model as a minimisation over 0-1 columns, with ≤ constraints whose coefficients are integers."""
    columns, upper_bounds = _binary_columns(model)
    columns_of: dict[str, list[tuple[int, int]]] = {variable.name: [] for variable in model.variables}
    for j, column in enumerate(columns[1:], 1):
        columns_of[column.variable].append((j, column.weight))
    lowest = {variable.name: variable.lower for variable in model.variables if variable.lower}

    # The objective is row 0. It is negated if the user maximises.
    objective = Constraint("value" if model.maximize else "cost", model.objective, "<=", 0)
    constraints, rows, b, d = [], [], [], []
    for typed in objective, *model.constraints, *upper_bounds:
        shift = sum(typed.terms[name] * lowest[name] for name in typed.terms.keys() & lowest.keys())
        rhs = typed.rhs - shift
        terms = {j: value * weight for name, value in typed.terms.items() for j, weight in columns_of[name]}
        sides = [] if typed is objective else [rhs + t * typed.per_t for t in model.stages or [0]]
        scale = _common_denominator([*terms.values(), *sides], typed, is_objective=typed is objective)
        for sign in [-1] if typed is objective and model.maximize else typed.signs:
            label, factor = typed.label, sign * scale
            if typed.relation == "=":
                label += "≥" if sign < 0 else "≤"
            constraints.append(StandardConstraint(label, factor, typed.relation, shift * scale))
            rows.append({j: int(value * factor) for j, value in terms.items()})
            b.append(int_if_whole(rhs * factor))
            d.append(int_if_whole(typed.per_t * factor))

    largest_t = max(map(magnitude, model.stages), default=0)
    largest_sum = sum(sum(map(abs, row.values())) for row in rows)
    largest_sum += int(sum(map(magnitude, b)) + largest_t * sum(map(magnitude, d)))
    a = np.zeros((len(rows), len(columns)), dtype=np.int64 if largest_sum < SAFE_SUM else object)
    for i, row in enumerate(rows):
        a[i, list(row)] = list(row.values())
    offset = model.constant + sum(model.objective.get(name, 0) * value for name, value in lowest.items())
    return StandardForm(model, tuple(columns), tuple(constraints), a, tuple(b), tuple(d), offset)


def _common_denominator(values: list[Number], constraint: Constraint, is_objective: bool) -> int:
    scale = 1
    for denominator in {value.denominator for value in values}:
        scale = lcm(scale, denominator)
        if scale.bit_length() > _MAX_SCALE_BITS:
            where = "the objective" if is_objective else f"constraint {constraint.label}"
            cause = (
                f"the fractions in {where} have a common denominator of more than 200 digits. That is the "
                "limit in balasviz, so round these fractions to decimals"
            )
            raise InputError(cause, constraint.place)
    return scale


def _binary_columns(model: Model) -> tuple[list[Column], list[Constraint]]:
    """Return the empty column 0, and a column for each binary digit of each variable's rise above its lower bound.

    Each value is then written in only one way. Also return a constraint for each upper bound that the digits can pass.
    """
    columns, upper_bounds = [Column("", "", 0)], []
    for name, lower, upper in model.variables:
        span = int(upper - lower)
        weights = [2**digit for digit in range(span.bit_length())]
        for weight in weights:
            columns.append(Column(name if (lower, upper) == (0, 1) else f"{name}:{weight}", name, weight))
        if sum(weights) > span:
            upper_bounds.append(Constraint(f"{name}≤{upper}", {name: 1}, "<=", upper))
    return columns, upper_bounds
