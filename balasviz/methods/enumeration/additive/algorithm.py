"""Balas's own tests, which choose the candidates. The rest is BG."""

from collections.abc import Iterator
from typing import NamedTuple

from balasviz.engine.run import RunLabel
from balasviz.methods.enumeration.additive import TIES
from balasviz.methods.enumeration.bg.run import BgRun
from balasviz.methods.enumeration.matrix import Bits
from balasviz.methods.enumeration.options import BRANCH
from balasviz.methods.enumeration.pruning.subproblem import Deductions, Reasons, Subproblem, Test
from balasviz.methods.enumeration.search import Search
from balasviz.problem.standard import Integers, StandardForm


class Candidates(NamedTuple):
    candidates: Integers
    useless: Integers  # they help no violated row
    too_expensive: Integers
    hopeless: Reasons  # (row, all the help that the candidates can give it)
    closed: bool
    forced: Reasons = ()
    excluded: Reasons = ()


def find_candidates(node: Subproblem) -> Iterator[Candidates]:
    y, rows, free = node.y, node.matrix.a.tolist(), node.free
    violated = [i for i in range(1, len(y)) if y[i] < 0]
    useless = tuple(j for j in free if all(rows[i][j] >= 0 for i in violated))
    too_dear = tuple(j for j in free if j not in useless and rows[0][j] > y[0])
    candidates = tuple(j for j in free if j not in useless and j not in too_dear)
    help = {i: -sum(min(rows[i][j], 0) for j in candidates) for i in violated}
    hopeless = tuple((i, most) for i, most in help.items() if y[i] + most < 0)
    yield Candidates(candidates, useless, too_dear, hopeless, closed=not candidates or bool(hopeless))


class AdditiveSearch(Search):
    def make_tests(self) -> list[Test]:
        return [find_candidates]

    def candidates(self, free: Bits, verdict: Deductions) -> Integers:
        (found,) = verdict.findings
        assert isinstance(found, Candidates)
        return found.candidates


class AdditiveRun(BgRun):
    def adapt_form(self, form: StandardForm) -> StandardForm:
        return form.with_no_negative_cost()

    def make_search(self) -> Search:
        rule, by_cost = self.options[BRANCH] or "paper", self.options[TIES] != "first"
        return AdditiveSearch(self.form, self.find, tests=(), rule=rule, cheapest_wins_ties=by_cost)

    def options_in_effect(self) -> dict[str, object]:
        return {TIES.name: "cheapest"} | super().options_in_effect()

    def label(self) -> RunLabel:
        # Programs that read `compare --json` know this method as bg with the test "textbook".
        return RunLabel("bg", ("textbook",), variant="(textbook)")
