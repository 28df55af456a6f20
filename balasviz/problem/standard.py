"""The standard form: minimise row 0 over 0-1 columns, with every row a ≤ in whole numbers.

Columns count from 1, as in the papers. Column 0 is all zeros: it is the "position 0" of shifting units.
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
from balasviz.problem.numbers import Number, size, tidy

Array: TypeAlias = NDArray[Any]
Integers: TypeAlias = tuple[int, ...]

SAFE_SUM = 2**60  # no sum that the algorithms form from numbers this small overflows int64
_MAX_SCALE_BITS = 700


class Column(NamedTuple):
    """A 0-1 variable that adds `weight` to one of the user's variables when it is 1 (0 if complemented)."""

    name: str
    variable: str
    weight: int = 1
    complemented: bool = False

    @property
    def label(self) -> str:
        return f"{self.name}′" if self.complemented else self.name


class StandardConstraint(NamedTuple):
    """`factor` times the user's row. `label` is its name, or its number if it has none."""

    label: str
    factor: int
    relation: Relation = "<="  # as typed
    shift: Number = 0  # what the variables' lower bounds add to both of its sides, at this scale

    @property
    def typed_label(self) -> str:
        """The two halves of an equation share it."""
        return self.label[:-1] if self.relation == "=" else self.label


@dataclass(frozen=True, eq=False)
class StandardForm:
    """a·x ≤ b + t·d. The user's objective is `offset` + z / rows[0].factor."""

    model: Model
    columns: tuple[Column, ...]
    constraints: tuple[StandardConstraint, ...]
    a: Array
    b: tuple[Number, ...]
    d: tuple[Number, ...]
    offset: Number

    @property
    def n(self) -> int:
        return len(self.columns) - 1

    @cached_property
    def costs(self) -> Integers:
        return tuple(self.a[0].tolist())

    @cached_property
    def largest_z(self) -> int:
        return sum(cost for cost in self.costs if cost > 0)

    @cached_property
    def least_z(self) -> int:
        return sum(cost for cost in self.costs if cost < 0)

    def rhs(self, t: Number = 0) -> Integers:
        """The right-hand sides at t, with no bound on z. Rounding down loses nothing: a·x is whole."""
        return (self.largest_z, *(floor(b + t * d) for b, d in zip(self.b[1:], self.d[1:], strict=True)))

    def z(self, ones: Iterable[int]) -> int:
        return sum(map(self.costs.__getitem__, ones))

    def typed_side(self, i: int, amount: int) -> int:
        """A right-hand side of row i, or a sum of its entries, with the user's signs. Its scale stays."""
        unflipped = amount - self._flipped_sums[i]
        return unflipped if self.constraints[i].factor > 0 else -unflipped

    @cached_property
    def typed_zero(self) -> Integers:
        """The columns that are 1 when all the user's variables are at their lower bounds."""
        return tuple(j for j, column in enumerate(self.columns) if column.complemented)

    @cached_property
    def _flipped_sums(self) -> Integers:
        return tuple(self.a[:, list(self.typed_zero)].sum(axis=1).tolist())

    def user_objective(self, z: Number) -> Number:
        return tidy(self.offset + Fraction(z, self.constraints[0].factor))

    def standard_objective(self, value: Number) -> Number:
        return (value - self.offset) * self.constraints[0].factor

    def user_solution(self, ones: Collection[int]) -> dict[str, Number]:
        """The non-zero variables, under the user's names."""
        values = {variable.name: variable.lower for variable in self.model.variables}
        for j, column in enumerate(self.columns[1:], 1):
            if (j in ones) != column.complemented:
                values[column.variable] += column.weight
        return {name: value for name, value in values.items() if value}

    def ones(self, values: Mapping[str, Number]) -> Integers:
        """The columns that are 1 in a solution. Variables left out stand at their lower bound."""
        above = {v.name: int(values.get(v.name, v.lower) - v.lower) for v in self.model.variables}
        return tuple(
            j
            for j, column in enumerate(self.columns[1:], 1)
            if bool(above[column.variable] & column.weight) != column.complemented
        )

    def complemented(self, which: Sequence[int]) -> "StandardForm":
        """Substitute x′ = 1 − x for these columns."""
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
    columns, caps = _expand(model)
    places: dict[str, list[tuple[int, int]]] = {variable.name: [] for variable in model.variables}
    for j, column in enumerate(columns[1:], 1):
        places[column.variable].append((j, column.weight))
    lowest = {variable.name: variable.lower for variable in model.variables if variable.lower}

    objective = Constraint("value" if model.maximize else "cost", model.objective, "<=", 0)
    rows, entries, b, d = [], [], [], []
    for number, row in enumerate([objective, *model.constraints, *caps]):
        rhs = row.rhs - sum(row.terms[name] * lowest[name] for name in row.terms.keys() & lowest.keys())
        terms = {j: value * weight for name, value in row.terms.items() for j, weight in places[name]}
        sides = [rhs + t * row.per_t for t in model.stages or [0]] if number else []
        scale = _common_denominator([*terms.values(), *sides], row)
        for sign in row.signs if number else [-1 if model.maximize else 1]:
            half = ("≥" if sign < 0 else "≤") if row.relation == "=" else ""
            rows.append(
                StandardConstraint(row.label + half, sign * scale, row.relation, (row.rhs - rhs) * scale)
            )
            entries.append({j: int(value * (sign * scale)) for j, value in terms.items()})
            b.append(tidy(rhs * sign * scale))
            d.append(tidy(row.per_t * sign * scale))

    largest_t = max(map(size, model.stages), default=0)
    total = sum(sum(map(abs, row.values())) for row in entries)
    total += int(sum(map(size, b)) + largest_t * sum(map(size, d)))
    a = np.zeros((len(rows), len(columns)), dtype=np.int64 if total < SAFE_SUM else object)
    for i, entry in enumerate(entries):
        a[i, list(entry)] = list(entry.values())
    offset = model.constant + sum(model.objective.get(name, 0) * value for name, value in lowest.items())
    return StandardForm(model, tuple(columns), tuple(rows), a, tuple(b), tuple(d), offset)


def _common_denominator(values: list[Number], row: Constraint) -> int:
    scale = 1
    for denominator in {value.denominator for value in values}:
        scale = lcm(scale, denominator)
        if scale.bit_length() > _MAX_SCALE_BITS:
            raise InputError(
                f"clearing the fractions of row {row.label} needs more than 200 digits", row.place
            )
    return scale


def _expand(model: Model) -> tuple[list[Column], list[Constraint]]:
    """Write whole numbers in binary, so that each value has one spelling; a row caps the overshoot."""
    columns, caps = [Column("", "", 0)], []
    for name, lower, upper in model.variables:
        span = int(upper - lower)
        for bit in range(span.bit_length()):
            columns.append(Column(name if (lower, upper) == (0, 1) else f"{name}:{2**bit}", name, 2**bit))
        if span & (span + 1):
            caps.append(Constraint(f"{name}≤{upper}", {name: 1}, "<=", upper))
    return columns, caps
