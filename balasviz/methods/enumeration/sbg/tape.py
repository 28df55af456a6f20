"""The tape of notes that one stage of SBG writes (Ψ) and the next stage reads (Φ)."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from balasviz.engine.shared_list import SharedList
from balasviz.problem.standard import Integers


class Note(NamedTuple):
    """A note on a tape. `value` is a variable for add and out, and a number of levels to backtrack for sol and gap."""

    kind: Literal["add", "out", "sol", "gap"]
    value: int

    def number(self, n: int) -> int:
        """Return the paper's number for the note, given n variables. It is for display: sol(n + 1) equals gap(1)."""
        numbers = {"add": self.value, "out": n + self.value, "sol": -self.value, "gap": -n - self.value}
        return numbers[self.kind]


Tape: TypeAlias = SharedList[Note]  # A tape has this type while it is being written.
Notes: TypeAlias = Tape | tuple[Note, ...]

NOT_YET = Note("sol", 0)


def close(psi: Tape, levels: int) -> Tape:
    """Return the tape after a branch is closed and the search backtracks `levels` levels (CDBL).

    Erase notes from the end until `levels` add notes are gone, and replace the last of those by an out note.
    A sol or gap note stops the erasing: it stays, and its count grows by the levels that are left.
    """
    removed = 0
    while psi:
        last, psi = psi.last, psi.before
        if last.kind in ("sol", "gap"):
            return psi.plus(Note(last.kind, last.value + levels - removed))  # (2.16)
        if last.kind == "add":
            removed += 1
        if removed == levels:
            return psi.plus(Note("out", last.value))  # (2.18)
    return psi


def leave_open(psi: Tape, nu: Integers, levels: int) -> Tape:
    """Return the tape with a gap note for each branch that backtracking `levels` levels leaves open (ODBL, 2.19).

    `nu[level]` says how many levels to backtrack when the branch at that level is finished.
    """
    level = len(nu) - 1
    while levels > 0:
        psi = psi.plus(Note("gap", nu[level]))
        levels, level = levels - nu[level], level - nu[level]
    return psi


def branches(tape: Notes) -> Iterator[Integers]:
    """Yield the partial solution that each note refers to, with j for x_j = 1 and -j for x_j = 0.

    For out(j) this is the closed branch, in which x_j = 1.
    """
    gamma: list[int] = []
    for kind, value in tape:
        if kind in ("add", "out"):
            yield (*gamma, value)
            gamma.append(value if kind == "add" else -value)
            continue
        yield tuple(gamma)
        ones = [k for k, j in enumerate(gamma) if j > 0]
        if 0 < value <= len(ones):
            gamma[ones[-value] :] = [-gamma[ones[-value]]]  # Backtrack by `value` levels.
