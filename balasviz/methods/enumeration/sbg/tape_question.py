"""The question "What does this step write to Ψ?", with a hint for each usual mistake."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from operator import sub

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
            raise InputError("write add(name), out(name), sol(number), gap(number) or none")
    return _codes(notes)


def _wrong_count(count: int, levels: int) -> str:
    return f"goes back {counted(count, 'level')}, and this step goes back {levels}."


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
            where = f"With {name}" if name else "At the start"
            violated = f"{words.constraint(ybar.index(min(ybar)))} has ȳ = {min(ybar)}"
            yield without, f"lacks a note. {where}, every y is 0 or more, but {violated}."
        elif note.kind == "out":
            yield without, f"lacks a note for {words.name(note.value)}, which y excludes for good."
        elif NOT_YET not in right[k + 1 : k + 2]:
            why = "every row holds now"
            if min(y) < 0:
                why = f"{words.constraint(y.index(min(y)))} has y = {min(y)}"
            yield [*right[: k + 1], NOT_YET, *right[k + 1 :]], f"has a note too many: with {name}, {why}."


def _mistakes_going_down(words: StagingWords, step: Step) -> tuple[Mistakes, str]:
    """Return the likely wrong notes for a step that goes down, each with its hint, and a general hint."""
    right, excluded = step.written, step.deductions.excluded
    mistakes = list(_one_note_mistakes(words, step))
    if NOT_YET in right:
        without_sol = [note for note in right if note != NOT_YET]
        mistakes.append((without_sol, "lacks the notes for what works later, but not now."))
    if aside := [j for j in step.last_deductions.excluded if j not in excluded]:
        names = words.names(aside)
        hint = f"puts {names} out for good, but only ȳ excludes that. The tape gets nothing for it."
        wrong = [Note("out", j) for j in aside]
        mistakes += [(right[:k] + wrong + right[k:], hint) for k in range(len(right) + 1)]
    outs = f"First an out(…) for {words.names(excluded)}. " if excluded else ""
    return mistakes, f"{outs}Going down writes an add(…) for each new 1: here {words.names(step.added)}."


def _mistakes_closing(words: StagingWords, step: Step) -> tuple[Mistakes, str]:
    """Return the likely wrong notes for a step that closes a branch, each with its hint, and a general hint."""
    psi, levels, right = step.state.psi, step.state.branch.nu[-1], step.written
    mistakes: Mistakes = [([Note("gap", levels)], "leaves the branch open, but it is closed for good.")]
    if right and right[0].kind in ("sol", "gap"):  # This note is not erased: only its count changes.
        old = Note(right[0].kind, 0) if step.written_at.start >= len(psi) else psi[step.written_at.start]
        hint = "is that note as it was. Its count grows by the levels that are still to go back."
        mistakes = [([old], hint)]
        hint = f"would rub out {words.note(old)}, which must stay. Its count grows instead."
        mistakes += [([Note("out", j)], hint) for j in step.state.branch.ones]
    for count in range(1, step.state.branch.level + 3):
        if count != levels and (after := close(psi, count)):
            mistakes.append(([after.last], _wrong_count(count, levels)))
    if right:
        mistakes.append(([], "leaves no trace of the closing, and the next stage must know of it."))
    general_hint = f"This step goes back {counted(levels, 'level')}. Rub out from the end of Ψ: "
    return mistakes, general_hint + (f"its last note is {words.note(psi.last)}." if psi else "it is empty.")


def _mistakes_leaving_gap(words: StagingWords, step: Step) -> tuple[Mistakes, str]:
    """Return the likely wrong notes for a step that leaves a gap, each with its hint, and a general hint."""
    gaps = [note for note in step.written if note.kind == "gap"]
    levels = sum(note.value for note in gaps)
    hint = "closes the branch for good, but only ȳ fails here."
    mistakes: Mistakes = [([Note("out", j)], hint) for j in step.state.branch.ones]
    if len(gaps) > 1:
        name = words.name(next(j for j in reversed(step.state.branch.gamma) if j > 0))
        why = f"{name} was forced only for now, so {name} = 0 waits in a gap of its own."
        mistakes.append(([Note("gap", levels)], f"would skip a branch: {why}"))
        mistakes.append((gaps[:1], f"is the first note only: {why}"))
    if NOT_YET in step.written:
        mistakes.append((gaps, "lacks a note: the start itself works later, but not now."))
    mistakes += [([Note("gap", count)], _wrong_count(count, levels)) for count in range(levels + 2)]
    rule = "An open branch is not rubbed out. Its note counts the levels to go back from it"
    return mistakes, f"{rule}: here {gaps[0].value}."


def _mistakes_replaying(words: StagingWords, step: Step) -> tuple[Mistakes, str]:
    """Return the wrong answer (copy or not) for a step that replays a note, with its hint, and a general hint."""
    assert step.note
    if step.written:
        note = words.note(step.note)
        hint = f"forgets {note}, and the next stage needs it too."
        return [([], hint)], f"{note} is still true, so it is copied."
    if step.note.kind == "gap":
        hint = "copies the gap. It is searched instead."
        return [([step.note], hint)], "A gap is searched, and not copied."
    fate = "scored" if step.scored else "beaten"
    hint = f"would check it again, but it is {fate} now."
    return [([step.note], hint)], f"This sol is {fate} now, so it is not copied."


def what_is_written(words: StagingWords, step: Step) -> Question:
    moves = {"IBL": _mistakes_going_down, "CDBL": _mistakes_closing, "ODBL": _mistakes_leaving_gap}
    mistakes, general_hint = moves.get(step.move, _mistakes_replaying)(words, step)

    def hint(given: tuple[int, ...]) -> str:
        for notes, ending in mistakes:
            if _codes(notes) == given:
                return f"Your {words.notes(notes) or 'answer'} {ending}"
        is_shuffled = sorted(given) == sorted(_codes(step.written))
        return sentences("The notes are right, but not their order." if is_shuffled else "", general_hint)

    keys = [[Key(words.note(note), _codes([note])[0]) for note in row] for row in _all_notes(words)]
    return Question(
        kind="record",
        prompt="What does this step write to Ψ?",
        answer_format="the new or changed notes, or none",
        value=_codes(step.written),
        shown=words.notes(step.written) or "none",
        reason=general_hint,
        read=partial(_read_notes, words, step.written),
        hint=hint,
        pad=Pad("list", keys, [_codes(notes) for notes, _ in mistakes]),
    )
