"""A student's work so far, as the lines of a work file. What was typed in the file stays as it was typed."""

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from balasviz.explain.words import Words
from balasviz.formats.load import Source, from_text
from balasviz.formats.work import WorkSection
from balasviz.formats.writers import write_text
from balasviz.homework.hand.tree import HandTree
from balasviz.homework.proof.checker import Checker
from balasviz.homework.proof.claims import CheckedClaim, Claim
from balasviz.homework.proof.wording import typed_claim, typed_node, with_details
from balasviz.homework.proof.work import read_claims
from balasviz.problem.errors import InputError
from balasviz.problem.standard import Integers
from balasviz.teach.by_hand import form_for_hand

_STILL_OPEN = "  # still open"
_SET_ASIDE = "  # does not hold: "


class Entry(NamedTuple):
    text: str
    ruling: CheckedClaim | None = None  # None for a comment


def _with_variables(claims: Mapping[int, Claim]) -> dict[int, Claim]:
    """A branching seldom names its variable. The next line that goes below the node does."""
    found: dict[int, Claim] = {}
    next_variable: dict[Integers, int] = {}
    for number, claim in reversed(list(claims.items())):
        if claim.reason == "branch" and not claim.variable:
            claim = claim._replace(variable=next_variable.get(claim.node, 0))
        found[number] = claim
        next_variable |= {claim.node[:k]: abs(j) for k, j in enumerate(claim.node)}
    return found


class Notebook:
    def __init__(self, source: Source, with_relaxation: bool) -> None:
        self.form = form_for_hand(source.problem)
        self.checker, self.words = Checker(self.form, with_relaxation), Words(self.form)
        self.tree = HandTree(self.form)
        self.faults: dict[int, CheckedClaim] = {}  # by their lines in the file that was opened
        self._entries: list[Entry] = []
        self._opening = self._problem_and_heading(source)
        if source.work:
            self._resume(source.work)

    def _problem_and_heading(self, source: Source) -> str:
        """The problem keeps its own wording and comments, if work can follow that."""
        if source.work:
            return f"{source.work.problem}{source.work.heading}\n"
        as_typed, model = f"{source.text.rstrip()}\nwork\n", write_text(self.form.model)
        with suppress(InputError):
            again = from_text(f"{as_typed}all\n")
            is_readable = source.format in ("lp", "lindo", "lpsolve")
            if is_readable and again.work and write_text(form_for_hand(again.problem).model) == model:
                return as_typed
        return f"{model}work\n"

    def _resume(self, work: WorkSection) -> None:
        claims = _with_variables(read_claims(self.form, work))
        for number, text in enumerate(work.body.rstrip().split("\n"), work.heading_line + 1):
            if number not in claims:
                self._entries += [] if text == _STILL_OPEN else [Entry(text)]
            elif (ruling := self.check(claims[number])).status != "right":
                self.faults[number] = ruling
                self._entries.append(Entry(_SET_ASIDE + text.strip()))
            elif not self._only_lists_an_open_node(text, ruling.claim):
                self.tree.take(ruling)
                self._entries.append(Entry(text, ruling))

    def _only_lists_an_open_node(self, text: str, claim: Claim) -> bool:
        """`text` writes those anew."""
        is_bare = text == f"  {typed_node(self.words, claim.node)}"
        return is_bare and not claim.variable and claim.node in self.tree.numbers

    def check(self, claim: Claim) -> CheckedClaim:
        return self.checker.check(claim, self.tree.scores.best)

    def write(self, ruling: CheckedClaim) -> None:
        """A claim that is right."""
        self.tree.take(ruling)
        claim = ruling.claim if ruling.point is None else with_details(self.checker, ruling)
        self._entries.append(Entry(f"  {typed_claim(self.words, claim)}", ruling))

    def undo(self) -> Claim | None:
        """Take back the last claim. Comments stay."""
        for place, entry in reversed(list(enumerate(self._entries))):
            if entry.ruling:
                del self._entries[place]
                self.tree = HandTree(self.form, (one.ruling for one in self._entries if one.ruling))
                return entry.ruling.claim
        return None

    def text(self) -> str:
        """The open nodes come last, as lines that claim nothing. They say what each branching was on."""
        lines = [entry.text for entry in self._entries]
        still_open = [f"  {typed_node(self.words, node)}" for node in self.tree.open_nodes()]
        if still_open and self.tree.branched_on:
            lines.append(_STILL_OPEN)
        return self._opening + "".join(f"{line}\n" for line in [*lines, *still_open])
