"""The question about the notes that a step writes on the tape Ψ, with a hint for each usual mistake."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from operator import sub
from typing import NamedTuple

from balasviz.explain.words import Words, sentences
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.tape import NOT_YET, Note, close
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.problem.errors import InputError, counted
from balasviz.teach import answers
from balasviz.teach.pad import Key, Pad, columns
from balasviz.teach.question import Question

Notes = list[Note]
Mistakes = list[tuple[Notes, str]]  # Each wrong answer comes with the end of a hint that explains it.
_HOW_TO_WRITE = 'Type add(…) or out(…) with a variable, sol(…) or gap(…) with a number, or "none"'


class _Help(NamedTuple):
    """All that the question says about one kind of step."""

    reminder: str
    mistakes: Mistakes
    general_hint: str
    reason: str = ""  # Without a reason, the general hint explains the right answer.


def _codes(notes: Iterable[Note]) -> tuple[int, ...]:
    """Return a distinct number for each note. The paper's will not do, since sol(n + 1) and gap(1) share one."""
    return tuple(4 * note.value + ("add", "out", "sol", "gap").index(note.kind) for note in notes)


def _all_notes(words: Words) -> list[Notes]:
    n = words.form.n
    return [
        [Note("add", j) for j in columns(words)],
        [Note("out", j) for j in columns(words)],
        [Note("sol", count) for count in range(n + 2)],
        [Note("gap", count) for count in range(1, n + 2)],
    ]


def _read_notes(words: Words, right: Notes, text: str) -> tuple[int, ...]:
    """Read a student's notes, typed as in "add(x1) gap(2)" or as the paper's numbers, and return their codes.

    If two notes share a number, prefer the note that is in `right`, the correct answer.
    """
    numbered = {str(note.number(words.form.n)): note for row in (*_all_notes(words), right) for note in row}
    spaced = re.sub(  # Turn "add(x1)", "add x1" and "addx1" into "add:x1".
        r"(?i)\b(add|out|sol|gap) ?(?:\( ?(\S+?) ?\)(?=[ ,;]|$)|(\S+))",
        lambda m: f"{m[1].lower()}:{m[2] or m[3]}",
        answers.tidy(text),
    )
    notes = []
    for item in answers.items(spaced):
        kind, _, value = item.partition(":")
        if kind in ("add", "out"):
            notes.append(Note("add" if kind == "add" else "out", answers.variable(words, value)))
        elif kind in ("sol", "gap") and value.isascii() and value.isdigit():
            notes.append(Note("sol" if kind == "sol" else "gap", int(value[:9])))
        elif item in numbered:
            notes.append(numbered[item])
        else:
            raise InputError(f'"{item.replace(":", " ")}" is not a note. {_HOW_TO_WRITE}')
    return _codes(notes)


def _wrong_count(count: int, levels: int) -> str:
    return f"would backtrack {counted(count, 'level')}, but this step backtracks {counted(levels, 'level')}."


def _one_note_mistakes(words: StagingWords, step: Step) -> Iterator[tuple[Notes, str]]:
    """Yield each answer for a step down that lacks one out or sol note, or has one sol too many, with its hint."""
    right = step.written
    y, ybar, name = list(step.y), list(step.ybar), ""  # These follow the latest add note.
    for k, note in enumerate(right):
        if note.kind == "add":
            name, column = words.name(note.value), words.form.a[:, note.value].tolist()
            y, ybar = list(map(sub, y, column)), list(map(sub, ybar, column))
        without = right[:k] + right[k + 1 :]
        if note.kind == "sol":
            subject = (
                f"After add({name}), the combination" if name else "The combination with every variable at 0"
            )
            violated = f"{words.constraint(ybar.index(min(ybar)))} has slack {min(ybar)} at this stage"
            yield without, f"leaves out a sol note. {subject} is feasible at the last stage, but {violated}."
        elif note.kind == "out":
            yield (
                without,
                f"leaves out a note for {words.name(note.value)}, which is excluded at every stage.",
            )
        elif NOT_YET not in right[k + 1 : k + 2]:
            why = "is already feasible at this stage"
            if min(y) < 0:
                violated = f"{words.constraint(y.index(min(y)))} has slack {min(y)}"
                why = f"is not feasible even at the last stage, where {violated}"
            hint = f"has a sol note too many. After add({name}), the combination {why}."
            yield [*right[: k + 1], NOT_YET, *right[k + 1 :]], hint


