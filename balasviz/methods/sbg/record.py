"""The record that one stage of SBG writes (Ψ) and the next one reads (Φ)."""

from typing import Literal, NamedTuple, TypeAlias

from balasviz.engine.tape import Tape
from balasviz.problem.standard import Vector


class Element(NamedTuple):
    """`value` is a variable for add and out, and a number of levels to go back for sol and gap."""

    kind: Literal["add", "out", "sol", "gap"]
    value: int

    def number(self, n: int) -> int:
        """The paper's number. It is for display only: sol(n + 1) and gap(1) share one."""
        numbers = {"add": self.value, "out": n + self.value, "sol": -self.value, "gap": -n - self.value}
        return numbers[self.kind]


Record: TypeAlias = Tape[Element]

NOT_YET = Element("sol", 0)


def close(psi: Record, levels: int) -> Record:
    """CDBL: rub out what led only to the closed branch."""
    removed = 0
    while psi:
        last, psi = psi.last, psi.before
        if last.kind in ("sol", "gap"):
            return psi.plus(Element(last.kind, last.value + levels - removed))  # (2.16)
        if last.kind == "add":
            removed += 1
        if removed == levels:
            return psi.plus(Element("out", last.value))  # (2.18)
    return psi


def leave_open(psi: Record, nu: Vector, levels: int) -> Record:
    """ODBL, (2.19): a gap for each branch that is given up only for now."""
    level = len(nu) - 1
    while levels > 0:
        psi = psi.plus(Element("gap", nu[level]))
        levels, level = levels - nu[level], level - nu[level]
    return psi
