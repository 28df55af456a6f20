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

_TAPE = "The tape records this search for the next stage."
# These say what each kind of note on the old tape tells the search to do.
_ORDERS = {
    "add": "set {} to 1",
    "out": "set {} to 0",
    "sol": "check whether this combination has become feasible",
    "gap": "search this branch, which is still unsearched",
}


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


def _levels_text(words: Words, step: Step, levels: int) -> str:
    """Write a number of levels to backtrack from the step's node, with the variables that these levels undo."""
    ones = [j for j in step.state.branch.gamma if j > 0]
    undone, counted_levels = words.names(ones[-levels:]), counted(levels, "level")
    if not ones:
        return f"{counted_levels}, past the start of the tree, to end the stage"
    if levels > len(ones):
        return f"{counted_levels}: {len(ones)} to set {undone} back to 0, and {levels - len(ones)} to end the stage"
    return f"{counted_levels}, to set {undone} back to 0"


def _wrong_count(words: Words, step: Step, count: int, levels: int) -> str:
    return f"would backtrack {counted(count, 'level')}. This step backtracks {_levels_text(words, step, levels)}."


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
            yield without, f"lacks a sol(0). {subject} is feasible at the last stage, but {violated}."
        elif note.kind == "out":
            yield (
                without,
                f"lacks a note for {words.name(note.value)}, which must be 0 even at the last stage.",
            )
        elif NOT_YET not in right[k + 1 : k + 2]:
            why = "is already feasible at this stage"
            if min(y) < 0:
                violated = f"{words.constraint(y.index(min(y)))} has slack {min(y)}"
                why = f"is not feasible even at the last stage, where {violated}"
            hint = f"has one sol(0) too many. After add({name}), the combination {why}."
            yield [*right[: k + 1], NOT_YET, *right[k + 1 :]], hint


def _going_down(words: StagingWords, step: Step) -> _Help:
    right, excluded = step.written, step.deductions.excluded
    mistakes = list(_one_note_mistakes(words, step))
    sol_rule = (
        "Write sol(0) whenever the combination is feasible at the last stage, but not yet at this stage."
    )
    if NOT_YET in right:
        mistakes.append(
            (
                [note for note in right if note != NOT_YET],
                "lacks the sol(0) notes. Check the slacks after each add note.",
            )
        )
    if aside := [j for j in step.last_deductions.excluded if j not in excluded]:
        names = words.names(aside)
        hint = f"keeps {names} at 0 in every stage. But only this stage needs that, so write no out note for {names}."
        wrong = [Note("out", j) for j in aside]
        mistakes += [(right[:k] + wrong + right[k:], hint) for k in range(len(right) + 1)]
    general_hint = sentences(
        f"{words.names(excluded)} must be 0 at every stage." if excluded else "",
        f"This step sets {words.names(step.added)} to 1, so write {words.notes(Note('add', j) for j in step.added)}.",
        "The step also needs sol(0)." if NOT_YET in right else "",
    )
    rule = (
        "First write out(x) for each variable x that must be 0 even at the last stage. "
        "Then write add(x) for each x that becomes 1."
    )
    return _Help(sentences(_TAPE, rule, sol_rule), mistakes, general_hint)


def _closing(words: StagingWords, step: Step) -> _Help:
    psi, levels, right = step.state.psi, step.state.branch.nu[-1], step.written
    move = f"This step backtracks {_levels_text(words, step, levels)}."
    mistakes: Mistakes = [
        ([Note("gap", levels)], "keeps the branch for a later stage, but this step closes the branch.")
    ]
    result = "No note is left on Ψ after the erasing, so nothing is written."
    if right and right[0].kind in ("sol", "gap"):  # This note is not erased: only its count changes.
        old = Note(right[0].kind, 0) if step.written_at.start >= len(psi) else psi[step.written_at.start]
        grows = "Its number grows by the levels that are still left to backtrack"
        mistakes = [([old], f"is the old note, unchanged. {move}")]
        hint = f"would erase {words.note(old)}, but a {old.kind} note is never erased. Change its number instead."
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
            mistakes.append(([after.last], _wrong_count(words, step, count, levels)))
    if right:
        mistakes.append(([], "does not show that the branch is closed. A later stage would search it again."))
    start = (
        f"Work backwards from the last note on Ψ, which is {words.note(psi.last)}." if psi else "Ψ is empty."
    )
    reminder = (
        f"{_TAPE} A note add(x) means x = 1, and out(x) means x = 0. "
        "Erase notes from the end, until one add note is gone for each level of the backtrack. "
        "If add(x) is erased last, write out(x). "
        "But if you meet sol(c) or gap(c), which keep a solution or a branch for later, "
        "stop and add the remaining levels to c."
    )
    return _Help(reminder, mistakes, f"{move} {start}", f"{move} {result}")


