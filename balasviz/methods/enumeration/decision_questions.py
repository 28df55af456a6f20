"""The questions about a step's decisions: what is forced or excluded, and where to branch."""

from collections.abc import Mapping
from dataclasses import replace

from balasviz.explain.words import Words, capital, sentences, verb
from balasviz.methods.enumeration.gamma import SET_NAMES
from balasviz.methods.enumeration.run import SearchRun, SearchStep
from balasviz.methods.enumeration.search import Choice, Search
from balasviz.methods.enumeration.slack_questions import (
    Examined,
    best_case,
    rise,
    rise_text,
    short_sum,
    slack_so_far,
    values_needed,
)
from balasviz.problem.errors import list_in_words
from balasviz.teach.pad import Key, Pad, columns
from balasviz.teach.question import Question, ask_variables
from balasviz.teach.quiz import require

TOTAL_VIOLATION = "The total violation is the sum of the negative slacks, without their minus signs."
_MOST_REASONS = 3  # A reply gives its reasons for at most this many constraints.


def _slack_if_reversed(words: Words, j: int, i: int, reach: int, forced: bool) -> str:
    """Say how high the slack of constraint `i` can be without x_j, or if not `forced`, with x_j."""
    case = f"Without {words.name(j)}" if forced else f"With {words.name(j)} = 1"
    return f"{case}, this slack is at most {short_sum(reach, [-abs(int(words.form.a[i, j]))])}"


def _why_not_decided(words: Words, examined: Examined, j: int, forced: bool) -> str:
    """Say why x_j is not forced (or, if not `forced`, not excluded), using the constraint that comes nearest."""
    name, sign = words.name(j), -1 if forced else 1
    verdict = f"{name} is not forced to 1" if forced else f"{name} is not excluded"
    rounds, deductions = examined.rounds(), examined.deductions
    if not rounds or deductions.findings[-1] is not rounds[-1][0] or deductions.closed:
        return f"{verdict}. The search finds no constraint that needs {name} to be {int(forced)}."
    last, ones, zeros = rounds[-1]
    amounts = [sign * a for a in words.form.a[:, j].tolist()]
    constraints = [i for i, amount in enumerate(amounts) if amount > 0]
    if not constraints:
        return f"{verdict}, because setting it to 1 does not {'raise' if forced else 'lower'} any slack."
    if examined.y[0] >= sum(max(0, words.form.costs[k]) for k in examined.free):
        constraints = [i for i in constraints if i]  # The objective constraint cannot be violated here.
    if not constraints:
        return f"{verdict}. {_affects_only_objective(words, examined, j, forced)}"
    i = min(constraints, key=lambda i: last.reach[i] - amounts[i])
    if amounts[i] > last.reach[i]:  # The run's tests never force or exclude a variable.
        return f"{verdict}, because this run only tests whether each constraint can still be satisfied."
    start, gains = rise(words, examined, i, ones, zeros)
    if forced:
        case, slack = f"Even with {name} = 0, ", start
        del gains[j]
    else:
        case, slack = f"With {name} = 1, ", start - amounts[i]
    now = f"{case}this slack is {short_sum(start, [] if forced else [-amounts[i]])}"
    if slack >= 0:
        working = f"{now}, which is not negative."
    elif forced:
        working = f"{case}{rise_text(words, slack, gains)}, which is not negative."
    else:
        working = f"{now}. But then {rise_text(words, slack, gains)}, which is not negative."
    others = f"No other constraint needs {name} to be {int(forced)}." if len(constraints) > 1 else ""
    return sentences(f"{verdict}.", slack_so_far(words, examined, i, ones, zeros), working, others)


def _affects_only_objective(words: Words, examined: Examined, j: int, forced: bool) -> str:
    """Say that x_j raises (or, if not `forced`, lowers) only the objective's slack, which cannot become negative."""
    effect = f"Setting {words.name(j)} to 1 {'raises' if forced else 'lowers'} only the slack of {words.constraint(0)}"
    if forced:
        return f"{effect}. That slack is {examined.y[0]}, which is not negative, so it does not need to rise."
    return f"{effect}, to {short_sum(examined.y[0], [-words.form.costs[j]])}, which is not negative."


def _hint_at_missing(
    words: Words, examined: Examined, given: frozenset[int], forced: bool, reasons: Mapping[int, int]
) -> str:
    """Point to the constraint that forces (or, if not `forced`, excludes) a variable missing from the answer `given`.

    `reasons` maps each variable of the right answer to the constraint that decides it.
    """
    for finding, ones, zeros in examined.rounds():
        for j, i in finding.forced if forced else finding.excluded:
            if j not in given:
                question = "Without which free variable would this slack stay negative?"
                if not forced:
                    effect = f"lowers this slack by more than {finding.reach[i]}"
                    question = f"Which free variable {effect}, and so would make it negative?"
                return f"{best_case(words, examined, i, ones, zeros)} {question}"
    constraint = words.constraint(next(i for j, i in reasons.items() if j not in given))
    return f"Which free variable must be {1 if forced else 0}, if {constraint} is to be satisfied?"


