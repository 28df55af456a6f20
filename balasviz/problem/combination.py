"""Read a combination as a user types it: `x1,x6`, `{x1, x6}`, or `n=3` for an integer."""

from collections.abc import Sequence
from typing import NamedTuple

from balasviz.problem.errors import InputError, list_in_words, suggestion
from balasviz.problem.model import Model, Variable, with_fixing_constraints
from balasviz.problem.numbers import Number, read_number, show_number
from balasviz.problem.standard import Integers, StandardForm, standard_form


class AskedCombination(NamedTuple):
    """A combination that a user asks about. `ones` holds the columns of `form` that are 1."""

    form: StandardForm
    ones: Integers
    # The variables that the problem fixes at one value, and the combination sets to the other. If there are any,
    # no search meets this combination, and `form` keeps those variables as columns, unlike the search's form.
    contradicted: list[Variable]
    notices: list[str]


def read_combination(form: StandardForm, items: Sequence[str]) -> Integers:
    """Return the columns that are 1, from items such as `x1` and `n=3`. Unlisted variables stay nearest to 0."""
    return form.ones(_read_values(form.model, items))


def asked_combination(form: StandardForm, items: Sequence[str]) -> AskedCombination:
    """Read a combination that a user asks about. A 0-1 variable that is left out is 0, even if it is fixed at 1."""
    as_typed = with_fixing_constraints(form.model)
    values = _read_values(as_typed, items)
    listed = {_name_and_value(as_typed, item)[0] for item in items}
    notices = []
    if non_zero := [name for name, value in values.items() if value and name not in listed]:
        assumed = list_in_words(f"{name} = {show_number(values[name])}" for name in non_zero)
        reason = "You gave no value for a variable whose bounds do not allow 0"
        notices.append(f"{reason}. Such a variable gets the allowed value that is nearest to 0: {assumed}.")
    contradicted = [v for v in form.model.variables if not v.lower <= values[v.name] <= v.upper]
    if contradicted:
        form = standard_form(as_typed)
    return AskedCombination(form, form.ones(values), contradicted, notices)


def _name_and_value(model: Model, item: str) -> tuple[str, str]:
    """Split an item such as `n=3`. A bare name, even one that contains "=", gets the value "1"."""
    if "=" not in item or any(variable.name == item for variable in model.variables):
        return item.strip(), "1"
    name, _, value = item.rpartition("=")
    return name.strip(), value.strip()


def _read_values(model: Model, items: Sequence[str]) -> dict[str, Number]:
    """Return every variable's value, from items such as `x1` and `n=3`. The others are as near to 0 as allowed."""
    variables = {variable.name: variable for variable in model.variables}
    values = {name: min(max(0, v.lower), v.upper) for name, v in variables.items()}
    for item in items:
        name, text = _name_and_value(model, item)
        if name not in variables:
            advice = (
                suggestion(name, variables)
                or " List the variables that are 1, with commas between their names."
            )
            cause = f"there is no variable {name} in this problem" if name else "a variable's name is missing"
            raise InputError(f"{cause}.{advice}")
        _, lower, upper = variables[name]
        value = values[name] = read_number(text)
        if lower == upper != value:
            raise InputError(f"{name} cannot be {text}, because the problem fixes it at {show_number(lower)}")
        if not lower <= value <= upper or (value - lower).denominator != 1:
            allowed = f"an integer from {show_number(lower)} to {show_number(upper)}"
            raise InputError(f"{name} cannot be {text}, because it must be {allowed}")
    return values
