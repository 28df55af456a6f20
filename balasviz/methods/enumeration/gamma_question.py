"""The question about the partial solution Γ after a move, with a hint for each usual mistake."""

from functools import partial

from balasviz.explain.words import Words, sentences
from balasviz.methods.enumeration.gamma import entry_text, gamma_text, read_gamma, variable_and_status
from balasviz.methods.enumeration.search import Branch, Search
from balasviz.problem.errors import list_in_words
from balasviz.problem.standard import Integers
from balasviz.teach.mistakes import Diagnosis, Mistake
from balasviz.teach.pad import Key, Pad, columns
from balasviz.teach.question import Question

_MOST_SPELLED_OUT = 3  # A hint says what Γ means only if Γ has at most this many variables.


def _backtracking_mistakes(
    words: Words, search: Search, before: Branch, after: Branch, is_staged: bool
) -> list[Mistake]:
    """Return the wrong Γs that a student may write for the backtrack from `before` to `after`, each with its hint."""
    right, right_levels = after.gamma, before.level - after.level
    undone, mistakes = words.name(-right[-1]), []
    for levels in range(1, before.level + 1):
        wrong = search.backtrack(before, levels)
        assert wrong
        name = words.name(-wrong.gamma[-1])
        if levels < right_levels:
            # Under SBG, an earlier stage may have closed the other branch of a variable that was not forced.
            why = (
                "this stage has nothing to search there"
                if is_staged
                else f"{name} was forced to 1, so that branch needs no search"
            )
            mistakes.append((wrong.gamma, f"tries {name} = 0, but {why}. Backtrack further."))
        elif levels > right_levels:
            mistakes.append((wrong.gamma, f"backtracks too far. The search has not yet tried {undone} = 0."))
    written = entry_text(words, right[-1])
    return [
        *mistakes,
        (right[:-1], f"leaves out {undone}. Keep it in Γ as {written}, to show that {undone} is now 0."),
        (
            right + before.gamma[len(right) :],
            f"keeps the variables that came after {undone}. Remove them from Γ, because they are free again.",
        ),
    ]


def _mistakes_going_down(words: Words, old: Integers, new: Integers) -> list[Mistake]:
    """Return the wrong Γs that a student may write when `new` is added to the `old` Γ, each with its hint."""
    n, write = words.form.n, partial(gamma_text, words)
    excluded, set_aside = [j for j in new if -n <= j < 0], [j for j in new if j < -n]
    zeros = words.names(variable_and_status(entry, n)[0] for entry in new if entry < 0)
    with_minus = (
        f"Write each variable that must be 0 with a minus sign: {write(excluded)}." if excluded else ""
    )
    with_tilde = ""
    if set_aside:
        with_tilde = (
            f"Write a variable that must be 0 only at this stage with the sign ~: {write(set_aside)}."
        )
    return [
        (new, f"has only what this step adds. Keep the old Γ ({write(old)}) in front."),
        ((*old, *(j for j in new if j > 0)), sentences(f"leaves out {zeros}.", with_minus, with_tilde)),
        (
            (*old, *(j + n if j < -n else j for j in new)),
            f"uses a minus sign, which means 0 at every stage. {with_tilde}",
        ),
    ]


def _order_going_down(new: Integers) -> str:
    """Say in which order the `new` entries are added to Γ."""
    if list(new) == sorted(new, key=lambda entry: (entry > 0, abs(entry))):
        groups = "Then add the variables that become 0, and then those that become 1."
    else:
        groups = (
            "Then add what the last stage decides, and then what this stage decides, each with its 0s first."
        )
    return f"Write the old Γ first. {groups} Within each group, follow the order of the table's columns."


def _present_gamma(words: Words, gamma: Integers) -> str:
    """Give Γ before the move. If Γ is short, also say which values it stands for."""
    fact = f"Before the move, Γ is {gamma_text(words, gamma) if gamma else 'empty'}."
    if not 0 < len(gamma) <= _MOST_SPELLED_OUT or min(gamma) < -words.form.n:
        return fact
    return f"{fact} This means {list_in_words(f'{words.name(abs(j))} = {int(j > 0)}' for j in gamma)}."


def next_gamma(
    words: Words, search: Search, before: Branch, after: Branch, is_staged: bool = False
) -> Question:
    """Ask for the partial solution Γ after the move from the branch `before` to the branch `after`."""
    right, n, write = after.gamma, words.form.n, partial(gamma_text, words)
    now = _present_gamma(words, before.gamma)
    if after.level < before.level:
        mistakes = _backtracking_mistakes(words, search, before, after, is_staged)
        undone = words.name(-right[-1])
        target = f"The search backtracks to the nearest branch that is still to do, which is {undone} = 0."
        advice = f"{target} So give {undone} a minus sign in Γ, and remove anything that follows it."
        order = "A backtrack keeps the order of the variables that stay in Γ."
        reason = f"{target} So {undone} gets a minus sign, and Γ ends there."
    else:
        new = right[len(before.gamma) :]
        mistakes = _mistakes_going_down(words, before.gamma, new)
        advice = order = _order_going_down(new)
        reason = f"{now} This step adds {write(new)} at the end."
    diagnosis = Diagnosis(mistakes, f"{now} {advice}", lambda gamma: write(gamma) if gamma else "none")

    def hint(given: Integers) -> str:
        if sorted(given) == sorted(right):
            return f"Your answer has the right values, but in the wrong order. {order}"
        return diagnosis.hint(given)

    key_rows = [columns(words), range(-1, -n - 1, -1)]
    if min((*before.gamma, *right), default=0) < -n:  # Some variable is set aside.
        key_rows.append(range(-n - 1, -2 * n - 1, -1))
    keys = [[Key(entry_text(words, entry), entry) for entry in row] for row in key_rows]
    signs = f'Write "{write([n])}" for {words.name(n)} = 1, and "{write([-n])}" for {words.name(n)} = 0.'
    return Question(
        kind="next Γ",
        prompt="What is the partial solution Γ after this move?",
        answer_format=f'Type a list such as "{write([1, -n])}"',
        value=right,
        shown=write(right),
        reason=reason,
        read=partial(read_gamma, words),
        hint=hint,
        pad=Pad("list", keys, diagnosis.foreseen),
        reminder=f"Γ lists the variables that have a value, in the order in which they got it. {signs}",
    )