def _why_search_later(words: Words, step: Step) -> str:
    """Say that a later stage may find a solution in the step's branch, with a slack that is larger by then."""
    for i in (*range(1, len(step.y)), 0):  # The objective constraint is the last choice.
        if step.ybar[i] < step.y[i]:
            grows = f"the slack of {words.constraint(i)} grows from {step.ybar[i]} now to {step.y[i]} at the last stage"
            return f"But {grows}, so they may find a solution here."
    return "But they may find a solution here."


def _leaving_gap(words: StagingWords, step: Step) -> _Help:
    gaps = [note for note in step.written if note.kind == "gap"]
    levels, ones = sum(note.value for note in gaps), [j for j in step.state.branch.gamma if j > 0]
    skips = f"so they would skip this branch. {_why_search_later(words, step)} Write a gap note instead."
    mistakes: Mistakes = [
        ([Note("out", j)], f"tells later stages to keep {words.name(j)} at 0, {skips}") for j in ones
    ]
    second_gap = start = ""
    if len(gaps) > 1:
        name = words.name(ones[-gaps[0].value])
        second_gap = (
            f"Only this stage needed {name} to be 1, so the branch {name} = 0 needs its own gap note."
        )
        mistakes.append(([Note("gap", levels)], f"would make a later stage skip a branch. {second_gap}"))
        mistakes.append((gaps[:1], f"has only the first gap note. {second_gap}"))
    if NOT_YET in step.written:
        start = (
            "The combination with every variable at 0 needs sol(0), "
            "because it is feasible at the last stage but not at this stage."
        )
        mistakes.append((gaps, f"leaves out a note. {start}"))
    mistakes += [
        ([Note("gap", count)], _wrong_count(words, step, count, levels)) for count in range(levels + 2)
    ]
    backtrack = _levels_text(words, step, gaps[0].value)
    general_hint = (
        "The search cannot go down in this branch now, but a later stage may. So this step writes a gap note. "
        f"After searching the branch, the later stage must backtrack {backtrack}."
    )
    looser = "a looser bound on z" if words.plan.has_trial_bounds else "looser constraints"
    reminder = (
        f"Each new stage solves the problem again, with {looser}. "
        "The note gap(c) tells the next stage to search this branch, and then to backtrack c levels. "
        "Count one level for each variable that the backtrack changes from 1 to 0."
    )
    later = f"A later stage will search this branch, and then must backtrack {backtrack}."
    return _Help(reminder, mistakes, general_hint, sentences(start, later, second_gap))


def _replaying(words: StagingWords, step: Step) -> _Help:
    assert step.note
    note = words.note(step.note)
    if step.note.kind in ("add", "out"):
        rule = "Every add or out note is copied unchanged from the old tape Φ to the new tape Ψ."
    elif step.note.kind == "gap":
        rule = (
            "A gap note marks a branch that is still unsearched. The search of that branch starts now, "
            "so the note is no longer needed, and is not copied to the new tape Ψ."
        )
    elif step.written:
        rule = "This combination is still not feasible at this stage, so its sol note is copied to Ψ."
    elif step.scored:
        rule = "This combination is now recorded as a feasible solution, so its sol note is not copied to Ψ."
    else:
        rule = "This combination violates the objective constraint at every stage, so its sol note is not copied to Ψ."
    mistake = (
        ([], f"does not copy {note}. {rule}") if step.written else ([step.note], f"copies the note. {rule}")
    )
    order = _ORDERS[step.note.kind].format(
        words.name(step.note.value) if step.note.kind in ("add", "out") else ""
    )
    reminder = (
        "The notes on the old tape Φ guide this stage, and those on the new tape Ψ will guide the next stage. "
        f'This step reads {note} from Φ, which means "{order}". Is this note copied to Ψ?'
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
        prompt="Which notes does this step write or change on the new tape Ψ?",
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