def _why_decided(words: Words, examined: Examined, forced: bool, reasons: Mapping[int, int]) -> str:
    """Name the constraints that force (or exclude) the variables in `reasons`, and work out the first deduction."""
    if not reasons:
        return f"No constraint needs a free variable to be {int(forced)} at this step."
    worked = [
        (j, i, finding.reach[i], ones, zeros)
        for finding, ones, zeros in examined.rounds()
        for j, i in (finding.forced if forced else finding.excluded)
    ]
    working, others = "", dict(reasons)
    if worked:
        j, i, reach, ones, zeros = worked[0]
        margin = (
            f"{_slack_if_reversed(words, j, i, reach, forced)}, so {words.name(j)} must be {int(forced)}."
        )
        working = f"{best_case(words, examined, i, ones, zeros)} {margin}"
        del others[j]
    groups: dict[int, list[int]] = {}
    for j, i in others.items():
        groups.setdefault(i, []).append(j)
    clauses = [
        f"{words.constraint(i)} needs {words.names(js)} to be {int(forced)}" for i, js in groups.items()
    ]
    if len(clauses) > _MOST_REASONS:
        clauses[_MOST_REASONS - 1 :] = ["other constraints decide the remaining variables"]
    if not clauses:
        return working
    listed = ", and ".join(clauses)
    return f"{working} Also, {listed}." if working else f"{capital(listed)}."


def ask_decided(words: Words, examined: Examined, forced: bool, now: bool = False) -> Question:
    """Ask which variables the `examined` tests force to 1, or if not `forced`, which they exclude.

    With `now`, the question is about SBG's present stage, and the answer includes what the last stage decides.
    """
    found, status = examined.deductions, "forced to 1" if forced else "excluded"
    right, opposite = (found.forced, found.excluded) if forced else (found.excluded, found.forced)
    reasons, earlier = examined.reasons(forced), examined.earlier
    decided_by_y = frozenset((earlier.forced if forced else earlier.excluded) if earlier else ())

    def hint(given: frozenset[int]) -> str:
        """Explain the first variable that does not belong in the answer `given`, or else hint at a missing one."""
        if extra := given - set(right):
            j = min(extra)
            if j not in examined.free:
                return (
                    f"{words.name(j)} is not free, because it already has a value. List only free variables."
                )
            if j in opposite:
                fact = values_needed(words, examined, *(([], [j]) if forced else ([j], [])))
                return f"{fact} So {words.name(j)} is {'excluded' if forced else 'forced to 1'}, and not {status}."
            return _why_not_decided(words, examined, j, forced)
        if forgotten := sorted(decided_by_y - given):
            subject = f"{words.names(forgotten)} {verb(forgotten, 'is', 'are')}"
            return f"{subject} {status} even at the last stage (y), and so at this stage too."
        opening = "A variable is missing from your answer."
        if now and given and given == decided_by_y:
            opening = "Your answer is right for the last stage, but this stage has smaller slacks."
        return f"{opening} {_hint_at_missing(words, examined, given, forced, reasons)}"

    decision = "forced, and so must be 1" if forced else "excluded, and so must be 0"
    scope = ", at this stage" if now else f"{examined.when} (the set {'F' if forced else 'G'})"
    prompt, reason = (
        f"Which free variables are {decision}{scope}?",
        _why_decided(words, examined, forced, reasons),
    )
    question = ask_variables(words, "F and G", prompt, right, reason, hint, set_names=SET_NAMES)
    reminder = sentences(
        f"A variable is {status} if some constraint cannot be satisfied when that variable is {int(not forced)}.",
        "Use the slacks at this stage (ȳ)." if now else "",
    )
    return replace(question, reminder=reminder, label="forced" if forced else "excluded")


def _best_for_z(words: Words) -> str:
    return f"adds the {'most' if words.maximize else 'least'} to z"


def branching_rule(words: Words, search: Search) -> str:
    """Return the search's branching rule as a phrase that follows "the variable that"."""
    rules = {
        "paper": "leaves the least total violation when it is set to 1",
        "first": "comes first in the table, counting from the left",
        "cheapest": _best_for_z(words),
    }
    return rules[search.rule]


def rule_for_ties(words: Words, search: Search) -> str:
    """Return the sentences that say which variable the search takes on a tie, or "" if its rule has no ties."""
    if search.rule == "paper" and search.cheapest_wins_ties:
        return f"On a tie, take the variable that {_best_for_z(words)}. If that ties too, take the leftmost variable."
    return "" if search.rule == "first" else "On a tie, take the leftmost variable."


