"""The questions about one constraint: its slack after the move, and its reach."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from balasviz.explain.words import Words, capital, verb
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.subproblem import Deductions
from balasviz.problem.standard import Integers
from balasviz.teach.mistakes import Diagnosis, Mistake, effects, sum_text
from balasviz.teach.question import Question, ask_number
from balasviz.teach.quiz import numbered

_MOST_TERMS = 8  # A sum with more terms than this is not written out.
_MOST_REASONS = 2  # A hint names at most this many constraints that force or exclude variables.


class Examined(NamedTuple):
    """One run of the tests: the slacks and the variables from which it started, and what it found."""

    y: Integers
    free: Integers
    deductions: Deductions
    earlier: Deductions | None = None  # An earlier run in the same step found these.
    when: str = ""  # Under SBG this says which slacks they are, as in " at this stage (ȳ)".
    wrong_slacks: Mapping[
        str, Integers
    ] = {}  # A student may wrongly use these. Each key is worded like `when`.

    def rounds(self) -> list[tuple[Round, Integers, Integers]]:
        """Return each round of Test BF, with the variables that were forced and those excluded before that round."""
        rounds = []
        forced, excluded = (self.earlier.forced, self.earlier.excluded) if self.earlier else ((), ())
        for finding in self.deductions.findings:
            if isinstance(finding, Round):
                rounds.append((finding, forced, excluded))
            forced += tuple(j for j, _ in finding.forced)
            excluded += tuple(j for j, _ in finding.excluded)
        return rounds

    def reasons(self, forced: bool) -> dict[int, int]:
        """Map each forced variable (or, if not `forced`, each excluded one) to the constraint that decides it."""
        findings = (*(self.earlier.findings if self.earlier else ()), *self.deductions.findings)
        return {j: i for finding in findings for j, i in (finding.forced if forced else finding.excluded)}

    def wrong_starts(self, i: int, change: int) -> list[Mistake]:
        """Return the answers, with hints, of a student who adds the right `change` to a wrong slack of constraint i."""
        return [
            (slacks[i] + change, f"starts from {slacks[i]}, the slack{when}. Start from {self.y[i]} instead.")
            for when, slacks in self.wrong_slacks.items()
        ]


def short_sum(start: int, changes: Sequence[int]) -> str:
    """Write `start` plus the changes as "-8 + 5 = -3". Give only the result if there is no change, or too many."""
    return sum_text(start, changes) if 0 < len(changes) < _MOST_TERMS else str(start + sum(changes))


def values_needed(words: Words, examined: Examined, ones: Sequence[int], zeros: Sequence[int]) -> str:
    """Say which constraints need the variables `ones` to be 1, and `zeros` to be 0. Return "" if there are none."""
    groups: dict[tuple[int, int], list[int]] = {}
    for value, js in (1, ones), (0, zeros):
        reasons = examined.reasons(forced=bool(value))
        for j in sorted(js):
            groups.setdefault((reasons[j], value), []).append(j)
    if len(groups) > _MOST_REASONS:
        values = [f"{words.names(sorted(js))} at {value}" for value, js in ((1, ones), (0, zeros)) if js]
        return f"The constraints can be satisfied only with {', and '.join(values)}."
    clauses: list[str] = []
    for (i, value), js in groups.items():
        subject = words.constraint(i) if clauses else f"{capital(words.constraint(i))} can be satisfied"
        clauses.append(f"{subject} only with {words.names(js)} at {value}")
    return f"{', and '.join(clauses)}." if clauses else ""


def slack_so_far(words: Words, examined: Examined, i: int, forced: Integers, excluded: Integers) -> str:
    """Give the slack of constraint `i`, after those `forced` and `excluded` variables that matter to it."""
    a = words.form.a[i].tolist()
    ones, zeros = [j for j in sorted(forced) if a[j]], [j for j in sorted(excluded) if a[j] < 0]
    fact = (
        f"{words.constraint(i)} has slack {short_sum(examined.y[i], [-a[j] for j in ones])}{examined.when}."
    )
    needed = values_needed(words, examined, ones, zeros)
    return f"{needed} Then {fact}" if needed else capital(fact)


def rise(
    words: Words, examined: Examined, i: int, forced: Integers, excluded: Integers
) -> tuple[int, dict[int, int]]:
    """Return the slack of constraint `i` with the `forced` variables, and what each undecided variable can add."""
    a = words.form.a[i].tolist()
    gains = {j: -a[j] for j in examined.free if a[j] < 0 and j not in forced and j not in excluded}
    return examined.y[i] - sum(a[j] for j in forced), gains


def rise_text(words: Words, start: int, gains: Mapping[int, int]) -> str:
    """Return the clause that adds the `gains` of some variables to the slack `start`."""
    total = short_sum(start, list(gains.values()))
    return f"setting {words.names(gains, _MOST_TERMS)} to 1 raises this slack to {total}"


def best_case(words: Words, examined: Examined, i: int, forced: Integers, excluded: Integers) -> str:
    """Say how high the slack of constraint `i` can still rise, once these variables are `forced` and `excluded`."""
    fact = slack_so_far(words, examined, i, forced, excluded)
    start, gains = rise(words, examined, i, forced, excluded)
    if gains:
        return f"{fact} At best, {rise_text(words, start, gains)}."
    is_plain = fact == slack_so_far(words, examined, i, (), ())
    return f"{fact} No {'free' if is_plain else 'other free'} variable can raise this slack."


def slack(words: Words, i: int, examined: Examined, ones: Integers, next_ones: Integers) -> Question:
    """Ask for the slack of constraint `i` after the move from the combination `ones` to `next_ones`.

    `examined` holds the slacks before the move.
    """
    before, a = examined.y[i], words.form.a[i].tolist()
    added = tuple(j for j in next_ones if j not in ones)
    changes = {j: -a[j] for j in added} | {j: a[j] for j in ones if j not in next_ones}
    total, subject = sum(changes.values()), "{}" if added else "setting {} to 0"
    what = effects(words, changes.items(), subject) or "no variable changes the slack"
    working = f"Before the move, the slack is {before}. In this move, {what}."
    mistakes = [
        (before, f"is the slack before the move. In this move, {what}."),
        *examined.wrong_starts(i, total),
        (before - total, f"changes the slack in the wrong direction. In this move, {what}."),
        (total, f"is only the change in the slack. Add it to the slack before the move, which is {before}."),
        *(
            (
                before + total - change,
                f"leaves out {words.name(j)}. Here {effects(words, [(j, change)], subject)}.",
            )
            for j, change in changes.items()
        ),
        (-before - total, f"has the wrong sign. {working}"),
    ]
    move = f"After this step sets {words.names(added)} to 1" if added else "After this step"
    prompt = f"{move}, what is the slack of {words.constraint(i)}{examined.when}?"
    reason = (
        f"{working} That gives {sum_text(before, changes.values())}." if any(changes.values()) else working
    )
    question = ask_number("slack", prompt, before + total, reason, Diagnosis(mistakes, working))
    reminder = (
        "A slack is the right side of its constraint minus the left side. "
        "So setting a variable to 1 subtracts its coefficient in the table from the slack."
    )
    return replace(question, reminder=reminder)


def reach(words: Words, i: int, examined: Examined, round_number: str) -> Question:
    """Ask for the most that the slack of constraint `i` can become, in the given round of Test BF (counted from 1)."""
    finding, forced, excluded = numbered(examined.rounds(), round_number, "round")
    right, y, a = finding.reach[i], examined.y[i], words.form.a[i].tolist()
    allowed = [j for j in examined.free if j not in excluded]
    changes = {j: -a[j] for j in allowed if a[j] < 0 or (j in forced and a[j])}
    total, lowering = right - y, [j for j in allowed if a[j] > 0 and j not in forced]
    what = effects(words, changes.items()) or "no free variable can raise the slack"
    lowers = f"{words.names(lowering)}, which {verb(lowering, 'lowers', 'lower')} the slack"
    mistakes: list[Mistake] = [
        (total, f"is only the change in the slack. Add it to the present slack, which is {y}."),
        (y, f"is the present slack. In the best case, {what}."),
        *examined.wrong_starts(i, total),
        (total - y, f"starts from {-y}, but the present slack is {y}."),
        (
            right - sum(a[j] for j in lowering),
            f"counts {lowers}. In the best case, such a variable stays at 0 unless it is forced to 1.",
        ),
    ]
    for j in range(1, words.form.n + 1):
        name = words.name(j)
        if j in changes:
            why = (
                f"is forced to 1, so it lowers the slack by {a[j]}"
                if a[j] > 0
                else f"can raise the slack by {-a[j]}"
            )
            mistakes.append((right + a[j], f"leaves out {name}. But {name} {why}."))
        elif a[j] < 0:
            status = "is excluded" if j in examined.free else "is not free"
            mistakes.append(
                (right - a[j], f"counts {name}. But {name} {status}, so it cannot raise the slack.")
            )
    mistakes.append((-right, "has the right size, but the wrong sign."))
    working = f"The present slack is {y}. In the best case, {what}."
    prompt = f"What is the greatest slack that {words.constraint(i)} can still have{examined.when}?"
    reason = f"{working} That gives {sum_text(y, changes.values())}." if changes else working
    return ask_number("slack", prompt, right, reason, Diagnosis(mistakes, working))
