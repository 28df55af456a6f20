"""A combination as a user types it: `x1,x6`, `{x1, x6}`, or `n=3` for an integer."""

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
    # The variables that the problem fixes at the other of 0 and 1. If there are any, no search meets this
    # combination, and `form` is not the search's form: it keeps those variables as columns.
    contradicted: list[Variable]
    notices: list[str]


def read_combination(form: StandardForm, items: Sequence[str]) -> Integers:
    """Return the columns that are 1. A variable that is left out is as near to 0 as its bounds allow."""
    return form.ones(_values(form.model, items))


def asked_combination(form: StandardForm, items: Sequence[str]) -> AskedCombination:
    """Read a combination that a user asks about. A 0-1 variable that is left out is 0, even if it is fixed at 1."""
    as_typed = with_fixing_constraints(form.model)
    values = _values(as_typed, items)
    listed = {_name_and_value(as_typed, item)[0] for item in items}
    assumed = [
        f"{name} = {show_number(value)}" for name, value in values.items() if value and name not in listed
    ]
    notices = [
        f"A variable that you left out cannot be 0, so it gets the allowed value nearest to 0: {list_in_words(assumed)}."
    ]
    contradicted = [one for one in form.model.variables if not one.lower <= values[one.name] <= one.upper]
    if contradicted:
        form = standard_form(as_typed)
    return AskedCombination(form, form.ones(values), contradicted, notices if assumed else [])


def _name_and_value(model: Model, item: str) -> tuple[str, str]:
    if "=" not in item or any(variable.name == item for variable in model.variables):
        return item.strip(), "1"
    name, _, value = item.rpartition("=")
    return name.strip(), value.strip()


def _values(model: Model, items: Sequence[str]) -> dict[str, Number]:
    variables = {variable.name: variable for variable in model.variables}
    values = {name: min(max(0, v.lower), v.upper) for name, v in variables.items()}
    for item in items:
        name, text = _name_and_value(model, item)
        if name not in variables:
            advice = suggestion(name, variables) or " List those that are 1, with commas between them."
            raise InputError(f"there is no variable {name or 'before this comma'}.{advice}")
        _, lower, upper = variables[name]
        value = values[name] = read_number(text)
        if lower == upper != value:
            raise InputError(f"{name} cannot be {text}, because the problem fixes it at {show_number(lower)}")
        if not lower <= value <= upper or (value - lower).denominator != 1:
            raise InputError(f"{name} is an integer from {show_number(lower)} to {show_number(upper)}")
    return values
