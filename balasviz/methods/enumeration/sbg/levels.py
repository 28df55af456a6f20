"""Draws the path from the start of the tree, and numbers the levels that a gap or sol note counts."""

from itertools import islice
from typing import NamedTuple

from balasviz.methods.enumeration.sbg.algorithm import Step
from balasviz.methods.enumeration.sbg.tape import NOT_YET, Note, Notes, branches
from balasviz.methods.enumeration.sbg.words import StagingWords
from balasviz.problem.errors import counted, list_in_words
from balasviz.problem.standard import Integers
from balasviz.scene.spans import Line, Span, cells, width_of

_LONGEST_TAPE = (
    500  # Finding a note's path means reading the tape from its start, which is too slow beyond this.
)


class CountedPath(NamedTuple):
    ones: Integers  # These variables were set to 1 on the way down, in this order. Each is one level.
    numbers: Integers = ()  # These count the levels, from the last variable up. They start again for each note.
    remark: str = ""
    label: str = "path"


def _counts_levels(note: Note) -> bool:
    return note.kind in ("gap", "sol") and note.value > 0


def _ones_at(tape: Notes, place: int) -> Integers:
    return tuple(j for j in next(islice(branches(tape), place, None)) if j > 0)


def counted_path(words: StagingWords, step: Step, is_move_shown: bool) -> CountedPath:
    """Return the path of the count that the step reads, writes or raises. With none, return the step's own path."""
    ones = tuple(j for j in step.state.branch.gamma if j > 0)
    notes = [step.note] if step.note else step.written
    notes = [note for note in notes if _counts_levels(note)]
    if not is_move_shown or not notes:
        return CountedPath(ones)

    numbers = tuple(level for note in notes for level in range(1, note.value + 1))
    if step.move != "CDBL":
        names = list_in_words(map(words.note, notes), 3)
        remark = (
            f"{names}: backtrack {counted(notes[0].value, 'level')}"
            if len(notes) == 1
            else f"the levels of {names}"
        )
        return CountedPath(ones, numbers, remark)

    # Closing a branch has raised the count of an older note, which belongs to another path.
    psi, before = step.moved.psi, step.state.psi
    place, new = len(psi) - 1, psi.last
    old = before[place] if place < len(before) else NOT_YET  # The first step may raise its own sol(0).
    remark = f"{words.note(old)} → {words.note(new)}: {counted(new.value - old.value, 'more level')}"
    if place > _LONGEST_TAPE:
        return CountedPath(ones)
    return CountedPath(_ones_at(psi, place), numbers, remark, label=f"{old.kind}'s path")


def path_lines(words: StagingWords, path: CountedPath, width: int, height: int) -> list[Line]:
    """Draw the path, with the numbers of its levels under it, or beside it if `height` is only 1.

    If the path is too long for `width`, its first nodes are left out.
    """
    names = ["start", *(f"{words.short_name(j)}=1" for j in path.ones)]
    numbers = [str(number) for number in path.numbers[: len(names)]]
    numbers = [""] * (len(names) - len(numbers)) + numbers[::-1]
    remark = [Span(f"  {path.remark}", "key")] if path.remark else []

    for first in range(len(names)):
        nodes, under = [Span(f"{path.label:<11}", "strong")], [Span("levels     ", "strong")]
        for k in range(first, len(names)):
            if k:
                nodes.append(Span(" ─ " if k > first else "… ─ ", "border"))
                under.append(Span(" " * cells(nodes[-1].text)))
            beside = f" [{numbers[k]}]" if numbers[k] and height == 1 else ""
            nodes.append(Span(names[k] + beside, "changed" if numbers[k] else ""))
            under.append(Span(numbers[k].center(cells(names[k])), "key"))
        if width_of(nodes + remark) <= width:
            break
    if height == 1:
        return [nodes + remark]
    return [nodes, under + remark if path.numbers else []]
