"""The questions about one constraint: its slack after the move, and its reach."""

from collections.abc import Mapping
from typing import NamedTuple

from balasviz.explain.words import Words, capital
from balasviz.methods.enumeration import phrases
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.subproblem import Deductions
from balasviz.problem.standard import Integers
from balasviz.teach.mistakes import Diagnosis, Mistake, effects, sum_text
from balasviz.teach.question import Question, ask_number
from balasviz.teach.quiz import numbered


class Examined(NamedTuple):
    """One run of the tests: the slacks and the variables from which it started, and what it found."""

    y: Integers
    free: Integers
    deductions: Deductions
    forced: Integers = ()  # This field and the next hold what an earlier run in the same step decided.
    excluded: Integers = ()
    symbol: str = "y"  # The questions call the slacks by this name.
    wrong_slacks: Mapping[str, Integers] = {}  # A student may wrongly use these slacks. Each key names them.

    def rounds(self) -> list[tuple[Round, Integers, Integers]]:
        """Return each round of Test BF, with the variables that were forced and those excluded before that round."""
        rounds, forced, excluded = [], self.forced, self.excluded
        for finding in self.deductions.findings:
            if isinstance(finding, Round):
                rounds.append((finding, forced, excluded))
            forced += tuple(j for j, _ in finding.forced)
            excluded += tuple(j for j, _ in finding.excluded)
        return rounds

    def wrong_starts(self, i: int, change: int) -> list[Mistake]:
        """Return the answers, with hints, of a student who adds the right `change` to a wrong slack of constraint i."""
        return [
            (slacks[i] + change, f"starts from {name}, {slacks[i]}. Start from {self.y[i]}.")
            for name, slacks in self.wrong_slacks.items()
        ]


def slack(
    words: Words, i: int, examined: Examined, ones: Integers, next_ones: Integers, symbol: str
) -> Question:
    """Ask for the slack of constraint `i` after the move from the combination `ones` to `next_ones`.

    `examined` holds the slacks before the move. `symbol` is the slack's name in the prompt, and may be empty.
    """
    before, a = examined.y[i], words.form.a[i].tolist()
    added = tuple(j for j in next_ones if j not in ones)
    changes = {j: -a[j] for j in added} | {j: a[j] for j in ones if j not in next_ones}
    total, what = sum(changes.values()), effects(words, changes.items()) or "nothing changes"
    what = what if added else f"set back to 0, {what}"
    mistakes = [
        (before, f"is the slack before the move. In this row {what}."),
        *examined.wrong_starts(i, total),
        (before - total, f"moves the slack the wrong way. In this row {what}."),
        (total, f"forgets the slack that was there. Start from {before}."),
        *((before + total - change, f"leaves out {words.name(j)}.") for j, change in changes.items()),
        (-before - total, "has the wrong sign: a slack is negative only if its row does not hold."),
    ]
    when = f"With {phrases.added_phrase(words, added)}" if added else "After this step"
    prompt = f"{when}, what is the slack {symbol} of {words.constraint(i)}?".replace("  ", " ")
    diagnosis = Diagnosis(mistakes, f"Start from {before}: {what}.")
    return ask_number("slack", prompt, before + total, f"{sum_text(before, changes.values())}.", diagnosis)


def reach(words: Words, i: int, examined: Examined, round_number: str) -> Question:
    """Ask for the most that the slack of constraint `i` can become, in the given round of Test BF (counted from 1)."""
    finding, forced, excluded = numbered(examined.rounds(), round_number, "round")
    right, y, a = finding.reach[i], examined.y[i], words.form.a[i].tolist()
    allowed = [j for j in examined.free if j not in excluded]
    changes = {j: -a[j] for j in allowed if a[j] < 0 or (j in forced and a[j])}
    total, lowering = right - y, [j for j in allowed if a[j] > 0 and j not in forced]
    with_lowering = right - sum(a[j] for j in lowering)
    mistakes: list[Mistake] = [
        (total, f"forgets the slack. Start from {y}."),
        (y, f"is the slack now. The best case also counts {words.names(changes)}."),
        *examined.wrong_starts(i, total),
        (total - y, f"starts from {-y}, but the slack is {y}."),
        (with_lowering, f"lets {words.names(lowering)} take from the row. At best, no one does."),
    ]
    for j in range(1, words.form.n + 1):
        name = words.name(j)
        if j in changes:
            why = f". It is forced, so it takes {a[j]} even at best" if a[j] > 0 else f", which gives {-a[j]}"
            mistakes.append((right + a[j], f"leaves out {name}{why}."))
        elif a[j] < 0:
            status = "excluded" if j in examined.free else "not free"
            mistakes.append((right - a[j], f"counts {name}, which is {status}."))
    what = effects(words, changes.items()) or "no free variable gives this row anything"
    diagnosis = Diagnosis([*mistakes, (-right, "has the wrong sign.")], f"Start from the slack, {y}: {what}.")
    prompt = f"What is the most that the slack of {words.constraint(i)} can reach?"
    return ask_number("slack", prompt, right, f"{capital(sum_text(y, changes.values()))}.", diagnosis)
