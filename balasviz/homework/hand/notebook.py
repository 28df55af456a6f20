"""Keep a student's work as the lines of a work file. What was typed in the file stays as it was typed."""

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
from balasviz.homework.proof.wording import typed_node, typed_reason, with_details
from balasviz.homework.proof.work import read_claims
from balasviz.problem.errors import InputError
from balasviz.problem.standard import Integers
from balasviz.teach.by_hand import form_for_hand

_STILL_OPEN = "  # still open"
_SET_ASIDE = "  # not accepted: "


class Entry(NamedTuple):
    text: str
    checked: CheckedClaim | None = None  # This is None for a line that claims nothing, such as a comment.


def _with_branching_variables(claims: Mapping[int, Claim]) -> dict[int, Claim]:
    """Return the claims, with each unnamed branching variable taken from the next line about a part of its node."""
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
        self.faults: dict[int, CheckedClaim] = {}  # The keys are line numbers in the file that was opened.
        self._entries: list[Entry] = []
        self._opening = self._problem_and_heading(source)
        if source.work:
            self._resume(source.work)

    def _problem_and_heading(self, source: Source) -> str:
        """Return the start of the work file: the problem, and the line "work".

        The problem keeps its own wording and comments, if it still reads the same with work written after it.
        """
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
        """Check the lines of saved work, and add the right ones to the tree. Turn each faulty line into a comment."""
        claims = _with_branching_variables(read_claims(self.form, work))
        for number, text in enumerate(work.body.rstrip().split("\n"), work.heading_line + 1):
            if number not in claims:
                if text != _STILL_OPEN:
                    self._entries.append(Entry(text))
            elif (checked := self.check(claims[number])).status != "right":
                self.faults[number] = checked
                self._entries.append(Entry(_SET_ASIDE + text.strip()))
            elif not self._only_lists_an_open_node(text, checked.claim):
                self.tree.add(checked)
                self._entries.append(Entry(text, checked))

    def _only_lists_an_open_node(self, text: str, claim: Claim) -> bool:
        """Return whether the line only names a node that the tree has. Saving writes such lines anew."""
        is_bare = text == f"  {typed_node(self.words, claim.node)}"
        return is_bare and not claim.variable and claim.node in self.tree.numbers

    def check(self, claim: Claim) -> CheckedClaim:
        return self.checker.check(claim, self.tree.scores.best)

    def write(self, checked: CheckedClaim) -> None:
        self.tree.add(checked)
        claim = checked.claim if checked.combination is None else with_details(self.checker, checked)
        reason = typed_reason(self.words, claim, keyword="row")  # Every release reads this keyword.
        line = f"  {typed_node(self.words, claim.node)}: {reason}"
        self._entries.append(Entry(line, checked))

    def undo(self) -> Claim | None:
        """Remove the last claim and return it, or return None if there is none. Comments stay."""
        for place, entry in reversed(list(enumerate(self._entries))):
            if entry.checked:
                del self._entries[place]
                self.tree = HandTree(self.form, (one.checked for one in self._entries if one.checked))
                return entry.checked.claim
        return None

    def text(self) -> str:
        """Return the work file. The open nodes come last, as lines that claim nothing but show each branching."""
        lines = [entry.text for entry in self._entries]
        still_open = [f"  {typed_node(self.words, node)}" for node in self.tree.open_nodes()]
        if still_open and self.tree.branched_on:
            lines.append(_STILL_OPEN)
        return self._opening + "".join(f"{line}\n" for line in [*lines, *still_open])
