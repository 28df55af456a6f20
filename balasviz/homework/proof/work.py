"""Read all the claims of a work file, and mark them as one proof."""

from collections.abc import Collection, Iterable
from typing import Literal, NamedTuple, TypeAlias

from balasviz.explain import cells
from balasviz.formats.work import VERSION, WorkSection
from balasviz.homework.proof.checker import Checker
from balasviz.homework.proof.claims import CheckedClaim, Claim
from balasviz.homework.proof.reading import LineReader
from balasviz.problem.errors import InputError, Place
from balasviz.problem.standard import Integers, StandardForm

MOST_LINES = 10_000

Status: TypeAlias = Literal["right", "wrong", "unproved", "unfinished", "unreadable"]


def read_claims(form: StandardForm, work: WorkSection) -> dict[int, Claim]:
    if work.version != VERSION:
        cause = (
            f"the line 'work' asks for file format {work.version}, but this version of balasviz reads only format "
            f"{VERSION}. Remove the number after 'work', or use the version of balasviz that wrote the file"
        )
        raise InputError(cause, Place(work.heading_line))
    if work.body.count("\n") > MOST_LINES:
        cause = f"more than {MOST_LINES:,} lines follow the line 'work', which is too many to check. Shorten the search"
        raise InputError(cause, Place(work.heading_line + MOST_LINES + 1))
    reader, lines = LineReader(form), enumerate(work.body.split("\n"), work.heading_line + 1)
    return {number: claim for number, text in lines if (claim := reader.claim(text, number))}


class Mark(NamedTuple):
    status: Status
    best: int | None
    faults: dict[int, CheckedClaim]  # The claims that are not right, by line number.
    left_open: Integers | None  # A node that no line closes.


def mark(checker: Checker, claims: dict[int, Claim]) -> Mark:
    """Check the claims in order. The first faulty claim decides the status. An open node makes it "unfinished"."""
    best, faults = None, {}
    for number, claim in claims.items():
        checked = checker.check(claim, best)
        best = checked.best
        if checked.status != "right":
            faults[number] = checked
    left_open = _left_open(claims.values(), checker.form.n)
    if faults:
        return Mark(faults[min(faults)].status, best, faults, left_open)
    return Mark("right" if left_open is None else "unfinished", best, faults, left_open)


def keyword_in(claims: Iterable[Claim]) -> str:
    """Return the first word that the claims put before a constraint's name, or "constraint" if they name none."""
    return next((claim.keyword for claim in claims if claim.keyword), "constraint")


def _left_open(claims: Collection[Claim], n: int) -> Integers | None:
    """Return a node that no claim closes any part of, or None if the claims close all combinations of `n` variables.

    The node is made as large as possible, by freeing first the variables that the student used last.
    """
    closed = 0  # This has one bit for each combination.
    for claim in claims:
        if claim.reason != "branch":
            closed |= cells.agreeing(claim.node, n)
    if not (left := cells.all_cells(n) & ~closed):
        return None
    ones = cells.ones_of(left.bit_length() - 1, n)
    used = dict.fromkeys(abs(j) for claim in claims for j in claim.node)
    node = [j if j in ones else -j for j in used]
    for j in node[::-1]:
        if not cells.agreeing([other for other in node if other != j], n) & closed:
            node.remove(j)
    return tuple(node)
