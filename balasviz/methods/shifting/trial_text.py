"""Test II in words: the chain of deductions for a step's summary, and each line of the test for detail mode."""

from collections.abc import Sequence
from itertools import groupby

from balasviz.explain.words import Words, sentences, verb
from balasviz.methods.shifting.deductions import Argument, Deduction
from balasviz.methods.shifting.lost_set import Trial
from balasviz.methods.shifting.spelling import spelled
from balasviz.problem.errors import counted, list_in_words

_MOST_TERMS = 8  # Of a longer sum, only the total is shown.
_MOST_AMOUNTS = 3  # With more changes than this, only the sum shows their amounts.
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


def _working(words: Words, before: int, gains: dict[int, int], best: Sequence[int]) -> str:
    """Say how each changed position raises or lowers the slack `before`, and then add up the `gains`."""
    after = before + sum(gains.values())
    if len(gains) > _MOST_TERMS:
        return f"{len(gains)} variables change the slack from {before} to {after}"
    clauses: list[str] = []
    terms = []
    for sign, effect in ("-", "lower"), ("+", "raise"):
        if group := [j for j, gain in gains.items() if (gain > 0) == (sign == "+")]:
            changes = list_in_words([_change(words, j, j in best) for j in group], _MOST_TERMS)
            amounts = [str(abs(gains[j])) for j in group]
            what = f"{verb(group, f'{effect}s', effect)} {'it' if clauses else 'the slack'}"
            by = f" by {list_in_words(amounts)}" if len(gains) <= _MOST_AMOUNTS else ""
            clauses.append(f"{changes} {what}{by}")
            terms += [f"{sign} {amount}" for amount in amounts]
    return f"{', and '.join(clauses)}: {before} {' '.join(terms)} = {after}"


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
    working = _working(words, before, {j: -a[j] if j in best else a[j] for j in changed}, best)
    source = "shifts give" if argument.can_be_made(best) else "even if we could remove a unit, we get"
    case = "At best" if after > before or not argument.can_be_made(best) else "Even at best"
    return f"{case}, {source} {spelled(best, words.form.n)}. There, {working}."


def _need(words: Words, argument: Argument, i: int, links: list[Deduction]) -> str:
    """Say what constraint i needs. If it needs a 0 where a unit does it no harm, say that the unit must go on."""
    ones, zeros = ([link.position for link in links if link.value == value] for value in (1, 0))
    a = argument.setup.constraints[i - 1]
    if not ones and all(j in argument.trial.units and a[j] <= 0 for j in zeros):
        units = f"the {verb(zeros, 'unit', 'units')} at {_positions(zeros)}"
        return f"{words.constraint(i)} needs {units} further right, leaving {verb(zeros, 'a 0', '0s')} there"
    is_kept = not zeros and all(j in argument.trial.units for j in ones)
    return f"{words.constraint(i)} needs {'to keep ' if is_kept else ''}{_values(ones, zeros)}"


def _otherwise(argument: Argument) -> str:
    """Say what happens if the constraints of the chain do not get what they need. A single link gives its figure."""
    links = [link for link in argument.chain if link.constraint]
    if len(links) == 1 and (reach := argument.reach_without(links[0])) is not None:
        return f"or else its slack is at most {reach}"
    is_one = len({link.constraint for link in links}) == 1
    return f"or else {'it' if is_one else 'one of them'} is violated"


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
        needs = ", and ".join(filter(None, [", ".join(clauses[:-1]), clauses[-1]]))
        parts.append(f"Then {needs}, {_otherwise(argument)}.")
    start, constraint = "But then" if clauses else "Then", words.constraint(i)
    slack = argument.slack(i, trial.units)
    if best_case := _best_case(words, argument, i, chain):
        return sentences(
            *parts, f"{start} {constraint}, now with slack {slack}, cannot be satisfied.", best_case
        )
    stays = f"no shift, now or later, can raise the slack of {constraint}, which is {slack}"
    return sentences(*parts, f"{start} {stays}.")


def line_title(trial: Trial, k: int) -> str:
    """Return the question that this run of Test II asks, and say which line of its table we are at."""
    question = f"Must we {necessary_shift(trial.unit) if trial.unit else 'add a new unit'}?"
    name = "Quick Test II" if trial.form == "static" else "Test II"
    return f"{question} · {name} table, line {k + 1} of {len(trial.lines)}"


def _so_far(words: Words, known: list[Deduction], unit: int, too_bad: str) -> str:
    """Recall the deductions that the test has made so far, and their reasons. The tested `unit` needs none."""
    parts = []
    if needed := [one for one in known if one.constraint is not None]:
        ones, zeros = (sorted(one.position for one in needed if one.value == value) for value in (1, 0))
        sources = {(one.line, one.constraint) for one in needed if one.constraint}
        reasons = [f"{words.constraint(i)} (line {line + 1}) is violated" for line, i in sources]
        if reasons[1:]:
            reasons = ["an earlier line's constraint is violated"]
        if any(one.constraint == 0 for one in needed):
            reasons.append(f"z is {too_bad}")
        parts.append(f"So far, we need {_marked_values(ones, zeros)}, or else {' or '.join(reasons)}.")
    if fixed := sorted(one.position for one in known if one.constraint is None and one.position != unit):
        parts.append(f"Shifts cannot avoid {_marked_values(fixed, ())}.")
    return sentences(*parts)


def line_text(words: Words, argument: Argument, k: int, too_bad: str) -> str:
    """Explain line k of the test: the greatest slack of its constraint, and all that follows from that slack."""
    trial, line = argument.trial, argument.trial.lines[k]

    def decided(number: int, value: int, constraint: int | None) -> list[int]:
        return [one.position for one in argument.deductions if one[1:] == (value, number, constraint)]

    is_repeated = k and not trial.unit  # The first line has given this long supposition in full.
    parts = [f"Suppose that {'we never add a unit (a 1)' if is_repeated else _opening(trial)}."]
    if k:
        parts.append(_so_far(words, argument.known_before(k), trial.unit, too_bad))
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
