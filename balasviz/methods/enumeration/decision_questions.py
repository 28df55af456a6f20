"""The questions about a step's decisions: what is forced or excluded, where to branch, and the next Γ."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from balasviz.explain.words import Words, capital
from balasviz.methods.enumeration import phrases
from balasviz.methods.enumeration.gamma import (
    SET_NAMES,
    entry_text,
    gamma_text,
    read_gamma,
    variable_and_status,
)
from balasviz.methods.enumeration.run import SearchRun, SearchStep
from balasviz.methods.enumeration.search import Branch, Search
from balasviz.methods.enumeration.slack_questions import Examined
from balasviz.problem.errors import counted, list_in_words
from balasviz.problem.standard import Integers
from balasviz.teach.mistakes import Diagnosis, Mistake
from balasviz.teach.pad import Key, Pad, columns
from balasviz.teach.question import Question, ask_variables
from balasviz.teach.quiz import require


def _why_not_decided(words: Words, examined: Examined, j: int, forced: bool) -> str:
    """Say why x_j is not forced (or, if not `forced`, not excluded), using the constraint that comes nearest."""
    name, sign = words.name(j), -1 if forced else 1
    rounds, deductions = examined.rounds(), examined.deductions
    if not rounds or deductions.findings[-1] is not rounds[-1][0] or deductions.closed:
        return f"None of the tests shows that {name} must be {1 if forced else 0}."
    reach, amounts = rounds[-1][0].reach, [sign * a for a in words.form.a[:, j].tolist()]
    constraints = [i for i, amount in enumerate(amounts) if amount > 0]
    if examined.y[0] >= sum(max(0, words.form.costs[k]) for k in examined.free):
        constraints = [i for i in constraints if i]  # The objective sets no limit, and may show none.
    if not constraints:
        return f"{name} {'gives nothing to' if forced else 'takes nothing from'} any row that could fail."
    i = min(constraints, key=lambda i: reach[i] - amounts[i])
    effect = f"{'gives' if forced else 'takes'} {amounts[i]}"
    return f"{name} {effect}, and that is not more than the reach of {words.constraint(i)}, {reach[i]}."


def _hint_at_missing(
    words: Words, examined: Examined, given: frozenset[int], forced: bool, reasons: Mapping[int, int]
) -> str:
    """Point to the constraint that forces (or, if not `forced`, excludes) a variable missing from the answer `given`.

    `reasons` maps each variable of the right answer to the constraint that decides it.
    """
    effect = "gives it" if forced else "takes from it"
    for number, (finding, *_) in enumerate(examined.rounds(), 1):
        for j, i in finding.forced if forced else finding.excluded:
            if j not in given:
                reach = finding.reach[i]
                hint = f"{words.constraint(i)} has a reach of {reach}. Which variable {effect} more?"
                if number == 1:
                    return capital(hint)
                return f"Each deduction changes the reaches, so go round again. In round {number}, {hint}"
    i = next(i for j, i in reasons.items() if j not in given)
    return f"One is missing. What can {words.constraint(i)} not {'do without' if forced else 'afford'}?"


def ask_decided(
    words: Words, step: SearchStep, examined: Examined, forced: bool, symbol: str, when: str = ""
) -> Question:
    """Ask which variables the `examined` tests force to 1, or if not `forced`, which they exclude.

    `symbol` names the set, such as F. `when` is " at this stage" if SBG asks about the present stage's slacks ȳ.
    """
    found = examined.deductions
    right, opposite = (found.forced, found.excluded) if forced else (found.excluded, found.forced)
    findings = (*step.deductions.findings, *found.findings)
    reasons = {j: i for finding in findings for j, i in (finding.forced if forced else finding.excluded)}
    decided_by_y = frozenset(examined.forced if forced else examined.excluded)

    def hint(given: frozenset[int]) -> str:
        """Explain the first variable that does not belong in the answer `given`, or else hint at a missing one."""
        if extra := given - set(right):
            j = min(extra)
            if j not in examined.free:
                return f"{words.name(j)} is not free, and the tests look only at free variables."
            if j in opposite:
                return f"{words.name(j)} is decided, but the other way: it must be {0 if forced else 1}."
            return _why_not_decided(words, examined, j, forced)
        if forgotten := sorted(decided_by_y - given):
            return f"What y decides holds now too, so {symbol} includes {words.names(forgotten)}."
        missing = _hint_at_missing(words, examined, given, forced, reasons)
        if when and given == decided_by_y:
            return f"Your {words.set(sorted(given))} is what y decides. Now test on ȳ. {missing}"
        return missing

    action = "forces" if forced else "excludes"
    clauses = [f"{words.constraint(i)} {action} {words.name(j)}" for j, i in reasons.items()]
    reason = f"{capital(list_in_words(clauses))}." if clauses else "No row decides any variable that way."
    prompt = f"Which variables must be {1 if forced else 0}{when} ({symbol})?"
    return ask_variables(words, "F and G", prompt, right, reason, hint, set_names=SET_NAMES)


def branch(words: Words, run: SearchRun, step: SearchStep, examined: Examined) -> Question:
    """Ask which variable the step branches on. A variable that ties with the search's own choice is accepted too."""
    choice = require(step.choice, "choice of variable")
    search, v, right = run.search, choice.v, choice.variable

    def allow(given: frozenset[int]) -> str:
        """Return a remark that accepts the answer `given` if it ties with the right variable, and otherwise ""."""
        j = min(given, default=0)
        if len(given) != 1 or j not in search.tied_candidates(choice):
            return ""
        tie = f"at v = {v[j]}" if search.rule == "paper" else "on cost"
        rule = f"{words.name(right)}, which {phrases.tie_rule(words, choice, [j])}"
        return f"Right: {words.name(j)} ties {tie}. The tie rule takes {rule}."

    def hint(given: frozenset[int]) -> str:
        if len(given) != 1:
            return "A branch sets exactly one variable."
        (j,) = given
        name = words.name(j)
        if j not in choice.candidates:
            return f"{name} is {'ruled out here' if j in examined.free else 'not free'}."
        if choice.rule == "two-phase" and j not in search.preferred:
            preferred = words.names(k for k in choice.candidates if k in search.preferred)
            return f"{name} is free, but in this phase the search chooses only from {preferred}."
        if search.rule != "paper":
            which = "first from the left" if search.rule == "first" else "cheapest"
            return f"{name} is free, but this search takes the {which}."
        for label, slacks in examined.wrong_slacks.items():
            if search.choose(slacks, choice.candidates).variable == j:
                return f"{name} would win on {label}. Work out v on {examined.symbol}."
        return f"With {name}, the negative slacks add up to {v[j]}. Another gets nearer to 0."

    if choice.rule == "paper":
        reason = phrases.choosing_in_detail(words, choice, examined.y, examined.free)
    else:
        reason = phrases.choosing(words, choice, examined.free)
    prompt, shown = "Which variable does the search branch on?", words.name(right)
    question = ask_variables(words, "variable", prompt, (right,), reason, hint)
    pad = Pad("one", [[Key(words.name(j), frozenset([j])) for j in columns(words)]])
    question = replace(question, answer_format="a name or number", shown=shown, pad=pad, allow=allow)
    return replace(question, follow=lambda given: run.with_choice(step.state.number, min(given)))


