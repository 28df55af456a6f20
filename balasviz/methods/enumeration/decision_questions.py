"""Questions on the decisions of a tree search, each with hints that name the mistake."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from balasviz.explain.words import Words, capital
from balasviz.methods.enumeration import phrases
from balasviz.methods.enumeration.gamma import SET_NAMES, entry_text, gamma_text, read_gamma
from balasviz.methods.enumeration.run import SearchRun, SearchStep
from balasviz.methods.enumeration.search import Branch, Choice, Search
from balasviz.methods.enumeration.slack_questions import Examined
from balasviz.problem.errors import counted, list_in_words
from balasviz.problem.standard import Integers
from balasviz.teach.mistakes import Diagnosis, Mistake
from balasviz.teach.pad import Key, Pad, columns
from balasviz.teach.question import Question, ask_variables


def _not_decided(words: Words, testing: Examined, j: int, forced: bool) -> str:
    """With the row that comes nearest to deciding it."""
    name, sign = words.name(j), -1 if forced else 1
    rounds = testing.rounds()
    if not rounds or testing.verdict.findings[-1] is not rounds[-1][0] or testing.verdict.closed:
        return f"None of the tests shows that {name} must be {1 if forced else 0}."
    reach, amounts = rounds[-1][0].reach, [sign * entry for entry in words.form.a[:, j].tolist()]
    rows = [i for i, amount in enumerate(amounts) if amount > 0]
    if testing.y[0] >= sum(max(0, words.form.costs[k]) for k in testing.free):
        rows = [i for i in rows if i]  # the objective sets no limit, and the screen may show none
    if not rows:
        return f"{name} {'gives nothing to' if forced else 'takes nothing from'} any row that could fail."
    i = min(rows, key=lambda i: reach[i] - amounts[i])
    does = "gives" if forced else "takes"
    return f"{name} {does} {amounts[i]}, and that is not more than the reach of {words.constraint(i)}, {reach[i]}."


def _missing(
    words: Words, testing: Examined, given: frozenset[int], forced: bool, rows: Mapping[int, int]
) -> str:
    does = "gives it" if forced else "takes from it"
    for number, (finding, *_) in enumerate(testing.rounds(), 1):
        for j, i in finding.forced if forced else finding.excluded:
            if j not in given:
                again = (
                    f"Each deduction changes the reaches, so go round again. In round {number}, "
                    if number > 1
                    else ""
                )
                return capital(
                    f"{again}{words.constraint(i)} has a reach of {finding.reach[i]}. Which variable {does} more?"
                )
    row = rows[next(j for j in rows if j not in given)]
    return f"One is missing. What can {words.constraint(row)} not {'do without' if forced else 'afford'}?"


def decided(
    words: Words, step: SearchStep, testing: Examined, forced: bool, symbol: str, when: str = ""
) -> Question:
    """The variables that these tests force, or those that they exclude."""
    verdict = testing.verdict
    right, other = (verdict.forced, verdict.excluded) if forced else (verdict.excluded, verdict.forced)
    findings = (*step.deductions.findings, *verdict.findings)
    rows = {j: row for finding in findings for j, row in (finding.forced if forced else finding.excluded)}
    at_first = frozenset(testing.forced if forced else testing.excluded)

    def hint(given: frozenset[int]) -> str:
        for j in sorted(given - set(right)):
            if j not in testing.free:
                return f"{words.name(j)} is not free, and the tests look only at free variables."
            if j in other:
                return f"{words.name(j)} is decided, but the other way: it must be {0 if forced else 1}."
            return _not_decided(words, testing, j, forced)
        if at_first - given:
            return (
                f"What y decides holds now too, so {symbol} includes {words.names(sorted(at_first - given))}."
            )
        only_y = (
            f"Your {words.set(sorted(given))} is what y decides. Now test on ȳ. "
            if when and given == at_first
            else ""
        )
        return only_y + _missing(words, testing, given, forced, rows)

    by_row = [
        f"{words.constraint(row)} {'forces' if forced else 'excludes'} {words.name(j)}"
        for j, row in rows.items()
    ]
    reason = f"{capital(list_in_words(by_row))}." if by_row else "No row decides any variable that way."
    prompt = f"Which variables must be {1 if forced else 0}{when} ({symbol})?"
    return ask_variables(words, "F and G", prompt, right, reason, hint, set_names=SET_NAMES)


def branch(words: Words, run: SearchRun, step: SearchStep, choice: Choice, start: Examined) -> Question:
    values, right = dict(zip(choice.candidates, choice.values, strict=True)), choice.variable

    def allow(given: frozenset[int]) -> str:
        j = min(given, default=0)
        if len(given) != 1 or j not in run.search.tied_candidates(choice):
            return ""
        tie = f"at v = {values[j]}" if run.search.rule == "paper" else "on cost"
        rule = f"{words.name(right)}, which {phrases.tie_rule(words, choice, [j])}"
        return f"Right: {words.name(j)} ties {tie}. The tie rule takes {rule}."

    def follow(given: frozenset[int]) -> SearchRun:
        return run.with_choice(step.state.number, min(given))

    def hint(given: frozenset[int]) -> str:
        if len(given) != 1:
            return "A branch sets exactly one variable."
        (j,) = given
        if j not in values:
            return f"{words.name(j)} is {'ruled out here' if j in start.free else 'not free'}."
        if choice.rule == "two-phase" and j not in run.search.preferred:
            preferred = words.names(k for k in choice.candidates if k in run.search.preferred)
            return f"{words.name(j)} is free, but in this phase the search chooses only from {preferred}."
        if run.search.rule != "paper":
            which = "first from the left" if run.search.rule == "first" else "cheapest"
            return f"{words.name(j)} is free, but this search takes the {which}."
        told = f"With {words.name(j)}, the negative slacks add up to {values[j]}. Another gets nearer to 0."
        for name, slacks in start.mistaken.items():
            if run.search.choose(slacks, choice.candidates).variable == j:
                return f"{words.name(j)} would win on {name}. Work out v on {start.symbol}."
        return told

    reason = (
        phrases.choosing_in_detail(words, choice, start.y, start.free)
        if choice.rule == "paper"
        else phrases.choosing(words, choice, start.free)
    )
    question = ask_variables(
        words, "variable", "Which variable does the search branch on?", (right,), reason, hint
    )
    pad = Pad("one", [[Key(words.name(j), frozenset([j])) for j in columns(words)]])
    return replace(
        question, form="a name or number", shown=words.name(right), pad=pad, allow=allow, follow=follow
    )


def _slips_going_back(words: Words, rules: Search, before: Branch, after: Branch) -> list[Mistake]:
    right, levels = after.gamma, before.level - after.level
    undone, slips = words.name(-right[-1]), []
    for count in range(1, before.level + 1):
        back = rules.backtrack(before, count)
        assert back
        name = words.name(-back.gamma[-1])
        if count < levels:
            slips.append(
                (
                    back.gamma,
                    f"goes back {counted(count, 'level')}, which is too few: {name} was forced, so 0 fails there.",
                )
            )
        elif count > levels:
            slips.append((back.gamma, f"goes back too far: {undone} = 0 has not been tried."))
    tail = before.gamma[len(right) :]
    return [
        *slips,
        (right[:-1], f"drops {undone}. It stays, with a minus sign, so that it is not tried again."),
        ((*right, *tail), f"keeps what came after {undone}. All of that is free again."),
    ]


def next_gamma(words: Words, rules: Search, before: Branch, after: Branch, reason: str) -> Question:
    right = after.gamma
    if after.level < before.level:
        slips = _slips_going_back(words, rules, before, after)
        advice = "Find the latest 1 that was a choice, and give it a minus sign."
    else:
        new = right[len(before.gamma) :]
        zeros = words.names(abs(j) for j in new if j < 0)
        slips = [
            (new, f"has only the new entries. Keep {gamma_text(words, before.gamma)} in front."),
            (
                (*before.gamma, *(j for j in new if j > 0)),
                f"leaves out {zeros}. What is excluded goes in too, with a minus sign.",
            ),
        ]
        advice = "Keep that, and append what this step decides."
    diagnosis = Diagnosis(
        slips, f"Γ is {gamma_text(words, before.gamma)}. {advice}", partial(gamma_text, words)
    )

    def hint(given: Integers) -> str:
        if sorted(given) == sorted(right):
            return "The entries are right, but not their order: the old ones, then the new zeros, then the new ones."
        return diagnosis.hint(given)

    n = words.form.n
    entries = [columns(words), range(-1, -n - 1, -1)]
    if min((*before.gamma, *right), default=0) < -n:  # some variable is set aside
        entries.append(range(-n - 1, -2 * n - 1, -1))
    return Question(
        kind="next Γ",
        prompt="What is the next Γ?",
        form=f"as in {gamma_text(words, [1, -words.form.n])}",
        value=right,
        shown=gamma_text(words, right),
        reason=reason,
        read=partial(read_gamma, words),
        hint=hint,
        pad=Pad("list", [[Key(entry_text(words, j), j) for j in row] for row in entries], diagnosis.foreseen),
    )
