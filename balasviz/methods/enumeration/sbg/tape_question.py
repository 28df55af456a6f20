"""What does this step write? With the notes that each usual slip would write instead."""

import re
from collections.abc import Iterable
from functools import partial

from balasviz.explain.words import Words, sentences
from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.tape import NOT_YET, Note, close
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.problem.errors import InputError, counted
from balasviz.teach import answers
from balasviz.teach.pad import Key, Pad, columns
from balasviz.teach.question import Question

Notes = list[Note]
Slips = list[tuple[Notes, str]]


def _code(note: Note) -> int:
    """One number for each note. The paper's will not do, since sol(n + 1) and gap(1) share one."""
    return 4 * note.value + ("add", "out", "sol", "gap").index(note.kind)


def _all_notes(words: Words) -> list[Notes]:
    n = words.form.n
    return [
        [Note("add", j) for j in columns(words)],
        [Note("out", j) for j in columns(words)],
        [Note("sol", count) for count in range(n + 2)],
        [Note("gap", count) for count in range(1, n + 2)],
    ]


def _read_elements(words: Words, right: Notes, text: str) -> tuple[int, ...]:
    """In words, or as the paper's numbers. A number that two notes share means the right one."""
    numbered = {str(note.number(words.form.n)): note for row in (*_all_notes(words), right) for note in row}
    spaced = re.sub(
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
    return tuple(map(_code, notes))


def _going_down(words: StagingWords, step: Step) -> tuple[Slips, str]:
    right, slips = step.written, []
    y, ybar, name = list(step.y), list(step.ybar), ""
    for k, note in enumerate(right):
        if note.kind == "add":
            name, column = words.name(note.value), words.form.a[:, note.value].tolist()
            y, ybar = ([slack - entry for slack, entry in zip(one, column, strict=True)] for one in (y, ybar))
        without, i = right[:k] + right[k + 1 :], ybar.index(min(ybar))
        if note.kind == "sol":
            where = f"With {name}" if name else "At the start"
            slips.append(
                (
                    without,
                    f"lacks a note. {where}, every y is 0 or more, but {words.constraint(i)} has ȳ = {ybar[i]}.",
                )
            )
        elif note.kind == "out":
            slips.append((without, f"lacks a note for {words.name(note.value)}, which y excludes for good."))
        elif NOT_YET not in right[k + 1 : k + 2]:
            never = (
                f"{words.constraint(y.index(min(y)))} has y = {min(y)}"
                if min(y) < 0
                else "every row holds now"
            )
            slips.append(
                ([*right[: k + 1], NOT_YET, *right[k + 1 :]], f"has a note too many: with {name}, {never}.")
            )
    if NOT_YET in right:
        slips.append(
            (
                [note for note in right if note != NOT_YET],
                "lacks the notes for what works later, but not now.",
            )
        )
    aside = [j for j in step.last_deductions.excluded if j not in step.deductions.excluded]
    for k in range(len(right) + 1) if aside else ():
        told = (
            f"puts {words.names(aside)} out for good, but only ȳ excludes that. The tape gets nothing for it."
        )
        slips.append(([*right[:k], *(Note("out", j) for j in aside), *right[k:]], told))
    outs = (
        f"First an out(…) for {words.names(step.deductions.excluded)}. " if step.deductions.excluded else ""
    )
    return slips, f"{outs}Going down writes an add(…) for each new 1: here {words.names(step.added)}."


def _closing(words: StagingWords, step: Step) -> tuple[Slips, str]:
    psi, levels, right = step.state.psi, step.state.branch.nu[-1], step.written
    slips: Slips = [([Note("gap", levels)], "leaves the branch open, but it is closed for good.")]
    kept = right[0] if right and right[0].kind in ("sol", "gap") else None
    if kept:
        old = Note(kept.kind, 0) if step.written_at.start >= len(psi) else psi[step.written_at.start]
        told = f"would rub out {words.note(old)}, which must stay. Its count grows instead."
        slips = [([old], "is that note as it was. Its count grows by the levels that are still to go back.")]
        slips += [([Note("out", j)], told) for j in step.state.branch.ones]
    for count in range(1, step.state.branch.level + 3):
        if count != levels and (after := close(psi, count)):
            slips.append(
                ([after.last], f"goes back {counted(count, 'level')}, and this step goes back {levels}.")
            )
    if right:
        slips.append(([], "leaves no trace of the closing, and the next stage must know of it."))
    first_line = f"This step goes back {counted(levels, 'level')}. Rub out from the end of Ψ: "
    return slips, first_line + (f"its last note is {words.note(psi.last)}." if psi else "it is empty.")


def _leaving_open(words: StagingWords, step: Step) -> tuple[Slips, str]:
    right = step.written
    gaps = [note for note in right if note.kind == "gap"]
    levels = sum(note.value for note in gaps)
    slips: Slips = [
        ([Note("out", j)], "closes the branch for good, but only ȳ fails here.")
        for j in step.state.branch.ones
    ]
    if len(gaps) > 1:
        name = words.name(next(j for j in reversed(step.state.branch.gamma) if j > 0))
        told = f"{name} was forced only for now, so {name} = 0 waits in a gap of its own."
        slips += [
            ([Note("gap", levels)], f"would skip a branch: {told}"),
            (gaps[:1], f"is the first note only: {told}"),
        ]
    if NOT_YET in right:
        slips.append((gaps, "lacks a note: the start itself works later, but not now."))
    for count in range(levels + 2):
        slips.append(
            (
                [Note("gap", count)],
                f"goes back {counted(count, 'level')}, and this step goes back {levels}.",
            )
        )
    return (
        slips,
        f"An open branch is not rubbed out. Its note counts the levels to go back from it: here {gaps[0].value}.",
    )


def _replaying(words: StagingWords, step: Step) -> tuple[Slips, str]:
    assert step.note
    note = words.note(step.note)
    if step.written:
        return [
            ([], f"forgets {note}, and the next stage needs it too.")
        ], f"{note} is still true, so it is copied."
    if step.note.kind == "gap":
        return [
            ([step.note], "copies the gap. It is searched instead.")
        ], "A gap is searched, and not copied."
    fate = "scored" if step.scored else "beaten"
    return [
        ([step.note], f"would check it again, but it is {fate} now.")
    ], f"This sol is {fate} now, so it is not copied."


def what_is_written(words: StagingWords, step: Step) -> Question:
    def codes(notes: Iterable[Note]) -> tuple[int, ...]:
        return tuple(map(_code, notes))

    moves = {"IBL": _going_down, "CDBL": _closing, "ODBL": _leaving_open}
    slips, first_line = moves.get(step.move, _replaying)(words, step)

    def hint(given: tuple[int, ...]) -> str:
        for notes, told in slips:
            if codes(notes) == given:
                return f"Your {words.notes(notes) or 'answer'} {told}"
        is_shuffled = sorted(given) == sorted(codes(step.written))
        return sentences("The notes are right, but not their order." if is_shuffled else "", first_line)

    keys = [[Key(words.note(note), _code(note)) for note in row] for row in _all_notes(words)]
    return Question(
        kind="record",
        prompt="What does this step write to Ψ?",
        form="the new or changed notes, or none",
        value=codes(step.written),
        shown=words.notes(step.written) or "none",
        reason=first_line,
        read=partial(_read_elements, words, step.written),
        hint=hint,
        pad=Pad("list", keys, [codes(notes) for notes, _ in slips]),
    )
