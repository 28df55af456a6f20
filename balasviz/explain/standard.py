"""The problem's standard form, in words."""

from collections.abc import Iterator, Sequence

from balasviz.formats.writers import rhs_text, signed_terms
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import Number
from balasviz.problem.standard import StandardForm


def column_changes(form: StandardForm) -> str:
    """Say which variables were complemented, and whether the columns were sorted. Return "" if neither was done."""
    columns, parts = form.columns[1:], []
    if flipped := [column.name for column in columns if column.complemented]:
        first = flipped[0]
        why = "This method needs costs that are not negative, so it" if min(form.costs) >= 0 else "The search"
        parts.append(f"{why} works with {first}′ = 1 - {first}, which is 1 when {first} is left out.")
        if len(flipped) > 1:
            rest = (
                "every other variable" if len(flipped) == len(columns) > 2 else list_in_words(flipped[1:], 4)
            )
            parts.append(f"It does the same for {rest}.")
    order = {variable.name: k for k, variable in enumerate(form.model.variables)}
    if list(columns) != sorted(columns, key=lambda column: (order[column.variable], column.weight)):
        parts.append("The variables are sorted by cost, with the cheapest first.")
    return " ".join(parts)


def standard_lines(form: StandardForm) -> Iterator[str]:
    """Yield the standard form as lines of a problem file, with comments that relate it to the user's problem."""
    labels = [column.label for column in form.columns]

    def left_side(i: int) -> str:
        return " ".join(signed_terms((labels[j], int(form.a[i, j])) for j in form.a[i].nonzero()[0]))

    yield f"minimize {left_side(0)}"
    yield "subject to"
    for i, constraint in enumerate(form.constraints[1:], 1):
        scaled = f"   # × {constraint.factor}" if constraint.factor != 1 else ""
        yield f"  {constraint.label}: {left_side(i)} <= {rhs_text(form.b[i], form.d[i])}{scaled}"
    if form.constraints[0].factor != 1 or form.offset:
        rate = form.user_objective(1) - form.offset
        yield f"# your objective is z = {_offset_sum(form.offset, [('(this sum)', rate)])}"
    for name, lower, bits in integer_variables(form):
        yield f"# {name} = {_offset_sum(lower, bits)}"


def integer_variables(form: StandardForm) -> Iterator[tuple[str, Number, list[tuple[str, int]]]]:
    """Yield each variable that is not 0-1: its name, its lower bound, and the name and weight of each of its bits."""
    for variable in form.model.variables:
        if not variable.is_binary:
            name, lower, upper = variable
            yield name, lower, [(f"{name}:{2**k}", 2**k) for k in range(int(upper - lower).bit_length())]


def _offset_sum(offset: Number, terms: Sequence[tuple[str, Number]]) -> str:
    """Write a constant plus (name, coefficient) terms, as in "3 + 2 x". A constant of 0 is left out."""
    return " ".join(signed_terms([("", offset), *terms] if offset else terms))


def standard_text(form: StandardForm) -> str:
    lines = list(standard_lines(form))
    if remark := column_changes(form):
        lines.append(f"# {remark}")
    return "\n".join(lines)


def differs_in_more_than_signs(form: StandardForm) -> bool:
    is_binary = all(one.is_binary for one in form.model.variables)
    is_scaled = any(abs(constraint.factor) != 1 for constraint in form.constraints)
    return not is_binary or is_scaled or bool(column_changes(form))


def signs_turned(form: StandardForm) -> str:
    relations = {constraint.relation for constraint in form.constraints[1:]}
    changes = ["minimises -z instead of maximising z"] if form.model.maximize else []
    if "=" in relations:
        changes.append("splits each equation into a ≤ and a ≥ constraint")
    if relations - {"<="}:
        changes.append("multiplies each ≥ constraint by -1 to make it a ≤ constraint")
    return f"The search {list_in_words(changes)}." if changes else ""
