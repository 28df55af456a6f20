"""Phrases and sums about a node, which the explanations, the hints and the homework checker share."""

from collections.abc import Collection, Sequence

from balasviz.explain.caption import Bar
from balasviz.explain.words import Words, verb
from balasviz.methods.nodes.completion import Completions
from balasviz.problem.errors import list_in_words
from balasviz.problem.numbers import Number, show_number
from balasviz.problem.standard import Integers

STAYS_VIOLATED = "So the constraint stays violated."
_MOST_NAMED = 3  # A bar's label names at most this many variables.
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


def sum_text(terms: Sequence[Number]) -> str:
    """Write a sum such as "-6 + 4 - 1 = -3". With one term, or very many, write only the total."""
    working = " + ".join(map(show_number, terms)).replace("+ -", "- ")
    total = show_number(sum(terms))
    return f"{working} = {total}" if 1 < len(terms) <= _MOST_ADDED + 1 else total


def z_sum(words: Words, ones: Integers) -> str:
    """Add up a combination's z from the objective's coefficients as they were typed. Any constant comes last."""
    form = words.form
    terms = [form.user_objective(form.costs[j]) - form.offset for j in ones]
    return sum_text([*terms, form.offset] if form.offset else terms)


def changed_z_sum(words: Words, z: int, j: int) -> str:
    """Work out z once x_j is changed in a best completion whose value is `z`, as in "4 + 5 = 9"."""
    before, after = map(words.form.user_objective, (z, z + abs(words.form.costs[j])))
    return sum_text([before, after - before])


def reach_sum(slack: int, gains: dict[int, int]) -> str:
    """Add up a reach. `gains` maps each free variable that can raise the slack to the amount by which it can."""
    return sum_text([slack, *gains.values()])


def changes_text(words: Words, variables: Collection[int], ones: Integers) -> str:
    """Say to which values the `variables` change from the combination `ones`, as in "x1 and x3 to 0"."""
    values = {j: int(j not in ones) for j in variables}
    if len(new_values := set(values.values())) == 1:
        return f"{words.names(variables, _MOST_ADDED)} to {new_values.pop()}"
    return list_in_words((f"{words.name(j)} to {value}" for j, value in values.items()), _MOST_ADDED)


def _free_changes_text(words: Words, gains: dict[int, int], ones: Integers) -> str:
    return f"the free {verb(list(gains), 'variable', 'variables')} {changes_text(words, gains, ones)}"


def gains_text(words: Words, gains: dict[int, int], ones: Integers) -> str:
    """Say by how much free variables raise a slack of the combination `ones` that was just named, with no full stop."""
    if not gains:
        return "No free variable can raise this slack"
    amounts = list_in_words(map(str, gains.values()), _MOST_ADDED)
    if len(gains) > _MOST_ADDED:
        amounts = f"{sum(gains.values())} in total"
    return f"Changing {_free_changes_text(words, gains, ones)} raises this slack by {amounts}"


def reach_text(words: Words, slack: int, gains: dict[int, int], ones: Integers) -> str:
    """Say how far free variables can raise a negative slack of the combination `ones` that was just named."""
    total = reach_sum(slack, gains)
    if not gains:
        return f"{gains_text(words, gains, ones)}."
    if slack + sum(gains.values()) >= 0:
        return f"{gains_text(words, gains, ones)}, to {total}."
    return f"At best, changing {_free_changes_text(words, gains, ones)} raises this slack to {total}."


def gain_bars(words: Words, constraint: int, slack: int, gains: dict[int, int]) -> tuple[Bar, ...]:
    """Return a chart's bars for a constraint's slack and, if free variables can raise it, for its reach."""
    reach = slack + sum(gains.values())
    now = Bar(f"slack of {words.short_constraint(constraint)}", slack, fails=reach < 0 and not gains)
    if not gains:
        return (now,)
    names = list_in_words(map(words.short_name, gains)) if len(gains) <= _MOST_NAMED else "free variables"
    return now, Bar(f"changing {names}", reach, "the greatest possible slack", fails=reach < 0)
