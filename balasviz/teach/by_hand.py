"""The problems that a student may search by hand. A lesson checks its own problems against these limits too."""

from balasviz.problem.errors import InputError, counted, list_in_words
from balasviz.problem.model import Problem, model_of, with_fixing_constraints
from balasviz.problem.standard import StandardForm, standard_form

MOST_VARIABLES, MOST_CONSTRAINTS = 16, 100


def form_for_hand(problem: Problem) -> StandardForm:
    """Return the problem's standard form. Raise InputError if the problem cannot be searched by hand."""
    model = with_fixing_constraints(model_of(problem))
    if model.stages:
        raise InputError(
            "a search by hand takes no stages, but this problem has some. "
            "Remove the stages from the problem, and replace t with one number"
        )
    if others := [one.name for one in model.variables if not one.is_binary]:
        cause = (
            f"a search by hand allows only 0-1 variables, but {list_in_words(others)} can have other values"
        )
        raise InputError(f"{cause}. Make every variable binary, or choose another problem")
    limits = (
        ("variable", model.variables, MOST_VARIABLES),
        ("constraint", model.constraints, MOST_CONSTRAINTS),
    )
    for noun, items, most in limits:
        if len(items) > most:
            cause = (
                f"a search by hand allows at most {counted(most, noun)}, but this problem has {len(items):,}"
            )
            raise InputError(f"{cause}. Choose a smaller problem")
    return standard_form(model)
