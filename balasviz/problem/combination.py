"""A combination as a user types it: `x1,x6`, or `n=3` for a whole number."""

from collections.abc import Sequence

from balasviz.problem.errors import InputError, suggestion
from balasviz.problem.numbers import read_number, show_number
from balasviz.problem.standard import StandardForm, Vector


def read_combination(form: StandardForm, items: Sequence[str]) -> Vector:
    """The columns that are 1. A variable that is left out is 0, or as near to 0 as its bounds allow."""
    variables = {variable.name: variable for variable in form.model.variables}
    values = {name: min(max(0, v.lower), v.upper) for name, v in variables.items()}
    for item in items:
        name, text = item, "1"
        if "=" in item and item not in variables:
            name, _, text = item.rpartition("=")
        if (name := name.strip()) not in variables:
            advice = suggestion(name, variables) or " List those that are 1, with commas between them."
            raise InputError(f"there is no variable {name or 'before this comma'}.{advice}")
        _, lower, upper = variables[name]
        value = values[name] = read_number(text.strip())
        if not lower <= value <= upper or (value - lower).denominator != 1:
            raise InputError(f"{name} is a whole number from {show_number(lower)} to {show_number(upper)}")
    return form.ones(values)