def _going_down(words: StagingWords, step: Step) -> _Help:
    right, excluded = step.written, step.deductions.excluded
    mistakes = list(_one_note_mistakes(words, step))
    sol_rule = "Write sol(0) whenever the combination is feasible at the last stage, but not at this stage."
    if NOT_YET in right:
        mistakes.append(
            ([note for note in right if note != NOT_YET], f"leaves out the sol notes. {sol_rule}")
        )
    if aside := [j for j in step.last_deductions.excluded if j not in excluded]:
        names = words.names(aside)
        hint = f"excludes {names} at every stage. But only this stage excludes {names}, so write no out note."
        wrong = [Note("out", j) for j in aside]
        mistakes += [(right[:k] + wrong + right[k:], hint) for k in range(len(right) + 1)]
    general_hint = sentences(
        f"First write an out note for each variable that every stage excludes: {words.names(excluded)}."
        if excluded
        else "",
        f"Write an add note for each variable that this step sets to 1: {words.names(step.added)}.",
        sol_rule if NOT_YET in right else "",
    )
    reminder = "Write out(x) for each x that every stage excludes, and then add(x) for each x that becomes 1."
    return _Help(f"{reminder} {sol_rule}", mistakes, general_hint)


def _closing(words: StagingWords, step: Step) -> _Help:
    psi, levels, right = step.state.psi, step.state.branch.nu[-1], step.written
    mistakes: Mistakes = [
        ([Note("gap", levels)], "leaves a gap for a later stage, but this step closes the branch.")
    ]
    result = "No note is left on Ψ after the erasing, so nothing is written."
    if right and right[0].kind in ("sol", "gap"):  # This note is not erased: only its count changes.
        old = Note(right[0].kind, 0) if step.written_at.start >= len(psi) else psi[step.written_at.start]
        grows = "Its count grows by the number of levels that are still left to backtrack"
        mistakes = [([old], f"is the old note, unchanged. {grows}.")]
        hint = f"would erase {words.note(old)}, but a {old.kind} note is never erased. {grows}."
        mistakes += [([Note("out", j)], hint) for j in step.state.branch.ones]
        total = f"{old.value} + {right[0].value - old.value} = {right[0].value}"
        result = f"The erasing stops at {words.note(old)}. {grows}: {total}."
    elif right:
        added = words.note(Note("add", right[0].value))
        result = (
            f"One add note is erased for each level. The last of these, {added}, is replaced by an out note."
        )
    for count in range(1, step.state.branch.level + 3):
        if count != levels and (after := close(psi, count)):
            mistakes.append(([after.last], _wrong_count(count, levels)))
    if right:
        mistakes.append(([], "does not show that the branch is closed. A later stage would search it again."))
    undone = "variable that was" if levels == 1 else f"{levels} variables that were"
    effect = f"it undoes the last {undone} set to 1"
    if levels > step.state.branch.level:
        effect = "it goes past the start of the tree, and the stage ends"
    move = f"This step backtracks {counted(levels, 'level')}, so {effect}."
    start = (
        f"Work backwards from the last note on Ψ, which is {words.note(psi.last)}." if psi else "Ψ is empty."
    )
    reminder = (
        "Erase notes from the end of Ψ, until one add note is gone for each level that this step backtracks. "
        "If add(x) is the last one erased, write out(x). "
        "But if you meet a sol or gap note first, stop and add the remaining levels to its count."
    )
    return _Help(reminder, mistakes, f"{move} {start}", f"{move} {result}")


