"""The branch, the two moves, the tests and the choice of variable."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from operator import add, sub
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from balasviz.engine.options import Find
from balasviz.engine.scores import Found, Scores
from balasviz.problem.standard import StandardForm, Vector
from balasviz.search.options import BranchRule
from balasviz.search.pruning.bf import bf
from balasviz.search.pruning.bf_rows import bf_rows
from balasviz.search.pruning.gz import gz
from balasviz.search.pruning.node import Matrix, Test, Verdict
from balasviz.search.pruning.p1 import p1
from balasviz.search.pruning.pair import pair
from balasviz.search.pruning.reach import reach
from balasviz.search.pruning.surrogate import SurrogateTest

SMALL = 20  # variables
Rule: TypeAlias = BranchRule | Literal["two-phase", "what-if"]


class Branch(NamedTuple):
    """Γ, y, and ν_0..ν_l."""

    gamma: Vector
    y: Vector
    nu: Vector = (1,)

    @property
    def level(self) -> int:
        return len(self.nu) - 1

    @property
    def ones(self) -> Vector:
        return tuple(sorted([j for j in self.gamma if j > 0]))

    def zeros(self, n: int) -> set[int]:
        """An entry −(n + j) sets x_j aside: it is 0, but only for the time being."""
        return {-j if j >= -n else -j - n for j in self.gamma if j < 0}

    def with_objective_slack(self, slack: int) -> "Branch":
        return Branch(self.gamma, (slack, *self.y[1:]), self.nu)


class Choice(NamedTuple):
    """The variable to branch on, the rule that took it, and v_j for each candidate."""

    variable: int
    rule: Rule
    candidates: Vector
    values: Vector
    by_cost: bool = True  # a tie for v goes to the cheapest, and not at once to the first


@dataclass(frozen=True, eq=False)
class Search:
    form: StandardForm
    find: Find
    tests: tuple[str, ...]
    pairs: int | None = None
    rule: BranchRule = "paper"
    cheapest_wins_ties: bool = True  # otherwise the least index does
    preferred: frozenset[int] = frozenset()
    what_if: Mapping[int, int] = field(default_factory=dict)  # step number → the user's variable

    @cached_property
    def matrix(self) -> Matrix:
        return Matrix(self.form.a)

    @cached_property
    def _columns(self) -> dict[int, list[int]]:
        return {}

    def column(self, j: int) -> list[int]:
        if j not in self._columns:
            self._columns[j] = self.matrix.columns[j].tolist()
        return self._columns[j]

    def make_tests(self) -> list[Test]:
        """Cheapest first, but GZ and P1 last, since they also read the surrogate rows.

        Each generator makes its own, so that no LP solver is shared between threads.
        """
        tests: dict[str, Test] = {"reach": reach, "bf": bf, "bf-rows": bf_rows, "pair": pair}
        if "surrogate" in self.tests:
            # (3.6) closes no branch that the duals leave open, so a large problem pays for it only to feed GZ and P1.
            with_paper_rows = self.form.n <= SMALL or "gz" in self.tests or "p1" in self.tests
            tests["surrogate"] = SurrogateTest(
                self.matrix, with_paper_rows, bool({"bf", "bf-rows"} & {*self.tests})
            )
        tests |= {"gz": partial(gz, limit=self.pairs), "p1": partial(p1, limit=self.pairs)}
        return [test for name, test in tests.items() if name in self.tests]

    def free(self, gamma: Vector) -> Vector:
        """N: the variables that Γ does not mention."""
        mentioned = set(map(abs, gamma))
        return tuple([j for j in range(1, self.form.n + 1) if j not in mentioned])

    def candidates(self, free: Vector, verdict: Verdict) -> Sequence[int]:
        """N − G: the variables that may be branched on."""
        return [j for j in free if j not in verdict.excluded]

    def choose(self, y: Vector, candidates: Sequence[int], wish: int | None = None) -> Choice:
        """(2.5), (2.6): the greatest v_j, then the least cost, then the least j."""
        columns, costs = self.matrix.columns, self.form.costs
        shortfalls = np.minimum(np.array(y, dtype=columns.dtype) - columns.take(candidates, 0), 0)
        values = np.add.reduce(shortfalls, 1).tolist()
        if wish:
            return Choice(wish, "what-if", tuple(candidates), tuple(values))
        ranked = [(-v, costs[j], j) for v, j in zip(values, candidates, strict=True)]
        rule: Rule = self.rule
        if not self.preferred.isdisjoint(candidates):
            ranked, rule = [entry for entry in ranked if entry[2] in self.preferred], "two-phase"
        if self.rule != "paper":
            ranked = [(0, cost if self.rule == "cheapest" else 0, j) for _, cost, j in ranked]
        elif not self.cheapest_wins_ties:
            ranked = [(shortfall, 0, j) for shortfall, _, j in ranked]
        return Choice(min(ranked)[2], rule, tuple(candidates), tuple(values), self.cheapest_wins_ties)

    def rivals(self, choice: Choice) -> Vector:
        """The other candidates that only the tie rule has passed over."""
        if self.rule == "first":
            return ()
        merits = choice.values if self.rule == "paper" else [self.form.costs[j] for j in choice.candidates]
        ranks = {j: (j in self.preferred, merit) for j, merit in zip(choice.candidates, merits, strict=True)}
        return tuple(j for j in ranks if ranks[j] == ranks[choice.variable] and j != choice.variable)

    def score(self, branch: Branch, scores: Scores, number: int, keep_all: bool) -> tuple[Branch, Scores]:
        """Record a feasible combination. When optimising, row 0 then admits nothing dearer."""
        ones = branch.ones
        scores = scores.plus(Found(ones, self.form.z(ones), number), keep_all)
        if not keep_all:
            branch = branch.with_objective_slack(scores.margin(self.find))
        return branch, scores

    def go_down(self, branch: Branch, zeros: Sequence[int], ones: Sequence[int], forced: bool) -> Branch:
        """IBL, (2.1)–(2.4). Forced variables have no other value to try, so one step back gives them all up."""
        gamma, y, nu = branch
        for j in ones:
            y = tuple(map(sub, y, self.column(j)))
            nu += (nu[-1] + 1 if forced else 1,)
        return Branch((*gamma, *[-k for k in zeros], *ones), y, nu)

    def go_back(self, branch: Branch, levels: int) -> Branch | None:
        """DBL, (2.7) and (2.8). None if there is nothing left to go back to."""
        gamma, y, nu = branch
        if levels >= len(nu):
            return None
        end = len(gamma)
        for _ in range(levels):
            end -= 1
            while gamma[end] < 0:
                end -= 1
            y = tuple(map(add, y, self.column(gamma[end])))
        return Branch((*gamma[:end], -gamma[end]), y, nu[:-levels])
