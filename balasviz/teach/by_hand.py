"""The problems that a student may search by hand. A lesson checks its own problems against these limits too."""

from balasviz.problem.errors import InputError, counted, some
from balasviz.problem.model import Problem, model_of, with_fixing_rows
from balasviz.problem.standard import StandardForm, standard_form

MOST_VARIABLES, MOST_ROWS = 16, 100


def form_for_hand(problem: Problem) -> StandardForm:
    model = with_fixing_rows(model_of(problem))
    if model.stages:
        raise InputError("a search by hand takes no stages. Write the problem for one value of t")
    if others := [one.name for one in model.variables if not one.is_binary]:
        raise InputError(f"a search by hand takes only 0-1 variables, and not {some(others)}")
    for noun, count, most in (
        ("variable", len(model.variables), MOST_VARIABLES),
        ("row", len(model.rows), MOST_ROWS),
    ):
        if count > most:
            raise InputError(
                f"a search by hand takes {counted(most, noun)} at most, and this problem has {count:,}"
            )
    return standard_form(model)