def _backtracking_mistakes(words: Words, search: Search, before: Branch, after: Branch) -> list[Mistake]:
    """Return the wrong Γs that a student may write for the backtrack from `before` to `after`, each with its hint."""
    right, right_levels = after.gamma, before.level - after.level
    undone, mistakes = words.name(-right[-1]), []
    for levels in range(1, before.level + 1):
        wrong = search.backtrack(before, levels)
        assert wrong
        if levels < right_levels:
            why = f"{words.name(-wrong.gamma[-1])} was forced, so 0 fails there"
            mistakes.append((wrong.gamma, f"goes back {counted(levels, 'level')}, which is too few: {why}."))
        elif levels > right_levels:
            mistakes.append((wrong.gamma, f"goes back too far: {undone} = 0 has not been tried."))
    return [
        *mistakes,
        (right[:-1], f"drops {undone}. It stays, with a minus sign, so that it is not tried again."),
        (right + before.gamma[len(right) :], f"keeps what came after {undone}. All of that is free again."),
    ]


def next_gamma(words: Words, search: Search, before: Branch, after: Branch) -> Question:
    """Ask for the partial solution Γ after the move from the branch `before` to the branch `after`."""
    right, n, write = after.gamma, words.form.n, partial(gamma_text, words)
    if after.level < before.level:
        mistakes = _backtracking_mistakes(words, search, before, after)
        advice = "Find the latest 1 that was a choice, and give it a minus sign."
        reason = f"{words.name(-right[-1])} was the latest choice. It becomes 0, and what followed goes."
    else:
        new = right[len(before.gamma) :]
        ones_only = (*before.gamma, *(j for j in new if j > 0))
        zeros = words.names(variable_and_status(entry, n)[0] for entry in new if entry < 0)
        mistakes = [
            (new, f"has only the new entries. Keep {write(before.gamma)} in front."),
            (ones_only, f"leaves out {zeros}. What is excluded goes in too, with a minus sign."),
        ]
        advice = "Keep that, and append what this step decides."
        reason = f"This step appends {write(new)}."
    diagnosis = Diagnosis(mistakes, f"Γ is {write(before.gamma)}. {advice}", write)

    def hint(given: Integers) -> str:
        if sorted(given) == sorted(right):
            return "The entries are right, but not their order: the old ones, then the new zeros, then the new ones."
        return diagnosis.hint(given)

    key_rows = [columns(words), range(-1, -n - 1, -1)]
    if min((*before.gamma, *right), default=0) < -n:  # Some variable is set aside.
        key_rows.append(range(-n - 1, -2 * n - 1, -1))
    keys = [[Key(entry_text(words, entry), entry) for entry in row] for row in key_rows]
    return Question(
        kind="next Γ",
        prompt="What is the next Γ?",
        answer_format=f"as in {write([1, -n])}",
        value=right,
        shown=write(right),
        reason=reason,
        read=partial(read_gamma, words),
        hint=hint,
        pad=Pad("list", keys, diagnosis.foreseen),
    )
