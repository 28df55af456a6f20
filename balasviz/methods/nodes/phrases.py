"""Phrases and sums about a node, which the explanations, the hints and the homework checker share."""

from collections.abc import Sequence

from balasviz.explain.caption import Bar
from balasviz.explain.words import Words, verb
from balasviz.methods.nodes.completion import Completions
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import Number, show_number
from balasviz.problem.standard import Integers

STAYS_VIOLATED = "So the constraint stays violated."
_MOST_NAMED = 3  # A summary, or a bar's label, names at most this many variables.
_MOST_ADDED = 8  # A sum is written out with at most this many terms after its first.


def decision_text(words: Words, decision: int) -> str:
    """Write the decision j as "xj = 1", and the decision −j as "xj = 0"."""
    return f"{words.name(abs(decision))} = {int(decision > 0)}"


def combination_text(words: Words, ones: Integers, noun: str = "the combination") -> str:
    """Name a combination in a sentence, as in "the combination {x1, x2}". The empty set is put into words."""
    listed = words.combination(ones)
    return f"{noun} with every variable at 0" if listed == "∅" else f"{noun} {listed}"


def free_values(words: Words, completions: Completions, node: Integers) -> str:
    """Say which values the best completion gives to the node's free variables. There must be at least one."""
    free = completions.free(node)
    ones = [j for j in free if j in completions.preferred]
    if 0 < len(ones) < len(free):
        return f"{words.names(ones)} at 1 and every other free variable at 0"
    return f"every free variable at {1 if ones else 0}"


def best_z_text(words: Words) -> str:
    return f"z as {'high' if words.maximize else 'low'} as possible"


def _sum_text(terms: Sequence[Number]) -> str:
    """Write a sum such as "-6 + 4 - 1 = -3". With one term, or very many, write only the total."""
    working = " + ".join(map(show_number, terms)).replace("+ -", "- ")
    total = show_number(sum(terms))
    return f"{working} = {total}" if 1 < len(terms) <= _MOST_ADDED + 1 else total


def z_sum(words: Words, ones: Integers) -> str:
    """Add up a combination's z from the objective's coefficients as they were typed. Any constant comes last."""
    form = words.form
    terms = [form.user_objective(form.costs[j]) - form.offset for j in ones]
    return _sum_text([*terms, form.offset] if form.offset else terms)


def changed_z_sum(words: Words, z: int, j: int) -> str:
    """Work out z once x_j is changed in a best completion whose value is `z`, as in "4 + 5 = 9"."""
    before, after = map(words.form.user_objective, (z, z + abs(words.form.costs[j])))
    return _sum_text([before, after - before])


def reach_sum(slack: int, gains: dict[int, int]) -> str:
    """Add up a reach. `gains` maps each free variable that can raise the slack to the amount by which it can."""
    return _sum_text([slack, *gains.values()])


def gains_text(words: Words, gains: dict[int, int]) -> str:
    """Say by how much the free variables in `gains` raise a slack that was just named. There is no full stop."""
    if not gains:
        return "No free variable can raise this slack"
    amounts = list_in_words(map(str, gains.values()), _MOST_ADDED)
    if len(gains) > _MOST_ADDED:
        amounts = f"{sum(gains.values())} in total"
    variables = f"{verb(list(gains), 'variable', 'variables')} {words.names(gains, _MOST_ADDED)}"
    return f"Changing the free {variables} raises this slack by {amounts}"


def reach_text(words: Words, slack: int, gains: dict[int, int], briefly: bool = False) -> str:
    """Say how far the free variables can raise a negative slack that was just named, and show the sum.

    With `briefly`, a negative reach names the variables only if they are few.
    """
    total = reach_sum(slack, gains)
    if not gains:
        return f"{gains_text(words, gains)}."
    if slack + sum(gains.values()) >= 0:
        return f"{gains_text(words, gains)}, to {total}."
    if briefly and len(gains) > _MOST_NAMED:
        return f"The free variables can raise this slack at most to {total}."
    return f"Of the free variables, only {words.names(gains, _MOST_ADDED)} can raise this slack, at most to {total}."


def gain_bars(words: Words, constraint: int, slack: int, gains: dict[int, int]) -> tuple[Bar, ...]:
    """Return a chart's bars for a constraint's slack and, if free variables can raise it, for its reach."""
    reach = slack + sum(gains.values())
    now = Bar(f"slack of {words.short_constraint(constraint)}", slack, fails=reach < 0 and not gains)
    if not gains:
        return (now,)
    names = list_in_words(map(words.short_name, gains)) if len(gains) <= _MOST_NAMED else "free variables"
    return now, Bar(f"changing {names}", reach, "the greatest possible slack", fails=reach < 0)
