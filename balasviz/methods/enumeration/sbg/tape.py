"""The record that one stage of SBG writes (Ψ) and the next one reads (Φ)."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from balasviz.engine.shared_list import SharedList
from balasviz.problem.standard import Integers


class Note(NamedTuple):
    """`value` is a variable for add and out, and a number of levels to go back for sol and gap."""

    kind: Literal["add", "out", "sol", "gap"]
    value: int

    def number(self, n: int) -> int:
        """The paper's number. It is for display only: sol(n + 1) and gap(1) share one."""
        numbers = {"add": self.value, "out": n + self.value, "sol": -self.value, "gap": -n - self.value}
        return numbers[self.kind]


Tape: TypeAlias = SharedList[Note]  # while it is written
Notes: TypeAlias = Tape | tuple[Note, ...]

NOT_YET = Note("sol", 0)


def close(psi: Tape, levels: int) -> Tape:
    """CDBL: rub out what led only to the closed branch."""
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
    """ODBL, (2.19): a gap for each branch that is given up only for now."""
    level = len(nu) - 1
    while levels > 0:
        psi = psi.plus(Note("gap", nu[level]))
        levels, level = levels - nu[level], level - nu[level]
    return psi


def branches(record: Notes) -> Iterator[Integers]:
    """The branch that each note speaks of, as entries of Γ. For out(j) it is the closed one, with x_j = 1."""
    gamma: list[int] = []
    for kind, value in record:
        if kind in ("add", "out"):
            yield (*gamma, value)
            gamma.append(value if kind == "add" else -value)
            continue
        yield tuple(gamma)
        ones = [k for k, j in enumerate(gamma) if j > 0]
        if 0 < value <= len(ones):
            gamma[ones[-value] :] = [-gamma[ones[-value]]]
