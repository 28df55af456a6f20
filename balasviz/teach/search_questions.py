"""Questions on a step of a tree search, each with a hint aimed at the mistake."""

from dataclasses import replace
from functools import partial

from balasviz.explain import search
from balasviz.explain.words import Words, capital
from balasviz.problem.errors import some
from balasviz.problem.numbers import Number
from balasviz.problem.standard import Vector
from balasviz.search.branch import Branch, Choice
from balasviz.search.pruning.node import Verdict
from balasviz.search.run import SearchRun, SearchStep
from balasviz.teach import answers
from balasviz.teach.question import Question, ask_number, ask_variables


def decided(
    words: Words, step: SearchStep, verdict: Verdict, forced: bool, symbol: str, when: str = ""
) -> Question:
    """The variables that this verdict forces, or those that it excludes."""
    right, other = (verdict.forced, verdict.excluded) if forced else (verdict.excluded, verdict.forced)
    findings = (*step.verdict.findings, *verdict.findings)
    rows = {j: row for finding in findings for j, row in (finding.forced if forced else finding.excluded)}

    def hint(given: frozenset[int]) -> str:
        for j in sorted(given - set(right)):
            if j not in step.free:
                return f"{words.name(j)} is in Γ already, and the tests look only at free variables."
            if j in other:
                return f"{words.name(j)} is decided, but the other way: F holds what must be 1, and G what must be 0."
            return f"Every row can still hold {'without' if forced else 'with'} {words.name(j)}."
        row = rows[next(j for j in rows if j not in given)]
        return (
            f"One is missing. What can {words.row(row)} not {'do without' if forced else 'afford'}? "
            "Each deduction lowers the reach, so go round again."
        )

    by_row = [
        f"{words.row(row)} {'forces' if forced else 'excludes'} {words.name(j)}" for j, row in rows.items()
    ]
    reason = f"{capital(some(by_row))}." if by_row else "No row decides any variable that way."
    prompt = f"Which variables must be {1 if forced else 0}{when} ({symbol})?"
    return ask_variables(words, "F and G", prompt, right, reason, hint)


def branch(words: Words, run: SearchRun, step: SearchStep, choice: Choice, y: Vector) -> Question:
    values, right = dict(zip(choice.candidates, choice.values, strict=True)), choice.variable

    def allow(given: frozenset[int]) -> str:
        j = min(given, default=0)
        if len(given) != 1 or j not in run.search.rivals(choice):
            return ""
        tie = f"at v = {values[j]}" if run.search.rule == "paper" else "on cost"
        rule = f"{words.name(right)}, which {search.tie_rule(words, choice, [j])}"
        return f"Right: {words.name(j)} ties {tie}. The tie rule takes {rule}."

    def follow(given: frozenset[int]) -> SearchRun:
        return run.with_choice(step.state.number, min(given))

    def hint(given: frozenset[int]) -> str:
        if len(given) != 1:
            return "A branch sets exactly one variable."
        (j,) = given
        if j not in values:
            return f"{words.name(j)} is not a candidate here."
        if choice.rule != "paper":
            return f"This run's rule is '{choice.rule}'."
        return f"With {words.name(j)}, the negative slacks add up to {values[j]}. Another gets nearer to 0."

    prompt, reason = "Which variable does the search branch on?", search.choosing_in_detail(words, choice, y)
    question = ask_variables(words, "variable", prompt, (right,), reason, hint)
    return replace(question, form="a name or number", shown=words.name(right), allow=allow, follow=follow)


def slack(
    words: Words, i: int, symbol: str, slacks: tuple[int, int], branches: tuple[Branch, Branch]
) -> Question:
    """Each pair is before and after the move."""
    before, right = slacks
    was, becomes = (set(branch.ones) for branch in branches)
    change = before - right

    def hint(given: Number) -> str:
        if change and given == before + change:
            return (
                "Mind the sign: a variable that becomes 1 has its entry subtracted, "
                "and one that is undone has it added back."
            )
        if given == before:
            return "That is the slack before the move."
        return (
            f"Start from {before}, and use the entries of "
            f"{words.names(sorted(was ^ becomes)) or 'the variables that change'} in this row."
        )

    doing = (
        f"With {search.ones_set(words, tuple(sorted(becomes - was)))}" if becomes - was else "After this step"
    )
    prompt = f"{doing}, what is the slack {symbol} of {words.row(i)}?"
    return ask_number("slack", prompt, right, f"It was {before}, and {before} - ({change}) = {right}.", hint)


def reach(words: Words, i: int, slacks: Vector, reaches: Vector) -> Question:
    right, y = reaches[i], slacks[i]

    def hint(given: Number) -> str:
        if given == y:
            return "That is the slack now. Add what the free variables could still give."
        if given > right:
            return "Too high: a variable at 0 gives nothing, and a forced one takes what it takes."
        return "Too low: hope for the best. Take every free negative entry, and leave out the free positive ones."

    reason = f"The slack is {y}, and the best that can still happen changes it by {right - y:+}."
    return ask_number("slack", f"What is the most that {words.row(i)} can reach?", right, reason, hint)


def next_gamma(words: Words, before: Branch, after: Branch, reason: str) -> Question:
    right = after.gamma

    def hint(given: Vector) -> str:
        if sorted(given) == sorted(right):
            return "The entries are right, but order matters: Γ keeps the old ones, then the zeros of G, then the ones."
        if len(right) > len(before.gamma):
            return "Keep all of Γ. Append what is excluded, with minus signs, and then what becomes 1."
        if given == right[:-1]:
            return "The undone variable stays in Γ, with a minus sign, so that it is not tried again."
        return "Find the latest 1 that was chosen, not forced. Drop all that comes after it, and give it a minus sign."

    return Question(
        kind="next Γ",
        prompt="What is the next Γ?",
        form=f"as in {words.gamma([1, -words.form.n])}",
        value=right,
        shown=words.gamma(right),
        reason=reason,
        read=partial(answers.gamma, words),
        hint=hint,
    )
