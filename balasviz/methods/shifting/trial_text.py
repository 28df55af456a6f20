"""Test II in words: the chain of deductions for a step's summary, and each line of the test for detail mode."""

from collections.abc import Sequence
from itertools import groupby

from balasviz.explain.words import Words, sentences, verb
from balasviz.methods.shifting.deductions import Argument, Deduction
from balasviz.methods.shifting.lost_set import Trial
from balasviz.methods.shifting.spelling import spelled
from balasviz.problem.errors import counted, list_in_words

_MOST_TERMS = 8  # Of a longer sum, only the total is shown.
_MOST_CLAUSES = 6  # A longer chain of deductions is left to detail mode.


def supposition(unit: int) -> str:
    """Return what Test II supposes about the unit at this position, as a clause."""
    return f"the unit at position {unit} is never shifted" if unit else "we never add a unit"


def necessary_shift(unit: int) -> str:
    """Name the shift that Test II tries to prove necessary, as in "shift the unit at position 2"."""
    return f"shift the unit at position {unit}" if unit else "add a unit at position 1"


def _positions(positions: Sequence[int]) -> str:
    listed = list_in_words(map(str, positions), _MOST_TERMS)
    return f"{verb(positions, 'position', 'positions')} {listed}"


def _values(ones: Sequence[int], zeros: Sequence[int]) -> str:
    """List the digits that some positions need, as in "a 1 at position 2 and 0s at positions 3 and 4"."""
    return " and ".join(
        f"{verb(positions, f'a {digit}', f'{digit}s')} at {_positions(positions)}"
        for positions, digit in ((ones, 1), (zeros, 0))
        if positions
    )


def _marked_values(ones: Sequence[int], zeros: Sequence[int]) -> str:
    """List the digits that some positions need, with the letters that mark them in the table of Test II."""
    marked = (_values(ones, ()), "F"), (_values((), zeros), "G")
    return " and ".join(f"{values} ({letter})" for values, letter in marked if values)


def _opening(trial: Trial) -> str:
    """Return what Test II supposes, in words that need no earlier screen."""
    if trial.unit:
        return f"the unit (the 1) at position {trial.unit} is never shifted"
    units = verb(trial.units, "the unit (the 1)", f"the {len(trial.units)} units (the 1s)")
    return f"we only shift {units} to the right, and never add a unit"


def _change(words: Words, j: int, digit: int) -> str:
    """Say what this digit at position j means for the user's own variable, as in "x3 = 0"."""
    column = words.form.columns[j]
    return f"{column.name} = {int(digit != column.complemented)}"


def _best_case(words: Words, argument: Argument, i: int, known: list[Deduction]) -> str:
    """Name the combination that gives constraint i its greatest slack, and show how each variable changes the slack.

    Return "" if the present combination has that slack already. The `known` deductions limit the choice.
    """
    a, trial = argument.setup.constraints[i - 1], argument.trial
    best = argument.best_combination(i, known)
    changed = [j for j in sorted({*trial.units} ^ {*best}) if a[j]]
    if not changed:
        return ""
    before, after = argument.slack(i, trial.units), argument.slack(i, best)
    total = str(after)
    if len(changed) <= _MOST_TERMS:
        gains = {j: -a[j] if j in best else a[j] for j in changed}
        terms = [
            f"{'-' if gain < 0 else '+'} {abs(gain)} ({_change(words, j, j in best)})"
            for j, gain in gains.items()
        ]
        total = f"{before} {' '.join(terms)} = {after}"
    source = "shifts give" if argument.can_be_made(best) else "even if we could remove a unit, we get"
    case = "At best" if after > before or not argument.can_be_made(best) else "Even at best"
    return f"{case}, {source} {spelled(best, words.form.n)}. That changes the slack from {before} to {total}."


