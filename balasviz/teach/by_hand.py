"""The problems that a student may search by hand. A lesson checks its own problems against these limits too."""

from balasviz.problem.errors import InputError, counted, list_in_words
from balasviz.problem.model import Problem, model_of, with_fixing_constraints
from balasviz.problem.standard import StandardForm, standard_form

MOST_VARIABLES, MOST_CONSTRAINTS = 16, 100


def form_for_hand(problem: Problem) -> StandardForm:
    """Return the problem's standard form. Raise InputError if the problem cannot be searched by hand."""
    model = with_fixing_constraints(model_of(problem))
    if model.stages:
        raise InputError("a search by hand takes no stages. Write the problem for one value of t")
    if others := [one.name for one in model.variables if not one.is_binary]:
        raise InputError(f"a search by hand takes only 0-1 variables, and not {list_in_words(others)}")
    variables, constraints = len(model.variables), len(model.constraints)
    for noun, count, most in ("variable", variables, MOST_VARIABLES), ("row", constraints, MOST_CONSTRAINTS):
        if count > most:
            limit = counted(most, noun)
            raise InputError(f"a search by hand takes {limit} at most, and this problem has {count:,}")
    return standard_form(model)
