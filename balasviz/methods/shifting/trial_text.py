"""Test II in words: the chain of deductions for a step's summary, and each line of the test for detail mode."""

from itertools import groupby

from balasviz.explain.words import Words, sentences, verb
from balasviz.methods.shifting.deductions import Argument, Deduction
from balasviz.methods.shifting.lost_set import Trial
from balasviz.problem.errors import counted, list_in_words

_MOST_TERMS = 6  # A longer sum is given only by its total.
_MOST_CLAUSES = 6  # A longer chain of deductions is left to detail mode.


def supposition(unit: int) -> str:
    """Return what Test II supposes about the unit at this position, as a clause."""
    return f"the unit at position {unit} is never shifted" if unit else "no new unit ever enters"


def are(words: Words, positions: list[int], value: str) -> str:
    """Say what the variables at these positions are, as in "x1 and x3 are 1"."""
    return f"{words.names(positions)} {verb(positions, 'is', 'are')} {value}"


def _opening(trial: Trial) -> str:
    """Return what Test II supposes. With no new unit, add how many units there are, as the deductions rest on it."""
    count = "" if trial.unit else f", so we have only {counted(len(trial.units), 'unit')}"
    return f"{supposition(trial.unit)}{count}"


def _greatest_slack(words: Words, argument: Argument, i: int, units: list[int], with_sum: bool) -> str:
    """Say how great the slack of constraint i can be, as in "is at most -1". It is greatest with these `units`."""
    a, start = argument.setup.constraints[i - 1], argument.setup.b[i - 1]
    terms, slack = [j for j in units if a[j]], argument.slack(i, units)
    if not with_sum or not 0 < len(terms) <= _MOST_TERMS:
        return f"is at most {slack}"
    changes = "".join(f" {'+' if a[j] < 0 else '-'} {abs(a[j])}" for j in terms)
    return f"is {start} with no units, and at best {start}{changes} = {slack} when {are(words, terms, '1')}"


def _values(words: Words, deductions: list[Deduction]) -> str:
    """List the values, as in "x1 = 1 and x3 = 0", or as in "x1 = x2 = 1" if several variables have the same."""
    groups = [[words.name(one.position) for one in deductions if one.value == value] for value in (1, 0)]
    return list_in_words(
        " = ".join([*names, value]) for names, value in zip(groups, "10", strict=True) if names
    )


def chain_text(words: Words, argument: Argument, too_bad: str, with_sum: bool) -> str:
    """Show that a constraint must be violated unless the tested unit is shifted. Tell only the links that matter.

    `too_bad` describes a z that we do not want, as in "worse than the best so far (8)".
    """
    trial, chain = argument.trial, argument.chain
    parts, i = [f"Suppose that {_opening(trial)}."], trial.lines[-1].constraint
    if expensive := [link for link in chain if not link.constraint]:
        parts.append(f"We need {_values(words, expensive)}, or z would be {too_bad}.")
    clauses = [
        f"{words.constraint(constraint)} needs {_values(words, list(links))}"
        for (_, constraint), links in groupby(chain, lambda link: (link.line, link.constraint))
        if constraint
    ]
    if len(clauses) > _MOST_CLAUSES:
        rest = counted(len(clauses) - _MOST_CLAUSES + 1, "more line")
        clauses[_MOST_CLAUSES - 1 :] = [f"{rest} of Test II fix other variables (detail mode shows them)"]
    if clauses:
        parts.append(f"Then {', and '.join(filter(None, [', '.join(clauses[:-1]), clauses[-1]]))}.")
    slack = _greatest_slack(words, argument, i, argument.best_case(i, chain) or [], with_sum)
    start = "But then" if chain else "Then"
    return sentences(*parts, f"{start} {words.constraint(i)} cannot be satisfied: its slack {slack}.")


def line_title(trial: Trial, k: int) -> str:
    name = "Quick Test II" if trial.form == "static" else "Test II"
    unit = f"the unit at position {trial.unit}" if trial.unit else "a new unit"
    return f"{name} for {unit} · line {k + 1} of {len(trial.lines)}"


def line_text(words: Words, argument: Argument, k: int, too_bad: str) -> str:
    """Explain line k of the test: the greatest slack of its constraint, and all that follows from that slack."""
    trial, line = argument.trial, argument.trial.lines[k]

    def decided(number: int, value: int, constraint: int | None) -> list[int]:
        return [one.position for one in argument.deductions if one[1:] == (value, number, constraint)]

    parts = [f"{'We still suppose' if k else 'Suppose'} that {_opening(trial)}."]
    if not k and (stuck := decided(-1, 1, None)):
        whose = verb(stuck, "its unit", "their units")
        parts.append(f"Then {are(words, stuck, 'forced to 1')} (F), because {whose} cannot move.")
    if not k and (expensive := decided(-1, 0, 0)):
        parts.append(f"We must keep {words.names(expensive)} at 0 (G), or z would be {too_bad}.")
    slack = _greatest_slack(words, argument, line.constraint, argument.best_case_of_line(k), with_sum=True)
    least = f"({line.least_sum})" if line.least_sum < 0 else line.least_sum
    parts.append(f"The slack of {words.constraint(line.constraint)} {slack}.")
    parts.append(
        f"The table gives this greatest slack as d - u = {line.allowed_sum} - {least} = {line.reach}."
    )
    if line.reach < 0:
        return sentences(*parts, "That is negative, so this shift is needed to satisfy the constraint.")

    outcomes = []
    for value, outcome in (1, "forced to 1 (F)"), (0, "excluded (G), which means 0"):
        if positions := decided(k, value, line.constraint):
            outcomes.append(are(words, positions, outcome))
    if outcomes:
        parts.append(f"To keep this slack from being negative, {', and '.join(outcomes)}.")
    else:
        parts.append("That is not negative, so the constraint may still be satisfied.")
    if cornered := decided(k, 1, None):
        parts.append(f"The units have no other positions left, so {are(words, cornered, 'forced to 1')} (F).")
    if k + 1 == len(trial.lines):
        parts.append("The test ends here, and has not proved that this shift is needed.")
    return sentences(*parts)
