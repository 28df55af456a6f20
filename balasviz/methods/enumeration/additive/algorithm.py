"""The additive algorithm: BG with Balas's own test, which finds the candidates to branch on."""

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
    """The finding of Balas's test, which sorts the free variables into three groups."""

    candidates: Integers
    useless: Integers  # These variables raise the slack of no violated constraint.
    too_expensive: Integers
    # The candidates cannot satisfy these constraints. Each comes with the most that they can raise its slack.
    unsatisfiable: tuple[tuple[int, int], ...]
    closed: bool
    forced: Reasons = ()
    excluded: Reasons = ()


def find_candidates(subproblem: Subproblem) -> Iterator[Candidates]:
    """Yield the candidates: the free variables that raise a negative slack, and that the objective's slack allows.

    The branch is closed if there is no candidate, or if all of them together cannot satisfy some constraint.
    """
    y, a, free = subproblem.y, subproblem.matrix.a.tolist(), subproblem.free
    violated = [i for i in range(1, len(y)) if y[i] < 0]
    useless = tuple(j for j in free if all(a[i][j] >= 0 for i in violated))
    too_expensive = tuple(j for j in free if j not in useless and a[0][j] > y[0])
    candidates = tuple(j for j in free if j not in useless and j not in too_expensive)
    gains = {i: -sum(min(a[i][j], 0) for j in candidates) for i in violated}
    unsatisfiable = tuple((i, gain) for i, gain in gains.items() if y[i] + gain < 0)
    closed = not candidates or bool(unsatisfiable)
    yield Candidates(candidates, useless, too_expensive, unsatisfiable, closed)


class AdditiveSearch(Search):
    def make_tests(self) -> list[Test]:
        return [find_candidates]

    def candidates(self, free: Bits, deductions: Deductions) -> Integers:
        (finding,) = deductions.findings
        assert isinstance(finding, Candidates)
        return finding.candidates


class AdditiveRun(BgRun):
    def adapt_form(self, form: StandardForm) -> StandardForm:
        """Return the standard form with each variable of negative cost replaced by its complement, 1 − x."""
        return form.with_no_negative_cost()

    def make_search(self) -> Search:
        rule, by_cost = self.options[BRANCH] or "paper", self.options[TIES] != "first"
        return AdditiveSearch(self.form, self.find, tests=(), rule=rule, cheapest_wins_ties=by_cost)

    def options_in_effect(self) -> dict[str, object]:
        return {TIES.name: "cheapest"} | super().options_in_effect()

    def label(self) -> RunLabel:
        """Label the run as bg with the test "textbook", as programs that read `compare --json` expect."""
        return RunLabel("bg", ("textbook",), variant="(textbook)")
