"""Questions on one row of a tree search: its slack after the move, and its reach."""

from collections.abc import Mapping
from typing import NamedTuple

from balasviz.explain.words import Words, capital
from balasviz.methods.enumeration import phrases
from balasviz.methods.enumeration.pruning.bf import Round
from balasviz.methods.enumeration.pruning.subproblem import Deductions
from balasviz.problem.standard import Integers
from balasviz.teach.mistakes import Diagnosis, Mistake, effects, summed
from balasviz.teach.question import Question, ask_number


class Examined(NamedTuple):
    """What the tests started from, and what they found."""

    y: Integers
    free: Integers
    verdict: Deductions
    forced: Integers = ()
    excluded: Integers = ()
    symbol: str = "y"
    mistaken: Mapping[
        str, Integers
    ] = {}  # other slacks that a student may start from, by what they are called

    def rounds(self) -> list[tuple[Round, Integers, Integers]]:
        """Each with F and G as they stood before it."""
        found, forced, excluded = [], self.forced, self.excluded
        for finding in self.verdict.findings:
            if isinstance(finding, Round):
                found.append((finding, forced, excluded))
            forced += tuple(j for j, _ in finding.forced)
            excluded += tuple(j for j, _ in finding.excluded)
        return found

    def wrong_starts(self, i: int, change: int) -> list[Mistake]:
        return [
            (slacks[i] + change, f"starts from {name}, {slacks[i]}. Start from {self.y[i]}.")
            for name, slacks in self.mistaken.items()
        ]


def slack(
    words: Words, i: int, start: Examined, ones: Integers, next_ones: Integers, symbol: str
) -> Question:
    before, entries = start.y[i], words.form.a[i].tolist()
    added = [j for j in next_ones if j not in ones]
    changes = {j: -entries[j] for j in added} | {j: entries[j] for j in ones if j not in next_ones}
    total, what = sum(changes.values()), effects(words, changes.items()) or "nothing changes"
    what = what if added else f"set back to 0, {what}"
    slips = [
        (before, f"is the slack before the move. In this row {what}."),
        *start.wrong_starts(i, total),
        (before - total, f"moves the slack the wrong way. In this row {what}."),
        (total, f"forgets the slack that was there. Start from {before}."),
        *((before + total - change, f"leaves out {words.name(j)}.") for j, change in changes.items()),
        (-before - total, "has the wrong sign: a slack is negative only if its row does not hold."),
    ]
    doing = f"With {phrases.ones_set(words, tuple(added))}" if added else "After this step"
    prompt = f"{doing}, what is the slack {symbol} of {words.constraint(i)}?".replace("  ", " ")
    diagnosis = Diagnosis(slips, f"Start from {before}: {what}.")
    return ask_number("slack", prompt, before + total, f"{summed(before, changes.values())}.", diagnosis)


def reach(words: Words, i: int, testing: Examined, round: tuple[Round, Integers, Integers]) -> Question:
    (finding, forced, excluded), y, entries = round, testing.y[i], words.form.a[i].tolist()
    right, columns = finding.reach[i], range(1, words.form.n + 1)
    open_ones = [j for j in testing.free if j not in excluded]
    changes = {j: -entries[j] for j in open_ones if entries[j] < 0 or (j in forced and entries[j])}
    total, harmful = right - y, [j for j in open_ones if entries[j] > 0 and j not in forced]
    slips: list[Mistake] = [
        (total, f"forgets the slack. Start from {y}."),
        (y, f"is the slack now. The best case also counts {words.names(changes)}."),
        *testing.wrong_starts(i, total),
        (total - y, f"starts from {-y}, but the slack is {y}."),
        (
            right - sum(entries[j] for j in harmful),
            f"lets {words.names(harmful)} take from the row. At best, no one does.",
        ),
    ]
    for j in columns:
        name, gift = words.name(j), -entries[j]
        if j in changes and gift < 0:
            slips.append(
                (right - gift, f"leaves out {name}. It is forced, so it takes {-gift} even at best.")
            )
        elif j in changes:
            slips.append((right - gift, f"leaves out {name}, which gives {gift}."))
        elif gift > 0:
            slips.append(
                (right + gift, f"counts {name}, which is {'excluded' if j in testing.free else 'not free'}.")
            )
    what = effects(words, changes.items()) or "no free variable gives this row anything"
    diagnosis = Diagnosis([*slips, (-right, "has the wrong sign.")], f"Start from the slack, {y}: {what}.")
    prompt = f"What is the most that the slack of {words.constraint(i)} can reach?"
    return ask_number("slack", prompt, right, f"{capital(summed(y, changes.values()))}.", diagnosis)
