"""Name a run's variables, constraints and values in the user's own names and units."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from balasviz.engine.scores import Solution
from balasviz.explain.abbreviations import abbreviated
from balasviz.explain.notation import PLAIN
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import show_number
from balasviz.problem.standard import StandardForm

_MOST_LISTED = 12
SIGNS = {"<=": "≤", ">=": "≥", "=": "="}


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def capital(text: str) -> str:
    """Capitalise the first letter. Do not use this on text that starts with a user's name, which keeps its case."""
    return text[:1].upper() + text[1:]


def braces(items: Iterable[object]) -> str:
    """Write the items as a set, such as "{1, 5}" or "∅". A long set ends with the number of items left out."""
    listed = [str(item) for item in items]
    if len(listed) > _MOST_LISTED:
        listed[_MOST_LISTED - 1 :] = [f"… {len(listed) - _MOST_LISTED + 1} more"]
    return "{" + ", ".join(listed) + "}" if listed else "∅"


def verb(items: Sequence[object], one: str, many: str) -> str:
    return one if len(items) == 1 else many


class Words:
    """Turns the standard form's numbers into words: column j, constraint i (0 is the objective), or a value of z."""

    def __init__(self, form: StandardForm) -> None:
        self.form, self.maximize = form, form.model.maximize
        self.notation = PLAIN

    @cached_property
    def numbered(self) -> bool:
        """Return whether the variables are named like x1, x2, … in order, so that a number alone can name each."""
        names = [column.label for column in self.form.columns[1:]]
        stem = re.sub(r"1$", "", names[0]) if names else ""
        return all(name == f"{stem}{j}" for j, name in enumerate(names, 1))

    def name(self, j: int) -> str:
        """Return the name of column j of the standard form, with a prime if it is complemented."""
        return self.form.columns[j].label

    @cached_property
    def short_names(self) -> list[str]:
        """Return an abbreviated name for each column, for pictures. Item 0 is empty, as columns count from 1."""
        return ["", *abbreviated([column.name for column in self.form.columns[1:]])]

    def short_name(self, j: int) -> str:
        return self.short_names[j] + ("′" if self.form.columns[j].complemented else "")

    def names(self, js: Iterable[int], most: int = 6) -> str:
        """List the names of the columns `js`, as in "a, b and c". A list longer than `most` is cut short."""
        return list_in_words(map(self.name, js), most)

    def number_or_name(self, j: int) -> str:
        return str(j) if self.numbered else self.name(j)

    def set(self, js: Iterable[int]) -> str:
        return braces(map(self.number_or_name, js))

    def bound(self, z: int) -> str:
        """Write that no solution is better than the standard form's `z`, in the user's units, as in "z ≥ 5"."""
        return f"z {'≤' if self.maximize else '≥'} {self.z(z)}"

    def constraint_label(self, i: int) -> str:
        """Return the label of constraint i in a table. Surrogates follow the problem's constraints, as S1, S2, ….

        Constraint 0 is the objective. Its label has a minus sign if the user's objective was negated.
        """
        constraints = self.form.constraints
        if i >= len(constraints):
            return f"S{i - len(constraints) + 1}"
        return ("-" if i == 0 and constraints[0].factor < 0 else "") + self._scaled_label(i)

    def slack_names(self) -> list[str]:
        """Return the name of each constraint's slack, such as "y2" or "y(weight)". The objective's comes first."""
        labels = map(self.constraint_label, range(len(self.form.constraints)))
        return [f"y{label}" if label.isdigit() else f"y({label})" for label in labels]

    def constraint(self, i: int) -> str:
        """Name constraint i in a sentence, as in "constraint 2" or "the weight constraint".

        Constraint 0 is the objective constraint, and surrogate constraints follow the problem's own.
        """
        if i >= len(self.form.constraints):
            return f"surrogate constraint {self.constraint_label(i)}"
        if i == 0:
            return "the objective constraint"
        label = self._scaled_label(i)
        return f"constraint {label}" if label[0].isdigit() else f"the {label} constraint"

    def _scaled_label(self, i: int) -> str:
        """Return the label of constraint i, with the factor that scaled its numbers to integers, as in "weight×10"."""
        label, factor = self.form.constraints[i].label, abs(self.form.constraints[i].factor)
        return f"{label}×{factor}" if factor > 1 else label

    def short_constraint(self, i: int, as_typed: bool = False) -> str:
        """Name constraint i briefly, as in "weight" or "constraint 2". With `as_typed`, leave out its scale factor."""
        if i >= len(self.form.constraints):
            return self.constraint_label(i)
        label = self.form.constraints[i].label if as_typed else self._scaled_label(i)
        return f"constraint {label}" if label[0].isdigit() else label

    def constraints(self, indices: Sequence[int]) -> str:
        """Name several of the constraints, as in "constraints 1 and 3" or "the weight and space constraints"."""
        if len(indices) == 1:
            return self.constraint(indices[0])
        labels = [self._scaled_label(i) if i else "objective" for i in indices]
        is_numbered = [label[0].isdigit() for label in labels]
        if all(is_numbered):
            return f"constraints {list_in_words(labels)}"
        if any(is_numbered):
            return list_in_words(map(self.constraint, indices))
        return f"the {list_in_words(labels)} constraints"

    def z(self, z: int) -> str:
        """Convert a z of the standard form to the value of the user's own objective, and return it as text."""
        return show_number(self.form.user_objective(z))

    def no_worse_sign(self, strictly: bool = False) -> str:
        if self.maximize:
            return ">" if strictly else "≥"
        return "<" if strictly else "≤"

    def combination(self, ones: Iterable[int], whole: bool = False) -> str:
        """Write the user's nonzero variables when the columns `ones` are 1. Cut a long list short, unless `whole`."""
        values = self.form.user_solution(frozenset(ones))
        parts = [name if value == 1 else f"{name} = {show_number(value)}" for name, value in values.items()]
        return "{" + ", ".join(parts) + "}" if whole and parts else braces(parts)

    def solution_line(self, found: Solution) -> str:
        return f"z = {self.z(found.z)}  {self.combination(found.ones, whole=True)}"
