"""The branch, the two moves, the tests and the choice of variable."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from operator import add, neg, sub
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from balasviz.engine.options import Find
from balasviz.engine.scores import Scores, Solution
from balasviz.methods.enumeration.matrix import Bits, Matrix, bits_of, members
from balasviz.methods.enumeration.options import BranchRule
from balasviz.methods.enumeration.pruning.bf import bf
from balasviz.methods.enumeration.pruning.bf_rows import bf_rows
from balasviz.methods.enumeration.pruning.gz import gz
from balasviz.methods.enumeration.pruning.p1 import p1
from balasviz.methods.enumeration.pruning.pair import pair
from balasviz.methods.enumeration.pruning.reach import reach
from balasviz.methods.enumeration.pruning.subproblem import Deductions, SavedSurrogate, Test
from balasviz.methods.enumeration.pruning.surrogate import SurrogateTest
from balasviz.problem.limits import CLASSROOM_VARIABLES
from balasviz.problem.standard import Integers, StandardForm

ChoiceRule: TypeAlias = BranchRule | Literal["two-phase", "what-if"]


class Branch(NamedTuple):
    """Γ, y, and ν_0..ν_l. The other fields are carried along to save time."""

    gamma: Integers
    y: Integers
    nu: Integers
    free: Bits  # N: the variables that Γ does not mention, or only sets aside
    possible_gains: Integers  # all that they could give to each row
    saved_surrogates: tuple[SavedSurrogate | None, ...] = (None,)  # the latest of each level

    @property
    def level(self) -> int:
        return len(self.nu) - 1

    @property
    def ones(self) -> Integers:
        return tuple(sorted([j for j in self.gamma if j > 0]))

    def zeros(self, n: int) -> set[int]:
        """An entry −(n + j) sets x_j aside: it is 0, but only for the time being."""
        return {-j if j >= -n else -j - n for j in self.gamma if j < 0}

    def with_objective_slack(self, slack: int) -> "Branch":
        return self._replace(y=(slack, *self.y[1:]))


class Choice(NamedTuple):
    """The variable to branch on, the rule that took it, and v_j for each candidate."""

    variable: int
    rule: ChoiceRule
    candidates: Integers
    values: Integers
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

    def root(self, rhs: Integers) -> Branch:
        return Branch((), rhs, (1,), bits_of(range(1, self.form.n + 1)), self.matrix.total_gains)

    def make_tests(self) -> list[Test]:
        """Cheapest first, but GZ and P1 last, since they also read the surrogate rows.

        Each generator makes its own, so that no LP solver is shared between threads.
        """
        tests: dict[str, Test] = {"reach": reach, "bf": bf, "bf-rows": bf_rows, "pair": pair}
        if "surrogate" in self.tests:
            # (3.6) closes no branch that the duals leave open, so a large problem pays for it only to feed GZ and P1.
            with_paper_rows = self.form.n <= CLASSROOM_VARIABLES or "gz" in self.tests or "p1" in self.tests
            tests["surrogate"] = SurrogateTest(
                self.matrix,
                with_paper_rows,
                bool({"bf", "bf-rows"} & {*self.tests}),
                is_thrifty=self.form.n > CLASSROOM_VARIABLES,
            )
        tests |= {"gz": partial(gz, limit=self.pairs), "p1": partial(p1, limit=self.pairs)}
        return [test for name, test in tests.items() if name in self.tests]

    def candidates(self, free: Bits, verdict: Deductions) -> Integers:
        """N − G: the variables that may be branched on."""
        return members(free & ~verdict.excluded_bits)

    def choose(self, y: Integers, candidates: Integers, wish: int | None = None) -> Choice:
        """(2.5), (2.6): the greatest v_j, then the least cost, then the least j."""
        columns, costs = self.matrix.by_columns, self.form.costs
        shortfalls = np.minimum(np.array(y, columns.dtype) - columns.take(candidates, 0), 0)
        values = tuple(np.add.reduce(shortfalls, 1).tolist())
        if wish:
            return Choice(wish, "what-if", candidates, values)
        best, merits = candidates, values
        rule: ChoiceRule = self.rule
        if self.preferred and not self.preferred.isdisjoint(candidates):
            best, merits = zip(
                *((j, v) for j, v in zip(best, merits, strict=True) if j in self.preferred), strict=True
            )
            rule = "two-phase"
        if self.rule == "paper":
            greatest = max(merits)
            best = tuple([j for j, v in zip(best, merits, strict=True) if v == greatest])
        by_cost = self.rule == "cheapest" or (self.rule == "paper" and self.cheapest_wins_ties)
        variable = min(best, key=costs.__getitem__) if by_cost and len(best) > 1 else best[0]
        return Choice(variable, rule, candidates, values, self.cheapest_wins_ties)

    def tied_candidates(self, choice: Choice) -> Integers:
        """The other candidates that only the tie rule has passed over."""
        if self.rule == "first":
            return ()
        merits = choice.values if self.rule == "paper" else [self.form.costs[j] for j in choice.candidates]
        ranks = {j: (j in self.preferred, merit) for j, merit in zip(choice.candidates, merits, strict=True)}
        return tuple(j for j in ranks if ranks[j] == ranks[choice.variable] and j != choice.variable)

    def score(self, branch: Branch, scores: Scores, number: int, keep_all: bool) -> tuple[Branch, Scores]:
        """Record a feasible combination. When optimising, row 0 then admits nothing dearer."""
        ones = branch.ones
        scores = scores.plus(Solution(ones, self.form.z(ones), number), keep_all)
        if not keep_all:
            branch = branch.with_objective_slack(scores.margin(self.find))
        return branch, scores

    def go_down(
        self,
        branch: Branch,
        zeros: Sequence[int],
        ones: Sequence[int],
        forced: bool,
        guide: SavedSurrogate | None = None,
    ) -> Branch:
        """IBL, (2.1)–(2.4). Forced variables have no other value to try, so one step back gives them all up."""
        gamma, y, nu, free, help, guides = branch
        matrix, left = self.matrix, list(help)
        for j in ones:
            y = tuple(map(sub, y, matrix.columns[j]))
            nu += (nu[-1] + 1 if forced else 1,)
        for j in (*zeros, *ones):
            if free >> j & 1:  # n + j, which only sets x_j aside, has no bit
                free ^= 1 << j
                for i, amount in matrix.raises[j]:
                    left[i] -= amount
        guides = guides[:-1] + (guide or guides[-1],) * (len(ones) + 1)
        return Branch((*gamma, *map(neg, zeros), *ones), y, nu, free, tuple(left), guides)

    def backtrack(self, branch: Branch, levels: int) -> Branch | None:
        """DBL, (2.7) and (2.8). None if there is nothing left to go back to."""
        gamma, y, nu, free, help, guides = branch
        if levels >= len(nu):
            return None
        matrix, end, left = self.matrix, len(gamma), list(help)
        for _ in range(levels):
            end -= 1
            while gamma[end] < 0:
                end -= 1
            y = tuple(map(add, y, matrix.columns[gamma[end]]))
        for j in map(abs, gamma[end + 1 :]):
            if j <= matrix.n:
                free |= 1 << j
                for i, amount in matrix.raises[j]:
                    left[i] += amount
        return Branch((*gamma[:end], -gamma[end]), y, nu[:-levels], free, tuple(left), guides[:-levels])