def _need(words: Words, argument: Argument, i: int, links: list[Deduction]) -> str:
    """Say what constraint i needs. If it needs a 0 where a unit does it no harm, say that the unit must go on."""
    ones, zeros = ([link.position for link in links if link.value == value] for value in (1, 0))
    a = argument.setup.constraints[i - 1]
    if not ones and all(j in argument.trial.units and a[j] <= 0 for j in zeros):
        units = f"the {verb(zeros, 'unit', 'units')} at {_positions(zeros)}"
        return f"{words.constraint(i)} needs {units} further right, leaving {verb(zeros, 'a 0', '0s')} there"
    return f"{words.constraint(i)} needs {_values(ones, zeros)}"


def chain_text(words: Words, argument: Argument, too_bad: str) -> str:
    """Show that a constraint must be violated unless the tested unit is shifted. Tell only the links that matter.

    `too_bad` describes a z that we do not want, as in "worse than the best so far (8)".
    """
    trial, chain = argument.trial, argument.chain
    parts, i = [f"Suppose that {_opening(trial)}."], trial.lines[-1].constraint
    clauses = [
        _need(words, argument, constraint, list(links))
        for (_, constraint), links in groupby(chain, lambda link: (link.line, link.constraint))
        if constraint
    ]
    if expensive := [link.position for link in chain if not link.constraint]:
        place = f"position {' or '.join(map(str, expensive))}"
        which = "a slack" if clauses else f"the slack of {words.constraint(i)}"
        parts.append(f"A 1 at {place} could raise {which}, but we avoid it, as z would be {too_bad}.")
    if len(clauses) > _MOST_CLAUSES:
        rest = counted(len(clauses) - _MOST_CLAUSES + 1, "more deduction")
        clauses[_MOST_CLAUSES - 1 :] = [f"{rest} fix other positions (detail mode shows them)"]
    if clauses:
        parts.append(f"Then {', and '.join(filter(None, [', '.join(clauses[:-1]), clauses[-1]]))}.")
    start, constraint = "But then" if clauses else "Then", words.constraint(i)
    if best_case := _best_case(words, argument, i, chain):
        return sentences(*parts, f"{start} {constraint} cannot be satisfied.", best_case)
    slack = argument.slack(i, trial.units)
    return sentences(*parts, f"{start} no shift can raise the slack of {constraint}, which is {slack}.")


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

    is_repeated = k and not trial.unit  # The first line has given this long supposition in full.
    parts = [f"Suppose that {'we never add a unit (a 1)' if is_repeated else _opening(trial)}."]
    if k and (known := _marked_values(trial.lines[k - 1].forced, trial.lines[k - 1].excluded)):
        parts.append(f"So far, we need {known}.")
    if not k and (stuck := decided(-1, 1, None)):
        whose = verb(stuck, "that unit", "those units")
        parts.append(f"We keep {_marked_values(stuck, ())}, as {whose} cannot be shifted.")
    if not k and (expensive := decided(-1, 0, 0)):
        parts.append(f"We need {_marked_values((), expensive)}, or z would be {too_bad}.")
    i, combination = line.constraint, spelled(trial.units, words.form.n)
    parts.append(f"In {combination}, {words.constraint(i)} has slack {argument.slack(i, trial.units)}.")
    parts.append(
        _best_case(words, argument, i, argument.known_before(k)) or "No shift can then raise this slack."
    )
    if line.reach < 0:
        return sentences(*parts, f"The slack is negative, so we must {necessary_shift(trial.unit)}.")

    if needed := _marked_values(decided(k, 1, i), decided(k, 0, i)):
        parts.append(f"For a slack of 0 or more, we need {needed}.")
    else:
        parts.append("The slack is not negative, so the constraint may still be satisfied.")
    if cornered := decided(k, 1, None):
        parts.append(f"The units have nowhere else to go, so we get {_marked_values(cornered, ())}.")
    if k + 1 == len(trial.lines):
        parts.append(f"The test ends without proving that we must {necessary_shift(trial.unit)}.")
    return sentences(*parts)