def _violation_with(words: Words, examined: Examined, j: int) -> str:
    """Say which slacks would be negative with x_j = 1, and what the total violation would be."""
    after = [slack - a for slack, a in zip(examined.y, words.form.a[:, j].tolist(), strict=True)]
    violated = [i for i, slack in enumerate(after) if slack < 0]
    case = f"With {words.name(j)} = 1"
    if not violated:
        return f"{case}, no constraint is violated{examined.when}, so the total violation is 0."
    first, *others = (-after[i] for i in violated)
    sums = [
        short_sum(examined.y[i], [after[i] - examined.y[i]] if after[i] != examined.y[i] else [])
        for i in violated
    ]
    shown = sums if len(sums) <= _MOST_REASONS else [str(after[i]) for i in violated]
    slacks = f"{verb(violated, 'slack', 'slacks')} {list_in_words(shown)}"
    fact = (
        f"{words.constraints(violated)} {verb(violated, 'has', 'have')} the negative {slacks}{examined.when}"
    )
    return f"{case}, {fact}, so the total violation is {short_sum(first, others)}."


def _why_chosen(words: Words, search: Search, choice: Choice, examined: Examined) -> str:
    j, name = choice.variable, words.name(choice.variable)
    if choice.rule == "what-if":
        return f"You chose {name}."
    if len(choice.candidates) == 1:
        return f"{name} is the only variable that the search may choose here."
    pool = "the variables of the starting solution" if choice.rule == "two-phase" else "the variables"
    reason = f"Among {pool} that may be chosen, {name} {branching_rule(words, search)}."
    if search.rule != "paper":
        return reason
    return f"{_violation_with(words, examined, j)} None of {pool} that may be chosen leaves a smaller total."


def branch(words: Words, run: SearchRun, step: SearchStep, examined: Examined) -> Question:
    """Ask which variable the step branches on. A variable that ties with the search's own choice is accepted too."""
    choice = require(step.choice, "choice of variable")
    search, right, shown = run.search, choice.variable, words.name(choice.variable)
    preferred = words.names(j for j in choice.candidates if j in search.preferred)
    phase = (
        f"The variables of the starting solution go first, so choose from {preferred}." if preferred else ""
    )

    def allow(given: frozenset[int]) -> str:
        """Return a remark that accepts the answer `given` if it ties with the right variable, and otherwise ""."""
        j = min(given, default=0)
        if len(given) != 1 or j not in search.tied_candidates(choice):
            return ""
        tie = (
            f"leaves a total violation of {-choice.v[j]}" if search.rule == "paper" else "adds the same to z"
        )
        by_cost = choice.by_cost and words.form.costs[j] != words.form.costs[right]
        why = f"adds {'more' if words.maximize else 'less'} to z" if by_cost else "comes first"
        return f"Right: {words.name(j)} ties with {shown}, as each {tie}. The usual rule takes {shown}, which {why}."

    def hint(given: frozenset[int]) -> str:
        if len(given) != 1:
            return "The search branches on exactly one variable, so give one name."
        (j,) = given
        name = words.name(j)
        if j not in examined.free:
            return f"{name} is not free, because it already has a value. Choose a free variable."
        if j in examined.deductions.excluded:
            return (
                f"{values_needed(words, examined, [], [j])} Choose a variable that can be 1{examined.when}."
            )
        if j not in choice.candidates:
            return f"{name} is not a candidate, and the search branches only on a candidate."
        if choice.rule == "two-phase" and j not in search.preferred:
            return f"{name} is not 1 in the starting solution. {phase}"
        if search.rule != "paper":
            return f"{name} is free, but this search takes the variable that {branching_rule(words, search)}."
        for when, slacks in examined.wrong_slacks.items():
            if search.choose(slacks, choice.candidates).variable == j:
                instead = examined.when or " after that"
                return f"{name} would be chosen with the slacks{when}. Use the slacks{instead} instead."
        return f"{_violation_with(words, examined, j)} Another variable leaves a smaller total violation."

    prompt, reason = "Which variable does the search branch on?", _why_chosen(words, search, choice, examined)
    reminder = sentences(
        f"Choose the variable that {branching_rule(words, search)}.",
        TOTAL_VIOLATION if search.rule == "paper" else "",
        f"Use the slacks{examined.when}." if search.rule == "paper" and examined.when else "",
        phase,
        "" if search.rule == "first" else "If variables tie, choose any of them.",
    )
    return replace(
        ask_variables(words, "variable", prompt, (right,), reason, hint),
        answer_format=f'Type the name of one variable, such as "{words.name(1)}"',
        pad=Pad("one", [[Key(words.name(j), frozenset([j])) for j in columns(words)]]),
        shown=shown,
        allow=allow,
        follow=lambda given: run.with_choice(step.state.number, min(given)),
        reminder=reminder,
        label="branching",
    )
