"""What a run opens with: the problem's story, its inequalities, and what the method is about to do."""

from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from balasviz.explain.standard import column_changes
from balasviz.explain.words import SIGNS, sentences
from balasviz.formats.writers import signed_terms
from balasviz.problem.errors import list_in_words
from balasviz.problem.model import Constraint, Model, story_of_problem
from balasviz.problem.numbers import Number, show_number

if TYPE_CHECKING:
    from balasviz.explain.story import Story

_MOST_CONSTRAINTS, _MOST_TERMS = 40, 60  # A larger problem is shown only in part.
_MOST_STAGES = 8
_SLACK = "A constraint's slack is the amount by which it is satisfied, and is negative if it is violated."
_GOALS = {
    "optimal": "We want the best of those that satisfy every constraint.",
    "one": "We want the best of those that satisfy every constraint. If several tie, one is enough.",
    "feasible": "We want all of those that satisfy every constraint.",
}


class Formula(NamedTuple):
    """The objective function or one constraint. A line may break between its `terms`, but not inside one."""

    label: str
    terms: list[str]


class Opening(NamedTuple):
    story: str
    objective: Formula
    constraints: list[Formula]
    paragraphs: list[str]  # These say what we are looking for, and how the method will look for it.
    notices: list[str]  # These say what was assumed when the problem was read.


def opening_of(story: "Story") -> Opening:
    run, model = story.run, story.run.form.model
    terms = [(name, value) for name, value in [*model.objective.items(), ("", model.constant)] if value]
    objective = Formula("maximise" if model.maximize else "minimise", ["z =", *_sum(terms)])

    typed = sorted([*model.constraints, *model.fixing_equations], key=lambda constraint: constraint.number)
    constraints = [_inequality(constraint) for constraint in typed[:_MOST_CONSTRAINTS]]
    if len(typed) > _MOST_CONSTRAINTS:
        constraints.append(Formula("", [f"… and {len(typed) - _MOST_CONSTRAINTS:,} more constraints"]))
    if model.stages:
        constraints.append(Formula("stages", [f"t = {_values(model.stages)}"]))

    task = sentences(_combinations_text(model, run.form.n), _GOALS[run.find], _SLACK)
    paragraphs = [task, *sentences(column_changes(run.form), story.preview()).split("\n\n")]
    notices = [*run.problem.notices, *run.notices]
    return Opening(
        story_of_problem(run.problem), objective, constraints, list(filter(None, paragraphs)), notices
    )


def _sum(terms: list[tuple[str, Number]]) -> list[str]:
    parts = signed_terms(terms[:_MOST_TERMS])
    return [*parts, f"+ … ({len(terms) - _MOST_TERMS:,} more terms)"] if len(terms) > _MOST_TERMS else parts


def _values(stages: tuple[Number, ...]) -> str:
    shown = list(map(show_number, stages))
    if len(shown) > _MOST_STAGES:
        shown[_MOST_STAGES - 1 : -1] = ["…"]
    return ", ".join(shown)


def _inequality(constraint: Constraint) -> Formula:
    left = [(name, value) for name, value in constraint.terms.items() if value]
    right = [(name, value) for name, value in [("", constraint.rhs), ("t", constraint.per_t)] if value]
    if not right and any(value > 0 for _, value in left):
        # People write "Stadium ≤ Parking", and not "Stadium - Parking ≤ 0".
        right = [(name, -value) for name, value in left if value < 0]
        left = [(name, value) for name, value in left if value > 0]
    first, *others = _sum(right)
    label = constraint.name or f"constraint {constraint.number}"
    return Formula(label, [*_sum(left), f"{SIGNS[constraint.relation]} {first}", *others])


def _combinations_text(model: Model, columns: int) -> str:
    """Say which values the variables may take, and how many combinations the `columns` 0-1 variables make."""
    total = 1 << columns
    count = f"{total:,}" if columns <= 40 else f"about {Decimal(total):.1e}".replace("e+", " × 10^")
    others = [variable for variable in model.variables if not variable.is_binary]
    if not others:
        return f"Each variable is 0 (no) or 1 (yes), so there are {count} combinations."

    ranges = []
    for name, lower, upper in others:
        low, high = show_number(lower), show_number(upper)
        ranges.append(
            f"{name} is fixed at {low}" if low == high else f"{name} is an integer from {low} to {high}"
        )
    parts = [f"{list_in_words(ranges, 6)}."]
    if len(others) < len(model.variables):
        parts.append("Every other variable is 0 (no) or 1 (yes).")
    if any(variable.lower < variable.upper for variable in others):
        parts.append("The search writes each integer in binary, with a 0-1 variable for each digit.")
    return sentences(*parts, f"That makes {count} {'combinations' if columns else 'combination'}.")