def _leaving_gap(words: StagingWords, step: Step) -> _Help:
    gaps = [note for note in step.written if note.kind == "gap"]
    levels, ones = sum(note.value for note in gaps), [j for j in step.state.branch.gamma if j > 0]
    hint = (
        "closes the branch for every stage. But the branch fails only at this stage, so it needs a gap note."
    )
    mistakes: Mistakes = [([Note("out", j)], hint) for j in ones]
    second_gap = start = ""
    if len(gaps) > 1:
        name = words.name(ones[-gaps[0].value])
        second_gap = (
            f"{name} was forced to 1 only at this stage, so the branch {name} = 0 needs its own gap note."
        )
        mistakes.append(([Note("gap", levels)], f"would make a later stage skip a branch. {second_gap}"))
        mistakes.append((gaps[:1], f"has only the first gap note. {second_gap}"))
    if NOT_YET in step.written:
        start = (
            "The combination with every variable at 0 needs sol(0), "
            "because it is feasible at the last stage but not at this stage."
        )
        mistakes.append((gaps, f"leaves out a note. {start}"))
    mistakes += [([Note("gap", count)], _wrong_count(count, levels)) for count in range(levels + 2)]
    count = f"After searching this branch, a later stage must backtrack {counted(gaps[0].value, 'level')}."
    general_hint = f"{count} That number is the count of this branch's gap note."
    reminder = (
        "The note gap(c) tells a later stage to search this branch, and then to backtrack c levels. "
        "Each level undoes one variable that was set to 1."
    )
    return _Help(reminder, mistakes, general_hint, sentences(start, general_hint, second_gap))


def _replaying(words: StagingWords, step: Step) -> _Help:
    assert step.note
    note = words.note(step.note)
    if step.note.kind in ("add", "out"):
        rule = "Every add or out note is copied unchanged from the old tape Φ to the new tape Ψ."
    elif step.note.kind == "gap":
        rule = "A gap note is not copied to Ψ. The next steps search the gap, and write their own notes."
    elif step.written:
        rule = "This combination is still not feasible at this stage, so its sol note is copied to Ψ."
    elif step.scored:
        rule = "This combination is now recorded as a feasible solution, so its sol note is not copied to Ψ."
    else:
        rule = "This combination violates the objective constraint at every stage, so its sol note is not copied to Ψ."
    mistake = (
        ([], f"does not copy {note}. {rule}") if step.written else ([step.note], f"copies the note. {rule}")
    )
    reminder = (
        f"This step reads {note} from the old tape Φ. Decide whether this note is copied to the new tape Ψ."
    )
    return _Help(reminder, [mistake], rule)


def what_is_written(words: StagingWords, step: Step) -> Question:
    moves = {"IBL": _going_down, "CDBL": _closing, "ODBL": _leaving_gap}
    reminder, mistakes, general_hint, reason = moves.get(step.move, _replaying)(words, step)

    def hint(given: tuple[int, ...]) -> str:
        for notes, ending in mistakes:
            if _codes(notes) == given:
                return f'Your answer "{words.notes(notes) or "none"}" {ending}'
        is_shuffled = sorted(given) == sorted(_codes(step.written))
        return sentences("Your notes are right, but in the wrong order." if is_shuffled else "", general_hint)

    keys = [[Key(words.note(note), _codes([note])[0]) for note in row] for row in _all_notes(words)]
    example = words.name(min(1, words.form.n))  # A problem may have no variable left to decide.
    return Question(
        kind="record",
        prompt="Which notes does this step write or change on the tape Ψ?",
        answer_format=f'Type the notes in order, such as "add({example}) gap(1)", or "none"',
        value=_codes(step.written),
        shown=words.notes(step.written) or "none",
        reason=reason or general_hint,
        read=partial(_read_notes, words, step.written),
        hint=hint,
        pad=Pad("list", keys, [_codes(notes) for notes, _ in mistakes]),
        reminder=reminder,
        label="tape",
    )
