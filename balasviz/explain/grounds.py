"""Say in which branch a step ruled out a combination, and on what grounds. The sentences are part of `why`."""

from typing import NamedTuple

from balasviz.explain.words import Words, capital, sentences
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
    """Name the branch, give the reason, and say what the step did. The words in `step` start a sentence."""
    form = words.form
    if grounds.branch:
        place = f"{step} examined the branch where {_values(form, grounds.branch)}"
    else:
        place = f"{step} began with no variable fixed"
    there = "there" if grounds.branch else ""
    if grounds.deduced:
        place += f", and first deduced that {_values(form, grounds.deduced)}"
        there = "with these values"
    if grounds.refused:
        move = f"set {_values(form, (-grounds.refused,))}"
    else:
        move = "closed (pruned) the branch" if grounds.branch else "did not branch on any variable"
    reason = _reason(words, grounds)
    reason = capital(f"{there}, {reason}" if there else reason)
    return sentences(f"{place}.", f"{reason}, so the search {move}.", _digits_text(form, grounds))


def _values(form: StandardForm, values: Integers) -> str:
    """List the values as in "tent = 1 and stove = 0". A complemented variable is given as the user typed it."""
    columns = [(form.columns[abs(j)], j > 0) for j in values]
    listed = [f"{column.name} = {int(is_one != column.complemented)}" for column, is_one in columns]
    if len(listed) > _MOST_VALUES:
        listed[_MOST_VALUES - 1 :] = [f"{len(listed) - _MOST_VALUES + 1:,} more variables have fixed values"]
    return list_in_words(listed, _MOST_VALUES)


def _reason(words: Words, grounds: Grounds) -> str:
    """Return the clause that says why the step wanted none of the combinations."""
    if grounds.solution is not None:
        has_name = words.form.user_solution(grounds.solution)
        found = words.combination(grounds.solution) if has_name else "the one with every variable at 0"
        return f"no feasible solution is better than {found} (z = {words.z(words.form.z(grounds.solution))})"
    having = f" with {_values(words.form, (grounds.refused,))}" if grounds.refused else ""
    if grounds.constraint:
        return f"every combination{having} violates {constraint_names(words.form, [grounds.constraint])}"
    if grounds.limit is None:
        return f"no unchecked combination{having} is feasible"
    if grounds.best in (grounds.limit, grounds.limit + 1):
        relation = "as good as" if grounds.best == grounds.limit else "better than"
        wanted = f"{relation} the best solution found by then (z = {words.z(grounds.best)})"
    else:
        wanted = f"good enough (z {words.no_worse_sign()} {words.z(grounds.limit)})"
    if grounds.constraint == 0:
        return f"no combination{having} is {wanted}"
    return f"no unchecked combination{having} is both feasible and {wanted}"


def _digits_text(form: StandardForm, grounds: Grounds) -> str:
    """Explain the name of a binary digit of an integer variable. Return "" if the sentences name no digit."""
    for j in filter(None, (grounds.refused, *grounds.branch[:_MOST_VALUES], *grounds.deduced)):
        column = form.columns[abs(j)]
        if column.name != column.variable:
            return (
                f"The search writes the integer {column.variable} with 0-1 variables: "
                f"{column.name} = 1 adds {column.weight} to {column.variable}."
            )
    return ""
