"""Say which combinations a step ruled out together, and on what grounds. The sentences are part of `why`."""

from typing import NamedTuple

from balasviz.explain.words import Words, sentences
from balasviz.problem.errors import list_in_words
from balasviz.problem.standard import Integers, StandardForm

_MOST_VALUES = 6  # A longer list of values is cut short.


class Grounds(NamedTuple):
    """Why a step wanted no more combinations from a part of its branch. A value is j for x_j = 1, or −j for x_j = 0."""

    branch: Integers  # These values were fixed before the step.
    deduced: Integers = ()  # The step deduced these values first, and the argument relies on them.
    refused: int = 0  # The step showed that this value is of no use. If it is 0, the step closed the branch.
    constraint: int | None = (
        None  # All the combinations violate this one. It is None if no single one decides.
    )
    best: int | None = None  # This is z of the best solution so far.
    limit: int | None = None  # This is the worst z that is still wanted, or None if any z will do.
    solution: Integers | None = None  # The step found this solution, and the branch has no better one.
    best_ones: Integers | None = None  # This is the solution whose z is `best`, if it is known.


def constraint_names(form: StandardForm, indices: list[int]) -> str:
    """Name the constraints by the labels that the user typed, as in "constraint 2 and the weight constraint"."""
    labels = [form.constraints[i].typed_label for i in indices]
    if len(labels) > 1 and all(label[0].isdigit() for label in labels):
        return f"constraints {list_in_words(labels)}"
    if len(labels) > 1 and not any(label[0].isdigit() for label in labels):
        return f"the {list_in_words(labels)} constraints"
    return list_in_words(
        f"constraint {one}" if one[0].isdigit() else f"the {one} constraint" for one in labels
    )


def grounds_text(words: Words, grounds: Grounds, step: str) -> str:
    """Say what the step found about all the combinations with some values. The words in `step` start a sentence."""
    values = tuple(filter(None, (*grounds.branch, *grounds.deduced, grounds.refused)))
    having = f" with {_values(words.form, values)}" if values else ""
    return sentences(
        f"{step} found that {_reason(words, grounds, having)}.", _digits_text(words.form, values)
    )


def _values(form: StandardForm, values: Integers) -> str:
    """List the values as in "tent = 1 and stove = 0". A complemented variable is given as the user typed it."""
    columns = [(form.columns[abs(j)], j > 0) for j in values]
    listed = [f"{column.name} = {int(is_one != column.complemented)}" for column, is_one in columns]
    if len(listed) > _MOST_VALUES:
        listed[_MOST_VALUES - 1 :] = [f"{len(listed) - _MOST_VALUES + 1:,} more fixed values"]
    return list_in_words(listed, _MOST_VALUES)


def _solution_text(words: Words, ones: Integers) -> str:
    name = words.combination(ones) if words.form.user_solution(ones) else "the one with every variable at 0"
    return f"{name} (z = {words.z(words.form.z(ones))})"


def _reason(words: Words, grounds: Grounds, having: str) -> str:
    """Return the clause that says why the step wanted none of the combinations. `having` gives their values."""
    if grounds.solution is not None:
        return f"no feasible solution{having} is better than {_solution_text(words, grounds.solution)}"
    if grounds.constraint:
        return f"every combination{having} violates {constraint_names(words.form, [grounds.constraint])}"
    if grounds.limit is None:
        return f"no unchecked combination{having} is feasible"
    if grounds.best in (grounds.limit, grounds.limit + 1):
        relation = "as good as" if grounds.best == grounds.limit else "better than"
        wanted = f"{relation} the best solution found by then (z = {words.z(grounds.best)})"
        if (ones := grounds.best_ones) is not None and len(words.form.user_solution(ones)) <= _MOST_VALUES:
            wanted = f"{relation} the best solution found by then, {_solution_text(words, ones)}"
    else:
        wanted = f"good enough (z {words.no_worse_sign()} {words.z(grounds.limit)})"
    if grounds.constraint == 0:
        return f"no combination{having} is {wanted}"
    return f"no unchecked combination{having} is both feasible and {wanted}"


def _digits_text(form: StandardForm, values: Integers) -> str:
    """Explain the name of a binary digit of an integer variable. Return "" if the sentences name no digit."""
    for j in values if len(values) <= _MOST_VALUES else values[: _MOST_VALUES - 1]:
        column = form.columns[abs(j)]
        if column.name != column.variable:
            return (
                "The search writes each integer with 0-1 variables. For example, "
                f"{column.name} = 1 adds {column.weight} to {column.variable}."
            )
    return ""
