"""Test II in words: the chain of deductions for a step's summary, and each line of the test for detail mode."""

from itertools import groupby

from balasviz.explain.words import Words, sentences, verb
from balasviz.methods.shifting.deductions import Argument, Deduction
from balasviz.methods.shifting.ledger import leads_to
from balasviz.methods.shifting.lost_set import Trial
from balasviz.methods.shifting.spelling import spelled
from balasviz.problem.errors import counted, list_in_words

_MOST_TERMS = 6  # In a longer sum, the last terms are added up into one.
_MOST_CLAUSES = 6  # A longer chain of deductions is left to detail mode.


def supposition(unit: int) -> str:
    """Return what Test II supposes about the unit at this position, as a clause."""
    return f"the unit at position {unit} is never shifted" if unit else "we never add a unit"


def _are(words: Words, positions: list[int], value: str) -> str:
    """Say what the variables at these positions are, as in "x1 and x3 are 1"."""
    return f"{words.names(positions)} {verb(positions, 'is', 'are')} {value}"


def _opening(trial: Trial) -> str:
    """Return what Test II supposes, and the limit that this puts on the other units."""
    if trial.unit:
        return f"{supposition(trial.unit)}, so no unit can get past it"
    units = verb(trial.units, "the one unit", f"the {len(trial.units)} units")
    return f"{supposition(0)}, and only shift {units} to the right"


def _in_user_terms(words: Words, j: int, value: int) -> tuple[str, int]:
    """Return the user's name and value for position j. If x′ is 1 there, then x is 0."""
    column = words.form.columns[j]
    return column.name, 1 - value if column.complemented else value


def _greatest_slack(words: Words, argument: Argument, i: int, best: list[int], has_primes: bool) -> str:
    """Show how great the slack of constraint i can become, starting from its slack in the tested combination.

    The slack is greatest with units at the positions `best`. Each term names the variable that changes.
    """
    a, now = argument.setup.constraints[i - 1], argument.trial.units
    start, terms = argument.slack(i, now), []
    for j in sorted({*now} ^ {*best}):
        name, value = (
            (words.name(j), int(j in best)) if has_primes else _in_user_terms(words, j, int(j in best))
        )
        if a[j]:
            terms.append((-a[j] if j in best else a[j], f"{name} = {value}"))
    if not terms:
        return f"is {start}, and cannot be raised"
    if rest := terms[_MOST_TERMS - 1 :] if len(terms) > _MOST_TERMS else []:
        terms[_MOST_TERMS - 1 :] = [(sum(change for change, _ in rest), f"{len(rest)} more variables")]
    changes = "".join(f" {'-' if change < 0 else '+'} {abs(change)} ({why})" for change, why in terms)
    return f"is {start}, and at best becomes {start}{changes} = {argument.slack(i, best)}"


def _allowance(argument: Argument, i: int, best: list[int]) -> str:
    """Warn the reader if the `best` case of constraint i loses a unit, which no real shift can do. Else return ""."""
    a, trial = argument.setup.constraints[i - 1], argument.trial
    left = tuple(j for j in trial.units if j <= trial.unit)
    kept = tuple(j for j in range(1, trial.unit + 1) if j in best or not a[j])
    if trial.unit and (trial.unit not in kept or not leads_to(left, kept)):
        return ", even if a unit could be removed"
    return ""


def _values(words: Words, deductions: list[Deduction]) -> str:
    """List the user's values, as in "x1 = 1 and x3 = 0", or as in "x1 = x2 = 1" if several variables have the same."""
    values = [_in_user_terms(words, one.position, one.value) for one in deductions]
    groups = [[name for name, its_value in values if its_value == value] for value in (1, 0)]
    return list_in_words(
        " = ".join([*names, value]) for names, value in zip(groups, "10", strict=True) if names
    )


def chain_text(words: Words, argument: Argument, too_bad: str) -> str:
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
        rest = counted(len(clauses) - _MOST_CLAUSES + 1, "more deduction")
        clauses[_MOST_CLAUSES - 1 :] = [f"{rest} fix other variables (detail mode shows them)"]
    if clauses:
        parts.append(f"Then {', and '.join(filter(None, [', '.join(clauses[:-1]), clauses[-1]]))}.")
    best = argument.best_case(i, chain) or []
    slack = _greatest_slack(words, argument, i, best, has_primes=False) + _allowance(argument, i, best)
    start = "But then" if chain else "Then"
    return sentences(*parts, f"{start} {words.constraint(i)} cannot be satisfied: its slack {slack}.")


def _question(trial: Trial) -> str:
    """Return the question that this run of Test II asks."""
    return f"must the unit at position {trial.unit} be shifted?" if trial.unit else "must we add a new unit?"


def line_title(trial: Trial, k: int) -> str:
    name = "Quick Test II" if trial.form == "static" else "Test II"
    return f"{name}: {_question(trial)} · line {k + 1} of {len(trial.lines)}"


def line_text(words: Words, argument: Argument, k: int, too_bad: str) -> str:
    """Explain line k of the test: the greatest slack of its constraint, and all that follows from that slack."""
    trial, line = argument.trial, argument.trial.lines[k]

    def decided(number: int, value: int, constraint: int | None) -> list[int]:
        return [one.position for one in argument.deductions if one[1:] == (value, number, constraint)]

    parts = [f"{'We still suppose' if k else 'Suppose'} that {_opening(trial)}."]
    if k and (trial.lines[k - 1].forced or trial.lines[k - 1].excluded):
        parts.append("The values that earlier lines fixed stay fixed.")
    if not k and (stuck := decided(-1, 1, None)):
        whose = verb(stuck, "its unit", "their units")
        parts.append(f"Then {_are(words, stuck, 'forced to 1')} (F), because {whose} cannot move.")
    if not k and (expensive := decided(-1, 0, 0)):
        parts.append(f"We must keep {words.names(expensive)} at 0 (G), or z would be {too_bad}.")
    i, best = line.constraint, argument.best_case_of_line(k)
    slack = _greatest_slack(words, argument, i, best, has_primes=True) + _allowance(argument, i, best)
    parts.append(f"In {spelled(trial.units, words.form.n)}, the slack of {words.constraint(i)} {slack}.")
    if line.reach < 0:
        return sentences(
            *parts, "That is negative, so the constraint cannot be satisfied, and the answer is yes."
        )

    outcomes = []
    for value, outcome in (1, "forced to 1 (F)"), (0, "excluded (G), which means 0"):
        if positions := decided(k, value, line.constraint):
            outcomes.append(_are(words, positions, outcome))
    if outcomes:
        parts.append(f"To keep this slack from being negative, {', and '.join(outcomes)}.")
    else:
        parts.append("That is not negative, so the constraint may still be satisfied.")
    if cornered := decided(k, 1, None):
        parts.append(
            f"The units have no other positions left, so {_are(words, cornered, 'forced to 1')} (F)."
        )
    if k + 1 == len(trial.lines):
        parts.append("The test ends here, and has not proved that we must make this move.")
    return sentences(*parts)
