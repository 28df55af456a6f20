"""A run's variables, rows and values, in the user's own names and units."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from balasviz.engine.scores import Solution
from balasviz.explain.abbreviations import abbreviated
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import show_number
from balasviz.problem.standard import StandardForm

_MOST_LISTED = 12
SIGNS = {"<=": "≤", ">=": "≥", "=": "="}


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def capital(text: str) -> str:
    """Only for text that starts with our words: a user's name keeps its case."""
    return text[:1].upper() + text[1:]


def braces(items: Iterable[object]) -> str:
    listed = [str(item) for item in items]
    if len(listed) > _MOST_LISTED:
        listed[_MOST_LISTED - 1 :] = [f"… {len(listed) - _MOST_LISTED + 1} more"]
    return "{" + ", ".join(listed) + "}" if listed else "∅"


def verb(items: Sequence[object], one: str, many: str) -> str:
    return one if len(items) == 1 else many


class Words:
    """The words for the standard form's numbers: a column's name, a row's name, a value of z as the user counts it."""

    def __init__(self, form: StandardForm) -> None:
        self.form = form
        self.maximize = form.model.maximize

    @cached_property
    def numbered(self) -> bool:
        """Are the variables x1, x2, …, so that a number names each one, as in the papers?"""
        names = [column.label for column in self.form.columns[1:]]
        stem = re.sub(r"1$", "", names[0]) if names else ""
        return all(name == f"{stem}{j}" for j, name in enumerate(names, 1))

    def name(self, j: int) -> str:
        return self.form.columns[j].label

    @cached_property
    def short_names(self) -> list[str]:
        """For pictures, by column. Where they differ from the names, a key goes with them."""
        return ["", *abbreviated([column.name for column in self.form.columns[1:]])]

    def short_name(self, j: int) -> str:
        return self.short_names[j] + ("′" if self.form.columns[j].complemented else "")

    def names(self, js: Iterable[int], most: int = 6) -> str:
        return list_in_words(map(self.name, js), most)

    def number_or_name(self, j: int) -> str:
        return str(j) if self.numbered else self.name(j)

    def set(self, js: Iterable[int]) -> str:
        return braces(map(self.number_or_name, js))

    def bound(self, z: int) -> str:
        """No solution is better than this."""
        return f"z {'≤' if self.maximize else '≥'} {self.z(z)}"

    def constraint_label(self, i: int) -> str:
        """Row 0 shows how it was turned into a whole-number cost."""
        rows = self.form.constraints
        if i >= len(rows):
            return f"S{i - len(rows) + 1}"
        return ("-" if not i and rows[i].factor < 0 else "") + self._scaled(i)

    def slack_names(self) -> list[str]:
        labels = map(self.constraint_label, range(len(self.form.constraints)))
        return [f"y{label}" if label.isdigit() else f"y({label})" for label in labels]

    def constraint(self, i: int) -> str:
        if i >= len(self.form.constraints):
            return f"surrogate row {self.constraint_label(i)}"
        return f"row {self._scaled(i)}" if i else f"the {self._scaled(i)} row"

    def _scaled(self, i: int) -> str:
        """As its figures are."""
        label, factor = self.form.constraints[i].label, abs(self.form.constraints[i].factor)
        return f"{label}×{factor}" if factor > 1 else label

    def short_constraint(self, i: int, as_typed: bool = False) -> str:
        if i >= len(self.form.constraints):
            return self.constraint_label(i)
        label = self.form.constraints[i].label if as_typed else self._scaled(i)
        return f"row {label}" if label[0].isdigit() else label

    def constraints(self, indices: Sequence[int]) -> str:
        if len(indices) == 1:
            return self.constraint(indices[0])
        return "rows " + list_in_words(map(self._scaled, indices))

    def z(self, z: int) -> str:
        return show_number(self.form.user_objective(z))

    def no_worse_sign(self, strictly: bool = False) -> str:
        if self.maximize:
            return ">" if strictly else "≥"
        return "<" if strictly else "≤"

    def combination(self, ones: Iterable[int], whole: bool = False) -> str:
        values = self.form.user_solution(frozenset(ones))
        parts = [name if value == 1 else f"{name} = {show_number(value)}" for name, value in values.items()]
        return "{" + ", ".join(parts) + "}" if whole and parts else braces(parts)

    def solution_line(self, found: Solution) -> str:
        return f"z = {self.z(found.z)}  {self.combination(found.ones, whole=True)}"
